package dev.kerf.plan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.eclipse.collections.impl.list.mutable.primitive.IntArrayList;
import org.jspecify.annotations.Nullable;

/** Plans one contour from rest to rest: guess a time law, then fit and retime in turn until the checks pass. */
final class ContourPlanner {
    private static final int ROUNDS = (int) Tune.get("rounds", 1);
    private static final int REPAIR_ROUNDS = 10;
    private static final int FIRST_STEPS = (int) Tune.get("steps1", 20);
    private static final int LATER_STEPS = (int) Tune.get("steps2", 15);
    private static final int LAST_STEPS = (int) Tune.get("steps3", 15);
    private static final double ROUGH = Tune.get("rough", 0.01);
    private static final double FINE = Tune.get("fine", 0.001);

    private final Polyline path;
    private final Outline outline;
    private final double widestCell;
    private final double[] cornerPulls;
    private final List<Knots.Refinement> refinements = new ArrayList<>();
    private double narrowed = NearZones.NARROWED;
    private TimeLaw law;

    private ContourPlanner(Polyline path, double widestCell) {
        this.path = path;
        this.widestCell = widestCell;
        outline = new Outline(path);
        cornerPulls = new double[outline.corners.length];
        Arrays.fill(cornerPulls, 1);
        law = FirstGuess.of(path, outline);
    }

    /** Returns a contour that has passed every check, or null if none was found. Cells last at most {@code widestCell} s. */
    static @Nullable Contour plan(Polyline path, double widestCell) {
        return new ContourPlanner(path, widestCell).plan();
    }

    private @Nullable Contour plan() {
        Tune.N[10] += (long) (law.duration() * 1000);
        for (int round = 0;
                round < ROUNDS + REPAIR_ROUNDS && law.duration() > 0 && Double.isFinite(law.duration());
                round++) {
            boolean last = round >= ROUNDS - 1;
            Contour contour = Contour.along(path, law, Knots.widths(path, law, widestCell, refinements));
            Matching matching = new Matching(path, outline, new NearZones(path, law, narrowed), contour);
            ContourFit fit = new ContourFit(matching, ContourFit.evenStiffness(path, contour.cells), cornerPulls);
            fit.relax(round == 0 ? FIRST_STEPS : last ? LAST_STEPS : LATER_STEPS);
            Tune.N[6] += contour.cells;
            Tune.log(
                    "%s[%d cells %.3fs",
                    round == 0 ? "\n  " + path.count + " chords " : "", contour.cells, law.duration());
            if (last && !refine(contour, fit.tighten(), 0.5)) {
                Tune.N[7]++;
                Tune.log(" FIT %d]", refinements.size());
                continue;
            }
            CellLoads loads = new CellLoads(path, contour);
            SpeedCaps.set(path, contour, loads, 0, contour.cells);
            Retimer retimer = new Retimer(contour, loads);
            retimer.retime(last ? FINE : ROUGH);
            double kept = last ? retimer.makeLegal() : 1;
            law = contour.law();
            Tune.N[11 + Math.min(round, 8)] += (long) (law.duration() * 1000);
            Tune.log(" -> %.3fs kept %.3f]", law.duration(), kept);
            if (last && kept > 0.98) {
                if (refine(contour, NearZones.strays(path, contour, law), 1)) {
                    return contour;
                }
                Tune.N[8]++;
                Tune.log("STRAY");
                narrowed *= 0.85;
            } else if (last) {
                Tune.N[9]++;
            }
        }
        return null;
    }

    /** Asks for shorter cells in place of faulty ones, and says whether there were none. */
    private boolean refine(Contour contour, IntArrayList faulty, double factor) {
        faulty.forEach(cell -> refinements.add(new Knots.Refinement(
                contour.place[2 * cell + 1],
                Math.min(
                        factor * contour.width(cell),
                        Math.max(Polyline.WIDEST_NEAR_JUNCTION, contour.width(cell) / 2)))));
        refinements.sort(Comparator.comparingDouble(Knots.Refinement::place));
        return faulty.isEmpty();
    }
}
