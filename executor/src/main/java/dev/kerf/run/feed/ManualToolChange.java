package dev.kerf.run.feed;

import dev.kerf.gcode.Event;
import dev.kerf.gcode.Feed;
import dev.kerf.gcode.Instruction;
import dev.kerf.gcode.Interpreter;
import dev.kerf.gcode.Line;
import dev.kerf.gcode.Move;
import dev.kerf.gcode.OffsetTables;
import dev.kerf.gcode.PathMode;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Diagnostic;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.machine.RefusedException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * A tool change by hand: what the operator may do in it, and the way back into the job. The operator's lines run on a copy of
 * the job's interpreter, so the job keeps its modes.
 */
public final class ManualToolChange {
    private final Machine machine;
    private final Event change;
    private final List<Instruction> rest;
    private final Position place;
    private final Position zero;
    private final OffsetTables tables;
    private final boolean incremental;

    /** The rest of the change's own line has moves, which start at its place and have the old offsets in them. */
    private final boolean lineMoves;

    private final boolean lathe;

    /** The axis whose rise takes the tool away from the work. */
    private final Axis away;

    private final CheckedInterpreter reader;
    private double highest;

    /**
     * Begins a change where the machine stands.
     *
     * @param rest the instructions of the change's line that follow it
     * @param job the interpreter as that line leaves it
     */
    public ManualToolChange(Machine machine, Event change, List<Instruction> rest, Interpreter job, Position place) {
        this.machine = machine;
        this.change = change;
        this.rest = List.copyOf(rest);
        this.place = place;
        zero = job.state().zero();
        tables = job.tables();
        incremental = job.state().codes().contains("G91");
        lineMoves = rest.stream().anyMatch(Move.class::isInstance);
        lathe = machine.has(Axis.X) && machine.has(Axis.Z) && !machine.has(Axis.Y);
        away = lathe ? Axis.X : Axis.Z;
        highest = place.get(away);
        reader = new CheckedInterpreter(machine, job.copy(), this::admit);
        reader.interpreter().setPosition(place);
    }

    /** Reads the operator's lines, and refuses one that does more than move, probe, wait and set offsets. */
    public CheckedInterpreter reader() {
        return reader;
    }

    /** Returns the words with which to ask for the tool. */
    public static String request(Event change) {
        return change.value() == 0 ? "Change the tool" : "Change to tool " + Math.round(change.value());
    }

    /** Returns what the machine is to do of an operator's line, which leaves the interpreter as {@code after}. */
    private List<Instruction> admit(List<Instruction> line, Interpreter after) {
        if (lineMoves && !(after.state().zero().equals(zero) && after.tables().equals(tables))) {
            throw refusal(
                    "no offset can be set now, as the line of the tool change also moves; give that move a line of its own");
        }
        List<Instruction> admitted = new ArrayList<>(line);
        admitted.removeIf(instruction -> Waits.is(instruction, Event.Kind.LASER_AT_REST));
        for (Instruction instruction : admitted) {
            if (instruction instanceof Event event
                    && !List.of(Event.Kind.PROBE, Event.Kind.MESSAGE, Event.Kind.TOOL_OFFSET)
                            .contains(event.kind())) {
                throw refusal("in a tool change a line can only move, probe, wait and set offsets");
            }
        }
        return admitted;
    }

    private static RefusedException refusal(String cause) {
        return new RefusedException(Diagnostic.error(0, cause));
    }

    /** Notes a place to which the operator has moved the machine. */
    public void reach(Position at) {
        highest = Math.max(highest, at.get(away));
    }

    /**
     * Ends the change, and returns the way back and then the rest of its line. The tool rises, and goes across to the place of
     * the change. It stays up there, since the new tool may be longer than any offset says, unless the job counts on its height.
     *
     * @param standing where the machine is
     * @param unhomed the axes whose travel is not known
     * @param job is to {@linkplain Interpreter#resumeFrom resume from} the interpreter that it is given, if any
     */
    public List<Instruction> finish(Position standing, List<Axis> unhomed, Consumer<Interpreter> job) {
        Interpreter manual = reader.interpreter();
        manual.setPosition(standing);
        Position at = standing;
        reach(at);
        double top = machine.has(away) ? machine.limits(away).max() : place.get(away);
        double longer = Math.max(0, manual.state().zero().get(away) - zero.get(away));
        // Here the tip is no nearer to the work than the old one was.
        double level = Math.min(top, place.get(away) + longer);
        boolean knowsTop = !lathe && machine.equipment().homing().containsKey(away) && !unhomed.contains(away);
        double clear = knowsTop && Double.isFinite(top) ? top : Math.min(top, Math.max(highest, level));
        List<Instruction> way = new ArrayList<>();
        if (longer > 0 || Axis.ALL.stream().anyMatch(axis -> standing.get(axis) != place.get(axis))) {
            Position end = lineMoves ? place : place.with(away, incremental ? level : clear);
            for (Position to : List.of(at.with(away, clear), place.with(away, clear), end)) {
                if (!to.equals(at)) {
                    way.add(new Line(change.line(), at, to, Feed.RAPID, PathMode.EXACT_STOP));
                }
                at = to;
            }
        }
        if (!lineMoves) {
            manual.setPosition(at);
            job.accept(manual);
        }
        way.addAll(rest);
        return way;
    }
}
