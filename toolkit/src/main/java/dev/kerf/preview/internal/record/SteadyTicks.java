package dev.kerf.preview.internal.record;

import dev.kerf.gcode.Move;
import dev.kerf.machine.Axis;
import dev.kerf.plan.Limit;
import dev.kerf.plan.Setpoint;
import org.jspecify.annotations.Nullable;

/**
 * Tells the ticks that look just like the last recorded one, a step further on, so that they can be recorded at one go. The plan
 * may be steady while the servos are not, as when they hunt between an encoder's steps.
 */
final class SteadyTicks {
    /** Differences that no chart could show: in a step as a share of the position, in mm or degrees, and in N or N m. */
    private static final double SAME_STEP = 1e-14;

    private static final double SAME_ERROR = 1e-8;
    private static final double SAME_EFFORT = 1e-4;

    /** In mm, and in degrees: a change of a following error that the drawn path may leave out. The charts keep it. */
    private static final double UNDRAWN_MM = 4e-4;

    private static final double UNDRAWN_DEGREES = 4e-5;

    /** After so many equal steps, the acceleration and the jerk that were recorded are zero. */
    private static final int SETTLED = 3;

    private final double[] step = new double[Axis.COUNT];
    private final double[] drawnFollowing = new double[Axis.COUNT];
    private final double[] following = new double[Axis.COUNT];
    private final double[] effort = new double[Axis.COUNT];
    private @Nullable Move move;
    private Limit limit = Limit.REST;
    private int line;
    private double pace;
    private int equalSteps;

    /** Notes a tick that has been recorded, and has come from {@code before}. */
    void begin(Setpoint setpoint, double[] before, double[] position, double[] actual) {
        boolean equal = true;
        for (int axis = 0; axis < Axis.COUNT; axis++) {
            // The speed over a part that turns is not steady, even if the axes' is.
            equal &= repeatsStep(axis, before, position) && (axis < Axis.A.ordinal() || step[axis] == 0);
            step[axis] = position[axis] - before[axis];
            drawnFollowing[axis] = actual[axis] - position[axis];
        }
        equalSteps = equal ? Math.min(SETTLED, equalSteps + 1) : 0;
        move = setpoint.move();
        limit = setpoint.limit();
        line = setpoint.line();
        pace = setpoint.pace();
    }

    @SuppressWarnings("ReferenceEquality") // Only to skip work.
    boolean isRepeat(Setpoint setpoint, double[] before, double[] position, double[] actual) {
        if (equalSteps < SETTLED
                || setpoint.move() != move
                || setpoint.limit() != limit
                || setpoint.line() != line
                || setpoint.pace() != pace) {
            return false;
        }
        for (int axis = 0; axis < Axis.COUNT; axis++) {
            double undrawn = axis < Axis.A.ordinal() ? UNDRAWN_MM : UNDRAWN_DEGREES;
            if (!(repeatsStep(axis, before, position)
                    && Math.abs(actual[axis] - position[axis] - drawnFollowing[axis]) <= undrawn)) {
                return false;
            }
        }
        return true;
    }

    /** Notes the servos' figures that have gone to the charts. */
    void beginServos(double[] position, double[] actual, double[] efforts) {
        for (int axis = 0; axis < Axis.COUNT; axis++) {
            following[axis] = actual[axis] - position[axis];
            effort[axis] = efforts[axis];
        }
    }

    /** If the plan repeats too, the ticks lie on one line, so their contour errors are alike as well. */
    boolean servosRepeat(double[] position, double[] actual, double[] efforts) {
        for (int axis = 0; axis < Axis.COUNT; axis++) {
            if (!(Math.abs(actual[axis] - position[axis] - following[axis]) <= SAME_ERROR
                    && Math.abs(efforts[axis] - effort[axis]) <= SAME_EFFORT)) {
                return false;
            }
        }
        return true;
    }

    private boolean repeatsStep(int axis, double[] before, double[] position) {
        return Math.abs(position[axis] - before[axis] - step[axis]) <= SAME_STEP * (1 + Math.abs(position[axis]));
    }

    @Nullable
    Move move() {
        return move;
    }

    double pace() {
        return pace;
    }
}
