package dev.kerf.profile;

import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;

/**
 * Finds the shortest S-curve from a moving start. The direct change to the end speed covers some distance. The shortest
 * way to cover more is to go faster on the way: first by easing off any braking for a while, then by rising to a peak,
 * then by cruising at the limit. The only way to cover less is to dip below both speeds. Each of these families has one
 * parameter, and its distance is in closed form.
 */
final class SCurveSolver {
    /** How far a start may pass a limit, as a share of it: a state sampled from another curve carries rounding. */
    private static final double STATE_SLACK = 1e-9;

    /** Distances that differ by this share are the same. */
    private static final double DISTANCE_SLACK = 1e-12;

    private static final int MAX_EVALUATIONS = 10_000;

    private final double v0;
    private final double a0;
    private final double v1;
    private final double vMax;
    private final double aMax;
    private final double jMax;
    private final double settled;

    SCurveSolver(double v0, double a0, double v1, double vMax, double aMax, double jMax) {
        Require.positive("the velocity limit", vMax);
        SCurve.requireLimits(aMax, jMax);
        double slack = STATE_SLACK * vMax;
        this.v0 = Require.within("the start speed", v0, 0, vMax, slack);
        this.a0 = Require.within("the start acceleration", a0, -aMax, aMax, STATE_SLACK * aMax);
        this.v1 = Require.within("the end speed", v1, 0, vMax, slack);
        this.vMax = vMax;
        this.aMax = aMax;
        this.jMax = jMax;
        double left = Ramp.settledSpeed(this.v0, this.a0, jMax);
        left = Require.within("the speed left once the start acceleration is taken to zero", left, 0, vMax, slack);
        // A state from the last phase of a curve settles on that curve's end speed, but for rounding.
        settled = Math.abs(left - this.v1) <= 16 * Math.ulp(Math.max(this.v0, this.v1)) ? this.v1 : left;
    }

    SCurve direct() {
        return direct(ramp(a0, v1 - settled).distance(v0, a0, v1));
    }

    SCurve covering(double distance) {
        double direct = ramp(a0, v1 - settled).distance(v0, a0, v1);
        if (Math.abs(distance - direct) <= DISTANCE_SLACK * direct) {
            return direct(distance);
        }
        if (distance < direct) {
            return dipping(distance, direct);
        }
        if (a0 < 0 && settled > v1 && distance < easedDistance(-a0 / jMax)) {
            return eased(distance, root(this::easedDistance, -a0 / jMax, distance));
        }
        double base = Math.max(settled, v1);
        double headroom = vMax - base;
        double atLimit = turningDistance(base, headroom);
        if (distance >= atLimit) {
            return turning(distance, base, headroom, (distance - atLimit) / vMax);
        }
        // Near the base, distance goes as the root of the rise; in that root it is smooth.
        double rootOfRise = root(w -> turningDistance(base, w * w), Math.sqrt(headroom), distance);
        return turning(distance, base, rootOfRise * rootOfRise, 0);
    }

    private SCurve direct(double distance) {
        return new SCurve(distance, v0, a0, Ramp.NONE, v0, 0, ramp(a0, v1 - settled), v1);
    }

    /** Distance is concave in the depth of the dip, so it is least with no dip or with a dip to rest. */
    private SCurve dipping(double distance, double direct) {
        double base = Math.min(settled, v1);
        double viaRest = turningDistance(base, -base);
        if (distance < viaRest * (1 - DISTANCE_SLACK)) {
            throw new IllegalArgumentException("going from a speed of " + v0 + " and an acceleration of " + a0
                    + " to a speed of " + v1 + " takes a distance of " + Math.min(direct, viaRest) + " or more, not "
                    + distance);
        }
        double rootOfDepth = root(w -> turningDistance(base, -w * w), Math.sqrt(base), distance);
        return turning(distance, base, -rootOfDepth * rootOfDepth, 0);
    }

    /** The curve whose speed turns, and may cruise, at {@code base + rise}. */
    private SCurve turning(double distance, double base, double rise, double cruise) {
        Ramp first = ramp(a0, (base - settled) + rise);
        return new SCurve(distance, v0, a0, first, base + rise, cruise, ramp(0, (v1 - base) - rise), v1);
    }

    private double turningDistance(double base, double rise) {
        return ramp(a0, (base - settled) + rise).distance(v0, a0, base + rise)
                + ramp(0, (v1 - base) - rise).distance(base + rise, 0, v1);
    }

    /** The curve that eases off the braking for {@code time}, which leaves the settled speed as it is. */
    private SCurve eased(double distance, double time) {
        Ramp rest = ramp(a0 + jMax * time, v1 - settled);
        return new SCurve(distance, v0, a0, new Ramp(jMax, time, 0, 0), settled, 0, rest, v1);
    }

    private double easedDistance(double time) {
        double acceleration = a0 + jMax * time;
        double speed = v0 + time * (a0 + acceleration) / 2;
        return time * (v0 + time * (a0 / 2 + time * jMax / 6))
                + ramp(acceleration, v1 - settled).distance(speed, acceleration, v1);
    }

    private Ramp ramp(double acceleration, double change) {
        return Ramp.quickest(acceleration, change, aMax, jMax);
    }

    /** The parameter from zero to {@code high} that gives the distance; the nearer end if rounding hides it. */
    private static double root(UnivariateFunction distanceOf, double high, double distance) {
        double missAtZero = distanceOf.value(0) - distance;
        double missAtHigh = distanceOf.value(high) - distance;
        if (Math.signum(missAtZero) * Math.signum(missAtHigh) >= 0) {
            return Math.abs(missAtZero) <= Math.abs(missAtHigh) ? 0 : high;
        }
        return new BrentSolver(1e-15, Double.MIN_NORMAL, 0)
                .solve(MAX_EVALUATIONS, x -> distanceOf.value(x) / distance - 1, 0, high);
    }
}
