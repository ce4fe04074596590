package dev.kerf.gcode.internal.offsets;

import dev.kerf.gcode.Dwell;
import dev.kerf.gcode.Fault;
import dev.kerf.gcode.Feed;
import dev.kerf.gcode.OffsetTables.Tool;
import dev.kerf.gcode.OffsetTables.WorkOffset;
import dev.kerf.gcode.internal.dialect.Trait;
import dev.kerf.gcode.internal.fiveaxis.DynamicOffset;
import dev.kerf.gcode.internal.fiveaxis.Indexing;
import dev.kerf.gcode.internal.fiveaxis.TipControl;
import dev.kerf.gcode.internal.mcodes.ToolCodes;
import dev.kerf.gcode.internal.motion.Targets;
import dev.kerf.gcode.internal.motion.ToolLengths;
import dev.kerf.gcode.internal.state.Frames;
import dev.kerf.gcode.internal.state.State;
import dev.kerf.gcode.internal.state.Tools;
import dev.kerf.gcode.internal.state.Wrapping;
import dev.kerf.gcode.internal.syntax.Block;
import dev.kerf.gcode.internal.syntax.Code;
import dev.kerf.gcode.internal.syntax.Code.Group;
import dev.kerf.gcode.internal.text.BlockError;
import dev.kerf.gcode.internal.text.Limits;
import dev.kerf.gcode.internal.text.Numbers;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Position;

/** The codes that set offsets or go home: G43, G49, G54 to G59.3, G10, G28, G30, G52 and G92. */
public final class Offsets {
    private Offsets() {}

    public static void run(Block block, State state) {
        Code length = block.code(Group.TOOL_LENGTH);
        Code action = block.code(Group.ACTION);
        if (length != null) {
            TipControl.follow(block, length, state);
            state.frames.setToolOffset(toolOffset(block, length, state));
            ToolLengths.select(block, length, state);
        }
        Code system = block.code(Group.SYSTEM);
        if (system != null) {
            state.frames.select(systemNumber(block, system, state.modes.motion));
        }
        Code dynamic = block.code(Group.DYNAMIC_OFFSET);
        if (dynamic != null) {
            DynamicOffset.run(block, dynamic, state);
        }
        if (action == null) {
            return;
        }
        if (state.options.realMachine && (action == Code.G10 || action == Code.G28_1 || action == Code.G30_1)) {
            // As in Grbl, a real machine stops to store its tables.
            state.emit(new Dwell(state.line, 0));
        }
        Frames frames = state.frames;
        switch (action) {
            case G10 -> table(block, state);
            case G28 -> leaveForHome(block, action, frames.home, state);
            case G30 -> leaveForHome(block, action, frames.secondHome, state);
            case G28_1 -> frames.home = store(block, action, state);
            case G30_1 -> frames.secondHome = store(block, action, state);
            case G53_1 -> Indexing.run(block, state);
            case G52, G92, SET_COORDINATES -> shift(block, action, state);
            case G92_3 -> frames.setShift(frames.savedShift);
            default -> {
                frames.setShift(Position.ZERO);
                frames.savedShift = action == Code.G92_1 ? Position.ZERO : frames.savedShift;
            }
        }
    }

    private static Position toolOffset(Block block, Code code, State state) {
        Position before = state.frames.toolOffset();
        return switch (code) {
            case G43, G43_4, G234 -> namedOffset(block, code, state);
            case G43_1 -> state.withAxisWords(claimAxes(block, code), before);
            case G43_2 ->
                plus(
                        before,
                        1,
                        block.has('H')
                                ? namedOffset(block, code, state)
                                : state.withAxisWords(claimAxes(block, code), Position.ZERO));
            default -> Position.ZERO;
        };
    }

    private static Position namedOffset(Block block, Code code, State state) {
        int column = block.has('H') ? block.column('H') : block.column(code);
        return ToolCodes.sized(state.tools.named(block, 'H'), column, state).offset();
    }

    private static int systemNumber(Block block, Code code, Code modal) {
        if (block.namedSystem > 0) {
            return Frames.STANDARD.size() + block.namedSystem;
        }
        if (code == Code.G54_1 || code == Code.G154 || (code == Code.G54 && isOnlyUserOfP(block, modal))) {
            block.require('P', code, "the number of the extended work system");
            return Frames.STANDARD.size() + system(block, 1, Frames.EXTENDED);
        }
        // Mach3 reaches all its systems through G59 P, with P1 for G54.
        return code == Code.G59 && isOnlyUserOfP(block, modal)
                ? system(block, 1, Frames.EXTENDED)
                : Frames.STANDARD.indexOf(code) + 1;
    }

    private static boolean isOnlyUserOfP(Block block, Code modal) {
        Code given = block.code(Group.MOTION);
        Code motion = given == null && block.hasAny(Block.AXES) ? modal : given;
        return block.hasUnused('P')
                && block.code(Group.ACTION) == null
                && block.mCodes.isEmpty()
                && (motion == null || motion == Code.G0 || motion == Code.G1);
    }

