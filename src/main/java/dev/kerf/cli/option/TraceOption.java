package dev.kerf.cli.option;

import dev.kerf.cli.format.TraceWriter;
import dev.kerf.cli.io.OutputFile;
import dev.kerf.cli.io.Terminal;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The {@code --trace} option. */
public final class TraceOption {
    @Option(names = "--trace", paramLabel = "FILE", description = "Write a CSV with a row for every tick.")
    private @Nullable Path file;

    boolean isGiven() {
        return file != null;
    }

    /** Returns a writer of these columns, which does nothing if the option is absent. */
    public TraceWriter open(Terminal terminal, Collection<Path> inputs, List<String> columns) throws IOException {
        return new TraceWriter(file == null ? null : OutputFile.create(file, terminal, inputs), columns);
    }
}
