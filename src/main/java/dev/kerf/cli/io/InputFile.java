package dev.kerf.cli.io;

import dev.kerf.gcode.Program;
import dev.kerf.gcode.Setup;
import dev.kerf.machine.Machine;
import dev.kerf.report.Input;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A file that the user names: a path, or {@code -} for standard input. */
public final class InputFile implements Input, Closeable {
    private final Path path;
    private final Terminal terminal;
    private @Nullable Path copy;

    public InputFile(Path path, Terminal terminal) {
        this.path = path;
        this.terminal = terminal;
    }

    @Override
    public String name() {
        return isStandardInput() ? "<stdin>" : path.toString();
    }

    /** Returns what an output must not overwrite. Ask before standard input is read, which closes it. */
    public List<Path> paths() throws IOException {
        Path named = isStandardInput() ? Path.of("/dev/stdin") : path;
        return Files.isRegularFile(named) ? List.of(named.toRealPath()) : List.of();
    }

    @Override
    public boolean isRereadable() {
        return copy != null || (!isStandardInput() && Files.isRegularFile(path) && !path.startsWith("/dev/fd"));
    }

    /** Returns whether this is standard input, a pipe or a device. */
    public boolean isStream() {
        return !isRereadable() && (isStandardInput() || (Files.exists(path) && !Files.isDirectory(path)));
    }

    /** Makes the file rereadable, if need be by reading it to its end into a temporary file. */
    public InputFile spool() throws IOException {
        if (!isRereadable()) {
            try (InputStream source = open()) {
                Path spool = temporaryFile();
                copy = spool;
                try (OutputStream target = Files.newOutputStream(spool)) {
                    source.transferTo(new NamedOutputStream("a copy of " + name() + " in " + spool, target));
                }
            }
        }
        return this;
    }

    private Path temporaryFile() throws IOException {
        try {
            Path file = Files.createTempFile("kerf-", ".input");
            file.toFile().deleteOnExit();
            return file;
        } catch (IOException failure) {
            throw ErrorMessages.cannot(
                    "keep a copy of " + name() + " in " + System.getProperty("java.io.tmpdir"), failure);
        }
    }

    @Override
    public InputStream open() throws IOException {
        if (copy == null && isStandardInput()) {
            return terminal.in();
        }
        try {
            return Input.of(copy == null ? path : copy).open();
        } catch (IOException failure) {
            throw ErrorMessages.cannot("read " + name(), failure);
        }
    }

    @Override
    public Program openProgram(Machine machine, Setup setup) throws IOException {
        if (copy != null || !isRereadable()) {
            return Program.read(open(), name(), machine, setup);
        }
        try {
            return Program.open(path, machine, setup);
        } catch (IOException failure) {
            throw ErrorMessages.cannot("read " + name(), failure);
        }
    }

    private boolean isStandardInput() {
        return path.toString().equals("-");
    }

    @Override
    public void close() throws IOException {
        if (copy != null) {
            Files.deleteIfExists(copy);
        }
    }
}
