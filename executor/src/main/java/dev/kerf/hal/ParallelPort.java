package dev.kerf.hal;

import dev.kerf.machine.Axis;
import dev.kerf.machine.Machine;
import java.util.Locale;

/** Step drives, switches and a spindle on a PC's parallel port. */
record ParallelPort(Machine machine, String address) implements Wiring {
    private static final int MOST_AXES = 4;

    /** The port has five inputs, and the emergency stop and the probe take two. */
    private static final int SWITCHES = 3;

    private static final int PWM_HERTZ = 100;

    ParallelPort {
        if (!address.matches("[0-7]|0x\\p{XDigit}{1,4}")) {
            throw new IllegalArgumentException(
                    "a parallel port has a number from 0 to 7 or an address such as 0x378, not " + address);
        } else if (machine.axes().size() > MOST_AXES) {
            throw new IllegalArgumentException("a parallel port has pins for " + MOST_AXES
                    + " axes, and the machine has " + machine.axes().size());
        } else if (machine.axes().size() > SWITCHES
                && machine.equipment().homing().containsKey(machine.axes().get(SWITCHES))) {
            throw new IllegalArgumentException("a parallel port has inputs for the switches of " + SWITCHES
                    + " axes, so " + machine.axes().get(SWITCHES) + " could not be homed; remove its homing");
        }
        SpeedOutput.check(machine.equipment());
    }

    @Override
    public void inputs(Netlist hal) {
        hal.load("hal_parport cfg=\"" + address + " out\"");
        hal.section("""
                Switches: each closed to ground until it is pressed, so that a broken wire stops the machine. An axis's
                switches are in series on one pin, and the one that it homes to is a limit too. The probe closes to ground.
                To turn an input round, change between -in and -in-not.""");
        hal.run("parport.0.read", Netlist.BASE);
        hal.net(Nets.ESTOP, pin(10, "in"));
        for (int i = 0; i < Math.min(SWITCHES, machine.axes().size()); i++) {
            Wiring.limitAndHome(hal, machine.axes().get(i), pin(11 + i, "in"));
        }
        hal.net(Nets.PROBE, pin(15, "in-not"));
    }

    @Override
    public void outputs(Netlist hal) {
        hal.load("charge_pump");
        hal.section("""
                The port's outputs, each high for on. To turn one round: setp parport.0.pin-17-out-invert 1
                If HAL itself stops, the pins keep their levels. Only the charge pump shows that, so let it hold the power.""");
        hal.set("parport.0.reset-time", Steppers.RESET_TIME);
        for (int i = 0; i < machine.axes().size(); i++) {
            Axis axis = machine.axes().get(i);
            hal.net(Nets.of(axis, "step"), pin(2 + 2 * i, "out"));
            hal.set(pin(2 + 2 * i, "out-reset"), Steppers.isResetByPort(machine, axis) ? 1 : 0);
            hal.net(Nets.of(axis, "dir"), pin(3 + 2 * i, "out"));
        }
        if (machine.axes().size() < MOST_AXES) {
            hal.net("kerf-flood", pin(8, "out"));
            hal.net("kerf-mist", pin(9, "out"));
        }
        hal.net("kerf-cw", pin(1, "out"));
        speed(hal);
        hal.run("charge-pump", Netlist.BASE);
        hal.net("kerf-charge-pump", "charge-pump.out", pin(16, "out"));
        hal.net(Nets.ENABLE, "charge-pump.enable", pin(17, "out"));
        hal.run("parport.0.write", Netlist.BASE);
        hal.run("parport.0.reset", Netlist.BASE);
    }

    /** A laser takes M4 as power that follows the speed, and needs no pin for it. */
    @Override
    public boolean reversesSpindle() {
        return machine.equipment().laser();
    }

    private void speed(Netlist hal) {
        if (Double.isInfinite(machine.equipment().maxSpindleSpeed())) {
            hal.comment("Pin 14 would give the speed as PWM, but the machine file has no max_spindle_speed.");
            return;
        }
        hal.load("pwmgen output_type=0");
        SpeedOutput speed = SpeedOutput.write(hal, machine.equipment());
        hal.run("pwmgen.update", Netlist.SERVO);
        hal.run("pwmgen.make-pulses", Netlist.BASE);
        hal.set("pwmgen.0.scale", speed.full());
        hal.set("pwmgen.0.pwm-freq", PWM_HERTZ);
        hal.net(speed.signal(), "pwmgen.0.value");
        hal.net(Nets.ENABLE, "pwmgen.0.enable");
        hal.net("kerf-pwm", "pwmgen.0.pwm", pin(14, "out"));
    }

    private static String pin(int number, String kind) {
        return String.format(Locale.ROOT, "parport.0.pin-%02d-%s", number, kind);
    }
}
