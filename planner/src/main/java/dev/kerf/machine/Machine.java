package dev.kerf.machine;

import dev.kerf.machine.Axis.Wrap;
import dev.kerf.machine.Kinematics.Rotation;
import dev.kerf.machine.internal.Require;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;

/** What the planner must respect: the axes' limits, the sampling clock and the path tolerance. Immutable. */
public final class Machine {
    /** A copy that nobody else holds. */
    private final Builder settings;

    private final List<Axis> axes;

    private Machine(Builder builder) {
        settings = builder.copy();
        axes = List.copyOf(settings.limits.keySet());
        if (axes.isEmpty()) {
            throw new IllegalArgumentException("a machine needs at least one axis");
        }
        if (!axes.containsAll(settings.equipment.homing().keySet())) {
            throw new IllegalArgumentException("only the machine's own axes can be homed, which are " + axes);
        }
        for (Rotation rotation : settings.kinematics.rotations()) {
            if (!axes.containsAll(List.of(Axis.X, Axis.Y, Axis.Z, rotation.axis()))) {
                throw new IllegalArgumentException("a rotation of " + rotation.axis()
                        + " needs that axis, and X, Y and Z, but the machine has " + axes);
            }
        }
        settings.limits.forEach((axis, limit) -> {
            if (wrap(axis) != Wrap.NONE && (Double.isFinite(limit.min()) || Double.isFinite(limit.max()))) {
                throw new IllegalArgumentException(axis + " wraps, so its travel can have no ends");
            }
            if (settings.start.get(axis) < limit.min() || settings.start.get(axis) > limit.max()) {
                throw new IllegalArgumentException(axis + " starts at " + settings.start.get(axis)
                        + ", outside its travel of " + limit.min() + " to " + limit.max());
            }
        });
    }

    /** Starts a machine with no axes, a period of 1 ms, tolerances of 0.02 and a start at zero. */
    public static Builder builder() {
        return new Builder();
    }

    /** Returns the built-in mill: axes XYZABC and no travel limits. */
    public static Machine defaultMill() {
        AxisLimits table = AxisLimits.of(250, 2000, 40_000);
        AxisLimits rotary = AxisLimits.of(180, 1800, 36_000);
        return builder()
                .name("Built-in mill")
                .axis(Axis.X, table)
                .axis(Axis.Y, table)
                .axis(Axis.Z, AxisLimits.of(150, 1500, 30_000))
                .axis(Axis.A, rotary)
                .axis(Axis.B, rotary)
                .axis(Axis.C, rotary)
                .build();
    }

    /** Returns a builder that holds this machine's settings. */
    public Builder toBuilder() {
        return settings.copy();
    }

    /**
     * Returns this machine with another path tolerance in mm. As under {@code G64 P}, a tighter one tightens the rotary
     * tolerance in proportion, and a looser one leaves it alone.
     */
    public Machine withTolerance(double mm) {
        return toBuilder()
                .tolerance(mm)
                .rotaryTolerance(settings.rotaryTolerance * Math.min(1, mm / settings.tolerance))
                .build();
    }

    /** Returns the name shown in reports. */
    public String name() {
        return settings.name;
    }

    /** Returns the time between ticks, in seconds. */
    public double period() {
        return settings.period;
    }

    /** Returns seconds within which any axis can stop from its full speed, on a straight line. */
    public double longestStop() {
        return axes().stream()
                .map(this::limits)
                .mapToDouble(of -> of.velocity() / of.acceleration() + 2 * Math.sqrt(of.velocity() / of.jerk()))
                .max()
                .orElse(0);
    }

    /** Returns how far the tool may leave the path where the program sets no tolerance, in mm. */
    public double tolerance() {
        return settings.tolerance;
    }

    /** Returns how far the rotary axes may leave the path, in degrees. */
    public double rotaryTolerance() {
        return settings.rotaryTolerance;
    }

    /** Returns the most speed of X, Y and Z together in a program's moves, in mm/s; infinite if there is no cap. */
    public double pathVelocity() {
        return settings.pathVelocity;
    }

    /** Returns where the machine stands before the first move. */
    public Position start() {
        return settings.start;
    }

    /** Returns the home switches, the kind of spindle, and what the simulated machine has. */
    public Equipment equipment() {
        return settings.equipment;
    }

    /** Returns how the rotary axes turn the part and the tool, which is {@link Kinematics#NONE} unless it has been given. */
    public Kinematics kinematics() {
        return settings.kinematics;
    }

    /** Returns which way an axis turns to an absolute angle. */
    public Wrap wrap(Axis axis) {
        return settings.wraps.getOrDefault(axis, Wrap.NONE);
    }

    /** Returns the axes that the machine has, in the order XYZABC. */
    public List<Axis> axes() {
        return axes;
    }

    /** Returns whether the machine has this axis. */
    public boolean has(Axis axis) {
        return settings.limits.containsKey(axis);
    }

    /** Returns the limits of an axis that the machine has. */
    public AxisLimits limits(Axis axis) {
        AxisLimits found = settings.limits.get(axis);
        if (found == null) {
            throw new IllegalArgumentException("the machine has no " + axis + " axis");
        }
        return found;
    }

