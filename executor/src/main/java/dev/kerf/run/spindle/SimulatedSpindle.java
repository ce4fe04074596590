package dev.kerf.run.spindle;

import dev.kerf.machine.Spindle;

/** A rotor whose torque follows its command with a lag, within the drive's torque and power. Angles are in radians. */
final class SimulatedSpindle {
    private static final double RPM = 30 / Math.PI;

    /** In rad/s and N m. Anything less is nothing, so that the state does not decay into subnormal numbers. */
    private static final double NOTHING = 1e-12;

    private final Spindle plant;
    private final double period;

    /** The share of the torque's gap to its command that a tick leaves, and the gap's mean effects on speed and on angle. */
    private final double kept;

    private final double onSpeed;
    private final double onAngle;
    private double angle;
    private double speed;
    private double torque;

    /** Starts at rest at an angle of zero. */
    SimulatedSpindle(Spindle plant, double period) {
        this.plant = plant;
        this.period = period;
        double lag = plant.torqueLag() / period;
        kept = Math.exp(-1 / lag);
        onSpeed = lag * (1 - kept);
        onAngle = 2 * lag * (1 - onSpeed);
    }

    /** Holds a torque command for one period, against a load that opposes the rotation as friction does. Both are in N m. */
    void apply(double wanted, double load) {
        double most = plant.torqueAt(RPM * speed);
        double command = Math.max(-most, Math.min(most, wanted));
        double gap = torque - command;
        double mean = command + onSpeed * gap;
        double dry = plant.friction() + load;
        double drag = Math.copySign(dry, speed == 0 ? mean : speed) + plant.viscousFriction() * speed;
        double next = speed + (mean - drag) * period / plant.inertia();
        if ((Math.abs(mean) <= dry && next * speed <= 0) || Math.abs(next) + Math.abs(speed) < NOTHING) {
            angle += period * speed / 2;
            speed = 0;
        } else {
            angle += period * (speed + (command + onAngle * gap - drag) * period / (2 * plant.inertia()));
            speed = next;
        }
        torque = command + (Math.abs(gap) < NOTHING ? 0 : kept * gap);
    }

    /** Returns the true angle. */
    double angle() {
        return angle;
    }

    /** Returns the true speed, in rad/s. */
    double speed() {
        return speed;
    }

    /** Returns the angle that the encoder reads. */
    double reading() {
        double count = 2 * Math.PI / plant.encoderCounts();
        return plant.encoderCounts() == 0 ? angle : count * Math.rint(angle / count);
    }
}
