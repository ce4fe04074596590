package dev.kerf.plan.internal.play;

/**
 * An output that plays offers by its own clock. The player then follows behind it, and plays only what it has taken. All calls
 * come from one thread, which both plays and steers.
 */
public interface Handover {
    /** Returns how many ticks the output has begun that the player has yet to play. */
    long ticksAhead();

    /**
     * Offers ticks in place of all that the player has yet to play, and returns whether they were taken.
     *
     * @param unchanged how many of them have the positions of the last offer. It is too late if the output has begun more.
     */
    boolean offer(Forecast ticks, long unchanged);
}
