package dev.kerf.gcode.internal.motion;

import dev.kerf.gcode.Arc;
import dev.kerf.gcode.Arc.Plane;
import dev.kerf.gcode.Fault;
import dev.kerf.gcode.Feed;
import dev.kerf.gcode.FeedControl;
import dev.kerf.gcode.PathMode;
import dev.kerf.gcode.internal.state.Frames;
import dev.kerf.gcode.internal.state.Modes;
import dev.kerf.gcode.internal.state.State;
import dev.kerf.gcode.internal.state.Toolpath;
import dev.kerf.gcode.internal.state.Transform;
import dev.kerf.gcode.internal.state.Vector2;
import dev.kerf.gcode.internal.syntax.Block;
import dev.kerf.gcode.internal.syntax.Code;
import dev.kerf.gcode.internal.text.BlockError;
import dev.kerf.gcode.internal.text.Limits;
import dev.kerf.gcode.internal.text.Numbers;
import dev.kerf.machine.Position;

/** G2 and G3: finds the centre and the sweep, and refuses an arc whose numbers do not agree. */
public final class Arcs {
    /** How far two radii may differ: two roundings of 0.01 mm, or of 0.001 in, on both axes. As in LinuxCNC. */
    private static final double METRIC_SLACK = 0.02 * Math.sqrt(2);

    private static final double INCH_SLACK = 0.002 * Math.sqrt(2) * Numbers.INCH;

    /** A large arc may also be out by this share of its radius, up to a hundred times the slack. */
    private static final double RELATIVE_SLACK = 0.001;

    /** In mm. Ends that are closer than this make a full circle, and a smaller radius makes no arc. */
    private static final double CLOSED = 1e-6;

    /** In mm: how closely chords follow an arc whose plane is none of the machine's. */
    private static final double CHORD_SAG = 1e-4;

    private Arcs() {}

    public static void run(Block block, Code code, State state, PathMode mode) {
        state.requireOnPath(block, code);
        Plane plane = state.modes.plane;
        if (state.rules.lathe && plane != Plane.XZ && !block.hasAny(Block.mask("YJ"))) {
            throw block.error(
                    Fault.INVALID_TARGET,
                    code,
                    "this lathe arc has no Y, yet " + state.modes.planeCode() + " is in force; select G18");
        }
        double[] point = state.frames.toProgram(state.position);
        Position from = Position.of(point);
        Targets.advance(point, block, state, null);
        Position to = Position.of(point);
        Vector2 start = Vector2.of(from, plane);
        Vector2 end = Vector2.of(to, plane);
        if (end.minus(start).length() < CLOSED) {
            end = start;
            to = start.into(to, plane);
        }
        int direction = code == Code.G3 ? 1 : -1;
        Vector2 centre = block.has('R')
                ? centreFromRadius(block, state.modes, start, end, direction)
                : centreFromOffsets(block, code, state.modes, start, end);
        double sweep = start.minus(centre).sweepTo(end.minus(centre), direction)
                + direction * 2 * Math.PI * (turns(block) - 1);
        if (block.hasAny(Block.CORNER_WORDS)) {
            state.held.nextCorner = Corners.of(block, state);
        }
        make(block, code, from, to, centre, sweep, state, mode);
    }

    /** Makes an arc in the selected plane, from points in program coordinates. */
    public static void make(
            Block block,
            Code code,
            Position from,
            Position to,
            Vector2 centre,
            double sweep,
            State state,
            PathMode mode) {
        Plane plane = state.modes.plane;
        Frames frames = state.frames;
        Position target = state.toMachine(to);
        Feed feed = Feeds.of(block, code, state, target, false);
        double turn = sweep;
        if (frames.isTransformed()) {
            Transform transform = frames.transform();
            if (Math.abs(transform.factor(plane.first())) != Math.abs(transform.factor(plane.second()))) {
                throw block.error(
                        Fault.UNSUPPORTED,
                        code,
                        "an arc cannot be scaled by a different factor along each axis; scale it in the CAM program");
            }
            turn = transform.flips(plane) ? -sweep : sweep;
        }
        if (frames.tilts(plane)) {
            asChords(
                    new Arc(state.line, from, to, feed, mode, FeedControl.FREE, plane, centre.into(from, plane), sweep),
                    state);
        } else {
            state.arcTo(target, state.toMachine(centre.into(from, plane)), turn, feed, mode);
        }
    }

    private static int turns(Block block) {
        if (!block.hasUnused('P')) {
            return 1;
        }
        int turns = block.whole('P', Limits.ARC_TURNS, "the arc's number of turns");
        if (turns == 0) {
            throw block.error(Fault.INVALID_TARGET, 'P', "an arc makes at least one turn; write P1 or more, or no P");
        }
        return turns;
    }

