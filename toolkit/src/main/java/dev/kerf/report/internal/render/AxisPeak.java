package dev.kerf.report.internal.render;

import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Machine;
import dev.kerf.verify.Verdict;
import dev.kerf.verify.Verdict.Peak;
import java.util.List;

/** The most that an axis used of one of its three limits. */
public record AxisPeak(String quantity, Peak peak, double limit, String unit) {
    public static List<AxisPeak> of(Axis axis, Machine machine, Verdict verdict) {
        AxisLimits limits = machine.limits(axis);
        return List.of(
                new AxisPeak("velocity", verdict.velocity(axis), limits.velocity(), axis.unit() + "/s"),
                new AxisPeak("acceleration", verdict.acceleration(axis), limits.acceleration(), axis.unit() + "/s^2"),
                new AxisPeak("jerk", verdict.jerk(axis), limits.jerk(), axis.unit() + "/s^3"));
    }
}
