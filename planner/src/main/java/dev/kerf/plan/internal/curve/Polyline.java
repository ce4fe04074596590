package dev.kerf.plan.internal.curve;

import dev.kerf.machine.Axis;
import dev.kerf.plan.internal.chord.Bounds;
import dev.kerf.plan.internal.chord.Chord;
import dev.kerf.plan.internal.chord.MoveLimits;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A window's chords as flat arrays over the axes that move, with the tube that the curve must stay in. Arrays by
 * vertex or chord and by dimension are indexed {@code i * dimensions + d}. Never modified.
 */
public final class Polyline {
    /** The most of the tolerance that is kept back for the straight lines between ticks. */
    private static final double MOST_TICK_SAG = 0.3;

    /**
     * A corner gains no speed from more tolerance than the feed covers in half of its ramp, and fine detail would be lost
     * for nothing. These seconds of feed are allowed in any case, so that cells need not be shorter than that.
     */
    private static final double USEFUL_SECONDS = 0.006;

    /** Seconds of feed after a step in feed for which the curve keeps to the time law. */
    private static final double STEP_SECONDS = 0.03;

    /** The ratio of feeds from which a junction is a step in feed. */
    private static final double FEED_STEP = 2;

    /**
     * On the slow side of a step, whatever the curve strays along the path is travelled at the slow feed. So the tube
     * there is this share of the way covered in a ramp, which is what a corner at that feed can use.
     */
    private static final double STEP_TUBE_SHARE = 0.04;

    /** Two shapes are one if their lengths and times agree to this, in mm and seconds. It is room for rounding alone. */
    private static final double SAME = 1e-10;

    /** How many cells resolve the quickest corner. */
    private static final double CELLS_IN_CORNER = 3.5;

    /** Seconds: the longest cell with which the tube can still narrow in time after a junction. */
    public static final double WIDEST_NEAR_JUNCTION = 0.02;

    public final List<Chord> chords;
    public final Bounds bounds;
    public final int count;
    public final int dimensions;

    /** The axis index of each dimension. */
    public final int[] axes;

    /** The square of each dimension's factor in a distance: 1 for mm, and more or less for degrees. */
    public final double[] metric;

    public final double[] point;
    public final double[] arcLength;

    /** By chord: the change in each coordinate for a unit of arc length. */
    public final double[] direction;

    /** By chord: how far the curve may be from it near a junction, and away from any, mm. */
    public final double[] tube;

    public final double[] farTube;

    /** By chord: the most acceleration across the path for which the lines between ticks stay in tolerance. */
    public final double[] turningLimit;

    /** By chord: the shortest cell that is of use along it, s. */
    public final double[] finestCell;

    /** By chord: whether the curve must keep to the time law as well as to the path, as it must beside a faster feed. */
    public final boolean[] keepsTime;

    /** By chord: see {@link Chord#isOnFeature}. */
    public final boolean[] feature;

    /** By chord, so that later passes need not visit the chords: see {@link Chord} and {@link MoveLimits}. */
    public final double[] seconds;

    public final double[] rampSeconds;
    public final double[] tolerance;
    public final double[] linearFeed;
    public final double[] totalFeed;
    final double[] programmedSeconds;
    private final boolean[] startsAtJunction;

    /** In arc length a second at either end: zero for rest, or the speed of the cruise that hands over or goes on there. */
    public final double startSpeed;

    public final double endSpeed;

    public final Reach reach;
    public final double widestTube;

