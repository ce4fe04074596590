package dev.kerf.verify.internal.finish;

import dev.kerf.machine.Axis;
import dev.kerf.machine.Machine;
import dev.kerf.verify.Verdict.Violation;
import dev.kerf.verify.Verdict.Violation.Kind;
import dev.kerf.verify.internal.Criteria;
import dev.kerf.verify.internal.Findings;
import dev.kerf.verify.internal.Vectors;
import dev.kerf.verify.internal.track.MoveSpec;
import dev.kerf.verify.internal.track.Piece;
import dev.kerf.verify.internal.track.Trail;
import java.util.ArrayDeque;
import java.util.Iterator;

/** Asks for a sample within the room of each point at which the path doubles back. */
public final class ReversalJudge {

    private final Findings findings;
    private final Trail trail;

    /** For each axis, how far the nearest tick may be from an instant of rest. */
    private final double[] betweenTicks = new double[Axis.COUNT];

    private final double[] offset = new double[Axis.COUNT];

    /** The points that the tool has come near and not yet reached, in the program's order. */
    private final ArrayDeque<Reversal> due = new ArrayDeque<>();

    public ReversalJudge(Machine machine, Findings findings, Trail trail) {
        this.findings = findings;
        this.trail = trail;
        for (Axis axis : machine.axes()) {
            // Half a tick at full acceleration covers A T²/8. Kerf puts a tick on the point.
            betweenTicks[axis.ordinal()] = findings.criteria.exact()
                    ? 0
                    : machine.limits(axis).acceleration() * Vectors.square(findings.period) / 8;
        }
    }

    /** Notes that the tool has come to the end of a move's last piece, or has gone on without it. */
    public void expect(Piece piece) {
        if (piece.spec.reverses) {
            Reversal reversal = new Reversal(piece.spec);
            // An end that was missed by more than the tolerance is given up late, with its nearest approach.
            reversal.gap = piece.closest;
            reversal.time = piece.closestTime;
            reversal.offer(trail.before, Math.max(0, findings.time() - findings.period));
            due.add(reversal);
        }
    }

    public boolean isWaiting() {
        return !due.isEmpty();
    }

    /** Credits the latest sample to the points that are due. */
    public void accept() {
        if (due.isEmpty()) {
            return;
        }
        double harmless = Criteria.harmless(findings.reversalShortfall, Criteria.ROOM);
        for (Iterator<Reversal> reversals = due.iterator(); reversals.hasNext(); ) {
            Reversal reversal = reversals.next();
            reversal.offer(trail.now, findings.time());
            if (reversal.gap <= harmless) {
                reversals.remove();
            }
        }
    }

    /** Reports the points before a piece, which can no longer be reached. */
    public void toolIsPast(long index) {
        while (!due.isEmpty() && due.getFirst().spec.lastPiece < index) {
            Reversal missed = due.removeFirst();
            MoveSpec spec = missed.spec;
            findings.reversalShortfall.offer(missed.gap, missed.time, spec.line);
            if (missed.gap > Criteria.ROOM + spec.blur) {
                Axis axis = Vectors.largestAxis(spec.curve.direction(true), 1);
                findings.add(new Violation(Kind.REVERSAL, axis, missed.time, spec.line, missed.gap, Criteria.ROOM));
            }
        }
    }

    private final class Reversal {
        private final MoveSpec spec;
        private double gap;
        private double time;

        Reversal(MoveSpec spec) {
            this.spec = spec;
        }

        void offer(double[] sample, double atTime) {
            for (int i = 0; i < Axis.COUNT; i++) {
                offset[i] = Math.max(0, Math.abs(sample[i] - spec.end[i]) - betweenTicks[i]);
            }
            double distance = Math.sqrt(Vectors.dot(offset, offset, 1));
            if (distance < gap) {
                gap = distance;
                time = atTime;
            }
        }
    }
}
