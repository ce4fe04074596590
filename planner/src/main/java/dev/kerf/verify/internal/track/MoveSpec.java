package dev.kerf.verify.internal.track;

import dev.kerf.gcode.Arc;
import dev.kerf.gcode.Feed;
import dev.kerf.gcode.FeedControl;
import dev.kerf.gcode.FeedControl.Gearing;
import dev.kerf.gcode.Line;
import dev.kerf.gcode.Move;
import dev.kerf.gcode.PathMode;
import dev.kerf.gcode.Spline;
import dev.kerf.gcode.TipMove;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Machine;
import dev.kerf.verify.internal.Criteria;
import dev.kerf.verify.internal.Vectors;
import org.jspecify.annotations.Nullable;

/** What one move asks of the trajectory: its tolerances, its feed, and the stop at its end. */
public final class MoveSpec {
    /** How long before and after a junction the tolerance may be spent on it, in seconds. */
    public static final double NEAR_JUNCTION = 0.1;

    /** A G61 junction is a corner if it turns by more, in radians. Rounded coordinates kink a tangent by less. */
    private static final double CORNER = 0.0025;

    /** A G61 move that is no longer, in mm, is a repeated point and has no direction. */
    private static final double REPEAT = 0.002 * Criteria.ON_PATH;

    /** Two moves are parts of one if their directions, centres and speeds agree to this, in radians, mm and as a share. */
    private static final double SAME = 1e-6;

    /** A turn by no more is the rounding of doubles, in radians. */
    private static final double UNBENT = 1e-11;

    private static final double REVERSAL = Math.toRadians(179);

    /** The share within which two moves ask for the same speed. */
    private static final double SAME_SPEED = 1e-4;

    /** Its source line. */
    public final int line;

    public final double[] start;
    public final double[] end;
    public final Curve curve;
    public final PathMode.Kind mode;
    public final boolean isSpline;

    /** What is asked of the tool's tip, if the move is the tip's. All else here is then of the motors. */
    public final @Nullable TipSpec tip;

    /** Whether the program gives it as a line. */
    private final boolean isLine;

    /** How it follows the spindle. */
    public final FeedControl feedControl;

    /** Whether the direction or the speed changes at its start. */
    public boolean isCorner = true;

    /** For a thread, the highest feed of it and the thread moves next to it, in mm/s. */
    public double threadFeed;

    /** Whether it is a line at a feed that nothing but the operator may lower. */
    public final boolean isStraightCut;

    /** The factor on squared degrees that makes them squared mm. */
    public final double rotaryWeight;

    /** How far a sample may be from the path, in mm. */
    public final double tolerance;

    /** How far the straight lines between samples may be from a point of the path, in mm. */
    public final double passTolerance;

    /** How far rounding and the cutting into pieces may falsify a distance, in mm. */
    public final double blur;

    /** The part of the blur that is the rounding of doubles, in mm. */
    public final double noise;

    /** The highest speeds along XYZ and along ABC; zero for the one that the feed does not measure, and both for a swing. */
    public final double linearFeed;

    public final double rotaryFeed;

    /** The seconds that a G93 move takes at least; otherwise zero. */
    public final double leastTime;

    /** How far from an end the tool can get in {@link #NEAR_JUNCTION}, in mm. */
    private final double nearby;

    /** The speed over all axes that the feed asks for, in mm/s; not finite for a rapid or a swing. */
    private final double speed;

    private final Feed feed;

    /** The length over all six axes, with a degree counted as a mm. */
    private final double extent;

    private double toleranceBefore;
    private double toleranceAfter;

    /** The loosest of this move's and its neighbours' {@link #tolerance}. */
    public double loosest;

    /** The loosest of this move's and its neighbours' {@link #passTolerance}, and the one that counts at its end. */
    public double loosestPass;

    public double endPass;

    /** The line or arc that it is a part of. */
    public WholeMove whole;

    /** The index of its last piece; beyond all others until that is cut. */
    public long lastPiece = Long.MAX_VALUE;

    /** Whether it is a line that goes on from a line with no bend at all. */
    boolean runsStraightOn;

    /** Whether the path doubles back at its end. */
    public boolean reverses;

    /** Whether the machine has a reason to stop at its end, even if no stop is asked for. */
    boolean mayRest;

    public boolean mustRest;
    public double dwell;
    public int stopLine;

