package dev.kerf.plan.internal.path;

import dev.kerf.gcode.Arc;
import dev.kerf.gcode.Move;
import dev.kerf.gcode.Spline;
import dev.kerf.gcode.TipMove;
import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Diagnostic;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.machine.RefusedException;
import dev.kerf.machine.Vector3;
import dev.kerf.machine.internal.Digits;
import java.util.List;
import java.util.Optional;

/** Holds a move against the machine's travel, over the whole of an arc, a spline or the motors' path under a tip's move. */
public final class Travel {
    /** mm or degrees: room for rounding in a move that ends on a limit or touches it. */
    private static final double ROUNDING = 1e-9;

    /** mm: how finely a curve is searched where it comes near the end of the travel. */
    private static final double FINE_SAG = 1e-6;

    /** mm: how finely the motors' path under a tip's move is searched at first. */
    private static final double COARSE_SAG = 0.05;

    private static final double QUARTER = Math.PI / 2;

    private static final List<Axis> SLIDES = List.of(Axis.X, Axis.Y, Axis.Z);

    private Travel() {}

    /**
     * Returns if the machine can make the move.
     *
     * @throws RefusedException naming the line and the axis, if the move leaves the travel, needs a missing axis, or is a
     *     thread that the axes cannot keep up with
     */
    public static void check(Machine machine, Move move) {
        checkPoint(machine, move, move.end());
        if (move.feedControl().gearing().followsAngle()) {
            ThreadSpeed.check(machine, move);
        }
        if (move instanceof Arc arc) {
            checkArc(machine, arc);
        } else if (move instanceof TipMove tip) {
            checkTip(machine, tip);
        } else if (move instanceof Spline spline
                && spline.points().stream().anyMatch(point -> !reaches(machine, spline, point))) {
            Flattener points = Flattener.of(spline, FINE_SAG);
            while (points.hasNext()) {
                checkPoint(machine, move, Position.of(points.next()));
            }
        }
    }

    private static void checkTip(Machine machine, TipMove move) {
        if (!move.frame().kinematics().equals(machine.kinematics())) {
            throw new RefusedException(Diagnostic.error(
                    move.line(),
                    "this move was read for a machine with other kinematics; read the program for this one"));
        }
        Optional<Move> plain = move.onMotors();
        if (plain.isPresent()) {
            check(machine, plain.get());
        } else if (SLIDES.stream().anyMatch(axis -> Double.isFinite(beyond(machine, axis, 0)))
                && beyond(machine, farthest(machine, move, COARSE_SAG)) > -COARSE_SAG) {
            checkPoint(machine, move, Position.of(farthest(machine, move, FINE_SAG)));
        }
    }

    /** The end of a chord that is farthest outside the slides' travel, or least far inside it. */
    private static double[] farthest(Machine machine, TipMove move, double sag) {
        double[] farthest = move.start().toArray();
        double most = beyond(machine, farthest);
        for (Flattener points = new TipChords(move, sag); points.hasNext(); ) {
            double[] point = points.next();
            if (beyond(machine, point) > most) {
                most = beyond(machine, point);
                farthest = point;
            }
        }
        return farthest;
    }

    private static double beyond(Machine machine, double[] point) {
        double most = Double.NEGATIVE_INFINITY;
        for (Axis axis : SLIDES) {
            most = Math.max(most, beyond(machine, axis, point[axis.ordinal()]));
        }
        return most;
    }

    private static double beyond(Machine machine, Axis axis, double value) {
        return Math.max(
                machine.limits(axis).min() - value, value - machine.limits(axis).max());
    }

    /** An axis is at an extreme on each quarter turn. The radius is monotonic, so the first and last turns suffice. */
    private static void checkArc(Machine machine, Arc arc) {
        double sweep = Math.abs(arc.sweep());
        double startRadius = arc.startRadius();
        double growth = (arc.endRadius() - startRadius) / sweep;
        double angle = Math.signum(arc.sweep()) * arc.startAngle();
        double firstQuarter = Math.floor(angle / QUARTER) - 1;
        double lastQuarter = Math.ceil((angle + sweep) / QUARTER) + 1;
        for (double quarter = firstQuarter; quarter <= lastQuarter; quarter++) {
            if (quarter > firstQuarter + 6) {
                quarter = Math.max(quarter, lastQuarter - 6);
            }
            double turned = quarter * QUARTER - angle;
            // A spiral's extreme lies past the quarter by the angle whose tangent is (dr/dθ) / r.
            double shift = 0;
            for (int pass = 0; pass < 3 && growth != 0; pass++) {
                shift = Math.atan2(growth, Math.max(0, startRadius + growth * (turned + shift)));
            }
            if (turned + shift > 0 && turned + shift < sweep) {
                checkPoint(machine, arc, arc.pointAt((turned + shift) / sweep));
            }
        }
        checkPoint(machine, arc, arc.pointAt(0.5));
    }

    private static boolean reaches(Machine machine, Move move, Position point) {
        return Axis.ALL.stream().allMatch(axis -> reaches(machine, move, axis, point.get(axis)));
    }

    private static boolean reaches(Machine machine, Move move, Axis axis, double value) {
        if (!machine.has(axis)) {
            return Math.abs(value - move.start().get(axis)) <= ROUNDING;
        }
        AxisLimits limits = machine.limits(axis);
        return value >= limits.min() - ROUNDING && value <= limits.max() + ROUNDING;
    }

    private static void checkPoint(Machine machine, Move move, Position point) {
        for (int i = 0; i < Axis.COUNT; i++) {
            Axis axis = Axis.ALL.get(i);
            if (!reaches(machine, move, axis, point.get(axis))) {
                throw new RefusedException(Diagnostic.error(move.line(), cause(machine, axis, point.get(axis))));
            }
        }
    }

    private static String cause(Machine machine, Axis axis, double value) {
        if (!machine.has(axis)) {
            return "this move needs the " + axis
                    + " axis, which the machine lacks; add it to the machine or change the move";
        }
        AxisLimits limits = machine.limits(axis);
        boolean low = value < limits.min();
        return "this move takes " + axis + " to " + Digits.significant(value, 10) + " " + axis.unit()
                + " in machine coordinates, "
                + (low ? "below" : "above") + " its travel limit of "
                + Digits.significant(low ? limits.min() : limits.max(), 10)
                + "; change the move or the work offset";
    }

    /** The length that a feed is for: along XYZ, or along ABC if those stand still. A spiral counts as the widest of its turns. */
    public static double feedLength(Move path) {
        Position start = path.start();
        Position end = path.end();
        if (path instanceof Arc arc) {
            double around = Math.max(arc.startRadius(), arc.endRadius()) * arc.sweep();
            double rise = end.get(arc.plane().normal()) - start.get(arc.plane().normal());
            return new Vector3(around, rise, arc.endRadius() - arc.startRadius()).length();
        }
        double linear = Vector3.of(end).minus(Vector3.of(start)).length();
        return linear > 0
                ? linear
                : new Vector3(end.a() - start.a(), end.b() - start.b(), end.c() - start.c()).length();
    }
}
