package dev.kerf.config;

import dev.kerf.control.Servos;
import dev.kerf.machine.Machine;

/**
 * All that a machine file says.
 *
 * @param machine what the planner must respect
 * @param servos the controllers, and the axes that they drive
 */
public record MachineConfig(Machine machine, Servos servos) {
    /** Returns the built-in mill. */
    public static MachineConfig builtIn() {
        Machine mill = Machine.defaultMill();
        return new MachineConfig(mill, Servos.defaults(mill));
    }
}
