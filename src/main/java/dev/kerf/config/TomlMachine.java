package dev.kerf.config;

import dev.kerf.control.Servos;
import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import org.tomlj.Toml;
import org.tomlj.TomlParseResult;

/** Reads Kerf's own machine file. */
final class TomlMachine {
    private static final int FORMAT = 1;

    private TomlMachine() {}

    static MachineConfig read(Problems problems) {
        TomlParseResult toml = Toml.parse(String.join("\n", problems.lines()));
        toml.errors()
                .forEach(error -> problems.error(
                        error.position().line(), error.position().column(), String.valueOf(error.getMessage())));
        problems.refuseIfAny();
        Table file = new Table("", 0, toml, problems);
        if (file.integer("format", FORMAT, 1, Integer.MAX_VALUE) > FORMAT) {
            file.error("format", "this Kerf reads format " + FORMAT + "; the file needs a newer one");
            throw problems.refusal();
        }
        Machine machine = machine(file);
        Servos servos = ServoTables.read(file.table("axis"), machine);
        Table tool = file.table("tool").table("default");
        tool.keys().forEach(tool::has);
        file.finish();
        problems.refuseIfAny();
        return new MachineConfig(machine, servos);
    }

    private static Machine machine(Table file) {
        Machine defaults = Machine.defaultMill();
        Machine.Builder builder = Machine.builder()
                .name(file.text("name", "Machine"))
                .period(file.positive("period", defaults.period()))
                .tolerance(file.positive("tolerance", defaults.tolerance()))
                .rotaryTolerance(file.positive("rotary_tolerance", defaults.rotaryTolerance()))
                .start(position(file.table("start")));
        Table axes = file.table("axis");
        for (Axis axis : Axis.ALL) {
            if (axes.has(axis.key())) {
                builder.axis(axis, limits(axes.table(axis.key())));
            }
        }
        return file.checked(builder::build, defaults);
    }

    private static AxisLimits limits(Table axis) {
        AxisLimits limits = AxisLimits.of(
                axis.positive("max_velocity"), axis.positive("max_acceleration"), axis.positive("max_jerk"));
        double min = axis.number("min", limits.min());
        double max = axis.number("max", limits.max());
        return axis.checked(() -> limits.withTravel(min, max), limits);
    }

    private static Position position(Table table) {
        return Position.of(Axis.ALL.stream()
                .mapToDouble(axis -> table.number(axis.key(), 0))
                .toArray());
    }
}
