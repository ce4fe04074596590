package dev.kerf.gcode.internal.flow;

import dev.kerf.gcode.Fault;
import dev.kerf.gcode.internal.mcodes.Auxiliaries;
import dev.kerf.gcode.internal.mcodes.Outcome;
import dev.kerf.gcode.internal.state.CallState;
import dev.kerf.gcode.internal.state.State;
import dev.kerf.gcode.internal.syntax.Block;
import dev.kerf.gcode.internal.syntax.Code;
import dev.kerf.gcode.internal.syntax.Expressions;
import dev.kerf.gcode.internal.syntax.Statement;
import dev.kerf.gcode.internal.syntax.Statement.Keyword;
import dev.kerf.gcode.internal.text.BlockError;
import dev.kerf.gcode.internal.text.Cursor;
import dev.kerf.gcode.internal.text.Limits;
import dev.kerf.gcode.internal.text.SourceLine;
import dev.kerf.gcode.internal.text.Tape;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The calls that are running, of every kind: O words, M97 and M98, and Macro B's G65 and G66. */
final class Calls {
    private static final int PLACE = Block.AXES | Block.mask("UVW");

    private enum Kind {
        /** The main program, or a call by M97 or M98, which shares the caller's parameters. */
        SHARED,
        O_WORD,
        /** G65 or G66. */
        MACRO
    }

    /** The main program, or a call that is running. */
    final class Call {
        final Tape tape;
        final Structures structures;
        final Jumps jumps;
        final String label;
        private final Kind kind;

        /** The line that called it. */
        final SourceLine origin = state.source;

        /** It was called by G66, or from a macro that was. */
        boolean modal;

        /** The line that instructions are credited to, or 0 for their own. */
        int creditedLine;

        int repeats;
        CallState.@Nullable Saved callersModes;

        /** Null unless a remapped code made the call. */
        private @Nullable RemapCall remap;

        /** What is left of a line whose remapped code has run. */
        @Nullable
        SourceLine rest;

        private Call(Tape tape, String label, Kind kind) {
            this.tape = tape;
            this.structures = new Structures(tape, state);
            this.label = label;
            this.jumps = new Jumps(tape, state, subroutines, structures);
            this.kind = kind;
        }
    }

    private final State state;
    private final Subroutines subroutines;
    private final Deque<Call> callers = new ArrayDeque<>();
    private Call call;

    /** The G66 that is in force. */
    private @Nullable MacroCall modalCall;

    private long movesAtLastPass;
    private int idlePasses;

    Calls(State state, Tape main, Subroutines subroutines) {
        this.state = state;
        this.subroutines = subroutines;
        call = new Call(main, "", Kind.SHARED);
    }

    Call current() {
        return call;
    }

    boolean isInCall() {
        return !callers.isEmpty();
    }

    /** Runs a G65, or puts a G66 in force. */
    void macro(MacroCall macro) {
        if (!macro.modal) {
            callMacro(macro);
        } else if (modalCall == null) {
            modalCall = macro;
        } else {
            throw new BlockError(
                    Fault.UNSUPPORTED, macro.column, "a G66 inside another is not supported; end the first with G67");
        }
    }

    /** Makes the call of a G66 that is in force, if the block has moved. */
    void afterBlock(Block block, Outcome outcome) {
        MacroCall macro = modalCall;
        if (macro == null) {
            return;
        }
        if (block.has(Code.G67)) {
            modalCall = null;
        } else if (!call.modal && block.hasAny(PLACE) && block.code(Code.Group.ACTION) == null && !block.has(Code.G4)) {
            if (outcome != Outcome.NEXT) {
                throw new BlockError(
                        Fault.CONTROL_FLOW,
                        "under G66 a move cannot share its line with a call or an end; split the line");
            }
            callMacro(macro);
        }
    }

    private void callMacro(MacroCall macro) {
        int column = macro.modal ? 0 : macro.column;
        Subroutines.Body body = subroutines.find(Statement.label(macro.program));
        if (body == null) {
            throw new BlockError(
                    Fault.CONTROL_FLOW,
                    column,
                    "there is no macro O" + macro.program
                            + "; add it after M30, ending in M99, or put its file beside the program");
        }
        if (macro.repeats > 0) {
            enter(body, "O" + macro.program, Kind.MACRO, column);
            call.repeats = macro.repeats;
            call.modal |= macro.modal;
            state.parameters.enter(macro.arguments.clone());
        }
    }

    /** M99 P goes to an N number: in the caller on Fanuc, and in this program on Haas or if there is no caller. */
    boolean returnToLine(Block block) {
        int label = block.whole('P', Integer.MAX_VALUE - 1, "a line's number");
        int column = block.column('P');
        boolean jumps = state.parameters.language().family.jumpsByM99;
        if (!jumps && !callers.isEmpty()) {
            Call called = call;
            endSubprogram();
            if (called.equals(call)) {
                return true;
            }
            state.source = called.origin;
            column = 0;
        } else if (!jumps && call.jumps.lineOf(label, column) <= state.source.number()) {
            return endSubprogram();
        }
        if (call.jumps.jump(call.jumps.lineOf(label, column), column) == Jumps.Result.BACK) {
            countPass(column);
        }
        return true;
    }

