package dev.kerf.verify.internal.judge;

import dev.kerf.machine.Axis;
import dev.kerf.verify.Verdict.Violation;
import dev.kerf.verify.internal.Findings;
import java.util.Arrays;

/**
 * Sees through the rounding of one axis's samples, by differences over strides of several ticks.
 *
 * <p>An n-th difference over strides of k ticks is a sum of kⁿ differences over single ticks. So motion that keeps a
 * limit L keeps it below L (k T)ⁿ, while rounding adds no more to it than to a single one. A long stride shows a small
 * excess that lasts, and a short one a large excess that is brief, so several are judged.
 */
final class StrideJudge {
    private static final int[] STRIDES = {2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256};

    /** No longer stride is judged once rounding hides less than this share of a limit. */
    private static final double HIDDEN_SHARE = 0.005;

    private final Axis axis;
    private final double[] limits;
    private final Findings findings;

    /** For each order, how many of the strides are judged. */
    private final int[] strideCounts = new int[AxisJudge.ORDERS];

    /** The latest samples and their source lines, as rings. */
    private final double[] positions;

    private final int[] lines;
    private long count;

    /** {@code limits} are velocity, acceleration and jerk. {@code resolution} is the step of the rounding. */
    StrideJudge(Axis axis, double[] limits, double resolution, Findings findings) {
        this.axis = axis;
        this.limits = limits.clone();
        this.findings = findings;
        int longest = 1;
        for (int order = 0; order < AxisJudge.ORDERS; order++) {
            int stride = 1;
            while (strideCounts[order] < STRIDES.length
                    && (1 << order) * resolution > HIDDEN_SHARE * limits[order] * power(stride, order)) {
                stride = STRIDES[strideCounts[order]++];
            }
            longest = Math.max(longest, (order + 1) * stride);
        }
        positions = new double[2 * Integer.highestOneBit(longest)];
        lines = new int[positions.length];
    }

    /** Judges the differences that end at a sample, which rounding may have moved by {@code blur}. */
    void accept(double position, double blur) {
        if (count == 0) {
            Arrays.fill(positions, position);
            Arrays.fill(lines, findings.line);
        }
        count++;
        positions[slot(0)] = position;
        lines[slot(0)] = findings.line;
        for (int order = 0; order < AxisJudge.ORDERS; order++) {
            for (int i = 0; i < strideCounts[order]; i++) {
                judge(order, STRIDES[i], blur);
            }
        }
    }

    /** Judges the ticks after the last sample, in which the machine stands still. */
    void comeToRest(double blur) {
        for (int i = 0; i < positions.length; i++) {
            accept(positions[slot(0)], blur);
        }
    }

    private void judge(int order, int stride, double blur) {
        double size = Math.abs(difference(order, stride, 0));
        double power = power(stride, order);
        if (size > limits[order] * power * AxisJudge.ROUNDING + (2 << order) * blur) {
            int middle = (order + 1) * stride / 2;
            double time = Math.max(0, Math.min(findings.tick, count - 1 - middle)) * findings.period;
            findings.add(new Violation(
                    AxisJudge.KINDS.get(order), axis, time, lines[slot(middle)], size / power, limits[order]));
        }
    }

    private double difference(int order, int stride, int ago) {
        return order == 0
                ? positions[slot(ago)] - positions[slot(ago + stride)]
                : difference(order - 1, stride, ago) - difference(order - 1, stride, ago + stride);
    }

    /** (k T)ⁿ, where order 0 is the first difference. */
    private double power(int stride, int order) {
        double seconds = stride * findings.period;
        return order == 0 ? seconds : order == 1 ? seconds * seconds : seconds * seconds * seconds;
    }

    private int slot(int ago) {
        return (int) (count - ago) & (positions.length - 1);
    }
}
