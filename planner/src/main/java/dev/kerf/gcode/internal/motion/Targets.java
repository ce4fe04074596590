package dev.kerf.gcode.internal.motion;

import dev.kerf.gcode.Arc.Plane;
import dev.kerf.gcode.Fault;
import dev.kerf.gcode.internal.state.Frames;
import dev.kerf.gcode.internal.state.Modes;
import dev.kerf.gcode.internal.state.State;
import dev.kerf.gcode.internal.state.Vector2;
import dev.kerf.gcode.internal.state.Wrapping;
import dev.kerf.gcode.internal.syntax.Block;
import dev.kerf.gcode.internal.syntax.Code;
import dev.kerf.gcode.internal.text.BlockError;
import dev.kerf.gcode.internal.text.Numbers;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Axis.Wrap;
import dev.kerf.machine.Position;
import org.jspecify.annotations.Nullable;

/** Works out where a block's axis words and polar words point. */
public final class Targets {
    private static final Axis[] AXES = Axis.values();
    private static final int ROTARY = Block.mask("ABC");

    private Targets() {}

    /** Returns the end of the block's move, in machine coordinates. */
    public static Position of(Block block, State state) {
        double[] point = state.frames.toProgram(state.position);
        advance(point, block, state, null);
        return state.frames.toMachine(point, state.position);
    }

    /** Returns the end of a move whose axis words are machine coordinates, as under G53. */
    public static Position inMachineCoordinates(Block block, State state) {
        Position end = state.withAxisWords(block, state.position);
        for (Axis axis : Axis.ALL) {
            char letter = Block.letter(axis);
            if (state.machine.wrap(axis) != Wrap.NONE && block.has(letter) && !block.isIncrement(letter)) {
                double now = state.position.get(axis);
                end = end.with(axis, Frames.settle(Wrapping.ofWord(block, axis, now, state), now));
            }
        }
        return end;
    }

    /** Moves a point in program coordinates as the block says, except along {@code skipped}. */
    public static void advance(double[] point, Block block, State state, @Nullable Axis skipped) {
        Modes modes = state.modes;
        boolean incremental = modes.incremental;
        if (modes.freshTransform) {
            doubtLoneAxis(block, state);
        }
        if (modes.displaced != 0) {
            requireProgrammedPlace(block, modes);
        }
        Vector2 polar = modes.pole == null
                ? null
                : aboutPole(Vector2.of(Position.of(point), modes.plane), modes.pole, block, modes);
        double length = block.has('Z') ? ToolLengths.take(block, state) : 0;
        for (int i = 0, count = block.hasAny(ROTARY) ? AXES.length : Axis.A.ordinal(); i < count; i++) {
            Axis axis = AXES[i];
            if (axis != skipped && block.has(Block.letter(axis))) {
                point[i] = incremental || block.isIncrement(Block.letter(axis))
                        ? point[i] + state.axisWord(block, axis) + (axis == Axis.Z ? length : 0)
                        : Wrapping.ofWord(block, axis, point[i], state);
            }
        }
        if (polar != null) {
            polar.putInto(point, modes.plane);
        }
        if (block.hasAny(Block.POLAR)) {
            polar(point, block, state.modes);
        }
    }

    /** Refuses to count from where a tool change has left an axis, until an absolute word or a return home places it. */
    private static void requireProgrammedPlace(Block block, Modes modes) {
        boolean goesHome = block.has(Code.G28) || block.has(Code.G30);
        for (Axis axis : AXES) {
            int letter = Block.mask(axis.name());
            boolean counts = modes.incremental || block.isIncrement(Block.letter(axis));
            if ((modes.displaced & letter) != 0 && counts && !goesHome) {
                throw new BlockError(
                        Fault.IN_DOUBT,
                        block.firstColumn(Block.AXES),
                        "the tool change has left " + axis + " away from its programmed place, so an incremental move"
                                + " would miss; first give " + axis + " as an absolute position");
            } else if (block.hasAny(letter)) {
                modes.displaced &= ~letter;
            }
        }
    }

    /** Controllers differ in what a missing axis stands for, just after the tool's place has been renamed. */
    private static void doubtLoneAxis(Block block, State state) {
        Modes modes = state.modes;
        boolean first = block.has(Block.letter(modes.plane.first()));
        boolean second = block.has(Block.letter(modes.plane.second()));
        modes.freshTransform = !first && !second;
        if (first != second && !modes.incremental) {
            throw new BlockError(
                    Fault.IN_DOUBT,
                    block.firstColumn(Block.AXES),
                    "the first move after G68 or G51 gives one axis of the plane, and controllers differ on the other;"
                            + " give both");
        }
    }

    /** G16: the plane's first word is a radius, from the program's zero or under G91 from the tool; the second an angle. */
    private static @Nullable Vector2 aboutPole(Vector2 here, Vector2 pole, Block block, Modes modes) {
        char radiusWord = Block.letter(modes.plane.first());
        char angleWord = Block.letter(modes.plane.second());
        if (!block.has(radiusWord) && !block.has(angleWord)) {
            return null;
        }
        Vector2 arm = here.minus(pole);
        double angle = arm.length() > Numbers.EQUAL ? Math.atan2(arm.v(), arm.u()) : modes.polarAngle;
        if (block.has(angleWord)) {
            angle = Math.toRadians(block.get(angleWord)) + (modes.incremental ? angle : 0);
        }
        double radius = block.has(radiusWord) ? block.get(radiusWord) * modes.unit : arm.length();
        Vector2 about = !block.has(radiusWord) ? pole : modes.incremental ? here : Vector2.ZERO;
        modes.pole = about;
        modes.polarAngle = angle;
        return about.plus(Vector2.atAngle(angle).times(radius));
    }

    /** Both polar words count from the program's X0 Y0, even under G91. */
    private static void polar(double[] point, Block block, Modes modes) {
        int column = block.firstColumn(Block.POLAR);
        if (modes.plane != Plane.XY || block.has('X') || block.has('Y')) {
            throw new BlockError(
                    Fault.AXIS_CONFLICT, column, "@ and ^ stand for X and Y in G17; select G17, and leave out X and Y");
        }
        double radius = Math.hypot(point[0], point[1]);
        double angle = Math.atan2(point[1], point[0]);
        if (Frames.settle(radius, 0) == 0 && (modes.incremental || !block.has(Block.ANGLE))) {
            throw new BlockError(
                    Fault.INVALID_TARGET, column, "at X0 Y0 there is no angle to go on from; give ^ under G90");
        }
        if (block.has(Block.RADIUS)) {
            radius = block.get(Block.RADIUS) * modes.unit + (modes.incremental ? radius : 0);
        }
        if (block.has(Block.ANGLE)) {
            angle = Math.toRadians(block.get(Block.ANGLE)) + (modes.incremental ? angle : 0);
        }
        Vector2.atAngle(angle).times(radius).putInto(point, Plane.XY);
    }
}
