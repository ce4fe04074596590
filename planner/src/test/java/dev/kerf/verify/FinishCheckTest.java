package dev.kerf.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.kerf.gcode.Dwell;
import dev.kerf.gcode.Event;
import dev.kerf.gcode.Feed;
import dev.kerf.gcode.PathMode;
import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.verify.Verdict.Violation;
import dev.kerf.verify.Verdict.Violation.Kind;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

/** Each rule of the finish, on motion that keeps every other guarantee. */
class FinishCheckTest {
    private static Sketch loose() {
        return new Sketch().mode(PathMode.blend(0.1));
    }

    /** Moves one sample, which a machine as strong as the sketch's can do. */
    private static List<double[]> nudged(List<double[]> samples, int tick, double... by) {
        for (int i = 0; i < by.length; i++) {
            samples.get(tick)[i] += by[i];
        }
        return samples;
    }

    /** Samples along X, at a speed in mm/s that depends on the tick. */
    private static List<double[]> alongX(double length, DoubleUnaryOperator speed) {
        List<double[]> samples = new ArrayList<>();
        for (double x = 0; x < length; x += speed.applyAsDouble(samples.size()) / 1000) {
            samples.add(Position.of(x).toArray());
        }
        samples.add(Position.of(length).toArray());
        return samples;
    }

    private static List<double[]> dipping(double share, int tick) {
        return alongX(20, at -> Math.abs(at - tick) <= 20 ? 10 * (1 - share) : 10);
    }

    @Test
    void aCornerMayBeCutOnItsInsideButNotPassed() {
        Sketch corner = loose().to(20).to(20, 20);

        Verdict inside = corner.judge(nudged(corner.samples(1000), 1000, -0.02, 0.02));
        Verdict passed = corner.judge(nudged(corner.samples(1000), 1001, 0.0011));

        assertThat(inside.violations()).isEmpty();
        assertThat(inside.overshoot().value()).isZero();
        assertThat(inside.swing().value()).isZero();
        assertThat(corner.judge(nudged(corner.samples(1000), 1001, 0.0009)).violations())
                .isEmpty();
        assertThat(passed.violations())
                .map(Violation::toString)
                .contains("1.001 s, line 2: X overshoot 0.0011 mm (limit 0.001)");
        assertThat(passed.overshoot().value()).isCloseTo(0.0011, within(1e-12));
    }

    @Test
    void aDegreeCountsAsAMillimetre() {
        Machine machine = Sketch.STRONG.toBuilder().rotaryTolerance(5).build();
        Sketch index = loose().to(0, 0, 0, 90).to(20, 0, 0, 90);

        Verdict verdict = index.judge(machine, Rules.overridden(), nudged(index.samples(1000), 1050, 0, 0, 0, 0.002));

        assertThat(verdict.violations())
                .filteredOn(found -> found.kind() == Kind.OVERSHOOT)
                .singleElement()
                .satisfies(found -> assertThat(found.axis()).isEqualTo(Axis.A));
        assertThat(verdict.swing().value()).isCloseTo(0.002, within(1e-6));
    }

    @Test
    void theReachIsTimedByTheFeedOrTheAxesAndRunsThroughStops() {
        Machine slowX = Sketch.STRONG.toBuilder()
                .axis(Axis.X, AxisLimits.of(40, 1e12, 1e18))
                .build();
        Sketch fed = loose().feed(Feed.speed(40)).to(20).add(new Dwell(2, 0)).to(20, 20);
        Sketch rapid = loose().feed(Feed.RAPID).to(20).to(20, 20);
        Sketch capped = loose().feed(Feed.speed(500)).to(20).to(20, 20);

        // The second move comes into reach 6 mm before the corner, and the tolerance sooner.
        for (Sketch sketch : List.of(fed, rapid, capped)) {
            for (int tick : new int[] {690, 710}) {
                Machine machine = sketch == fed ? Sketch.STRONG : slowX;
                Verdict verdict = sketch.judge(machine, Rules.planned(), nudged(sketch.samples(1000), tick, 0, 0.005));

                assertThat(verdict.broken().contains(Kind.OVERSHOOT)).isEqualTo(tick == 690);
            }
        }
    }

