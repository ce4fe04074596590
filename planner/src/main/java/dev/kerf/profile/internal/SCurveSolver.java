package dev.kerf.profile.internal;

import dev.kerf.machine.internal.Require;

/**
 * Finds S-curves: a ramp to a cruise speed, a cruise, and a ramp to the end speed.
 *
 * <p>The direct change to the end speed covers some distance. The quickest way to cover more is to go faster on the way:
 * first by easing off any braking for a while, then by rising to a peak, then by cruising at the limit. A move that may
 * not reverse can cover less only by a dip below both speeds. A move to rest covers less by the mirror image of covering
 * more. Each of these families has one parameter, in which its distance and the slope of that are in closed form.
 *
 * <p>A move to rest can also take any longer time, by cruising more slowly. Where the time is too short for two whole
 * ramps, they overlap: the braking eases off only in part.
 */
public final class SCurveSolver {
    /** How far the start of a move to a speed may pass a limit, as a share of it. */
    private static final double STATE_SLACK = 1e-9;

    /** Distances of a move to a speed that differ by this share are the same. */
    private static final double DISTANCE_SLACK = 1e-12;

    /** From two to four units in the last place, as a share of a number. */
    private static final double ROUNDING = 0x1p-51;

    private final Recovery recovery = new Recovery();
    private final Newton newton = new Newton();
    private final Ramp direct = new Ramp();
    private final Ramp first = new Ramp();
    private final Ramp second = new Ramp();

    private double vMax;
    private double aMax;
    private double jMax;
    private double origin;
    private double end;

    /** -1 if the problem is mirrored. The speeds, accelerations and distances below are in the mirrored sense. */
    private double sign;

    private double v0;
    private double a0;
    private double v1;
    private double settled;
    private double directDistance;
    private double distance;
    private double top;
    private double tolerance;

    // The solution, with the two ramps. The cruise speed is base + rise, kept apart for the sake of Ramp.quickest.
    private boolean isDirect;
    private double base;
    private double rise;
    private double cruise;

    /** Poses a move forwards from position zero to an end speed, and takes the direct change as the solution. */
    public void startTowardsSpeed(double speed, double acceleration, double endSpeed, double v, double a, double j) {
        double slack = STATE_SLACK * v;
        double from = Require.within("the start speed", speed, 0, v, slack);
        double rate = Require.within("the start acceleration", acceleration, -a, a, STATE_SLACK * a);
        double to = Require.within("the end speed", endSpeed, 0, v, slack);
        double left = Ramp.settledSpeed(from, rate, j);
        left = Require.within("the speed left once the start acceleration is taken to zero", left, 0, v, slack);
        pose(0, from, rate, left, to, v, a, j);
    }

    /** Poses a move from any state to rest, and takes the quickest stop as the solution. */
    public void startTowardsRest(double position, double velocity, double acceleration, double v, double a, double j) {
        recovery.plan(position, velocity, acceleration, v, a, j);
        double left = Ramp.settledSpeed(recovery.velocity, recovery.acceleration, j);
        left = Math.abs(left) > v ? Math.copySign(v, left) : left;
        pose(recovery.position, recovery.velocity, recovery.acceleration, left, 0, v, a, j);
    }

    private void pose(
            double position, double speed, double rate, double left, double endSpeed, double v, double a, double j) {
        vMax = v;
        aMax = a;
        jMax = j;
        origin = position;
        sign = 1;
        v0 = speed;
        a0 = rate;
        v1 = endSpeed;
        // A state from the last phase of a curve settles on that curve's end speed, but for rounding.
        settled = Math.abs(left - v1) <= 4 * ROUNDING * (Math.abs(v0) + v1) ? v1 : left;
        direct.quickest(a0, v1 - settled, aMax, jMax);
        directDistance = direct.distance(v0, a0, v1);
        end = directEnd();
        isDirect = true;
    }

    /** Returns where the direct change ends, which for a move to rest is the quickest stop. */
    double directEnd() {
        return origin + sign * directDistance;
    }

