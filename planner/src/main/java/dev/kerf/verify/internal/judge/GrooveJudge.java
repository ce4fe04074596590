package dev.kerf.verify.internal.judge;

import dev.kerf.gcode.FeedControl.Gearing;
import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Machine;
import dev.kerf.verify.Verdict.Violation;
import dev.kerf.verify.Verdict.Violation.Kind;
import dev.kerf.verify.internal.Findings;
import dev.kerf.verify.internal.Vectors;
import dev.kerf.verify.internal.track.MoveSpec;
import dev.kerf.verify.internal.track.Trail;
import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/**
 * Holds threads and taps against the spindle's angle. The tool's <em>offset</em> is how many revolutions it is ahead of its
 * groove. The pitch is true while the offset stays the same, and the phase is true if it is zero.
 *
 * <p>A pass is cut into stretches where the tool slows for a corner. The pitch must be true along each, but for a ramp at its
 * ends, and the phase in the one with the longest move. Kerf's own taps have no such ramps. Another controller may have its zero
 * elsewhere, so there each tap, and the first pass at each pitch and speed, sets its own phase.
 */
public final class GrooveJudge {
    /** A ramp may be this many times as long as the limits need, since they also serve for following the spindle. */
    private static final double RAMP_ROOM = 4;

    /** Below this share of its feed, the tool has slowed for a corner. */
    private static final double SLOWED = 0.6;

    /** Somewhere in a pass, the tool must reach this share of the pitch. */
    private static final double REACHED = 0.98;

    /** Over fewer tolerances than this, a pass cannot be told from the moves next to it. */
    private static final double LEAST_LENGTH = 4;

    /** A sample that waits until the tool has gone {@code clearAt} mm along the pass with no corner. */
    private record Sample(double offset, MoveSpec move, double time, double clearAt) {}

    private final Machine machine;
    private final Findings findings;
    private final Trail trail;
    private final ArrayDeque<Sample> waiting = new ArrayDeque<>();
    private double lastAngle;
    private double lastSpeed;

    // Of the pass: the move in hand, its longest so far, the way along it, and the most of its pitch that a step has
    // made.
    private @Nullable MoveSpec move;
    private @Nullable MoveSpec longest;
    private double travelled;
    private double mostPitch;

    // Of the stretch: where it began, its first offset, whether it has blended a corner, and its sample that is
    // furthest out of phase.
    private double stretchStart;
    private double firstOffset = Double.NaN;
    private boolean blends;
    private @Nullable Sample furthest;

    /** The same sample of the stretch with the longest move, and whether that is the stretch in hand. */
    private @Nullable Sample furthestOfLongest;

    private boolean inLongest;

    /** The offset that counts as true, and the move from which it was learnt. */
    private double phase;

    private @Nullable MoveSpec phaseMove;

    GrooveJudge(Machine machine, Findings findings, Trail trail) {
        this.machine = machine;
        this.findings = findings;
        this.trail = trail;
    }

    /** Judges the latest sample, which lies on the {@code nearest} move, with the spindle at an angle in revolutions. */
    void accept(MoveSpec nearest, double angle) {
        // A sample on a junction still belongs to the move before, so that both steps beside a stop are seen on leaving
        // it.
        MoveSpec last = move;
        MoveSpec spec = last != null && last.distance(trail.now, last.end) <= last.noise ? last : nearest;
        Gearing gearing = spec.feedControl.gearing();
        if (spec != move && (move != null || gearing.followsAngle())) {
            enter(spec);
        }
        if (gearing.followsAngle()) {
            double length = along(spec, spec.end);
            double along = along(spec, trail.now);
            double step = along - along(spec, trail.before);
            travelled += Math.abs(step);
            lastSpeed = speed();
            mostPitch = Math.max(mostPitch, angle == lastAngle ? 0 : step / (gearing.pitch() * (angle - lastAngle)));
            double offset = along / gearing.pitch() - (angle - gearing.startAngle());
            if (gearing.taps() && findings.criteria.exact()) {
                // Within the tolerance of an end, the sample may belong to the next move.
                if (step > 0 && Math.min(along, length - along) > spec.loosestPass) {
                    judge(new Sample(offset, spec, findings.time(), travelled));
                }
            } else if (travelled - stretchStart > rampLength(spec, length)) {
                waiting.add(new Sample(offset, spec, findings.time(), travelled + rampLength(spec, length)));
            }
            while (!waiting.isEmpty() && waiting.element().clearAt() < travelled) {
                judge(waiting.remove());
            }
        }
        lastAngle = angle;
    }

