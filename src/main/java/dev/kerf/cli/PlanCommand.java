package dev.kerf.cli;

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
        try (Job job = input.open(terminal)) {
            return output.write(job, false, job::plan);
        }
    }
}
