package dev.kerf.gcode;

import java.util.Locale;

/** Bounds that lie well above real use, so that a runaway program is refused quickly. docs/gcode.md lists them. */
final class Limits {
    /** A fuzzer writes endless loops all the time, and would spend its run waiting for their refusal. */
    private static final int IMPATIENCE = Boolean.getBoolean("kerf.fuzzing") ? 2000 : 1;

    static final int LINE_LENGTH = 10_000_000;
    static final int DIGITS = 200;
    static final int NAME_LENGTH = 255;
    static final double WORD_VALUE = 1e15;
    static final int BRACKET_DEPTH = 200;
    static final int NAMED_PARAMETERS = 100_000;
    static final int CALL_DEPTH = 200;
    static final int OPEN_STRUCTURES = 200;
    static final int PASSES_WITHOUT_MOTION = 2_000_000 / IMPATIENCE;

    /** Work that the length of the text does not account for: lines run again, and the moves that they make. */
    static final int STEPS = 20_000_000 / IMPATIENCE;

    static final int KEPT_LINES = 1_500_000;
    static final int KEPT_CHARACTERS = 60_000_000;
    static final int MOVES_FROM_BLOCK = 200_000;
    static final int HELD_BY_COMPENSATION = 10_000;
    static final int ARC_TURNS = 100_000;
    static final int SPLINE_POINTS = 10_000;
    static final int SPLINE_ORDER = 10;
    static final int TOOL_NUMBER = 99_999_999;
    static final int EDITED_TOOLS = 10_000;

    /** In mm. A double still resolves a ten-thousandth of a micrometre here. */
    static final double LINEAR_COORDINATE = 1e6;

    /** In degrees. */
    static final double ROTARY_COORDINATE = 1e8;

    /** In mm. Posts write almost straight cuts as arcs whose centres lie far off the machine. */
    static final double ARC_RADIUS = 1e8;

    static final double MOTION_HOURS = 1000;

    private Limits() {}

    /** Returns a limit as messages show it: 20,000,000. */
    static String shown(double limit) {
        return String.format(Locale.ROOT, "%,.0f", limit);
    }
}
