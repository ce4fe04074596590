package dev.kerf.testkit.internal.generate;

import dev.kerf.machine.Axis;
import dev.kerf.machine.Kinematics.Rotation;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.machine.Vector3;
import dev.kerf.machine.internal.Digits;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/**
 * Draws the blocks of a five-axis program. Each is one or more lines that give every mode and position that they need, so
 * any of them can be left out as the program shrinks.
 */
public final class TipPrograms {
    private final Sampler sampler;
    private final Machine machine;
    private final List<Axis> rotary;
    private final double size;
    private final List<String> blocks = new ArrayList<>();

    /** The tip's place from the work offset, and the angles. */
    private Position at = Position.ZERO;

    private int decimals = 4;

    private TipPrograms(Sampler sampler, Machine machine) {
        this.sampler = sampler;
        this.machine = machine;
        rotary = machine.kinematics().rotations().stream().map(Rotation::axis).toList();
        size = RandomKinematics.partSize(machine);
    }

    public static Recipe draw(Sampler sampler, Machine machine) {
        TipPrograms program = new TipPrograms(sampler, machine);
        String opening = program.opening();
        for (int figure = sampler.count(1, 4); figure > 0; figure--) {
            program.figure();
        }
        return new TextRecipe(machine, opening, List.copyOf(program.blocks), true, sampler.chance(0.2));
    }

    /** Two tools, one of them long, and a work offset near where the slides start. */
    private String opening() {
        Vector3 offset = Vector3.of(machine.start()).plus(RandomKinematics.point(sampler, size / 2));
        return "G21 G90 G17\nG10 L1 P1 Z" + number(size * sampler.decades(0.1, 1)) + " R0\nG10 L1 P2 Z"
                + number(size * sampler.decades(1, 4)) + (sampler.chance(0.2) ? " X" + number(size / 5) : "")
                + " R0\nG10 L2 P1" + place(offset.withAnglesOf(Position.ZERO))
                + (sampler.chance(0.15) ? " " + rotary.get(0) + number(sampler.between(-20, 20)) : "") + "\n";
    }

    private void figure() {
        decimals = sampler.oneOf(List.of(3, 4, 4, 6));
        if (sampler.chance(0.3)) {
            blocks.add(sampler.oneOf(
                    List.of("G61", "G61.1", "G64", "G64 P" + Digits.decimals(RandomMachine.tolerance(sampler), 4))));
        }
        blocks.add(sampler.oneOf(List.of("G43.4 H1", "G43.4 H2", "G234 H2", "G43 H1\nM428", "G49\nM428")));
        switch (sampler.count(0, 9)) {
            case 0 -> swings();
            case 1, 2 -> curve();
            case 3 -> pastPole();
            case 4 -> arcs();
            case 5 -> straightOn();
            case 6, 7 -> tiltedPlane();
            case 8 -> onMotors();
            default -> lines();
        }
    }

    /** The tip stands still. */
    private void swings() {
        for (int count = sampler.count(1, 3); count > 0; count--) {
            go(Vector3.of(at).withAnglesOf(turned(at, 1)), sampler.decades(0.1, 1));
        }
    }

    /** Some keep the angles still, and some go back the way they came. */
    private void lines() {
        double reach = sampler.decades(0.002, 1);
        for (int count = sampler.count(2, 8); count > 0; count--) {
            Position before = at;
            Position angles = sampler.chance(0.4) ? at : turned(at, reach * sampler.decades(0.01, 1));
            go(shifted(reach * sampler.decades(0.01, 1)).withAnglesOf(angles), reach * sampler.decades(0.1, 1));
            if (sampler.chance(0.15)) {
                go(before, reach * sampler.decades(0.1, 1));
            }
            if (sampler.chance(0.1)) {
                blocks.add(sampler.oneOf(List.of("M8", "M9", "G4 P0.05", "S" + sampler.count(1, 9000))));
            }
        }
    }

    /** Short moves along a smooth curve, as CAM posts them. */
    private void curve() {
        Position start = at;
        Position first = shifted(0.5).withAnglesOf(turned(at, 0.4));
        Position second = shifted(0.5).withAnglesOf(turned(at, 0.4));
        int count = (int) sampler.decades(8, 150);
        double seconds = sampler.decades(0.2, 2);
        String feed =
                sampler.chance(0.5) ? "G93 F" + number(60 * count / seconds) : "G94 F" + number(60 * size / seconds);
        for (int i = 1; i <= count; i++) {
            double share = (double) i / count;
            line(start.towards(first, share).towards(first.towards(second, share), share), "G1 " + feed);
        }
    }

    /** At zero most chains are at their pole. The axis that is nearest to the part turns half round while the tip creeps. */
    private void pastPole() {
        Position level = Vector3.of(at).withAnglesOf(Position.ZERO).with(rotary.get(0), at.get(rotary.get(0)));
        double miss = sampler.chance(0.3) ? 0 : sampler.decades(0.01, 3);
        Vector3 way = RandomKinematics.point(sampler, size / 5);
        double turn = Math.min(1, swing(rotary.get(0)) / 60);
        String feed = "G1 G94 F" + number(60 * size * sampler.decades(0.2, 2));
        for (int i = 0, count = sampler.count(3, 24); i <= count; i++) {
            double along = 2.0 * i / count - 1;
            Position next = Vector3.of(level).plus(way.times(along)).withAnglesOf(level);
            if (rotary.size() > 1) {
                next = next.with(rotary.get(1), Math.hypot(miss, 5 * along));
            }
            double degrees = turn * Math.toDegrees(Math.atan2(5 * along, miss));
            line(next.with(rotary.get(0), level.get(rotary.get(0)) + degrees), feed);
        }
    }

