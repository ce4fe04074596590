package dev.kerf.cli;

import dev.kerf.cli.io.Terminal;
import dev.kerf.cli.io.UsageException;
import dev.kerf.cli.option.HalOption;
import dev.kerf.cli.option.JobOptions;
import dev.kerf.cli.option.OpenJob;
import dev.kerf.cli.option.ReportOptions;
import dev.kerf.cli.option.ServoOptions;
import dev.kerf.control.Servos;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "run",
        description = "Plans a program and runs it on simulated servos or a real machine. Reports their errors too.")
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

    @Mixin
    private final HalOption hal = new HalOption();

    @Option(
            names = "--preview",
            paramLabel = "FILE",
            description = "With --hal or --realtime: write the page of kerf preview, of the run as it went.")
    private @Nullable Path preview;

    @Override
    public int execute(Terminal terminal) throws IOException {
        boolean live = realTime || hal.isOn();
        if (preview != null && !live) {
            throw new UsageException("--preview is for --hal and --realtime; otherwise use kerf preview");
        }
        try (hal;
                OpenJob open = input.open(
                        terminal, hal.standing(hal.connect(input.loadMachine(terminal), servo), terminal), live)) {
            Servos servos = servo.apply(open.job().config().servos());
            return live
                    ? RealTimeRun.execute(open, servos, hal, output, preview)
                    : KerfCommand.status(open, output.run(open, servos));
        }
    }
}
