package dev.kerf.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kerf.machine.Diagnostic;
import dev.kerf.verify.Violation;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import picocli.CommandLine.Mixin;

/** The outputs of {@code plan} and {@code run}: the trace, and the report as text or JSON. */
final class ReportOptions {
    @Mixin
    private final TraceOption trace = new TraceOption();

    @Mixin
    private final JsonOption json = new JsonOption();

    /** Goes through a job, telling the listener of every tick. */
    interface Pass {
        Summary with(Sample.Listener listener) throws IOException;
    }

    /** Writes the outputs of a pass and returns the exit status. The trace of a fault or a broken limit is kept. */
    int write(Job job, boolean servo, Pass pass) throws IOException {
        return write(job, servo, pass, () -> "", object -> {});
    }

    /** Writes the outputs of a pass, with more text or more keys after the usual ones. */
    int write(Job job, boolean servo, Pass pass, Supplier<String> moreText, Consumer<ObjectNode> moreKeys)
            throws IOException {
        Summary summary;
        try (TraceWriter writer =
                trace.open(job.terminal(), job.inputs(), job.machine().axes(), servo)) {
            Sample.Listener rows = servo
                    ? tick -> writer.row(
                            tick.setpoint.time(), tick.setpoint.line(), tick.reference, tick.actual, tick.effort)
                    : tick -> writer.row(tick.setpoint.time(), tick.setpoint.line(), tick.reference);
            summary = pass.with(writer.isOn() ? rows : Sample.Listener.NONE);
            writer.commit();
        }
        json.print(job.terminal(), () -> TextReport.of(summary) + moreText.get(), object -> {
            JsonReport.fill(summary, object);
            moreKeys.accept(object);
        });
        return status(job, summary);
    }

    /** Names a fault or a broken limit on standard error, with its line, and returns the exit status. */
    static int status(Job job, Summary summary) throws IOException {
        List<Diagnostic> errors = new ArrayList<>();
        summary.fault().ifPresent(fault -> errors.add(Diagnostic.error(fault.line(), fault.toString())));
        if (!summary.verdict().passed()) {
            Violation first = summary.verdict().violations().get(0);
            errors.add(Diagnostic.error(first.line(), "the planned motion breaks a limit at " + first));
        }
        SourceLines.locate(errors, job.file()).forEach(job.terminal()::report);
        return summary.succeeded() ? KerfCommand.DONE : KerfCommand.FAILED;
    }
}
