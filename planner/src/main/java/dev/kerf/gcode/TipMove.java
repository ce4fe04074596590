package dev.kerf.gcode;

import dev.kerf.gcode.Arc.Plane;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Kinematics.TipFrame;
import dev.kerf.machine.Position;
import dev.kerf.machine.Vector3;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A move of the tool's tip on the part, under tool-centre-point control or in a tilted plane. Only a machine with
 * {@linkplain dev.kerf.machine.Machine#kinematics() kinematics} has them. As for any move, its start, its end and its points
 * are the motors'. Its feed and its tolerance hold at the tip.
 *
 * @param path the line, arc or spline that the tip follows in the frame, while the angles change in proportion
 * @param start where the motors stand at the path's start, free of the rounding that the frame would add
 * @param end the same at its end
 */
public record TipMove(Move path, TipFrame frame, Position start, Position end) implements Move {
    /** In mm, or as a share of a length: what the frame's arithmetic may add. */
    private static final double ROUNDING = 1e-9;

    /** Refuses a path that is a tip's move itself, and a spline along which the angles change. */
    public TipMove {
        if (path instanceof TipMove
                || (path instanceof Spline spline
                        && spline.points().stream().anyMatch(at -> turns(path.start(), at)))) {
            throw new IllegalArgumentException("a tip follows a line, an arc, or a spline at fixed angles");
        }
    }

    @Override
    public int line() {
        return path.line();
    }

    @Override
    public Feed feed() {
        return path.feed();
    }

    @Override
    public PathMode mode() {
        return path.mode();
    }

    @Override
    public FeedControl feedControl() {
        return path.feedControl();
    }

    @Override
    public Position pointAt(double fraction) {
        return fraction <= 0 ? start : fraction >= 1 ? end : frame.motors(path.pointAt(fraction));
    }

    /** Returns whether a rotary axis moves. */
    public boolean swings() {
        return turns(start, end);
    }

    /**
     * Returns the same move as a line, an arc or a spline of the motors. There is none if a rotary axis moves, or for an arc
     * that lies in none of the machine's planes.
     */
    public Optional<Move> onMotors() {
        if (swings()) {
            return Optional.empty();
        } else if (path instanceof Arc arc) {
            return onMotors(arc);
        } else if (path instanceof Spline spline) {
            List<Position> points = new ArrayList<>();
            spline.points().forEach(point -> points.add(settled(frame.motors(point), start)));
            points.set(0, start);
            points.set(points.size() - 1, end);
            return Optional.of(
                    new Spline(line(), feed(), mode(), feedControl(), points, spline.weights(), spline.knots()));
        }
        return Optional.of(new Line(line(), start, end, feed(), mode(), feedControl()));
    }

    private Optional<Move> onMotors(Arc arc) {
        Axis axis = arc.plane().normal();
        Position normal = frame.motorRates(arc.start(), Position.ZERO.with(axis, 1));
        for (Plane plane : Plane.values()) {
            double tilt = Vector3.of(normal.with(plane.normal(), 0)).length();
            if (tilt * Math.max(1, arc.startRadius()) < ROUNDING) {
                Position centre = Vector3.of(arc.centre().with(axis, arc.start().get(axis)))
                        .withAnglesOf(start);
                double sweep = Math.signum(normal.get(plane.normal())) * arc.sweep();
                return Optional.of(
                        new Arc(line(), start, end, feed(), mode(), feedControl(), plane, frame.motors(centre), sweep));
            }
        }
        return Optional.empty();
    }

    private static Position settled(Position point, Position near) {
        double[] all = point.toArray();
        for (Axis axis : Axis.ALL) {
            all[axis.ordinal()] =
                    Math.abs(point.get(axis) - near.get(axis)) <= ROUNDING ? near.get(axis) : point.get(axis);
        }
        return Position.of(all);
    }

    private static boolean turns(Position from, Position to) {
        return from.a() != to.a() || from.b() != to.b() || from.c() != to.c();
    }
}
