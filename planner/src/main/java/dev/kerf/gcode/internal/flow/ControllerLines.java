package dev.kerf.gcode.internal.flow;

import dev.kerf.gcode.Fault;
import dev.kerf.gcode.Feed;
import dev.kerf.gcode.PathMode;
import dev.kerf.gcode.internal.motion.Feeds;
import dev.kerf.gcode.internal.motion.ModeCodes;
import dev.kerf.gcode.internal.motion.Targets;
import dev.kerf.gcode.internal.state.Modes;
import dev.kerf.gcode.internal.state.State;
import dev.kerf.gcode.internal.state.Toolpath;
import dev.kerf.gcode.internal.syntax.Block;
import dev.kerf.gcode.internal.syntax.BlockReader;
import dev.kerf.gcode.internal.syntax.Code;
import dev.kerf.gcode.internal.text.BlockError;
import dev.kerf.gcode.internal.text.Cursor;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Position;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Lines that a sender passes to Grbl itself. Homing and jogs move the machine, and the others are skipped. */
public final class ControllerLines {
    private static final int JOG_WORDS = Block.AXES | Block.mask("F");
    private static final List<Code> JOG_CODES = List.of(Code.G20, Code.G21, Code.G90, Code.G91, Code.G53);

    private static final String LINE_END = "\\s*+(?:[;(%].*|//.*)?";
    private static final Pattern HOMING = Pattern.compile("(?i)\\$\\s*+H=?([XYZABC]*+)" + LINE_END);

    /** Grbl's, grblHAL's and FluidNC's forms. Other controllers' variables, as in $P_UIFR[1]=, are none of them. */
    private static final Pattern COMMAND = Pattern.compile(
            "(?i)\\$(?:\\$.*|(?:N\\d|I|RST)\\s*+=.*|[A-Z]*+/.*)|(?:[?!~]++|\\$(?:#|[A-Z]*+\\+?))" + LINE_END);

    private static final Pattern SETTING = Pattern.compile("\\$\\d++\\s*+=");

    private ControllerLines() {}

    /** Runs the line at the cursor if it is for the controller, and returns whether it is. */
    static boolean run(Cursor cursor, Block block, State state) {
        int first = cursor.peek();
        if (first != '$' && first != '?' && first != '!' && first != '~') {
            return false;
        }
        int column = cursor.column();
        Matcher homing = HOMING.matcher(cursor.rest());
        if (homing.matches()) {
            state.onMotors(() -> home(homing.group(1), column, state));
        } else if (cursor.take("$J=")) {
            jog(cursor, block, state);
        } else if (SETTING.matcher(cursor.rest()).lookingAt()) {
            state.assume(
                    "$=",
                    column,
                    "this line changes a setting of the controller, and is skipped; put the setting in the machine file");
        } else if (COMMAND.matcher(cursor.rest()).matches()) {
            state.warn(
                    "$",
                    column,
                    "this line is for the controller and is not G-code, so it and others like it are skipped");
        } else {
            return false;
        }
        return true;
    }

    /** Runs what follows {@code $J=}. The position moves on, and no mode changes. */
    public static void jog(Cursor cursor, Block block, State state) {
        BlockReader.read(cursor, block, state.parameters, state);
        requireJog(block);
        state.requireNoCompensation("a jog", 0);
        Modes kept = state.modes;
        state.modes = kept.copy();
        state.modes.displaced = 0;
        ModeCodes.run(block, state);
        // A sender jogs by the positions that it is shown, which are radii.
        state.modes.diameters &= !state.fromSender;
        // In a tilted plane a rotary axis is jogged alone, as the tip is not followed there.
        if (block.has(Code.G53) || (state.frames.tipModes().indexes() && !block.hasAny(Block.mask("XYZ")))) {
            state.onMotors(() -> jog(block, state));
        } else {
            jog(block, state);
        }
        state.modes = kept;
    }

    private static void jog(Block block, State state) {
        Position end = block.has(Code.G53) ? Targets.inMachineCoordinates(block, state) : Targets.of(block, state);
        state.modes.feedMode = Code.G94;
        state.modes.locks = Set.of();
        state.modes.feed = block.has('F') ? block.nonNegative('F') : 0;
        state.modes.feedUnit = state.modes.unit;
        Feed feed = Feeds.of(block, Code.G1, state, end, Toolpath.samePlace(state.position, end));
        state.moveTo(end, feed, state.defaultBlend());
    }

    /** Takes the named axes, or all, to where the machine starts. As in Grbl, Z rises first. */
    private static void home(String letters, int column, State state) {
        state.requireNoCompensation("homing", column);
        state.path.column = column;
        Position end = state.position;
        for (Axis axis : state.machine.axes()) {
            if (letters.isEmpty() || letters.contains(axis.name()) || letters.contains(axis.key())) {
                end = end.with(axis, state.machine.start().get(axis));
            }
        }
        state.moveTo(
                state.position.with(Axis.Z, Math.max(end.z(), state.position.z())), Feed.RAPID, PathMode.EXACT_STOP);
        state.moveTo(end, Feed.RAPID, PathMode.EXACT_STOP);
    }

    private static void requireJog(Block block) {
        boolean foreign = block.hasAny(~JOG_WORDS) || !block.mCodes.isEmpty() || !block.assignments.isEmpty();
        for (Code.Group group : Code.Group.values()) {
            Code code = block.code(group);
            foreign |= code != null && !JOG_CODES.contains(code);
        }
        if (foreign) {
            throw new BlockError(
                    Fault.INVALID_JOG, "a jog takes axis words, F, G20, G21, G90, G91 and G53; remove the rest");
        }
        if (!block.hasAny(Block.AXES)) {
            throw new BlockError(Fault.NO_AXIS_WORDS, "a jog needs an axis word; add one");
        }
    }
}
