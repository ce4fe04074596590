package dev.kerf.testkit;

import static dev.kerf.testkit.MotionAssert.assertThatMotion;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kerf.gcode.Instruction;
import dev.kerf.gcode.Move;
import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Machine;
import dev.kerf.plan.Planner;
import dev.kerf.plan.internal.path.Flattener;
import dev.kerf.verify.Verdict;
import dev.kerf.verify.Verdict.Violation.Kind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.statistics.Statistics;

/** Holds the checker against what is known without it: a search of every sample and every chord, and a theorem. */
class CheckerPropertiesTest {
    private static final double SAG = 2e-4;
    private static final int AVERAGED_TICKS = 12;
    private static final AxisLimits SLOW = AxisLimits.of(40, 400, 8000);
    private static final Machine MACHINE = Machine.builder()
            .period(0.004)
            .axis(Axis.X, SLOW)
            .axis(Axis.Y, SLOW)
            .axis(Axis.Z, SLOW)
            .build();

    @Provide
    Arbitrary<String> programs() {
        return Generators.scenarios(
                        MACHINE,
                        Figure.CORNERS,
                        Figure.REVERSALS,
                        Figure.ZIGZAG,
                        Figure.HELICES,
                        Figure.FACETS,
                        Figure.SPLINES)
                .map(scenario -> scenario.gcode().replaceAll("G6[14].*\n", ""));
    }

    @Property(tries = 40, seed = "1")
    void noStrayOrMissGoesUnseen(@ForAll("programs") String gcode) {
        Machine careless = MACHINE.withTolerance(1.5 * MACHINE.tolerance());
        List<double[]> samples = PlantedFaultsTest.samples(Planner.plan(
                careless, new Scenario(careless, gcode).instructions().iterator(), 1));
        List<Instruction> program = new Scenario(MACHINE, gcode).instructions();
        List<double[]> path = new ArrayList<>(List.of(MACHINE.start().toArray()));
        List<double[]> points = new ArrayList<>();
        for (Instruction instruction : program) {
            if (instruction instanceof Move move) {
                Flattener.of(move, SAG).forEachRemaining(path::add);
                points.add(move.end().toArray());
            }
        }
        double atLeast = Math.max(farthest(samples, path) - SAG, farthest(points, samples) - 1e-9);

        Verdict verdict = assertThatMotion(MACHINE, samples).following(program).verdict();

        assertThat(verdict.deviation().value()).isGreaterThanOrEqualTo(atLeast);
        if (atLeast > MACHINE.tolerance()) {
            assertThat(verdict.broken()).containsAnyOf(Kind.PATH, Kind.MISSED_POINT);
        }
        Statistics.collect(atLeast > MACHINE.tolerance());
        Statistics.coverage(seen -> seen.check(true).percentage(share -> share > 25));
    }

    /** A mean of points of the reach lies in its hull, so any alarm is a false one. */
    @Property(tries = 40, seed = "2")
    void noMeanOfThePathOvershootsOrSwings(@ForAll("programs") String gcode) {
        List<double[]> onPath = PlantedFaultsTest.samples(Planner.plan(
                MACHINE, new Scenario(MACHINE, "G61\n" + gcode).instructions().iterator(), 1));
        List<double[]> means = new ArrayList<>();
        for (int tick = 0; tick < onPath.size() + AVERAGED_TICKS; tick++) {
            double[] mean = new double[Axis.COUNT];
            for (int ago = 0; ago < AVERAGED_TICKS; ago++) {
                double[] sample = onPath.get(Math.max(0, Math.min(onPath.size() - 1, tick - ago)));
                Arrays.setAll(mean, i -> mean[i] + sample[i] / AVERAGED_TICKS);
            }
            means.add(mean);
        }

        Verdict verdict = assertThatMotion(MACHINE, means)
                .following(new Scenario(MACHINE, "G64 P0.1\n" + gcode).instructions())
                .verdict();

        assertThat(verdict.overshoot().value()).isLessThan(2e-4);
        assertThat(verdict.swing().value()).isLessThan(2e-4);
        Statistics.collect(verdict.deviation().value() > 0.01);
        Statistics.coverage(seen -> seen.check(true).percentage(share -> share > 25));
    }

    private static double farthest(List<double[]> points, List<double[]> line) {
        double farthest = 0;
        for (double[] point : points) {
            double nearest = Double.POSITIVE_INFINITY;
            for (int i = 0; i < line.size() && nearest > farthest; i++) {
                nearest = Math.min(nearest, distance(point, line.get(Math.max(0, i - 1)), line.get(i)));
            }
            farthest = Math.max(farthest, nearest);
        }
        return farthest;
    }

    private static double distance(double[] point, double[] from, double[] to) {
        double along = 0;
        double length = 0;
        for (int i = 0; i < 3; i++) {
            along += (point[i] - from[i]) * (to[i] - from[i]);
            length += (to[i] - from[i]) * (to[i] - from[i]);
        }
        double share = length > 0 ? Math.max(0, Math.min(1, along / length)) : 0;
        double sum = 0;
        for (int i = 0; i < 3; i++) {
            double off = point[i] - from[i] - share * (to[i] - from[i]);
            sum += off * off;
        }
        return Math.sqrt(sum);
    }
}
