package dev.kerf.machine.internal;

/** Checks of arguments that print the offending number. */
public final class Require {
    /** The solver multiplies and divides up to nine values, which must stay within the range of a double. */
    public static final double LARGEST = 1e30;

    public static final double SMALLEST_LIMIT = 1e-30;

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
}