    @Test
    void theReachHoldsAnyNumberOfShortMoves() {
        Sketch flat = loose().to(0, 1);
        for (int i = 1; i <= 3000; i++) {
            flat.to(i * 0.01, 1);
        }
        Sketch whole = loose().to(0, 1).to(30, 1);

        assertThat(flat.judge(nudged(whole.samples(1000), 1490, 0, -0.005)).broken())
                .doesNotContain(Kind.OVERSHOOT);
        assertThat(flat.judge(nudged(whole.samples(1000), 1510, 0, -0.005)).broken())
                .contains(Kind.OVERSHOOT);
    }

    @Test
    void anArcReachesFurtherThanItsEnds() {
        Sketch arc = loose().around(10, 0, Math.PI, Position.of(20));

        assertThat(arc.judge(nudged(arc.samples(1000), 500, 0, -0.0009)).violations())
                .isEmpty();
        assertThat(arc.judge(nudged(arc.samples(1000), 500, 0, 0.009)).violations())
                .isEmpty();
        assertThat(arc.judge(nudged(arc.samples(1000), 500, 0, -0.0011)).broken())
                .containsExactly(Kind.OVERSHOOT, Kind.SWING);
    }

    @Test
    void aSwingOutsideASlantingWallIsFoundThoughNoAxisOvershoots() {
        Sketch wall = loose().to(16, 12).to(4, 28);

        Verdict outside = wall.judge(nudged(wall.samples(1000), 950, 0.03, -0.04));

        assertThat(outside.violations())
                .singleElement()
                .hasToString("0.95 s, line 1: Y swing outside the path 0.05 mm (limit 0.001)");
        assertThat(wall.judge(nudged(wall.samples(1000), 950, -0.03, 0.04)).violations())
                .isEmpty();
    }

    @Test
    void theSwingIsTheTrueDistanceFromTheHullInSixAxes() {
        // Five moves span a simplex in the plane where the coordinates add up to zero. Its nearest point is known.
        Random random = new Random(1);
        Sketch simplex = new Sketch().mode(PathMode.blend(1)).feed(Feed.RAPID);
        for (int axis = 1; axis < Axis.COUNT; axis++) {
            double[] corner = {-30, 0, 0, 0, 0, 0};
            corner[axis] = 30;
            simplex.to(corner);
        }
        Machine machine = Sketch.STRONG.toBuilder().rotaryTolerance(1).build();
        for (int round = 0; round < 50; round++) {
            int tick = 20 + 100 * random.nextInt(5) + random.nextInt(60);
            List<double[]> samples = simplex.samples(100);
            double[] sample = samples.get(tick);
            for (int corner = 0; corner <= 500; corner += 100) {
                double pull = 0.001 * random.nextDouble();
                for (int i = 0; i < Axis.COUNT; i++) {
                    sample[i] += pull * (samples.get(corner)[i] - sample[i]);
                }
            }
            double height = 0.001 + 0.01 * random.nextDouble();
            for (int i = 0; i < Axis.COUNT; i++) {
                sample[i] += height / Math.sqrt(Axis.COUNT);
            }

            assertThat(simplex.judge(machine, Rules.planned(), samples).swing().value())
                    .isCloseTo(height, within(2e-6));
        }
    }

    @Test
    void facetsOfACurveAreExemptFromSwing() {
        // Side, turn in degrees, the parts that each side is cut into, and whether the sides are features.
        double[][] cases = {
            {1.9, 40, 1, 0}, {2.1, 40, 1, 1}, {5, 18, 1, 0}, {5, 19, 1, 1}, {5, 19, 500, 1}, {5, 18, 500, 0}
        };
        for (double[] shape : cases) {
            double turn = Math.toRadians(shape[1]);
            Sketch whole = loose().feed(Feed.speed(6));
            Sketch cut = loose().feed(Feed.speed(6));
            double x = 0;
            double y = 0;
            for (int side = 0; side < 3; side++) {
                for (int part = 0; part < shape[2]; part++) {
                    x += shape[0] / shape[2] * Math.cos(side * turn);
                    y += shape[0] / shape[2] * Math.sin(side * turn);
                    cut.to(x, y);
                }
                whole.to(x, y);
            }
            double off = 0.002;

            Verdict verdict = cut.judge(nudged(whole.samples(1000), 1400, off * Math.sin(turn), -off * Math.cos(turn)));

            assertThat(verdict.swing().value()).isCloseTo(off * shape[3], within(1e-6));
        }
    }