    /** Returns false if the machine's file holds no work offsets, although its controller has some. */
    public boolean isWorkZeroKnown() {
        return settings.workZeroKnown;
    }

    /**
     * Returns if Kerf can drive the real machine.
     *
     * @throws RefusedException naming each setting that a plan can do without, and that Kerf cannot follow
     */
    public void requireDrivable() {
        refuse(settings.unsupported);
    }

    /**
     * Returns if Kerf can home the machine as its file says.
     *
     * @throws RefusedException naming each setting that stands in the way
     */
    public void requireHomable() {
        refuse(settings.unsupportedHoming);
    }

    private static void refuse(List<Diagnostic> errors) {
        if (!errors.isEmpty()) {
            throw new RefusedException(errors);
        }
    }

    @Override
    public String toString() {
        return settings.name + " (period " + settings.period + " s, tolerance " + settings.tolerance + " mm and "
                + settings.rotaryTolerance + " deg) " + settings.limits;
    }

    /** Collects a machine's settings. */
    public static final class Builder {
        private final EnumMap<Axis, AxisLimits> limits = new EnumMap<>(Axis.class);
        private String name = "Machine";
        private double period = 0.001;
        private double tolerance = 0.02;
        private double rotaryTolerance = 0.02;
        private double pathVelocity = Double.POSITIVE_INFINITY;
        private Position start = Position.ZERO;
        private Equipment equipment = Equipment.NONE;
        private Kinematics kinematics = Kinematics.NONE;
        private final EnumMap<Axis, Wrap> wraps = new EnumMap<>(Axis.class);
        private final List<Diagnostic> unsupported = new ArrayList<>();
        private final List<Diagnostic> unsupportedHoming = new ArrayList<>();
        private boolean workZeroKnown = true;

        private Builder() {}

        private Builder copy() {
            Builder copy = new Builder();
            copy.name = name;
            copy.period = period;
            copy.tolerance = tolerance;
            copy.rotaryTolerance = rotaryTolerance;
            copy.pathVelocity = pathVelocity;
            copy.start = start;
            copy.equipment = equipment;
            copy.kinematics = kinematics;
            copy.wraps.putAll(wraps);
            copy.limits.putAll(limits);
            copy.unsupported.addAll(unsupported);
            copy.unsupportedHoming.addAll(unsupportedHoming);
            copy.workZeroKnown = workZeroKnown;
            return copy;
        }

        /** Sets the name shown in reports. */
        public Builder name(String text) {
            name = text;
            return this;
        }

        /** Sets the time between ticks, in seconds. */
        public Builder period(double seconds) {
            period = Require.positive("the period", seconds);
            return this;
        }

        /** Sets the path tolerance, in mm. */
        public Builder tolerance(double mm) {
            tolerance = Require.positive("the tolerance", mm);
            return this;
        }

        /** Sets the tolerance of the rotary axes, in degrees. */
        public Builder rotaryTolerance(double degrees) {
            rotaryTolerance = Require.positive("the rotary tolerance", degrees);
            return this;
        }

        /** Caps the speed of X, Y and Z together in a program's moves, rapids included, in mm/s. */
        public Builder pathVelocity(double mmPerSecond) {
            pathVelocity = Require.positive("the path's velocity", mmPerSecond);
            return this;
        }

        /** Sets where the machine stands before the first move. */
        public Builder start(Position position) {
            start = position;
            return this;
        }

        /** Sets the home switches, the kind of spindle, and what the simulated machine has. */
        public Builder equipment(Equipment fitted) {
            equipment = fitted;
            return this;
        }

        /** Sets how the rotary axes turn the part and the tool. The machine must have those axes, and X, Y and Z. */
        public Builder kinematics(Kinematics chain) {
            kinematics = chain;
            return this;
        }

        /** Sets which way a rotary axis turns to an absolute angle. One that wraps must have endless travel. */
        public Builder wrap(Axis axis, Wrap wrap) {
            if (!axis.isRotary() && wrap != Wrap.NONE) {
                throw new IllegalArgumentException("only A, B and C can wrap, and not " + axis);
            }
            wraps.put(axis, wrap);
            return this;
        }

        /** Adds an axis, or replaces its limits. */
        public Builder axis(Axis axis, AxisLimits axisLimits) {
            limits.put(axis, axisLimits);
            return this;
        }

        /** Adds a reason for which the real machine cannot be {@linkplain Machine#requireDrivable() driven}. */
        public Builder unsupported(Diagnostic setting) {
            unsupported.add(setting);
            return this;
        }

        /** Adds a reason for which the machine cannot be {@linkplain Machine#requireHomable() homed}. */
        public Builder unsupportedHoming(Diagnostic setting) {
            unsupportedHoming.add(setting);
            return this;
        }

        /** Sets whether the work offsets that go with this machine are its controller's. The default is true. */
        public Builder workZeroKnown(boolean known) {
            workZeroKnown = known;
            return this;
        }

        /** Returns the machine, which must have an axis and start inside its travel. */
        public Machine build() {
            return new Machine(this);
        }
    }
}
