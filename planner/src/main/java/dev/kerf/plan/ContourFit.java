package dev.kerf.plan;

import java.util.Arrays;
import org.eclipse.collections.impl.list.mutable.primitive.IntArrayList;

/**
 * Finds the curve of least jerk that stays in the tube, keeping the three control points at either end.
 *
 * <p>Each sample pulls the curve towards the path. Its pull grows while it is outside the tube and fades while it is
 * inside, so the pulls settle on the Lagrange multipliers of the tube. This one step rounds corners, smooths facets and
 * rounding noise, and joins lines to arcs.
 */
final class ContourFit {
    /** The least pull, which smooths over about twice the time of the quickest corner: (1/2.15)⁶. */
    private static final double LEAST_PULL = Tune.get("least", 0.3);

    /** As a multiple of the least: where more would be needed, the knots are too far apart. */
    private static final double MOST_PULL = 1e13;

    /** The share of the tube that samples aim for; the curve bulges a little between them. */
    private static final double AIM = Tune.get("aim", 0.975);

    /** A sample whose aim has been cut to this share of the tube will not be helped by more. */
    private static final double LEAST_AIM = 0.2;

    /** Cells either side of a fault that move to mend it. */
    private static final int MENDING_CELLS = (int) Tune.get("mend", 10);

    private static final int MENDING_PASSES = 60;
    private static final double POWER = Tune.get("power", 2);
    private static final double CLAMP = Tune.get("clamp", 2);

    private final Matching matching;
    private final Smoother smoother;
    private final Contour contour;
    private final double[] cornerPulls;

    /** By sample: its pull as a multiple of the least, its weight at the least, and the product. */
    private final double[] pull;

    private final double[] leastWeight;
    private final double[] weight;
    private final double[] aim;

    /** {@code cornerPulls} is by corner of the outline; like the contour's own, they start a fit and are left for the next. */
    ContourFit(Matching matching, double[][] stiffness, double[] cornerPulls) {
        this.matching = matching;
        this.cornerPulls = cornerPulls;
        contour = matching.contour;
        smoother = new Smoother(matching, stiffness);
        pull = Arrays.copyOf(contour.pull, matching.size);
        System.arraycopy(cornerPulls, matching.firstCorner, pull, matching.marks, matching.size - matching.marks);
        leastWeight = new double[matching.size];
        weight = new double[matching.size];
        aim = new double[matching.size];
        Arrays.fill(aim, AIM);
        Polyline path = matching.path;
        for (int k = 0; k < matching.size; k++) {
            double narrowing = path.widestTube / path.tube[matching.chord[k]];
            leastWeight[k] = LEAST_PULL * narrowing * narrowing * contour.width(matching.cellOf(k)) / 2;
            weight[k] = pull[k] * leastWeight[k];
        }
        matching.measure(0, contour.cells, false);
    }

    /** Lets the pulls settle for some steps. The curve is then near the tube, but not yet surely within it. */
    void relax(int steps) {
        for (int step = 0; step < steps; step++) {
            smoother.smooth(0, contour.cells, weight);
            matching.measure(0, contour.cells, true);
            for (int k = 0; k < matching.size; k++) {
                double used = matching.distance[k] / (AIM * matching.tube[k]);
                used = used < 1 / CLAMP ? 1 / CLAMP : used > CLAMP ? CLAMP : used;
                setPull(k, pull[k] * used * used * (POWER > 2 ? used : 1) * (POWER > 3 ? used : 1));
            }
            Tune.N[0] += contour.cells;
        }
        keep();
    }

