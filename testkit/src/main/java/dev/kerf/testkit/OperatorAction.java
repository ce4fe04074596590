package dev.kerf.testkit;

/**
 * Something that an operator or a sender does while a program runs.
 *
 * @param tick the tick before which it happens, counted from 0
 * @param kind what happens
 * @param value a factor for an override, a number of ticks for a stall; otherwise zero
 */
public record OperatorAction(int tick, Kind kind, double value) {
    /** What can happen. */
    public enum Kind {
        /** Feed hold. */
        HOLD,
        /** Cycle start. */
        RESUME,
        /** The feed override is set to a factor from 0.1 to 2. */
        FEED_OVERRIDE,
        /** The rapid override is set to a factor from 0.05 to 1. */
        RAPID_OVERRIDE,
        /** No more of the program arrives for a while. */
        STALL
    }
}
