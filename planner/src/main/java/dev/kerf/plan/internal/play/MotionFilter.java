package dev.kerf.plan.internal.play;

import dev.kerf.plan.Setpoint;

/**
 * A stage between the player and the output that reshapes the axes' motion, such as an input shaper. It comes after hold and
 * override, and so covers them. It starts at rest where the machine stands. Whatever it adds to the planned velocity, acceleration,
 * jerk or distance from the path must be taken off the limits that the planner is given.
 */
interface MotionFilter {
    /** The ticks by which its output lags its input, on all axes alike. Lines, events and the spindle are held back as long. */
    int delay();

    /** How often an input at rest must be repeated until the output is exactly that input. */
    int settlingTicks();

    /** Replaces the next tick's positions and their derivatives. It runs on the servo thread, and must not block or allocate. */
    void apply(Setpoint setpoint);

    /** Returns a filter in the same state, through which the ticks to come can be foreseen. */
    MotionFilter copy();
}
