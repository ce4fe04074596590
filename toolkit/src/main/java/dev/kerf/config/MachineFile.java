package dev.kerf.config;

import dev.kerf.config.internal.MachineRules;
import dev.kerf.config.internal.SourceFile;
import dev.kerf.config.internal.fluidnc.FluidNcMachine;
import dev.kerf.config.internal.grbl.GrblConsole;
import dev.kerf.config.internal.grbl.GrblExport;
import dev.kerf.config.internal.grbl.GrblMachine;
import dev.kerf.config.internal.linuxcnc.LinuxCncMachine;
import dev.kerf.config.internal.toml.TomlMachine;
import dev.kerf.machine.Diagnostic;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;

/** Reads Kerf's TOML machine file, a LinuxCNC INI, Grbl's settings as text or JSON, or FluidNC's YAML, telling them apart by content. */
public final class MachineFile {
    /** The tightest tolerance that a machine file may set, in mm or degrees. */
    public static final double LEAST_TOLERANCE = MachineRules.LEAST_TOLERANCE;

    private MachineFile() {}

    /**
     * Reads a file, and those that it names.
     *
     * @throws dev.kerf.machine.RefusedException with the place of each error
     */
    public static MachineConfig read(Path file, Consumer<Diagnostic> warnings) throws IOException {
        return read(file, warnings, path -> {});
    }

    /**
     * Does the same, and tells {@code files} of each file that it has read.
     *
     * @throws dev.kerf.machine.RefusedException with the place of each error
     */
    public static MachineConfig read(Path file, Consumer<Diagnostic> warnings, Consumer<Path> files)
            throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            SourceFile source = SourceFile.read(file, in, warnings);
            MachineConfig config = read(source);
            source.files().forEach(files);
            return config;
        }
    }

    /**
     * Reads a stream as if it were the content of {@code file}.
     *
     * @throws dev.kerf.machine.RefusedException with the place of each error
     */
    public static MachineConfig read(Path file, InputStream content, Consumer<Diagnostic> warnings) throws IOException {
        return read(SourceFile.read(file, content, warnings));
    }

    private static MachineConfig read(SourceFile source) {
        try {
            return SettingsLog.inForce(parse(source));
        } catch (IllegalArgumentException objection) {
            // A value that passed its reader and failed a later check, as one that overflows in mm does.
            if (!source.hasErrors()) {
                source.error(0, 0, String.valueOf(objection.getMessage()));
            }
            throw source.refusal();
        }
    }

    private static MachineConfig parse(SourceFile source) {
        if (GrblExport.recognises(source)) {
            return new GrblMachine(source, GrblExport.read(source)).read();
        } else if (FluidNcMachine.recognises(source)) {
            return new FluidNcMachine(source).read();
        } else if (GrblConsole.recognises(source)) {
            return new GrblMachine(source, GrblConsole.read(source)).read();
        }
        return LinuxCncMachine.recognises(source) ? new LinuxCncMachine(source).read() : TomlMachine.read(source);
    }
}