    /** Returns whether the quickest stop, and any other with more jerk, stays between two positions once it has recovered. */
    boolean stopsBetween(double low, double high) {
        double stop = directEnd();
        double turn = origin + sign * reach(v0, a0, settled);
        return Math.min(stop, turn) >= low && Math.max(stop, turn) <= high;
    }

    /**
     * Returns a bound on how far an axis goes on if it is bound to reverse, and otherwise zero. It is the distance with the
     * jerk that would just bring it to rest, and so does not grow along any motion that does reverse.
     */
    static double reach(double velocity, double acceleration, double settledSpeed) {
        return velocity * settledSpeed < 0 ? -2 * velocity * velocity / (3 * acceleration) : 0;
    }

    /** Solves for the quickest move to the end speed over a distance, without reversing. */
    public void cover(double length) {
        end = length;
        distance = length;
        top = vMax;
        tolerance = ROUNDING * length;
        if (Math.abs(distance - directDistance) > DISTANCE_SLACK * directDistance) {
            if (distance < directDistance) {
                dip();
            } else {
                goFurther();
            }
        }
    }

    /**
     * Gives a move to rest its target, which may be infinitely far.
     *
     * @param speed the most at which to cruise. A faster start ramps down to it, and zero stops short of the target.
     */
    public void aim(double target, double speed) {
        double stop = directEnd();
        double rounding = ROUNDING * (Math.abs(origin) + Math.abs(directDistance));
        boolean onTarget = Math.abs(target - stop) <= 2 * rounding;
        isDirect = onTarget || speed == 0;
        end = isDirect && !onTarget ? stop : target;
        top = speed < vMax ? speed : vMax;
        double mirror = sign * Math.copySign(1, target - stop);
        sign *= mirror;
        v0 *= mirror;
        a0 *= mirror;
        settled *= mirror;
        directDistance *= mirror;
        direct.jerk *= mirror;
        distance = sign * (target - origin);
        tolerance = rounding + ROUNDING * Math.abs(distance);
    }

    /** Solves for the quickest move to the target, and returns its duration. */
    public double solveQuickest() {
        if (!isDirect) {
            goFurther();
        }
        return duration();
    }

    /** Estimates the quickest move's duration, well enough to tell which of several axes is likely to take longest. */
    double estimateDuration() {
        double extra = isDirect ? 0 : distance - directDistance;
        double from = Math.min(top, Math.max(0, settled));
        double to = Math.min(top, from + guessRise(extra));
        return recovery.duration() + direct.duration() + (extra > 0 ? 2 * extra / (from + to) : 0);
    }

    private void goFurther() {
        isDirect = false;
        cruise = 0;
        base = settled > v1 ? settled : v1;
        double atBase = directDistance;
        if (top <= base || (a0 < 0 && settled > v1)) {
            // The first ramp brakes, or only releases the braking, so it may be cut short.
            base = top < base ? top : base;
            atBase = turn(0);
            if (distance < atBase) {
                ease(atBase);
                return;
            }
        }
        double headroom = top - base;
        double highest = Math.sqrt(headroom);
        double miss;
        // Near the base, distance goes as the root of the rise; in that root it is smooth.
        newton.start(Math.sqrt(guessRise(distance - atBase)), highest, tolerance);
        do {
            miss = turn(newton.x == highest ? headroom : newton.x * newton.x) - distance;
        } while (newton.step(miss, 2 * newton.x * turnSlope(1)));
        if (newton.x == highest && miss < 0) {
            cruise = -miss / top;
        }
    }

    /** Estimates the rise that covers an extra distance, as the least of those at which one cause alone would cover it. */
    private double guessRise(double extra) {
        double byAcceleration = Math.sqrt(extra * aMax);
        double byJerk = roughCubeRoot(extra * extra * jMax / 4);
        double guess = Math.min(byAcceleration, byJerk);
        double speed = settled > v1 ? settled : v1;
        if (speed > 0) {
            double time = extra / speed;
            return Math.min(guess, time * Math.min(aMax / 2, Math.max(0, a0) + time * jMax / 4));
        }
        return direct.release > 0 ? Math.min(guess, 2 * extra / direct.release) : guess;
    }

