package dev.kerf.cli.format;

import static dev.kerf.cli.format.ServoText.row;
import static dev.kerf.cli.format.ServoText.time;
import static dev.kerf.machine.internal.Digits.significant;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kerf.cli.io.UsageException;
import dev.kerf.control.Servos;
import dev.kerf.control.SpindleServo;
import dev.kerf.machine.Spindle;
import dev.kerf.run.StepResponse;
import dev.kerf.run.spindle.SpindleStep;
import java.util.OptionalDouble;

/** What {@code tune} and {@code step} say of the spindle, as text or JSON. */
public record SpindleReport(SpindleServo servo) {
    /** Returns the spindle's servo, which {@code --axis} has named. */
    public static SpindleServo chosen(Servos servos) {
        return servos.spindle()
                .orElseThrow(
                        () -> new UsageException("the machine's spindle is ideal, and has no controller; add [spindle]"
                                + " with max_speed, inertia and max_torque to the machine file"));
    }

    public String tuning() {
        Spindle believed = servo.believed();
        double lag = believed.tuningLag(servo.period());
        double filter = believed.speedFilter(servo.period());
        String method = lag == 0
                ? "the fastest that never overshoots"
                : "the symmetrical optimum for a lag of " + significant(lag * 1e3, 3) + " ms"
                        + (filter > 0 ? ", of which " + significant(filter * 1e3, 3) + " ms smooths the encoder" : "");
        double scale = servo.period() / (2 * believed.inertia());
        return "Spindle: " + controller() + "\n"
                + row("plant", plant())
                + row("tuning", method)
                + row("gains", gains(servo.proportional(), servo.integral()) + " N m/(rad/s)")
                + row("normalised", gains(scale * servo.proportional(), scale * servo.integral()))
                + row("closed-loop poles", TuneReport.poles(servo.poles()))
                + (servo.isStable()
                        ? row(
                                "run-up",
                                time(runUp(), "to 90% of " + significant(believed.maxSpeed(), 6) + " rev/min", "never"))
                        : row("UNSTABLE", "give [spindle] the inertia and the torque_lag of [spindle.plant]"));
    }

    /** The seconds from rest to nine tenths of the top speed. */
    private OptionalDouble runUp() {
        double top = servo.believed().maxSpeed();
        double[] reached = {Double.NaN};
        SpindleStep.ofSpeed(servo, top, (time, target, actual, torque) -> {
            reached[0] = Double.isNaN(reached[0]) && actual >= 0.9 * top ? time : reached[0];
        });
        return Double.isNaN(reached[0]) ? OptionalDouble.empty() : OptionalDouble.of(reached[0]);
    }

    public void putTuning(ObjectNode node) {
        double scale = servo.period() / (2 * servo.believed().inertia());
        node.put("stable", servo.isStable())
                .put("proportional_on", servo.proportionalOnError() ? "error" : "feedback")
                .put("tuning_lag_s", servo.believed().tuningLag(servo.period()))
                .put("speed_filter_s", servo.believed().speedFilter(servo.period()));
        node.putObject("gains").put("p", servo.proportional()).put("i", servo.integral());
        node.putObject("normalised_gains")
                .put("p", scale * servo.proportional())
                .put("i", scale * servo.integral());
        ArrayNode poles = node.putArray("poles");
        servo.poles().forEach(pole -> poles.addArray().add(pole.real()).add(pole.imaginary()));
        ServoText.put(node, "run_up_s", servo.isStable() ? runUp() : OptionalDouble.empty());
    }

    /** {@code load} is zero for a step of speed. */
    public String step(double speed, double load, StepResponse response) {
        String at = significant(speed, 9) + " rev/min";

        return "Spindle: "
                + (load == 0 ? "speed step of " + at : "load step of " + significant(load, 9) + " N m at " + at) + "\n"
                + row("controller", controller())
                + row("plant", plant())
                + ServoText.step(response, load == 0 ? "" : "torque", "rev/min", "")
                + (load == 0 ? "" : row("dip", significant(response.peakError(), 4) + " rev/min"))
                + row(
                        "peak torque",
                        significant(response.peakEffort(), 4) + " of "
                                + significant(servo.believed().maxTorque(), 4) + " N m");
    }

    private String controller() {
        return "incremental PI" + (servo.proportionalOnError() ? " with P on the error" : "");
    }

    private String plant() {
        Spindle plant = servo.plant();
        double believed = servo.believed().inertia();
        return significant(plant.inertia(), 4) + " kg m^2"
                + (plant.inertia() == believed ? "" : " (believed " + significant(believed, 4) + ")")
                + ", drive " + significant(plant.maxTorque(), 4) + " N m"
                + (Double.isFinite(plant.maxPower()) ? " and " + significant(plant.maxPower(), 4) + " W" : "")
                + (plant.torqueLag() > 0 ? ", lag " + significant(plant.torqueLag() * 1e3, 4) + " ms" : "")
                + (plant.encoderCounts() > 0 ? ", " + plant.encoderCounts() + " counts" : "");
    }

    private static String gains(double proportional, double integral) {
        return "P " + significant(proportional, 6) + "  I " + significant(integral, 5);
    }
}
