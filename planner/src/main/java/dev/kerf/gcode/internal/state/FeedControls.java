package dev.kerf.gcode.internal.state;

import dev.kerf.gcode.Arc;
import dev.kerf.gcode.Feed;
import dev.kerf.gcode.FeedControl;
import dev.kerf.gcode.FeedControl.Gearing;
import dev.kerf.gcode.FeedControl.SurfaceSpeed;
import dev.kerf.gcode.Line;
import dev.kerf.gcode.Move;
import dev.kerf.gcode.internal.syntax.Code;
import dev.kerf.gcode.internal.text.Numbers;
import dev.kerf.machine.Spindle;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** How fast the spindle turns, and what that and the lock-outs mean for a move. */
public final class FeedControls {
    /** In rev/min. Under G96 with no limit, the speed would be infinite on the spindle's axis. */
    private static final double FASTEST_SPINDLE = 1e6;

    /** An arc's nearest point to the spindle's axis is sought among so many. */
    private static final int ARC_POINTS = 64;

    private FeedControls() {}

    /** Returns rev/min with the machine's X at {@code x}, which matters under G96 alone. */
    public static double spindleSpeed(State state, double x) {
        SurfaceSpeed surface = surfaceSpeed(state);
        Spindle spindle = state.machine.equipment().spindle();
        if (surface != null) {
            return surface.speedAt(x);
        }
        return spindle == null ? state.modes.speed : Math.min(state.modes.speed, spindle.maxSpeed());
    }

    private static @Nullable SurfaceSpeed surfaceSpeed(State state) {
        Modes modes = state.modes;
        if (!modes.surfaceSpeed || modes.speed == 0) {
            return null;
        }
        double top =
                Math.min(Math.min(FASTEST_SPINDLE, state.machine.equipment().maxSpindleSpeed()), modes.topSpeed);
        return new SurfaceSpeed(
                modes.speed * (modes.unit == 1 ? 1000 : 12 * Numbers.INCH),
                state.position.x() - state.frames.toProgram(state.position)[0],
                Math.max(top, Double.MIN_NORMAL));
    }

    /** Adds to a move's own feedControl what the modes in force say. */
    public static FeedControl of(State state, Feed feed, FeedControl own) {
        Modes modes = state.modes;
        boolean perRevolution = modes.feedMode == Code.G95 && !feed.isRapid() && modes.feed > 0 && !state.tracing;
        if (!perRevolution && !modes.surfaceSpeed && modes.locks.isEmpty()) {
            return own;
        }
        Gearing gearing = perRevolution && !own.gearing().followsAngle()
                ? new Gearing(Gearing.Kind.FEED, modes.feed * modes.feedUnit, 0)
                : own.gearing();
        Set<FeedControl.Control> locks = EnumSet.noneOf(FeedControl.Control.class);
        locks.addAll(modes.locks);
        locks.addAll(own.locks());
        return new FeedControl(gearing, surfaceSpeed(state), locks);
    }

    /** Gives a line or an arc the highest of its feeds, where G95 and G96 make that vary with X. */
    static Move atHighestFeed(Move move) {
        FeedControl control = move.feedControl();
        SurfaceSpeed surface = control.surfaceSpeed();
        if (surface == null || !control.isPerRevolution()) {
            return move;
        }
        int points = move instanceof Line ? 1 : ARC_POINTS;
        double low = move.start().x();
        double high = low;
        for (int i = 1; i <= points; i++) {
            double x = move.pointAt((double) i / points).x();
            low = Math.min(low, x);
            high = Math.max(high, x);
        }
        double nearest = Math.max(low, Math.min(high, surface.centre()));
        Feed feed = low == high ? move.feed() : Feed.speed(control.gearing().pitch() * surface.speedAt(nearest) / 60);
        return move instanceof Arc arc
                ? new Arc(
                        arc.line(),
                        arc.start(),
                        arc.end(),
                        feed,
                        arc.mode(),
                        control,
                        arc.plane(),
                        arc.centre(),
                        arc.sweep())
                : new Line(move.line(), move.start(), move.end(), feed, move.mode(), control);
    }
}
