package dev.kerf.gcode.internal.motion;

import dev.kerf.gcode.Arc.Plane;
import dev.kerf.gcode.Fault;
import dev.kerf.gcode.PathMode;
import dev.kerf.gcode.internal.dialect.Trait;
import dev.kerf.gcode.internal.state.Compensation;
import dev.kerf.gcode.internal.state.Modes;
import dev.kerf.gcode.internal.state.State;
import dev.kerf.gcode.internal.state.Tools;
import dev.kerf.gcode.internal.syntax.Block;
import dev.kerf.gcode.internal.syntax.Code;
import dev.kerf.gcode.internal.syntax.Code.Group;
import dev.kerf.gcode.internal.text.Numbers;

/** The G codes that come before a block's offsets and motion: the dwell, and those that set a mode. */
public final class ModeCodes {

    /** In mm. A tolerance below this leaves no room to round a corner. */
    private static final double LEAST_TOLERANCE = 1e-6;

    private ModeCodes() {}

    public static void run(Block block, State state) {
        Modes modes = state.modes;
        if (block.has(Code.G4)) {
            Dwells.run(block, state);
        }
        Code side = block.code(Group.COMPENSATION);
        if (side != null && side != state.compensation.code() && !state.tracing) {
            state.requireNoOpenCorner(side.toString(), block.column(side));
        }
        if (side == Code.G40) {
            state.compensation.switchOff();
        }
        Code plane = block.code(Group.PLANE);
        if (plane != null && plane != modes.planeCode()) {
            state.requireNoCompensation("a change of plane", block.column(plane));
            modes.plane = plane == Code.G17 ? Plane.XY : plane == Code.G18 ? Plane.XZ : Plane.YZ;
        }
        Code units = block.code(Group.UNITS);
        if (units != null) {
            modes.unit = unitOf(units);
            state.unit.named = true;
        }
        modes.diameters = switched(block, Code.G7, modes.diameters);
        state.turning |= modes.diameters;
        if (side != null && side != Code.G40 && (!state.tracing || state.rules.lathe)) {
            compensate(block, side, state);
        }
        Code path = block.code(Group.PATH);
        if (path != null) {
            modes.path = pathMode(block, path, state);
        }
        modes.incremental = switched(block, Code.G91, modes.incremental);
        modes.absoluteCentres = switched(block, Code.G90_1, modes.absoluteCentres);
        modes.retractToStart = switched(block, Code.G98, modes.retractToStart);
        modes.retractChosen |= block.code(Group.RETRACT) != null;
        if (block.has(Code.G187) && modes.path.kind() == PathMode.Kind.BLEND) {
            modes.path = blend(block, 'E', state);
        }
        // Look-ahead and smoothing on Fanuc (G8 P) and Haas (G103, G187 P), which the planner does in its own way.
        if (block.has(Code.G8) || block.code(Group.TUNING) != null) {
            block.ignore(Block.mask("PE"));
        }
        if (block.code(Group.BLANK) != null) {
            block.ignore(~0);
        }
        if (block.has(Code.G50) && block.hasAny(Block.AXES) && block.code(Group.MOTION) == null) {
            throw block.error(
                    Fault.UNSUPPORTED,
                    Code.G50,
                    "G50 with axis words sets a lathe's coordinates; write G92 for that, or give --dialect fanuc-lathe");
        }
    }

    /** Returns the millimetres in the unit that a code selects. */
    static double unitOf(Code units) {
        return units == Code.G20 || units == Code.G70 ? Numbers.INCH : 1;
    }

    /** Returns the setting of a group of two codes, of which {@code on} is one. */
    private static boolean switched(Block block, Code on, boolean before) {
        Code given = block.code(on.group);
        return given == null ? before : given == on;
    }

    private static PathMode pathMode(Block block, Code code, State state) {
        if (code == Code.G61 && state.rules.has(Trait.IGNORES_EXACT_PATH)) {
            return state.modes.path;
        } else if (code != Code.G64) {
            return code == Code.G61 ? PathMode.EXACT_PATH : PathMode.EXACT_STOP;
        }
        // LinuxCNC's Q joins short lines and its R chooses a planner. Neither changes the path.
        block.ignore(Block.mask(block.hasAny(Block.AXES) ? "Q" : "QR"));
        return blend(block, 'P', state);
    }

