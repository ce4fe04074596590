package dev.kerf.verify.internal.judge;

import dev.kerf.verify.internal.Vectors;
import dev.kerf.verify.internal.track.Bracket;
import dev.kerf.verify.internal.track.Piece;
import dev.kerf.verify.internal.track.ProgramPath;
import dev.kerf.verify.internal.track.TipSpec;

/** Measures how far a machine is from the programmed path around the sample that it is following. */
public final class ContourGauge {
    /** How many pieces are searched either way, at most. */
    private static final int MOST_PIECES = 1024;

    private final ProgramPath path;
    private final Bracket bracket;
    private final TipMeter tips;

    /** The source line of the move from which the last distance was measured, or 0. */
    public int line;

    ContourGauge(ProgramPath path, Bracket bracket, TipMeter tips) {
        this.path = path;
        this.bracket = bracket;
        this.tips = tips;
    }

    /**
     * Returns the distance in mm.
     *
     * @param nearest the piece that is nearest to the sample
     * @param steady whether the samples go steadily along that piece alone
     */
    double measure(double[] actual, double[] sample, long nearest, boolean steady) {
        Piece here = path.get(nearest);
        double best = distance(here, actual);
        line = here.spec.line;
        if (steady && isClearOfEnds(here, sample, actual)) {
            return best;
        }
        double station = here.station + here.foot(sample) * here.length;
        // The nearest point is within lag + best of the sample; twice that leaves room for a path that winds.
        double reach = 2 * (here.spec.distance(actual, sample) + best);
        for (int way = -1; way <= 1; way += 2) {
            for (long index = nearest + way; index >= path.oldest() && path.has(index); index += way) {
                Piece piece = path.get(index);
                double gap = way > 0 ? piece.station - station : station - piece.station - piece.length;
                boolean bracketed = index >= bracket.rear && index <= bracket.last();
                if ((gap > reach && !bracketed) || Math.abs(index - nearest) > MOST_PIECES) {
                    break;
                }
                double distance = distance(piece, actual);
                if (distance < best) {
                    best = distance;
                    line = piece.spec.line;
                }
            }
        }
        return best;
    }

    private double distance(Piece piece, double[] actual) {
        TipSpec tip = piece.spec.tip;
        return tip == null ? piece.distance(actual) : tips.contourError(piece, tip, actual);
    }

    /** Whether a sample on a line is so far from its ends that the search would look at no other piece. */
    private static boolean isClearOfEnds(Piece piece, double[] sample, double[] actual) {
        double weight = piece.spec.rotaryWeight;
        double squaredReach = 16 * Vectors.squaredDistance(actual, sample, weight);
        return Vectors.squaredDistance(sample, piece.start, weight) > squaredReach
                && Vectors.squaredDistance(sample, piece.end, weight) > squaredReach;
    }
}
