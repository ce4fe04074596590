package dev.kerf.bench;

import dev.kerf.profile.SCurve;
import java.util.Random;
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

/** The cost of planning and sampling an S-curve, over random moves that take every branch. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(1)
public class SCurveBenchmark {
    private static final int MOVES = 4096;

    private final Random random = new Random(1);
    private final double[] distance = decades(-3, 4);
    private final double[] vMax = decades(0, 3);
    private final double[] aMax = decades(1, 5);
    private final double[] jMax = decades(2, 7);
    private final double[] share = random.doubles(MOVES).toArray();
    private final SCurve sampled = SCurve.restToRest(60, 250, 2000, 40_000);
    private int index;

    /** Plans a move from rest to rest. */
    @Benchmark
    public SCurve restToRest() {
        int i = advance();
        return SCurve.restToRest(distance[i], vMax[i], aMax[i], jMax[i]);
    }

    /** Finds the stopping distance from a speed, then plans a longer move from that speed to rest. */
    @Benchmark
    public SCurve toSpeed() {
        int i = advance();
        double speed = share[i] * vMax[i];
        double stop = SCurve.speedChange(speed, 0, 0, vMax[i], aMax[i], jMax[i]).distance();
        return SCurve.toSpeed(stop + distance[i], speed, 0, 0, vMax[i], aMax[i], jMax[i]);
    }

    /** Samples a position at a random time. */
    @Benchmark
    public double position() {
        return sampled.position(share[advance()] * sampled.duration());
    }

    private int advance() {
        index = (index + 1) & (MOVES - 1);
        return index;
    }

    private double[] decades(int low, int high) {
        return random.doubles(MOVES, low, high)
                .map(power -> Math.pow(10, power))
                .toArray();
    }
}
