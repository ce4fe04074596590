package dev.kerf.run;

import dev.kerf.control.AxisServo;
import dev.kerf.control.Controller;
import dev.kerf.control.LoopAnalysis;
import dev.kerf.drive.SimulatedAxis;
import dev.kerf.run.meter.StepTally;

/**
 * Simulates and measures one step. A simulation repeats exactly, so it is run again where a figure rests on one that
 * is known only at the end, and no tick has to be stored.
 */
record StepRun(AxisServo servo, double start, double distance, double load) {
    private static final double POSITION_BAND = 1e-3;
    private static final double LOAD_BAND = 1e-2;
    private static final double MAX_MOVE_TICKS = 1e7;
    private static final double MAX_RINGING_TICKS = 2e5;

    /** The slowest pole is watched until it has fallen by exp(−this). */
    private static final double TIME_CONSTANTS = 15;

    /** An axis that settles late is watched for up to this many times as long. */
    private static final int MAX_EXTENSION = 4;

    StepResponse measure(StepResponse.Observer observer) {
        StepResponse.Observer nobody = (time, target, actual, effort) -> {};
        long expected = expectedTicks();
        for (long ticks = expected; ; ticks *= 2) {
            double centre = 0;
            double band = POSITION_BAND * Math.abs(distance);
            if (distance == 0) {
                StepResponse first = simulate(ticks, 0, 0, nobody);
                centre = first.finalError();
                band = LOAD_BAND * first.peakError();
            }
            band = Math.max(band, servo.plant().encoder());
            if (simulate(ticks, centre, band, nobody).settling().isPresent() || ticks >= MAX_EXTENSION * expected) {
                return simulate(ticks, centre, band, observer);
            }
        }
    }

    private long expectedTicks() {
        double moving = StepResponse.bangBangTime(servo, distance) / servo.period();
        if (!(moving <= MAX_MOVE_TICKS)) {
            throw new IllegalArgumentException(
                    "a step of " + distance + " " + servo.axis().unit() + " takes more than ten million ticks");
        }
        double slowest = LoopAnalysis.polesOf(servo).get(0).radius();
        double ringing = slowest < 1 ? Math.min(MAX_RINGING_TICKS, TIME_CONSTANTS / (1 - slowest)) : 0;
        return (long) (1.5 * moving + Math.max(ringing, AxisSimulation.settlingTicks(servo)));
    }

    private StepResponse simulate(long ticks, double centre, double band, StepResponse.Observer observer) {
        AxisSimulation settled = AxisSimulation.at(start, servo, Controller.lookAhead(servo));
        SimulatedAxis axis = settled.axis();
        Controller controller = settled.controller();
        controller.jump(distance);
        axis.addLoad(load);
        double target = start + distance;
        StepTally tally = new StepTally(servo.period(), centre, band);
        for (long n = 0; n <= ticks; n++) {
            double effort = controller.update(axis.position(), target);
            double error = target - axis.actualPosition();
            double progress = distance == 0 ? (effort - servo.plant().load()) / load : 1 - error / distance;
            tally.add(progress, error, effort, axis.actualVelocity());
            observer.tick(n * servo.period(), target, axis.actualPosition(), effort);
            axis.apply(effort);
        }
        return tally.response();
    }
}
