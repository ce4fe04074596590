package dev.kerf.testkit;

import static dev.kerf.testkit.MotionAssert.assertThatMotion;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.kerf.gcode.Instruction;
import dev.kerf.gcode.Program;
import dev.kerf.machine.Machine;
import dev.kerf.plan.Planner;
import dev.kerf.plan.Setpoint;
import dev.kerf.plan.Trajectory;
import dev.kerf.verify.Rules;
import dev.kerf.verify.Verdict;
import dev.kerf.verify.Verdict.Violation.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;

/** The checker finds a spindle's angle that has been tampered with, and a thread that was cut as a plain feed. */
class GrooveFaultsTest {
    private static final Machine MILL = Machine.defaultMill();
    private static final String THREAD = "M3 S600\nG33 Z-30 K2\nG0 X2\nZ0\nX0\nG33 Z-30 K2\nG0 X2";
    private static final String TAP = "M3 S600\nG33.1 Z-10 K1\nG0 X2";

    @Test
    void soundPassesAreLeftAlone() {
        for (Rules rules : List.of(Rules.planned(), Rules.recorded(0))) {
            judged(THREAD, THREAD, Setpoint::spindleAngle).under(rules).keepsToGroove();
            judged(TAP, TAP, Setpoint::spindleAngle).under(rules).keepsToGroove();
        }
    }

    @Test
    void aSecondPassHalfATurnLateMissesTheGroove() {
        MotionAssert motion = judged(THREAD, THREAD, tick -> tick.spindleAngle() + (tick.line() > 3 ? 0.5 : 0));

        assertThat(motion.verdict().broken()).containsExactly(Kind.PHASE);
        assertThat(motion.verdict().grooveError().value()).isCloseTo(1, within(1e-6));
        assertThatThrownBy(motion::keepsToGroove).hasMessageContaining("line 6: groove missed by 1 mm");
    }

    @Test
    void onlyKerfsOwnPassesMustStartAtAngleZero() {
        ToDoubleFunction<Setpoint> shifted = tick -> tick.spindleAngle() + 0.3;

        assertThat(judged(THREAD, THREAD, shifted).verdict().broken()).isEmpty();
        assertThat(judged(THREAD, THREAD, shifted)
                        .under(Rules.planned())
                        .verdict()
                        .broken())
                .containsExactly(Kind.PHASE);
    }

    @Test
    void aSpindleThatIsFastByATenthOfAPercentSpoilsThePitch() {
        assertThat(judged(THREAD, THREAD, tick -> 1.001 * tick.spindleAngle())
                        .verdict()
                        .broken())
                .contains(Kind.PITCH);
    }

    @Test
    void aThreadCutAtHalfItsFeedIsFound() {
        String plain = THREAD.replace("G33 Z-30 K2", "G1 Z-30 F600");

        assertThat(judged(plain, THREAD, Setpoint::spindleAngle).verdict().broken())
                .contains(Kind.PITCH);
    }

    @Test
    void aTapThatSlipsAtTheBottomIsFound() {
        Verdict verdict = judged(TAP, TAP, tick -> tick.spindleAngle() + (tick.spindleSpeed() < 0 ? 0.03 : 0))
                .under(Rules.planned())
                .verdict();

        assertThat(verdict.broken()).contains(Kind.PITCH);
        assertThat(verdict.grooveError().value()).isCloseTo(0.03, within(1e-6));
    }

    @Test
    void aFacingCutAtTheFeedOfItsFastEndIsFound() {
        String facing = "G18 G0 X20\nG96 S100 D2000 M3\nG95 G1 X0 F0.2";

        assertThat(judged("G0 X20\nM3\nG1 X0 F400", facing, tick -> 0).verdict().broken())
                .contains(Kind.FEED);
    }

    /** Plans one program, and holds its samples against another. */
    private static MotionAssert judged(String planned, String program, ToDoubleFunction<Setpoint> angle) {
        List<double[]> samples = new ArrayList<>();
        List<Double> angles = new ArrayList<>();
        try (Trajectory trajectory = Planner.plan(MILL, Program.parse(planned, MILL), 1)) {
            for (Setpoint tick = new Setpoint(); trajectory.next(tick); ) {
                samples.add(tick.position().toArray());
                angles.add(angle.applyAsDouble(tick));
            }
        }
        List<Instruction> instructions = Program.parse(program, MILL).toList();
        return assertThatMotion(
                        MILL, samples, angles.stream().mapToDouble(each -> each).toArray())
                .following(instructions);
    }
}
