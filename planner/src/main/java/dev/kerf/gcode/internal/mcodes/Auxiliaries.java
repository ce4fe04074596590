package dev.kerf.gcode.internal.mcodes;

import dev.kerf.gcode.Answer;
import dev.kerf.gcode.Arc.Plane;
import dev.kerf.gcode.Dwell;
import dev.kerf.gcode.Event;
import dev.kerf.gcode.Event.Kind;
import dev.kerf.gcode.Fault;
import dev.kerf.gcode.internal.dialect.Trait;
import dev.kerf.gcode.internal.fiveaxis.TipControl;
import dev.kerf.gcode.internal.motion.Probes;
import dev.kerf.gcode.internal.state.CallState;
import dev.kerf.gcode.internal.state.FeedControls;
import dev.kerf.gcode.internal.state.Modes;
import dev.kerf.gcode.internal.state.Options;
import dev.kerf.gcode.internal.state.State;
import dev.kerf.gcode.internal.state.Tools;
import dev.kerf.gcode.internal.state.Transform;
import dev.kerf.gcode.internal.syntax.Block;
import dev.kerf.gcode.internal.syntax.Code;
import dev.kerf.gcode.internal.syntax.Code.Group;
import dev.kerf.gcode.internal.text.BlockError;
import dev.kerf.gcode.internal.text.Numbers;
import java.util.Map;
import java.util.Set;

/**
 * S, T and the M codes. One that changes nothing gives no event, so that it cannot stop the motion. But on a live machine
 * the operator switches the coolant too, so there its codes always give one.
 */
public final class Auxiliaries {
    private static final int M_WORDS = Block.mask(MachineCodes.WORDS);
    private static final int INPUT_VALUE = 5399;

    private Auxiliaries() {}

    public static void beforeMotion(Block block, State state) {
        if (block.hasSettings() || block.has('S')) {
            speed(block, state);
        }
        if (block.has('T') && state.rules.lathe) {
            ToolCodes.index(block, state);
        } else if (block.has('T')) {
            Tools tools = state.tools;
            tools.selected = Tools.number(block, 'T');
            tools.loaded = tools.awaitingNumber && find(block, 6) == 0 ? tools.selected : tools.loaded;
            tools.awaitingNumber = false;
        }
        if (block.mCodes.isEmpty()) {
            return;
        }
        requireAtMostOne(block, 3, 4, 5);
        requireAtMostOne(block, 0, 1, 2, 30, 60, 97, 98, 99);
        requireAtMostOne(block, 7, 9);
        requireAtMostOne(block, 8, 9);
        if (find(block, 6) > 0 && !state.rules.lathe) {
            ToolCodes.change(block, find(block, 6), state);
        }
        for (Block.MCode code : block.mCodes) {
            run(code, block, state);
        }
    }

    /** Says when a laser starts or ceases to fire at rest. A line that moves does not light it until it has {@code moved}. */
    public static void laserAtRest(Block block, boolean moved, State state) {
        Options options = state.options;
        if (!options.signals || !(state.fromSender || state.machine.equipment().laser())) {
            return;
        }
        Code motion = moved ? state.modes.motion : block.motion(state.modes.motion);
        boolean fires = state.modes.spindle == Kind.SPINDLE_CLOCKWISE
                && (motion == Code.G1 || motion == Code.G2 || motion == Code.G3);
        if (fires != state.laserAtRest && (moved || !fires || !block.hasAny(Block.AXES))) {
            state.laserAtRest = fires;
            state.emit(Kind.LASER_AT_REST, fires ? 1 : 0);
        }
    }

    public static Outcome afterMotion(Block block, State state) {
        Outcome outcome = Outcome.NEXT;
        for (Block.MCode code : block.mCodes) {
            switch (code.number()) {
                case 0, 60 -> state.emit(Kind.PAUSE, 0);
                case 1 -> state.emit(Kind.OPTIONAL_PAUSE, 0);
                case 2, 30 -> outcome = end(state);
                case 97, 98 -> {
                    if (!block.has('P')) {
                        throw new BlockError(
                                Fault.MISSING_WORD,
                                code.column(),
                                "M" + code.number() + " needs P, the subprogram's number; add it");
                    }
                    outcome = code.number() == 98 ? Outcome.CALL : Outcome.CALL_LINE;
                }
                case 99 -> {
                    block.ignore(state.parameters.language().macroB ? Block.bit('P') : 0);
                    outcome = Outcome.RETURN;
                }
                // A lathe with several spindles chooses one with P.
                case 3, 4, 5 -> block.ignore(state.rules.lathe ? Block.mask("P") : 0);
                case 6, 7, 8, 9 -> {}
                default -> block.ignore(M_WORDS);
            }
        }
        return outcome;
    }

    /** Takes in what the machine has found. */
    public static void answer(Answer answer, State state) {
        if (answer instanceof Answer.Probe probe) {
            Probes.answer(probe, state);
        } else if (answer instanceof Answer.Input input) {
            state.parameters.set(INPUT_VALUE, input.value(), 0);
        }
    }

