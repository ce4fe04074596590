package dev.kerf.gcode.internal.motion;

import dev.kerf.gcode.Arc.Plane;
import dev.kerf.gcode.Fault;
import dev.kerf.gcode.Feed;
import dev.kerf.gcode.FeedControl;
import dev.kerf.gcode.PathMode;
import dev.kerf.gcode.Spline;
import dev.kerf.gcode.internal.state.FeedControls;
import dev.kerf.gcode.internal.state.OpenNurbs;
import dev.kerf.gcode.internal.state.State;
import dev.kerf.gcode.internal.state.Toolpath;
import dev.kerf.gcode.internal.syntax.Block;
import dev.kerf.gcode.internal.syntax.Code;
import dev.kerf.gcode.internal.text.Limits;
import dev.kerf.gcode.internal.text.Numbers;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Position;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;

/** G5 (cubic), G5.1 (quadratic) and G5.2 to G5.3 (NURBS), each as one exact curve. */
public final class Splines {
    private static final int DEFAULT_ORDER = 3;

    /** Weights further than this factor from 1 make a corner in all but name, and overflow the curve's derivatives. */
    private static final double WEIGHT_RANGE = 1e6;

    private Splines() {}

    /** Fanuc switches its look-ahead with G5 P and G5.1 Q, which have none of a spline's other words. */
    public static boolean isSmoothingSwitch(Block block, Code code) {
        return (code == Code.G5 && block.has('P') && !block.hasAny(Block.AXES | Block.mask("IJQ")))
                || (code == Code.G5_1 && block.has('Q') && !block.hasAny(Block.mask("IJ")));
    }

    public static void run(Block block, Code code, State state, PathMode mode) {
        if (code == Code.G5_3) {
            close(block, state, mode);
            return;
        }
        if (code != Code.G5_2 && !block.hasUnused(Block.AXES | Block.POLAR | Block.mask("IJPQ"))) {
            return;
        }
        state.requireNoCompensation(code.toString(), block.column(code));
        state.requireOnPath(block, code);
        Plane plane = state.modes.plane;
        if (code != Code.G5_2 && plane != Plane.XY) {
            throw block.refusal(Fault.INVALID_TARGET, code, "lies in the XY plane; select G17 first");
        }
        for (Axis axis : Axis.ALL) {
            if (axis != plane.first() && axis != plane.second() && block.has(Block.letter(axis))) {
                throw block.error(
                        Fault.INVALID_TARGET,
                        Block.letter(axis),
                        "a spline stays in its plane; move " + axis + " on a line of its own");
            }
        }
        if (code == Code.G5_2) {
            addPoint(block, state);
        } else {
            bezier(block, code, state, mode);
        }
    }

    private static void bezier(Block block, Code code, State state, PathMode mode) {
        Position start = state.path.position;
        Position end = Targets.of(block, state);
        Position lead;
        if (block.has('I') || block.has('J')) {
            if (code == Code.G5) {
                block.require('I', code, "the first control point's offset along X");
                block.require('J', code, "the first control point's offset along Y");
            }
            lead = offset(start, block.get('I', 0), block.get('J', 0), state);
        } else if (state.cubic != null && state.cubic.end().equals(start)) {
            lead = state.cubic.points().get(2).towards(start, 2);
        } else {
            throw block.refusal(
                    Fault.MISSING_WORD, code, "needs I and J, the way to its first control point; add them");
        }
        List<Position> points = List.of(start, lead, end);
        if (code == Code.G5) {
            double p = block.require('P', code, "the second control point's offset from the end along X");
            double q = block.require('Q', code, "the second control point's offset from the end along Y");
            points = List.of(start, lead, offset(end, p, q, state), end);
        }
        List<Double> weights = Collections.nCopies(points.size(), 1.0);
        Spline spline =
                make(state.line, Feeds.of(block, code, state, end, false), mode, points, weights, points.size(), state);
        state.cubic = code == Code.G5 ? spline : null;
    }

