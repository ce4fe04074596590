package dev.kerf.gcode.internal.state;

import dev.kerf.gcode.Arc.Plane;
import dev.kerf.gcode.Move;
import dev.kerf.machine.Position;

/** A point or a direction in an arc's plane, along its first and second axes, in mm. */
public record Vector2(double u, double v) {
    public static final Vector2 ZERO = new Vector2(0, 0);

    /** In mm along the circle. An end that lies straight out from the start makes a full turn of a spiral. */
    private static final double NO_ADVANCE = 1e-9;

    public static Vector2 of(Position position, Plane plane) {
        return new Vector2(position.get(plane.first()), position.get(plane.second()));
    }

    /** Returns the direction at an angle in radians from the first axis. */
    public static Vector2 atAngle(double angle) {
        return new Vector2(Math.cos(angle), Math.sin(angle));
    }

    /** Returns the way from a move's start to its end. */
    static Vector2 chordOf(Move move, Plane plane) {
        return of(move.end(), plane).minus(of(move.start(), plane));
    }

    /** Returns a position with this point as its coordinates in the plane. */
    public Position into(Position position, Plane plane) {
        double[] all = position.toArray();
        putInto(all, plane);
        return Position.of(all);
    }

    /** Sets a point's two coordinates in the plane. */
    public void putInto(double[] point, Plane plane) {
        point[plane.first().ordinal()] = u;
        point[plane.second().ordinal()] = v;
    }

    /** Returns the angle from this radius to another in a direction of 1 or -1: more than nothing, up to a full turn. */
    public double sweepTo(Vector2 to, int direction) {
        double angle = direction * angleTo(to);
        return direction * (angle * length() < NO_ADVANCE ? Math.min(angle, 0) + 2 * Math.PI : angle);
    }

    public Vector2 plus(Vector2 other) {
        return new Vector2(u + other.u, v + other.v);
    }

    public Vector2 minus(Vector2 other) {
        return new Vector2(u - other.u, v - other.v);
    }

    public Vector2 times(double factor) {
        return new Vector2(u * factor, v * factor);
    }

    /** Returns this turned by a positive quarter turn. */
    public Vector2 left() {
        return new Vector2(-v, u);
    }

    /** Returns this turned about a point by an angle in radians. */
    public Vector2 turned(Vector2 pivot, double angle) {
        Vector2 arm = minus(pivot);
        return pivot.plus(arm.times(Math.cos(angle))).plus(arm.left().times(Math.sin(angle)));
    }

    public Vector2 unit() {
        double length = length();
        return new Vector2(u / length, v / length);
    }

    public double length() {
        return Math.sqrt(dot(this));
    }

    public double dot(Vector2 other) {
        return u * other.u + v * other.v;
    }

    public double cross(Vector2 other) {
        return u * other.v - v * other.u;
    }

    /** Returns the angle from this direction to another, from -π to π. */
    public double angleTo(Vector2 other) {
        return Math.atan2(cross(other), dot(other));
    }
}
