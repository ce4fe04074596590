package dev.kerf.plan;

import java.util.ArrayDeque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The motion that is planned and not yet released. It always ends at rest, so it can be played out as it stands. */
final class Route {
    private final Bounds bounds;
    private final ArrayDeque<Run> runs = new ArrayDeque<>();

    Route(Bounds bounds) {
        this.bounds = bounds;
    }

    /** Adds runs that start from rest where the route ends. */
    void append(List<Run> more) {
        runs.addAll(more);
    }

    /** Goes on without a stop into runs that overlap the route's end, or changes nothing and returns false. */
    boolean splice(List<Run> more, double seam) {
        for (int i = 0; i < more.size(); i++) {
            if (runs.peekLast() instanceof ContourRun head
                    && more.get(i) instanceof ContourRun tail
                    && covers(head, seam)
                    && covers(tail, seam)
                    && Splice.join(bounds, head, tail, seam)) {
                runs.addAll(more.subList(i + 1, more.size()));
                return true;
            }
        }
        return false;
    }

    private static boolean covers(ContourRun run, double place) {
        Contour contour = run.contour();
        return contour.place[0] < place && place < contour.place[2 * contour.cells];
    }

    /** The contour being released, if it is the last run, onto which more can be spliced. */
    @Nullable
    ContourRun open() {
        return runs.size() == 1 && runs.getFirst() instanceof ContourRun run ? run : null;
    }

    /** Whether releasing another span could take away cells that a splice needs, whose tail starts at {@code handover}. */
    boolean nears(double handover, double seam) {
        ContourRun run = open();
        if (run == null) {
            return runs.size() <= 1;
        }
        Contour contour = run.contour();
        int free = run.firstFreeCell();
        int ahead = free + Splice.SEARCHED + Splice.REFITTED + Splice.LEAST_LEAD + 1;
        return ahead >= contour.cells || contour.place[2 * ahead] >= seam || contour.place[2 * free + 2] >= handover;
    }

    /** The next span of the first run; null if that run has just ended, or there is none. */
    @Nullable
    Span step() {
        Run run = runs.peekFirst();
        Span span = run == null ? null : run.next();
        if (span == null) {
            runs.pollFirst();
        }
        return span;
    }

    boolean isEmpty() {
        return runs.isEmpty();
    }
}
