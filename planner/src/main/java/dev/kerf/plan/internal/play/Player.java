package dev.kerf.plan.internal.play;

import dev.kerf.gcode.Move;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.plan.Setpoint;
import dev.kerf.plan.internal.span.SpanLink;
import dev.kerf.plan.internal.sync.SpindleState;
import dev.kerf.plan.internal.sync.SpindleSync;
import dev.kerf.plan.internal.sync.SyncPoint;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Turns a chain of ticks into setpoints, for a file and for a live job alike. It adds the spindle, and at a sync point it
 * plays the task's own ticks until that is done. The filters come last. One thread plays; any may ask where the motion stands.
 */
final class Player {
    private final double period;
    private final SpindleState spindle;
    private final SpindleSync sync;
    private final FilterChain filters;

    /** Written by the thread that plays alone. */
    private volatile PlanTick playing;

    /** The last span whose task is done, and the ticks of all tasks so far. */
    private volatile long finishedSyncPoint;

    private final AtomicLong taskTicks = new AtomicLong();

    /** Where the axes are while a task stands by; otherwise null. */
    private volatile @Nullable Position standingBy;

    /** The {@link #progress()} at the last tick, and how many ticks since have only repeated it. */
    private long lastProgress;

    private long repeats;

    /** The progress at which the filters last came to rest. */
    private volatile long settledAt;

    /** Null unless the output plays offers. */
    volatile @Nullable OfferMaker offers;

    Player(Machine machine, SpanLink head, SpindleState spindle, FilterChain filters) {
        this(machine.period(), new PlanTick(head), spindle, filters);
    }

    private Player(double period, PlanTick playing, SpindleState spindle, FilterChain filters) {
        this.filters = filters;
        this.period = period;
        this.playing = playing;
        this.spindle = spindle;
        sync = new SpindleSync(spindle);
    }

    PlanTick playing() {
        return playing;
    }

    /** For a clock that waits: goes on from this tick in place of the one that is playing. */
    void continueFrom(PlanTick tick) {
        playing = tick;
    }

    /** Fills in tick number {@code tick}. It takes no lock, and allocates nothing but at a wait, a thread or a tap. */
    void play(long tick, Setpoint setpoint, SpindleSync.Demand demand) {
        if (sync.isBusy()) {
            sync.play(setpoint, demand);
            followTask(setpoint);
        } else {
            playPlan(tick, setpoint, demand);
        }
        if (!filters.isEmpty()) {
            filter(setpoint);
        }
        setpoint.setTime(tick * period);
    }

    private void filter(Setpoint setpoint) {
        filters.apply(setpoint);
        long progress = progress();
        repeats = progress == lastProgress ? repeats + 1 : 0;
        lastProgress = progress;
        if (repeats == filters.settlingTicks) {
            settledAt = progress;
        }
    }

    /** Whether all that has been played has come out of the filters. */
    boolean isSettled() {
        return filters.isEmpty() || settledAt == progress();
    }

    private void playPlan(long tick, Setpoint setpoint, SpindleSync.Demand demand) {
        PlanTick before = playing;
        OfferMaker maker = offers;
        PlanTick next = (maker == null ? tick > 0 : maker.advances()) ? before.take() : before;
        playing = next;
        fill(before, next, tick > 0 && next.index == before.index, setpoint, demand);
    }

    /** Returns the ticks to come, if the axes first stand for so many. Nothing changes here by reading them. */
    Forecast forecast(long standingTicks) {
        Player copy = new Player(period, playing, spindle.copy(), filters.copy());
        copy.finishedSyncPoint = finishedSyncPoint;
        return new Forecast(copy, playing, standingTicks, filters.settlingTicks);
    }

    /** For the copy in a forecast. It is held in every task, so it never gets past one. */
    void foresee(PlanTick before, PlanTick next, Setpoint setpoint) {
        fill(before, next, next.index == before.index, setpoint, SpindleSync.Demand.HOLD);
        if (!filters.isEmpty()) {
            filters.apply(setpoint);
        }
    }

    private void fill(PlanTick before, PlanTick next, boolean repeated, Setpoint setpoint, SpindleSync.Demand demand) {
        next.copyTo(setpoint, repeated);
        Move move = setpoint.move();
        double share = spindle.share();
        if (share > 0 && share < 1 && move != null && move.feedControl().isPerRevolution()) {
            // A feed per revolution loses no time by following the spindle.
            setpoint.setLimit(setpoint.limit(), Math.min(1, setpoint.pace() / share));
        }
        if (next.at != before.at && next.at.span.shape() instanceof SyncPoint syncPoint) {
            sync.enter(syncPoint.task, setpoint, demand);
            followTask(setpoint);
        } else {
            sync.complete(setpoint);
        }
    }

    private void followTask(Setpoint setpoint) {
        if (!sync.standsBy()) {
            standingBy = null;
            taskTicks.incrementAndGet();
        } else if (standingBy == null) {
            standingBy = setpoint.position();
        }
        if (!sync.isBusy()) {
            finishedSyncPoint = playing.at.index;
        }
    }

    /** For the thread that plays: takes the spindle encoder's angle, as it was so many ticks before the next one. */
    void senseSpindle(double angle, int ticksBeforeNext) {
        // What is made next is played only after the filters' delay.
        spindle.sense(angle, ticksBeforeNext + filters.delay);
    }

    /** For the thread that plays: whether the next tick is a task's, so that the governor need have none ready. */
    boolean isBusy() {
        return sync.isBusy();
    }

    /** For the thread that plays: whether steady motion after {@code latest} may be passed over. */
    boolean maySkip(Setpoint latest) {
        return filters.isEmpty() && sync.isSteady() && !SpindleSync.changesSpeed(latest);
    }

    boolean isSpindleSteady() {
        return sync.isSteady();
    }

    /** Passes over {@code count} steady ticks, and completes the last of them, whose number is {@code tick}. */
    void skip(long count, long tick, Setpoint setpoint) {

        sync.repeat(setpoint, count);
        setpoint.setTime(tick * period);
    }

    /** The governor gives out a sync point a moment before its task begins, so this asks which task is done. */
    boolean isInTask(PlanTick tick) {
        return tick.at.span.shape() instanceof SyncPoint && tick.at.index != finishedSyncPoint;
    }

    /** Whether the machine stands, with no tick ready to play. */
    boolean isStill() {
        PlanTick last = playing;
        return (isInTask(last) ? standingBy != null : last.isLast()) && isSettled();
    }

    /** How many ticks have been played, not counting those that only repeat the one before. */
    long progress() {
        return playing.index + taskTicks.get();
    }

    /** The position that was last played. In a thread or a tap, and behind filters, it holds only once the machine {@link #isStill()}. */
    Position position() {
        Position inTask = standingBy;
        return inTask != null ? inTask : Position.of(playing.position);
    }
}
