package dev.kerf.run;

import dev.kerf.control.AxisServo;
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
    private final int settlingTicks;

    /** The reference, the error and the effort of each of those axes when the calm began, and how long it has lasted. */
    private final double[] origins;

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
        int unseen = 0;
        for (int k = 0; k < axes.length; k++) {
            AxisServo servo = servos.get(axes[k]);
            plants[k] = servo.plant();
            // What a controller learns about friction settles more slowly than its error, and shows only at the next
            // stop.
            int learning = servo.believed().friction() > 0 ? ServoLoop.settlingTicks(servo) : 0;
            unseen = Math.max(unseen, plants[k].delay() + learning);
        }
        settlingTicks = CALM_TICKS + 2 * loop.lookAhead() + unseen;
        origins = new double[axes.length];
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
            origins[k] = latest.position(axes[k]);
            errors[k] = error(axes[k]);
            efforts[k] = loop.effort(axes[k]);
        }
        return 1;
    }

    private boolean isCalm(Setpoint latest) {
        boolean calm = true;
        for (int k = 0; calm && k < axes.length; k++) {
            double way = wayOf(k, latest);
            stepped |= way > 0 && plants[k].encoder() > 0;
            // The error of a creeping axis that friction holds grows by its whole way, however short that is.
            double same = way > 0 && way < 2 * SAME_ERROR ? way / 2 : SAME_ERROR;
            calm = !stepped
                    && !loop.saturated(axes[k])
                    && Math.abs(error(axes[k]) - errors[k]) <= same
                    && Math.abs(loop.effort(axes[k]) - efforts[k]) <= SAME_EFFORT * plants[k].maxEffort();
        }
        return calm;
    }

    /** How far the reference of an axis has come since the calm began. */
    private double wayOf(int k, Setpoint latest) {
        return Math.abs(latest.position(axes[k]) - origins[k]);
    }

    /** Leaves out the way up to a setpoint, which then stands for the {@code reference} that the loop was last given. */
    void passTo(Setpoint latest, double[] reference) {
        for (int k = 0; k < axes.length; k++) {
            int i = axes[k].ordinal();
            if (wayOf(k, latest) > 0) {
                leftOut[i] = latest.position(axes[k]) - reference[i];
                shortened[i] = true;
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
