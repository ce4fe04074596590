package dev.kerf.gcode.internal.syntax;

import dev.kerf.gcode.Fault;
import dev.kerf.gcode.internal.text.BlockError;
import dev.kerf.gcode.internal.text.Limits;
import dev.kerf.gcode.internal.text.Numbers;
import dev.kerf.machine.Axis;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The words of one line, with their values worked out. Reading a word marks it as used, so that one which no code
 * wanted can be refused afterwards. One instance serves every line.
 */
public final class Block {
    /** The polar words. They stand beside the letters in ASCII, so one table holds them all. */
    public static final char RADIUS = '@';

    public static final char ANGLE = '^';

    /** Stand for ,R and ,C and ,A, in the places that ASCII leaves between Z and the caret. */
    public static final char ROUND = '[';

    public static final char CHAMFER = '\\';
    public static final char SLOPE = ']';

    public static final int CORNER_WORDS = bit(ROUND) | bit(CHAMFER) | bit(SLOPE);
    public static final int AXES = mask("XYZABC");
    public static final int LATHE_PLACE = mask("XZUW");
    public static final int POLAR = mask("@^");

    private static final int NOT_MOTION = mask("FST");
    private static final String AXIS_LETTERS = "XYZABC";
    private static final Code.Group[] GROUPS = Code.Group.values();

    /** An M word. */
    public record MCode(int number, int column) {}

    /** The setting of a named parameter, or of a numbered one if the name is null. */
    public record Assignment(@Nullable String name, int number, double value, int column) {}

    public final List<MCode> mCodes = new ArrayList<>();
    public final List<Assignment> assignments = new ArrayList<>();
    public final List<String> comments = new ArrayList<>();

    /** The words that are plain numbers with no decimal point, as a mask. */
    public int pointless;

    /** The words that a Macro B expression gives, as a mask. Where a whole number belongs, they are rounded. */
    int computed;

    /** The further work system that Haas's G110 to G129 select, from 1; or 0. */
    public int namedSystem;

    /** The words that are written as minus zero, as a mask. */
    public int minusZero;

    private final double[] values = new double[ANGLE - RADIUS + 1];
    private final int[] columns = new int[values.length];
    private final Code[] codes = new Code[GROUPS.length];
    private final int[] codeColumns = new int[GROUPS.length];
    private int present;
    private int used;
    private int groups;
    private int increments;

    public static int mask(String letters) {
        int mask = 0;
        for (int i = 0; i < letters.length(); i++) {
            mask |= bit(letters.charAt(i));
        }
        return mask;
    }

    public static char letter(Axis axis) {
        return AXIS_LETTERS.charAt(axis.ordinal());
    }

    /** Returns I, J or K for X, Y or Z. */
    public static char offsetLetter(Axis axis) {
        return (char) ('I' + axis.ordinal());
    }

    void clear() {
        present = 0;
        pointless = 0;
        computed = 0;
        namedSystem = 0;
        minusZero = 0;
        used = 0;
        groups = 0;
        increments = 0;
        mCodes.clear();
        assignments.clear();
        comments.clear();
    }

    void put(char letter, double value, int column) {
        if (has(letter)) {
            throw new BlockError(
                    Fault.REPEATED_WORD, column, name(letter) + " is given twice; remove one, or split the line");
        }
        present |= bit(letter);
        values[letter - RADIUS] = value;
        columns[letter - RADIUS] = column;
    }

    /** Returns a word that is there, without marking it as used. */
    public double peek(char letter) {
        return values[letter - RADIUS];
    }

    /** Gives a word the value that it would have with a decimal point. */
    public void rescale(char letter, double value) {
        values[letter - RADIUS] = value;
        pointless &= ~bit(letter);
    }

    public void put(Code code, int column) {
        Code other = code(code.group);
        if (other != null && other != code && code.group != Code.Group.NO_EFFECT) {
            throw new BlockError(
                    Fault.MODAL_CONFLICT,
                    column,
                    other + " and " + code + " cannot share a line; remove one, or split the line");
        }
        groups |= 1 << code.group.ordinal();
        codes[code.group.ordinal()] = code;
        codeColumns[code.group.ordinal()] = column;
    }

    /** Puts what a dialect means in the place of a code that is there. */
    public void replace(Code written, Code meant) {
        int column = column(written);
        groups &= ~(1 << written.group.ordinal());
        put(meant, column);
    }

    /** Puts what a dialect means in the place of a word, if that is there. */
    public void replace(char written, char meant) {
        if (!has(written)) {
            return;
        } else if (has(meant)) {
            throw error(
                    Fault.REPEATED_WORD,
                    written,
                    name(written) + " and " + name(meant) + " say the same thing here; remove one");
        }
        present &= ~bit(written);
        put(meant, values[written - RADIUS], columns[written - RADIUS]);
    }

    /** Makes a word, if it is there, stand for an increment of an axis. */
    public void asIncrement(char written, char axis) {
        increments |= has(written) ? bit(axis) : 0;
        replace(written, axis);
    }

