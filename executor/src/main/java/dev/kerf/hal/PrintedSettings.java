package dev.kerf.hal;

import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Equipment;
import dev.kerf.machine.Equipment.Drives.SpeedPoint;
import dev.kerf.machine.Equipment.Drives.StepTiming;
import dev.kerf.machine.Machine;
import dev.kerf.machine.internal.Digits;
import java.io.IOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The settings for which a HAL file was printed. It keeps them as signals, so that Kerf can hold them against a machine. */
final class PrintedSettings {
    private static final String PREFIX = "kerf-for-";

    /** As many as halcmd shows. */
    private static final int DIGITS = 7;

    private static final double ROUNDING = 1e-6;

    /** One that is unknown or endless is left out. */
    private final Map<String, Double> values = new LinkedHashMap<>();

    PrintedSettings(Machine machine) {
        Equipment equipment = machine.equipment();
        for (Axis axis : machine.axes()) {
            String name = axis.key() + "-";
            AxisLimits limits = machine.limits(axis);
            put(name + "velocity", limits.velocity());
            put(name + "acceleration", limits.acceleration());
            put(name + "jerk", limits.jerk());
            put(name + "min", limits.min());
            put(name + "max", limits.max());
            put(name + "start", machine.start().get(axis));
            put(name + "steps", equipment.steps().getOrDefault(axis, Double.NaN));
            StepTiming timing = equipment.drives().stepTiming(axis);
            if (!timing.equals(StepTiming.UNKNOWN)) {
                put(name + "steplen", (double) timing.length());
                put(name + "stepspace", (double) timing.space());
                put(name + "dirsetup", (double) timing.directionSetup());
                put(name + "dirhold", (double) timing.directionHold());
            }
        }
        put("max-spindle-speed", equipment.maxSpindleSpeed());
        List<SpeedPoint> map = equipment.drives().speedMap();
        for (int i = 0; i < map.size(); i++) {
            put("speed-" + i, map.get(i).speed());
            put("duty-" + i, map.get(i).duty());
        }
    }

    private void put(String name, double value) {
        if (Double.isFinite(value)) {
            values.put(PREFIX + name, value);
        }
    }

    void write(Netlist hal) {
        hal.section("The machine for which this file was printed. Kerf refuses a machine file that says otherwise.");
        values.forEach((signal, value) -> hal.constant(signal, "float", Digits.significant(value, DIGITS + 2)));
    }

    /** Throws unless the running HAL was printed for these settings. */
    void check(Halcmd hal) throws IOException {
        Map<String, Double> printed = new HashMap<>();
        // A line is: type, value, name.
        for (List<String> line : hal.ask("show sig " + PREFIX)) {
            if (line.size() > 2) {
                printed.put(line.get(2), Halcmd.number(line.get(2), line.get(1)));
            }
        }
        Set<String> signals = new LinkedHashSet<>(values.keySet());
        signals.addAll(printed.keySet());
        for (String signal : signals) {
            Double there = printed.get(signal);
            Double here = values.get(signal);
            if (there == null || here == null || Math.abs(there - here) > ROUNDING * Math.abs(here)) {
                throw new IOException("the HAL file was printed for other settings: its " + signal + " is "
                        + shown(there) + ", and the machine's is " + shown(here) + Halcmd.REMAKE);
            }
        }
    }

    private static String shown(@Nullable Double value) {
        return value == null ? "not given" : Digits.significant(value, DIGITS);
    }
}
