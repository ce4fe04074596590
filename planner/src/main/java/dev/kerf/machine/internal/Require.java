package dev.kerf.machine.internal;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;

/** Checks of arguments that print the offending number. */
public final class Require {
    /** The solver multiplies and divides up to nine values, which must stay within the range of a double. */
    public static final double LARGEST = 1e30;

    public static final double SMALLEST_LIMIT = 1e-30;

    /** No setting of a real axis comes near these sizes, and products of values between them neither overflow nor vanish. */
    private static final double SMALLEST_SETTING = 1e-12;

    private static final double LARGEST_SETTING = 1e15;

    private Require() {}

    public static double positive(String what, double value) {
        if (!(value > 0 && Double.isFinite(value))) {
            throw new IllegalArgumentException(what + " must be positive and finite, not " + value);
        }
        return value;
    }

    public static void finite(String what, double value) {
        if (!Double.isFinite(value)) {
            throw new IllegalArgumentException(what + " must be finite, not " + value);
        }
    }

    /** Refuses a position, velocity or acceleration that the solver cannot work with. */
    public static void solvable(String what, double value) {
        between(what, value, -LARGEST, LARGEST);
    }

    public static void solvableLimits(double vMax, double aMax, double jMax) {
        between("the velocity limit", vMax, SMALLEST_LIMIT, LARGEST);
        between("the acceleration limit", aMax, SMALLEST_LIMIT, LARGEST);
        between("the jerk limit", jMax, SMALLEST_LIMIT, LARGEST);
    }

    public static void between(String what, double value, double low, double high) {
        if (!(value >= low && value <= high)) {
            throw outside(what, value, low, high);
        }
    }

    public static IllegalArgumentException outside(String what, double value, double low, double high) {
        return new IllegalArgumentException(what + " must be from " + low + " to " + high + ", not " + value);
    }

    /** Returns the value, moved onto the range if it lies no more than {@code slack} outside. */
    public static double within(String what, double value, double low, double high, double slack) {
        if (!(value >= low - slack && value <= high + slack)) {
            throw outside(what, value, low, high);
        }
        return Math.max(low, Math.min(high, value));
    }

    public static double positiveSetting(String what, double value) {
        if (!(value > 0)) {
            throw new IllegalArgumentException(what + " must be positive, not " + value);
        }
        return settingBetween(what, value, SMALLEST_SETTING, LARGEST_SETTING);
    }

    public static double notNegativeSetting(String what, double value) {
        if (!(value >= 0)) {
            throw new IllegalArgumentException(what + " must be zero or more, not " + value);
        }
        return value == 0 ? 0 : positiveSetting(what, value);
    }

    public static double signedSetting(String what, double value) {
        return settingBetween(what, value, -LARGEST_SETTING, LARGEST_SETTING);
    }

    public static double settingBetween(String what, double value, double low, double high) {
        if (!(value >= low && value <= high)) {
            throw new IllegalArgumentException(
                    what + " must be from " + brief(low) + " to " + brief(high) + ", not " + value);
        }
        return value;
    }

    /** Finds the constant that {@link #key} spells as {@code text}, in any letter case. */
    public static <E extends Enum<E>> E oneOf(String what, String text, E[] choices) {
        for (E choice : choices) {
            if (key(choice).equalsIgnoreCase(text.strip().replace('_', '-'))) {
                return choice;
            }
        }
        throw new IllegalArgumentException(what + " must be one of "
                + Arrays.stream(choices).map(Require::key).collect(Collectors.joining(", ")) + ", not '" + text + "'");
    }

    /** The spelling of a constant in files and options. */
    public static String key(Enum<?> choice) {
        return choice.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** Four significant digits, for messages. */
    public static String brief(double value) {
        return Digits.significant(value, 4);
    }
}
