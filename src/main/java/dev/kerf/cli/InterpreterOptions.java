package dev.kerf.cli;

import dev.kerf.config.MachineConfig;
import dev.kerf.gcode.Program;
import dev.kerf.gcode.Setup;
import dev.kerf.machine.Diagnostic;
import dev.kerf.machine.Machine;
import java.io.IOException;
import java.util.function.Consumer;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that change how G-code is read, {@code --tolerance} among them. */
final class InterpreterOptions {
    @Mixin
    private final ToleranceOption tolerance = new ToleranceOption();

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

    /** Returns the machine with the tolerance that was asked for. */
    Machine machine(MachineConfig config) {
        return tolerance.applyTo(config.machine());
    }

    /** Returns the machine's offsets and tools with these options. */
    Setup setup(MachineConfig config, Consumer<Diagnostic> warnings) {
        Setup.Builder setup = config.setup().toBuilder()
                .blockDelete(blockDelete)
                .dwellInMilliseconds(dwellInMilliseconds)
                .absoluteArcCentres(absoluteArcCentres)
                .feedInNewUnits(feedInNewUnits)
                .warnings(warnings);
        tolerance.value().ifPresent(setup::tolerance);
        return setup.build();
    }

    /** Starts to read a program. */
    Program open(InputFile file, MachineConfig config, Consumer<Diagnostic> warnings) throws IOException {
        return file.openProgram(machine(config), setup(config, warnings));
    }
}
