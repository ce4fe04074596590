package dev.kerf.plan.internal.play;

/** Offers the governor's chain to an output, and keeps the player to the ticks that the output has taken. */
final class OfferMaker {
    private final Handover output;
    private final Player player;

    /** The last tick of the chain that has been taken. */
    private long lastTaken;

    /** How many more ticks the output stands before it starts on the chain. */
    private long standingTicks;

    /** A start from rest is put this many ticks beyond the output's, to leave time for making the offer. */
    private long startLead = 1;

    OfferMaker(Handover output, Player player) {
        this.output = output;
        this.player = player;
    }

    long ticksAhead() {
        return output.ticksAhead();
    }

    /** For the player, once a tick: whether the output has gone on from the tick that is playing. */
    boolean advances() {
        boolean stands = standingTicks > 0;
        standingTicks -= stands ? 1 : 0;
        return !stands && player.playing().index < lastTaken;
    }

    /** Whether the output stands where the chain goes on, as it does when a sync point's task has ended. */
    boolean isWanted() {
        PlanTick playing = player.playing();
        return playing.index >= lastTaken && !playing.isLast() && !player.isInTask(playing);
    }

    /** Offers the chain, which is as it was up to the tick with the index {@code branch}. Returns whether it was taken. */
    boolean offer(long branch) {
        long playing = player.playing().index;
        long ahead = output.ticksAhead();
        boolean starts = isWanted();
        long standing = starts ? ahead + startLead : standingTicks;
        long same = branch > lastTaken && !starts ? Long.MAX_VALUE : standing + Math.min(branch, lastTaken) - playing;
        Forecast ticks = player.forecast(standing);
        boolean taken = output.offer(ticks, same);
        if (starts) {
            startLead = RateGovernor.nextLead(startLead, output.ticksAhead() - ahead, taken);
        }
        if (taken) {
            standingTicks = standing;
            lastTaken = ticks.last().index;
        }
        return taken;
    }
}
