package dev.kerf.profile;

/**
 * Motion along one coordinate, from time zero to {@link #duration()}. A time outside that range is taken as the nearer
 * end. Profiles are immutable, and sampling one allocates nothing. For a rotary axis, read degrees for mm.
 */
public interface Profile {
    /** Returns how long the motion takes, in seconds. */
    double duration();

    /** Returns the position at {@code time} seconds, in mm. */
    double position(double time);

    /** Returns the velocity at {@code time} seconds, in mm/s. */
    double velocity(double time);

    /** Returns the acceleration at {@code time} seconds, in mm/s². */
    double acceleration(double time);

    /** Returns the jerk from {@code time} seconds on, in mm/s³. It is zero before the start and from the end on. */
    double jerk(double time);
}
