package dev.kerf.gcode.internal.motion;

import dev.kerf.gcode.Fault;
import dev.kerf.gcode.Feed;
import dev.kerf.gcode.internal.dialect.Survey;
import dev.kerf.gcode.internal.dialect.Trait;
import dev.kerf.gcode.internal.state.FeedControls;
import dev.kerf.gcode.internal.state.Modes;
import dev.kerf.gcode.internal.state.State;
import dev.kerf.gcode.internal.syntax.Block;
import dev.kerf.gcode.internal.syntax.Code;
import dev.kerf.gcode.internal.syntax.Code.Group;
import dev.kerf.gcode.internal.text.BlockError;
import dev.kerf.gcode.internal.text.Numbers;
import dev.kerf.machine.Position;

/** Feeds: what F means in each feed mode. */
public final class Feeds {
    /** Less than this, in the program's units, is a slip and not a feed. */
    private static final double SLOWEST = 1e-6;

    /** For a profile of which only the shape is wanted. */
    private static final Feed ANY = Feed.speed(1000);

    private Feeds() {}

    /** Takes a block's feed mode and F. Both come before its units. */
    public static void set(Block block, State state) {
        Modes modes = state.modes;
        Code mode = block.code(Group.FEED_MODE);
        if (mode != null && mode != modes.feedMode) {
            modes.feedMode = mode;
            modes.feed = 0;
        }
        if (!block.has('F')) {
            return;
        }
        modes.feed = block.nonNegative('F');
        modes.feedUnit = modes.unit;
        Code units = block.code(Group.UNITS);
        if (units != null && ModeCodes.unitOf(units) != modes.unit) {
            if (state.options.feedInNewUnits || state.rules.has(Trait.FEED_IN_NEW_UNITS)) {
                modes.feedUnit = ModeCodes.unitOf(units);
            } else if (modes.feedMode != Code.G93) {
                String advice = "; move it to the next line, or turn on feeds in new units";
                if (modes.unit != 1) {
                    throw block.refusal(
                            Fault.IN_DOUBT,
                            'F',
                            "may be in mm, or in inches as LinuxCNC reads it beside " + units + advice);
                }
                state.warn(
                        "feed units",
                        block.column('F'),
                        block.word('F') + " is read in mm, the unit before " + units + ", as LinuxCNC reads it"
                                + advice);
            }
        }
    }

    /** Returns the feed of a move to {@code end}; {@code rotary} says that X, Y and Z stand still. */
    public static Feed of(Block block, Code code, State state, Position end, boolean rotary) {
        if (state.tracing) {
            return ANY;
        }
        Modes modes = state.modes;
        if (modes.feedMode == Code.G93 && !block.has('F')) {
            throw block.error(Fault.NO_FEED, code, "under G93 every feed move needs its own F; add one, or use G94");
        }
        if (modes.feed == 0) {
            throw block.refusal(Fault.NO_FEED, code, "has no feed; give an F above zero on or before this line");
        }
        double perMinute = modes.feedMode == Code.G95 ? modes.feed * revolutions(block, code, state, end) : modes.feed;
        requireMoving(perMinute, block, code);
        if (state.rules.lathe && modes.feedMode == Code.G95 && modes.feed * modes.feedUnit > Survey.COARSE_FEED) {
            throw new BlockError(
                    Fault.IN_DOUBT,
                    block.has('F') ? block.column('F') : block.column(code),
                    "this feed is " + modes.shown(modes.feed * modes.feedUnit)
                            + " a revolution, which no turning tool takes; if it is meant a minute, add G98");
        }
        if (modes.feedMode == Code.G93) {
            return Feed.time(60 / perMinute);
        }
        return Feed.speed(perMinute * (rotary ? 1 : modes.feedUnit) / 60);
    }

    /** Returns rev/min at the slower end of a move. Under G96, {@link FeedControls} then lets a feed rise along it. */
    public static double revolutions(Block block, Code code, State state, Position end) {
        if (state.modes.speed == 0) {
            throw block.error(
                    Fault.NO_FEED, code, "a feed per revolution needs a spindle speed; give an S above zero first");
        }
        return Math.min(
                FeedControls.spindleSpeed(state, state.position.x()), FeedControls.spindleSpeed(state, end.x()));
    }

    public static void requireMoving(double perMinute, Block block, Code code) {
        if (perMinute < SLOWEST) {
            throw new BlockError(
                    Fault.NO_FEED,
                    block.has('F') ? block.column('F') : block.column(code),
                    "a feed of " + Numbers.shown(perMinute) + " a minute is too slow ever to finish; raise it");
        }
    }
}
