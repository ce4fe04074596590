package dev.kerf.cli.option;

import dev.kerf.cli.io.InputFile;
import dev.kerf.cli.io.Terminal;
import dev.kerf.machine.Diagnostic;
import dev.kerf.report.Job;
import dev.kerf.report.Summary;
import dev.kerf.report.internal.SourceLines;
import dev.kerf.verify.Verdict.Violation;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/**
 * A job as the command has read it. Closing it removes any copy of a piped input.
 *
 * @param inputs what an output must not overwrite
 */
public record OpenJob(Job job, InputFile file, Collection<Path> inputs, Terminal terminal) implements Closeable {
    /** Names a fault or a broken limit on standard error, with its line. Returns whether the job has succeeded. */
    public boolean reportErrors(Summary summary) throws IOException {
        List<Diagnostic> errors = new ArrayList<>();
        summary.fault().ifPresent(fault -> errors.add(Diagnostic.error(fault.line(), fault.toString())));
        if (!summary.verdict().passed()) {
            Violation first = summary.verdict().violations().get(0);
            errors.add(Diagnostic.error(first.line(), "the planned motion breaks a limit at " + first));
        }
        SourceLines.locate(errors, file).forEach(terminal::report);
        return summary.succeeded();
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
