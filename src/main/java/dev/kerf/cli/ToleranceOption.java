package dev.kerf.cli;

import dev.kerf.config.MachineFile;
import dev.kerf.machine.Machine;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The {@code --tolerance} option. */
final class ToleranceOption {
    @Option(
            names = "--tolerance",
            paramLabel = "MM",
            converter = PositiveNumber.class,
            description = "How far the tool may leave the path. Replaces the machine's tolerance and every G64 P.")
    private @Nullable Double mm;

    Machine applyTo(Machine machine) {
        if (mm != null && mm < MachineFile.LEAST_TOLERANCE) {
            throw new WrongCallException("--tolerance must be 0.000001 mm or more");
        }
        return mm == null ? machine : machine.withTolerance(mm);
    }

    OptionalDouble value() {
        return mm == null ? OptionalDouble.empty() : OptionalDouble.of(mm);
    }
}
