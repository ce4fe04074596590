package dev.kerf.plan.internal.play;

import dev.kerf.machine.Machine;
import dev.kerf.plan.internal.play.RateRouter.Chain;
import dev.kerf.plan.internal.span.SpanLink;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Keeps a chain of checked ticks ahead of the servo thread.
 *
 * <pre>
 * playing    branch              frontier            last
 *    |---------|--------------------|-----------------|
 *      lead      meant to be played    reserve: a stop
 * </pre>
 *
 * While the demand stays the same, the chain is extended from its frontier. When it changes, the chain is replaced from
 * a branch just far enough ahead for the search to finish first. If this thread or the planning thread is late, the
 * servo thread plays the reserve, and the machine stops on the path.
 *
 * <p>An output that plays offers has a copy of the chain, and is some ticks ahead of the servo thread. A change then holds only
 * if that output takes it too.
 */
final class RateGovernor {
    /** The least that the chain grows by at a time, s. Each growth costs the search for a new reserve. */
    private static final double GROWTH = 0.1;

    /** A search can fail in the middle of a ramp. It is then tried again at this many later ticks. */
    private static final int LATER_TRIES = 6;

    private static final int MOST_LEAD_GROWTH = 8;

    /** The frontier is kept this far ahead of the servo thread. That is how late the governor may be. */
    final RecentDelay steering = new RecentDelay(0.2, 1);

    /** Spans are asked for this much further ahead than the search needs them, for the planner's slow calls. */
    final RecentDelay planning = new RecentDelay(0.15, 2);

    private final Player player;
    private final RateRouter router;
    private final double period;

    private RateDemand served = RateDemand.AS_PROGRAMMED;
    private volatile double wantedUntil;
    private final AtomicInteger lateCount = new AtomicInteger();

    /** Scales the growth, the least of both margins, and the spans that are asked for beyond the last reserve's. */
    private volatile double share = 1;

    private PlanTick frontier;
    private long lead = 1;
    private long reserveTicks;
    private double reserveReach;
    private double starvedAt = -1;

    RateGovernor(Machine machine, Player player) {
        this.player = player;
        period = machine.period();
        frontier = player.playing();
        router = new RateRouter(new RateStepper(machine, SpanLink::next, frontier.at), period);
        wantedUntil = horizon();
    }

    /** The plan's time up to which spans should be released, s. */
    double wantedUntil() {
        return wantedUntil + planning.margin(share);
    }

    void setMarginShare(double factor) {
        boolean shrinks = factor < share;
        share = factor;
        if (shrinks && player.playing().isLast()) {
            // What the motion before has asked for would commit too much of the next.
            reserveReach = 0;
            starvedAt = -1;
            wantedUntil = horizon();
        }
    }

    /** For any thread: how far ahead of a steady machine spans are asked for, under a share and with a stop of so many seconds. */
    double reach(double factor, double stop) {
        return steering.margin(factor) + 2 * growth(factor, stop) + (1 + factor) * stop / 2 + planning.margin(factor);
    }

    private static double growth(double factor, double stop) {
        return factor * Math.max(GROWTH, stop / 2);
    }

    /** How often the machine has begun to brake because the chain was not extended in time. */
    int lateCount() {
        return lateCount.get();
    }

    /**
     * Brings the chain into line with the demand, and extends it if it is short.
     *
     * @param released the last span that the planner has released
     * @param complete whether the planner has nothing more to release
     */
    void steer(RateDemand demand, SpanLink released, boolean complete) {
        boolean again = true;
        while (again) {
            boolean changed = !demand.equals(served) && !(demand.hold() && served.hold());
            if (!changed
                    && (demand.hold() || (frontier.index - player.playing().index) * period > steering.margin(share))) {
                return;
            }
            again = (changed || released.end() != starvedAt || complete)
                    && reroute(demand, changed, released, complete);
        }
    }

