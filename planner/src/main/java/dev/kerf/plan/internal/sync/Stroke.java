package dev.kerf.plan.internal.sync;

import dev.kerf.gcode.Move;
import dev.kerf.gcode.PathMode;
import dev.kerf.machine.Axis;
import dev.kerf.plan.Limit;
import dev.kerf.plan.internal.blend.CornerBlend;
import dev.kerf.plan.internal.span.MotionState;
import dev.kerf.profile.SCurve;
import java.util.Arrays;
import java.util.List;

/**
 * Straight moves of a pass, from rest to rest, in two layers. The <em>path</em> q(σ) goes along each move at its feed, σ being
 * seconds, and blends each change of velocity evenly about its junction, so that it comes out neither early nor late. The
 * <em>ramp</em> σ(t) is an S-curve from rest to rest, and the pitch is true where it cruises at σ′ = 1.
 *
 * <p>By the chain rule an axis's acceleration is q″σ′² + q′σ″, and its jerk q‴σ′³ + 3q″σ′σ″ + q′σ‴. The ramp gets what the
 * worst blend leaves of each limit.
 */
final class Stroke {
    /** The share of a limit that a blend may take. */
    private static final double BLEND_SHARE = 0.6;

    /** Where it has room, a blend lasts this many times its least time, and leaves the ramp nearly all of the jerk. */
    private static final double BLEND_EASE = 3;

    /** Seconds. The tolerance may be spent only within 0.1 s of a junction, and a slowed spindle stretches a blend. */
    private static final double LONGEST_BLEND = 0.15;

    /** A blend leaves the groove as well as the path, and by more where the pitch changes, so it takes only this share. */
    private static final double TOLERANCE_SHARE = 0.6;

    final List<Move> moves;
    final SCurve ramp;

    /** The highest speed and acceleration of each axis. */
    final double[] speed = new double[Axis.COUNT];

    final double[] acceleration = new double[Axis.COUNT];

    private final double[][] starts;
    private final double[][] velocities;

    /** At each junction, the ends among them: σ, and the length of its blend in σ. */
    private final double[] junctions;

    private final double[] blends;
    private Limit rampLimit = Limit.FEED;
    private Limit cruiseLimit = Limit.FEED;

    /** Each move must {@linkplain #blendSeconds blend} into the next. */
    Stroke(List<Move> moves, PassLimits budget) {
        this.moves = moves;
        int count = moves.size();
        starts = new double[count + 1][];
        velocities = new double[count][];
        junctions = new double[count + 1];
        blends = new double[count + 1];
        double[] jerk = new double[Axis.COUNT];
        for (int k = 0; k < count; k++) {
            starts[k] = moves.get(k).start().toArray();
            velocities[k] = budget.velocityOf(moves.get(k));
            junctions[k + 1] = junctions[k] + budget.secondsOf(moves.get(k));
            blends[k] = k == 0 ? 0 : blendSeconds(moves.get(k - 1), moves.get(k), budget);
            for (int axis = 0; axis < Axis.COUNT; axis++) {
                speed[axis] = Math.max(speed[axis], Math.abs(velocities[k][axis]));
                if (blends[k] > 0) {
                    double peak = 2 * Math.abs(velocities[k][axis] - velocities[k - 1][axis]) / blends[k];
                    acceleration[axis] = Math.max(acceleration[axis], peak);
                    jerk[axis] = Math.max(jerk[axis], 2 * peak / blends[k]);
                }
            }
        }
        starts[count] = moves.get(count - 1).end().toArray();
        ramp = ramp(budget, jerk);
    }

    private SCurve ramp(PassLimits budget, double[] blendJerk) {
        PassLimits.Ramp ofSpindle = budget.rampOf(moves.get(0));
        double most = ofSpindle.rate();
        double change = ofSpindle.change();
        double jerk = ofSpindle.jerk();
        for (Axis axis : Axis.ALL) {
            int i = axis.ordinal();
            if (speed[i] == 0) {
                continue;
            }
            if (budget.velocity[i] < most * speed[i]
                    && moves.get(0).feedControl().gearing().taps()) {
                most = budget.velocity[i] / speed[i];
                cruiseLimit = new Limit(Limit.Kind.VELOCITY, axis);
            }
            double spare = budget.jerk[i] - blendJerk[i];
            // With a blend, half of the spare jerk goes to the cross term.
            double own = (acceleration[i] > 0 ? spare / 2 : spare) / speed[i];
            change = Math.min(change, (budget.acceleration[i] - acceleration[i]) / speed[i]);
            change = Math.min(change, spare / (6 * acceleration[i]));
            if (own < jerk) {
                jerk = own;
                rampLimit = new Limit(Limit.Kind.JERK, axis);
            }
        }
        for (int i = 0; i < Axis.COUNT; i++) {
            acceleration[i] += speed[i] * Math.min(change, Math.sqrt(jerk));
        }
        return SCurve.restToRest(junctions[moves.size()], most, change, jerk);
    }

