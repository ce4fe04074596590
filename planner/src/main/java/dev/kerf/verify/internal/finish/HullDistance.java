package dev.kerf.verify.internal.finish;

import dev.kerf.machine.Axis;
import dev.kerf.verify.internal.Vectors;

/**
 * Measures how far a sample is from the convex hull of the reach, by Wolfe's method for the nearest point of a polytope
 * (Mathematical Programming 11, 1976).
 *
 * <p>It keeps a few points of the reach, the corners, and the point of their hull that is nearest to the sample. That is
 * a bound above the distance. The point of the reach that lies furthest towards the sample then fixes a plane between
 * the two, which is a bound below, and becomes a corner. The bound below is what is returned, so a search that ends too
 * soon raises no false alarm. All points are relative to the sample.
 */
final class HullDistance {
    private static final int MOST_CORNERS = Axis.COUNT + 1;
    private static final int MOST_ROUNDS = 64;

    /** The search ends when its two bounds are this close, in mm. */
    private static final double CLOSE = 1e-6;

    /** An edge with less than this share of its length outside the span of the others adds only rounding. */
    private static final double FLAT = 1e-12;

    /** From the hull's nearest point to the sample. */
    final double[] away = new double[Axis.COUNT];

    private final double[][] corners = new double[MOST_CORNERS][Axis.COUNT];
    private final double[] weights = new double[MOST_CORNERS];
    private int count;

    /** The edges from corner 0 as a product QR, and the weights of the nearest point in their span. */
    private final double[][] basis = new double[MOST_CORNERS][Axis.COUNT];

    private final double[][] triangle = new double[MOST_CORNERS][MOST_CORNERS];
    private final double[] wanted = new double[MOST_CORNERS];
    private final double[] point = new double[Axis.COUNT];

    /**
     * Returns the distance in mm, or zero if it is at most {@code harmless}.
     *
     * @param foot a point of the reach that is near the sample
     */
    double distance(double[] sample, double[] foot, PathInReach reach, double harmless) {
        Vectors.subtract(foot, sample, corners[0]);
        Vectors.subtract(sample, foot, away);
        weights[0] = 1;
        count = 1;
        // Inside a corner, an arc or a helix, the foot and the landmarks hold the sample, and no search is needed.
        for (int tried = 0; tried < 2 * reach.landmarks.length; tried++) {
            if (add(reach.landmarks[tried % reach.landmarks.length], sample)
                    && Vectors.dot(away, away, 1) <= harmless * harmless) {
                return 0;
            }
        }
        double atLeast = 0;
        for (int round = 0; round < MOST_ROUNDS; round++) {
            double atMost = Math.sqrt(Vectors.dot(away, away, 1));
            if (atMost <= harmless) {
                return 0;
            }
            reach.farthest(away, point);
            atLeast = Math.max(atLeast, Vectors.project(sample, point, away, 1) / atMost);
            if (atMost - atLeast <= CLOSE || !add(point, sample)) {
                break;
            }
        }
        return atLeast;
    }

    /** Makes a point a corner if that brings the hull nearer, and drops the corners that no longer count. */
    private boolean add(double[] candidate, double[] sample) {
        if (count == MOST_CORNERS || Vectors.project(sample, candidate, away, 1) >= Vectors.dot(away, away, 1)) {
            return false;
        }
        Vectors.subtract(candidate, sample, corners[count]);
        weights[count++] = 0;
        if (!factor()) {
            count--;
            return false;
        }
        do {
            solve();
        } while (!moveWeights() && factor());
        return true;
    }

    /** Gram and Schmidt's method. Returns false if the corners span fewer dimensions than their number should. */
    private boolean factor() {
        for (int edge = 1; edge < count; edge++) {
            double[] rest = basis[edge];
            Vectors.subtract(corners[edge], corners[0], rest);
            double whole = Math.sqrt(Vectors.dot(rest, rest, 1));
            for (int earlier = 1; earlier < edge; earlier++) {
                triangle[earlier][edge] = takeOut(rest, basis[earlier]);
            }
            double length = Math.sqrt(Vectors.dot(rest, rest, 1));
            if (length <= FLAT * whole) {
                return false;
            }
            triangle[edge][edge] = length;
            for (int i = 0; i < Axis.COUNT; i++) {
                rest[i] /= length;
            }
        }
        return true;
    }

    /** Finds the nearest point of the corners' whole span, and its weights, which may be negative. */
    private void solve() {
        for (int i = 0; i < Axis.COUNT; i++) {
            away[i] = -corners[0][i];
        }
        for (int edge = 1; edge < count; edge++) {
            wanted[edge] = takeOut(away, basis[edge]);
        }
        wanted[0] = 1;
        for (int edge = count - 1; edge > 0; edge--) {
            // A second pass takes out what rounding left, which a long edge would magnify.
            wanted[edge] += takeOut(away, basis[edge]);
            for (int later = edge + 1; later < count; later++) {
                wanted[edge] -= triangle[edge][later] * wanted[later];
            }
            wanted[edge] /= triangle[edge][edge];
            wanted[0] -= wanted[edge];
        }
    }

    /** Moves the weights to those wanted. If one falls to zero on the way, drops its corner and returns false. */
    private boolean moveWeights() {
        double share = 1;
        int dropped = -1;
        for (int i = 0; i < count; i++) {
            if (wanted[i] < 0 && weights[i] <= share * (weights[i] - wanted[i])) {
                share = weights[i] / (weights[i] - wanted[i]);
                dropped = i;
            }
        }
        for (int i = 0; i < count; i++) {
            weights[i] = Math.max(0, weights[i] + share * (wanted[i] - weights[i]));
        }
        if (dropped >= 0) {
            count--;
            weights[dropped] = weights[count];
            System.arraycopy(corners[count], 0, corners[dropped], 0, Axis.COUNT);
        }
        return dropped < 0;
    }

    /** Takes a vector's part along a unit vector out of it, and returns the size of that part. */
    private static double takeOut(double[] vector, double[] unit) {
        double part = Vectors.dot(vector, unit, 1);
        for (int i = 0; i < Axis.COUNT; i++) {
            vector[i] -= part * unit[i];
        }
        return part;
    }
}
