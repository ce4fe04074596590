package dev.kerf.grbl.internal.protocol;

import dev.kerf.gcode.Answer;
import dev.kerf.gcode.Event;
import dev.kerf.gcode.Instruction;
import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.report.internal.tally.SessionJudge;
import dev.kerf.run.Session;
import dev.kerf.run.SessionListener;
import dev.kerf.run.SessionState;
import dev.kerf.run.SessionStatus;
import dev.kerf.run.Tick;
import dev.kerf.verify.TrajectoryChecker;
import dev.kerf.verify.Verdict;
import dev.kerf.verify.Verdict.Violation;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.DoubleAccumulator;
import java.util.function.Consumer;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the verdicts on a server's motion. Each stretch from rest to rest gets a {@link SessionJudge} of its own, since a
 * reset or a cancelled jog leaves the rest of its path undone. Homing follows no path, and is left out. The server's
 * thread says what to expect, and the session's listener thread judges.
 */
public final class Verdicts implements SessionListener {
    /** How long a higher override is still allowed, s: longer than any braking, or any lag of the listener thread. */
    private static final double GRACE = 20;

    private static final int MOST_LISTED = 100;

    private static final class Stretch {
        final SessionJudge judge;

        /** The session just before it was fed. All later ticks are this stretch's. */
        final SessionStatus before;

        /** Whether the session has carried it all out. It is set before the end. */
        volatile boolean whole;

        /** The session's time at its end, s. */
        volatile double end = Double.POSITIVE_INFINITY;

        boolean begun;

        Stretch(SessionJudge judge, SessionStatus before) {
            this.judge = judge;
            this.before = before;
        }
    }

    private final Consumer<Event> events;
    private final Queue<Stretch> coming = new ConcurrentLinkedQueue<>();
    private final Allowance feed = new Allowance(TrajectoryChecker::allowFeed);
    private final Allowance spindle = new Allowance(TrajectoryChecker::allowSpindleSpeed);

    /** For the server's thread: the stretch that is being fed. */
    private @Nullable Stretch open;

    // For the listener thread.
    private @Nullable Stretch current;

    /** Whether the session was last heard to have work in hand. */
    private boolean active;

    // Guarded by this.
    private final List<Violation> violations = new ArrayList<>();
    private int told;
    private double seconds;

    /** {@code events} gets each event of the session, on its listener thread. */
    Verdicts(Consumer<Event> events) {
        this.events = events;
    }

    /** Takes an instruction before the session gets it. */
    void expect(Instruction instruction, Session session) {
        Stretch stretch = open;
        if (stretch == null) {
            SessionStatus before = session.status();
            stretch = new Stretch(
                    new SessionJudge(startingAt(session.machine(), before.position()), reached -> {}), before);
            open = stretch;
            coming.add(stretch);
        }
        stretch.judge.expect(instruction);
    }

    /** A limit switch can leave an axis past its travel, and the way back starts there. */
    private static Machine startingAt(Machine machine, Position start) {
        Machine.Builder here = machine.toBuilder().start(start);
        for (Axis axis : machine.axes()) {
            AxisLimits limits = machine.limits(axis);
            double at = start.get(axis);
            here.axis(axis, limits.withTravel(Math.min(limits.min(), at), Math.max(limits.max(), at)));
        }
        return here.build();
    }

    /** Ends a stretch: the session has carried it out {@code whole}, or else has dropped the rest. */
    void endStretch(boolean whole, SessionStatus now) {
        if (open != null) {
            open.whole = whole;
            open.end = now.time();
            open = null;
        }
    }

    void allow(double feedOverride, double spindleOverride) {
        feed.set(feedOverride);
        spindle.set(spindleOverride);
    }

    /** Tells of the violations that have been found since the last call. */
    synchronized void tell(Consumer<String> log) {
        for (; told < violations.size(); told++) {
            log.accept("the motion broke a guarantee: " + violations.get(told));
        }
    }

    public synchronized List<Violation> violations() {
        return List.copyOf(violations);
    }

    public synchronized double seconds() {
        return seconds;
    }

    @Override
    public void onTick(Tick tick) {
        double time = tick.setpoint().time();
        while (!coming.isEmpty() && coming.element().before.time() <= time) {
            finish(true);
            current = coming.remove();
        }
        if (tick.homing() || (current != null && time > current.end)) {
            finish(true);
        }
        feed.follow(time);
        spindle.follow(time);
        Stretch stretch = current;
        if (stretch != null && (stretch.begun || active)) {
            begin(stretch);
            stretch.judge.onTick(tick);
        }
    }

    @Override
    public void onState(SessionState state) {
        active = state != SessionState.IDLE && state.takesInput();
        // A stretch that has not begun may have been fed after this stop.
        if ((state == SessionState.ABORTED || state == SessionState.FAULTED) && current != null && current.begun) {
            finish(state == SessionState.ABORTED);
        }
    }

    @Override
    public void onEvent(Event event) {
        events.accept(event);
    }

    @Override
    public void onAnswer(Answer answer) {
        if (current != null) {
            current.judge.onAnswer(answer);
        }
    }

    /** Gives the verdict on the stretch in hand. Call it from another thread only once the session is closed. */
    void finish(boolean atRest) {
        Stretch stretch = current;
        current = null;
        if (stretch != null && (stretch.begun || stretch.whole)) {
            begin(stretch);
            TrajectoryChecker checker = stretch.judge.checker();
            record(stretch.whole ? checker.finish() : checker.finishEarly(atRest));
        }
    }

    private void begin(Stretch stretch) {
        if (!stretch.begun) {
            stretch.begun = true;
            TrajectoryChecker checker = stretch.judge.checker();
            checker.allowFeed(feed.allowed);
            checker.allowSpindleSpeed(spindle.allowed);
            checker.accept(stretch.before.position().toArray(), 0, List.of());
        }
    }

    private synchronized void record(Verdict verdict) {
        seconds += verdict.duration();
        verdict.violations().stream().limit(MOST_LISTED - violations.size()).forEach(violations::add);
    }

    /** The highest that an override has lately been. The server's thread sets it, and the listener thread follows it. */
    private final class Allowance {
        private final ObjDoubleConsumer<TrajectoryChecker> grant;
        private final DoubleAccumulator highestSet = new DoubleAccumulator(Math::max, 1);
        private volatile double override = 1;
        private double allowed = 1;
        private double allowedUntil;

        Allowance(ObjDoubleConsumer<TrajectoryChecker> grant) {
            this.grant = grant;
        }

        void set(double factor) {
            override = factor;
            highestSet.accumulate(factor);
        }

        void follow(double time) {
            double highest = Math.max(override, highestSet.getThenReset());
            if (highest >= allowed || time > allowedUntil) {
                if (current != null && current.begun && highest != allowed) {
                    grant.accept(current.judge.checker(), highest);
                }
                allowed = highest;
                allowedUntil = time + GRACE;
            }
        }
    }
}
