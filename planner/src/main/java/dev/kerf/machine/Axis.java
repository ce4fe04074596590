package dev.kerf.machine;

import java.util.List;
import java.util.Locale;

/** An axis of the machine. Its ordinal is its index in every per-axis array. */
public enum Axis {
    X,
    Y,
    Z,
    A,
    B,
    C;

    /** The length of a per-axis array. */
    public static final int COUNT = 6;

    /** All axes, in index order. */
    public static final List<Axis> ALL = List.of(values());

    /** Returns true for A, B and C, which are in degrees; X, Y and Z are in mm. */
    public boolean isRotary() {
        return compareTo(A) >= 0;
    }

    /** Returns the lower-case letter that names this axis in files. */
    public String key() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Returns "mm" or "deg". */
    public String unit() {
        return isRotary() ? "deg" : "mm";
    }

    /** Which way a rotary axis turns to an absolute angle. Its machine position counts whole turns in any case. */
    public enum Wrap {
        /** As a linear axis does: from 720 to 0 it turns back twice. */
        NONE,
        /** The shorter way round, and forwards for exactly half a turn. */
        SHORTEST,
        /** As LinuxCNC's {@code WRAPPED_ROTARY}: a word's size is the angle, below 360, and its sign is the way to turn. */
        BY_SIGN
    }
}
