package dev.kerf.run;

import dev.kerf.machine.Axis;
import dev.kerf.machine.Equipment;
import dev.kerf.machine.Equipment.Homing;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Simulation;
import dev.kerf.machine.Simulation.Range;

/** Ideal switches and a touch plate, which close by where the axes are. */
final class SimulatedPins implements Pins {
    private static final Range ENDLESS = new Range(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

    /** The home switch is closed at and beyond {@code home} in {@code direction}, which is 0 if there is none. */
    private record Switches(Axis axis, double home, int direction, Range limits, Range plate) {}

    private final Switches[] axes;
    private final boolean hasPlate;

    SimulatedPins(Machine machine) {
        axes = machine.axes().stream()
                .map(axis -> switches(axis, machine.equipment()))
                .toArray(Switches[]::new);
        hasPlate = !machine.equipment().simulation().plate().isEmpty();
    }

    private static Switches switches(Axis axis, Equipment equipment) {
        Simulation simulation = equipment.simulation();
        Homing homing = equipment.homing().get(axis);
        return new Switches(
                axis,
                homing == null ? 0 : simulation.homeSwitches().getOrDefault(axis, homing.switchAt()),
                homing == null ? 0 : homing.direction(),
                simulation.limitSwitches().getOrDefault(axis, ENDLESS),
                simulation.plate().getOrDefault(axis, ENDLESS));
    }

    @Override
    public void read(Feedback feedback) {
        boolean touches = hasPlate;
        for (Switches on : axes) {
            double at = feedback.position(on.axis);
            feedback.inputs().setHome(on.axis, on.direction != 0 && (at - on.home) * on.direction >= 0);
            feedback.inputs().setLimit(on.axis, at <= on.limits.min() || at >= on.limits.max());
            touches &= at >= on.plate.min() && at <= on.plate.max();
        }
        feedback.inputs().setProbe(touches);
    }
}
