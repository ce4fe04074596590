package dev.kerf.verify.internal;

import dev.kerf.verify.Verdict.Peak;

/** A running maximum, and the time and the source line at which it was first reached. It starts at zero. */
public final class Highest {
    private double value;
    private double time;
    private int line;

    /** Keeps a value if it is the highest so far. Allocates nothing. */
    public void offer(double candidate, double atTime, int atLine) {
        if (candidate > value) {
            value = candidate;
            time = atTime;
            line = atLine;
        }
    }

    /** Returns the highest value so far. */
    public double value() {
        return value;
    }

    /** Returns the highest value so far, with its place. */
    public Peak peak() {
        return new Peak(value, time, line);
    }
}
