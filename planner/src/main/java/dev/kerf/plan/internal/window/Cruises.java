package dev.kerf.plan.internal.window;

import dev.kerf.gcode.Line;
import dev.kerf.machine.Axis;
import dev.kerf.plan.internal.chord.Bounds;
import dev.kerf.plan.internal.chord.Chord;
import dev.kerf.plan.internal.chord.KnownMotion;
import dev.kerf.plan.internal.chord.MoveWalk;
import dev.kerf.plan.internal.chord.Step;
import dev.kerf.plan.internal.span.Span;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Takes out of a program's chords what needs no planning, because the machine is at its feed there whatever else it does.
 *
 * <pre>
 *   lines    o-----------------o--o-------------o-o-o-o--------------o
 *   steps    run-up|   cruise, with blends  |run-out chords run-up| cruise
 * </pre>
 *
 * An <em>anchor</em> is a line with room to stop at both ends. Between that room the motion is known, and what lies on
 * one side has no say on the other. A <em>cruise</em> begins on an anchor, and goes on to the next for as long as each
 * corner on the way has a {@link CruiseBlend}. So a slow job costs by its corners, and not by its hours.
 */
final class Cruises {
    /** A stop takes the way of half a ramp's time at the feed. A spline's takes a little more than an S-curve's. */
    private static final double RAMPS_TO_STOP = 0.6;

    /** A planned blend reaches up to this many times a corner's time into a line. */
    private static final double CORNERS_TO_BLEND = 1.5;

    /** Within a few ticks of a corner, the sag of the lines between them may cut the acceleration limits. */
    private static final double LEAST_TICKS = 10;

    /**
     * A blend is a little slower than a planned corner, which keeps the feed. Together they may lose this share of the
     * time, saved up over so many seconds at most.
     */
    private static final double LOSS_SHARE = 0.005;

    private static final double SAVING_SECONDS = 4;

    /** Bounds on what is held back: the moves since the last anchor, and the spans of a cruise. */
    private static final int MOST_HELD = 256;

    /** A line that is being cruised, and the blend into it. */
    private record Entered(Chord line, CruiseBlend blend) {}

    private final Bounds bounds;
    private final Supplier<@Nullable Step> source;
    private final ArrayDeque<Step> ready = new ArrayDeque<>();

    /** The last anchor and the short lines after it; empty unless a cruise is under way. */
    private final List<Entered> lines = new ArrayList<>();

    private int movesHeld;
    private List<Span> spans = new ArrayList<>();
    private double savedSeconds;

    /** Whether the machine is at rest before the chords that come next, and whether it was before the cruise. */
    private boolean atRest = true;

    private boolean beganAtRest;

    /** By axis: its time for a corner under the tolerance and scale that were last asked about. */
    private final double[] cornerSeconds = new double[Axis.COUNT];

    private double tolerance;
    private double rotaryScale;

    /** {@code source} gives null only after its last step, which is a halt. */
    Cruises(Bounds bounds, Supplier<@Nullable Step> source) {
        this.bounds = bounds;
        this.source = source;
    }

    /** The next step, or null after the last. */
    @Nullable
    Step next() {
        while (ready.isEmpty()) {
            Step step = source.get();
            if (step == null) {
                return null;
            }
            take(step);
            atRest = step.isHalt();
        }
        return ready.remove();
    }

    private void take(Step step) {
        if (step.isHalt() && beganAtRest && lines.size() == 1) {
            // A line between two halts has its exact S-curve.
            ready.add(lines.remove(0).line);
        }
        Chord line = step instanceof Chord chord && chord.limits.move() instanceof Line ? chord : null;
        if (!lines.isEmpty()) {
            if (line != null && blendsInto(line)) {
                return;
            }
            leave();
        }
        if (line != null && isAnchor(line)) {
            lines.add(new Entered(line, CruiseBlend.NONE));
            beganAtRest = atRest;
            movesHeld = 0;
        } else {
            ready.add(step);
        }
    }

    private boolean blendsInto(Chord line) {
        Chord before = lines.get(lines.size() - 1).line;
        CruiseBlend blend = movesHeld < MOST_HELD ? CruiseBlend.between(bounds, before, line) : null;
        savedSeconds = LOSS_SHARE * Math.min(SAVING_SECONDS, savedSeconds / LOSS_SHARE + before.seconds);
        if (blend == null || blend.loss > savedSeconds) {
            return false;
        }
        savedSeconds -= blend.loss;
        lines.add(new Entered(line, blend));
        movesHeld += 1 + line.entries.size();
        if (isAnchor(line)) {
            for (int i = 0; i < lines.size() - 1; i++) {
                cruise(lines.get(i), lines.get(i + 1).blend);
            }
            lines.subList(0, lines.size() - 1).clear();
            beganAtRest = false;
            movesHeld = 0;
            if (spans.size() >= MOST_HELD) {
                releaseSpans();
            }
        }
        return true;
    }

    /** Ends the cruise on the last anchor. */
    private void leave() {
        Chord anchor = lines.get(0).line;
        cruise(lines.get(0), CruiseBlend.NONE);
        releaseSpans();
        ready.add(anchor.runOut(bounds, 1 - shareToStop(anchor)));
        lines.subList(1, lines.size()).forEach(later -> ready.add(later.line));
        lines.clear();
    }

    /** Adds a line's spans, less the run-up and the run-out that take the place of a blend. */
    private void cruise(Entered entered, CruiseBlend exit) {
        Chord line = entered.line;
        double from = entered.blend == CruiseBlend.NONE ? shareToStop(line) : 0;
        double to = exit == CruiseBlend.NONE ? 1 - shareToStop(line) : 1;
        if (from > 0) {
            ready.add(line.runUp(bounds, from));
        }
        CruiseShape shape = new CruiseShape(bounds, line, entered.blend, exit);
        List<Chord> part = List.of(from == 0 && to == 1 ? line : line.part(bounds, from, to));
        double last = to * line.cruisingSeconds();
        DoubleBinaryOperator timeAt = (arcLength, start) ->
                Math.max(start, Math.min(last, (arcLength - line.startArcLength) / line.cruisingSpeed()));
        spans.addAll(MoveWalk.spans(part, shape, from * line.cruisingSeconds(), last, false, timeAt));
    }

    private void releaseSpans() {
        ready.add(new KnownMotion(spans, false));
        spans = new ArrayList<>();
    }

    private boolean isAnchor(Chord line) {
        return line.seconds > line.rampSeconds && shareToStop(line) < 0.5;
    }

    private double shareToStop(Chord line) {
        double seconds = RAMPS_TO_STOP * line.rampSeconds + CORNERS_TO_BLEND * cornerSeconds(line);
        return Math.max(seconds, LEAST_TICKS * bounds.machine.period()) / line.seconds;
    }

    /** The time for a corner of the slowest axis that moves along a line. */
    private double cornerSeconds(Chord line) {
        if (line.limits.tolerance() != tolerance || line.limits.rotaryScale() != rotaryScale) {
            tolerance = line.limits.tolerance();
            rotaryScale = line.limits.rotaryScale();
            for (int axis = 0; axis < Axis.COUNT; axis++) {
                double scale = axis < Chord.LINEAR_AXES ? 1 : rotaryScale;
                cornerSeconds[axis] = bounds.cornerSeconds(axis, tolerance / scale);
            }
        }
        double seconds = 0;
        for (int axis = 0; axis < Axis.COUNT; axis++) {
            seconds =
                    line.end[axis] != line.start[axis] && cornerSeconds[axis] > seconds ? cornerSeconds[axis] : seconds;
        }
        return seconds;
    }
}
