package dev.kerf.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kerf.control.Servos;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Machine;
import dev.kerf.plan.Setpoint;
import dev.kerf.plan.Trajectories;
import dev.kerf.plan.Trajectory;
import dev.kerf.profile.SCurve;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import org.junit.jupiter.api.Test;

/** What missed ticks excuse on simulated axes. The tests say which ticks are missed, so no clock decides them. */
class StallTest {
    private static final Machine TABLE =
            Machine.builder().axis(Axis.X, SessionRig.MILL.limits(Axis.X)).build();
    private static final Servos SOUND = Servos.defaults(TABLE).withEach(servo -> servo.maxFollowingError(0.1));
    private static final Servos LAGGING = SOUND.withEach(servo -> servo.feedforward(Set.of()));

    private double worst;

    @Test
    void ticksThatAreMissedAllAlongDoNotExcuseAnAxisThatLags() {
        Fault unstalled = run(LAGGING, tick -> false).fault().orElseThrow();
        Fault stalled = run(LAGGING, tick -> tick % 5 == 0).fault().orElseThrow();

        assertThat(stalled.kind()).isEqualTo(Fault.Kind.FOLLOWING_ERROR);
        assertThat(stalled.time()).isBetween(unstalled.time(), unstalled.time() + 5 * TABLE.period());
    }

    @Test
    void theErrorThatAStallCausesIsExcused() {
        assertThat(run(SOUND, tick -> tick >= 30 && tick < 130).fault()).isEmpty();
        assertThat(worst).isGreaterThan(5 * SOUND.get(Axis.X).maxFollowingError());
    }

    private ServoLoop run(Servos servos, IntPredicate missed) {
        ServoLoop loop = ServoLoop.simulated(servos);
        loop.expectStalls();
        List<double[]> references = new ArrayList<>();
        try (Trajectory ticks = Trajectories.of(TABLE, Axis.X, SCurve.restToRest(50, 100, 2000, 40_000))) {
            Setpoint next = new Setpoint();
            for (int tick = 0; loop.fault().isEmpty() && ticks.next(next); tick++) {
                references.add(next.position().toArray());
                if (missed.test(tick)) {
                    loop.coast(references.get(tick), 1, references.get(Math.max(0, tick - loop.lookAhead())));
                } else {
                    loop.tick(references.get(tick), 1);
                }
                worst = Math.max(worst, Math.abs(loop.actual(Axis.X) - loop.reference(Axis.X)));
            }
        }
        return loop;
    }
}
