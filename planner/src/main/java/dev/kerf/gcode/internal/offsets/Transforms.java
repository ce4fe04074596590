package dev.kerf.gcode.internal.offsets;

import dev.kerf.gcode.Arc.Plane;
import dev.kerf.gcode.Fault;
import dev.kerf.gcode.internal.dialect.Trait;
import dev.kerf.gcode.internal.fiveaxis.TiltedPlanes;
import dev.kerf.gcode.internal.motion.DecimalPoints;
import dev.kerf.gcode.internal.state.State;
import dev.kerf.gcode.internal.state.Transform;
import dev.kerf.gcode.internal.state.Vector2;
import dev.kerf.gcode.internal.syntax.Block;
import dev.kerf.gcode.internal.syntax.Code;
import dev.kerf.gcode.internal.syntax.Code.Group;
import dev.kerf.gcode.internal.text.Numbers;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Position;
import java.util.List;

/** Rotation, scaling, mirroring and polar input: G68, G51, G51.1 and G16, and the codes that cancel them. */
public final class Transforms {
    private static final List<Axis> LINEAR = List.of(Axis.X, Axis.Y, Axis.Z);

    /** A factor with no decimal point counts thousandths from here up. */
    private static final int THOUSANDTHS = 100;

    private static final double LEAST_FACTOR = 1e-5;
    private static final double MOST_FACTOR = 1e4;

    private Transforms() {}

    public static void run(Block block, State state) {
        Code polar = block.code(Group.POLAR);
        if (polar != null) {
            polar(block, polar, state);
        }
        Code mirror = block.code(Group.MIRROR);
        if (mirror != null) {
            change(block, mirror, state.frames.transform().mirrored(mirror(block, mirror, state)), state);
        }
        Code scaling = block.code(Group.SCALING);
        if (scaling != null) {
            Transform.Scale scale = scaling == Code.G51 ? scale(block, state) : Transform.Scale.NONE;
            change(block, scaling, state.frames.transform().scaled(scale), state);
        }
        Code rotation = block.code(Group.ROTATION);
        if (rotation == Code.G68) {
            change(block, rotation, rotation(block, state), state);
        } else if (rotation == Code.G68_2) {
            requireNone(block, rotation, state);
            TiltedPlanes.run(block, state);
        } else if (rotation != null) {
            if (state.frames.tipModes().tilt() != null) {
                state.requireNoCompensation("G69", block.column(rotation));
                state.frames.setTipModes(state.frames.tipModes().tilted(null));
            }
            change(block, rotation, state.frames.transform().rotated(Plane.XY, Vector2.ZERO, 0), state);
        }
    }

    /** Refuses a code that works out an offset from where the tool is. */
    public static void requireNone(Block block, Code code, State state) {
        if (state.frames.isTransformed()) {
            throw block.refusal(
                    Fault.UNSUPPORTED, code, "cannot be used under G68, G51 or G51.1; cancel them before it");
        }
    }

    /** Refuses a code whose axis words could be meant in the tilted plane or in the work system. */
    static void requireNoTilt(Block block, Code code, State state) {
        if (state.frames.tipModes().tilt() != null) {
            throw block.refusal(Fault.UNSUPPORTED, code, "cannot set an offset in a tilted plane; put G69 before it");
        }
    }

    private static void change(Block block, Code code, Transform wanted, State state) {
        if (wanted.equals(state.frames.transform())) {
            return;
        }
        state.requireNoCompensation(code.toString(), block.column(code));
        Vector2 before = Vector2.of(state.programmed(), state.modes.plane);
        state.frames.setTransform(wanted);
        state.modes.freshTransform = state.frames.isTransformed()
                && Vector2.of(state.programmed(), state.modes.plane)
                                .minus(before)
                                .length()
                        > Numbers.EQUAL;
    }

    private static void polar(Block block, Code code, State state) {
        state.modes.pole = code == Code.G16 ? Vector2.ZERO : null;
        if (code == Code.G16
                && !state.rules.has(Trait.COUNTS)
                && Vector2.of(state.programmed(), state.modes.plane).length() > Numbers.EQUAL) {
            throw block.error(
                    Fault.IN_DOUBT,
                    code,
                    "G16's radii count from the program's zero on a Fanuc, and from the tool in Mach3; give --dialect fanuc-mill"
                            + " for the first, or put the zero at the tool with G52");
        }
    }

