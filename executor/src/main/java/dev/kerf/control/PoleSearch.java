package dev.kerf.control;

import dev.kerf.control.AxisServo.Law;
import dev.kerf.control.internal.LinearPlant;
import dev.kerf.machine.internal.Require;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.function.DoublePredicate;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.complex.Complex;

/** Finds the pole σ that gives a bandwidth, or the fastest one that a plant allows. */
final class PoleSearch {
    /** A loop whose sensitivity peaks no higher has at least 6 dB of gain margin and 29° of phase margin. */
    private static final double ROBUST_SENSITIVITY = 2;

    /** Poles are proposed in steps of 0.0001, so that they can be copied from a report. */
    private static final double STEPS = 1e4;

    /** Each candidate of the coarse search keeps this share of the last one's distance from 1. */
    private static final double SOFTENING = 0.93;

    private final OpenLoop loop;
    private final Law law;
    private final Mechanics believed;
    private final double[] sweep;
    private final Complex[] forward;

    /** Searches the gains for {@code loop}, whose own are ignored. */
    PoleSearch(OpenLoop loop, Law law, Mechanics believed) {
        this.loop = loop;
        this.law = law;
        this.believed = believed;
        sweep = loop.sweep();
        forward = Arrays.stream(sweep).mapToObj(loop::forward).toArray(Complex[]::new);
    }

    /** The fastest pole that is robust on the axis as the controller believes it to be. */
    static double byDefault(Law law, Mechanics believed, Filter filter, double period) {
        boolean ideal = believed.delay() == 0 && believed.stiffness() == 0 && filter.kind() == Filter.Kind.NONE;
        if (ideal && isQuiet(Gains.placing(law, Gains.fastestPole(law)).absolute(believed, period), believed)) {
            return Gains.fastestPole(law);
        }
        OpenLoop loop =
                new OpenLoop(new Gains(0, 0, 0), filter, believed, LinearPlant.sliding(believed, period), period);
        PoleSearch search = new PoleSearch(loop, law, believed);
        return search.robust().orElseGet(() -> search.leastSensitive().orElse(Gains.fastestPole(law)));
    }

    /** The pole at which an ideal rigid axis follows a target of this frequency at half power. */
    static double forBandwidth(Law law, double hertz, double period) {
        double fastest = Gains.fastestPole(law);
        double perHertz = 2 * Math.PI * period;
        double highest = idealBandwidth(law, fastest) / perHertz;
        // The slack lets the highest bandwidth be copied from a report, where it is rounded.
        if (hertz >= highest && hertz <= highest * 1.002) {
            return fastest;
        }
        double lowest = idealBandwidth(law, Gains.SOFTEST_POLE) / perHertz;
        Require.settingBetween(
                "at a period of " + Require.brief(period) + " s, the bandwidth in Hz", hertz, lowest, highest);
        return new BrentSolver(1e-12)
                .solve(200, pole -> idealBandwidth(law, pole) / perHertz - hertz, fastest, Gains.SOFTEST_POLE);
    }

    /** In radians a tick. With normalised gains the ideal plant is (z + 1)/(z − 1)². */
    private static double idealBandwidth(Law law, double pole) {
        Gains gains = Gains.placing(law, pole);
        UnivariateFunction aboveHalfPower = frequency -> {
            Complex w = OpenLoop.advanceLessOne(frequency);
            Complex inverse = w.multiply(w).divide(w.add(2));
            Complex closed = OpenLoop.fromTarget(gains, false, frequency)
                    .divide(inverse.add(OpenLoop.feedback(gains, frequency)));
            return closed.abs() - Math.sqrt(0.5);
        };
        return new BrentSolver(1e-15).solve(200, aboveHalfPower, 1e-6, 1);
    }

    /** The fastest pole that is stable at all. */
    OptionalDouble stable() {
        return fastest(this::isStable);
    }

    /** Whether one step of the encoder costs at most half of the drive's effort, so that it does not chatter. */
    private static boolean isQuiet(Gains gains, Mechanics mechanics) {
        return gains.kick(mechanics.encoder()) <= mechanics.maxEffort() / 2;
    }

    /** The fastest pole that is quiet, and stable with room to spare. */
    OptionalDouble robust() {
        return fastest(pole -> isQuiet(loop.tuned(law, pole, believed).gains(), loop.plant())
                && peakSensitivity(pole) <= ROBUST_SENSITIVITY
                && isStable(pole));
    }

    /** For a plant on which no pole is robust: the stable one that stays farthest from instability. */
    OptionalDouble leastSensitive() {
        OptionalDouble best = OptionalDouble.empty();
        double least = Double.POSITIVE_INFINITY;
        for (int step = firstStep(); step > 0; step = softer(step)) {
            double peak = peakSensitivity(pole(step));
            // A softer loop must be clearly better to be worth its slowness.
            if (peak < 0.95 * least && isStable(pole(step))) {
                least = peak;
                best = OptionalDouble.of(pole(step));
            }
        }
        return best;
    }

    /** The largest |1/(1 + L)|: the reciprocal of the Nyquist curve's distance from −1. */
    double peakSensitivity(double pole) {
        Gains gains = loop.tuned(law, pole, believed).gains();
        double nearest = Double.POSITIVE_INFINITY;
        for (int k = 0; k < sweep.length; k++) {
            Complex response = OpenLoop.feedback(gains, sweep[k]).multiply(forward[k]);
            nearest = Math.min(nearest, response.add(1).abs());
        }
        return 1 / nearest;
    }

    private boolean isStable(double pole) {
        return loop.tuned(law, pole, believed).spectralRadius() < 1;
    }

    /** The good poles need not be one interval, so this walks from the fastest and bisects only the last stride. */
    private OptionalDouble fastest(DoublePredicate good) {
        int bad = firstStep() - 1;
        for (int step = firstStep(); step > 0; step = softer(step)) {
            if (good.test(pole(step))) {
                int found = step;
                while (found - bad > 1) {
                    int middle = (found + bad) / 2;
                    if (good.test(pole(middle))) {
                        found = middle;
                    } else {
                        bad = middle;
                    }
                }
                return OptionalDouble.of(pole(found));
            }
            bad = step;
        }
        return OptionalDouble.empty();
    }

    private int firstStep() {
        return (int) Math.round(Gains.fastestPole(law) * STEPS);
    }

    private double pole(int step) {
        return step == firstStep() ? Gains.fastestPole(law) : step / STEPS;
    }

    /** The next candidate, or 0 after the softest. */
    private static int softer(int step) {
        int next = (int) Math.ceil(STEPS - (STEPS - step) * SOFTENING);
        return next / STEPS <= Gains.SOFTEST_POLE ? next : 0;
    }
}
