package dev.kerf.plan.internal.chord;

import dev.kerf.gcode.Feed;
import dev.kerf.gcode.Move;
import dev.kerf.gcode.PathMode;
import dev.kerf.gcode.TipMove;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Kinematics.Rotation;
import dev.kerf.machine.Kinematics.TipFrame;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.machine.Vector3;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Turns the tolerance at the tool's tip into one for the motors, chord by chord.
 *
 * <p>The planner keeps the motors within t of their path, where a degree counts for s mm: |δx|² + s²|δθ|² ≤ t². That moves
 * the tip by δx − J δθ, where each column of J is the way that the tip goes for a degree of one axis. With σ the largest
 * singular value of J, Cauchy and Schwarz give at most t √(1 + σ²/s²), which must be within the tolerance. The rotary
 * tolerance sets the least s. Where σ is more, s is raised to it, so that the slides keep 71% of the tolerance however long
 * the tool is.
 *
 * <p>An axis that stands still all around a chord is not turned by any blend there, and is left out of J. So chords wait here
 * until it is known which axes those are, and work at fixed angles has the whole tolerance.
 */
final class TipTolerance {
    /**
     * Seconds of feed. An axis is held exactly where it has been still for 0.25 s and will be for as long, and what it does
     * beyond reaches two cells of 0.2 s further, at up to twice the feed.
     */
    private static final double AROUND = 1.5;

    private static final int MOST_WAITING = 20_000;

    /** t and s. Any larger s will do as well. */
    record Share(double tolerance, double rotaryScale) {}

    /** {@code start} is on the clock. */
    private record Waiting(Chord chord, double start) {}

    private final Bounds bounds;
    private final List<Axis> turning;
    private final ArrayDeque<Waiting> waiting = new ArrayDeque<>();
    private final ArrayDeque<Step> ready = new ArrayDeque<>();

    /** Seconds of feed so far, and by axis when it last moved. */
    private double clock;

    private final double[] lastMoved = new double[Axis.COUNT];

    TipTolerance(Bounds bounds) {
        this.bounds = bounds;
        turning = turningAxes(bounds.machine);
        Arrays.fill(lastMoved, Double.NEGATIVE_INFINITY);
    }

    private static List<Axis> turningAxes(Machine machine) {
        return machine.kinematics().rotations().stream().map(Rotation::axis).toList();
    }

    /** About the least that any chord of a move will get, which is what its cutting into chords must go by. */
    static Share least(Move source, double tolerance, Machine machine) {
        if (!(source instanceof TipMove move)) {
            return share(source, tolerance, 0, machine);
        }
        List<Axis> axes = turningAxes(machine);
        double lever = 0;
        for (double fraction = 0; fraction <= 1; fraction += 0.5) {
            lever = Math.max(lever, lever(move.frame(), move.path().pointAt(fraction), axes));
        }
        return share(move, tolerance, lever, machine);
    }

    /** How far the tool may leave a move, mm. A G93 swing may give up some of what it asks. */
    static double usable(Move move, Machine machine) {
        double asked = asked(move, machine);
        return move instanceof TipMove tip && tip.swings() && tip.feed().kind() == Feed.Kind.TIME
                ? asked * timedShare(tip, Bounds.rotaryScale(asked, machine))
                : asked;
    }

    private static double asked(Move move, Machine machine) {
        return move.mode().kind() == PathMode.Kind.BLEND ? move.mode().toleranceOn(machine) : MoveLimits.ON_PATH;
    }

    /**
     * The share k of the slides' tolerance t under which a G93 swing keeps its time, while the angles keep all of theirs, t/s. The
     * feed caps the speed of all axes together, so what the slides save by a short cut lets the rotary axes hurry. With that room at
     * either end, a way of x mm and r degrees shrinks by a share of 2 t √(k²x² + r²/s²) / (x² + r²). That is held to the share by
     * which the move's two ends are in doubt anyway, which is 2 t at each, over √(x² + s² r²). Up to an s of 3.7, k is 1.
     */
    private static double timedShare(TipMove move, double scale) {
        double[] start = move.start().toArray();
        double[] end = move.end().toArray();
        double slides = Chord.distance(start, end, Chord.LINEAR_AXES);
        double degrees = new Vector3(end[3] - start[3], end[4] - start[4], end[5] - start[5]).length();
        double room = 2 * (slides * slides + degrees * degrees) / Math.hypot(slides, degrees * scale);
        double share = Math.sqrt((room - degrees / scale) * (room + degrees / scale)) / slides;
        return scale > 1 && share < 1 ? share : 1;
    }

