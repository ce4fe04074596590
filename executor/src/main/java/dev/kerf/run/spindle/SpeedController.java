package dev.kerf.run.spindle;

import dev.kerf.control.SpindleServo;

/**
 * A spindle's incremental PI speed controller. The speed ω is the mean over the last tick, smoothed if the encoder is
 * coarse, and with e = ω* − ω the torque is
 *
 * <pre>
 * F = clamp(F + K_I e − K_P Δω, ±Fmax)
 * </pre>
 *
 * The clamp is inside the sum, which is all the anti-windup that it needs. Angles are in radians, and torques in N m.
 */
final class SpeedController {
    private final SpindleServo servo;
    private final double proportional;
    private final double integral;
    private final double smoothing;
    private double angle;
    private double speed;
    private double command;
    private double torque;

    /** Starts with the spindle at rest at an angle of zero. */
    SpeedController(SpindleServo servo) {
        this.servo = servo;
        proportional = servo.proportional();
        integral = servo.integral();
        smoothing = servo.smoothing();
    }

    /** Takes the encoder's angle and the wanted speed in rad/s, and returns the torque for the coming period. */
    double update(double reading, double wanted) {
        return update(reading, wanted, servo.proportionalOnError() ? wanted - command : 0, 0);
    }

    /**
     * Does the same for a spindle that follows a profile.
     *
     * @param expectedChange the part of Δω that the profile asks for, on which P does not act
     * @param torqueChange the change in the torque that the profile needs
     */
    double update(double reading, double wanted, double expectedChange, double torqueChange) {
        double measured = speed + smoothing * ((reading - angle) / servo.period() - speed);
        double sum = torque + integral * (wanted - measured) - proportional * (measured - speed - expectedChange);
        double most = servo.believed().torqueAt(measured * 30 / Math.PI);
        torque = Math.max(-most, Math.min(most, sum + torqueChange));
        angle = reading;
        speed = measured;
        command = wanted;
        return torque;
    }

    /** Sets the sum, as when a profile takes over from a change of speed at full torque. */
    void preset(double value) {
        torque = value;
    }
}
