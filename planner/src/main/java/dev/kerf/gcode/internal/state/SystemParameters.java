package dev.kerf.gcode.internal.state;

import static dev.kerf.gcode.internal.syntax.InfixOperator.truth;

import dev.kerf.gcode.Event;
import dev.kerf.gcode.Fault;
import dev.kerf.gcode.OffsetTables.WorkOffset;
import dev.kerf.gcode.internal.syntax.Code;
import dev.kerf.gcode.internal.syntax.Language;
import dev.kerf.gcode.internal.syntax.MachineParameters;
import dev.kerf.gcode.internal.syntax.Parameters;
import dev.kerf.gcode.internal.text.BlockError;
import dev.kerf.gcode.internal.text.Limits;
import dev.kerf.gcode.internal.text.Numbers;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Position;

/**
 * The parameters through which a program sees the machine, numbered and named as in LinuxCNC. Positions are in the
 * program's units, and stored offsets and tools in the machine's. A parameter that is none of these reads as NaN.
 */
final class SystemParameters implements MachineParameters {
    private static final int HOME = 5161;
    private static final int SECOND_HOME = 5181;
    private static final int SHIFT_APPLIED = 5210;
    private static final int SHIFT = 5211;
    private static final int SYSTEM = 5220;
    private static final int ORIGINS = 5221;
    private static final int PER_SYSTEM = 20;
    private static final int ROTATION = 9;
    private static final int TOOL = 5400;
    private static final int TOOL_OFFSET = 5401;
    private static final int TOOL_DIAMETER = 5410;
    private static final int POSITION = 5420;

    private final State state;

    SystemParameters(State state) {
        this.state = state;
    }

    /** Returns the machine's parameters as a language numbers them. */
    static MachineParameters of(State state, Language language) {
        return language.macroB ? new MacroVariables(state, language) : new SystemParameters(state);
    }

    @Override
    public double get(int number) {
        Frames frames = state.frames;
        if (number < HOME) {
            return Double.NaN;
        } else if (isAxisOf(HOME, number)) {
            return stored(frames.home, number - HOME);
        } else if (isAxisOf(SECOND_HOME, number)) {
            return stored(frames.secondHome, number - SECOND_HOME);
        } else if (isAxisOf(SHIFT, number)) {
            return stored(frames.savedShift, number - SHIFT);
        } else if (isAxisOf(TOOL_OFFSET, number)) {
            return stored(state.tools.inSpindle().offset(), number - TOOL_OFFSET);
        } else if (isAxisOf(POSITION, number)) {
            return programmed(number - POSITION);
        } else if (number >= ORIGINS && number < TOOL) {
            WorkOffset system = frames.system((number - ORIGINS) / PER_SYSTEM + 1);
            int index = (number - ORIGINS) % PER_SYSTEM;
            return index < Axis.COUNT
                    ? stored(system.origin(), index)
                    : index == ROTATION ? system.degrees() : Double.NaN;
        }
        return switch (number) {
            case SHIFT_APPLIED -> truth(!frames.shift().equals(Position.ZERO));
            case SYSTEM -> frames.active();
            case TOOL -> state.tools.loaded;
            case TOOL_DIAMETER -> state.tools.inSpindle().diameter() / machineUnit(0);
            default -> Double.NaN;
        };
    }

    @Override
    public boolean set(int number, double value, int column) {
        Frames frames = state.frames;
        if (Double.isNaN(get(number))) {
            return false;
        }
        requireOffset(value, column);
        if (isAxisOf(HOME, number)) {
            frames.home = with(frames.home, number - HOME, value);
        } else if (isAxisOf(SECOND_HOME, number)) {
            frames.secondHome = with(frames.secondHome, number - SECOND_HOME, value);
        } else if (isAxisOf(SHIFT, number)) {
            frames.savedShift = with(frames.savedShift, number - SHIFT, value);
        } else if (number >= ORIGINS && number < TOOL) {
            int which = (number - ORIGINS) / PER_SYSTEM + 1;
            int index = (number - ORIGINS) % PER_SYSTEM;
            WorkOffset old = frames.system(which);
            frames.define(
                    which,
                    index == ROTATION
                            ? new WorkOffset(old.origin(), value)
                            : new WorkOffset(with(old.origin(), index, value), old.degrees()));
        } else {
            throw Parameters.readOnly("#" + number, column);
        }
        return true;
    }

