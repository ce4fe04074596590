package dev.kerf.gcode.internal.state;

import dev.kerf.gcode.Arc.Plane;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Position;

/**
 * What G68, G51 and G51.1 do to a program's points before any offset: they are rotated, then scaled, then mirrored.
 *
 * @param plane that of the rotation
 */
public record Transform(Plane plane, Vector2 pivot, double degrees, Scale scale, Scale mirror) {
    public static final Transform NONE = new Transform(Plane.XY, Vector2.ZERO, 0, Scale.NONE, Scale.NONE);

    /** A factor for each of X, Y and Z, none of them zero, about a centre. */
    public record Scale(Position centre, Position factors) {
        public static final Scale NONE = new Scale(Position.ZERO, Position.of(1, 1, 1));

        private void apply(double[] point, boolean inverse) {
            for (int i = 0; i < Axis.A.ordinal(); i++) {
                double middle = centre.get(Axis.ALL.get(i));
                double factor = factors.get(Axis.ALL.get(i));
                point[i] = middle + (inverse ? (point[i] - middle) / factor : (point[i] - middle) * factor);
            }
        }
    }

    public Transform rotated(Plane within, Vector2 about, double angle) {
        return new Transform(within, about, angle, scale, mirror);
    }

    public Transform scaled(Scale by) {
        return new Transform(plane, pivot, degrees, by, mirror);
    }

    public Transform mirrored(Scale by) {
        return new Transform(plane, pivot, degrees, scale, by);
    }

    public double factor(Axis axis) {
        return scale.factors.get(axis) * mirror.factors.get(axis);
    }

    /** Returns whether it swaps left and right in a plane. */
    public boolean flips(Plane within) {
        return factor(within.first()) * factor(within.second()) < 0;
    }

    boolean changesNothing() {
        return degrees == 0 && scale.factors.equals(Scale.NONE.factors) && mirror.factors.equals(Scale.NONE.factors);
    }

    double[] forwards(double[] point) {
        double[] moved = point.clone();
        rotate(moved, degrees);
        scale.apply(moved, false);
        mirror.apply(moved, false);
        return moved;
    }

    double[] backwards(double[] point) {
        mirror.apply(point, true);
        scale.apply(point, true);
        rotate(point, -degrees);
        return point;
    }

    private void rotate(double[] point, double angle) {
        new Vector2(point[plane.first().ordinal()], point[plane.second().ordinal()])
                .turned(pivot, Math.toRadians(angle % 360))
                .putInto(point, plane);
    }
}
