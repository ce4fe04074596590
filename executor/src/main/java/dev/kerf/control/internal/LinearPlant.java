package dev.kerf.control.internal;

import dev.kerf.control.Mechanics;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/**
 * The exact motion of an axis over a fixed time in which effort and load are held, dry friction apart. Immutable.
 *
 * <p>A state holds four numbers, in mm or degrees and seconds: the motor's position and speed, then the load's position
 * and speed less the motor's. On a rigid axis the last two stay zero.
 */
public final class LinearPlant {
    /** The length of a state. */
    public static final int STATES = 4;

    /** The column of {@link #change} for the effort. */
    public static final int EFFORT = 4;

    private static final int LOAD = 5;
    private static final int TAYLOR_TERMS = 16;

    /** How each state changes with each state, then with the effort and the load: exp(At) − I. */
    public final double[][] change;

    private LinearPlant(Mechanics mechanics, double seconds, boolean motorHeld) {
        // In units of the step's own length the matrix is well scaled: speeds are distances a step.
        double unit = mechanics.siPerUnit();
        double perMotor = motorHeld ? 0 : seconds * seconds / (mechanics.inertia() - mechanics.loadInertia());
        double spring = mechanics.stiffness();
        double damper = mechanics.damping() / seconds;
        double[] motorForce = {0, -mechanics.viscousFriction() / seconds, spring, damper, 1, spring > 0 ? 0 : -1};
        double[] loadForce = {0, 0, -spring, -damper, 0, -1};
        RealMatrix rates = MatrixUtils.createRealMatrix(LOAD + 1, LOAD + 1);
        rates.setEntry(0, 1, 1);
        rates.setEntry(2, 3, spring > 0 ? 1 : 0);
        double inputScale = seconds * seconds / mechanics.inertia();
        for (int k = 0; k <= LOAD; k++) {
            double scale = k < STATES ? 1 : inputScale;
            double motor = perMotor * motorForce[k] / scale;
            rates.setEntry(1, k, motor);
            if (spring > 0) {
                rates.setEntry(3, k, seconds * seconds / mechanics.loadInertia() * loadForce[k] / scale - motor);
            }
        }
        change = exponentialLessIdentity(rates)
                .getSubMatrix(0, STATES - 1, 0, LOAD)
                .getData();
        double[] toScaled = {1, seconds, 1, seconds, inputScale / unit, inputScale / unit};
        for (int row = 0; row < STATES; row++) {
            for (int k = 0; k <= LOAD; k++) {
                change[row][k] *= toScaled[k] / toScaled[row];
            }
        }
    }

    /** Returns the motion over {@code seconds} while the motor is free to move. */
    public static LinearPlant sliding(Mechanics mechanics, double seconds) {
        return new LinearPlant(mechanics, seconds, false);
    }

    /** Returns the motion over {@code seconds} while friction holds the motor and only the load swings. */
    public static LinearPlant stuck(Mechanics mechanics, double seconds) {
        return new LinearPlant(mechanics, seconds, true);
    }

    /** Moves {@code state} on in place, under an effort on the motor and a load, both in N or N m. */
    public void advance(double[] state, double effort, double load) {
        double speed = state[1];
        double twist = state[2];
        double twistRate = state[3];
        for (int row = 0; row < STATES; row++) {
            double[] by = change[row];
            state[row] += by[1] * speed + by[2] * twist + by[3] * twistRate + by[EFFORT] * effort + by[LOAD] * load;
        }
    }

    /** Scaling and squaring, on E = exp(A) − I so that small changes keep their digits: exp(2A) − I = E² + 2E. */
    private static RealMatrix exponentialLessIdentity(RealMatrix rates) {
        int halvings = Math.max(0, Math.getExponent(rates.getNorm()) + 2);
        RealMatrix small = rates.scalarMultiply(Math.scalb(1.0, -halvings));
        RealMatrix term = small;
        RealMatrix sum = small;
        for (int k = 2; k <= TAYLOR_TERMS; k++) {
            term = term.multiply(small).scalarMultiply(1.0 / k);
            sum = sum.add(term);
        }
        for (int k = 0; k < halvings; k++) {
            sum = sum.multiply(sum).add(sum.scalarMultiply(2));
        }
        return sum;
    }
}
