package dev.kerf.gcode.internal.cycles;

import dev.kerf.gcode.Arc.Plane;
import dev.kerf.gcode.Dwell;
import dev.kerf.gcode.Event.Kind;
import dev.kerf.gcode.Fault;
import dev.kerf.gcode.Feed;
import dev.kerf.gcode.FeedControl;
import dev.kerf.gcode.FeedControl.Gearing;
import dev.kerf.gcode.PathMode;
import dev.kerf.gcode.internal.dialect.Trait;
import dev.kerf.gcode.internal.mcodes.Auxiliaries;
import dev.kerf.gcode.internal.motion.Feeds;
import dev.kerf.gcode.internal.motion.Targets;
import dev.kerf.gcode.internal.state.CycleSeries;
import dev.kerf.gcode.internal.state.CycleSeries.Pecks;
import dev.kerf.gcode.internal.state.FeedControls;
import dev.kerf.gcode.internal.state.Frames;
import dev.kerf.gcode.internal.state.Modes;
import dev.kerf.gcode.internal.state.State;
import dev.kerf.gcode.internal.state.Toolpath;
import dev.kerf.gcode.internal.state.Vector2;
import dev.kerf.gcode.internal.syntax.Block;
import dev.kerf.gcode.internal.syntax.Code;
import dev.kerf.gcode.internal.text.Limits;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Position;
import java.util.EnumSet;
import java.util.function.IntConsumer;

/**
 * The drilling, tapping and boring cycles, with LinuxCNC's moves. An instance makes one block's holes. It works in
 * program coordinates, and a level is a coordinate along the axis across the plane.
 */
public final class Cycles {

    /** In mm. A peck that ends this close to the bottom is the last. */
    private static final double LEAST_PECK = 1e-9;

    /** In mm. No tap is finer or coarser. */
    private static final double FINEST_TAP = 0.01;

    private static final double COARSEST_TAP = 25.4;

    /** In mm. A feed a minute below the first, which gives a pitch below the second, is itself a pitch. */
    private static final double PITCH_LIKE = 6.5;

    private static final double FINE_TAP = 0.05;

    private final State state;
    private final CycleSeries series;
    private final Axis axis;
    private final PathMode mode;
    private final double[] point;
    private final double top;
    private final double bottom;
    private final double clear;
    /** How far a tap or G89 comes out at its feed. */
    private final double fedOutTo;

    private final Feed feed;

    /** The spindle's, for which the feed was worked out, in rev/min. */
    private final double speedAtStart;

    private Cycles(Block block, CycleSeries series, double[] point, State state) {
        this.state = state;
        this.series = series;
        this.point = point;
        Modes modes = state.modes;
        axis = axis(state);
        // Rounding a corner would cut the hole short or drag the drill across its edge.
        mode = modes.path.kind() == PathMode.Kind.BLEND ? PathMode.EXACT_PATH : modes.path;
        top = modes.incremental ? series.startLevel() + series.r() : series.r();
        bottom = modes.incremental ? top + series.depth() : series.depth();
        clear = modes.retractToStart || series.code().boresBack() ? Math.max(series.startLevel(), top) : top;
        fedOutTo = state.rules.has(Trait.FANUC_HOLES) ? top : clear;
        feed = Feeds.of(block, series.code(), state, state.position, false);
        speedAtStart = FeedControls.spindleSpeed(state, state.position.x());
        if (series.code().taps()) {
            requirePitch(block);
        }
        if (series.code().boresBack() && top > bottom) {
            throw block.error(
                    Fault.INVALID_TARGET,
                    series.code(),
                    "a back bore cuts from R, beyond the hole, up to " + axis + "; lower R");
        } else if (top < bottom && !series.code().boresBack()) {
            throw block.error(
                    Fault.INVALID_TARGET,
                    series.code(),
                    "the hole's bottom (" + modes.shown(bottom) + ") is above its R level (" + modes.shown(top)
                            + "); lower " + axis + " or raise R");
        }
    }