    void callSub(Statement statement, Cursor cursor) {
        double[] arguments = state.parameters.noArguments();
        Expressions expressions = new Expressions(cursor, state.parameters);
        for (int i = 0; !cursor.skipComments(); i++) {
            if (i == arguments.length || cursor.peek() != '[') {
                throw statement.error("takes up to " + arguments.length + " arguments; put each in square brackets");
            }
            arguments[i] = expressions.value();
        }
        Subroutines.Body body = subroutines.find(statement.label());
        if (body == null) {
            throw statement.error("finds no such subroutine; define it between " + statement.with(Keyword.SUB) + " and "
                    + statement.with(Keyword.ENDSUB));
        }
        enter(body, statement.label(), Kind.O_WORD, statement.column());
        state.parameters.enter(arguments);
        state.calls.valueReturned = false;
    }

    /** Returns whether the subroutine of a remapped code is running. */
    boolean isInRemap(String code) {
        return Stream.concat(Stream.of(call), callers.stream())
                .anyMatch(each -> each.remap != null && each.remap.remap.code().equals(code));
    }

    void callRemap(RemapCall remap) {
        String label = "<" + remap.remap.subroutine().toLowerCase(Locale.ROOT) + ">";
        Subroutines.Body body = subroutines.find(label);
        if (body == null) {
            throw remap.error(
                    Fault.CONTROL_FLOW,
                    "is remapped to o" + label + ", whose file Kerf cannot find; check the INI's SUBROUTINE_PATH");
        }
        enter(body, label, Kind.O_WORD, remap.column);
        call.remap = remap;
        state.calls.remapLevel++;
        state.parameters.enter(remap.arguments);
        remap.named.forEach((name, value) -> state.parameters.set(name, value, remap.column));
        state.calls.valueReturned = false;
    }

    void endSub(Statement statement, Cursor cursor) {
        // LinuxCNC takes a return with any label.
        if (call.kind != Kind.O_WORD
                || (statement.keyword() == Keyword.ENDSUB && !call.label.equals(statement.label()))) {
            throw statement.error("is outside its subroutine; check the label, and that it has a sub line");
        }
        if (statement.keyword() == Keyword.ENDSUB) {
            call.structures.requireClosed();
        }
        state.calls.valueReturned = cursor.peek() == '[';
        state.calls.returned = state.calls.valueReturned ? new Expressions(cursor, state.parameters).value() : 0;
        Structures.requireEnd(cursor);
        leave();
    }

    boolean callSubprogram(Block block, boolean byLine) {
        int number = block.whole('P', Integer.MAX_VALUE, "a subprogram's number");
        int repeats = block.whole('L', Integer.MAX_VALUE, "the number of repeats", 1);
        Subroutines.Body body = byLine ? subroutines.findLine(number) : subroutines.find(Statement.label(number));
        if (body == null && !byLine && number > 9999 && !block.has('L')) {
            // Fanuc packs the repeats before a number of four digits: P31234 runs O1234 three times.
            body = subroutines.find(Statement.label(number % 10_000));
            repeats = number / 10_000;
        }
        String label = (byLine ? "N" : "O") + number;
        if (body == null) {
            throw block.error(
                    Fault.CONTROL_FLOW, 'P', "there is no subprogram " + label + "; add it after M30, ending in M99");
        }
        if (repeats > 0) {
            enter(body, label, Kind.SHARED, block.column('P'));
            call.repeats = repeats;
        }
        return true;
    }

    boolean endSubprogram() {
        if (call.kind == Kind.O_WORD) {
            throw new BlockError(
                    Fault.CONTROL_FLOW, "M99 cannot end an O-word call; call the subprogram with M98, or use endsub");
        }
        if (callers.isEmpty()) {
            state.warn("M99", 0, "M99 would repeat the main program for ever, so it runs once and ends here");
            Auxiliaries.end(state);
            return false;
        }
        if (--call.repeats > 0) {
            call.structures.clear();
            call.jumps.clear();
            call.tape.rewind(0);
            countPass(0);
        } else {
            leave();
        }
        return true;
    }

    private void enter(Subroutines.Body body, String label, Kind kind, int column) {
        if (callers.size() == Limits.CALL_DEPTH) {
            throw Limits.exceeded(
                    Limits.CALL_DEPTH,
                    column,
                    "calls nest more than %s deep; check the condition that should end the" + " recursion");
        }
        countPass(column);
        callers.push(call);
        call = new Call(new Tape(body.lines()), label, kind);
        call.modal = callers.element().modal;
        call.creditedLine = body.foreign() ? state.line : 0;
        call.callersModes = state.calls.saved;
        state.calls.saved = null;
        state.calls.level++;
    }

    private void leave() {
        if (call.kind != Kind.SHARED) {
            state.parameters.leave();
        }
        CallState.Saved saved = state.calls.saved;
        state.calls.saved = call.callersModes;
        RemapCall remap = call.remap;
        call = callers.pop();
        state.calls.level--;
        if (saved != null && saved.restoreOnReturn()) {
            Auxiliaries.restore(state, saved);
        }
        if (remap != null) {
            state.calls.remapLevel--;
            call.rest = remap.finish();
        }
    }

    /** Counts a call or a jump back, and refuses too many in a row that make no move. */
    void countPass(int column) {
        idlePasses = state.path.moves == movesAtLastPass ? idlePasses + 1 : 0;
        movesAtLastPass = state.path.moves;
        int most = state.options.budget.idlePasses();
        if (idlePasses > most) {
            throw Limits.exceeded(
                    most,
                    column,
                    "more than %s passes have made no move, so this"
                            + " loop seems endless; check the condition that should end it");
        }
    }
}
