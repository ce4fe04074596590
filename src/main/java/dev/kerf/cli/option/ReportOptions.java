package dev.kerf.cli.option;

import dev.kerf.cli.format.TraceColumns;
import dev.kerf.cli.option.TraceOption.Traced;
import dev.kerf.preview.JobPreview;
import dev.kerf.report.Summary;
import java.io.IOException;
import picocli.CommandLine.Mixin;

/** The outputs of {@code plan} and {@code run}: the trace, and the report as text or JSON. */
public final class ReportOptions {
    @Mixin
    private final TraceOption trace = new TraceOption();

    @Mixin
    private final JsonOption json = new JsonOption();

    public boolean writesTrace() {
        return trace.isGiven();
    }

    /** Plans a job and writes its outputs. The trace of a broken limit is kept. */
    public Summary plan(OpenJob open) throws IOException {
        if (!writesTrace()) {
            return print(open, open.job().plan());
        }
        TraceColumns columns = new TraceColumns(open.job(), false, false);
        Traced<Summary> plan = writer -> open.job().plan(setpoint -> columns.write(setpoint, null, writer));
        return print(open, trace.write(open.terminal(), open.inputs(), columns.names(), plan));
    }

    /** Writes the outputs of a run, with a column for its {@code lead} if it has one. The trace of a fault or a broken limit is kept. */
    public Summary run(OpenJob open, boolean lead, JobPreview.Run run) throws IOException {
        if (!writesTrace()) {
            return print(open, run.with(tick -> {}));
        }
        TraceColumns columns = new TraceColumns(open.job(), true, lead);
        Traced<Summary> traced = writer -> run.with(tick -> columns.write(tick.setpoint(), tick, writer));
        return print(open, trace.write(open.terminal(), open.inputs(), columns.names(), traced));
    }

    private Summary print(OpenJob open, Summary summary) throws IOException {
        json.print(open.terminal(), summary, "");
        return summary;
    }
}