    public static void run(Block block, Code code, State state) {
        state.requireNoCompensation(code.toString(), block.column(code));
        if (state.modes.feedMode == Code.G93) {
            throw block.refusal(Fault.NO_FEED, code, "cannot run on inverse-time feed; select G94 first");
        }
        if (code.taps()) {
            Threads.requireAbility(block, code, state);
        } else if (code == Code.G76 || code == Code.G87 || code.boresBack()) {
            Auxiliaries.requireOrientation(code.toString(), block.column(code), state);
        }
        if (code.taps()
                && state.modes.spindle == Kind.SPINDLE_OFF
                && !state.modes.spindleInDoubt
                && !state.rules.has(Trait.TAP_STARTS_SPINDLE)) {
            throw block.refusal(
                    Fault.NO_FEED,
                    code,
                    "would tap with the spindle off; start it with " + (code == Code.G84 ? "M3" : "M4")
                            + ", or give --dialect haas-mill, where the cycle starts it");
        }
        double[] point = state.frames.toProgram(state.position);
        CycleSeries series =
                HoleWords.read(block, code, state, point[axis(state).ordinal()]);
        state.cycle = series;
        new Cycles(block, series, point, state).drill(block);
    }

    /** Haas's G70, G71 and G72: the cycle in force, at each hole of a circle or an arc about the tool, or of a line from it. */
    public static void pattern(Block block, Code code, State state) {
        CycleSeries series = state.cycle;
        if (series == null) {
            throw block.refusal(Fault.MISSING_WORD, code, "needs a canned cycle in force; put one before it, with L0");
        }
        double size =
                block.require('I', code, code == Code.BOLT_LINE ? "the spacing" : "the radius") * state.modes.unit;
        block.require('L', code, "the number of holes");
        int holes = block.whole('L', Limits.MOVES_FROM_BLOCK, "the number of holes");
        double first = block.get('J', 0);
        double step = code == Code.BOLT_ARC
                ? block.require('K', code, "the angle between holes")
                : code == Code.BOLT_CIRCLE ? 360.0 / holes : 0;
        state.path.column = block.column(code);
        state.path.spend(holes);
        double[] point = state.frames.toProgram(state.position);
        Plane plane = state.modes.plane;
        Vector2 centre = Vector2.of(Position.of(point), plane);
        Cycles cycles = new Cycles(
                block, series.incremental() == state.modes.incremental ? series : series.inOtherMode(), point, state);
        cycles.drill(holes, hole -> {
            double angle = Math.toRadians(first + hole * step);
            Vector2 place = centre.plus(Vector2.atAngle(angle).times(code == Code.BOLT_LINE ? hole * size : size));
            place.putInto(point, plane);
        });
    }

    static Kind reverse(Kind turning) {
        return turning == Kind.SPINDLE_CLOCKWISE ? Kind.SPINDLE_COUNTERCLOCKWISE : Kind.SPINDLE_CLOCKWISE;
    }

    /** Returns the axis along which holes run. */
    static Axis axis(State state) {
        return state.rules.lathe ? Axis.Z : state.modes.plane.normal();
    }

    private void drill(Block block) {
        // Fanuc counts repeats with K.
        char count = !block.has('L') && block.hasUnused('K') && !state.rules.has(Trait.NO_REPEATS_BY_K) ? 'K' : 'L';
        int holes = block.hasUnused(count) ? block.whole(count, Limits.MOVES_FROM_BLOCK, "the number of repeats") : 1;
        if (holes > 0 && pecks().after(Limits.MOVES_FROM_BLOCK / holes) < top - bottom) {
            throw Toolpath.tooManyMoves(block.has('Q') ? block.column('Q') : block.column(series.code()));
        }
        state.path.spend(holes);
        if (holes == 0) { // Fanuc and Haas set a cycle up so, without drilling.
            Targets.advance(point, block, state, axis);
            rapid(point[axis.ordinal()]);
            return;
        }
        drill(holes, hole -> Targets.advance(point, block, state, axis));
    }

