package dev.kerf.plan;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kerf.machine.Axis;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.verify.Rules;
import dev.kerf.verify.TrajectoryChecker;
import dev.kerf.verify.Verdict.Violation;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PathVelocityTest {
    private static final Machine CAPPED =
            Planned.MILL.toBuilder().pathVelocity(70).build();

    @ParameterizedTest
    @ValueSource(
            strings = {
                "G0 X30 Y30 Z30",
                "G0 X30 Y30 / X60 Y20 Z5 / G1 Y40 F9000 / G2 X80 I10",
                "G93 G1 X30 Y30 A10 F600"
            })
    void capsTheSpeedAlongThePath(String program) {
        List<Position> ticks = Planned.of(CAPPED, program).ticks().stream()
                .map(Setpoint::position)
                .toList();
        double step = IntStream.range(1, ticks.size())
                .mapToDouble(i -> Math.hypot(
                        Math.hypot(
                                ticks.get(i).x() - ticks.get(i - 1).x(),
                                ticks.get(i).y() - ticks.get(i - 1).y()),
                        ticks.get(i).z() - ticks.get(i - 1).z()))
                .max()
                .orElseThrow();
        assertThat(step / CAPPED.period()).isBetween(69.0, 70.000001);
    }

    @Test
    void capsTimedPointsAndTheWayToTheFirst() {
        List<TimedPoint> points = List.of(
                new TimedPoint(1, 0.1, Position.of(60, 60)),
                new TimedPoint(2, 1.1, Position.of(120, 120)),
                new TimedPoint(3, 2.1, Position.of(180, 150)));
        double[] fastestByLine = new double[4];
        Trajectory trajectory = TimedCurve.fitted(CAPPED, points).trajectory();
        for (Setpoint tick = new Setpoint(); trajectory.next(tick); ) {
            double speed = Math.hypot(tick.velocity(Axis.X), tick.velocity(Axis.Y));
            fastestByLine[tick.line()] = Math.max(fastestByLine[tick.line()], speed);
        }
        assertThat(fastestByLine[1]).isBetween(69.9, 70.000001);
        assertThat(Math.max(fastestByLine[2], fastestByLine[3])).isBetween(69.9, 70.000001);
    }

    @Test
    void theCheckerFindsAPathOverTheCapWhoseAxesAreUnderIt() {
        String program = "G1 X30 Y30 F4800";
        TrajectoryChecker checker =
                TrajectoryChecker.of(CAPPED, Planned.parse(CAPPED, program).iterator(), Rules.planned());
        Planned.of(program)
                .ticks()
                .forEach(tick -> checker.accept(tick.position().toArray()));
        assertThat(checker.finish().violations()).singleElement().satisfies(found -> {
            assertThat(found.kind()).isEqualTo(Violation.Kind.VELOCITY);
            assertThat(found.limit()).isEqualTo(70);
        });
    }
}
