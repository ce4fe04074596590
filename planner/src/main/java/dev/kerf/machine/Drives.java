package dev.kerf.machine;

import dev.kerf.machine.internal.Require;
import java.util.List;
import java.util.Map;

/**
 * What the drives of a real machine need of their signals.
 *
 * @param stepTiming that of each axis for which it is known
 * @param minSpindleSpeed the least S above zero that is put out
 * @param speedMap the PWM for an S, as points of rising S with straight lines between them; empty if it is in proportion
 */
public record Drives(Map<Axis, StepTiming> stepTiming, double minSpindleSpeed, List<SpeedPoint> speedMap) {
    /** Drives of which nothing is known. */
    public static final Drives UNKNOWN = new Drives(Map.of(), 0, List.of());

    /**
     * The least times of a step drive's signals, in nanoseconds. Each is zero if it is not known.
     *
     * @param length of a pulse
     * @param space between two pulses
     * @param directionSetup from a change of direction to the next pulse
     * @param directionHold from a pulse to a change of direction
     */
    public record StepTiming(long length, long space, long directionSetup, long directionHold) {
        /** No time is known. */
        public static final StepTiming UNKNOWN = new StepTiming(0, 0, 0, 0);

        /** Refuses a negative time. */
        public StepTiming {
            if ((length | space | directionSetup | directionHold) < 0) {
                throw new IllegalArgumentException("the times of a step cannot be negative");
            }
        }
    }

    /** An S, and the share of the time for which the PWM is then on. */
    public record SpeedPoint(double speed, double duty) {
        /** Refuses a negative speed, and a duty outside 0 to 1. */
        public SpeedPoint {
            if (!(speed >= 0 && Double.isFinite(speed) && duty >= 0 && duty <= 1)) {
                throw new IllegalArgumentException("a speed map needs speeds of zero or more, and 0 to 100%");
            }
        }
    }

    /** Keeps its own copies, and refuses a negative speed and a map whose speeds fall. */
    public Drives {
        stepTiming = Map.copyOf(stepTiming);
        speedMap = List.copyOf(speedMap);
        if (minSpindleSpeed != 0) {
            Require.positive("the least spindle speed", minSpindleSpeed);
        }
        for (int i = 1; i < speedMap.size(); i++) {
            if (speedMap.get(i).speed() < speedMap.get(i - 1).speed()) {
                throw new IllegalArgumentException("the speeds of a speed map must rise");
            }
        }
    }

    /** Returns an axis's timing, which may be {@link StepTiming#UNKNOWN}. */
    public StepTiming stepTiming(Axis axis) {
        return stepTiming.getOrDefault(axis, StepTiming.UNKNOWN);
    }
}
