package dev.kerf.control;

import dev.kerf.drive.SimulatedAxis;
import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Machine;
import java.util.function.IntToDoubleFunction;

/** One bare motor at 1 ms: 0.01 kg m², 10 N m, 100 rad/s and a perfect encoder. */
public final class Rig {
    public static final double PERIOD = 0.001;
    public static final Machine MACHINE = Machine.builder()
            .axis(Axis.A, AxisLimits.of(Math.toDegrees(100), 28_000, 1_000_000))
            .build();

    private Rig() {}

    public static AxisServo.Builder motor() {
        return AxisServo.builder(MACHINE, Axis.A).believed(m -> m.inertia(0.01).maxEffort(10));
    }

    /** Two equal masses that resonate at 150 Hz, with the encoder on the load. The controller believes them rigid. */
    public static AxisServo.Builder elastic() {
        return motor().believed(m -> m.inertia(0.0014))
                .plant(m -> m.stiffness(310).damping(0.004).encoderOnLoad(true));
    }

    /** Returns the error at each tick while the axis follows a planned reference, which starts at zero. */
    public static double[] errors(AxisServo servo, int ticks, IntToDoubleFunction reference) {
        SimulatedAxis axis = new SimulatedAxis(servo, 0);
        Controller controller = new Controller(servo, 0);
        double[] errors = new double[ticks];
        for (int n = -controller.lookAhead(); n < ticks; n++) {
            double effort = controller.update(axis.position(), reference.applyAsDouble(n + controller.lookAhead()));
            errors[Math.max(0, n)] = controller.reference() - axis.actualPosition();
            axis.apply(effort);
        }
        return errors;
    }

    /** Returns the largest size among the values from index {@code from} on. */
    public static double peak(double[] values, int from) {
        double peak = 0;
        for (int n = from; n < values.length; n++) {
            peak = Math.max(peak, Math.abs(values[n]));
        }
        return peak;
    }
}
