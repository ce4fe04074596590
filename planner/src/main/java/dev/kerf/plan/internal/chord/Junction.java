package dev.kerf.plan.internal.chord;

import dev.kerf.gcode.Arc;
import dev.kerf.gcode.Arc.Plane;
import dev.kerf.gcode.Line;
import dev.kerf.gcode.Move;
import dev.kerf.gcode.PathMode;
import dev.kerf.gcode.TipMove;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Machine;

/** How one move meets the next. */
final class Junction {
    /** In place of a turn: the two moves are pieces of one line or arc. */
    static final double NONE = -1;

    /** Radians: directions that differ by less are the same. */
    private static final double STRAIGHT = 2e-6;

    /** Radians: under G61 a junction that turns by more is a corner. Rounded coordinates kink a tangent by less. */
    private static final double EXACT_CORNER = 0.0019;

    /** A move that turns by more than 178 degrees goes back the way that the tool came. Unit tangents are then this far apart. */
    private static final double REVERSAL = 2 * Math.sin(Math.toRadians(178) / 2);

    /** Arcs whose centres are within this share of the tolerance are one arc, cut up with rounded coordinates. */
    private static final double SAME_CENTRE = 0.05;

    private Junction() {}

    /** Whether G61 or G61.1 stops the machine between two moves. */
    static boolean isExactStop(Machine machine, Move before, Move after) {
        if (before.mode().kind() == PathMode.Kind.BLEND && after.mode().kind() == PathMode.Kind.BLEND) {
            return false;
        }
        double rotaryScale = Bounds.rotaryScale(machine.tolerance(), machine);
        return after.mode().kind() == PathMode.Kind.EXACT_STOP
                || !(angle(Heading.of(before, rotaryScale), Heading.of(after, rotaryScale)) <= EXACT_CORNER);
    }

    /** Whether the tolerance is that of another tip, or of none. No blend could keep both, so the machine stops. */
    static boolean changesFrame(Move before, Move after) {
        if (before instanceof TipMove first && after instanceof TipMove second) {
            return !first.frame().equals(second.frame());
        }
        return before instanceof TipMove || after instanceof TipMove;
    }

    static boolean reverses(Heading before, Heading after) {
        return Chord.distance(before.atEnd(), after.atStart(), Axis.COUNT) > REVERSAL;
    }

    /** The turn in radians, or {@link #NONE}. Beside a curve it is never gentle, since a line there is no facet. */
    static double turn(Heading before, Heading after) {
        double angle = angle(before, after);
        if (before.move() instanceof Line && after.move() instanceof Line) {
            return angle <= STRAIGHT ? NONE : angle;
        }
        boolean same = before.move() instanceof Arc first
                && after.move() instanceof Arc second
                && continues(first, second, angle);
        return same ? NONE : angle > FeatureClassifier.GENTLE ? angle : FeatureClassifier.GENTLE;
    }

    private static boolean continues(Arc before, Arc after, double angle) {
        double slack = Math.max(STRAIGHT, SAME_CENTRE * after.mode().tolerance());
        Plane plane = before.plane();
        double apart = Math.hypot(
                before.centre().get(plane.first()) - after.centre().get(plane.first()),
                before.centre().get(plane.second()) - after.centre().get(plane.second()));
        return plane == after.plane()
                && before.sweep() * after.sweep() > 0
                && apart <= slack
                && angle <= STRAIGHT + Math.min(EXACT_CORNER, slack / after.startRadius());
    }

    /** Not a number where a move has no length. */
    private static double angle(Heading before, Heading after) {
        double apart = Chord.distance(before.atEnd(), after.atStart(), Axis.COUNT);
        // Most turns are small. There the series of the arcsine is good to 1e-8, and far quicker.
        return apart < 0.1
                ? apart * (1 + apart * apart * (1. / 24 + apart * apart * (3. / 640)))
                : 2 * Math.asin(Math.min(1, apart / 2));
    }
}
