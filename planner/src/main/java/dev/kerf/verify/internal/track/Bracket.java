package dev.kerf.verify.internal.track;

import dev.kerf.machine.Axis;
import dev.kerf.verify.Verdict.Violation;
import dev.kerf.verify.Verdict.Violation.Kind;
import dev.kerf.verify.internal.Findings;
import dev.kerf.verify.internal.Vectors;
import java.util.function.LongConsumer;

/**
 * Finds which part of the path the tool is on, from the samples alone.
 *
 * <p>The nearest point will not do: a path may cross or retrace itself, or wiggle within the tolerance. So two marks
 * move along the path, and never back.
 *
 * <pre>
 *            rear           front
 *   ---+-------o--+---+--+----+------   path
 *               (   tool   )            tolerance
 * </pre>
 *
 * The <em>front</em> is the first piece whose end the tool has not yet passed within the tolerance, in order. The
 * <em>rear</em> is the earliest point, no earlier than at the last tick, within the tolerance of the sample. Any way to
 * pair the tool with the path in order and within the tolerance lies between the two. So if the rear would have to
 * overtake the front there is no such way, and the tool is lost. Each mark visits a piece once.
 */
public final class Bracket {
    /** A lost tool is sought along this many times its distance from the path. */
    private static final double SEARCH_REACH = 16;

    /** The pieces searched at each tick, and at every 64th. */
    private static final int SEARCH_PIECES = 512;

    private static final int WIDE_SEARCH_PIECES = 32_768;

    private final ProgramPath path;
    private final Trail trail;
    private final Findings findings;

    /** Told the index of each piece whose end the front passes. */
    private final LongConsumer passed;

    public long rear;
    private double rearShare;
    private long front;

    /** The tick at which the tool last passed an end in its turn, and whether a miss has been reported since. */
    private long stuckSince;

    private boolean missReported;

    public Bracket(ProgramPath path, Trail trail, Findings findings, LongConsumer passed) {
        this.path = path;
        this.trail = trail;
        this.findings = findings;
        this.passed = passed;
    }

    /** The last piece that the tool may be on. */
    public long last() {
        return Math.min(front, path.newest());
    }

    /** The first piece whose end the tool has not passed. It is beyond the last one at the program's end. */
    public long front() {
        return front;
    }

    /** Whether the tool has come within the tolerance of a move's end, or gone beyond it. */
    public boolean hasReached(MoveSpec move) {
        return move.lastPiece < front;
    }

    /** The earliest place where the tool may be, on the path's clock. */
    public double earliestClock() {
        return path.get(rear).clockAt(rearShare);
    }

    /** The last piece of the bracket that is within the tolerance of the sample, or {@code least} if that is later. */
    public long latestPiece(long least) {
        long index = last();
        while (index > least && path.get(index).chordDistance(trail.now) > radius(path.get(index))) {
            index--;
        }
        return index;
    }

    /** The latest place on a piece where the tool may be, on the path's clock. */
    public double latestClock(long index) {
        Piece piece = path.get(index);
        double share = Vectors.lastWithin(trail.now, piece.start, piece.along, piece.spec.rotaryWeight, radius(piece));
        return piece.clockAt(share);
    }

    public void advanceFront() {
        double share = 0;
        while (path.has(front)) {
            Piece piece = path.get(front);
            MoveSpec spec = piece.spec;
            double radius = piece.passTolerance() + spec.blur;
            share = Vectors.firstWithin(piece.end, trail.before, trail.step, spec.rotaryWeight, share, radius);
            if (share < 0) {
                return;
            }
            stuckSince = findings.tick;
            missReported = false;
            passed.accept(front++);
        }
    }

    /** Moves the rear up to the sample. Returns false if the tool is lost, and the marks are only a guess. */
    public boolean advanceRear() {
        double least = rearShare;
        for (long index = rear, last = last(); index <= last; index++) {
            Piece piece = path.get(index);
            double share = Vectors.firstWithin(
                    trail.now, piece.start, piece.along, piece.spec.rotaryWeight, least, radius(piece));
            if (share >= 0) {
                rear = index;
                rearShare = share;
                return true;
            }
            least = 0;
        }
        return false;
    }

    /**
     * Moves both marks to the nearest point a little further on, so that one fault does not spoil all that follows.
     * Returns the sample's distance from there, in mm.
     */
    public double recover() {
        double[] point = trail.now;
        Piece piece = path.get(rear);
        long best = rear;
        double bestShare = piece.foot(point, rearShare, 1);
        double bestDistance = piece.distanceAt(point, bestShare);
        double stride = Math.sqrt(Vectors.dot(trail.step, trail.step, piece.spec.rotaryWeight));
        double horizon = piece.station + bestShare * piece.length + SEARCH_REACH * (bestDistance + stride);
        long end = rear + (findings.tick % 64 == 0 ? WIDE_SEARCH_PIECES : SEARCH_PIECES);
        for (long index = rear + 1; index < end && path.has(index); index++) {
            piece = path.get(index);
            if (piece.station > horizon) {
                break;
            }
            double most = horizon < piece.station + piece.length ? (horizon - piece.station) / piece.length : 1;
            double share = piece.foot(point, 0, most);
            double distance = piece.distanceAt(point, share);
            // Of two laps that are equally near, the earlier is due.
            if (distance < bestDistance - (share > 0 && bestShare == 1 ? 0 : piece.sag + piece.spec.blur)) {
                best = index;
                bestShare = share;
                bestDistance = distance;
            }
        }
        piece = path.get(best);
        double share = piece.length > 0 ? bestShare - radius(piece) / piece.length : 0;
        rearShare = Math.max(best == rear ? rearShare : 0, share);
        rear = best;
        skipTo(best);
        if (front == best) {
            trail.approach(piece);
        }
        boolean backedUp = bestShare > piece.foot(point);
        double distance = backedUp ? bestDistance : path.distance(best, point);
        if (distance > piece.spec.toleranceAt(point) + piece.spec.blur) {
            findings.add(new Violation(
                    Kind.PATH,
                    Vectors.farthestAxis(point, piece.start, piece.along, bestShare, piece.spec.rotaryWeight),
                    findings.time(),
                    piece.spec.line,
                    distance,
                    piece.spec.toleranceAt(point)));
        }
        return distance;
    }

    /** Moves the front over one more piece that the tool never reached. Returns false at the program's end. */
    public boolean skipOne() {
        if (!path.has(front)) {
            return false;
        }
        skipTo(front + 1);
        rear = front - 1;
        return true;
    }

    private void skipTo(long index) {
        while (front < index) {
            Piece piece = path.get(front);
            Axis axis = trail.lookBack(piece, stuckSince);
            // The ends after the one that held the front up may well have been passed.
            if (!missReported || piece.closest > piece.passTolerance() + piece.spec.blur) {
                missReported = true;
                findings.add(new Violation(
                        Kind.MISSED_POINT,
                        axis,
                        piece.closestTime,
                        piece.spec.line,
                        piece.closest,
                        piece.passTolerance()));
            }
            passed.accept(front++);
        }
    }

    /** How far from a piece's chord the tool may be while it is on the piece, in mm. */
    private static double radius(Piece piece) {
        return piece.spec.loosest + piece.sag + piece.spec.blur;
    }
}