    /** Pulls harder wherever the curve leaves the tube, and returns the cells in which it still does. */
    IntArrayList tighten() {
        PathCheck check = new PathCheck(matching);
        double[] used = new double[2 * contour.cells];
        boolean[] faulty = new boolean[contour.cells];
        IntArrayList ranges = IntArrayList.newListWith(0, contour.cells);
        for (int pass = 0; pass < MENDING_PASSES && ranges.notEmpty(); pass++) {
            for (int r = 0; r < ranges.size(); r += 2) {
                int from = ranges.get(r);
                int to = ranges.get(r + 1);
                if (pass > 0) {
                    smoother.smooth(from, to, weight);
                    matching.measure(from, to, true);
                    Tune.N[1] += to - from;
                }
                check.check(from, to, used);
                blame(from, to, used, faulty);
            }
            ranges = around(faulty);
        }
        keep();
        IntArrayList cells = new IntArrayList();
        for (int cell = 0; cell < contour.cells; cell++) {
            if (faulty[cell]) {
                cells.add(cell);
                if (Tune.FITLOG && cells.size() == 1) {
                    Tune.log(
                            "\n cell %d/%d h %.5f used %.3f %.3f\n",
                            cell, contour.cells, contour.width(cell), used[2 * cell], used[2 * cell + 1]);
                    for (int k = 0; k < matching.size; k++) {
                        if (Math.abs(matching.at[k] - cell - 0.5) < 1.1) {
                            int c = matching.chord[k];
                            Tune.log(
                                    "   %s at %.3f chord %d+%.3f len %.2e d/t %.3f tube %.2e aim %.2f pull %.1e%n",
                                    k < matching.marks ? "m" : "C",
                                    matching.at[k],
                                    c,
                                    (matching.place[k] - matching.path.place[c])
                                            / (matching.path.place[c + 1] - matching.path.place[c]),
                                    matching.path.place[c + 1] - matching.path.place[c],
                                    usedBy(k),
                                    matching.tube[k],
                                    aim[k],
                                    pull[k]);
                        }
                    }
                }
            }
        }
        return cells;
    }

    /** Marks the cells that leave the tube, and raises the pull of the samples that are past their aim. */
    private void blame(int from, int to, double[] used, boolean[] faulty) {
        int firstCorner = matching.cornerFrom(from);
        int lastCorner = matching.cornerFrom(to);
        Arrays.fill(faulty, from, to, false);
        for (int half = 2 * from, corner = firstCorner; half < 2 * to; half++) {
            int first = corner;
            while (corner < lastCorner && matching.at[corner] < matching.at[half + 1]) {
                corner++;
            }
            if (used[half] > 1) {
                faulty[half / 2] = true;
                double atSamples = Math.max(usedBy(half), usedBy(half + 1));
                for (int k = first; k < corner; k++) {
                    atSamples = Math.max(atSamples, usedBy(k));
                }
                double lower = Math.max(LEAST_AIM, (1 + AIM) / 2 - (used[half] - atSamples));
                aim[half] = Math.min(aim[half], lower);
                aim[half + 1] = Math.min(aim[half + 1], lower);
                for (int k = first; k < corner; k++) {
                    aim[k] = Math.min(aim[k], lower);
                }
            }
        }
        raise(2 * from, 2 * to + 1);
        raise(firstCorner, lastCorner);
    }

    private double usedBy(int sample) {
        return matching.distance[sample] / matching.tube[sample];
    }

    /** A corner's distance falls with the sixth root of the pull on it. */
    private void raise(int first, int last) {
        for (int k = first; k < last; k++) {
            double over = usedBy(k) / aim[k];
            if (over > 1) {
                double cube = Math.min(2, Tune.OVER * over);
                cube *= cube * cube;
                setPull(k, pull[k] * cube * cube);
            }
        }
    }

    private void setPull(int sample, double value) {
        pull[sample] = value > MOST_PULL ? MOST_PULL : value >= 1 ? value : 1;
        weight[sample] = pull[sample] * leastWeight[sample];
    }

    /** Pairs of knots that enclose the faulty cells with room to move. */
    private IntArrayList around(boolean[] faulty) {
        IntArrayList ranges = new IntArrayList();
        for (int cell = 0; cell < contour.cells; cell++) {
            if (faulty[cell]) {
                int from = Math.max(0, cell - MENDING_CELLS);
                int to = Math.min(contour.cells, cell + 1 + MENDING_CELLS);
                if (ranges.notEmpty() && from <= ranges.getLast()) {
                    ranges.set(ranges.size() - 1, to);
                } else {
                    ranges.addAll(from, to);
                }
            }
        }
        return ranges;
    }

    private void keep() {
        System.arraycopy(matching.place, 0, contour.place, 0, matching.marks);
        System.arraycopy(pull, 0, contour.pull, 0, matching.marks);
        System.arraycopy(pull, matching.marks, cornerPulls, matching.firstCorner, matching.size - matching.marks);
    }

    /** The stiffness of each dimension and cell under which equal pulls use equal shares of each axis's limits. */
    static double[][] evenStiffness(Polyline path, int cells) {
        double[][] stiffness = new double[path.dimensions][cells];
        for (int d = 0; d < path.dimensions; d++) {
            Arrays.fill(stiffness[d], Math.pow(path.cornerSeconds(d, path.widestTube), 6));
        }
        return stiffness;
    }
}