    @Test
    void aLineIsAFeatureByItsFarEndToo() {
        for (double rise : new double[] {0.1, 10}) {
            Sketch cut = loose().feed(Feed.speed(10)).to(5, 0.1);
            for (int i = 1; i <= 100; i++) {
                cut.to(5 + i * 0.05, 0.1);
            }
            cut.to(15, 0.1 + rise);
            Sketch whole = loose().to(5, 0.1).to(10, 0.1).to(15, 0.1 + rise);

            assertThat(cut.judge(nudged(whole.samples(2000), 2100, 0, 0.002))
                            .broken()
                            .contains(Kind.SWING))
                    .isEqualTo(rise > 1);
        }
    }

    @Test
    void theTenthOfTheToleranceRunsThroughJointsThatAreNoJunctions() {
        Event coolant = new Event.Command(2, Event.Kind.FLOOD_ON, 0);
        List<UnaryOperator<Sketch>> joints =
                List.of(line -> line.to(20), line -> line.add(coolant).to(20, 9e-6));
        List<UnaryOperator<Sketch>> junctions = List.of(
                line -> line.to(20, 1.1e-5),
                line -> line.feed(Feed.speed(99)).to(20),
                line -> line.mode(PathMode.blend(0.11)).to(20),
                line -> line.add(new Dwell(2, 0)).to(20));
        List<double[]> samples = nudged(loose().to(20).samples(2000), 1020, 0, 0.011);

        assertThat(joints)
                .allMatch(rest ->
                        rest.apply(loose().to(10)).judge(samples).broken().contains(Kind.STEADY_PATH));
        assertThat(junctions)
                .noneMatch(rest ->
                        rest.apply(loose().to(10)).judge(samples).broken().contains(Kind.STEADY_PATH));
    }

    @Test
    void anArcCutIntoArcsIsOneArc() {
        for (double radius : new double[] {3, 3.00001}) {
            Sketch halves = loose().around(3, 0, Math.PI, Position.of(6))
                    .around(6 - radius, 0, Math.PI, Position.of(6 - 2 * radius));

            Verdict verdict = halves.judge(nudged(halves.samples(1000), 1000, -0.011));

            assertThat(verdict.broken().contains(Kind.STEADY_PATH)).isEqualTo(radius == 3);
            assertThat(verdict.steadyDeviation().value()).isCloseTo(radius == 3 ? 0.011 : 0, within(1e-5));
        }
    }

    @Test
    void theEndOfTheProgramIsAJunctionHoweverLongTheMachineStandsThere() {
        Sketch hook = loose().to(10, 10).to(20, 0).add(new Dwell(3, 0.3));
        for (int tick : new int[] {1850, 1950}) {
            List<double[]> samples = nudged(hook.samples(1000), tick, -0.02, -0.02);
            samples.addAll(Collections.nCopies(300, samples.get(2000)));

            assertThat(hook.judge(samples).broken().contains(Kind.STEADY_PATH)).isEqualTo(tick == 1850);
        }
    }

    @Test
    void aDipOfMoreThanTwoPercentIsFound() {
        Sketch cut = loose().to(5).to(10).to(20);

        Verdict deep = cut.judge(dipping(0.021, 1000));

        assertThat(cut.judge(dipping(0.019, 1000)).violations()).isEmpty();
        assertThat(deep.violations()).singleElement().satisfies(dip -> {
            assertThat(dip.toString()).endsWith("speed dips to 9.79 mm/s (limit 9.8)");
            assertThat(dip.time()).isBetween(0.98, 1.02);
        });
        assertThat(deep.dip().value()).isCloseTo(0.021, within(1e-6));
    }

    @Test
    void theSpeedIsFreeNearTheEndsOfACutInRapidsAndUnderAnOverride() {
        Sketch cut = loose().to(20);

        assertThat(cut.judge(dipping(0.5, 130)).violations()).isEmpty();
        assertThat(cut.judge(dipping(0.5, 190)).broken()).containsExactly(Kind.DIP);
        assertThat(cut.judge(dipping(0.5, 1830)).broken()).containsExactly(Kind.DIP);
        assertThat(cut.judge(dipping(0.5, 1880)).violations()).isEmpty();
        assertThat(cut.judge(alongX(20, tick -> 12 - Math.abs(tick - 1000) / 200))
                        .violations())
                .isEmpty();
        assertThat(loose().feed(Feed.RAPID).to(20).judge(dipping(0.5, 1000)).violations())
                .isEmpty();
        assertThat(cut.judge(Sketch.STRONG, Rules.overridden(), dipping(0.5, 1000))
                        .violations())
                .isEmpty();
    }

