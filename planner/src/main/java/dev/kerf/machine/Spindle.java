package dev.kerf.machine;

import dev.kerf.machine.internal.Require;

/**
 * A spindle and its drive. A machine that has none has an ideal spindle, which reaches any speed at once.
 *
 * @param maxSpeed in rev/min
 * @param inertia of the rotor, the chuck and the work, in kg m²
 * @param maxTorque in N m
 * @param maxPower in W; infinite if the torque holds up to the top speed
 * @param friction dry friction, in N m
 * @param viscousFriction in N m for each rad/s
 * @param torqueLag the time constant with which the torque follows its command, in seconds
 * @param encoderCounts in a revolution; zero if the angle is read exactly
 */
public record Spindle(
        double maxSpeed,
        double inertia,
        double maxTorque,
        double maxPower,
        double friction,
        double viscousFriction,
        double torqueLag,
        int encoderCounts) {
    private static final double TURN = 2 * Math.PI;

    /** One count of the encoder may jolt the torque by this share of the drive's. */
    private static final double RIPPLE = 0.1;

    /** Measuring and holding delay the loop by about this many ticks. Beside a lag of ten, they no longer count. */
    private static final double SAMPLING_TICKS = 1.25;

    private static final double MANY_TICKS = 10;

    /** Refuses sizes that are not positive, and a drive that cannot reach its top speed. */
    public Spindle {
        Require.positive("the spindle's top speed", maxSpeed);
        Require.positive("the spindle's inertia", inertia);
        Require.positive("the spindle's torque", maxTorque);
        double least = Math.min(Math.min(friction, viscousFriction), Math.min(torqueLag, encoderCounts));
        if (!(maxPower > 0 && least >= 0 && Double.isFinite(torqueLag))) {
            throw new IllegalArgumentException(
                    "the spindle's power must be positive, and its friction, lag and encoder counts zero or more");
        }
        double top = TURN * maxSpeed / 60;
        if (!(friction + viscousFriction * top < 0.9 * Math.min(maxTorque, maxPower / top))) {
            throw new IllegalArgumentException(
                    "friction takes over nine tenths of the spindle's torque at its top speed; lower the one or the other");
        }
    }

    /** Returns a spindle with no power limit, friction or lag, whose angle is read exactly. */
    public static Spindle of(double maxSpeed, double inertia, double maxTorque) {
        return new Spindle(maxSpeed, inertia, maxTorque, Double.POSITIVE_INFINITY, 0, 0, 0, 0);
    }

    /** Returns the most torque that the drive gives at a speed in rev/min, in N m. */
    public double torqueAt(double speed) {
        return Math.min(maxTorque, maxPower / Math.abs(TURN * speed / 60));
    }

    /** Returns the torque that friction takes at a speed in rev/min, in N m. It has the sign of the speed. */
    public double frictionAt(double speed) {
        return friction * Math.signum(speed) + viscousFriction * TURN * speed / 60;
    }

    /**
     * Returns the lag τ for which the speed loop is tuned on a clock with this period, in seconds; zero if the loop can be as
     * fast as the clock allows. It is that of the torque and that of the {@link #speedFilter}.
     */
    public double tuningLag(double period) {
        double filter = speedFilter(period);
        return torqueLag + filter == 0 ? 0 : loopLag(period) + filter;
    }

    /**
     * Returns the time constant f that smooths the measured speed of a coarse encoder, in seconds; zero for a fine one. The gain
     * J/(2τ) turns a count q into a torque of J q / (2τ (f + T)), and f is the least that keeps this small.
     */
    public double speedFilter(double period) {
        double product = encoderCounts == 0 ? 0 : inertia * TURN / (encoderCounts * 2 * RIPPLE * maxTorque);
        double lag = loopLag(period);
        return Math.max(0, (Math.sqrt((lag - period) * (lag - period) + 4 * product) - lag - period) / 2 - 1e-12);
    }

    private double loopLag(double period) {
        return Math.max(torqueLag, Math.min(torqueLag + SAMPLING_TICKS * period, MANY_TICKS * period));
    }
}
