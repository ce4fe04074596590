package dev.kerf.verify;

import dev.kerf.machine.Axis;
import dev.kerf.machine.Position;
import dev.kerf.machine.internal.Digits;
import dev.kerf.verify.internal.Findings;
import dev.kerf.verify.internal.judge.AxisJudge;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What a {@link TrajectoryChecker} found. Immutable. */
public final class Verdict {
    private final Findings findings;
    private final AxisJudge axes;

    /** Both have ended, and change no more. */
    Verdict(Findings findings, AxisJudge axes) {
        this.findings = findings;
        this.axes = axes;
    }

    /** Returns whether every guarantee holds. */
    public boolean passed() {
        return violationCount() == 0;
    }

    /** Returns the violations in order of time: the first 100 of each kind, and the worst of the rest. */
    public List<Violation> violations() {
        return findings.failures.violations();
    }

    /** Returns how many violations there are, listed or not. */
    public long violationCount() {
        return findings.failures.count();
    }

    /** Returns the guarantees that are broken. */
    public Set<Violation.Kind> broken() {
        return findings.failures.kinds();
    }

    /** Returns the number of samples. */
    public long ticks() {
        return findings.tick + 1;
    }

    /** Returns the seconds from the first sample to the last. */
    public double duration() {
        return Math.max(0, findings.time());
    }

    /** Returns an axis's largest first difference, in mm/s or degrees/s. */
    public Peak velocity(Axis axis) {
        return axes.peak(axis, 0);
    }

    /** Returns an axis's largest second difference, in mm/s² or degrees/s². */
    public Peak acceleration(Axis axis) {
        return axes.peak(axis, 1);
    }

    /** Returns an axis's largest third difference, in mm/s³ or degrees/s³. */
    public Peak jerk(Axis axis) {
        return axes.peak(axis, 2);
    }

    /** Returns each axis's lowest position. */
    public Position lowest() {
        return axes.lowest();
    }

    /** Returns each axis's highest position. */
    public Position highest() {
        return axes.highest();
    }

    /** Returns the highest speed as a share of the programmed feed, where 1 is the feed; zero without a program. */
    public Peak feedShare() {
        return findings.feedShare.peak();
    }

    /**
     * Returns the largest distance in mm from a sample to the path, or from a point of the path to the straight lines
     * between the samples; zero without a program.
     */
    public Peak deviation() {
        return findings.deviation.peak();
    }

    /**
     * Returns what spoils the finish, listed as {@link #violations()} are: overshoots, swings, distances between junctions,
     * dips and short reversals. Under {@link Rules#recorded} they are found here alone; otherwise they are violations too.
     */
    public List<Violation> finishFaults() {
        return findings.finishFaults.violations();
    }

    /**
     * Returns the most by which an axis leaves the range that it has on the path around the tool, in mm or degrees. This and
     * the other figures of the finish are zero without a program, and a distance up to 0.0001 may read as zero.
     */
    public Peak overshoot() {
        return findings.overshoot.peak();
    }

    /** Returns the largest distance from the convex hull of the path around the tool, in mm, with a degree as a mm. */
    public Peak swing() {
        return findings.swing.peak();
    }

    /** Returns the largest distance in mm from a G64 line or arc, 0.1 s or more away from its ends. */
    public Peak steadyDeviation() {
        return findings.steadyDeviation.peak();
    }

    /** Returns the largest share by which the speed falls and rises again along a straight cut, where 1 is a stop. */
    public Peak dip() {
        return findings.dip.peak();
    }

    /** Returns the most by which the tool stays short of a point where the path doubles back, in mm. */
    public Peak reversalShortfall() {
        return findings.reversalShortfall.peak();
    }

    /**
     * Returns the most by which the tool misses the groove of a thread or a tap, in mm along it, apart from the ramps at a thread's
     * ends. It is zero unless the spindle's angle was {@linkplain TrajectoryChecker#acceptSpindle given}.
     */
    public Peak grooveError() {
        return findings.grooveError.peak();
    }

    /** Returns "passed", or the first ten violations, one to a line. */
    @Override
    public String toString() {
        if (passed()) {
            return "passed";
        }
        return violations().stream().limit(10).map(Violation::toString).collect(Collectors.joining("\n"))
                + (violationCount() > 10 ? "\nand " + (violationCount() - 10) + " more" : "");
    }

    /**
     * The largest size that a quantity reached, and where.
     *
     * @param value in the quantity's own unit; never negative
     * @param time seconds since the first tick
     * @param line the source line, or 0 if none is known
     */
    public record Peak(double value, double time, int line) {}

