package dev.kerf.cli;

import dev.kerf.control.Servos;
import dev.kerf.gcode.Move;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.plan.Limit;
import dev.kerf.plan.Setpoint;
import dev.kerf.plan.Trajectory;
import dev.kerf.run.RunResult;
import dev.kerf.run.Tick;
import dev.kerf.verify.Peak;
import dev.kerf.verify.TrajectoryChecker;
import dev.kerf.verify.Verdict;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Takes a job's ticks one by one: has each judged, adds it to the figures and passes it on. Memory does not grow. */
final class Tally implements AutoCloseable {
    private static final int CUTTING = 0;
    private static final int RAPID = 1;
    private static final int DWELL = 2;
    private static final int TICKS_BETWEEN_UPDATES = 4096;

    private final Job job;
    private final Job.Judge motion;
    private final TrajectoryChecker checker;
    private final Sample.Listener listener;
    private final Progress progress;
    private final LostTime lostTime;
    private final Axis[] axes;
    private final Sample sample = new Sample();
    private final double[] previous;
    private final long[] ticksOf = new long[3];
    private final double[] lengthOf = new double[3];
    private final double[] axisTravel = new double[Axis.COUNT];
    private final long started = System.nanoTime();
    private long ticks;
    private double leastTolerance = Double.POSITIVE_INFINITY;
    private double mostTolerance;
    private Peak contour = new Peak(0, 0, 0);

    /** Spent on the listener and the servos, which are no part of the planning time. */
    private long otherNanos;

    Tally(Job job, Job.Judge motion, Sample.Listener listener) {
        this.job = job;
        this.motion = motion;
        this.listener = listener;
        checker = motion.checker();
        progress = new Progress(job.terminal());
        lostTime = new LostTime(job.machine().period());
        axes = job.machine().axes().toArray(Axis[]::new);
        previous = job.machine().start().toArray();
    }

    /** Adds a tick of a plan. */
    void add(Setpoint setpoint) throws IOException {
        count(setpoint);
        if (listener != Sample.Listener.NONE) {
            long before = System.nanoTime();
            listener.accept(sample);
            otherNanos += System.nanoTime() - before;
        }
    }

    /** Adds a tick of a servo run. */
    void add(Tick tick) {
        count(tick.setpoint());
        System.arraycopy(sample.reference, 0, sample.actual, 0, Axis.COUNT);
        for (Axis axis : axes) {
            sample.actual[axis.ordinal()] = tick.actual(axis);
            sample.effort[axis.ordinal()] = tick.effort(axis);
        }
        motion.measureContour(sample);
        if (sample.contourError > contour.value()) {
            contour = new Peak(sample.contourError, sample.setpoint.time(), sample.contourLine);
        }
        try {
            listener.accept(sample);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** Returns a view of the trajectory under which only the time spent in it counts as planning. */
    Trajectory timed(Trajectory trajectory) {
        return new Trajectory() {
            private long left = System.nanoTime();

            @Override
            public Machine machine() {
                return trajectory.machine();
            }

            @Override
            public boolean next(Setpoint setpoint) {
                otherNanos += System.nanoTime() - left;
                boolean more = trajectory.next(setpoint);
                left = System.nanoTime();
                return more;
            }
        };
    }

    private void count(Setpoint setpoint) {
        sample.setpoint = setpoint;
        double[] position = sample.reference;
        setpoint.copyPosition(position);
        checker.accept(position, setpoint.line());
        // A tick stands for the period that ends on it, so the first has no time.
        if (ticks++ > 0) {
            Move move = setpoint.move();
            int phase = move != null
                    ? move.feed().isRapid() ? RAPID : CUTTING
                    : setpoint.limit().kind() == Limit.Kind.REST ? DWELL : CUTTING;
            if (move != null) {
                leastTolerance = Math.min(leastTolerance, move.mode().tolerance());
                mostTolerance = Math.max(mostTolerance, move.mode().tolerance());
            }
            double squared = 0;
            for (int axis = 0; axis < Axis.COUNT; axis++) {
                double step = position[axis] - previous[axis];
                axisTravel[axis] += Math.abs(step);
                squared += axis <= Axis.Z.ordinal() ? step * step : 0;
                previous[axis] = position[axis];
            }
            ticksOf[phase]++;
            lengthOf[phase] += Math.sqrt(squared);
            lostTime.add(setpoint.line(), setpoint.time(), setpoint.limit(), setpoint.pace());
        }
        if (ticks % TICKS_BETWEEN_UPDATES == 0) {
            progress.show(motion.progress(setpoint.time()), setpoint.line());
        }
    }

    /** Ends a plan. */
    Summary finish() throws IOException {
        return summary(checker.finish(), true, Optional.empty());
    }

    /** Ends a run; {@code whole} is false if a fault or the operator cut it short. */
    Summary finish(Servos servos, RunResult result, boolean whole) throws IOException {
        Verdict verdict =
                whole ? checker.finish() : checker.finishEarly(result.fault().isEmpty());
        return summary(verdict, whole, Optional.of(new Summary.Tracking(servos, result, contour)));
    }

    private Summary summary(Verdict verdict, boolean whole, Optional<Summary.Tracking> tracking) throws IOException {
        double planning = (job.readingNanos() + System.nanoTime() - started - otherNanos) / 1e9;
        progress.close();
        List<LostTime.OnLine> lines = lostTime.worstLines();
        Map<Integer, String> text = SourceLines.read(
                job.file(), lines.stream().map(LostTime.OnLine::line).toList());
        return new Summary(
                job.file().name(),
                job.machine(),
                job.source().contents(),
                whole,
                planning,
                new Summary.Phases(phase(CUTTING), phase(RAPID), phase(DWELL), Position.of(axisTravel)),
                new Summary.Losses(lostTime.byLimit(), lines, text),
                new Summary.Tolerances(Math.min(leastTolerance, mostTolerance), mostTolerance),
                motion.fallbackStops(),
                verdict,
                tracking);
    }

    private Summary.Phase phase(int phase) {
        return new Summary.Phase(ticksOf[phase] * job.machine().period(), lengthOf[phase]);
    }

    @Override
    public void close() {
        progress.close();
    }
}
