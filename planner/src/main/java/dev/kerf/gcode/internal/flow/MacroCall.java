package dev.kerf.gcode.internal.flow;

import dev.kerf.gcode.Fault;
import dev.kerf.gcode.internal.motion.LeastIncrements;
import dev.kerf.gcode.internal.state.State;
import dev.kerf.gcode.internal.syntax.Expressions;
import dev.kerf.gcode.internal.text.BlockError;
import dev.kerf.gcode.internal.text.Cursor;
import dev.kerf.gcode.internal.text.Numbers;
import org.jspecify.annotations.Nullable;

/** A G65 or G66 line. Its words are no codes, but the local variables of the macro that it calls. */
final class MacroCall {
    /** Each letter stands at the number of its variable. */
    private static final String VARIABLES = " ABCIJKDEF H M   QRSTUVWXYZ";

    /** G66, which calls the macro after each move. */
    final boolean modal;

    final int column;
    int program = -1;
    int repeats = 1;
    final double[] arguments;

    /** The variable that the last I, J or K went to. */
    private int lastOfSets;

    /** The letters so far, as bits. */
    private int given;

    private MacroCall(boolean modal, int column, double[] arguments) {
        this.modal = modal;
        this.column = column;
        this.arguments = arguments;
    }

    /** Reads the call at the cursor, or gives null and stays put if there is none. */
    static @Nullable MacroCall read(Cursor cursor, State state) {
        int column = cursor.column();
        if (!cursor.take('G')) {
            return null;
        }
        double code = cursor.atNumber() ? cursor.number() : 0;
        if (code != 65 && code != 66) {
            cursor.goToColumn(column);
            return null;
        }
        MacroCall call = new MacroCall(code == 66, column, state.parameters.noArguments());
        Expressions expressions = new Expressions(cursor, state.parameters);
        while (!cursor.skipComments()) {
            int at = cursor.column();
            int letter = cursor.peek();
            if (!Cursor.isLetter(letter) || "GNO".indexOf(letter) >= 0) {
                throw new BlockError(
                        Fault.EXPECTED_WORD,
                        at,
                        "a macro's arguments are letters other than G, N and O, with values; split the line");
            }
            cursor.advance();
            double value = expressions.word((char) letter);
            cursor.refuseExponent(at);
            call.take(
                    (char) letter,
                    expressions.wasPointless() ? LeastIncrements.ofArgument((char) letter, value, state) : value,
                    at);
        }
        if (call.program < 0) {
            throw new BlockError(Fault.MISSING_WORD, column, "a macro call needs P, the macro's number; add it");
        }
        return call;
    }

    private void take(char letter, double value, int at) {
        int variable = VARIABLES.indexOf(letter);
        if (letter >= 'I' && letter <= 'K') {
            // Up to ten sets of I, J and K fill #4 to #33. A letter out of order starts the next set.
            while (variable <= lastOfSets) {
                variable += 3;
            }
            lastOfSets = variable;
        } else if ((given & 1 << (letter - 'A')) != 0) {
            throw new BlockError(Fault.REPEATED_WORD, at, letter + " is given twice; remove one");
        }
        given |= 1 << (letter - 'A');
        if (variable > arguments.length) {
            throw new BlockError(Fault.REPEATED_WORD, at, "a macro takes ten sets of I, J and K; remove the rest");
        } else if (Double.isNaN(value)) {
            return;
        }
        if (letter == 'P') {
            program = whole(letter, value, at);
        } else if (letter == 'L') {
            repeats = whole(letter, value, at);
        } else {
            arguments[variable - 1] = value;
        }
    }

    private static int whole(char letter, double value, int at) {
        if (!Numbers.isWhole(value) || value < 0 || value > Integer.MAX_VALUE) {
            throw new BlockError(Fault.NOT_INTEGER, at, letter + " of a macro call is a whole number; correct it");
        }
        return (int) Math.round(value);
    }
}
