package dev.kerf.gcode.internal.state;

import dev.kerf.gcode.Event;
import dev.kerf.gcode.Fault;
import dev.kerf.gcode.OffsetTables.WorkOffset;
import dev.kerf.gcode.internal.syntax.Code;
import dev.kerf.gcode.internal.syntax.Language;
import dev.kerf.gcode.internal.syntax.MachineParameters;
import dev.kerf.gcode.internal.syntax.Parameters;
import dev.kerf.gcode.internal.text.BlockError;
import dev.kerf.gcode.internal.text.Numbers;
import dev.kerf.gcode.internal.text.SourceLine;
import dev.kerf.machine.Axis;
import org.jspecify.annotations.Nullable;

/** Macro B's system variables. Lengths are in the program's units, and X is a diameter where the program's is. */
final class MacroVariables implements MachineParameters {
    private static final int FIRST = 2000;
    private static final int ALARM = 3000;
    private static final int STOP = 3006;

    // Each is the variable of the first axis. Such groups lie 20 apart.
    private static final int BLOCK_END = 5001;
    private static final int MACHINE_POSITION = 5021;
    private static final int WORK_POSITION = 5041;
    private static final int SKIP_POSITION = 5061;
    private static final int TOOL_OFFSET = 5081;
    private static final int G54 = 5221;
    private static final int FIRST_48_EXTENDED = 7001;
    private static final int EXTENDED = 14_001;
    private static final int GROUP = 20;

    private static final int MOST_TOOLS = 200;

    private final State state;
    private final Language language;

    MacroVariables(State state, Language language) {
        this.state = state;
        this.language = language;
    }

    @Override
    public double get(int number) {
        if (number < FIRST) {
            return Double.NaN;
        } else if (isTool(language.toolLengths, number)) {
            return state.tools.get(number - language.toolLengths).offset().z() / state.modes.unit;
        } else if (isTool(language.toolSizes, number)) {
            return state.tools.get(number - language.toolSizes).diameter()
                    * language.family.toolSize
                    / state.modes.unit;
        }
        Axis axis = axis(number);
        return number < BLOCK_END ? mode(number) : axis == null ? Double.NaN : place(number, axis) / unit(axis);
    }

    @Override
    public double get(String name) {
        return new SystemParameters(state).get(name);
    }

    @Override
    public boolean set(int number, double value, int column) {
        if (number == ALARM) {
            throw new BlockError(
                    Fault.CONTROL_FLOW,
                    column,
                    ("the program raises its alarm " + Numbers.shown(value) + " " + comment(column)).strip());
        } else if (number == STOP) {
            state.emit(new Event.Message(state.line, comment(column)));
            state.emit(Event.Kind.PAUSE, 0);
            return true;
        } else if (leavesThePathAlone(number)) {
            return false;
        }
        SystemParameters.requireOffset(value, column);
        Axis axis = axis(number);
        int system = system(number);
        if (axis != null && system > 0) {
            WorkOffset old = state.frames.system(system);
            state.frames.define(system, new WorkOffset(old.origin().with(axis, value * unit(axis)), old.degrees()));
        } else if (isTool(language.toolLengths, number)) {
            state.tools.setLength(number - language.toolLengths, value * state.modes.unit);
        } else if (isTool(language.toolSizes, number)) {
            state.tools.setDiameter(number - language.toolSizes, value * state.modes.unit / language.family.toolSize);
        } else if (!Double.isNaN(get(number))) {
            throw Parameters.readOnly("#" + number, column);
        } else {
            throw new BlockError(
                    Fault.UNSUPPORTED,
                    column,
                    "#" + number + " is a system variable that Kerf does not have, and it could change the path; set"
                            + " offsets with G10, and keep values in #100 to #999");
        }
        return true;
    }

    /** Common variables, signals, timers, counters and Haas's records of tool life, which are only kept. */
    private boolean leavesThePathAlone(int number) {
        return number < FIRST
                || (number > ALARM && number < 4000 && Double.isNaN(mode(number)))
                || (language.family == Language.Family.HAAS
                        && ((number > 5400 && number <= 6000) || (number >= 10_000 && number < 11_000)));
    }

