package dev.kerf.profile;

/** Checks of arguments that print the offending number. */
final class Require {
    private Require() {}

    static void positive(String what, double value) {
        if (!(value > 0 && value < Double.POSITIVE_INFINITY)) {
            throw new IllegalArgumentException(what + " must be positive and finite, not " + value);
        }
    }

    static void finite(String what, double value) {
        if (!Double.isFinite(value)) {
            throw new IllegalArgumentException(what + " must be finite, not " + value);
        }
    }

    /** Returns the value, moved onto the range if it lies no more than {@code slack} outside. */
    static double within(String what, double value, double low, double high, double slack) {
        if (!(value >= low - slack && value <= high + slack)) {
            throw new IllegalArgumentException(what + " must be from " + low + " to " + high + ", not " + value);
        }
        return Math.max(low, Math.min(high, value));
    }
}
