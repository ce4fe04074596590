package dev.kerf.testkit.internal.generate;

import static dev.kerf.machine.Axis.A;
import static dev.kerf.machine.Axis.B;
import static dev.kerf.machine.Axis.C;
import static dev.kerf.machine.Kinematics.Rotation.Moves.PART;
import static dev.kerf.machine.Kinematics.Rotation.Moves.TOOL;

import dev.kerf.machine.Axis;
import dev.kerf.machine.Axis.Wrap;
import dev.kerf.machine.Kinematics;
import dev.kerf.machine.Kinematics.Rotation;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.machine.Vector3;
import dev.kerf.machine.internal.Digits;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Draws machines with kinematics: the usual kinds, and chains that nobody would build. */
public final class RandomKinematics {
    private record Link(
            Axis axis,
            Rotation.Moves moves,
            Vector3 direction,
            @Nullable Axis on) {}

    private static final Vector3 SLANT = new Vector3(0, 1, 1);

    private static final List<List<Link>> CHAINS = List.of(
            List.of(new Link(A, PART, Vector3.X, null), new Link(C, PART, Vector3.Z, A)),
            List.of(new Link(B, PART, Vector3.Y, null), new Link(C, PART, Vector3.Z, B)),
            List.of(new Link(B, PART, SLANT, null), new Link(C, PART, Vector3.Z, B)),
            List.of(new Link(B, TOOL, Vector3.Y, null), new Link(C, PART, Vector3.Z, null)),
            List.of(new Link(B, TOOL, Vector3.Y, null), new Link(A, PART, Vector3.X, null)),
            List.of(new Link(C, TOOL, Vector3.Z, null), new Link(A, TOOL, Vector3.X, C)),
            List.of(new Link(C, TOOL, Vector3.Z, null), new Link(B, TOOL, SLANT, C)),
            List.of(new Link(A, PART, Vector3.X, null)),
            List.of(
                    new Link(A, PART, Vector3.X, null),
                    new Link(C, TOOL, Vector3.Z, null),
                    new Link(B, TOOL, Vector3.Y, C)));

    private RandomKinematics() {}

    /** The limits, the clock and the tolerances are those of any {@link RandomMachine}. */
    public static Machine draw(Sampler sampler) {
        Machine plain = RandomMachine.draw(sampler);
        while (plain.axes().size() < Axis.COUNT) {
            plain = RandomMachine.draw(sampler);
        }
        Machine.Builder builder = Machine.builder()
                .period(plain.period())
                .tolerance(plain.tolerance())
                .rotaryTolerance(plain.rotaryTolerance());
        for (Axis slide : List.of(Axis.X, Axis.Y, Axis.Z)) {
            builder.axis(slide, plain.limits(slide));
        }
        // The slides start near the table, so that a swing takes seconds and not hours.
        Vector3 start = Vector3.of(plain.start());
        double size = partSize(plain) * sampler.decades(0.3, 3);
        boolean askew = sampler.chance(0.2);
        List<Rotation> rotations = new ArrayList<>();
        for (Link link : sampler.oneOf(CHAINS)) {
            Vector3 direction = link.direction().times(sampler.sign()).plus(askew ? point(sampler, 0.3) : Vector3.ZERO);
            Vector3 through = (sampler.chance(0.15) ? Vector3.ZERO : point(sampler, size))
                    .plus(link.moves() == PART ? start : Vector3.ZERO);
            rotations.add(new Rotation(link.axis(), link.moves(), direction, through, link.on()));
            builder.axis(link.axis(), plain.limits(link.axis()));
            builder.wrap(link.axis(), sampler.chance(0.15) ? Wrap.SHORTEST : Wrap.NONE);
        }
        return builder.kinematics(Kinematics.of(rotations))
                .start(start.withAnglesOf(Position.ZERO))
                .build();
    }

    /** The mm that the slowest slide goes in a third of a second, and at most the size of a large part. */
    static double partSize(Machine machine) {
        double slowest = Double.POSITIVE_INFINITY;
        for (Axis slide : List.of(Axis.X, Axis.Y, Axis.Z)) {
            slowest = Math.min(slowest, machine.limits(slide).velocity());
        }
        return Math.min(300, slowest / 3);
    }

    static Vector3 point(Sampler sampler, double size) {
        return new Vector3(
                Digits.round(sampler.between(-size, size), 4),
                Digits.round(sampler.between(-size, size), 4),
                Digits.round(sampler.between(-size, size), 4));
    }
}
