package dev.kerf.profile;

/**
 * Three phases that change the speed and end with no acceleration.
 *
 * @param jerk of the first phase, mm/s³; the second has none, and the third the opposite
 * @param build seconds in which the acceleration builds up
 * @param hold seconds for which it is held
 * @param release seconds in which it returns to zero
 */
record Ramp(double jerk, double build, double hold, double release) {
    static final Ramp NONE = new Ramp(0, 0, 0, 0);

    /**
     * Returns the quickest ramp from the acceleration {@code a0}.
     *
     * @param change the end speed less the {@linkplain #settledSpeed settled speed}. It is given as a difference
     *     because the time goes as its square root, which would turn a rounding of 1e-16 into 1e-8.
     */
    static Ramp quickest(double a0, double change, double aMax, double jMax) {
        if (change == 0) {
            return new Ramp(Math.copySign(jMax, a0), 0, 0, Math.abs(a0) / jMax);
        }
        double sign = Math.signum(change);
        double along = sign * a0;
        double head = Math.max(0, along);
        // A triangle of acceleration that peaks at p gains (p² - head²) / J over the settled speed.
        double gain = Math.abs(change);
        double triangleGain = (aMax - head) * (aMax + head) / jMax;
        if (gain >= triangleGain) {
            return new Ramp(sign * jMax, (aMax - along) / jMax, (gain - triangleGain) / aMax, aMax / jMax);
        }
        double peak = Math.sqrt(head * head + gain * jMax);
        double build = along > 0 ? gain / (peak + along) : (peak - along) / jMax;
        return new Ramp(sign * jMax, build, 0, peak / jMax);
    }

    /** Returns the speed that is left once the acceleration has been taken to zero at full jerk. */
    static double settledSpeed(double v0, double a0, double jMax) {
        return v0 + a0 * Math.abs(a0) / (2 * jMax);
    }

    /** Returns the distance covered from speed {@code v0} and acceleration {@code a0} to speed {@code v1}. */
    double distance(double v0, double a0, double v1) {
        double peak = jerk * release;
        double afterBuild = v0 + build * (a0 + build * jerk / 2);
        double beforeRelease = v1 - release * peak / 2;
        return build * (v0 + build * (a0 / 2 + build * jerk / 6))
                + hold * (afterBuild + beforeRelease) / 2
                + release * (v1 - release * peak / 6);
    }
}
