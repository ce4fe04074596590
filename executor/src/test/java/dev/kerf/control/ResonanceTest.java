package dev.kerf.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.kerf.control.AxisServo.Law;
import dev.kerf.machine.RefusedException;
import java.util.Random;
import org.apache.commons.math3.complex.ComplexUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ResonanceTest {
    /** Whether a tiny kick grows in simulation, which shares no code with the eigenvalues but the plant's matrix. */
    private static boolean grows(AxisServo servo) {
        return Rig.peak(Rig.errors(servo, 20_000, n -> n > 0 ? 1e-6 : 0), 19_000) > 1e-6;
    }

    @ParameterizedTest
    @CsvSource({"NONE, false", "NOTCH, true", "FIR, true"})
    void eitherFilterTamesTheResonance(Filter.Kind filter, boolean stable) {
        AxisServo servo = Rig.elastic().pole(0.85).filter(filter).build();
        assertThat(servo.plant().resonance().orElseThrow()).isCloseTo(150, within(0.3));
        assertThat(LoopAnalysis.of(servo).isStable()).isEqualTo(stable);
        assertThat(grows(servo)).isEqualTo(!stable);
    }

    @ParameterizedTest
    @CsvSource({"NONE, 0.993, 0.994", "NOTCH, 0.70, 0.78", "FIR, 0.70, 0.78"})
    void edgeOfStability(Filter.Kind filter, double low, double high) {
        assertThat(Tuning.fastestStablePole(Rig.elastic().filter(filter).build())
                        .orElseThrow())
                .isBetween(low, high);
    }

    @Test
    void firMakesALoopWithTheEncoderOnTheMotorUnstable() {
        AxisServo.Builder onMotor =
                Rig.elastic().plant(m -> m.encoderOnLoad(false)).pole(0.85);
        assertThat(LoopAnalysis.of(onMotor.build()).isStable()).isTrue();
        AxisServo filtered = onMotor.filter(Filter.Kind.FIR).build();
        assertThat(LoopAnalysis.of(filtered).isStable()).isFalse();
        assertThat(grows(filtered)).isTrue();
    }

    @Test
    void filtersPassARestingEffortAndStopTheirFrequency() {
        for (Filter filter : new Filter[] {Filter.notch(125, 0.005, 0.5, 0.001), Filter.fir(125, 0.001)}) {
            double[] memory = new double[filter.order() + 1];
            filter.fill(memory, 300);
            assertThat(filter.apply(memory, 300)).isCloseTo(300, within(1e-10));
            double[] output = new double[200];
            for (int n = 0; n < output.length; n++) {
                output[n] = filter.apply(memory, Math.sin(Math.PI * n / 4));
            }
            assertThat(Rig.peak(output, 150)).isLessThan(0.011);
            assertThat(filter.response(ComplexUtils.polar2Complex(1, -1e-5)).getArgument() / -1e-5)
                    .isCloseTo(filter.lag(), within(1e-6));
        }
    }

    @Test
    void unstableLoopIsRefusedWithASettingThatIsRobust() {
        AxisServo servo = Rig.elastic().build();
        AxisServo proposed = Tuning.propose(servo).orElseThrow();
        LoopAnalysis loop = LoopAnalysis.of(proposed);
        assertThat(proposed.filter().kind()).isNotEqualTo(Filter.Kind.NONE);
        assertThat(loop.gainMargin().orElseThrow().value()).isGreaterThan(6);
        assertThat(loop.phaseMargin().orElseThrow().value()).isGreaterThan(28.9);
        assertThat(grows(proposed)).isFalse();
        assertThatThrownBy(() -> Servos.defaults(Rig.MACHINE).with(servo).requireStable())
                .isInstanceOf(RefusedException.class)
                .hasMessageContaining("A servo loop is unstable")
                .hasMessageContaining("pole = " + proposed.pole());
    }

    @Test
    void rigidAxisKeepsTheFastestGainsAndADelaySoftensThem() {
        AxisServo rigid = Rig.motor().build();
        assertThat(Tuning.propose(rigid).orElseThrow().pole()).isEqualTo(rigid.pole());
        AxisServo late = Rig.motor().believed(m -> m.delay(1)).build();
        assertThat(late.pole()).isGreaterThan(0.8);
        assertThat(LoopAnalysis.of(late).peakSensitivity().orElseThrow()).isCloseTo(2, within(0.01));
    }

    @Test
    void gainMarginsAreWhereAWrongInertiaMakesTheLoopUnstable() {
        LoopAnalysis loop = LoopAnalysis.of(Rig.motor().build());
        double lighter = 0.01 / Math.pow(10, loop.gainMargin().orElseThrow().value() / 20);
        double heavier = 0.01 * Math.pow(10, loop.lowGainMargin().orElseThrow().value() / 20);
        assertThat(grows(Rig.motor().plant(m -> m.inertia(lighter * 1.01)).build()))
                .isFalse();
        assertThat(grows(Rig.motor().plant(m -> m.inertia(lighter * 0.99)).build()))
                .isTrue();
        assertThat(grows(Rig.motor().plant(m -> m.inertia(heavier * 0.95)).build()))
                .isFalse();
        assertThat(grows(Rig.motor().plant(m -> m.inertia(heavier * 1.05)).build()))
                .isTrue();
    }

    @Test
    void phaseMarginIsTheDelayThatTheLoopCanBear() {
        LoopAnalysis.Margin margin =
                LoopAnalysis.of(Rig.motor().pole(0.9).build()).phaseMargin().orElseThrow();
        int ticks = (int) (margin.value() / 360 / margin.frequency() / Rig.PERIOD);
        assertThat(grows(Rig.motor().pole(0.9).plant(m -> m.delay(ticks)).build()))
                .isFalse();
        assertThat(grows(Rig.motor().pole(0.9).plant(m -> m.delay(ticks + 1)).build()))
                .isTrue();
    }

    @Test
    void eigenvaluesAgreeWithSimulationOnRandomLoops() {
        Random random = new Random(5);
        int[] verdicts = new int[2];
        for (int k = 0; k < Integer.getInteger("kerf.loops", 150); k++) {
            double stiffness = 5 * Math.pow(1000, random.nextDouble());
            double damping = random.nextInt(4) * 0.01;
            double share = 0.1 + 0.8 * random.nextDouble();
            int delay = random.nextInt(3);
            boolean onLoad = random.nextBoolean();
            AxisServo servo = Rig.elastic()
                    .plant(m -> m.stiffness(stiffness).damping(damping).loadInertia(0.0014 * share))
                    .plant(m -> m.delay(delay).encoderOnLoad(onLoad))
                    .law(random.nextBoolean() ? Law.LINEAR_PID : Law.LINEAR_PD)
                    .pole(0.7 + 0.29 * random.nextDouble())
                    .filter(Filter.Kind.values()[random.nextInt(3)])
                    .filterFrequency(Math.min(500, Math.sqrt(stiffness) * 8.5))
                    .build();
            double radius = LoopAnalysis.of(servo).poles().get(0).radius();
            if (Math.abs(radius - 1) > 1e-3) {
                assertThat(grows(servo)).as("loop %d, radius %s", k, radius).isEqualTo(radius > 1);
                verdicts[radius > 1 ? 1 : 0]++;
            }
        }
        assertThat(Math.min(verdicts[0], verdicts[1])).isGreaterThan(20);
    }
}
