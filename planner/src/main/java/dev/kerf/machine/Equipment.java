package dev.kerf.machine;

import dev.kerf.machine.internal.Require;
import java.util.HashMap;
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
}
