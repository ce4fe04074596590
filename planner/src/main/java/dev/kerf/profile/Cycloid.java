package dev.kerf.profile;

import dev.kerf.machine.internal.Require;

/**
 * A move from rest to rest whose acceleration is one period of a sine. Over a distance D in a time T it peaks at a
 * velocity of 2D/T, an acceleration of 2πD/T² and a jerk of 4π²D/T³.
 */
public final class Cycloid implements Profile {
    private static final double TURN = 2 * Math.PI;

    private final double distance;
    private final double duration;

    private Cycloid(double distance, double duration) {
        Require.finite("the distance", distance);
        this.distance = distance;
        this.duration = duration;
    }

    /**
     * Returns the shortest such move from position zero within the limits.
     *
     * @param distance mm, of either sign
     * @param vMax mm/s
     * @param aMax mm/s²
     * @param jMax mm/s³
     */
    public static Cycloid restToRest(double distance, double vMax, double aMax, double jMax) {
        SCurve.requireLimits(vMax, aMax, jMax);
        double length = Math.abs(distance);
        double forRamps = Math.max(Math.sqrt(TURN * length / aMax), Math.cbrt(TURN * TURN * length / jMax));
        return new Cycloid(distance, Math.max(2 * length / vMax, forRamps));
    }

    /** Returns the move over {@code distance} mm that takes {@code seconds}, whatever that asks of the axis. */
    public static Cycloid lasting(double distance, double seconds) {
        Require.positive("the duration", seconds);
        return new Cycloid(distance, seconds);
    }

    @Override
    public double duration() {
        return duration;
    }

    @Override
    public double position(double time) {
        if (resting(time)) {
            return time < 0 ? 0 : distance;
        }
        return distance * (time / duration - Math.sin(angle(time)) / TURN);
    }

    @Override
    public double velocity(double time) {
        return resting(time) ? 0 : distance / duration * (1 - Math.cos(angle(time)));
    }

    @Override
    public double acceleration(double time) {
        return resting(time) ? 0 : TURN * distance / (duration * duration) * Math.sin(angle(time));
    }

    @Override
    public double jerk(double time) {
        return resting(time) ? 0 : TURN * TURN * distance / (duration * duration * duration) * Math.cos(angle(time));
    }

    private boolean resting(double time) {
        return time < 0 || time >= duration;
    }

    private double angle(double time) {
        return TURN * time / duration;
    }
}
