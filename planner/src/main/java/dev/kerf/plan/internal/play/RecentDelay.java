package dev.kerf.plan.internal.play;

/**
 * The margin that a thread needs against being late: twice its worst recent delay, within bounds. On a quiet computer
 * it stays small, so that late input and a higher feed act soon; on a busy one it grows, so that the motion stays smooth.
 */
final class RecentDelay {
    private static final double MEMORY_SECONDS = 30;

    private volatile double least;
    private final double most;
    private double worst;
    private double at;
    private volatile double margin;

    /** The bounds are in seconds. */
    RecentDelay(double least, double most) {
        this.least = least;
        this.most = most;
    }

    /** Notes a delay that ended at {@code now}, both in seconds. One thread alone calls this. */
    void add(double now, double delay) {
        worst = Math.max(Math.min(delay, most), worst * Math.exp((at - now) / MEMORY_SECONDS));
        at = now;
        margin = Math.min(most, 2 * worst);
    }

    /** Before the first delay: remembers those of another on the same clock. */
    void goOnFrom(RecentDelay before) {
        worst = before.worst;
        at = before.at;
        margin = before.margin;
    }

    void setLeast(double seconds) {
        least = seconds;
    }

    /** In seconds, within this share of the bounds. */
    double margin(double share) {
        return Math.max(share * least, Math.min(margin, share * most));
    }
}
