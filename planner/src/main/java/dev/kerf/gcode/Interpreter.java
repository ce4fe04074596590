package dev.kerf.gcode;

import dev.kerf.gcode.internal.block.BlockRunner;
import dev.kerf.gcode.internal.block.Startup;
import dev.kerf.gcode.internal.flow.CandidateDialects;
import dev.kerf.gcode.internal.flow.ControllerLines;
import dev.kerf.gcode.internal.flow.Flow;
import dev.kerf.gcode.internal.mcodes.Auxiliaries;
import dev.kerf.gcode.internal.mcodes.Outcome;
import dev.kerf.gcode.internal.state.Frames;
import dev.kerf.gcode.internal.state.LatheMemory;
import dev.kerf.gcode.internal.state.Modes;
import dev.kerf.gcode.internal.state.State;
import dev.kerf.gcode.internal.state.TipModes;
import dev.kerf.gcode.internal.state.Transform;
import dev.kerf.gcode.internal.syntax.BlockReader;
import dev.kerf.gcode.internal.syntax.Code;
import dev.kerf.gcode.internal.syntax.Statement;
import dev.kerf.gcode.internal.text.BlockError;
import dev.kerf.gcode.internal.text.Cursor;
import dev.kerf.gcode.internal.text.SourceLine;
import dev.kerf.machine.Kinematics.TipFrame;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.machine.RefusedException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Interprets G-code a line at a time, as a controller does for a sender. A line is run whole or not at all: one that
 * is refused, with a {@link RefusedException} that {@link Fault#of} classifies, changes nothing. Loops and subroutines
 * need the whole text, and so a {@link Program}. Not thread-safe.
 */
public final class Interpreter {
    private final BlockRunner runner = new BlockRunner();
    private State state;
    private int lines;

    /** Null if the dialect is stated. */
    private @Nullable CandidateDialects rivals;

    /**
     * Starts at the machine's start, with no motion mode, in the setup's dialect or else LinuxCNC's. With no dialect named,
     * a line is refused if signs have brought another into question, and that one would move differently. Throws a {@link
     * RefusedException} if the setup's startup code is at fault.
     */
    public Interpreter(Machine machine, Setup setup) {
        this(new State(machine, setup.options));
        Startup.run(state, setup.dialect().orElse(Dialect.LINUXCNC));
        rivals = state.isDialectStated() ? null : new CandidateDialects(state);
    }

    Interpreter(State state) {
        this.state = state;
    }

    /** Runs a line, numbered one after the last, and returns its instructions. */
    public List<Instruction> feed(String line) {
        return feed(line, lines + 1);
    }

    /**
     * Runs a line, and returns its instructions. Under cutter compensation a move is returned with the next one, which
     * settles its end. After M2 or M30 the next line starts a new program.
     */
    public List<Instruction> feed(String line, int lineNumber) {
        lines = lineNumber;
        return attempt(line, true, trial -> {
            Cursor cursor = new Cursor(line);
            if ((BlockReader.skipPrefix(cursor) && trial.options.blockDelete) || cursor.peek() == '%') {
                return;
            }
            if (Flow.runRemapped(cursor, trial)) {
                return;
            }
            Statement statement = Statement.read(cursor, trial.parameters);
            boolean plain = statement == null || statement.keyword() == Statement.Keyword.NUMBER;
            Outcome outcome = plain ? runner.run(cursor, trial) : Outcome.CALL;
            if (outcome != Outcome.NEXT && outcome != Outcome.END) {
                throw new BlockError(
                        Fault.CONTROL_FLOW,
                        "loops, subroutines and a cycle's profile cannot be fed a line at a time; run the program from a file");
            }
        });
    }

    /** Returns what cutter compensation still holds back, for when no more lines will come. */
    public List<Instruction> flush() {
        return attempt("", false, trial -> {
            trial.requireNoOpenCorner("the program's end", 0);
            trial.compensation.flush();
        });
    }

    /**
     * Returns the move of a Grbl jog, or nothing if it has no length. The text, which follows {@code $J=}, has axis
     * words, F, and any of G20, G21, G90, G91 and G53. The position moves on, and no mode changes.
     */
    public List<Instruction> jog(String line) {
        return attempt(line, false, trial -> ControllerLines.jog(new Cursor(line), runner.block, trial));
    }

    /** Takes in what a probe or M66 has found. Until then, a probe is taken to touch at the end of its move. */
    public void answer(Answer answer) {
        change(each -> Auxiliaries.answer(answer, each));
    }

    /** Returns where the last move that was handed out ends, in machine coordinates. */
    public Position position() {
        return state.path.motors();
    }

    /** Says where the machine really is, as after an abort or a cancelled jog, and drops any unfinished move. */
    public void setPosition(Position position) {
        change(each -> each.standAt(position));
    }

    /** Returns the modes to their start and clears G92, G43 and the tip's modes. The position, work systems, homes and tools stay. */
    public void reset() {
        setPosition(position());
        state.compensation.switchOff();
        state.modes = state.startingModes();
        state.cycle = null;
        state.cubic = null;
        state.calls.saved = null;
        state.laserAtRest = false;
        state.tools.selected = -1;
        state.lathe = new LatheMemory();
        state.frames.setTransform(Transform.NONE);
        state.frames.setTipModes(TipModes.OFF);
        state.frames.select(1);
        state.frames.clearShifts();
        state.frames.setToolOffset(Position.ZERO);
        Startup.run(state, state.rules.dialect);
        rivals = rivals == null ? null : new CandidateDialects(state);
    }

    /** Goes on after an operator's lines: takes the offsets and the position of the {@link #copy()} that ran them, and no mode. */
    public void resumeFrom(Interpreter manual) {
        change(manual::handBack);
    }

    void handBack(State program) {
        program.resumeFrom(state);
    }

    /** Returns an independent interpreter in the same state, on which lines can be tried. */
    public Interpreter copy() {
        Interpreter copy = new Interpreter(new State(state));
        copy.lines = lines;
        copy.rivals = rivals == null ? null : new CandidateDialects(rivals);
        return copy;
    }

    /** Returns the origin of work system 1 (G54) to 9 (G59.3), in machine coordinates. */
    public Position workOffset(int system) {
        return state.frames.system(Frames.requireStandard(system)).origin();
    }

    /** Returns the work offsets, the homes and the tools, as the lines so far have left them. */
    public OffsetTables tables() {
        return state.tables();
    }

    /** Replaces the work offsets, the homes and the tools. A tool that these tables lack is the setup's. */
    public void restore(OffsetTables tables) {
        change(each -> each.restore(tables));
    }

    /** Returns the frame in which the program places the tool's tip, or nothing while it places the axes. */
    public Optional<TipFrame> tipFrame() {
        return Optional.ofNullable(state.frames.tipFrame());
    }

    /** Returns the modes and offsets that are in force. */
    public ModalState state() {
        Modes modes = state.modes;
        Frames frames = state.frames;
        return new ModalState(
                codes(),
                modes.feedMode == Code.G93 ? modes.feed : modes.feed * modes.feedUnit,
                modes.speed,
                Math.max(state.tools.selected, 0),
                frames.system(frames.active()).origin(),
                frames.shift(),
                frames.toolOffset(),
                frames.home,
                frames.secondHome,
                state.zero());
    }

    private List<String> codes() {
        Modes modes = state.modes;
        List<String> codes = new ArrayList<>();
        List.of(
                        modes.motion,
                        state.frames.activeCode(),
                        modes.planeCode(),
                        modes.unit == 1 ? Code.G21 : Code.G20,
                        modes.incremental ? Code.G91 : Code.G90,
                        modes.feedMode,
                        state.compensation.code(),
                        lengthCode(),
                        modes.retractToStart ? Code.G98 : Code.G99,
                        switch (modes.path.kind()) {
                            case BLEND -> Code.G64;
                            case EXACT_PATH -> Code.G61;
                            case EXACT_STOP -> Code.G61_1;
                        })
                .forEach(code -> codes.add(code.toString()));
        codes.add(
                switch (modes.spindle) {
                    case SPINDLE_CLOCKWISE -> "M3";
                    case SPINDLE_COUNTERCLOCKWISE -> "M4";
                    default -> "M5";
                });
        if (modes.mist) {
            codes.add("M7");
        }
        if (modes.flood || !modes.mist) {
            codes.add(modes.flood ? "M8" : "M9");
        }
        return codes;
    }

    private Code lengthCode() {
        if (state.frames.tipModes().control() == TipModes.Control.WITH_LENGTH) {
            return Code.G43_4;
        }
        return state.frames.toolOffset().equals(Position.ZERO) ? Code.G49 : Code.G43;
    }

    private void change(Consumer<State> change) {
        change.accept(state);
        if (rivals != null) {
            rivals.forEach(change);
        }
    }

    /** Works on a copy of the state, which replaces it only if all goes well. */
    private List<Instruction> attempt(String line, boolean isProgram, Consumer<State> work) {
        CandidateDialects others = rivals == null ? null : new CandidateDialects(rivals);
        State trial = new State(state);
        trial.source = new SourceLine("", lines, line);
        trial.line = lines;
        try {
            BlockRunner.requireLength(trial.source);
            if (others != null && isProgram) {
                others.note(line, state);
            }
            work.accept(trial);
            if (others != null && isProgram) {
                others.follow(work, trial);
            } else if (others != null) {
                others.forEach(rival -> rival.standAt(trial.path.motors()));
            }
        } catch (BlockError error) {
            throw error.refusal(trial.source);
        }
        state = trial;
        boolean ends = trial.path.ready.peekLast() instanceof Event event && event.kind() == Event.Kind.END;
        rivals = others != null && ends ? new CandidateDialects(state) : others;
        return List.copyOf(trial.path.ready);
    }

    /**
     * What is in force between two lines.
     *
     * @param codes one code of each group, such as "G1": motion, work system, plane, units, distance, feed mode, cutter
     *     compensation, tool length, cycle return, path control, spindle, and then coolant, which may be both M7 and M8
     * @param feed the last F: mm/min under G94, mm/rev under G95, 1/min under G93; zero if there is none
     * @param spindleSpeed the last S
     * @param tool the last T, or zero
     *
     * @param workOffset the active work system's origin, in machine coordinates
     * @param shift the offset of G92 or G52, in mm and degrees
     * @param toolOffset the offset of G43, in mm and degrees
     * @param home where G28 goes, in machine coordinates
     * @param secondHome where G30 goes, in machine coordinates
     * @param zero the machine position of the program's zero, which is all the offsets together
     */
    public record ModalState(
            List<String> codes,
            double feed,
            double spindleSpeed,
            int tool,
            Position workOffset,
            Position shift,
            Position toolOffset,
            Position home,
            Position secondHome,
            Position zero) {
        /** Copies the codes. */
        public ModalState {
            codes = List.copyOf(codes);
        }
    }
}