    private double mode(int number) {
        Modes modes = state.modes;
        boolean mill = !language.isLathe();
        Code code = number == language.family.workSystem
                ? state.frames.activeCode()
                : switch (number) {
                    case 4001 ->
                        modes.motion.tenths < Code.G73.tenths
                                ? modes.motion
                                : modes.plainMotion == Code.G80 ? Code.G0 : modes.plainMotion;
                    case 4002 -> mill ? modes.planeCode() : null;
                    case 4003 -> !mill ? null : modes.incremental ? Code.G91 : Code.G90;
                    case 4005 -> mill ? modes.feedMode : modes.feedMode == Code.G95 ? Code.G99 : Code.G98;
                    case 4006 -> modes.unit == 1 ? Code.G21 : Code.G20;
                    case 4007 -> state.compensation.code();
                    case 4009 -> !mill ? null : modes.motion.isCycle() ? modes.motion : Code.G80;
                    case 4010 -> !mill ? null : modes.retractToStart ? Code.G98 : Code.G99;
                    default -> null;
                };
        return switch (number) {
            case 3026 -> language == Language.HAAS_MILL ? state.tools.loaded : Double.NaN;
            case 4109 -> modes.feed * modes.feedUnit / modes.unit;
            case 4119 -> modes.speed;
            case 4120 -> mill ? Math.max(0, state.tools.selected) : Double.NaN;
            default -> code == null ? Double.NaN : code.tenths / 10.0;
        };
    }

    /** In mm or degrees. */
    private double place(int number, Axis axis) {
        Frames frames = state.frames;
        return switch (number - (number - 1) % GROUP) {
            case BLOCK_END -> Wrapping.shown(state.machine, axis, frames.toProgram(state.position)[axis.ordinal()]);
            case MACHINE_POSITION ->
                Wrapping.shown(state.machine, axis, state.motors().get(axis));
            // On a mill this is the spindle's position, and not the tool tip's.
            case WORK_POSITION ->
                Wrapping.shown(state.machine, axis, frames.toProgram(state.position)[axis.ordinal()])
                        + (language.isLathe() ? 0 : frames.toolOffset().get(axis));
            case SKIP_POSITION ->
                state.probing.contact == null ? Double.NaN : frames.toProgram(state.probing.contact)[axis.ordinal()];
            case TOOL_OFFSET -> frames.toolOffset().get(axis);
            default ->
                system(number) == 0
                        ? Double.NaN
                        : frames.system(system(number)).origin().get(axis);
        };
    }

    /** Returns the work system whose origin a variable holds, or 0. */
    private static int system(int number) {
        int standard = Frames.STANDARD.size();
        if (number >= EXTENDED && number < EXTENDED + Frames.EXTENDED * GROUP) {
            return standard + 1 + (number - EXTENDED) / GROUP;
        } else if (number >= FIRST_48_EXTENDED && number < FIRST_48_EXTENDED + 48 * GROUP) {
            return standard + 1 + (number - FIRST_48_EXTENDED) / GROUP;
        }
        return number >= G54 && number < G54 + 6 * GROUP ? 1 + (number - G54) / GROUP : 0;
    }

    private @Nullable Axis axis(int number) {
        int index = (number - 1) % GROUP;
        return index < language.axes.length() ? Axis.valueOf(language.axes.substring(index, index + 1)) : null;
    }

    private double unit(Axis axis) {
        return axis.isRotary() ? 1 : state.modes.unit / (axis == Axis.X && state.modes.diameters ? 2 : 1);
    }

    private static boolean isTool(int base, int number) {
        return base > 0 && number > base && number <= base + MOST_TOOLS;
    }

    /** Returns the text of the first comment after a column. */
    private String comment(int column) {
        String text = state.source.text();
        int open = text.indexOf('(', column);
        int close = text.indexOf(')', open + 1);
        return open < 0 || close < 0
                ? ""
                : SourceLine.printable(
                        text.substring(open + 1, Math.min(close, open + 200)).strip());
    }
}
