package dev.kerf.plan.internal.chord;

import dev.kerf.gcode.Event;
import dev.kerf.gcode.Move;
import dev.kerf.machine.Axis;
import java.util.List;

/**
 * A straight piece of one move, or of several that run straight on. Never modified once it is given out.
 *
 * <p>An <em>arc length</em> is a distance along the chords since the last halt, over all six axes, counting a degree as a
 * millimetre.
 */
public final class Chord implements Step {
    public static final int LINEAR_AXES = 3;

    /** The share of its speed at which a chord is cruised. The rest is room for the plans that begin or end there. */
    private static final double CRUISING_SHARE = 1 - 1e-4;

    /** A move that begins within a chord, and the events that happen there. */
    public record Entry(double arcLength, Move move, List<Event> events) {}

    public final double[] start;
    public final double[] end;
    public final double startArcLength;
    public final double endArcLength;
    public final double length;

    /** What all of its moves demand. */
    public final MoveLimits limits;

    /** Whether the direction, the curvature, the feed or the tolerance changes at the start. */
    public final boolean startsAtJunction;

    /** The move at the start, the events that happen there, and the moves that begin later. */
    public final Move move;

    public final List<Event> events;
    public final List<Entry> entries;

    /** The time at the feed, or at the velocity limits if they are lower. */
    public final double seconds;

    /** The time between rest and that speed. */
    public final double rampSeconds;

    /** The time without any override. */
    public final double programmedSeconds;

    /** Set by {@link FeatureClassifier} before the chord is given out. */
    boolean onFeature;

    private boolean startsCruising;
    private boolean endsCruising;

    public Chord(
            Bounds bounds,
            double[] start,
            double[] end,
            double startArcLength,
            MoveLimits limits,
            boolean startsAtJunction,
            List<Event> events) {
        this(
                bounds,
                start,
                end,
                new Entry(startArcLength, limits.source(), events),
                Double.NaN,
                limits,
                startsAtJunction,
                List.of());
    }

    /** An {@code endArcLength} that is no number follows from the length. */
    private Chord(
            Bounds bounds,
            double[] start,
            double[] end,
            Entry first,
            double endArcLength,
            MoveLimits limits,
            boolean startsAtJunction,
            List<Entry> entries) {
        this.start = start;
        this.end = end;
        length = distance(start, end, Axis.COUNT);
        startArcLength = first.arcLength;
        this.endArcLength = Double.isNaN(endArcLength) ? startArcLength + length : endArcLength;
        this.limits = limits;
        this.startsAtJunction = startsAtJunction;
        move = first.move;
        events = first.events;
        this.entries = entries;
        seconds = secondsAt(bounds, limits);
        programmedSeconds = limits.feedScale() == 1 ? seconds : secondsAt(bounds, limits.withFeedScale(1));
        double ramp = 0;
        for (int axis = 0; axis < Axis.COUNT; axis++) {
            if (end[axis] != start[axis]) {
                double own = bounds.rampSeconds(axis, Math.abs(end[axis] - start[axis]) / seconds);
                ramp = own > ramp ? own : ramp;
            }
        }
        rampSeconds = ramp;
    }

    private double secondsAt(Bounds bounds, MoveLimits feeds) {
        double time = feeds.secondsAtFeed(start, end);
        for (int axis = 0; axis < Axis.COUNT; axis++) {
            double travel = Math.abs(end[axis] - start[axis]);
            time = travel > time * bounds.velocity[axis] ? travel / bounds.velocity[axis] : time;
        }
        return time;
    }

    /** Whether this is part of a line or arc that someone meant, and not of a facet of a curve. */
    public boolean isOnFeature() {
        return onFeature;
    }

    /** Whether a cruise hands over at the start, so that the motion has the {@link #cruisingSpeed} there. */
    public boolean startsCruising() {
        return startsCruising;
    }

    public boolean endsCruising() {
        return endsCruising;
    }

    /** Whether both are parts of one move, or of one run of merged moves. */
    @SuppressWarnings("ReferenceEquality") // Equal limits may be those of the next turn of a loop.
    public boolean hasLimitsOf(Chord other) {
        return limits == other.limits;
    }

    public double cruisingSeconds() {
        return seconds / CRUISING_SHARE;
    }

    /** In arc length a second. */
    public double cruisingSpeed() {
        return length / cruisingSeconds();
    }

    /** The distance between two points over their first {@code axes} coordinates. */
    public static double distance(double[] from, double[] to, int axes) {
        double squared = 0;
        for (int axis = 0; axis < axes; axis++) {
            squared += (to[axis] - from[axis]) * (to[axis] - from[axis]);
        }
        return Math.sqrt(squared);
    }

    /** The part between two shares of the way. A move that begins just where it ends belongs to the next part. */
    public Chord part(Bounds bounds, double from, double to) {
        double fromArcLength = arcLengthAt(from);
        double toArcLength = arcLengthAt(to);
        int first = from == 0 ? 0 : entriesBefore(fromArcLength);
        Entry opening = from == 0
                ? opening()
                : new Entry(fromArcLength, first == 0 ? move : entries.get(first - 1).move, List.of());
        List<Entry> inner = entries.subList(first, to == 1 ? entries.size() : entriesBefore(toArcLength));
        Chord part = new Chord(
                bounds, pointAt(from), pointAt(to), opening, toArcLength, limits, startsAtJunction && from == 0, inner);
        return part.like(this, startsCruising && from == 0, endsCruising && to == 1);
    }

    /** The part up to a share of the way, from which a cruise goes on. */
    public Chord runUp(Bounds bounds, double share) {
        return part(bounds, 0, share).like(this, false, true);
    }

    /** The part from a share of the way, up to which a cruise has come. */
    public Chord runOut(Bounds bounds, double share) {
        return part(bounds, share, 1).like(this, true, false);
    }

    /** This chord under other limits of the same move. */
    Chord withLimits(Bounds bounds, MoveLimits other) {
        return new Chord(bounds, start, end, opening(), endArcLength, other, startsAtJunction, entries)
                .like(this, startsCruising, endsCruising);
    }

    /** This chord and the moves that run straight on from it, up to a point. */
    Chord extended(Bounds bounds, double[] point, List<Entry> more) {
        return new Chord(bounds, start, point, opening(), Double.NaN, limits, startsAtJunction, more);
    }

    private Entry opening() {
        return new Entry(startArcLength, move, events);
    }

    private Chord like(Chord whole, boolean fromCruise, boolean intoCruise) {
        onFeature = whole.onFeature;
        startsCruising = fromCruise;
        endsCruising = intoCruise;
        return this;
    }

    private int entriesBefore(double arcLength) {
        int count = 0;
        while (count < entries.size() && entries.get(count).arcLength < arcLength) {
            count++;
        }
        return count;
    }

    private double arcLengthAt(double share) {
        return share == 1 ? endArcLength : startArcLength + share * (endArcLength - startArcLength);
    }

    private double[] pointAt(double share) {
        double[] point = end.clone();
        for (int axis = 0; axis < Axis.COUNT && share < 1; axis++) {
            point[axis] = start[axis] + share * (end[axis] - start[axis]);
        }
        return point;
    }

    /** Names the source lines of some chords, for the log. */
    public static String lines(List<Chord> chords) {
        return "lines " + chords.get(0).move.line() + " to "
                + chords.get(chords.size() - 1).move.line();
    }

    /** The index of the first chord that ends after {@code arcLength}, or of the last chord. */
    public static int indexAt(List<Chord> chords, double arcLength) {
        int low = 0;
        int high = chords.size() - 1;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (chords.get(middle).endArcLength > arcLength) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }
}
