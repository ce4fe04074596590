package dev.kerf.hal;

import dev.kerf.machine.Axis;
import dev.kerf.machine.Equipment.Homing;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Simulation;
import dev.kerf.machine.Simulation.Range;
import java.util.ArrayList;
import java.util.List;

/** The machine file's simulated switches and touch plate, made of comparators. */
record SimulatedSwitches(Machine machine) implements Wiring {
    /** mm or degrees: what stands for an endless side. */
    private static final double FAR = 1e12;

    @Override
    public void inputs(Netlist hal) {
        hal.section("""
                Switches: simulated where the machine file has them. For real ones, replace this section.
                An input that nothing writes can be set by hand, as in: halcmd sets kerf-estop 1""");
        Simulation simulation = machine.equipment().simulation();
        List<String> inPlate = new ArrayList<>();
        for (Axis axis : machine.axes()) {
            Homing homing = machine.equipment().homing().get(axis);
            if (homing != null) {
                double at = simulation.homeSwitches().getOrDefault(axis, homing.switchAt());
                boolean up = homing.direction() > 0;
                String window = window(hal, axis, "home", up ? -FAR : at, up ? at : FAR);
                hal.net(Nets.of(axis, "home"), window + (up ? ".over" : ".under"));
            }
            Range limits = simulation.limitSwitches().get(axis);
            if (limits != null) {
                String window = window(hal, axis, "range", limits.min(), limits.max());
                String outside = hal.part("not", axis.key() + ".out");
                hal.net(Nets.of(axis, "in-range"), window + ".out", outside + ".in");
                hal.net(Nets.of(axis, "limit"), outside + ".out");
            }
            Range plate = simulation.plate().get(axis);
            if (plate != null) {
                inPlate.add(Nets.of(axis, "in-plate"));
                hal.net(Nets.of(axis, "in-plate"), window(hal, axis, "plate", plate.min(), plate.max()) + ".out");
            }
        }
        if (!inPlate.isEmpty()) {
            hal.gate("probe", "and", inPlate, Nets.PROBE);
        }
    }

    private static String window(Netlist hal, Axis axis, String name, double min, double max) {
        String window = hal.part("wcomp", axis.key() + "." + name);
        hal.set(window + ".min", Math.max(min, -FAR));
        hal.set(window + ".max", Math.min(max, FAR));
        hal.net(Nets.of(axis, "fb"), window + ".in");
        return window;
    }

    @Override
    public void outputs(Netlist hal) {}

    @Override
    public boolean reversesSpindle() {
        return true;
    }
}
