package dev.kerf.plan.internal.sync;

/**
 * Estimates the spindle's angle, speed and acceleration from its encoder. It is the critically damped g-h-k filter: with all three
 * poles at p, g = 1 − p³, h = 1.5 (1 − p)² (1 + p) and 2k = (1 − p)³.
 */
final class SpindleObserver {
    /** Revolutions: 1 − p is the cube root of this over a count, which keeps the noise in the acceleration the same. */
    private static final double NOISE = 5e-6;

    private static final double FASTEST = 0.55;
    private static final double SLOWEST = 0.03;

    /** In 1/s. */
    final double bandwidth;

    /** The most that one count can jolt the speed, which is the peak of the filter's answer to a step. */
    final double speedNoise;

    /** The angle of one count. */
    final double count;

    private final double period;
    private final double angleGain;
    private final double speedGain;
    private final double accelerationGain;
    private double angle = Double.NaN;
    private double speed;
    private double acceleration;

    SpindleObserver(int encoderCounts, double period) {
        this.period = period;
        count = encoderCounts == 0 ? 0 : 1.0 / encoderCounts;
        double gap = Math.max(SLOWEST, Math.min(FASTEST, Math.cbrt(NOISE / count)));
        bandwidth = gap / period;
        angleGain = 1 - Math.pow(1 - gap, 3);
        speedGain = 1.5 * gap * gap * (2 - gap) / period;
        accelerationGain = gap * gap * gap / (period * period);
        speedNoise = 0.8 * bandwidth * count;
    }

    /** Takes the reading of the tick after the last. NaN marks a gap in the readings, after which it starts afresh. */
    void read(double reading) {
        if (Double.isNaN(angle + reading)) {
            angle = reading;
            speed = 0;
            acceleration = 0;
            return;
        }
        double error = reading - angleAfter(period);
        angle = reading - (1 - angleGain) * error;
        speed = speedAfter(period) + speedGain * error;
        acceleration += accelerationGain * error;
        // At rest the estimates would decay into subnormal numbers, which are slow.
        if (Math.abs(speed) + Math.abs(acceleration) < 1e-15) {
            speed = 0;
            acceleration = 0;
        }
    }

    boolean hasReading() {
        return !Double.isNaN(angle);
    }

    double angleAfter(double seconds) {
        return angle + seconds * (speed + seconds * acceleration / 2);
    }

    double speedAfter(double seconds) {
        return speed + seconds * acceleration;
    }
}
