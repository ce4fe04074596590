package dev.kerf.profile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SCurveTest {
    private static final double SLACK = 1e-9;

    private record Limits(double v, double a, double j) {
        static Limits draw(Random random) {
            return new Limits(decades(random, -3, 9), decades(random, -3, 9), decades(random, -3, 9));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "100, 10, 20, 100, 10.7", // every limit is reached
        "100, 4, 50, 100, 25.4", // velocity and jerk
        "6, 100, 2, 2, 4.605551275463989", // acceleration and jerk: 1 + sqrt(13)
        "16, 100, 100, 1, 8", // jerk alone
        "-16, 100, 100, 1, 8",
        "0, 1, 1, 1, 0"
    })
    void takesTheTextbookTime(double distance, double v, double a, double j, double seconds) {
        SCurve curve = SCurve.restToRest(distance, v, a, j);
        assertThat(curve.duration()).isCloseTo(seconds, within(1e-12));
        assertThat(curve.position(seconds / 2)).isCloseTo(distance / 2, within(1e-12));
        assertThat(curve.position(-1)).isCloseTo(0, within(0.0));
        assertThat(curve.position(seconds + 1)).isEqualTo(distance);
        assertThat(curve.jerk(-1)).isZero();
        assertThat(curve.jerk(curve.duration())).isZero();
    }

    @Test
    void matchesTheReferenceDurations() throws IOException {
        Path table = Path.of(System.getProperty("kerf.root"), "../shared/bench/s-curve-times.csv");
        assumeTrue(Files.exists(table), "the reference durations are not here");
        List<String> lines = Files.readAllLines(table);
        assertThat(lines).hasSize(2001);
        for (String line : lines.subList(1, lines.size())) {
            double[] row = Arrays.stream(line.split(","))
                    .mapToDouble(Double::parseDouble)
                    .toArray();
            SCurve curve = SCurve.toSpeed(row[0], row[1], row[2], row[3], row[4], row[5], row[6]);
            assertLegal(curve, row[0], row[1], row[2], row[3], new Limits(row[4], row[5], row[6]));
            assertThat(curve.duration()).as(line).isCloseTo(row[7], withinPercentage(1e-4));
        }
    }

    @Property(tries = 3000, seed = "1")
    void restToRestIsLegalAndAgreesWithTheGeneralForm(@ForAll long seed) {
        Random random = new Random(seed);
        Limits limits = Limits.draw(random);
        double distance = decades(random, -9, 6);
        SCurve curve = SCurve.restToRest(distance, limits.v, limits.a, limits.j);
        assertLegal(curve, distance, 0, 0, 0, limits);
        assertThat(SCurve.toSpeed(distance, 0, 0, 0, limits.v, limits.a, limits.j)
                        .duration())
                .isCloseTo(curve.duration(), withinPercentage(1e-9));
    }

    @Property(tries = 3000, seed = "2")
    void anyLegalStartReachesAnyEndSpeed(@ForAll long seed) {
        Random random = new Random(seed);
        Limits limits = Limits.draw(random);
        double v0 = limits.v * share(random);
        double room = random.nextBoolean() ? limits.v - v0 : -v0;
        double a0 = Math.copySign(share(random) * Math.min(limits.a, Math.sqrt(2 * limits.j * Math.abs(room))), room);
        double v1 = limits.v * share(random);
        SCurve direct = SCurve.speedChange(v0, a0, v1, limits.v, limits.a, limits.j);
        assertLegal(direct, direct.distance(), v0, a0, v1, limits);
        double distance = direct.distance() * (1 + decades(random, -13, 3));
        SCurve curve = SCurve.toSpeed(distance, v0, a0, v1, limits.v, limits.a, limits.j);
        assertLegal(curve, distance, v0, a0, v1, limits);
        assertThat(curve.duration()).isGreaterThanOrEqualTo(direct.duration() * (1 - SLACK));
    }

    /** Bellman's principle: if a curve is shortest, so is what remains of it from any moment. */
    @Property(tries = 2000, seed = "3")
    void planningAgainOnTheWayGainsNothing(@ForAll long seed) {
        Random random = new Random(seed);
        Limits limits = new Limits(decades(random, 0, 3), decades(random, 1, 4), decades(random, 2, 6));
        SCurve whole = SCurve.restToRest(decades(random, -3, 3), limits.v, limits.a, limits.j);
        double time = random.nextDouble() * whole.cruiseEnd();
        double left = whole.distance() - whole.position(time);
        SCurve rest =
                SCurve.toSpeed(left, whole.velocity(time), whole.acceleration(time), 0, limits.v, limits.a, limits.j);
        assertThat(time + rest.duration()).isCloseTo(whole.duration(), withinPercentage(1e-6));
    }

    @Test
    void dipsWhereThatNeedsLessRoomThanTheDirectChange() {
        assertThat(SCurve.speedChange(0.1, 0, 1, 2, 10, 1).distance()).isGreaterThan(1.04);
        SCurve curve = SCurve.toSpeed(1.04, 0.1, 0, 1, 2, 10, 1);
        assertLegal(curve, 1.04, 0.1, 0, 1, new Limits(2, 10, 1));
        assertThat(curve.velocity(curve.cruiseStart())).isLessThan(0.1);
    }

    @Test
    void refusesWhatCannotBeDone() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> SCurve.toSpeed(0.5, 1, 0, 0, 2, 10, 1))
                .withMessageContaining("a distance of 1.0 or more, not 0.5");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> SCurve.toSpeed(100, 1, 2, 0, 2, 10, 1))
                .withMessageContaining("not 3.0");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> SCurve.restToRest(1, 1, 0, 1))
                .withMessageContaining("acceleration limit");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> SCurve.restToRest(Double.NaN, 1, 1, 1))
                .withMessageContaining("NaN");
    }

    /** Checks the ends, the limits, and that each quantity is the integral of the next, across every phase. */
    private static void assertLegal(SCurve curve, double distance, double v0, double a0, double v1, Limits limits) {
        double end = curve.duration();
        assertThat(curve.position(end)).isEqualTo(distance);
        assertThat(curve.velocity(end)).isCloseTo(v1, within(0.0));
        assertThat(curve.acceleration(end)).isCloseTo(0, within(0.0));
        assertThat(curve.position(0)).isCloseTo(0, within(0.0));
        assertThat(curve.velocity(0)).isCloseTo(v0, within(SLACK * limits.v));
        assertThat(curve.acceleration(0)).isCloseTo(a0, within(SLACK * limits.a));
        double[] marks = {0, curve.cruiseStart(), curve.cruiseEnd(), end};
        double top = Math.max(Math.max(v0, v1), curve.velocity(curve.cruiseStart())) + a0 * a0 / limits.j;
        double blur = 4 * Math.ulp(end);
        double before = 0;
        for (int step = 1; step <= 3 * 16; step++) {
            int part = (step - 1) / 16;
            double time = marks[part] + (marks[part + 1] - marks[part]) * (step - 16 * part) / 16;
            double dt = time - before;
            double v = curve.velocity(time);
            double a = curve.acceleration(time);
            double meanV = (v + curve.velocity(before)) / 2;
            double meanA = (a + curve.acceleration(before)) / 2;
            // The trapezoid rule errs by at most J dt³ / 12 for position, and J dt² / 4 for velocity.
            double bend = Math.min(limits.j * dt * dt, 8 * limits.a * dt);
            boolean sound = v >= -SLACK * top
                    && v <= limits.v * (1 + SLACK)
                    && Math.abs(a) <= limits.a * (1 + SLACK)
                    && Math.abs(curve.jerk(time)) <= limits.j
                    && Math.abs(a - curve.acceleration(before)) <= limits.j * (dt + blur) * (1 + SLACK)
                    && Math.abs(v - curve.velocity(before) - meanA * dt) <= bend / 4 + SLACK * top + limits.a * blur
                    && Math.abs(curve.position(time) - curve.position(before) - meanV * dt)
                            <= bend * dt / 12 + SLACK * distance;
            assertThat(sound)
                    .as("%s from v %s, a %s to v %s within %s, at %s s", curve, v0, a0, v1, limits, time)
                    .isTrue();
            before = time;
        }
        for (double joint : new double[] {curve.cruiseStart(), curve.cruiseEnd()}) {
            assertThat(curve.position(Math.nextDown(joint)))
                    .isCloseTo(curve.position(Math.nextUp(joint)), within(SLACK * distance));
        }
    }

    private static double decades(Random random, int low, int high) {
        return Math.pow(10, low + (high - low) * random.nextDouble());
    }

    /** From 0 to 1, with both ends common. */
    private static double share(Random random) {
        return Math.max(0, Math.min(1, 1.4 * random.nextDouble() - 0.2));
    }
}
