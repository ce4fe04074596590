package dev.kerf.grbl.internal.protocol;

/** The three override knobs, in percent, as Grbl's real-time bytes turn them. */
record Overrides(int feed, int rapid, int spindle) {
    static final Overrides NONE = new Overrides(100, 100, 100);

    private static final int FEED_BYTES = 0x90;
    private static final int RAPID_BYTES = 0x95;
    private static final int SPINDLE_BYTES = 0x99;

    /** In the order of the bytes; 0 stands for "back to 100". */
    private static final int[] STEPS = {0, 10, -10, 1, -1};

    private static final int[] RAPIDS = {100, 50, 25};

    /** Returns the knobs after a byte, which may be no override's. */
    Overrides after(int value) {
        if (value >= FEED_BYTES && value < FEED_BYTES + STEPS.length) {
            return new Overrides(turned(feed, STEPS[value - FEED_BYTES]), rapid, spindle);
        } else if (value >= RAPID_BYTES && value < RAPID_BYTES + RAPIDS.length) {
            return new Overrides(feed, RAPIDS[value - RAPID_BYTES], spindle);
        } else if (value >= SPINDLE_BYTES && value < SPINDLE_BYTES + STEPS.length) {
            return new Overrides(feed, rapid, turned(spindle, STEPS[value - SPINDLE_BYTES]));
        }
        return this;
    }

    private static int turned(int percent, int step) {
        return step == 0 ? 100 : Math.max(10, Math.min(200, percent + step));
    }
}
