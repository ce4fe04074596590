package example;

import static dev.kerf.testkit.MotionAssert.assertThatMotion;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kerf.gcode.Program;
import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Machine;
import dev.kerf.plan.Planner;
import dev.kerf.run.Execution;
import dev.kerf.run.RunResult;
import dev.kerf.testkit.Generators;
import dev.kerf.testkit.Scenario;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class RouterTest {
    final Machine router = Machine.builder()
            .axis(Axis.X, AxisLimits.of(80, 500, 8000).withTravel(0, 300))
            .axis(Axis.Y, AxisLimits.of(80, 500, 8000).withTravel(0, 180))
            .axis(Axis.Z, AxisLimits.of(20, 200, 4000).withTravel(-45, 0))
            .build();

    @Provide
    Arbitrary<Scenario> programs() {
        return Generators.scenarios(router);
    }

    @Property(tries = 30, seed = "1")
    void everyProgramIsSafe(@ForAll("programs") Scenario scenario) {
        var program = scenario.instructions();

        assertThatMotion(Planner.plan(router, program.iterator()))
                .following(program)
                .keepsEveryGuarantee();
    }

    @Example
    void theServosTrackAPart() {
        Program part = Program.parse("G1 X20 F1800\nG3 X20 Y20 J10\nG1 X0\n", router);

        RunResult result = Execution.run(Planner.plan(router, part));

        assertThat(result.fault()).isEmpty();
        assertThat(result.duration()).isBetween(2.3, 3.0);
        assertThat(result.maxFollowingError().value()).isLessThan(0.01);
    }
}
