package dev.kerf.machine;

import java.util.Map;

/**
 * Where a simulated machine's switches and touch plate are. Places are in the coordinates that it has when it is switched
 * on, which homing does not change.
 *
 * @param homeSwitches where each home switch closes; one that is left out is where its {@link Equipment.Homing} expects it
 * @param limitSwitches the range of each axis, at whose ends its limit switches close
 * @param plate the box in which the probe is in contact, endless along the axes that are left out; empty for no plate
 */
public record Simulation(Map<Axis, Double> homeSwitches, Map<Axis, Range> limitSwitches, Map<Axis, Range> plate) {
    /** No limit switches and no plate. */
    public static final Simulation NONE = new Simulation(Map.of(), Map.of(), Map.of());

    /** Keeps its own copies of the maps. */
    public Simulation {
        homeSwitches = Map.copyOf(homeSwitches);
        limitSwitches = Map.copyOf(limitSwitches);
        plate = Map.copyOf(plate);
    }

    /** A stretch of an axis, in mm or degrees. Either end may be infinite. */
    public record Range(double min, double max) {
        /** Refuses ends that are the wrong way round. */
        public Range {
            if (!(min < max)) {
                throw new IllegalArgumentException("a minimum of " + min + " is not below its maximum of " + max);
            }
        }
    }
}
