package dev.kerf.gcode.internal.flow;

import dev.kerf.gcode.Fault;
import dev.kerf.gcode.internal.state.State;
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

/** The branches and loops that are open in the main program, or in one call. */
final class Structures {
    /** An if, while, do or repeat that has not reached its end. */
    private static final class Open {
        final Statement head;
        final SourceLine line;

        /** Where a loop's body starts on the tape, or -1 for an if. */
        int mark = -1;

        /** The column of a while's condition. */
        int condition;

        double passesLeft;

        /** What the parameters had counted when the present pass began. */
        long activity;

        Open(Statement head, SourceLine line) {
            this.head = head;
            this.line = line;
        }

        Keyword closer() {
            return switch (head.keyword()) {
                case IF -> Keyword.ENDIF;
                case WHILE -> Keyword.ENDWHILE;
                case DO -> Keyword.WHILE;
                default -> Keyword.ENDREPEAT;
            };
        }
    }

    /** A statement that skipping has stopped on, and a cursor just after its head. */
    private record Landing(Statement statement, Cursor cursor) {}

    private final Tape tape;
    private final State state;
    private final Deque<Open> open = new ArrayDeque<>(2);

    Structures(Tape tape, State state) {
        this.tape = tape;
        this.state = state;
    }

    /** Runs a statement, and returns whether it went back for another pass. */
    boolean run(Statement statement, Cursor cursor) {
        Open inner = open.peek();
        if (inner != null && statement.is(inner.head.label(), inner.closer())) {
            return close(inner, cursor);
        }
        switch (statement.keyword()) {
            case IF -> branch(push(statement), cursor);
            case WHILE, DO, REPEAT -> loop(push(statement), cursor);
            case ELSE, ELSEIF -> {
                if (inner == null || !inner.head.is(statement.label(), Keyword.IF)) {
                    throw misplaced(statement);
                }
                skip(inner, false);
                pop();
            }
            case BREAK, CONTINUE -> {
                requireEnd(cursor);
                return jump(statement);
            }
            default -> throw misplaced(statement);
        }
        return false;
    }

    boolean isOpen() {
        return !open.isEmpty();
    }

    boolean isInLoop() {
        return open.stream().anyMatch(each -> each.mark >= 0);
    }

    void requireClosed() {
        if (!open.isEmpty()) {
            throw unclosed(open.element());
        }
    }

    void clear() {
        while (!open.isEmpty()) {
            pop();
        }
    }

    static void requireEnd(Cursor cursor) {
        requireEnd(cursor, "an O-word statement");
    }

    static void requireEnd(Cursor cursor, String place) {
        if (!cursor.skipComments()) {
            throw cursor.error(
                    Fault.CONTROL_FLOW, "only a comment may follow " + place + "; move this to a line of its own");
        }
    }

    private void branch(Open branch, Cursor cursor) {
        boolean taken = value(branch.head, cursor) != 0;
        while (!taken) {
            Landing next = skip(branch, true);
            taken = next.statement.keyword() != Keyword.ELSEIF || value(next.statement, next.cursor) != 0;
            requireEnd(next.cursor);
            if (next.statement.keyword() == Keyword.ENDIF) {
                pop();
            }
        }
    }

    private void loop(Open loop, Cursor cursor) {
        Keyword kind = loop.head.keyword();
        loop.condition = cursor.column();
        double value = kind == Keyword.DO ? 1 : value(loop.head, cursor);
        requireEnd(cursor);
        loop.passesLeft = Math.rint(value);
        if (kind == Keyword.REPEAT ? loop.passesLeft > 0 : value != 0) {
            loop.mark = tape.mark();
            loop.activity = state.parameters.activity();
        } else {
            skip(loop, false);
            pop();
        }
    }

    private boolean close(Open inner, Cursor cursor) {
        Keyword kind = inner.head.keyword();
        boolean again = kind == Keyword.DO && value(inner.head, cursor) != 0;
        requireEnd(cursor);
        if (kind == Keyword.REPEAT) {
            again = --inner.passesLeft > 0;
        } else if (kind == Keyword.WHILE) {
            state.source = inner.line;
            state.path.spend(Flow.cost(inner.line));
            Cursor head = new Cursor(inner.line.text());
            head.goToColumn(inner.condition);
            again = value(inner.head, head) != 0;
        }
        if (again && kind != Keyword.REPEAT && inner.activity == state.parameters.activity()) {
            state.source = inner.line;
            throw inner.head.error("is endless, as no parameter changes from pass to pass; add the step that ends it");
        }
        if (again) {
            inner.activity = state.parameters.activity();
            tape.rewind(inner.mark);
        } else {
            pop();
        }
        return again;
    }

    private boolean jump(Statement statement) {
        Open loop = open.stream()
                .filter(each -> each.mark >= 0 && each.head.label().equals(statement.label()))
                .findFirst()
                .orElseThrow(() -> statement.error("is not inside a loop with that label; give it the loop's label"));
        while (!loop.equals(open.peek())) {
            pop();
        }
        Landing end = skip(loop, false);
        if (statement.keyword() == Keyword.CONTINUE) {
            return close(loop, end.cursor);
        }
        pop();
        return false;
    }

    /** Passes lines up to a structure's end, or to its next branch if that is wanted. */
    private Landing skip(Open structure, boolean toBranch) {
        String label = structure.head.label();
        for (SourceLine line = tape.next(); line != null; line = tape.next()) {
            state.path.spend(tape.wasReplayed() ? Flow.cost(line) : 0);
            Cursor cursor = new Cursor(line.text());
            Statement found = Statement.of(line, cursor, state.options.blockDelete);
            if (found != null
                    && (found.is(label, structure.closer())
                            || (toBranch && (found.is(label, Keyword.ELSE) || found.is(label, Keyword.ELSEIF))))) {
                state.source = line;
                return new Landing(found, cursor);
            }
        }
        throw unclosed(structure);
    }

    private double value(Statement statement, Cursor cursor) {
        if (cursor.peek() != '[') {
            throw cursor.error(
                    Fault.CONTROL_FLOW, "o" + statement.label() + " needs a value here; write it in square brackets");
        }
        double value = new Expressions(cursor, state.parameters).value();
        requireEnd(cursor);
        return value;
    }

    private Open push(Statement head) {
        if (open.size() == Limits.OPEN_STRUCTURES) {
            throw head.error("nests more than " + Limits.OPEN_STRUCTURES + " deep; check that each one is closed");
        }
        Open structure = new Open(head, state.source);
        open.push(structure);
        return structure;
    }

    private void pop() {
        if (open.pop().mark >= 0) {
            tape.unmark();
        }
    }

    private BlockError unclosed(Open structure) {
        state.source = structure.line;
        return structure.head.error("is never closed; add " + structure.head.with(structure.closer()));
    }

    private BlockError misplaced(Statement statement) {
        Open inner = open.peek();
        return statement.error(
                inner == null
                        ? "belongs to nothing that is open; check its label"
                        : "does not match " + inner.head.with(inner.head.keyword()) + " of line " + inner.line.number()
                                + "; close that first with " + inner.head.with(inner.closer()));
    }
}