    /**
     * The length in σ of the {@link CornerBlend} between two moves, which is 2τ, or NaN if the axes must stop there.
     */
    static double blendSeconds(Move before, Move after, PassLimits budget) {
        double[] from = budget.velocityOf(before);
        double[] to = budget.velocityOf(after);
        double tolerance = Math.min(budget.toleranceOf(before), budget.toleranceOf(after));
        double rotaryScale = Math.max(tolerance, budget.machine.tolerance()) / budget.machine.rotaryTolerance();
        double least = 0;
        double squared = 0;
        double onward = 0;
        for (Axis axis : Axis.ALL) {
            int i = axis.ordinal();
            double change = Math.abs(to[i] - from[i]);
            least = Math.max(
                    least, 2 * CornerBlend.leastSeconds(change / BLEND_SHARE, budget.acceleration[i], budget.jerk[i]));
            squared += Math.pow(axis.isRotary() ? rotaryScale * change : change, 2);
            onward += from[i] * to[i];
        }
        double room = Math.min(Math.min(budget.secondsOf(before), budget.secondsOf(after)), LONGEST_BLEND);
        // A blend that is over between two ticks is cut by the line that joins them.
        double most =
                Math.min(room, 12 * TOLERANCE_SHARE * tolerance / Math.sqrt(squared) - 4 * budget.machine.period());
        boolean exact =
                before.mode().kind() != PathMode.Kind.BLEND || after.mode().kind() != PathMode.Kind.BLEND;
        boolean stops = before.feedControl().gearing().taps()
                || before.mode().kind() == PathMode.Kind.EXACT_STOP
                || after.mode().kind() == PathMode.Kind.EXACT_STOP
                || (exact && Math.sqrt(squared) > PassLimits.EXACT_CORNER * Math.sqrt(Math.max(0, onward)));
        return stops || onward <= 0 || least > most ? Double.NaN : Math.min(most, BLEND_EASE * least);
    }

    /** σ at the start of a move, or with the number of moves at the end of the last. */
    double junction(int index) {
        return junctions[index];
    }

    /** The index of the move at σ. */
    int moveAt(double sigma) {
        int found = Arrays.binarySearch(junctions, sigma);
        return Math.max(0, Math.min(moves.size() - 1, found >= 0 ? found : -found - 2));
    }

    /** σ at a time since the stroke's start. */
    double sigmaAt(double time) {
        return time >= ramp.duration() ? junctions[moves.size()] : ramp.position(Math.max(0, time));
    }

    /** For how long from a time on the velocity does not change, in seconds. */
    double steadySeconds(double time) {
        double sigma = sigmaAt(time);
        int k = moveAt(sigma);
        if (time < ramp.cruiseStart() || sigma < junctions[k] + blends[k] / 2) {
            return 0;
        }
        return Math.max(0, Math.min(ramp.cruiseEnd() - time, junctions[k + 1] - blends[k + 1] / 2 - sigma));
    }

    /** Fills in the motion at a time since the stroke's start, before which and after whose end the axes stand. */
    void sample(double time, MotionState state) {
        if (time <= 0 || time >= ramp.duration()) {
            state.standAt(starts[time <= 0 ? 0 : moves.size()]);
            return;
        }
        double sigma = sigmaAt(time);
        int k = moveAt(sigma);
        state.standAt(starts[k]);
        for (int axis = 0; axis < Axis.COUNT; axis++) {
            state.position[axis] += velocities[k][axis] * (sigma - junctions[k]);
            state.velocity[axis] = velocities[k][axis];
        }
        addBlend(k, blends[k] / 2 - (sigma - junctions[k]), -1, state);
        addBlend(k + 1, blends[k + 1] / 2 - (junctions[k + 1] - sigma), 1, state);
        state.limit = time >= ramp.cruiseStart() && time <= ramp.cruiseEnd() ? cruiseLimit : rampLimit;
        retime(state, ramp.velocity(time), ramp.acceleration(time), ramp.jerk(time));
    }

    /** The blend differs from the sharp corner by a cubic in the {@code depth} from its nearer end, which grows {@code way}. */
    private void addBlend(int junction, double depth, int way, MotionState state) {
        for (int axis = 0; depth > 0 && blends[junction] > 0 && axis < Axis.COUNT; axis++) {
            double change = velocities[junction][axis] - velocities[junction - 1][axis];
            double jerk = 4 * change / (blends[junction] * blends[junction]);
            CornerBlend.add(state, axis, jerk, depth, way);
        }
    }

    /** Turns derivatives by one time into those by another, given the first three derivatives of the one by the other. */
    static void retime(MotionState state, double rate, double change, double jerk) {
        for (int axis = 0; axis < Axis.COUNT; axis++) {
            double first = state.velocity[axis];
            double second = state.acceleration[axis];
            state.jerk[axis] = (state.jerk[axis] * rate * rate + 3 * second * change) * rate + first * jerk;
            state.acceleration[axis] = second * rate * rate + first * change;
            state.velocity[axis] = first * rate;
        }
        // A move that waits for the spindle is still at its feed, which is one per revolution.
        state.pace = state.limit.kind() == Limit.Kind.FEED ? 1 : Math.min(1, state.pace * rate);
    }
}
