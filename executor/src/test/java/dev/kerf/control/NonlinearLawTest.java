package dev.kerf.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.kerf.control.AxisServo.Law;
import dev.kerf.run.StepResponse;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NonlinearLawTest {
    /** 100 sizes from 0.005 to 200 rad, each with both signs. */
    private static final double[] RADIANS = IntStream.range(0, 200)
            .mapToDouble(k -> (k % 2 == 0 ? 0.005 : -0.005) * Math.pow(40_000, (k / 2) / 99.0))
            .toArray();

    private static StepResponse step(AxisServo servo, double radians) {
        return StepResponse.ofPosition(servo, 0, Math.toDegrees(radians), (time, target, actual, effort) -> {});
    }

    @ParameterizedTest
    @CsvSource({"PID", "PD"})
    void everyStepIsNearlyBangBangWithNoOvershoot(Law law) {
        AxisServo servo = Rig.motor().law(law).build();
        for (double radians : RADIANS) {
            StepResponse response = step(servo, radians);
            double size = Math.abs(radians);
            double bangBang = size < 10 ? 2 * Math.sqrt(size / 1000) : size / 100 + 0.1;
            assertThat(StepResponse.bangBangTime(servo, Math.toDegrees(radians)))
                    .isCloseTo(bangBang, within(1e-9));
            assertThat(response.overshoot()).as("overshoot of %s rad", radians).isLessThan(1e-5);
            assertThat(Math.toRadians(response.peakSpeed()))
                    .as("speed of %s rad", radians)
                    .isLessThan(101);
            assertThat(response.settling().orElseThrow())
                    .as("settling of %s rad", radians)
                    .isLessThanOrEqualTo(1.05 * bangBang + 35 * Rig.PERIOD);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "PID, 3, 0.01, 0, 0",
        "PID, -3, 0.01, 0, 0",
        "PD, 3, 0.01, 0, 0",
        "PID, 8, 0.01, 0, 0",
        "PID, 0, 0.0115, 0, 0",
        "PID, 0, 0.009, 0, 0",
        "PID, 0, 0.01, 1, 0",
        "PID, 0, 0.01, 0, 0.95"
    })
    void noOvershootWithAKnownLoadAWrongInertiaADelayOrSoftGains(
            Law law, double load, double inertia, int delay, double pole) {
        AxisServo.Builder builder =
                Rig.motor().law(law).believed(m -> m.load(load).delay(delay)).plant(m -> m.inertia(inertia));
        AxisServo servo = (pole > 0 ? builder.pole(pole) : builder).build();
        for (double radians : RADIANS) {
            StepResponse response = step(servo, radians);
            // Every step ends linearly, and the poles are real only on the plant that the gains were placed for.
            boolean exact = inertia == 0.01 && delay == 0;
            assertThat(response.overshoot())
                    .as("overshoot of %s rad", radians)
                    .isLessThan(exact ? 1e-5 : Math.min(0.002, 0.0005 / Math.abs(radians)));
            assertThat(Math.toRadians(response.peakSpeed()))
                    .as("speed of %s rad", radians)
                    .isLessThan(101);
            assertThat(response.settling()).as("settling of %s rad", radians).isPresent();
        }
    }

    @Test
    void loadThatSlowsTheStartOfAShortStepWindsNothingUp() {
        AxisServo servo = Rig.motor().believed(m -> m.load(3)).build();
        for (int milliradians = 30; milliradians < 100; milliradians++) {
            assertThat(step(servo, milliradians / 1000.0).overshoot()).isLessThan(1e-9);
        }
    }

    @Test
    void coarseEncoderSoftensTheDefaultGains() {
        AxisServo servo = Rig.motor().believed(m -> m.encoder(0.18)).build();
        assertThat(servo.gains().kick(0.18)).isCloseTo(5, within(0.02));
        assertThat(step(servo, 5).settling()).isPresent();
    }

    @Test
    void linearPidFailsOnAStepThatTheNonlinearTakes() {
        StepResponse linear = step(Rig.motor().law(Law.LINEAR_PID).build(), 20);
        assertThat(linear.overshoot()).isGreaterThan(0.5);
        assertThat(Math.toRadians(linear.peakSpeed())).isGreaterThan(150);
        assertThat(linear.settling()).isEmpty();
        assertThat(step(Rig.motor().build(), 20).settling().orElseThrow()).isLessThan(0.35);
    }

    @Test
    void unknownFrictionDoesNotMakeAnAxisAtItsSpeedLimitFallBehind() {
        AxisServo servo = Rig.motor().pole(0.99).plant(m -> m.friction(2)).build();
        double top = Rig.MACHINE.limits(servo.axis()).velocity() * Rig.PERIOD;
        double[] errors = Rig.errors(servo, 6000, n -> n < 1000 ? top * n * n / 2000 : top * (n - 500));
        assertThat(Rig.peak(errors, 5000)).isLessThan(1e-6);
    }

    @Test
    void knownLoadIsHeldWithoutItsFeedforward() {
        AxisServo servo =
                Rig.motor().believed(m -> m.load(9)).feedforward(Set.of()).build();
        assertThat(step(servo, 1).finalError()).isCloseTo(0, within(1e-6));
        assertThat(step(servo, -1).finalError()).isCloseTo(0, within(1e-6));
    }
}
