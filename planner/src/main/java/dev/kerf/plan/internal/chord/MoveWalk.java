package dev.kerf.plan.internal.chord;

import dev.kerf.gcode.Event;
import dev.kerf.gcode.Move;
import dev.kerf.plan.internal.span.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleBinaryOperator;

/** Walks along chords from each point where a span must begin to the next: a new move, a new override, or events. */
public final class MoveWalk {
    private List<Chord> chords;
    private int chord;

    /** How many of that chord's entries have been passed. */
    private int entries;

    private Move move;
    private List<Event> events;
    private double arcLength;

    public MoveWalk(List<Chord> chords) {
        this.chords = chords;
        move = chords.get(0).move;
        events = chords.get(0).events;
        arcLength = chords.get(0).startArcLength;
    }

    /**
     * Cuts a shape in closed form along some chords into a span for each such point.
     *
     * @param timeAt the shape's time at an arc length, given the time at the point before
     */
    public static List<Span> spans(
            List<Chord> chords,
            Span.Shape shape,
            double from,
            double to,
            boolean endsAtRest,
            DoubleBinaryOperator timeAt) {
        List<Span> spans = new ArrayList<>();
        MoveWalk walk = new MoveWalk(chords);
        double start = from;
        for (boolean more = true; more; ) {
            Move move = walk.move;
            List<Event> events = walk.events;
            more = walk.advanceBefore(Double.POSITIVE_INFINITY);
            double end = more ? timeAt.applyAsDouble(walk.arcLength, start) : to;
            spans.add(new Span(
                    shape,
                    start,
                    end - start,
                    move.line(),
                    move,
                    events,
                    endsAtRest && !more,
                    walk.chord().limits.feedScale()));
            start = end;
        }
        return spans;
    }

    /** Goes to the next such point if it lies before {@code limit}, and says whether it did. */
    public boolean advanceBefore(double limit) {
        for (Chord here = chord(); ; entries = 0) {
            if (entries < here.entries.size()) {
                Chord.Entry entry = here.entries.get(entries);
                if (entry.arcLength() >= limit) {
                    return false;
                }
                entries++;
                return enter(entry.arcLength(), entry.move(), entry.events());
            }
            if (chord == chords.size() - 1 || here.endArcLength >= limit) {
                return false;
            }
            Chord next = chords.get(++chord);
            if (next.move != move || next.limits.feedScale() != here.limits.feedScale() || !next.events.isEmpty()) {
                entries = 0;
                return enter(next.startArcLength, next.move, next.events);
            }
            here = next;
        }
    }

    private boolean enter(double at, Move entered, List<Event> happening) {
        arcLength = at;
        move = entered;
        events = happening;
        return true;
    }

    /** Goes on along chords that begin as the present ones do, less some at the front. */
    public void continueWith(List<Chord> others, int dropped) {
        chords = others;
        chord -= dropped;
    }

    public List<Chord> chords() {
        return chords;
    }

    public Chord chord() {
        return chords.get(chord);
    }

    public Move move() {
        return move;
    }

    /** Those that happen at this point. */
    public List<Event> events() {
        return events;
    }

    public double arcLength() {
        return arcLength;
    }
}