    static void requireOffset(double value, int column) {
        if (Math.abs(value) > Limits.WORD_VALUE) {
            throw new BlockError(Fault.LIMIT, column, "this value is too large for an offset; check the expression");
        }
    }

    @Override
    public double get(String name) {
        Modes modes = state.modes;
        return switch (name) {
            case "_x", "_y", "_z", "_a", "_b", "_c" -> programmed(axisNamed(name));
            case "_abs_x", "_abs_y", "_abs_z", "_abs_a", "_abs_b", "_abs_c" -> absolute(axisNamed(name));
            case "_metric" -> truth(modes.unit == 1);
            case "_imperial" -> truth(modes.unit != 1);
            case "_metric_machine" -> truth(!Boolean.TRUE.equals(state.options.inches));
            case "_absolute" -> truth(!modes.incremental);
            case "_incremental" -> truth(modes.incremental);
            case "_ijk_absolute_mode" -> truth(modes.absoluteCentres);
            case "_inverse_time" -> truth(modes.feedMode == Code.G93);
            case "_units_per_minute" -> truth(modes.feedMode == Code.G94);
            case "_units_per_rev" -> truth(modes.feedMode == Code.G95);
            case "_lathe_diameter_mode" -> truth(modes.diameters);
            case "_lathe_radius_mode" -> truth(!modes.diameters);
            case "_retract_r_plane" -> truth(!modes.retractToStart);
            case "_retract_old_z" -> truth(modes.retractToStart);
            case "_spindle_rpm_mode" -> truth(!modes.surfaceSpeed);
            case "_spindle_css_mode" -> truth(modes.surfaceSpeed);
            case "_spindle_on" -> truth(modes.spindle != Event.Kind.SPINDLE_OFF);
            case "_spindle_cw" -> truth(modes.spindle == Event.Kind.SPINDLE_CLOCKWISE);
            case "_mist" -> truth(modes.mist);
            case "_flood" -> truth(modes.flood);
            case "_tool_offset" -> truth(!state.frames.toolOffset().equals(Position.ZERO));
            case "_motion_mode" -> modes.motion.tenths;
            case "_plane" -> modes.planeCode().tenths;
            case "_ccomp" -> state.compensation.code().tenths;
            case "_coord_system" -> state.frames.activeCode().tenths;
            case "_feed" -> modes.feed * modes.feedUnit / modes.unit;
            case "_rpm" -> modes.speed;
            case "_current_tool", "_current_pocket" -> state.tools.loaded;
            case "_selected_tool", "_selected_pocket" -> state.tools.selected;
            case "_line" -> state.line;
            case "_call_level" -> state.calls.level;
            case "_value" -> state.calls.returned;
            case "_value_returned" -> truth(state.calls.valueReturned);
            case "_feed_override", "_speed_override", "_feed_hold" -> 1;
            // Programs test _task to leave out probing where no machine is attached. A remap would leave out its moves.
            case "_task" -> truth(state.isLive() || state.calls.remapLevel > 0);
            case "_remap_level" -> state.calls.remapLevel;
            case "_adaptive_feed" -> 0;
            default -> Double.NaN;
        };
    }

    private static int axisNamed(String name) {
        return "xyzabc".indexOf(name.charAt(name.length() - 1));
    }

    private static boolean isAxisOf(int first, int number) {
        return number >= first && number < first + Axis.COUNT;
    }

    private double programmed(int axis) {
        return Wrapping.shown(state.machine, Axis.ALL.get(axis), state.frames.toProgram(state.position)[axis])
                / (Axis.ALL.get(axis).isRotary() ? 1 : state.modes.unit);
    }

    private double absolute(int axis) {
        return Wrapping.shown(state.machine, Axis.ALL.get(axis), stored(state.motors(), axis));
    }

    private double stored(Position position, int axis) {
        return position.get(Axis.ALL.get(axis)) / machineUnit(axis);
    }

    private Position with(Position position, int axis, double value) {
        return position.with(Axis.ALL.get(axis), value * machineUnit(axis));
    }

    private double machineUnit(int axis) {
        return Boolean.TRUE.equals(state.options.inches) && !Axis.ALL.get(axis).isRotary() ? Numbers.INCH : 1;
    }
}