    private static Vector2 centreFromRadius(Block block, Modes modes, Vector2 start, Vector2 end, int direction) {
        if (block.hasAny(Block.mask("IJK"))) {
            throw block.error(
                    Fault.UNUSED_WORD, 'R', "this arc has both a radius and a centre; remove R, or I, J and K");
        }
        double radius = block.get('R') * modes.unit;
        Vector2 chord = end.minus(start);
        double half = chord.length() / 2;
        if (half == 0) {
            throw block.error(
                    Fault.INVALID_TARGET, 'R', "R cannot place an arc that ends where it starts; give I, J or K");
        }
        if (half - Math.abs(radius) > slack(modes) || radius == 0) {
            throw block.refusal(
                    Fault.ARC_RADIUS,
                    'R',
                    "cannot reach an end that is " + modes.shown(2 * half) + " away; the radius must be at least "
                            + modes.shown(half));
        }
        // Rounding must not move a half circle's centre: the square root would turn 1e-16 into 1e-8.
        double rise = half > Math.abs(radius) * (1 - 1e-12) ? 0 : Math.sqrt(radius * radius - half * half);
        return start.plus(chord.times(0.5)).plus(chord.unit().left().times(rise * direction * Math.signum(radius)));
    }

    private static Vector2 centreFromOffsets(Block block, Code code, Modes modes, Vector2 start, Vector2 end) {
        char first = Block.offsetLetter(modes.plane.first());
        char second = Block.offsetLetter(modes.plane.second());
        char normal = Block.offsetLetter(modes.plane.normal());
        String letters = first < second ? first + " and " + second : second + " and " + first;
        // Some posts write all three offsets, with a zero across the plane.
        if (block.get(normal, 0) != 0 && !modes.absoluteCentres) {
            throw block.error(
                    Fault.UNUSED_WORD,
                    normal,
                    "an arc in " + modes.planeCode() + " takes " + letters + ", not " + normal
                            + "; select the arc's plane with G17, G18 or G19");
        }
        if (modes.absoluteCentres
                ? !(block.has(first) && block.has(second))
                : !(block.has(first) || block.has(second))) {
            throw block.refusal(
                    Fault.NO_ARC_CENTRE,
                    code,
                    "in " + modes.planeCode() + " needs a centre or a radius; give " + letters + ", or R");
        }
        Vector2 given = new Vector2(block.get(first, 0), block.get(second, 0)).times(modes.unit);
        Vector2 centre = modes.absoluteCentres ? given : start.plus(given);
        if (fits(centre, start, end, modes)) {
            return centre;
        }
        double startRadius = start.minus(centre).length();
        double endRadius = end.minus(centre).length();
        String cause = Math.min(startRadius, endRadius) < CLOSED
                ? "this arc's centre lies on one of its ends"
                : "this arc starts " + modes.shown(startRadius) + " from its centre and ends " + modes.shown(endRadius)
                        + " from it";
        String cure = "; check its end and " + letters + ", or post it with more decimals";
        if (fits(modes.absoluteCentres ? start.plus(given) : given, start, end, modes)) {
            cure = modes.absoluteCentres
                    ? "; it fits if " + letters + " are offsets from the start, so add G91.1"
                    : "; it fits if " + letters + " are absolute, so add G90.1 or turn on absolute arc centres";
        }
        throw new BlockError(Fault.INVALID_TARGET, block.firstColumn(Block.mask("IJK")), cause + cure);
    }

    private static boolean fits(Vector2 centre, Vector2 start, Vector2 end, Modes modes) {
        double startRadius = start.minus(centre).length();
        double endRadius = end.minus(centre).length();
        double relative = Math.min(RELATIVE_SLACK * Math.max(startRadius, endRadius), 100 * slack(modes));
        return Math.min(startRadius, endRadius) >= CLOSED
                && Math.abs(startRadius - endRadius) <= Math.max(slack(modes), relative);
    }

    private static double slack(Modes modes) {
        return modes.unit == 1 ? METRIC_SLACK : INCH_SLACK;
    }

    /** Follows an arc given in program coordinates, in a plane that the work system's rotation has turned. */
    private static void asChords(Arc arc, State state) {
        if (state.held.nextCorner != null) {
            throw new BlockError(
                    Fault.UNSUPPORTED,
                    "a corner cannot be cut in a plane that a rotation has tilted; program its move");
        }
        state.requireNoCompensation("a G18 or G19 arc in a rotated work system", state.path.column);
        double count = Math.ceil(Math.abs(arc.sweep()) / Math.min(0.5, Math.sqrt(8 * CHORD_SAG / arc.startRadius())));
        if (count > Limits.MOVES_FROM_BLOCK) {
            throw Toolpath.tooManyMoves(state.path.column);
        }
        Feed feed = arc.feed().kind() == Feed.Kind.TIME ? Feed.time(arc.feed().value() / count) : arc.feed();
        PathMode mode = arc.mode().kind() == PathMode.Kind.BLEND ? arc.mode() : PathMode.blend(CHORD_SAG);
        for (int i = 1; i <= count; i++) {
            Position end = state.toMachine(arc.pointAt(i / count));
            state.moveTo(end, feed, i == count ? arc.mode() : mode);
        }
    }
}
