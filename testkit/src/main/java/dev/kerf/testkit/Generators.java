package dev.kerf.testkit;

import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.plan.OnlineTrajectory;
import dev.kerf.plan.TimedPoint;
import dev.kerf.plan.Trajectory;
import dev.kerf.testkit.Generators.OperatorAction.Kind;
import dev.kerf.testkit.internal.generate.FigurePrograms;
import dev.kerf.testkit.internal.generate.ProgramRecipe;
import dev.kerf.testkit.internal.generate.RandomKinematics;
import dev.kerf.testkit.internal.generate.RandomMachine;
import dev.kerf.testkit.internal.generate.RandomScript;
import dev.kerf.testkit.internal.generate.Recipe;
import dev.kerf.testkit.internal.generate.Sampler;
import dev.kerf.testkit.internal.generate.ShrinkableValue;
import dev.kerf.testkit.internal.generate.SpindlePrograms;
import dev.kerf.testkit.internal.generate.TipPrograms;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;

/** Generators for jqwik properties. What they make depends on jqwik's seed alone, and shrinks when a property fails. */
public final class Generators {
    private static final double SNUG_CHANCE = 0.2;

    private Generators() {}

    /**
     * Returns machines of two to six axes, with no travel limits. Velocities span three decades around 60 mm/s, and
     * accelerations more. Jerks go up to 1e9. Periods run from 0.25 to 4 ms, and tolerances from 0.0005 to 1 mm.
     */
    public static Arbitrary<Machine> machines() {
        return machines(RandomMachine::draw);
    }

    /**
     * Returns programs of a few seconds on random {@link #machines()}. A fifth have a travel that the path touches.
     *
     * @param figures what the programs are made of; all kinds if none is named
     */
    public static Arbitrary<Scenario> scenarios(Figure... figures) {
        List<Figure> kinds = orAll(figures);
        return shrinking(random -> recipe(random, kinds));
    }

    /**
     * Returns programs of a few seconds that keep to one machine's axes and travel.
     *
     * @param figures what the programs are made of; all kinds if none is named. Where the machine lacks the axes for
     *     one, lines stand in.
     */
    public static Arbitrary<Scenario> scenarios(Machine machine, Figure... figures) {
        List<Figure> kinds = orAll(figures);
        return shrinking(random ->
                new ProgramRecipe(machine, FigurePrograms.draw(new Sampler(random), machine, kinds), false, false));
    }

    /**
     * Returns machines like {@link #machines()} that have kinematics: table-table, head-table, head-head and nutating ones,
     * and some with one rotary axis or three. A fifth have their axes askew, and some axes wrap.
     */
    public static Arbitrary<Machine> fiveAxisMachines() {
        return machines(RandomKinematics::draw);
    }

    /**
     * Returns programs of a few seconds that place the tool's tip, on random {@link #fiveAxisMachines()}: swings about a
     * tip that stands still, CAM curves, passes near a pole, arcs, and work in tilted planes. A fifth have a travel that
     * the motors touch.
     */
    public static Arbitrary<Scenario> fiveAxisScenarios() {
        return shrinking(Generators::tipRecipe);
    }

    /**
     * Returns programs of a few seconds that thread, tap, orient the spindle and face under G96, on random {@link #machines()} with
     * X and Z. More than half have a spindle that takes time to change its speed.
     */
    public static Arbitrary<Scenario> spindleScenarios() {
        return shrinking(random -> SpindlePrograms.draw(new Sampler(random)));
    }

    /**
     * Returns 2 to 30 points within a machine's travel, the first at its start at time zero. The gaps run from 0.01 to 2
     * s, and many ask more than the limits allow. A curve through points near the travel's ends may leave it.
     */
    public static Arbitrary<List<TimedPoint>> timedPoints(Machine machine) {
        Arbitrary<List<Integer>> speeds = Arbitraries.integers()
                .between(-100, 100)
                .list()
                .ofSize(machine.axes().size());
        return Combinators.combine(Arbitraries.integers().between(1, 200), speeds)
                .as(Stride::new)
                .list()
                .ofMinSize(1)
                .ofMaxSize(29)
                .map(strides -> walk(machine, strides));
    }

    /**
     * Returns up to 12 actions in order of their ticks. Some come within a few ticks of each other. A last hold is
     * followed by a resume, so that the program can end.
     *
     * @param ticks the actions fall before this tick, which must be positive
     */
    public static Arbitrary<List<OperatorAction>> operatorActions(int ticks) {
        if (ticks < 1) {
            throw new IllegalArgumentException("actions need at least one tick to happen in, not " + ticks);
        }
        Arbitrary<Integer> when = Arbitraries.integers().between(0, ticks - 1);
        Arbitrary<Integer> soon = Arbitraries.integers().between(0, 20);
        Arbitrary<List<OperatorAction>> burst =
                when.flatMap(start -> action(soon.map(delay -> Math.min(ticks - 1, start + delay)))
                        .list()
                        .ofMinSize(1)
                        .ofMaxSize(2));
        return burst.list().ofMaxSize(6).map(bursts -> resumed(bursts, ticks - 1));
    }

