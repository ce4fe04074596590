package dev.kerf.run;

import dev.kerf.control.Mechanics;
import dev.kerf.control.Servos;
import dev.kerf.machine.Axis;
import dev.kerf.plan.Setpoint;

/**
 * Spares a simulation the ticks of a steady speed, once its axes have settled to that speed.
 *
 * <p>A simulated axis behaves alike wherever it stands. When its error and its effort have stopped changing, they stay as they
 * are until the speed changes. So the loop is given a shorter line: the way that is left out comes off all later references,
 * and is added to the positions again. That does not hold for an axis that moves past the steps of an encoder.
 */
final class Glide {
    /** What still counts as no change: in an error, in mm or degrees, and in an effort, as a share of the drive's. */
    private static final double SAME_ERROR = 1e-9;

    private static final double SAME_EFFORT = 1e-7;

    /** The ticks without a change that show that none is on its way, beyond those in which one could be delayed. */
    private static final int CALM_TICKS = 8;

    private final ServoLoop loop;
    private final Axis[] axes;
    private final Mechanics[] plants;
    private final double period;
    private final int settlingTicks;

    /** The error and the effort of each of those axes when the calm began, and how long it has lasted. */
    private final double[] errors;

    private final double[] efforts;
    private int calmTicks;

    /** Whether the steady ticks at hand move an axis that has an encoder's steps. */
    private boolean stepped;

    /** In the order XYZABC: whether any way has been left out, and how much. */
    private final boolean[] shortened = new boolean[Axis.COUNT];

    private final double[] leftOut = new double[Axis.COUNT];

    Glide(Servos servos, ServoLoop loop) {
        this.loop = loop;
        axes = servos.machine().axes().toArray(Axis[]::new);
        plants = new Mechanics[axes.length];
        period = servos.machine().period();
        int delay = 0;
        for (int k = 0; k < axes.length; k++) {
            plants[k] = servos.get(axes[k]).plant();
            delay = Math.max(delay, plants[k].delay());
        }
        settlingTicks = CALM_TICKS + 2 * loop.lookAhead() + delay;
        errors = new double[axes.length];
        efforts = new double[axes.length];
    }

    /** Call it after each tick of the loop, with the reference that it was given and how many more repeat that step. */
    boolean hasSettled(Setpoint latest, long steadyTicks) {
        if (steadyTicks == 0) {
            calmTicks = 0;
            stepped = false;
        } else if (!stepped) {
            calmTicks = calmTicks > 0 && isCalm(latest) ? calmTicks + 1 : beginCalm(latest);
        }
        return calmTicks > settlingTicks;
    }

    private int beginCalm(Setpoint latest) {
        for (int k = 0; k < axes.length; k++) {
            errors[k] = error(axes[k]);
            efforts[k] = loop.effort(axes[k]);
            stepped |= plants[k].encoder() > 0 && latest.velocity(axes[k]) != 0;
        }
        return 1;
    }

    private boolean isCalm(Setpoint latest) {
        for (int k = 0; k < axes.length; k++) {
            // The error of a creeping axis that friction holds grows by a step at each tick, however small that is.
            double step = Math.abs(latest.velocity(axes[k])) * period;
            double same = step > 0 && step < SAME_ERROR ? step : SAME_ERROR;
            if (loop.saturated(axes[k])
 || Math.abs(error(axes[k]) - errors[k]) > same
                    || Math.abs(loop.effort(axes[k]) - efforts[k]) > SAME_EFFORT * plants[k].maxEffort()) {
                return false;
            }
        }
        return true;
    }

    /** Begins to leave out the steady ticks that follow a setpoint. */
    void begin(Setpoint latest) {
        for (Axis axis : axes) {
            shortened[axis.ordinal()] |= latest.velocity(axis) != 0;
        }
    }

    /** Ends on a setpoint, which then stands for the {@code reference} that the loop was last given. */
    void end(Setpoint latest, double[] reference) {
        for (Axis axis : axes) {
            if (latest.velocity(axis) != 0) {
                leftOut[axis.ordinal()] = latest.position(axis) - reference[axis.ordinal()];
            }
        }
        calmTicks = 0;
    }

    /** Fills in the reference that the loop is given for a setpoint. */
    void reference(Setpoint setpoint, double[] reference) {
        setpoint.copyPosition(reference);
        for (int i = 0; i < Axis.COUNT; i++) {
            reference[i] -= leftOut[i];
        }
    }

    /** Where an axis really is while it follows a setpoint. */
    double actual(Axis axis, Setpoint followed) {
        return shortened[axis.ordinal()] ? followed.position(axis) - error(axis) : loop.actual(axis);
    }

    private double error(Axis axis) {
        return loop.reference(axis) - loop.actual(axis);
    }
}
