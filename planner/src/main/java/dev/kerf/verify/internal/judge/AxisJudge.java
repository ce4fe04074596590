package dev.kerf.verify.internal.judge;

import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.verify.Verdict.Peak;
import dev.kerf.verify.Verdict.Violation;
import dev.kerf.verify.Verdict.Violation.Kind;
import dev.kerf.verify.internal.Findings;
import dev.kerf.verify.internal.Highest;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Holds each axis's differences and position against its limits. The machine rests before the first sample. */
public final class AxisJudge {
    static final int ORDERS = 3;

    /** Room for rounding in the limit itself, as a factor. */
    public static final double ROUNDING = 1 + 1e-9;

    /** How far arithmetic may have moved a computed position, in units in its last place. */
    public static final int ULPS = 8;

    static final List<Kind> KINDS = List.of(Kind.VELOCITY, Kind.ACCELERATION, Kind.JERK);

    private final Findings findings;
    private final Machine machine;
    private final OneAxis[] axes = new OneAxis[Axis.COUNT];

    public AxisJudge(Machine machine, Findings findings) {
        this.machine = machine;
        this.findings = findings;
        for (Axis axis : Axis.ALL) {
            axes[axis.ordinal()] = new OneAxis(axis);
        }
    }

    public void accept(double[] position) {
        for (int i = 0; i < Axis.COUNT; i++) {
            axes[i].accept(position[i]);
        }
    }

    /** Whether the latest step repeats the one before. If so, stores it and how far rounding may change it. */
    boolean isSteady(double[] step, double[] slack) {
        for (int i = 0; i < Axis.COUNT; i++) {
            OneAxis axis = axes[i];
            step[i] = axis.first;
            slack[i] = axis.first == 0 ? 0 : 2 * axis.blur();
            if (Math.abs(axis.second) > slack[i] || axis.strides != null) {
                return false;
            }
        }
        return true;
    }

    /** How often the latest step may be repeated, give or take the slack, within the velocity limits and the travel. */
    long steadyTicks(double[] slack) {
        double ticks = SteadyRun.ENDLESS;
        for (int i = 0; i < Axis.COUNT; i++) {
            OneAxis axis = axes[i];
            double longest = Math.abs(axis.first) + slack[i];
            if (longest > axis.allowed(0) || (longest > 0 && Math.abs(axis.first) <= slack[i])) {
                return 0;
            }
            if (longest > 0) {
                ticks = Math.min(
                        ticks, (axis.first > 0 ? axis.max - axis.position : axis.position - axis.min) / longest);
            }
        }
        return (long) ticks;
    }

    /** Goes to where repeats of the latest step have led. */
    void catchUp(double[] position) {
        for (int i = 0; i < Axis.COUNT; i++) {
            axes[i].widen(position[i]);
            axes[i].position = position[i];
            axes[i].second = 0;
        }
    }

    /** Judges the ticks after the last sample, in which the machine stands still. */
    public void comeToRest() {
        for (OneAxis axis : axes) {
            for (int i = 0; i < ORDERS; i++) {
                axis.difference(0);
            }
            if (axis.strides != null) {
                axis.strides.comeToRest(axis.blur());
            }
        }
    }

    /** Reports the axes that moved although the machine lacks them or {@code mayMove} denies it. */
    public void judgeStillness(Predicate<Axis> mayMove) {
        for (OneAxis one : axes) {
            Peak drift = one.drift.peak();
            if (drift.value() > findings.criteria.equalWithin() && !(machine.has(one.axis) && mayMove.test(one.axis))) {
                findings.add(new Violation(
                        Kind.UNMOVED_AXIS,
                        one.axis,
                        drift.time(),
                        drift.line(),
                        drift.value(),
                        findings.criteria.equalWithin()));
            }
        }
    }

    /** An axis's largest difference, where order 0 is the first. */
    public Peak peak(Axis axis, int order) {
        OneAxis one = axes[axis.ordinal()];
        Peak raw = one.peaks[order].peak();
        return new Peak(raw.value() / one.periodPower[order], raw.time(), raw.line());
    }

    public Position lowest() {
        return new Position(axes[0].low, axes[1].low, axes[2].low, axes[3].low, axes[4].low, axes[5].low);
    }

    public Position highest() {
        return new Position(axes[0].high, axes[1].high, axes[2].high, axes[3].high, axes[4].high, axes[5].high);
    }

    private final class OneAxis {
        private final Axis axis;
        private final double[] limit;
        private final double min;
        private final double max;
        private final double[] periodPower = new double[ORDERS];
        private final Highest[] peaks = {new Highest(), new Highest(), new Highest()};
        private final Highest drift = new Highest();

        /** Null unless the samples are rounded. */
        private final @Nullable StrideJudge strides;

        /** For each order, the size of difference up to which there is neither a new peak nor a violation. */
        private final double[] harmless = new double[ORDERS];

        private double origin;
        private double position;
        private double first;
        private double second;
        private double low;
        private double high;

        OneAxis(Axis axis) {
            this.axis = axis;
            AxisLimits limits = machine.has(axis)
                    ? machine.limits(axis)
                    : AxisLimits.of(Double.MAX_VALUE, Double.MAX_VALUE, Double.MAX_VALUE);
            limit = new double[] {limits.velocity(), limits.acceleration(), limits.jerk()};
            strides = findings.criteria.resolution() > 0 && machine.has(axis)
                    ? new StrideJudge(axis, limit, findings.criteria.resolution(), findings)
                    : null;
            min = limits.min();
            max = limits.max();
            for (int order = 0; order < ORDERS; order++) {
                periodPower[order] = Math.pow(machine.period(), order + 1);
            }
        }

        void accept(double next) {
            if (findings.tick == 0) {
                origin = next;
                position = next;
                low = next;
                high = next;
            }
            widen(next);
            if ((next < min || next > max) && (next < min - blur() || next > max + blur())) {
                findings.add(Kind.TRAVEL, axis, next, next < min ? min : max);
            }
            difference(next - position);
            position = next;
            if (strides != null) {
                strides.accept(next, blur());
            }
        }

        void widen(double next) {
            if (next < low || next > high) {
                low = next < low ? next : low;
                high = next > high ? next : high;
                drift.offer(Math.abs(next - origin), findings.time(), findings.line);
            }
        }

        void difference(double step) {
            double change = step - first;
            double third = change - second;
            first = step;
            second = change;
            if (Math.abs(step) > harmless[0] || Math.abs(change) > harmless[1] || Math.abs(third) > harmless[2]) {
                judge(0, Math.abs(step));
                judge(1, Math.abs(change));
                judge(2, Math.abs(third));
            }
        }

        private void judge(int order, double size) {
            peaks[order].offer(size, findings.time(), findings.line);
            double allowed = allowed(order);
            harmless[order] = Math.min(peaks[order].value(), allowed);
            if (size > allowed) {
                findings.add(KINDS.get(order), axis, size / periodPower[order], limit[order]);
            }
        }

        /** The weights of an n-th difference add up to 2^n in size, and so may the errors of its samples. */
        private double allowed(int order) {
            return limit[order] * periodPower[order] * ROUNDING + (2 << order) * blur();
        }

        /** How far rounding may have moved one sample. */
        private double blur() {
            return findings.criteria.resolution() / 2 + ULPS * Math.ulp(-low > high ? -low : high);
        }
    }
}
