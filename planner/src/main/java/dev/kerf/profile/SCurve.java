package dev.kerf.profile;

/**
 * The shortest motion within limits of velocity, acceleration and jerk: up to seven phases of constant jerk. It starts
 * at position zero, never reverses, and ends exactly on its distance with no acceleration.
 *
 * <pre>
 * acceleration    ____
 *                /    \
 *               /      \________
 *                               \      /
 *                                \____/
 * phase         0   1  2    3   4   5  6
 * </pre>
 *
 * <p>Limits hold to 1e-9, relative, for distances from 1e-9 to 1e6 and limits from 1e-3 to 1e9.
 */
public final class SCurve implements Profile {
    private static final int PHASES = 7;
    private static final int CRUISE = 3;

    // Columns of a phase's row. The state is that at the phase's start up to the cruise, and at its end after it:
    // working back from the end keeps rounding from carrying the position past the target.
    private static final int END_TIME = 0;
    private static final int LENGTH = 1;
    private static final int POSITION = 2;
    private static final int VELOCITY = 3;
    private static final int ACCELERATION = 4;
    private static final int JERK = 5;
    private static final int COLUMNS = 6;
    private static final int LAST_ROW = (PHASES - 1) * COLUMNS;

    private final double[] rows = new double[PHASES * COLUMNS];

    SCurve(double distance, double v0, double a0, Ramp first, double vCruise, double cruise, Ramp second, double v1) {
        setState(0, 0, v0, a0);
        setRamp(0, first);
        rows[CRUISE * COLUMNS + LENGTH] = cruise;
        setRamp(CRUISE + 1, second);
        for (int phase = 0; phase < CRUISE; phase++) {
            carry(phase, phase + 1);
        }
        setState(CRUISE, rows[CRUISE * COLUMNS + POSITION], vCruise, 0);
        setState(PHASES - 1, distance, v1, 0);
        for (int phase = PHASES - 1; phase > CRUISE + 1; phase--) {
            carry(phase, phase - 1);
        }
        double time = 0;
        for (int row = 0; row < rows.length; row += COLUMNS) {
            time += rows[row + LENGTH];
            rows[row + END_TIME] = time;
        }
    }

    /**
     * Returns the shortest move from rest to rest, in closed form.
     *
     * @param distance mm, of either sign
     * @param vMax mm/s
     * @param aMax mm/s²
     * @param jMax mm/s³
     */
    public static SCurve restToRest(double distance, double vMax, double aMax, double jMax) {
        Require.finite("the distance", distance);
        Require.positive("the velocity limit", vMax);
        requireLimits(aMax, jMax);
        double length = Math.abs(distance);
        double build = aMax / jMax;
        double hold = vMax / aMax - build;
        if (hold < 0) {
            build = Math.sqrt(vMax / jMax);
            hold = 0;
        }
        double top = vMax;
        double cruise = length / vMax - (2 * build + hold);
        if (cruise < 0) {
            // Both ramps together cover A (build + hold) (2 build + hold). This root of it does not cancel.
            double spare = length / aMax - 2 * build * build;
            if (hold > 0 && spare > 0) {
                hold = 2 * spare / (3 * build + Math.sqrt(build * build + 4 * length / aMax));
            } else {
                build = Math.cbrt(length / (2 * jMax));
                hold = 0;
            }
            top = jMax * build * (build + hold);
            cruise = 0;
        }
        double jerk = Math.copySign(jMax, distance);
        Ramp up = new Ramp(jerk, build, hold, build);
        Ramp down = new Ramp(-jerk, build, hold, build);
        return new SCurve(distance, 0, 0, up, Math.copySign(top, distance), cruise, down, 0);
    }

    /**
     * Returns the shortest move forwards from a speed and an acceleration to an end speed. The start must be legal:
     * taking {@code a0} to zero at full jerk leaves a speed from zero to {@code vMax}.
     *
     * @param distance mm; that of {@link #speedChange} or more is always enough
     * @param v0 the speed at the start, mm/s
     * @param a0 the acceleration at the start, mm/s²
     * @param v1 the speed at the end, mm/s
     * @param vMax mm/s
     * @param aMax mm/s²
     * @param jMax mm/s³
     * @throws IllegalArgumentException if the start is not legal, or the distance is too short to reach {@code v1}
     */
    public static SCurve toSpeed(
            double distance, double v0, double a0, double v1, double vMax, double aMax, double jMax) {
        Require.finite("the distance", distance);
        return new SCurveSolver(v0, a0, v1, vMax, aMax, jMax).covering(distance);
    }

