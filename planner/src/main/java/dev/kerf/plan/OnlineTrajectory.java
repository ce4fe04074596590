package dev.kerf.plan;

import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.machine.internal.Require;
import dev.kerf.profile.internal.OnlineAxes;
import dev.kerf.profile.internal.OnlineAxis;
import java.util.List;

/**
 * Jerk-limited motion of a machine's axes whose target, velocity, speed or limits may be set before any tick, as when
 * following a camera, a handwheel or a joystick. The axes reach a target as soon as they can and all together, on a straight
 * line if they start on one. They never leave their travel.
 *
 * <p>The motion ends when the axes are at rest and nothing has been set since the last tick. So set the goal before every
 * tick to keep it going, which costs little if it is the same. A goal that is set after the end starts it again.
 *
 * <p>A value that is refused raises an {@link IllegalArgumentException} and changes nothing, so the motion in hand goes on.
 * Neither a tick nor a new goal allocates. Make all calls from one thread. For a rotary axis, read degrees for mm.
 *
 * <p>The axes keep to a line if they are at rest, or if their velocity and acceleration point at the target to one part in 10⁹,
 * and so they do for a velocity or a stop. Motion along it is at the tightest of the axes' limits. They leave it only where
 * those could not keep every axis within its travel and velocity limit. Any other path is a curve that only the travel bounds.
 * Only an axis whose quickest stop already ends on the target arrives early. A turn under a cap on the speed is not the
 * quickest possible: an axis speeds up only as the others leave it room.
 *
 * <p>A value must be finite and within 1e30. The observer of {@code Execution.run} sees each tick a few ticks late, so give the
 * axes a move to make before you start that run.
 */
public final class OnlineTrajectory implements Trajectory {
    private final Machine machine;
    private final Axis[] names;
    private final OnlineAxis[] axes;
    private final AxisLimits[] machineLimits;
    private final Axis[] absent;
    private final OnlineAxes motion;
    private long tick;

    /** Whether the state of the axes has been given as a tick, so that the next comes a period later. */
    private boolean started;

    private boolean setSinceTick = true;
    private boolean closed;

    /** Starts at rest at the machine's start, with the machine's limits. */
    public OnlineTrajectory(Machine machine) {
        this.machine = machine;
        names = machine.axes().toArray(Axis[]::new);
        machineLimits = machine.axes().stream().map(machine::limits).toArray(AxisLimits[]::new);
        for (AxisLimits limits : machineLimits) {
            Require.solvableLimits(limits.velocity(), limits.acceleration(), limits.jerk());
        }
        axes = machine.axes().stream()
                .map(axis ->
                        new OnlineAxis(machine.limits(axis), machine.start().get(axis)))
                .toArray(OnlineAxis[]::new);
        absent = Axis.ALL.stream().filter(axis -> !machine.has(axis)).toArray(Axis[]::new);
        int linear =
                (int) machine.axes().stream().filter(axis -> !axis.isRotary()).count();
        motion = new OnlineAxes(axes, linear, machine.period(), machine.pathVelocity());
    }

    /**
     * Heads for rest at a position in machine coordinates.
     *
     * @throws IllegalArgumentException if it is outside the travel, or would move an axis that the machine lacks
     */
    public void setTarget(Position target) {
        for (Axis axis : absent) {
            if (target.get(axis) != machine.start().get(axis)) {
                throw noSuchAxis(axis);
            }
        }
        for (int i = 0; i < axes.length; i++) {
            requireInTravel("the target", i, target.get(names[i]));
        }
        for (int i = 0; i < axes.length; i++) {
            motion.setTarget(axes[i], target.get(names[i]));
        }
        setSinceTick = true;
    }

    /**
     * Makes an axis follow a velocity in mm/s, and drops any target. The other axes keep the velocities that they were given
     * since the last target, or else stop. If that is too fast, all are scaled down alike. An axis that comes to the end of
     * its travel stops there, while the others go on.
     */
    public void setVelocity(Axis axis, double velocity) {
        Require.solvable("the velocity", velocity);
        motion.setVelocity(axes[indexOf(axis)], velocity);
        setSinceTick = true;
    }

    /** Drops the target or the velocities, and stops as soon as the limits allow, on the line if the axes are on one. */
    public void stop() {
        for (OnlineAxis axis : axes) {
            motion.setVelocity(axis, 0);
        }
        setSinceTick = true;
    }

