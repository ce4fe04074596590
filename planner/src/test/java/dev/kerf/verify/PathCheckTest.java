package dev.kerf.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.kerf.gcode.Dwell;
import dev.kerf.gcode.Feed;
import dev.kerf.gcode.FeedControl;
import dev.kerf.gcode.PathMode;
import dev.kerf.gcode.Spline;
import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.verify.Verdict.Violation;
import dev.kerf.verify.Verdict.Violation.Kind;
import dev.kerf.verify.internal.ProgramTee;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class PathCheckTest {
    private static final double TURN = 2 * Math.PI;

    @Test
    void followsAPathThatRetracesItself() {
        Sketch back = new Sketch().to(10).to(0).to(10).to(3).to(10).to(0);

        assertThat(back.judge(back.samples(200)).violations()).isEmpty();
        assertThat(back.judge(new Sketch().to(10).to(0).to(10).to(0).samples(200))
                        .broken())
                .contains(Kind.MISSED_POINT);
    }

    @Test
    void measuresTheTipThatAReversalCutsOff() {
        Sketch back = new Sketch().to(9.8).to(9.9).to(10).to(9.9).to(9.8).to(0);

        Verdict cut = back.judge(new Sketch().to(9.75).to(0).samples(1000));
        Verdict close = back.judge(new Sketch().to(9.981).to(0).samples(1000));

        assertThat(cut.deviation().value()).isCloseTo(0.25, within(1e-9));
        assertThat(cut.deviation().line()).isEqualTo(3);
        assertThat(cut.broken()).contains(Kind.MISSED_POINT).doesNotContain(Kind.END_POINT);
        assertThat(cut.violations()).allMatch(violation -> violation.time() < 1.1);
        assertThat(close.broken()).containsExactly(Kind.REVERSAL);
        assertThat(close.deviation().value()).isCloseTo(0.019, within(1e-9));
    }

    @Test
    void oneMissedPointDoesNotBlameThoseAfterIt() {
        Sketch bump = new Sketch();
        for (int i = 1; i <= 200; i++) {
            bump.to(i * 0.005, i == 100 ? 0.021 : i == 200 ? 0 : 0.019);
        }

        assertThat(bump.judge(new Sketch().to(1).samples(300)).violations())
                .singleElement()
                .hasToString("0.15 s, line 100: Y point of the path missed by 0.021 mm (limit 0.02)");
    }

    @Test
    void countsLaps() {
        Sketch three = new Sketch().around(1, 0, 3 * TURN, Position.ZERO).to(0, -30);

        assertThat(three.judge(three.samples(600)).violations()).isEmpty();
        for (int laps : new int[] {2, 4}) {
            Sketch other = new Sketch().around(1, 0, laps * TURN, Position.ZERO).to(0, -30);
            assertThat(three.judge(other.samples(600)).passed()).isFalse();
        }
    }

    @Test
    void letsTheToolGoStraightThroughAZigzagWithinTheTolerance() {
        for (double width : new double[] {0.0199, 0.0201}) {
            Sketch zigzag = new Sketch();
            for (int i = 1; i < 1000; i++) {
                zigzag.to(i * 0.001, i % 2 == 0 ? width : -width);
            }

            Verdict verdict = zigzag.to(1).judge(new Sketch().to(1).samples(300));

            assertThat(verdict.passed()).isEqualTo(width < 0.02);
            assertThat(verdict.deviation().value()).isCloseTo(width, within(1e-4));
        }
    }

    @Test
    void passesManyTinyMovesInOneTick() {
        Sketch tiny = new Sketch().to(1);
        for (int i = 1; i <= 5000; i++) {
            tiny.to(1 + i * 1e-8, i % 3 * 1e-8);
        }

        assertThat(tiny.to(2).judge(new Sketch().to(2).samples(33)).violations())
                .isEmpty();
    }

    @Test
    void measuresAnArcWithoutTheErrorOfChords() {
        for (double off : new double[] {0.00099, 0.00201, 0.0199, 0.0201}) {
            Sketch circle = new Sketch().around(10, 0, TURN, Position.ZERO);
            List<double[]> wide = Sketch.sampled(4000, u -> {
                double radius = 10 + off * Math.sin(Math.PI * u);
                return u == 1
                        ? Position.ZERO
                        : Position.of(10 - radius * Math.cos(TURN * u), -radius * Math.sin(TURN * u));
            });

            Verdict verdict = circle.judge(wide);

            assertThat(verdict.deviation().value()).isCloseTo(off, within(2e-6));
            assertThat(verdict.broken().contains(Kind.PATH)).isEqualTo(off > 0.02);
            assertThat(verdict.broken().contains(Kind.STEADY_PATH)).isEqualTo(off > 0.002);
            assertThat(circle.judge(Sketch.STRONG, Rules.overridden(), wide).broken())
                    .doesNotContain(Kind.STEADY_PATH);
            assertThat(circle.judge(Sketch.STRONG, Rules.recorded(0), wide).passed())
                    .isEqualTo(off < 0.02);
        }
    }

    @Test
    void followsSpiralsAndRationalSplinesExactly() {
        Sketch curves = new Sketch().mode(PathMode.EXACT_PATH).around(3, 0, -2.5 * TURN, Position.of(6.02, 0, -4, 30));
        List<Position> points = List.of(
                Position.of(6.02, 0, -4, 30),
                Position.of(9, 4, -4, 30),
                Position.of(2, 7, -4, 30),
                Position.of(1, -2, -4, 30),
                Position.of(8, 8, -4, 30));
        List<Double> knots = List.of(0.0, 0.0, 0.0, 0.3, 0.5, 1.0, 1.0, 1.0);
        curves.add(new Spline(
                2, Feed.RAPID, curves.mode, FeedControl.FREE, points, List.of(1.0, 3.0, 0.4, 1.0, 1.0), knots));
        List<double[]> samples = curves.samples(5000);

        assertThat(curves.judge(samples).violations()).isEmpty();
        samples.get(7000)[2] += 0.00011;
        assertThat(curves.judge(samples).violations())
                .singleElement()
                .hasToString("7 s, line 2: Z distance from the path 0.00011 mm (limit 0.0001)");
    }

    @Test
    void measuresASplineThatIsSmallBesideTheMachinesTolerance() {
        List<Position> points = List.of(Position.ZERO, Position.of(0.05, -0.11), Position.of(0.2, 0.18));
        List<Double> knots = List.of(0.0, 0.0, 0.0, 1.0, 1.0, 1.0);
        Sketch hook = new Sketch()
                .add(new Spline(
                        1, Feed.RAPID, PathMode.EXACT_PATH, FeedControl.FREE, points, List.of(1.0, 1.0, 1.0), knots));

        Verdict verdict = hook.judge(Sketch.STRONG.withTolerance(1), Rules.planned(), hook.samples(500));

        assertThat(verdict.violations()).isEmpty();
    }

    @Test
    void goesOnJudgingAfterTheToolHasStrayed() {
        Sketch raster = new Sketch().to(20).to(20, 0.1).to(0, 0.1);
        List<double[]> samples = raster.samples(1000);
        samples.subList(400, 450).forEach(sample -> sample[1] = 0.08);

        List<Violation> found =
                raster.judge(Sketch.STRONG, Rules.recorded(0), samples).violations();

        assertThat(found).singleElement().hasToString("0.4 s, line 1: Y distance from the path 0.08 mm (limit 0.02)");
    }

    @Test
    void scalesRotaryAxesByTheirOwnTolerance() {
        Machine machine = Sketch.STRONG.toBuilder().rotaryTolerance(0.5).build();
        Sketch turn = new Sketch().to(10).to(10, 0, 0, 20);
        for (double degrees : new double[] {0.49, 0.51}) {
            List<double[]> samples = turn.samples(1000);
            samples.get(500)[3] = degrees;

            assertThat(turn.judge(machine, Rules.overridden(), samples).passed())
                    .isEqualTo(degrees < 0.5);
        }
    }

    @Test
    void theLooserToleranceCountsOnlyNearItsJunction() {
        Sketch two = new Sketch()
                .mode(PathMode.blend(0.5))
                .to(10)
                .mode(PathMode.blend(0.01))
                .to(50)
                .to(50, 1);
        for (int tick : new int[] {1050, 1800}) {
            List<double[]> samples = two.samples(1000);
            samples.get(tick)[1] = 0.05;

            assertThat(two.judge(Sketch.STRONG, Rules.recorded(0), samples).passed())
                    .isEqualTo(tick == 1050);
        }
    }

    @Test
    void theHigherFeedCountsOnlyWithinTheToleranceOfAJunction() {
        Sketch jump = new Sketch().feed(Feed.RAPID).to(10).feed(Feed.speed(10)).to(20);

        assertThat(jump.judge(new Sketch().to(10.02).to(15).to(20).samples(500)).violations())
                .isEmpty();
        assertThat(jump.judge(new Sketch().to(10.1).to(15).to(20).samples(500)).violations())
                .singleElement()
                .hasToString("0.498 s, line 2: X speed over the feed 20.2 mm/s (limit 10)");
    }

    @Test
    void measuresTheFeedOfRotaryAndInverseTimeMoves() {
        Sketch rotary = new Sketch().feed(Feed.speed(10)).to(0, 0, 0, 6, 8);
        Sketch timed = new Sketch().feed(Feed.time(1)).to(1e-6, 0, 0, 50);

        for (Sketch sketch : List.of(rotary, timed)) {
            assertThat(sketch.judge(sketch.samples(1000)).violations()).isEmpty();
            assertThat(sketch.judge(sketch.samples(999)).broken()).contains(Kind.FEED);
        }
        assertThat(timed.judge(timed.samples(900)).broken()).contains(Kind.MOVE_TIME);
    }

    @Test
    void anOverrideRaisesTheFeed() {
        Sketch line = new Sketch().feed(Feed.speed(10)).to(20);
        TrajectoryChecker checker = TrajectoryChecker.of(Sketch.STRONG, line.program.iterator(), Rules.overridden());
        checker.allowFeed(2);
        line.samples(1000).forEach(checker::accept);

        Verdict verdict = checker.finish();

        assertThat(verdict.violations()).isEmpty();
        assertThat(verdict.feedShare().value()).isCloseTo(2, within(1e-9));
    }

    @Test
    void timesDwells() {
        Sketch wait = new Sketch()
                .to(1)
                .add(new Dwell(2, 0.05))
                .add(new Dwell(3, 0.05))
                .to(2);
        for (int ticks : new int[] {98, 100}) {
            List<double[]> samples = wait.samples(100);
            samples.addAll(100, Collections.nCopies(ticks, samples.get(100)));

            assertThat(wait.judge(samples).broken()).isEqualTo(ticks < 100 ? Set.of(Kind.DWELL) : Set.of());
        }
    }

    @Test
    void asksForExactStopsAndForASampleOnEachExactCorner() {
        Machine soft = Sketch.STRONG.toBuilder()
                .axis(Axis.X, AxisLimits.of(100, 1000, 1e4))
                .build();
        Sketch stop = new Sketch().to(1).mode(PathMode.EXACT_STOP).to(2);
        Sketch corner = new Sketch().mode(PathMode.EXACT_PATH).to(1).to(1, 1);
        List<double[]> cut = corner.samples(100);
        cut.remove(100);

        assertThat(stop.judge(soft, Rules.planned(), stop.samples(100)).broken())
                .contains(Kind.STOP);
        assertThat(corner.judge(corner.samples(100)).violations()).isEmpty();
        assertThat(corner.judge(cut).broken()).containsExactly(Kind.STOP);
    }

    @Test
    void halfADegreeIsACornerOfAnExactPath() {
        // The jerk limit of X alone says what counts as rest.
        Machine soft = Sketch.STRONG.toBuilder()
                .axis(Axis.X, AxisLimits.of(100, 1000, 1e4))
                .build();
        for (double radians : new double[] {0.0019, 0.003, Math.toRadians(0.5)}) {
            Sketch kink = new Sketch().mode(PathMode.EXACT_PATH).to(10).to(20, 10 * radians);

            for (Rules rules : List.of(Rules.planned(), Rules.recorded(0))) {
                assertThat(kink.judge(soft, rules, kink.samples(200)).broken().contains(Kind.STOP))
                        .isEqualTo(radians > 0.0019);
            }
        }
    }

    @Test
    void holdsTheEndsAndUnmovedAxesExactly() {
        Sketch line = new Sketch().to(1);
        List<double[]> samples = line.samples(100);
        samples.get(0)[0] = 1e-12;
        samples.get(50)[1] = 1e-12;
        samples.get(100)[0] = Math.nextDown(1.0);

        assertThat(line.judge(samples).broken()).containsExactly(Kind.UNMOVED_AXIS, Kind.START_POINT, Kind.END_POINT);
        assertThat(line.judge(Sketch.STRONG, Rules.recorded(0), samples).violations())
                .isEmpty();
    }

    @Test
    void measuresContourErrorFromThePathAndNotFromTheReference() {
        Sketch raster = new Sketch().to(10).to(10, 0.1).to(0, 0.1);
        ProgramTee tee = new ProgramTee(raster.program.iterator());
        assertThat(tee.forPlanner()).toIterable().hasSize(3);
        TrajectoryChecker checker = TrajectoryChecker.of(Sketch.STRONG, tee.forChecker(), Rules.planned());
        List<double[]> samples = raster.samples(200);

        samples.subList(0, 101).forEach(checker::accept);
        assertThat(checker.contourError(Position.of(4.5, 0.08).toArray())).isCloseTo(0.08, within(1e-12));
        samples.subList(101, 403).forEach(checker::accept);
        assertThat(checker.contourError(Position.of(9.9, -0.003).toArray())).isCloseTo(0.003, within(1e-12));
        assertThat(checker.contourLine()).isEqualTo(1);
        assertThat(checker.finishEarly(true).violations()).isEmpty();
    }
}
