package dev.kerf.plan.internal.chord;

import dev.kerf.gcode.Event;
import dev.kerf.plan.internal.span.Span;
import dev.kerf.plan.internal.span.Standstill;
import java.util.List;

/**
 * Motion that is known without planning. The chords before it have no say in those after it.
 *
 * @param isHalt whether the machine is at rest, as for an exact stop, a dwell, an event, a sync point or the end; otherwise it cruises
 */
public record KnownMotion(List<Span> spans, boolean isHalt) implements Step {
    /** A wait and its events. It has no span if it only stops the motion. */
    static KnownMotion halt(Standstill place, int line, double seconds, List<Event> events) {
        boolean idle = seconds == 0 && events.isEmpty();
        return new KnownMotion(
                idle ? List.of() : List.of(new Span(place, 0, seconds, line, null, events, true, 1)), true);
    }
}
