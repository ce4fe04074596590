package dev.kerf.plan;

import dev.kerf.machine.Axis;

/** The planned motion at one instant, with derivatives by time. Filled in place by {@link Span}. */
final class MotionState {
    final double[] position = new double[Axis.COUNT];
    final double[] velocity = new double[Axis.COUNT];
    final double[] acceleration = new double[Axis.COUNT];
    final double[] jerk = new double[Axis.COUNT];
    Limit limit = Limit.REST;

    /** See {@link Setpoint#pace()}. */
    double pace;
}
