package dev.kerf.report;

import dev.kerf.config.internal.table.PointsFile;
import dev.kerf.gcode.Program;
import dev.kerf.gcode.Setup;
import dev.kerf.machine.Machine;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;

/** The bytes of a program or of a table of timed points, under a name. Implement it for text that is in no file. */
public interface Input {
    /** Returns the input that is in a file. Subroutines that a program lacks are looked for in the same folder. */
    static Input of(Path file) {
        return new Input() {
            @Override
            public String name() {
                return file.toString();
            }

            @Override
            public InputStream open() throws IOException {
                return Files.newInputStream(checked());
            }

            @Override
            public boolean isRereadable() {
                // A missing file or a folder is no pipe, and should fail at the first reading.
                return Files.isRegularFile(file) || Files.isDirectory(file) || !Files.exists(file);
            }

            @Override
            public Program openProgram(Machine machine, Setup setup) throws IOException {
                return Program.open(checked(), machine, setup);
            }

            private Path checked() throws IOException {
                if (Files.isDirectory(file)) {
                    throw new FileSystemException(name(), null, "it is a folder");
                }
                return file;
            }
        };
    }

    /** Returns the name for diagnostics and reports. */
    String name();

    /** Opens the input at its start. It may be in any encoding. */
    InputStream open() throws IOException;

    /** Returns whether {@link #open()} gives the same bytes again, as it does not for a pipe. */
    default boolean isRereadable() {
        return true;
    }

    /** Starts to interpret the input as G-code. */
    default Program openProgram(Machine machine, Setup setup) throws IOException {
        return Program.read(open(), name(), machine, setup);
    }

    /** Returns whether the name or the header is that of a table of timed points. A pipe is taken for G-code. */
    default boolean holdsTimedPoints() throws IOException {
        if (!isRereadable()) {
            return false;
        }
        try (InputStream content = open()) {
            return name().toLowerCase(Locale.ROOT).matches(".*\\.[ct]sv") || PointsFile.recognises(content);
        }
    }
}