    /** A line in pieces, with the angles still or not. */
    private void straightOn() {
        decimals = 9;
        go(sampler.chance(0.5) ? at : turned(at, 0.5), 0.3);
        Position start = at;
        Position end = shifted(1).withAnglesOf(sampler.chance(0.5) ? at : turned(at, 0.5));
        String feed = "G1 G94 F" + number(60 * size * sampler.decades(0.2, 3));
        for (int i = 1, count = sampler.count(2, 12); i <= count; i++) {
            line(start.towards(end, (double) i / count), feed);
        }
    }

    private void arcs() {
        go(sampler.chance(0.5) ? at : turned(at, 0.5), 0.3);
        for (int count = sampler.count(1, 3); count > 0; count--) {
            String from = "G1 G94 F" + number(60 * size * sampler.decades(0.3, 3)) + place(at) + angles(at);
            Position end = sampler.chance(0.5) ? at : turned(at, 0.5);
            String words = sampler.oneOf(List.of("G17 I", "G17 J", "G18 K", "G19 J"));
            blocks.add(from + "\n" + sampler.oneOf(List.of("G2 ", "G3 ")) + words
                    + number(size * sampler.decades(0.02, 0.3)) + place(at) + angles(end) + "\nG17");
            at = end;
        }
    }

    /** The plane is one that the machine can turn to. It gets a slot with round ends, or holes, or a compensated outline. */
    private void tiltedPlane() {
        Position angles = turned(at, 1);
        Vector3 normal = machine.kinematics().toolDirection(angles);
        Vector3 across = normal.cross(Math.abs(normal.x()) < 0.7 ? Vector3.X : Vector3.Y);
        String w = number(size * sampler.decades(0.05, 0.4) + 0.01);
        String feed = " G94 F" + number(60 * size * sampler.decades(0.5, 3));
        String work =
                switch (sampler.count(0, 3)) {
                    case 0 -> "G1 X@" + feed + "\nG3 Y@ R@\nG1 X0\nG2 I@\nG18 G2 Z-@ R@\nG17";
                    case 1 -> "G98 G83 X0 Y0 Z-@ R0 Q" + number(0.6 * Double.parseDouble(w)) + feed + "\nX@\nG80";
                    case 2 -> "G41.1 D[@/3]\nG1 X@" + feed + "\nY@\nX0\nG40\nG1 Y0";
                    default -> "G5 X@ Y@ I@ J0 P0 Q-@" + feed + "\nG1 Z-@\nG0 Z0";
                };
        // With no offset on a rotary axis, the work system has the part's own directions.
        blocks.add((sampler.chance(0.5) ? "M429\nG43 H1\n" : "") + "G55\nG68.2 P3 Q1"
                + place(Vector3.of(machine.start()).plus(Vector3.of(at)).withAnglesOf(at)) + direction(across)
                + "\nG68.2 P3 Q2" + direction(normal) + "\nG53.1\nG0 X0 Y0 Z0\n" + work.replace("@", w) + "\nG69 G54");
        at = Vector3.of(at).withAnglesOf(angles);
    }

    /** Moves of the axes themselves, between two of the tip. */
    private void onMotors() {
        go(shifted(0.3).withAnglesOf(turned(at, 0.3)), 0.3);
        blocks.add(sampler.chance(0.5) ? "G53 G0 Z" + number(machine.start().z() + size) : "M429\nG49");
        go(shifted(0.3).withAnglesOf(sampler.chance(0.5) ? at : turned(at, 0.3)), 0.3);
    }

    /** A rapid, or a cut of about so many seconds under G93 or G94. */
    private void go(Position end, double seconds) {
        double mm = Vector3.of(end).minus(Vector3.of(at)).length();
        double degrees = rotary.stream()
                .mapToDouble(axis -> Math.abs(end.get(axis) - at.get(axis)))
                .sum();
        // A feed that suits a swing alone must not be too slow for the way there, if the block before it is left out.
        String speed = "G1 G94 F" + number(60 * Math.max(size / 10, (mm > 0 ? mm : degrees) / seconds));
        line(end, sampler.oneOf(List.of("G0", speed, speed, "G1 G93 F" + number(60 / seconds))));
    }

    private void line(Position end, String motion) {
        blocks.add(motion + place(end) + angles(end));
        at = end;
    }

    private Vector3 shifted(double share) {
        return Vector3.of(at).plus(RandomKinematics.point(sampler, share * size));
    }

    /** Turns most of the rotary axes, by up to a share of their swing. */
    private Position turned(Position from, double share) {
        Position to = from;
        for (Axis axis : rotary) {
            to = sampler.chance(0.8)
                    ? to.with(axis, from.get(axis) + share * swing(axis) * sampler.between(-1, 1))
                    : to;
        }
        return to;
    }

    /** The degrees that an axis turns in half a second, and at most a third of a turn. */
    private double swing(Axis axis) {
        return Math.min(120, machine.limits(axis).velocity() / 2);
    }

    private String place(Position point) {
        return " X" + number(point.x()) + " Y" + number(point.y()) + " Z" + number(point.z());
    }

    private String angles(Position point) {
        return rotary.stream().map(axis -> " " + axis + number(point.get(axis))).collect(Collectors.joining());
    }

    private static String direction(Vector3 vector) {
        return RelativeBlock.word("I", vector.x())
                + RelativeBlock.word("J", vector.y())
                + RelativeBlock.word("K", vector.z());
    }

    private String number(double value) {
        return Digits.decimals(value, decimals);
    }
}
