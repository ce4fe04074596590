package dev.kerf.plan.internal.play;

import dev.kerf.plan.Setpoint;

/** The ticks that a player will play if nothing changes, up to rest. A sync point ends them, since nobody knows its length. */
public final class Forecast {
    private final Player copy;
    private PlanTick at;
    private long standingTicks;

    /** How often the last tick must still be repeated, for the filters to come to rest. */
    private int repeats;

    /** The {@code copy} of the player starts from a tick, and first stands there for some. */
    Forecast(Player copy, PlanTick from, long standingTicks, int settlingTicks) {
        this.copy = copy;
        this.standingTicks = standingTicks;
        at = from;
        repeats = 1 + settlingTicks;
    }

    /** Fills in all of the next tick but its time, or returns false after the last. */
    public boolean next(Setpoint setpoint) {
        PlanTick before = at;
        PlanTick after = copy.isInTask(before) ? null : before.peek();
        if (standingTicks > 0) {
            standingTicks--;
        } else if (after != null) {
            at = after;
        } else if (repeats-- == 0) {
            return false;
        }
        copy.foresee(before, at, setpoint);
        return true;
    }

    /** See {@link LiveMotion#reserveShare()}. */
    public double reserveShare() {
        return at.reserveShare;
    }

    /** The tick of the chain that was last filled in. */
    PlanTick last() {
        return at;
    }
}
