package dev.kerf.verify.internal.finish;

import dev.kerf.machine.Axis;
import dev.kerf.verify.Verdict.Violation;
import dev.kerf.verify.Verdict.Violation.Kind;
import dev.kerf.verify.internal.Criteria;
import dev.kerf.verify.internal.Findings;
import dev.kerf.verify.internal.Vectors;
import dev.kerf.verify.internal.track.Bracket;
import dev.kerf.verify.internal.track.Piece;
import dev.kerf.verify.internal.track.ProgramPath;
import dev.kerf.verify.internal.track.WholeMove;
import org.jspecify.annotations.Nullable;

/** Judges overshoot and swing: how far a sample is outside the box, and outside the convex hull, of the reach. */
public final class ReachJudge {
    /** The pieces either way, the nearest included, whose ends a quick look takes for the reach. */
    private static final int NEAR_PIECES = 2;

    private final ProgramPath path;
    private final Bracket bracket;
    private final Findings findings;
    private final PathInReach reach;
    private final HullDistance hull = new HullDistance();

    /** A point of the path that is near the sample. */
    private final double[] foot = new double[Axis.COUNT];

    /** The worst swing beside a move that has not been read to its end, and so may yet prove to be a facet. */
    private @Nullable Swing undecided;

    public ReachJudge(ProgramPath path, Bracket bracket, Findings findings) {
        this.path = path;
        this.bracket = bracket;
        this.findings = findings;
        reach = new PathInReach(path);
    }

    /** Judges the latest sample, which is near a piece of the bracket. */
    public void accept(double[] sample, long near) {
        decide();
        Piece piece = path.get(near);
        double share = piece.foot(sample);
        piece.pointAt(share, foot);
        // The foot is in the reach, so neither figure is more than the distance from it.
        double distance = Math.sqrt(Vectors.squaredDistance(sample, foot, 1));
        double harmlessOvershoot = Criteria.harmless(findings.overshoot, Criteria.ROOM);
        double harmlessSwing = Criteria.harmless(findings.swing, Criteria.ROOM);
        if (distance <= harmlessOvershoot && distance <= harmlessSwing) {
            return;
        }
        double clock = piece.clockAt(share);
        WholeMove whole = piece.spec.whole;
        // Beside a facet only the box counts, and the nearest vertices mostly span enough of it.
        if (near > 0
                && !whole.isFeature()
                && !whole.isUndecided()
                && isAmongVertices(sample, near, clock, harmlessOvershoot)) {
            return;
        }
        judgeInReach(sample, near, clock, distance);
    }

    private boolean isAmongVertices(double[] sample, long near, double clock, double harmless) {
        double[] before = foot;
        for (long index = near; index > near - NEAR_PIECES && index >= path.oldest(); index--) {
            Piece piece = path.get(index);
            before = piece.clockAt(0) >= clock - ProgramPath.REACH ? piece.start : before;
        }
        double[] after = foot;
        for (long index = near; index < near + NEAR_PIECES && index <= path.newest(); index++) {
            Piece piece = path.get(index);
            after = piece.clockAt(1) <= clock + ProgramPath.REACH ? piece.end : after;
        }
        for (int i = 0; i < Axis.COUNT; i++) {
            double low = sample[i] - harmless;
            double high = sample[i] + harmless;
            if ((low > foot[i] && low > before[i] && low > after[i])
                    || (high < foot[i] && high < before[i] && high < after[i])) {
                return false;
            }
        }
        return true;
    }

    private void judgeInReach(double[] sample, long near, double clock, double distance) {
        double harmlessOvershoot = Criteria.harmless(findings.overshoot, Criteria.ROOM);
        double harmlessSwing = Criteria.harmless(findings.swing, Criteria.ROOM);
        long latest = bracket.latestPiece(near);
        reach.surround(Math.min(clock, bracket.earliestClock()), Math.max(clock, bracket.latestClock(latest)));
        for (int axis = 0; axis < Axis.COUNT; axis++) {
            if (Math.abs(sample[axis] - foot[axis]) > harmlessOvershoot) {
                judgeAxis(sample, axis, near, harmlessOvershoot);
            }
        }
        if (distance > harmlessSwing && mayBeOnFeatures(latest)) {
            reach.markAround(near);
            judgeSwing(sample, path.get(near).spec.line, path.get(latest).spec.whole, harmlessSwing);
        }
    }

    /** Reports or drops the swing that waited for its move to be read, if that has happened. */
    public void decide() {
        Swing waiting = undecided;
        if (waiting != null && !waiting.beside().isUndecided()) {
            undecided = null;
            if (waiting.beside().isFeature()) {
                findings.add(findings.swing, waiting.measured(), waiting.tooFar());
            }
        }
    }

    private void judgeAxis(double[] sample, int axis, long near, double harmless) {
        double sign = Math.signum(sample[axis] - foot[axis]);
        double height = sign * sample[axis];
        double beyond = height - reach.highest(axis, sign, height - harmless, near);
        if (beyond > harmless) {
            int line = path.get(near).spec.line;
            findings.overshoot.offer(beyond, findings.time(), line);
            if (beyond > Criteria.ROOM && beyond > Criteria.ROOM + reach.blur()) {
                findings.add(new Violation(
                        Kind.OVERSHOOT, Axis.ALL.get(axis), findings.time(), line, beyond, Criteria.ROOM));
            }
        }
    }

    private boolean mayBeOnFeatures(long latest) {
        // Piece 0 is the start, and no move.
        for (long index = Math.max(1, bracket.rear); index <= latest; index++) {
            WholeMove whole = path.get(index).spec.whole;
            if (!whole.isFeature() && !whole.isUndecided()) {
                return false;
            }
        }
        return true;
    }

    private void judgeSwing(double[] sample, int line, WholeMove beside, double harmless) {
        double distance = hull.distance(sample, foot, reach, harmless);
        if (distance <= harmless) {
            return;
        }
        decide();
        Axis axis = Vectors.largestAxis(hull.away, 1);
        Swing found = new Swing(
                beside,
                new Violation(Kind.SWING, axis, findings.time(), line, distance, Criteria.ROOM),
                distance > Criteria.ROOM + reach.blur());
        if (beside.isFeature()) {
            findings.add(findings.swing, found.measured(), found.tooFar());
        } else if (undecided == null || distance > undecided.measured().value()) {
            undecided = found;
        }
    }

    private record Swing(WholeMove beside, Violation measured, boolean tooFar) {}
}
