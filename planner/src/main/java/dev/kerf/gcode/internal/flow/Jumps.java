package dev.kerf.gcode.internal.flow;

import dev.kerf.gcode.Fault;
import dev.kerf.gcode.internal.state.State;
import dev.kerf.gcode.internal.syntax.Expressions;
import dev.kerf.gcode.internal.text.BlockError;
import dev.kerf.gcode.internal.text.Cursor;
import dev.kerf.gcode.internal.text.Limits;
import dev.kerf.gcode.internal.text.Numbers;
import dev.kerf.gcode.internal.text.Tape;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Macro B's IF, GOTO, WHILE, DO and END, in the main program or in one call. Each is a jump to a line, so no loop is
 * ever open, and a GOTO may leave one.
 */
final class Jumps {
    /** What is left to do with a line. */
    enum Result {
        /** Run the block at the cursor. */
        BLOCK,
        DONE,
        /** Nothing, but it went back for another pass. */
        BACK
    }

    /** Statements that only print, or name a variable on the controller's screen. */
    private static final List<String> OUTPUT = List.of("DPRNT", "BPRNT", "POPEN", "PCLOS", "SETVN");

    private static final Pattern ELSE = Pattern.compile("(?i)[^(;]*ELSE");

    private final Tape tape;
    private final State state;
    private final Subroutines subroutines;
    private final Structures structures;

    /** The line of the last jump back, and what the parameters had counted by then. */
    private int lastReturn;

    private long activity;

    /** The lines of the DO and the END of the last outermost loop. */
    private int loopStart;

    private int loopEnd;

    Jumps(Tape tape, State state, Subroutines subroutines, Structures structures) {
        this.tape = tape;
        this.state = state;
        this.subroutines = subroutines;
        this.structures = structures;
    }

    /** Runs the statement at the cursor, if there is one. */
    Result run(Cursor cursor) {
        int column = cursor.column();
        int first = cursor.peek();
        if (takeGoTo(cursor)) {
            return goTo(cursor, column);
        } else if (first == 'G' || first == 'X' || first == 'Y' || first == 'Z') {
            return Result.BLOCK;
        } else if (cursor.take("IF") || (first == '[' && state.parameters.language().family.jumpsByM99)) {
            return branch(cursor, column);
        } else if (takeWhile(cursor)) {
            boolean holds = condition(cursor);
            if (!cursor.take("DO")) {
                throw cursor.error(Fault.CONTROL_FLOW, "WHILE needs DO and a number; add DO1");
            }
            return loop(cursor, column, holds);
        } else if (cursor.take("DO")) {
            return loop(cursor, column, true);
        } else if (cursor.take("ELSE") || cursor.take("ENDIF")) {
            throw noBlockIf(column);
        } else if (cursor.take("END")) {
            return jump(partner(cursor, column, "END", "DO"), column);
        }
        return OUTPUT.stream().anyMatch(cursor::take) ? Result.DONE : Result.BLOCK;
    }

    /** Fanuc takes a statement by its first two letters too. */
    static boolean takeWhile(Cursor cursor) {
        return cursor.take("WHILE") || cursor.take("WH");
    }

    private static boolean takeGoTo(Cursor cursor) {
        return cursor.take("GOTO") || cursor.take("GO");
    }

    /** Returns the line that has an N number. */
    int lineOf(double label, int column) {
        int line = Numbers.isWhole(label) && label >= 0 && label < Integer.MAX_VALUE
                ? jumpTargets(column).label((int) Math.round(label), state.source.number())
                : 0;
        if (line == 0) {
            throw new BlockError(
                    Fault.CONTROL_FLOW,
                    column,
                    "this program has no line N" + Numbers.shown(label) + " to go to; add the number"
                            + (subroutines.isStream(tape)
                                    ? ", or read the program from a file if it lies over "
                                            + Limits.shown(Tape.RECENT_LINES) + " lines back"
                                    : ""));
        }
        return line;
    }

    /** Makes a line the next to run. */
    Result jump(int line, int column) {
        int from = state.source.number();
        if (line > from) {
            subroutines.seek(tape, line, state.path);
            return Result.DONE;
        }
        if (lastReturn == from && activity == state.parameters.activity()) {
            throw new BlockError(
                    Fault.CONTROL_FLOW,
                    column,
                    "this loop is endless, as no variable changes from pass to pass; add the step that ends it");
        }
        lastReturn = from;
        activity = state.parameters.activity();
        tape.keepUntil(from);
        subroutines.seek(tape, line, state.path);
        return Result.BACK;
    }

    /** Returns whether a line lies between a DO that has run and its END. */
    boolean isInLoop(int line) {
        return line > loopStart && line <= loopEnd;
    }

    /** Forgets the passes so far, as the subprogram starts again. */
    void clear() {
        lastReturn = 0;
    }

    private Result branch(Cursor cursor, int column) {
        boolean holds = condition(cursor);
        cursor.take("THEN");
        int statement = cursor.column();
        if (ELSE.matcher(cursor.rest()).lookingAt() || cursor.skipComments()) {
            throw noBlockIf(column);
        }
        return !holds ? Result.DONE : takeGoTo(cursor) ? goTo(cursor, statement) : Result.BLOCK;
    }

    private Result goTo(Cursor cursor, int column) {
        cursor.take('N');
        double label = new Expressions(cursor, state.parameters).formula();
        Structures.requireEnd(cursor, "here");
        if (Double.isNaN(label)) {
            throw new BlockError(Fault.CONTROL_FLOW, column, "GOTO's variable is vacant; set it to an N number");
        }
        return jump(lineOf(label, column), column);
    }

    private Result loop(Cursor cursor, int column, boolean holds) {
        int end = partner(cursor, column, "DO", "END");
        if (!isInLoop(state.source.number())) {
            loopStart = state.source.number();
            loopEnd = end;
        }
        if (!holds) {
            jump(end, column);
            tape.next();
        }
        return Result.DONE;
    }

    private int partner(Cursor cursor, int column, String own, String other) {
        if (!cursor.atNumber()) {
            throw new BlockError(Fault.CONTROL_FLOW, column, own + " needs its loop's number, as in " + own + "1");
        }
        String number = Numbers.shown(cursor.number());
        Structures.requireEnd(cursor, "here");
        int line = jumpTargets(column).partner(state.source.number());
        if (line == 0) {
            throw new BlockError(
                    Fault.CONTROL_FLOW,
                    column,
                    own + number + " has no " + other + number
                            + "; add it, and give loops inside this one other numbers");
        }
        return line;
    }

    private boolean condition(Cursor cursor) {
        if (cursor.peek() != '[') {
            throw cursor.error(Fault.CONTROL_FLOW, "write the condition in square brackets");
        }
        double value = new Expressions(cursor, state.parameters).formula();
        return value != 0 && !Double.isNaN(value);
    }

    private JumpTargets jumpTargets(int column) {
        if (structures.isOpen()) {
            throw new BlockError(
                    Fault.CONTROL_FLOW, column, "Macro B cannot jump inside an O-word loop or branch; use one kind");
        }
        return subroutines.jumpTargets(tape, state.source.number());
    }

    private static BlockError noBlockIf(int column) {
        return new BlockError(
                Fault.CONTROL_FLOW,
                column,
                "IF takes one statement on its own line; ELSE and ENDIF are not supported, so jump with GOTO");
    }
}