    /** The time at which the tool may first have been on this move. */
    public double entered;

    /** How many ticks had been without a step when the tool came within the tolerance of its end. */
    public long stillTicksOnArrival;

    /** The length in mm of the pieces that have been cut from it. */
    public double length;

    /** {@code before} is what the move before this one asked of the tip, if anything. */
    MoveSpec(Move move, Machine machine, Criteria criteria, @Nullable TipSpec before) {
        this(move, machine, criteria, before, scale(move, machine), 1);
    }

    /** {@code exactPass} is the factor on how near the lines between samples must pass under G61. */
    private MoveSpec(
            Move move, Machine machine, Criteria criteria, @Nullable TipSpec before, double scale, double exactPass) {
        tip = move instanceof TipMove ofTip ? new TipSpec(ofTip, machine, criteria, scale, before) : null;
        Move shape = move instanceof TipMove ofTip ? ofTip.path() : move;
        boolean swings = tip != null && tip.swings;
        line = move.line();
        stopLine = line;
        start = move.start().toArray();
        end = move.end().toArray();
        mode = move.mode().kind();
        isSpline = shape instanceof Spline;
        feed = move.feed();
        feedControl = move.feedControl();
        threadFeed = feedControl.gearing().kind() == Gearing.Kind.THREAD ? feed.value() : 0;
        isLine = shape instanceof Line;
        boolean followsSpindle = feedControl.gearing().followsAngle()
                || (feedControl.isPerRevolution() && machine.equipment().spindle() != null);
        isStraightCut = isLine && !swings && !feed.isRapid() && !followsSpindle;
        boolean blends = mode == PathMode.Kind.BLEND;
        tolerance = blends ? move.mode().toleranceOn(machine) : Criteria.ON_PATH;
        // Kerf keeps the motors within the tolerance too. Another controller owes that to the tip alone.
        double leverage = tip == null || criteria.exact() ? 1 : tip.leverage;
        double pass = blends ? tolerance : Math.max(Criteria.ON_PATH, machine.tolerance());
        passTolerance = leverage * (blends ? pass : exactPass * pass);
        loosest = leverage * tolerance;
        loosestPass = passTolerance;
        endPass = passTolerance;
        mustRest = mode == PathMode.Kind.EXACT_STOP;
        rotaryWeight = scale * scale;
        if (isLine && !swings) {
            curve = new Curve.Straight(start, end);
        } else if (tip != null) {
            curve = new MotorCurve((TipMove) move, tip, pass / 20, tolerance / 10_000);
        } else if (move instanceof Arc arc) {
            curve = new ArcCurve(arc, pass / 20, tolerance / 10_000);
        } else {
            curve = new SplineCurve((Spline) move, pass / 20, tolerance / 10_000, rotaryWeight);
        }
        extent = curve.length();
        whole = new WholeMove(tolerance, WholeMove.NO_FACET);

        double size = shape instanceof Arc arc ? 1 + arc.startRadius() * (1 + Math.abs(arc.sweep())) : 1;
        for (int i = 0; i < Axis.COUNT; i++) {
            size = Math.abs(start[i]) > size ? Math.abs(start[i]) : size;
            size = Math.abs(end[i]) > size ? Math.abs(end[i]) : size;
        }
        noise = 1e-13 * size + (tip == null ? 0 : tip.path.noise + 1e-13 * tip.arm);
        blur = curve.error + (criteria.resolution() / 2 + noise) * Math.sqrt(3 + 3 * rotaryWeight);

        double linear = curve.linearLength;
        double rotary = curve.rotaryLength;
        leastTime = feed.kind() == Feed.Kind.TIME ? feed.value() : 0;
        if (swings) {
            linearFeed = 0;
            rotaryFeed = 0;
        } else if (leastTime > 0) {
            linearFeed = linear / leastTime;
            rotaryFeed = rotary / leastTime;
        } else {
            linearFeed = linear > 0 || rotary == 0 ? feed.value() : 0;
            rotaryFeed = linearFeed > 0 ? 0 : feed.value();
        }
        double pace = linearFeed > 0 ? linearFeed / linear : rotaryFeed / rotary;
        speed = swings ? Double.POSITIVE_INFINITY : pace * Math.sqrt(linear * linear + rotaryWeight * rotary * rotary);
        nearby = NEAR_JUNCTION * (Double.isFinite(speed) ? speed : topSpeed(machine, scale));
    }

