package dev.kerf.profile.internal;

/**
 * An S-curve as a table of phases of constant jerk: a ramp, a cruise and a ramp, after two phases of {@link Recovery} if it
 * needs them. A time outside the curve is taken as the nearer end.
 */
public final class Phases {
    /** The phases of a curve that starts within its limits. */
    public static final int PLAIN = 7;

    /** Room for any curve, with a recovery and a row for its end. */
    public static final int MOST = 10;

    // Columns of a phase's row. The state is that at the phase's start, or at its end if it was worked out backwards.
    private static final int END_TIME = 0;
    private static final int LENGTH = 1;
    private static final int POSITION = 2;
    private static final int VELOCITY = 3;
    private static final int ACCELERATION = 4;
    private static final int JERK = 5;
    static final int COLUMNS = 6;

    private static final double SIXTH = 1.0 / 6;

    private final double[] rows;

    /** Where the rows in use end. */
    private int size;

    private int cruiseRow;

    /** Where the rows that were worked out forwards end. */
    private int forwardSize;

    public Phases(int capacity) {
        rows = new double[capacity * COLUMNS];
    }

    /** Returns the quickest move from rest to rest, in closed form. */
    public static Phases restToRest(double distance, double vMax, double aMax, double jMax) {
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
        Ramp ramp = new Ramp();
        ramp.set(Math.copySign(jMax, distance), build, hold, build);
        Phases phases = new Phases(PLAIN);
        phases.addRampAndCruise(0, 0, 0, ramp, 1, Math.copySign(top, distance), cruise);
        phases.addRampBackwards(ramp, -1, distance, 0);
        return phases;
    }

    /** Returns the distance that a phase covers in {@code time}, which may be negative. */
    static double advance(double time, double velocity, double acceleration, double jerk) {
        return time * (velocity + time * (acceleration / 2 + time * (jerk * SIXTH)));
    }

    void clear() {
        size = 0;
    }

    void add(double length, double position, double velocity, double acceleration, double jerk) {
        int row = size;
        rows[row + JERK] = jerk;
        rows[row + ACCELERATION] = acceleration;
        rows[row + VELOCITY] = velocity;
        rows[row + POSITION] = position;
        rows[row + LENGTH] = length;
        rows[row + END_TIME] = startTime(row) + length;
        size = row + COLUMNS;
    }

    /** Adds the first ramp, from the given state, and the cruise. {@code sign} is -1 to mirror the ramp. */
    void addRampAndCruise(double start, double v0, double a0, Ramp ramp, double sign, double speed, double cruise) {
        double cruiseStart = addRamp(start, v0, a0, ramp, sign, speed);
        cruiseRow = size;
        add(cruise, cruiseStart, speed, 0, 0);
        forwardSize = size;
    }

    /**
     * Adds the last ramp by working on from the cruise. Rounding then
     * shows only at the end, so a curve that is replaced on the way is as exact as the positions that it has reached.
     */
    void addStopForwards(double v0, double a0, Ramp ramp, double sign, double end) {
        addRamp(rows[cruiseRow + POSITION] + v0 * rows[cruiseRow + LENGTH], v0, a0, ramp, sign, 0);
        add(0, end, 0, 0, 0);
        forwardSize = size;
    }

    /** Returns where the ramp ends. */
    private double addRamp(double start, double v0, double a0, Ramp ramp, double sign, double speed) {
        double jerk = sign * ramp.jerk;
        double peak = jerk * ramp.release;
        double afterBuild = v0 + ramp.build * (a0 + ramp.build * jerk / 2);
        double beforeRelease = speed - ramp.release * peak / 2;
        double holdStart = start + advance(ramp.build, v0, a0, jerk);
        double releaseStart = holdStart + ramp.hold * (afterBuild + beforeRelease) / 2;
        double release = ramp.release - ramp.cut;
        add(ramp.build, start, v0, a0, jerk);
        add(ramp.hold, holdStart, afterBuild, peak, 0);
        add(release, releaseStart, beforeRelease, peak, -jerk);
        return releaseStart + advance(release, beforeRelease, peak, -jerk);
    }

    /** Adds the last ramp by working back from its end, which keeps rounding from carrying the position past that. */
    void addRampBackwards(Ramp ramp, double sign, double end, double v1) {
        double jerk = sign * ramp.jerk;
        double peak = jerk * ramp.release;
        double beforeRelease = v1 - ramp.release * peak / 2;
        double afterBuild = beforeRelease - ramp.hold * peak;
        double holdEnd = end + advance(-ramp.release, v1, 0, -jerk);
        add(ramp.build, holdEnd - ramp.hold * (afterBuild + beforeRelease) / 2, afterBuild, peak, jerk);
        add(ramp.hold, holdEnd, beforeRelease, peak, 0);
        add(ramp.release, end, v1, 0, -jerk);
    }

    public double duration() {
        return rows[size - COLUMNS + END_TIME];
    }

    public double endPosition() {
        return rows[size - COLUMNS + POSITION];
    }

    public double cruiseStart() {
        return startTime(cruiseRow);
    }

    public double cruiseEnd() {
        return rows[cruiseRow + END_TIME];
    }

    public double position(double time) {
        int row = rowAt(time);
        return positionIn(row, offset(row, time));
    }

    public double velocity(double time) {
        int row = rowAt(time);
        return velocityIn(row, offset(row, time));
    }

    public double acceleration(double time) {
        int row = rowAt(time);
        return accelerationIn(row, offset(row, time));
    }

    /** Returns the jerk from {@code time} on, which is zero before the start and from the end on. */
    public double jerk(double time) {
        return time < 0 || time >= duration() ? 0 : rows[rowFrom(time) + JERK];
    }

    int rowAt(double time) {
        if (time >= duration()) {
            return size - COLUMNS;
        }
        return time > 0 ? rowFrom(time) : 0;
    }

    /** The time from the row's state. Late in a long move the clock's rounding can exceed a phase, hence the clamp. */
    double offset(int row, double time) {
        if (row >= forwardSize) {
            return Math.max(-rows[row + LENGTH], Math.min(0, time - rows[row + END_TIME]));
        }
        return Math.max(0, Math.min(rows[row + LENGTH], time - startTime(row)));
    }

    double positionIn(int row, double dt) {
        return rows[row + POSITION] + advance(dt, rows[row + VELOCITY], rows[row + ACCELERATION], rows[row + JERK]);
    }

    double velocityIn(int row, double dt) {
        return rows[row + VELOCITY] + dt * (rows[row + ACCELERATION] + dt * rows[row + JERK] / 2);
    }

    double accelerationIn(int row, double dt) {
        return rows[row + ACCELERATION] + dt * rows[row + JERK];
    }

    private int rowFrom(double time) {
        int row = 0;
        while (time >= rows[row + END_TIME]) {
            row += COLUMNS;
        }
        return row;
    }

    private double startTime(int row) {
        return row == 0 ? 0 : rows[row - COLUMNS + END_TIME];
    }
}
