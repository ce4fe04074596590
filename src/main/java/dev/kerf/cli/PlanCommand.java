package dev.kerf.cli;

import dev.kerf.cli.io.Terminal;
import dev.kerf.cli.option.JobOptions;
import dev.kerf.cli.option.OpenJob;
import dev.kerf.cli.option.ReportOptions;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "plan", description = "Plans a program, and reports its time, its use of the limits and what slows it.")
final class PlanCommand implements KerfCommand {
    @Mixin
    private final JobOptions input = new JobOptions();

    @Mixin
    private final ReportOptions output = new ReportOptions();

    @Override
    public int execute(Terminal terminal) throws IOException {
        try (OpenJob open = output.writesTrace() ? input.open(terminal) : input.openForReport(terminal)) {
            return open.reportErrors(output.plan(open)) ? DONE : FAILED;
        }
    }
}
