package dev.kerf.verify.internal.track;

import dev.kerf.machine.Axis;
import dev.kerf.verify.internal.Vectors;

/** A move's shape over a parameter from 0 to 1, and where to cut it into pieces that are nearly straight. */
public abstract sealed class Curve permits Curve.Straight, ArcCurve, MotorCurve, SplineCurve {
    /** The most that one of the equal pieces turns, in radians, so that the nearest point of its chord is a good first guess. */
    private static final double WIDEST_PIECE = 0.3;

    /** The most that a piece is from its chord, and from the parabola through its ends and its middle, in mm. */
    double sag;

    double error;

    /** The length along XYZ in mm and that along ABC in degrees, or bounds above them. */
    double linearLength;

    double rotaryLength;

    private double pieces = 1;

    /** Cuts a curve that turns by so many radians into equal pieces, given bounds on its second and third derivatives. */
    final void cutEvenly(double turn, double second, double third, double mostSag, double mostError) {
        // Over a step h, a chord is within h²/8 of the second derivative and a parabola within h³/124 of the third.
        pieces = Math.ceil(Math.max(
                turn / WIDEST_PIECE,
                Math.max(Math.sqrt(second / (8 * mostSag)), Math.cbrt(third / (124 * mostError)))));
        sag = second / (8 * pieces * pieces);
        error = third / (124 * pieces * pieces * pieces);
    }

    /** The parameter at which the piece that starts at {@code from} ends. */
    double cutAfter(double from) {
        return (Math.rint(from * pieces) + 1) / pieces;
    }

    /** The length over all six axes, with a degree counted as a mm. */
    double length() {
        return Math.sqrt(Vectors.square(linearLength) + Vectors.square(rotaryLength));
    }

    abstract void pointAt(double parameter, double[] point);

    /** A tangent, of any length, at the start or the end. The caller must not change it. */
    public abstract double[] direction(boolean atEnd);

    abstract boolean moves(Axis axis);

    /** A line, which is one piece. */
    static final class Straight extends Curve {
        private final double[] start;
        private final double[] along;

        Straight(double[] start, double[] end) {
            this.start = start;
            along = Vectors.difference(end, start);
            linearLength = Vectors.linearSize(along);
            rotaryLength = Vectors.rotarySize(along);
        }

        @Override
        void pointAt(double parameter, double[] point) {
            for (int i = 0; i < Axis.COUNT; i++) {
                point[i] = start[i] + parameter * along[i];
            }
        }

        @Override
        public double[] direction(boolean atEnd) {
            return along;
        }

        @Override
        boolean moves(Axis axis) {
            return along[axis.ordinal()] != 0;
        }
    }
}
