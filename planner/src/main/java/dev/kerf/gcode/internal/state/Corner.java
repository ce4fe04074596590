package dev.kerf.gcode.internal.state;

import dev.kerf.gcode.Arc;
import dev.kerf.gcode.Arc.Plane;
import dev.kerf.gcode.Fault;
import dev.kerf.gcode.Instruction;
import dev.kerf.gcode.Line;
import dev.kerf.gcode.Move;
import dev.kerf.gcode.internal.text.BlockError;
import dev.kerf.gcode.internal.text.Numbers;
import dev.kerf.machine.Position;
import java.util.List;

/**
 * A rounding or a chamfer between a move and the next.
 *
 * @param size the radius, or how far from the corner the chamfer meets each move, in mm
 */
public record Corner(double size, boolean round, Plane plane) {
    /** In mm: how far rounded numbers may make a corner overrun a move that it uses up. */
    private static final double OVERRUN = 2e-3;

    /** In mm. */
    private static final double NOTHING = 1e-6;

    /** In radians. */
    private static final double STRAIGHT = 1e-6;

    /** A corner whose first move is known, and the dwells and events that have come since. */
    record Open(Corner corner, Move move, List<Instruction> held) {}

    /** Returns what is left of the first move, the corner's own move, and what is left of the second. */
    List<Move> join(Move before, Move after, int column) {
        requireInPlane(before, column);
        requireInPlane(after, column);
        Vector2 corner = Vector2.of(before.end(), plane);
        OffsetCurve in = OffsetCurve.of(before, corner, plane);
        OffsetCurve out = OffsetCurve.of(after, corner, plane);
        double turn = in.heading().angleTo(out.heading());
        if (Math.abs(turn) < STRAIGHT) {
            return List.of(before, line(before, before.end(), before.end()), after);
        }
        int side = turn > 0 ? 1 : -1;
        Vector2 centre = round ? in.toTheLeft(side * size).meet(out.toTheLeft(side * size), side) : corner;
        if (centre == null) {
            throw tooLarge(before, column);
        }
        double back = round ? -distanceTo(before, in, centre) : reach(before);
        double on = round ? distanceTo(after, out, centre) : reach(after);
        if (!(back >= 0 && back < length(before) + OVERRUN && on >= 0 && on < length(after) + OVERRUN)) {
            throw tooLarge(before, column);
        }
        Move first = part(before, 0, Math.max(0, 1 - back / length(before)));
        Move second = part(after, Math.min(1, on / length(after)), 1);
        Position from = first.end();
        Position to = second.start();
        double sweep = Vector2.of(from, plane)
                .minus(centre)
                .angleTo(Vector2.of(to, plane).minus(centre));
        Move cut = round && Math.abs(sweep) * size > NOTHING
                ? arc(before, from, to, centre.into(from, plane), sweep)
                : line(before, from, to);
        return List.of(first, cut, second);
    }

    private void requireInPlane(Move move, int column) {
        boolean flat = Toolpath.same(Vector2.of(move.end(), plane).into(move.start(), plane), move.end());
        if (!flat || length(move) == 0 || move.feed().isRapid() || (move instanceof Arc arc && arc.plane() != plane)) {
            throw new BlockError(
                    Fault.INVALID_TARGET,
                    column,
                    "a rounded or chamfered corner needs a feed move in the selected plane on each side; correct the"
                            + " move of line " + move.line());
        }
    }

    private BlockError tooLarge(Move before, int column) {
        return new BlockError(
                Fault.INVALID_TARGET,
                column,
                "the corner of " + Numbers.shown(size) + " mm on line " + before.line()
                        + " does not fit between its two moves; make it smaller");
    }

    /** Returns the way along a move from the corner to where it passes nearest to a point. */
    private static double distanceTo(Move move, OffsetCurve atCorner, Vector2 point) {
        return move instanceof Arc arc
                ? arc.startRadius() * atCorner.angleTo(point)
                : point.minus(atCorner.point()).dot(atCorner.heading());
    }

    /** Returns the way along a move that takes it the chamfer's size from the corner; NaN if it never gets so far. */
    private double reach(Move move) {
        return move instanceof Arc arc ? 2 * arc.startRadius() * Math.asin(size / (2 * arc.startRadius())) : size;
    }

    private double length(Move move) {
        return move instanceof Arc arc
                ? arc.startRadius() * Math.abs(arc.sweep())
                : Vector2.chordOf(move, plane).length();
    }

    private Move part(Move move, double from, double to) {
        if ((to - from) * length(move) < NOTHING) {
            Position place = from == 0 ? move.start() : move.end();
            return line(move, place, place);
        }
        Position start = from == 0 ? move.start() : move.pointAt(from);
        Position end = to == 1 ? move.end() : move.pointAt(to);
        return move instanceof Arc arc
                ? arc(arc, start, end, arc.centre(), arc.sweep() * (to - from))
                : line(move, start, end);
    }

    private static Line line(Move like, Position start, Position end) {
        return new Line(like.line(), start, end, like.feed(), like.mode(), like.feedControl());
    }

    private Arc arc(Move like, Position start, Position end, Position centre, double sweep) {
        return new Arc(like.line(), start, end, like.feed(), like.mode(), like.feedControl(), plane, centre, sweep);
    }
}
