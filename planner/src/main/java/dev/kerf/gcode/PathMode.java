package dev.kerf.gcode;

/**
 * How closely a move is followed, and how it joins the next.
 *
 * @param kind what happens at the move's end
 * @param tolerance in mm; zero unless the move is blended
 */
public record PathMode(Kind kind, double tolerance) {
    /** G61. */
    public static final PathMode EXACT_PATH = new PathMode(Kind.EXACT_PATH, 0);

    /** G61.1. */
    public static final PathMode EXACT_STOP = new PathMode(Kind.EXACT_STOP, 0);

    /** The path control modes. */
    public enum Kind {
        /** G64: corners are rounded within the tolerance. */
        BLEND,
        /** G61: stays on the path, and stops at corners. */
        EXACT_PATH,
        /** G61.1: stays on the path, and stops at both ends of the move. */
        EXACT_STOP
    }

    /** Refuses a tolerance that does not suit the kind. */
    public PathMode {
        if (kind == Kind.BLEND ? !(tolerance > 0 && Double.isFinite(tolerance)) : tolerance != 0) {
            throw new IllegalArgumentException(kind + " cannot have a tolerance of " + tolerance + " mm");
        }
    }

    /** Returns G64 with a tolerance in mm. */
    public static PathMode blend(double tolerance) {
        return new PathMode(Kind.BLEND, tolerance);
    }
}
