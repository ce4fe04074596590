package dev.kerf.report.internal.tally;

import dev.kerf.config.MachineConfig;
import dev.kerf.gcode.Event;
import dev.kerf.gcode.Instruction;
import dev.kerf.gcode.Move;
import dev.kerf.gcode.Program;
import dev.kerf.gcode.Reading;
import dev.kerf.machine.Diagnostic;
import dev.kerf.machine.Machine;
import dev.kerf.plan.Planner;
import dev.kerf.report.Input;
import dev.kerf.report.Job.Progress;
import dev.kerf.report.Summary;
import dev.kerf.report.internal.SourceLines;
import dev.kerf.run.meter.ContourMeter;
import dev.kerf.verify.Rules;
import dev.kerf.verify.TrajectoryChecker;
import dev.kerf.verify.internal.ProgramTee;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.eclipse.collections.impl.lazy.iterator.TapIterator;
import org.jspecify.annotations.Nullable;

/** A G-code program. A file is interpreted twice: once to refuse it before any motion, and once as it is planned. */
public final class ProgramSource implements Source {
    private static final int MOVES_BETWEEN_UPDATES = 1 << 16;
    private static final int FILE_BATCH = 256;

    private final Input input;
    private final MachineConfig config;
    private final int threads;
    private final Consumer<Diagnostic> warnings;
    private final AtomicLong warningsGiven = new AtomicLong();

    /** What the first reading found; null if there was none, as for a pipe, or it stopped early. */
    private Summary.@Nullable Contents counted;

    /** About how many lines the file has, if the first reading stopped early; otherwise zero. */
    private long lines;

    /** How the first reading understood the text or, without a whole one, how the latest has so far. */
    private volatile Supplier<Optional<Reading>> latest = Optional::empty;

    /** {@code warnings} gets each one once, however often the program is read. */
    public ProgramSource(Input input, MachineConfig config, int threads, Consumer<Diagnostic> warnings) {
        this.input = input;
        this.config = config;
        this.threads = threads;
        this.warnings = warnings;
    }

    /** Makes the first reading of an input that can be read again, and has {@code check} judge it. It stops after {@code mostMoves}. */
    public void check(Consumer<Instruction> check, long mostMoves, Progress progress) throws IOException {
        Census census = new Census();
        try (Program program = newReading()) {

            while (census.moves() < mostMoves && program.hasNext()) {
                Instruction instruction = program.next();
                check.accept(instruction);
                census.add(instruction);
                if (census.moves() % MOVES_BETWEEN_UPDATES == 0 && instruction instanceof Move move) {
                    progress.reading(move.line());
                }
            }
            if (program.hasNext()) {
                lines = SourceLines.estimateCount(input);
            } else {
                check.accept(new Event.Command(0, Event.Kind.END, 0));
                counted = census.contents();
            }
            Reading reading = program.reading();
            latest = () -> Optional.of(reading);
        }
        if (counted != null && counted.moves() == 0) {
            warnings.accept(
                    new Diagnostic(Diagnostic.Severity.WARNING, input.name(), 0, 0, "the program moves nothing", ""));
        }
    }

    /** It passes on only those warnings that no earlier reading has given. */
    private Program newReading() throws IOException {
        AtomicLong seen = new AtomicLong();
        Consumer<Diagnostic> fresh = warning -> {
            long number = seen.incrementAndGet();
            if (warningsGiven.compareAndSet(number - 1, number)) {
                warnings.accept(warning);
            }
        };
        return input.openProgram(
                machine(), config.setup().toBuilder().warnings(fresh).build());
    }

    public Program open() throws IOException {
        Program program = newReading();
        if (counted == null) {
            latest = () -> Optional.of(program.reading());
        }
        return program;
    }

    @Override
    public Machine machine() {
        return config.machine();
    }

    @Override
    public Optional<Reading> reading() {
        return latest.get();
    }

    /** Returns the judge of a pass, of which {@code read} counts what has been interpreted, and {@code reached} what the checker has taken. */
    public Judge judge(TrajectoryChecker checker, Census read, Census reached) {
        return new Judge(
                checker,
                ContourMeter.along(checker),
                time -> share(reached.moves()),
                () -> counted != null ? counted : read.contents());
    }

    private double share(long moves) {
        if (counted != null) {
            return moves / (counted.moves() + 1.0);
        }
        return lines == 0 ? Double.NaN : Math.min(moves, lines) / (lines + 1.0);
    }

    @Override
    public Motion start() throws IOException {
        Program program = open();
        Census read = new Census();
        Census reached = new Census();
        ProgramTee tee = new ProgramTee(
                counted != null ? program : new TapIterator<>(program, next -> count(next, read)),
                input.isRereadable() ? FILE_BATCH : 1);
        TrajectoryChecker checker =
                TrajectoryChecker.of(machine(), new TapIterator<>(tee.forChecker(), reached::add), Rules.planned());
        return new Motion(Planner.plan(machine(), tee.forPlanner(), threads), judge(checker, read, reached), program);
    }

    /** A program with far more moves than lines may be in an endless loop, which a reading alone finds much sooner. */
    private void count(Instruction instruction, Census read) {
        read.add(instruction);
        if (lines > 0 && read.moves() == 2 * lines + 1 && instruction instanceof Move) {
            try (Program whole = newReading()) {
                whole.forEachRemaining(unused -> {});
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
        }
    }
}
