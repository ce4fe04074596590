package dev.kerf.profile;

import dev.kerf.profile.CubicSpline.Ends;

/**
 * The equations for a cubic spline's accelerations M at its knots. With h the length and s the mean slope of a piece,
 * velocity is continuous at knot i if
 *
 * <pre>
 * h[i-1] M[i-1] + 2 (h[i-1] + h[i]) M[i] + h[i] M[i+1] = 6 (s[i] - s[i-1])
 * </pre>
 *
 * <p>Each kind of end keeps this tridiagonal and diagonally dominant, so it is solved in linear time with no pivoting.
 */
final class SplineEquations {
    private final double[] knots;
    private final double[] positions;
    private final Ends ends;
    private final int last;
    private final double[] below;
    private final double[] diagonal;
    private final double[] above;
    private final double[] right;

    /** For {@link Ends#REST}, each extra knot holds its end's position, and {@link #solve()} writes its own there. */
    SplineEquations(double[] knots, double[] positions, Ends ends) {
        this.knots = knots;
        this.positions = positions;
        this.ends = ends;
        last = knots.length - 1;
        below = new double[knots.length];
        diagonal = new double[knots.length];
        above = new double[knots.length];
        right = new double[knots.length];
    }

    /** Returns the acceleration at each knot. */
    double[] solve() {
        if (ends == Ends.NOT_A_KNOT && last == 2) {
            double parabola = 2 * (slope(1) - slope(0)) / (knots[2] - knots[0]);
            return new double[] {parabola, parabola, parabola};
        }
        for (int i = 1; i < last; i++) {
            below[i] = length(i - 1);
            diagonal[i] = 2 * (length(i - 1) + length(i));
            above[i] = length(i);
            right[i] = 6 * (slope(i) - slope(i - 1));
        }
        constrain(0, 1, above, below);
        constrain(last, -1, below, above);
        eliminate();
        complete(0, 1);
        complete(last, -1);
        return right;
    }

    /** Writes one end's condition. The two ends mirror each other: {@code step} and {@code inward} point inwards. */
    private void constrain(int end, int step, double[] inward, double[] outward) {
        int next = end + step;
        double outer = gap(end, next);
        diagonal[end] = 1;
        if (ends == Ends.ZERO_SPEED) {
            diagonal[end] = 2 * outer;
            inward[end] = outer;
            right[end] = 6 * (positions[next] - positions[end]) / outer;
        } else if (ends == Ends.REST) {
            // From rest, the extra knot lies M h²/6 from the end. That term moves to the left of two equations.
            double inner = gap(next, next + step);
            diagonal[next] += outer + outer * outer / inner;
            outward[next + step] -= outer * outer / inner;
        } else if (ends == Ends.NOT_A_KNOT && last > 2) {
            // Equal jerk in the two pieces gives the end's M from the next two, which removes it from the system.
            double inner = gap(next, next + step);
            outward[next] = 0;
            diagonal[next] += outer * (outer + inner) / inner;
            inward[next] -= outer * outer / inner;
        }
    }

    /** The Thomas algorithm. It leaves the solution in {@link #right}. */
    private void eliminate() {
        for (int i = 1; i <= last; i++) {
            double factor = below[i] / diagonal[i - 1];
            diagonal[i] -= factor * above[i - 1];
            right[i] -= factor * right[i - 1];
        }
        right[last] /= diagonal[last];
        for (int i = last - 1; i >= 0; i--) {
            right[i] = (right[i] - above[i] * right[i + 1]) / diagonal[i];
        }
    }

    /** Works out what {@link #constrain} took out of the system. */
    private void complete(int end, int step) {
        int next = end + step;
        double outer = gap(end, next);
        if (ends == Ends.REST) {
            positions[next] += right[next] * outer * outer / 6;
        } else if (ends == Ends.NOT_A_KNOT && last > 2) {
            right[end] = right[next] + (right[next] - right[next + step]) * outer / gap(next, next + step);
        }
    }

    private double gap(int knot, int other) {
        return Math.abs(knots[other] - knots[knot]);
    }

    private double length(int piece) {
        return knots[piece + 1] - knots[piece];
    }

    private double slope(int piece) {
        return (positions[piece + 1] - positions[piece]) / length(piece);
    }
}
