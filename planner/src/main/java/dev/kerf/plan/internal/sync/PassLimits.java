package dev.kerf.plan.internal.sync;

import dev.kerf.gcode.FeedControl.Gearing;
import dev.kerf.gcode.Move;
import dev.kerf.gcode.PathMode;
import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Spindle;
import dev.kerf.plan.internal.path.Travel;
import java.util.List;

/**
 * Shares the axes' limits between a pass as it is planned and its {@link SpindleFollower}, which plays it at a rate r from 0 to R. By
 * the chain rule an axis then has an acceleration of a r² + v r', and a jerk of j r³ + 3 a r r' + v r''.
 */
final class PassLimits {
    /** Radians: under G61 a junction that turns by more is a corner. */
    static final double EXACT_CORNER = 0.0019;

    /** mm: what staying on the path comes to. */
    private static final double ON_PATH = 1e-4;

    // The shares of the limits for the first term above, and for each of the others.
    private static final double PLANNED = 0.7;
    private static final double FOLLOWING = 0.145;

    /** Where the planned velocity is steady, the follower has this share. */
    private static final double ALONE = 0.98;

    /** R, where the velocity limits allow it. A speed loop may overshoot by 8%. */
    private static final double FASTEST = 1.1;

    /** The share of the spare torque that a tap or an orientation plans with. The rest is the speed loop's. */
    private static final double TORQUE_SHARE = 0.6;

    /** A tap stays within this many mm of its groove, though the spindle's inertia is wrong by the share below. */
    private static final double TAP_ERROR = 0.005;

    private static final double WRONG_INERTIA = 0.1;

    /** The spindle's torque rises over so many of its lags, and at least so many seconds. */
    private static final double RISE_LAGS = 6;

    private static final double LEAST_RISE = 0.02;

    /** Stands for no limit on a ramp's derivatives. */
    private static final double ANY = 1e9;

    /** Bounds on the first three derivatives of a ramp or of the spindle's angle. */
    record Ramp(double rate, double change, double jerk) {}

    final Machine machine;

    /** R. */
    final double fastest;

    // What the plan may use, by axis.
    final double[] velocity = {1, 1, 1, 1, 1, 1};
    final double[] acceleration = velocity.clone();
    final double[] jerk = velocity.clone();

    private final double scale;

    /** For a pass of these moves, at {@code scale} times their feeds. */
    PassLimits(Machine machine, List<Move> moves, double scale) {
        this.machine = machine;
        this.scale = scale;
        boolean follows = machine.equipment().spindle() != null
                && !moves.get(0).feedControl().gearing().taps();
        double room = follows ? FASTEST : 1;
        for (Move move : moves) {
            double[] along = velocityOf(move);
            room = Math.min(room, machine.pathVelocity() / linearSize(along));
            for (Axis axis : machine.axes()) {
                room = Math.min(room, machine.limits(axis).velocity() / Math.abs(along[axis.ordinal()]));
            }
        }
        fastest = Math.max(1, room * (1 - 1e-9));
        for (Axis axis : machine.axes()) {
            AxisLimits limits = machine.limits(axis);
            velocity[axis.ordinal()] = limits.velocity() * (1 - 1e-9);
            acceleration[axis.ordinal()] = PLANNED * limits.acceleration() / (fastest * fastest);
            jerk[axis.ordinal()] = PLANNED * limits.jerk() / (fastest * fastest * fastest);
        }
    }

    private static double linearSize(double[] vector) {
        return Math.sqrt(vector[0] * vector[0] + vector[1] * vector[1] + vector[2] * vector[2]);
    }

    double secondsOf(Move move) {
        return Travel.feedLength(move) / (scale * move.feed().value());
    }

    double[] velocityOf(Move move) {
        double seconds = secondsOf(move);
        return Axis.ALL.stream()
                .mapToDouble(axis -> (move.end().get(axis) - move.start().get(axis)) / seconds)
                .toArray();
    }

    double toleranceOf(Move move) {
        return move.mode().kind() == PathMode.Kind.BLEND ? move.mode().toleranceOn(machine) : ON_PATH;
    }

    /** What the spindle and the cap on the path's speed allow the ramp of a stroke that begins with this move. */
    Ramp rampOf(Move move) {
        Gearing gearing = move.feedControl().gearing();
        Spindle spindle = machine.equipment().spindle();
        double rate = gearing.taps() ? Math.min(1, machine.pathVelocity() / linearSize(velocityOf(move))) : 1;
        if (spindle == null || !gearing.taps()) {
            return new Ramp(rate, ANY, ANY);
        }
        double speed = Math.abs(Pass.spindleSpeed(move));
        rate = Math.min(rate, spindle.maxSpeed() / 60 / speed);
        Ramp turning = turning(spindle, machine.period(), rate * speed, TAP_ERROR / Math.abs(gearing.pitch()));
        return new Ramp(rate, turning.change() / speed, turning.jerk() / speed);
    }

    /**
     * What a spindle can do as an axis at up to {@code speed}, within an {@code error} in revolutions. Its loop is a spring of
     * J/(8τ²), so an acceleration α that it was not told of bends it by 8τ²α.
     */
    static Ramp turning(Spindle spindle, double period, double speed, double error) {
        double spare = spindle.torqueAt(60 * speed) - spindle.frictionAt(60 * speed);
        double lag = Math.max(spindle.tuningLag(period), period);
        double change = Math.min(
                TORQUE_SHARE * spare / (2 * Math.PI * spindle.inertia()), error / (WRONG_INERTIA * 8 * lag * lag));
        return new Ramp(speed, change, change / Math.max(LEAST_RISE, RISE_LAGS * lag));
    }

    /** What the follower may do in these strokes: anywhere, or else where their velocity is {@code steady}. */
    Ramp following(List<Stroke> strokes, boolean steady) {
        double change = ANY;
        double twist = ANY;
        for (Stroke stroke : strokes) {
            for (Axis axis : machine.axes()) {
                AxisLimits limits = machine.limits(axis);
                double speed = stroke.speed[axis.ordinal()];
                double crossing = 3 * stroke.acceleration[axis.ordinal()] * fastest;
                change = Math.min(change, (steady ? ALONE : 2 * FOLLOWING) * limits.acceleration() / speed);
                change = steady ? change : Math.min(change, FOLLOWING * limits.jerk() / crossing);
                twist = Math.min(twist, (steady ? ALONE : FOLLOWING) * limits.jerk() / speed);
            }
        }
        return new Ramp(fastest, change, twist);
    }
}
