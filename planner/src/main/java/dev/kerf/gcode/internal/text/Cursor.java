package dev.kerf.gcode.internal.text;

import dev.kerf.gcode.Fault;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A place in one line. Outside comments, blanks and letter case mean nothing in G-code, so it sees neither. */
public final class Cursor {
    /** What {@link #peek()} gives at the end of the line. */
    public static final int END = -1;

    /** The powers of ten that a double holds exactly. */
    private static final double[] POWERS = {
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
    };

    private static final Pattern EXPONENT = Pattern.compile("[eE]([-+])?\\d{1,3}+(?![\\d.])");

    private final String text;
    private int at;
    private int next;
    private boolean bracketsUnbalanced;
    private int pointlessDigits;

    public Cursor(String text) {
        this.text = text;
        seek(0);
    }

    /** Returns the next character that is not blank, in upper case, without passing it. */
    public int peek() {
        return next;
    }

    /** Moves to the first character from an index on that is not blank. */
    private void seek(int index) {
        for (int i = index; i < text.length(); i++) {
            char c = text.charAt(i);
            if ((c > ' ' && c < 'a') || (c != ' ' && !isBlank(c))) {
                at = i;
                next = upperCase(c);
                return;
            }
        }
        at = text.length();
        next = END;
    }

    /** Passes the character that {@link #peek()} gave. */
    public void advance() {
        seek(at + 1);
    }

    /** Passes the next character if it is this one. */
    public boolean take(char expected) {
        if (next != expected) {
            return false;
        }
        advance();
        return true;
    }

    /** Passes an upper-case word if it comes next. */
    public boolean take(String word) {
        if (next != word.charAt(0)) {
            return false;
        }
        int start = at;
        for (int i = 0; i < word.length(); i++) {
            if (!take(word.charAt(i))) {
                seek(start);
                return false;
            }
        }
        return true;
    }

    /** Returns the column of the next character, counted from 1. */
    public int column() {
        return at + 1;
    }

    public void goToColumn(int column) {
        seek(column - 1);
    }

    public boolean atNumber() {
        return isDigit(peek()) || peek() == '.';
    }

    /** Reads an unsigned decimal number. */
    public double number() {
        int column = column();
        long mantissa = 0;
        int digits = 0;
        int digitsBeforePoint = -1;
        int end = at;
        int stop = END;
        for (int length = text.length(); end < length; end++) {
            char c = text.charAt(end);
            if (c >= '0' && c <= '9') {
                mantissa = mantissa * 10 + (c - '0');
                digits++;
            } else if (c == '.' && digitsBeforePoint < 0) {
                digitsBeforePoint = digits;
            } else if (c != ' ' && ((c > ' ' && c < 'a') || !isBlank(c))) {
                stop = upperCase(c);
                break;
            }
        }
        at = end;
        next = stop;
        pointlessDigits = digitsBeforePoint < 0 ? digits : 0;
        if (digits == 0 || next == '.') {
            throw new BlockError(
                    Fault.BAD_NUMBER, column, "this is not a number; write digits with at most one decimal point");
        }
        if (digits < POWERS.length) {
            // Both operands are exact, so the quotient is the correctly rounded value.
            return digitsBeforePoint < 0 ? (double) mantissa : (double) mantissa / POWERS[digits - digitsBeforePoint];
        }
        if (digits > Limits.DIGITS) {
            throw new BlockError(
                    Fault.BAD_NUMBER,
                    column,
                    "this number has " + digits + " digits, and the limit is " + Limits.DIGITS + "; shorten it");
        }
        return Double.parseDouble(withoutBlanks(column - 1, at));
    }

    /** Returns how many digits the last number had, or 0 if it had a decimal point. */
    public int pointlessDigits() {
        return pointlessDigits;
    }

    /** Reads a name in angle brackets, and gives it in lower case without blanks. */
    public String name() {
        int column = column();
        int close = text.indexOf('>', at);
        String name = close < 0 ? "" : withoutBlanks(at + 1, close).toLowerCase(Locale.ROOT);
        if (name.isEmpty() || name.length() > Limits.NAME_LENGTH) {
            throw new BlockError(
                    Fault.EXPECTED_WORD,
                    column,
                    "write a name of 1 to " + Limits.NAME_LENGTH + " characters between < and >");
        }
        seek(close + 1);
        return name;
    }

