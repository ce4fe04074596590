package dev.kerf.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.kerf.control.AxisServo.Feedforward;
import dev.kerf.control.AxisServo.Law;
import dev.kerf.run.StepResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LinearLawTest {
    private static final double SMALL = 0.01;

    private static StepResponse step(AxisServo servo) {
        return StepResponse.ofPosition(servo, 0, SMALL, (time, target, actual, effort) -> {});
    }

    @ParameterizedTest
    @CsvSource({"PD, 0.587401, 0.035120, 0, 0.202677, 3", "PID, 0.681793, 0.051625, 0.005126, 0.216078, 4"})
    void fastestGainsPutAllPolesTogether(Law law, double pole, double p, double i, double d, int order) {
        AxisServo servo = Rig.motor().law(law).build();
        assertThat(servo.pole()).isCloseTo(pole, within(1e-6));
        Gains gains = servo.normalisedGains();
        assertThat(new double[] {gains.p(), gains.i(), gains.d()})
                .containsExactly(new double[] {p, i, d}, within(1e-6));
        assertThat(Math.toDegrees(servo.gains().p())).isCloseTo(p * 2 * 0.01 / 1e-6, withinPercentage(0.01));
        assertThat(LoopAnalysis.of(servo).poles())
                .hasSize(order)
                .allSatisfy(found -> assertThat(Math.hypot(found.real() - pole, found.imaginary()))
                        .isLessThan(3e-4));
    }

    @Test
    void softerLoopHasThreePolesWhereAsked() {
        AxisServo servo = Rig.motor().pole(0.9).build();
        Gains gains = servo.normalisedGains();
        assertThat(new double[] {gains.p(), gains.i(), gains.d()})
                .containsExactly(new double[] {0.011963, 0.000417, 0.121270}, within(1e-6));
        assertThat(LoopAnalysis.of(servo).poles().stream()
                        .mapToDouble(LoopAnalysis.Pole::radius)
                        .toArray())
                .containsExactly(new double[] {0.9, 0.9, 0.9, 8 / Math.pow(1.9, 3) - 1}, within(1e-4));
        assertThat(LoopAnalysis.of(Rig.motor().pole(0.9995).build())
                        .poles()
                        .get(0)
                        .radius())
                .isCloseTo(0.9995, within(1e-5));
    }

    @Test
    void pidStepStartsWithTheKnownSamples() {
        List<Double> samples = new ArrayList<>();
        StepResponse.ofPosition(Rig.motor().build(), 0, SMALL, (time, target, actual, effort) -> samples.add(actual));
        assertThat(samples.stream()
                        .limit(6)
                        .mapToDouble(actual -> actual / SMALL)
                        .toArray())
                .containsExactly(new double[] {0, 0.005126, 0.024233, 0.062043, 0.118366, 0.189629}, within(1e-6));
    }

    @ParameterizedTest
    @CsvSource({"LINEAR_PD, 8, 43.2", "PD, 8, 43.2", "LINEAR_PID, 13, 26.6", "PID, 13, 26.6"})
    void riseAndBandwidth(Law law, int ticks, double hertz) {
        AxisServo servo = Rig.motor().law(law).build();
        assertThat(step(servo).rise().orElseThrow()).isCloseTo(ticks * Rig.PERIOD, within(1e-9));
        assertThat(step(servo).overshoot()).isLessThan(1e-12);
        assertThat(LoopAnalysis.of(servo).bandwidth().orElseThrow()).isCloseTo(hertz, within(0.05));
    }

    @ParameterizedTest
    @CsvSource({"PID, 10", "PID, 0.5", "PD, 20"})
    void chosenBandwidthHalvesThePowerOfASimulatedSine(Law law, double hertz) {
        AxisServo servo =
                Rig.motor().law(law).bandwidth(hertz).feedforward(Set.of()).build();
        double rate = 2 * Math.PI * hertz * Rig.PERIOD;
        double[] positions = Rig.errors(servo, 12_000, n -> SMALL * Math.sin(rate * n));
        for (int n = 0; n < positions.length; n++) {
            positions[n] -= SMALL * Math.sin(rate * n);
        }
        assertThat(Rig.peak(positions, 8000) / SMALL).isCloseTo(Math.sqrt(0.5), within(0.002));
    }

    @Test
    void bandwidthBeyondTheClockIsRefusedWithTheMostPossible() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Rig.motor().bandwidth(30).build())
                .withMessageContaining("to 26.5");
        assertThat(Rig.motor().bandwidth(26.6).build().pole()).isCloseTo(0.6818, within(1e-3));
    }

    @Test
    void rampLagsUnlessThePlannedMotionIsFedForwardOrPActsOnTheError() {
        AxisServo.Builder plain = Rig.motor().law(Law.LINEAR_PID).feedforward(Set.of());
        assertThat(Rig.errors(plain.build(), 300, n -> SMALL * n)[299] / SMALL).isCloseTo(10.07, within(0.005));
        assertThat(Rig.errors(plain.proportionalOnError(true).build(), 300, n -> SMALL * n)[299])
                .isCloseTo(0, within(1e-12));
        AxisServo fed = Rig.motor().feedforward(Set.of(Feedforward.VELOCITY)).build();
        assertThat(Rig.errors(fed, 300, n -> SMALL * n)[299]).isCloseTo(0, within(1e-12));
    }

    @Test
    void proportionalOnTheErrorOvershootsAndLagsAParabola() {
        AxisServo servo = Rig.motor()
                .law(Law.LINEAR_PID)
                .proportionalOnError(true)
                .feedforward(Set.of())
                .build();
        assertThat(step(servo).overshoot()).isCloseTo(0.36, within(0.005));
        assertThat(Rig.errors(servo, 300, n -> 1e-4 * n * n)[299] / 1e-4).isCloseTo(84.3, within(0.05));
    }

    @Test
    void pdYieldsToALoadAndPidDoesNot() {
        AxisServo pd = Rig.motor().law(Law.PD).build();
        StepResponse.Observer nobody = (time, target, actual, effort) -> {};
        assertThat(StepResponse.ofLoad(pd, 0, 3, nobody).finalError())
                .isCloseTo(Math.toDegrees(3 / (0.035120 * 2e4)), withinPercentage(0.01));
        StepResponse pid = StepResponse.ofLoad(Rig.motor().build(), 0, 3, nobody);
        assertThat(pid.peakError()).isGreaterThan(0.05);
        assertThat(pid.finalError()).isCloseTo(0, within(1e-9));
        assertThat(pid.settling().orElseThrow()).isBetween(0.01, 0.04);
    }
}
