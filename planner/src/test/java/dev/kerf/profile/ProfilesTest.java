package dev.kerf.profile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class ProfilesTest {
    private static final int STEPS = 4000;

    @Property(tries = 100, seed = "1")
    void eachProfileReachesALimitAndPassesNone(@ForAll long seed) {
        Random random = new Random(seed);
        double distance = (random.nextBoolean() ? 1 : -1) * Math.pow(10, random.nextDouble(-2, 2.5));
        AxisLimits limits = AxisLimits.of(250, 2000, 40_000);
        Profile trapezoid = Trapezoid.restToRest(distance, 250, 2000);
        Profile sCurve = SCurve.restToRest(distance, 250, 2000, 40_000);
        Profile cycloid = Cycloid.restToRest(distance, 250, 2000, 40_000);
        for (Profile profile : new Profile[] {trapezoid, sCurve, cycloid}) {
            assertThat(limitUse(profile, 0, distance, limits)).isBetween(0.9999, 1 + 1e-9);
        }
        assertThat(sCurve.duration()).isStrictlyBetween(trapezoid.duration(), cycloid.duration());
    }

    @Test
    void durationsAreTheTextbookOnes() {
        assertThat(Trapezoid.restToRest(100, 10, 20).duration()).isEqualTo(10.5);
        assertThat(Trapezoid.restToRest(5, 100, 20).duration()).isEqualTo(1);
        assertThat(Cycloid.lasting(3, 2).velocity(1)).isEqualTo(3);
        for (Profile still : new Profile[] {Trapezoid.restToRest(0, 1, 1), Cycloid.restToRest(0, 1, 1, 1)}) {
            assertThat(still.duration() + still.position(0) + still.velocity(0) + still.jerk(0))
                    .isZero();
        }
    }

    @Property(tries = 50, seed = "2")
    void axesMoveTogetherInAStraightLine(@ForAll long seed) {
        Random random = new Random(seed);
        Machine machine = Machine.defaultMill();
        Position start = Position.of(random.doubles(6, -50, 50).toArray());
        Position end = Position.of(random.doubles(6, -50, 50).toArray()).with(Axis.B, start.b());
        PointToPoint move = PointToPoint.between(machine, start, end);
        double time = random.nextDouble() * move.duration();
        Position onLine = start.towards(end, (move.axis(Axis.X).position(time) - start.x()) / (end.x() - start.x()));
        double use = 0;
        for (Axis axis : Axis.ALL) {
            use = Math.max(use, limitUse(move.axis(axis), start.get(axis), end.get(axis), machine.limits(axis)));
            assertThat(move.axis(axis).position(time)).isCloseTo(onLine.get(axis), within(1e-8));
        }
        assertThat(use).isCloseTo(1, within(1e-9));
        assertThat(move.axis(Axis.B).position(time)).isEqualTo(start.b());
    }

    @Test
    void aMoveStaysOnTheMachine() {
        Machine slide = Machine.builder()
                .axis(Axis.X, AxisLimits.of(1, 1, 1).withTravel(0, 10))
                .build();
        assertThat(PointToPoint.between(slide, Position.ZERO, Position.ZERO).duration())
                .isZero();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> PointToPoint.between(slide, Position.ZERO, Position.of(11)))
                .withMessage("the end of X must be from 0.0 to 10.0, not 11.0");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> PointToPoint.between(slide, Position.ZERO, Position.of(1, 1)))
                .withMessage("the machine has no Y axis");
    }

    /** Checks the ends and that the derivatives belong to the position. Returns the largest share of a limit. */
    private static double limitUse(Profile profile, double start, double end, AxisLimits limits) {
        assertThat(profile.position(0)).isCloseTo(start, within(0.0));
        assertThat(profile.position(profile.duration())).isEqualTo(end);
        double dt = profile.duration() / STEPS;
        double position = start;
        double velocity = 0;
        double positionError = 0;
        double velocityError = 0;
        double use = 0;
        for (int i = 0; i < STEPS; i++) {
            double middle = (i + 0.5) * dt;
            position += dt * profile.velocity(middle);
            velocity += dt * profile.acceleration(middle);
            positionError = Math.max(positionError, Math.abs(position - profile.position((i + 1) * dt)));
            velocityError = Math.max(velocityError, Math.abs(velocity - profile.velocity((i + 1) * dt)));
            use = Math.max(use, Math.abs(profile.velocity(i * dt)) / limits.velocity());
            use = Math.max(use, Math.abs(profile.acceleration(i * dt)) / limits.acceleration());
            use = Math.max(use, Math.abs(profile.jerk(i * dt)) / limits.jerk());
        }
        assertThat(positionError).isLessThanOrEqualTo(1e-5 * Math.abs(end - start));
        assertThat(velocityError).isLessThanOrEqualTo(2 * dt * limits.acceleration());
        return use;
    }
}
