package dev.kerf.preview.internal.record;

import dev.kerf.machine.Axis;
import dev.kerf.machine.Machine;
import dev.kerf.plan.Limit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** All that the charts show, tick by tick. */
public final class ChartSeries {
    private final List<Axis> axes;
    private final Map<String, Series> byName = new LinkedHashMap<>();
    private final Series cut = named("cut", false);
    private final Series rapid = named("rapid", false);
    private final Series feed = named("feed", false);
    private final Series turn = named("turn", false);
    private final Series turnFeed = named("turnFeed", false);
    private final Series contour = named("contour", false);
    private final Series spindle = named("spindle", false);
    private final Series spindleCommand = named("spindleCommand", false);
    private final Series limit = named("limit", true);
    private final AxisSeries[] ofAxes = new AxisSeries[Axis.COUNT];
    private final List<Limit> limits = new ArrayList<>(List.of(Limit.REST));
    private int limitCode;

    ChartSeries(Machine machine) {
        axes = machine.axes();
        Arrays.setAll(ofAxes, axis -> new AxisSeries(machine.start().get(Axis.ALL.get(axis)), machine.period()));
    }

    void addTool(ToolSpeeds speeds, Limit limitedBy, double contourError) {
        cut.add(speeds.rapid || speeds.turnsOnly ? 0 : speeds.linear);
        feed.add(speeds.turnsOnly ? 0 : speeds.feed);
        turn.add(!speeds.rapid && speeds.turnsOnly ? speeds.rotary : 0);
        turnFeed.add(speeds.turnsOnly ? speeds.feed : 0);
        rapid.add(speeds.rapid ? speeds.linear : 0);
        contour.add(contourError);
        if (!limits.get(limitCode).equals(limitedBy)) {
            if (!limits.contains(limitedBy)) {
                limits.add(limitedBy);
            }
            limitCode = limits.indexOf(limitedBy);
        }
        limit.add(limitCode);
    }

    /** Takes the spindle's true speed and the one that it is told, in rev/min. */
    void addSpindle(double speed, double command) {
        spindle.add(speed);
        spindleCommand.add(command);
    }

    void addAxes(double[] reference, double[] actual, double[] effort) {
        for (int axis = 0; axis < Axis.COUNT; axis++) {
            ofAxes[axis].add(reference[axis], actual[axis], effort[axis]);
        }
    }

    /** Adds ticks like the latest, which end at a reference. */
    public void repeat(double[] reference, long ticks) {
        for (Series series : byName.values()) {
            series.repeat(ticks);
        }
        for (int axis = 0; axis < Axis.COUNT; axis++) {
            ofAxes[axis].repeat(reference[axis], ticks);
        }
    }

    public boolean moves(Axis axis) {
        return axes.contains(axis) && ofAxes[axis.ordinal()].moves();
    }

    /** Returns what the codes of the series {@code limit} stand for. */
    public List<Limit> limits() {
        return limits;
    }

    public long ticksPerValue() {
        return cut.ticksPerValue();
    }

    /** Ends the series and returns them by name, less those of axes that never moved. */
    public Map<String, float[]> finish() {
        Map<String, float[]> all = new LinkedHashMap<>();
        byName.forEach((name, series) -> all.put(name, series.finish()));
        for (Axis axis : axes) {
            for (int i = 0; moves(axis) && i < AxisSeries.NAMES.size(); i++) {
                all.put(AxisSeries.NAMES.get(i) + "." + axis.key(), ofAxes[axis.ordinal()].finish(i));
            }
        }
        return all;
    }

    private Series named(String name, boolean codes) {
        return byName.computeIfAbsent(name, unused -> new Series(Series.CAPACITY, codes));
    }
}