    /**
     * Returns the quickest change to the speed {@code v1}, over whatever distance that takes; with a {@code v1} of zero
     * it is the shortest stop. The arguments are those of {@link #toSpeed}.
     */
    public static SCurve speedChange(double v0, double a0, double v1, double vMax, double aMax, double jMax) {
        return new SCurveSolver(v0, a0, v1, vMax, aMax, jMax).direct();
    }

    static void requireLimits(double aMax, double jMax) {
        Require.positive("the acceleration limit", aMax);
        Require.positive("the jerk limit", jMax);
    }

    /** Returns the position at the end, in mm. */
    public double distance() {
        return rows[LAST_ROW + POSITION];
    }

    @Override
    public double duration() {
        return rows[LAST_ROW + END_TIME];
    }

    /** Returns the time at which the cruise starts, in seconds. Without a cruise it equals {@link #cruiseEnd()}. */
    public double cruiseStart() {
        return rows[(CRUISE - 1) * COLUMNS + END_TIME];
    }

    /** Returns the time at which the cruise ends, in seconds. */
    public double cruiseEnd() {
        return rows[CRUISE * COLUMNS + END_TIME];
    }

    @Override
    public double position(double time) {
        int row = rowAt(time);
        return positionIn(row, offset(row, time));
    }

    @Override
    public double velocity(double time) {
        int row = rowAt(time);
        return velocityIn(row, offset(row, time));
    }

    @Override
    public double acceleration(double time) {
        int row = rowAt(time);
        return accelerationIn(row, offset(row, time));
    }

    @Override
    public double jerk(double time) {
        int row = 0;
        while (row < rows.length && time >= rows[row + END_TIME]) {
            row += COLUMNS;
        }
        return time < 0 || row == rows.length ? 0 : rows[row + JERK];
    }

    @Override
    public String toString() {
        return "S-curve of " + distance() + " in " + duration() + " s";
    }

    private int rowAt(double time) {
        if (time >= duration()) {
            return LAST_ROW;
        }
        int row = 0;
        while (time > 0 && time >= rows[row + END_TIME]) {
            row += COLUMNS;
        }
        return row;
    }

    /** The time from the row's state. Late in a long move the clock's rounding can exceed a phase, hence the clamp. */
    private double offset(int row, double time) {
        if (row > CRUISE * COLUMNS) {
            return Math.max(-rows[row + LENGTH], Math.min(0, time - rows[row + END_TIME]));
        }
        double start = row == 0 ? 0 : rows[row - COLUMNS + END_TIME];
        return Math.max(0, Math.min(rows[row + LENGTH], time - start));
    }

    private double positionIn(int row, double dt) {
        return rows[row + POSITION]
                + dt * (rows[row + VELOCITY] + dt * (rows[row + ACCELERATION] / 2 + dt * rows[row + JERK] / 6));
    }

    private double velocityIn(int row, double dt) {
        return rows[row + VELOCITY] + dt * (rows[row + ACCELERATION] + dt * rows[row + JERK] / 2);
    }

    private double accelerationIn(int row, double dt) {
        return rows[row + ACCELERATION] + dt * rows[row + JERK];
    }

    private void setRamp(int phase, Ramp ramp) {
        int row = phase * COLUMNS;
        rows[row + LENGTH] = ramp.build();
        rows[row + JERK] = ramp.jerk();
        rows[row + COLUMNS + LENGTH] = ramp.hold();
        rows[row + 2 * COLUMNS + LENGTH] = ramp.release();
        rows[row + 2 * COLUMNS + JERK] = -ramp.jerk();
    }

    /** Integrates across one phase to give the state of its neighbour. */
    private void carry(int from, int to) {
        int row = from * COLUMNS;
        double dt = (to - from) * rows[row + LENGTH];
        setState(to, positionIn(row, dt), velocityIn(row, dt), accelerationIn(row, dt));
    }

    private void setState(int phase, double position, double velocity, double acceleration) {
        rows[phase * COLUMNS + POSITION] = position;
        rows[phase * COLUMNS + VELOCITY] = velocity;
        rows[phase * COLUMNS + ACCELERATION] = acceleration;
    }
}