    void add(Step step) {
        if (step instanceof Chord chord) {
            waiting.add(new Waiting(chord, clock));
            clock += chord.programmedSeconds;
            for (Axis axis : turning) {
                int i = axis.ordinal();
                lastMoved[i] = chord.start[i] != chord.end[i] ? clock : lastMoved[i];
            }
            while (!waiting.isEmpty() && (isKnown(waiting.element()) || waiting.size() > MOST_WAITING)) {
                release(isKnown(waiting.element()));
            }
        } else {
            while (!waiting.isEmpty()) {
                release(true);
            }
            ready.add(step);
            Arrays.fill(lastMoved, Double.NEGATIVE_INFINITY);
        }
    }

    /** Gives up waiting for what follows, in which any axis may turn. */
    void flush() {
        while (!waiting.isEmpty()) {
            release(false);
        }
    }

    @Nullable
    Step poll() {
        return ready.poll();
    }

    private boolean isKnown(Waiting first) {
        return !(first.chord.limits.source() instanceof TipMove)
                || clock - first.start - first.chord.programmedSeconds >= AROUND
                || turningNear(first).size() == turning.size();
    }

    private List<Axis> turningNear(Waiting first) {
        List<Axis> near = new ArrayList<>(turning);
        near.removeIf(axis -> lastMoved[axis.ordinal()] < first.start - AROUND);
        return near;
    }

    private void release(boolean known) {
        Waiting first = waiting.remove();
        Chord chord = first.chord;
        if (chord.limits.source() instanceof TipMove move) {
            List<Axis> axes = known ? turningNear(first) : turning;
            TipFrame frame = move.frame();
            double lever = axes.isEmpty()
                    ? 0
                    : Math.max(
                            lever(frame, frame.tip(Position.of(chord.start)), axes),
                            lever(frame, frame.tip(Position.of(chord.end)), axes));
            chord = chord.withLimits(
                    bounds, chord.limits.with(share(move, chord.limits.programmedTolerance(), lever, bounds.machine)));
        }
        ready.add(chord);
    }

    /** σ in mm a degree. The bound on an eigenvalue by their mean and spread is exact for one axis and for two. */
    private static double lever(TipFrame frame, Position tip, List<Axis> axes) {
        int count = axes.size();
        Vector3[] columns = new Vector3[count];
        double sum = 0;
        double sumOfSquares = 0;
        for (int i = 0; i < count; i++) {
            columns[i] = Vector3.of(frame.motorRates(tip, Position.ZERO.with(axes.get(i), 1)));
            sum += columns[i].dot(columns[i]);
            for (int j = 0; j <= i; j++) {
                double product = columns[i].dot(columns[j]);
                sumOfSquares += (i == j ? 1 : 2) * product * product;
            }
        }
        double mean = sum / Math.max(1, count);
        double variance = Math.max(0, sumOfSquares / Math.max(1, count) - mean * mean);
        return Math.sqrt(mean + Math.sqrt(variance * Math.max(0, count - 1)));
    }

    private static Share share(Move move, double tolerance, double lever, Machine machine) {
        double asked = asked(move, machine);
        double scale = Math.max(lever, Bounds.rotaryScale(asked, machine) * (tolerance / asked));
        if (lever == 0) {
            return new Share(tolerance, scale);
        }
        double firstOrder = tolerance / Math.hypot(1, lever / scale);
        // An error in the angles also turns J and the other errors, by at most twice its own size.
        return new Share(firstOrder / (1 + 2 * Math.toRadians(firstOrder / scale)), scale);
    }
}