    /** {@code alsoMoving} marks axes that count as moving even if the chords hold them still. */
    public Polyline(List<Chord> chords, Bounds machineBounds, boolean[] alsoMoving) {
        this.chords = chords;
        count = chords.size();
        startSpeed = chords.get(0).startsCruising() ? chords.get(0).cruisingSpeed() : 0;
        endSpeed = chords.get(count - 1).endsCruising() ? chords.get(count - 1).cruisingSpeed() : 0;
        double[] origin = chords.get(0).start;
        double[] extent = extent(chords);
        bounds = machineBounds.lessRounding(IntStream.range(0, Axis.COUNT)
                .mapToDouble(axis -> Math.abs(origin[axis]) + extent[axis])
                .toArray());
        axes = IntStream.range(0, Axis.COUNT)
                .filter(axis -> extent[axis] > 0 || alsoMoving[axis])
                .toArray();
        dimensions = axes.length;
        metric = new double[dimensions];
        double rotaryScale = dimensions > 0 && axes[dimensions - 1] >= Chord.LINEAR_AXES ? rotaryScale() : 1;
        for (int d = 0; d < dimensions; d++) {
            metric[d] = axes[d] < Chord.LINEAR_AXES ? 1 : rotaryScale * rotaryScale;
        }
        point = new double[(count + 1) * dimensions];
        arcLength = new double[count + 1];
        direction = new double[count * dimensions];
        feature = new boolean[count];
        seconds = new double[count];
        rampSeconds = new double[count];
        tolerance = new double[count];
        linearFeed = new double[count];
        totalFeed = new double[count];
        programmedSeconds = new double[count];
        startsAtJunction = new boolean[count];
        copyChords();
        tube = new double[count];
        farTube = new double[count];
        turningLimit = new double[count];
        finestCell = new double[count];
        keepsTime = new boolean[count];
        widestTube = setTubes();
        reach = new Reach(this);
    }

    /** The farthest that each axis gets from the start. */
    private static double[] extent(List<Chord> chords) {
        double[] extent = new double[Axis.COUNT];
        double[] origin = chords.get(0).start;
        for (int i = 0; i < chords.size(); i++) {
            widen(extent, origin, chords.get(i).end);
        }
        return extent;
    }

    /** The mm that a degree counts for. */
    private double rotaryScale() {
        double scale = 0;
        for (Chord chord : chords) {
            scale = Math.max(scale, chord.limits.rotaryScale());
        }
        return scale;
    }

    private static void widen(double[] extent, double[] origin, double[] point) {
        for (int axis = 0; axis < Axis.COUNT; axis++) {
            double away = Math.abs(point[axis] - origin[axis]);
            extent[axis] = away > extent[axis] ? away : extent[axis];
        }
    }

    private void copyChords() {
        arcLength[0] = chords.get(0).startArcLength;
        for (int d = 0; d < dimensions; d++) {
            point[d] = chords.get(0).start[axes[d]];
        }
        for (int i = 0; i < count; i++) {
            copy(i, chords.get(i));
        }
    }

    private void copy(int i, Chord chord) {
        arcLength[i + 1] = chord.endArcLength;
        double perArcLength = arcLength[i + 1] > arcLength[i] ? 1 / (arcLength[i + 1] - arcLength[i]) : 0;
        for (int d = 0; d < dimensions; d++) {
            point[(i + 1) * dimensions + d] = chord.end[axes[d]];
            direction[i * dimensions + d] = (chord.end[axes[d]] - chord.start[axes[d]]) * perArcLength;
        }
        feature[i] = chord.isOnFeature();
        seconds[i] = chord.seconds;
        rampSeconds[i] = chord.rampSeconds;
        tolerance[i] = chord.limits.tolerance();
        linearFeed[i] = chord.limits.linearFeed();
        totalFeed[i] = chord.limits.totalFeed();
        programmedSeconds[i] = chord.programmedSeconds;
        startsAtJunction[i] = chord.startsAtJunction;
    }

    /** Shares out each chord's tolerance, and returns the widest tube. */
    private double setTubes() {
        double mostAcceleration = 0;
        for (int d = 0; d < dimensions; d++) {
            mostAcceleration += metric[d] * bounds.acceleration[axes[d]] * bounds.acceleration[axes[d]];
        }
        // A straight line between ticks sags from the curve by a T² / 8.
        double sagPerAcceleration = bounds.machine.period() * bounds.machine.period() / 8;
        double tickSag = Math.sqrt(mostAcceleration) * sagPerAcceleration;
        double widest = 0;
        boolean[] besideFaster = besideFasterFeeds();
        for (int i = 0; i < count; i++) {
            Chord chord = chords.get(i);
            MoveLimits limits = chord.limits;
            double allowedSag = MOST_TICK_SAG * (limits.blends() ? limits.tolerance() : bounds.machine.tolerance());
            turningLimit[i] = tickSag > allowedSag ? allowedSag / sagPerAcceleration : Double.POSITIVE_INFINITY;
            double lost = limits.sag() + MoveLimits.REPEAT_SHARE * limits.tolerance();
            double speed = Math.min(limits.linearFeed(), Math.sqrt(squaredDistance(i, i + 1)) / chord.seconds);
            double useful = Math.max(MoveLimits.ON_PATH, speed * Math.max(USEFUL_SECONDS, chord.rampSeconds / 2));
            tube[i] =
                    Math.min(useful, limits.tolerance() - lost - (limits.blends() ? Math.min(tickSag, allowedSag) : 0));
            double stepTube = Math.max(MoveLimits.ON_PATH, STEP_TUBE_SHARE * speed * chord.rampSeconds);
            keepsTime[i] = besideFaster[i] && stepTube < tube[i];
            tube[i] = keepsTime[i] ? stepTube : tube[i];
            farTube[i] =
                    limits.blends() ? Math.min(tube[i], MoveLimits.FAR_SHARE * limits.tolerance() - lost) : tube[i];
            widest = Math.max(widest, tube[i]);
            finestCell[i] = i > 0 && tube[i] == tube[i - 1] ? finestCell[i - 1] : finestCell(tube[i]);
        }
        return widest;
    }

