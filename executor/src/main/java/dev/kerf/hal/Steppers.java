package dev.kerf.hal;

import dev.kerf.machine.Axis;
import dev.kerf.machine.Equipment.Drives.StepTiming;
import dev.kerf.machine.Machine;
import dev.kerf.machine.internal.Digits;
import java.util.Collections;
import java.util.List;
import java.util.stream.LongStream;

/** A software step generator for each axis. Each makes at most one step in a period of the base thread. */
final class Steppers implements Motors {
    /** A step generator needs more velocity and acceleration than its axis, to make up for an error. */
    static final double HEADROOM = 1.25;

    /** The base thread's period in nanoseconds. Few computers keep a shorter one, and a longer one makes uneven steps. */
    private static final long SHORTEST = 20_000;

    private static final long LONGEST = 100_000;

    /** In nanoseconds: after how long a parallel port ends a pulse by itself. It allows a quarter of the period at most. */
    static final int RESET_TIME = 5000;

    /** In nanoseconds: the least time for which the direction is steady before a step and after it. */
    private static final int DIRECTION_TIME = 20_000;

    private final Machine machine;
    private final List<Axis> axes;
    private final boolean simulated;

    /** It divides the servo period, which HAL would otherwise round to a multiple of it. */
    private final long basePeriod;

    /** Where they are only {@code simulated}, steps that are unknown or too fast are replaced by coarser ones. */
    Steppers(Machine machine, boolean simulated) {
        this.machine = machine;
        this.simulated = simulated;
        axes = machine.axes();
        long servo = Math.round(machine.period() * 1e9);
        long shortest = Math.min(SHORTEST, servo);
        List<Long> periods = LongStream.rangeClosed(1, servo / shortest)
                .filter(count -> servo % count == 0)
                .mapToObj(count -> servo / count)
                .sorted()
                .toList();
        long longest = Math.max(periods.get(0), LONGEST);
        List<Axis> made = axes.stream()
                .filter(axis -> !simulated || periods.stream().anyMatch(period -> fits(axis, period)))
                .toList();
        basePeriod = periods.stream()
                .filter(period -> period <= longest && made.stream().allMatch(axis -> fits(axis, period)))
                .max(Long::compare)
                .or(() -> periods.stream().findFirst().filter(period -> simulated))
                .orElseThrow(() -> new IllegalArgumentException(tooFast(periods.get(0))));
    }

    /** Returns whether an axis's pulses are so short that it can step in every period, and the port ends each one. */
    static boolean isResetByPort(Machine machine, Axis axis) {
        StepTiming timing = machine.equipment().drives().stepTiming(axis);
        return timing.length() <= RESET_TIME && timing.space() <= SHORTEST - RESET_TIME;
    }

    /** In nanoseconds, as stepgen takes them: a 1 becomes one period, and a space of 0 leaves the pin high. */
    private long stepLength(Axis axis) {
        return isResetByPort(machine, axis) ? 1 : Math.max(timing(axis).length(), 1);
    }

    private long stepSpace(Axis axis) {
        StepTiming timing = timing(axis);
        return isResetByPort(machine, axis) ? 0 : timing.space() > 0 ? timing.space() : timing.length();
    }

    private StepTiming timing(Axis axis) {
        return machine.equipment().drives().stepTiming(axis);
    }

    /** The most steps in a second. A pulse and a space each take whole periods. */
    private double rate(Axis axis, long period) {
        double periods = Math.ceil(stepLength(axis) / (double) period) + Math.ceil(stepSpace(axis) / (double) period);
        return 1e9 / (periods * period);
    }

    private boolean fits(Axis axis, long period) {
        return Math.abs(given(axis)) * topSpeed(axis) <= rate(axis, period);
    }

    /** NaN if the machine file does not say. */
    private double given(Axis axis) {
        return machine.equipment().steps().getOrDefault(axis, Double.NaN);
    }

    private double topSpeed(Axis axis) {
        return HEADROOM * machine.limits(axis).velocity();
    }

    private String tooFast(long shortest) {
        Axis axis =
                axes.stream().filter(each -> !fits(each, shortest)).findFirst().orElseThrow();
        return refusal(machine, axis, "software", rate(axis, shortest));
    }

    /** Says why something that makes {@code rate} steps a second cannot drive an axis. */
    static String refusal(Machine machine, Axis axis, String maker, double rate) {
        Double steps = machine.equipment().steps().get(axis);
        if (steps == null) {
            return "the machine file does not give " + axis + "'s steps; add steps_per_"
                    + (axis.isRotary() ? "degree" : "mm") + " to [axis." + axis.key() + "]";
        }
        return maker + " cannot step " + axis + " faster than "
                + Digits.significant(rate / HEADROOM / Math.abs(steps), 4) + " " + axis.unit()
                + "/s; lower its velocity limit, or set its drive to coarser steps";
    }

    /** Sets what software's step generators and a card's have in common. The times are in nanoseconds. */
    static void configure(Netlist hal, String generator, Machine machine, Axis axis, long length, long space) {
        StepTiming timing = machine.equipment().drives().stepTiming(axis);
        hal.set(generator + ".maxaccel", HEADROOM * machine.limits(axis).acceleration());
        hal.set(generator + ".steplen", Long.toString(length));
        hal.set(generator + ".stepspace", Long.toString(space));
        hal.set(generator + ".dirsetup", Long.toString(Math.max(DIRECTION_TIME, timing.directionSetup())));
        hal.set(generator + ".dirhold", Long.toString(Math.max(DIRECTION_TIME, timing.directionHold())));
        hal.net(Nets.ENABLE, generator + ".enable");
    }

    @Override
    public long basePeriod() {
        return basePeriod;
    }

    @Override
    public boolean isInLockstep() {
        return simulated;
    }

    @Override
    public void measure(Netlist hal) {
        hal.load("stepgen step_type=" + String.join(",", Collections.nCopies(axes.size(), "0")));
        hal.section(
                "Feedback: the steps that have been made. For other hardware, replace this section and that of the motors.");
        hal.run("stepgen.capture-position", Netlist.SERVO);
        for (Axis axis : axes) {
            hal.net(HalFile.motor(machine, axis, "fb"), generator(axis) + ".position-fb");
        }
    }

    @Override
    public void drive(Netlist hal) {
        hal.section("""
                Motors: a software step generator for each axis. A negative position-scale reverses its motor.
                With a stepspace of 0 there can be a step in every period, and the port's reset ends each pulse.""");
        hal.run("stepgen.make-pulses", Netlist.BASE);
        hal.run("stepgen.update-freq", Netlist.SERVO);
        for (Axis axis : axes) {
            String generator = generator(axis);
            double most = rate(axis, basePeriod) / topSpeed(axis);
            double steps = given(axis);
            if (simulated && !(Math.abs(steps) <= most)) {
                hal.comment(axis + "'s steps are made up, as the machine file "
                        + (Double.isNaN(steps) ? "gives none." : "has more than software can make."));
                steps = Digits.round(0.9 * most, 2);
            }
            hal.set(generator + ".position-scale", steps);
            configure(hal, generator, machine, axis, stepLength(axis), stepSpace(axis));
            hal.net(HalFile.motor(machine, axis, "cmd"), generator + ".position-cmd");
            hal.net(Nets.of(axis, "step"), generator + ".step");
            hal.net(Nets.of(axis, "dir"), generator + ".dir");
        }
    }

    private String generator(Axis axis) {
        return "stepgen." + axes.indexOf(axis);
    }
}
