package dev.kerf.plan.internal.play;

import dev.kerf.gcode.Dwell;
import dev.kerf.gcode.Instruction;
import dev.kerf.gcode.Move;
import dev.kerf.machine.Axis;
import dev.kerf.plan.internal.chord.Bounds;
import dev.kerf.plan.internal.chord.Chord;
import dev.kerf.plan.internal.chord.MoveLimits;
import dev.kerf.plan.internal.path.Flattener;
import dev.kerf.plan.internal.span.Span;
import dev.kerf.plan.internal.sync.SyncPoint;
import java.util.ArrayDeque;
import java.util.List;

/** Keeps rough counts of the time that is not yet released, at the programmed feeds, and of what is not yet played. */
final class Backlog {
    /** mm: coarse chords give a length that is near enough. */
    private static final double SAG = 0.1;

    /** {@code before} counts the instructions that were added ahead of this one. */
    private record Queued(Instruction instruction, double seconds, long before) {}

    /** Once the span with this index is played, that many instructions are done with. */
    private record Mark(long span, long done) {}

    private final Bounds bounds;
    private final ArrayDeque<Queued> queue = new ArrayDeque<>();
    private final ArrayDeque<Mark> marks = new ArrayDeque<>();
    private long added;
    private long played;
    private long spans;
    private double queuedSeconds;
    private double releasedOfFirst;

    Backlog(Bounds bounds) {
        this.bounds = bounds;
    }

    void add(Instruction instruction) {
        // A pass is one tick of the plan, and must be taken whole however long it lasts.
        double seconds = instruction instanceof Move move
                ? move.feedControl().gearing().followsAngle() ? 0 : secondsOf(move)
                : instruction instanceof Dwell dwell ? dwell.seconds() : 0;
        if (seconds > 0) {
            queue.add(new Queued(instruction, seconds, added));
            queuedSeconds += seconds;
        }
        added++;
    }

    /** At most how many instructions are still to be played, when the span with this index is; the first has 1. */
    long unplayed(long span) {
        while (!marks.isEmpty() && marks.getFirst().span() <= span) {
            played = marks.remove().done();
        }
        return added - played;
    }

    double seconds() {
        return queue.isEmpty()
                ? 0
                : Math.max(
                        0,
                        queuedSeconds
                                - Math.min(releasedOfFirst, queue.getFirst().seconds()));
    }

    void release(Span span) {
        spans++;
        if (span.move() == null && span.duration() <= SyncPoint.SECONDS) {
            return;
        }
        while (queue.size() > 1 && !isOf(queue.getFirst().instruction(), span)) {
            queuedSeconds -= queue.remove().seconds();
            releasedOfFirst = 0;
        }
        releasedOfFirst += span.duration() * span.feedScale();
        if (!queue.isEmpty()) {
            marks.add(new Mark(spans, queue.getFirst().before()));
        }
    }

    void clear() {
        marks.add(new Mark(spans, added));
        queue.clear();
        queuedSeconds = 0;
        releasedOfFirst = 0;
    }

    private static boolean isOf(Instruction instruction, Span span) {
        return span.move() == null
                ? instruction instanceof Dwell && instruction.line() == span.line()
                : instruction == span.move();
    }

    private double secondsOf(Move move) {
        MoveLimits limits = MoveLimits.of(move, bounds.machine);
        double seconds = Double.MIN_NORMAL;
        double[] from = move.start().toArray();
        for (Flattener points = Flattener.of(move, SAG); points.hasNext(); ) {
            double[] to = points.next();
            if (Chord.distance(from, to, Axis.COUNT) > 0) {
                seconds += new Chord(bounds, from, to, 0, limits, true, List.of()).seconds;
            }
            from = to;
        }
        return seconds;
    }
}
