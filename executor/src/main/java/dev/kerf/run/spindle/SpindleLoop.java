package dev.kerf.run.spindle;

import dev.kerf.control.SpindleServo;
import dev.kerf.machine.Spindle;
import dev.kerf.plan.Setpoint;
import org.jspecify.annotations.Nullable;

/**
 * A simulated spindle under its controller, on the axes' clock. It follows each setpoint as many ticks later as the axes do, so
 * that the two stay in step and a profile's acceleration is known ahead.
 */
public final class SpindleLoop {
    private static final double TURN = 2 * Math.PI;

    /** As an axis, the spindle makes up an error in its angle over so many of the loop's lags. */
    private static final double POSITION_LAGS = 16;

    private final SpindleServo servo;
    private final SpeedController controller;
    private final SimulatedSpindle plant;
    private final double period;
    private final double positionGain;
    private final double smoothing;
    private final SpindleWatch watch;

    // The setpoints that have yet to be followed, as rings, in radians and rad/s.
    private final double[] angles;
    private final double[] speeds;
    private final boolean[] positioned;
    private int newest;
    private long ticks;

    // The last tick's profile; its angle is NaN if the spindle was no axis.
    private double lastAngle = Double.NaN;
    private double lastMean;
    private double lastTorque;

    private double angle;
    private double reading;

    private @Nullable String failure;

    public SpindleLoop(SpindleServo servo, int lookAhead) {
        this.servo = servo;
        period = servo.period();
        controller = new SpeedController(servo);
        plant = new SimulatedSpindle(servo.plant(), period);
        Spindle believed = servo.believed();
        positionGain = 1 / (POSITION_LAGS * Math.max(believed.tuningLag(period), 2 * period));
        smoothing = servo.smoothing();
        watch = new SpindleWatch(believed, period);
        angles = new double[lookAhead + 1];
        speeds = new double[angles.length];
        positioned = new boolean[angles.length];
        ticks = -lookAhead;
    }

    /** Runs a tick. */
    public void tick(Setpoint next) {
        newest = slot(0);
        angles[newest] = TURN * next.spindleAngle();
        speeds[newest] = TURN * next.spindleSpeed() / 60;
        positioned[newest] = next.isSpindlePositioned();
        angle = plant.angle();
        reading = plant.reading();
        double torque = positioned[slot(0)] ? followProfile() : controller.update(reading, speeds[slot(0)]);
        lastAngle = positioned[slot(0)] ? angles[slot(0)] : Double.NaN;
        SpindleServo.Load load = servo.load();
        double time = ticks++ * period;
        plant.apply(torque, time >= load.start() && time < load.end() ? load.torque() : 0);
        failure = watch.see(next, 60 * plant.speed() / TURN);
    }

    /** The slot of the setpoint so many after the one that is due. */
    private int slot(int later) {
        return (newest + 1 + later) % angles.length;
    }

    private double followProfile() {
        Spindle believed = servo.believed();
        double speed = speeds[slot(0)];
        double next = positioned[slot(1)] ? speeds[slot(1)] : speed;
        double afterNext = positioned[slot(2)] ? speeds[slot(2)] : next;
        // The command leads the torque by its lag.
        double change = (next - speed) + believed.torqueLag() / period * (afterNext - 2 * next + speed);
        double torque = believed.inertia() * change / period + believed.frictionAt(60 * (speed + next) / 2 / TURN);
        boolean first = Double.isNaN(lastAngle);
        // The profile's speed is measured and smoothed as the spindle's is, so that the two can agree.
        double mean = first ? speed : lastMean + smoothing * ((angles[slot(0)] - lastAngle) / period - lastMean);
        if (first) {
            controller.preset(torque);
        }
        double result = controller.update(
                reading,
                mean + positionGain * (angles[slot(0)] - reading),
                first ? 0 : mean - lastMean,
                first ? 0 : torque - lastTorque);
        lastMean = mean;
        lastTorque = torque;
        return result;
    }

    /** Why the machine must stop, if it must. */
    public @Nullable String failure() {
        return failure;
    }

    /** Gives a spindle that has failed its time again. */
    public void forgive() {
        watch.forgive();
        failure = null;
    }

    /** The true angle at the tick that was last followed, in revolutions. */
    public double angle() {
        return angle / TURN;
    }

    /** What the encoder read then. */
    public double reading() {
        return reading / TURN;
    }
}