    /**
     * A broken guarantee. Neighbouring ticks that break the same one make one violation, told by its worst tick.
     *
     * @param kind the guarantee
     * @param axis the axis at fault, or for a distance or a feed the one with the largest share; null if there is none
     * @param time seconds since the first tick
     * @param line the source line, or 0 if none is known
     * @param value what was measured, in {@link #unit()}
     * @param limit what was allowed, in {@link #unit()}
     */
    public record Violation(Kind kind, @Nullable Axis axis, double time, int line, double value, double limit) {
        /** The guarantees. */
        public enum Kind {
            /** An axis's first difference passes its limit or, with no axis, the path's passes the machine's cap. */
            VELOCITY("velocity", "/s"),
            /** An axis's second difference passes its limit. */
            ACCELERATION("acceleration", "/s^2"),
            /** An axis's third difference passes its limit. */
            JERK("jerk", "/s^3"),
            /** An axis is outside its travel. */
            TRAVEL("position outside the travel", ""),
            /** The speed passes the programmed feed. */
            FEED("speed over the feed", "/s"),
            /** A G93 move takes less than its time. */
            MOVE_TIME("G93 move too short", ""),
            /** A sample is further than the tolerance from the part of the path that is due. */
            PATH("distance from the path", ""),
            /** The tool does not pass within the tolerance of a point of the path, in its turn. */
            MISSED_POINT("point of the path missed by", ""),
            /** A sample 0.1 s or more from any junction is further than a tenth of the tolerance from its line or arc. */
            STEADY_PATH("distance from the path between junctions", ""),
            /** An axis that the program never moves, or that the machine lacks, moves. */
            UNMOVED_AXIS("moves unasked by", ""),
            /** The machine does not stop where it must, or no sample falls on a G61 corner. */
            STOP("no stop: least speed", "/s"),
            /** A dwell is too short. */
            DWELL("dwell too short", ""),
            /** The first sample is not where the machine starts. */
            START_POINT("start point missed by", ""),
            /** The last sample is not the program's last point. */
            END_POINT("end point missed by", ""),
            /** An axis leaves the range that it has on the path within 0.15 s of feed on either side of the tool. */
            OVERSHOOT("overshoot", ""),
            /** Beside a line or arc that is no facet of a curve, the tool leaves the convex hull of that part of the path. */
            SWING("swing outside the path", ""),
            /** Along a straight cut, the speed falls by more than 2% and rises again. The limit is the least speed allowed. */
            DIP("speed dips to", "/s"),
            /** No sample reaches a point at which the path doubles back. */
            REVERSAL("reversal short of its point by", ""),
            /** An event of the program does not come in its place. The value is 1, and the limit 0. */
            MISSED_EVENT("event missing from its place", ""),
            /** An event comes that is not due: it is added, out of order or misplaced. The value is 1, and the limit 0. */
            STRAY_EVENT("event out of its place or order", ""),
            /** Along a thread or a tap, the tool drifts against the spindle's angle. Like the next, this needs that angle. */
            PITCH("pitch off by", ""),
            /** A pass of a thread or a tap does not lie in the groove that its start gives it. */
            PHASE("groove missed by", "");

            private final String words;
            private final String per;

            Kind(String words, String per) {
                this.words = words;
                this.per = per;
            }
        }

        /** Returns the unit of the value and the limit, such as "mm/s^3". Distances from the path are always in mm. */
        public String unit() {
            return switch (kind) {
                case MOVE_TIME, DWELL -> "s";
                case PATH, MISSED_POINT, STEADY_PATH, SWING, REVERSAL, PITCH, PHASE -> "mm";
                case MISSED_EVENT, STRAY_EVENT -> "events";
                default -> (axis == null ? "mm" : axis.unit()) + kind.per;
            };
        }

        /** Returns one line for a report, such as {@code 1.204 s, line 7: X jerk 52000 mm/s^3 (limit 40000)}. */
        @Override
        public String toString() {
            String place = Digits.significant(time, 10) + " s" + (line > 0 ? ", line " + line : "");
            if (kind == Kind.MISSED_EVENT || kind == Kind.STRAY_EVENT) {
                return place + ": " + kind.words;
            }
            int digits = 5;
            while (digits < 17 && Digits.significant(value, digits).equals(Digits.significant(limit, digits))) {
                digits++;
            }
            boolean inSeconds = kind == Kind.MOVE_TIME || kind == Kind.DWELL;
            return String.format(
                    Locale.ROOT,
                    "%s: %s%s %s %s (%s %s)",
                    place,
                    axis == null ? "" : axis + " ",
                    kind.words,
                    Digits.significant(value, digits),
                    unit(),
                    inSeconds ? "programmed" : "limit",
                    Digits.significant(limit, digits));
        }
    }
}
