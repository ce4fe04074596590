package dev.kerf.machine;

/**
 * What one axis may do. For a rotary axis, read degrees for mm.
 *
 * @param velocity mm/s
 * @param acceleration mm/s²
 * @param jerk mm/s³
 * @param min the low end of travel in mm, or negative infinity
 * @param max the high end of travel in mm, or positive infinity
 */
public record AxisLimits(double velocity, double acceleration, double jerk, double min, double max) {
    /** Refuses limits that are not positive and finite, and travel that is empty. */
    public AxisLimits {
        Machine.requirePositive("the velocity limit", velocity);
        Machine.requirePositive("the acceleration limit", acceleration);
        Machine.requirePositive("the jerk limit", jerk);
        if (!(min <= max)) {
            throw new IllegalArgumentException("travel must run from low to high, not from " + min + " to " + max);
        }
    }

    /** Returns limits in mm/s, mm/s² and mm/s³, with endless travel. */
    public static AxisLimits of(double velocity, double acceleration, double jerk) {
        return new AxisLimits(velocity, acceleration, jerk, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    }

    /** Returns these limits with travel from {@code low} to {@code high}, in mm or degrees. */
    public AxisLimits withTravel(double low, double high) {
        return new AxisLimits(velocity, acceleration, jerk, low, high);
    }
}
