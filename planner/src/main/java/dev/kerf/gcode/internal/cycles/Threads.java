package dev.kerf.gcode.internal.cycles;

import dev.kerf.gcode.Event;
import dev.kerf.gcode.Fault;
import dev.kerf.gcode.Feed;
import dev.kerf.gcode.FeedControl;
import dev.kerf.gcode.FeedControl.Gearing;
import dev.kerf.gcode.PathMode;
import dev.kerf.gcode.internal.mcodes.Auxiliaries;
import dev.kerf.gcode.internal.motion.DecimalPoints;
import dev.kerf.gcode.internal.motion.Feeds;
import dev.kerf.gcode.internal.motion.Targets;
import dev.kerf.gcode.internal.state.LatheMemory;
import dev.kerf.gcode.internal.state.State;
import dev.kerf.gcode.internal.state.Toolpath;
import dev.kerf.gcode.internal.syntax.Block;
import dev.kerf.gcode.internal.syntax.Code;
import dev.kerf.gcode.internal.text.BlockError;
import dev.kerf.machine.Position;
import java.util.Set;

/** The moves that follow the spindle's angle: G32 and G33, G33.1, and the threads of the lathe cycles. */
public final class Threads {
    /** A start angle with no decimal point counts this many degrees. */
    private static final double LEAST_ANGLE = 0.001;

    private Threads() {}

    /** G33 and Fanuc's G32 cut a thread; G33.1 taps to a depth and comes back. */
    public static void run(Block block, Code code, State state, PathMode mode) {
        state.requireNoCompensation(code.toString(), block.column(code));
        Position end = Targets.of(block, state);
        if (code == Code.G32) {
            double pitch = state.modes.feed * slant(state.position, end);
            cut(block, code, state, end, pitch, startAngle(block, state), mode, Set.of());
        } else if (code == Code.G33) {
            double pitch = block.require('K', code, "the distance per revolution");
            cut(block, code, state, end, pitch, block.get('D', 0) / 360, mode, Set.of());
        } else {
            tap(block, code, state, end);
        }
    }

    /** Returns Q, the spindle's angle at the start of a pass, in revolutions. It gives a thread several starts. */
    public static double startAngle(Block block, State state) {
        if (!block.has('Q')) {
            return 0;
        }
        double count = DecimalPoints.count(block, 'Q', state);
        return (Double.isNaN(count) ? block.get('Q') : count * LEAST_ANGLE) / 360;
    }

    /** Returns how much longer a thread is than its way along the longest axis, to which a lead applies. */
    public static double slant(Position start, Position end) {
        double longest = Math.max(
                Math.abs(end.x() - start.x()), Math.max(Math.abs(end.y() - start.y()), Math.abs(end.z() - start.z())));
        return longest == 0 ? 1 : Toolpath.distance(start, end) / longest;
    }

    /**
     * Makes one move of a thread. Straight after another, it goes on in that one's groove and at its spindle speed.
     *
     * @param pitch along the move, in the program's units
     * @param startAngle of a new pass, in revolutions the way that the spindle turns
     */
    @SuppressWarnings("ReferenceEquality") // Every move makes a new position, even one that comes back to this place.
    public static void cut(
            Block block,
            Code code,
            State state,
            Position end,
            double pitch,
            double startAngle,
            PathMode mode,
            Set<FeedControl.Control> locks) {
        LatheMemory memory = state.lathe;
        boolean goesOn = state.position == memory.threadEnd;
        double speed = speed(block, code, state, pitch);
        speed = goesOn && state.modes.surfaceSpeed ? memory.threadSpeed : speed;
        double lead = way(state.modes.spindle) * pitch * state.modes.unit;
        double angle = goesOn ? memory.threadAngle : Math.signum(lead) * startAngle;
        memory.threadAngle = angle + Toolpath.distance(state.position, end) / lead;
        memory.threadSpeed = speed;
        FeedControl feedControl = new FeedControl(new Gearing(Gearing.Kind.THREAD, lead, angle), null, locks);
        state.moveTo(end, Feed.speed(Math.abs(lead) * speed / 60), mode, feedControl);
        memory.threadEnd = state.position;
    }

    private static void tap(Block block, Code code, State state, Position end) {
        Position start = state.position;
        double pitch = block.require('K', code, "the distance per revolution");
        double feed = pitch * state.modes.unit * speed(block, code, state, pitch) / 60;
        if (start.z() != end.z()
                && (start.x() != end.x() || start.y() != end.y())
                && Toolpath.same(Position.of(start.x(), start.y(), start.z()), start)) {
            throw new BlockError(
                    Fault.INVALID_TARGET,
                    block.firstColumn(Block.mask("XY")),
                    "G33.1 taps from where the tool is, so this hole would be at a slant; move over the hole on the line before");
        }
        double faster = Math.max(1, block.get('I', 1));
        Event.Kind forward = state.modes.spindle;
        double lead = way(forward) * pitch * state.modes.unit;
        double depth = Toolpath.distance(start, end);
        state.moveTo(end, Feed.speed(feed), PathMode.EXACT_STOP, stroke(Gearing.Kind.TAP, lead, 0, depth));
        Auxiliaries.turn(state, Cycles.reverse(forward));
        state.moveTo(
                start, Feed.speed(feed * faster), PathMode.EXACT_STOP, stroke(Gearing.Kind.TAP_OUT, lead, depth, 0));
        Auxiliaries.turn(state, forward);
    }

    /** Returns the feed control of a tap's stroke between two depths in mm. {@code lead} is negative for a left-hand thread. */
    static FeedControl stroke(Gearing.Kind kind, double lead, double from, double to) {
        return FeedControl.geared(new Gearing(kind, to < from ? -lead : lead, from / lead));
    }

    static int way(Event.Kind turning) {
        return turning == Event.Kind.SPINDLE_COUNTERCLOCKWISE ? -1 : 1;
    }

    /** Returns rev/min where the tool stands. Under G96 that holds for the whole pass, so that the axes can follow. */
    private static double speed(Block block, Code code, State state, double pitch) {
        requireAbility(block, code, state);
        if (state.modes.spindle == Event.Kind.SPINDLE_OFF && !(state.rules.lathe && state.modes.spindleInDoubt)) {
            throw block.refusal(Fault.NO_FEED, code, "follows the spindle, which is off; start it with M3 or M4");
        }
        double speed = Feeds.revolutions(block, code, state, state.position);
        Feeds.requireMoving(pitch * speed, block, code);
        return speed;
    }

    static void requireAbility(Block block, Code code, State state) {
        if (!state.options.threads) {
            throw block.refusal(
                    Fault.UNSUPPORTED,
                    code,
                    "cuts a thread, and this machine's axes cannot follow its spindle; mill the thread instead");
        }
    }
}
