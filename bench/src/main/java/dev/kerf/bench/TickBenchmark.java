package dev.kerf.bench;

import dev.kerf.control.Servos;
import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Machine;
import dev.kerf.run.ServoLoop;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** One supervised tick of three nonlinear PIDs on rigid axes with friction, encoder steps and a load. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(1)
public class TickBenchmark {
    private static final int LAP_TICKS = 4096;

    private final double[][] lap = new double[LAP_TICKS][Axis.COUNT];
    private final ServoLoop loop;
    private int next;

    /** Lays out a closed path that starts at rest, on which the axes reverse at different times. */
    public TickBenchmark() {
        AxisLimits limits = AxisLimits.of(250, 2000, 40_000);
        Machine machine = Machine.builder()
                .axis(Axis.X, limits)
                .axis(Axis.Y, limits)
                .axis(Axis.Z, limits)
                .build();
        loop = ServoLoop.simulated(Servos.defaults(machine)
                .withEach(servo -> servo.believed(m -> m.inertia(80)
                                .maxEffort(1200)
                                .viscousFriction(100)
                                .friction(30)
                                .load(300)
                                .encoder(0.0005))
                        .plant(m -> m.inertia(88).friction(36))));
        for (int n = 0; n < LAP_TICKS; n++) {
            for (int axis = 0; axis < 3; axis++) {
                lap[n][axis] = 10 * (1 - Math.cos(2 * Math.PI * (3 + 2 * axis) * n / LAP_TICKS));
            }
        }
    }

    /** Reads, computes and writes all three axes, and moves their simulation on. */
    @Benchmark
    public double threeAxes() {
        if (!loop.tick(lap[next++ & (LAP_TICKS - 1)], 1)) {
            throw new IllegalStateException("a stopped loop does no work: " + loop.fault());
        }
        return loop.effort(Axis.X);
    }
}
