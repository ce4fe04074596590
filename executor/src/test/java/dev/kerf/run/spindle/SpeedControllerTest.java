package dev.kerf.run.spindle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.kerf.control.SpindleServo;
import dev.kerf.machine.Spindle;
import dev.kerf.run.StepResponse;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The spindle's speed loop, against the figures of a separate simulation. */
class SpeedControllerTest {
    private static final double PERIOD = 0.001;
    private static final double INERTIA = 0.11;
    private static final double RPM = 30 / Math.PI;
    private static final StepResponse.Observer NOBODY = (time, target, actual, torque) -> {};
    private static final SpindleServo STRONG = SpindleServo.of(Spindle.of(6000, INERTIA, 1e6), PERIOD);
    private static final SpindleServo LIMITED = SpindleServo.of(Spindle.of(6000, INERTIA, 20), PERIOD);

    @Test
    void theGainsGiveATriplePole() {
        assertThat(STRONG.proportional() * PERIOD / (2 * INERTIA)).isCloseTo(0.202677, within(1e-6));
        assertThat(STRONG.integral() * PERIOD / (2 * INERTIA)).isCloseTo(0.035120, within(1e-6));
        assertThat(STRONG.poles())
                .hasSize(3)
                .allSatisfy(pole -> assertThat(pole.radius()).isCloseTo(Math.cbrt(4) - 1, within(1e-3)));
    }

    @Test
    void aUnitStepRisesInEightTicksAndNeverOvershoots() {
        List<Double> speeds = new ArrayList<>();

        StepResponse step =
                SpindleStep.ofSpeed(STRONG, RPM, (time, target, actual, torque) -> speeds.add(actual / RPM));

        assertThat(speeds.subList(1, 7).stream().mapToDouble(speed -> speed).toArray())
                .containsExactly(
                        new double[] {0.070240, 0.194017, 0.339431, 0.481791, 0.607225, 0.710377}, within(1e-6));
        assertThat(step.rise().orElseThrow()).isCloseTo(8 * PERIOD, within(1e-9));
        assertThat(step.overshoot()).isLessThan(1e-9);
    }

    @Test
    void withPOnTheErrorItOvershootsByAThird() {
        assertThat(SpindleStep.ofSpeed(STRONG.withProportionalOnError(true), RPM, NOBODY)
                        .overshoot())
                .isCloseTo(0.33, within(0.005));
    }

    @Test
    void aLoadStepDipsTheSpeed() {
        double load = 5;

        StepResponse step = SpindleStep.ofLoad(STRONG, 600, load, NOBODY);

        assertThat(step.peakError() / RPM / (load * PERIOD / INERTIA)).isCloseTo(2.070, within(0.0005));
        assertThat(step.finalError()).isCloseTo(0, within(1e-6));
    }

    @ParameterizedTest
    @CsvSource({"5, 37", "20, 116", "100, 552"})
    void aStepAtFullTorqueNeverOvershoots(double speed, int ticks) {
        StepResponse step = SpindleStep.ofSpeed(LIMITED, speed * RPM, NOBODY);

        assertThat(step.overshoot()).isLessThan(1e-9);
        // That tick is the last to find the speed outside 0.1% of the step.
        assertThat(step.settling().orElseThrow()).isCloseTo((ticks + 1) * PERIOD, within(1e-9));
        assertThat(step.peakEffort()).isEqualTo(20);
    }

    /** The same gains and plant under the law that Kerf does not use, to show what the clamp's place is worth. */
    @ParameterizedTest
    @CsvSource({"5, 0.64", "20, 0.91", "100, 0.98"})
    void aClampOutsideTheSumWouldWindUp(double speed, double overshoot) {
        SimulatedSpindle plant = new SimulatedSpindle(LIMITED.plant(), PERIOD);
        SpeedController unclamped = new SpeedController(STRONG);
        double peak = 0;
        for (int tick = 0; tick < 3000; tick++) {
            plant.apply(unclamped.update(plant.reading(), speed), 0);
            peak = Math.max(peak, plant.speed());
        }

        assertThat(peak / speed - 1).isCloseTo(overshoot, within(0.005));
    }

    /** The figures are those of a continuous loop, which a lag of a thousand ticks comes near. */
    @ParameterizedTest
    @CsvSource({"true, 0.434", "false, 0.081"})
    void aLagOfManyTicksGetsTheSymmetricalOptimum(boolean onError, double overshoot) {
        double lag = 0.1;
        double period = 1e-4;
        Spindle inverter = new Spindle(6000, INERTIA, 1e6, Double.POSITIVE_INFINITY, 0, 0, lag, 0);
        SpindleServo servo = SpindleServo.of(inverter, period).withProportionalOnError(onError);

        assertThat(servo.proportional()).isCloseTo(INERTIA / (2 * lag), within(1e-12));
        assertThat(servo.integral() / period).isCloseTo(INERTIA / (8 * lag * lag), within(1e-9));
        assertThat(SpindleStep.ofSpeed(servo, 100, NOBODY).overshoot()).isCloseTo(overshoot, within(0.001));
    }

    @ParameterizedTest
    @CsvSource({"0.0001, 0", "0.001, 0", "0.004, 0", "0.02, 0", "0, 100", "0, 4096", "0.005, 1024"})
    void everyLagAndEncoderGetsAStableLoopThatReachesItsSpeed(double lag, int counts) {
        SpindleServo servo = SpindleServo.of(new Spindle(6000, INERTIA, 20, 1e4, 0.5, 0, lag, counts), PERIOD);

        assertThat(servo.isStable()).isTrue();
        assertThat(SpindleStep.ofSpeed(servo, 1000, NOBODY).finalError()).isCloseTo(0, within(2.0));
    }

    @Test
    void thePowerLimitsTheTorqueAtSpeed() {
        // Up to 100 rad/s the torque gives 0.55 s. From there to 300 rad/s, J (300² − 100²) / 2P is 2.2 s.
        SpindleServo servo = SpindleServo.of(new Spindle(6000, INERTIA, 20, 2000, 0, 0, 0, 0), PERIOD);

        assertThat(SpindleStep.ofSpeed(servo, 300 * RPM, NOBODY).settling().orElseThrow())
                .isCloseTo(2.75, within(0.01));
    }

    @Test
    void aPlantWithALagThatTheControllerDoesNotKnowIsUnstable() {
        Spindle lagging = new Spindle(6000, INERTIA, 20, Double.POSITIVE_INFINITY, 0, 0, 0.02, 0);

        assertThat(LIMITED.withPlant(lagging, SpindleServo.Load.NONE).isStable())
                .isFalse();
    }

    @Test
    void aStepThatTheDriveCannotMakeIsRefused() {
        assertThatThrownBy(() -> SpindleStep.ofSpeed(LIMITED, 7000, NOBODY)).hasMessageContaining("top speed is 6000");
        assertThatThrownBy(() -> SpindleStep.ofLoad(LIMITED, 600, 25, NOBODY)).hasMessageContaining("20.0 N m");
    }
}
