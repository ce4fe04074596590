package dev.kerf.machine;

import dev.kerf.machine.internal.Require;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a machine has besides its axes. Of these, only the spindle and the tool changer have a say in a plan.
 *
 * @param homing the settings of each axis that has a home switch
 * @param laser whether S, M3 and M4 set a laser's power, as in Grbl's laser mode
 * @param maxSpindleSpeed the greatest S that is put out, which is a laser's full power; infinite if it is not known
 * @param simulation the switches and the touch plate of the simulated machine
 * @param steps the motor steps in a mm or degree, where they are known; negative if the motor turns the other way
 * @param spindle null for an ideal one
 * @param toolChangeSeconds how long a tool change takes once the machine stands; zero if that is not counted
 * @param drives what the drives of the real machine need of their signals
 */
public record Equipment(
        Map<Axis, Homing> homing,
        boolean laser,
        double maxSpindleSpeed,
        Simulation simulation,
        Map<Axis, Double> steps,
        @Nullable Spindle spindle,
        double toolChangeSeconds,
        Drives drives) {
    /** An ideal spindle with no top speed, and no switches. */
    public static final Equipment NONE = new Equipment(
            Map.of(), false, Double.POSITIVE_INFINITY, Simulation.NONE, Map.of(), null, 0, Drives.UNKNOWN);

    /** Keeps its own copy of the maps, and refuses a top speed that is not positive, steps of zero and a negative time. */
    public Equipment {
        homing = Map.copyOf(homing);
        steps = Map.copyOf(steps);
        steps.forEach((axis, count) -> Require.positive("the number of " + axis + "'s steps", Math.abs(count)));
        if (!(maxSpindleSpeed > 0)) {
            throw new IllegalArgumentException("the top spindle speed must be positive, not " + maxSpindleSpeed);
        }
        if (toolChangeSeconds != 0) {
            Require.positive("the time of a tool change", toolChangeSeconds);
        }
    }

    /** Returns this with a home switch on an axis. */
    public Equipment withHoming(Axis axis, Homing settings) {
        Map<Axis, Homing> all = new HashMap<>(homing);
        all.put(axis, settings);
        return new Equipment(all, laser, maxSpindleSpeed, simulation, steps, spindle, toolChangeSeconds, drives);
    }

    /** Returns this with laser mode on or off. */
    public Equipment withLaser(boolean on) {
        return new Equipment(homing, on, maxSpindleSpeed, simulation, steps, spindle, toolChangeSeconds, drives);
    }

    /** Returns this with another greatest S. */
    public Equipment withMaxSpindleSpeed(double speed) {
        return new Equipment(homing, laser, speed, simulation, steps, spindle, toolChangeSeconds, drives);
    }

    /** Returns this with other simulated switches. */
    public Equipment withSimulation(Simulation other) {
        return new Equipment(homing, laser, maxSpindleSpeed, other, steps, spindle, toolChangeSeconds, drives);
    }

    /** Returns this with an axis's steps in a mm or degree. */
    public Equipment withSteps(Axis axis, double count) {
        Map<Axis, Double> all = new HashMap<>(steps);
        all.put(axis, count);
        return new Equipment(homing, laser, maxSpindleSpeed, simulation, all, spindle, toolChangeSeconds, drives);
    }

    /** Returns this with a spindle that takes time to change its speed. Its top speed becomes the greatest S. */
    public Equipment withSpindle(Spindle real) {
        return new Equipment(homing, laser, real.maxSpeed(), simulation, steps, real, toolChangeSeconds, drives);
    }

    /** Returns this with another time for a tool change. */
    public Equipment withToolChangeSeconds(double seconds) {
        return new Equipment(homing, laser, maxSpindleSpeed, simulation, steps, spindle, seconds, drives);
    }

    /** Returns this with other needs of its drives. */
    public Equipment withDrives(Drives other) {
        return new Equipment(homing, laser, maxSpindleSpeed, simulation, steps, spindle, toolChangeSeconds, other);
    }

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

    /**
     * How an axis finds its home switch: it seeks the switch, backs off, comes at it again slowly, and parks. Lengths are in
     * mm or degrees, and speeds in those a second.
     *
     * @param seek the velocity of the first approach, whose sign is the direction of the switch
     * @param latch the speed of the second approach, which sets the accuracy
     * @param backOff how far from the switch the second approach starts
     * @param switchAt the machine coordinate that is given to the place where the switch closes
     * @param park the machine coordinate at which the axis ends
     * @param order axes with a lower number are homed first
     * @param latchesOnRelease whether the second approach leads off the switch, so that the place is where it opens
     * @param parkSpeed the speed of the move to the park
     */
    public record Homing(
            double seek,
            double latch,
            double backOff,
            double switchAt,
            double park,
            int order,
            boolean latchesOnRelease,
            double parkSpeed) {
        /** Refuses a speed or a back-off of zero, and any number that is not finite. */
        public Homing {
            Require.positive("the speed of the seek", Math.abs(seek));
            Require.positive("the speed of the latch", latch);
            Require.positive("the back-off", backOff);
            Require.positive("the speed of the move to the park", parkSpeed);
            if (!Double.isFinite(switchAt + park)) {
                throw new IllegalArgumentException(
                        "a switch and a park must be finite, not " + switchAt + " and " + park);
            }
        }

        /** Latches as the switch closes, and parks at the speed of the seek. */
        public Homing(double seek, double latch, double backOff, double switchAt, double park, int order) {
            this(seek, latch, backOff, switchAt, park, order, false, Math.abs(seek));
        }

        /** Returns 1 if the switch lies towards greater positions, and otherwise -1. */
        public int direction() {
            return seek > 0 ? 1 : -1;
        }
    }
}