    /** Caps the speed of X, Y and Z together, in mm/s, as a feed does. The machine's own cap holds too. */
    public void setSpeed(double speed) {
        Require.between("the speed", speed, Require.SMALLEST_LIMIT, Double.MAX_VALUE);
        motion.setPathSpeed(Math.min(speed, machine.pathVelocity()));
        setSinceTick = true;
    }

    /**
     * Sets an axis's limits, in mm/s, mm/s² and mm/s³. If it is outside them, it returns as quickly as the jerk allows. Lower
     * limits wait for as long as they would carry the axis past its travel, the machine's velocity limit or the speed's cap.
     *
     * @throws IllegalArgumentException if one is above the machine's
     */
    public void setLimits(Axis axis, double vMax, double aMax, double jMax) {
        int i = indexOf(axis);
        Require.between("the velocity limit", vMax, Require.SMALLEST_LIMIT, machineLimits[i].velocity());
        Require.between("the acceleration limit", aMax, Require.SMALLEST_LIMIT, machineLimits[i].acceleration());
        Require.between("the jerk limit", jMax, Require.SMALLEST_LIMIT, machineLimits[i].jerk());
        motion.setLimits(axes[i], vMax, aMax, jMax);
        setSinceTick = true;
    }

    /**
     * Takes over from other motion: the next tick comes one period after {@code latest}, whose positions, velocities and
     * accelerations may be outside the limits. The goal stays as it is, which at first is to stop.
     *
     * @throws IllegalArgumentException if an axis could not stop within its travel
     */
    public void continueFrom(Setpoint latest) {
        for (int i = 0; i < axes.length; i++) {
            Axis axis = names[i];
            requireInTravel("the position", i, latest.position(axis));
            Require.solvable("the velocity", latest.velocity(axis));
            Require.solvable("the acceleration", latest.acceleration(axis));
            if (!axes[i].canStopFrom(latest.position(axis), latest.velocity(axis), latest.acceleration(axis))) {
                throw new IllegalArgumentException("from this state, " + axis + " could not stop within its travel");
            }
        }
        for (int i = 0; i < axes.length; i++) {
            Axis axis = names[i];
            motion.setState(axes[i], latest.position(axis), latest.velocity(axis), latest.acceleration(axis));
        }
        started = true;
        setSinceTick = true;
    }

    /**
     * Returns the seconds from the latest tick until all axes are at rest, if nothing more is set. It is infinite for a velocity
     * on endless travel, and an estimate while lower limits wait, or in a turn under a cap on the speed.
     */
    public double remainingTime() {
        return motion.remainingTime();
    }

    @Override
    public Machine machine() {
        return machine;
    }

    @Override
    public boolean next(Setpoint setpoint) {
        if (closed) {
            throw new IllegalStateException("the trajectory is closed");
        }
        boolean moving = motion.remainingTime() > 0;
        if (!moving && !setSinceTick) {
            return false;
        }
        motion.advance(started ? 1 : 0);
        started = true;
        setSinceTick = false;
        setpoint.setTime(tick++ * machine.period());
        for (int i = 0; i < axes.length; i++) {
            OnlineAxis axis = axes[i];
            setpoint.setMotion(names[i], axis.position(), axis.velocity(), axis.acceleration(), axis.jerk());
        }
        for (Axis axis : absent) {
            setpoint.setMotion(axis, machine.start().get(axis), 0, 0, 0);
        }
        setpoint.setEvents(List.of());
        setpoint.setSource(0, null);
        setpoint.setLimit(moving ? Limit.FEED : Limit.REST, 1);
        return true;
    }

    @Override
    public void close() {
        closed = true;
    }

    private void requireInTravel(String what, int index, double position) {
        double low = Math.max(machineLimits[index].min(), -Require.LARGEST);
        double high = Math.min(machineLimits[index].max(), Require.LARGEST);
        if (!(position >= low && position <= high)) {
            throw Require.outside(what + " of " + names[index], position, low, high);
        }
    }

    private int indexOf(Axis axis) {
        for (int i = 0; i < axes.length; i++) {
            if (names[i] == axis) {
                return i;
            }
        }
        throw noSuchAxis(axis);
    }

    private static IllegalArgumentException noSuchAxis(Axis axis) {
        return new IllegalArgumentException("the machine has no " + axis + " axis");
    }
}
