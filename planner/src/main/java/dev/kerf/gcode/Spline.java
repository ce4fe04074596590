package dev.kerf.gcode;

import dev.kerf.machine.Position;
import java.util.Collections;
import java.util.List;

/**
 * A rational B-spline that starts on its first control point and ends on its last: G5, G5.1 or G5.2.
 *
 * @param points the control points
 * @param weights one positive weight for each control point
 * @param knots rising from 0 to 1, the first and the last repeated degree + 1 times
 */
public record Spline(
        int line,
        Feed feed,
        PathMode mode,
        FeedControl feedControl,
        List<Position> points,
        List<Double> weights,
        List<Double> knots)
        implements Move {
    /** Copies the lists, and refuses those that make no continuous curve from the first point to the last. */
    public Spline {
        points = List.copyOf(points);
        weights = List.copyOf(weights);
        knots = List.copyOf(knots);
        int degree = knots.size() - points.size() - 1;
        if (degree < 1 || degree >= points.size() || weights.size() != points.size()) {
            throw new IllegalArgumentException("no spline has " + points.size() + " points, " + weights.size()
                    + " weights and " + knots.size() + " knots");
        }
        if (!weights.stream().allMatch(weight -> weight > 0 && Double.isFinite(weight))) {
            throw new IllegalArgumentException("a spline's weights must be positive, not " + weights);
        }
        boolean sound = knots.get(0) == 0
                && knots.get(degree) == 0
                && knots.get(points.size()) == 1
                && knots.get(knots.size() - 1) == 1;
        for (int i = 1; i < knots.size(); i++) {
            sound &= knots.get(i - 1) <= knots.get(i) && (i >= points.size() || knots.get(i) < knots.get(i + degree));
        }
        if (!sound) {
            throw new IllegalArgumentException("a spline's knots must rise from 0 to 1 and be clamped, not " + knots);
        }
    }

    /** Returns the degree: 2 for a quadratic, 3 for a cubic. */
    public int degree() {
        return knots.size() - points.size() - 1;
    }

    @Override
    public Position start() {
        return points.get(0);
    }

    @Override
    public Position end() {
        return points.get(points.size() - 1);
    }

    @Override
    public Position pointAt(double fraction) {
        if (fraction <= 0 || fraction >= 1) {
            return fraction <= 0 ? start() : end();
        }
        int degree = degree();
        int first = spanOf(fraction) - degree;
        Position[] point = new Position[degree + 1];
        double[] weight = new double[degree + 1];
        for (int i = 0; i <= degree; i++) {
            point[i] = points.get(first + i);
            weight[i] = weights.get(first + i);
        }
        // De Boor's algorithm, as interpolation between points so that a coordinate they share stays exact.
        for (int level = 1; level <= degree; level++) {
            for (int i = degree; i >= level; i--) {
                double low = knots.get(first + i);
                double share = (fraction - low) / (knots.get(first + i + degree + 1 - level) - low);
                double pull = share * weight[i];
                weight[i] = (1 - share) * weight[i - 1] + pull;
                point[i] = point[i - 1].towards(point[i], pull / weight[i]);
            }
        }
        return point[degree];
    }

    /** The index of the last knot at or before {@code fraction}. */
    private int spanOf(double fraction) {
        return -Collections.binarySearch(knots, fraction, (knot, wanted) -> knot <= wanted ? -1 : 1) - 2;
    }
}
