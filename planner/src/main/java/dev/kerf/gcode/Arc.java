package dev.kerf.gcode;

import dev.kerf.machine.Axis;
import dev.kerf.machine.Position;

/**
 * An arc or a helix: G2 or G3. The radius, and every axis outside the plane, change in proportion to the angle, so an
 * arc whose two radii differ is a spiral that ends on the programmed point.
 *
 * @param centre only its two coordinates in the plane count
 * @param sweep the angle from start to end in radians, whole turns included; positive for G3
 */
public record Arc(
        int line,
        Position start,
        Position end,
        Feed feed,
        PathMode mode,
        FeedControl feedControl,
        Plane plane,
        Position centre,
        double sweep)
        implements Move {
    /** Refuses a sweep that is zero or not finite. */
    public Arc {
        if (sweep == 0 || !Double.isFinite(sweep)) {
            throw new IllegalArgumentException("an arc's sweep must be finite and not zero, not " + sweep);
        }
    }

    /** Returns the distance from the centre to the start, in mm. */
    public double startRadius() {
        return radiusOf(start);
    }

    /** Returns the distance from the centre to the end, in mm. */
    public double endRadius() {
        return radiusOf(end);
    }

    /** Returns the direction from the centre to the start, in radians. */
    public double startAngle() {
        return Math.atan2(
                start.get(plane.second()) - centre.get(plane.second()),
                start.get(plane.first()) - centre.get(plane.first()));
    }

    @Override
    public Position pointAt(double fraction) {
        if (fraction <= 0 || fraction >= 1) {
            return fraction <= 0 ? start : end;
        }
        double radius = startRadius() + fraction * (endRadius() - startRadius());
        double angle = startAngle() + fraction * sweep;
        return start.towards(end, fraction)
                .with(plane.first(), centre.get(plane.first()) + radius * Math.cos(angle))
                .with(plane.second(), centre.get(plane.second()) + radius * Math.sin(angle));
    }

    private double radiusOf(Position point) {
        return Math.hypot(
                point.get(plane.first()) - centre.get(plane.first()),
                point.get(plane.second()) - centre.get(plane.second()));
    }

    /** The plane of an arc. A positive angle (G3) turns from {@link #first()} towards {@link #second()}. */
    public enum Plane {
        XY(Axis.X, Axis.Y, Axis.Z),
        XZ(Axis.Z, Axis.X, Axis.Y),
        YZ(Axis.Y, Axis.Z, Axis.X);

        private final Axis first;
        private final Axis second;
        private final Axis normal;

        Plane(Axis first, Axis second, Axis normal) {
            this.first = first;
            this.second = second;
            this.normal = normal;
        }

        /** Returns the axis at angle zero. */
        public Axis first() {
            return first;
        }

        /** Returns the axis at a positive quarter turn. */
        public Axis second() {
            return second;
        }

        /** Returns the axis along which a helix rises. */
        public Axis normal() {
            return normal;
        }
    }
}
