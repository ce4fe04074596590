package dev.kerf.report;

import dev.kerf.config.MachineConfig;
import dev.kerf.control.Servos;
import dev.kerf.gcode.Program;
import dev.kerf.machine.Diagnostic;
import dev.kerf.machine.RefusedException;
import dev.kerf.plan.Planner;
import dev.kerf.plan.Setpoint;
import dev.kerf.plan.TimedPoint;
import dev.kerf.report.internal.SourceLines;
import dev.kerf.report.internal.tally.Judge;
import dev.kerf.report.internal.tally.PointsSource;
import dev.kerf.report.internal.tally.ProgramSource;
import dev.kerf.report.internal.tally.Source;
import dev.kerf.report.internal.tally.Tally;
import dev.kerf.report.internal.tally.WorkFit;
import dev.kerf.run.Tick;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * A G-code program or a table of timed points that has been read and accepted for a machine.
 *
 * <pre>{@code
 * MachineConfig mill = MachineFile.read(Path.of("mill.ini"), System.err::println);
 * Job job = Job.read(Path.of("pocket.ngc"), mill, System.err::println);
 * System.out.print(job.plan().text());
 * }</pre>
 *
 * <p>{@link #plan} and {@link #run} each read the input again, and have the independent checker judge every tick. So a
 * job holds no open file, it can be planned and run any number of times, and memory does not grow with a program.
 */
public final class Job {
    private final Input input;
    private final MachineConfig config;
    private final Source source;
    private final Consumer<Diagnostic> warnings;
    private final Supplier<? extends Progress> progress;
    private final long readingNanos;
    private final AtomicBoolean wasOpened = new AtomicBoolean();

    private Job(Builder builder, Source source, long readingNanos) {
        input = builder.input;
        config = builder.config.with(source.machine());
        warnings = builder.warnings;
        progress = builder.progress;
        this.source = source;
        this.readingNanos = readingNanos;
    }

    /**
     * Reads and checks a whole file, so that a refusal comes before any motion.
     *
     * @param warnings gets those about the input, and later those about the servos
     * @throws RefusedException with the place of each error
     */
    public static Job read(Path file, MachineConfig config, Consumer<Diagnostic> warnings) throws IOException {
        return builder(Input.of(file), config, warnings).read();
    }

    /** Prepares to read an input with other settings than those of {@link #read}. */
    public static Builder builder(Input input, MachineConfig config, Consumer<Diagnostic> warnings) {
        return new Builder(input, config, warnings);
    }

    /** Returns what was read. */
    public Input input() {
        return input;
    }

    /** Returns the machine and its servos, standing where this motion starts. */
    public MachineConfig config() {
        return config;
    }

    /** Returns the timed points, or nothing if the input is G-code. */
    public List<TimedPoint> points() {
        return source instanceof PointsSource table ? table.points() : List.of();
    }

    /**
     * Starts a new reading of the G-code, which repeats no warning.
     *
     * @throws IllegalStateException if the input holds timed points
     */
    public Program openProgram() throws IOException {
        ProgramSource program = program();
        claimInput();
        return program.open();
    }

    /** Plans the motion, with no servos. */
    public Summary plan() throws IOException {
        return plan(Tally.UNOBSERVED);
    }

    /** Plans the motion, and shows each setpoint to an observer. The setpoint is filled in place. */
    public Summary plan(Consumer<Setpoint> observer) throws IOException {
        try (Source.Motion motion = start();
                Progress shown = progress.get()) {
            return tally(motion.judge(), shown).plan(motion.trajectory(), observer);
        } catch (RefusedException refused) {
            throw SourceLines.locate(refused, input);
        }
    }

    /** Runs the motion on the machine file's simulated servos, to its end or to a fault. */
    public Summary run() throws IOException {
        return run(config.servos());
    }

    /** Does the same on other servos. */
    public Summary run(Servos servos) throws IOException {
        return run(servos, sample -> {});
    }

    /**
     * Runs the motion on simulated servos, to its end or to a fault, after a warning for each drive that is too weak.
     *
     * @param servos those of {@link #config()}, or a variation of them
     * @param observer sees every tick
     * @throws RefusedException if a loop is unstable
     */
    public Summary run(Servos servos, Consumer<? super Sample> observer) throws IOException {
        servos.warnings().forEach(warnings);
        servos.requireStable();
        try (Source.Motion motion = start();
                Progress shown = progress.get()) {
            return tally(motion.judge(), shown).run(motion.trajectory(), servos, observer);
        } catch (RefusedException refused) {
            throw SourceLines.locate(refused, input);
        }
    }

    /**
     * Starts the report of a live session that will run this program on {@code servos}.
     *
     * @param observer sees every tick, on the session's listener thread
     * @throws IllegalStateException if the input holds timed points
     */
    public LiveReport live(Servos servos, Consumer<? super Sample> observer) {
        return new LiveReport(this, program(), servos, progress.get(), observer);
    }

    private Source.Motion start() throws IOException {
        claimInput();
        return source.start();
    }

    /** A pipe that was read before would pass for an empty program. */
    private void claimInput() {
        if (wasOpened.getAndSet(true) && !input.isRereadable()) {
            throw new IllegalStateException(input.name() + " can be read only once");
        }
    }

    private ProgramSource program() {
        if (source instanceof ProgramSource program) {
            return program;
        }
        throw new IllegalStateException(input.name() + " holds timed points, not G-code");
    }

    Tally tally(Judge judge, Progress shown) {
        return new Tally(input, source, readingNanos, judge, shown);
    }

    /** The settings for reading a job. Those of the interpreter are in the {@link MachineConfig#setup()}. */
    public static final class Builder {
        private final Input input;
        private final MachineConfig config;
        private final Consumer<Diagnostic> warnings;
        private int threads = Runtime.getRuntime().availableProcessors();
        private long checkedMoves = Long.MAX_VALUE;
        private boolean fitTime;
        private boolean trueTravel;
        private Supplier<? extends Progress> progress = () -> new Progress() {};

        private Builder(Input input, MachineConfig config, Consumer<Diagnostic> warnings) {
            this.input = input;
            this.config = config;
            this.warnings = warnings;
        }

        /** Sets how many threads plan G-code; the default is one for each core. The motion is the same for any. */
        public Builder threads(int count) {
            if (count < 1) {
                throw new IllegalArgumentException("planning needs at least one thread, not " + count);
            }
            threads = count;
            return this;
        }

        /**
         * Has {@link #read()} check only so many moves. That saves a reading of a long program, where no harm comes of a
         * refusal in the middle of a pass. The default is all.
         */
        public Builder checkedMoves(long count) {
            if (count < 0) {
                throw new IllegalArgumentException("a number of moves cannot be " + count);
            }
            checkedMoves = count;
            return this;
        }

        /** Turns on time fitting, which stretches the times of timed points just enough to hold the limits. */
        public Builder fitTime(boolean on) {
            fitTime = on;
            return this;
        }

        /**
         * Holds a program to the machine's true travel, as a live session must, even if its work offsets are not known. By
         * default such a program is accepted if some work zero would fit it.
         */
        public Builder trueTravel(boolean on) {
            trueTravel = on;
            return this;
        }

        /** Sets what makes a display of progress for each pass. */
        public Builder progress(Supplier<? extends Progress> displays) {
            progress = displays;
            return this;
        }

        /**
         * Reads and checks the whole input. One that is not {@linkplain Input#isRereadable() rereadable} is left unread:
         * it serves for one pass, during which it may be refused.
         *
         * @throws RefusedException with the place of each error
         */
        public Job read() throws IOException {
            long started = System.nanoTime();
            try (Progress shown = progress.get()) {
                Source source = input.holdsTimedPoints()
                        ? PointsSource.read(input, config.machine(), fitTime, warnings)
                        : readProgram(shown);
                return new Job(this, source, System.nanoTime() - started);
            } catch (RefusedException refused) {
                throw SourceLines.locate(refused, input);
            }
        }

        private Source readProgram(Progress shown) throws IOException {
            ProgramSource program =
                    new ProgramSource(input, trueTravel ? config : config.withWorkZeroAnywhere(), threads, warnings);
            if (input.isRereadable()) {
                if (!trueTravel) {
                    WorkFit.check(input, config);
                }
                program.check(Planner.check(program.machine()), checkedMoves, shown);
            }
            return program;
        }
    }

    /** Is told now and then how far one pass through a job has come, and is closed when that pass ends. */
    public interface Progress extends AutoCloseable {
        /** The first reading, whose length is not known yet, has reached a line. */
        default void reading(int line) {}

        /** The motion has reached a line. {@code share} is from 0 to 1, or NaN for a pipe, which has no known end. */
        default void moving(double share, int line) {}

        @Override
        default void close() {}
    }

    /** A tick of a job, with its contour error. Like any tick it is valid only during the call that hands it over. */
    public interface Sample extends Tick {
        /** Returns how far the tool is from the programmed path, in mm. */
        double contourError();
    }
}