    @Test
    void inverseTimeMovesOfUnlikeLengthsAreNoDip() {
        Sketch timed = loose().feed(Feed.time(1)).to(10).to(15).to(25);

        assertThat(timed.judge(timed.samples(1000)).violations()).isEmpty();
    }

    @Test
    void roundingIsNoDipAndHidesNoDeepOne() {
        Sketch cut = loose().feed(Feed.speed(11)).to(20);
        for (double share : new double[] {0, 0.05}) {
            List<double[]> samples = alongX(20, tick -> Math.abs(tick - 1000) <= 50 ? 10.3 * (1 - share) : 10.3);
            samples.forEach(sample -> sample[0] = Math.rint(sample[0] * 1000) / 1000);

            assertThat(cut.judge(Sketch.STRONG, Rules.recorded(0.001), samples).finishFaults())
                    .hasSize(share > 0 ? 1 : 0);
        }
    }

    @Test
    void aReversalMustReachItsPoint() {
        for (double degrees : new double[] {180, 179.1, 178.9}) {
            double side = 10 * Math.sin(Math.toRadians(degrees));
            Sketch hole = loose().to(0, 0, -10).feed(Feed.RAPID).to(side, 0, 0);

            Verdict shallow = hole.judge(nudged(hole.samples(1000), 1000, 0, 0, 0.0011));

            assertThat(hole.judge(nudged(hole.samples(1000), 1000, 0, 0, 0.0009))
                            .violations())
                    .isEmpty();
            assertThat(shallow.violations())
                    .map(Violation::toString)
                    .isEqualTo(
                            degrees > 179
                                    ? List.of("1 s, line 1: Z reversal short of its point by 0.0011 mm (limit 0.001)")
                                    : List.of());
        }
    }

    @Test
    void aStepBackWithinTheRoomIsNoReversal() {
        for (double back : new double[] {0.0009, 0.0011}) {
            Sketch stutter = loose().to(5.005).to(5.005 - back).to(10);

            assertThat(stutter.judge(loose().to(10).samples(1000)).broken().contains(Kind.REVERSAL))
                    .isEqualTo(back > 0.001);
        }
    }

    @Test
    void aRecordedReversalMayFallBetweenTwoTicks() {
        // Half a tick at this acceleration covers 0.005 mm.
        Machine machine = Sketch.STRONG.toBuilder()
                .axis(Axis.X, AxisLimits.of(1e6, 40_000, 1e18))
                .build();
        Sketch back = loose().to(10).to(0);
        for (double shortBy : new double[] {0.0059, 0.0061}) {
            assertThat(back.judge(machine, Rules.recorded(0), nudged(back.samples(1000), 1000, -shortBy))
                            .finishFaults())
                    .hasSize(shortBy > 0.006 ? 1 : 0);
        }
    }

    @Test
    void aRecordingIsMeasuredButNotFailed() {
        Sketch corner = loose().to(20).to(20, 20);
        List<double[]> samples = nudged(corner.samples(1000), 1500, 0.05);

        Verdict verdict = corner.judge(Sketch.STRONG, Rules.recorded(0), samples);

        assertThat(verdict.passed()).isTrue();
        assertThat(verdict.finishFaults())
                .map(Violation::kind)
                .containsExactlyInAnyOrder(Kind.OVERSHOOT, Kind.SWING, Kind.STEADY_PATH);
        assertThat(List.of(verdict.overshoot(), verdict.swing(), verdict.steadyDeviation()))
                .allMatch(peak -> Math.abs(peak.value() - 0.05) < 1e-6 && peak.time() == 1.5 && peak.line() == 2);
        assertThat(corner.judge(Sketch.STRONG, Rules.overridden(), samples).broken())
                .containsExactly(Kind.OVERSHOOT, Kind.SWING);
    }
}