    private static Position offset(Position from, double x, double y, State state) {
        double[] point = state.frames.toProgram(from);
        point[0] += x * state.modes.unit;
        point[1] += y * state.modes.unit;
        return state.frames.toMachine(point, from);
    }

    /** The first control point is where the tool stands. A P with no axis word on the opening line is its weight. */
    private static void addPoint(Block block, State state) {
        boolean placed = block.hasUnused(Block.AXES | Block.POLAR);
        OpenNurbs last = state.nurbs;
        int order = last == null ? DEFAULT_ORDER : last.order();
        if (block.has('L')) {
            order = Math.max(DEFAULT_ORDER, block.whole('L', Limits.SPLINE_ORDER, "the curve's order"));
        }
        if (last == null) {
            last = new OpenNurbs(
                    null, state.path.position, !placed && block.has('P') ? weight(block) : 1, 1, order, state.line);
        }
        if (placed) {
            block.require('P', Code.G5_2, "the control point's weight");
            last = new OpenNurbs(last, Targets.of(block, state), weight(block), last.count() + 1, order, last.line());
        }
        if (last.count() > Limits.SPLINE_POINTS) {
            throw Limits.exceeded(Limits.SPLINE_POINTS, 0, "this curve has more than %s control points; split it");
        }
        state.nurbs = new OpenNurbs(last.before(), last.point(), last.weight(), last.count(), order, last.line());
    }

    private static double weight(Block block) {
        double weight = block.get('P');
        if (!(weight >= 1 / WEIGHT_RANGE && weight <= WEIGHT_RANGE)) {
            throw block.refusal(
                    Fault.INVALID_TARGET,
                    'P',
                    "cannot be a weight; give one from " + Numbers.shown(1 / WEIGHT_RANGE) + " to "
                            + Limits.shown(WEIGHT_RANGE));
        }
        return weight;
    }

    private static void close(Block block, State state, PathMode mode) {
        OpenNurbs last = state.nurbs;
        state.nurbs = null;
        state.modes.motion = Code.G80;
        if (last == null) {
            throw block.error(Fault.MISSING_WORD, Code.G5_3, "G5.3 has no curve to close; open one with G5.2");
        }
        if (last.count() < last.order()) {
            throw block.error(
                    Fault.INVALID_TARGET,
                    Code.G5_3,
                    "a curve of order " + last.order() + " needs as many control points, and this has " + last.count()
                            + "; add points, or lower L");
        }
        Deque<Position> points = new ArrayDeque<>();
        Deque<Double> weights = new ArrayDeque<>();
        for (OpenNurbs each = last; each != null; each = each.before()) {
            points.addFirst(each.point());
            weights.addFirst(each.weight());
        }
        if (!Toolpath.same(points.getFirst(), state.path.position) || state.compensation.isActive()) {
            throw block.error(
                    Fault.INVALID_TARGET,
                    Code.G5_3,
                    "only control points may stand between G5.2 and G5.3; move the other codes out");
        }
        Feed feed = Feeds.of(block, Code.G5_2, state, last.point(), false);
        make(last.line(), feed, mode, List.copyOf(points), List.copyOf(weights), last.order(), state);
    }

    private static Spline make(
            int line, Feed feed, PathMode mode, List<Position> points, List<Double> weights, int order, State state) {
        FeedControl control = FeedControls.of(state, feed, FeedControl.FREE);
        Spline spline = new Spline(line, feed, mode, control, points, weights, knots(points.size(), order));
        state.path.spline(spline);
        state.position = spline.end();
        return spline;
    }

    /** Returns evenly spaced knots, repeated at both ends so that the curve starts and ends on its control points. */
    private static List<Double> knots(int points, int order) {
        int spans = points - order + 1;
        List<Double> knots = new ArrayList<>();
        for (int i = 0; i < points + order; i++) {
            knots.add(Math.min(Math.max(i - order + 1, 0), spans) / (double) spans);
        }
        return knots;
    }
}
