package dev.kerf.cli.option;

import dev.kerf.cli.io.UsageException;
import dev.kerf.config.MachineConfig;
import dev.kerf.hal.HalOutput;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Equipment.Homing;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.run.OutputFault;
import dev.kerf.run.Session;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options {@code --hal} and {@code --lead}, and the connection to HAL that they ask for. */
public final class HalOption implements AutoCloseable {
    @Option(names = "--hal", description = "Move the real machine, through the HAL that was loaded from kerf hal.")
    private boolean on;

    @Option(
            names = "--lead",
            paramLabel = "SECONDS",
            converter = PositiveNumber.class,
            description =
                    "How much of the job HAL holds. If Kerf stalls for longer, the machine brakes and pauses. Default: "
                            + HalOutput.DEFAULT_LEAD + ".")
    private @Nullable Double lead;

    private @Nullable HalOutput output;

    public boolean isOn() {
        return on;
    }

    /** With {@code --hal}: connects, and returns the settings less what HAL cannot do. The drives stay off. */
    public MachineConfig connect(MachineConfig config, ServoOptions servo) throws IOException {
        if (!on && lead != null) {
            throw new UsageException("--lead is for --hal");
        } else if (!on) {
            return config;
        } else if (servo.isGiven()) {
            throw new UsageException("with --hal the servos' settings are in the HAL file; give them to kerf hal");
        }
        try {
            output = HalOutput.open(config.machine(), lead == null ? HalOutput.DEFAULT_LEAD : lead);
        } catch (IllegalArgumentException outOfRange) {
            throw new UsageException(String.valueOf(outOfRange.getMessage()));
        }
        return changedByHand(new MachineConfig(config.machine(), output.restrict(config.setup()), config.servos()));
    }

    /** Returns a machine whose tool change takes as long as the operator does, and no time of its own. */
    public static MachineConfig changedByHand(MachineConfig config) {
        Machine machine = config.machine();
        return config.with(machine.toBuilder()
                .equipment(machine.equipment().withToolChangeSeconds(0))
                .build());
    }

    /** Returns the machine standing where HAL has it, or where homing {@code parks} it, for a program that is read beforehand. */
    public MachineConfig standing(MachineConfig config, boolean parks) throws IOException {
        if (output == null) {
            return config;
        }
        Machine machine = config.machine();
        Position start = output.start();
        for (Map.Entry<Axis, Homing> homing : machine.equipment().homing().entrySet()) {
            start = parks ? start.with(homing.getKey(), homing.getValue().park()) : start;
        }
        try {
            return config.with(machine.toBuilder().start(start).build());
        } catch (IllegalArgumentException outside) {
            throw new IOException(outside.getMessage() + "; home it or jog it back through kerf serve --hal", outside);
        }
    }

    /** Starts a session, on HAL if that is connected. */
    public Session start(Session.Builder session) {
        try {
            return (output == null ? session : session.output(output)).start();
        } catch (OutputFault refused) {
            throw new UncheckedIOException(
                    new IOException("cannot switch the drives on: " + refused.getMessage(), refused));
        }
    }

    /** Returns HAL's least lead in seconds, if it was connected. */
    public OptionalDouble leastLead() {
        return output == null ? OptionalDouble.empty() : OptionalDouble.of(output.leastLead());
    }

    @Override
    public void close() {
        if (output != null) {
            output.close();
        }
    }
}
