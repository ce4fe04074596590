package dev.kerf.preview.internal.record;

import dev.kerf.machine.Axis;
import dev.kerf.machine.Machine;
import dev.kerf.plan.Limit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** All that the charts show, tick by tick. The series of the plan and those of the servos are added to apart, as either may repeat alone. */
public final class ChartSeries {
    private final Map<String, Series> ofPlan = new LinkedHashMap<>();
    private final Series cut = named(ofPlan, "cut");
    private final Series rapid = named(ofPlan, "rapid");
    private final Series feed = named(ofPlan, "feed");
    private final Series turn = named(ofPlan, "turn");
    private final Series turnFeed = named(ofPlan, "turnFeed");
    private final Series spindle = named(ofPlan, "spindle");
    private final Series spindleCommand = named(ofPlan, "spindleCommand");
    private final Series limit = ofPlan.computeIfAbsent("limit", name -> new Series(Series.CAPACITY, true));
    private final Map<String, Series> ofServos = new LinkedHashMap<>();
    private final Series contour = named(ofServos, "contour");
    private final AxisSeries[] axes;
    private final List<Limit> limits = new ArrayList<>(List.of(Limit.REST));
    private final double rate;
    private int limitCode;

    /** One axis's series, and its latest differences. */
    private final class AxisSeries {
        final Axis axis;
        final Series velocities;
        final Series accelerations;
        final Series jerks;
        final Series following;
        final Series effort;
        double velocity;
        double acceleration;
        boolean moves;

        AxisSeries(Axis axis) {
            this.axis = axis;
            velocities = named(ofPlan, "velocity." + axis.key());
            accelerations = named(ofPlan, "acceleration." + axis.key());
            jerks = named(ofPlan, "jerk." + axis.key());
            following = named(ofServos, "following." + axis.key());
            effort = named(ofServos, "effort." + axis.key());
        }

        void addStep(double step) {
            moves |= step != 0;
            double newAcceleration = (step * rate - velocity) * rate;
            jerks.add((newAcceleration - acceleration) * rate);
            acceleration = newAcceleration;
            velocity = step * rate;
            accelerations.add(acceleration);
            velocities.add(velocity);
        }
    }

    ChartSeries(Machine machine) {
        rate = 1 / machine.period();
        axes = machine.axes().stream().map(AxisSeries::new).toArray(AxisSeries[]::new);
    }

    void addTool(ToolSpeeds speeds, Limit limitedBy) {
        cut.add(speeds.rapid || speeds.turnsOnly ? 0 : speeds.linear);
        feed.add(speeds.turnsOnly ? 0 : speeds.feed);
        turn.add(!speeds.rapid && speeds.turnsOnly ? speeds.rotary : 0);
        turnFeed.add(speeds.turnsOnly ? speeds.feed : 0);
        rapid.add(speeds.rapid ? speeds.linear : 0);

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

    void addSteps(double[] from, double[] to) {
        for (AxisSeries one : axes) {
            one.addStep(to[one.axis.ordinal()] - from[one.axis.ordinal()]);
        }
    }

    void addServos(double[] reference, double[] actual, double[] effort, double contourError) {
        contour.add(contourError);
        for (AxisSeries one : axes) {
            int index = one.axis.ordinal();
            one.following.add(reference[index] - actual[index]);
            one.effort.add(effort[index]);
        }
    }

    /** Adds ticks in which the plan is as in the latest. */
    void repeatPlan(long ticks) {
        ofPlan.values().forEach(series -> series.repeat(ticks));
    }

    void repeatServos(long ticks) {
        ofServos.values().forEach(series -> series.repeat(ticks));
    }

    public boolean moves(Axis axis) {
        return Arrays.stream(axes).anyMatch(one -> one.axis == axis && one.moves);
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
        Map<String, Series> shown = new LinkedHashMap<>(ofPlan);
        shown.putAll(ofServos);
        for (AxisSeries one : axes) {
            shown.keySet().removeIf(name -> !one.moves && name.endsWith("." + one.axis.key()));
        }
        Map<String, float[]> all = new LinkedHashMap<>();
        shown.forEach((name, series) -> all.put(name, series.finish()));
        return all;
    }

    private static Series named(Map<String, Series> group, String name) {
        return group.computeIfAbsent(name, unused -> new Series(Series.CAPACITY, false));
    }
}
