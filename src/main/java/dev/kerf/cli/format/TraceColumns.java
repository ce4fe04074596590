package dev.kerf.cli.format;

import dev.kerf.gcode.Event;
import dev.kerf.gcode.Instruction;
import dev.kerf.gcode.Move;
import dev.kerf.gcode.Program;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Machine;
import dev.kerf.plan.Setpoint;
import dev.kerf.plan.ToolTip;
import dev.kerf.report.Job;
import dev.kerf.report.internal.Formats;
import dev.kerf.run.Signals;
import dev.kerf.run.Tick;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The columns of a job's trace: each axis's reference, then for a servo run each axis's actual position and effort, then
 * HAL's lead, the signals that the program switches, the spindle's angle, and the tool's tip.
 */
public final class TraceColumns {
    /** A pipe cannot be looked through beforehand. It gets this many ports of each kind, as LinuxCNC has by default. */
    private static final int PORTS_OF_A_PIPE = 4;

    private final List<String> names = new ArrayList<>();
    private final Machine machine;
    private final boolean lead;
    private final List<ToDoubleFunction<Signals>> signals = new ArrayList<>();

    /** Gives the signals where no session does. */
    private final Function<Setpoint, Signals> follower;

    private final @Nullable ToolTip tip;
    private final double[] values;
    private boolean angle;

    /** Reads a job's program once more, to find what it switches. */
    public TraceColumns(Job job, boolean servo, boolean lead) throws IOException {
        this.lead = lead;
        machine = job.config().machine();
        follower = Signals.following(machine);
        names.addAll(ofAxes(machine.axes(), servo));
        if (lead) {
            names.add("lead");
        }
        addSignals(job);
        tip = machine.kinematics().isEmpty() ? null : new ToolTip(machine);
        if (tip != null) {
            names.addAll(List.of("tip_x", "tip_y", "tip_z"));
        }
        values = new double[names.size()];
    }

    /** Returns the names of the axes' own columns, which come first. */
    public static List<String> ofAxes(List<Axis> axes, boolean servo) {
        Stream<String> ofServos =
                axes.stream().flatMap(axis -> Stream.of(axis.key() + "_actual", axis.key() + "_effort"));
        return Stream.concat(axes.stream().map(Axis::key), servo ? ofServos : Stream.empty())
                .toList();
    }

    private void addSignals(Job job) throws IOException {
        Set<Event.Kind> kinds = EnumSet.noneOf(Event.Kind.class);
        BitSet digital = new BitSet();
        BitSet analog = new BitSet();
        angle = machine.equipment().spindle() != null || !job.input().isRereadable();
        if (!job.input().isRereadable()) {
            kinds.addAll(EnumSet.allOf(Event.Kind.class));
            digital.set(0, PORTS_OF_A_PIPE);
            analog.set(0, PORTS_OF_A_PIPE);
        } else if (job.points().isEmpty()) {
            try (Program program = job.openProgram()) {
                while (program.hasNext()) {
                    Instruction instruction = program.next();
                    if (instruction instanceof Event.Output output) {
                        (output.isDigital() ? digital : analog).set(output.port());
                    } else if (instruction instanceof Event event) {
                        kinds.add(event.kind());
                    } else if (instruction instanceof Move move) {
                        angle |= move.feedControl().gearing().followsAngle();
                    }
                }
            }
        }
        if (kinds.contains(Event.Kind.SPINDLE_CLOCKWISE) || kinds.contains(Event.Kind.SPINDLE_COUNTERCLOCKWISE)) {
            boolean laser = machine.equipment().laser();
            add(laser ? "laser" : "spindle_rpm", laser ? Signals::laser : Signals::spindle);
        }
        if (kinds.contains(Event.Kind.MIST_ON)) {
            add("mist", now -> now.mist() ? 1 : 0);
        }
        if (kinds.contains(Event.Kind.FLOOD_ON)) {
            add("flood", now -> now.flood() ? 1 : 0);
        }
        digital.stream().forEach(port -> add("dout" + port, now -> now.digital(port) ? 1 : 0));
        analog.stream().forEach(port -> add("aout" + port, now -> now.analog(port)));

        if (angle) {
            names.add("spindle");
        }
    }

    private void add(String name, ToDoubleFunction<Signals> value) {
        names.add(name);
        signals.add(value);
    }

    public List<String> names() {
        return names;
    }

    /** Writes a tick: of a plan, or with {@code tick} of a servo run. */
    public void write(Setpoint setpoint, @Nullable Tick tick, TraceWriter writer) {
        int filled = 0;
        for (Axis axis : machine.axes()) {
            values[filled++] = setpoint.position(axis);
        }
        if (tick != null) {
            for (Axis axis : machine.axes()) {
                values[filled++] = tick.actual(axis);
                values[filled++] = tick.effort(axis);
            }
            if (lead) {
                values[filled++] = Formats.tidyTime(tick.lead());
            }
        }
        if (!signals.isEmpty()) {
            Signals ofSession = tick == null ? null : tick.signals();
            Signals now = ofSession == null ? follower.apply(setpoint) : ofSession;
            for (ToDoubleFunction<Signals> signal : signals) {
                values[filled++] = signal.applyAsDouble(now);
            }
        }
        if (angle) {
            values[filled++] = tick == null ? setpoint.spindleAngle() : tick.spindleAngle();
        }
        if (tip != null) {
            System.arraycopy(tip.follow(setpoint).toArray(), 0, values, filled, 3);
        }
        writer.row(setpoint.time(), setpoint.line(), values);
    }
}
