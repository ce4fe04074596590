package dev.kerf.verify;

import dev.kerf.machine.Axis;

/**
 * A line, or a part of a curve that is nearly straight: {@code start + u along + 4 u (1 - u) bulge} for u from 0 to 1.
 * The chord serves to find the tool's place on the path, and the parabola to measure its distance.
 */
final class Piece {
    private static final int MOST_STEPS = 5;

    final double[] start = new double[Axis.COUNT];
    final double[] end = new double[Axis.COUNT];
    final double[] along = new double[Axis.COUNT];
    private final double[] bulge = new double[Axis.COUNT];
    Leg leg;
    boolean endsLeg;

    /** The chord's length, and that of all chords before it, in mm. */
    double length;

    double station;
    double sag;

    /** How near the tool has come to the end, in mm, and when. */
    double closest;

    double closestTime;

    Piece(Leg leg) {
        this.leg = leg;
    }

    /** Makes this the part of a move between two parameters, which starts at {@code from}. */
    void cut(Leg whole, double[] from, double low, double high, double atStation) {
        leg = whole;
        endsLeg = high >= 1;
        station = atStation;
        sag = whole.curve.sag();
        closest = Double.POSITIVE_INFINITY;
        System.arraycopy(from, 0, start, 0, Axis.COUNT);
        if (endsLeg) {
            System.arraycopy(whole.end, 0, end, 0, Axis.COUNT);
        } else {
            whole.curve.pointAt(high, end);
        }
        Vectors.subtract(end, start, along);
        length = Math.sqrt(Vectors.dot(along, along, whole.rotaryWeight));
        whole.length += length;
        if (sag > 0) {
            whole.curve.pointAt((low + high) / 2, bulge);
            for (int i = 0; i < Axis.COUNT; i++) {
                bulge[i] -= start[i] + along[i] / 2;
            }
        }
    }

    /** How near the tool must pass to the end, in mm. */
    double passTolerance() {
        return endsLeg ? leg.endPass : leg.loosestPass;
    }

    /** The u of the chord's nearest point. */
    double foot(double[] point) {
        return Vectors.foot(point, start, along, leg.rotaryWeight, 0, 1);
    }

    double distanceAt(double[] point, double u) {
        return Math.sqrt(Vectors.squaredOffset(point, start, along, u, leg.rotaryWeight));
    }

    /** The distance from the chord, which is within {@link #sag} of the distance from the path. */
    double chordDistance(double[] point) {
        return distanceAt(point, foot(point));
    }

    /** The distance from the path, in mm. */
    double distance(double[] point) {
        double u = foot(point);
        if (sag == 0) {
            return distanceAt(point, u);
        }
        // Gauss-Newton steps lead from the chord's nearest point to the parabola's.
        double least = squaredOffset(point, u);
        for (int round = 0; round < MOST_STEPS; round++) {
            double pull = 0;
            double stiffness = 0;
            for (int i = 0; i < Axis.COUNT; i++) {
                double tangent = along[i] + 4 * (1 - 2 * u) * bulge[i];
                double weighted = i < 3 ? tangent : tangent * leg.rotaryWeight;
                pull += weighted * offset(point, i, u);
                stiffness += weighted * tangent;
            }
            double step = stiffness > 0 ? Vectors.clamp(u + pull / stiffness, 0, 1) - u : 0;
            u += step;
            least = Math.min(least, squaredOffset(point, u));
            // The step took the parabola for its tangent, which is this far off.
            if (4 * step * step * sag < leg.blur) {
                break;
            }
        }
        return Math.sqrt(least);
    }

    Axis farthestAxis(double[] point) {
        return Vectors.farthestAxis(point, start, along, foot(point), leg.rotaryWeight);
    }

    private double squaredOffset(double[] point, double u) {
        double sum = 0;
        for (int i = 0; i < Axis.COUNT; i++) {
            sum += Vectors.square(offset(point, i, u)) * (i < 3 ? 1 : leg.rotaryWeight);
        }
        return sum;
    }

    private double offset(double[] point, int axis, double u) {
        return point[axis] - start[axis] - u * (along[axis] + 4 * (1 - u) * bulge[axis]);
    }
}