    /** {@code place} moves the point over the hole of a number, from 0. */
    private void drill(int holes, IntConsumer place) {
        if (series.startLevel() < top) {
            rapid(top);
        }
        for (int hole = 0; hole < holes; hole++) {
            double level = point[axis.ordinal()];
            place.accept(hole);
            rapid(hole == 0 && Frames.settle(level, top) > top ? level : clear);
            if (!series.code().boresBack()) {
                rapid(top);
            }
            hole();
        }
    }

    /** A pitch given as F under G94, or a feed under G95, would break the tap. */
    private void requirePitch(Block block) {
        double perMinute = 60 * feed.value();
        double pitch = perMinute / tapSpeed();
        if (Double.isFinite(pitch)
                && (pitch > COARSEST_TAP || pitch < (perMinute < PITCH_LIKE ? FINE_TAP : FINEST_TAP))) {
            throw block.error(
                    Fault.IN_DOUBT,
                    series.code(),
                    "F and S give this tap a pitch of " + state.modes.shown(pitch)
                            + (pitch > COARSEST_TAP
                                    ? "; check them, and whether F is meant a minute"
                                    : ", and F looks like a pitch itself; select feed per revolution, or give the pitch times S"));
        }
    }

    private void hole() {
        Kind turning = state.modes.spindle;
        switch (series.code()) {
            case G73, G83 -> peck();
            case G74, G84 -> tap(series.code() == Code.G84 ? Kind.SPINDLE_CLOCKWISE : Kind.SPINDLE_COUNTERCLOCKWISE);
            case G85 -> {
                toBottom();
                cut(top);
            }
            case G86 -> {
                toBottom();
                Auxiliaries.orient(state);
            }
            case G76 -> {
                toBottom();
                Auxiliaries.orient(state);
                sidestep(1);
                rapid(clear);
                sidestep(-1);
            }
            case G87 -> backBore(turning, bottom, series.bore().get(axis) + (state.modes.incremental ? bottom : 0));
            case BACK_BORE, HAAS_BACK_BORE -> backBore(turning, top, bottom);
            case G88 -> {
                boreAndPause(turning);
                return;
            }
            case G89 -> {
                toBottom();
                cut(fedOutTo);
            }
            default -> toBottom();
        }
        rapid(clear);
        if (!series.code().taps()) {
            // The cycles that orient the spindle start it again.
            Auxiliaries.spindle(state, turning);
        }
    }

    /** A series remembers its pecks through cycles that make none. */
    private Pecks pecks() {
        Pecks pecks =
                switch (series.code()) {
                    case G73, G83 -> series.pecks();
                    case G74, G84 -> state.rules.has(Trait.PECK_TAPPING) ? series.pecks() : Pecks.NONE;
                    default -> Pecks.NONE;
                };
        double scale = scale(axis);
        return scale == 1 ? pecks : new Pecks(pecks.first() / scale, pecks.shrink() / scale, pecks.least() / scale);
    }

    /** Returns G51's factor along an axis, where the controller keeps a peck or a shift from it. */
    private double scale(Axis along) {
        return state.rules.has(Trait.FANUC_HOLES)
                ? Math.abs(state.frames.transform().factor(along))
                : 1;
    }

    private void peck() {
        double clearance = series.code() == Code.G83 ? state.options.g83Clearance : state.options.g73Clearance;
        for (int count = 1; top - pecks().after(count) > bottom + LEAST_PECK; count++) {
            double level = top - pecks().after(count);
            state.path.spend(1);
            cut(level);
            if (series.code() == Code.G83) {
                rapid(top);
            }
            rapid(level + clearance / scale(axis));
        }
        toBottom();
    }

