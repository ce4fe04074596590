package dev.kerf.testkit;

import dev.kerf.gcode.Instruction;
import dev.kerf.machine.Axis;
import dev.kerf.plan.Planner;
import dev.kerf.plan.Setpoint;
import dev.kerf.plan.Trajectory;
import dev.kerf.verify.Rules;
import dev.kerf.verify.TrajectoryChecker;
import dev.kerf.verify.Verdict;
import java.util.Arrays;
import java.util.List;

/** The property that both the quick tests and the soak hold Kerf's planner to. */
final class Guarantees {
    private Guarantees() {}

    /** What planning a scenario gave. The fingerprint is a hash of every sample and its line. */
    record Outcome(Verdict verdict, int fallbackStops, long fingerprint) {}

    static Outcome plan(Scenario scenario, int threads) {
        List<Instruction> program = scenario.instructions();
        TrajectoryChecker checker = TrajectoryChecker.of(scenario.machine(), program.iterator(), Rules.planned());
        Setpoint setpoint = new Setpoint();
        double[] position = new double[Axis.COUNT];
        long fingerprint = 0;
        try (Trajectory trajectory = Planner.plan(scenario.machine(), program.iterator(), threads)) {
            while (trajectory.next(setpoint)) {
                setpoint.copyPosition(position);
                checker.accept(position, setpoint.line());
                fingerprint = 1_000_003 * fingerprint + Arrays.hashCode(position) + setpoint.line();
            }
            return new Outcome(checker.finish(), trajectory.fallbackStops(), fingerprint);
        }
    }
}
