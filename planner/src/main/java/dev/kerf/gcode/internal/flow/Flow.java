package dev.kerf.gcode.internal.flow;

import dev.kerf.gcode.Fault;
import dev.kerf.gcode.internal.block.BlockRunner;
import dev.kerf.gcode.internal.mcodes.Auxiliaries;
import dev.kerf.gcode.internal.mcodes.Outcome;
import dev.kerf.gcode.internal.state.State;
import dev.kerf.gcode.internal.syntax.Block;
import dev.kerf.gcode.internal.syntax.BlockReader;
import dev.kerf.gcode.internal.syntax.Code;
import dev.kerf.gcode.internal.syntax.Semicolons;
import dev.kerf.gcode.internal.syntax.Statement;
import dev.kerf.gcode.internal.syntax.Statement.Keyword;
import dev.kerf.gcode.internal.text.BlockError;
import dev.kerf.gcode.internal.text.Cursor;
import dev.kerf.gcode.internal.text.SourceLine;
import dev.kerf.gcode.internal.text.Tape;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides which line runs next, and where the program ends. {@link Calls} does the calls and returns, {@link Structures}
 * the branches and loops of O words, and {@link Jumps} those of Macro B.
 */
public final class Flow {
    /** A replayed line costs a step, and another for each run of this many characters. */
    static final int CHARACTERS_PER_STEP = 32;

    /** A line that is run for the first time may give this many instructions at no cost. */
    private static final int FREE_INSTRUCTIONS = 16;

    private final State state;
    private final Subroutines subroutines;
    private final BlockRunner runner = new BlockRunner();
    private final Calls calls;
    private final TapeMarks tapeMarks;
    private final boolean macroB;
    private final Profiles profiles;

    /** It runs only the lines of a lathe cycle's profile. */
    private boolean inProfile;

    /** Null unless the program starts in the middle. */
    private @Nullable Restart restart;

    public Flow(State state, Tape main, Subroutines subroutines) {
        this.state = state;
        this.subroutines = subroutines;
        profiles = new Profiles(state, subroutines);
        calls = new Calls(state, main, subroutines);
        tapeMarks = new TapeMarks(state);
        macroB = state.parameters.language().macroB;
        if (macroB && subroutines.isStream(main)) {
            main.keepUntil(0);
        }
    }

    /** Returns the flow of a profile's lines, which are credited to {@code creditedLine} unless that is 0. */
    static Flow ofProfile(State state, List<SourceLine> lines, Subroutines subroutines, int creditedLine) {
        Flow flow = new Flow(state, new Tape(lines), subroutines);
        flow.inProfile = true;
        flow.calls.current().creditedLine = creditedLine;
        return flow;
    }

    /** Runs the line in hand to its end if it has a remapped code after the cursor, and returns whether it has. */
    public static boolean runRemapped(Cursor cursor, State state) {
        if (state.options.remaps.isEmpty() || RemapCall.read(cursor, new State(state), code -> false) == null) {
            return false;
        }
        SourceLine line = state.source;
        Flow flow = ofProfile(state, List.of(line), new Subroutines(new Tape(List.of()), null, null, state.options), 0);
        try {
            while (flow.step()) {
                if (state.isLive() && state.path.ready.stream().anyMatch(DialectRun::needsAnswer)) {
                    throw new BlockError(
                            Fault.UNSUPPORTED,
                            "this code is remapped to a subroutine that probes or reads an input, which cannot be fed a line at a time; run the program from a file");
                }
            }
        } finally {
            state.source = line;
        }
        return true;
    }

    /** Makes the instructions begin at a line, with an approach to it. */
    public void startFrom(int line) {
        restart = new Restart(this, calls, state, line);
    }

    /** Returns whether the next line can be had without waiting. */
    boolean ready() {
        return calls.current().tape.ready();
    }

    /** Returns the words of the last line that was read as a block. */
    Block block() {
        return runner.block;
    }

    /** Runs one line, and returns false once the program has ended. */
    public boolean step() {
        return restart == null ? runLine() : restart.step();
    }