    private void tap(Kind forward) {
        Auxiliaries.spindle(state, forward);
        double lead = Threads.way(forward) * 60 * feed.value() / tapSpeed();
        for (int count = 1; top - pecks().after(count) > bottom + LEAST_PECK; count++) {
            state.path.spend(1);
            stroke(top - pecks().after(count), lead, Gearing.Kind.TAP);
            Auxiliaries.turn(state, reverse(forward));
            stroke(top, lead, Gearing.Kind.TAP);
            Auxiliaries.turn(state, forward);
        }
        stroke(bottom, lead, Gearing.Kind.TAP);
        dwell();
        Auxiliaries.turn(state, reverse(forward));
        stroke(fedOutTo, lead, Gearing.Kind.TAP_OUT);
        Auxiliaries.turn(state, forward);
    }

    /** In rev/min. F a minute was worked out for the programmed S, even if the spindle cannot reach that. */
    private double tapSpeed() {
        Modes modes = state.modes;
        return modes.feedMode == Code.G95 || modes.surfaceSpeed ? speedAtStart : modes.speed;
    }

    /** Moves a tap to a level. With no S its pitch is unknown, and it is fed as a floating holder needs. */
    private void stroke(double level, double lead, Gearing.Kind kind) {
        if (Double.isFinite(lead)) {
            go(level, feed, Threads.stroke(kind, lead, top - point[axis.ordinal()], top - level));
            return;
        }
        state.assume(
                "tap speed",
                state.path.column,
                series.code() + " has no spindle speed, so it is fed at F and does not follow the spindle; give S");
        go(level, feed, new FeedControl(Gearing.NONE, null, EnumSet.allOf(FeedControl.Control.class)));
    }

    /** Goes down through the hole off centre, and cuts upwards from behind it. LinuxCNC then feeds back down. */
    private void backBore(Kind turning, double from, double to) {
        boolean fanuc = series.code().boresBack();
        if (fanuc) {
            Auxiliaries.orient(state);
        }
        sidestep(1);
        if (!fanuc) {
            Auxiliaries.orient(state);
        }
        rapid(from);
        sidestep(-1);
        Auxiliaries.spindle(state, turning);
        cut(to);
        if (fanuc) {
            dwell();
        } else {
            cut(from);
        }
        Auxiliaries.orient(state);
        sidestep(1);
        rapid(clear);
        sidestep(-1);
    }

    private void sidestep(int direction) {
        Plane plane = state.modes.plane;
        point[plane.first().ordinal()] += direction * series.bore().get(plane.first()) / scale(plane.first());
        point[plane.second().ordinal()] += direction * series.bore().get(plane.second()) / scale(plane.second());
        rapid(point[axis.ordinal()]);
    }

    /** The operator takes the tool out, so the programmed point is above the hole and no move goes there. */
    private void boreAndPause(Kind turning) {
        state.assume(
                "G88",
                state.path.column,
                "G88 leaves the tool for the operator to withdraw, so the next move is planned from the bottom of the"
                        + " hole; use G86 or G89 to withdraw under power");
        toBottom();
        Auxiliaries.spindle(state, Kind.SPINDLE_OFF);
        state.emit(Kind.PAUSE, 0);
        Auxiliaries.spindle(state, turning);
        point[axis.ordinal()] = clear;
        state.position = state.frames.toMachine(point, state.position);
    }

    private void toBottom() {
        cut(bottom);
        dwell();
    }

    private void dwell() {
        if (series.dwell() > 0) {
            state.emit(new Dwell(state.line, series.dwell()));
        }
    }

    private void rapid(double level) {
        go(level, Feed.RAPID, FeedControl.FREE);
    }

    private void cut(double level) {
        go(level, feed, FeedControl.FREE);
    }

    private void go(double level, Feed speed, FeedControl feedControl) {
        point[axis.ordinal()] = level;
        state.moveTo(state.frames.toMachine(point, state.position), speed, mode, feedControl);
    }
}
