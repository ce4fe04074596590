package dev.kerf.report.internal.tally;

import dev.kerf.machine.Axis;
import dev.kerf.plan.Setpoint;
import dev.kerf.report.Job.Sample;
import dev.kerf.run.Signals;
import dev.kerf.run.Tick;
import dev.kerf.run.meter.ContourMeter;
import org.jspecify.annotations.Nullable;

/**
 * A tick whose contour error is measured only if it is asked for.
 *
 * @param measured the contour error if it is known already; otherwise NaN
 */
record MeasuredTick(Tick tick, ContourMeter meter, double measured) implements Sample {

    @Override
    public Setpoint setpoint() {
        return tick.setpoint();
    }

    @Override
    public double actual(Axis axis) {
        return tick.actual(axis);
    }

    @Override
    public double effort(Axis axis) {
        return tick.effort(axis);
    }

    @Override
    public @Nullable Signals signals() {
        return tick.signals();
    }

    @Override
    public double spindleAngle() {
        return tick.spindleAngle();
    }

    @Override
    public double lead() {
        return tick.lead();
    }

    @Override
    public boolean homing() {
        return tick.homing();
    }

    @Override
    public double contourError() {
        return Double.isNaN(measured) ? meter.measure(tick) : measured;
    }
}