    /** Returns whether there is any point in going round again. */
    private boolean reroute(RateDemand demand, boolean changed, SpanLink released, boolean complete) {
        PlanTick now = player.playing();
        long began = clock();
        long earliest = began + lead;
        PlanTick from = !changed && frontier.index >= earliest ? frontier : ahead(now, earliest - now.index);
        boolean late = !changed && from.index > frontier.index && !frontier.isParked();
        if (!demand.hold() && !canGoOn(from, released, complete)) {
            served = demand;
            return false;
        }
        for (int tries = 1; tries <= LATER_TRIES; tries++) {
            int length = (int) Math.max(Math.ceil(share * GROWTH / period), share * reserveTicks / 2);
            Chain chain = demand.hold() ? router.stop(from) : router.onward(from, demand, length);
            if (chain != null) {
                boolean taken = link(from, chain);
                lead = nextLead(lead, clock() - began, taken);
                if (taken) {
                    adopt(chain, demand, late);
                }
                // After an offer that was late, this thread must first play what the output has.
                return taken || player.offers == null;
            }
            if (router.isStarved()) {
                starvedAt = released.end();
                wantedUntil =
                        Math.max(wantedUntil, starvedAt + Math.max(share * GROWTH, (starvedAt - from.planTime()) / 2));
                return false;
            }
            from = ahead(from, tries);
            if (!changed && !late) {
                frontier = from;
            }
        }
        return false;
    }

    /** The index of the latest tick that can no longer be changed, if the chain is that long. */
    private long clock() {
        OfferMaker maker = player.offers;
        return player.playing().index + (maker == null ? 0 : maker.ticksAhead());
    }

    /**
     * The ticks to leave for the next search, after one that took so many. Only a search that was late adds to them, and one stall
     * adds little, so that it does not put off the next hold.
     */
    static long nextLead(long lead, long took, boolean inTime) {
        return Math.min(1 + 2 * took, inTime ? lead : MOST_LEAD_GROWTH * lead);
    }

    private boolean link(PlanTick from, Chain chain) {
        PlanTick wanted = chain.frontier();
        for (PlanTick tick : chain.ticks()) {
            if (tick.index > wanted.index && !wanted.isParked() && wanted.step > 0) {
                tick.reserveShare = Math.min(Math.nextDown(1.0), tick.step / wanted.step);
            }
        }
        OfferMaker maker = player.offers;
        PlanTick replaced = from.peek();
        if (!from.continueWith(chain.ticks())) {
            return false;
        } else if (maker != null && !maker.offer(from.index)) {
            from.append(replaced);
            return false;
        }
        return true;
    }

    /** From rest, the machine waits for all the spans that it wants, so that it need not brake again at once. */
    private boolean canGoOn(PlanTick from, SpanLink released, boolean complete) {
        boolean more = from.at.index < released.index || !from.isParked();
        return more && (!from.isLast() || complete || released.end() >= wantedUntil());
    }

    private void adopt(Chain chain, RateDemand demand, boolean late) {
        frontier = chain.frontier();
        reserveTicks = chain.last().index - frontier.index;
        // The reach shrinks slowly, since the next stop may be as long as a recent one.
        reserveReach = Math.max(chain.last().planTime() - frontier.planTime(), 0.9 * reserveReach);
        wantedUntil = Math.max(wantedUntil, horizon());
        starvedAt = -1;
        served = demand;
        if (late) {
            lateCount.incrementAndGet();
        }
    }

    private double horizon() {
        return frontier.planTime() + growth(share, reserveTicks * period) + (1 + share) * reserveReach;
    }

    /** The tick that many further on, or the last that can be reached. */
    private static PlanTick ahead(PlanTick from, long ticks) {
        PlanTick at = from;
        for (long i = 0; i < ticks; i++) {
            PlanTick next = at.peek();
            if (next == null) {
                break;
            }
            at = next;
        }
        return at;
    }
}
