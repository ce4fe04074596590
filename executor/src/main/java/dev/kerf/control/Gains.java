package dev.kerf.control;

import dev.kerf.control.AxisServo.Law;

/**
 * The three gains of a law. Normalised gains are pure numbers; times 2J/T² they are effort for each unit of distance.
 *
 * @param p proportional
 * @param i integral, added up once a tick; zero for a PD
 * @param d on the distance moved in a tick
 */
public record Gains(double p, double i, double d) {
    /** Softer than this, the poles lie too close to 1 for their eigenvalues to tell stable from unstable. */
    static final double SOFTEST_POLE = 0.9995;

    /** The pole at which all of a law's poles meet: the fastest response that never overshoots. */
    static double fastestPole(Law law) {
        return (law.integrates() ? Math.pow(8, 0.25) : Math.cbrt(4)) - 1;
    }

    /**
     * Puts all poles but one at {@code pole}. Whatever the gains, the product of 1 + σ over the poles is 8 for the PID
     * and 4 for the PD, which fixes the last. The gains then follow from the characteristic polynomials:
     *
     * <pre>
     * PID  z⁴ − (3−p−i−d)z³ + (3−d+i)z² − (1+p+d)z + d     which is 2i at z = 1
     * PD   z³ − (2−p−d)z² + (1+p)z − d                      which is 2p at z = 1
     * </pre>
     */
    static Gains placing(Law law, double pole) {
        double gap = 1 - pole;
        if (!law.integrates()) {
            double last = 4 / Math.pow(1 + pole, 2) - 1;
            return new Gains(gap * gap * (1 - last) / 2, 0, pole * pole * last);
        }
        double last = 8 / Math.pow(1 + pole, 3) - 1;
        double i = gap * gap * gap * (1 - last) / 2;
        // The polynomial's slope at z = 1 is 2p + 5i. Written in the gap, nothing cancels for a soft loop.
        double slope = 3 * gap * gap * (1 - last) + gap * gap * gap;
        return new Gains((slope - 5 * i) / 2, i, pole * pole * pole * last);
    }

    /** Returns the ticks by which the law lags a ramp when it has no feedforward: the time scale of the loop. */
    public double rampLag() {
        return i > 0 ? p / i : d / p;
    }

    /** The effort with which these absolute gains answer a sudden {@code step} of the reading. */
    double kick(double step) {
        return (p + i + d) * step;
    }

    /** These normalised gains in N/mm or N m/deg. */
    Gains absolute(Mechanics believed, double period) {
        double factor = 2 * believed.effortPerAcceleration() / (period * period);
        return new Gains(p * factor, i * factor, d * factor);
    }
}
