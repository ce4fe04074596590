package dev.kerf.run.meter;

import dev.kerf.machine.Axis;
import dev.kerf.plan.Setpoint;
import dev.kerf.run.Tick;
import dev.kerf.verify.TrajectoryChecker;
import dev.kerf.verify.Verdict.Peak;
import dev.kerf.verify.internal.Criteria;
import dev.kerf.verify.internal.Highest;

/** Measures how far the tool is from the programmed path at each tick, and keeps the worst. */
public final class ContourMeter {
    private static final Axis[] AXES = Axis.values();

    private final ProgrammedPath path;
    private final double[] actual = new double[Axis.COUNT];
    private final Highest worst = new Highest();

    /** What the tool should follow. */
    public interface ProgrammedPath {
        /** Returns the distance in mm from a position, in the order XYZABC, to the path near the reference. */
        double distance(double[] actual, Setpoint reference);

        /** Returns the source line of the place to which the last distance was measured. */
        default int line(Setpoint reference) {
            return reference.line();
        }

        /** Returns a bound on the distance in mm of the reference from the path; infinite if none is known. */
        default double referenceDistance() {
            return Double.POSITIVE_INFINITY;
        }
    }

    public ContourMeter(ProgrammedPath path) {
        this.path = path;
    }

    /** Measures against a checker's program. The checker must get each reference before the meter gets its tick. */
    public static ContourMeter along(TrajectoryChecker checker) {
        return new ContourMeter(new ProgrammedPath() {
            @Override
            public double distance(double[] actual, Setpoint reference) {
                return checker.contourError(actual);
            }

            @Override
            public int line(Setpoint reference) {
                return checker.contourLine();
            }

            @Override
            public double referenceDistance() {
                return checker.isSteady() ? Criteria.STEADY_DISTANCE : Double.POSITIVE_INFINITY;
            }
        });
    }

    /** Returns whether a tick must be measured to find the worst. The tool is no farther from the path than by way of its reference. */
    public boolean mayBeWorst(Tick tick) {
        double room = worst.value() - path.referenceDistance();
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
        double error = path.distance(actual, reference);
        worst.offer(error, reference.time(), path.line(reference));
        return error;
    }

    public Peak worst() {
        return worst.peak();
    }
}
