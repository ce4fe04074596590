package dev.kerf.gcode.internal.block;

import dev.kerf.gcode.Fault;
import dev.kerf.gcode.Feed;
import dev.kerf.gcode.PathMode;
import dev.kerf.gcode.internal.cycles.Cycles;
import dev.kerf.gcode.internal.cycles.Pockets;
import dev.kerf.gcode.internal.cycles.Threads;
import dev.kerf.gcode.internal.dialect.Trait;
import dev.kerf.gcode.internal.fiveaxis.TipControl;
import dev.kerf.gcode.internal.lathe.LatheCycles;
import dev.kerf.gcode.internal.lathe.ProfileCycles;
import dev.kerf.gcode.internal.motion.Arcs;
import dev.kerf.gcode.internal.motion.Corners;
import dev.kerf.gcode.internal.motion.Feeds;
import dev.kerf.gcode.internal.motion.Probes;
import dev.kerf.gcode.internal.motion.Splines;
import dev.kerf.gcode.internal.motion.Targets;
import dev.kerf.gcode.internal.motion.ToolLengths;
import dev.kerf.gcode.internal.state.Modes;
import dev.kerf.gcode.internal.state.State;
import dev.kerf.gcode.internal.state.Toolpath;
import dev.kerf.gcode.internal.syntax.Block;
import dev.kerf.gcode.internal.syntax.Code;
import dev.kerf.gcode.internal.syntax.Code.Group;
import dev.kerf.gcode.internal.text.BlockError;
import dev.kerf.machine.Position;
import dev.kerf.machine.Vector3;
import org.jspecify.annotations.Nullable;

/** Decides which motion a block makes, and makes the straight ones. */
final class Motions {
    private static final int PLACE = Block.AXES | Block.POLAR;
    private static final int SLOPE = Block.bit(Block.SLOPE);
    private static final int CENTRE = Block.mask("IJKR");

    private Motions() {}

    /** Returns whether the block is a lathe cycle that has yet to be run with its profile. */
    static boolean run(Block block, State state) {
        Code cycle = block.code(Group.TURNING);
        Code once = block.code(Group.ONCE);
        if (cycle == null && once == null) {
            modal(block, state);
            return false;
        }
        Code given = block.code(Group.MOTION);
        if ((cycle != null && once != null) || (given != null && given.tenths > Code.G1.tenths)) {
            throw new BlockError(Fault.MODAL_CONFLICT, "this line has two motions; split it");
        }
        select(block.motion(state.modes.motion), state);
        if (once == Code.G31) {
            Probes.run(block, once, state);
        } else if (once == Code.G12 || once == Code.G13) {
            Pockets.run(block, once, state);
        } else if (once != null) {
            Cycles.pattern(block, once, state);
        }
        return cycle != null && turn(block, cycle, state);
    }

    private static boolean turn(Block block, Code code, State state) {
        switch (code) {
            case FACE_GROOVE, G75 -> LatheCycles.groove(block, code, state);
            case THREAD -> LatheCycles.thread(block, code, state);
            case THREAD_FROM_DRIVE_LINE -> LatheCycles.threadFromDriveLine(block, code, state);
            default -> {
                return !ProfileCycles.remember(block, code, state);
            }
        }
        return false;
    }

    private static void modal(Block block, State state) {
        Modes modes = state.modes;
        Code given = block.code(Group.MOTION);
        if (given != null && Splines.isSmoothingSwitch(block, given)) {
            block.ignore(Block.AXES | Block.mask("PQR"));
            return;
        }
        if (given == null && block.has(Code.G80)) {
            given = Code.G80;
        }
        if (given != null) {
            select(given, state);
        }
        boolean placed = block.hasUnused(PLACE | SLOPE);
        if (placed && modes.motion == Code.G80 && !block.has(Code.G53)) {
            resumeAfterCancel(block, state);
        }
        Code code = modes.motion;

        if (placed && code != Code.G1 && state.lathe.slope != null) {
            state.requireNoOpenCorner(code.toString(), block.column(code));
        }
        if (placed || given != null || block.hasUnused(CENTRE)) {
            state.path.column = block.column(code);
            PathMode mode = block.has(Code.G9) ? PathMode.EXACT_STOP : modes.path;
            if (placed && block.has(Code.G53)) {
                inMachineCoordinates(block, given, state, mode);
            } else {
                ToolLengths.requireKnown(block, code, state);
                move(block, code, placed, state, mode);
            }
        }
    }

