package dev.kerf.drive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.kerf.control.AxisServo;
import dev.kerf.control.Mechanics;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Machine;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SimulatedAxisTest {
    /** 10 kg and 100 N, at 1 ms. */
    private static SimulatedAxis axis(Consumer<Mechanics.Builder> plant) {
        AxisServo servo = AxisServo.builder(Machine.defaultMill(), Axis.X)
                .believed(m -> m.inertia(10).maxEffort(100))
                .plant(plant)
                .build();
        return new SimulatedAxis(servo, 0);
    }

    private static void push(SimulatedAxis axis, double effort, int ticks) {
        for (int n = 0; n < ticks; n++) {
            axis.apply(effort);
        }
    }

    @Test
    void effortIsLimitedDelayedAndOpposedByTheLoad() {
        SimulatedAxis axis = axis(m -> m.load(20).delay(1));
        push(axis, 1e6, 1);
        assertThat(axis.actualPosition()).isZero();
        push(axis, 1e6, 100);
        assertThat(axis.actualPosition()).isCloseTo(0.5 * 8000 * 0.01, within(1e-10));
    }

    @Test
    void viscousFrictionIsIntegratedExactly() {
        SimulatedAxis axis = axis(m -> m.viscousFriction(500));
        push(axis, 50, 30);
        assertThat(axis.actualVelocity()).isCloseTo(100 * (1 - Math.exp(-1.5)), within(1e-10));
        assertThat(axis.actualPosition()).isCloseTo(100 * (0.03 - (1 - Math.exp(-1.5)) / 50), within(1e-10));
    }

    @Test
    void dryFrictionHoldsThenStopsTheAxisWithinATick() {
        SimulatedAxis axis = axis(m -> m.friction(30));
        push(axis, 29.9, 50);
        assertThat(axis.actualPosition()).isZero();
        push(axis, 40, 10);
        push(axis, 0, 50);
        assertThat(axis.actualVelocity()).isZero();
        assertThat(axis.actualPosition()).isCloseTo(0.05 + 10.0 * 10 / (2 * 3000), within(1e-12));
    }

    @Test
    void encoderReadsInStepsWhileTheAxisMovesSmoothly() {
        SimulatedAxis axis = axis(m -> m.encoder(0.01));
        push(axis, 10, 6);
        assertThat(axis.actualPosition()).isCloseTo(0.018, within(1e-12));
        assertThat(axis.position()).isCloseTo(0.02, within(1e-12));
    }

    @Test
    void undampedCouplingSwingsAsItsClosedFormSays() {
        SimulatedAxis axis = axis(m -> m.stiffness(2.4e5).loadInertia(4));
        push(axis, 10, 37);
        double rate = Math.sqrt(1e5);
        double centre = 0.5 * 1000 * 0.037 * 0.037;
        double swing = 1000 * (1 - Math.cos(rate * 0.037)) / (rate * rate);
        assertThat(axis.actualPosition()).isCloseTo(centre - swing, within(1e-11));
        assertThat(axis.position()).isCloseTo(centre + swing * 4 / 6, within(1e-11));
    }

    @ParameterizedTest
    @CsvSource({"0, 1e-3", "15, 1e-2"})
    void twoMassesAgreeWithSmallStepIntegration(double friction, double tolerance) {
        SimulatedAxis axis = axis(m -> m.stiffness(1e5)
                .damping(40)
                .loadInertia(4)
                .viscousFriction(80)
                .load(5)
                .friction(friction));
        double motor = 0;
        double motorSpeed = 0;
        double load = -5 / 1e5;
        double loadSpeed = 0;
        double step = 1e-7;
        for (int n = 0; n < 300; n++) {
            double effort = n < 200 ? 60 * Math.sin(n / 15.0) : 5;
            axis.apply(effort);
            for (int k = 0; k < 10_000; k++) {
                double coupling = 1e5 * (motor - load) + 40 * (motorSpeed - loadSpeed);
                motorSpeed += step * (effort - coupling - 80 * motorSpeed - friction * Math.signum(motorSpeed)) / 6;
                loadSpeed += step * (coupling - 5) / 4;
                motor += step * motorSpeed;
                load += step * loadSpeed;
            }
            assertThat(axis.actualPosition()).isCloseTo(load * 1000, within(tolerance));
            assertThat(axis.position()).isCloseTo(motor * 1000, within(tolerance));
        }
    }

    @Test
    void stoppedAxisBrakesAndThenIgnoresEffortUntilEnabled() {
        SimulatedAxis axis = axis(m -> {});
        push(axis, 100, 10);
        axis.stop();
        push(axis, 100, 10);
        assertThat(axis.actualPosition()).isCloseTo(1, withinPercentage(1e-9));
        axis.enable();
        push(axis, 100, 10);
        assertThat(axis.actualPosition()).isCloseTo(1.5, withinPercentage(1e-9));
    }
}
