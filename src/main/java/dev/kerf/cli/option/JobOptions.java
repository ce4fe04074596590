package dev.kerf.cli.option;

import dev.kerf.cli.io.InputFile;
import dev.kerf.cli.io.ProgressLine;
import dev.kerf.cli.io.Terminal;
import dev.kerf.cli.io.UsageException;
import dev.kerf.config.MachineConfig;
import dev.kerf.gcode.Setup;
import dev.kerf.report.Job;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What to plan, and for which machine: the arguments that {@code plan}, {@code run} and {@code preview} share. */
public final class JobOptions {
    private static final int MOST_THREADS = 256;
    private static final int CHECKED_FOR_REPORT = 10_000;

    @Parameters(
            paramLabel = "PROGRAM",
            description = "G-code, or a CSV of timed points (t,x,y,...); - for standard input.")
    private Path program = Path.of("-");

    @Mixin
    private final MachineOption machine = new MachineOption();

    @Mixin
    private final InterpreterOptions interpreter = new InterpreterOptions();

    @Option(names = "--fit-time", description = "Stretch the times of timed points just enough to hold the limits.")
    private boolean fitTime;

    @Option(
            names = "--threads",
            paramLabel = "N",
            description = "Plan on N threads; the motion is the same for any N. Default: one for each core.")
    private int threads = Math.min(MOST_THREADS, Runtime.getRuntime().availableProcessors());

    /** Reads the machine, then reads and checks the whole input, so that a refusal comes before any motion. */
    public OpenJob open(Terminal terminal) throws IOException {
        return open(terminal, machine.load(terminal), false, true, Long.MAX_VALUE);
    }

    public MachineOption machine() {
        return machine;
    }

    /** Reads the input for a machine, and a {@code live} session. Unless it must be {@code whole}, a pipe is left unread, to be run as it comes. */
    public OpenJob open(Terminal terminal, MachineConfig config, boolean live, boolean whole) throws IOException {
        return open(terminal, config, live, whole, Long.MAX_VALUE);
    }

    /** For a pass that only reports, and takes little longer than a reading: a long program is checked as it goes. */
    public OpenJob openForReport(Terminal terminal) throws IOException {
        return open(terminal, machine.load(terminal), false, true, CHECKED_FOR_REPORT);
    }

    private OpenJob open(Terminal terminal, MachineConfig config, boolean live, boolean whole, long checkedMoves)
            throws IOException {
        if (threads < 1 || threads > MOST_THREADS) {
            throw new UsageException("--threads must be from 1 to " + MOST_THREADS + ", not " + threads);
        }
        InputFile file = new InputFile(program, terminal);
        // A subroutine's file is added when the program comes to it, which in a live job may be on any thread.
        Set<Path> inputs = new CopyOnWriteArraySet<>(file.paths());
        inputs.addAll(machine.paths());
        try {
            if (whole || !file.isStream()) {
                file.spool();
            }
            if (fitTime && file.isRereadable() && !file.holdsTimedPoints()) {
                throw new UsageException("--fit-time is for a CSV of timed points, and " + file.name() + " is not one");
            }
            if (interpreter.hasFromLine() && file.holdsTimedPoints()) {
                interpreter.refuseFromLine(file.name() + " holds timed points");
            }
            Setup setup = config.setup().toBuilder()
                    .signals(true)
                    .onFileRead(inputs::add)
                    .build();
            MachineConfig wired = new MachineConfig(config.machine(), setup, config.servos());
            Job job = Job.builder(file, interpreter.applyTo(wired, terminal::report, live), terminal::report)
                    .threads(threads)
                    .checkedMoves(checkedMoves)
                    .fitTime(fitTime)
                    .trueTravel(live)
                    .progress(() -> new ProgressLine(terminal))
                    .read();
            return new OpenJob(job, file, inputs, terminal);
        } catch (IOException | RuntimeException failure) {
            file.close();
            throw failure;
        }
    }
}