    /** Completes what the last line left open. */
    public static void finish(State state) {
        state.requireNoOpenSpline();
        state.requireNoOpenCorner("the program's end", 0);
        state.compensation.switchOff();
        TipControl.finish(state);
        state.frames.followTable(null);
    }

    /** Ends the program, and resets the modes that M2 resets. */
    public static Outcome end(State state) {
        finish(state);
        spindle(state, Kind.SPINDLE_OFF);
        coolantOff(state);
        state.emit(Kind.END, 0);
        Modes modes = state.modes;
        modes.motion = Code.G1;
        modes.plane = state.rules.lathe ? Plane.XZ : Plane.XY;
        modes.pole = null;
        state.frames.setTransform(Transform.NONE);
        modes.incremental = false;
        modes.displaced = 0;
        modes.locks = Set.of();
        Code feedMode = state.rules.lathe ? Code.G95 : Code.G94;
        modes.feed = modes.feedMode == feedMode ? modes.feed : 0;
        modes.feedMode = feedMode;
        state.cycle = null;
        state.frames.select(1);
        return Outcome.END;
    }

    /** Switches the spindle, and waits as long as the machine is set to. */
    public static void spindle(State state, Kind turning) {
        if (turn(state, turning)) {
            waitAfter(turning, state);
        }
    }

    /** Switches the spindle with no wait, as inside a tap, and returns whether that changed anything. */
    public static boolean turn(State state, Kind turning) {
        boolean changes = state.modes.spindle != turning;
        if (changes) {
            state.modes.spindle = turning;
            state.emit(turning, turning == Kind.SPINDLE_OFF ? 0 : revolutions(state));
        }
        return changes;
    }

    private static void waitAfter(Kind kind, State state) {
        Double seconds = state.options.dwellsAfter.get(kind);
        if (seconds != null && seconds > 0) {
            state.emit(new Dwell(state.line, seconds));
        }
    }

    /** A spindle that the axes cannot follow cannot be stopped at an angle either. */
    public static void requireOrientation(String code, int column, State state) {
        if (!state.options.threads) {
            throw new BlockError(
                    Fault.UNSUPPORTED,
                    column,
                    code
                            + " needs the spindle stopped at a set angle, which this machine cannot do; leave it out, or bore with G85");
        }
    }

    /** Stops the spindle inside a bore. One that takes time over that is oriented too, which the axes wait for. */
    public static void orient(State state) {
        spindle(state, Kind.SPINDLE_OFF);
        if (state.machine.equipment().spindle() != null) {
            state.emit(new Event.MCode(state.line, Kind.M_CODE, 19, Map.of()));
        }
    }

    /** Brings back saved modes. As in LinuxCNC, the motion mode is not one of them. */
    public static void restore(State state, CallState.Saved saved) {
        Modes wanted = saved.modes();
        if (wanted.plane != state.modes.plane) {
            state.requireNoCompensation("a change of plane", 0);
        }
        setSpeed(state, wanted.speed);
        spindle(state, wanted.spindle);
        coolant(state, wanted.mist, wanted.flood);
        Code motion = state.modes.motion;
        state.modes = wanted.copy();
        state.modes.motion = motion;
        state.frames.select(saved.system());
        state.frames.setToolOffset(saved.toolOffset());
    }

    private static void run(Block.MCode code, Block block, State state) {
        switch (code.number()) {
            case 0, 1, 2, 6, 30, 60, 99 -> {} // These have their own places in the order.
            case 97, 98 -> block.ignore(Block.mask("PL"));
            case 3 -> spindle(state, Kind.SPINDLE_CLOCKWISE);
            case 4 -> spindle(state, Kind.SPINDLE_COUNTERCLOCKWISE);
            case 5 -> {
                spindle(state, Kind.SPINDLE_OFF);
                state.modes.spindleInDoubt = false;
            }
            case 29 -> {
                keepFromMotion(block);
                state.modes.spindleInDoubt = true;
            }
            case 7 -> {
                state.modes.mist &= !state.isLive();
                coolant(state, true, state.modes.flood);
            }
            case 8 -> {
                state.modes.flood &= !state.isLive();
                coolant(state, state.modes.mist, true);
            }
            case 9 -> coolantOff(state);
            case 19 -> {
                requireOrientation("M19", code.column(), state);
                keepFromMotion(block);
                spindle(state, Kind.SPINDLE_OFF);
                if (state.options.signals || state.machine.equipment().spindle() != null) {
                    state.emit(new Event.MCode(state.line, Kind.M_CODE, code.number(), MachineCodes.words(block)));
                }
            }
            case 48, 49, 50, 51, 52, 53 -> {
                keepFromMotion(block);
                MachineCodes.lockOut(code.number(), block, state);
            }
            case 61 -> state.tools.loaded = block.has('Q') ? Tools.number(block, 'Q') : state.tools.loaded;
            case 70, 73 ->
                state.calls.saved = new CallState.Saved(
                        state.modes.copy(), state.frames.active(), state.frames.toolOffset(), code.number() == 73);
            case 71 -> state.calls.saved = null;
            case 72 -> {
                if (state.calls.saved == null) {
                    throw new BlockError(
                            Fault.CONTROL_FLOW, code.column(), "M72 has no modes to restore; save them with M70 first");
                }
                restore(state, state.calls.saved);
            }
            default -> {
                keepFromMotion(block);
                String name = "M" + code.number();
                if (mayOwnAxisWords(code, block, state)) {
                    throw new BlockError(
                            Fault.UNSUPPORTED,
                            code.column(),
                            name + " means nothing to Kerf, and this line's axis words may be its own; remove the line,"
                                    + " or add G0 or G1 if they are a move");
                }
                MachineCodes.run(code, block, state);
            }
        }
    }

