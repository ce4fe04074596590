package dev.kerf.control;

import dev.kerf.control.AxisServo.Feedforward;
import java.util.Arrays;

/**
 * The position controller of one axis. An update allocates nothing, and does nothing once the axis has come to rest. Not thread-safe.
 *
 * <p>Feedforward needs the motion that is still to come, so references pass through a short queue: the one given to an
 * update is followed {@link #lookAhead()} updates later.
 *
 * <pre>
 * PID   y += I e − P (Δθ − Δθ*)        F = y − D (Δθ − Δθ*) + planned effort
 * PD    y  = P e
 * </pre>
 *
 * <p>θ is the measured position, e the following error, F the effort, and Δ the change over a tick. With the period T and the
 * mass J, the gains P, I and D are the normalised p, i and d times 2J/T². All poles meet at the fastest σ, and a softer loop
 * has all but one at σ. The nonlinear laws clamp y, which is in effect a demand for speed, to the speed limit and to the speed
 * from which the drive can stop on target.
 *
 * <pre>
 *       fastest σ   p          i          d          rise from 10 to 90%
 * PD    0.587401    0.035120   0          0.202677    8 ticks
 * PID   0.681793    0.051625   0.005126   0.216078   13 ticks
 * </pre>
 *
 * <p>The notch filter is (s² + 2 ζz ω s + ω²)/(s² + 2 ζp ω s + ω²). Both filters pass a steady effort unchanged.
 */
public final class Controller {
    /** Planned speeds below this share of the limit are rounding noise, and get no dry friction. */
    private static final double CREEP = 1e-7;

    /**
     * An error within this share of the position is rounding. Chasing it would never end, and near
     * zero it would lead into subnormal numbers, on which some processors take a hundred times as long.
     */
    private static final double ROUNDING = 1e-15;

    /** mm or degrees: the least position that counts for that. */
    private static final double NEAR_ZERO = 1e-6;

    /** In this many ramp lags at rest, all that the law remembers has faded to rounding. */
    private static final double SETTLING_LAGS = 80;

    private final double proportional;
    private final double integral;
    private final double derivative;
    private final boolean integrates;
    private final boolean proportionalOnError;
    private final boolean linear;
    private final double maxEffort;
    private final DemandBounds bounds;
    private final FrictionHandover handover;
    private final boolean handsOver;
    private final Filter filter;
    private final double[] filterMemory;

    // Feedforward, with distances taken per tick. A part that is off has a factor of zero.
    private final double velocityShare;
    private final double inertia;
    private final double viscousFriction;
    private final double friction;
    private final double load;
    private final double creep;

    /** An effort is felt this many ticks late, through the filter and the delay, so it is planned that far ahead. */
    private final int wholeLead;

    private final double partLead;
    private final int lookAhead;

    /** A ring that holds the references from the tick before this one to {@link #lookAhead} ticks on. */
    private final double[] references;

    private final int mask;
    private int now;
    private double previous;
    private double demand;
    private double jump;
    private boolean saturated;
    private double effort;

    /** The ticks for which nothing has changed, and how many of them show that nothing will. */
    private int stillTicks;

    private final int settlingTicks;

    /** Makes a controller that holds {@code position}, in mm or degrees, with the least look-ahead that it needs. */
    public Controller(AxisServo servo, double position) {
        this(servo, position, lookAhead(servo));
    }

    /** Makes a controller with a longer look-ahead in ticks, so that it keeps step with those of other axes. */
    public Controller(AxisServo servo, double position, int lookAhead) {
        if (lookAhead < lookAhead(servo)) {
            throw new IllegalArgumentException(
                    "the look-ahead must be at least " + lookAhead(servo) + " ticks, not " + lookAhead);
        }
        Mechanics believed = servo.believed();
        double period = servo.period();
        Gains gains = servo.gains();
        proportional = gains.p();
        integral = gains.i();
        derivative = gains.d();
        integrates = servo.law().integrates();
        proportionalOnError = servo.proportionalOnError();
        linear = servo.law().isLinear();
        maxEffort = believed.maxEffort();
        filter = servo.filter();
        filterMemory = new double[filter.order() + 1];

        velocityShare = share(servo, Feedforward.VELOCITY);
        inertia = share(servo, Feedforward.ACCELERATION) * believed.effortPerAcceleration() / (period * period);
        viscousFriction =
                share(servo, Feedforward.FRICTION) * believed.viscousFriction() * believed.siPerUnit() / period;
        friction = share(servo, Feedforward.FRICTION) * believed.friction();
        load = share(servo, Feedforward.LOAD) * believed.load();
        creep = CREEP * servo.limits().velocity() * period;

        wholeLead = (int) lead(servo);
        partLead = lead(servo) - wholeLead;
        bounds = new DemandBounds(servo, lead(servo));
        handover = new FrictionHandover(servo);
        handsOver = integrates && !linear && friction > 0 && velocityShare > 0;
        this.lookAhead = lookAhead;
        references = new double[Integer.highestOneBit(lookAhead + 1) * 2];
        mask = references.length - 1;
        settlingTicks = references.length
                + (int) (SETTLING_LAGS * servo.normalisedGains().rampLag());
        reset(position);
    }