    /** The path of a tip in its frame. Under G61 the tip passes by up to {@code leverage} times what the motors may. */
    static MoveSpec ofTip(Move path, Machine machine, Criteria criteria, double leverage) {
        return new MoveSpec(path, machine, criteria, null, 0, leverage);
    }

    /** The mm that a degree counts for. */
    private static double scale(Move move, Machine machine) {
        return Math.max(move.mode().toleranceOn(machine), machine.tolerance()) / machine.rotaryTolerance();
    }

    /** The programmed speed, in mm/s or degrees/s. */
    public double feed() {
        return feed.value();
    }

    /** Settles what holds at the junction of this move and the next. */
    public void join(MoveSpec next) {
        if (threadFeed > 0 && next.threadFeed > 0) {
            threadFeed = Math.max(threadFeed, next.feed());
            next.threadFeed = Math.max(next.threadFeed, feed());
        }
        if (tip != null && next.tip != null) {
            tip.path.join(next.tip.path);
        }
        toleranceAfter = next.tolerance;
        next.toleranceBefore = tolerance;
        loosest = Math.max(loosest, next.tolerance);
        next.loosest = Math.max(next.loosest, tolerance);
        endPass = Math.max(passTolerance, next.passTolerance);
        loosestPass = Math.max(loosestPass, endPass);
        next.loosestPass = endPass;
        mustRest |= next.mode == PathMode.Kind.EXACT_STOP;

        double[] out = curve.direction(true);
        double[] in = next.curve.direction(false);
        double shorter = Math.min(extent, next.extent);
        mustRest |= mode == PathMode.Kind.EXACT_PATH
                && next.mode == mode
                && shorter > REPEAT
                && Vectors.angle(out, in, rotaryWeight) > CORNER;
        double turn = Vectors.angle(out, in, 1);
        reverses = shorter > Criteria.ROOM && turn >= REVERSAL;
        next.runsStraightOn = turn <= UNBENT && curve instanceof Curve.Straight && next.curve instanceof Curve.Straight;
        if (turn <= SAME && runsInto(next)) {
            next.whole = whole;
            next.isCorner = false;
        } else {
            boolean betweenLines = extent > 0 && isLine && next.isLine;
            whole.end(betweenLines ? turn : WholeMove.NO_FACET);
            next.whole = new WholeMove(next.tolerance, betweenLines ? turn : WholeMove.NO_FACET);
        }
        next.whole.extend(next.isLine && next.curve instanceof MotorCurve swing && swing.bends() ? 0 : next.extent);
    }

    /** How far a sample at this point may be from the move: near a junction, the looser tolerance counts. */
    public double toleranceAt(double[] point) {
        double allowed = tolerance;
        if (toleranceBefore > allowed && distance(point, start) <= nearby + toleranceBefore) {
            allowed = toleranceBefore;
        }
        if (toleranceAfter > allowed && distance(point, end) <= nearby + toleranceAfter) {
            allowed = toleranceAfter;
        }
        return allowed;
    }

    public double distance(double[] from, double[] to) {
        return Math.sqrt(Vectors.squaredDistance(from, to, rotaryWeight));
    }

    /** Whether the next move, which starts in the direction in which this one ends, is more of the same line or arc. */
    private boolean runsInto(MoveSpec next) {
        boolean sameShape = curve instanceof ArcCurve arc
                ? next.curve instanceof ArcCurve other && arc.sharesCentre(other, SAME)
                : curve instanceof Curve.Straight && next.curve instanceof Curve.Straight;
        if (tip != null || next.tip != null) {
            sameShape = tip != null && next.tip != null && tip.runsInto(next.tip);
        }
        // One F word is not one speed under G93, nor where it measures XYZ on one move and ABC on the other.
        boolean sameSpeed = feed.equals(next.feed) && !(Math.abs(speed / next.speed - 1) > SAME_SPEED);
        return sameShape && sameSpeed && mode == next.mode && tolerance == next.tolerance && !mustRest && !mayRest;
    }

    private static double topSpeed(Machine machine, double scale) {
        double sum = 0;
        for (Axis axis : machine.axes()) {
            double speed = machine.limits(axis).velocity() * (axis.isRotary() ? scale : 1);
            sum += speed * speed;
        }
        return Math.sqrt(sum);
    }
}