    /** As {@link #step()}, wherever the program is to start. */
    boolean runLine() {
        if (profiles.step()) {
            return true;
        }
        Calls.Call call = calls.current();
        Tape tape = call.tape;
        boolean resumes = call.rest != null;
        SourceLine line = resumes ? call.rest : tape.next();
        call.rest = null;
        if (line == null) {
            return endOfText();
        }
        state.source = line;
        state.line = call.creditedLine > 0 ? call.creditedLine : line.number();
        if (restart != null && call.creditedLine == 0 && !resumes) {
            restart.reach(line);
        }
        BlockRunner.requireLength(line);
        boolean replayed = tape.wasReplayed();
        if (replayed) {
            state.path.spend(cost(line));
        }
        Cursor cursor = new Cursor(line.text());
        if (BlockReader.skipPrefix(cursor) && state.options.blockDelete) {
            return true;
        }
        if (cursor.peek() == '%') {
            return !tapeMarks.closes(cursor, tape) || endOfText();
        }
        if (ControllerLines.run(cursor, runner.block, state)) {
            return true;
        }
        tapeMarks.note(cursor);
        Statement statement = Statement.read(cursor, state.parameters);
        if (statement != null && statement.keyword() != Keyword.NUMBER) {
            control(statement, cursor);
            return true;
        }
        if (statement != null && !calls.isInCall() && subroutines.startsAt(statement.label(), line)) {
            state.warn(
                    "no end", statement.column(), "the program ends where this subprogram starts; add M30 before it");
            return endOfText();
        }
        if (macroB && runsMacroStatement(cursor)) {
            // A statement whose condition fails is not read to its end.
            cursor.goToColumn(Math.max(cursor.column(), line.text().indexOf(';') + 1));
            Semicolons.refuseBlocks(cursor, line.text(), state.parameters.language(), state.isDialectStated());
            return true;
        }
        if (callsRemap(cursor)) {
            return true;
        }
        Outcome outcome = runner.run(cursor, state);
        state.path.spend(Math.max(0, state.path.ready.size() - (replayed ? 0 : FREE_INSTRUCTIONS)));
        calls.afterBlock(runner.block, outcome);
        if (inProfile) {
            requireWithinProfile(outcome);
        }
        return switch (outcome) {
            case NEXT -> true;
            case PROFILE -> {
                profiles.run(runner.block, tape);
                state.path.spend(state.path.ready.size());
                yield true;
            }
            case END -> false;
            case CALL, CALL_LINE -> calls.callSubprogram(runner.block, outcome == Outcome.CALL_LINE);
            case RETURN -> (macroB && runner.block.has('P')) ? calls.returnToLine(runner.block) : calls.endSubprogram();
        };
    }

    private boolean callsRemap(Cursor cursor) {
        RemapCall remap = state.options.remaps.isEmpty() ? null : RemapCall.read(cursor, state, calls::isInRemap);
        if (remap != null) {
            runner.run(new Cursor(remap.settings()), state);
            calls.callRemap(remap);
        }
        return remap != null;
    }

    private void requireWithinProfile(Outcome outcome) {
        if (runner.block.code(Code.Group.TURNING) != null
                || outcome == Outcome.END
                || (outcome == Outcome.RETURN && !calls.isInCall())) {
            throw new BlockError(
                    Fault.CONTROL_FLOW, "a cycle's profile cannot hold another cycle or an end; check its P and Q");
        }
    }

    static int cost(SourceLine line) {
        return 1 + line.text().length() / CHARACTERS_PER_STEP;
    }

    private boolean endOfText() {
        Calls.Call call = calls.current();
        call.structures.requireClosed();
        if (calls.isInCall()) {
            throw new BlockError(
                    Fault.CONTROL_FLOW, "subprogram " + call.label + " ends here without returning; add M99");
        }
        if (!inProfile) {
            Auxiliaries.finish(state);
        }
        return false;
    }

    /** Returns false if what is left at the cursor is a block to run. */
    private boolean runsMacroStatement(Cursor cursor) {
        int column = cursor.column();
        Jumps.Result result = calls.current().jumps.run(cursor);
        if (result == Jumps.Result.BACK) {
            calls.countPass(column);
        }
        MacroCall macro = result == Jumps.Result.BLOCK ? MacroCall.read(cursor, state) : null;
        if (macro == null) {
            return result != Jumps.Result.BLOCK;
        }
        calls.macro(macro);
        return true;
    }

    private void control(Statement statement, Cursor cursor) {
        switch (statement.keyword()) {
            case SUB -> {
                Structures.requireEnd(cursor);
                subroutines.define(statement, state.source, calls.current().tape);
            }
            case CALL -> calls.callSub(statement, cursor);
            case RETURN, ENDSUB -> calls.endSub(statement, cursor);
            default -> {
                if (calls.current().structures.run(statement, cursor)) {
                    calls.countPass(statement.column());
                }
            }
        }
    }
}
