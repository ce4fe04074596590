package dev.kerf.hal;

import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Equipment.Drives.StepTiming;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Spindle;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;

/** Step drives, switches and a spindle on a Mesa card, through LinuxCNC's hostmot2 driver. A PCI card ignores the address. */
record Mesa(Machine machine, MesaCard card, String address) implements Motors, Wiring {
    /** That of an Ethernet card as it is shipped. */
    static final String ADDRESS = "192.168.1.121";

    /** No leading zero, which the driver would read as octal. */
    private static final String OCTET = "(25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)";

    private static final int STEPGENS = 5;
    private static final int PROBE_INPUT = 9;
    private static final int ESTOP_INPUT = 10;
    private static final List<String> OUTPUTS = List.of(Nets.ENABLE, "kerf-cw", "kerf-ccw", "kerf-flood", "kerf-mist");

    /** In nanoseconds: a pulse whose length is not known. */
    private static final long STEP_TIME = 5000;

    /** A shorter time counts as unknown. A file for software steps says 1 for one period of its base thread. */
    private static final long SHORTEST_TIME = 100;

    /** The card counts a time in 14 bits, at up to 100 MHz. The driver would cut a longer one short. */
    private static final long LONGEST_TIME = 163_830;

    /** The share of an error that a period makes up. With all of it, a motor hunts if the write comes late in the period. */
    private static final double CORRECTION = 0.5;

    Mesa {
        if (!address.matches(OCTET + "(\\." + OCTET + "){3}")) {
            throw new IllegalArgumentException("a card has an IP address such as " + ADDRESS + ", not " + address);
        } else if (machine.axes().size() > STEPGENS) {
            throw new IllegalArgumentException("the " + card + " has step generators for " + STEPGENS
                    + " axes, and the machine has " + machine.axes().size());
        } else if (card == MesaCard.M7I96 && machine.equipment().laser()) {
            throw new IllegalArgumentException("the 7i96's standard firmware has no output for a laser's power");
        }
        SpeedOutput.check(machine.equipment());
    }

    @Override
    public long basePeriod() {
        return 0;
    }

    @Override
    public void measure(Netlist hal) {
        hal.load("hostmot2");
        hal.load(card.isEthernet() ? "hm2_eth board_ip=" + address : "hm2_pci");
        hal.section(
                "Feedback: the steps that the card has made. Its read comes first in the thread, and its write last.");
        hal.run(card.pin("read"), Netlist.SERVO);
        if (!card.isEthernet()) {
            machine.axes().forEach(axis -> hal.net(motor(axis, "fb"), generator(axis) + ".position-fb"));
            return;
        }
        hal.comment("""
                The card's own clock latches the counts 100 us before each read is due, so that a late packet does not
                look like an error. While a packet is lost, the last command stands in for the stale count.""");
        hal.set(card.pin("dpll.01.timer-us"), -100);
        hal.set(card.pin("stepgen.timer-number"), 1);
        hal.net("kerf-packet-lost", card.pin("packet-error"));
        hal.gate("stale", "and", List.of("kerf-packet-lost", Nets.ENABLE), "kerf-stale");
        for (Axis axis : machine.axes()) {
            String choice = hal.part("mux2", axis.key() + ".fresh");
            hal.net(Nets.of(axis, "count"), generator(axis) + ".position-fb", choice + ".in0");
            hal.net(motor(axis, "cmd"), choice + ".in1");
            hal.net("kerf-stale", choice + ".sel");
            hal.net(motor(axis, "fb"), choice + ".out");
        }
    }

    @Override
    public void inputs(Netlist hal) {
        hal.section("""
                Switches: each passes current to its input until it is pressed, so that a broken wire stops the machine.
                An axis's switches are in series on one input, and the one that it homes to is a limit too, unless the axis
                turns without end. The probe closes on contact. To turn an input round, add or remove its pin's "not".""");
        hal.net(Nets.ESTOP, card.open(ESTOP_INPUT));
        for (Axis axis : machine.axes()) {
            String pin = card.open(machine.axes().indexOf(axis));
            AxisLimits limits = machine.limits(axis);
            if (axis.isRotary() && Double.isInfinite(limits.min()) && Double.isInfinite(limits.max())) {
                hal.net(Nets.of(axis, "home"), pin);
            } else {
                Wiring.limitAndHome(hal, axis, pin);
            }
        }
        hal.net(Nets.PROBE, card.closed(PROBE_INPUT));
        Spindle spindle = machine.equipment().spindle();
        if (spindle != null && spindle.encoderCounts() > 0) {
            hal.comment(
                    "The spindle's encoder, at four counts a line. It must count up under M3; if not, negate the scale.");
            hal.comment(
                    "In LinuxCNC 2.9 its position jumps after 2^31 counts in one direction; load this file anew before then.");
            hal.set(card.pin("encoder.00.scale"), spindle.encoderCounts());
            if (card.isEthernet()) {
                hal.set(card.pin("encoder.timer-number"), 1);
            }
            hal.net(Nets.SPINDLE_REVS, card.pin("encoder.00.position"));
        }
        faults(hal);
    }

