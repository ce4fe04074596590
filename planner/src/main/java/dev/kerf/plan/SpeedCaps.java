package dev.kerf.plan;

/**
 * Bounds b in each cell so that the axes' velocities and the feed hold at every instant.
 *
 * <p>The share of its limit that a velocity uses is a norm of it, so the shares m of the Bernstein coefficients of q′
 * bound the share along the cell. That leaves b ≤ 1/m², whose tangent is a quadratic below it.
 */
final class SpeedCaps {
    /** A round at most doubles the speed, since its knots were spaced for the round before. */
    static final double MOST_RATE = 4;

    /** Ticks of u either side of a cell that a line between two ticks can reach into, and still sag much. */
    private static final double TICK_REACH = 1;

    private SpeedCaps() {}

    /** Sets the caps of the cells between two knots. */
    static void set(Polyline path, Contour contour, CellLoads loads, int from, int to) {
        double[] share = new double[3];
        for (int cell = from, chord = 0; cell < to; cell++) {
            chord = path.chordAt(contour.place[2 * cell], chord);
            double linearFeed = Double.POSITIVE_INFINITY;
            double totalFeed = Double.POSITIVE_INFINITY;
            double turningLimit = Double.POSITIVE_INFINITY;
            for (int i = chord; i == chord || (i < path.count && path.place[i] < contour.place[2 * cell + 2]); i++) {
                Leg leg = path.chords.get(i).leg;
                linearFeed = Math.min(linearFeed, leg.linearFeed());
                totalFeed = Math.min(totalFeed, leg.totalFeed());
                turningLimit = Math.min(turningLimit, path.turningLimit[i]);
            }
            for (int k = 0; k < 3; k++) {
                share[k] = share(path, loads, cell, k, linearFeed, totalFeed);
            }
            double most = Math.max(share[0], Math.max(share[1], share[2]));
            double about =
                    Math.max(Math.max((share[0] + share[1] + share[2]) / 3, 0.85 * most), 1 / Math.sqrt(MOST_RATE));
            double ceiling = Double.isFinite(turningLimit)
                    ? Math.min(MOST_RATE, turningLimit / turning(path, contour, loads, cell, turningLimit))
                    : MOST_RATE;
            for (int k = 0; k < 3; k++) {
                contour.cap[3 * cell + k] = Math.min(ceiling, (3 - 2 * share[k] / about) / (about * about));
            }
        }
    }

    private static double share(Polyline path, CellLoads loads, int cell, int k, double linearFeed, double totalFeed) {
        double most = 0;
        double linear = 0;
        double total = 0;
        for (int d = 0; d < path.dimensions; d++) {
            double slope = loads.slope(cell, d, k);
            most = Math.max(most, Math.abs(slope) / path.bounds.velocity[path.axes[d]]);
            linear += path.axes[d] < Chord.LINEAR_AXES ? slope * slope : 0;
            total += slope * slope;
        }
        return Math.max(most, Math.sqrt(Math.max(linear / (linearFeed * linearFeed), total / (totalFeed * totalFeed))));
    }

    /**
     * The part of q″ that makes the line between two ticks sag. If the motion stays within an angle α of one direction
     * for a tick either side, that is the part across it plus tan α times the part along it. Otherwise it is all of it.
     */
    private static double turning(Polyline path, Contour contour, CellLoads loads, int cell, double turningLimit) {
        double period = path.bounds.machine.period();
        // Motion that covers a tenth of the allowed sag in a tick has no direction that matters.
        double creep = turningLimit * period / 80;
        double speed = Math.sqrt(product(path, loads, cell, 1, cell, 1)) + Double.MIN_NORMAL;
        double cosine = 1;
        int last = contour.knotAfter(cell + 1, period * TICK_REACH);
        for (int other = contour.knotBefore(cell, period * TICK_REACH); other < last; other++) {
            for (int k = 0; k < 3; k++) {
                double otherSpeed = Math.sqrt(product(path, loads, other, k, other, k));
                if (otherSpeed > creep) {
                    cosine = Math.min(cosine, product(path, loads, cell, 1, other, k) / (speed * otherSpeed));
                }
            }
        }
        double most = 0;
        for (int end = 0; end < 2; end++) {
            double bend = 0;
            double along = 0;
            for (int d = 0; d < path.dimensions; d++) {
                bend += path.metric[d] * loads.bend(cell, d, end) * loads.bend(cell, d, end);
                along += path.metric[d] * loads.slope(cell, d, 1) * loads.bend(cell, d, end) / speed;
            }
            double across = Math.sqrt(Math.max(0, bend - along * along))
                    + Math.abs(along) * Math.sqrt(1 - cosine * cosine) / cosine;
            most = Math.max(most, cosine > 0 ? Math.min(Math.sqrt(bend), across) : Math.sqrt(bend));
        }
        return most;
    }

    /** The scalar product of two Bernstein coefficients of q′. */
    private static double product(Polyline path, CellLoads loads, int cell, int k, int otherCell, int otherK) {
        double sum = 0;
        for (int d = 0; d < path.dimensions; d++) {
            sum += path.metric[d] * loads.slope(cell, d, k) * loads.slope(otherCell, d, otherK);
        }
        return sum;
    }
}
