package dev.kerf.testkit;

import dev.kerf.gcode.Instruction;
import dev.kerf.gcode.Program;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Axis.Wrap;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Kinematics.Rotation;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Spindle;
import dev.kerf.machine.Vector3;
import dev.kerf.machine.internal.Digits;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/**
 * A program and the machine that it is for. It prints as the two files that {@code kerf plan} needs to replay it.
 *
 * @param machine the limits, clock and start
 * @param gcode the program's text
 */
public record Scenario(Machine machine, String gcode) {
    /** Returns the program's moves, dwells and events. */
    public List<Instruction> instructions() {
        try (Program program = Program.parse(gcode, machine)) {
            return program.toList();
        }
    }

    /** Returns the machine as the text of a machine file, with every number exact. */
    public String machineFile() {
        StringBuilder text = new StringBuilder();
        key(text, "period", machine.period());
        key(text, "tolerance", machine.tolerance());
        key(text, "rotary_tolerance", machine.rotaryTolerance());
        List<Axis> offZero =
                Axis.ALL.stream().filter(axis -> machine.start().get(axis) != 0).toList();
        text.append(offZero.isEmpty() ? "" : "[start]\n");
        offZero.forEach(axis -> key(text, axis.key(), machine.start().get(axis)));
        for (Axis axis : machine.axes()) {
            AxisLimits limits = machine.limits(axis);
            text.append("[axis.").append(axis.key()).append("]\n");
            key(text, "max_velocity", limits.velocity());
            key(text, "max_acceleration", limits.acceleration());
            key(text, "max_jerk", limits.jerk());
            key(text, "min", limits.min());
            key(text, "max", limits.max());
            text.append(machine.wrap(axis) == Wrap.NONE ? "" : "wrap = true\n");
            text.append(machine.wrap(axis) == Wrap.BY_SIGN ? "wrap_direction = \"sign\"\n" : "");
        }
        Spindle spindle = machine.equipment().spindle();
        if (spindle != null) {
            text.append("[spindle]\n");
            key(text, "max_speed", spindle.maxSpeed());
            key(text, "inertia", spindle.inertia());
            key(text, "max_torque", spindle.maxTorque());
            key(text, "max_power", spindle.maxPower());
            key(text, "friction", spindle.friction());
            key(text, "viscous_friction", spindle.viscousFriction());
            key(text, "torque_lag", spindle.torqueLag());
            key(text, "encoder_counts", spindle.encoderCounts());
        }
        if (machine.equipment().toolChangeSeconds() > 0) {
            key(text.append("[tool_change]\n"), "seconds", machine.equipment().toolChangeSeconds());
        }
        for (Rotation rotation : machine.kinematics().rotations()) {
            Axis on = rotation.on();
            text.append("[axis." + rotation.axis().key() + ".rotation]\n")
                    .append("moves = \"" + rotation.moves().name().toLowerCase(Locale.ROOT) + "\"\n")
                    .append("direction = " + array(rotation.direction()) + "\n")
                    .append("through = " + array(rotation.through()) + "\n")
                    .append(on == null ? "" : "on = \"" + on.key() + "\"\n");
        }
        return text.toString();
    }

    /**
     * Writes {@code name.ngc} and {@code name.toml} into a folder, which is made if need be.
     *
     * @return the command that replays them
     */
    public String save(Path folder, String name) {
        try {
            Files.createDirectories(folder);
            Path program = Files.writeString(folder.resolve(name + ".ngc"), gcode);
            Path file = Files.writeString(folder.resolve(name + ".toml"), machineFile());
            return "kerf plan " + program + " --machine " + file;
        } catch (IOException e) {
            throw new UncheckedIOException("cannot save the scenario in " + folder, e);
        }
    }

    @Override
    public String toString() {
        return "\n--- part.ngc\n" + gcode + "--- machine.toml\n" + machineFile()
                + "--- replay: kerf plan part.ngc --machine machine.toml\n";
    }

    private static String array(Vector3 vector) {
        return "[" + vector.x() + ", " + vector.y() + ", " + vector.z() + "]";
    }

    private static void key(StringBuilder text, String key, double value) {
        if (Double.isFinite(value)) {
            text.append(key).append(" = ").append(Digits.exact(value)).append('\n');
        }
    }
}
