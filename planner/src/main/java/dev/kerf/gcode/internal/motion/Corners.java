package dev.kerf.gcode.internal.motion;

import dev.kerf.gcode.Arc.Plane;
import dev.kerf.gcode.Fault;
import dev.kerf.gcode.Feed;
import dev.kerf.gcode.PathMode;
import dev.kerf.gcode.internal.state.Corner;
import dev.kerf.gcode.internal.state.LatheMemory;
import dev.kerf.gcode.internal.state.State;
import dev.kerf.gcode.internal.state.Vector2;
import dev.kerf.gcode.internal.syntax.Block;
import dev.kerf.gcode.internal.syntax.Code;
import dev.kerf.gcode.internal.text.BlockError;
import dev.kerf.machine.Position;
import org.jspecify.annotations.Nullable;

/** Lines and arcs that are dimensioned as on a drawing: by an angle, or with a rounding or a chamfer at their end. */
public final class Corners {
    /** The sine of the least angle at which two lines are taken to cross. */
    private static final double PARALLEL = 1e-4;

    private Corners() {}

    /** Runs a G1. An angle counts from the plane's first axis, which is Z on a lathe. */
    public static void line(Block block, State state, PathMode mode) {
        Plane plane = state.modes.plane;
        boolean first = block.has(Block.letter(plane.first()));
        boolean second = block.has(Block.letter(plane.second()));
        double[] point = state.frames.toProgram(state.position);
        Vector2 start = Vector2.of(Position.of(point), plane);
        Targets.advance(point, block, state, null);
        Vector2 end = Vector2.of(Position.of(point), plane);
        LatheMemory.Slope open = state.lathe.slope;
        if (open != null && !(first && second && block.has(Block.SLOPE))) {
            throw new BlockError(
                    Fault.MISSING_WORD,
                    "after a line with an angle alone, the next needs both axes and an angle; add them");
        }
        if (block.has(Block.SLOPE)) {
            double angle = Math.toRadians(block.get(Block.SLOPE));
            if (open != null) {
                state.lathe.slope = null;
                finish(open, crossing(start, open.angle(), end, angle, block), state, mode);
            } else if (!first && !second) {
                Feed feed = Feeds.of(block, Code.G1, state, state.position, false);
                state.lathe.slope = new LatheMemory.Slope(state.line, angle, of(block, state), feed);
                return;
            } else if (first != second) {
                end = crossing(start, angle, end, first ? Math.PI / 2 : 0, block);
            }
        }
        Position target = state.toMachine(end.into(Position.of(point), plane));
        Feed feed = Feeds.of(block, Code.G1, state, target, false);
        state.held.nextCorner = of(block, state);
        state.moveTo(target, feed, mode);
    }

    private static void finish(LatheMemory.Slope open, Vector2 end, State state, PathMode mode) {
        int line = state.line;
        Position point = end.into(state.programmed(), state.modes.plane);
        state.line = open.line();
        state.held.nextCorner = open.corner();
        state.moveTo(state.toMachine(point), open.feed(), mode);
        state.line = line;
    }

    private static Vector2 crossing(Vector2 start, double angle, Vector2 other, double otherAngle, Block block) {
        Vector2 way = Vector2.atAngle(angle);
        Vector2 otherWay = Vector2.atAngle(otherAngle);
        if (Math.abs(way.cross(otherWay)) < PARALLEL) {
            throw block.error(
                    Fault.INVALID_TARGET, Block.SLOPE, "a line at this angle never reaches its end; check the angle");
        }
        return start.plus(way.times(other.minus(start).cross(otherWay) / way.cross(otherWay)));
    }

    /** Returns the block's rounding or chamfer, if it has one. */
    static @Nullable Corner of(Block block, State state) {
        char letter = block.has(Block.ROUND) ? Block.ROUND : Block.CHAMFER;
        Plane plane = state.modes.plane;
        double size = Math.abs(block.get(letter, 0)
                * state.modes.unit
                * state.frames.transform().factor(plane.first()));
        return size == 0 ? null : new Corner(size, letter == Block.ROUND, plane);
    }
}
