package dev.kerf.hal;

import dev.kerf.control.Servos;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Machine;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * Gives Kerf's real-time component, and writes the file that sets HAL up for a machine, which {@code halcmd -f} loads and starts.
 * Each period runs that file's sections from the top: feedback, switches, the component, and then motors and outputs.
 *
 * <p>Each method refuses a machine that Kerf {@linkplain Machine#requireDrivable() cannot drive}.
 */
public final class HalFile {
    /** Seconds without a word from Kerf after which a machine at rest switches its drives off. */
    static final int SILENCE = 10;

    /** Those after which it switches its outputs off. */
    private static final double GRACE = 0.25;

    /**
     * An offer has room for the longest lead twice, and for so many of the longest stops. It takes that many to come up to a cut at
     * the lowest override.
     */
    private static final double STOPS_IN_AN_OFFER = 20;

    private static final int MOST_ROWS = 1 << 16;

    private final Servos servos;
    private final Machine machine;

    private final Netlist hal = new Netlist();

    private HalFile(Servos servos) {
        this.servos = servos;
        machine = servos.machine();
        machine.requireDrivable();
    }

    /** Returns the source of the component that every HAL file loads. It must be saved as {@code kerf.comp} for {@code halcompile}. */
    public static String component() {
        try (InputStream source = Objects.requireNonNull(HalFile.class.getResourceAsStream("kerf.comp"))) {
            return new String(source.readAllBytes(), StandardCharsets.US_ASCII);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** Returns a file that touches no hardware, with step generators and the machine's simulated switches and plate. */
    public static String simulated(Servos servos) {
        return new HalFile(servos)
                .write(
                        "It touches no hardware.",
                        new Steppers(servos.machine(), true),
                        new SimulatedSwitches(servos.machine()));
    }

    /**
     * Returns a file for step drives on a parallel port.
     *
     * @param address the port's number, as in "0", or its address, as in "0x378"
     * @throws IllegalArgumentException if the port has too few pins, or an axis's steps are unknown or too fast for software
     */
    public static String parallelPort(Servos servos, String address) {
        HalFile file = new HalFile(servos);
        ParallelPort port = new ParallelPort(servos.machine(), address);
        return file.write(
                "IT DRIVES PARALLEL PORT " + address + ". Check every pin before the motors have power.",
                new Steppers(servos.machine(), false),
                port);
    }

    /**
     * Returns a file for step drives on a Mesa card. One on Ethernet is at 192.168.1.121, as it is shipped.
     *
     * @param card "7i96s", "7i96", "7i76e", or "5i25" for that card with a 7i76
     * @throws IllegalArgumentException if the card is unknown or has too few pins, or an axis's steps are unknown or too fast for
     *     its timing
     */
    public static String mesa(Servos servos, String card) {
        return new HalFile(servos).write(MesaCard.named(card), Mesa.ADDRESS);
    }

    /** Does as {@link #mesa(Servos, String)}, for an Ethernet card at another address, as in "10.10.10.10". */
    public static String mesa(Servos servos, String card, String address) {
        MesaCard named = MesaCard.named(card);
        if (!named.isEthernet()) {
            throw new IllegalArgumentException("the " + named + " is a PCI card, and has no IP address");
        }
        return new HalFile(servos).write(named, address);
    }

    /**
     * Returns a file that touches no hardware, with a {@code pid} for each axis that has the servo's gains.
     *
     * @throws IllegalArgumentException if a servo has a filter, or a drive is too weak for its limits
     * @throws dev.kerf.machine.RefusedException if a loop is unstable
     */
    public static String pid(Servos servos) {
        return new HalFile(servos)
                .write("It touches no hardware.", new PidLoops(servos), new SimulatedSwitches(servos.machine()));
    }

    /** A motor counts from zero. Where the machine starts elsewhere, its signals differ from the axis's by that much. */
    static String motor(Machine machine, Axis axis, String what) {
        return Nets.of(axis, machine.start().get(axis) == 0 ? what : "motor-" + what);
    }

    private String write(MesaCard card, String address) {
        Mesa mesa = new Mesa(machine, card, address);
        return write("IT DRIVES A MESA " + card + ". Check every pin before the motors have power.", mesa, mesa);
    }

    private String write(String hardware, Motors motors, Wiring wiring) {
        long period = Math.round(machine.period() * 1e9);
        hal.load(
                motors.basePeriod() == 0
                        ? "threads name1=" + Netlist.SERVO + " period1=" + period
                        : "threads name1=" + Netlist.BASE + " period1=" + motors.basePeriod() + " fp1=0 name2="
                                + Netlist.SERVO + " period2=" + period);
        if (motors.isInLockstep()) {
            hal.section(
                    "Only for a simulation: the two threads wait for each other, so that it needs no real-time kernel.");
            hal.run("kerf.wait-for-steps", Netlist.SERVO);
            hal.run("kerf.wait-for-servo", Netlist.BASE);
        }
        motors.measure(hal);
        offsets("fb", 1);
        wiring.inputs(hal);
        player();
        offsets("cmd", -1);
        motors.drive(hal);
        wiring.outputs(hal);
        hal.section("Whether the spindle can turn in reverse, through kerf-ccw. If it cannot, Kerf refuses M4.");
        hal.constant(Nets.REVERSIBLE, "bit", wiring.reversesSpindle() ? "1" : "0");
        new PrintedSettings(machine).write(hal);
        return "# HAL for Kerf, on "
                + machine.name().replaceAll("[^ -~]|\\\\", "?").replaceAll("(?<=^.{80}).*", "") + ". " + hardware + "\n"
                + """
                # It needs Kerf's component: kerf hal --component > kerf.comp && sudo halcompile --install kerf.comp
                # Load and start it with: halcmd -f FILE      End it with: halrun -U
                # Lengths are in mm and degrees. Functions run in the order in which they are added, so keep that.
                # A kind of component can be loaded only once; to have more, add names to its line.

                """ + hal + "\nstart\n";
    }

    private void offsets(String what, int sign) {
        for (Axis axis : machine.axes()) {
            if (machine.start().get(axis) != 0) {
                hal.comment("The motor's zero is where " + axis + " starts.");
                String sum = hal.part("scale", axis.key() + "." + what);
                hal.set(sum + ".gain", 1);
                hal.set(sum + ".offset", sign * machine.start().get(axis));
                hal.net(sign > 0 ? motor(machine, axis, what) : Nets.of(axis, what), sum + ".in");
                hal.net(sign > 0 ? Nets.of(axis, what) : motor(machine, axis, what), sum + ".out");
            }
        }
    }

    private void player() {
        double seconds = 2 * HalOutput.MOST_LEAD + STOPS_IN_AN_OFFER * machine.longestStop();
        hal.load("kerf motors=" + machine.axes().size() + " rows=" + Math.min(MOST_ROWS, ticks(seconds)) + " grace="
                + ticks(GRACE) + " silence=" + ticks(SILENCE));
        hal.section("""
                Kerf's component plays its rows. It drops kerf-enable and every output at the emergency stop, a drive's alarm on
                kerf-fault, a limit switch, a following error over max-error, or a row that passes a motor's limits.""");
        hal.run("kerf.play", Netlist.SERVO);
        for (int motor = 0; motor < machine.axes().size(); motor++) {
            Axis axis = machine.axes().get(motor);
            for (String pin : List.of("cmd", "fb", "effort", "home", "limit", "shift")) {
                hal.net(Nets.of(axis, pin), "kerf." + pin + "-" + motor);
            }
            hal.set("kerf.max-velocity-" + motor, machine.limits(axis).velocity());
            hal.set("kerf.max-acceleration-" + motor, machine.limits(axis).acceleration());
            hal.set("kerf.max-error-" + motor, servos.get(axis).maxFollowingError());
        }
        hal.comment("Inputs. With nothing wired to them, the drives count as ready, and the spindle has no encoder.");
        wire("estop", "fault", "ready", "probe", "spindle-revs");
        IntStream.range(0, Nets.DIGITAL_PORTS).forEach(port -> wire("din" + port));
        IntStream.range(0, Nets.ANALOG_PORTS).forEach(port -> wire("ain" + port));
        hal.comment("Outputs.");
        wire("enable", "spindle", "cw", "ccw", "laser", "mist", "flood");
        IntStream.range(0, Nets.DIGITAL_PORTS).forEach(port -> wire("dout" + port));
        IntStream.range(0, Nets.ANALOG_PORTS).forEach(port -> wire("aout" + port));
    }

    private void wire(String... pins) {
        for (String pin : pins) {
            hal.net("kerf-" + pin, "kerf." + pin);
        }
    }

    private long ticks(double seconds) {
        return (long) Math.ceil(seconds / machine.period());
    }
}
