package dev.kerf.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kerf.control.AxisServo;
import dev.kerf.control.Filter;
import dev.kerf.control.Mechanics;
import dev.kerf.control.Servos;
import dev.kerf.machine.Axis;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import java.util.OptionalDouble;

/** What {@code tune} and {@code step} both print. */
final class ServoText {
    private ServoText() {}

    /** Returns the servo of the axis that {@code --axis} names. */
    static AxisServo chosen(Servos servos, Axis axis) {
        if (!servos.machine().has(axis)) {
            throw new WrongCallException("the machine has no " + axis + " axis; it has "
                    + servos.machine().axes());
        }
        return servos.get(axis);
    }

    /** Returns a line of a report. */
    static String row(String label, String value) {
        return String.format(Locale.ROOT, "  %-18s %s\n", label, value);
    }

    /** Returns a number with at most this many significant digits. */
    static String digits(double value, int significant) {
        if (!Double.isFinite(value)) {
            return Double.toString(value);
        }
        BigDecimal rounded = new BigDecimal(value, new MathContext(significant)).stripTrailingZeros();
        return Math.abs(value) < 1e-6 || Math.abs(value) > 1e12 ? rounded.toString() : rounded.toPlainString();
    }

    /** Returns the law, its pole and the filter in a few words. */
    static String controller(AxisServo servo) {
        String law =
                switch (servo.law()) {
                    case PID -> "nonlinear PID";
                    case PD -> "nonlinear PD";
                    case LINEAR_PID -> "linear PID";
                    case LINEAR_PD -> "linear PD";
                };
        boolean onError = servo.proportionalOnError() && servo.gains().i() > 0;
        return law + (onError ? " with P on the error" : "") + ", pole " + digits(servo.pole(), 4) + ", "
                + servo.filter();
    }

    /** Returns the plant in a few words. */
    static String plant(AxisServo servo) {
        Mechanics plant = servo.plant();
        String unit = servo.axis().isRotary() ? " kg m^2" : " kg";
        StringBuilder text = new StringBuilder(digits(plant.inertia(), 4) + unit);
        if (plant.inertia() != servo.believed().inertia()) {
            text.append(" (believed " + digits(servo.believed().inertia(), 4) + ")");
        }
        text.append(", drive " + digits(plant.maxEffort(), 4) + " " + plant.effortUnit());
        plant.resonance()
                .ifPresentOrElse(
                        hertz -> text.append(", resonance " + digits(hertz, 4) + " Hz, encoder on the "
                                + (plant.encoderOnLoad() ? "load" : "motor")),
                        () -> text.append(", rigid"));
        if (plant.delay() > 0) {
            text.append(", delay " + plant.delay() + (plant.delay() == 1 ? " tick" : " ticks"));
        }
        return text.toString();
    }

    /** Puts the law, its pole and the filter under the names of the machine file. */
    static void putController(ObjectNode node, AxisServo servo) {
        node.put("law", servo.law().key());
        node.put("pole", servo.pole());
        node.put("filter", servo.filter().kind().key());
        if (servo.filter().kind() != Filter.Kind.NONE) {
            node.put("filter_frequency_hz", servo.filter().frequency());
        }
    }

    /** Puts a number, or null for none. */
    static void put(ObjectNode node, String key, OptionalDouble value) {
        value.ifPresentOrElse(number -> node.put(key, number), () -> node.putNull(key));
    }
}
