package dev.kerf.verify.internal.track;

import dev.kerf.gcode.Arc;
import dev.kerf.gcode.TipMove;
import dev.kerf.machine.Axis;
import dev.kerf.verify.internal.Vectors;

/** The motors' path under a tip's move. At fixed angles it is the tip's own curve, turned and shifted. */
final class MotorCurve extends Curve {

    /** In mm and degrees: the step along the tip's tangent over which the motors' is taken. */
    private static final double TANGENT_STEP = 1e-3;

    /** In mm, with a degree as a mm. */
    private static final double STRAIGHT_RADIUS = 2500;

    private final TipSpec tip;
    private final Curve path;
    private final Straight chord;

    MotorCurve(TipMove move, TipSpec tip, double mostSag, double mostError) {
        this.tip = tip;
        path = tip.path.curve;
        chord = new Straight(move.start().toArray(), move.end().toArray());
        rotaryLength = chord.rotaryLength;
        linearLength = path.linearLength + Math.toRadians(Math.sqrt(3) * rotaryLength) * tip.arm;
        double[] along = chord.direction(true);
        double turn = Math.toRadians(Math.abs(along[3]) + Math.abs(along[4]) + Math.abs(along[5]));
        if (!tip.swings) {
            sag = path.sag;
            error = path.error;
            return;
        }
        // Bounds on the derivatives of the tip's curve, and by Leibniz's rule on those of a point that also turns.
        double sweep = move.path() instanceof Arc arc ? Math.abs(arc.sweep()) : 0;
        double first = path.linearLength;
        double second = 2 * first * sweep;
        double third = 3 * first * sweep * sweep;
        double arm = 1 + tip.arm;
        double secondDerivative = second + turn * (2 * first + turn * arm);
        double thirdDerivative = third + turn * (3 * second + turn * (3 * first + turn * arm));
        cutEvenly(turn + sweep, secondDerivative, thirdDerivative, mostSag, mostError);
    }

    /** Whether it is too curved to count as a line, by its bulge at the middle. It is then like a curve's facets. */
    boolean bends() {
        double[] middle = new double[Axis.COUNT];
        double[] ofChord = new double[Axis.COUNT];
        pointAt(0.5, middle);
        chord.pointAt(0.5, ofChord);
        return 8 * STRAIGHT_RADIUS * Math.sqrt(Vectors.squaredDistance(middle, ofChord, 1))
                > Vectors.square(chord.length());
    }

    @Override
    void pointAt(double parameter, double[] point) {
        path.pointAt(parameter, point);
        tip.linkage.inverse(point, point);
    }

    @Override
    double cutAfter(double from) {
        return tip.swings ? super.cutAfter(from) : path.cutAfter(from);
    }

    /** For a swing, a bound below it. */
    @Override
    double length() {
        return tip.swings ? chord.length() : path.length();
    }

    @Override
    public double[] direction(boolean atEnd) {
        double[] tangent = path.direction(atEnd);
        double step = TANGENT_STEP / Math.max(Double.MIN_NORMAL, Math.sqrt(Vectors.dot(tangent, tangent, 1)));
        double[] ahead = (atEnd ? tip.path.end : tip.path.start).clone();
        double[] behind = ahead.clone();
        for (int i = 0; i < Axis.COUNT; i++) {
            ahead[i] += step * tangent[i];
            behind[i] -= step * tangent[i];
        }
        tip.linkage.inverse(ahead, ahead);
        tip.linkage.inverse(behind, behind);
        return Vectors.difference(ahead, behind);
    }

    @Override
    boolean moves(Axis axis) {
        return !axis.isRotary() || chord.moves(axis);
    }
}
