package dev.kerf.plan.internal.play;

import dev.kerf.gcode.Event;
import dev.kerf.gcode.FeedControl;
import dev.kerf.gcode.Instruction;
import dev.kerf.gcode.Move;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.plan.Setpoint;
import dev.kerf.plan.internal.chord.Bounds;
import dev.kerf.plan.internal.chord.Chord;
import dev.kerf.plan.internal.chord.MoveLimits;
import dev.kerf.plan.internal.span.Span;
import dev.kerf.plan.internal.span.SpanLink;
import dev.kerf.plan.internal.sync.SpindleState;
import dev.kerf.plan.internal.sync.SpindleSync;
import dev.kerf.plan.internal.window.LookAhead;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Motion that is planned while it is played, and that can be held and overridden. A session runs on it.
 *
 * <p>It has three roles, each of which may have a thread of its own: one adds and releases, one steers and one plays.
 * However late the first two are, what is played keeps to the limits and the path, and comes to rest.
 */
public final class LiveMotion {
    /** The share of the usual margins that is enough on a quiet computer. Measured delays still widen them. */
    private static final double SHORT_MARGINS = 0.15;

    /** Spans are released in parts of about this length, s, so that a change of feed can take effect soon. */
    private static final double LONGEST_SPAN = 0.05;

    private final Bounds bounds;
    private final RateGovernor governor;
    private final Predicate<Event> isBarrier;

    // For the thread that plays.
    private final SpindleState spindle;
    private final Player player;

    /** What the operator wants of a wait, a thread or a tap. */
    private volatile SpindleSync.Demand demand = SpindleSync.Demand.GO;

    private volatile boolean holdLocked;
    private volatile boolean feedsPerRevolution;

    // For the planning thread alone.
    private final LookAhead lookAhead;
    private final Backlog backlog;

    /** What is left of a long span that is being released in parts. */
    private @Nullable Span remainder;

    private boolean stoppedForInput;
    private boolean stopIsProgrammed = true;

    /** For the steering thread alone: when it was last here, s; negative before the first tick. */
    private double steeredAt = -1;

    /** The time of the last tick, s; negative before the first. Delays are measured on this clock. */
    private volatile double now = -1;

    private volatile SpanLink released;
    private volatile boolean complete = true;

    /** The event of the last released span, if nothing more may be released until it has been passed. */
    private volatile @Nullable Event barrier;

    private volatile double wantedScale = 1;
    private final AtomicInteger inputStops = new AtomicInteger();
    private volatile int fallbackStops;

    /** Starts at rest at a position, with nothing to do. */
    public LiveMotion(Machine machine, Position start) {
        this(machine, start, event -> false, null);
    }

    /**
     * The same, but the motion waits for {@link #pass()} at each stopping event for which {@code isBarrier} holds, and the spindle
     * goes on as a motion {@code before} it left it.
     */
    public LiveMotion(Machine machine, Position start, Predicate<Event> isBarrier, @Nullable LiveMotion before) {
        this(machine, start, isBarrier, before, FilterChain.standard());
    }

    LiveMotion(
            Machine machine,
            Position start,
            Predicate<Event> isBarrier,
            @Nullable LiveMotion before,
            FilterChain filters) {
        spindle = before == null ? new SpindleState(machine) : before.spindle;
        this.isBarrier = isBarrier;
        bounds = new Bounds(machine);
        lookAhead = new LookAhead(bounds, start);
        backlog = new Backlog(bounds);
        released = SpanLink.standingAt(start);
        player = new Player(machine, released, spindle, filters);
        governor = new RateGovernor(machine, player);
        if (before != null) {
            // The computer is as busy as it was, and each key of a jog would otherwise have to stumble to learn that.
            governor.steering.goOnFrom(before.governor.steering);
            governor.planning.goOnFrom(before.governor.planning);
        }
    }

