package dev.kerf.profile;

import dev.kerf.machine.internal.Require;
import java.util.Arrays;

/**
 * A curve through timed points whose position, velocity and acceleration are continuous. Its clock is that of the
 * points: it ends at the last time, and a time before the first is taken as the first.
 *
 * <p>Building one takes time and memory in proportion to the number of points. The extra knots of {@link Ends#REST} lie in the
 * middle of the first and last intervals. Under {@link Ends#NOT_A_KNOT} three points give a parabola, and two a line.
 */
public final class CubicSpline implements Profile {
    /** What is asked of the curve at its two ends. */
    public enum Ends {
        /** No velocity and no acceleration, as a machine at rest needs. It takes an extra knot near each end. */
        REST,
        /** No velocity; the acceleration starts and ends with a step. */
        ZERO_SPEED,
        /** No acceleration; the curve starts and ends in motion. */
        NATURAL,
        /** The first two intervals are one cubic, and so are the last two. Closest to a smooth function sampled. */
        NOT_A_KNOT
    }

    /**
     * The exact extremes between two neighbouring points.
     *
     * @param lowest position, mm
     * @param highest position, mm
     * @param velocity the greatest magnitude, mm/s
     * @param acceleration the greatest magnitude, mm/s²
     * @param jerk the greatest magnitude, mm/s³
     */
    public record Extremes(double lowest, double highest, double velocity, double acceleration, double jerk) {}

    private final Ends ends;
    private final int points;
    private final double[] knots;
    private final double[] positions;
    private final double[] accelerations;

    private CubicSpline(double[] times, double[] values, Ends ends) {
        this.ends = ends;
        points = times.length;
        if (ends == Ends.REST) {
            knots = withEndsDoubled(times);
            positions = withEndsDoubled(values);
            // A lone interval is split 1:2:1, which gives the least peak jerk of any curve; others in half.
            double share = points == 2 ? 0.25 : 0.5;
            knots[1] += share * (times[1] - times[0]);
            knots[points] -= share * (times[points - 1] - times[points - 2]);
        } else {
            knots = times.clone();
            positions = values.clone();
        }
        accelerations = new SplineEquations(knots, positions, ends).solve();
    }

    /**
     * Returns the spline through two or more points.
     *
     * @param times seconds, rising, from zero or later
     * @param positions mm, one for each time
     * @param ends the conditions at both ends
     */
    public static CubicSpline through(double[] times, double[] positions, Ends ends) {
        if (times.length < 2 || times.length != positions.length) {
            throw new IllegalArgumentException("a spline needs two or more times and a position for each, not "
                    + times.length + " times and " + positions.length + " positions");
        }
        for (int i = 0; i < times.length; i++) {
            Require.within("a time", times[i], 0, Double.MAX_VALUE, 0);
            Require.finite("a position", positions[i]);
            // The margin leaves room for a knot in between.
            if (i > 0 && times[i] - times[i - 1] < 4 * Math.ulp(times[i])) {
                throw new IllegalArgumentException("times must rise, but " + times[i] + " follows " + times[i - 1]);
            }
        }
        return new CubicSpline(times, positions, ends);
    }

    @Override
    public double duration() {
        return knots[knots.length - 1];
    }

    @Override
    public double position(double time) {
        int piece = pieceAt(time);
        return time >= duration() ? positions[piece + 1] : positionIn(piece, offset(piece, time));
    }

    @Override
    public double velocity(double time) {
        int piece = pieceAt(time);
        return time >= duration() && stops() ? 0 : velocityIn(piece, offset(piece, time));
    }

    @Override
    public double acceleration(double time) {
        int piece = pieceAt(time);
        return time >= duration()
                ? accelerations[piece + 1]
                : accelerations[piece] + offset(piece, time) * jerkIn(piece);
    }

    @Override
    public double jerk(double time) {
        return time < knots[0] || time >= duration() ? 0 : jerkIn(pieceAt(time));
    }

    /** Returns the extremes from the point of this index, counted from zero, to the next. */
    public Extremes extremes(int interval) {
        if (interval < 0 || interval > points - 2) {
            throw new IllegalArgumentException("the intervals are 0 to " + (points - 2) + ", not " + interval);
        }
        double lowest = positions[knotOf(interval + 1)];
        double highest = lowest;
        double velocity = 0;
        double acceleration = 0;
        double jerk = 0;
        for (int piece = knotOf(interval); piece < knotOf(interval + 1); piece++) {
            double length = knots[piece + 1] - knots[piece];
            double v = startVelocity(piece);
            double a = accelerations[piece];
            double j = jerkIn(piece);
            // Position turns at the roots of v + a t + j t²/2, here in the form that does not cancel, and velocity at
            // -a/j. Where there is no such time these give NaN or a time outside the piece.
            double q = -(a + Math.copySign(Math.sqrt(a * a - 2 * j * v), a));
            for (double time : new double[] {0, length, q / j, 2 * v / q, -a / j}) {
                if (time >= 0 && time <= length) {
                    lowest = Math.min(lowest, positionIn(piece, time));
                    highest = Math.max(highest, positionIn(piece, time));
                    velocity = Math.max(velocity, Math.abs(velocityIn(piece, time)));
                }
            }
            acceleration = Math.max(acceleration, Math.max(Math.abs(a), Math.abs(accelerations[piece + 1])));
            jerk = Math.max(jerk, Math.abs(j));
        }
        return new Extremes(lowest, highest, velocity, acceleration, jerk);
    }

    private static double[] withEndsDoubled(double[] values) {
        double[] wider = new double[values.length + 2];
        System.arraycopy(values, 0, wider, 1, values.length);
        wider[0] = values[0];
        wider[values.length + 1] = values[values.length - 1];
        return wider;
    }

    private int knotOf(int point) {
        return ends != Ends.REST || point == 0 ? point : point == points - 1 ? point + 2 : point + 1;
    }

    private boolean stops() {
        return ends == Ends.REST || ends == Ends.ZERO_SPEED;
    }

    private int pieceAt(double time) {
        int found = Arrays.binarySearch(knots, time);
        return Math.max(0, Math.min(knots.length - 2, found >= 0 ? found : -found - 2));
    }

    private double offset(int piece, double time) {
        return Math.max(0, Math.min(time, duration()) - knots[piece]);
    }

    private double positionIn(int piece, double dt) {
        return positions[piece]
                + dt * (startVelocity(piece) + dt * (accelerations[piece] / 2 + dt * jerkIn(piece) / 6));
    }

    private double velocityIn(int piece, double dt) {
        return startVelocity(piece) + dt * (accelerations[piece] + dt * jerkIn(piece) / 2);
    }

    private double startVelocity(int piece) {
        if (piece == 0 && stops()) {
            return 0;
        }
        double length = knots[piece + 1] - knots[piece];
        return (positions[piece + 1] - positions[piece]) / length
                - length * (2 * accelerations[piece] + accelerations[piece + 1]) / 6;
    }

    private double jerkIn(int piece) {
        return (accelerations[piece + 1] - accelerations[piece]) / (knots[piece + 1] - knots[piece]);
    }
}
