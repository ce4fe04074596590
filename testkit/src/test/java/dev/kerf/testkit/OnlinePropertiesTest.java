package dev.kerf.testkit;

import static dev.kerf.testkit.MotionAssert.assertThatMotion;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kerf.control.Servos;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Machine;
import dev.kerf.plan.Setpoint;
import dev.kerf.run.Execution;
import dev.kerf.run.RunResult;
import dev.kerf.testkit.Generators.OnlineScript;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class OnlinePropertiesTest {
    @Provide
    Arbitrary<OnlineScript> onAnyMachine() {
        return Generators.machines().flatMap(Generators::onlineScripts);
    }

    /** The travel is short, so that targets and velocities often meet its ends. */
    @Provide
    Arbitrary<OnlineScript> onASmallMill() {
        Machine mill = Machine.defaultMill();
        Machine.Builder small = mill.toBuilder().pathVelocity(280);
        mill.axes().forEach(axis -> small.axis(axis, mill.limits(axis).withTravel(-20, 50)));
        return Generators.onlineScripts(small.build());
    }

    @Property(tries = 100, seed = "1")
    void onlineMotionPassesTheCheckerOnAnyMachine(@ForAll("onAnyMachine") OnlineScript script) {
        assertThatMotion(script.trajectory()).staysWithinLimits();
    }

    @Property(tries = 60, seed = "2")
    void onlineMotionRunsOnTheServosAndPassesTheChecker(@ForAll("onASmallMill") OnlineScript script) {
        Setpoint last = new Setpoint();
        RunResult result = Execution.run(
                script.trajectory(), Servos.defaults(script.machine()), tick -> last.copyFrom(tick.setpoint()));

        assertThat(result.fault()).isEmpty();
        assertThat(result.maxFollowingError().value()).isLessThan(0.001);
        assertThat(result.axes().get(Axis.X).saturatedTicks()).isZero();
        assertThat(last.position().toArray()).containsExactly(script.end().toArray());
        assertThatMotion(script.trajectory()).staysWithinLimits();
    }
}
