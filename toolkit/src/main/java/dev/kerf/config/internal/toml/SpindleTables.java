package dev.kerf.config.internal.toml;

import dev.kerf.config.internal.MachineRules;
import dev.kerf.control.Servos;
import dev.kerf.control.SpindleServo;
import dev.kerf.gcode.Setup;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Equipment;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Spindle;
import java.util.EnumMap;
import java.util.Map;

/** Reads a machine file's {@code [spindle]} with its plant, and its {@code [tool_change]}. */
final class SpindleTables {
    private static final Spindle STAND_IN = Spindle.of(1, 1, 1);

    /** Seconds. Anything longer was meant in another unit. */
    private static final double LONGEST_LAG = 1;

    private static final double LONGEST_CHANGE = 3600;

    private SpindleTables() {}

    static Equipment addTo(Equipment equipment, SettingsTable file) {
        Equipment timed = equipment.withToolChangeSeconds(file.table("tool_change")
                .number("seconds", 0, value -> value >= 0 && value <= LONGEST_CHANGE, "a number from 0 to 3600"));
        if (!file.has("spindle")) {
            return timed;
        }
        SettingsTable table = file.table("spindle");
        table.require("max_speed", "inertia", "max_torque");
        if (file.has("max_spindle_speed")) {
            file.error("max_spindle_speed", "max_speed in [spindle] is the top speed; remove max_spindle_speed");
        }
        return timed.withSpindle(spindle(table, table.positive("max_speed", 1), STAND_IN));
    }

    static Servos addTo(Servos servos, SettingsTable file) {
        return servos.spindle()
                .map(defaults -> servos.withSpindle(servo(file.table("spindle"), defaults)))
                .orElse(servos);
    }

    /** Sets where M6 goes. */
    static void addTo(Setup.Builder setup, SettingsTable file, Machine machine) {
        SettingsTable table = file.table("tool_change");
        Map<Axis, Double> position = new EnumMap<>(Axis.class);
        for (Axis axis : machine.axes()) {
            if (table.has(axis.key())) {
                double at = table.coordinate(axis.key(), 0);
                position.put(axis, at);
                if (at != MachineRules.nearestInTravel(machine.limits(axis), at)) {
                    table.error(axis.key(), "the tool cannot be changed outside the travel of " + axis);
                }
            }
        }
        setup.toolChangePosition(position).toolChangeQuillUp(table.flag("quill_up", false));
    }

    private static SpindleServo servo(SettingsTable table, SpindleServo defaults) {
        SettingsTable plant = table.table("plant");
        double torque = plant.nonNegative("load", 0);
        double start = plant.nonNegative("load_start", 0);
        double end = plant.positive("load_end", Double.POSITIVE_INFINITY);
        return defaults.withPlant(
                        spindle(plant, defaults.believed().maxSpeed(), defaults.believed()),
                        plant.checked(() -> new SpindleServo.Load(torque, start, end), SpindleServo.Load.NONE))
                .withProportionalOnError(ServoTables.isProportionalOnError(table));
    }

    private static Spindle spindle(SettingsTable table, double maxSpeed, Spindle defaults) {
        double inertia = table.positive("inertia", defaults.inertia());
        double torque = table.positive("max_torque", defaults.maxTorque());
        double power = table.number("max_power", defaults.maxPower(), value -> value >= 20, "in watts, 20 or more");
        double friction = table.nonNegative("friction", defaults.friction());
        double viscous = table.nonNegative("viscous_friction", defaults.viscousFriction());
        double lag = table.number(
                "torque_lag",
                defaults.torqueLag(),
                value -> value >= 0 && value <= LONGEST_LAG,
                "in seconds, from 0 to 1");
        int counts = table.integer("encoder_counts", defaults.encoderCounts(), 0, Integer.MAX_VALUE);
        return table.checked(
                () -> new Spindle(maxSpeed, inertia, torque, power, friction, viscous, lag, counts), defaults);
    }
}
