package dev.kerf.config.internal.toml;

import dev.kerf.config.internal.MachineRules;
import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Equipment;
import dev.kerf.machine.Equipment.Homing;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Simulation;
import dev.kerf.machine.Simulation.Range;
import java.util.EnumMap;
import java.util.Map;

/** Reads a machine file's laser mode and steps, its {@code [axis.*.homing]} tables and those under {@code [simulation]}. */
final class EquipmentTables {
    private static final int LAST_ORDER = 99;

    private EquipmentTables() {}

    static Equipment read(SettingsTable file, Machine machine) {
        Equipment equipment = Equipment.NONE;
        Map<Axis, Double> switches = new EnumMap<>(Axis.class);
        SettingsTable simulation = file.table("simulation");
        SettingsTable homes = simulation.table("home");
        for (Axis axis : machine.axes()) {
            SettingsTable own = file.table("axis").table(axis.key());
            if (own.has("homing")) {
                equipment = equipment.withHoming(axis, homing(own.table("homing"), axis, machine.limits(axis)));
            }
            String stepsKey = axis.isRotary() ? "steps_per_degree" : "steps_per_mm";
            if (own.has(stepsKey)) {
                double steps = own.number(stepsKey, 1, MachineRules::isStepCount, "a number other than zero");
                equipment = equipment.withSteps(axis, steps);
            }
            if (homes.has(axis.key())) {
                switches.put(axis, homes.coordinate(axis.key(), 0));
                if (!own.has("homing")) {
                    homes.error(axis.key(), "a home switch needs [axis." + axis.key() + ".homing]");
                }
            }
        }
        Equipment switched = equipment
                .withLaser(file.flag("laser", false))
                .withMaxSpindleSpeed(file.positive("max_spindle_speed", Double.POSITIVE_INFINITY))
                .withSimulation(new Simulation(
                        switches,
                        ranges(simulation.table("limits"), machine),
                        ranges(simulation.table("plate"), machine)));
        return SpindleTables.addTo(switched, file);
    }

    private static Homing homing(SettingsTable table, Axis axis, AxisLimits limits) {
        double least = MachineRules.LEAST_LIMIT;
        table.require("seek_velocity", "latch_velocity");
        double seek = table.number(
                "seek_velocity",
                1,
                value -> Math.abs(value) >= least,
                "a number other than zero, negative if the switch is at the low end");
        double latch = table.limit("latch_velocity", 1);
        double backOff = table.number(
                "back_off",
                MachineRules.BACK_OFF,
                value -> value >= least && value <= 1000,
                "a number from 0.001 to 1000");
        double end = seek > 0 ? limits.max() : limits.min();
        double outwards = Math.copySign(backOff, seek);
        double switchAt = table.coordinate("switch", (Double.isFinite(end) ? end : 0) + outwards);
        double park = table.coordinate("park", MachineRules.nearestInTravel(limits, switchAt - outwards));
        if (park != MachineRules.nearestInTravel(limits, park)) {
            table.error("park", axis + " cannot park outside its travel");
        }
        return new Homing(
                seek,
                latch,
                backOff,
                switchAt,
                park,
                table.integer("order", MachineRules.usualHomingOrder(axis), 0, LAST_ORDER));
    }

    private static Map<Axis, Range> ranges(SettingsTable table, Machine machine) {
        Map<Axis, Range> ranges = new EnumMap<>(Axis.class);
        for (Axis axis : machine.axes()) {
            double min = table.coordinate(axis.key() + "_min", Double.NEGATIVE_INFINITY);
            double max = table.coordinate(axis.key() + "_max", Double.POSITIVE_INFINITY);
            if (min >= max) {
                table.error(axis.key() + "_min", axis.key() + "_min must be below " + axis.key() + "_max");
            } else if (Double.isFinite(min) || Double.isFinite(max)) {
                ranges.put(axis, new Range(min, max));
            }
        }
        return ranges;
    }
}
