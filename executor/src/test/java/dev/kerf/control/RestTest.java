package dev.kerf.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.kerf.control.AxisServo.Law;
import dev.kerf.drive.SimulatedAxis;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class RestTest {
    static Stream<AxisServo> servos() {
        return Stream.of(
                Rig.motor().build(),
                Rig.motor().law(Law.PD).build(),
                Rig.motor().plant(m -> m.viscousFriction(0.5)).build(),
                Rig.elastic().filter(Filter.Kind.NOTCH).build());
    }

    /** Out and back to zero, where doubles are finest. */
    private static double reference(int tick) {
        return tick < 200 ? 1 - Math.cos(Math.PI * tick / 100) : 0;
    }

    @ParameterizedTest
    @MethodSource("servos")
    void anAxisComesToRestWithNoSubnormalNumberAndStillAnswersALoad(AxisServo servo) {
        SimulatedAxis axis = new SimulatedAxis(servo, 0);
        Controller controller = new Controller(servo, 0);
        for (int tick = 0; tick < 200_000; tick++) {
            double effort = controller.update(axis.position(), reference(tick));
            axis.apply(effort);
            for (double value : new double[] {effort, axis.actualPosition(), axis.actualVelocity()}) {
                assertThat(value == 0 || Math.abs(value) > 1e-100).isTrue();
            }
        }
        assertThat(axis.actualPosition()).isCloseTo(0, within(1e-15));

        axis.addLoad(0.1);
        double effort = 0;
        for (int tick = 0; tick < 20_000; tick++) {
            effort = controller.update(axis.position(), 0);
            axis.apply(effort);
        }
        assertThat(effort).isCloseTo(0.1, within(1e-6));
    }
}
