package dev.kerf.cli.option;

import dev.kerf.cli.format.TraceWriter;
import dev.kerf.control.Servos;
import dev.kerf.report.Summary;
import dev.kerf.run.Tick;
import java.io.IOException;
import java.util.function.Consumer;
import picocli.CommandLine.Mixin;

/** The outputs of {@code plan} and {@code run}: the trace, and the report as text or JSON. */
public final class ReportOptions {
    @Mixin
    private final TraceOption trace = new TraceOption();

    @Mixin
    private final JsonOption json = new JsonOption();

    /** Runs a job on servos, and shows every tick to the observer. */
    public interface Run {
        Summary with(Consumer<Tick> observer) throws IOException;
    }

    public boolean writesTrace() {
        return trace.isGiven();
    }

    /** Plans a job and writes its outputs. The trace of a broken limit is kept. */
    public Summary plan(OpenJob open) throws IOException {
        try (TraceWriter writer = trace.open(open, false, false)) {
            return finish(
                    open,
                    writer,
                    writer.isOn() ? open.job().plan(writer::row) : open.job().plan());
        }
    }

    /** Runs a job on simulated servos, and writes its outputs. */
    public Summary run(OpenJob open, Servos servos) throws IOException {
        return run(
                open,
                false,
                rows -> writesTrace()
                        ? open.job().run(servos, rows)
                        : open.job().run(servos));
    }

    /** Writes the outputs of a run, with a column for its {@code lead} if it has one. The trace of a fault or a broken limit is kept. */
    public Summary run(OpenJob open, boolean lead, Run run) throws IOException {
        try (TraceWriter writer = trace.open(open, true, lead)) {
            return finish(open, writer, run.with(writer::row));
        }
    }

    private Summary finish(OpenJob open, TraceWriter writer, Summary summary) throws IOException {
        writer.commit();
        json.print(open.terminal(), summary, "");
        return summary;
    }
}
