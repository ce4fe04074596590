package dev.kerf.report.internal.tally;

import dev.kerf.control.Servos;
import dev.kerf.gcode.Move;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Diagnostic;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.plan.Limit;
import dev.kerf.plan.Setpoint;
import dev.kerf.plan.Setpoint.Wait;
import dev.kerf.plan.Trajectory;
import dev.kerf.report.Input;
import dev.kerf.report.Job.Progress;
import dev.kerf.report.Job.Sample;
import dev.kerf.report.Summary;
import dev.kerf.report.Summary.TipFigures;
import dev.kerf.report.Summary.Tracking;
import dev.kerf.report.internal.SourceLines;
import dev.kerf.run.Execution;
import dev.kerf.run.RunResult;
import dev.kerf.run.SessionTiming;
import dev.kerf.run.Tick;
import dev.kerf.run.meter.ContourMeter;
import dev.kerf.verify.TrajectoryChecker;
import dev.kerf.verify.Verdict;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Takes a job's ticks one by one: has each judged, and adds it to the figures. Memory does not grow. */
public final class Tally {
    /** An observer that need not be timed. */
    public static final Consumer<Setpoint> UNOBSERVED = setpoint -> {};

    private static final int CUTTING = 0;
    private static final int RAPID = 1;
    private static final int DWELL = 2;
    private static final int CALLS_BETWEEN_UPDATES = 4096;

    private final Input input;
    private final Source source;
    private final long readingNanos;
    private final Judge judge;
    private final Machine machine;
    private final TrajectoryChecker checker;
    private final Progress progress;
    private final LostTime lostTime;
    private final OperationsTally operations = new OperationsTally();
    private final ContourMeter contour;

    /** Null on a machine with no kinematics. */
    private final @Nullable TipTally tip;

    private final double[] position = new double[Axis.COUNT];
    private final double[] previous;
    private final long[] ticksOf = new long[3];
    private final double[] lengthOf = new double[3];
    private final double[] axisTravel = new double[Axis.COUNT];
    private final long started = System.nanoTime();
    private long ticks;
    private int callsSinceUpdate;

    // Ticks that are alike and not yet in the figures: how many, what they share, when they began and where they end.
    private long unbooked;
    private @Nullable Move move;
    private int line;
    private Limit limit = Limit.REST;
    private Wait wait = Wait.NONE;
    private double pace;
    private boolean eventful;
    private double time;
    private final double[] reached = new double[Axis.COUNT];

    private double leastTolerance = Double.POSITIVE_INFINITY;
    private double mostTolerance;

    /** Spent on the observer and the servos, which are no part of the planning time. */
    private long otherNanos;

    /** {@code readingNanos} is how long the first reading of the input took. */
    public Tally(Input input, Source source, long readingNanos, Judge judge, Progress progress) {
        this.input = input;
        this.source = source;
        this.readingNanos = readingNanos;
        this.judge = judge;
        this.progress = progress;
        machine = source.machine();
        checker = judge.checker();
        lostTime = new LostTime(machine.period());
        contour = judge.contour();
        tip = machine.kinematics().isEmpty() ? null : new TipTally();
        previous = machine.start().toArray();
    }

    /** Takes a whole plan, and shows each tick to the observer. */
    public Summary plan(Trajectory trajectory, Consumer<Setpoint> observer) throws IOException {
        Setpoint setpoint = new Setpoint();
        while (trajectory.next(setpoint)) {
            count(setpoint, setpoint.spindleAngle());
            if (observer == UNOBSERVED) {
                skipSteady(trajectory, setpoint);
            } else {
                long before = System.nanoTime();
                observer.accept(setpoint);
                otherNanos += System.nanoTime() - before;
            }
        }
        return summary(true, trajectory.fallbackStops(), Optional.empty(), Optional.empty());
    }

    /** Takes a whole run on simulated servos, and shows each tick to the observer with its contour error. */
    public Summary run(Trajectory trajectory, Servos servos, Consumer<? super Sample> observer) throws IOException {
        RunResult result = Execution.run(timed(trajectory), servos, tick -> {
            count(tick.setpoint(), tick.spindleAngle());
            observer.accept(sample(tick));
        });
        Tracking tracking = new Tracking(servos, result, contour.worst(), OptionalDouble.empty());
        return summary(true, trajectory.fallbackStops(), Optional.of(tracking), Optional.empty());
    }

    /** Adds a session's tick that the checker has just been given, and returns it with its contour error. */
    public Sample addJudged(Tick tick) {
        tick.setpoint().copyPosition(position);
        note(tick.setpoint(), 1);
        return sample(tick);
    }

    private Sample sample(Tick tick) {
        return new MeasuredTick(tick, contour, contour.mayBeWorst(tick) ? contour.measure(tick) : Double.NaN);
    }

    /** Returns a view of the trajectory under which only the time spent in it counts as planning. */
    private Trajectory timed(Trajectory trajectory) {
        return new Trajectory() {
            private long left = System.nanoTime();

            @Override
            public Machine machine() {
                return trajectory.machine();
            }

            @Override
            public void senseSpindle(double angle, int ticksBeforeNext) {
                trajectory.senseSpindle(angle, ticksBeforeNext);
            }

            @Override
            public boolean next(Setpoint setpoint) {
                // Steady ticks need no planning, and reading the clock would cost more than they do.
                if (trajectory.steadyTicks() > 0) {
                    return trajectory.next(setpoint);
                }
                otherNanos += System.nanoTime() - left;
                boolean more = trajectory.next(setpoint);
                left = System.nanoTime();
                return more;
            }
        };
    }