    private static int system(Block block, int least, int most) {
        double number = block.get('P');
        if (!Numbers.isWhole(number) || number < least || number > most) {
            throw block.refusal(
                    Fault.UNKNOWN_SYSTEM,
                    'P',
                    "is not a work system; give a whole number from " + least + " to " + most);
        }
        return (int) Math.round(number);
    }

    /** Refuses a block in which another code wants the axis words too. */
    private static Block claimAxes(Block block, Code code) {
        Code motion = block.code(Group.MOTION);
        // Safety lines for Fanuc and Mach3 clear the shift with G0 G52 X0 Y0.
        boolean moves = motion != null && code != Code.G52;
        if (block.hasAny(Block.AXES) && (moves || !block.hasUnused(Block.AXES))) {
            throw block.refusal(
                    Fault.AXIS_CONFLICT,
                    code,
                    "and " + (motion == null ? "another code" : motion)
                            + " both want this line's axis words; split the line");
        }
        return block;
    }

    private static Position store(Block block, Code code, State state) {
        if (block.hasAny(Block.AXES) && block.code(Group.MOTION) == null) {
            throw block.refusal(
                    Fault.UNUSED_WORD, code, "stores the present position and takes no axis words; move there first");
        }
        return state.motors();
    }

    private static void shift(Block block, Code code, State state) {
        if (!claimAxes(block, code).hasAny(Block.AXES)) {
            throw block.refusal(Fault.NO_AXIS_WORDS, code, "needs an axis word; add one, as in " + code + " X0");
        }
        Frames frames = state.frames;
        Transforms.requireNoTilt(block, code, state);
        if (code == Code.G52 && state.rules.has(Trait.SEPARATE_LOCAL_OFFSET)) {
            frames.setLocal(state.withAxisWords(block, frames.local()));
        } else if (code == Code.G52) {
            frames.setShift(state.withAxisWords(block, frames.shift()));
        } else {
            Transforms.requireNone(block, code, state);
            Position now = state.programmed();
            Position excess = plus(now, -1, state.withAxisWords(block, now));
            frames.setShift(plus(frames.shift(), 1, excess));
        }
        frames.savedShift = frames.shift();
    }

    /** Returns how far an origin must move, in machine coordinates, for the axis words to hold where the tool is. */
    private static Position correction(Block block, Frames frames, State state) {
        Transforms.requireNone(block, Code.G10, state);
        Transforms.requireNoTilt(block, Code.G10, state);
        Position wanted = state.withAxisWords(block, Position.of(frames.toProgram(state.position)));
        return plus(state.position, -1, frames.toMachine(wanted.toArray(), state.position));
    }

    private static void table(Block block, State state) {
        claimAxes(block, Code.G10);
        if (isFromSender(block, state)) {
            // It goes by the positions that it is shown, which are radii.
            boolean diameters = state.modes.diameters;
            state.modes.diameters = false;
            workSystem(block, (int) block.get('L'), state);
            state.modes.diameters = diameters;
            return;
        } else if (state.rules.has(Trait.FANUC_TABLES)) {
            fanucTable(block, state);
            return;
        }
        block.require('L', Code.G10, "which says what to set");
        block.require('P', Code.G10, "the number of the work system or tool");
        int kind = block.whole('L', Integer.MAX_VALUE, "the kind of G10");
        switch (kind) {
            case 2, 20 -> workSystem(block, kind, state);
            case 1, 10, 11 -> tool(block, kind, state);
            default ->
                throw block.error(
                        Fault.UNSUPPORTED,
                        'L',
                        "G10 L" + kind + " is not supported; use L2 or L20 for offsets, and L1, L10 or L11 for tools");
        }
    }

    /** A sender's buttons set the first nine systems, and never give G91 on the same line. */
    private static boolean isFromSender(Block block, State state) {
        return state.fromSender
                && block.has('L')
                && (block.peek('L') == 2 || block.peek('L') == 20)
                && block.has('P')
                && block.peek('P') <= Frames.STANDARD.size()
                && !(block.has(Code.G91) && block.peek('L') == 2);
    }

    /** L2 sets G54 to G59 and L20 the further systems. Under G91 their words add to what is there. */
    private static void fanucTable(Block block, State state) {
        block.require('P', Code.G10, "the number of the work system or tool");
        int kind = block.whole('L', Integer.MAX_VALUE, "the kind of G10", 0);
        if (kind == 1 && (block.hasAny(Block.AXES) || block.has('Q'))) {
            tool(block, kind, state); // LinuxCNC's form, which contradicts none of Fanuc's.
        } else if (kind != 2 && kind != 20) {
            ToolCodes.setAsFanuc(block, kind, state);
        } else if (kind == 2 && block.get('P') == 0) {
            state.frames.setExternal(edited(state.frames.external(), block, state));
        } else {
            int standard = Frames.STANDARD.size();
            int number = kind == 2 ? system(block, 1, standard) : standard + system(block, 1, Frames.EXTENDED);
            WorkOffset old = state.frames.system(number);
            state.frames.define(number, new WorkOffset(edited(old.origin(), block, state), old.degrees()));
        }
    }

