package dev.kerf.config.internal.toml;

import dev.kerf.machine.Axis;
import dev.kerf.machine.Axis.Wrap;
import dev.kerf.machine.Kinematics;
import dev.kerf.machine.Kinematics.Rotation;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Vector3;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Reads what a machine file says of rotary axes alone: whether they wrap, and the {@code [axis.*.rotation]} tables. */
final class RotaryTables {

    private RotaryTables() {}

    static void read(SettingsTable axes, Machine.Builder machine) {
        List<Rotation> rotations = new ArrayList<>();
        SettingsTable last = axes;
        for (Axis axis : Axis.ALL) {
            if (axis.isRotary() && axes.has(axis.key())) {
                SettingsTable own = axes.table(axis.key());
                machine.wrap(axis, wrap(own, axis));
                if (own.has("rotation")) {
                    last = own.table("rotation");
                    rotations.add(rotation(last, axis));
                }
            }
        }
        machine.kinematics(last.checked(() -> Kinematics.of(rotations), Kinematics.NONE));
    }

    private static Wrap wrap(SettingsTable table, Axis axis) {
        if (!table.flag("wrap", false)) {
            if (table.has("wrap_direction")) {
                table.error("wrap_direction", "wrap_direction needs wrap = true");
            }
            return Wrap.NONE;
        }
        if (table.has("min") || table.has("max")) {
            table.error("wrap", axis + " wraps, so its travel can have no ends; remove min and max, or wrap");
            return Wrap.NONE;
        }
        return table.choice("wrap_direction", "shortest", "sign").equals("sign") ? Wrap.BY_SIGN : Wrap.SHORTEST;
    }

    private static Rotation rotation(SettingsTable table, Axis axis) {
        table.require("moves", "direction", "through");
        Rotation.Moves moves = table.choice("moves", Rotation.Moves.PART);
        Vector3 given = table.vector("direction", Vector3.Z);
        if (given.length() == 0) {
            table.error("direction", "direction needs some length, as in [1, 0, 0]");
        }
        Axis on =
                table.has("on") ? Axis.valueOf(table.choice("on", "a", "b", "c").toUpperCase(Locale.ROOT)) : null;
        return new Rotation(
                axis, moves, given.length() == 0 ? Vector3.Z : given, table.vector("through", Vector3.ZERO), on);
    }
}
