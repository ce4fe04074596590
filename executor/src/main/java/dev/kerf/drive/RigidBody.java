package dev.kerf.drive;

import dev.kerf.control.Mechanics;

/** One mass with viscous and dry friction, solved exactly: a tick is split at the instant when the speed is zero. */
final class RigidBody extends Body {
    private final double period;

    /** Effort for 1 mm/s² or 1 deg/s². */
    private final double inertia;

    private final double perInertia;
    private final double friction;

    /** The rate at which viscous friction takes speed away, 1/s. */
    private final double decay;

    private final double tickSpeedGain;
    private final double tickDistanceGain;

    RigidBody(Mechanics plant, double period, double position) {
        this.period = period;
        this.position = position;
        inertia = plant.inertia() * plant.siPerUnit();
        perInertia = 1 / inertia;
        friction = plant.friction();
        decay = plant.viscousFriction() / plant.inertia();
        tickSpeedGain = speedGain(period);
        tickDistanceGain = distanceGain(period);
    }

    @Override
    void advance(double effort, double load) {
        double push = effort - load;
        double least = standstill(position);
        if (Math.abs(velocity) * period <= least && (Math.abs(push) - friction) * period * period <= inertia * least) {
            velocity = 0;
            return;
        }
        if (velocity == 0) {
            breakAway(push, tickSpeedGain, tickDistanceGain);
            return;
        }
        double pull = (push - (velocity > 0 ? friction : -friction)) * perInertia;
        double acceleration = pull - decay * velocity;
        double reached = velocity + acceleration * tickSpeedGain;
        if (friction == 0 || (reached > 0) == (velocity > 0) || pull * velocity >= 0) {
            position += velocity * period + acceleration * tickDistanceGain;
            velocity = reached;
            return;
        }
        double untilRest =
                Math.min(period, decay > 0 ? Math.log1p(-decay * velocity / pull) / decay : -velocity / pull);
        position += velocity * untilRest + acceleration * distanceGain(untilRest);
        velocity = 0;
        breakAway(push, speedGain(period - untilRest), distanceGain(period - untilRest));
    }

    private void breakAway(double push, double speedGain, double distanceGain) {
        if (Math.abs(push) > friction) {
            double acceleration = (push - Math.copySign(friction, push)) / inertia;
            position += acceleration * distanceGain;
            velocity = acceleration * speedGain;
        }
    }

    /** The speed gained in {@code time} for each unit of starting acceleration: (1 − exp(−ct))/c. */
    private double speedGain(double time) {
        return decay > 0 ? -Math.expm1(-decay * time) / decay : time;
    }

    /** The integral of {@link #speedGain}, by its series where the closed form would cancel. */
    private double distanceGain(double time) {
        double x = decay * time;
        return x < 1e-3 ? time * time * (0.5 - x / 6 + x * x / 24 - x * x * x / 120) : (time - speedGain(time)) / decay;
    }

    @Override
    void halt(double effort, double load) {
        position += brakingDistance(inertia * velocity, velocity, effort + friction, load);
        velocity = 0;
    }
}
