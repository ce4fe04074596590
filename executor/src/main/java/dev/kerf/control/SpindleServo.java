package dev.kerf.control;

import dev.kerf.machine.Spindle;
import dev.kerf.machine.internal.Require;
import java.util.List;

/**
 * The settings of a spindle's speed controller, and the spindle that it drives in a simulation. The gains follow
 * Vukosavić, <i>Digital Control of Electrical Drives</i>, chapters 2 to 4.
 *
 * <p>With no lag the characteristic polynomial is z³ − (2 − p − i)z² + (1 + i)z − p, where p and i are the gains over 2J/T. The
 * fastest response that never overshoots has a triple pole at σ = 4^⅓ − 1, so p = σ³ and i = 3σ² − 1. With a {@linkplain
 * Spindle#tuningLag lag} τ the gains are those of the symmetrical optimum: J/(2τ), and J/(8τ²) for each second.
 *
 * @param believed what the gains, the feedforward and the plan are worked out for
 * @param plant what is simulated
 * @param period of the clock, in seconds
 * @param proportionalOnError whether P acts on the error and not on the feedback, which is quicker and overshoots
 * @param load what the simulated spindle meets without warning
 */
public record SpindleServo(Spindle believed, Spindle plant, double period, boolean proportionalOnError, Load load) {
    private static final double SIGMA = Math.cbrt(4) - 1;

    /**
     * A torque against the rotation, as that of a cut is.
     *
     * @param torque in N m
     * @param start when it sets in, in seconds since the first tick
     * @param end when it ends; infinite if it does not
     */
    public record Load(double torque, double start, double end) {
        /** No load at any time. */
        public static final Load NONE = new Load(0, 0, Double.POSITIVE_INFINITY);

        /** Refuses a negative torque, and an end that is not after the start. */
        public Load {
            Require.notNegativeSetting("the spindle's load", torque);
            if (!(end > start)) {
                throw new IllegalArgumentException("the spindle's load must end after it starts");
            }
        }
    }

    /** Refuses a period that is not positive. */
    public SpindleServo {
        Require.positiveSetting("the period", period);
    }

    /** Returns the settings for a spindle that is exactly known, with P on the feedback and no load. */
    public static SpindleServo of(Spindle spindle, double period) {
        return new SpindleServo(spindle, spindle, period, false, Load.NONE);
    }

    /** Returns these with another simulated spindle and load. */
    public SpindleServo withPlant(Spindle other, Load otherLoad) {
        return new SpindleServo(believed, other, period, proportionalOnError, otherLoad);
    }

    /** Returns these with P on the error, or on the feedback. */
    public SpindleServo withProportionalOnError(boolean on) {
        return new SpindleServo(believed, plant, period, on, load);
    }

    /** Returns K_P, in N m for each rad/s. */
    public double proportional() {
        double lag = believed.tuningLag(period);
        return believed.inertia() * (lag == 0 ? 2 * SIGMA * SIGMA * SIGMA / period : 1 / (2 * lag));
    }

    /** Returns K_I, the N m that each rad/s of error adds in a tick. */
    public double integral() {
        double lag = believed.tuningLag(period);
        return believed.inertia() * (lag == 0 ? 2 * (3 * SIGMA * SIGMA - 1) / period : period / (8 * lag * lag));
    }

    /** Returns the share of its gap to the newest measurement that the smoothed speed makes up in a tick; 1 for a fine encoder. */
    public double smoothing() {
        return period / (period + believed.speedFilter(period));
    }

    /** Returns the poles of the loop round the plant, without its limits and friction, the slowest first. */
    public List<LoopAnalysis.Pole> poles() {
        // The states are the speed, its measurement, the torque, and the controller's sum less its P part.
        double kp = proportional() * period / plant.inertia();
        double ki = integral() * period / plant.inertia();
        double lag = plant.torqueLag() / period;
        double kept = Math.exp(-1 / lag);
        double onSpeed = lag * (1 - kept);
        double onMean = lag * (1 - onSpeed);
        double fresh = smoothing();
        double gain = -(kp + ki);
        double[][] loop = {
            {1, (1 - onSpeed) * gain, onSpeed, 1 - onSpeed},
            {fresh, 1 - fresh + fresh * (0.5 - onMean) * gain, fresh * onMean, fresh * (0.5 - onMean)},
            {0, (1 - kept) * gain, kept, 1 - kept},
            {0, -ki, 0, 1}
        };
        return Eigenvalues.of(loop).stream()
                .filter(pole -> pole.radius() > 1e-9)
                .toList();
    }

    /** Returns whether every pole lies inside the unit circle. */
    public boolean isStable() {
        return poles().get(0).radius() < 1;
    }
}
