package dev.kerf.gcode;

import dev.kerf.machine.Axis;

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
