package dev.kerf.cli;

import dev.kerf.cli.format.VerifyReport;
import dev.kerf.cli.io.InputFile;
import dev.kerf.cli.io.Terminal;
import dev.kerf.cli.io.UsageException;
import dev.kerf.cli.option.InterpreterOptions;
import dev.kerf.cli.option.JsonOption;
import dev.kerf.cli.option.MachineOption;
import dev.kerf.cli.option.PositiveNumber;
import dev.kerf.config.MachineConfig;
import dev.kerf.config.TraceFile;
import dev.kerf.config.TraceFile.Clock;
import dev.kerf.gcode.Program;
import dev.kerf.machine.Diagnostic;
import dev.kerf.machine.Diagnostic.Severity;
import dev.kerf.machine.Machine;
import dev.kerf.verify.Rules;
import dev.kerf.verify.TrajectoryChecker;
import dev.kerf.verify.Verdict;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code kerf verify}. */
@Command(
        name = "verify",
        description =
                "Judges a sampled trajectory from any controller against a machine's limits and a program's path.")
final class VerifyCommand implements KerfCommand {
    @Parameters(
            paramLabel = "TRACE",
            description = "A table with a row for each tick and columns such as t,x,y,z, from rest to rest. "
                    + "It may be gzipped; - is standard input.")
    private Path trace = Path.of("-");

    @Option(
            names = "--program",
            paramLabel = "PROGRAM",
            description =
                    "Also judge the path, feeds, stops, threads and end point against this G-code, and measure the finish.")
    private @Nullable Path program;

    @Mixin
    private final MachineOption machineOption = new MachineOption();

    @Option(
            names = "--columns",
            paramLabel = "NAME",
            split = ",",
            description = "Name the columns from left to right, as in t_ms,-,x_in,y_in, in place of the header.")
    private List<String> columns = new ArrayList<>();

    @Option(
            names = "--period",
            paramLabel = "SECONDS",
            converter = PositiveNumber.class,
            description = "The time between rows. Default: the machine's period.")
    private @Nullable Double period;

    @Option(
            names = "--resolution",
            paramLabel = "MM",
            converter = PositiveNumber.class,
            description =
                    "The step to which positions are rounded, such as a motor's. Default: the last printed digit.")
    private @Nullable Double resolution;

    @Option(names = "--strict", description = "Hold the trace to all of Kerf's own guarantees, at full precision.")
    private boolean strict;

    @Mixin
    private final InterpreterOptions interpreter = new InterpreterOptions();

    @Mixin
    private final JsonOption json = new JsonOption();

    @Override
    public int execute(Terminal terminal) throws IOException {
        if (program != null && program.toString().equals("-") && program.equals(trace)) {
            throw new UsageException("the trace and the program cannot both be standard input");
        }
        if (strict && resolution != null) {
            throw new UsageException("--strict leaves no room for rounding, so it takes no --resolution");
        }
        MachineConfig config =
                interpreter.applyTo(machineOption.load(terminal).withWorkZeroAnywhere(), terminal::report);
        Machine own = config.machine();
        Machine machine = period == null ? own : own.toBuilder().period(period).build();
        try (InputFile file = new InputFile(trace, terminal).spool()) {
            AngleColumn spindle = new AngleColumn();
            // The room to leave for rounding is known only once every number has been seen.
            TraceFile.Contents contents = read(file, machine, sample -> {}, spindle);
            Clock clock = contents.clock();
            if (clock != null) {
                clock.require(machine.period());
            }
            double step = strict ? 0 : resolution == null ? contents.resolution() : resolution;
            Rules rules = strict ? Rules.planned() : Rules.recorded(step);
            Verdict verdict = judge(file, machine, rules, config, spindle.isAngle(), terminal);
            double start = clock == null ? 0 : clock.start();
            VerifyReport report =
                    new VerifyReport(file.name(), machine, contents.axes(), start, step, program != null, verdict);
            for (String doubt : report.doubts()) {
                terminal.report(new Diagnostic(Severity.WARNING, file.name(), 0, 0, doubt, ""));
            }
            json.print(terminal, report::text, report::fill);
            return verdict.passed() ? DONE : FAILED;
        }
    }

    private Verdict judge(
            InputFile file, Machine machine, Rules rules, MachineConfig config, boolean hasAngle, Terminal terminal)
            throws IOException {
        try (InputFile text = program == null ? null : new InputFile(program, terminal).spool();
                Program moves = text == null ? null : text.openProgram(config.machine(), config.setup())) {
            TrajectoryChecker checker = moves == null
                    ? TrajectoryChecker.ofLimits(machine, rules)
                    : TrajectoryChecker.of(machine, moves, rules);
            read(file, machine, checker::accept, hasAngle && moves != null ? checker::acceptSpindle : angle -> {});
            return checker.finish();
        }
    }

    private TraceFile.Contents read(InputFile file, Machine machine, Consumer<double[]> samples, DoubleConsumer spindle)
            throws IOException {
        try (InputStream content = file.open()) {
            return TraceFile.read(content, file.name(), columns, machine.start(), samples, spindle);
        }
    }

    /** Other controllers log a speed or a switch under the name {@code spindle}. An angle keeps on changing one way. */
    private static final class AngleColumn implements DoubleConsumer {
        private static final int LEAST_RUN = 50;

        private boolean numeric = true;
        private double last = Double.NaN;
        private double way;
        private int run;
        private int longestRun;

        @Override
        public void accept(double value) {
            numeric &= Double.isFinite(value);
            if (value != last) {
                run = Math.signum(value - last) == way ? run + 1 : 1;
                longestRun = Math.max(longestRun, run);
                way = Math.signum(value - last);
            }
            last = value;
        }

        boolean isAngle() {
            return numeric && longestRun >= LEAST_RUN;
        }
    }
}
