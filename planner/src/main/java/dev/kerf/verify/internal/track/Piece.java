package dev.kerf.verify.internal.track;

import dev.kerf.machine.Axis;
import dev.kerf.verify.internal.Vectors;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A line, or a part of a curve that is nearly straight: {@code start + u along + 4 u (1 - u) bulge} for u from 0 to 1.
 * The chord serves to find the tool's place on the path, and the parabola to measure its distance.
 */
public final class Piece {
    private static final int MOST_STEPS = 5;

    public final double[] start = new double[Axis.COUNT];
    public final double[] end = new double[Axis.COUNT];
    public final double[] along = new double[Axis.COUNT];
    private final double[] bulge = new double[Axis.COUNT];
    public MoveSpec spec;
    public boolean endsMove;

    /** The index of the first piece of the unbent line that this one is a part of, or else its own. */
    public long straightSince;

    /** The chord's length, and that of all chords before it, in mm. */
    public double length;

    public double station;
    public double sag;
    private double perSquaredLength;

    /** The path's clock at the start, and the time to the end at the feed or the velocity limits, in seconds. */
    private double clock;

    private double seconds;

    /** How near the tool has come to the end, in mm, and when. */
    public double closest;

    public double closestTime;

    /** In a swing: the highest speed over all six axes that the tip's feed asks of the motors, with a degree as a mm. */
    public double swingSpeed;

    /** The same part of the tip's own path, for a tip's move. */
    private @Nullable Piece tip;

    public Piece(MoveSpec spec) {
        this.spec = spec;
    }

    /** Makes this the part of a move between two parameters, which starts at {@code from}. */
    public void cut(MoveSpec move, double[] from, double low, double high, double atStation) {
        spec = move;
        endsMove = high >= 1;
        station = atStation;
        boolean bulged = sag > 0;
        sag = move.curve.sag;
        closest = Double.POSITIVE_INFINITY;
        System.arraycopy(from, 0, start, 0, Axis.COUNT);
        if (endsMove) {
            System.arraycopy(move.end, 0, end, 0, Axis.COUNT);
        } else {
            move.curve.pointAt(high, end);
        }
        Vectors.subtract(end, start, along);
        length = Math.sqrt(Vectors.dot(along, along, move.rotaryWeight));
        perSquaredLength = length * length > Double.MIN_NORMAL ? 1 / (length * length) : 0;
        move.length += length;
        if (sag > 0) {
            move.curve.pointAt((low + high) / 2, bulge);
            for (int i = 0; i < Axis.COUNT; i++) {
                bulge[i] -= start[i] + along[i] / 2;
            }
        } else if (bulged) {
            Arrays.fill(bulge, 0);
        }
        if (move.tip != null) {
            MoveSpec path = move.tip.path;
            tip = tip == null ? new Piece(path) : tip;
            path.curve.pointAt(low, tip.end);
            tip.cut(path, tip.end, low, high, 0);
        }
    }

    /** The same part of the tip's own path. The move must be a tip's. */
    public Piece tipPiece() {
        return Objects.requireNonNull(tip);
    }

    /** Sets the piece's time on the path's clock, given the seconds that each axis needs for a mm or a degree. */
    void time(double atClock, double[] slowness) {
        clock = atClock;
        if (spec.tip != null && spec.tip.swings) {
            seconds = tipPiece().secondsAtFeed();
            // The parabola is steepest at an end, and the curve's own slope is within h³/12 of the third derivative of
            // that.
            double steepest = Math.sqrt(Vectors.dot(along, along, 1)
                    + 8 * Math.abs(Vectors.dot(along, bulge, 1))
                    + 16 * Vectors.dot(bulge, bulge, 1));
            swingSpeed = (steepest + 11 * spec.blur) / seconds;
        } else {
            seconds = secondsAtFeed();
            swingSpeed = 0;
        }
        for (int i = 0; i < Axis.COUNT; i++) {
            double own = Math.abs(along[i]) * slowness[i];
            seconds = own > seconds ? own : seconds;
        }
    }

    private double secondsAtFeed() {
        double linear = spec.linearFeed > 0 ? Vectors.linearSize(along) / spec.linearFeed : 0;
        return spec.rotaryFeed > 0 ? Math.max(linear, Vectors.rotarySize(along) / spec.rotaryFeed) : linear;
    }

