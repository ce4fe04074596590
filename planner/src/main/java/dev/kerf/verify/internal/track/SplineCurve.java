package dev.kerf.verify.internal.track;

import dev.kerf.gcode.Spline;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Position;
import dev.kerf.verify.internal.Vectors;
import java.util.Arrays;

/** A rational B-spline, summed from its basis functions (the recurrence of Cox and de Boor). */
final class SplineCurve extends Curve {
    private static final double SHORTEST_STEP = 1e-12;
    private static final double SLIMNESS = 0.08;
    private static final int CHORDS_PER_POINT = 16;

    private final double[][] points;
    private final double[] weights;
    private final double[] knots;
    private final int degree;
    private final double rotaryWeight;
    private final double[] basis;
    private final double[][] probes = new double[5][Axis.COUNT];
    private double step = 1;

    SplineCurve(Spline spline, double sag, double error, double rotaryWeight) {
        points = spline.points().stream().map(Position::toArray).toArray(double[][]::new);
        weights = spline.weights().stream().mapToDouble(Double::doubleValue).toArray();
        knots = spline.knots().stream().mapToDouble(Double::doubleValue).toArray();
        degree = spline.degree();
        basis = new double[degree + 1];
        this.sag = sag;
        this.error = error;
        this.rotaryWeight = rotaryWeight;
        // The curve is no longer than its control polygon.
        for (int i = 1; i < points.length; i++) {
            double[] side = Vectors.difference(points[i], points[i - 1]);
            linearLength += Vectors.linearSize(side);
            rotaryLength += Vectors.rotarySize(side);
        }
    }

    @Override
    void pointAt(double parameter, double[] point) {
        int span = spanOf(parameter);
        basis[0] = 1;
        for (int level = 1; level <= degree; level++) {
            double carried = 0;
            for (int i = 0; i < level; i++) {
                double low = knots[span + i + 1 - level];
                double high = knots[span + i + 1];
                double part = basis[i] / (high - low);
                basis[i] = carried + (high - parameter) * part;
                carried = (parameter - low) * part;
            }
            basis[level] = carried;
        }
        Arrays.fill(point, 0);
        double total = 0;
        for (int i = 0; i <= degree; i++) {
            double pull = basis[i] * weights[span - degree + i];
            total += pull;
            for (int axis = 0; axis < Axis.COUNT; axis++) {
                point[axis] += pull * points[span - degree + i][axis];
            }
        }
        for (int axis = 0; axis < Axis.COUNT; axis++) {
            point[axis] /= total;
        }
    }

    @Override
    double cutAfter(double from) {
        double knot = knots[spanOf(from) + 1];
        step = Math.min(1, 1.5 * step);
        while (step > SHORTEST_STEP && !isFlat(from, Math.min(knot, from + step))) {
            step /= 2;
        }
        return Math.min(knot, from + step);
    }

    /** Whether the piece keeps to half of what is allowed at its quarters; the other half is for between them. */
    private boolean isFlat(double from, double to) {
        for (int i = 0; i < probes.length; i++) {
            pointAt(from + (to - from) * i / 4, probes[i]);
        }
        double bulge = 0;
        double early = 0;
        double late = 0;
        for (int axis = 0; axis < Axis.COUNT; axis++) {
            double weight = axis < 3 ? 1 : rotaryWeight;
            double start = probes[0][axis];
            double middle = probes[2][axis] - start;
            double end = probes[4][axis] - start;
            bulge += weight * Vectors.square(middle - end / 2);
            early += weight * Vectors.square(probes[1][axis] - start - (6 * middle - end) / 8);
            late += weight * Vectors.square(probes[3][axis] - start - (6 * middle + 3 * end) / 8);
        }
        // A slim piece, like a short arc, has its nearest point close to its chord's.
        double slim = SLIMNESS * Math.sqrt(Vectors.squaredDistance(probes[0], probes[4], rotaryWeight));
        double mostBulge = Math.min(sag, Math.max(error, slim));
        return 4 * bulge <= mostBulge * mostBulge && 4 * Math.max(early, late) <= error * error;
    }

    /** The index of the knot that starts the span in which a parameter lies. */
    private int spanOf(double parameter) {
        int found = Arrays.binarySearch(knots, degree, points.length, parameter);
        int span = Math.max(degree, found >= 0 ? found : -found - 2);
        while (span + 1 < points.length && knots[span + 1] <= parameter) {
            span++;
        }
        return span;
    }

    /** A sum of chords, since the control polygon may be far longer than the curve. */
    @Override
    double length() {
        int chords = CHORDS_PER_POINT * points.length;
        double length = 0;
        pointAt(0, probes[0]);
        for (int i = 1; i <= chords; i++) {
            pointAt((double) i / chords, probes[i % 2]);
            length += Math.sqrt(Vectors.squaredDistance(probes[0], probes[1], 1));
        }
        return length;
    }

    @Override
    public double[] direction(boolean atEnd) {
        int last = points.length - 1;
        int inner = 1;
        while (inner < last && Arrays.equals(points[atEnd ? last - inner : inner], points[atEnd ? last : 0])) {
            inner++;
        }
        return atEnd
                ? Vectors.difference(points[last], points[last - inner])
                : Vectors.difference(points[inner], points[0]);
    }

    @Override
    boolean moves(Axis axis) {
        return Arrays.stream(points).anyMatch(point -> point[axis.ordinal()] != points[0][axis.ordinal()]);
    }
}
