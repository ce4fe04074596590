package dev.kerf.gcode.internal.lathe;

import dev.kerf.gcode.internal.state.Vector2;

/**
 * Turns and mirrors a roughing cycle so that it cuts towards +u with its stock towards +v, whichever way it faces.
 *
 * @param along the direction of the cuts, along Z or the radius
 * @param up the direction from the part to the stock
 */
record CutFrame(Vector2 along, Vector2 up) {
    /** In mm. */
    private static final double LEVEL = 1e-6;

    /** Returns the frame of a profile that is turned along Z, or else faced. */
    static CutFrame of(TurningProfile profile, boolean facing) {
        Vector2 along = facing ? new Vector2(0, 1) : new Vector2(1, 0);
        along = along.times(profile.last().minus(profile.first()).dot(along) < 0 ? -1 : 1);
        double height = profile.start().minus(profile.first()).dot(along.left());
        return new CutFrame(
                along, along.left().times(Math.abs(height) > LEVEL ? Math.signum(height) : profile.stockSide()));
    }

    /** Returns 1 if the stock lies to the left of the cuts, and -1 if to the right. */
    private double side() {
        return along.cross(up);
    }

    Vector2 into(Vector2 point) {
        return new Vector2(point.dot(along), point.dot(up));
    }

    Segment into(Segment segment) {
        return segment.mapped(this::into, side());
    }

    Segment back(Segment segment) {
        return segment.mapped(this::back, side());
    }

    Vector2 back(Vector2 point) {
        return along.times(point.u()).plus(up.times(point.v()));
    }
}
