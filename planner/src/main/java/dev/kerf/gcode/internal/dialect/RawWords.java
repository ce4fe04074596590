package dev.kerf.gcode.internal.dialect;

import dev.kerf.gcode.internal.syntax.Block;
import dev.kerf.gcode.internal.text.BlockError;
import dev.kerf.gcode.internal.text.Cursor;
import java.util.ArrayList;
import java.util.List;

/** A line's words as they are written, with nothing worked out and nothing refused. */
final class RawWords {
    private static final int MOST_CODES = 16;

    /** G codes in tenths. */
    final List<Integer> codes = new ArrayList<>();

    final List<Integer> mCodes = new ArrayList<>();
    int letters;

    /** The first character that is no blank, no N number and no comment, in upper case; or 0. */
    int first;

    /** The first run of two or more letters, such as WHILE; or empty. */
    String keyword = "";

    boolean namedParameter;
    boolean cornerWord;

    /** The highest numbered parameter, and the last one that the line sets; or -1. */
    int highestParameter = -1;

    int assignedParameter = -1;

    /** Whether it has #0, which is Macro B's vacant value. */
    boolean parameterZero;

    private final double[] values = new double[Block.ANGLE - Block.RADIUS];
    private final int[] digits = new int[values.length];
    private int negative;

    RawWords(String line) {
        Cursor cursor = new Cursor(line);
        try {
            while (!cursor.skipComments() && cursor.peek() != '%' && read(cursor)) {
                // Each call takes a word, a parameter or a sign.
            }
        } catch (BlockError unclosed) {
            // A comment or a name that is never closed takes the rest of the line.
        }
    }

    boolean has(char letter) {
        return (letters & Block.bit(letter)) != 0;
    }

    boolean hasCode(int tenths) {
        return codes.contains(tenths);
    }

    boolean isNegative(char letter) {
        return (negative & Block.bit(letter)) != 0;
    }

    /** Returns the size of a word that is there, or NaN if it is computed. */
    double value(char letter) {
        return values[letter - Block.RADIUS];
    }

    /** Returns how many digits a word has, if it is there and has no decimal point; otherwise 0. */
    int digits(char letter) {
        return digits[letter - Block.RADIUS];
    }

    /** Returns false if the rest of the line is not G-code. */
    private boolean read(Cursor cursor) {
        int c = cursor.peek();
        first = first == 0 && c > ' ' && c <= '~' && c != 'N' && c != '/' ? c : first;
        if (c == '<') {
            cursor.name();
            return true;
        }
        cursor.advance();
        if (Cursor.isLetter(c) && Cursor.isLetter(cursor.peek())) {
            StringBuilder run = new StringBuilder().append((char) c);
            for (; Cursor.isLetter(cursor.peek()); cursor.advance()) {
                run.append((char) cursor.peek());
            }
            keyword = keyword.isEmpty() ? run.toString() : keyword;
            // After an M code or in a message, it is the start of text for the operator.
            return (mCodes.isEmpty() || letters != Block.bit('M')) && !keyword.equals("MSG");
        } else if (Cursor.isLetter(c)) {
            word((char) c, cursor);
        } else if (c == '#' && Cursor.isDigit(cursor.peek())) {
            double number = number(cursor);
            assignedParameter = cursor.peek() == '=' ? (int) number : assignedParameter;
            highestParameter = Math.max(highestParameter, (int) number);
            parameterZero |= number < 1;
        }
        namedParameter |= c == '#' && cursor.peek() == '<';
        cornerWord |= c == ',' && (cursor.peek() == 'R' || cursor.peek() == 'C');
        return c != '$';
    }

    private void word(char letter, Cursor cursor) {
        if (!cursor.take('+') && cursor.take('-')) {
            negative |= Block.bit(letter);
        }
        double value = number(cursor);
        if (letter == 'G' && codes.size() < MOST_CODES && value >= 0) {
            codes.add((int) Math.round(10 * value));
        } else if (letter == 'M' && mCodes.size() < MOST_CODES && value >= 0) {
            mCodes.add((int) value);
        }
        letters |= Block.bit(letter);
        values[letter - Block.RADIUS] = value;
        digits[letter - Block.RADIUS] = Double.isNaN(value) ? 0 : cursor.pointlessDigits();
    }

    private static double number(Cursor cursor) {
        try {
            return cursor.atNumber() ? cursor.number() : Double.NaN;
        } catch (BlockError malformed) {
            return Double.NaN;
        }
    }
}
