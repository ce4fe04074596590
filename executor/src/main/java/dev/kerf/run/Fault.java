package dev.kerf.run;

import dev.kerf.machine.Axis;
import java.util.Locale;

/**
 * Why all axes were stopped.
 *
 * @param kind what went wrong
 * @param axis where it went wrong
 * @param time when, in seconds since the first reference
 * @param line the source line that was being carried out, or 0
 * @param detail the cause in words, with its figures
 */
public record Fault(Kind kind, Axis axis, double time, int line, String detail) {
    /** The things that supervision watches for. */
    public enum Kind {
        /** The measured position is too far from the reference. */
        FOLLOWING_ERROR,
        /** The drive reported a fault, or threw an exception. */
        DRIVE,
        /** A reading or a reference is not a finite number. */
        NOT_FINITE
    }

    /** Returns a sentence with the axis, the time, the line and the cause. */
    @Override
    public String toString() {
        return String.format(
                Locale.ROOT, "%s axis fault at %.3f s%s: %s", axis, time, line > 0 ? ", line " + line : "", detail);
    }
}
