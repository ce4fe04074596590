package dev.kerf.plan.internal.play;

import dev.kerf.machine.Axis;
import dev.kerf.plan.Limit;
import dev.kerf.plan.Setpoint;
import java.util.Arrays;
import java.util.List;

/** Passes ticks through filters in turn, and holds back all else that a tick carries by the sum of their delays. */
final class FilterChain {
    private final MotionFilter[] filters;
    final int delay;
    final int settlingTicks;

    /** A ring of the latest unfiltered ticks. */
    private final Setpoint[] recent;

    private int newest = -1;

    FilterChain(List<MotionFilter> filters) {
        this.filters = filters.toArray(MotionFilter[]::new);
        delay = filters.stream().mapToInt(MotionFilter::delay).sum();
        settlingTicks = Math.max(
                delay, filters.stream().mapToInt(MotionFilter::settlingTicks).sum());
        recent = new Setpoint[delay + 1];
        Arrays.setAll(recent, slot -> new Setpoint());
    }

    /** The chain of every file and every live job. No machine has a filter yet; this is where one is added. */
    static FilterChain standard() {
        return new FilterChain(List.of());
    }

    FilterChain copy() {
        FilterChain copy =
                new FilterChain(Arrays.stream(filters).map(MotionFilter::copy).toList());
        for (int slot = 0; slot < recent.length; slot++) {
            copy.recent[slot].copyFrom(recent[slot]);
        }
        copy.newest = newest;
        return copy;
    }

    boolean isEmpty() {
        return filters.length == 0;
    }

    void apply(Setpoint setpoint) {
        if (newest < 0) {
            standBefore(setpoint);
        }
        newest = (newest + 1) % recent.length;
        recent[newest].copyFrom(setpoint);
        for (MotionFilter filter : filters) {
            filter.apply(setpoint);
        }
        Setpoint due = recent[(newest + 1) % recent.length];
        for (int i = 0; i < Axis.COUNT; i++) {
            Axis axis = Axis.ALL.get(i);
            due.setMotion(
                    axis,
                    setpoint.position(axis),
                    setpoint.velocity(axis),
                    setpoint.acceleration(axis),
                    setpoint.jerk(axis));
        }
        setpoint.copyFrom(due);
    }

    /** Until the first tick is due, the machine waits with the spindle as that tick has it. */
    private void standBefore(Setpoint first) {
        for (Setpoint waiting : recent) {
            waiting.setLimit(Limit.REST, 1);
            waiting.setSpindle(first.spindleAngle(), first.spindleSpeed(), first.isSpindlePositioned());
        }
    }
}