    /** Good to 4%: a third of a double's bits is nearly a third of its logarithm, once the exponent's bias is put back. */
    private static double roughCubeRoot(double value) {
        return Double.longBitsToDouble(Double.doubleToRawLongBits(value) / 3 + (682L << 52) - (1L << 47));
    }

    /** Distance is concave in the depth of the dip, so it is least with no dip or with a dip to rest. */
    private void dip() {
        isDirect = false;
        cruise = 0;
        base = Math.min(settled, v1);
        double viaRest = turn(-base);
        if (distance < viaRest * (1 - DISTANCE_SLACK)) {
            throw new IllegalArgumentException("going from a speed of " + v0 + " and an acceleration of " + a0
                    + " to a speed of " + v1 + " takes a distance of " + Math.min(directDistance, viaRest)
                    + " or more, not " + distance);
        }
        double deepest = Math.sqrt(base);
        double miss;
        newton.start(deepest, deepest, tolerance);
        do {
            miss = distance - turn(-Math.min(base, newton.x * newton.x));
        } while (newton.step(miss, 2 * newton.x * turnSlope(-1)));
    }

    /** Solves for how long the first ramp's release lasts. That leaves the settled speed as it is. */
    private void ease(double uneased) {
        double whole = first.release;
        newton.start(whole * Math.sqrt((distance - directDistance) / (uneased - directDistance)), whole, tolerance);
        double miss;
        double slope;
        do {
            miss = overlap(whole - newton.x) - distance;
            // Easing for longer raises the acceleration by 2J dt while the second ramp builds up.
            slope = second.build * (jMax * (second.build + 2 * second.hold + second.release) + 2 * v1 / second.release);
        } while (newton.step(miss, slope));
    }

    /** Sets two whole ramps that meet at {@code base + offset}, and returns their distance. */
    private double turn(double offset) {
        rise = offset;
        first.quickest(a0, (base - settled) + offset, aMax, jMax);
        second.quickest(0, (v1 - base) - offset, aMax, jMax);
        return first.distance(v0, a0, base + offset) + second.distance(base + offset, 0, v1);
    }

    /**
     * The slope of {@link #turn} at a peak, or with a {@code way} of -1 at a dip. A change du of the speed there adds
     * du / a to the time of a ramp whose acceleration peaks at a, and du r / 2 to its distance over a release of r seconds.
     */
    private double turnSlope(double way) {
        return (first.release + second.release) * (0.5 + way * (base + rise) / (jMax * first.release * second.release));
    }

    /** Cuts the first ramp's release short, starts the second from there, and returns their distance. */
    private double overlap(double cut) {
        double speed = base + rise;
        double braking = jMax * cut;
        first.cut = cut;
        second.quickest(-braking, v1 - speed, aMax, jMax);
        return first.distance(v0, a0, speed) + second.distance(speed + braking * cut / 2, -braking, v1);
    }

    /**
     * Solves for a move to the target that lasts {@code seconds}. A stop that ends on the target may take less.
     *
     * @return false, with no solution, if that is too short a time
     */
    boolean solveLasting(double seconds) {
        double time = seconds - recovery.duration();
        double spare = time - direct.duration();
        if (isDirect || spare < 0) {
            return spare >= 0;
        }
        // The first step of Newton's method, from a cruise at zero.
        double guess = (distance - directDistance) / (spare + direct.release / 2);
        double highest = top;
        base = 0;
        if (settled > 0 && settled < top) {
            base = settled;
            double miss = lasting(time, 0) - distance;
            if (miss < 0 && first.cut > 0) {
                return false;
            } else if (miss < 0) {
                guess = -miss / lastingSlope();
                highest = top - settled;
            } else {
                base = 0;
                highest = settled;
            }
        }
        // Ramps that speed up cannot overlap, so if they take too long and still fall short, there is no solution.
        boolean speedsUp = base >= settled;
        boolean late;
        double miss;
        newton.start(Math.max(0, guess), highest, tolerance);
        do {
            miss = lasting(time, newton.x) - distance;
            late = speedsUp && first.duration() + second.duration() > time;
            if (late && miss <= tolerance) {
                return false;
            }
        } while (newton.step(miss, late ? turnSlope(1) : Newton.halley(miss, lastingSlope(), lastingCurvature())));
        return !late && (newton.x < highest || miss >= -tolerance);
    }

