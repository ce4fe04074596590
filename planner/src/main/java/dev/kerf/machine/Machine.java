package dev.kerf.machine;

import dev.kerf.machine.Axis.Wrap;
import dev.kerf.machine.Kinematics.Rotation;
import dev.kerf.machine.internal.Require;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** What the planner must respect: the axes' limits, the sampling clock and the path tolerance. Immutable. */
public final class Machine {
    private final String name;
    private final double period;
    private final double tolerance;
    private final double rotaryTolerance;
    private final double pathVelocity;
    private final Position start;
    private final Equipment equipment;
    private final Kinematics kinematics;
    private final Map<Axis, Wrap> wraps;
    private final Map<Axis, AxisLimits> limits;
    private final List<Axis> axes;
    private final List<Diagnostic> unsupported;
    private final List<Diagnostic> unsupportedHoming;
    private final boolean workZeroKnown;

    private Machine(Builder builder) {
        name = builder.name;
        period = builder.period;
        tolerance = builder.tolerance;
        rotaryTolerance = builder.rotaryTolerance;
        pathVelocity = builder.pathVelocity;
        start = builder.start;
        equipment = builder.equipment;
        kinematics = builder.kinematics;
        wraps = new EnumMap<>(builder.wraps);
        limits = new EnumMap<>(builder.limits);
        axes = List.copyOf(limits.keySet());
        unsupported = List.copyOf(builder.unsupported);
        unsupportedHoming = List.copyOf(builder.unsupportedHoming);
        workZeroKnown = builder.workZeroKnown;
        if (axes.isEmpty()) {
            throw new IllegalArgumentException("a machine needs at least one axis");
        }
        if (!axes.containsAll(equipment.homing().keySet())) {
            throw new IllegalArgumentException("only the machine's own axes can be homed, which are " + axes);
        }
        for (Rotation rotation : kinematics.rotations()) {
            if (!axes.containsAll(List.of(Axis.X, Axis.Y, Axis.Z, rotation.axis()))) {
                throw new IllegalArgumentException("a rotation of " + rotation.axis()
                        + " needs that axis, and X, Y and Z, but the machine has " + axes);
            }
        }
        limits.forEach((axis, limit) -> {
            if (wrap(axis) != Wrap.NONE && (Double.isFinite(limit.min()) || Double.isFinite(limit.max()))) {
                throw new IllegalArgumentException(axis + " wraps, so its travel can have no ends");
            }
            if (start.get(axis) < limit.min() || start.get(axis) > limit.max()) {
                throw new IllegalArgumentException(axis + " starts at " + start.get(axis) + ", outside its travel of "
                        + limit.min() + " to " + limit.max());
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
        Builder builder = builder()
                .name(name)
                .period(period)
                .tolerance(tolerance)
                .rotaryTolerance(rotaryTolerance)
                .start(start)
                .equipment(equipment);
        builder.pathVelocity = pathVelocity;
        builder.kinematics = kinematics;
        builder.wraps.putAll(wraps);
        builder.unsupported.addAll(unsupported);
        builder.unsupportedHoming.addAll(unsupportedHoming);
        builder.workZeroKnown = workZeroKnown;
        limits.forEach(builder::axis);
        return builder;
    }

    /**
     * Returns this machine with another path tolerance in mm. As under {@code G64 P}, a tighter one tightens the rotary
     * tolerance in proportion, and a looser one leaves it alone.
     */
    public Machine withTolerance(double mm) {
        return toBuilder()
                .tolerance(mm)
                .rotaryTolerance(rotaryTolerance * Math.min(1, mm / tolerance))
                .build();
    }

    /** Returns the name shown in reports. */
    public String name() {
        return name;
    }

    /** Returns the time between ticks, in seconds. */
    public double period() {
        return period;
    }

    /** Returns how far the tool may leave the path where the program sets no tolerance, in mm. */
    public double tolerance() {
        return tolerance;
    }

    /** Returns how far the rotary axes may leave the path, in degrees. */
    public double rotaryTolerance() {
        return rotaryTolerance;
    }

    /** Returns the most speed of X, Y and Z together in a program's moves, in mm/s; infinite if there is no cap. */
    public double pathVelocity() {
        return pathVelocity;
    }

    /** Returns where the machine stands before the first move. */
    public Position start() {
        return start;
    }

    /** Returns the home switches, the kind of spindle, and what the simulated machine has. */
    public Equipment equipment() {
        return equipment;
    }

    /** Returns how the rotary axes turn the part and the tool, which is {@link Kinematics#NONE} unless it has been given. */
    public Kinematics kinematics() {
        return kinematics;
    }

    /** Returns which way an axis turns to an absolute angle. */
    public Wrap wrap(Axis axis) {
        return wraps.getOrDefault(axis, Wrap.NONE);
    }

    /** Returns the axes that the machine has, in the order XYZABC. */
    public List<Axis> axes() {
        return axes;
    }

    /** Returns whether the machine has this axis. */
    public boolean has(Axis axis) {
        return limits.containsKey(axis);
    }

    /** Returns the limits of an axis that the machine has. */
    public AxisLimits limits(Axis axis) {
        AxisLimits found = limits.get(axis);
        if (found == null) {
            throw new IllegalArgumentException("the machine has no " + axis + " axis");
        }
        return found;
    }

    /** Returns false if the machine's file holds no work offsets, although its controller has some. */
    public boolean isWorkZeroKnown() {
        return workZeroKnown;
    }

    /**
     * Returns if Kerf can drive the real machine.
     *
     * @throws RefusedException naming each setting that a plan can do without, and that Kerf cannot follow
     */
    public void requireDrivable() {
        refuse(unsupported);
    }

    /**
     * Returns if Kerf can home the machine as its file says.
     *
     * @throws RefusedException naming each setting that stands in the way
     */
    public void requireHomable() {
        refuse(unsupportedHoming);
    }

    private static void refuse(List<Diagnostic> errors) {
        if (!errors.isEmpty()) {
            throw new RefusedException(errors);
        }
    }

    @Override
    public String toString() {
        return name + " (period " + period + " s, tolerance " + tolerance + " mm and " + rotaryTolerance + " deg) "
                + limits;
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
