package dev.kerf.profile;

import dev.kerf.machine.internal.Require;
import dev.kerf.profile.internal.Phases;
import dev.kerf.profile.internal.SCurveSolver;

/**
 * The shortest motion within limits of velocity, acceleration and jerk: up to seven phases of constant jerk. It starts
 * at position zero, and ends exactly on its distance with no acceleration. Only a move {@link #toRest} may reverse, or
 * start with two more phases that bring it within its limits.
 *
 * <pre>
 * acceleration    ____
 *                /    \
 *               /      \________
 *                               \      /
 *                                \____/
 * phase         0   1  2    3   4   5  6
 * </pre>
 *
 * <p>Limits hold to 1e-9, relative, for distances from 1e-9 to 1e6 and limits from 1e-3 to 1e9.
 *
 * <p>A start above {@code vMax} is braked in full down to it, and the speed then dips as the braking is released. The dip may
 * become a brief reversal, never faster than {@code vMax}. If the distance of {@link #toSpeed} is too short, even with a dip
 * below both speeds, the exception names the shortest.
 */
public final class SCurve implements Profile {
    private final Phases phases;

    private SCurve(Phases phases) {
        this.phases = phases;
    }

    /**
     * Returns the shortest move from rest to rest, in closed form.
     *
     * @param distance mm, of either sign
     * @param vMax mm/s
     * @param aMax mm/s²
     * @param jMax mm/s³
     */
    public static SCurve restToRest(double distance, double vMax, double aMax, double jMax) {
        Require.finite("the distance", distance);
        requireLimits(vMax, aMax, jMax);
        return new SCurve(Phases.restToRest(distance, vMax, aMax, jMax));
    }

    /**
     * Returns the quickest move from any state to rest at a distance. It overshoots and comes back where it must. A start
     * that is outside the limits, or is bound to leave them, first returns within them as quickly as the jerk allows.
     *
     * @param distance mm, of either sign
     * @param v0 the velocity at the start, mm/s
     * @param a0 the acceleration at the start, mm/s²
     * @param vMax mm/s
     * @param aMax mm/s²
     * @param jMax mm/s³
     * @throws IllegalArgumentException if a value is not finite or is beyond 1e30, or a limit is below 1e-30
     */
    public static SCurve toRest(double distance, double v0, double a0, double vMax, double aMax, double jMax) {
        Require.solvable("the distance", distance);
        Require.solvable("the start velocity", v0);
        Require.solvable("the start acceleration", a0);
        Require.solvableLimits(vMax, aMax, jMax);
        SCurveSolver solver = new SCurveSolver();
        solver.startTowardsRest(0, v0, a0, vMax, aMax, jMax);
        solver.aim(distance, vMax);
        solver.solveQuickest();
        return new SCurve(solver.phases());
    }

    /**
     * Returns the shortest move forwards from a speed and an acceleration to an end speed. The start must be legal:
     * taking {@code a0} to zero at full jerk leaves a speed from zero to {@code vMax}.
     *
     * @param distance mm; that of {@link #speedChange} or more is always enough
     * @param v0 the speed at the start, mm/s
     * @param a0 the acceleration at the start, mm/s²
     * @param v1 the speed at the end, mm/s
     * @param vMax mm/s
     * @param aMax mm/s²
     * @param jMax mm/s³
     * @throws IllegalArgumentException if the start is not legal, or the distance is too short to reach {@code v1}
     */
    public static SCurve toSpeed(
            double distance, double v0, double a0, double v1, double vMax, double aMax, double jMax) {
        Require.finite("the distance", distance);
        SCurveSolver solver = towardsSpeed(v0, a0, v1, vMax, aMax, jMax);
        solver.cover(distance);
        return new SCurve(solver.phases());
    }

    /**
     * Returns the quickest change to the speed {@code v1}, over whatever distance that takes; with a {@code v1} of zero
     * it is the shortest stop. The arguments are those of {@link #toSpeed}.
     */
    public static SCurve speedChange(double v0, double a0, double v1, double vMax, double aMax, double jMax) {
        return new SCurve(towardsSpeed(v0, a0, v1, vMax, aMax, jMax).phases());
    }

    private static SCurveSolver towardsSpeed(double v0, double a0, double v1, double vMax, double aMax, double jMax) {
        requireLimits(vMax, aMax, jMax);
        SCurveSolver solver = new SCurveSolver();
        solver.startTowardsSpeed(v0, a0, v1, vMax, aMax, jMax);
        return solver;
    }

    static void requireLimits(double vMax, double aMax, double jMax) {
        Require.positive("the velocity limit", vMax);
        Require.positive("the acceleration limit", aMax);
        Require.positive("the jerk limit", jMax);
    }

    /** Returns the position at the end, in mm. */
    public double distance() {
        return phases.endPosition();
    }

    @Override
    public double duration() {
        return phases.duration();
    }

    /** Returns the time at which the cruise starts, in seconds. Without a cruise it equals {@link #cruiseEnd()}. */
    public double cruiseStart() {
        return phases.cruiseStart();
    }

    /** Returns the time at which the cruise ends, in seconds. */
    public double cruiseEnd() {
        return phases.cruiseEnd();
    }

    @Override
    public double position(double time) {
        return phases.position(time);
    }

    @Override
    public double velocity(double time) {
        return phases.velocity(time);
    }

    @Override
    public double acceleration(double time) {
        return phases.acceleration(time);
    }

    @Override
    public double jerk(double time) {
        return phases.jerk(time);
    }

    @Override
    public String toString() {
        return "S-curve of " + distance() + " in " + duration() + " s";
    }
}
