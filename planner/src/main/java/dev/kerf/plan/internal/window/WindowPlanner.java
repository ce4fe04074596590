package dev.kerf.plan.internal.window;

import dev.kerf.machine.Axis;
import dev.kerf.plan.internal.chord.Bounds;
import dev.kerf.plan.internal.chord.Chord;
import dev.kerf.plan.internal.curve.Contour;
import dev.kerf.plan.internal.curve.Polyline;
import dev.kerf.plan.internal.span.Span;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Plans chords, at rest or cruising at either end: in one run if it can, and otherwise with stops that close in on the trouble. */
final class WindowPlanner {
    private static final Logger LOG = LoggerFactory.getLogger(WindowPlanner.class);

    private WindowPlanner() {}

    /**
     * Plans chords between halts or cruises. Nothing will be spliced to them, so a line can have its exact S-curve, and so can each
     * of many lines on a machine where blending them gains nothing.
     */
    static List<Run> planWhole(Bounds bounds, List<Chord> chords, Function<Polyline, @Nullable Contour> contours) {
        if (!chords.isEmpty() && StraightShape.fits(chords)) {
            return straight(bounds, chords);
        }
        List<Run> runs = plan(bounds, chords, contours);
        List<Span> stopping = runs.size() == 1 && runs.get(0) instanceof ContourRun blended
                ? lineByLine(bounds, chords, blended.contour().law().duration())
                : List.of();
        return stopping.isEmpty() ? runs : List.of(new Run.Fixed(stopping));
    }

    /** An S-curve for each line, if the chords are lines and that takes less than {@code seconds}; otherwise none. */
    private static List<Span> lineByLine(Bounds bounds, List<Chord> chords, double seconds) {
        List<StraightShape> lines = new ArrayList<>();
        double left = seconds;
        for (int first = 0, last = 1; last <= chords.size(); last++) {
            if (last == chords.size() || chords.get(last).startsAtJunction) {
                List<Chord> line = chords.subList(first, last);
                if (left <= 0 || !StraightShape.fits(line)) {
                    return List.of();
                }
                StraightShape shape = new StraightShape(bounds, line);
                lines.add(shape);
                // A stop waits for the next tick.
                left -= shape.duration() + bounds.machine.period();
                first = last;
            }
        }
        return left > 0 ? lines.stream().flatMap(line -> line.spans().stream()).toList() : List.of();
    }

    private static List<Run> straight(Bounds bounds, List<Chord> chords) {
        return List.of(new Run.Fixed(new StraightShape(bounds, chords).spans()));
    }

    /** Returns the runs in order; each after the first costs a fallback stop. {@code contours} gives a checked contour, or null. */
    static List<Run> plan(Bounds bounds, List<Chord> chords, Function<Polyline, @Nullable Contour> contours) {
        if (chords.size() <= 1) {
            return chords.isEmpty() ? List.of() : straight(bounds, chords);
        }
        Contour contour = contours.apply(new Polyline(chords, bounds, new boolean[Axis.COUNT]));
        if (contour != null) {
            return List.of(new ContourRun(bounds, contour, chords));
        }
        // A stop within a line would leave a mark.
        if (StraightShape.fits(chords)) {
            return straight(bounds, chords);
        }
        int stop = middleStop(chords);
        LOG.debug(
                "{}: no blend passed the checks, so the machine stops before line {}",
                Chord.lines(chords),
                chords.get(stop).move.line());
        List<Run> runs = new ArrayList<>(plan(bounds, chords.subList(0, stop), contours));
        runs.addAll(plan(bounds, chords.subList(stop, chords.size()), contours));
        return runs;
    }

    /**
     * The junction nearest to the middle. Failing that, a vertex between two moves, which leaves the run-up and the
     * run-out of a cruise whole; and failing that, the middle vertex.
     */
    private static int middleStop(List<Chord> chords) {
        return nearestToMiddle(chords, vertex -> chords.get(vertex).startsAtJunction)
                .or(() -> nearestToMiddle(chords, vertex -> !chords.get(vertex).hasLimitsOf(chords.get(vertex - 1))))
                .orElse(chords.size() / 2);
    }

    private static Optional<Integer> nearestToMiddle(List<Chord> chords, IntPredicate fits) {
        return IntStream.range(1, chords.size())
                .filter(fits)
                .boxed()
                .min(Comparator.comparingInt(vertex -> Math.abs(vertex - chords.size() / 2)));
    }
}