    private static void move(Block block, Code code, boolean placed, State state, PathMode mode) {
        switch (code) {
            case G0, G1 -> {
                if (placed && code == Code.G1 && (block.hasAny(Block.CORNER_WORDS) || state.lathe.slope != null)) {
                    Corners.line(block, state, mode);
                } else if (placed && state.frames.tipModes().indexes()) {
                    inTiltedPlane(block, code, state, mode);
                } else if (placed) {
                    straight(block, code, Targets.of(block, state), state, mode);
                }
            }
            case G38_2, G38_3, G38_4, G38_5 -> {
                if (placed || block.has(code)) {
                    Probes.run(block, code, state);
                }
            }
            case TURNING_BOX, THREADING_BOX, FACING_BOX -> {
                if (placed || block.hasUnused(CENTRE)) {
                    LatheCycles.box(block, code, state);
                }
            }
            case G2, G3 -> {
                if (placed || block.hasUnused(CENTRE)) {
                    Arcs.run(block, code, state, mode);
                }
            }
            case G5, G5_1, G5_2, G5_3 -> Splines.run(block, code, state, mode);
            case G32, G33, G33_1 -> {
                if (placed) {
                    Threads.run(block, code, state, mode);
                }
            }
            default -> {
                if (code.isCycle() && (placed || (block.has(code) && block.has('R')))) {
                    Cycles.run(block, code, state);
                }
            }
        }
    }

    private static void select(Code code, State state) {
        if (code != Code.G5_2 && code != Code.G5_3) {
            state.requireNoOpenSpline();
        }
        state.modes.motion = code;
        state.modes.plainMotion = code.tenths <= Code.G3.tenths ? code : state.modes.plainMotion;
        state.cycle = code.isCycle() ? state.cycle : null;
        state.lathe.boxEnd = code.isBox() ? state.lathe.boxEnd : null;
        state.cubic = code == Code.G5 ? state.cubic : null;
    }

    private static void resumeAfterCancel(Block block, State state) {
        Code plain = state.modes.plainMotion;
        int column = block.firstColumn(PLACE);
        if (plain == Code.G80) {
            throw new BlockError(
                    Fault.NO_MOTION_MODE, column, "no motion code is in force for these axis words; add G0 or G1");
        }

        state.modes.motion = plain;
    }

    private static void straight(Block block, Code code, Position end, State state, PathMode mode) {
        boolean rotary = Toolpath.samePlace(state.position, end) && !Toolpath.sameAngles(state.position, end);
        Feed feed = code == Code.G0 ? Feed.RAPID : Feeds.of(block, code, state, end, rotary);
        if (feed.kind() == Feed.Kind.SPEED
                && state.rules.has(Trait.FEED_ALONG_ALL_AXES)
                && !Toolpath.samePlace(state.position, end)) {
            double length = Toolpath.distance(state.position, end);
            double turn = Toolpath.distance(Vector3.of(end).withAnglesOf(state.position), end);
            feed = turn == 0 ? feed : Feed.speed(feed.value() * length / Math.hypot(length, turn));
        }
        state.moveTo(end, feed, mode);
    }

    /** A move that turns a rotary axis goes straight on the motors. With no X, Y or Z word, the slides stay. */
    private static void inTiltedPlane(Block block, Code code, State state, PathMode mode) {
        Position end = Targets.of(block, state);
        if (Toolpath.sameAngles(state.position, end)) {
            straight(block, code, end, state, mode);
            return;
        }
        state.requireNoCompensation("a rotary move in a tilted plane", block.firstColumn(Block.mask("ABC")));
        Position slides =
                block.hasAny(Block.mask("XYZ") | Block.POLAR) ? state.path.placement.motorsAt(end) : state.motors();
        state.onMotors(() -> straight(block, code, Vector3.of(slides).withAnglesOf(end), state, mode));
    }

    /** G53 is a feed move under G1. With any other mode left from an earlier line it is a rapid, as on Fanuc. */
    private static void inMachineCoordinates(Block block, @Nullable Code given, State state, PathMode mode) {
        boolean straight = given == null || given == Code.G0 || given == Code.G1 || given == Code.G80;
        if (!straight || block.hasAny(Block.POLAR)) {
            throw block.error(
                    Fault.MACHINE_COORDINATES,
                    Code.G53,
                    "G53 makes a straight move to an absolute position; use it with G0 or G1, and axis words");
        }
        boolean fromSender = state.fromSender;
        if (state.modes.incremental && state.parameters.language().macroB && !fromSender) {
            throw block.error(
                    Fault.IN_DOUBT,
                    Code.G53,
                    "under G91 a Fanuc ignores G53, and Grbl goes to the absolute position; add G90 to this line");
        }
        if (fromSender && state.modes.diameters && block.has('X') && block.peek('X') != 0) {
            throw block.error(
                    Fault.IN_DOUBT,
                    'X',
                    "after G53, X is a diameter in this program and a radius from a sender's button; jog there, or use G28 or G30");
        }
        if (block.has('Z')) {
            ToolLengths.leave(Code.G53, state);
        }
        state.requireNoCompensation("G53", block.column(Code.G53));
        Code code = state.modes.motion == Code.G1 ? Code.G1 : Code.G0;
        TipControl.doubtMachineCoordinates(block, Code.G53, state);
        state.onMotors(() -> straight(block, code, Targets.inMachineCoordinates(block, state), state, mode));
    }
}
