package dev.kerf.plan.internal.play;

import dev.kerf.gcode.Event;
import dev.kerf.gcode.Move;
import dev.kerf.machine.Axis;
import dev.kerf.plan.Limit;
import dev.kerf.plan.Setpoint;
import dev.kerf.plan.internal.span.MotionState;
import dev.kerf.plan.internal.span.Playhead;
import dev.kerf.plan.internal.span.Span;
import dev.kerf.plan.internal.span.SpanLink;
import dev.kerf.plan.internal.sync.SyncPoint;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * One tick: a point of the plan, and how it was reached.
 *
 * <p>The ticks still to be played form a chain that always ends at rest. The servo thread takes each link with one
 * atomic swap, and the governor replaces the chain's end with one compare-and-set, which fails if the link has been
 * taken. So neither waits for the other, and the machine never sees half of a change.
 */
final class PlanTick {
    private static final AtomicReferenceFieldUpdater<PlanTick, Object> NEXT =
            AtomicReferenceFieldUpdater.newUpdater(PlanTick.class, Object.class, "next");
    private static final Object TAKEN = new Object();

    /** Counts the ticks along the chain. */
    final long index;

    final SpanLink at;

    /** The time into the span, s. */
    final double time;

    /** The plan's time since the tick before, s: the rate times the period. A point of rest may have cut it short. */
    final double step;

    /** This step less the one before, s. */
    final double change;

    /** Whether the rate is constant here, so that keeping it is legal for as long as the plan lasts. */
    final boolean level;

    final double[] position;
    final double[] previous;
    final double[] beforePrevious;

    /** The motion as it is played, with derivatives by the clock's time. */
    private final MotionState state;

    /** The span that gives the line and the move. The tick is on a later one if it carries the events at a stop. */
    private final Span source;

    private final List<Event> events;

    /** See {@link LiveMotion#reserveShare()}. It is set before the tick is linked. */
    double reserveShare = 1;

    /** The next tick, {@link #TAKEN}, or null at the end of the chain. */
    private volatile @Nullable Object next;

    /** The first tick of a chain, at the head of a queue of spans. */
    PlanTick(SpanLink head) {
        this(head, 0, 0);
    }

    /** The first tick of a chain that starts at a constant rate. Its differences are unknown until two ticks later. */
    PlanTick(SpanLink head, double time, double step) {
        state = new MotionState();
        head.span.sample(time, state);
        index = 0;
        at = head;
        source = head.span;
        this.time = time;
        this.step = step;
        change = 0;
        level = true;
        position = state.position;
        previous = position;
        beforePrevious = position;
        events = List.of();
    }

    /**
     * The tick after {@code from}, which is not linked to it yet.
     *
     * @param playedAtOnce whether it is played before the playhead moves again, so that it need not copy the derivatives
     */
    PlanTick(PlanTick from, double step, Playhead playhead, Span source, double period, boolean playedAtOnce) {
        this.source = source;
        index = from.index + 1;
        at = playhead.link();
        time = playhead.time();
        this.step = step;
        // Where velocity and acceleration are zero, a jump of the rate changes neither.
        change = from.isParked() ? 0 : step - from.step;
        level = change == 0;
        boolean asPlanned = playedAtOnce && step == period && level && from.level && source.feedScale() == 1;
        state = asPlanned ? playhead.state() : playhead.state().playedAt(step / period);
        Move move = source.move();
        // The plan's pace is a share of the overridden feed, and a setpoint's is one of the programmed feed.
        state.pace *= step == 0 || move == null || move.feed().isRapid() ? 1 : Math.min(1, source.feedScale());
        position = asPlanned ? state.position.clone() : state.position;
        // A sync point's task ends at rest, wherever it began.
        boolean atSyncPoint = at.span.shape() instanceof SyncPoint;
        previous = atSyncPoint ? position : from.position;
        beforePrevious = atSyncPoint ? position : from.previous;
        events = from.at.eventsUpTo(at);
        // The rate is known only on the ticks. While it changes, the differences that were checked are the derivatives.
        for (int axis = 0; axis < Axis.COUNT && !(level && from.level); axis++) {
            double bend = secondDifference(axis);
            state.acceleration[axis] = bend / (period * period);
            state.jerk[axis] = (bend - from.secondDifference(axis)) / (period * period * period);
        }
    }

    /** Whether the two positions before this one are known, against which a change of the rate is checked. */
    boolean hasHistory() {
        return index >= 2;
    }

    double secondDifference(int axis) {
        return (position[axis] - previous[axis]) - (previous[axis] - beforePrevious[axis]);
    }

    /** Fills in all of a setpoint but its time. A tick that is {@code repeated} is the last of its chain, and at rest. */
    void copyTo(Setpoint setpoint, boolean repeated) {
        state.copyTo(setpoint);
        setpoint.setSource(source.line(), repeated || step == 0 ? null : source.move());
        setpoint.setEvents(repeated ? List.of() : events);
        if (repeated) {
            for (int i = 0; i < Axis.COUNT; i++) {
                setpoint.setMotion(Axis.ALL.get(i), position[i], 0, 0, 0);
            }
            setpoint.setLimit(Limit.REST, 1);
        }
    }

    /** Whether the tick is on a point where the plan itself is at rest. */
    boolean isOnRestPoint() {
        return at.span.endsAtRest() && time == at.span.duration();
    }

    /** Whether the tick has come to a point of rest at a constant rate, so that any rate may follow. */
    boolean isParked() {
        return level && isOnRestPoint();
    }

    /** The plan's time, s. */
    double planTime() {
        return at.start + time;
    }

    /** The next tick; null at the end of the chain, and once the servo thread has gone on to it. */
    @Nullable
    PlanTick peek() {
        return next instanceof PlanTick tick ? tick : null;
    }

    boolean isLast() {
        return next == null;
    }

    /** For the servo thread: the next tick, which can no longer be replaced; or this one at the end of the chain. */
    PlanTick take() {
        return isLast() ? this : (PlanTick) NEXT.getAndSet(this, TAKEN);
    }

    /** Makes a tick the next, while no other thread can take this one. */
    void append(@Nullable PlanTick tick) {
        NEXT.lazySet(this, tick);
    }

    /** For the governor: makes these ticks the rest of the chain, unless the servo thread has gone past this one. */
    boolean continueWith(List<PlanTick> ticks) {
        for (int i = 1; i < ticks.size(); i++) {
            ticks.get(i - 1).append(ticks.get(i));
        }
        Object old = next;
        return old != TAKEN && NEXT.compareAndSet(this, old, ticks.get(0));
    }
}
