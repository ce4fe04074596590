package dev.kerf.control;

import dev.kerf.control.AxisServo.Law;
import dev.kerf.control.internal.LinearPlant;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;

/**
 * The linear part of one axis's whole loop: controller, filter, delay and plant. Frequencies are in radians a tick.
 *
 * @param gains in N/mm or N m/deg
 * @param motion the plant over one tick
 */
record OpenLoop(Gains gains, Filter filter, Mechanics plant, LinearPlant motion, double period) {
    private static final double LOWEST_FREQUENCY = 1e-6;
    private static final int SWEEP_POINTS = 700;

    static OpenLoop of(AxisServo servo) {
        return new OpenLoop(
                servo.gains(),
                servo.filter(),
                servo.plant(),
                LinearPlant.sliding(servo.plant(), servo.period()),
                servo.period());
    }

    /** The same loop with the gains that a controller believing {@code believed} takes for this pole. */
    OpenLoop tuned(Law law, double pole, Mechanics believed) {
        Gains scaled = Gains.placing(law, pole).absolute(believed, period);
        return new OpenLoop(scaled, filter, plant, motion, period);
    }

    /** The gain once round the loop. */
    Complex response(double frequency) {
        return feedback(gains, frequency).multiply(forward(frequency));
    }

    /** Effort against measured position: P + I/(1 − z⁻¹) + D(1 − z⁻¹). */
    static Complex feedback(Gains gains, double frequency) {
        Complex difference = advanceLessOne(frequency).conjugate().negate();
        return difference.reciprocal().multiply(gains.i()).add(gains.p()).add(difference.multiply(gains.d()));
    }

    /** Effort for a target that jumps, which no feedforward acts on. */
    static Complex fromTarget(Gains gains, boolean proportionalOnError, double frequency) {
        boolean direct = proportionalOnError || gains.i() == 0;
        return feedback(new Gains(direct ? gains.p() : 0, gains.i(), 0), frequency);
    }

    /** z − 1, without cancellation near z = 1. */
    static Complex advanceLessOne(double frequency) {
        double half = Math.sin(frequency / 2);
        return new Complex(-2 * half * half, Math.sin(frequency));
    }

    /** Measured position for the controller's effort, through filter, delay and plant. */
    Complex forward(double frequency) {
        return plantResponse(advanceLessOne(frequency))
                .multiply(filter.response(ComplexUtils.polar2Complex(1, -frequency)))
                .multiply(ComplexUtils.polar2Complex(1, -frequency * plant.delay()));
    }

    /** Solves (w − E)x = b for w = z − 1. No state depends on the motor's position, which leaves three equations. */
    private Complex plantResponse(Complex w) {
        double[][] change = motion.change;
        Complex[][] columns = new Complex[4][3];
        for (int row = 0; row < 3; row++) {
            for (int k = 0; k < 3; k++) {
                columns[k][row] = (row == k ? w : Complex.ZERO).subtract(change[row + 1][k + 1]);
            }
            columns[3][row] = new Complex(change[row + 1][LinearPlant.EFFORT]);
        }
        Complex whole = determinant(columns[0], columns[1], columns[2]);
        Complex speed = determinant(columns[3], columns[1], columns[2]).divide(whole);
        Complex twist = determinant(columns[0], columns[3], columns[2]).divide(whole);
        Complex twistRate = determinant(columns[0], columns[1], columns[3]).divide(whole);
        Complex motor = speed.multiply(change[0][1])
                .add(twist.multiply(change[0][2]))
                .add(twistRate.multiply(change[0][3]))
                .add(change[0][LinearPlant.EFFORT])
                .divide(w);
        return plant.encoderOnLoad() ? motor.add(twist) : motor;
    }