    private void faults(Netlist hal) {
        hal.section("""
                Faults. Wire the drives' alarm to kerf-alarm. The card's watchdog lets go of every pin if HAL stalls, and a
                link that has failed stays down. Steps may be lost then, so load this file anew, and home.""");
        List<String> causes = new ArrayList<>(List.of("kerf-alarm", "kerf-watchdog"));
        hal.set(card.pin("watchdog.timeout_ns"), Long.toString(Math.round(5e9 * Math.max(machine.period(), 0.001))));
        hal.net("kerf-watchdog", card.pin("watchdog.has_bit"));
        if (card.isEthernet()) {
            // The driver's io_error is a parameter, which no signal can read. This pin rises with it.
            hal.net("kerf-link-down", card.pin("packet-error-exceeded"));
            causes.add("kerf-link-down");
        }
        if (card.has7i76()) {
            hal.comment("The 7i76's inputs freeze unless its serial port is running, which is state 3.");
            String number = hal.part("conv_u32_float", "serial");
            String window = hal.part("wcomp", "serial-running");
            hal.set(window + ".min", 2.5);
            hal.set(window + ".max", 3.5);
            hal.net("kerf-serial-port", card.pin("sserial.port-0.port_state"), number + ".in");
            hal.net("kerf-serial-state", number + ".out", window + ".in");
            hal.net("kerf-serial-idle", window + ".under");
            hal.net("kerf-serial-stopped", window + ".over");
            causes.addAll(List.of("kerf-serial-idle", "kerf-serial-stopped"));
        }
        hal.gate("faults", "or", causes, Nets.FAULT);
    }

    /** The driver's position mode takes any jitter of a read for an error, and has no bound on its correction. */
    @Override
    public void drive(Netlist hal) {
        hal.section("""
                Motors: the card's step generators, in velocity mode. A negative position-scale reverses its motor.
                Each pid passes the command's velocity on, and makes up half of an error in each period. It needs no tuning.
                Its maxerror bounds what a count that was read late can do to the velocity.""");
        for (Axis axis : machine.axes()) {
            String generator = generator(axis);
            double velocity = machine.limits(axis).velocity();
            steps(hal, axis);
            hal.set(generator + ".maxvel", Steppers.HEADROOM * velocity);
            hal.set(generator + ".step_type", 0);
            hal.set(generator + ".control-type", 1);
            String pid = hal.part("pid", axis.key() + ".pid", ".do-pid-calcs");
            double gain = CORRECTION / machine.period();
            hal.set(pid + ".Pgain", gain);
            hal.set(pid + ".FF1", 1);
            hal.set(pid + ".maxerror", (Steppers.HEADROOM - 1) * velocity / gain);
            hal.set(pid + ".error-previous-target", 1);
            hal.net(motor(axis, "cmd"), pid + ".command");
            hal.net(motor(axis, "fb"), pid + ".feedback");
            hal.net(Nets.ENABLE, pid + ".enable");
            hal.net(Nets.of(axis, "vel"), pid + ".output", generator + ".velocity-cmd");
        }
    }

    private void steps(Netlist hal, Axis axis) {
        StepTiming timing = machine.equipment().drives().stepTiming(axis);
        long length = timing.length() < SHORTEST_TIME ? STEP_TIME : timing.length();
        long space = timing.space() < SHORTEST_TIME ? length : timing.space();
        double rate = 1e9 / (length + space);
        double steps = machine.equipment().steps().getOrDefault(axis, Double.NaN);
        if (LongStream.of(length, space, timing.directionSetup(), timing.directionHold())
                .anyMatch(time -> time > LONGEST_TIME)) {
            throw new IllegalArgumentException("on a Mesa card, each of " + axis + "'s step and direction times can be "
                    + LONGEST_TIME + " ns at most");
        } else if (!(Math.abs(steps) * Steppers.HEADROOM * machine.limits(axis).velocity() <= rate)) {
            String maker = "with pulses of " + length + " ns and spaces of " + space + " ns, the card";
            throw new IllegalArgumentException(Steppers.refusal(machine, axis, maker, rate));
        }
        hal.set(generator(axis) + ".position-scale", steps);
        Steppers.configure(hal, generator(axis), machine, axis, length, space);
    }

    @Override
    public void outputs(Netlist hal) {
        hal.section("The card's outputs, each conducting for on.");
        OUTPUTS.forEach(signal -> hal.net(signal, card.output(OUTPUTS.indexOf(signal))));
        List<String> turning = new ArrayList<>(List.of("kerf-cw", "kerf-ccw"));
        if (card == MesaCard.M7I96) {
            hal.comment("The 7i96's standard firmware has no output for the spindle's speed.");
        } else if (Double.isInfinite(machine.equipment().maxSpindleSpeed())) {
            hal.comment("The analog output would give the speed, but the machine file has no max_spindle_speed.");
        } else {
            speed(hal, SpeedOutput.write(hal, machine.equipment()));
            turning.add(SpeedOutput.FORWARD);
        }
        if (card.has7i76()) {
            hal.gate("spindle-on", "or", turning, "kerf-spindle-on");
            hal.net("kerf-spindle-on", card.pin("7i76.0.0.spinena"));
            hal.net("kerf-ccw", card.pin("7i76.0.0.spindir"));
        }
        hal.run(card.pin("write"), Netlist.SERVO);
    }

    private void speed(Netlist hal, SpeedOutput speed) {
        hal.comment("The analog output, which takes the place of the drive's potentiometer.");
        if (card.has7i76()) {
            String output = card.pin("7i76.0.0.spinout");
            hal.set(output + "-minlim", 0);
            hal.set(output + "-maxlim", speed.full());
            hal.set(output + "-scalemax", speed.full());
            hal.net(speed.signal(), output);
        } else {
            hal.set(card.pin("pwmgen.00.output-type"), 1);
            hal.set(card.pin("pwmgen.00.scale"), speed.full());
            hal.net(speed.signal(), card.pin("pwmgen.00.value"));
            hal.net(Nets.ENABLE, card.pin("pwmgen.00.enable"));
        }
    }

    @Override
    public boolean reversesSpindle() {
        return true;
    }

    private String motor(Axis axis, String what) {
        return HalFile.motor(machine, axis, what);
    }

    private String generator(Axis axis) {
        return card.pin("stepgen.0" + machine.axes().indexOf(axis));
    }
}
