package dev.kerf.config;

import dev.kerf.machine.Machine;

/**
 * All that a machine file says.
 *
 * @param machine what the planner must respect
 */
public record MachineConfig(Machine machine) {
    /** Returns the built-in mill. */
    public static MachineConfig builtIn() {
        return new MachineConfig(Machine.defaultMill());
    }
}
