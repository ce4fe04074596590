package dev.kerf.cli.format;

import dev.kerf.gcode.Event;
import dev.kerf.gcode.Instruction;
import dev.kerf.gcode.Move;
import dev.kerf.gcode.Program;
import dev.kerf.machine.Machine;
import dev.kerf.plan.Setpoint;
import dev.kerf.report.Job;
import dev.kerf.run.Signals;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/** The columns of a trace for the spindle, the coolant and the outputs that a program switches, and for the spindle's angle. */
public final class SignalColumns {
    /** A pipe cannot be looked through beforehand. It gets this many ports of each kind, as LinuxCNC has by default. */
    private static final int PORTS_OF_A_PIPE = 4;

    record Column(String name, ToDoubleFunction<Signals> value) {}

    final List<Column> columns = new ArrayList<>();

    /** Gives the signals where no session does. */
    final Function<Setpoint, Signals> follower;

    /** Whether there is a column for the spindle's angle too. */
    boolean angle;

    private SignalColumns(Machine machine) {
        follower = Signals.following(machine);
    }

    /** Reads a job's program once more, to find what it switches. */
    public static SignalColumns of(Job job) throws IOException {
        Set<Event.Kind> kinds = EnumSet.noneOf(Event.Kind.class);
        BitSet digital = new BitSet();
        BitSet analog = new BitSet();
        Machine machine = job.config().machine();
        SignalColumns found = new SignalColumns(machine);
        found.angle = machine.equipment().spindle() != null || !job.input().isRereadable();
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
                        found.angle |= move.feedControl().gearing().followsAngle();
                    }
                }
            }
        }
        if (kinds.contains(Event.Kind.SPINDLE_CLOCKWISE) || kinds.contains(Event.Kind.SPINDLE_COUNTERCLOCKWISE)) {
            boolean laser = machine.equipment().laser();
            found.add(laser ? "laser" : "spindle_rpm", laser ? Signals::laser : Signals::spindle);
        }
        if (kinds.contains(Event.Kind.MIST_ON)) {
            found.add("mist", signals -> signals.mist() ? 1 : 0);
        }
        if (kinds.contains(Event.Kind.FLOOD_ON)) {
            found.add("flood", signals -> signals.flood() ? 1 : 0);
        }
        digital.stream().forEach(port -> found.add("dout" + port, signals -> signals.digital(port) ? 1 : 0));
        analog.stream().forEach(port -> found.add("aout" + port, signals -> signals.analog(port)));
        return found;
    }

    private void add(String name, ToDoubleFunction<Signals> value) {
        columns.add(new Column(name, value));
    }
}