    private void enter(MoveSpec next) {
        MoveSpec before = move;
        Gearing gearing = next.feedControl.gearing();
        boolean goesOn = before != null
                && gearing.followsAngle()
                && before.feedControl.gearing().taps() == gearing.taps()
                && before.feedControl.gearing().kind() != Gearing.Kind.TAP_OUT;
        if (before == null || !goesOn) {
            finishPass();
        } else if (gearing.taps()
                || (next.isCorner && Math.min(speed(), lastSpeed) < SLOWED * Math.min(before.feed(), next.feed()))) {
            endStretch();
        } else {
            blends |= next.isCorner;
        }
        move = gearing.followsAngle() ? next : null;
        if (move != null && (longest == null || along(next, next.end) > along(longest, longest.end) * (1 + 1e-9))) {
            longest = next;
            inLongest = true;
        }
    }

    private double speed() {
        double linear = Vectors.linearSize(trail.step);
        return (linear > 0 ? linear : Vectors.rotarySize(trail.step)) / findings.period;
    }

    private void judge(Sample sample) {
        Gearing gearing = sample.move().feedControl.gearing();
        if (Double.isNaN(firstOffset)) {
            firstOffset = sample.offset();
        }
        boolean known = gearing.taps()
                ? furthest != null
                : phaseMove != null
                        && phaseMove.feedControl.gearing().pitch() == gearing.pitch()
                        && phaseMove.feed() == sample.move().feed();
        if (!findings.criteria.exact() && !known && inLongest) {
            phaseMove = sample.move();
            phase = sample.offset();
        }
        report(Kind.PITCH, sample, firstOffset);
        if (furthest == null || apart(sample, phase) > apart(furthest, phase)) {
            furthest = sample;
        }
    }

    /** In mm along the move. */
    private static double apart(Sample sample, double offset) {
        return Math.abs(Math.IEEEremainder(sample.offset() - offset, 1)
                * sample.move().feedControl.gearing().pitch());
    }

    private void report(Kind kind, Sample sample, double offset) {
        MoveSpec spec = sample.move();
        double distance = apart(sample, offset);
        // A blend may be early by the tolerance, and the next one late.
        double allowed = Math.max(spec.loosest, machine.tolerance()) * (kind == Kind.PITCH && blends ? 2 : 1);
        if (kind == Kind.PHASE || !inLongest) {
            findings.grooveError.offer(distance, sample.time(), spec.line);
        }
        if (distance > allowed + spec.blur) {
            findings.add(new Violation(kind, null, sample.time(), spec.line, distance, allowed));
        }
    }

    /** The strokes of a tap share one groove, so they count as one stretch. */
    private void endStretch() {
        waiting.clear();
        stretchStart = travelled;
        if (move != null && move.feedControl.gearing().taps()) {
            return;
        }
        furthestOfLongest = inLongest ? furthest : furthestOfLongest;
        inLongest = false;
        furthest = null;
        blends = false;
        firstOffset = Double.NaN;
    }

    /** Judges the pass in hand, which the tool has cut to its end. */
    void finishPass() {
        if (longest != null && mostPitch < REACHED && travelled > LEAST_LENGTH * longest.loosestPass) {
            double pitch = Math.abs(longest.feedControl.gearing().pitch());
            double missing = (1 - mostPitch) * pitch;
            findings.add(
                    new Violation(Kind.PITCH, null, findings.time(), longest.line, missing, (1 - REACHED) * pitch));
        }
        breakOff();
    }

    /** Judges the pass in hand as far as it has gone. */
    public void breakOff() {
        move = null;
        endStretch();
        if (furthestOfLongest != null) {
            report(Kind.PHASE, furthestOfLongest, phase);
        }
        furthestOfLongest = null;
        longest = null;
        mostPitch = 0;
        travelled = 0;
        stretchStart = 0;
    }

    /** How far a point lies along a move, by XYZ or, if those stand still, by ABC. */
    private static double along(MoveSpec spec, double[] point) {
        int first = spec.linearFeed > 0 ? 0 : Axis.A.ordinal();
        double product = 0;
        double squared = 0;
        for (int i = first; i < first + 3; i++) {
            product += (point[i] - spec.start[i]) * (spec.end[i] - spec.start[i]);
            squared += (spec.end[i] - spec.start[i]) * (spec.end[i] - spec.start[i]);
        }
        return product / Math.sqrt(squared);
    }

    /** An axis reaches a speed v within v/a + 2√(v/j), over half the way that v would cover in that time. */
    private double rampLength(MoveSpec spec, double length) {
        double seconds = 2 * findings.period;
        for (Axis axis : machine.axes()) {
            AxisLimits limits = machine.limits(axis);
            double speed = spec.feed() * Math.abs(spec.end[axis.ordinal()] - spec.start[axis.ordinal()]) / length;
            seconds = Math.max(seconds, speed / limits.acceleration() + 2 * Math.sqrt(speed / limits.jerk()));
        }
        return RAMP_ROOM * spec.feed() * seconds / 2 + 2 * spec.loosestPass;
    }
}
