package dev.kerf.cli;

import dev.kerf.cli.io.Terminal;
import dev.kerf.cli.io.UsageException;
import dev.kerf.cli.option.MachineOption;
import dev.kerf.cli.option.ServoOptions;
import dev.kerf.control.Servos;
import dev.kerf.hal.HalFile;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "hal",
        description = "Prints the LinuxCNC HAL file that --hal needs. With no option, it touches no hardware.")
final class HalCommand implements KerfCommand {
    @Mixin
    private final MachineOption machine = new MachineOption();

    @Option(
            names = "--component",
            description = "Print the source of Kerf's real-time component, to save as kerf.comp for halcompile.")
    private boolean component;

    @Option(
            names = "--parport",
            paramLabel = "PORT",
            description =
                    "Wire steps, switches and spindle to a parallel port: 0 for the first, or an address as 0x378.")
    private @Nullable String port;

    @Option(
            names = "--mesa",
            paramLabel = "CARD",
            arity = "0..1",
            fallbackValue = "7i96s",
            description = "Wire them to a Mesa card: 7i96s (the default), 7i96, 7i76e, or 5i25 with a 7i76.")
    private @Nullable String card;

    @Option(
            names = "--mesa-ip",
            paramLabel = "ADDRESS",
            description = "The address of an Ethernet card, if it is not 192.168.1.121.")
    private @Nullable String address;

    @Option(names = "--pid", description = "Give each axis a pid with the gains of kerf tune, on a simulated mass.")
    private boolean pid;

    @Mixin
    private final ServoOptions servo = new ServoOptions();

    @Override
    public int execute(Terminal terminal) throws IOException {
        if (component) {
            terminal.print(HalFile.component());
            return DONE;
        } else if (pid && port != null) {
            throw new UsageException("--parport is for step drives, and --pid for servo drives; give one of them");
        } else if (card != null && (pid || port != null)) {
            throw new UsageException(
                    "--mesa and " + (pid ? "--pid" : "--parport") + " are for different hardware; give one of them");
        } else if (card == null && address != null) {
            throw new UsageException("--mesa-ip is for --mesa");
        }
        Servos servos = servo.apply(machine.load(terminal).servos());
        try {
            terminal.print(file(servos));
        } catch (IllegalArgumentException unfit) {
            terminal.note("kerf: error: " + unfit.getMessage());
            return FAILED;
        }
        return DONE;
    }

    private String file(Servos servos) {
        if (card != null) {
            return address == null ? HalFile.mesa(servos, card) : HalFile.mesa(servos, card, address);
        } else if (port != null) {
            return HalFile.parallelPort(servos, port);
        }
        return pid ? HalFile.pid(servos) : HalFile.simulated(servos);
    }
}
