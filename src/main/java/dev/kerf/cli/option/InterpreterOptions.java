package dev.kerf.cli.option;

import dev.kerf.cli.io.UsageException;
import dev.kerf.config.MachineConfig;
import dev.kerf.config.MachineFile;
import dev.kerf.gcode.Dialect;
import dev.kerf.gcode.Setup;
import dev.kerf.machine.Diagnostic;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;
import picocli.CommandLine.UseDefaultConverter;

/** The options that change how G-code is read, {@code --tolerance} among them. */
public final class InterpreterOptions {
    @Option(
            names = "--tolerance",
            paramLabel = "MM",
            converter = PositiveNumber.class,
            description = "How far the tool may leave the path. Replaces the machine's tolerance and every G64 P.")
    private @Nullable Double tolerance;

    /** What {@code --units} may be. */
    enum Unit {
        MM,
        INCH
    }

    /** Reads a dialect's name. */
    static final class DialectName implements ITypeConverter<Dialect> {
        @Override
        public Dialect convert(String name) {
            try {
                return Dialect.of(name);
            } catch (IllegalArgumentException unknown) {
                throw new TypeConversionException(unknown.getMessage());
            }
        }
    }

    /** Reads a unit's name. */
    static final class UnitName implements ITypeConverter<Unit> {
        @Override
        public Unit convert(String name) {
            return switch (name.toLowerCase(Locale.ROOT)) {
                case "mm" -> Unit.MM;
                case "in", "inch", "inches" -> Unit.INCH;
                default -> throw new TypeConversionException("give mm or inch, not " + name);
            };
        }
    }

    @Option(
            names = "--dialect",
            paramLabel = "NAME",
            converter = DialectName.class,
            description = "Read the program as for linuxcnc, grbl, fanuc-mill, fanuc-lathe, haas-mill or haas-lathe."
                    + " Default: the machine file's, or else the one that the program's text shows.")
    private @Nullable Dialect dialect;

    @Option(
            names = "--units",
            paramLabel = "UNIT",
            converter = UnitName.class,
            description = "Read the program in mm or inch until it has G20 or G21. Default: the machine's unit.")
    private @Nullable Unit unit;

    @Option(names = "--block-delete", description = "Skip the lines that start with /.")
    private boolean blockDelete;

    @Option(names = "--dwell-ms", description = "Read G4 P as milliseconds, as Fanuc does, not seconds.")
    private boolean dwellInMilliseconds;

    @Option(
            names = "--absolute-arcs",
            description = "Read I, J and K as positions, as if the program began with G90.1.")
    private boolean absoluteArcCentres;

    @Option(names = "--feed-in-new-units", description = "Read an F beside G20 or G21 in the new units, as Grbl does.")
    private boolean feedInNewUnits;

    @Option(
            names = "--least-increments",
            description = "Read a length with no decimal point in 0.001 mm or 0.0001 in, as many Fanuc controls do.")
    private boolean leastIncrements;

    @Option(
            names = "--set",
            paramLabel = "NAME=VALUE",
            converter = {UseDefaultConverter.class, FiniteNumber.class},
            description = "Give a parameter, such as 500 or _hal[pin], a value before the program starts.")
    private Map<String, Double> parameters = new LinkedHashMap<>();

    @Option(
            names = "--from-line",
            paramLabel = "N",
            description =
                    "Start at line N of the file, with modes, offsets, tool, spindle and coolant as the lines before"
                            + " leave them, after a safe approach.")
    private @Nullable Integer fromLine;

    boolean hasFromLine() {
        return fromLine != null;
    }

    /** Refuses {@code --from-line} for an input that is no program; {@code reason} says what it is. */
    public void refuseFromLine(String reason) {
        if (fromLine != null) {
            throw new UsageException("--from-line is for a G-code program, and " + reason);
        }
    }

    /** Returns the machine and its setup with these options, and with a place for the interpreter's warnings. */
    public MachineConfig applyTo(MachineConfig config, Consumer<Diagnostic> warnings) {
        return applyTo(config, warnings, false);
    }

    /** As {@link #applyTo(MachineConfig, Consumer)}. In a {@code live} session a probe finds its own end. */
    public MachineConfig applyTo(MachineConfig config, Consumer<Diagnostic> warnings, boolean live) {
        Setup.Builder builder = config.setup().toBuilder().probesRunToEnd(!live);
        if (dialect != null) {
            builder.dialect(dialect);
        }
        if (unit != null) {
            builder.assumeInches(unit == Unit.INCH);
        }
        if (fromLine != null) {
            if (fromLine < 1) {
                throw new UsageException("--from-line must be 1 or more, not " + fromLine);
            }
            builder.fromLine(fromLine);
        }
        if (tolerance != null && tolerance < MachineFile.LEAST_TOLERANCE) {
            throw new UsageException("--tolerance must be 0.000001 mm or more");
        }
        parameters.forEach(builder::parameter);
        Setup setup = builder.leastIncrements(leastIncrements)
                .blockDelete(blockDelete)
                .dwellInMilliseconds(dwellInMilliseconds)
                .absoluteArcCentres(absoluteArcCentres)
                .feedInNewUnits(feedInNewUnits)
                .warnings(warnings)
                .build();
        MachineConfig chosen = new MachineConfig(config.machine(), setup, config.servos());
        return tolerance == null ? chosen : chosen.withTolerance(tolerance);
    }
}
