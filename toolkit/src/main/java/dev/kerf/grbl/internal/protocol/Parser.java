package dev.kerf.grbl.internal.protocol;

import dev.kerf.gcode.Event;
import dev.kerf.gcode.Fault;
import dev.kerf.gcode.Feed;
import dev.kerf.gcode.Instruction;
import dev.kerf.gcode.Interpreter;
import dev.kerf.gcode.Line;
import dev.kerf.gcode.Move;
import dev.kerf.gcode.PathMode;
import dev.kerf.gcode.Setup;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Diagnostic;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.machine.RefusedException;
import dev.kerf.run.feed.CheckedInterpreter;
import dev.kerf.run.feed.CheckedInterpreter.Reading;
import dev.kerf.run.feed.ManualToolChange;
import dev.kerf.run.feed.SpeedRange;
import dev.kerf.run.feed.ThreadCheck;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The interpreter with Grbl's defaults. A line that is refused, for its words or for the travel, changes nothing. */
final class Parser {
    private static final double ROUNDING = 1e-9;

    private final Machine machine;
    private final Setup setup;
    private final CheckedInterpreter job;

    /** The state before the job's last line. */
    private Interpreter before;

    /** A copy of the job's reader, in check mode. */
    private @Nullable CheckedInterpreter check;

    private @Nullable ManualToolChange toolChange;

    Parser(Machine machine, Setup setup) {
        this.machine = machine;
        this.setup = setup.toBuilder()
                .feedInNewUnits(true)
                .signals(true)
                .senderCommands(true)
                .probesRunToEnd(false)
                .build();
        before = new Interpreter(machine, this.setup);
        job = new CheckedInterpreter(machine, before);
        reset();
    }

    private CheckedInterpreter reader() {
        return toolChange != null ? toolChange.reader() : check != null ? check : job;
    }

    Interpreter interpreter() {
        return reader().interpreter();
    }

    /** The program's zero, as of the last line that was read. */
    WorkFrame zero() {
        return WorkFrame.of(interpreter());
    }

    /**
     * Reads a line of G-code, which has no effect until it is committed.
     *
     * @param standing whether the machine has come to rest, so that no thread can go on from the line before
     */
    Reading read(String line, int number, SpeedRange speeds, boolean standing) throws Refusal {
        try {
            Reading reading = reader().read(trial -> trial.feed(line, number), standing);
            reading.instructions().forEach(instruction -> requireSpeed(instruction, speeds));
            return reading;
        } catch (CheckedInterpreter.Rejected rejected) {
            throw refusal(rejected);
        } catch (RefusedException refused) {
            throw new Refusal(Refusal.INVALID_TARGET, refused);
        }
    }

    private static Refusal refusal(CheckedInterpreter.Rejected rejected) {
        int number =
                switch (rejected.check) {
                    case WORDS -> Fault.of(rejected.refusal).grblError();
                    case TOOL_CHANGE -> Refusal.IN_TOOL_CHANGE;
                    case TRAVEL -> Refusal.TRAVEL_EXCEEDED;
                    case THREAD -> Refusal.INVALID_TARGET;
                };
        return new Refusal(number, rejected.refusal);
    }

    List<Instruction> commit(Reading reading) {
        before = toolChange == null ? interpreter() : before;
        return reader().commit(reading);
    }

    private static void requireSpeed(Instruction instruction, SpeedRange speeds) {
        if (ThreadCheck.isGeared(instruction) && instruction instanceof Move move) {
            double speed = Math.abs(
                    60 * move.feed().value() / move.feedControl().gearing().pitch());
            if (Math.abs(speeds.clamp(speed) - speed) > ROUNDING * speed) {
                throw new RefusedException(Diagnostic.error(
                        move.line(), "the spindle cannot turn at this S, which is outside $31 to $30"));
            }
        }
    }

    /** Reads the text after {@code $J=}. */
    List<Instruction> jog(String text, int number) throws Refusal {
        try {
            return commit(reader().readJog(text, number));
        } catch (CheckedInterpreter.Rejected rejected) {
            throw refusal(rejected);
        }
    }

    /** For a machine with no home switch: rapids to the machine's start. Z goes first if it rises, and last if it falls. */
    List<Instruction> home(int number) {
        Position from = interpreter().position();
        Position home = machine.start();
        Position corner = home.z() > from.z() ? from.with(Axis.Z, home.z()) : home.with(Axis.Z, from.z());
        List<Instruction> moves = new ArrayList<>();
        for (Position to : List.of(corner, home)) {
            if (!to.equals(from)) {
                moves.add(new Line(number, from, to, Feed.RAPID, PathMode.EXACT_STOP));
            }
            from = to;
        }
        interpreter().setPosition(home);
        return moves;
    }

    /** The change in which the lines are the operator's, if any. */
    @Nullable
    ManualToolChange toolChange() {
        return toolChange;
    }

    void beginToolChange(Event change, List<Instruction> rest, Position place) {
        toolChange = new ManualToolChange(machine, change, rest, job.interpreter(), place);
    }

    /** Returns the way back into the job, whose lines are read again from now on. */
    List<Instruction> finishToolChange(Position at, List<Axis> unhomed) {
        List<Instruction> way = Objects.requireNonNull(toolChange).finish(at, unhomed, job.interpreter()::resumeFrom);
        toolChange = null;
        return way;
    }

    /** Goes back to the state before the line of the change, as its tool may not be in. The offsets stay as they are. */
    void abandonToolChange() {
        before.resumeFrom(interpreter());
        job.replace(before);
        toolChange = null;
    }

    /** From now until the next reset, nothing that is read has a lasting effect. */
    void beginCheck() {
        check = new CheckedInterpreter(machine, job.interpreter().copy());
    }

    /** Returns the offsets to those of the machine file. */
    void restoreOffsets() {
        Position position = interpreter().position();
        reader().replace(new Interpreter(machine, setup));
        interpreter().setPosition(position);
    }

    /** Notes that the spindle and the coolant have been switched off, so that the next M3 starts the spindle again. */
    void switchOff() {
        // Under cutter compensation the events would be held back, and come with a later move.
        interpreter().setPosition(interpreter().position());
        interpreter().feed("M5 M9");
    }

    void reset() {
        check = null;
        job.interpreter().reset();
        job.interpreter().feed("G0");
    }
}