    private static Complex determinant(Complex[] a, Complex[] b, Complex[] c) {
        Complex sum = Complex.ZERO;
        for (int k = 0; k < 3; k++) {
            int next = (k + 1) % 3;
            int last = (k + 2) % 3;
            sum = sum.add(a[k].multiply(b[next].multiply(c[last]).subtract(b[last].multiply(c[next]))));
        }
        return sum;
    }

    /** Rising frequencies up to half the sampling rate, crowded round the narrow features that a sweep would miss. */
    double[] sweep() {
        DoubleStream all = DoubleStream.concat(
                IntStream.rangeClosed(0, SWEEP_POINTS)
                        .mapToDouble(k -> Math.PI * Math.pow(LOWEST_FREQUENCY / Math.PI, k / (double) SWEEP_POINTS)),
                IntStream.range(1, SWEEP_POINTS / 2).mapToDouble(k -> 2 * Math.PI * k / SWEEP_POINTS));
        if (plant.resonance().isPresent()) {
            double loadAlone = Math.sqrt(plant.stiffness() / plant.loadInertia()) / (2 * Math.PI);
            all = DoubleStream.concat(all, around(plant.resonance().getAsDouble()));
            all = DoubleStream.concat(all, around(loadAlone));
        }
        if (filter.kind() == Filter.Kind.NOTCH) {
            all = DoubleStream.concat(all, around(filter.frequency()));
        }
        return all.filter(frequency -> frequency >= LOWEST_FREQUENCY && frequency <= Math.PI)
                .sorted()
                .toArray();
    }

    private DoubleStream around(double hertz) {
        double aliased = Math.abs(Math.IEEEremainder(2 * Math.PI * hertz * period, 2 * Math.PI));
        return IntStream.range(0, 100)
                .mapToDouble(k -> 0.1 * Math.pow(0.87, k))
                .flatMap(offset -> DoubleStream.of(aliased * (1 - offset), aliased * (1 + offset)));
    }

    /** The closed loop's poles in z, the slowest first. */
    List<LoopAnalysis.Pole> poles() {
        // The states: plant, previous position, integral, filter, delay. Each row below is a value at the next tick.
        int plantStates = plant.stiffness() > 0 ? LinearPlant.STATES : 2;
        int previous = plantStates;
        int integral = previous + 1;
        int memory = integral + (gains.i() > 0 ? 1 : 0);
        int queue = memory + filter.order();
        int size = queue + plant.delay();
        double[][] next = new double[size][size];
        double[] measured = next[previous];
        measured[0] = 1;
        if (plant.encoderOnLoad() && plantStates > 2) {
            measured[2] = 1;
        }
        double[] demand = new double[size];
        add(demand, -(gains.p() + gains.i() + gains.d()), measured);
        demand[previous] += gains.d();
        if (gains.i() > 0) {
            demand[integral] += 1;
            next[integral][integral] = 1;
            add(next[integral], -gains.i(), measured);
        }
        double[] effort = new double[size];
        add(effort, filter.numerator[0], demand);
        if (filter.order() > 0) {
            effort[memory] += 1;
        }
        for (int k = 1; k <= filter.order(); k++) {
            add(next[memory + k - 1], filter.numerator[k], demand);
            add(next[memory + k - 1], -filter.denominator[k], effort);
            if (k < filter.order()) {
                next[memory + k - 1][memory + k] += 1;
            }
        }
        for (int k = queue; k < size; k++) {
            next[k] = effort;
            effort = new double[size];
            effort[k] = 1;
        }
        for (int row = 0; row < plantStates; row++) {
            System.arraycopy(motion.change[row], 0, next[row], 0, plantStates);
            next[row][row] += 1;
            add(next[row], motion.change[row][LinearPlant.EFFORT], effort);
        }
        return Eigenvalues.of(next);
    }

    /** The loop is stable if this is below 1. */
    double spectralRadius() {
        return poles().get(0).radius();
    }

    private static void add(double[] sum, double factor, double[] row) {
        for (int k = 0; k < sum.length; k++) {
            sum[k] += factor * row[k];
        }
    }
}