    /**
     * Queues an instruction.
     *
     * @throws dev.kerf.machine.RefusedException if it leaves the machine's travel; nothing has changed then
     */
    public void add(Instruction instruction) {
        lookAhead.setLaserMode(spindle.isLaser());
        lookAhead.add(instruction);
        backlog.add(instruction);
        if (instruction instanceof Move move) {
            feedsPerRevolution = feedsPerRevolution || move.feedControl().isPerRevolution();
            inputStops.addAndGet(stoppedForInput ? 1 : 0);
            stopIsProgrammed = false;
            stoppedForInput = false;
        } else if (!(instruction instanceof Event event) || event.kind().stopsMotion()) {
            stopIsProgrammed = true;
            stoppedForInput = false;
        }
        complete = false;
    }

    /** Returns roughly how long the motion lasts that has been added and not yet released, in seconds. */
    public double queuedSeconds() {
        return backlog.seconds();
    }

    /** Returns at most how many of the instructions that were added have yet to be played. For the thread that adds. */
    public long unplayed() {
        return backlog.unplayed(player.playing().at.index);
    }

    /** Returns whether all that may be released has been, so that the plan ends at rest. */
    public boolean isReleased() {
        return complete || barrier != null;
    }

    /** Returns whether {@link #release()} has anything to do. */
    public boolean wantsRelease() {
        return !isReleased() && released.end() <= governor.wantedUntil();
    }

    /** Hands one more piece of the plan to the governor. It may have to plan, which can take tens of milliseconds. */
    public void release() {
        lookAhead.setFeedScale(wantedScale);
        double before = now;
        Span span = nextPart();
        noteDelay(governor.planning, before);
        fallbackStops = lookAhead.fallbackStops();
        if (span == null) {
            backlog.clear();
            stoppedForInput = !stopIsProgrammed;
            complete = true;
        } else {
            backlog.release(span);
            released = released.append(span);
            List<Event> events = span.events();
            Event last = events.isEmpty() ? null : events.get(events.size() - 1);
            if (last != null && last.kind().stopsMotion() && isBarrier.test(last)) {
                barrier = last;
            }
        }
    }

    private @Nullable Span nextPart() {
        Span span = remainder == null ? lookAhead.next() : remainder;
        if (span != null && span.duration() > 1.5 * LONGEST_SPAN) {
            remainder = span.after(LONGEST_SPAN);
            return span.until(LONGEST_SPAN);
        }
        remainder = null;
        return span;
    }

    /** Returns the event at which the motion waits, from the tick that carries it, once the filters are at rest, until {@link #pass()}. */
    public @Nullable Event barrier() {
        Event event = barrier;
        return event != null && player.playing().at.index == released.index && player.isSettled() ? event : null;
    }

    /** Lets the motion go on from the {@link #barrier()} that it has reached. */
    public void pass() {
        barrier = null;
    }

    /**
     * Carries out the operator's demand, and keeps ticks ready to play. Call it every few ticks, and at once on a change.
     *
     * @param hold whether to come to rest and stay there. A thread or a tap that has started is finished first
     * @param feed the factor on programmed feeds. What is not yet released is planned for it; the rest can only be slowed
     * @param rapid the factor on rapids, at most 1
     */
    public void steer(boolean hold, double feed, double rapid) {
        double share = feedsPerRevolution ? spindle.share() : 1;
        wantedScale = feed * Math.max(1, share);
        if (demand != SpindleSync.Demand.ABORT) {
            demand = hold ? SpindleSync.Demand.HOLD : SpindleSync.Demand.GO;
        }
        steeredAt = noteDelay(governor.steering, steeredAt);
        boolean wasComplete = isReleased();
        governor.steer(new RateDemand(hold, feed, rapid, share), released, wasComplete);
    }

    /** Before the first tick: makes offers to an output, with at least {@code lead} seconds of the job before their stop. */
    public void handOverTo(Handover output, double lead) {
        governor.steering.setLeast(lead);
        player.offers = new OfferMaker(output, player);
    }

    /** After steering: offers the same chain again if a task has ended, or if the signals that go with it are {@code stale}. */
    public void renewOffer(boolean stale) {
        OfferMaker offers = player.offers;
        if (offers != null && (stale || offers.isWanted())) {
            offers.offer(Long.MAX_VALUE);
        }
    }

