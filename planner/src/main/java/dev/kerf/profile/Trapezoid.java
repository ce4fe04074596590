package dev.kerf.profile;

import dev.kerf.machine.internal.Require;

/**
 * The shortest move from rest to rest with no jerk limit: accelerate, cruise, brake. Its acceleration steps, so it is
 * for comparison with the smooth profiles. {@link #jerk} is zero throughout and leaves those steps out.
 */
public final class Trapezoid implements Profile {
    private final double distance;
    private final double acceleration;
    private final double rampTime;
    private final double duration;

    private Trapezoid(double distance, double vMax, double aMax) {
        double length = Math.abs(distance);
        this.distance = distance;
        acceleration = Math.copySign(aMax, distance);
        rampTime = Math.min(vMax / aMax, Math.sqrt(length / aMax));
        duration = Math.max(2 * rampTime, rampTime + length / vMax);
    }

    /**
     * Returns the move from position zero.
     *
     * @param distance mm, of either sign
     * @param vMax mm/s
     * @param aMax mm/s²
     */
    public static Trapezoid restToRest(double distance, double vMax, double aMax) {
        Require.finite("the distance", distance);
        Require.positive("the velocity limit", vMax);
        Require.positive("the acceleration limit", aMax);
        return new Trapezoid(distance, vMax, aMax);
    }

    @Override
    public double duration() {
        return duration;
    }

    @Override
    public double position(double time) {
        return time < duration / 2 ? covered(time) : distance - covered(duration - time);
    }

    @Override
    public double velocity(double time) {
        return acceleration * ramped(Math.min(time, duration - time));
    }

    @Override
    public double acceleration(double time) {
        if (time < 0 || time >= duration) {
            return 0;
        }
        return time < rampTime ? acceleration : duration - time <= rampTime ? -acceleration : 0;
    }

    @Override
    public double jerk(double time) {
        return 0;
    }

    /** The distance covered in a time from the start, which by symmetry is also that left before the end. */
    private double covered(double time) {
        double ramped = ramped(time);
        return time <= 0 ? 0 : acceleration * ramped * (time - ramped / 2);
    }

    private double ramped(double time) {
        return Math.max(0, Math.min(rampTime, time));
    }
}
