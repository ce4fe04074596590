package dev.kerf.gcode.internal.lathe;

import dev.kerf.gcode.Fault;
import dev.kerf.gcode.internal.state.Vector2;
import dev.kerf.gcode.internal.text.BlockError;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;

/**
 * The finished shape that a cycle works towards.
 *
 * @param start where the tool stands, clear of the stock
 * @param rapidApproach whether the move from there to the first segment is a rapid
 * @param segments at least one, each starting where the last ends
 */
record TurningProfile(Vector2 start, boolean rapidApproach, List<Segment> segments) {
    /** In mm. Shorter pieces of an offset come from corners that are tangent but for rounding. */
    private static final double CRUMB = 1e-3;

    /** In radians. A corner this near to a half turn may have been rounded to either side. */
    private static final double CUSP = 0.01;

    /** In mm. */
    private static final double ROUNDING = 1e-7;

    Vector2 first() {
        return segments.get(0).from();
    }

    Vector2 last() {
        return segments.get(segments.size() - 1).to();
    }

    /** Returns the shape moved, with the same start. */
    TurningProfile shifted(Vector2 by) {
        return new TurningProfile(
                start,
                rapidApproach,
                segments.stream().map(each -> each.mapped(by::plus, 1)).toList());
    }

    /** Goes to the first point, and cuts along the shape. */
    void trace(CycleMoves cycle) {
        cycle.go(first(), rapidApproach);
        segments.forEach(segment -> cycle.follow(segment, false));
    }

    /** Returns 1 if the start, and so the stock, lies to the left of the shape, and -1 if to the right. */
    int stockSide() {
        double area = 0;
        for (Segment segment : segments) {
            Vector2 middle = segment.at(0.5).minus(start);
            area += segment.from().minus(start).cross(middle)
                    + middle.cross(segment.to().minus(start));
        }
        return area < 0 ? -1 : 1;
    }

    /**
     * Returns the shape that keeps a distance from this one, to its left if that is positive. Each segment is moved
     * sideways and each outside corner gets an arc. These are cut where they cross, and the pieces that come too near
     * are dropped.
     */
    TurningProfile offset(double distance, CycleMoves cycle) {
        if (Math.abs(distance) < CRUMB) {
            return this;
        }
        List<Segment> raw = sideways(distance);
        List<Segment> cutters = new ArrayList<>(raw);
        for (Vector2 end : List.of(first(), last())) {
            Vector2 rim = end.plus(new Vector2(distance, 0));
            cutters.add(new Segment(rim, rim, end, 2 * Math.PI));
        }
        List<Segment> kept = new ArrayList<>();
        for (Segment segment : raw) {
            cycle.spend(cutters.size());
            double done = 0;
            for (double share : cuts(segment, cutters)) {
                Segment piece = segment.part(done, share);
                done = share;
                cycle.spend(segments.size() / 8);
                if (piece.length() > CRUMB && isClear(piece.at(0.5), Math.abs(distance))) {
                    append(kept, piece);
                }
            }
        }
        if (kept.isEmpty()) {
            throw new BlockError(Fault.INVALID_TARGET, "the allowance leaves nothing of this profile; make it smaller");
        }
        return new TurningProfile(start, rapidApproach, kept);
    }

    private List<Segment> sideways(double distance) {
        List<Segment> raw = new ArrayList<>();
        Vector2 before = Vector2.ZERO;
        for (int i = 0; i < segments.size(); i++) {
            Segment segment = segments.get(i);
            Vector2 normal = segment.heading(segment.from()).left().times(distance);
            double turn = i == 0 ? 0 : turn(segments.get(i - 1), segment);
            Vector2 from = segment.from().plus(normal);
            if (-turn * distance > ROUNDING) {
                raw.add(new Segment(segment.from().plus(before), from, segment.from(), turn));
            }
            before = segment.heading(segment.to()).left().times(distance);
            Vector2 centre = segment.centre();
            // An arc that is tighter than the distance has no offset on its inside.
            if (centre == null || from.minus(centre).dot(segment.from().minus(centre)) > ROUNDING) {
                raw.add(new Segment(from, segment.to().plus(before), centre, segment.sweep()));
            }
        }
        return raw;
    }

    /** Returns the angle from one segment to the next. At a cusp, the side is the one to which they draw apart. */
    private static double turn(Segment before, Segment after) {
        Vector2 heading = before.heading(before.to());
        double angle = heading.angleTo(after.heading(after.from()));
        if (Math.abs(angle) < Math.PI - CUSP) {
            return angle;
        }
        double near = Math.min(before.length(), after.length()) / 4;
        double side = heading.cross(after.at(near / after.length()).minus(before.at(1 - near / before.length())));
        return side * angle < 0 ? angle - Math.copySign(2 * Math.PI, angle) : angle;
    }

    private static TreeSet<Double> cuts(Segment segment, List<Segment> cutters) {
        TreeSet<Double> shares = new TreeSet<>(List.of(1.0));
        for (Segment cutter : cutters) {
            for (Vector2 point : segment.crossings(cutter)) {
                double share = segment.shareOf(point);
                if (Math.min(share, 1 - share) * segment.length() > CRUMB && cutter.distanceTo(point) < CRUMB) {
                    shares.add(share);
                }
            }
        }
        return shares;
    }

    private boolean isClear(Vector2 point, double distance) {
        return segments.stream().allMatch(segment -> segment.distanceTo(point) > distance - ROUNDING);
    }

    private static void append(List<Segment> chain, Segment piece) {
        Vector2 end =
                chain.isEmpty() ? piece.from() : chain.get(chain.size() - 1).to();
        if (end.minus(piece.from()).length() > 2 * CRUMB) {
            chain.add(Segment.line(end, piece.from()));
            end = piece.from();
        }
        Vector2 centre = piece.centre();
        chain.add(centre == null ? Segment.line(end, piece.to()) : Segment.arc(end, piece.to(), centre, piece.sweep()));
    }
}