    /** Marks the chords on the slow side of each step in feed. */
    private boolean[] besideFasterFeeds() {
        boolean[] beside = new boolean[count];
        for (int vertex = 1; vertex < count; vertex++) {
            if (linearFeed[vertex - 1] != linearFeed[vertex] || totalFeed[vertex - 1] != totalFeed[vertex]) {
                Chord before = chords.get(vertex - 1);
                Chord after = chords.get(vertex);
                if (after.limits.slows(before) > FEED_STEP) {
                    mark(beside, vertex, 1);
                }
                if (before.limits.slows(after) > FEED_STEP) {
                    mark(beside, vertex - 1, -1);
                }
            }
        }
        return beside;
    }

    private void mark(boolean[] marks, int first, int sense) {
        double marked = 0;
        for (int i = first; i >= 0 && i < count && marked < STEP_SECONDS; i += sense) {
            marks[i] = true;
            marked += seconds[i];
        }
    }

    private double finestCell(double tolerance) {
        double finest = WIDEST_NEAR_JUNCTION;
        for (int d = 0; d < dimensions; d++) {
            finest = Math.min(finest, cornerSeconds(d, tolerance) / CELLS_IN_CORNER);
        }
        return finest;
    }

    /** About how long one dimension takes to round a corner within a tolerance, by its jerk or its acceleration. */
    public double cornerSeconds(int d, double tolerance) {
        return bounds.cornerSeconds(axes[d], tolerance / Math.sqrt(metric[d]));
    }

    /** Whether another path is this one in another place, and asks the same of a curve. */
    public boolean hasShapeOf(Polyline other) {
        boolean same = Arrays.equals(axes, other.axes)
                && Arrays.equals(metric, other.metric)
                && Arrays.equals(feature, other.feature)
                && Arrays.equals(startsAtJunction, 1, count, other.startsAtJunction, 1, other.count)
                && (startSpeed > 0) == (other.startSpeed > 0)
                && (endSpeed > 0) == (other.endSpeed > 0)
                && agree(tube, other.tube)
                && agree(farTube, other.farTube)
                && agree(programmedSeconds, other.programmedSeconds);
        for (int i = dimensions; same && i < point.length; i++) {
            int d = i % dimensions;
            same = Math.abs((point[i] - point[d]) - (other.point[i] - other.point[d])) <= SAME;
        }
        return same;
    }

    private static boolean agree(double[] one, double[] other) {
        for (int i = 0; i < one.length; i++) {
            if (!(Math.abs(one[i] - other[i]) <= SAME)) {
                return false;
            }
        }
        return true;
    }

    public double squaredDistance(int vertex, int other) {
        double squared = 0;
        for (int d = 0; d < dimensions; d++) {
            double step = point[other * dimensions + d] - point[vertex * dimensions + d];
            squared += metric[d] * step * step;
        }
        return squared;
    }

    /** The tube at a vertex: the narrower of its two chords'. */
    public double tubeAt(int vertex) {
        return Math.min(tube[Math.max(0, vertex - 1)], tube[Math.min(count - 1, vertex)]);
    }

    public boolean isJunction(int vertex) {
        return vertex > 0 && vertex < count && startsAtJunction[vertex];
    }

    /** The chord at an arc length, searched from a chord near it. */
    public int chordAt(double at, int near) {
        return TimeLaw.nodeAt(arcLength, at, near);
    }

    public double coordinate(int chord, double at, int d) {
        return point[chord * dimensions + d] + (at - arcLength[chord]) * direction[chord * dimensions + d];
    }
}
