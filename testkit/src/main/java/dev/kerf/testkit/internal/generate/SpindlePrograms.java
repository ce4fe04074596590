package dev.kerf.testkit.internal.generate;

import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Spindle;
import dev.kerf.machine.internal.Digits;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Draws machines with an ideal or a real spindle, and programs that thread, tap and face on them. */
public final class SpindlePrograms {

    private final Sampler sampler;
    private final Machine machine;
    private final StringBuilder text = new StringBuilder();

    // Of the operation in hand: rev/min, mm a revolution, and a length in which the axes reach that speed with room to
    // spare.
    private double speed;
    private double pitch;
    private double length;

    private SpindlePrograms(Sampler sampler, Machine machine) {
        this.sampler = sampler;
        this.machine = machine;
    }

    public static Recipe draw(Sampler sampler) {
        Machine machine = RandomMachine.draw(sampler);
        while (!machine.has(Axis.Z)) {
            machine = RandomMachine.draw(sampler);
        }
        if (sampler.chance(0.6)) {
            machine = machine.toBuilder()
                    .equipment(machine.equipment()
                            .withSpindle(spindle(sampler))
                            .withToolChangeSeconds(
                                    sampler.chance(0.5) ? 0 : Digits.round(sampler.decades(0.001, 0.5), 2)))
                    .build();
        }
        SpindlePrograms programs = new SpindlePrograms(sampler, machine);
        List<String> operations =
                Stream.generate(programs::operation).limit(sampler.count(1, 3)).toList();
        return new TextRecipe(machine, "G21 G8 G18 G90\nG92 X0 Z0\n", operations, false, false);
    }

    /** It takes 0.1 to 1 s to 3,000 rev/min at full torque. */
    private static Spindle spindle(Sampler sampler) {
        double inertia = Digits.round(sampler.decades(0.002, 1), 2);
        double torque = Digits.round(inertia * 314 / sampler.decades(0.1, 1), 2);
        return new Spindle(
                3000,
                inertia,
                torque,
                sampler.chance(0.5) ? Double.POSITIVE_INFINITY : Digits.round(torque * sampler.between(120, 300), 2),
                sampler.chance(0.5) ? 0 : Digits.round(0.03 * torque, 2),
                sampler.chance(0.5) ? 0 : Digits.round(0.03 * torque / 314, 2),
                sampler.chance(0.5) ? 0 : Digits.round(sampler.decades(0.0005, 0.01), 2),
                sampler.oneOf(List.of(0, 0, 1 << 12, 1 << 16, 1 << 20)));
    }

    /** Each starts and ends at X0 Z0, so that any may be left out. */
    private String operation() {
        AxisLimits x = machine.limits(Axis.X);
        AxisLimits z = machine.limits(Axis.Z);
        speed = Math.rint(sampler.decades(150, 2000));
        double most = Math.min(Math.min(x.velocity(), z.velocity()) * sampler.between(0.05, 0.65), 4 * speed / 60);
        pitch = Digits.round(60 * most / speed, 2);
        double ramp = most / Math.min(x.acceleration(), z.acceleration())
                + 2 * Math.sqrt(most / Math.min(x.jerk(), z.jerk()));
        length = Digits.round(most * (8 * ramp + sampler.between(0.05, 0.5)), 3);
        text.setLength(0);
        text.append(sampler.oneOf(List.of("G64\n", "G64\n", "G64\n", "G61\n", "G61.1\n")));
        text.append(sampler.chance(0.2) ? "T" + sampler.count(1, 9) + " M6\n" : "");
        boolean forward = sampler.chance(0.7);
        add("G97 G94 S% " + (forward ? "M3" : "M4"), speed);
        switch (sampler.count(0, 5)) {
            case 0, 1 -> thread();
            case 2 ->
                add(
                        "G76 P% Z% I% J% K% Q29.5 E% L" + sampler.count(0, 3),
                        pitch,
                        -length,
                        -pitch,
                        pitch * 0.3,
                        pitch * 0.6,
                        pitch * 0.6);
            case 3 ->
                add(
                        "G33.1 Z% K% I%",
                        -length * sampler.decades(0.01, 1), pitch, sampler.oneOf(List.of(1.0, 2.0, 20.0)));
            case 4 ->
                add(
                        "G17 G98 " + (forward ? "G84" : "G74") + " Z% R% P% F%\nG80 G18",
                        -length / 2,
                        -length / 8,
                        sampler.chance(0.5) ? 0 : 0.05,
                        pitch * speed);
            default -> face();
        }
        text.append(sampler.chance(0.2) ? "M19 R" + sampler.count(0, 359) + "\n" : "");
        return text + "G0 X0 Z0";
    }

    /** Two passes of a thread, whose pieces may be in line, tapered, of another pitch, or a run-out. */
    private void thread() {
        List<double[]> pieces = new ArrayList<>();
        double x = 0;
        double z = 0;
        int count = sampler.oneOf(List.of(1, 1, 2, 3, 12));
        int longest = sampler.count(0, count - 1);
        for (int i = 0; i < count; i++) {
            double step = i == longest ? length : length * sampler.decades(0.01, 0.5);
            z -= step;
            x += step * sampler.oneOf(List.of(0.0, 0.0, 0.03, -0.03, 0.2, 1.0));
            pieces.add(new double[] {x, z, sampler.chance(0.8) ? pitch : pitch * sampler.between(0.5, 1)});
        }
        for (int pass = 0; pass < 2; pass++) {
            for (double[] piece : pieces) {
                add(
                        "G33 X% Z% K%" + (sampler.chance(0.1) ? " M8" : sampler.chance(0.1) ? " M9" : ""),
                        piece[0],
                        piece[1],
                        piece[2]);
            }
            add("G0 X%\nZ0\nX0\nG4 P%", x + length, sampler.between(0, 0.1));
        }
    }

    /** Feeds per revolution at a constant surface speed: along a face, round a corner and along a diameter. */
    private void face() {
        add("G0 X%\nG96 S% D%", length, Math.PI * length * speed / 1000, speed);
        add("G95 G1 X% F%", sampler.chance(0.5) ? 0 : length / 4, pitch);
        add("G1 Z%\nG3 X% Z% R%\nG1 Z%", -length / 8, length / 2, -length * 0.6, length, -length);
    }

    /** Adds lines, with a number for each percent sign. */
    private void add(String form, double... numbers) {
        String[] parts = (form + "\n").split("%", -1);
        for (int i = 0; i < parts.length; i++) {
            text.append(parts[i]);
            if (i < numbers.length) {
                text.append(Digits.significant(numbers[i], 6));
            }
        }
    }
}
