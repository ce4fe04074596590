package dev.kerf.cli;

import static dev.kerf.cli.format.ServoText.row;
import static dev.kerf.cli.format.ServoText.time;
import static dev.kerf.machine.internal.Digits.significant;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kerf.cli.format.ServoText;
import dev.kerf.cli.format.SpindleReport;
import dev.kerf.cli.format.TraceColumns;
import dev.kerf.cli.format.TraceWriter;
import dev.kerf.cli.io.Terminal;
import dev.kerf.cli.io.UsageException;
import dev.kerf.cli.option.JsonOption;
import dev.kerf.cli.option.MachineOption;
import dev.kerf.cli.option.Motor;
import dev.kerf.cli.option.ServoOptions;
import dev.kerf.cli.option.TraceOption;
import dev.kerf.control.AxisServo;
import dev.kerf.control.LoopAnalysis;
import dev.kerf.control.Servos;
import dev.kerf.control.SpindleServo;
import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Diagnostic;
import dev.kerf.machine.RefusedException;
import dev.kerf.run.StepResponse;
import dev.kerf.run.spindle.SpindleStep;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code kerf step}. */
@Command(
        name = "step",
        description = "Gives one axis a position step, the spindle a speed step, or either a load step.")
final class StepCommand implements KerfCommand {
    @Option(names = "--axis", required = true, paramLabel = "AXIS", description = "x, y, z, a, b, c or spindle.")
    private Motor motor = Motor.X;

    @Option(names = "--distance", paramLabel = "D", description = "Move the target by this many mm or degrees.")
    private @Nullable Double distance;

    @Option(
            names = "--speed",
            paramLabel = "RPM",
            description = "For the spindle: ask for this speed, or run at it under --load.")
    private @Nullable Double speed;

    @Option(names = "--load", paramLabel = "F", description = "Or add a load of this many N or N m.")
    private @Nullable Double load;

    @Mixin
    private final MachineOption machine = new MachineOption();

    @Mixin
    private final ServoOptions settings = new ServoOptions();

    @Mixin
    private final TraceOption trace = new TraceOption();

    @Mixin
    private final JsonOption json = new JsonOption();

    @Override
    public int execute(Terminal terminal) throws IOException {
        if (motor == Motor.SPINDLE) {
            return stepSpindle(terminal);
        } else if (speed != null) {
            throw new UsageException("--speed is for --axis spindle; give an axis --distance or --load");
        }
        Axis axis = motor.axis();
        double size = size();
        Servos servos = machine.load(terminal).withWorkZeroAnywhere().servos();
        AxisServo servo = settings.apply(ServoText.chosen(servos, axis));
        double start = servos.machine().start().get(axis);
        AxisLimits limits = servo.limits();
        if (distance != null && (start + size < limits.min() || start + size > limits.max())) {
            throw new RefusedException(Diagnostic.error(
                    0,
                    "the step would take " + axis + " to " + significant(start + size, 9) + ", outside its travel of "
                            + significant(limits.min(), 9) + " to " + significant(limits.max(), 9)));
        }
        StepResponse response = traced(
                terminal,
                TraceColumns.ofAxes(servos.machine().axes(), true),
                writer -> distance != null
                        ? StepResponse.ofPosition(servo, start, size, rows(writer, servos, axis))
                        : StepResponse.ofLoad(servo, start, size, rows(writer, servos, axis)));
        boolean stable = LoopAnalysis.of(servo).isStable();
        json.print(terminal, () -> text(servo, size, response), node -> fill(node, servo, size, response, stable));
        if (!stable) {
            terminal.report(
                    Diagnostic.error(0, "the " + axis + " servo loop is unstable; kerf tune proposes a setting"));
        }
        return stable ? DONE : FAILED;
    }

