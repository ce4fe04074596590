package dev.kerf.run.meter;

import dev.kerf.machine.Axis;
import dev.kerf.plan.Setpoint;
import dev.kerf.run.Tick;
import dev.kerf.verify.TrajectoryChecker;
import dev.kerf.verify.Verdict.Peak;
import dev.kerf.verify.internal.Criteria;
import dev.kerf.verify.internal.Highest;
import java.util.function.ToDoubleBiFunction;
import org.jspecify.annotations.Nullable;

/** Measures how far the tool is from the programmed path at each tick, and keeps the worst. */
public final class ContourMeter {
    private static final Axis[] AXES = Axis.values();

    private final ToDoubleBiFunction<double[], Setpoint> distance;
    private final @Nullable TrajectoryChecker checker;
    private final double[] actual = new double[Axis.COUNT];
    private final Highest worst = new Highest();

    /** {@code distance} is in mm, from a position in the order XYZABC to the path near a reference. */
    public ContourMeter(ToDoubleBiFunction<double[], Setpoint> distance) {
        this(distance, null);
    }

    private ContourMeter(ToDoubleBiFunction<double[], Setpoint> distance, @Nullable TrajectoryChecker checker) {
        this.distance = distance;
        this.checker = checker;
    }

    /** Measures against a checker's program. The checker must get each reference before the meter gets its tick. */
    public static ContourMeter along(TrajectoryChecker checker) {
        return new ContourMeter((actual, reference) -> checker.contourError(actual), checker);
    }

    /** Returns whether a tick must be measured to find the worst. The tool is no farther from the path than by way of its reference. */
    public boolean mayBeWorst(Tick tick) {
        double room = checker != null && checker.isSteady() ? worst.value() - Criteria.STEADY_DISTANCE : 0;
        for (int axis = 0; axis < Axis.COUNT && room > 0; axis++) {
            double error = Math.abs(tick.actual(AXES[axis]) - tick.setpoint().position(AXES[axis]));
            // What a degree counts for is the path's affair.
            room = AXES[axis].isRotary() && error > 0 ? 0 : room - error;
        }
        return !(room > 0);
    }

    /** Returns a tick's contour error in mm. */
    public double measure(Tick tick) {
        for (int axis = 0; axis < Axis.COUNT; axis++) {
            actual[axis] = tick.actual(AXES[axis]);
        }
        Setpoint reference = tick.setpoint();
        double error = distance.applyAsDouble(actual, reference);
        worst.offer(error, reference.time(), checker == null ? reference.line() : checker.contourLine());
        return error;
    }

    public Peak worst() {
        return worst.peak();
    }
}