    /**
     * Returns a few seconds of calls for an {@link OnlineTrajectory}: targets that jump or move at every tick,
     * velocities, stops, speeds and lowered limits. The targets are within the machine's travel, and may be on its ends.
     */
    public static Arbitrary<OnlineScript> onlineScripts(Machine machine) {
        return RandomScript.on(machine);
    }

    static ProgramRecipe recipe(Random random, List<Figure> kinds) {
        Sampler sampler = new Sampler(random);
        Machine machine = RandomMachine.draw(sampler);
        return new ProgramRecipe(
                machine, FigurePrograms.draw(sampler, machine, kinds), true, sampler.chance(SNUG_CHANCE));
    }

    static Recipe tipRecipe(Random random) {
        Sampler sampler = new Sampler(random);
        return TipPrograms.draw(sampler, RandomKinematics.draw(sampler));
    }

    private static Arbitrary<Machine> machines(Function<Sampler, Machine> draw) {
        return Arbitraries.fromGenerator(
                random -> new ShrinkableValue<>(draw.apply(new Sampler(random)), RandomMachine::simpler, machine ->
                        new long[] {RandomMachine.oddness(machine)}));
    }

    private static Arbitrary<Scenario> shrinking(Function<Random, Recipe> draw) {
        return Arbitraries.<Recipe>fromGenerator(
                        random -> new ShrinkableValue<>(draw.apply(random), Recipe::smaller, Recipe::size))
                .map(Recipe::scenario);
    }

    private static List<Figure> orAll(Figure... figures) {
        return List.of(figures.length == 0 ? Figure.values() : figures);
    }

    private static List<TimedPoint> walk(Machine machine, List<Stride> strides) {
        List<TimedPoint> points = new ArrayList<>(List.of(new TimedPoint(1, 0, machine.start())));
        Position at = machine.start();
        int hundredths = 0;
        for (Stride stride : strides) {
            hundredths += stride.hundredths();
            for (int i = 0; i < machine.axes().size(); i++) {
                Axis axis = machine.axes().get(i);
                AxisLimits limits = machine.limits(axis);
                double distance = limits.velocity() * stride.percents().get(i) * stride.hundredths() / 1e4;
                at = at.with(axis, Math.max(limits.min(), Math.min(limits.max(), at.get(axis) + distance)));
            }
            points.add(new TimedPoint(points.size() + 1, hundredths / 100.0, at));
        }
        return List.copyOf(points);
    }

    private static Arbitrary<OperatorAction> action(Arbitrary<Integer> ticks) {
        return Arbitraries.of(Kind.class).flatMap(kind -> {
            Arbitrary<Double> values =
                    switch (kind) {
                        case HOLD, RESUME -> Arbitraries.just(0.0);
                        case FEED_OVERRIDE -> percent(10, 200);
                        case RAPID_OVERRIDE -> percent(5, 100);
                        case STALL -> Arbitraries.integers().between(1, 2000).map(Integer::doubleValue);
                    };
            return Combinators.combine(ticks, values).as((tick, value) -> new OperatorAction(tick, kind, value));
        });
    }

    private static Arbitrary<Double> percent(int least, int most) {
        return Arbitraries.integers().between(least, most).shrinkTowards(100).map(percent -> percent / 100.0);
    }

    private static List<OperatorAction> resumed(List<List<OperatorAction>> bursts, int lastTick) {
        List<OperatorAction> actions = new ArrayList<>();
        bursts.forEach(actions::addAll);
        actions.sort(Comparator.comparingInt(OperatorAction::tick));
        boolean held = false;
        for (OperatorAction action : actions) {
            held = action.kind() == Kind.HOLD || (held && action.kind() != Kind.RESUME);
        }
        if (held) {
            actions.add(new OperatorAction(lastTick, Kind.RESUME, 0));
        }
        return List.copyOf(actions);
    }

    /** The time to the next point in hundredths of a second, and each axis's mean speed in percent of its limit. */
    private record Stride(int hundredths, List<Integer> percents) {}

    /**
     * Something that an operator or a sender does while a program runs.
     *
     * @param tick the tick before which it happens, counted from 0
     * @param kind what happens
     * @param value a factor for an override, a number of ticks for a stall; otherwise zero
     */
    public record OperatorAction(int tick, Kind kind, double value) {
        /** What can happen. */
        public enum Kind {
            /** Feed hold. */
            HOLD,
            /** Cycle start. */
            RESUME,
            /** The feed override is set to a factor from 0.1 to 2. */
            FEED_OVERRIDE,
            /** The rapid override is set to a factor from 0.05 to 1. */
            RAPID_OVERRIDE,
            /** No more of the program arrives for a while. */
            STALL
        }
    }

    /** Calls to make on an {@link OnlineTrajectory} as it runs, of which the last sets a target. It prints as those calls. */
    public interface OnlineScript {
        /** Returns the machine that the script is for. */
        Machine machine();

        /** Returns the last target, on which the motion must end. */
        Position end();

        /** Returns the motion of a new {@link OnlineTrajectory} that gets the calls. Where it is at rest, the next comes at once. */
        Trajectory trajectory();
    }
}