    /** Adds at one go the ticks that only repeat the latest step, as far as the checker has room for them. */
    private void skipSteady(Trajectory trajectory, Setpoint setpoint) {
        long count = checker.steadyTicks() == 0 ? 0 : Math.min(checker.steadyTicks(), trajectory.steadyTicks());
        if (count > 0) {
            trajectory.skip(count, setpoint);
            setpoint.copyPosition(position);
            checker.acceptSteady(position, count);
            note(setpoint, count);
        }
    }

    private void count(Setpoint setpoint, double spindleAngle) {
        setpoint.copyPosition(position);
        checker.accept(position, setpoint.line(), setpoint.events());
        checker.acceptSpindle(spindleAngle);
        note(setpoint, 1);
    }

    /** Steady ticks are booked together, so the figures are the same whether they came one by one or not. */
    @SuppressWarnings("ReferenceEquality") // Only to skip work.
    private void note(Setpoint setpoint, long count) {
        boolean alike = checker.isSteady()
                && setpoint.move() == move
                && setpoint.line() == line
                && setpoint.limit() == limit
                && setpoint.waitsFor() == wait
                && !eventful
                && setpoint.pace() == pace;
        if (!alike) {
            book();
            move = setpoint.move();
            line = setpoint.line();
            limit = setpoint.limit();
            wait = setpoint.waitsFor();
            eventful = !setpoint.events().isEmpty();
            operations.see(setpoint);
            pace = setpoint.pace();
            time = setpoint.time();
        }
        // A tick stands for the period that ends on it, so the first has no time.
        if (ticks > 0) {
            unbooked += count;
            System.arraycopy(position, 0, reached, 0, Axis.COUNT);
        }
        ticks += count;
        if (++callsSinceUpdate == CALLS_BETWEEN_UPDATES) {
            callsSinceUpdate = 0;
            progress.moving(judge.progress().applyAsDouble(setpoint.time()), setpoint.line());
        }
    }

    private void book() {
        if (unbooked == 0) {
            return;
        }
        int phase = move != null
                ? move.feed().isRapid() ? RAPID : CUTTING
                : limit.kind() == Limit.Kind.REST ? DWELL : CUTTING;
        if (move != null) {
            double tolerance = move.mode().toleranceOn(machine);
            leastTolerance = tolerance < leastTolerance ? tolerance : leastTolerance;
            mostTolerance = tolerance > mostTolerance ? tolerance : mostTolerance;
        }
        if (tip != null) {
            tip.add(move, previous, reached, limit, (1 - pace) * unbooked * machine.period());
        }
        double squared = 0;
        for (int axis = 0; axis < Axis.COUNT; axis++) {
            double step = reached[axis] - previous[axis];
            axisTravel[axis] += Math.abs(step);
            squared += axis <= Axis.Z.ordinal() ? step * step : 0;
            previous[axis] = reached[axis];
        }
        ticksOf[phase] += wait == Wait.NONE ? unbooked : 0;
        operations.add(unbooked, wait, phase == CUTTING);
        lengthOf[phase] += Math.sqrt(squared);
        lostTime.add(line, time, limit, pace, unbooked);
        unbooked = 0;
    }

    /** {@code allFed} is false if the operator or the input cut the session short. */
    public Summary finishSession(
            Servos servos, RunResult result, boolean allFed, SessionTiming timing, OptionalDouble leastLead)
            throws IOException {
        Tracking tracking = new Tracking(servos, result, contour.worst(), leastLead);
        return summary(allFed, timing.fallbackStops(), Optional.of(tracking), Optional.of(timing));
    }

    private Summary summary(
            boolean allFed, int fallbackStops, Optional<Tracking> tracking, Optional<SessionTiming> timing)
            throws IOException {
        boolean sound = tracking.flatMap(run -> run.result().fault()).isEmpty();
        boolean whole = allFed && sound;
        Verdict verdict = whole ? checker.finish() : checker.finishEarly(sound);
        book();
        // A session plans on a thread of its own, and mostly waits for the clock.
        double planning =
                timing.map(SessionTiming::planningSeconds).orElse((System.nanoTime() - started - otherNanos) / 1e9);
        List<Summary.LineLoss> lines = lostTime.worstLines();
        Map<Integer, String> text = SourceLines.read(
                input, lines.stream().map(Summary.LineLoss::line).toList());
        List<Diagnostic> warnings = new ArrayList<>(source.motionWarnings());
        tracking.filter(run -> !run.isMeasured())
                .ifPresent(run -> warnings.addAll(run.servos().warnings()));
        Optional<TipFigures> ofTip = tip == null ? Optional.empty() : tip.finish();
        for (TipFigures.Pole pole : ofTip.map(TipFigures::poles).orElse(List.of())) {
            warnings.add(new Diagnostic(Diagnostic.Severity.WARNING, "", 0, 0, pole.message(), ""));
        }
        return new Summary(
                input.name(),
                machine,
                judge.contents().get(),
                source.reading(),
                whole,
                readingNanos / 1e9 + planning,
                new Summary.Phases(phase(CUTTING), phase(RAPID), phase(DWELL), Position.of(axisTravel)),
                new Summary.Losses(lostTime.byLimit(), lines, text),
                new Summary.Tolerances(Math.min(leastTolerance, mostTolerance), mostTolerance),
                ofTip,
                operations.finish(machine.period()),
                fallbackStops,
                verdict,
                tracking,
                timing,
                List.copyOf(warnings));
    }

    private Summary.Phase phase(int phase) {
        return new Summary.Phase(ticksOf[phase] * machine.period(), lengthOf[phase]);
    }
}
