package dev.kerf.plan.internal.span;

import dev.kerf.gcode.Event;
import dev.kerf.machine.Position;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A link in a queue of spans. One thread may append while another reads. */
public final class SpanLink {
    public final Span span;

    /** Counts the spans from the head of the queue. */
    public final long index;

    /** Where the span starts in the plan's time, s. Good for distances ahead, but too coarse to sample by. */
    public final double start;

    private volatile @Nullable SpanLink next;

    private SpanLink(Span span, long index, double start) {
        this.span = span;
        this.index = index;
        this.start = start;
    }

    /** The head of a queue, which stands at a position for no time. */
    public static SpanLink standingAt(Position position) {
        Span.Shape still = new Standstill(position.toArray());
        return new SpanLink(new Span(still, 0, 0, 0, null, List.of(), true, 1), 0, 0);
    }

    public SpanLink append(Span following) {
        SpanLink link = new SpanLink(following, index + 1, end());
        next = link;
        return link;
    }

    /** The span after this one; null until it is released. */
    public @Nullable SpanLink next() {
        return next;
    }

    /**
     * Cuts off a link that nobody will read again. One that has grown old would otherwise keep every later span alive
     * through each collection of the young ones.
     */
    public void unlink() {
        next = null;
    }

    /** The events of the spans after this one, up to and with {@code last}. */
    public List<Event> eventsUpTo(SpanLink last) {
        List<Event> latest = List.of();
        int count = 0;
        for (SpanLink link = next; link != null && link.index <= last.index; link = link.next) {
            latest = link.span.events().isEmpty() ? latest : link.span.events();
            count += link.span.events().size();
        }
        return count == latest.size() ? latest : firstEvents(count);
    }

    private List<Event> firstEvents(int count) {
        Event[] all = new Event[count];
        int taken = 0;
        for (SpanLink link = next; link != null && taken < count; link = link.next) {
            List<Event> events = link.span.events();
            for (int i = 0; i < events.size(); i++) {
                all[taken++] = events.get(i);
            }
        }
        return List.of(all);
    }

    public double end() {
        return start + span.duration();
    }
}
