package dev.kerf.verify.internal.finish;

import dev.kerf.machine.Axis;
import dev.kerf.verify.internal.Vectors;
import dev.kerf.verify.internal.track.Piece;
import dev.kerf.verify.internal.track.ProgramPath;

/**
 * The programmed path within {@link ProgramPath#REACH} of the tool's place. Where that place is in doubt, it runs from
 * before the earliest to after the latest.
 */
final class PathInReach {
    /** How many pieces from the tool the two inner landmarks are. */
    private static final int NEARBY = 2;

    /** Its two ends, and a point on either side of the tool. */
    final double[][] landmarks = new double[4][Axis.COUNT];

    private final double[] start = landmarks[0];
    private final double[] end = landmarks[1];
    private final ProgramPath path;
    private final double[] candidate = new double[Axis.COUNT];
    private long first;
    private long last;
    private double firstShare;
    private double lastShare;

    PathInReach(ProgramPath path) {
        this.path = path;
    }

    /** Moves to a tool whose place lies between two times on the path's clock. */
    void surround(double earliest, double latest) {
        double from = earliest - ProgramPath.REACH;
        double to = latest + ProgramPath.REACH;
        first = pieceAt(from, first);
        last = pieceAt(to, last);
        firstShare = path.get(first).shareAt(from);
        lastShare = path.get(last).shareAt(to);
        path.get(first).pointAt(firstShare, start);
        path.get(last).pointAt(lastShare, end);
    }

    /** Sets the two inner landmarks, around the piece {@code near}. */
    void markAround(long near) {
        long before = Math.max(first, near - NEARBY);
        long after = Math.min(last, near + NEARBY);
        path.get(before).pointAt(least(before), landmarks[2]);
        path.get(after).pointAt(most(after), landmarks[3]);
    }

    /**
     * The highest value of {@code sign} times a coordinate, or any value from {@code enough} up. The search spreads from
     * the piece {@code near}, where it is most likely to end soon.
     */
    double highest(int axis, double sign, double enough, long near) {
        double best = Math.max(sign * start[axis], sign * end[axis]);
        for (long gap = 0; best < enough && (near - gap >= first || near + gap < last); gap++) {
            best = Math.max(best, Math.max(highestOn(near - gap, axis, sign), highestOn(near + gap + 1, axis, sign)));
        }
        return best;
    }

    /** Finds the point that lies furthest in a direction. */
    void farthest(double[] direction, double[] point) {
        double best = Double.NEGATIVE_INFINITY;
        for (long index = last; index >= first; index = endBefore(index)) {
            Piece piece = path.get(index);
            piece.pointAt(piece.farthestShare(direction, least(index), most(index)), candidate);
            double height = Vectors.dot(candidate, direction, 1);
            if (height > best) {
                best = height;
                System.arraycopy(candidate, 0, point, 0, Axis.COUNT);
            }
        }
    }

    /** The piece to look at next, going backwards. Of a line in many pieces, only the first and the last can be extreme. */
    private long endBefore(long index) {
        return Math.min(index - 1, Math.max(first, path.get(index).straightSince));
    }

    /** How far rounding and the cutting into pieces may falsify a distance from any part of it, in mm. */
    double blur() {
        double blur = 0;
        for (long index = first; index <= last; index++) {
            blur = Math.max(blur, path.get(index).spec.blur);
        }
        return blur;
    }

    private double highestOn(long index, int axis, double sign) {
        return index < first || index > last
                ? Double.NEGATIVE_INFINITY
                : path.get(index).highest(axis, sign, least(index), most(index));
    }

    private double least(long index) {
        return index == first ? firstShare : 0;
    }

    private double most(long index) {
        return index == last ? lastShare : 1;
    }

    /** The first piece that ends at or after a time, or else the last; mostly it is the {@code guess} or the next. */
    private long pieceAt(double clock, long guess) {
        path.readUpTo(clock);
        long low = path.oldest();
        long high = path.newest();
        if (guess > low && guess < high && path.get(guess - 1).clockAt(1) < clock) {
            low = guess;
            high = path.get(guess + 1).clockAt(1) >= clock ? guess + 1 : high;
        }
        while (low < high) {
            long middle = (low + high) >>> 1;
            if (path.get(middle).clockAt(1) < clock) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }
}
