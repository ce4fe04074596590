package dev.kerf.verify.internal.judge;

import dev.kerf.gcode.Event;
import dev.kerf.verify.Verdict.Violation;
import dev.kerf.verify.Verdict.Violation.Kind;
import dev.kerf.verify.internal.Criteria;
import dev.kerf.verify.internal.Findings;
import dev.kerf.verify.internal.track.Bracket;
import dev.kerf.verify.internal.track.MoveSpec;
import dev.kerf.verify.internal.track.PlacedEvent;
import dev.kerf.verify.internal.track.Trail;
import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Queue;

/**
 * Asks for each of the program's events once, in order, and in its place.
 *
 * <p>An event may come from the tick that brings the tool within the tolerance of its place, up to the one that takes it
 * out again. One that stops the machine comes on the point or with the first tick off it. At a dwell, an event comes on
 * the side of the dwell on which the program has it.
 */
final class EventJudge {
    /** The first and the last tick of a wait may show a step. */
    private static final int MOVING_TICKS = 2;

    private final Queue<PlacedEvent> expected;
    private final Bracket bracket;
    private final Findings findings;
    private final Trail trail;

    /** Events that have come, and whose dwell is yet to follow. */
    private final Queue<Given> beforeDwell = new ArrayDeque<>();

    /** Counts the ticks without a step. */
    private long stillTicks;

    /** Whether the caller passes events at all. */
    private boolean judged;

    EventJudge(Queue<PlacedEvent> expected, Bracket bracket, Findings findings, Trail trail) {
        this.expected = expected;
        this.bracket = bracket;
        this.findings = findings;
        this.trail = trail;
    }

    /** Notes that the tool has come within the tolerance of a move's end. */
    void arrive(MoveSpec spec) {
        spec.stillTicksOnArrival = stillTicks;
    }

    /** Judges the events of the latest tick. */
    void accept(List<Event> events) {
        judged = true;
        for (int i = 0; i < events.size(); i++) {
            if (!take(events.get(i))) {
                report(Kind.STRAY_EVENT, findings.time(), events.get(i));
            }
        }
    }

    /** Counts the latest step, made so many times. */
    void pass(long ticks) {
        stillTicks += trail.isStill(findings.criteria.stillWithin()) ? ticks : 0;
    }

    private void missNext() {
        Event missed = expected.remove().event();
        if (judged) {
            report(Kind.MISSED_EVENT, findings.time(), missed);
        }
    }

    /** Reports what was due before a piece, and can no longer come. */
    void toolIsPast(long index) {
        while (!expected.isEmpty() && expected.element().after().lastPiece < index) {
            missNext();
        }
        while (!beforeDwell.isEmpty() && beforeDwell.element().placed().after().lastPiece < index) {
            Given given = beforeDwell.remove();
            PlacedEvent placed = given.placed();
            if (!hasStood(given.stillTicks(), placed.after().dwell - placed.dwellBefore())) {
                report(Kind.STRAY_EVENT, given.time(), placed.event());
            }
        }
    }

    /** Strikes an event off those expected. Returns whether it was the next of them, and due. */
    private boolean take(Event event) {
        boolean isNext = true;
        for (Iterator<PlacedEvent> all = expected.iterator(); all.hasNext(); isNext = false) {
            PlacedEvent placed = all.next();
            if (Objects.equals(placed.event(), event)) {
                all.remove();
                if (placed.after().dwell > placed.dwellBefore()) {
                    beforeDwell.add(new Given(placed, findings.time(), stillTicks));
                }
                return isNext && isDue(placed);
            }
        }
        return false;
    }

    private boolean isDue(PlacedEvent placed) {
        MoveSpec spec = placed.after();
        boolean needsPoint = findings.criteria.exact() && placed.event().kind().stopsMotion();
        return bracket.hasReached(spec)
                && hasStood(spec.stillTicksOnArrival, placed.dwellBefore())
                && (!needsPoint
                        || Math.min(spec.distance(trail.now, spec.end), spec.distance(trail.before, spec.end))
                                <= Criteria.ON_PATH + spec.blur);
    }

    private boolean hasStood(long stillTicksThen, double seconds) {
        return (stillTicks - stillTicksThen + MOVING_TICKS) * findings.period * AxisJudge.ROUNDING >= seconds;
    }

    private void report(Kind kind, double time, Event event) {
        findings.add(new Violation(kind, null, time, event.line(), 1, 0));
    }

    private record Given(PlacedEvent placed, double time, long stillTicks) {}
}
