package dev.kerf.machine;

import dev.kerf.machine.internal.Require;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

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
        Require.positive("the velocity limit", velocity);
        Require.positive("the acceleration limit", acceleration);
        Require.positive("the jerk limit", jerk);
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

    // Written out, because a record's own is slow to link, and slow to run until it is fully compiled.
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof AxisLimits that
                && Double.compare(velocity, that.velocity) == 0
                && Double.compare(acceleration, that.acceleration) == 0
                && Double.compare(jerk, that.jerk) == 0
                && Double.compare(min, that.min) == 0
                && Double.compare(max, that.max) == 0;
    }

    @Override
    public int hashCode() {
        return Objects.hash(velocity, acceleration, jerk, min, max);
    }
}
