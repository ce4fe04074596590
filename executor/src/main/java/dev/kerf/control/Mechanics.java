package dev.kerf.control;

import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.internal.Require;
import java.util.OptionalDouble;

/**
 * The physics of one axis: a rigid mass, or a motor and a load joined by a spring. Immutable.
 *
 * <p>Values are in SI units as on a data sheet, except the encoder's step. For a rotary axis read kg m² for kg, N m for
 * N, and rad for m.
 */
public final class Mechanics {
    /** The longest delay, in ticks. */
    public static final int MAX_DELAY = 8;

    private static final double DEFAULT_MASS = 50;
    private static final double DEFAULT_ROTARY_INERTIA = 0.5;

    /** A default drive has this many times the effort that the axis's limits need. */
    private static final double DEFAULT_HEADROOM = 3;

    private final Builder values;

    private Mechanics(Builder values) {
        this.values = values;
        if (values.stiffness == 0 && (values.damping > 0 || values.loadInertia > 0)) {
            throw new IllegalArgumentException(
                    "damping and a load mass or inertia describe a coupling: give its stiffness too");
        }
        if (values.loadInertia >= values.inertia) {
            throw new IllegalArgumentException("the load's mass or inertia, " + values.loadInertia
                    + ", is a part of the whole axis's and must be less than " + values.inertia);
        }
        if (Math.abs(values.load) + values.friction >= values.maxEffort) {
            throw new IllegalArgumentException("a drive of " + Require.brief(values.maxEffort) + " " + effortUnit()
                    + " cannot move a load of " + Require.brief(Math.abs(values.load)) + " with friction of "
                    + Require.brief(values.friction));
        }
    }

    /** Returns the mass of all that moves, in kg. */
    public double inertia() {
        return values.inertia;
    }

    /** Returns the most that the drive gives either way, in N. */
    public double maxEffort() {
        return values.maxEffort;
    }

    /** Returns the friction that grows with speed, in N s/m. */
    public double viscousFriction() {
        return values.viscousFriction;
    }

    /** Returns the dry friction, which also holds the axis at rest, in N. */
    public double friction() {
        return values.friction;
    }

    /** Returns the constant load, in N. A positive one pulls towards negative positions, as weight does on Z. */
    public double load() {
        return values.load;
    }

    /** Returns the encoder's step in mm or degrees, or 0 for a perfect encoder. */
    public double encoder() {
        return values.encoder;
    }

    /** Returns the whole ticks that pass before an effort takes effect. */
    public int delay() {
        return values.delay;
    }

    /** Returns the stiffness of the coupling in N/m, or 0 for a rigid axis. */
    public double stiffness() {
        return values.stiffness;
    }

    /** Returns the damping of the coupling, in N s/m. */
    public double damping() {
        return values.damping;
    }

    /** Returns the part of the mass that is beyond the coupling in kg, or 0 for a rigid axis. */
    public double loadInertia() {
        return values.stiffness > 0 && values.loadInertia == 0 ? values.inertia / 2 : values.loadInertia;
    }

    /** Returns whether the encoder reads the load and not the motor. */
    public boolean encoderOnLoad() {
        return values.encoderOnLoad;
    }

    /** Returns the frequency at which motor and load swing against each other in Hz, or nothing for a rigid axis. */
    public OptionalDouble resonance() {
        if (values.stiffness == 0) {
            return OptionalDouble.empty();
        }
        double reduced = loadInertia() * (inertia() - loadInertia()) / inertia();
        return OptionalDouble.of(Math.sqrt(values.stiffness / reduced) / (2 * Math.PI));
    }

    /** Returns "N" or "N m". */
    public String effortUnit() {
        return values.axis.isRotary() ? "N m" : "N";
    }

    /** Returns the metres in a millimetre, or the radians in a degree: the factor from Kerf's positions to SI. */
    public double siPerUnit() {
        return values.siPerUnit();
    }

    /** The effort for 1 mm/s² or 1 deg/s². */
    double effortPerAcceleration() {
        return inertia() * siPerUnit();
    }

    /** The effort for the full acceleration at the full speed, against the load. */
    double effortFor(AxisLimits limits) {
        return effortPerAcceleration() * limits.acceleration() + values.resistance(limits);
    }

    Builder toBuilder() {
        return values.copy();
    }

