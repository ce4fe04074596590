package dev.kerf.control;

import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.internal.Require;
import java.util.OptionalDouble;

/**
 * The physics of one axis: a rigid mass, or a motor and a load joined by a spring.
 *
 * <p>Values are in SI units as on a data sheet, except the encoder's step. For a rotary axis read kg m² for kg, N m for
 * N, and rad for m.
 *
 * @param rotary whether the axis turns
 * @param inertia the mass of all that moves, in kg
 * @param maxEffort the most that the drive gives either way, in N
 * @param viscousFriction the friction that grows with speed, in N s/m
 * @param friction the dry friction, which also holds the axis at rest, in N
 * @param load the constant load, in N. A positive one pulls towards negative positions, as weight does on Z.
 * @param encoder the encoder's step in mm or degrees, or 0 for a perfect encoder
 * @param delay the whole ticks that pass before an effort takes effect
 * @param stiffness of the coupling in N/m, or 0 for a rigid axis
 * @param damping of the coupling, in N s/m
 * @param loadInertia the part of the mass that is beyond the coupling in kg, or 0 for a rigid axis
 * @param encoderOnLoad whether the encoder reads the load and not the motor
 */
public record Mechanics(
        boolean rotary,
        double inertia,
        double maxEffort,
        double viscousFriction,
        double friction,
        double load,
        double encoder,
        int delay,
        double stiffness,
        double damping,
        double loadInertia,
        boolean encoderOnLoad) {
    /** The longest delay, in ticks. */
    public static final int MAX_DELAY = 8;

    private static final double DEFAULT_MASS = 50;
    private static final double DEFAULT_ROTARY_INERTIA = 0.5;

    /** A default drive has this many times the effort that the axis's limits need. */
    private static final double DEFAULT_HEADROOM = 3;

    /** Refuses values that do not go together. */
    public Mechanics {
        if (stiffness == 0 && (damping > 0 || loadInertia > 0)) {
            throw new IllegalArgumentException(
                    "damping and a load mass or inertia describe a coupling: give its stiffness too");
        }
        if (loadInertia >= inertia) {
            throw new IllegalArgumentException("the load's mass or inertia, " + loadInertia
                    + ", is a part of the whole axis's and must be less than " + inertia);
        }
        if (Math.abs(load) + friction >= maxEffort) {
            throw new IllegalArgumentException("a drive of " + Require.brief(maxEffort) + " " + effortUnit(rotary)
                    + " cannot move a load of " + Require.brief(Math.abs(load)) + " with friction of "
                    + Require.brief(friction));
        }
    }

    /** Returns the frequency at which motor and load swing against each other in Hz, or nothing for a rigid axis. */
    public OptionalDouble resonance() {
        if (stiffness == 0) {
            return OptionalDouble.empty();
        }
        double reduced = loadInertia() * (inertia() - loadInertia()) / inertia();
        return OptionalDouble.of(Math.sqrt(stiffness / reduced) / (2 * Math.PI));
    }

    /** Returns "N" or "N m". */
    public String effortUnit() {
        return effortUnit(rotary);
    }

    private static String effortUnit(boolean rotary) {
        return rotary ? "N m" : "N";
    }

    /** Returns the metres in a millimetre, or the radians in a degree: the factor from Kerf's positions to SI. */
    public double siPerUnit() {
        return siPerUnit(rotary);
    }

    private static double siPerUnit(boolean rotary) {
        return rotary ? Math.PI / 180 : 1e-3;
    }

    /** The effort for 1 mm/s² or 1 deg/s². */
    double effortPerAcceleration() {
        return inertia() * siPerUnit();
    }

    /** The effort for the full acceleration at the full speed, against the load. */
    double effortFor(AxisLimits limits) {
        return effortPerAcceleration() * limits.acceleration()
                + resistance(viscousFriction * siPerUnit(), friction, load, limits);
    }

    /** The effort for the full speed, against the load. {@code viscous} is for 1 mm/s or 1 deg/s. */
    private static double resistance(double viscous, double friction, double load, AxisLimits limits) {
        return viscous * limits.velocity() + friction + Math.abs(load);
    }

    /** Collects the values. Those left out are zero, but for the mass and the drive, which are sized to the limits. */
    public static final class Builder {
        private final boolean rotary;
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
            rotary = axis.isRotary();
        }

        /** Sets the mass of all that moves, in kg. */
        public Builder inertia(double value) {
            inertia = Require.positiveSetting(rotary ? "the inertia" : "the mass", value);
            return this;
        }

        /** Sets the most that the drive gives either way, in N. */
        public Builder maxEffort(double value) {
            maxEffort = Require.positiveSetting(rotary ? "the torque limit" : "the force limit", value);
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
            loadInertia = Require.positiveSetting(rotary ? "the load's inertia" : "the load's mass", value);
            return this;
        }

        /** Puts the encoder on the load, as a linear scale is, or on the motor, which is the default. */
        public Builder encoderOnLoad(boolean onLoad) {
            encoderOnLoad = onLoad;
            return this;
        }

        /** A mass or a drive that is sized here stays as if it had been set. */
        Mechanics build(AxisLimits limits) {
            double acceleration = limits.acceleration() * siPerUnit(rotary);
            double resistance = resistance(viscousFriction * siPerUnit(rotary), friction, load, limits);
            if (inertia == 0) {
                double spare = maxEffort - resistance;
                double usual = rotary ? DEFAULT_ROTARY_INERTIA : DEFAULT_MASS;
                inertia = spare > 0 ? spare / (DEFAULT_HEADROOM * acceleration) : usual;
            }
            if (maxEffort == 0) {
                maxEffort = DEFAULT_HEADROOM * (inertia * acceleration + resistance);
            }
            double beyondCoupling = stiffness > 0 && loadInertia == 0 ? inertia / 2 : loadInertia;
            return new Mechanics(
                    rotary,
                    inertia,
                    maxEffort,
                    viscousFriction,
                    friction,
                    load,
                    encoder,
                    delay,
                    stiffness,
                    damping,
                    beyondCoupling,
                    encoderOnLoad);
        }
    }
}
