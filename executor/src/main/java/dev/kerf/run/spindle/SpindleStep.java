package dev.kerf.run.spindle;

import dev.kerf.control.SpindleServo;
import dev.kerf.machine.Spindle;
import dev.kerf.run.StepResponse;
import dev.kerf.run.meter.StepTally;

/**
 * How a simulated spindle answers a sudden change of its speed or of its load. The {@link StepResponse} has speeds where an axis
 * has positions, all in rev/min. So has the observer, which sees the true speed at each tick.
 */
public final class SpindleStep {
    private static final double RPM = 30 / Math.PI;
    private static final double SPEED_BAND = 1e-3;
    private static final double LOAD_BAND = 1e-2;

    /** The slowest pole is watched until it has fallen by exp(−this), but for so many ticks at most. */
    private static final double TIME_CONSTANTS = 25;

    private static final double MOST_TICKS = 1e6;

    private final SpindleServo servo;
    private final double from;
    private final double to;
    private final double load;

    private SpindleStep(SpindleServo servo, double from, double to, double load) {
        this.servo = servo;
        this.from = from;
        this.to = to;
        this.load = load;
        if (!(Math.abs(to) <= servo.believed().maxSpeed())) {
            throw new IllegalArgumentException("the spindle's top speed is "
                    + servo.believed().maxSpeed() + " rev/min, so it cannot turn at " + to);
        }
    }

    /**
     * Asks a spindle at rest for a speed in rev/min.
     *
     * @throws IllegalArgumentException if that is zero, or over the top speed
     */
    public static StepResponse ofSpeed(SpindleServo servo, double speed, StepResponse.Observer observer) {
        if (speed == 0) {
            throw new IllegalArgumentException("a step of speed must not be zero");
        }
        return new SpindleStep(servo, 0, speed, 0).simulate(SPEED_BAND * Math.abs(speed), observer);
    }

    /**
     * Adds a load in N m against a spindle that turns at a speed in rev/min.
     *
     * @throws IllegalArgumentException if the speed is zero or over the top, or the load is not positive or too much for the drive
     */
    public static StepResponse ofLoad(SpindleServo servo, double speed, double load, StepResponse.Observer observer) {
        SpindleStep step = new SpindleStep(servo, speed, speed, load);
        double spare = spareTorque(servo, speed);
        if (speed == 0 || !(load > 0 && load < spare)) {
            throw new IllegalArgumentException("a load step needs a speed, and a torque above zero and under the "
                    + (float) spare + " N m that the drive has to spare at " + speed + " rev/min");
        }
        StepResponse first = step.simulate(0, (time, target, actual, effort) -> {});
        return step.simulate(LOAD_BAND * first.peakError(), observer);
    }

    private static double spareTorque(SpindleServo servo, double speed) {
        Spindle plant = servo.plant();
        return Math.min(plant.torqueAt(speed), servo.believed().torqueAt(speed)) - plant.frictionAt(Math.abs(speed));
    }

    private StepResponse simulate(double leastBand, StepResponse.Observer observer) {
        double period = servo.period();
        double ramp = servo.plant().inertia() * Math.abs(to) / RPM / spareTorque(servo, to) / period;
        double slowest = servo.poles().get(0).radius();
        long ticks = (long) Math.min(MOST_TICKS, Math.abs(2 * ramp) + TIME_CONSTANTS / Math.abs(1 - slowest));
        SimulatedSpindle plant = new SimulatedSpindle(servo.plant(), period);
        SpeedController controller = new SpeedController(servo);
        for (long n = from == 0 ? 0 : ticks; n > 0; n--) {
            plant.apply(controller.update(plant.reading(), from / RPM), 0);
        }
        // One count of the encoder, turned into torque for a tick, makes this much speed.
        double counts = servo.plant().encoderCounts();
        double ripple = counts == 0
                ? 0
                : 60 * servo.proportional() / (counts * servo.plant().inertia());
        StepTally tally = new StepTally(period, 0, Math.max(leastBand, ripple));
        for (long n = 0; n <= ticks; n++) {
            double torque = controller.update(plant.reading(), to / RPM);
            double speed = RPM * plant.speed();
            double progress = load == 0
                    ? speed / to
                    : Math.signum(to) * (torque - servo.plant().frictionAt(to)) / load;
            tally.add(progress, to - speed, torque, speed);
            observer.tick(n * period, to, speed, torque);
            plant.apply(torque, load);
        }
        return tally.response();
    }
}
