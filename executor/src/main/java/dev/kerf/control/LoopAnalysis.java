package dev.kerf.control;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.solvers.BisectionSolver;
import org.apache.commons.math3.complex.Complex;

/**
 * The linear behaviour of one axis's whole loop: the controller on the plant, with its resonance, filter and delay. Dry
 * friction, encoder steps and the effort limit are left out. An unstable loop has poles, and none of the other figures.
 *
 * @param poles the closed loop's poles in z, the slowest first
 * @param bandwidth where the response to a moving target first falls to half power without feedforward, in Hz
 * @param gainMargin how far the gain may rise, in dB
 * @param lowGainMargin how far the gain may fall, as it does when mass is added, in dB; nothing if there is no bound
 * @param phaseMargin the least change of phase that makes the loop unstable, in degrees
 * @param peakSensitivity the most by which the loop magnifies a disturbance; up to 2 is robust
 */
public record LoopAnalysis(
        List<Pole> poles,
        OptionalDouble bandwidth,
        Optional<Margin> gainMargin,
        Optional<Margin> lowGainMargin,
        Optional<Margin> phaseMargin,
        OptionalDouble peakSensitivity) {
    /** A gain that is zero or endless at a crossing marks a zero or an undamped pole, not a margin. */
    private static final double LARGEST_MARGIN_DB = 100;

    /** Keeps its own copy of the poles. */
    public LoopAnalysis {
        poles = List.copyOf(poles);
    }

    /**
     * A pole in the z plane.
     *
     * @param real its real part
     * @param imaginary its imaginary part
     */
    public record Pole(double real, double imaginary) {
        /** Returns the factor by which its motion grows in a tick. */
        public double radius() {
            return Math.hypot(real, imaginary);
        }

        /** Returns the frequency in Hz at which it rings, with ticks {@code period} seconds apart. */
        public double frequency(double period) {
            return Math.abs(Math.atan2(imaginary, real)) / (2 * Math.PI * period);
        }
    }

    /**
     * A distance from instability.
     *
     * @param value in dB or degrees; positive
     * @param frequency at which the loop would then oscillate, in Hz
     */
    public record Margin(double value, double frequency) {}

    /** Analyses the loop of one axis. */
    public static LoopAnalysis of(AxisServo servo) {
        OpenLoop loop = OpenLoop.of(servo);
        List<Pole> poles = loop.poles();
        if (!(poles.get(0).radius() < 1)) {
            OptionalDouble none = OptionalDouble.empty();
            return new LoopAnalysis(poles, none, Optional.empty(), Optional.empty(), Optional.empty(), none);
        }
        double[] sweep = loop.sweep();
        double toHertz = 1 / (2 * Math.PI * servo.period());
        DoubleUnaryOperator followed = at -> OpenLoop.fromTarget(loop.gains(), servo.proportionalOnError(), at)
                .multiply(loop.forward(at))
                .divide(loop.response(at).add(1))
                .abs();
        OptionalDouble bandwidth = roots(sweep, at -> followed.applyAsDouble(at) - Math.sqrt(0.5)).stream()
                .mapToDouble(at -> at * toHertz)
                .findFirst();

        // The response is real at half the sampling rate, where no change of sign would show it.
        List<Double> reversed = roots(sweep, at -> Math.sin(loop.response(at).getArgument()));
        reversed.add(Math.PI);
        reversed.removeIf(at -> Math.cos(loop.response(at).getArgument()) > -0.999);
        DoubleUnaryOperator decibels = at -> 20 * Math.log10(loop.response(at).abs());
        DoubleUnaryOperator sensitivity =
                at -> Complex.ONE.divide(loop.response(at).add(1)).abs();
        DoubleUnaryOperator degrees =
                at -> Math.toDegrees(Math.PI - Math.abs(loop.response(at).getArgument()));
        return new LoopAnalysis(
                poles,
                bandwidth,
                least(reversed, at -> new Margin(-decibels.applyAsDouble(at), at * toHertz), LARGEST_MARGIN_DB),
                least(reversed, at -> new Margin(decibels.applyAsDouble(at), at * toHertz), LARGEST_MARGIN_DB),
                least(roots(sweep, decibels), at -> new Margin(degrees.applyAsDouble(at), at * toHertz), 180),
                Arrays.stream(sweep).map(sensitivity).max());
    }

    /** Returns the poles alone, the slowest first, at a small part of the cost. */
    public static List<Pole> polesOf(AxisServo servo) {
        return OpenLoop.of(servo).poles();
    }

    /** Returns whether every pole lies inside the unit circle. */
    public boolean isStable() {
        return poles.stream().allMatch(pole -> pole.radius() < 1);
    }

    private static Optional<Margin> least(List<Double> frequencies, DoubleFunction<Margin> margin, double largest) {
        return frequencies.stream()
                .map(margin::apply)
                .filter(found -> found.value() > 0 && found.value() <= largest)
                .min(Comparator.comparingDouble(Margin::value));
    }

    private static List<Double> roots(double[] sweep, DoubleUnaryOperator function) {
        List<Double> roots = new ArrayList<>();
        double before = function.applyAsDouble(sweep[0]);
        for (int k = 1; k < sweep.length; k++) {
            double after = function.applyAsDouble(sweep[k]);
            if (before * after < 0 && sweep[k] > sweep[k - 1]) {
                roots.add(new BisectionSolver(1e-13).solve(500, function::applyAsDouble, sweep[k - 1], sweep[k]));
            }
            before = after;
        }
        return roots;
    }
}
