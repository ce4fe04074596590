package dev.kerf.plan.internal.fit;

import dev.kerf.plan.internal.curve.Contour;
import dev.kerf.plan.internal.curve.Polyline;
import java.util.Arrays;
import java.util.BitSet;
import org.eclipse.collections.impl.list.mutable.primitive.IntArrayList;

/**
 * Finds the curve of least jerk that stays in the tube and out of the {@link Walls}, keeping the three control points
 * at either end.
 *
 * <p>Each sample pulls the curve towards the path. Its pull grows while it is outside the tube and fades while it is
 * inside, so the pulls settle on the Lagrange multipliers of the tube. This one step rounds corners, smooths facets and
 * rounding noise, and joins lines to arcs.
 */
public final class ContourFit {
    /** The least pull. A pull p smooths over p^(−1/6) times the time of the quickest corner. */
    private static final double LEAST_PULL = 0.3;

    /** As a multiple of the least: where more would be needed, the knots are too far apart. */
    private static final double MOST_PULL = 1e13;

    /** The share of the tube that samples aim for; the curve bulges a little between them. */
    private static final double AIM = 0.975;

    /** A sample whose aim has been cut to this share of the tube will not be helped by more. */
    private static final double LEAST_AIM = 0.2;

    /** Cells either side of an unsettled one that settle with it, and either side of a fault that move to mend it. */
    private static final int SETTLING_CELLS = 8;

    private static final int MENDING_CELLS = 6;

    private static final int MENDING_PASSES = 30;

    /** Mending pulls a little more than seems needed, so that it does not creep up on the tube for ever. */
    private static final double OVERSHOOT = 1.005;

    /** The factor by which a pull may grow or fade in a step. */
    private static final double MOST_CHANGE = 4;

    /** The first steps spare no jerk, since they start from the rough jerk of the path itself. */
    private static final int PLAIN_STEPS = 2;

    /** Steps over the whole curve, before the rest is kept to where it is needed. */
    private static final int WHOLE_STEPS = 1;

    private static final int STEPS_PER_SELECTION = 6;

    /** Cells this many times shorter than a corner needs were refined for a fault, and the pull grows to match them. */
    private static final double REFINED = 1.5;

    private final Matching matching;
    private final Walls walls;
    private final Smoother smoother;
    private final Contour contour;
    private final double[] cornerPulls;
    private final boolean slides;

    /** By sample: its pull as a multiple of the least, its weight at the least, and the product. */
    private final double[] pull;

    private final double[] leastWeight;
    private final double[] weight;
    private final double[] aim;

