package dev.kerf.drive;

/** The moving parts of a simulated axis. Positions are in mm or degrees, efforts in N or N m. */
abstract sealed class Body permits RigidBody, TwoMassBody {
    /** The tool's position and speed. */
    double position;

    double velocity;

    /** The way in a tick, in mm or degrees, that is lost in rounding at a position. Less is rest, and does not fade for ever. */
    static double standstill(double position) {
        return 1e-16 * (1e-6 + Math.abs(position));
    }

    /** Moves on by one period, with both values held. */
    abstract void advance(double effort, double load);

    /** Goes to where braking with {@code effort} would end, and rests there. */
    abstract void halt(double effort, double load);

    /** The position of the part that the encoder reads. */
    double atEncoder() {
        return position;
    }

    /** How far {@code momentum} at {@code speed} carries against {@code effort}; a load takes at most half of that. */
    static double brakingDistance(double momentum, double speed, double effort, double load) {
        double braking = Math.max(effort / 2, effort + Math.signum(speed) * load);
        return momentum * Math.abs(speed) / (2 * braking);
    }
}
