package dev.kerf.control;

import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Machine;
import dev.kerf.machine.internal.Copyable;
import dev.kerf.machine.internal.Require;
import java.util.Collections;
import java.util.EnumSet;
import java.util.Set;
import java.util.function.Consumer;

/**
 * The servo of one axis: what its controller believes, how it is tuned, and the plant that a simulation gives it.
 * Immutable. Whatever is not set follows from the axis's limits and the machine's period.
 */
public final class AxisServo {
    /** The least default limit on the following error, in mm or degrees. */
    private static final double LEAST_ERROR_LIMIT = 1;

    private final Settings given;
    private final Mechanics believed;
    private final Mechanics plant;
    private final Filter filter;
    private final double pole;

    /** A position control law. The nonlinear ones never demand more speed than the drive can brake in time. */
    public enum Law {
        /** The nonlinear PID, and the default. */
        PID,
        /** The nonlinear PD. A load that it does not know leaves an error. */
        PD,
        /** The PID with no bound on its speed demand. After a large error it oscillates or diverges. */
        LINEAR_PID,
        /** The PD with no bound on its speed demand. */
        LINEAR_PD;

        /** Returns the law named "pid", "pd", "linear-pid" or "linear-pd". */
        public static Law of(String name) {
            return Require.oneOf("the law", name, values());
        }

        /** Returns the name that {@link #of} reads. */
        public String key() {
            return Require.key(this);
        }

        boolean integrates() {
            return this == PID || this == LINEAR_PID;
        }

        boolean isLinear() {
            return this == LINEAR_PID || this == LINEAR_PD;
        }
    }

    /** A part of what the controller does ahead of any error. Each can be switched off alone. */
    public enum Feedforward {
        /** Feedback acts on the measured motion less the planned motion, which removes the lag. */
        VELOCITY,
        /** Adds the effort that the planned acceleration needs. */
        ACCELERATION,
        /** Adds the viscous and dry friction at the planned speed. */
        FRICTION,
        /** Adds the constant load. */
        LOAD;

        /** Reads names such as "velocity,load". "all" stands for every part, and "none" or nothing for no part. */
        public static Set<Feedforward> parse(String names) {
            Set<Feedforward> parts = EnumSet.noneOf(Feedforward.class);
            for (String name : names.split("[,\\s]+", -1)) {
                if (name.equalsIgnoreCase("all")) {
                    parts.addAll(EnumSet.allOf(Feedforward.class));
                } else if (!name.isEmpty() && !name.equalsIgnoreCase("none")) {
                    parts.add(Require.oneOf("feedforward other than all or none", name, values()));
                }
            }
            return parts;
        }

        /** Returns the name that {@link #parse} reads. */
        public String key() {
            return Require.key(this);
        }
    }

    private AxisServo(Settings given) {
        this.given = given;
        Mechanics.Builder mechanics = new Mechanics.Builder(given.axis);
        given.believed.accept(mechanics);
        believed = mechanics.build(given.limits);
        given.plant.accept(mechanics);
        plant = mechanics.build(given.limits);
        filter = makeFilter();
        if (given.pole > 0) {
            // A pole copied to four decimals may fall just short of the fastest.
            double fastest = Gains.fastestPole(given.law);
            pole = Math.max(
                    fastest, Require.settingBetween("the pole", given.pole, fastest - 1e-4, Gains.SOFTEST_POLE));
        } else if (given.bandwidth > 0) {
            pole = PoleSearch.forBandwidth(given.law, given.bandwidth, given.period);
        } else {
            pole = PoleSearch.byDefault(given.law, believed, filter, given.period);
        }
    }

    /** Starts the settings for an axis that the machine has. */
    public static Builder builder(Machine machine, Axis axis) {
        return new Builder(new Settings(axis, machine.limits(axis), machine.period()));
    }

    /** Returns a builder that holds what was set. Defaults are worked out afresh when it builds. */
    public Builder toBuilder() {
        return new Builder(given.copy());
    }

    /** Returns these settings for the travel that this axis has on a machine. None of them depends on it. */
    public AxisServo withTravelOf(Machine machine) {
        AxisLimits other = machine.limits(given.axis);
        Settings moved = given.copy();
        moved.limits = given.limits.withTravel(other.min(), other.max());
        return moved.limits.equals(given.limits) ? this : new AxisServo(moved);
    }

    private Filter makeFilter() {
        if (given.filter == Filter.Kind.NONE) {
            return Filter.NONE;
        }
        double hertz = given.filterFrequency > 0
                ? given.filterFrequency
                : believed.resonance().orElse(plant.resonance().orElse(0));
        if (hertz == 0) {
            throw new IllegalArgumentException("a filter on a rigid axis needs its frequency");
        }
        return given.filter == Filter.Kind.FIR
                ? Filter.fir(hertz, given.period)
                : Filter.notch(hertz, given.notchZeroDamping, given.notchPoleDamping, given.period);
    }

    boolean canFilter(Filter.Kind kind, double hertz) {
        return Filter.fits(kind, hertz, given.notchPoleDamping, given.period)
                && (kind != Filter.Kind.NOTCH || given.notchZeroDamping < given.notchPoleDamping);
    }

    /** Returns the axis. */
    public Axis axis() {
        return given.axis;
    }

    /** Returns the axis's limits. */
    public AxisLimits limits() {
        return given.limits;
    }

    /** Returns the time between ticks, in seconds. */
    public double period() {
        return given.period;
    }

    /** Returns the axis as the controller believes it to be. */
    public Mechanics believed() {
        return believed;
    }

    /** Returns the axis as it is simulated and analysed. */
    public Mechanics plant() {
        return plant;
    }

    /** Returns the control law. */
    public Law law() {
        return given.law;
    }

