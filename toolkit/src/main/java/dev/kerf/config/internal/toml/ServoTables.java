package dev.kerf.config.internal.toml;

import dev.kerf.control.AxisServo;
import dev.kerf.control.AxisServo.Feedforward;
import dev.kerf.control.AxisServo.Law;
import dev.kerf.control.Filter;
import dev.kerf.control.Mechanics;
import dev.kerf.control.Servos;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Machine;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.ObjDoubleConsumer;

/** Reads the {@code servo} and {@code plant} tables of each axis. */
final class ServoTables {
    private static final List<Quantity> QUANTITIES = List.of(
            new Quantity("mass", "inertia", SettingsTable::positive, Mechanics.Builder::inertia),
            new Quantity("max_force", "max_torque", SettingsTable::positive, Mechanics.Builder::maxEffort),
            new Quantity(
                    "viscous_friction",
                    "viscous_friction",
                    SettingsTable::nonNegative,
                    Mechanics.Builder::viscousFriction),
            new Quantity("friction", "friction", SettingsTable::nonNegative, Mechanics.Builder::friction),
            new Quantity("load", "load", SettingsTable::number, Mechanics.Builder::load),
            new Quantity("encoder", "encoder", SettingsTable::nonNegative, Mechanics.Builder::encoder),
            new Quantity("stiffness", "stiffness", SettingsTable::positive, Mechanics.Builder::stiffness),
            new Quantity("damping", "damping", SettingsTable::nonNegative, Mechanics.Builder::damping),
            new Quantity("load_mass", "load_inertia", SettingsTable::positive, Mechanics.Builder::loadInertia));

    /** A number that describes the mechanics. */
    private record Quantity(
            String linearKey, String rotaryKey, Getter getter, ObjDoubleConsumer<Mechanics.Builder> setter) {}

    private interface Getter {
        double get(SettingsTable table, String key, double fallback);
    }

    private enum Side {
        MOTOR,
        LOAD
    }

    private enum Signal {
        FEEDBACK,
        ERROR
    }

    private ServoTables() {}

    /** Reads the tables under {@code [axis]}. */
    static Servos read(SettingsTable axes, Machine machine) {
        Servos servos = Servos.defaults(machine);
        for (Axis axis : machine.axes()) {
            if (axes.has(axis.key())) {
                servos = servos.with(read(axes.table(axis.key()), servos.get(axis)));
            }
        }
        return servos;
    }

    private static AxisServo read(SettingsTable table, AxisServo defaults) {
        SettingsTable servo = table.table("servo");
        SettingsTable plant = table.table("plant");
        Axis axis = defaults.axis();
        AxisServo.Builder builder = defaults.toBuilder();
        // Built in three stages, so that an objection names the table that caused it. A filter may rest on the plant.
        controller(servo, builder);
        servo.checked(builder.believed(mechanics(servo, axis))::build, defaults);
        plant.checked(builder.plant(mechanics(plant, axis))::build, defaults);
        filter(servo, builder);
        return servo.checked(builder::build, defaults);
    }

    private static Consumer<Mechanics.Builder> mechanics(SettingsTable table, Axis axis) {
        List<Consumer<Mechanics.Builder>> settings = new ArrayList<>();
        for (Quantity quantity : QUANTITIES) {
            String key = axis.isRotary() ? quantity.rotaryKey() : quantity.linearKey();
            String other = axis.isRotary() ? quantity.linearKey() : quantity.rotaryKey();
            if (!other.equals(key) && table.keys().contains(other)) {
                String kind = axis.isRotary() ? "rotary" : "linear";
                table.error(other, axis + " is a " + kind + " axis; write " + key + " in place of " + other);
            }
            double value = quantity.getter().get(table, key, Double.NaN);
            if (!Double.isNaN(value)) {
                settings.add(mechanics -> quantity.setter().accept(mechanics, value));
            }
        }
        if (table.has("delay")) {
            int ticks = table.integer("delay", 0, 0, Mechanics.MAX_DELAY);
            settings.add(mechanics -> mechanics.delay(ticks));
        }
        if (table.has("encoder_on")) {
            boolean onLoad = table.choice("encoder_on", Side.MOTOR) == Side.LOAD;
            settings.add(mechanics -> mechanics.encoderOnLoad(onLoad));
        }
        return mechanics -> settings.forEach(setting -> setting.accept(mechanics));
    }

    private static void controller(SettingsTable table, AxisServo.Builder builder) {
        builder.law(table.choice("law", Law.PID));
        builder.proportionalOnError(isProportionalOnError(table));
        set(table, "feedforward", () -> builder.feedforward(Feedforward.parse(table.words("feedforward", "all"))));
        if (table.has("bandwidth") && table.has("pole")) {
            table.error("pole", "bandwidth and pole both set the gains; give only one");
        }
        number(table, "bandwidth", builder::bandwidth);
        number(table, "pole", builder::pole);
        number(table, "max_following_error", builder::maxFollowingError);
    }

    static boolean isProportionalOnError(SettingsTable table) {
        return table.choice("proportional_on", Signal.FEEDBACK) == Signal.ERROR;
    }

    private static void filter(SettingsTable table, AxisServo.Builder builder) {
        builder.filter(table.choice("filter", Filter.Kind.NONE));
        number(table, "filter_frequency", builder::filterFrequency);
        number(table, "notch_zero_damping", builder::notchZeroDamping);
        number(table, "notch_pole_damping", builder::notchPoleDamping);
        if (table.has("filter_frequency") && !table.has("filter")) {
            table.error("filter_frequency", "filter_frequency needs a filter; add filter = \"notch\" or \"fir\"");
        }
    }

    private static void number(SettingsTable table, String key, DoubleConsumer setter) {
        double value = table.number(key, Double.NaN);
        if (!Double.isNaN(value)) {
            set(table, key, () -> setter.accept(value));
        }
    }

    private static void set(SettingsTable table, String key, Runnable setting) {
        try {
            setting.run();
        } catch (IllegalArgumentException objection) {
            table.error(key, String.valueOf(objection.getMessage()));
        }
    }
}