    /**
     * A printer's settings are an M code and then axis words, as in M92 X80, and most are numbered from 200. A mill's M
     * code usually follows the move that it goes with, and LinuxCNC's M62 to M68 never take an axis word.
     */
    private static boolean mayOwnAxisWords(Block.MCode code, Block block, State state) {
        int number = code.number();
        if (!block.hasAny(Block.AXES)
                || block.code(Group.MOTION) != null
                || block.code(Group.ACTION) != null
                || block.code(Group.TURNING) != null
                || block.has(Code.G53)
                || (number >= 62 && number <= 68)) {
            return false;
        }
        boolean leads = code.column() < block.firstColumn(Block.AXES);
        return state.rules.has(Trait.PLAIN_M_CODES) ? leads && number >= 100 : leads || number >= 200;
    }

    /** Where a line has no move of its own, an M code's words must not be taken for those of an arc or a cycle. */
    private static void keepFromMotion(Block block) {
        if (block.code(Group.MOTION) == null && !block.hasAny(Block.AXES)) {
            block.ignore(M_WORDS);
        }
    }

    private static void speed(Block block, State state) {
        Modes modes = state.modes;
        if (block.has(Code.G96)) {
            block.require('S', Code.G96, "the surface speed");
            modes.surfaceSpeed = true;
            state.turning = true;
            modes.topSpeed = block.has('D') ? block.nonNegative('D') : modes.topSpeed;
        } else if (block.has(Code.G97)) {
            modes.speed = revolutions(state);
            modes.surfaceSpeed = false;
        }
        if (block.has('S') && (block.has(Code.G50) || block.has(Code.SET_COORDINATES))) {
            modes.topSpeed = block.nonNegative('S');
        } else if (block.has('S')) {
            setSpeed(state, block.nonNegative('S'));
            if (!modes.surfaceSpeed && revolutions(state) < modes.speed) {
                state.warn(
                        "top speed",
                        block.column('S'),
                        block.word('S') + " is over the spindle's top speed, so it turns at "
                                + Numbers.shown(revolutions(state)) + " rev/min");
            }
        }
    }

    private static void setSpeed(State state, double speed) {
        if (speed != state.modes.speed) {
            state.modes.speed = speed;
            state.emit(Kind.SPINDLE_SPEED, revolutions(state));
            if (state.modes.spindle != Kind.SPINDLE_OFF) {
                waitAfter(state.modes.spindle, state);
            }
        }
    }

    private static double revolutions(State state) {
        return FeedControls.spindleSpeed(state, state.position.x());
    }

    private static void coolantOff(State state) {
        state.modes.flood |= state.isLive();
        coolant(state, false, false);
    }

    private static void coolant(State state, boolean mist, boolean flood) {
        Modes modes = state.modes;
        boolean cleared = (modes.mist && !mist) || (modes.flood && !flood);
        if (cleared) {
            state.emit(Kind.COOLANT_OFF, 0);
        }
        if (mist && (cleared || !modes.mist)) {
            state.emit(Kind.MIST_ON, 0);
            waitAfter(Kind.MIST_ON, state);
        }
        if (flood && (cleared || !modes.flood)) {
            state.emit(Kind.FLOOD_ON, 0);
            waitAfter(Kind.FLOOD_ON, state);
        }
        modes.mist = mist;
        modes.flood = flood;
    }

    /** Returns the column of an M code, or 0. */
    private static int find(Block block, int number) {
        for (Block.MCode code : block.mCodes) {
            if (code.number() == number) {
                return code.column();
            }
        }
        return 0;
    }

    private static void requireAtMostOne(Block block, int... group) {
        int found = -1;
        for (int number : group) {
            int column = find(block, number);
            if (column > 0 && found >= 0) {
                throw new BlockError(
                        Fault.MODAL_CONFLICT,
                        Math.max(column, find(block, found)),
                        "M" + found + " and M" + number + " cannot share a line; remove one, or split the line");
            }
            found = column > 0 ? number : found;
        }
    }
}
