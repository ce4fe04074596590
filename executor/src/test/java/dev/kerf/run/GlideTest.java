package dev.kerf.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.kerf.control.AxisServo;
import dev.kerf.control.Law;
import dev.kerf.control.Servos;
import dev.kerf.gcode.Program;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Machine;
import dev.kerf.plan.Planner;
import dev.kerf.plan.Setpoint;
import dev.kerf.plan.Trajectory;
import dev.kerf.run.meter.SteadyObserver;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A run that leaves out steady ticks must be the run that simulates them all. */
class GlideTest {
    private static final Machine MILL = Machine.defaultMill();
    private static final List<Axis> MOVING = List.of(Axis.X, Axis.Y, Axis.Z);
    private static final String PART = "G21 G1 X40 F600\nX80 Y3\nG4 P2\nY-30 Z1 F900\nG2 X90 I5\nG1 X0 Y0 Z1.0001\nM2";

    private record Seen(double time, long count, double[] actual, double[] effort) {}

    private static final class Log implements SteadyObserver<Tick> {
        final List<Seen> ticks = new ArrayList<>();
        private final long room;

        Log(long room) {
            this.room = room;
        }

        @Override
        public long room() {
            return room;
        }

        @Override
        public void accept(Tick tick, long count) {
            ticks.add(new Seen(
                    tick.setpoint().time(),
                    count,
                    MOVING.stream().mapToDouble(tick::actual).toArray(),
                    MOVING.stream().mapToDouble(tick::effort).toArray()));
        }
    }

    private static Servos servos(Consumer<AxisServo.Builder> settings) {
        Servos servos = Servos.defaults(MILL);
        for (Axis axis : MOVING) {
            AxisServo.Builder builder = AxisServo.builder(MILL, axis);
            settings.accept(builder);
            servos = servos.with(builder.build());
        }
        return servos;
    }

    static Stream<Named<Servos>> smoothAxes() {
        return Stream.of(
                Named.of("ideal", Servos.defaults(MILL)),
                Named.of("lagging", servos(servo -> servo.feedforward(Set.of()))),
                Named.of("PD under a load", servos(servo -> servo.law(Law.PD).plant(m -> m.load(20)))),
                Named.of(
                        "friction and a delay",
                        servos(servo -> servo.believed(
                                        m -> m.friction(30).viscousFriction(100).delay(2))
                                .plant(m -> m.friction(36)))),
                Named.of(
                        "a coupling",
                        servos(servo -> servo.believed(
                                m -> m.stiffness(2e7).damping(2000).loadInertia(20)))));
    }

    private static RunResult run(String text, Servos servos, Log log) {
        try (Trajectory plan = Planner.plan(MILL, Program.parse(text, MILL))) {
            return Execution.run(plan, servos, log);
        }
    }

    /** A trajectory that tells of no steady ticks has all of them simulated. */
    private static RunResult runInFull(String text, Servos servos, Log log) {
        try (Trajectory plan = Planner.plan(MILL, Program.parse(text, MILL))) {
            Trajectory plain = new Trajectory() {
                @Override
                public Machine machine() {
                    return MILL;
                }

                @Override
                public boolean next(Setpoint setpoint) {
                    return plan.next(setpoint);
                }
            };
            return Execution.run(plain, servos, log);
        }
    }

    @ParameterizedTest
    @MethodSource("smoothAxes")
    void everyTickIsWithinATenthOfANanometreOfTheFullSimulation(Servos servos) {
        Log full = new Log(0);
        Log glided = new Log(0);
        assertThat(runInFull(PART, servos, full).fault()).isEmpty();
        run(PART, servos, glided);

        assertThat(glided.ticks).hasSameSizeAs(full.ticks);
        double position = 0;
        double effort = 0;
        for (int i = 0; i < full.ticks.size(); i++) {
            Seen one = full.ticks.get(i);
            Seen other = glided.ticks.get(i);
            for (int axis = 0; axis < MOVING.size(); axis++) {
                position = Math.max(position, Math.abs(one.actual[axis] - other.actual[axis]));
                effort = Math.max(effort, Math.abs(one.effort[axis] - other.effort[axis]));
            }
        }
        assertThat(position).isLessThan(1e-7);
        assertThat(effort).isLessThan(0.01);
    }

    @ParameterizedTest
    @MethodSource("smoothAxes")
    void ticksInBulkAreFewAndGiveTheSameResult(Servos servos) {
        Log single = new Log(0);
        Log bulk = new Log(Long.MAX_VALUE);

        assertThat(run(PART, servos, bulk)).isEqualTo(run(PART, servos, single));
        assertThat(bulk.ticks.size()).isLessThan(single.ticks.size() * 3 / 4);
        int index = -1;
        for (Seen seen : bulk.ticks) {
            index += (int) seen.count;
            assertThat(seen.time).isEqualTo(single.ticks.get(index).time);
            assertThat(seen.actual).isEqualTo(single.ticks.get(index).actual);
        }
        assertThat(index).isEqualTo(single.ticks.size() - 1);
    }

    @Test
    void anObserverGetsNoMoreTicksAtOneGoThanItHasRoomFor() {
        Log log = new Log(50);
        run(PART, Servos.defaults(MILL), log);
        assertThat(log.ticks.stream().mapToLong(Seen::count).max().orElseThrow())
                .isBetween(40L, 50L);
    }

    @Test
    void anAxisThatMovesPastAnEncodersStepsIsSimulatedInFull() {
        // Each tick is ten counts exactly, so the errors do repeat.
        Servos counting = servos(servo -> servo.believed(m -> m.encoder(0.001)));
        Log log = new Log(Long.MAX_VALUE);

        assertThat(run("G21 G1 X40 F600", counting, log)).isEqualTo(runInFull("G21 G1 X40 F600", counting, new Log(0)));
        assertThat(log.ticks).allMatch(seen -> seen.count == 1);
    }

    @Test
    void aFaultAfterADayOfSteadyMotionHasItsTimeAndLine() {
        Servos lagging = servos(servo -> servo.feedforward(Set.of()).maxFollowingError(0.5));
        Fault fault = run("G21 G1 X864 F0.6\nG0 Y100", lagging, new Log(Long.MAX_VALUE))
                .fault()
                .orElseThrow();

        assertThat(fault.line()).isEqualTo(2);
        assertThat(fault.time()).isCloseTo(86_400, within(10.0));
    }
}
