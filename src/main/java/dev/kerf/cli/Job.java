package dev.kerf.cli;

import dev.kerf.config.MachineConfig;
import dev.kerf.control.Servos;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Machine;
import dev.kerf.machine.RefusedException;
import dev.kerf.plan.Setpoint;
import dev.kerf.plan.Trajectory;
import dev.kerf.run.Execution;
import dev.kerf.run.RunResult;
import dev.kerf.verify.TrajectoryChecker;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/**
 * A program or a table of timed points that has been read and accepted for a machine. {@link #plan} and {@link #run}
 * each go through its motion once, judge every tick and return the figures.
 *
 * @param inputs what an output must not overwrite
 * @param readingNanos how long the first reading took
 */
record Job(InputFile file, List<Path> inputs, MachineConfig config, Source source, long readingNanos, Terminal terminal)
        implements Closeable {
    /** Where the motion comes from. */
    sealed interface Source permits ProgramSource, PointsSource {
        /** Returns the machine, with the tolerance and the start that this motion has. */
        Machine machine();

        Contents contents();

        /** Starts a new reading of the motion. */
        Motion start() throws IOException;
    }

    /** Judges one pass through the motion. */
    interface Judge {
        TrajectoryChecker checker();

        /** Fills in the contour error of a sample that the checker has just been given. */
        default void measureContour(Sample sample) {
            sample.contourError = checker().contourError(sample.actual);
            sample.contourLine = checker().contourLine();
        }

        /** Returns the share that is done at {@code time} seconds, from 0 to 1. */
        double progress(double time);

        int fallbackStops();
    }

    /** One reading of the motion, and its judge. */
    interface Motion extends Judge, AutoCloseable {
        Trajectory trajectory();

        @Override
        default int fallbackStops() {
            return trajectory().fallbackStops();
        }

        @Override
        void close() throws IOException;
    }

    /**
     * What the input holds.
     *
     * @param moves for timed points, the intervals between them
     * @param timeStretch the factor that {@code --fit-time} put on the times; otherwise 1
     */
    record Contents(boolean timedPoints, long moves, long toolChanges, long pauses, double timeStretch) {}

    Machine machine() {
        return source.machine();
    }

    /** Returns the machine file's servos, standing where this motion starts. */
    Servos servos() {
        Servos servos = config.servos();
        if (!servos.machine().start().equals(machine().start())) {
            servos = Servos.defaults(machine());
            for (Axis axis : machine().axes()) {
                servos = servos.with(config.servos().get(axis));
            }
        }
        return servos;
    }

    /** Plans, with no servos. */
    Summary plan(Sample.Listener listener) throws IOException {
        try (Motion motion = source.start();
                Tally tally = new Tally(this, motion, listener)) {
            Trajectory trajectory = motion.trajectory();
            Setpoint setpoint = new Setpoint();
            while (trajectory.next(setpoint)) {
                tally.add(setpoint);
            }
            return tally.finish();
        } catch (RefusedException refused) {
            throw SourceLines.locate(refused, file);
        }
    }

    /** Warns of drives that are too weak, refuses an unstable loop, then runs on simulated axes to the end or a fault. */
    Summary run(Servos servos, Sample.Listener listener) throws IOException {
        servos.warnings().forEach(terminal::report);
        servos.requireStable();
        try (Motion motion = source.start();
                Tally tally = new Tally(this, motion, listener)) {
            RunResult result = Execution.run(tally.timed(motion.trajectory()), servos, tally::add);
            return tally.finish(servos, result, result.fault().isEmpty());
        } catch (RefusedException refused) {
            throw SourceLines.locate(refused, file);
        }
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
