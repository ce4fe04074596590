package dev.kerf.plan;

import dev.kerf.machine.Axis;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Plans chords from rest to rest: in one run if it can, and otherwise with stops that close in on the trouble. */
final class WindowPlanner {
    private WindowPlanner() {}

    /** Returns the runs in order; each one after the first costs a fallback stop. Cells last at most {@code widestCell} s. */
    static List<Run> plan(Bounds bounds, List<Chord> chords, double widestCell) {
        return plan(bounds, chords, path -> ContourPlanner.plan(path, widestCell));
    }

    /** The same, with {@code contours} giving a checked contour for a polyline, or null. */
    static List<Run> plan(Bounds bounds, List<Chord> chords, Function<Polyline, @Nullable Contour> contours) {
        List<Run> runs = new ArrayList<>();
        if (!chords.isEmpty()) {
            plan(bounds, chords, contours, runs);
        }
        return runs;
    }

    private static void plan(
            Bounds bounds, List<Chord> chords, Function<Polyline, @Nullable Contour> contours, List<Run> runs) {
        if (chords.size() == 1) {
            runs.add(Run.straight(bounds, chords.get(0)));
            return;
        }
        Contour contour = contours.apply(new Polyline(chords, bounds, new boolean[Axis.COUNT]));
        if (contour != null) {
            runs.add(new ContourRun(bounds, contour, chords));
            return;
        }
        int stop = middleJunction(chords);
        plan(bounds, chords.subList(0, stop), contours, runs);
        plan(bounds, chords.subList(stop, chords.size()), contours, runs);
    }

    /** The junction nearest to the middle, or the middle vertex if there is none. */
    private static int middleJunction(List<Chord> chords) {
        int middle = chords.size() / 2;
        for (int away = 0; away < middle; away++) {
            if (chords.get(middle - away - 1).endsMove) {
                return middle - away;
            }
            if (chords.get(middle + away - 1).endsMove) {
                return middle + away;
            }
        }
        return middle;
    }
}