    /** Passes a comment in round brackets and gives its text. Brackets inside it nest if they balance. */
    public String comment() {
        int open = at;
        int close = -1;
        int depth = 0;
        for (int i = open; i < text.length() && close < 0 && !bracketsUnbalanced; i++) {
            depth += text.charAt(i) == '(' ? 1 : text.charAt(i) == ')' ? -1 : 0;
            close = depth == 0 ? i : -1;
        }
        if (close < 0) {
            bracketsUnbalanced = true;
            close = text.indexOf(')', open);
        }
        if (close < 0 && !withoutBlanks(0, open).isEmpty()) {
            throw new BlockError(Fault.EXPECTED_WORD, open + 1, "this comment is never closed; end it with )");
        }
        seek(close < 0 ? text.length() : close + 1);
        return text.substring(open + 1, close < 0 ? text.length() : close);
    }

    /** Returns whether the comment at the cursor has a closing bracket. */
    public boolean commentCloses() {
        return text.indexOf(')', at) >= 0;
    }

    /** Passes comments, and returns whether the line ends after them. */
    public boolean skipComments() {
        while (peek() == '(') {
            comment();
        }
        return atEnd();
    }

    /** Returns whether the line ends here, or a comment starts that runs to its end. */
    public boolean atEnd() {
        return next == END || (next < 'A' && atLineComment());
    }

    private boolean atLineComment() {
        return switch (next) {
            case ';' -> true;
            case '/' -> text.startsWith("//", at);
            // In F50% or 7%2 the sign is meant as part of the value, and must not hide the rest of the line.
            case '%' -> at == 0 || isBlank(text.charAt(at - 1)) || text.charAt(at - 1) == ')';
            default -> false;
        };
    }

    /** Returns whether the rest of the line is a percent sign alone, but for Fanuc's end of block. */
    public boolean atTapeMark() {
        if (next != '%') {
            return false;
        }
        String rest = withoutBlanks(at + 1, text.length());
        return rest.isEmpty() || rest.equals(";");
    }

    /** Returns the rest of the line as it is written. */
    public String rest() {
        return text.substring(at);
    }

    /**
     * Refuses an exponent on the number that has just been read from a column. It has a sign, or else a lower-case e in
     * an upper-case word: any other E may be a word of its own.
     */
    public void refuseExponent(int column) {
        if (next == 'E' && (isDigit(text.charAt(at - 1)) || text.charAt(at - 1) == '.')) {
            refuseIfExponent(column);
        }
    }

    private void refuseIfExponent(int column) {
        Matcher exponent = EXPONENT.matcher(text).region(at, text.length());
        if (exponent.lookingAt()
                && (exponent.group(1) != null || (text.charAt(at) == 'e' && text.charAt(column - 1) < 'a'))) {
            throw new BlockError(
                    Fault.BAD_NUMBER,
                    at + 1,
                    "G-code has no exponent such as " + exponent.group()
                            + "; write the number in full (0.001, not 1e-3)");
        }
    }

    /** Returns whether the line holds a control character that no text file would. */
    public boolean looksBinary() {
        return text.chars().anyMatch(c -> c < ' ' && !isBlank((char) c));
    }

    public static boolean isDigit(int c) {
        return c >= '0' && c <= '9';
    }

    public static boolean isLetter(int c) {
        return c >= 'A' && c <= 'Z';
    }

    private static int upperCase(char c) {
        return c >= 'a' && c <= 'z' ? c - ('a' - 'A') : c;
    }

    private String withoutBlanks(int from, int to) {
        StringBuilder kept = new StringBuilder();
        for (int i = from; i < to; i++) {
            if (!isBlank(text.charAt(i))) {
                kept.append(text.charAt(i));
            }
        }
        return kept.toString();
    }

    /** Besides spaces: the tape-punch codes DC2 and DC4, DOS's end of file, and what pasting leaves behind. */
    private static boolean isBlank(char c) {
        return switch (c) {
            case ' ', '\t', '\r', '\n', '\f', 0x12, 0x14, 0x1A, 0x200B, 0xFEFF -> true;
            default -> c >= 0xA0 && Character.isSpaceChar(c);
        };
    }

    /** Returns an error at the next character. */
    public BlockError error(Fault fault, String reason) {
        return new BlockError(fault, column(), reason);
    }
}
