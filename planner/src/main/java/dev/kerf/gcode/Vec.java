package dev.kerf.gcode;

import dev.kerf.machine.Position;

/** A point or a direction in an arc's plane, along its first and second axes, in mm. */
record Vec(double u, double v) {
    static final Vec ZERO = new Vec(0, 0);

    static Vec of(Position position, Plane plane) {
        return new Vec(position.get(plane.first()), position.get(plane.second()));
    }

    /** Returns a position with this point as its coordinates in the plane. */
    Position into(Position position, Plane plane) {
        double[] all = position.toArray();
        all[plane.first().ordinal()] = u;
        all[plane.second().ordinal()] = v;
        return Position.of(all);
    }

    Vec plus(Vec other) {
        return new Vec(u + other.u, v + other.v);
    }

    Vec minus(Vec other) {
        return new Vec(u - other.u, v - other.v);
    }

    Vec times(double factor) {
        return new Vec(u * factor, v * factor);
    }

    /** Returns this turned by a positive quarter turn. */
    Vec left() {
        return new Vec(-v, u);
    }

    Vec unit() {
        double length = length();
        return new Vec(u / length, v / length);
    }

    double length() {
        return Math.sqrt(dot(this));
    }

    double dot(Vec other) {
        return u * other.u + v * other.v;
    }

    double cross(Vec other) {
        return u * other.v - v * other.u;
    }

    /** Returns the angle from this direction to another, from -π to π. */
    double angleTo(Vec other) {
        return Math.atan2(cross(other), dot(other));
    }
}
