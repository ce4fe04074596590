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
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.ObjDoubleConsumer;

/** Reads the {@code servo} and {@code plant} tables of each axis. */
final class ServoTables {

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
        BiConsumer<Double, ObjDoubleConsumer<Mechanics.Builder>> add = (value, setter) -> {
            if (!value.isNaN()) {
                settings.add(mechanics -> setter.accept(mechanics, value));
            }
        };
        add.accept(positive(table, axis, "mass", "inertia"), Mechanics.Builder::inertia);
        add.accept(positive(table, axis, "max_force", "max_torque"), Mechanics.Builder::maxEffort);
        add.accept(table.nonNegative("viscous_friction", Double.NaN), Mechanics.Builder::viscousFriction);
        add.accept(table.nonNegative("friction", Double.NaN), Mechanics.Builder::friction);
        add.accept(table.number("load", Double.NaN), Mechanics.Builder::load);
        add.accept(table.nonNegative("encoder", Double.NaN), Mechanics.Builder::encoder);
        add.accept(table.positive("stiffness", Double.NaN), Mechanics.Builder::stiffness);
        add.accept(table.nonNegative("damping", Double.NaN), Mechanics.Builder::damping);
        add.accept(positive(table, axis, "load_mass", "load_inertia"), Mechanics.Builder::loadInertia);
        if (table.has("delay")) {
            int ticks = table.integer("delay", 0, 0, Mechanics.MAX_DELAY);
            settings.add(mechanics -> mechanics.delay(ticks));
        }
        if (table.has("encoder_on")) {
            boolean onLoad = table.choice("encoder_on", "motor", "load").equals("load");
            settings.add(mechanics -> mechanics.encoderOnLoad(onLoad));
        }
        return mechanics -> settings.forEach(setting -> setting.accept(mechanics));
    }

    /** Reads a number whose key depends on the kind of axis. It is NaN if it is not given. */
    private static double positive(SettingsTable table, Axis axis, String linearKey, String rotaryKey) {
        String key = axis.isRotary() ? rotaryKey : linearKey;
        String other = axis.isRotary() ? linearKey : rotaryKey;
        if (table.keys().contains(other)) {
            String kind = axis.isRotary() ? "rotary" : "linear";
            table.error(other, axis + " is a " + kind + " axis; write " + key + " in place of " + other);
        }
        return table.positive(key, Double.NaN);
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
        return table.choice("proportional_on", "feedback", "error").equals("error");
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
