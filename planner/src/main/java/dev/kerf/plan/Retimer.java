package dev.kerf.plan;

import java.util.Arrays;

/** Finds the fastest timing of a curve that holds every limit. */
final class Retimer {
    /** The share of each limit kept back in a window. A splice may use most of it, so the window's timing suits it. */
    private static final double RESERVE = 3e-4;

    private static final double SPLICE_RESERVE = 3e-5;
    private static final int MOST_STEPS = 80;
    private static final double START_ROOM = Tune.get("room", 0.3);
    private static final double START_GAP = Tune.get("gap0", 0.03);
    private static final int EVERY = (int) Tune.get("every", 1);

    private final Contour contour;
    private final CellLoads loads;
    private final double[] terms = new double[CellLoads.TERMS];

    /** The contour's speed caps must be set. */
    Retimer(Contour contour, CellLoads loads) {
        this.contour = contour;
        this.loads = loads;
    }

    /** Times a contour from rest to rest to within the share {@code accuracy} of the best; it may pass limits by as much. */
    void retime(double accuracy) {
        startBelowCaps();
        solve(accuracy, accuracy, false);
    }

    /** Slows a whole contour just enough to hold every limit, and returns the factor on b; NaN if there is none. */
    double makeLegal() {
        double slower = Math.max(1, excess() * (1 + RESERVE / 2));
        for (int k = 0; k < contour.cells + 2; k++) {
            contour.rate[k] /= slower;
        }
        for (int cell = 0; cell < contour.cells; cell++) {
            contour.about[cell] /= slower;
        }
        return excess() <= 1 ? 1 / slower : Double.NaN;
    }

    /** Retimes all but the two coefficients at either end, and says whether every limit then holds. */
    boolean retimeBetweenEnds(double accuracy) {
        solve(accuracy, SPLICE_RESERVE / 2, true);
        return excess() <= 1;
    }

    private double excess() {
        double worst = 0;
        for (int cell = 0; cell < contour.cells; cell++) {
            worst = Math.max(worst, loads.excess(cell, terms));
        }
        return worst;
    }

    /** Starts from the last round's timing, b = 1, lowered smoothly where that is far too fast. */
    private void startBelowCaps() {
        int cells = contour.cells;
        double[] depth = new double[cells + 2];
        for (int cell = 0; cell < cells; cell++) {
            depth[cell + 1] = loads.excess(cell, terms) / Tune.LOWER;
        }
        for (int k = 1; k < cells + 2; k++) {
            depth[k] = Math.max(depth[k], Tune.FADE * depth[k - 1]);
        }
        for (int k = cells; k >= 0; k--) {
            depth[k] = Math.max(depth[k], Tune.FADE * depth[k + 1]);
        }
        double[] rate = contour.rate;
        Arrays.setAll(rate, k -> 1 / Math.max(1, depth[k]));
        for (int pass = 0; pass < Tune.SMOOTH; pass++) {
            double before = rate[0];
            for (int k = 0; k < cells + 2; k++) {
                double here = rate[k];
                rate[k] = (before + here + rate[Math.min(cells + 1, k + 1)]) / 3;
                before = here;
            }
        }
        linearise(false, 0);
    }

    private void solve(double accuracy, double overload, boolean pinned) {
        double duration = 0;
        double perCell = 0;
        for (int cell = 0; cell < contour.cells; cell++) {
            duration += contour.width(cell);
            perCell += 1 / contour.width(cell);
        }
        LimitRows rows = new LimitRows(contour, loads, pinned ? SPLICE_RESERVE : RESERVE, pinned);
        InteriorPoint method = new InteriorPoint(contour, rows, pinned);
        double firstGap = START_GAP * contour.cells / perCell;
        rows.select();
        rows.build(firstGap, START_ROOM);
        for (int step = 1; step <= MOST_STEPS; step++) {
            double enough = accuracy * duration / rows.count();
            method.step(enough / 2);
            boolean settled = method.gap() < enough && method.infeasibility() < overload;
            if (settled || step % EVERY == 0) {
                double drift = linearise(pinned, method.gap() < Tune.FREEZE * enough ? 0.1 : 0);
                double leftOut = rows.select();
                if (Tune.DEBUG) {
                    Tune.LOG.append(String.format("      left out %.4f drift %.3f%n", leftOut, drift));
                }
                if (settled && drift == 0 && leftOut <= 1 + (pinned ? -SPLICE_RESERVE : overload)) {
                    return;
                }
                rows.build(
                        method.gap(),
                        Math.min(
                                START_ROOM,
                                Math.max(Tune.ROOM2 * (leftOut - 1), START_ROOM * Math.sqrt(method.gap() / firstGap))));
                Tune.N[4] += contour.cells;
            }
        }
        Tune.N[5]++;
        Tune.log(" STUCK");
    }

    /** Moves each cell's tangent to the present timing, and returns the largest relative change. */
    private double linearise(boolean pinned, double ignored) {
        double drift = 0;
        int kept = pinned ? 2 : 0;
        for (int cell = kept; cell < contour.cells - kept; cell++) {
            double start = loads.rateAt(cell);
            double end = loads.rateAt(cell + 1);
            double about = Math.max(
                    (start + contour.rate[cell + 1] + end) / 3,
                    0.5 * Math.max(contour.rate[cell + 1], Math.max(start, end)));
            double change = Math.abs(about / contour.about[cell] - 1);
            if (change > ignored) {
                drift = Math.max(drift, change);
                contour.about[cell] = about;
            }
        }
        return drift;
    }
}
