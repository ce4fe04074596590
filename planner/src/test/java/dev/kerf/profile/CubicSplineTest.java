package dev.kerf.profile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import dev.kerf.profile.CubicSpline.Ends;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CubicSplineTest {
    @ParameterizedTest
    @CsvSource({
        "NOT_A_KNOT, 0.00073996, 0.00859487, 0.01666183",
        "NATURAL, 0.00083894, 0.00860337, 0.01658894",
        "ZERO_SPEED, 0.00058990, 0.00858317, 0.01671010"
    })
    void givesTheReferenceValues(Ends ends, double early, double middle, double late) {
        CubicSpline spline = CubicSpline.through(
                new double[] {0, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3},
                new double[] {0, 0.002, 0.006, 0.011, 0.014, 0.016, 0.017},
                ends);
        assertThat(spline.position(0.025)).isCloseTo(early, within(5e-9));
        assertThat(spline.position(0.125)).isCloseTo(middle, within(5e-9));
        assertThat(spline.position(0.275)).isCloseTo(late, within(5e-9));
    }

    @Property(tries = 400, seed = "1")
    void passesEachPointSmoothlyWithExactExtremes(@ForAll long seed, @ForAll Ends ends) {
        Random random = new Random(seed);
        double[] times = random.doubles(2 + random.nextInt(7), 0.1, 2).toArray();
        Arrays.parallelPrefix(times, Double::sum);
        double[] positions = random.doubles(times.length, -5, 5).toArray();
        CubicSpline spline = CubicSpline.through(times, positions, ends);
        for (int i = 0; i < times.length; i++) {
            assertThat(spline.position(times[i])).isEqualTo(positions[i]);
        }
        for (int i = 0; i + 1 < times.length; i++) {
            // Knots lie on the points and, for rest, on the quarters and halves between them.
            for (int quarter = 1; quarter <= 4; quarter++) {
                double time = times[i] + (times[i + 1] - times[i]) * quarter / 4;
                assertContinuous(spline::position, time);
                assertContinuous(spline::velocity, time);
                assertContinuous(spline::acceleration, time);
            }
            CubicSpline.Extremes extremes = spline.extremes(i);
            DoubleSummaryStatistics position = sample(spline::position, times[i], times[i + 1]);
            assertThat(extremes.lowest()).isBetween(position.getMin() - 1e-3, position.getMin() + 1e-9);
            assertThat(extremes.highest()).isBetween(position.getMax() - 1e-9, position.getMax() + 1e-3);
            assertPeak(extremes.velocity(), spline::velocity, times[i], times[i + 1]);
            assertPeak(extremes.acceleration(), spline::acceleration, times[i], times[i + 1]);
            assertPeak(extremes.jerk(), spline::jerk, times[i], times[i + 1] - 1e-9);
        }
        for (double end : new double[] {times[0] + 1e-13, spline.duration() - 1e-13}) {
            if (ends == Ends.REST || ends == Ends.ZERO_SPEED) {
                assertThat(spline.velocity(end)).isCloseTo(0, within(1e-7));
            }
            if (ends == Ends.REST || ends == Ends.NATURAL) {
                assertThat(spline.acceleration(end)).isCloseTo(0, within(1e-7));
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"2, 1", "3, 2", "4, 3", "6, 3"})
    void notAKnotReproducesAPolynomial(int points, int degree) {
        double[] times = Arrays.copyOf(new double[] {0, 0.5, 2, 2.25, 4, 7}, points);
        DoubleUnaryOperator polynomial = time -> Math.pow(time - 1, degree) + time;
        CubicSpline spline =
                CubicSpline.through(times, Arrays.stream(times).map(polynomial).toArray(), Ends.NOT_A_KNOT);
        for (double time = 0; time < spline.duration(); time += 0.1) {
            assertThat(spline.position(time)).isCloseTo(polynomial.applyAsDouble(time), within(1e-11));
        }
    }

    @Test
    void twoPointsAtRestGiveTheSCurveOfLeastJerk() {
        CubicSpline spline = CubicSpline.through(new double[] {0, 8}, new double[] {0, 16}, Ends.REST);
        SCurve curve = SCurve.restToRest(16, 100, 100, 1);
        for (double time = 0; time <= 8; time += 0.25) {
            assertThat(spline.position(time)).isCloseTo(curve.position(time), within(1e-12));
        }
    }

    @Test
    void refusesTimesThatDoNotRise() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> CubicSpline.through(new double[] {0, 1, 1}, new double[3], Ends.NATURAL))
                .withMessage("times must rise, but 1.0 follows 1.0");
    }

    private static void assertContinuous(DoubleUnaryOperator quantity, double time) {
        assertThat(quantity.applyAsDouble(time - 1e-12)).isCloseTo(quantity.applyAsDouble(time + 1e-12), within(1e-6));
    }

    private static void assertPeak(double claimed, DoubleUnaryOperator quantity, double from, double to) {
        double sampled =
                sample(time -> Math.abs(quantity.applyAsDouble(time)), from, to).getMax();
        assertThat(claimed).isBetween(sampled - 1e-7, sampled * 1.0001 + 1e-7);
    }

    private static DoubleSummaryStatistics sample(DoubleUnaryOperator quantity, double from, double to) {
        return IntStream.rangeClosed(0, 1000)
                .mapToDouble(i -> quantity.applyAsDouble(from + (to - from) * i / 1000))
                .summaryStatistics();
    }
}