    /** Returns the mode with the tolerance that a word gives, or else the machine's. */
    private static PathMode blend(Block block, char letter, State state) {
        double tolerance = block.has(letter) ? block.nonNegative(letter) * state.modes.unit : 0;
        if (tolerance == 0 || state.options.tolerance.isPresent()) {
            return state.defaultBlend();
        }
        return tolerance < LEAST_TOLERANCE ? PathMode.EXACT_PATH : PathMode.blend(tolerance);
    }

    /** Takes a D that stands without G41 or G42. */
    static void selectRadius(Block block, State state) {
        state.tools.radiusTool = Tools.number(block, 'D');
        Compensation.Cutter cutter = state.compensation.cutter();
        if (cutter.code() != Code.G40
                && Math.abs(state.tools.get(state.tools.radiusTool).diameter()) != 2 * cutter.radius()) {
            throw block.error(
                    Fault.COMPENSATION,
                    'D',
                    "the tool's size cannot change under cutter compensation; put G40 before it");
        }
    }

    private static int radiusTool(Block block, State state) {
        if (block.has('D')) {
            return Tools.number(block, 'D');
        }
        return state.rules.lathe
                ? state.tools.offset
                : state.tools.radiusTool >= 0 ? state.tools.radiusTool : state.tools.loaded;
    }

    private static void compensate(Block block, Code code, State state) {
        Modes modes = state.modes;
        double diameter;
        int orientation = 0;
        state.held.standInTool = false;
        if (code == Code.G41_1 || code == Code.G42_1) {
            diameter = block.require('D', code, "the tool's diameter") * modes.unit;
            orientation = block.whole('L', 9, "a lathe tool's orientation", 0);
        } else if (block.has('D') && !Numbers.isWhole(block.get('D')) && !block.isComputed('D')) {
            throw block.error(
                    Fault.NOT_INTEGER,
                    'D',
                    "the D of " + code + " is a tool's number, and " + block.word('D') + " is not whole; to give a"
                            + " size, write " + code + ".1 with the tool's diameter as D");
        } else if (block.has('P')
                && !block.has('D')
                && block.code(Group.MOTION) != Code.G2
                && block.code(Group.MOTION) != Code.G3) {
            diameter = 2 * block.get('P') * modes.unit; // Mach3 gives the radius so.
        } else {
            int tool = radiusTool(block, state);
            // The default tool stands for a milling cutter, and says nothing of a turning tool's nose.
            boolean known = state.tools.isKnown(tool, block.column(code));
            diameter = known && (!state.rules.lathe || state.tools.isListed(tool))
                    ? state.tools.get(tool).diameter()
                    : 0;
            orientation = state.tools.orientation(tool);
            state.held.standInTool = state.rules.has(Trait.D_IS_AN_OFFSET) && !state.tools.isListed(tool);
            if (diameter == 0 && !state.tools.isListed(tool) && !(block.has('D') && tool == 0)) {
                state.assume(
                        "no diameter",
                        block.column(code),
                        "the tool has no " + (state.rules.lathe ? "nose radius of its own" : "diameter") + ", so "
                                + code
                                + " leaves the path as programmed; give its diameter in the machine file, as 0 if the post has allowed for it");
            }
        }
        if (state.frames.tilts(modes.plane)) {
            throw block.error(
                    Fault.COMPENSATION, code, "in a rotated work system, cutter compensation needs G17; select it");
        }
        boolean left = code == Code.G41 || code == Code.G41_1;
        diameter *= state.frames.transform().flips(modes.plane) ? -1 : 1;
        Compensation.Cutter cutter = Compensation.Cutter.of(left, diameter / 2, modes.plane, orientation);
        if (!state.tracing) {
            state.compensation.switchOn(cutter, block.column(code));
        } else if (state.lathe.profileCutter == null) {
            state.lathe.profileCutter = cutter;
        }
    }
}
