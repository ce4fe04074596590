package dev.kerf.gcode.internal.cycles;

import dev.kerf.gcode.Arc.Plane;
import dev.kerf.gcode.Fault;
import dev.kerf.gcode.Feed;
import dev.kerf.gcode.internal.mcodes.ToolCodes;
import dev.kerf.gcode.internal.motion.Arcs;
import dev.kerf.gcode.internal.motion.Feeds;
import dev.kerf.gcode.internal.motion.Targets;
import dev.kerf.gcode.internal.state.State;
import dev.kerf.gcode.internal.state.Tools;
import dev.kerf.gcode.internal.state.Vector2;
import dev.kerf.gcode.internal.syntax.Block;
import dev.kerf.gcode.internal.syntax.Code;
import dev.kerf.gcode.internal.text.Limits;
import dev.kerf.gcode.internal.text.Numbers;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Position;

/**
 * Haas's round pockets, G12 and G13. The tool feeds to depth at the centre, swings out to each circle on a half circle,
 * and swings back to the centre after the last.
 */
public final class Pockets {
    /** In mm. */
    private static final double ROUNDING = 1e-6;

    private final Block block;
    private final Code code;
    private final State state;
    private final Position centre;

    /** Where the tool is along X, from the centre. */
    private double across;

    private Pockets(Block block, Code code, State state) {
        this.block = block;
        this.code = code;
        this.state = state;
        centre = state.programmed();
    }

    public static void run(Block block, Code code, State state) {
        int column = block.column(code);
        state.path.column = column;
        state.requireNoCompensation(code.toString(), column);
        if (state.modes.plane != Plane.XY || state.modes.feedMode == Code.G93) {
            throw block.refusal(Fault.UNSUPPORTED, code, "needs G17 and a feed that is not inverse time; select them");
        }
        double unit = state.modes.unit;
        state.tools.radiusTool = block.has('D') ? Tools.number(block, 'D') : state.tools.radiusTool;
        double tool = ToolCodes.sized(Math.max(state.tools.radiusTool, 0), column, state)
                        .diameter()
                / 2;
        tool /= Math.abs(state.frames.transform().factor(Axis.X));
        double first = block.require('I', code, "the radius of the first circle") * unit - tool;
        double last = block.has('K') ? block.get('K') * unit - tool : first;
        double step = block.has('K') ? block.require('Q', code, "the step from circle to circle") * unit : 1;
        if (first < -ROUNDING || last < ROUNDING || last < first || step < Numbers.EQUAL) {
            throw block.refusal(
                    Fault.INVALID_TARGET,
                    code,
                    "needs an I above the tool's radius of " + state.modes.shown(tool)
                            + ", a K no less than I, and a Q above zero; check them");
        }
        int repeats = block.whole('L', Limits.MOVES_FROM_BLOCK, "the number of repeats", 1);
        double[] point = state.frames.toProgram(state.position);
        Targets.advance(point, block, state, Axis.Z);
        state.moveTo(state.frames.toMachine(point, state.position), Feed.RAPID, state.modes.path);
        double depth = block.has('Z') ? state.axisWord(block, Axis.Z) : Double.NaN;
        for (int i = 0; i < repeats; i++) {
            int z = Axis.Z.ordinal();
            point[z] = Double.isNaN(depth) ? point[z] : state.modes.incremental ? point[z] + depth : depth;
            Position bottom = state.frames.toMachine(point, state.position);
            state.moveTo(bottom, Feeds.of(block, code, state, bottom, false), state.modes.path);
            new Pockets(block, code, state).clear(first, last, step);
        }
    }

    private void clear(double first, double last, double step) {
        for (int count = 0; first + count * step < last - ROUNDING; count++) {
            circle(first + count * step);
        }
        circle(last);
        swing(0, across / 2, Math.PI);
    }

    private void circle(double radius) {
        if (radius < ROUNDING) { // The plunge has cut a first circle of the tool's own size.
            return;
        }
        double end = across > 0 ? -radius : radius;
        swing(end, (across + end) / 2, Math.PI);
        swing(end, 0, 2 * Math.PI);
    }

    private void swing(double end, double middle, double angle) {
        Position from = centre.with(Axis.X, centre.x() + across);
        Position to = centre.with(Axis.X, centre.x() + end);
        Vector2 about = new Vector2(centre.x() + middle, centre.y());
        Arcs.make(block, code, from, to, about, code == Code.G13 ? angle : -angle, state, state.modes.path);
        across = end;
    }
}
