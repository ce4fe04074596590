package dev.kerf.plan.internal.play;

import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Machine;
import dev.kerf.plan.Setpoint;
import dev.kerf.plan.internal.span.MotionState;
import dev.kerf.plan.internal.span.Playhead;
import dev.kerf.plan.internal.span.Span;
import dev.kerf.plan.internal.span.SpanLink;
import dev.kerf.plan.internal.sync.SyncPoint;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Makes one tick from the one before.
 *
 * <p>A legal plan played at a constant rate r of at most 1 is legal: velocity, acceleration and jerk shrink by r, r²
 * and r³. While r changes, each tick is checked on its own second and third differences. The last three positions
 * leave each axis an interval for the next, and so leave the plan's time an interval, which this class finds.
 */
final class RateStepper {
    /** The share of a limit that a step aims for, which leaves room for the curvature that the aim ignores. */
    private static final double AIM = 0.9995;

    /** The share of a limit that a step may reach, which leaves room for a checker's own rounding. */
    private static final double PASS = 0.99999;

    /** The share of the jerk that a landing counts on. The rest covers the plan's change of speed meanwhile. */
    private static final double LANDING = 0.97;

    private static final int NEWTON_STEPS = 3;

    private final double period;
    private final Playhead.Queue queue;
    private final int[] axes;

    /** The largest second and third differences of each axis, mm. */
    private final double[] second = new double[Axis.COUNT];

    private final double[] third = new double[Axis.COUNT];

    // The point that was last located.
    private final Playhead playhead;
    private final MotionState state;

    // What is legal around it: the least and the greatest step, and how much a step's change may itself change, s.
    private double least;
    private double greatest;
    private double agility;

    private boolean starved;

    RateStepper(Machine machine, Playhead.Queue queue, SpanLink head) {
        period = machine.period();
        this.queue = queue;
        axes = machine.axes().stream().mapToInt(Axis::ordinal).toArray();
        for (Axis axis : machine.axes()) {
            AxisLimits limits = machine.limits(axis);
            second[axis.ordinal()] = limits.acceleration() * period * period;
            third[axis.ordinal()] = limits.jerk() * period * period * period;
        }
        playhead = new Playhead(queue, head, period);
        state = playhead.state();
    }

    /** Whether a tick has failed since {@link #forgetStarving()} because its span was not yet released. */
    boolean isStarved() {
        return starved;
    }

    void forgetStarving() {
        starved = false;
    }

    /** The next tick at a constant rate: {@code from} is level at this step, or parked. Null if starved. */
    @Nullable
    PlanTick coast(PlanTick from, double step) {
        return locate(from, step) ? tick(from, step) : null;
    }

    /** The same on a queue that never starves. The events at a stop come with the tick that reaches it. */
    PlanTick coastPastEvents(PlanTick from, double step) {
        // A playhead that is left in place counts its steps, so that rounding does not pile up in a long span.
        if (!playhead.isAt(from.at, from.time)) {
            playhead.moveTo(from.at, from.time);
        }
        playhead.advance(step);
        Span reached = playhead.link().span;
        if (!(reached.shape() instanceof SyncPoint)) {
            playhead.passEventsAtRest();
        }
        PlanTick tick = new PlanTick(from, step, playhead, reached, period, true);
        if (tick.at != from.at) {
            from.at.unlink();
        }
        return tick;
    }

    /** Whether a tick is the last of a queue that never starves. */
    boolean isEnd(PlanTick tick) {
        return tick.isOnRestPoint() && queue.after(tick.at) == null;
    }

    /** How many steps at the full rate after a tick leave the velocity as it is. Zero unless the tick is the latest that was made. */
    long steadySteps(PlanTick tick) {
        return tick.step == period && tick.level && tick.isLast() && playhead.isAt(tick.at, tick.time)
                ? playhead.steadySteps()
                : 0;
    }

    /** Takes some of those steps without making ticks, and fills in the motion after them. */
    void skip(long steps, Setpoint setpoint) {
        playhead.advanceSteadily(steps);
        state.copyTo(setpoint);
        setpoint.setSource(playhead.link().span.line(), playhead.link().span.move());
        setpoint.setEvents(List.of());
    }

