package dev.kerf.plan.internal.chord;

import dev.kerf.gcode.FeedControl;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The chords up to the next halt or cruise, read as they are needed, from which windows are cut.
 *
 * <p>Distance is counted here in <em>horizons</em>. One horizon is so much path that what lies beyond it has no say in
 * the motion here: the braking distance, and the reach of the fit.
 */
public final class Stretch {
    /** Seconds over which the fit feels a change in the path. */
    private static final double FIT_REACH = 0.15;

    /** What a full reversal adds. The machine all but stops there, however high the feed. */
    private static final double REVERSAL_HORIZONS = 0.1;

    /** A zigzag up to this many tolerances deep is smoothed away, and slows nothing. */
    private static final double SMOOTHED_DEPTH = 0.8;

    /** Bounds a window's memory. Where a horizon has more chords, the speed is that which can be braked within them. */
    private static final int MOST_CHORDS_IN_HORIZON = 20_000;

    /** The memory that a merged move holds, in that of a chord. */
    private static final double ENTRY_WEIGHT = 0.25;

    private final Bounds bounds;
    private final Supplier<@Nullable Step> source;
    private final double longestChordSeconds;
    private final ArrayDeque<Step> unread = new ArrayDeque<>();
    private final List<Chord> chords = new ArrayList<>();
    private long partsRead;
    private double feedScale = 1;
    private @Nullable KnownMotion end;

    /** {@code source} gives null when it has nothing for now; longer chords than the given time are split. */
    public Stretch(Bounds bounds, Supplier<@Nullable Step> source, double longestChordSeconds) {
        this.bounds = bounds;
        this.source = source;
        this.longestChordSeconds = longestChordSeconds;
    }

    public int size() {
        return chords.size();
    }

    /** Whether there is a chord at {@code index}, reading up to it if need be. */
    public boolean has(int index) {
        while (chords.size() <= index && end == null && lookAhead(1)) {
            if (unread.element() instanceof Chord whole) {
                long parts = Math.max(1, (long) Math.ceil(whole.seconds / longestChordSeconds));
                chords.add(scaled(
                        parts == 1 ? whole : whole.part(bounds, (double) partsRead / parts, (partsRead + 1.0) / parts),
                        feedScale));
                if (++partsRead == parts) {
                    partsRead = 0;
                    unread.remove();
                }
            } else {
                end = (KnownMotion) unread.remove();
            }
        }
        return index < chords.size();
    }

    /** Takes the whole stretch if none of it has been read and it is one chord of at most the given time. */
    public @Nullable Chord takeLoneChord(double longestSeconds) {
        if (chords.isEmpty()
                && end == null
                && partsRead == 0
                && lookAhead(2)
                && unread.getFirst() instanceof Chord lone
                && lone.seconds <= longestSeconds
                && unread.getLast().isHalt()) {
            unread.remove();
            return lone;
        }
        return null;
    }

    /** The halt or cruise that ends the stretch at vertex {@code index}; null if there are more chords, or none is known yet. */
    public @Nullable KnownMotion knownMotionAt(int index) {
        return has(index) ? null : end;
    }

    /** Moves on past that halt or cruise, to the next stretch. */
    public void finish() {
        chords.clear();
        end = null;
    }

    /** The vertex that lies {@code horizons} after vertex {@code from}, or the last one there is. */
    public int after(int from, double horizons) {
        int index = from;
        double most = Math.min(2, horizons) * MOST_CHORDS_IN_HORIZON;
        for (double left = horizons; left > 0 && most > 0 && has(index); index++) {
            left -= horizonsOf(index);
            most -= weight(chords.get(index));
        }
        return index;
    }

    /** The vertex that lies {@code horizons} before vertex {@code from}, or the first one that is kept. */
    public int before(int from, double horizons) {
        int index = from;
        double most = MOST_CHORDS_IN_HORIZON;
        for (double left = horizons; left > 0 && most > 0 && index > 0; ) {
            left -= horizonsOf(--index);
            most -= weight(chords.get(index));
        }
        return index;
    }

    /** The memory that a chord and its moves hold, in that of a plain chord. */
    public static double weight(Chord chord) {
        return 1 + ENTRY_WEIGHT * chord.entries.size();
    }

    public double arcLengthOf(int vertex) {
        return vertex < chords.size() ? chords.get(vertex).startArcLength : chords.get(vertex - 1).endArcLength;
    }

    /** The index of the chord at an arc length. */
    public int indexAt(double arcLength) {
        return Chord.indexAt(chords, arcLength);
    }

    /** A copy of the chords between two vertices. */
    public List<Chord> between(int from, int to) {
        return new ArrayList<>(chords.subList(from, to));
    }

    /** Forgets the chords before a vertex, which becomes vertex 0. */
    public void dropBefore(int vertex) {
        chords.subList(0, vertex).clear();
    }

    /** Scales the feed from a vertex on, in chords yet to be read too. */
    public void scaleFeed(int from, double scale) {
        feedScale = scale;
        for (int i = from; i < chords.size(); i++) {
            chords.set(i, scaled(chords.get(i), scale));
        }
    }

    /** The chord under a feed override, unless that is locked out. */
    public Chord scaled(Chord chord, double override) {
        double scale = override != 1 && chord.limits.move().feedControl().locks(FeedControl.Control.FEED_OVERRIDE)
                ? 1
                : override;
        return chord.limits.feedScale() == scale ? chord : chord.withLimits(bounds, chord.limits.withFeedScale(scale));
    }

    private boolean lookAhead(int count) {
        while (unread.size() < count) {
            Step step = source.get();
            if (step == null) {
                return false;
            }
            unread.add(step);
        }
        return true;
    }

    private double horizonsOf(int index) {
        Chord chord = chords.get(index);
        double horizons = chord.seconds / (chord.rampSeconds + FIT_REACH);
        if (index == 0) {
            return horizons;
        }
        Chord before = chords.get(index - 1);
        double along = 0;
        for (int axis = 0; axis < chord.end.length; axis++) {
            along += (chord.end[axis] - chord.start[axis]) * (before.end[axis] - before.start[axis]);
        }
        // The squared sine of half the turn, and how far the vertex sticks out in tolerances.
        double reversal = Math.max(0, 1 - along / (chord.length * before.length)) / 2;
        double depth = Math.min(chord.length, before.length) * Math.sqrt(reversal) / chord.limits.tolerance();
        return depth > SMOOTHED_DEPTH
                ? horizons + REVERSAL_HORIZONS * reversal * Math.min(1, depth - SMOOTHED_DEPTH)
                : horizons;
    }
}
