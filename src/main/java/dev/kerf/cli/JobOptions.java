package dev.kerf.cli;

import dev.kerf.config.MachineConfig;
import dev.kerf.config.PointsFile;
import dev.kerf.machine.RefusedException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What to plan, and for which machine: the arguments that {@code plan}, {@code run} and {@code preview} share. */
final class JobOptions {
    private static final int MOST_THREADS = 256;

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
    Job open(Terminal terminal) throws IOException {
        return open(terminal, false);
    }

    /** With {@code live}, a pipe or standard input is left unread, to be run as it comes. */
    Job open(Terminal terminal, boolean live) throws IOException {
        if (threads < 1 || threads > MOST_THREADS) {
            throw new WrongCallException("--threads must be from 1 to " + MOST_THREADS + ", not " + threads);
        }
        MachineConfig config = machine.load(terminal);
        InputFile file = new InputFile(program, terminal);
        boolean opened = false;
        try {
            boolean streams = live && file.isStream();
            if (!streams) {
                file.spool();
            }
            long started = System.nanoTime();
            Job.Source source =
                    streams ? ProgramSource.unread(file, config, interpreter, terminal) : read(file, config, terminal);
            List<Path> inputs = Stream.concat(file.paths().stream(), machine.paths().stream())
                    .toList();
            opened = true;
            return new Job(file, inputs, config, source, System.nanoTime() - started, terminal);
        } catch (RefusedException refused) {
            throw SourceLines.locate(refused, file);
        } finally {
            if (!opened) {
                file.close();
            }
        }
    }

    private Job.Source read(InputFile file, MachineConfig config, Terminal terminal) throws IOException {
        if (holdsPoints(file)) {
            return PointsSource.read(file, interpreter.machine(config), fitTime, terminal);
        }
        if (fitTime) {
            throw new WrongCallException("--fit-time is for a CSV of timed points, and " + file.name() + " is not one");
        }
        return ProgramSource.read(file, config, interpreter, threads, terminal);
    }

    private static boolean holdsPoints(InputFile file) throws IOException {
        try (InputStream content = file.open()) {
            return file.name().toLowerCase(Locale.ROOT).matches(".*\\.[ct]sv") || PointsFile.recognises(content);
        }
    }
}
