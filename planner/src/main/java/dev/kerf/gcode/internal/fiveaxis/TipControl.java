package dev.kerf.gcode.internal.fiveaxis;

import dev.kerf.gcode.Fault;
import dev.kerf.gcode.internal.state.Frames;
import dev.kerf.gcode.internal.state.State;
import dev.kerf.gcode.internal.state.TipModes;
import dev.kerf.gcode.internal.state.TipModes.Control;
import dev.kerf.gcode.internal.syntax.Block;
import dev.kerf.gcode.internal.syntax.Code;
import dev.kerf.gcode.internal.text.BlockError;
import dev.kerf.gcode.internal.text.Numbers;
import dev.kerf.machine.Kinematics.TipFrame;
import dev.kerf.machine.Position;
import dev.kerf.machine.Vector3;
import java.util.Iterator;

/** Switches tool-centre-point control on and off, and warns of what does not go with it. */
public final class TipControl {
    private static final int ON = 428;
    private static final int OFF = 429;

    private TipControl() {}

    /** Runs a block's M428 or M429, and takes it out. With no kinematics they are left, as codes of the machine's own. */
    public static void runMCodes(Block block, State state) {
        boolean known = !state.machine.kinematics().isEmpty();
        for (Iterator<Block.MCode> codes = block.mCodes.iterator(); codes.hasNext(); ) {
            Block.MCode code = codes.next();
            if (known && (code.number() == ON || code.number() == OFF)) {
                codes.remove();
                state.path.column = code.column();
                control(code.number() == ON ? Control.M428 : Control.OFF, state);
            } else if (code.number() == ON) {
                state.assume(
                        "M" + ON,
                        code.column(),
                        "M428 asks for tool-centre-point control, but the machine's kinematics are missing, so the values"
                                + " that follow are taken for slide positions; describe its rotary axes in the machine file");
            }
        }
    }

    /** Does what a code for the tool's length means for the control. */
    public static void follow(Block block, Code length, State state) {
        Control now = state.frames.tipModes().control();
        if (length == Code.G43_4 || length == Code.G234) {
            requireKinematics(block, length, "tool centre point control", state);
            control(now == Control.M428 ? now : Control.WITH_LENGTH, state);
        } else if (now == Control.WITH_LENGTH && (length == Code.G43 || length == Code.G49)) {
            control(Control.OFF, state);
        } else if (now == Control.M428 && length == Code.G49 && state.path.moves > 0) {
            state.warn(
                    "G49",
                    block.column(length),
                    "G49 cancels the tool's length, but M428 stays on, as in LinuxCNC; add M429 to end it");
        }
    }

    /** Ends what a program's end does. M428 is a setting of the machine, and stays. */
    public static void finish(State state) {
        TiltedPlanes.requireComplete(state);
        boolean stays = state.frames.tipModes().control() == Control.M428;
        state.frames.setTipModes(stays ? TipModes.OFF.with(Control.M428) : TipModes.OFF);
    }

    /** Warns, before G53, G28 or G30, if LinuxCNC would go elsewhere. */
    public static void doubtMachineCoordinates(Block block, Code code, State state) {
        Position motors = state.motors();
        if (state.frames.tipModes().control() == Control.M428
                && !Vector3.of(state.machine.kinematics().tip(motors, Vector3.ZERO))
                        .equals(Vector3.of(motors))) {
            state.assume(
                    "motors",
                    block.column(code),
                    code + " gives the motors' own positions, though under M428 LinuxCNC would turn them with the part;"
                            + " put M429 before it to be sure");
        }
    }

    /** Looks over a block that has been run in a tip's frame, if its axis words were a place of the tip. */
    public static void review(Block block, TipFrame frame, State state) {
        Frames frames = state.frames;
        if (!block.hasAny(Block.AXES)
                || block.has(Code.G68_2)
                || block.has(Code.G53)
                || block.code(Code.Group.ACTION) != null) {
            return;
        }
        if (state.modes.surfaceSpeed) {
            throw new BlockError(
                    Fault.UNSUPPORTED,
                    block.firstColumn(Block.AXES),
                    "G96 takes X for a radius, which under tool-centre-point control or G68.2 it is not; select G97 first");
        }
        if (frames.tipModes().tilt() == null && frames.turnsPath()) {
            state.assume(
                    "turned tip",
                    block.firstColumn(Block.AXES),
                    "the rotation or mirror in force changes the tip's path, but not the tool's direction; check that A, B"
                            + " and C suit the path as it is now");
        }
        if (frames.tipModes().tilt() != null
                && frames.tipModes().control() != Control.OFF
                && block.hasAny(Block.mask("ABC"))) {
            state.assume(
                    "angles in plane",
                    block.firstColumn(Block.mask("ABC")),
                    "A, B and C are read as the machine's angles, though some controllers count them from the tilted plane;"
                            + " put G69 before tool-centre-point control to be sure");
        }
        if (state.compensation.isActive() || state.modes.motion.isCycle()) {
            Vector3 normal = Vector3.of(Position.ZERO.with(state.modes.plane.normal(), 1));
            double degrees = frame.onPart(normal).degreesTo(frame.kinematics().toolDirection(state.position));
            if (Math.min(degrees, 180 - degrees) > state.machine.rotaryTolerance()) {
                state.assume(
                        "slanted tool",
                        block.firstColumn(Block.AXES),
                        (state.compensation.isActive() ? "cutter compensation" : "a canned cycle")
                                + " needs the tool square to its plane, and it is " + Numbers.shown(degrees)
                                + " degrees off; give the plane with G68.2, and turn the tool to it with G53.1");
            }
        }
    }

    static void requireKinematics(Block block, Code code, String what, State state) {
        if (state.machine.kinematics().isEmpty()) {
            throw block.refusal(
                    Fault.UNSUPPORTED,
                    code,
                    "(" + what
                            + ") is not supported on a machine with no kinematics; describe its rotary axes in"
                            + " the machine file, or post the axes' own positions");
        }
        state.path.column = block.column(code);
    }

    private static void control(Control control, State state) {
        state.frames.setTipModes(state.frames.tipModes().with(control));
    }
}