    /** The path's clock at u, in seconds. */
    public double clockAt(double u) {
        return clock + u * seconds;
    }

    /** The u that is nearest to a time on the path's clock. */
    public double shareAt(double time) {
        return time <= clock ? 0 : time >= clock + seconds ? 1 : (time - clock) / seconds;
    }

    public void pointAt(double u, double[] point) {
        for (int i = 0; i < Axis.COUNT; i++) {
            point[i] = coordinate(i, u);
        }
    }

    /** The highest value of {@code sign} times a coordinate, for u from {@code least} to {@code most}. */
    public double highest(int axis, double sign, double least, double most) {
        return sign * coordinate(axis, summit(sign * along[axis], sign * bulge[axis], least, most));
    }

    /** The u from {@code least} to {@code most} that lies furthest in a direction, with a degree counted as a mm. */
    public double farthestShare(double[] direction, double least, double most) {
        return summit(Vectors.dot(along, direction, 1), Vectors.dot(bulge, direction, 1), least, most);
    }

    /** Where {@code u rise + 4 u (1 - u) arch} is highest. Its slope is {@code rise + 4 (1 - 2 u) arch}. */
    private static double summit(double rise, double arch, double least, double most) {
        if (arch > 0) {
            return Vectors.clamp(0.5 + rise / (8 * arch), least, most);
        }
        return rise + 4 * (1 - least - most) * arch > 0 ? most : least;
    }

    private double coordinate(int axis, double u) {
        return start[axis] + u * (along[axis] + 4 * (1 - u) * bulge[axis]);
    }

    /** How near the tool must pass to the end, in mm. */
    public double passTolerance() {
        return endsMove ? spec.endPass : spec.loosestPass;
    }

    /** The u of the chord's nearest point. */
    public double foot(double[] point) {
        return foot(point, 0, 1);
    }

    /** The same among the u from {@code least} to {@code most}. */
    double foot(double[] point, double least, double most) {
        return Vectors.clamp(Vectors.project(point, start, along, spec.rotaryWeight) * perSquaredLength, least, most);
    }

    public double distanceAt(double[] point, double u) {
        return Math.sqrt(Vectors.squaredOffset(point, start, along, u, spec.rotaryWeight));
    }

    /** The distance from the chord, which is within {@link #sag} of the distance from the path. */
    public double chordDistance(double[] point) {
        return distanceAt(point, foot(point));
    }

    /** The distance from the path, in mm. */
    public double distance(double[] point) {
        return distance(point, 0, 1);
    }

    /** The same for the u from {@code first} to {@code last}. */
    public double distance(double[] point, double first, double last) {
        double u = foot(point, first, last);
        if (sag == 0) {
            return distanceAt(point, u);
        }
        // Gauss-Newton steps lead from the chord's nearest point to the parabola's.
        double least = squaredOffset(point, u);
        for (int round = 0; round < MOST_STEPS; round++) {
            double pull = 0;
            double stiffness = 0;
            for (int i = 0; i < Axis.COUNT; i++) {
                double tangent = along[i] + 4 * (1 - 2 * u) * bulge[i];
                double weighted = i < 3 ? tangent : tangent * spec.rotaryWeight;
                pull += weighted * offset(point, i, u);
                stiffness += weighted * tangent;
            }
            double step = stiffness > 0 ? Vectors.clamp(u + pull / stiffness, first, last) - u : 0;
            u += step;
            least = Math.min(least, squaredOffset(point, u));
            // The step took the parabola for its tangent, which is this far off.
            if (4 * step * step * sag < spec.blur) {
                break;
            }
        }
        return Math.sqrt(least);
    }

    public Axis farthestAxis(double[] point) {
        return Vectors.farthestAxis(point, start, along, foot(point), spec.rotaryWeight);
    }

    private double squaredOffset(double[] point, double u) {
        double sum = 0;
        for (int i = 0; i < Axis.COUNT; i++) {
            sum += Vectors.square(offset(point, i, u)) * (i < 3 ? 1 : spec.rotaryWeight);
        }
        return sum;
    }

    private double offset(double[] point, int axis, double u) {
        return point[axis] - start[axis] - u * (along[axis] + 4 * (1 - u) * bulge[axis]);
    }
}
