package dev.kerf.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.kerf.control.AxisServo;
import dev.kerf.control.AxisServo.Feedforward;
import dev.kerf.control.Controller;
import dev.kerf.control.Filter;
import dev.kerf.control.Rig;
import dev.kerf.control.Servos;
import dev.kerf.drive.SimulatedAxis;
import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Machine;
import dev.kerf.plan.Trajectories;
import dev.kerf.profile.CubicSpline;
import dev.kerf.profile.Profile;
import dev.kerf.profile.SCurve;
import dev.kerf.profile.Trapezoid;
import java.util.Arrays;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

class TrackingTest {
    private static final Machine MILL = Machine.defaultMill();
    private static final Profile MOVE = SCurve.restToRest(100, 250, 2000, 40_000);

    /** A table that is a tenth heavier and a fifth stickier than its controller believes. */
    private static AxisServo.Builder table() {
        return AxisServo.builder(MILL, Axis.X)
                .believed(m -> m.inertia(80)
                        .maxEffort(800)
                        .viscousFriction(100)
                        .friction(30)
                        .encoder(0.0005))
                .plant(m -> m.inertia(88).friction(36));
    }

    private static RunResult.AxisResult follow(Machine machine, AxisServo servo, Profile profile) {
        RunResult result = Execution.run(
                Trajectories.of(machine, servo.axis(), profile),
                Servos.defaults(machine).with(servo),
                tick -> {});
        assertThat(result.fault()).isEmpty();
        return result.axes().get(servo.axis());
    }

    private static double error(AxisServo.Builder servo) {
        return follow(MILL, servo.build(), MOVE).followingError().value();
    }

    @Test
    void eachPartOfFeedforwardBuysAccuracy() {
        double none = error(table().feedforward(Set.of()));
        double velocity = error(table().feedforward(Set.of(Feedforward.VELOCITY)));
        double acceleration = error(table().feedforward(Set.of(Feedforward.VELOCITY, Feedforward.ACCELERATION)));
        double all = error(table());
        assertThat(none).isBetween(2.0, 5.0);
        assertThat(velocity).isBetween(acceleration, 0.012);
        assertThat(all).isLessThan(acceleration).isLessThan(0.002);
    }

    @Test
    void feedforwardIsSentEarlyByWhatAKnownDelayOrFilterTakes() {
        AxisServo.Builder ideal = AxisServo.builder(MILL, Axis.X).pole(0.95);
        double prompt = error(ideal);
        double unknown = error(AxisServo.builder(MILL, Axis.X).pole(0.95).plant(m -> m.delay(2)));
        assertThat(error(ideal.believed(m -> m.delay(2))))
                .isLessThan(1.2 * prompt)
                .isLessThan(unknown / 10);
        assertThat(error(ideal.filter(Filter.Kind.FIR).filterFrequency(100))).isLessThan(unknown / 2);
    }

    @Test
    void sCurveNeedsLessEffortAndTracksBetterThanARamp() {
        Profile smooth = SCurve.restToRest(20, 50, 2000, 40_000);
        // The same distance in the same time, at a speed that is reached within a tick.
        Profile ramp = Trapezoid.restToRest(20, 20 / smooth.duration(), 1e9);
        RunResult.AxisResult asCurve = follow(MILL, table().build(), smooth);
        RunResult.AxisResult asRamp = follow(MILL, table().build(), ramp);
        assertThat(asCurve.peakEffort().value()).isLessThan(asRamp.peakEffort().value() / 3);
        assertThat(asCurve.followingError().value())
                .isLessThan(asRamp.followingError().value() / 10);
        assertThat(asCurve.saturatedTicks()).isZero();
        assertThat(asRamp.saturatedTicks()).isPositive();
    }

    @Test
    void timedPointsNeedTwentyTimesLessEffortAsASplineThanAsSteps() {
        double[] times = {0, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3};
        double[] points = Arrays.stream(new double[] {0, 0.002, 0.006, 0.011, 0.014, 0.016, 0.017})
                .map(Math::toDegrees)
                .toArray();
        AxisServo servo = Rig.motor().build();
        SimulatedAxis axis = new SimulatedAxis(servo, 0);
        Controller controller = new Controller(servo, 0);
        double asSteps = 0;
        for (int k = 1; k < points.length; k++) {
            controller.jump(points[k] - points[k - 1]);
            for (int n = 0; n < 50; n++) {
                double effort = controller.update(axis.position(), points[k]);
                axis.apply(effort);
                asSteps = Math.max(asSteps, Math.abs(effort));
            }
            assertThat(axis.position()).isCloseTo(points[k], within(1e-4));
        }
        RunResult.AxisResult asSpline =
                follow(Rig.MACHINE, servo, CubicSpline.through(times, points, CubicSpline.Ends.REST));
        assertThat(asSpline.followingError().value()).isLessThan(1e-4);
        assertThat(asSteps / asSpline.peakEffort().value()).isGreaterThanOrEqualTo(20);
    }

    @Test
    void anyMachineWithLimitsAloneRunsWell() {
        Random random = new Random(2);
        for (int k = 0; k < 200; k++) {
            double velocity = 2 * Math.pow(1000, random.nextDouble());
            double acceleration = 50 * Math.pow(1000, random.nextDouble());
            double jerk = 1000 * Math.pow(10_000, random.nextDouble());
            double period = 0.00025 * Math.pow(16, random.nextDouble());
            Axis axis = random.nextBoolean() ? Axis.Y : Axis.B;
            Machine machine = Machine.builder()
                    .period(period)
                    .axis(axis, AxisLimits.of(velocity, acceleration, jerk))
                    .build();
            Servos servos = Servos.defaults(machine);
            Profile move = SCurve.restToRest(velocity * random.nextDouble(), velocity, acceleration, jerk);
            RunResult.AxisResult result = follow(machine, servos.get(axis), move);
            assertThat(servos.warnings()).isEmpty();
            assertThat(result.saturatedTicks()).as("%s", machine).isZero();
            // An effort that is held for a tick cannot follow detail much finer than this.
            double finest = Math.min(acceleration, 3 * jerk * period) * period * period;
            assertThat(result.followingError().value()).as("%s", machine).isLessThan(finest / 2);
        }
    }

    @Test
    void unknownLoadIsTakenUpBeforeTheMotionStarts() {
        // Caught at the first tick, it would pull the axis 0.02 mm away.
        assertThat(error(table().plant(m -> m.load(300)))).isLessThan(0.005);
    }

    @Test
    void weakDriveGetsAWarningWithTheAccelerationThatItCanGive() {
        Servos servos = Servos.defaults(MILL)
                .with(table().believed(m -> m.maxEffort(149)).build());
        assertThat(servos.warnings())
                .singleElement()
                .asString()
                .contains("X needs 237 N", "has 149", "max_acceleration below 1000");
    }
}