    /** {@code cornerPulls} is by corner of the outline; like the contour's own, they start a fit and are left for the next. */
    public ContourFit(Matching matching, double[] cornerPulls, boolean slides) {
        this.slides = slides;
        this.matching = matching;
        this.cornerPulls = cornerPulls;
        contour = matching.contour;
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
            double refined = path.finestCell[matching.chord[k]] / contour.width(matching.cellOf(k)) / REFINED;
            leastWeight[k] *= refined > 1 ? Math.pow(refined, 6) : 1;
            weight[k] = pull[k] * leastWeight[k];
        }
        walls = new Walls(matching, leastWeight);
        smoother = new Smoother(matching, walls);
        matching.measure(0, contour.cells, false);
        walls.measure(0, matching.size);
    }

    /** Fits with some steps over the whole curve and then local ones, and returns the cells that are still at fault. */
    public IntArrayList fit(int steps) {
        relax(steps);
        IntArrayList outside = tighten();
        keep();
        return outside;
    }

    /** Lets the pulls settle for some steps. The curve is then near the tube, but not yet surely within it. */
    private void relax(int steps) {
        BitSet cells = allCells();
        for (int step = 0; step < steps; step++) {
            if (step >= WHOLE_STEPS && (step - WHOLE_STEPS) % STEPS_PER_SELECTION == 0) {
                cells = unsettled();
            }
            for (int from = cells.nextSetBit(0), to; from >= 0; from = cells.nextSetBit(to)) {
                to = cells.nextClearBit(from);
                smoother.smooth(from, to, weight, step >= PLAIN_STEPS, false);
                measure(from, to);
                adjust(2 * from, 2 * to + 1);
                adjust(matching.cornerFrom(from), matching.cornerFrom(to));
            }
        }
    }

    private void measure(int from, int to) {
        matching.measure(from, to, slides);
        walls.measure(2 * from, 2 * to + 1);
        walls.measure(matching.cornerFrom(from), matching.cornerFrom(to));
    }

    /** Where the curve is well inside both the tube and the limits, more steps would gain nothing. */
    private BitSet unsettled() {
        boolean[] busy = new boolean[contour.cells];
        for (int cell = 0; cell < contour.cells; cell++) {
            busy[cell] = smoother.strains(cell) || smoother.passesStop(cell);
        }
        for (int k = 0; k < matching.size; k++) {
            busy[matching.cellOf(k)] |= matching.distance[k] > AIM * matching.tube[k] || walls.givesWay(k);
        }
        return around(busy, SETTLING_CELLS);
    }

    private void adjust(int first, int last) {
        for (int k = first; k < last; k++) {
            double used = matching.distance[k] / (AIM * matching.tube[k]);
            double factor = used * used;
            setPull(
                    k,
                    pull[k]
                            * (factor < 1 / MOST_CHANGE
                                    ? 1 / MOST_CHANGE
                                    : factor > MOST_CHANGE ? MOST_CHANGE : factor));
        }
    }

    /** Pulls harder wherever the curve leaves the tube or enters a wall, and returns the cells in which it still does. */
    private IntArrayList tighten() {
        PathCheck check = new PathCheck(matching);
        boolean[] faulty = new boolean[contour.cells];
        BitSet cells = allCells();
        for (int pass = 0; pass < MENDING_PASSES && !cells.isEmpty(); pass++) {
            for (int from = cells.nextSetBit(0), to; from >= 0; from = cells.nextSetBit(to)) {
                to = cells.nextClearBit(from);
                smoother.smooth(from, to, weight, true, true);
                measure(from, to);
                check.check(from, to);
                blame(from, to, check, faulty);
            }
            cells = around(faulty, MENDING_CELLS);
        }
        IntArrayList outside = new IntArrayList();
        for (int cell = 0; cell < contour.cells; cell++) {
            if (faulty[cell]) {
                outside.add(cell);
            }
        }
        return outside;
    }

    private BitSet allCells() {
        BitSet cells = new BitSet();
        cells.set(0, contour.cells);
        return cells;
    }

    /** The marked cells, with {@code margin} more on either side. */
    private static BitSet around(boolean[] marked, int margin) {
        BitSet cells = new BitSet();
        for (int cell = 0; cell < marked.length; cell++) {
            if (marked[cell]) {
                cells.set(Math.max(0, cell - margin), Math.min(marked.length, cell + 1 + margin));
            }
        }
        return cells;
    }

    /** Marks the cells that leave the tube or enter a wall, and raises the pull of the samples that are past their aim. */
    private void blame(int from, int to, PathCheck check, boolean[] faulty) {
        double[] used = check.shares;
        int firstCorner = matching.cornerFrom(from);
        int lastCorner = matching.cornerFrom(to);
        Arrays.fill(faulty, from, to, false);
        for (int half = 2 * from, corner = firstCorner; half < 2 * to; half++) {
            int first = corner;
            while (corner < lastCorner && matching.at[corner] < matching.at[half + 1]) {
                corner++;
            }
            if (check.swings[half]) {
                faulty[half / 2] = true;
                int offset = half * matching.path.dimensions;
                walls.retreat(half, check.bulges, offset);
                walls.retreat(half + 1, check.bulges, offset);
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
                double cube = Math.min(2, OVERSHOOT * over);
                cube *= cube * cube;
                setPull(k, pull[k] * cube * cube);
            }
        }
    }

    private void setPull(int sample, double value) {
        pull[sample] = value > MOST_PULL ? MOST_PULL : value >= 1 ? value : 1;
        weight[sample] = pull[sample] * leastWeight[sample];
    }

    private void keep() {
        System.arraycopy(matching.arcLength, 0, contour.arcLength, 0, matching.marks);
        System.arraycopy(pull, 0, contour.pull, 0, matching.marks);
        System.arraycopy(pull, matching.marks, cornerPulls, matching.firstCorner, matching.size - matching.marks);
    }
}
