package dev.kerf.testkit.internal.generate;

import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.plan.OnlineTrajectory;
import dev.kerf.plan.Setpoint;
import dev.kerf.plan.Trajectory;
import dev.kerf.testkit.Generators.OnlineScript;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;

/** Draws an {@link OnlineScript}, and plays it. */
public final class RandomScript implements OnlineScript {
    /** Targets lie within this many seconds of the start, at top speed. */
    private static final double REACH_SECONDS = 0.5;

    private enum Kind {
        TARGET,
        MOVING_TARGET,
        VELOCITY,
        STOP,
        SPEED,
        LIMITS
    }

    /** What is drawn: the kind of call, the ticks until the next, and a percentage from -100 to 100 for each axis. */
    private record Step(Kind kind, int ticks, int axis, List<Integer> percents) {
        /** From 0.2 to 1, and 1 for the simplest step. */
        double lowering(int index) {
            return 1 - 0.008 * Math.abs(percents.get(index));
        }
    }

    /** A call, and the ticks that pass before the next. */
    private record Call(String text, Consumer<OnlineTrajectory> action, int ticks) {}

    private final Machine machine;
    private final List<Call> calls = new ArrayList<>();
    private Position target;

    private RandomScript(Machine machine, List<Step> steps, List<Integer> end) {
        this.machine = machine;
        target = machine.start();
        steps.forEach(this::add);
        addTarget(point(end), 0);
    }

    public static Arbitrary<OnlineScript> on(Machine machine) {
        Arbitrary<List<Integer>> percents =
                Arbitraries.integers().between(-100, 100).list().ofSize(Axis.COUNT);
        Arbitrary<Integer> ticks = Arbitraries.integers().between(0, 400);
        Arbitrary<Integer> axes =
                Arbitraries.integers().between(0, machine.axes().size() - 1);
        Arbitrary<Step> step = Combinators.combine(Arbitraries.of(Kind.class), ticks, axes, percents)
                .as(Step::new);
        return Combinators.combine(step.list().ofMaxSize(12), percents)
                .as((steps, end) -> new RandomScript(machine, steps, end));
    }

    @Override
    public Machine machine() {
        return machine;
    }

    @Override
    public Position end() {
        return target;
    }

    @Override
    public Trajectory trajectory() {
        OnlineTrajectory motion = new OnlineTrajectory(machine);
        Iterator<Call> left = calls.iterator();
        return new Trajectory() {
            private int ticksToCall;

            @Override
            public Machine machine() {
                return machine;
            }

            @Override
            public boolean next(Setpoint setpoint) {
                while (left.hasNext() && (ticksToCall <= 0 || motion.remainingTime() == 0)) {
                    Call call = left.next();
                    call.action.accept(motion);
                    ticksToCall = call.ticks;
                }
                ticksToCall--;
                return motion.next(setpoint);
            }

            @Override
            public void close() {
                motion.close();
            }
        };
    }

    private void add(Step step) {
        Axis axis = machine.axes().get(step.axis);
        AxisLimits limits = machine.limits(axis);
        switch (step.kind) {
            case TARGET -> addTarget(point(step.percents), step.ticks);
            case MOVING_TARGET -> {
                Position from = target;
                for (int tick = 1; tick <= step.ticks; tick++) {
                    addTarget(inTravel(from.towards(point(step.percents), (double) tick / step.ticks)::get), 1);
                }
            }
            case VELOCITY -> {
                // Up to a fifth more than the limit, as a joystick may ask.
                double velocity = 0.012 * step.percents.get(0) * limits.velocity();
                add(
                        "setVelocity(" + axis + ", " + velocity + ")",
                        motion -> motion.setVelocity(axis, velocity),
                        step.ticks);
            }
            case STOP -> add("stop()", OnlineTrajectory::stop, step.ticks);
            case SPEED -> {
                double fastest = machine.axes().stream()
                        .mapToDouble(each -> machine.limits(each).velocity())
                        .max()
                        .orElseThrow();
                double speed = step.lowering(0) * fastest;
                add("setSpeed(" + speed + ")", motion -> motion.setSpeed(speed), step.ticks);
            }
            case LIMITS -> {
                double v = step.lowering(0) * limits.velocity();
                double a = step.lowering(1) * limits.acceleration();
                double j = step.lowering(2) * limits.jerk();
                String text = "setLimits(" + axis + ", " + v + ", " + a + ", " + j + ")";
                add(text, motion -> motion.setLimits(axis, v, a, j), step.ticks);
            }
        }
    }

    private void addTarget(Position point, int ticks) {
        target = point;
        add("setTarget(" + point + ")", motion -> motion.setTarget(point), ticks);
    }

    private void add(String text, Consumer<OnlineTrajectory> action, int ticks) {
        calls.add(new Call(text, action, ticks));
    }

    private Position point(List<Integer> percents) {
        return inTravel(axis -> machine.start().get(axis)
                + percents.get(axis.ordinal())
                        / 100.0
                        * REACH_SECONDS
                        * machine.limits(axis).velocity());
    }

    private Position inTravel(ToDoubleFunction<Axis> wanted) {
        return Positions.each(axis -> machine.has(axis)
                ? Math.max(
                        machine.limits(axis).min(),
                        Math.min(machine.limits(axis).max(), wanted.applyAsDouble(axis)))
                : machine.start().get(axis));
    }

    @Override
    public String toString() {
        return calls.stream()
                .map(call -> call.text + ", then " + call.ticks + " ticks")
                .collect(Collectors.joining("\n", machine + "\n", ""));
    }
}
