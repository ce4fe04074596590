package dev.kerf.gcode.internal.state;

import dev.kerf.gcode.Arc;
import dev.kerf.gcode.Arc.Plane;
import dev.kerf.gcode.Move;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The line or circle that the tool's centre follows beside a programmed move, seen from one of its ends.
 *
 * @param point the tool's centre at that end
 * @param heading the direction of travel there, of length 1
 * @param centre the circle's centre, or null for a line
 * @param direction 1 for a circle that turns left, -1 for one that turns right
 */
public record OffsetCurve(
        Vector2 point, Vector2 heading, @Nullable Vector2 centre, int direction) {
    /** A squared half chord this far below zero, in mm², is two curves that touch, seen through rounding. */
    private static final double TOUCHING = 1e-9;

    /** Returns the curve of a line or an arc itself, seen from the end {@code at}. */
    static OffsetCurve of(Move move, Vector2 at, Plane plane) {
        Vector2 centre = move instanceof Arc arc ? Vector2.of(arc.centre(), plane) : null;
        int direction = move instanceof Arc arc ? (int) Math.signum(arc.sweep()) : 0;
        Vector2 heading = centre == null
                ? Vector2.chordOf(move, plane).unit()
                : at.minus(centre).unit().left().times(direction);
        return new OffsetCurve(at, heading, centre, direction);
    }

    OffsetCurve toTheLeft(double distance) {
        return new OffsetCurve(point.plus(heading.left().times(distance)), heading, centre, direction);
    }

    /**
     * Returns where the tool leaves this curve for the next in an inside corner, or null if the two do not meet. Of two
     * crossings, it is the one at which the path turns towards the tool's side: 1 for left, -1 for right.
     */
    @Nullable
    Vector2 meet(OffsetCurve next, int side) {
        List<Vector2> points = crossings(next);
        if (points.isEmpty()) {
            return null;
        }
        Vector2 first = points.get(0);
        return side * headingAt(first).cross(next.headingAt(first)) > 0 ? first : points.get(points.size() - 1);
    }

    /** Returns where the whole lines or circles cross. */
    public List<Vector2> crossings(OffsetCurve next) {
        if (centre == null && next.centre == null) {
            double sine = heading.cross(next.heading);
            return Math.abs(sine) < 1e-12
                    ? List.of()
                    : List.of(point.plus(heading.times(next.point.minus(point).cross(next.heading) / sine)));
        }
        OffsetCurve circle = centre != null ? this : next;
        OffsetCurve other = centre != null ? next : this;
        Vector2 middle = circle.centreOrPoint();
        Vector2 along = other.heading;
        Vector2 foot = other.point.plus(along.times(middle.minus(other.point).dot(along)));
        if (other.centre != null) {
            // Two circles cross on their radical line, which is square to the line of their centres.
            Vector2 between = other.centre.minus(middle);
            double apart = between.dot(between);
            if (apart < 1e-18) {
                return List.of();
            }
            along = between.unit().left();
            foot = middle.plus(between.times((apart + circle.radiusSquared() - other.radiusSquared()) / (2 * apart)));
        }
        double halfChordSquared = circle.radiusSquared() - foot.minus(middle).dot(foot.minus(middle));
        Vector2 halfChord = along.times(Math.sqrt(Math.max(0, halfChordSquared)));
        return halfChordSquared < -TOUCHING ? List.of() : List.of(foot.plus(halfChord), foot.minus(halfChord));
    }

    /** Returns the angle, in the direction of travel, from this end to a point on the circle; 0 for a line. */
    double angleTo(Vector2 other) {
        return centre == null ? 0 : direction * point.minus(centre).angleTo(other.minus(centre));
    }

    private Vector2 headingAt(Vector2 place) {
        return centre == null ? heading : place.minus(centre).left().times(direction);
    }

    private Vector2 centreOrPoint() {
        return centre == null ? point : centre;
    }

    private double radiusSquared() {
        Vector2 radius = point.minus(centreOrPoint());
        return radius.dot(radius);
    }
}
