package dev.kerf.testkit;

import static dev.kerf.testkit.MotionAssert.assertThatMotion;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kerf.gcode.Instruction;
import dev.kerf.machine.Machine;
import dev.kerf.plan.Planner;
import dev.kerf.plan.Setpoint;
import dev.kerf.plan.Trajectory;
import dev.kerf.verify.Rules;
import dev.kerf.verify.Verdict;
import dev.kerf.verify.Verdict.Violation;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** The kit can fail. Each fault is planted in real motion, which breaks no other assertion than the one named. */
class PlantedFaultsTest {
    private static final Machine MILL = Machine.defaultMill();
    private static final String PART = """
            G64 P0.02
            G1 X20 F3000
            Y10
            G3 X20 Y10 I-3 P2
            G4 P0.2
            G1 X0 Y0
            """;

    private static List<Instruction> parse(String gcode) {
        return new Scenario(MILL, gcode).instructions();
    }

    private static List<double[]> plan(String gcode) {
        return samples(Planner.plan(MILL, parse(gcode).iterator(), 1));
    }

    static List<double[]> samples(Trajectory trajectory) {
        List<double[]> samples = new ArrayList<>();
        Setpoint setpoint = new Setpoint();
        try (trajectory) {
            while (trajectory.next(setpoint)) {
                samples.add(setpoint.position().toArray());
            }
        }
        return samples;
    }

    private static MotionAssert part(List<double[]> samples) {
        return assertThatMotion(MILL, samples).following(parse(PART));
    }

    private static void fails(Runnable assertion, String... words) {
        assertThatThrownBy(assertion::run).isInstanceOf(AssertionError.class).hasMessageContainingAll(words);
    }

    @Test
    void soundMotionPasses() {
        part(plan(PART)).under(Rules.planned()).keepsEveryGuarantee().takesAtMost(4);
    }

    @Test
    void aLastDwellChangesNoVerdict() {
        String moves = "G0 X110 Y50\nG1 Z4 F200\nG0 X0 Y0\n";
        Function<String, Verdict> verdict =
                gcode -> assertThatMotion(Planner.plan(MILL, parse(gcode).iterator(), 1))
                        .following(parse(gcode))
                        .verdict();

        assertThat(verdict.apply(moves + "G4 P0.1").violations())
                .isEqualTo(verdict.apply(moves).violations())
                .noneMatch(found -> found.kind() == Violation.Kind.STEADY_PATH);
    }

    @Test
    void aJerkSpikeOfTwentyNanometresIsCaught() {
        List<double[]> samples = plan(PART);
        samples.get(250)[1] += 2e-5;

        MotionAssert motion = part(samples).staysOnPath().keepsToFeed().endsOnLastPoint();

        fails(motion::staysWithinLimits, "0.25", "line 2: Y jerk", "(limit 40000)");
        fails(motion::keepsEveryGuarantee, "Y jerk");
    }

    @Test
    void aCutCornerIsCaught() {
        MotionAssert motion =
                part(plan(PART.replace("P0.02", "P0.05"))).staysWithinLimits().endsOnLastPoint();

        fails(motion::staysOnPath, "line 2:", "point of the path missed by 0.0", "(limit 0.02)");
    }

    @Test
    void aSkippedLapIsCaught() {
        MotionAssert motion =
                part(plan(PART.replace(" P2", ""))).staysWithinLimits().endsOnLastPoint();

        fails(motion::staysOnPath, "line 4:");
    }

    @Test
    void aFeedOverrunOfATenthOfAPercentIsCaught() {
        MotionAssert motion =
                part(plan(PART.replace("F3000", "F3003"))).staysWithinLimits().staysOnPath();

        fails(motion::keepsToFeed, "speed over the feed 50.0", "(limit 50)");
    }

    @Test
    void aWrongEndPointIsCaught() {
        MotionAssert motion = part(plan(PART.replace("X0 Y0", "X0 Y0.001")))
                .staysWithinLimits()
                .staysOnPath();

        fails(motion::endsOnLastPoint, "line 6: Y end point missed by 0.001 mm");
    }

    @Test
    void aShortDwellIsCaught() {
        MotionAssert motion =
                part(plan(PART.replace("P0.2", "P0.19"))).staysWithinLimits().staysOnPath();

        fails(motion::makesEveryStop, "line 5: dwell too short 0.19", "(programmed 0.2)");
    }

    @Test
    void aSpoiltFinishIsCaughtInARecordingThatKeepsEveryGuarantee() {
        // The program, what is run in its place, and the fault. Exact stops keep the planner's own blends out of it.
        String[][] cases = {
            {"G1 Z-3 F600 / X40", "G1 Z-3.01 F600 / X40 Z-3", "Z overshoot 0.01 mm"},
            {"G1 X16 Y12 F600 / X4 Y28", "G1 X16.008 Y12.006 F600 / X4 Y28", "swing outside the path 0.01 mm"},
            {"G1 X10 F600 / X20", "G1 X10 F600 / X20", "speed dips to"},
            {"G1 Z-5 F600 / G0 Z0", "G1 Z-4.99 F600 / G0 Z0", "Z reversal short of its point by 0.00"},
            {"G2 X6 I3 F600 / X0 I-3", "G2 X5.99 I2.995 F600 / X0 I-2.995", "between junctions 0.010"}
        };
        for (String[] planted : cases) {
            MotionAssert motion = assertThatMotion(MILL, plan("G61.1\n" + planted[1].replace(" / ", "\n")))
                    .following(parse(planted[0].replace(" / ", "\n")))
                    .keepsEveryGuarantee();

            fails(motion::leavesCleanFinish, "leave a clean finish", planted[2]);
        }
        part(plan("G61.1\n" + PART.replace("G64 P0.02", ""))).leavesCleanFinish();
    }

    @Test
    void aLostCoolantCodeIsCaught() {
        String wet = "G1 X20 F3000\nM8\nX40";
        Function<String, MotionAssert> motion = gcode ->
                assertThatMotion(Planner.plan(MILL, parse(gcode).iterator(), 1)).following(parse(wet));

        motion.apply(wet).givesEveryEvent();
        fails(motion.apply(wet.replace("M8", ""))::givesEveryEvent, "line 2: event missing");
        fails(motion.apply(wet.replace("X20", "X19"))::givesEveryEvent, "line 2: event out of its place");
        assertThatThrownBy(part(plan(PART))::givesEveryEvent).isInstanceOf(IllegalStateException.class);
    }

    @Test
    void slowMotionIsCaught() {
        fails(() -> part(plan(PART)).takesAtMost(1), "at most 1.0 s");
    }

    @Test
    void anAssertionThatCouldNotFailIsRefused() {
        assertThatThrownBy(() -> assertThatMotion(MILL, plan(PART)).staysOnPath())
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContaining("following(program)");
    }
}
