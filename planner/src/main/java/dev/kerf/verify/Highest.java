package dev.kerf.verify;

/** A running maximum, and where it was reached. */
final class Highest {
    double value;
    private double time;
    private int line;

    void offer(double candidate, double atTime, int atLine) {
        if (candidate > value) {
            value = candidate;
            time = atTime;
            line = atLine;
        }
    }

    Peak peak() {
        return new Peak(value, time, line);
    }
}
