package dev.kerf.cli;

import dev.kerf.control.Servos;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "run",
        description = "Plans a program and runs it on simulated servos. Adds their errors to the report.")
final class RunCommand implements KerfCommand {
    @Mixin
    private final JobOptions input = new JobOptions();

    @Mixin
    private final ReportOptions output = new ReportOptions();

    @Mixin
    private final ServoOptions servo = new ServoOptions();

    @Override
    public int execute(Terminal terminal) throws IOException {
        try (Job job = input.open(terminal)) {
            Servos servos = servo.apply(job.servos());
            return output.write(job, true, listener -> job.run(servos, listener));
        }
    }
}
