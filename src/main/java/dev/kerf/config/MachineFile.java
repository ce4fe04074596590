package dev.kerf.config;

import dev.kerf.machine.Diagnostic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;

/** Reads the description of a machine. */
public final class MachineFile {
    private MachineFile() {}

    /**
     * Reads a machine file.
     *
     * @throws dev.kerf.machine.RefusedException with the place of each error
     */
    public static MachineConfig read(Path file, Consumer<Diagnostic> warnings) throws IOException {
        return TomlMachine.read(new Problems(file.toString(), Files.readAllLines(file), warnings));
    }
}
