package dev.kerf.gcode.internal.lathe;

import dev.kerf.gcode.internal.state.OffsetCurve;
import dev.kerf.gcode.internal.state.Vector2;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A line or an arc of a profile.
 *
 * @param centre null for a line
 * @param sweep in radians, positive from u towards v
 */
record Segment(Vector2 from, Vector2 to, @Nullable Vector2 centre, double sweep) {
    /** In mm. A shorter arc is taken as a line. */
    private static final double LEAST_ARC = 1e-5;

    /** In mm. An arc that rounded numbers take this little past a quadrant is not split there. */
    private static final double LEAST_QUADRANT = 1e-3;

    static Segment line(Vector2 from, Vector2 to) {
        return new Segment(from, to, null, 0);
    }

    /** Returns an arc whose centre is moved, if rounding has left it so, to be equally far from both ends. */
    static Segment arc(Vector2 from, Vector2 to, Vector2 centre, double sweep) {
        Vector2 chord = to.minus(from);
        if (chord.length() < LEAST_ARC) {
            return Math.abs(sweep) < Math.PI ? line(from, to) : new Segment(from, to, centre, sweep);
        }
        Vector2 middle = from.plus(chord.times(0.5));
        Vector2 across = chord.unit().left();
        Vector2 fitted = middle.plus(across.times(centre.minus(middle).dot(across)));
        return new Segment(from, to, fitted, from.minus(fitted).sweepTo(to.minus(fitted), sweep > 0 ? 1 : -1));
    }

    double length() {
        return centre == null ? to.minus(from).length() : Math.abs(sweep) * radius(centre);
    }

    /** Returns the point at a share of the way. */
    Vector2 at(double share) {
        if (share <= 0 || share >= 1) {
            return share <= 0 ? from : to;
        }
        return centre == null ? from.plus(to.minus(from).times(share)) : from.turned(centre, share * sweep);
    }

    /** Returns the direction of travel at a point of this, of length 1. */
    Vector2 heading(Vector2 point) {
        return centre == null
                ? to.minus(from).unit()
                : point.minus(centre).unit().left().times(Math.signum(sweep));
    }

    Segment part(double start, double end) {
        boolean straight = centre == null || (end - start) * length() < LEAST_ARC;
        return straight ? line(at(start), at(end)) : new Segment(at(start), at(end), centre, (end - start) * sweep);
    }

    /** Returns this moved or turned; {@code side} is -1 if the map mirrors it too, and otherwise 1. */
    Segment mapped(UnaryOperator<Vector2> map, double side) {
        return new Segment(map.apply(from), map.apply(to), centre == null ? null : map.apply(centre), side * sweep);
    }

    /** Returns the share of the way at which this passes nearest to a point. It lies outside 0 to 1 beyond the ends. */
    double shareOf(Vector2 point) {
        if (centre == null) {
            Vector2 way = to.minus(from);
            return point.minus(from).dot(way) / way.dot(way);
        }
        return 0.5 + at(0.5).minus(centre).angleTo(point.minus(centre)) / sweep;
    }

    double distanceTo(Vector2 point) {
        return at(shareOf(point)).minus(point).length();
    }

    /** Splits an arc where it turns back along u or v, so that each piece runs one way along both. */
    List<Segment> quadrants() {
        if (centre == null) {
            return List.of(this);
        }
        double quarter = Math.PI / 2;
        double start = Math.signum(sweep) * new Vector2(1, 0).angleTo(from.minus(centre));
        List<Segment> pieces = new ArrayList<>();
        double done = 0;
        for (int turn = (int) Math.floor(start / quarter) + 1; turn * quarter < start + Math.abs(sweep); turn++) {
            double share = (turn * quarter - start) / Math.abs(sweep);
            if (Math.min(share - done, 1 - share) * length() > LEAST_QUADRANT) {
                pieces.add(part(done, share));
                done = share;
            }
        }
        pieces.add(part(done, 1));
        return pieces;
    }

    /** Returns the share of the way at which a piece that runs one way along v reaches a level, or its nearer end. */
    double shareAtLevel(double level) {
        double linear = to.v() == from.v() ? 0 : (level - from.v()) / (to.v() - from.v());
        if (centre == null || linear <= 0 || linear >= 1) {
            return Math.max(0, Math.min(1, linear));
        }
        double rise = level - centre.v();
        double reach = Math.sqrt(Math.max(0, radius(centre) * radius(centre) - rise * rise));
        double share = shareOf(new Vector2(centre.u() + Math.copySign(reach, at(0.5).u() - centre.u()), level));
        return Math.max(0, Math.min(1, share));
    }

    /** Returns where the whole lines or circles of two segments cross. */
    List<Vector2> crossings(Segment other) {
        return curve().crossings(other.curve());
    }

    private OffsetCurve curve() {
        return new OffsetCurve(from, heading(from), centre, (int) Math.signum(sweep));
    }

    private double radius(Vector2 middle) {
        return from.minus(middle).length();
    }
}
