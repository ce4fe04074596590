package dev.kerf.plan.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Machine;
import dev.kerf.plan.Planned;
import dev.kerf.plan.internal.chord.Bounds;
import dev.kerf.plan.internal.curve.Polyline;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FirstGuessTest {
    private static final AxisLimits LIMITS = AxisLimits.of(1000, 20_000, 2e6);
    private static final Machine FAST = Machine.builder()
            .tolerance(0.01)
            .axis(Axis.X, LIMITS)
            .axis(Axis.Y, LIMITS)
            .build();

    private static double secondsForCircle(double radius, int decimals) {
        String format = "X%." + decimals + "f Y%." + decimals + "f";
        String moves = IntStream.rangeClosed(1, 3000)
                .mapToDouble(n -> 0.1 * n / radius)
                .mapToObj(a -> String.format(Locale.ROOT, format, radius * Math.sin(a), radius * (1 - Math.cos(a))))
                .collect(Collectors.joining(" / "));
        Polyline path =
                new Polyline(Planned.chords(FAST, "G1 F60000 / " + moves), new Bounds(FAST), new boolean[Axis.COUNT]);
        return FirstGuess.of(path, new Outline(path)).duration();
    }

    /** A guess that is far off costs a second fit and retiming. */
    @Test
    void roundingWithinTheToleranceHardlySlowsTheGuessAlongACurve() {
        for (double radius : new double[] {20, 50, 200}) {
            assertThat(secondsForCircle(radius, 2) / secondsForCircle(radius, 6))
                    .isBetween(0.95, 1.25);
        }
    }
}
