package dev.kerf.verify;

import dev.kerf.machine.Axis;

/** The latest samples, joined by straight lines. */
final class Trail {
    private static final int KEPT = 256;

    private final double[][] samples = new double[KEPT][Axis.COUNT];
    private final double[] scratch = new double[Axis.COUNT];
    private final Findings clock;

    /** The latest sample, the one before it, and their difference. */
    double[] now = samples[0];

    double[] before = samples[0];
    final double[] step = new double[Axis.COUNT];

    Trail(Findings clock) {
        this.clock = clock;
    }

    void add(double[] position) {
        before = now;
        now = sample(clock.tick);
        System.arraycopy(position, 0, now, 0, Axis.COUNT);
        Vectors.subtract(now, before, step);
    }

    /** Notes in a piece how near the latest step comes to its end. */
    void approach(Piece piece) {
        double distance = distance(piece, before, step);
        if (distance < piece.closest) {
            piece.closest = distance;
            piece.closestTime = clock.time();
        }
    }

    /**
     * Notes in a piece whose end was missed how near the earlier steps came to it. The search ends at a step within the
     * tolerance, which must belong to an earlier pass.
     */
    void lookBack(Piece piece) {
        double closest = piece.closest;
        double time = piece.closestTime;
        for (long tick = clock.tick; tick > Math.max(0, clock.tick - KEPT + 1); tick--) {
            Vectors.subtract(sample(tick), sample(tick - 1), scratch);
            double distance = distance(piece, sample(tick - 1), scratch);
            if (distance <= piece.passTolerance()) {
                return;
            }
            if (distance < closest) {
                closest = distance;
                time = tick * clock.period;
            }
        }
        piece.closest = closest;
        piece.closestTime = time;
    }

    /** The axis with the largest share in the distance of the latest step from a piece's end. */
    Axis farthestAxis(Piece piece) {
        double weight = piece.leg.rotaryWeight;
        return Vectors.farthestAxis(
                piece.end, before, step, Vectors.foot(piece.end, before, step, weight, 0, 1), weight);
    }

    private double[] sample(long tick) {
        return samples[(int) tick & (KEPT - 1)];
    }

    private static double distance(Piece piece, double[] from, double[] along) {
        double weight = piece.leg.rotaryWeight;
        double share = Vectors.foot(piece.end, from, along, weight, 0, 1);
        return Math.sqrt(Vectors.squaredOffset(piece.end, from, along, share, weight));
    }
}
