package dev.kerf.run.internal.session;

import dev.kerf.gcode.Event;
import dev.kerf.gcode.Instruction;
import dev.kerf.gcode.Move;
import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.plan.internal.play.LiveMotion;
import dev.kerf.run.SessionTiming;
import dev.kerf.run.feed.Waits;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The planning thread's part of a session: takes what was fed, and plans as far ahead as the motion asks. */
final class SessionFeed {
    /** The planner takes input until it has this much motion unreleased, s, or as much as this many longest stops. */
    private static final double LEAST_DEPTH = 3;

    private static final double STOPS_DEEP = 10;

    /** Bounds the memory that instructions of almost no duration can take. */
    private static final int MOST_UNPLAYED = 100_000;

    /** From rest, planning starts once no input has come for this long, s, so that a burst is planned as a whole. */
    private static final double QUIET = 0.02;

    /** This many instructions in a burst are taken for a stream, whose sender is given longer, s. */
    private static final int STREAM = 4;

    private static final double STREAM_QUIET = 0.15;
    private static final double LONGEST_GATHERING = 0.5;

    /** Jogs start once they fill this share of their look-ahead. The rest comes while the machine speeds up. */
    private static final double ENOUGH_JOGS = 0.7;

    /** See {@link SessionTiming}. */
    record Counts(int inputStops, int planningStops, int fallbackStops, double planningSeconds) {}

    private final LiveMotion motion;
    private final double period;
    private final double depth;
    private final Inbox inbox;

    /** Whether the motion has a probing or homing move. That may be cut short, so nothing is planned after it. */
    private volatile boolean sealed;

    private boolean probes;
    private volatile long planningNanos;
    private int sinceRelease;
    private boolean gathering;
    private double gathered;
    private double firstInput;
    private double lastInput;

    /**
     * Starts where the inbox's last move ends, with the spindle as the feed {@code before} left it. The motion waits at each event
     * for which {@code isBarrier} holds.
     */
    SessionFeed(Machine machine, Inbox inbox, Predicate<Event> isBarrier, @Nullable SessionFeed before) {
        this.inbox = inbox;
        motion = new LiveMotion(
                reaching(machine, inbox.end), inbox.end, isBarrier, before == null ? null : before.motion);
        period = machine.period();
        depth = Math.max(LEAST_DEPTH, STOPS_DEEP * machine.longestStop());
    }

    /** A feed of one move, which may leave the travel. */
    static SessionFeed of(Machine machine, Move move, SessionFeed before) {
        SessionFeed feed =
                new SessionFeed(reaching(machine, move.end()), new Inbox(move.start()), event -> false, before);
        feed.motion.add(move);
        feed.sealed = true;
        return feed;
    }

    /** Seconds within which a hold is sure to end: on a bend, little of the limits may be left for braking. */
    static double timeToRest(Machine machine) {
        return 3 * machine.longestStop();
    }

    /** A fault or homing can leave an axis past its travel, and the way back must be planned from there. */
    private static Machine reaching(Machine machine, Position place) {
        Machine.Builder wider = machine.toBuilder();
        for (Axis axis : machine.axes()) {
            AxisLimits limits = machine.limits(axis);
            double at = place.get(axis);
            wider.axis(axis, limits.withTravel(Math.min(limits.min(), at), Math.max(limits.max(), at)));
        }
        return wider.build();
    }

    LiveMotion motion() {
        return motion;
    }

    boolean isSealed() {
        return sealed;
    }

    /** Takes what input it may and releases at most one span. Returns whether it did either. */
    boolean plan(long tick, boolean jogging) {
        motion.setJogging(jogging);
        double now = tick * period;
        boolean took = false;
        for (Instruction next = nextInput(); next != null; next = nextInput()) {
            take(next, now, jogging);
            took = true;
        }
        double quiet = sinceRelease < STREAM ? QUIET : STREAM_QUIET;
        gathering &= wantsInput() && now - lastInput < quiet && now - firstInput < LONGEST_GATHERING;
        gathering &= gathered < ENOUGH_JOGS;
        if (gathering || !motion.wantsRelease()) {
            return took;
        }
        long started = System.nanoTime();
        motion.release();
        planningNanos = planningNanos + System.nanoTime() - started;
        sinceRelease = 0;
        return true;
    }

    private @Nullable Instruction nextInput() {
        return wantsInput() ? inbox.poll() : null;
    }

    private boolean wantsInput() {
        return !sealed && (probes || (motion.queuedSeconds() < depth && motion.unplayed() < MOST_UNPLAYED));
    }

    private void take(Instruction instruction, double now, boolean jogging) {
        if (motion.isReleased()) {
            gathering = true;
            gathered = 0;
            firstInput = now;
        }
        if (jogging && gathering && instruction instanceof Move jog) {
            gathered += motion.shareOfLookAhead(jog);
        }
        lastInput = now;
        sinceRelease++;
        motion.add(instruction);
        sealed = probes;
        probes = Waits.is(instruction, Event.Kind.PROBE);
        inbox.taken();
    }

    /** Adds this feed's figures to those of the feeds before it. */
    Counts countsAfter(Counts earlier) {
        return new Counts(
                earlier.inputStops + motion.inputStops(),
                earlier.planningStops + motion.planningStops(),
                earlier.fallbackStops + motion.fallbackStops(),
                earlier.planningSeconds + planningNanos / 1e9);
    }
}
