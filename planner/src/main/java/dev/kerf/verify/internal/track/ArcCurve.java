package dev.kerf.verify.internal.track;

import dev.kerf.gcode.Arc;
import dev.kerf.machine.Axis;
import dev.kerf.verify.internal.Vectors;

/** An arc, helix or spiral: the radius and the axes outside the plane change in proportion to the angle. */
final class ArcCurve extends Curve {

    private final Straight chord;
    private final int first;
    private final int second;
    private final double centreFirst;
    private final double centreSecond;
    private final double radius;
    private final double growth;
    private final double angle;
    private final double sweep;
    private final double rise;

    ArcCurve(Arc arc, double mostSag, double mostError) {
        chord = new Straight(arc.start().toArray(), arc.end().toArray());
        first = arc.plane().first().ordinal();
        second = arc.plane().second().ordinal();
        double[] centre = arc.centre().toArray();
        centreFirst = centre[first];
        centreSecond = centre[second];
        double[] from = Vectors.difference(arc.start().toArray(), centre);
        double[] to = Vectors.difference(arc.end().toArray(), centre);
        radius = Math.hypot(from[first], from[second]);
        growth = Math.hypot(to[first], to[second]) - radius;
        angle = Math.atan2(from[second], from[first]);
        sweep = arc.sweep();
        rise = arc.end().get(arc.plane().normal()) - arc.start().get(arc.plane().normal());

        double turn = Math.abs(sweep);
        double widest = radius + Math.max(0, growth);
        double secondDerivative = turn * (widest * turn + 2 * Math.abs(growth));
        double thirdDerivative = turn * turn * (widest * turn + 3 * Math.abs(growth));
        cutEvenly(turn, secondDerivative, thirdDerivative, mostSag, mostError);
        linearLength = Math.sqrt(Vectors.square(widest * sweep) + growth * growth + rise * rise);
        rotaryLength = chord.rotaryLength;
    }

    @Override
    void pointAt(double parameter, double[] point) {
        chord.pointAt(parameter, point);
        double distance = radius + parameter * growth;
        point[first] = centreFirst + distance * Math.cos(angle + parameter * sweep);
        point[second] = centreSecond + distance * Math.sin(angle + parameter * sweep);
    }

    /** By the mean radius, since a spiral is shorter than its widest turn suggests. */
    @Override
    double length() {
        return Math.sqrt(Vectors.square((radius + growth / 2) * sweep)
                + growth * growth
                + rise * rise
                + Vectors.square(rotaryLength));
    }

    @Override
    public double[] direction(boolean atEnd) {
        double[] tangent = chord.direction(atEnd);
        double at = atEnd ? angle + sweep : angle;
        double across = (atEnd ? radius + growth : radius) * sweep;
        tangent[first] = growth * Math.cos(at) - across * Math.sin(at);
        tangent[second] = growth * Math.sin(at) + across * Math.cos(at);
        return tangent;
    }

    @Override
    boolean moves(Axis axis) {
        return axis.ordinal() == first || axis.ordinal() == second || chord.moves(axis);
    }

    /** Whether another arc turns the same way in the same plane, about a centre at most {@code within} mm from this. */
    boolean sharesCentre(ArcCurve other, double within) {
        return first == other.first
                && second == other.second
                && sweep * other.sweep > 0
                && Math.hypot(centreFirst - other.centreFirst, centreSecond - other.centreSecond) <= within;
    }
}
