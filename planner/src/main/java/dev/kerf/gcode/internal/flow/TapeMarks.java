package dev.kerf.gcode.internal.flow;

import dev.kerf.gcode.internal.state.State;
import dev.kerf.gcode.internal.text.Cursor;
import dev.kerf.gcode.internal.text.SourceLine;
import dev.kerf.gcode.internal.text.Tape;

/** Tells the percent sign that ends a program from those that open it or start a comment. */
final class TapeMarks {
    private final State state;
    private boolean opened;
    private boolean started;
    private boolean percentComments;

    TapeMarks(State state) {
        this.state = state;
    }

    /** Notes a line that does not start with a percent sign. */
    void note(Cursor cursor) {
        started = started || (cursor.peek() != '(' && !cursor.atEnd());
    }

    /**
     * Returns whether the percent sign at the cursor ends the text.
     *
     * <p>One alone on its line opens the tape, or frames the comments at its head, and otherwise closes it.
     * One with no opener closes it too, unless G-code follows.
     */
    boolean closes(Cursor cursor, Tape tape) {
        if (!cursor.atTapeMark()) {
            percentComments = true;
            return false;
        }
        if (!started || ((!opened || percentComments) && state.path.moves == 0)) {
            opened = true;
            return false;
        }
        if (opened && tape.ready() && tape.lookAhead(TapeMarks::codeFollows)) {
            state.warn(
                    "%",
                    0, "the program ends at this %, and the G-code after it is not run; if it should be, remove the %");
        }
        return opened || !tape.lookAhead(TapeMarks::codeFollows);
    }

    private static boolean codeFollows(Tape tape) {
        for (SourceLine line = tape.next(); line != null; line = tape.next()) {
            Cursor cursor = new Cursor(line.text());
            int first = cursor.peek();
            if (first != '(' && !cursor.atEnd()) {
                cursor.advance();
                return first == '#'
                        || (Cursor.isLetter(first) && first != 'O' && (cursor.atNumber() || cursor.peek() == '-'));
            }
        }
        return false;
    }
}
