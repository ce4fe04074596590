package dev.kerf.config.internal.toml;

import dev.kerf.config.MachineConfig;
import dev.kerf.config.internal.MachineRules;
import dev.kerf.config.internal.SourceFile;
import dev.kerf.control.Servos;
import dev.kerf.gcode.Dialect;
import dev.kerf.gcode.OffsetTables.Tool;
import dev.kerf.gcode.Setup;
import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import java.util.HashSet;
import java.util.Set;

/** Reads Kerf's own machine file. Every file of format 1 must stay readable: add keys, and change none. */
public final class TomlMachine {
    private static final int FORMAT = 1;

    private TomlMachine() {}

    public static MachineConfig read(SourceFile source) {
        SettingsTable file = TomlSyntax.parse(source);
        if (file.integer("format", FORMAT, 1, Integer.MAX_VALUE) > FORMAT) {
            file.error("format", "this Kerf reads format " + FORMAT + "; the file needs a newer one");
            throw source.refusal();
        }
        Machine bare = machine(file, source.shortName());
        Machine machine =
                bare.toBuilder().equipment(EquipmentTables.read(file, bare)).build();
        Setup setup = setup(file, machine);
        Servos servos = SpindleTables.addTo(ServoTables.read(file.table("axis"), machine), file);
        file.finish();
        source.refuseIfErrors();
        file.log();
        return new MachineConfig(machine, setup, servos);
    }

    private static Machine machine(SettingsTable file, String fileName) {
        Machine defaults = Machine.defaultMill();
        Machine.Builder builder = Machine.builder()
                .name(file.text("name", fileName))
                .period(file.number(
                        "period", defaults.period(), MachineRules::isSensiblePeriod, "in seconds, from 0.00001 to 0.1"))
                .tolerance(tolerance(file, "tolerance", defaults.tolerance()))
                .rotaryTolerance(tolerance(file, "rotary_tolerance", defaults.rotaryTolerance()));
        double cap = file.limit("max_path_velocity", defaults.pathVelocity());
        if (Double.isFinite(cap)) {
            builder.pathVelocity(cap);
        }
        SettingsTable axes = file.table("axis");
        SettingsTable starts = file.table("start");
        Position start = position(starts);
        for (Axis axis : Axis.ALL) {
            if (axes.has(axis.key())) {
                AxisLimits limits = limits(axes.table(axis.key()));
                builder.axis(axis, limits);
                double nearest = MachineRules.nearestInTravel(limits, start.get(axis));
                if (nearest != start.get(axis) && starts.has(axis.key())) {
                    starts.error(axis.key(), axis + " cannot start outside its travel, which ends at " + nearest);
                }
                start = start.with(axis, nearest);
            }
        }
        if (axes.keys().isEmpty()) {
            file.error(
                    "axis", "the machine has no axes; add [axis.x] with max_velocity, max_acceleration and max_jerk");
        }
        RotaryTables.read(axes, builder);
        return file.checked(builder.start(start)::build, defaults);
    }

    private static AxisLimits limits(SettingsTable axis) {
        axis.require("max_velocity", "max_acceleration", "max_jerk");
        AxisLimits limits = AxisLimits.of(
                axis.limit("max_velocity", 1), axis.limit("max_acceleration", 1), axis.limit("max_jerk", 1));
        double min = axis.number("min", limits.min());
        double max = axis.number("max", limits.max());
        return axis.checked(() -> limits.withTravel(min, max), limits);
    }

    private static double tolerance(SettingsTable file, String key, double fallback) {
        return file.number(key, fallback, value -> value >= MachineRules.LEAST_TOLERANCE, "a number, 0.000001 or more");
    }

    private static Setup setup(SettingsTable file, Machine machine) {
        Setup.Builder setup = Setup.builder()
                .mCodes(MCodes.of(file))
                .home(position(file.table("home").table("g28")))
                .secondHome(position(file.table("home").table("g30")));
        if (file.has("program_units")) {
            setup.inches(file.choice("program_units", "mm", "inch").equals("inch"));
        }
        Dialect dialect = file.choice("dialect", Dialect.LINUXCNC);
        if (file.has("dialect")) {
            setup.dialect(dialect);
        }
        SettingsTable offsets = file.table("offset");
        for (int system = 1; system <= 6; system++) {
            setup.workOffset(system, position(offsets.table("g" + (53 + system))));
        }
        // To TOML, [offset.g59.1] is a table inside [offset.g59].
        for (int extra = 1; extra <= 3; extra++) {
            setup.workOffset(6 + extra, position(offsets.table("g59").table(Integer.toString(extra))));
        }
        addTools(file.table("tool"), setup);
        SpindleTables.addTo(setup, file, machine);
        return setup.build();
    }

    private static void addTools(SettingsTable tools, Setup.Builder setup) {
        if (tools.has("default")) {
            setup.defaultTool(tool(tools.table("default")));
        }
        Set<Integer> numbers = new HashSet<>();
        for (String key : tools.keys()) {
            if (key.matches("\\d{1,9}") && numbers.add(Integer.valueOf(key))) {
                setup.tool(Integer.parseInt(key), tool(tools.table(key)));
                setup.toolOrientation(Integer.parseInt(key), tools.table(key).integer("orientation", 0, 0, 9));
            } else if (!key.equals("default")) {
                tools.error(key, "each tool has one table, headed with its number as in [tool.1], or [tool.default]");
            }
        }
    }

    private static Tool tool(SettingsTable tool) {
        Position offset = Position.of(tool.coordinate("x", 0), tool.coordinate("y", 0), tool.coordinate("length", 0));
        return new Tool(offset, tool.coordinate("diameter", 0));
    }

    private static Position position(SettingsTable table) {
        return Position.of(Axis.ALL.stream()
                .mapToDouble(axis -> table.coordinate(axis.key(), 0))
                .toArray());
    }
}