    /** Collects the values. Those left out are zero, but for the mass and the drive, which are sized to the limits. */
    public static final class Builder {
        private final Axis axis;
        private double inertia;
        private double maxEffort;
        private double viscousFriction;
        private double friction;
        private double load;
        private double encoder;
        private int delay;
        private double stiffness;
        private double damping;
        private double loadInertia;
        private boolean encoderOnLoad;

        Builder(Axis axis) {
            this.axis = axis;
        }

        /** Sets the mass of all that moves, in kg. */
        public Builder inertia(double value) {
            inertia = Require.positiveSetting(axis.isRotary() ? "the inertia" : "the mass", value);
            return this;
        }

        /** Sets the most that the drive gives either way, in N. */
        public Builder maxEffort(double value) {
            maxEffort = Require.positiveSetting(axis.isRotary() ? "the torque limit" : "the force limit", value);
            return this;
        }

        /** Sets the friction that grows with speed, in N s/m. It acts on the motor. */
        public Builder viscousFriction(double value) {
            viscousFriction = Require.notNegativeSetting("the viscous friction", value);
            return this;
        }

        /** Sets the dry friction, in N. It acts on the motor. */
        public Builder friction(double value) {
            friction = Require.notNegativeSetting("the friction", value);
            return this;
        }

        /** Sets the constant load, in N. A positive one pulls towards negative positions. */
        public Builder load(double value) {
            load = Require.signedSetting("the load", value);
            return this;
        }

        /** Sets the encoder's step in mm or degrees; 0 is a perfect encoder. */
        public Builder encoder(double step) {
            encoder = Require.notNegativeSetting("the encoder's step", step);
            return this;
        }

        /** Sets the whole ticks, from 0 to 8, that pass before an effort takes effect. */
        public Builder delay(int ticks) {
            if (ticks < 0 || ticks > MAX_DELAY) {
                throw new IllegalArgumentException("the delay must be from 0 to " + MAX_DELAY + " ticks, not " + ticks);
            }
            delay = ticks;
            return this;
        }

        /** Parts the mass into a motor and a load, joined by a spring of this many N/m. */
        public Builder stiffness(double value) {
            stiffness = Require.positiveSetting("the stiffness", value);
            return this;
        }

        /** Sets the damping of the coupling, in N s/m. */
        public Builder damping(double value) {
            damping = Require.notNegativeSetting("the damping", value);
            return this;
        }

        /** Sets the part of the mass that is beyond the coupling, in kg. The default is half. */
        public Builder loadInertia(double value) {
            loadInertia = Require.positiveSetting(axis.isRotary() ? "the load's inertia" : "the load's mass", value);
            return this;
        }

        /** Puts the encoder on the load, as a linear scale is, or on the motor, which is the default. */
        public Builder encoderOnLoad(boolean onLoad) {
            encoderOnLoad = onLoad;
            return this;
        }

        Mechanics build(AxisLimits limits) {
            Builder all = copy();
            double acceleration = limits.acceleration() * siPerUnit();
            if (inertia == 0) {
                double spare = maxEffort - resistance(limits);
                double usual = axis.isRotary() ? DEFAULT_ROTARY_INERTIA : DEFAULT_MASS;
                all.inertia = spare > 0 ? spare / (DEFAULT_HEADROOM * acceleration) : usual;
            }
            if (maxEffort == 0) {
                all.maxEffort = DEFAULT_HEADROOM * (all.inertia * acceleration + resistance(limits));
            }
            return new Mechanics(all);
        }

        private double siPerUnit() {
            return axis.isRotary() ? Math.PI / 180 : 1e-3;
        }

        private double resistance(AxisLimits limits) {
            return viscousFriction * siPerUnit() * limits.velocity() + friction + Math.abs(load);
        }

        private Builder copy() {
            Builder copy = new Builder(axis);
            copy.inertia = inertia;
            copy.maxEffort = maxEffort;
            copy.viscousFriction = viscousFriction;
            copy.friction = friction;
            copy.load = load;
            copy.encoder = encoder;
            copy.delay = delay;
            copy.stiffness = stiffness;
            copy.damping = damping;
            copy.loadInertia = loadInertia;
            copy.encoderOnLoad = encoderOnLoad;
            return copy;
        }
    }
}
