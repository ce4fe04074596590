package dev.kerf.plan;

import dev.kerf.machine.Axis;
import java.util.ArrayList;
import java.util.List;

/** Plans chords from rest to rest: in one run if it can, and otherwise with stops that close in on the trouble. */
final class WindowPlanner {
    private WindowPlanner() {}

    /** Returns the runs in order; each one after the first costs a fallback stop. Cells last at most {@code widestCell} s. */
    static List<Run> plan(Bounds bounds, List<Chord> chords, double widestCell) {
        List<Run> runs = new ArrayList<>();
        if (!chords.isEmpty()) {
            plan(bounds, chords, widestCell, runs);
        }
        return runs;
    }

    private static void plan(Bounds bounds, List<Chord> chords, double widestCell, List<Run> runs) {
        if (chords.size() == 1) {
            runs.add(Run.straight(bounds, chords.get(0)));
            return;
        }
        Contour contour = ContourPlanner.plan(new Polyline(chords, bounds, new boolean[Axis.COUNT]), widestCell);
        if (contour != null) {
            runs.add(new ContourRun(bounds, contour, chords));
            return;
        }
        int stop = middleJunction(chords);
        plan(bounds, chords.subList(0, stop), widestCell, runs);
        plan(bounds, chords.subList(stop, chords.size()), widestCell, runs);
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
