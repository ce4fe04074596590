package dev.kerf.run;

import dev.kerf.control.AxisServo;
import dev.kerf.control.AxisServo.Feedforward;
import dev.kerf.control.Controller;
import dev.kerf.drive.SimulatedAxis;

/** One simulated axis under its controller, with nothing to supervise or delay it. */
record AxisSimulation(SimulatedAxis axis, Controller controller) {
    /** Returns one that has settled at a position. */
    static AxisSimulation at(double position, AxisServo servo, int lookAhead) {
        AxisSimulation simulation =
                new AxisSimulation(new SimulatedAxis(servo, position), new Controller(servo, position, lookAhead));
        for (int n = startingTicks(servo); n > 0; n--) {
            simulation.tick(position);
        }
        return simulation;
    }

    /** Long enough to take up a load that the controller does not know; 0 if the first effort just holds the plant still. */
    static int startingTicks(AxisServo servo) {
        boolean fedForward = servo.feedforward().contains(Feedforward.LOAD);
        return servo.plant().load() == (fedForward ? servo.believed().load() : 0) ? 0 : settlingTicks(servo);
    }

    /** Long enough for the law to bring any small error to nothing. */
    static int settlingTicks(AxisServo servo) {
        return (int) (20 * (servo.normalisedGains().rampLag() + Controller.lookAhead(servo)));
    }

    /** Runs a tick, and returns the size of its following error. */
    double tick(double coming) {
        double measured = axis.position();
        axis.apply(controller.update(measured, coming));
        return Math.abs(controller.reference() - measured);
    }
}