    /** Returns whether a PID's proportional gain acts on the error and not on the feedback alone. */
    public boolean proportionalOnError() {
        return given.proportionalOnError;
    }

    /** Returns the parts of feedforward that are on. */
    public Set<Feedforward> feedforward() {
        return given.feedforward;
    }

    /** Returns the antiresonant filter. */
    public Filter filter() {
        return filter;
    }

    /** Returns σ, where the gains put the poles of an ideal rigid axis. The nearer to 1, the softer the loop. */
    public double pole() {
        return pole;
    }

    /** Returns the gains as pure numbers. */
    public Gains normalisedGains() {
        return Gains.placing(given.law, pole);
    }

    /** Returns the gains in N/mm or N m/deg. */
    public Gains gains() {
        return normalisedGains().absolute(believed, given.period);
    }

    /** Returns the following error beyond which the machine faults, in mm or degrees. */
    public double maxFollowingError() {
        if (given.maxFollowingError > 0) {
            return given.maxFollowingError;
        }
        // Twice what a sound axis could show with these settings: as if no effort were fed forward, plus any lag.
        double speed = given.limits.velocity();
        double expected = believed.effortFor(given.limits) / gains().p() + 2 * believed.encoder();
        if (!given.feedforward.contains(Feedforward.VELOCITY)) {
            double braking = (believed.maxEffort() - Math.abs(believed.load())) / believed.effortPerAcceleration();
            expected += speed * given.period * normalisedGains().rampLag() + speed * speed / braking;
        }
        return Math.max(LEAST_ERROR_LIMIT, 2 * expected);
    }

    /** What has been set. Every field is a value. */
    private static final class Settings extends Copyable<Settings> {
        final Axis axis;
        AxisLimits limits;
        final double period;
        Consumer<Mechanics.Builder> believed = mechanics -> {};
        Consumer<Mechanics.Builder> plant = mechanics -> {};
        Law law = Law.PID;
        boolean proportionalOnError;
        Set<Feedforward> feedforward = Collections.unmodifiableSet(EnumSet.allOf(Feedforward.class));
        Filter.Kind filter = Filter.Kind.NONE;
        double notchZeroDamping = Filter.ZERO_DAMPING;
        double notchPoleDamping = Filter.POLE_DAMPING;

        // Zero stands for "not set".
        double pole;
        double bandwidth;
        double filterFrequency;
        double maxFollowingError;

        Settings(Axis axis, AxisLimits limits, double period) {
            this.axis = axis;
            this.limits = limits;
            this.period = period;
        }
    }

    /** Collects an axis's settings. Values that do not go together are refused when it builds. */
    public static final class Builder {
        private final Settings given;

        private Builder(Settings given) {
            this.given = given;
        }

        /** Adds to what the controller believes. {@code settings} is called at each {@link #build()}. */
        public Builder believed(Consumer<Mechanics.Builder> settings) {
            given.believed = given.believed.andThen(settings);
            return this;
        }

        /** Adds to where the plant differs from that belief. {@code differences} is called at each {@link #build()}. */
        public Builder plant(Consumer<Mechanics.Builder> differences) {
            given.plant = given.plant.andThen(differences);
            return this;
        }

        /** Sets the law. The default is the nonlinear PID. */
        public Builder law(Law value) {
            given.law = value;
            return this;
        }

        /** Lets a PID's proportional gain act on the error: no lag even without feedforward, but steps overshoot. */
        public Builder proportionalOnError(boolean onError) {
            given.proportionalOnError = onError;
            return this;
        }

        /** Sets the parts of feedforward that are on. The default is all. */
        public Builder feedforward(Set<Feedforward> parts) {
            Set<Feedforward> copy = EnumSet.noneOf(Feedforward.class);
            copy.addAll(parts);
            given.feedforward = Collections.unmodifiableSet(copy);
            return this;
        }

        /** Sets the gains by σ, from 0.6818 for a PID or 0.5874 for a PD up to 0.9995. Replaces a bandwidth. */
        public Builder pole(double sigma) {
            given.pole = Require.positiveSetting("the pole", sigma);
            given.bandwidth = 0;
            return this;
        }

        /** Sets the gains by the bandwidth in Hz that they give on an ideal rigid axis. Replaces a pole. */
        public Builder bandwidth(double hertz) {
            given.bandwidth = Require.positiveSetting("the bandwidth", hertz);
            given.pole = 0;
            return this;
        }

        /** Sets the kind of antiresonant filter. The default is none. */
        public Builder filter(Filter.Kind kind) {
            given.filter = kind;
            return this;
        }

        /** Sets the frequency that the filter removes, in Hz. The default is the believed resonance, or else the plant's. */
        public Builder filterFrequency(double hertz) {
            given.filterFrequency = Require.positiveSetting("the filter's frequency", hertz);
            return this;
        }

        /** Sets the damping ratio of the notch's zeros. The smaller, the deeper; the default is 0.005. */
        public Builder notchZeroDamping(double ratio) {
            given.notchZeroDamping = Require.settingBetween("the damping of the notch's zeros", ratio, 0, 1);
            return this;
        }

        /** Sets the damping ratio of the notch's poles. The larger, the wider; the default is 0.5. */
        public Builder notchPoleDamping(double ratio) {
            given.notchPoleDamping = Require.settingBetween("the damping of the notch's poles", ratio, 0.01, 10);
            return this;
        }

        /** Sets the following error beyond which the machine faults, in mm or degrees. */
        public Builder maxFollowingError(double limit) {
            given.maxFollowingError = Require.positiveSetting("the following-error limit", limit);
            return this;
        }

        /** Returns the settings, or throws {@link IllegalArgumentException} with the value that does not fit. */
        public AxisServo build() {
            return new AxisServo(given.copy());
        }
    }
}