    /** Returns the least look-ahead for these settings, in ticks: 2, and more with a filter or a delay. */
    public static int lookAhead(AxisServo servo) {
        return 2 + (int) Math.ceil(lead(servo));
    }

    private static double lead(AxisServo servo) {
        return servo.believed().delay() + servo.filter().lag();
    }

    private static double share(AxisServo servo, Feedforward part) {
        return servo.feedforward().contains(part) ? 1 : 0;
    }

    /** Returns how many updates pass before a reference is followed. */
    public int lookAhead() {
        return lookAhead;
    }

    /** Forgets all motion, and holds {@code position}, in mm or degrees, where the axis stands at rest. */
    public void reset(double position) {
        Arrays.fill(references, position);
        previous = position;
        demand = 0;
        jump = 0;
        saturated = false;
        stillTicks = 0;
        bounds.reset();
        handover.reset();
        filter.fill(filterMemory, load);
    }

    /**
     * Moves the target at once by {@code distance} mm or degrees. A jump is not planned motion, and gets no
     * feedforward. The references given from now on must include it.
     */
    public void jump(double distance) {
        for (int k = 0; k < references.length; k++) {
            references[k] += distance;
        }
        jump += distance;
        stillTicks = 0;
    }

    /**
     * Computes one tick.
     *
     * @param measured the position now, in mm or degrees
     * @param coming the reference for {@link #lookAhead()} ticks from now, in mm or degrees
     * @return the effort to hold until the next tick, in N or N m
     */
    public double update(double measured, double coming) {
        boolean still = measured == previous && coming == references[(now + lookAhead) & mask];
        if (still && isSettled()) {
            return effort;
        }
        double lastDemand = demand;
        double lastEffort = effort;
        effort = compute(measured, coming);
        effort = Math.abs(effort) < ROUNDING * ROUNDING * maxEffort ? 0 : effort;
        still &= demand == lastDemand && Math.abs(effort - lastEffort) <= ROUNDING * maxEffort;
        stillTicks = still ? stillTicks + 1 : 0;
        return effort;
    }

    /** Returns whether {@link #update} has stopped computing, as it does until the position or the reference changes. */
    public boolean isSettled() {
        return stillTicks >= settlingTicks;
    }

    private double compute(double measured, double coming) {
        now = (now + 1) & mask;
        references[(now + lookAhead) & mask] = coming;
        double error = reference() - measured;
        error = Math.abs(error) <= ROUNDING * (NEAR_ZERO + Math.abs(measured)) ? 0 : error;
        double moved = measured - previous;
        double planned = step(0);
        double stray = moved - velocityShare * planned;
        previous = measured;

        if (integrates) {
            demand += integral * error - proportional * (proportionalOnError ? moved - planned - jump : stray);
        } else {
            demand = proportional * error;
        }
        jump = 0;
        double dryFriction = friction == 0 ? 0 : friction * direction(wholeLead);
        double feedforward = smoothEffort(wholeLead);
        if (partLead > 0) {
            dryFriction += partLead * (friction * direction(wholeLead + 1) - dryFriction);
            feedforward += partLead * (smoothEffort(wholeLead + 1) - feedforward);
        }
        feedforward += dryFriction;
        if (handsOver) {
            demand += handover.correction(demand - proportional * error, moved, planned, dryFriction);
        }
        if (!linear) {
            demand = bounds.clamp(demand, error, velocityShare * planned);
        }

        double wanted = demand - derivative * stray + feedforward;
        saturated = Math.abs(wanted) > maxEffort;
        if (saturated && !linear && wanted * error > 0) {
            // What the drive cannot deliver is not integrated. Else a step of a few ticks, too short to meet the
            // braking bound, overshoots when a load slows its start.
            demand -= Math.copySign(Math.min(Math.abs(wanted) - maxEffort, integral * Math.abs(error)), error);
        }
        // Limited before the filter too: a filter cancels the resonance only if all of its output reaches the drive.
        double limited = limit(wanted);
        bounds.observe(limited - feedforward, moved, inertia > 0 ? planned : 0);
        return limit(filter.apply(filterMemory, limited));
    }

    /** Returns the reference that the last update followed, in mm or degrees. */
    public double reference() {
        return references[now];
    }

    /** Returns whether the last update wanted more effort than the drive has. */
    public boolean saturated() {
        return saturated;
    }

    /** The planned distance in the tick that ends {@code ahead} ticks from now. */
    private double step(int ahead) {
        return references[(now + ahead) & mask] - references[(now + ahead - 1) & mask];
    }

    /** The effort that the plan needs over the tick that starts {@code ahead} ticks from now, dry friction apart. */
    private double smoothEffort(int ahead) {
        return inertia * (step(ahead + 2) - step(ahead)) / 2 + viscousFriction * step(ahead + 1) + load;
    }

    /** The mean sign of the planned speed over that tick: ±1, and between these in a reversal. */
    private double direction(int ahead) {
        double entry = (step(ahead) + step(ahead + 1)) / 2;
        double exit = (step(ahead + 1) + step(ahead + 2)) / 2;
        return entry + exit == 0 ? 0 : (entry + exit) / (Math.abs(entry) + Math.abs(exit) + creep);
    }

    private double limit(double effort) {
        return Clamp.between(-maxEffort, effort, maxEffort);
    }
}
