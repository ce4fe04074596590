package dev.kerf.run;

import dev.kerf.control.AxisServo;
import java.util.OptionalDouble;

/**
 * How one simulated axis answers a sudden change of its target or of its load. The step comes at time zero, with the
 * axis at rest. Nothing is supervised or refused, so an unstable loop can be watched too.
 *
 * <p>Rise and overshoot are those of what has to change: the position after a position step, and the effort after a
 * load step. Positions are in mm or degrees, times in seconds, and efforts in N or N m.
 *
 * @param rise from 10% to 90% of the step, in whole ticks; nothing if 90% is never reached
 * @param overshoot as a share of the step
 * @param settling from when the axis stays within {@code band}; nothing if it has not come to do so by the end
 * @param band for a position step, 0.1% of it, around the target; for a load step, 1% of the peak error, around the
 *     last position; never less than an encoder step
 * @param peakEffort the largest effort either way
 * @param peakSpeed the largest speed either way, in mm/s or deg/s
 * @param peakError the largest distance from the target
 * @param finalError the target less the position, at the end
 * @param duration how long the axis was watched
 */
public record StepResponse(
        OptionalDouble rise,
        double overshoot,
        OptionalDouble settling,
        double band,
        double peakEffort,
        double peakSpeed,
        double peakError,
        double finalError,
        double duration) {
    /** Sees every tick of a step. */
    public interface Observer {
        /** Takes the time in seconds, the target and the true position in mm or degrees, and the effort in N or N m. */
        void tick(double time, double target, double actual, double effort);
    }

    /**
     * Moves the target at once, with no profile.
     *
     * @param start where the axis rests, in mm or degrees
     * @param distance in mm or degrees, of either sign
     * @throws IllegalArgumentException if the distance is zero, or too small or too long to simulate
     */
    public static StepResponse ofPosition(AxisServo servo, double start, double distance, Observer observer) {
        if (!(Math.abs(distance) >= 1e-9 * Math.max(1, Math.abs(start)))) {
            throw new IllegalArgumentException("a step of " + distance + " is too small to measure");
        }
        return new StepRun(servo, start, distance, 0).measure(observer);
    }

    /**
     * Adds a load that the controller does not know of, while it holds its position.
     *
     * @param start where the axis rests, in mm or degrees
     * @param load in N or N m; a positive one pulls towards negative positions
     * @throws IllegalArgumentException if the load is zero, or more than the drive can hold
     */
    public static StepResponse ofLoad(AxisServo servo, double start, double load, Observer observer) {
        double most = Math.min(servo.plant().maxEffort(), servo.believed().maxEffort());
        if (load == 0 || !(Math.abs(servo.plant().load() + load) < most)) {
            throw new IllegalArgumentException("a load step must not be zero, and with the constant load of "
                    + servo.plant().load() + " it must stay under the drive's " + most + " "
                    + servo.plant().effortUnit() + ", but it is " + load);
        }
        return new StepRun(servo, start, 0, load).measure(observer);
    }

    /**
     * Returns the least time in seconds in which any controller could move the plant over {@code distance} mm or
     * degrees: full effort, the speed limit, then full braking. It allows for the load, and not for friction.
     */
    public static double bangBangTime(AxisServo servo, double distance) {
        double effort = Math.min(servo.plant().maxEffort(), servo.believed().maxEffort());
        double load = Math.min(Math.abs(servo.plant().load()), 0.999 * effort);
        double inertia = servo.plant().inertia() * servo.plant().siPerUnit();
        double secondsPerSpeed = inertia / (effort - load) + inertia / (effort + load);
        double peak = Math.min(servo.limits().velocity(), Math.sqrt(2 * Math.abs(distance) / secondsPerSpeed));
        return peak == 0 ? 0 : Math.abs(distance) / peak + peak * secondsPerSpeed / 2;
    }
}