    /**
     * Returns 1, unless the last tick belongs to a stop that is only made because nothing else came in time. Then it is the share
     * of the speed that is left.
     */
    public double reserveShare() {
        return player.playing().reserveShare;
    }

    /** For the thread that plays: returns the spindle's speed in rev/min, by its encoder or else by its model. */
    public double spindleSpeed() {
        return 60 * spindle.speed();
    }

    /** For the thread that plays: returns whether a cut may begin. */
    public boolean isSpindleReady() {
        return spindle.isReadyToCut();
    }

    /** For the steering thread, beside a hold that will never end: brakes in a thread or a tap too. */
    public void abort() {
        demand = SpindleSync.Demand.ABORT;
    }

    /** Returns whether the program has locked out the feed hold for the move that was last played. */
    public boolean locksHold() {
        return holdLocked;
    }

    /** For the thread that plays: takes the operator's switches. A spindle that is {@code off} obeys no code. */
    public void operateSpindle(double override, boolean stopped, boolean off, boolean laserMode) {
        spindle.operate(override, stopped, off, laserMode);
    }

    /** For the thread that plays: see {@link dev.kerf.plan.Trajectory#senseSpindle}. */
    public void senseSpindle(double angle, int ticksBeforeNext) {
        player.senseSpindle(angle, ticksBeforeNext);
    }

    /** For the steering thread: works with small margins against being late, or with the usual ones. */
    public void setShortLookAhead(boolean on) {
        governor.setMarginShare(on ? SHORT_MARGINS : 1);
    }

    /** For the planning thread: plans so that jogs can be joined on at short notice, or as usual. */
    public void setJogging(boolean on) {
        lookAhead.setJogging(on);
    }

    /** For any thread: returns a jog's time over that of all the motion that must lie ahead for it to keep its feed. */
    public double shareOfLookAhead(Move jog) {
        MoveLimits limits = MoveLimits.of(jog, bounds.machine);
        Chord chord = new Chord(bounds, jog.start().toArray(), jog.end().toArray(), 0, limits, true, List.of());
        // After what has been released come a splice and the plan's own stop.
        double stop = chord.rampSeconds;
        return chord.seconds / (governor.reach(SHORT_MARGINS, stop) + LookAhead.JOG_NOTICE + stop / 2);
    }

    private double noteDelay(RecentDelay delays, double since) {
        double time = now;
        if (since >= 0) {
            delays.add(time, time - since);
        }
        return time;
    }

    /** Fills in tick number {@code tick}. It takes no lock, and allocates nothing but at a wait, a thread or a tap. */
    public void play(long tick, Setpoint setpoint) {
        player.play(tick, setpoint, demand);
        Move move = setpoint.move();
        if (move != null) {
            holdLocked = move.feedControl().locks(FeedControl.Control.FEED_HOLD);
        }
        now = setpoint.time();
    }

    /** Returns whether the machine stands, with no tick ready to play. */
    public boolean isStill() {
        return player.isStill();
    }

    /** Returns how many ticks have been played, not counting those that only repeat the one before. */
    public long progress() {
        return player.progress();
    }

    /** Returns whether everything that was added has been played. */
    public boolean isFinished() {
        boolean wasComplete = complete;
        PlanTick last = player.playing();
        return wasComplete
                && last.isLast()
                && last.at.index == released.index
                && last.isOnRestPoint()
                && !player.isInTask(last)
                && player.isSettled();
    }

    /** Returns the position that was last played. In a thread or a tap it holds only once the machine {@link #isStill()}. */
    public Position position() {
        return player.position();
    }

    /** Returns how often a stop had to be planned because the next move had not come yet. */
    public int inputStops() {
        return inputStops.get();
    }

    /** Returns how often the planner has stopped at a junction because no blend passed its checks. */
    public int fallbackStops() {
        return fallbackStops;
    }

    /** Returns how often the machine began to brake because releasing or steering was late. */
    public int planningStops() {
        return governor.lateCount();
    }
}
