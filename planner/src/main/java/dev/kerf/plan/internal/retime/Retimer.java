package dev.kerf.plan.internal.retime;

import dev.kerf.plan.internal.curve.Contour;
import dev.kerf.plan.internal.curve.Polyline;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Finds the fastest timing of a curve that holds every limit. Where only the speed is limited, the timing is read off
 * the caps. The solver is kept for the runs of cells in which that would overload an axis.
 */
public final class Retimer {
    /** The share of each limit kept back in a window. A splice may use most of it, so the window's timing suits it. */
    private static final double RESERVE = 3e-4;

    private static final double SPLICE_RESERVE = 3e-5;

    /** The share by which a window's timing may pass a limit when the solver stops; it is slowed by as much. */
    private static final double OVERLOAD = 1e-3;

    /** Cells, and then the share of a ramp's time, by which the solver's runs reach beyond the overloaded cells. */
    private static final int LEAD_CELLS = 4;

    private static final double LEAD_RAMPS = 0.5;

    /** Caps that change by more than this share within a cell are better followed by the solver. */
    private static final double STEADY = 0.1;

    private final Polyline path;
    private final Contour contour;
    private final CellLoads loads;
    private final double[] terms = new double[CellLoads.TERMS];

    private Retimer(Polyline path, Contour contour) {
        this.path = path;
        this.contour = contour;
        loads = new CellLoads(path, contour);
    }

    /**
     * Times a whole contour so that every limit holds. Returns the factor by which b had to be divided for that in the
     * end, which is near 1 if the solver converged; NaN if there is none. At an end that cruises b stays 1, so there the
     * solver must hold the limits by itself.
     */
    public static double whole(Polyline path, Contour contour) {
        Retimer retimer = new Retimer(path, contour);
        boolean keepsStart = path.startSpeed > 0;
        boolean keepsEnd = path.endSpeed > 0;
        double overload = keepsStart || keepsEnd ? RESERVE / 2 : OVERLOAD;
        SpeedCaps.set(path, contour, retimer.loads, 0, contour.cells);
        retimer.followCaps();
        if (keepsStart) {
            retimer.keepCruising(0);
        }
        if (keepsEnd) {
            retimer.keepCruising(contour.cells - 2);
        }
        if (!retimer.solveWithin(retimer.overloaded(), overload)) {
            new TimingProblem(contour, retimer.loads, keepsStart, keepsEnd, RESERVE)
                    .restart()
                    .solve(overload);
        }
        if (keepsStart || keepsEnd) {
            if (retimer.excess() <= 1) {
                return 1;
            }
            // With free ends there is always a timing, and the next round can start from it.
            new TimingProblem(contour, retimer.loads, false, false, RESERVE)
                    .restart()
                    .solve(OVERLOAD);
            return Double.NaN;
        }
        double slower = Math.max(1, retimer.excess() * (1 + RESERVE / 2));
        Arrays.setAll(contour.uDotSquared, k -> contour.uDotSquared[k] / slower);
        Arrays.setAll(contour.tangentPoint, cell -> contour.tangentPoint[cell] / slower);
        return retimer.excess() <= 1 ? slower : Double.NaN;
    }

    /** Sets b to 1 over two cells. */
    private void keepCruising(int firstCell) {
        Arrays.fill(contour.uDotSquared, firstCell, firstCell + 4, 1);
        Arrays.fill(contour.tangentPoint, firstCell, firstCell + 2, 1);
    }

    /**
     * Retimes a legal contour whose curve has changed between two knots, keeping the timing at both of its ends. Returns
     * whether every limit then holds.
     */
    public static boolean betweenEnds(Polyline path, Contour contour, int changedFrom, int changedTo) {
        Retimer retimer = new Retimer(path, contour);
        SpeedCaps.set(path, contour, retimer.loads, changedFrom, changedTo);
        new TimingProblem(contour, retimer.loads, true, true, SPLICE_RESERVE).solve(SPLICE_RESERVE / 2);
        return retimer.excess() <= 1;
    }

    /** Whether a contour that was timed for another path holds every limit along this one, as it stands. */
    public static boolean holds(Polyline path, Contour contour) {
        Retimer retimer = new Retimer(path, contour);
        SpeedCaps.set(path, contour, retimer.loads, 0, contour.cells);
        return retimer.excess() <= 1;
    }

    /** The last word on the limits: it judges the contour itself, whatever the solver believed. */
    private double excess() {
        double worst = 0;
        for (int cell = 0; cell < contour.cells; cell++) {
            worst = Math.max(worst, loads.excess(cell, terms));
        }
        return worst;
    }

    /** Sets each coefficient to its cell's cap, and lowers each pair that would pass the cap at the knot between them. */
    private void followCaps() {
        int cells = contour.cells;
        double[] cap = contour.cap;
        double[] uDotSquared = contour.uDotSquared;
        Arrays.setAll(uDotSquared, k -> cap[Math.max(0, Math.min(3 * cells - 1, 3 * k - 2))]);
        double before = 1;
        for (int knot = 1; knot <= cells; knot++) {
            double share = knot == cells
                    ? 1
                    : Math.min(1, Math.min(cap[3 * knot - 1], cap[3 * knot]) / loads.uDotSquaredAt(knot));
            uDotSquared[knot] *= (1 - 2 * RESERVE) * Math.min(before, share);
            before = share;
        }
        for (int cell = 0; cell < cells; cell++) {
            contour.tangentPoint[cell] = uDotSquared[cell + 1];
        }
    }

    private BitSet overloaded() {
        BitSet runs = new BitSet();
        int cells = contour.cells;
        for (int cell = 0, chord = 0; cell < cells; cell++) {
            double middle = contour.cap[3 * cell + 1];
            boolean steady = middle < SpeedCaps.MOST_U_DOT_SQUARED
                    && contour.uDotSquared[cell + 1]
                            > (1 - STEADY) * Math.max(contour.cap[3 * cell], contour.cap[3 * cell + 2]);
            if (!steady || cell == 0 || cell == cells - 1 || !(loads.excess(cell, terms) <= 1 - RESERVE)) {
                chord = path.chordAt(contour.arcLength[2 * cell + 1], chord);
                double lead = LEAD_RAMPS * path.chords.get(chord).rampSeconds;
                runs.set(
                        contour.knotBefore(Math.max(0, cell - LEAD_CELLS), lead),
                        contour.knotAfter(Math.min(cells, cell + 1 + LEAD_CELLS), lead));
            }
        }
        return runs;
    }

    /** Solves each run with the timing at its inner ends kept, and says whether all could be. */
    private boolean solveWithin(BitSet runs, double overload) {
        for (int from = runs.nextSetBit(0), to; from >= 0; from = runs.nextSetBit(to)) {
            to = runs.nextClearBit(from);
            Contour run = contour.slice(from, to);
            boolean keepsStart = from > 0 || path.startSpeed > 0;
            boolean keepsEnd = to < contour.cells || path.endSpeed > 0;
            TimingProblem problem = new TimingProblem(run, new CellLoads(path, run), keepsStart, keepsEnd, RESERVE);
            if (!problem.restart().solve(overload) && run.cells < contour.cells) {
                return false;
            }
            contour.paste(run, from);
        }
        return true;
    }
}