    /** Sets the curve that cruises at {@code base + offset} and is at rest after {@code time}, and returns its distance. */
    private double lasting(double time, double offset) {
        double ramps = turn(offset);
        double speed = base + offset;
        double left = time - first.duration();
        double spare = left - second.duration();
        cruise = spare > 0 ? spare : 0;
        if (spare >= 0 || first.jerk > 0 || speed > settled) {
            return ramps + speed * cruise;
        }
        // With a cut of c, left = 2 sqrt(c² + speed / J) - 2c; or if the braking is held, speed / A + (A/J - c)² J / A.
        double fullBuild = aMax / jMax;
        double cut = speed / (jMax * left) - left / 4;
        if (!(left > 0 && cut + left / 2 <= fullBuild)) {
            cut = fullBuild - Math.sqrt(Math.max(0, left - speed / aMax) * fullBuild);
        }
        return overlap(Math.max(0, Math.min(first.release, cut)));
    }

    /**
     * The slope of {@link #lasting}. More cruise speed is gained over the first ramp's release and lost over the second's
     * build-up, so it acts for the time between their middles.
     */
    private double lastingSlope() {
        double eased = first.release - first.cut;
        double between = cruise + (eased + second.build) / 2;
        return first.cut > 0 ? between * eased / first.release : between;
    }

    /** The slope of {@link #lastingSlope} if the ramps are whole, and otherwise zero. */
    private double lastingCurvature() {
        return first.cut > 0 ? 0 : curvature(second) - curvature(first);
    }

    /** More speed lengthens a rising ramp by 1 / peak, and if that holds nothing, its half release by a quarter of that. */
    private static double curvature(Ramp ramp) {
        return (ramp.hold > 0 ? 1 : 0.75) / (ramp.jerk * ramp.release);
    }

    /** Returns how long the solution takes, in seconds. */
    private double duration() {
        return recovery.duration() + (isDirect ? direct.duration() : first.duration() + cruise + second.duration());
    }

    /** Returns the size of the speed at which the solution cruises or turns. */
    double cruiseSpeed() {
        return isDirect ? 0 : base + rise;
    }

    /** Returns the solution as a new table. */
    public Phases phases() {
        Phases phases = new Phases(recovery.duration() > 0 ? Phases.MOST : Phases.PLAIN);
        writeUpToLastRamp(phases);
        phases.addRampBackwards(isDirect ? direct : second, sign, end, v1);
        return phases;
    }

    /** Fills a table with a move to rest that may be replaced at any tick. */
    void writeTo(Phases phases) {
        writeUpToLastRamp(phases);
        if (isDirect) {
            phases.addStopForwards(sign * v0, sign * a0, direct, sign, end);
        } else {
            double braking = jMax * first.cut;
            phases.addStopForwards(sign * (base + rise + braking * first.cut / 2), -sign * braking, second, sign, end);
        }
    }

    private void writeUpToLastRamp(Phases phases) {
        phases.clear();
        recovery.addTo(phases);
        if (isDirect) {
            first.set(0, 0, 0, 0);
            base = v0;
            rise = 0;
            cruise = 0;
        }
        phases.addRampAndCruise(origin, sign * v0, sign * a0, first, sign, sign * (base + rise), cruise);
    }
}
