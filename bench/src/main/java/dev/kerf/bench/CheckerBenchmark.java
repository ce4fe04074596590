package dev.kerf.bench;

import dev.kerf.gcode.Instruction;
import dev.kerf.gcode.Program;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Machine;
import dev.kerf.plan.Planner;
import dev.kerf.plan.Setpoint;
import dev.kerf.plan.Trajectory;
import dev.kerf.verify.Rules;
import dev.kerf.verify.TrajectoryChecker;
import dev.kerf.verify.Verdict;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The cost of judging one tick at 100 mm/s: on a long line, on a helix, and on a surface of 0.2 mm moves. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(1)
public class CheckerBenchmark {
    private static final int TICKS = 20_000;

    /** The kind of path. */
    @Param({"line", "helix", "surface"})
    public String path = "line";

    private final Machine mill = Machine.defaultMill();
    private final double[][] samples = new double[TICKS][Axis.COUNT];
    private List<Instruction> program = List.of();

    /** Plans the motion that is judged. */
    @Setup
    public void plan() {
        StringBuilder text = new StringBuilder("F6000\n");
        switch (path) {
            case "line" -> text.append("G1 X2000 Y500\n");
            case "helix" -> text.append("G2 I10 Z-20 P40\n");
            default -> {
                for (int i = 1; i <= TICKS / 2; i++) {
                    text.append(String.format(Locale.ROOT, "G1 X%.3f Z%.3f\n", 0.2 * i, 3 * Math.sin(i / 50.0)));
                }
            }
        }
        program = Program.parse(text.toString(), mill).toList();
        Setpoint setpoint = new Setpoint();
        try (Trajectory trajectory = Planner.plan(mill, program.iterator(), 1)) {
            for (double[] sample : samples) {
                trajectory.next(setpoint);
                setpoint.copyPosition(sample);
            }
        }
    }

    /** Holds every sample to every guarantee. */
    @Benchmark
    @OperationsPerInvocation(TICKS)
    public Verdict tick() {
        TrajectoryChecker checker = TrajectoryChecker.of(mill, program.iterator(), Rules.planned());
        for (double[] sample : samples) {
            checker.accept(sample);
        }
        return checker.finishEarly(false);
    }
}