    /** The first tick of a new chain, where {@link #skip} has ended. */
    PlanTick restart() {
        return new PlanTick(playhead.link(), playhead.time(), period);
    }

    /**
     * The next tick while the rate changes, or null if none is legal.
     *
     * @param target the step to land on, s
     * @param effort from 0, to level the rate off as fast as the limits allow, to 1, to make for the target as fast
     * @param ceiling the greatest step allowed, s
     */
    @Nullable
    PlanTick push(PlanTick from, double target, double effort, double ceiling) {
        if (from.isOnRestPoint()) {
            return locate(from, 0) && isLegal(from) ? tick(from, 0) : null;
        }
        double step = clamp(from.step + from.change, 0, ceiling);
        if (!locate(from, step)) {
            return null;
        }
        for (int i = 0; i < NEWTON_STEPS; i++) {
            findRoom(from, step);
            double levelling = clamp(from.step, least, greatest);
            double hardest = effort == 0 ? levelling : clamp(landing(from.step, target), least, greatest);
            double chosen = effort == 1 ? hardest : levelling + effort * (hardest - levelling);
            step = clamp(least <= greatest ? chosen : (least + greatest) / 2, 0, ceiling);
            if (!locate(from, step)) {
                return null;
            }
            if (isLegal(from)) {
                return tick(from, step);
            }
        }
        return null;
    }

    /**
     * The next step on the quickest way to the target that ends level. The changes d, d - b, d - 2b, ... must add up to
     * the gap g, where b is the agility. That takes the least n terms with b n (n + 1) / 2 >= g.
     */
    private double landing(double step, double target) {
        double gap = Math.abs(target - step);
        double ease = LANDING * agility;
        if (gap <= ease) {
            return target;
        }
        double terms = Math.ceil((Math.sqrt(1 + 8 * gap / ease) - 1) / 2);
        return step + Math.copySign(gap / terms + ease * (terms - 1) / 2, target - step);
    }

    /** Finds the legal steps, taking each axis as linear in time around the located point at {@code step}. */
    private void findRoom(PlanTick from, double step) {
        least = Double.NEGATIVE_INFINITY;
        greatest = Double.POSITIVE_INFINITY;
        agility = period;
        for (int axis : axes) {
            double velocity = state.velocity[axis];
            if (Math.abs(velocity) * period < 1e-9 * third[axis]) {
                continue;
            }
            double bend = secondDifference(from, axis);
            double twist = bend - from.secondDifference(axis);
            double down = Math.max(-AIM * second[axis] - bend, -AIM * third[axis] - twist) / velocity;
            double up = Math.min(AIM * second[axis] - bend, AIM * third[axis] - twist) / velocity;
            least = Math.max(least, step + (velocity > 0 ? down : up));
            greatest = Math.min(greatest, step + (velocity > 0 ? up : down));
            agility = Math.min(agility, third[axis] / Math.abs(velocity));
        }
    }

    /** Velocity needs no check: no step is longer than a period. */
    private boolean isLegal(PlanTick from) {
        for (int axis : axes) {
            double bend = secondDifference(from, axis);
            double twist = bend - from.secondDifference(axis);
            if (!(Math.abs(bend) <= PASS * second[axis] && Math.abs(twist) <= PASS * third[axis])) {
                return false;
            }
        }
        return true;
    }

    private double secondDifference(PlanTick from, int axis) {
        return (state.position[axis] - from.position[axis]) - (from.position[axis] - from.previous[axis]);
    }

    /** Samples the plan {@code step} seconds on, or at the next point of rest if that comes first. */
    private boolean locate(PlanTick from, double step) {
        playhead.moveTo(from.at, from.time);
        boolean found = playhead.advance(step);
        starved |= !found;
        return found;
    }

    private PlanTick tick(PlanTick from, double step) {
        return new PlanTick(from, step, playhead, playhead.link().span, period, false);
    }

    private static double clamp(double value, double low, double high) {
        return value < low ? low : value > high ? high : value;
    }
}