    /** Returns whether one of these words is there and is no whole number. */
    public boolean hasFraction(int letters) {
        for (int rest = present & letters; rest != 0; rest &= rest - 1) {
            if (!Numbers.isWhole(values[Integer.numberOfTrailingZeros(rest)])) {
                return true;
            }
        }
        return false;
    }

    public boolean isComputed(char letter) {
        return (computed & bit(letter)) != 0;
    }

    public boolean isIncrement(char axis) {
        return (increments & bit(axis)) != 0;
    }

    private static String name(char letter) {
        return letter >= ROUND && letter <= SLOPE ? "," + "RCA".charAt(letter - ROUND) : String.valueOf(letter);
    }

    public @Nullable Code code(Code.Group group) {
        return (groups & (1 << group.ordinal())) == 0 ? null : codes[group.ordinal()];
    }

    public boolean has(Code code) {
        return code(code.group) == code;
    }

    /** Returns the line's motion code, or else the one in force. */
    public Code motion(Code modal) {
        return Objects.requireNonNullElse(code(Code.Group.MOTION), modal);
    }

    /** Returns whether there is a G code other than a motion. */
    public boolean hasSettings() {
        return (groups & ~(1 << Code.Group.MOTION.ordinal())) != 0;
    }

    public boolean has(char letter) {
        return (present & bit(letter)) != 0;
    }

    public boolean hasAny(int letters) {
        return (present & letters) != 0;
    }

    /** Returns whether one of these words is there and has not been read. */
    public boolean hasUnused(int letters) {
        return (present & ~used & letters) != 0;
    }

    public boolean hasUnused(char letter) {
        return hasUnused(bit(letter));
    }

    /** Returns the first letter that has not been read, or 0. */
    public char firstUnused() {
        return present == (present & used) ? 0 : (char) (RADIUS + Integer.numberOfTrailingZeros(present & ~used));
    }

    public void ignore(int letters) {
        used |= letters;
    }

    /** Returns a word that is there. */
    public double get(char letter) {
        used |= bit(letter);
        return values[letter - RADIUS];
    }

    public double get(char letter, double otherwise) {
        return has(letter) ? get(letter) : otherwise;
    }

    /** Returns a word that a code cannot do without; {@code meaning} says what it is. */
    public double require(char letter, Code code, String meaning) {
        if (!has(letter)) {
            throw refusal(Fault.MISSING_WORD, code, "needs " + letter + ", " + meaning + "; add it");
        }
        return get(letter);
    }

    public double nonNegative(char letter) {
        double value = get(letter);
        if (value < 0) {
            throw refusal(Fault.NEGATIVE_VALUE, letter, "is negative; give zero or more");
        }
        return value;
    }

    /** Returns a word that is there and must be a whole number from zero to {@code most}. */
    public int whole(char letter, int most, String meaning) {
        double value = nonNegative(letter);
        if (!Numbers.isWhole(value) && !isComputed(letter)) {
            throw refusal(Fault.NOT_INTEGER, letter, "is " + meaning + "; give a whole number");
        }
        if (value > most) {
            throw refusal(
                    Fault.LIMIT, letter, "is " + meaning + ", and the limit is " + Limits.shown(most) + "; lower it");
        }
        return (int) Math.round(value);
    }

    /** As {@link #whole(char, int, String)}, for a word that may be missing. */
    public int whole(char letter, int most, String meaning, int otherwise) {
        return has(letter) ? whole(letter, most, meaning) : otherwise;
    }

    /** Returns a word that is there as messages show it: X1.5. */
    public String word(char letter) {
        return name(letter) + Numbers.shown(values[letter - RADIUS]);
    }

    public int column(char letter) {
        return has(letter) ? columns[letter - RADIUS] : 0;
    }

    /** Returns the column of a code, or of the first word if the code is in force from an earlier line. */
    public int column(Code code) {
        return has(code) ? codeColumns[code.group.ordinal()] : firstColumn(~NOT_MOTION);
    }

    /** Returns the leftmost column of these words, or 0. */
    public int firstColumn(int letters) {
        int first = 0;
        for (int rest = present & letters; rest != 0; rest &= rest - 1) {
            int column = columns[Integer.numberOfTrailingZeros(rest)];
            first = first == 0 ? column : Math.min(first, column);
        }
        return first;
    }

    public BlockError error(Fault fault, char letter, String reason) {
        return new BlockError(fault, column(letter), reason);
    }

    public BlockError error(Fault fault, Code code, String reason) {
        return new BlockError(fault, column(code), reason);
    }

    /** Returns an error that starts with a word as it is written, and goes on with {@code predicate}. */
    public BlockError refusal(Fault fault, char letter, String predicate) {
        return error(fault, letter, word(letter) + " " + predicate);
    }

    /** Returns an error that starts with a code, and goes on with {@code predicate}. */
    public BlockError refusal(Fault fault, Code code, String predicate) {
        return error(fault, code, code + " " + predicate);
    }

    public static int bit(char letter) {
        return 1 << (letter - RADIUS);
    }
}
