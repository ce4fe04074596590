package dev.kerf.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.kerf.gcode.Dwell;
import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.verify.Verdict.Violation.Kind;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Samples that repeat a step are spared most checks. No fault may hide among them. */
class SteadyCheckTest {
    private static final double STEP = 0.01;

    private static double[] at(double... coordinates) {
        return Position.of(coordinates).toArray();
    }

    /** A checker that has seen the first millimetre along X. */
    private static TrajectoryChecker underWay(Machine machine, Sketch sketch) {
        TrajectoryChecker checker = TrajectoryChecker.of(machine, sketch.program.iterator(), Rules.planned());
        for (int tick = 0; tick <= 100; tick++) {
            checker.accept(at(tick * STEP));
        }
        assertThat(checker.isSteady()).isTrue();
        return checker;
    }

    @Test
    void theRoomEndsBeforeTheLineDoes() {
        TrajectoryChecker checker = underWay(Sketch.STRONG, new Sketch().to(100));
        long room = checker.steadyTicks();
        assertThat(1 + room * STEP).isBetween(99.9, 99.98);

        checker.acceptSteady(at(1 + room * STEP), room);
        assertThat(checker.isSteady()).isTrue();
        checker.acceptSteady(at(100), 9900 - room);

        Verdict verdict = checker.finish();
        assertThat(verdict.violations()).isEmpty();
        assertThat(verdict.duration()).isCloseTo(10, within(1e-9));
        assertThat(verdict.highest().x()).isEqualTo(100);
    }

    @Test
    void goingOnPastTheEndOrTheTravelIsFound() {
        TrajectoryChecker past = underWay(Sketch.STRONG, new Sketch().to(50));
        past.acceptSteady(at(51), 5000);
        assertThat(past.finish().broken()).contains(Kind.PATH, Kind.END_POINT);

        Machine cramped = Sketch.STRONG.toBuilder()
                .axis(Axis.X, Sketch.STRONG.limits(Axis.X).withTravel(0, 30))
                .build();
        TrajectoryChecker beyond = underWay(cramped, new Sketch().to(50));
        assertThat(1 + beyond.steadyTicks() * STEP).isLessThanOrEqualTo(30);
        beyond.acceptSteady(at(50), 4900);
        assertThat(beyond.finish().broken()).containsExactly(Kind.TRAVEL);
    }

    @Test
    void aBulkThatLeavesTheLineIsJudgedSampleBySample() {
        TrajectoryChecker checker = underWay(Sketch.STRONG, new Sketch().to(100));
        checker.acceptSteady(at(51, 0.03), 5000);
        checker.acceptSteady(at(100), 4900);

        assertThat(checker.finish().deviation().value()).isCloseTo(0.03, within(1e-9));
    }

    @Test
    void aGlitchOfANanometreIsFoundOnItsTick() {
        Machine smooth = Machine.builder()
                .axis(Axis.X, AxisLimits.of(1e6, 1e12, 1e18))
                .axis(Axis.Y, AxisLimits.of(1e6, 1e12, 500))
                .build();
        Sketch line = new Sketch().to(100);
        List<double[]> samples = line.samples(10_000);
        samples.get(6000)[1] += 1e-6;

        assertThat(line.judge(smooth, Rules.planned(), samples).violations())
                .filteredOn(violation -> violation.kind() == Kind.JERK)
                .singleElement()
                .satisfies(violation -> assertThat(violation.time()).isBetween(6.0, 6.003));
    }

    @Test
    void aSteadyDriftOffTheLineIsMeasured() {
        List<double[]> samples = Sketch.sampled(10_000, u -> Position.of(100 * u, 0.01 * Math.min(u, 1 - u)));

        assertThat(new Sketch().to(100).judge(samples).deviation().value()).isCloseTo(0.005, within(1e-9));
    }

    @Test
    void aSteadyDipIsFound() {
        TrajectoryChecker checker = underWay(Sketch.STRONG, new Sketch().to(100));
        checker.acceptSteady(at(40), 3900);
        checker.acceptSteady(at(49), 1000);
        checker.acceptSteady(at(100), 5100);

        assertThat(checker.finish().broken()).containsExactly(Kind.DIP);
    }

    @ParameterizedTest
    @CsvSource({"7200000, true", "7199997, false"})
    void aDwellIsCountedToTheTick(long ticks, boolean enough) {
        Sketch sketch = new Sketch().to(1).add(new Dwell(2, 7200)).to(2);
        TrajectoryChecker checker = TrajectoryChecker.of(Sketch.STRONG, sketch.program.iterator(), Rules.planned());
        checker.accept(at(0));
        checker.acceptSteady(at(1), 100);
        checker.acceptSteady(at(1), 10);
        assertThat(checker.steadyTicks()).isGreaterThan(ticks);
        checker.acceptSteady(at(1), ticks - 10);
        checker.acceptSteady(at(2), 100);

        assertThat(checker.finish().broken().contains(Kind.DWELL)).isEqualTo(!enough);
    }
}
