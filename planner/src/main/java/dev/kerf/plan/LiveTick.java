package dev.kerf.plan;

import dev.kerf.gcode.Event;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * One tick of live motion: a point of the plan, and how it was reached.
 *
 * <p>The ticks still to be played form a chain that always ends at rest. The servo thread takes each link with one
 * atomic swap, and the governor replaces the chain's end with one compare-and-set, which fails if the link has been
 * taken. So neither waits for the other, and the machine never sees half of a change.
 */
final class LiveTick {
    private static final AtomicReferenceFieldUpdater<LiveTick, Object> NEXT =
            AtomicReferenceFieldUpdater.newUpdater(LiveTick.class, Object.class, "next");
    private static final Object TAKEN = new Object();
    private static final Object END = new Object();

    /** Counts the ticks along the chain. */
    final long index;

    final LiveSpan at;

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
    final Limit limit;
    final double pace;
    final List<Event> events;

    private volatile Object next = END;

    /** The first tick of a chain, at the head of a queue of spans. */
    LiveTick(LiveSpan head) {
        MotionState state = new MotionState();
        head.span.sample(0, state);
        index = 0;
        at = head;
        time = 0;
        step = 0;
        change = 0;
        level = true;
        position = state.position;
        previous = position;
        beforePrevious = position;
        limit = state.limit;
        pace = state.pace;
        events = List.of();
    }

    /** The tick after {@code from}, which is not linked to it yet. */
    LiveTick(LiveTick from, double step, LiveSpan at, double time, MotionState state, List<Event> events) {
        index = from.index + 1;
        this.at = at;
        this.time = time;
        this.step = step;
        // Where velocity and acceleration are zero, a jump of the rate changes neither.
        change = from.isParked() ? 0 : step - from.step;
        level = change == 0;
        position = state.position.clone();
        previous = from.position;
        beforePrevious = from.previous;
        limit = state.limit;
        pace = state.pace;
        this.events = events;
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
    LiveTick peek() {
        return next instanceof LiveTick tick ? tick : null;
    }

    boolean isLast() {
        return next == END;
    }

    /** For the servo thread: the next tick, which can no longer be replaced; or this one at the end of the chain. */
    LiveTick take() {
        return isLast() ? this : (LiveTick) NEXT.getAndSet(this, TAKEN);
    }

    /** For the governor: makes these ticks the rest of the chain, unless the servo thread has gone past this one. */
    boolean continueWith(List<LiveTick> ticks) {
        for (int i = 1; i < ticks.size(); i++) {
            NEXT.lazySet(ticks.get(i - 1), ticks.get(i));
        }
        Object old = next;
        return old != TAKEN && NEXT.compareAndSet(this, old, ticks.get(0));
    }
}
