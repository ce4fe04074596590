package dev.kerf.plan.internal.path;

import dev.kerf.gcode.Feed;
import dev.kerf.gcode.FeedControl.Gearing;
import dev.kerf.gcode.Line;
import dev.kerf.gcode.Move;
import dev.kerf.gcode.TipMove;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Diagnostic;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.machine.RefusedException;
import dev.kerf.machine.Spindle;
import dev.kerf.machine.Vector3;
import dev.kerf.machine.internal.Digits;

/** Refuses a thread that the axes cannot keep up with. A tap needs no such check, since its spindle can slow down. */
final class ThreadSpeed {
    /** Behind a real spindle, the axes need this much more speed to make up for its swings. */
    private static final double HEADROOM = 1.02;

    private static final double ROUNDING = 1 + 1e-12;

    private ThreadSpeed() {}

    static void check(Machine machine, Move move) {
        Gearing gearing = move.feedControl().gearing();
        boolean straight =
                move instanceof Line || (move instanceof TipMove tip && tip.path() instanceof Line && !tip.swings());
        if (!straight || move.feed().kind() != Feed.Kind.SPEED) {
            throw refusal(move, "a thread or a tap must be a straight move of the motors, at a feed");
        } else if (gearing.taps()) {
            return;
        }
        Position start = move.start();
        Position end = move.end();
        double linear = Vector3.of(end).minus(Vector3.of(start)).length();
        double seconds = Travel.feedLength(move) / move.feed().value();
        double speed = 60 * move.feed().value() / Math.abs(gearing.pitch());
        Spindle spindle = machine.equipment().spindle();
        double headroom = spindle == null ? 1 : HEADROOM;
        double load = headroom * linear / seconds / machine.pathVelocity();
        String cause = needs("the tool", linear / seconds, machine.pathVelocity(), "mm");
        for (Axis axis : machine.axes()) {
            double own = Math.abs(end.get(axis) - start.get(axis)) / seconds;
            double limit = machine.limits(axis).velocity();
            if (headroom * own / limit > load) {
                load = headroom * own / limit;
                cause = needs(axis.toString(), own, limit, axis.unit());
            }
        }
        if (spindle != null && speed / spindle.maxSpeed() > load) {
            load = speed / spindle.maxSpeed();
            cause = "more than the spindle's top speed";
        }
        if (load > ROUNDING) {
            double highest = speed / load * ROUNDING;
            throw refusal(
                    move,
                    "at " + Digits.significant(speed, 6) + " rev/min this thread needs " + cause
                            + "; the highest spindle speed that will do is S"
                            + Digits.significant(highest < 1 ? highest : Math.floor(highest), 6));
        }
    }

    private static String needs(String what, double speed, double limit, String unit) {
        return what + " to go at " + Digits.significant(speed, 4) + " " + unit + "/s, "
                + (speed > limit ? "over" : "too near") + " its limit of "
                + (Double.isFinite(limit) ? Digits.significant(limit, 4) : "any");
    }

    private static RefusedException refusal(Move move, String reason) {
        return new RefusedException(Diagnostic.error(move.line(), reason));
    }
}
