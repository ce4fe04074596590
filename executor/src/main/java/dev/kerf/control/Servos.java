package dev.kerf.control;

import dev.kerf.machine.Axis;
import dev.kerf.machine.Diagnostic;
import dev.kerf.machine.Machine;
import dev.kerf.machine.RefusedException;
import dev.kerf.machine.Spindle;
import dev.kerf.machine.internal.Require;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The servo settings of every axis of a machine. Immutable. */
public final class Servos {
    private final Machine machine;
    private final Map<Axis, AxisServo> axes;
    private final @Nullable SpindleServo spindle;

    private Servos(Machine machine, Map<Axis, AxisServo> axes, @Nullable SpindleServo spindle) {
        this.spindle = spindle;
        this.machine = machine;
        this.axes = axes;
    }

    /** Returns nonlinear PIDs with full feedforward, on rigid axes whose drives are sized to the limits. */
    public static Servos defaults(Machine machine) {
        Map<Axis, AxisServo> axes = new EnumMap<>(Axis.class);
        machine.axes()
                .forEach(axis -> axes.put(axis, AxisServo.builder(machine, axis).build()));
        Spindle spindle = machine.equipment().spindle();
        return new Servos(machine, axes, spindle == null ? null : SpindleServo.of(spindle, machine.period()));
    }

    /** Returns these settings with one axis's replaced. */
    public Servos with(AxisServo servo) {
        if (!servo.limits().equals(machine.limits(servo.axis())) || servo.period() != machine.period()) {
            throw new IllegalArgumentException("the " + servo.axis() + " servo was built for another machine");
        }
        Map<Axis, AxisServo> changed = new EnumMap<>(axes);
        changed.put(servo.axis(), servo);
        return new Servos(machine, changed, spindle);
    }

    /** Returns these settings with the spindle's replaced. */
    public Servos withSpindle(SpindleServo servo) {
        if (!servo.believed().equals(machine.equipment().spindle()) || servo.period() != machine.period()) {
            throw new IllegalArgumentException("the spindle's servo was built for another machine");
        }
        return new Servos(machine, axes, servo);
    }

    /** Returns the spindle's settings, unless the machine's is ideal. */
    public Optional<SpindleServo> spindle() {
        return Optional.ofNullable(spindle);
    }

    /** Returns these settings with the same change made to every axis. */
    public Servos withEach(Consumer<AxisServo.Builder> change) {
        Servos changed = this;
        for (AxisServo servo : axes.values()) {
            AxisServo.Builder builder = servo.toBuilder();
            change.accept(builder);
            changed = changed.with(builder.build());
        }
        return changed;
    }

    /** Returns the machine. */
    public Machine machine() {
        return machine;
    }

    /** Returns the settings of an axis that the machine has. */
    public AxisServo get(Axis axis) {
        AxisServo servo = axes.get(axis);
        if (servo == null) {
            throw new IllegalArgumentException("the machine has no " + axis + " axis");
        }
        return servo;
    }

    /** Returns a warning for each axis whose limits let a plan ask for more effort than its drive has. */
    public List<Diagnostic> warnings() {
        List<Diagnostic> warnings = new ArrayList<>();
        for (AxisServo servo : axes.values()) {
            Mechanics plant = servo.plant();
            double needed = plant.effortFor(servo.limits());
            double available = Math.min(plant.maxEffort(), servo.believed().maxEffort());
            if (needed > available) {
                double possible = servo.limits().acceleration() - (needed - available) / plant.effortPerAcceleration();
                String message = servo.axis() + " needs " + Require.brief(needed) + " " + plant.effortUnit()
                        + " for the planned acceleration at full speed, but its drive has " + Require.brief(available)
                        + (possible > 0
                                ? "; lower max_acceleration below " + Require.brief(possible)
                                : "; lower max_velocity");
                warnings.add(new Diagnostic(Diagnostic.Severity.WARNING, "", 0, 0, message, ""));
            }
        }
        return warnings;
    }

    /**
     * Checks every loop with its plant, filter and delay.
     *
     * @throws RefusedException naming each axis whose loop is unstable, and a setting that would be stable
     */
    public void requireStable() {
        List<Diagnostic> errors = new ArrayList<>();
        for (AxisServo servo : axes.values()) {
            double radius = OpenLoop.of(servo).spectralRadius();
            if (!(radius < 1)) {
                String advice = Tuning.propose(servo)
                        .map(better -> "set pole = " + Require.brief(better.pole()) + " with " + better.filter())
                        .orElse("no gain or filter makes it stable, so damp the coupling or move the encoder");
                errors.add(Diagnostic.error(
                        0,
                        "the " + servo.axis() + " servo loop is unstable (a pole of radius " + Require.brief(radius)
                                + "); " + advice));
            }
        }
        if (spindle != null && !spindle.isStable()) {
            errors.add(Diagnostic.error(
                    0, "the spindle's speed loop is unstable; give its controller the plant's inertia and torque lag"));
        }
        if (!errors.isEmpty()) {
            throw new RefusedException(errors);
        }
    }
}
