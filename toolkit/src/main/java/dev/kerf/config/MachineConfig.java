package dev.kerf.config;

import dev.kerf.control.Servos;
import dev.kerf.control.SpindleServo;
import dev.kerf.gcode.Setup;
import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Machine;

/**
 * All that a machine file says.
 *
 * @param machine what the planner must respect
 * @param setup the work offsets, tools and homes that programs refer to
 * @param servos the controllers, and the axes that they drive
 */
public record MachineConfig(Machine machine, Setup setup, Servos servos) {
    /** Returns the built-in mill. */
    public static MachineConfig builtIn() {
        Machine mill = Machine.defaultMill();
        return SettingsLog.inForce(new MachineConfig(mill, Setup.DEFAULT, Servos.defaults(mill)));
    }

    /**
     * Returns this with the machine replaced by one that starts elsewhere, or has another tolerance or travel. The servos keep
     * their settings.
     *
     * @throws IllegalArgumentException if the other machine has other limits, another period or more axes
     */
    public MachineConfig with(Machine other) {
        Servos moved = Servos.defaults(other);
        for (Axis axis : other.axes()) {
            moved = moved.with(servos.get(axis).withTravelOf(other));
        }
        SpindleServo spindle = servos.spindle().orElse(null);
        if (spindle != null && spindle.believed().equals(other.equipment().spindle())) {
            moved = moved.withSpindle(spindle);
        }
        return new MachineConfig(other, setup, moved);
    }

    /** Returns this with another path tolerance in mm, which replaces the machine's and that of every G64 P. */
    public MachineConfig withTolerance(double mm) {
        return new MachineConfig(machine, setup.toBuilder().tolerance(mm).build(), servos)
                .with(machine.withTolerance(mm));
    }

    /**
     * Returns this for an estimate. If {@linkplain Machine#isWorkZeroKnown() work zero is not known}, it may be anywhere in
     * the travel, so each axis may then go its whole length to either side. Never move a machine with the result.
     */
    public MachineConfig withWorkZeroAnywhere() {
        if (machine.isWorkZeroKnown()) {
            return this;
        }
        Machine.Builder wider = machine.toBuilder().workZeroKnown(true);
        for (Axis axis : machine.axes()) {
            AxisLimits limits = machine.limits(axis);
            double length = limits.max() - limits.min();
            wider.axis(axis, limits.withTravel(Math.min(limits.min(), -length), Math.max(limits.max(), length)));
        }
        return with(wider.build());
    }
}
