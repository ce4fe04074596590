package dev.kerf.plan.internal.chord;

import dev.kerf.gcode.Line;
import dev.kerf.gcode.TipMove;
import dev.kerf.machine.Axis;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Tells the lines and arcs that someone meant from the facets of a curve. The true curve bulges past its facets, so the
 * tool may too; it may not swing outside a feature. Chords wait here until it is known which they are.
 */
final class FeatureClassifier {
    /** mm: anything shorter may be a facet. The rule says 2, and 30 degrees; these err towards features. */
    private static final double LEAST_LENGTH = 1.99;

    static final double GENTLE = Math.toRadians(29.5);

    /** A curve bulges by length × turn / 8 past a facet, which may be this many tolerances. */
    private static final double MOST_BULGE = 1.98;

    /**
     * A line that turns this sharply at both ends is no facet however short it is, but a plunge, a retract or a step over.
     * The rules do not ask for that. Below this many tolerances it may be noise, which is better smoothed.
     */
    private static final double SQUARE = Math.toRadians(80);

    private static final double LEAST_STEP = 4;

    /** mm: a swing that bends the motors' path more tightly is a curve of its own, and no line. The rule says 2,500. */
    private static final double STRAIGHT_RADIUS = 2000;

    private final ArrayDeque<Step> ready = new ArrayDeque<>();
    private final List<Chord> undecided = new ArrayList<>();

    /** Of the line or arc in hand: its length so far, the turn at its start, and whether it has proved a feature. */
    private double length;

    private double firstTurn = Math.PI;
    private boolean proved;

    /** The latest swing, and whether it is such a curve. */
    private @Nullable TipMove swing;

    private boolean swingBends;

    /** Takes the next chord, and the {@link Junction#turn} at its start. */
    void add(Chord chord, double turn) {
        if (chord.limits.move() instanceof TipMove move && bends(move)) {
            begin(turn == Junction.NONE ? Math.PI : turn, Math.PI);
            ready.add(chord);
            return;
        }
        if (turn != Junction.NONE) {
            begin(turn, turn);
        }
        length += chord.length;
        undecided.add(chord);
        // Nobody cuts a facet into pieces.
        if (proved || ((turn == Junction.NONE || !chord.entries.isEmpty()) && length >= LEAST_LENGTH)) {
            proved = true;
            release(true);
        }
    }

    /** Ends the line or arc in hand with one turn, and begins the next with another. */
    private void begin(double lastTurn, double turn) {
        decide(lastTurn);
        length = 0;
        firstTurn = turn;
        proved = false;
    }

    void add(KnownMotion halt) {
        decide(Math.PI);
        ready.add(halt);
    }

    /** Gives up waiting for what follows, which could make a feature of anything. */
    void flush() {
        release(true);
    }

    @Nullable
    Step poll() {
        return ready.poll();
    }

    /** An arc of radius r bulges by L²/8r from a chord of length L. */
    @SuppressWarnings("ReferenceEquality") // Only to skip work.
    private boolean bends(TipMove move) {
        if (move != swing) {
            swing = move;
            double[] middle = move.start().towards(move.end(), 0.5).toArray();
            double bulge = Chord.distance(move.pointAt(0.5).toArray(), middle, Axis.COUNT);
            double chord = Chord.distance(move.start().toArray(), move.end().toArray(), Axis.COUNT);
            swingBends = move.swings() && move.path() instanceof Line && 8 * STRAIGHT_RADIUS * bulge > chord * chord;
        }
        return swingBends;
    }

    private void decide(double lastTurn) {
        if (!undecided.isEmpty()) {
            double turn = Math.max(firstTurn, lastTurn);
            double tolerance = undecided.get(0).limits.programmedTolerance();
            boolean squareStep = Math.min(firstTurn, lastTurn) >= SQUARE
                    && length > LEAST_STEP * tolerance
                    && undecided.get(0).limits.move() instanceof Line;
            release(squareStep
                    || (length >= LEAST_LENGTH && (turn >= GENTLE || length * turn / 8 > MOST_BULGE * tolerance)));
        }
    }

    private void release(boolean feature) {
        for (int i = 0; i < undecided.size(); i++) {
            Chord chord = undecided.get(i);
            chord.onFeature = feature;
            ready.add(chord);
        }
        undecided.clear();
    }
}
