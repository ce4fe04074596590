package dev.kerf.cli.option;

import dev.kerf.cli.format.TraceWriter;
import dev.kerf.cli.io.OutputFile;
import dev.kerf.cli.io.Terminal;
import java.io.IOException;
import java.io.OutputStream;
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

    /** A run that writes a row for each tick. */
    public interface Traced<T> {
        T into(TraceWriter writer) throws IOException;
    }

    /** Makes a run, and puts its trace in place once it has ended. If the option is absent, the rows go nowhere. */
    public <T> T write(Terminal terminal, Collection<Path> inputs, List<String> columns, Traced<T> run)
            throws IOException {
        if (file == null) {
            return run.into(new TraceWriter(OutputStream.nullOutputStream(), columns));
        }
        try (OutputFile trace = OutputFile.create(file, terminal, inputs)) {
            T result = run.into(new TraceWriter(trace.stream(), columns));
            trace.commit();
            return result;
        }
    }
}
