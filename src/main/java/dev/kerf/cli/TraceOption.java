package dev.kerf.cli;

import dev.kerf.machine.Axis;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The {@code --trace} option. */
final class TraceOption {
    @Option(names = "--trace", paramLabel = "FILE", description = "Write a CSV with a row for every tick.")
    private @Nullable Path file;

    /** Returns a writer, which does nothing if the option is absent; {@code servo} adds the servo columns. */
    TraceWriter open(Terminal terminal, List<Path> inputs, List<Axis> axes, boolean servo) throws IOException {
        return new TraceWriter(file == null ? null : OutputFile.create(file, terminal, inputs), axes, servo);
    }
}
