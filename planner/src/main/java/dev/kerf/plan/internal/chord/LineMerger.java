package dev.kerf.plan.internal.chord;

import dev.kerf.gcode.Feed;
import dev.kerf.gcode.Line;
import dev.kerf.gcode.PathMode;
import dev.kerf.machine.Axis;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Holds back the last chord, and merges into it the lines that run straight on, as those of a laser's raster do. */
final class LineMerger {
    /** mm or degrees: how far a line may end off the chord's direction. It is room for rounding alone. */
    private static final double ASTRAY = 1e-9;

    /** The same as a share of each axis's own step. Beside a rotary axis, the least step of XYZ decides the speed. */
    private static final double ASTRAY_SHARE = 1e-6;

    /** These bound how far the program is read before a chord is given out. The seconds are beyond two ramps. */
    private static final int MOST_ENTRIES = 1024;

    private static final double MOST_SECONDS = 1;

    private final Bounds bounds;
    private final FeatureClassifier next;
    private @Nullable Chord first;
    private double turn;
    private List<Chord.Entry> entries = new ArrayList<>();
    private double[] end = new double[Axis.COUNT];
    private double length;

    LineMerger(Bounds bounds, FeatureClassifier next) {
        this.bounds = bounds;
        this.next = next;
    }

    /** Takes a chord, and the {@link Junction#turn} at its start. */
    void begin(Chord chord, double turnAtStart) {
        release();
        first = chord;
        turn = turnAtStart;
        end = chord.end;
        length = chord.length;
    }

    /** Whether a line from the end of the chord to {@code point} is more of the same. */
    boolean admits(Line line, double[] point) {
        if (first == null
                || entries.size() == MOST_ENTRIES
                || length * first.seconds > (MOST_SECONDS + 2 * first.rampSeconds) * first.length
                || !(first.limits.source() instanceof Line before)
                || !goesOn(first.start, point)) {
            return false;
        }
        // Under G93 one F word is not one speed.
        return line.feed().equals(before.feed())
                && line.feed().kind() != Feed.Kind.TIME
                && line.mode().equals(before.mode())
                && line.feedControl().equals(before.feedControl())
                && line.mode().kind() != PathMode.Kind.EXACT_STOP;
    }

    private boolean goesOn(double[] start, double[] point) {
        double along = 0;
        for (int axis = 0; axis < Axis.COUNT; axis++) {
            along += (point[axis] - end[axis]) * (end[axis] - start[axis]);
        }
        double share = along / (length * length);
        for (int axis = 0; axis < Axis.COUNT; axis++) {
            double off = point[axis] - end[axis] - share * (end[axis] - start[axis]);
            if (Math.abs(off) > ASTRAY || Math.abs(off) > ASTRAY_SHARE * Math.abs(point[axis] - end[axis])) {
                return false;
            }
        }
        return share > 0;
    }

    /** Merges a line that it {@link #admits}, and returns the arc length of its end. */
    double merge(Chord.Entry entry, double[] point) {
        Chord chord = Objects.requireNonNull(first);
        entries.add(entry);
        end = point;
        length = Chord.distance(chord.start, point, Axis.COUNT);
        return chord.startArcLength + length;
    }

    /** Gives the chord out as it stands. */
    void release() {
        if (first != null && entries.isEmpty()) {
            next.add(first, turn);
        } else if (first != null) {
            next.add(first.extended(bounds, end, entries), turn);
            entries = new ArrayList<>();
        }
        first = null;
    }
}
