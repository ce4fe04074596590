package dev.kerf.report.internal.tally;

import dev.kerf.config.MachineConfig;
import dev.kerf.gcode.Event;
import dev.kerf.gcode.Instruction;
import dev.kerf.gcode.Move;
import dev.kerf.gcode.Program;
import dev.kerf.gcode.Reading;
import dev.kerf.gcode.Setup;
import dev.kerf.machine.Diagnostic;
import dev.kerf.machine.Machine;
import dev.kerf.plan.Planner;
import dev.kerf.plan.Trajectory;
import dev.kerf.report.Input;
import dev.kerf.report.Job.Progress;
import dev.kerf.report.Summary;
import dev.kerf.report.internal.SourceLines;
import dev.kerf.verify.Rules;
import dev.kerf.verify.TrajectoryChecker;
import dev.kerf.verify.internal.ProgramTee;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A G-code program. A file is interpreted twice: once to refuse it before any motion, and once as it is planned.
 *
 * @param warnings gets each one once, however often the program is read
 * @param counted what the first reading found; null if there was none, as for a pipe, or it stopped early
 * @param lines about how many the file has, if the first reading stopped early; otherwise zero
 * @param latest how the first reading understood the text or, without a whole one, how the latest has so far
 */
public record ProgramSource(
        Input input,
        Machine machine,
        Setup setup,
        FreshWarnings warnings,
        int threads,
        Summary.@Nullable Contents counted,
        long lines,
        AtomicReference<Supplier<Optional<Reading>>> latest)
        implements Source {
    private static final int MOVES_BETWEEN_UPDATES = 1 << 16;

    /** Passes on those warnings of each reading that no earlier one has given. */
    static final class FreshWarnings {
        private final Consumer<Diagnostic> target;
        private final AtomicLong given = new AtomicLong();

        FreshWarnings(Consumer<Diagnostic> target) {
            this.target = target;
        }

        Setup forNewReading(Setup setup) {
            AtomicLong seen = new AtomicLong();
            return setup.toBuilder()
                    .warnings(warning -> {
                        long number = seen.incrementAndGet();
                        if (given.compareAndSet(number - 1, number)) {
                            target.accept(warning);
                        }
                    })
                    .build();
        }
    }

    /** The first reading stops after {@code mostMoves}. */
    public static ProgramSource read(
            Input input,
            MachineConfig config,
            int threads,
            long mostMoves,
            Consumer<Diagnostic> warnings,
            Progress progress)
            throws IOException {
        Machine machine = config.machine();
        FreshWarnings fresh = new FreshWarnings(warnings);
        AtomicReference<Supplier<Optional<Reading>>> latest = new AtomicReference<>(Optional::empty);
        if (!input.isRereadable()) {
            return new ProgramSource(input, machine, config.setup(), fresh, threads, null, 0, latest);
        }
        Census census = new Census();
        boolean whole;
        try (Program program = input.openProgram(machine, fresh.forNewReading(config.setup()))) {
            Consumer<Instruction> check = Planner.check(machine);
            while (census.moves() < mostMoves && program.hasNext()) {
                Instruction instruction = program.next();
                check.accept(instruction);
                count(instruction, census, progress);
            }
            whole = !program.hasNext();
            if (whole) {
                check.accept(new Event.Command(0, Event.Kind.END, 0));
            }
            Reading reading = program.reading();
            latest.set(() -> Optional.of(reading));
        }
        if (whole && census.moves() == 0) {
            warnings.accept(
                    new Diagnostic(Diagnostic.Severity.WARNING, input.name(), 0, 0, "the program moves nothing", ""));
        }
        return whole
                ? new ProgramSource(input, machine, config.setup(), fresh, threads, census.contents(), 0, latest)
                : new ProgramSource(
                        input, machine, config.setup(), fresh, threads, null, SourceLines.estimateCount(input), latest);
    }

    private static void count(Instruction instruction, Census census, Progress progress) {
        census.add(instruction);
        if (census.moves() % MOVES_BETWEEN_UPDATES == 0 && instruction instanceof Move move) {
            progress.reading(move.line());
        }
    }

    public Program open() throws IOException {
        Program program = input.openProgram(machine, warnings.forNewReading(setup));
        if (counted == null) {
            latest.set(() -> Optional.of(program.reading()));
        }
        return program;
    }

    @Override
    public Optional<Reading> reading() {
        return Objects.requireNonNull(latest.get()).get();
    }

    /** Returns what the program holds, given what has been read of it in this pass. */
    public Summary.Contents contents(Census read) {
        return counted != null ? counted : read.contents();
    }

    /** Returns the share that is done, given what the checker has read: it reads a move as the tool gets there. */
    public double progress(Census reached) {
        if (counted != null) {
            return reached.moves() / (counted.moves() + 1.0);
        }
        return lines == 0 ? Double.NaN : Math.min(reached.moves(), lines) / (lines + 1.0);
    }

    @Override
    public Motion start() throws IOException {
        return new Pass(open());
    }

    private final class Pass implements Motion, Iterator<Instruction> {
        private final Census read = new Census();
        private final Census reached = new Census();
        private final Program program;
        private final Trajectory trajectory;
        private final TrajectoryChecker checker;
        private boolean checked;

        Pass(Program program) {
            this.program = program;
            ProgramTee tee = new ProgramTee(counted != null ? program : this);
            checker = TrajectoryChecker.of(machine, reached.counting(tee.forChecker()), Rules.planned());
            trajectory = Planner.plan(machine, tee.forPlanner(), threads);
        }

        @Override
        public boolean hasNext() {
            return program.hasNext();
        }

        @Override
        public Instruction next() {
            Instruction instruction = program.next();
            read.add(instruction);
            if (lines > 0 && !checked && read.moves() > 2 * lines) {
                checked = true;
                checkAll();
            }
            return instruction;
        }

        /** A program with far more moves than lines may be in an endless loop, which a reading alone finds much sooner. */
        private void checkAll() {
            try (Program whole = input.openProgram(machine, warnings.forNewReading(setup))) {
                whole.forEachRemaining(unused -> {});
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
        }

        @Override
        public Trajectory trajectory() {
            return trajectory;
        }

        @Override
        public TrajectoryChecker checker() {
            return checker;
        }

        @Override
        public double progress(double time) {
            return ProgramSource.this.progress(reached);
        }

        @Override
        public Summary.Contents contents() {
            return ProgramSource.this.contents(read);
        }

        @Override
        public void close() {
            try (program) {
                trajectory.close();
            }
        }
    }
}
