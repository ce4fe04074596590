package dev.kerf.drive;

import dev.kerf.control.Mechanics;
import dev.kerf.control.internal.LinearPlant;

/**
 * A motor and a load joined by a spring. The linear motion is exact. Dry friction acts on the motor, and whether that
 * sticks or slides is decided several times a tick.
 */
final class TwoMassBody extends Body {
    private static final int FRICTION_SUBSTEPS = 16;
    private static final int MOTOR = 0;
    private static final int SPEED = 1;
    private static final int TWIST = 2;
    private static final int TWIST_RATE = 3;

    private final Mechanics plant;
    private final int substeps;
    private final LinearPlant sliding;
    private final LinearPlant stuck;
    private final double[] state = new double[LinearPlant.STATES];

    TwoMassBody(Mechanics plant, double period, double position) {
        this.plant = plant;
        substeps = plant.friction() > 0 ? FRICTION_SUBSTEPS : 1;
        sliding = LinearPlant.sliding(plant, period / substeps);
        stuck = LinearPlant.stuck(plant, period / substeps);
        rest(position, plant.load());
    }

    /** At rest with the encoder at {@code reading}, and the spring carrying the load. */
    private void rest(double reading, double load) {
        state[TWIST] = -load / (plant.stiffness() * plant.siPerUnit());
        state[MOTOR] = plant.encoderOnLoad() ? reading - state[TWIST] : reading;
        state[SPEED] = 0;
        state[TWIST_RATE] = 0;
        locateTool();
    }

    private void locateTool() {
        position = state[MOTOR] + state[TWIST];
        velocity = state[SPEED] + state[TWIST_RATE];
    }

    @Override
    void advance(double effort, double load) {
        double friction = plant.friction();
        for (int k = 0; k < substeps; k++) {
            double push = effort
                    + (plant.stiffness() * state[TWIST] + plant.damping() * state[TWIST_RATE]) * plant.siPerUnit();
            if (friction > 0 && state[SPEED] == 0 && Math.abs(push) <= friction) {
                stuck.advance(state, effort, load);
                continue;
            }
            double direction = Math.signum(state[SPEED] == 0 ? push : state[SPEED]);
            sliding.advance(state, effort - direction * friction, load);
            if (friction > 0 && state[SPEED] * direction < 0) {
                state[TWIST_RATE] += state[SPEED];
                state[SPEED] = 0;
            }
        }
        for (int i = 0; i < state.length; i++) {
            // A ringing that has died away must not go on into subnormal numbers.
            state[i] = Math.abs(state[i]) < standstill(0) * standstill(0) ? 0 : state[i];
        }
        locateTool();
    }

    @Override
    void halt(double effort, double load) {
        double speed = state[SPEED] + state[TWIST_RATE] * plant.loadInertia() / plant.inertia();
        double momentum = plant.inertia() * plant.siPerUnit() * speed;
        rest(atEncoder() + brakingDistance(momentum, speed, effort + plant.friction(), load), load);
    }

    @Override
    double atEncoder() {
        return plant.encoderOnLoad() ? position : state[MOTOR];
    }
}
