package dev.kerf.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kerf.gcode.Instruction;
import dev.kerf.machine.Machine;
import dev.kerf.plan.Setpoint;
import dev.kerf.plan.internal.play.LiveMotion;
import dev.kerf.testkit.Generators.OperatorAction;
import dev.kerf.verify.Rules;
import dev.kerf.verify.TrajectoryChecker;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

/** The guarantees hold whatever the operator does, and however late the input or any thread is. */
class LivePropertiesTest {
    @Provide
    Arbitrary<Scenario> scenarios() {
        return Generators.scenarios();
    }

    @Provide
    Arbitrary<List<OperatorAction>> actions() {
        return Generators.operatorActions(2000);
    }

    @Property(tries = 60, seed = "1")
    void noOperatorBreaksAGuarantee(
            @ForAll("scenarios") Scenario scenario, @ForAll("actions") List<OperatorAction> actions) {
        new OperatedSession(scenario).run(actions);
    }

    @Provide
    Arbitrary<Scenario> fiveAxisScenarios() {
        return Generators.fiveAxisScenarios();
    }

    @Property(tries = 12, seed = "3")
    void noOperatorBreaksAGuaranteeAtTheTip(
            @ForAll("fiveAxisScenarios") Scenario scenario, @ForAll("actions") List<OperatorAction> actions) {
        new OperatedSession(scenario).run(actions);
    }

    @Property(tries = 15, seed = "2")
    void noLateThreadBreaksAGuarantee(@ForAll("scenarios") Scenario scenario, @ForAll long seed) {
        Machine machine = scenario.machine();
        List<Instruction> program = scenario.instructions();
        TrajectoryChecker checker = TrajectoryChecker.of(machine, program.iterator(), Rules.overridden());
        LiveMotion motion = new LiveMotion(machine, machine.start());
        program.forEach(motion::add);
        Random random = new Random(seed);
        Setpoint setpoint = new Setpoint();
        int second = (int) (1 / machine.period());
        long plannerBack = 0;
        long governorBack = 0;
        for (long tick = 0; !motion.isFinished(); tick++) {
            plannerBack = random.nextInt(second) == 0 ? tick + random.nextInt(second) : plannerBack;
            governorBack = random.nextInt(second) == 0 ? tick + random.nextInt(second / 2) : governorBack;
            if (tick >= plannerBack && motion.wantsRelease()) {
                motion.release();
            }
            if (tick >= governorBack) {
                motion.steer(false, 1, 1);
            }
            motion.play(tick, setpoint);
            checker.accept(setpoint.position().toArray(), setpoint.line(), setpoint.events());
            assertThat(tick).isLessThan(OperatedSession.MOST_TICKS);
        }

        assertThat(checker.finish().violations()).isEmpty();
    }
}
