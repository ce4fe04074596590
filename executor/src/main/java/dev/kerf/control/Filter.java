package dev.kerf.control;

import dev.kerf.machine.internal.Require;
import org.apache.commons.math3.complex.Complex;

/** An antiresonant filter between the controller and the drive, with a gain of exactly one at rest. Immutable. */
public final class Filter {
    static final Filter NONE = new Filter(Kind.NONE, 0, new double[] {1}, new double[] {1});
    static final double ZERO_DAMPING = 0.005;
    static final double POLE_DAMPING = 0.5;

    /** Each tick of an FIR filter adds a pole to the loop, and the eigenvalues cost their number cubed. */
    private static final int MAX_FIR_TICKS = 64;

    /** A notch that delays the effort by more ticks than this leaves no loop worth having. */
    private static final int MAX_NOTCH_LAG = 500;

    /** Coefficients of z⁰, z⁻¹ and so on; the two arrays are equally long, and the denominator starts with 1. */
    final double[] numerator;

    final double[] denominator;

    private final Kind kind;
    private final double frequency;

    /** The kinds of filter. */
    public enum Kind {
        /** The effort goes straight to the drive. */
        NONE,
        /** Two zeros on the resonance, over two well-damped poles. */
        NOTCH,
        /** The mean of the effort now and half a resonance period ago. */
        FIR;

        /** Returns the kind named "none", "notch" or "fir". */
        public static Kind of(String name) {
            return Require.oneOf("the filter", name, values());
        }

        /** Returns the name that {@link #of} reads. */
        public String key() {
            return Require.key(this);
        }
    }

    private Filter(Kind kind, double frequency, double[] numerator, double[] denominator) {
        this.kind = kind;
        this.frequency = frequency;
        this.numerator = numerator;
        this.denominator = denominator;
    }

    /** Whether a filter of this kind can be made for this frequency. */
    static boolean fits(Kind kind, double hertz, double poleDamping, double period) {
        return hertz >= lowest(kind, poleDamping, period) && hertz <= 0.5 / period;
    }

    private static double lowest(Kind kind, double poleDamping, double period) {
        return kind == Kind.FIR ? 0.5 / (MAX_FIR_TICKS * period) : poleDamping / (Math.PI * MAX_NOTCH_LAG * period);
    }

    /** (s² + 2ζz ω s + ω²)/(s² + 2ζp ω s + ω²), with its poles and zeros mapped by z = exp(sT). */
    static Filter notch(double hertz, double zeroDamping, double poleDamping, double period) {
        Require.settingBetween(
                "the notch's frequency in Hz", hertz, lowest(Kind.NOTCH, poleDamping, period), 0.5 / period);
        if (zeroDamping >= poleDamping) {
            throw new IllegalArgumentException("a notch's zeros must be damped less than its poles, but " + zeroDamping
                    + " is not less than " + poleDamping);
        }
        double[] zeros = mappedPair(2 * Math.PI * hertz * period, zeroDamping);
        double[] poles = mappedPair(2 * Math.PI * hertz * period, poleDamping);
        double scale = (poles[0] + poles[1] + poles[2]) / (zeros[0] + zeros[1] + zeros[2]);
        return new Filter(Kind.NOTCH, hertz, new double[] {scale, scale * zeros[1], scale * zeros[2]}, poles);
    }

    private static double[] mappedPair(double radiansPerTick, double damping) {
        double radius = Math.exp(-damping * radiansPerTick);
        double angle = radiansPerTick * Math.sqrt(Math.abs(1 - damping * damping));
        return new double[] {1, -2 * radius * (damping > 1 ? Math.cosh(angle) : Math.cos(angle)), radius * radius};
    }

    /** (1 + z^−q)/2, with q the whole number of ticks nearest to half the resonance period. */
    static Filter fir(double hertz, double period) {
        Require.settingBetween("the FIR filter's frequency in Hz", hertz, lowest(Kind.FIR, 0, period), 0.5 / period);
        int ticks = (int) Math.round(0.5 / (hertz * period));
        double[] numerator = new double[ticks + 1];
        double[] denominator = new double[ticks + 1];
        numerator[0] = 0.5;
        numerator[ticks] = 0.5;
        denominator[0] = 1;
        return new Filter(Kind.FIR, hertz, numerator, denominator);
    }

    /** Returns which filter this is. */
    public Kind kind() {
        return kind;
    }

    /** Returns the frequency that it is set to remove in Hz, or 0 if there is no filter. */
    public double frequency() {
        return frequency;
    }

    @Override
    public String toString() {
        return kind == Kind.NONE ? "no filter" : kind.key() + " filter at " + Require.brief(frequency) + " Hz";
    }

    int order() {
        return numerator.length - 1;
    }

    /** The ticks by which a slow signal comes out late. */
    double lag() {
        return Math.max(0, centroid(numerator) - centroid(denominator));
    }

    private static double centroid(double[] coefficients) {
        double sum = 0;
        double moment = 0;
        for (int k = 0; k < coefficients.length; k++) {
            sum += coefficients[k];
            moment += k * coefficients[k];
        }
        return moment / sum;
    }

    /** Sets the {@code order() + 1} cells of {@code memory} as if the input had always been {@code value}. */
    void fill(double[] memory, double value) {
        memory[order()] = 0;
        for (int k = order(); k > 0; k--) {
            memory[k - 1] = memory[k] + (numerator[k] - denominator[k]) * value;
        }
    }

    /** One tick, in the transposed direct form. The last cell of {@code memory} stays zero. */
    double apply(double[] memory, double input) {
        double output = numerator[0] * input + memory[0];
        for (int k = 1; k < numerator.length; k++) {
            memory[k - 1] = memory[k] + numerator[k] * input - denominator[k] * output;
        }
        return output;
    }

    /** The response where z⁻¹ is {@code back}. */
    Complex response(Complex back) {
        if (kind == Kind.FIR) {
            return back.pow(order()).add(1).divide(2);
        }
        Complex above = Complex.ZERO;
        Complex below = Complex.ZERO;
        for (int k = order(); k >= 0; k--) {
            above = above.multiply(back).add(numerator[k]);
            below = below.multiply(back).add(denominator[k]);
        }
        return above.divide(below);
    }
}
