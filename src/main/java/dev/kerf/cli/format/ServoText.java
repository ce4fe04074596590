package dev.kerf.cli.format;

import static dev.kerf.machine.internal.Digits.significant;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kerf.cli.io.UsageException;
import dev.kerf.control.AxisServo;
import dev.kerf.control.Filter;
import dev.kerf.control.Mechanics;
import dev.kerf.control.Servos;
import dev.kerf.machine.Axis;
import dev.kerf.run.StepResponse;
import java.util.Locale;
import java.util.OptionalDouble;

/** What {@code tune} and {@code step} both print. */
public final class ServoText {
    private ServoText() {}

    /** Returns the servo of the axis that {@code --axis} names. */
    public static AxisServo chosen(Servos servos, Axis axis) {
        if (!servos.machine().has(axis)) {
            throw new UsageException("the machine has no " + axis + " axis; it has "
                    + servos.machine().axes());
        }
        return servos.get(axis);
    }

    /** Returns a line of a report. */
    public static String row(String label, String value) {
        return String.format(Locale.ROOT, "  %-18s %s\n", label, value);
    }

    /** Returns the law, its pole and the filter in a few words. */
    public static String controller(AxisServo servo) {
        String law =
                switch (servo.law()) {
                    case PID -> "nonlinear PID";
                    case PD -> "nonlinear PD";
                    case LINEAR_PID -> "linear PID";
                    case LINEAR_PD -> "linear PD";
                };
        boolean onError = servo.proportionalOnError() && servo.gains().i() > 0;
        return law + (onError ? " with P on the error" : "") + ", pole " + significant(servo.pole(), 4) + ", "
                + servo.filter();
    }

    /** Returns the plant in a few words. */
    public static String plant(AxisServo servo) {
        Mechanics plant = servo.plant();
        String unit = servo.axis().isRotary() ? " kg m^2" : " kg";
        StringBuilder text = new StringBuilder(significant(plant.inertia(), 4) + unit);
        if (plant.inertia() != servo.believed().inertia()) {
            text.append(" (believed " + significant(servo.believed().inertia(), 4) + ")");
        }
        text.append(", drive " + significant(plant.maxEffort(), 4) + " " + plant.effortUnit());
        plant.resonance()
                .ifPresentOrElse(
                        hertz -> text.append(", resonance " + significant(hertz, 4) + " Hz, encoder on the "
                                + (plant.encoderOnLoad() ? "load" : "motor")),
                        () -> text.append(", rigid"));
        if (plant.delay() > 0) {
            text.append(", delay " + plant.delay() + (plant.delay() == 1 ? " tick" : " ticks"));
        }
        return text.toString();
    }

    /** Puts the law, its pole and the filter under the names of the machine file. */
    public static void putController(ObjectNode node, AxisServo servo) {
        node.put("law", servo.law().key());
        node.put("pole", servo.pole());
        node.put("filter", servo.filter().kind().key());
        if (servo.filter().kind() != Filter.Kind.NONE) {
            node.put("filter_frequency_hz", servo.filter().frequency());
        }
    }

    /** Returns a time in ms with its meaning, or the other words if there is none. */
    public static String time(OptionalDouble seconds, String meaning, String otherwise) {
        return seconds.isPresent() ? significant(seconds.getAsDouble() * 1e3, 6) + " ms " + meaning : otherwise;
    }

    /**
     * Returns the rise, the overshoot and the settling of a step.
     *
     * @param effort what the first two are of under a load step; otherwise empty
     * @param unsettled what to add if it does not settle
     */
    public static String step(StepResponse response, String effort, String unit, String unsettled) {
        String band = "within " + significant(response.band(), 3) + " " + unit;
        String rise = time(response.rise(), "from 10 to 90%", "never reaches 90%");
        String overshoot = significant(Math.rint(response.overshoot() * 1e8) / 1e6, 3) + "%";
        return row(effort.isEmpty() ? "rise" : "rise of " + effort, rise)
                + row(effort.isEmpty() ? "overshoot" : "overshoot, " + effort, overshoot)
                + row("settling", time(response.settling(), "to " + band, "not " + band + unsettled));
    }

    /** Puts the figures of a step that an axis and the spindle share. */
    public static void putStep(ObjectNode node, StepResponse response) {
        put(node, "rise_s", response.rise());
        node.put("overshoot", response.overshoot());
        put(node, "settling_s", response.settling());
        node.put("settling_band", response.band());
        node.put("peak_effort", response.peakEffort());
        node.put("peak_velocity", response.peakSpeed());
        node.put("peak_error", response.peakError());
        node.put("final_error", response.finalError());
        node.put("duration_s", response.duration());
    }

    /** Puts a number, or null for none. */
    public static void put(ObjectNode node, String key, OptionalDouble value) {
        value.ifPresentOrElse(number -> node.put(key, number), () -> node.putNull(key));
    }
}