    private static Position edited(Position old, Block block, State state) {
        return state.modes.incremental
                ? plus(old, 1, state.withAxisWords(block, Position.ZERO))
                : state.withAxisWords(block, old);
    }

    private static void workSystem(Block block, int kind, State state) {
        Frames frames = state.frames;
        int given = system(block, 0, Frames.STANDARD.size());
        int number = given == 0 ? frames.active() : given;
        WorkOffset old = frames.system(number);
        double degrees = block.get('R', old.degrees());
        Position origin;
        if (kind == 2) {
            origin = state.withAxisWords(block, old.origin());
        } else {
            Frames trial = frames.copy();
            trial.define(number, new WorkOffset(old.origin(), degrees));
            trial.select(number);
            origin = plus(old.origin(), 1, correction(block, trial, state));
        }
        frames.define(number, new WorkOffset(origin, degrees));
    }

    private static void tool(Block block, int kind, State state) {
        int number = Tools.number(block, 'P');
        Tool old = state.tools.get(number);
        Position offset;
        if (kind == 1) {
            offset = state.withAxisWords(block, old.offset());
        } else if (state.frames.tipFrame() != null) {
            throw block.error(
                    Fault.UNSUPPORTED,
                    Code.G10,
                    "G10 L" + kind
                            + " cannot measure a tool under tool-centre-point control or G68.2; cancel them before it");
        } else {
            Frames trial = state.frames.copy();
            trial.setToolOffset(old.offset());
            if (kind == 11) {
                trial.select(Frames.STANDARD.size());
                trial.setShift(Position.ZERO);
            }
            offset = plus(old.offset(), 1, correction(block, trial, state));
        }
        block.ignore(Block.mask("IJ")); // A lathe tool's angles.
        state.tools.put(
                number, new Tool(offset, block.has('R') ? 2 * block.get('R') * state.modes.unit : old.diameter()));
        if (block.has('Q')) {
            state.tools.orient(number, block.whole('Q', 9, "a lathe tool's orientation"));
        }
    }

    private static void leaveForHome(Block block, Code code, Position home, State state) {
        if (state.rules.has(Trait.HOMES_UNDER_COMPENSATION)) {
            state.compensation.suspendFor(() -> goHome(block, code, home, state));
        } else {
            goHome(block, code, home, state);
        }
    }

    /** Goes through the point that the axis words give, and then home on those axes, or on all if there are none. */
    private static void goHome(Block block, Code code, Position home, State state) {
        state.requireNoCompensation(code.toString(), block.column(code));
        if (code == Code.G30 && block.has('P') && block.get('P') != 2) {
            throw block.error(Fault.UNSUPPORTED, 'P', "G30 knows the second home alone; write P2, or no P");
        }
        state.path.column = block.column(code);
        if (block.hasAny(Block.AXES)) {
            state.moveTo(Targets.of(block, state), Feed.RAPID, state.modes.path);
        }
        TipControl.doubtMachineCoordinates(block, code, state);
        state.onMotors(() -> arrive(block, Wrapping.toward(home, state.position, state.machine), state));
        if (block.has('Z') || !block.hasAny(Block.AXES)) {
            ToolLengths.leave(code, state);
        }
    }

    private static void arrive(Block block, Position home, State state) {
        boolean all = !block.hasAny(Block.AXES);
        // In a rotated work system, the axes that go home are the system's own.
        double[] point = state.frames.toProgram(state.position);
        double[] target = state.frames.toProgram(home);
        for (Axis axis : state.machine.axes()) {
            if (all || block.has(Block.letter(axis))) {
                point[axis.ordinal()] = target[axis.ordinal()];
            }
        }
        Position end = state.frames.toMachine(point, state.position);
        // Home may be the very end of the travel, so it must not pick up rounding from the offsets.
        for (Axis axis : state.machine.axes()) {
            end = end.with(axis, Frames.settle(end.get(axis), home.get(axis)));
        }
        state.moveTo(end, Feed.RAPID, state.modes.path);
    }

    private static Position plus(Position base, double factor, Position other) {
        double[] sum = base.toArray();
        for (Axis axis : Axis.ALL) {
            sum[axis.ordinal()] += factor * other.get(axis);
            if (Math.abs(sum[axis.ordinal()]) > Limits.WORD_VALUE) {
                throw new BlockError(Fault.LIMIT, "this offset is too large for any machine; check its numbers");
            }
        }
        return Position.of(sum);
    }
}
