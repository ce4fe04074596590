package dev.kerf.gcode.internal.text;

import dev.kerf.gcode.Fault;
import java.util.Locale;

/** Bounds that lie well above real use, so that a runaway program is refused quickly. */
public final class Limits {
    public static final int LINE_LENGTH = 10_000_000;
    static final int DIGITS = 200;
    static final int NAME_LENGTH = 255;
    public static final double WORD_VALUE = 1e15;
    public static final int BRACKET_DEPTH = 200;
    public static final int NAMED_PARAMETERS = 100_000;
    public static final int CALL_DEPTH = 200;
    public static final int OPEN_STRUCTURES = 200;
    public static final int KEPT_LINES = 1_500_000;
    static final int KEPT_CHARACTERS = 60_000_000;
    public static final int MOVES_FROM_BLOCK = 200_000;

    /** Commands in a row with no move in the plane. */
    public static final int HELD_BY_COMPENSATION = 10_000;

    public static final int ARC_TURNS = 100_000;

    /** The lines or moves of a lathe cycle's profile. */
    public static final int PROFILE_MOVES = 10_000;

    public static final int SPLINE_POINTS = 10_000;
    public static final int SPLINE_ORDER = 10;
    public static final int TOOL_NUMBER = 99_999_999;
    public static final int EDITED_TOOLS = 10_000;

    /** In mm. A double still resolves a ten-thousandth of a micrometre here. */
    public static final double LINEAR_COORDINATE = 1e6;

    /** In degrees. */
    public static final double ROTARY_COORDINATE = 1e8;

    /** In mm. Posts write almost straight cuts as arcs whose centres lie far off the machine. */
    public static final double ARC_RADIUS = 1e8;

    public static final double MOTION_HOURS = 1000;

    private Limits() {}

    /** Returns a limit as messages show it: 20,000,000. */
    public static String shown(double limit) {
        return String.format(Locale.ROOT, "%,.0f", limit);
    }

    /** Returns the error for input past a limit, which takes the place of the %s in its reason. */
    public static BlockError exceeded(double limit, int column, String reason) {
        return new BlockError(Fault.LIMIT, column, reason.formatted(shown(limit)));
    }
}
