package dev.kerf.plan.internal.play;

import static dev.kerf.plan.Planned.MILL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.kerf.gcode.Event;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Position;
import dev.kerf.plan.Planned;
import dev.kerf.plan.Setpoint;
import dev.kerf.plan.Trajectory;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;

class FilterChainTest {
    private static final String PROGRAM = "M3 S900 / G1 X20 F3000 / M8 / X40 / M0 / X10 / M2";

    /** A shaper of two equal impulses on X, each {@code delay} ticks from their middle. */
    private static final class TwoImpulses implements MotionFilter {
        private final int delay;
        private final List<Double> inputs = new ArrayList<>();

        TwoImpulses(int delay) {
            this.delay = delay;
        }

        @Override
        public int delay() {
            return delay;
        }

        @Override
        public int settlingTicks() {
            return 2 * delay;
        }

        @Override
        public void apply(Setpoint setpoint) {
            inputs.add(setpoint.position(Axis.X));
            double earlier = inputs.get(Math.max(0, inputs.size() - 1 - 2 * delay));
            setpoint.setMotion(Axis.X, (setpoint.position(Axis.X) + earlier) / 2, 0, 0, 0);
        }

        @Override
        public MotionFilter copy() {
            TwoImpulses copy = new TwoImpulses(delay);
            copy.inputs.addAll(inputs);
            return copy;
        }
    }

    private static FilterChain shapers() {
        return new FilterChain(List.of(new TwoImpulses(3), new TwoImpulses(8)));
    }

    private static List<Setpoint> ticks(FilterChain filters) {
        List<Setpoint> ticks = new ArrayList<>();
        try (Trajectory trajectory =
                new ProgramTrajectory(MILL, Planned.parse(MILL, PROGRAM).iterator(), 1, filters)) {
            for (Setpoint next = new Setpoint(); trajectory.next(next); next = new Setpoint()) {
                ticks.add(next);
            }
        }
        return ticks;
    }

    @Test
    void linesEventsAndTheSpindleAreDelayedWithTheMotion() {
        List<Setpoint> plain = ticks(new FilterChain(List.of()));
        List<Setpoint> filtered = ticks(shapers());

        assertThat(filtered.subList(0, 11)).allMatch(tick -> tick.events().isEmpty());
        for (int tick = 0; tick < plain.size(); tick++) {
            Setpoint expected = plain.get(tick);
            Setpoint delayed = filtered.get(tick + 11);
            assertThat(delayed.time()).isEqualTo((tick + 11) * MILL.period());
            assertThat(delayed.line()).isEqualTo(expected.line());
            assertThat(delayed.events()).isEqualTo(expected.events());
            assertThat(delayed.spindleAngle()).isCloseTo(expected.spindleAngle(), within(1e-9));
            if (expected.events().stream().anyMatch(event -> event.line() == 3)) {
                // At a constant speed a symmetric filter only delays.
                assertThat(delayed.position(Axis.X)).isCloseTo(expected.position(Axis.X), within(1e-9));
            }
        }
    }

    @Test
    void aFileRunsOnUntilTheFiltersRestOnItsLastPoint() {
        List<Setpoint> filtered = ticks(shapers());

        assertThat(filtered).hasSize(ticks(new FilterChain(List.of())).size() + 22);
        assertThat(filtered.get(filtered.size() - 1).position(Axis.X)).isEqualTo(10);
        assertThat(filtered.get(filtered.size() - 2).position(Axis.X)).isGreaterThan(10);
    }

    @Test
    void aLiveJobIsHeldPausedAndFinishedOnlyOnceTheFiltersRest() {
        Live live = new Live();
        live.playUntil(false, () -> live.x() > 10);

        live.playUntil(true, live.motion::isStill);
        assertThat(live.x()).isEqualTo(live.motion.position().x()).isLessThan(20);

        live.playUntil(false, () -> live.motion.barrier() != null);
        assertThat(live.x()).isEqualTo(40);
        assertThat(live.events).last().extracting(Event::kind).isEqualTo(Event.Kind.PAUSE);

        live.motion.pass();
        live.playUntil(false, live.motion::isFinished);
        assertThat(live.x()).isEqualTo(10);
        assertThat(live.events).last().extracting(Event::kind).isEqualTo(Event.Kind.END);
    }

    private static final class Live {
        final LiveMotion motion =
                new LiveMotion(MILL, Position.ZERO, event -> event.kind() == Event.Kind.PAUSE, null, shapers());
        final List<Event> events = new ArrayList<>();
        private final Setpoint setpoint = new Setpoint();
        private long tick;

        Live() {
            Planned.parse(MILL, PROGRAM).forEach(motion::add);
        }

        double x() {
            return setpoint.position(Axis.X);
        }

        void playUntil(boolean hold, BooleanSupplier done) {
            while (!done.getAsBoolean()) {
                while (motion.wantsRelease()) {
                    motion.release();
                }
                motion.steer(hold, 1, 1);
                motion.play(tick++, setpoint);
                events.addAll(setpoint.events());
                assertThat(tick).isLessThan(10_000);
            }
        }
    }

    @Test
    void anOfferForeseesWhatTheFiltersWillGive() {
        Deque<Double> offered = new ArrayDeque<>(List.of(0.0));
        LiveMotion motion = new LiveMotion(MILL, MILL.start(), event -> false, null, shapers());
        motion.handOverTo(
                new Handover() {
                    @Override
                    public long ticksAhead() {
                        return 0;
                    }

                    @Override
                    public boolean offer(Forecast ticks, long unchanged) {
                        offered.clear();
                        for (Setpoint row = new Setpoint(); ticks.next(row); ) {
                            offered.add(row.position(Axis.X));
                        }
                        return true;
                    }
                },
                0.25);
        Planned.parse(MILL, PROGRAM).forEach(motion::add);
        Setpoint played = new Setpoint();
        for (int tick = 0; tick < 3000; tick++) {
            while (motion.wantsRelease()) {
                motion.release();
            }
            motion.steer(tick > 300 && tick < 600, 1, 1);
            motion.renewOffer(false);
            motion.play(tick, played);
            assertThat(played.position(Axis.X)).isEqualTo(offered.size() > 1 ? offered.remove() : offered.element());
        }
        assertThat(played.position(Axis.X)).isEqualTo(10);
    }
}