    private int stepSpindle(Terminal terminal) throws IOException {
        if (distance != null || (speed == null && load == null) || (speed != null && !Double.isFinite(speed))) {
            throw new UsageException("give the spindle --speed in rev/min, --load in N m, or both");
        }
        SpindleServo servo = settings.apply(SpindleReport.chosen(
                machine.load(terminal).withWorkZeroAnywhere().servos()));
        // A load finds the spindle well inside its range, unless it is told where.
        double at = speed == null ? servo.believed().maxSpeed() / 10 : speed;
        Double torque = load;
        StepResponse response =
                traced(terminal, List.of("spindle_rpm", "spindle_rpm_actual", "spindle_effort"), writer -> {
                    StepResponse.Observer rows =
                            (time, target, actual, effort) -> writer.row(time, 0, target, actual, effort);
                    return torque == null
                            ? SpindleStep.ofSpeed(servo, at, rows)
                            : SpindleStep.ofLoad(servo, at, torque, rows);
                });
        json.print(terminal, () -> new SpindleReport(servo).step(at, torque == null ? 0 : torque, response), node -> {
            node.put("axis", "spindle").put("speed", at).put("load", torque).put("stable", servo.isStable());
            ServoText.putStep(node, response);
        });
        if (!servo.isStable()) {
            terminal.report(Diagnostic.error(0, "the spindle's speed loop is unstable; see kerf tune --axis spindle"));
        }
        return servo.isStable() ? DONE : FAILED;
    }

    private StepResponse traced(Terminal terminal, List<String> columns, TraceOption.Traced<StepResponse> step)
            throws IOException {
        try {
            return trace.write(terminal, machine.paths(), columns, step);
        } catch (IllegalArgumentException objection) {
            throw new UsageException(String.valueOf(objection.getMessage()));
        }
    }

    private double size() {
        Double size = distance != null ? distance : load;
        if (size == null || (distance != null && load != null)) {
            throw new UsageException("give either --distance or --load");
        }
        if (size == 0 || !Double.isFinite(size)) {
            throw new UsageException("a step must be finite and not zero, but it is " + size);
        }
        return size;
    }

    /** The other axes stand at their start and carry their loads. */
    private StepResponse.Observer rows(TraceWriter writer, Servos servos, Axis axis) {
        List<Axis> axes = servos.machine().axes();
        int count = axes.size();
        double[] values = new double[3 * count];
        for (int i = 0; i < count; i++) {
            values[i] = servos.machine().start().get(axes.get(i));
            values[count + 2 * i] = values[i];
            values[count + 2 * i + 1] = servos.get(axes.get(i)).plant().load();
        }
        int stepped = axes.indexOf(axis);
        return (time, target, actual, effort) -> {
            values[stepped] = target;
            values[count + 2 * stepped] = actual;
            values[count + 2 * stepped + 1] = effort;
            writer.row(time, 0, values);
        };
    }

    private String text(AxisServo servo, double size, StepResponse response) {
        Axis axis = servo.axis();
        String unit = " " + axis.unit();
        String effortUnit = " " + servo.plant().effortUnit();
        String after = " after " + significant(response.duration(), 3) + " s";
        return axis
                + (distance != null
                        ? ": position step of " + significant(size, 9) + unit
                        : ": load step of " + significant(size, 9) + effortUnit)
                + "\n"
                + row("controller", ServoText.controller(servo))
                + row("plant", ServoText.plant(servo))
                + ServoText.step(response, distance != null ? "" : "effort", axis.unit(), after)
                + (distance != null
                        ? row("bang-bang time", significant(StepResponse.bangBangTime(servo, size) * 1e3, 5) + " ms")
                        : row("peak error", significant(response.peakError(), 4) + unit))
                + row("final error", significant(Math.rint(response.finalError() * 1e9) / 1e9, 3) + unit)
                + row(
                        "peak speed",
                        significant(response.peakSpeed(), 5) + " of "
                                + significant(servo.limits().velocity(), 5) + unit + "/s")
                + row(
                        "peak effort",
                        significant(response.peakEffort(), 4) + " of "
                                + significant(servo.believed().maxEffort(), 4) + effortUnit);
    }

    private void fill(ObjectNode node, AxisServo servo, double size, StepResponse response, boolean stable) {
        node.put("axis", servo.axis().key());
        node.put(distance != null ? "distance" : "load", size);
        ServoText.putController(node, servo);
        node.put("stable", stable);
        ServoText.putStep(node, response);
        if (distance != null) {
            node.put("bang_bang_s", StepResponse.bangBangTime(servo, size));
        }
    }
}
