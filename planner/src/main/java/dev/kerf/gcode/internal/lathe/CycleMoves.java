package dev.kerf.gcode.internal.lathe;

import dev.kerf.gcode.Arc.Plane;
import dev.kerf.gcode.Fault;
import dev.kerf.gcode.Feed;
import dev.kerf.gcode.FeedControl;
import dev.kerf.gcode.FeedControl.Gearing;
import dev.kerf.gcode.internal.cycles.Threads;
import dev.kerf.gcode.internal.motion.Feeds;
import dev.kerf.gcode.internal.offsets.Transforms;
import dev.kerf.gcode.internal.state.State;
import dev.kerf.gcode.internal.state.Vector2;
import dev.kerf.gcode.internal.syntax.Block;
import dev.kerf.gcode.internal.syntax.Code;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Position;
import java.util.Set;

/** Makes the moves of one block's lathe cycle, from points in program coordinates. A point's u is along Z, and its v is the radius. */
final class CycleMoves {
    private static final FeedControl UNHELD =
            new FeedControl(Gearing.NONE, null, Set.of(FeedControl.Control.FEED_HOLD));

    private final Block block;
    private final Code code;
    private final State state;

    /** A thread's, in the program's units. */
    double lead;

    /** The spindle's at the start of each pass of a thread, in revolutions. */
    double startAngle;

    /** Whether the tool is in a thread's groove, where a feed hold must not leave it. */
    private boolean inGroove;

    CycleMoves(Block block, Code code, State state) {
        this.block = block;
        this.code = code;
        this.state = state;
        lead = state.modes.feed;
        state.path.column = block.column(code);
        state.turning = true;
        state.requireNoOpenCorner(code.toString(), state.path.column);
        Transforms.requireNone(block, code, state);
        if (state.modes.plane == Plane.XY && block.has('I') && block.has('L') && !block.has('Q')) {
            throw block.refusal(
                    Fault.UNSUPPORTED, code, "as a bolt-hole pattern is not supported; post each hole's position");
        }
        if (state.modes.plane != Plane.XZ || state.frames.tilts(Plane.XZ) || state.modes.feedMode == Code.G93) {
            throw block.refusal(
                    Fault.UNSUPPORTED,
                    code,
                    "as a roughing, grooving or threading cycle needs G18, with no rotation and no G93; select it");
        }
    }

    Vector2 here() {
        return Vector2.of(state.programmed(), Plane.XZ);
    }

    /** Returns the point that X and Z give, or U and W from the tool. What is missing is as in {@code otherwise}. */
    Vector2 target(Vector2 otherwise) {
        return new Vector2(
                coordinate(Axis.Z, here().u(), otherwise.u()), coordinate(Axis.X, here().v(), otherwise.v()));
    }

    private double coordinate(Axis axis, double now, double otherwise) {
        char letter = Block.letter(axis);
        if (!block.has(letter)) {
            return otherwise;
        }
        return state.axisWord(block, axis) + (state.modes.incremental || block.isIncrement(letter) ? now : 0);
    }

    void rapid(Vector2 to) {
        state.moveTo(place(to), Feed.RAPID, state.modes.path, inGroove ? UNHELD : FeedControl.FREE);
        inGroove = false;
    }

    void go(Vector2 to, boolean rapid) {
        if (rapid) {
            rapid(to);
        } else {
            cut(to);
        }
    }

    void cut(Vector2 to) {
        Position end = place(to);
        state.moveTo(end, Feeds.of(block, code, state, end, false), state.modes.path);
    }

    /** Goes along a segment from its start. Only a line can be a rapid. */
    void follow(Segment segment, boolean rapid) {
        Vector2 centre = segment.centre();
        if (centre == null) {
            go(segment.to(), rapid);
        } else {
            Position end = place(segment.to());
            state.arcTo(
                    end, place(centre), segment.sweep(), Feeds.of(block, code, state, end, false), state.modes.path);
        }
    }

    /** Cuts in step with the spindle. */
    void thread(Vector2 to) {
        Position end = place(to);
        double pitch = lead * Threads.slant(state.position, end);
        Threads.cut(block, code, state, end, pitch, startAngle, state.modes.path, UNHELD.locks());
        inGroove = true;
    }

    /** Counts work that makes no move. */
    void spend(int steps) {
        state.path.spend(steps);
    }

    Position place(Vector2 point) {
        spend(1);
        if (!Double.isFinite(point.u() + point.v())) {
            throw block.refusal(Fault.INVALID_TARGET, code, "cannot work out its passes; check its numbers");
        }
        Position programmed = point.into(state.programmed(), Plane.XZ);
        return state.toMachine(programmed);
    }
}