    private static Transform rotation(Block block, State state) {
        Plane plane = state.modes.plane;
        Transform old = state.frames.transform();
        if (block.hasAny(Block.mask("IJK"))) {
            throw block.error(
                    Fault.UNSUPPORTED,
                    Code.G68,
                    "G68 about an axis I, J, K is not supported; rotate in the CAM program");
        }
        double degrees = block.require('R', Code.G68, "the angle of the rotation");
        double count = DecimalPoints.count(block, 'R', state);
        degrees = Math.abs(count) >= 1000 && state.rules.has(Trait.COUNTS) ? count / 1000 : degrees;
        if (state.modes.incremental && old.degrees() != 0) {

            degrees += old.degrees();
        }
        // The centre is a point of the program as it is before any rotation.
        state.frames.setTransform(old.rotated(plane, Vector2.ZERO, 0));
        Position centre = centre(block, state);
        state.frames.setTransform(old);
        Vector2 pivot = Vector2.of(centre, plane);
        if (block.has('A') || block.has('B')) { // Mach3's form.
            pivot = new Vector2(block.get('A', 0), block.get('B', 0)).times(state.modes.unit);
        }
        return old.rotated(plane, pivot, degrees);
    }

    private static Transform.Scale scale(Block block, State state) {
        if (!block.hasAny(Block.mask("PIJK"))) {
            throw block.error(
                    Fault.MISSING_WORD,
                    Code.G51,
                    "G51 needs its scaling factor as P, or as I, J and K, and takes X, Y and Z as the centre; add it");
        }
        Position factors = Position.ZERO;
        for (Axis axis : LINEAR) {
            char letter = block.has('P') ? 'P' : Block.offsetLetter(axis);
            factors = factors.with(axis, block.has(letter) ? factor(block, letter, state) : 1);
        }
        Transform old = state.frames.transform();
        state.frames.setTransform(Transform.NONE.mirrored(old.mirror()));
        Position centre = centre(block, state);
        state.frames.setTransform(old);
        return new Transform.Scale(centre, factors);
    }

    private static double factor(Block block, char letter, State state) {
        double count = DecimalPoints.count(block, letter, state);
        double factor = Math.abs(count) >= THOUSANDTHS ? count / 1000 : Double.isNaN(count) ? block.get(letter) : count;
        if (Math.abs(factor) < LEAST_FACTOR || Math.abs(factor) > MOST_FACTOR) {
            throw block.refusal(Fault.INVALID_TARGET, letter, "is no usable scaling factor; check it");
        }
        return factor;
    }

    private static Transform.Scale mirror(Block block, Code code, State state) {
        Transform.Scale old = state.frames.transform().mirror();
        if (code == Code.G50_1 && (block.code(Group.MOTION) != null || !block.hasAny(Block.AXES))) {
            return Transform.Scale.NONE;
        }
        Position centre = old.centre();
        Position factors = old.factors();
        for (Axis axis : LINEAR) {
            if (block.has(Block.letter(axis))) {
                double place = state.axisWord(block, axis);
                centre = centre.with(axis, code == Code.G51_1 ? place : 0);
                factors = factors.with(axis, code == Code.G51_1 ? -1 : 1);
            }
        }
        if (code == Code.G51_1 && block.hasUnused(Block.AXES)) {
            throw block.error(Fault.UNSUPPORTED, code, "G51.1 mirrors X, Y and Z alone; remove the rotary axis");
        }
        block.ignore(Block.AXES);
        return new Transform.Scale(centre, factors);
    }

    /** Returns the tool's place, with the block's X, Y and Z in place of its own. */
    private static Position centre(Block block, State state) {
        Position centre = state.programmed();
        for (Axis axis : LINEAR) {
            centre = block.has(Block.letter(axis)) ? centre.with(axis, state.axisWord(block, axis)) : centre;
        }
        return centre;
    }
}
