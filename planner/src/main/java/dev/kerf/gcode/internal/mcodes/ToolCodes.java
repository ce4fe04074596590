package dev.kerf.gcode.internal.mcodes;

import dev.kerf.gcode.Event;
import dev.kerf.gcode.Fault;
import dev.kerf.gcode.Feed;
import dev.kerf.gcode.OffsetTables.Tool;
import dev.kerf.gcode.PathMode;
import dev.kerf.gcode.internal.dialect.Trait;
import dev.kerf.gcode.internal.motion.DecimalPoints;
import dev.kerf.gcode.internal.state.State;
import dev.kerf.gcode.internal.state.Tools;
import dev.kerf.gcode.internal.state.Wrapping;
import dev.kerf.gcode.internal.syntax.Block;
import dev.kerf.gcode.internal.syntax.Code;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Position;
import java.util.List;

/** Changing tools, and looking up and setting their sizes. */
public final class ToolCodes {
    /** A lathe's T word holds the tool's number before two digits for the offset. */
    private static final int OFFSETS = 100;

    /** Fanuc's G10 on a lathe numbers the geometry offsets from here, and the wear offsets from 1. */
    private static final int GEOMETRY = 10_000;

    /** LinuxCNC's orientation for each of Fanuc's tip numbers. */
    private static final List<Integer> TIPS = List.of(0, 4, 3, 2, 1, 5, 8, 7, 6, 9);

    private ToolCodes() {}

    /** Returns a tool whose sizes are about to be used. */
    public static Tool sized(int number, int column, State state) {
        state.tools.assumed |= !state.tools.isKnown(number, column);
        return state.tools.get(number);
    }

    /** Runs a mill's M6, which stands at a column. */
    static void change(Block block, int column, State state) {
        if (block.has(Code.G40)) {
            state.compensation.switchOff();
        }
        state.requireNoCompensation("M6", column);
        if (!state.options.toolChangeKeepsSpindle) {
            Auxiliaries.spindle(state, Event.Kind.SPINDLE_OFF);
            state.modes.spindleInDoubt = false;
        }
        state.onMotors(() -> goToChange(state));
        Tools tools = state.tools;
        tools.awaitingNumber = tools.selected < 0;
        // A live machine's operator may have put in any tool since the last change.
        if (tools.selected != tools.loaded || state.isLive()) {
            load(Math.max(tools.selected, 0), state);
        }
    }

    /** Runs a lathe's T, which turns the turret and applies an offset, and leaves the spindle running. */
    static void index(Block block, State state) {
        int word = block.whole('T', 999_999, "a tool and its offset, as in T0101");
        // Controls with more than 99 offsets give them three digits, as in T05005.
        int digits = Math.max(
                DecimalPoints.digitCount(block, 'T', state),
                String.valueOf(word).length());
        int offsets = digits > 4 ? 10 * OFFSETS : OFFSETS;
        if (digits > 5 && word / offsets != word % offsets && word % offsets != 0) {
            throw block.error(
                    Fault.IN_DOUBT,
                    'T',
                    "controllers split a T of six digits in different ways; write the tool and its offset as in T0101");
        }
        Tools tools = state.tools;
        int tool = word < offsets ? word : word / offsets;
        state.requireNoOpenCorner("T", block.column('T'));
        if (tool != 0 && tool != tools.loaded) {
            state.compensation.switchOff();
            tools.selected = tool;
            load(tool, state);
        }
        tools.offset = word % offsets;
        state.frames.setToolOffset(sized(tools.offset, block.column('T'), state).offset());
    }

    /** Runs the G10 of a Fanuc or Haas that sets a tool. {@code kind} is its L, or 0 if it has none. */
    public static void setAsFanuc(Block block, int kind, State state) {
        int number = Tools.number(block, 'P');
        if (state.rules.lathe && kind == 0 && number > GEOMETRY) {
            Tool old = state.tools.get(number - GEOMETRY);
            double diameter = block.has('R') ? 2 * block.get('R') * state.modes.unit : old.diameter();
            state.tools.put(number - GEOMETRY, new Tool(state.withAxisWords(block, old.offset()), diameter));
            if (block.has('Q')) {
                state.tools.orient(number - GEOMETRY, TIPS.get(block.whole('Q', 9, "the tool's tip number")));
            }
            return;
        }
        Tool old = state.tools.get(number);
        double value = block.get('R', Double.NaN) * state.modes.unit;
        boolean adds = state.modes.incremental;
        if (!state.rules.lathe && kind == 10 && block.has('R')) {
            state.tools.setLength(number, value + (adds ? old.offset().z() : 0));
        } else if (!state.rules.lathe && kind == 12 && block.has('R')) {
            double diameter = state.rules.has(Trait.SIZES_ARE_DIAMETERS) ? value : 2 * value;
            state.tools.setDiameter(number, diameter + (adds ? old.diameter() : 0));
        } else if (state.rules.lathe || value != 0) {
            throw block.error(
                    Fault.UNSUPPORTED,
                    Code.G10,
                    "this G10 sets a wear offset or a table that Kerf does not keep; put the tool's whole size in the"
                            + " machine file");
        }
    }

    public static void load(int number, State state) {
        state.tools.loaded = number;
        state.tools.radiusTool = -1;
        state.emit(Event.Kind.TOOL_CHANGE, number);
    }

    private static void goToChange(State state) {
        if (state.options.quillUp) {
            state.moveTo(state.position.with(Axis.Z, 0), Feed.RAPID, PathMode.EXACT_STOP);
        }
        if (!state.options.toolChangePosition.isEmpty()) {
            Position end = changePosition(state.position, state);
            state.moveTo(Wrapping.toward(end, state.position, state.machine), Feed.RAPID, PathMode.EXACT_STOP);
        }
    }

    /** Returns where the machine changes tools. The axes that have no such place stay as in {@code from}. */
    public static Position changePosition(Position from, State state) {
        Position end = from;
        for (Axis axis : state.machine.axes()) {
            end = end.with(axis, state.options.toolChangePosition.getOrDefault(axis, end.get(axis)));
        }
        return end;
    }
}
