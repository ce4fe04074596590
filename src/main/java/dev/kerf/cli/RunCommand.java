package dev.kerf.cli;

import dev.kerf.control.Servos;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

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

    @Option(
            names = "--realtime",
            description = "Keep to the wall clock, and run a pipe's lines as they come. Ctrl-C is a controlled stop.")
    private boolean realTime;

    @Override
    public int execute(Terminal terminal) throws IOException {
        try (Job job = input.open(terminal, realTime)) {
            Servos servos = servo.apply(job.servos());
            return realTime
                    ? RealTimeRun.execute(job, servos, output)
                    : output.write(job, true, listener -> job.run(servos, listener));
        }
    }
}
