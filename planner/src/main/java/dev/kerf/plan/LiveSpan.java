package dev.kerf.plan;

import dev.kerf.machine.Position;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A link in the queue of released spans. The planning thread appends, and the governor reads. */
final class LiveSpan {
    final Span span;

    /** Counts the spans from the head of the queue. */
    final long index;

    /** Where the span starts in the plan's time, s. Good for distances ahead, but too coarse to sample by. */
    final double start;

    private volatile @Nullable LiveSpan next;

    private LiveSpan(Span span, long index, double start) {
        this.span = span;
        this.index = index;
        this.start = start;
    }

    /** The head of a queue, which stands at a position for no time. */
    static LiveSpan standingAt(Position position) {
        double[] coordinates = position.toArray();
        Span.Shape still = (time, state) -> {
            System.arraycopy(coordinates, 0, state.position, 0, coordinates.length);
            state.limit = Limit.REST;
            state.pace = 1;
        };
        return new LiveSpan(new Span(still, 0, 0, 0, null, List.of(), true, 1), 0, 0);
    }

    LiveSpan append(Span following) {
        LiveSpan link = new LiveSpan(following, index + 1, end());
        next = link;
        return link;
    }

    /** The span after this one; null until it is released. */
    @Nullable
    LiveSpan next() {
        return next;
    }

    double end() {
        return start + span.duration();
    }
}
