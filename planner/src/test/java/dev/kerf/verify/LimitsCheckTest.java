package dev.kerf.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.verify.Verdict.Violation.Kind;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class LimitsCheckTest {
    /** Y goes 10 mm in 1 s on a cycloid: its peaks are 20 mm/s, 20π mm/s² and 40π² mm/s³. */
    private final List<double[]> cycloid =
            Sketch.sampled(1000, u -> Position.of(0, 10 * (u - Math.sin(2 * Math.PI * u) / (2 * Math.PI))));

    private static final AxisLimits JUST_ENOUGH = AxisLimits.of(20, 20 * Math.PI, 40 * Math.PI * Math.PI);

    private static Verdict judge(AxisLimits y, Rules rules, List<double[]> samples) {
        TrajectoryChecker checker =
                TrajectoryChecker.ofLimits(Machine.builder().axis(Axis.Y, y).build(), rules);
        samples.forEach(checker::accept);
        return checker.finish();
    }

    @Test
    void measuresThePeaksOfAKnownMotion() {
        Verdict verdict = judge(JUST_ENOUGH, Rules.planned(), cycloid);

        assertThat(verdict.violations()).isEmpty();
        assertThat(verdict.duration()).isEqualTo(1);
        assertThat(verdict.velocity(Axis.Y).value()).isCloseTo(20, withinPercentage(0.01));
        assertThat(verdict.velocity(Axis.Y).time()).isBetween(0.499, 0.502);
        assertThat(verdict.acceleration(Axis.Y).value()).isCloseTo(JUST_ENOUGH.acceleration(), withinPercentage(0.01));
        assertThat(verdict.jerk(Axis.Y).value()).isCloseTo(JUST_ENOUGH.jerk(), withinPercentage(0.01));
        assertThat(verdict.highest().y()).isEqualTo(10);
    }

    @Test
    void findsAnExcessOfOnePartInTenThousand() {
        double v = JUST_ENOUGH.velocity();
        double a = JUST_ENOUGH.acceleration();
        double j = JUST_ENOUGH.jerk();

        assertThat(judge(AxisLimits.of(v * 0.9999, a, j), Rules.planned(), cycloid)
                        .broken())
                .containsExactly(Kind.VELOCITY);
        assertThat(judge(AxisLimits.of(v, a * 0.9999, j), Rules.planned(), cycloid)
                        .broken())
                .containsExactly(Kind.ACCELERATION);
        assertThat(judge(AxisLimits.of(v, a, j * 0.9999), Rules.planned(), cycloid)
                        .broken())
                .containsExactly(Kind.JERK);
        assertThat(judge(JUST_ENOUGH.withTravel(0, 9.999), Rules.planned(), cycloid)
                        .violations())
                .singleElement()
                .hasToString("1 s: Y position outside the travel 10 mm (limit 9.999)");
    }

    @Test
    void takesTheMachineToRestBeforeAndAfter() {
        assertThat(judge(JUST_ENOUGH, Rules.planned(), cycloid.subList(0, 900)).broken())
                .contains(Kind.ACCELERATION);
        assertThat(judge(JUST_ENOUGH, Rules.planned(), cycloid.subList(100, 1001))
                        .broken())
                .contains(Kind.ACCELERATION);
    }

    @Test
    void excusesWhatRoundingExplainsAndNoMore() {
        cycloid.forEach(sample -> sample[1] = Math.rint(sample[1] * 1e6) / 1e6);
        assertThat(judge(JUST_ENOUGH, Rules.recorded(0), cycloid).broken()).contains(Kind.JERK);
        assertThat(judge(JUST_ENOUGH, Rules.recorded(1e-6), cycloid).broken()).isEmpty();

        cycloid.get(300)[1] += 3e-6;
        assertThat(judge(JUST_ENOUGH, Rules.recorded(1e-6), cycloid).violations())
                .singleElement()
                .satisfies(spike -> assertThat(spike.time()).isBetween(0.3, 0.303));
    }

    @Test
    void seesThroughThreeDecimals() {
        cycloid.forEach(sample -> sample[1] = Math.rint(sample[1] * 1e3) / 1e3);
        Rules rules = Rules.recorded(1e-3);
        double v = JUST_ENOUGH.velocity();
        double a = JUST_ENOUGH.acceleration();
        double j = JUST_ENOUGH.jerk();

        assertThat(judge(JUST_ENOUGH, rules, cycloid).violations()).isEmpty();
        assertThat(judge(AxisLimits.of(0.99 * v, a, j), rules, cycloid).broken())
                .containsExactly(Kind.VELOCITY);
        assertThat(judge(AxisLimits.of(v, 0.97 * a, j), rules, cycloid).broken())
                .containsExactly(Kind.ACCELERATION);
        assertThat(judge(AxisLimits.of(v, a, 0.9 * j), rules, cycloid).broken()).containsExactly(Kind.JERK);
        assertThat(judge(AxisLimits.of(v, a / 2, j), rules, cycloid).violations())
                .anyMatch(found -> Math.abs(found.time() - 0.25) < 0.1);
    }

    @Test
    void noRoundingOfMotionAtItsLimitsRaisesAnAlarm() {
        Random random = new Random(1);
        for (int round = 0; round < 40; round++) {
            double step = Math.pow(10, -2 - 4 * random.nextDouble());
            double origin = 100 * random.nextDouble();
            List<double[]> rounded = cycloid.stream()
                    .map(sample -> Position.of(0, step * Math.rint((origin + sample[1]) / step))
                            .toArray())
                    .toList();

            assertThat(judge(JUST_ENOUGH, Rules.recorded(step), rounded).violations())
                    .isEmpty();
        }
    }

    @Test
    void anAxisThatTheMachineLacksMayNotMove() {
        cycloid.get(300)[2] = 1e-12;

        assertThat(judge(JUST_ENOUGH, Rules.planned(), cycloid).broken()).containsExactly(Kind.UNMOVED_AXIS);
    }

    @Test
    void listsABoundedNumberOfViolationsWithTheWorstAmongThem() {
        List<double[]> spikes = Sketch.sampled(10_000, u -> Position.ZERO);
        for (int tick = 10; tick < 10_000; tick += 20) {
            spikes.get(tick)[1] = tick == 9010 ? 2e-6 : 1e-6;
        }

        Verdict verdict = judge(JUST_ENOUGH, Rules.planned(), spikes);

        assertThat(verdict.violationCount()).isEqualTo(500);
        assertThat(verdict.violations()).hasSize(101);
        assertThat(verdict.violations().get(100).value()).isCloseTo(6000, withinPercentage(0.001));
    }

    @Test
    void refusesASampleThatIsNotANumber() {
        cycloid.get(7)[1] = Double.NaN;

        assertThatThrownBy(() -> judge(JUST_ENOUGH, Rules.planned(), cycloid)).hasMessageContaining("sample 7");
    }
}
