package dev.kerf.hal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kerf.control.Servos;
import dev.kerf.hal.RealHal.Sample;
import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Equipment;
import dev.kerf.machine.Equipment.Homing;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.machine.Simulation;
import dev.kerf.machine.Simulation.Range;
import dev.kerf.run.Session;
import dev.kerf.run.SessionState;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** A machine of one axis for tests on the real HAL, each of which has a HAL of its own. Delays are counted in HAL's ticks. */
@Timeout(60)
@Tag("hal")
@Execution(ExecutionMode.CONCURRENT)
abstract class HalTestBase {
    static final AxisLimits LIMITS = AxisLimits.of(100, 2000, 40_000);

    /** It starts at X2. Its home switch closes at X-1 and is given X-11, so homing shifts it by -10. */
    static final Machine MACHINE = Machine.builder()
            .axis(Axis.X, LIMITS.withTravel(-100, 1000))
            .start(Position.of(2))
            .equipment(Equipment.NONE
                    .withSteps(Axis.X, 80)
                    .withMaxSpindleSpeed(1000)
                    .withHoming(Axis.X, new Homing(-20, 5, 0.5, -11, -10, 0))
                    .withSimulation(new Simulation(
                            Map.of(Axis.X, -1.0),
                            Map.of(Axis.X, new Range(-1, 900)),
                            Map.of(Axis.X, new Range(1.5, 1.9)))))
            .build();

    static final Servos SERVOS = Servos.defaults(MACHINE);

    @TempDir
    Path folder;

    RealHal load(String... signals) throws IOException {
        return new RealHal(folder, HalFile.simulated(SERVOS), signals);
    }

    static Session start(HalOutput output) {
        return Session.on(MACHINE).output(output).start();
    }

    static void feed(Session session, String... lines) throws InterruptedException {
        for (String line : lines) {
            assertThat(session.feed(line))
                    .as("%s in %s", line, session.status())
                    .isTrue();
        }
    }

    static void finish(Session session) throws InterruptedException {
        assertThat(session.finish()).as("%s", session.status()).isEqualTo(SessionState.IDLE);
    }

    static int first(List<Sample> ticks, Predicate<Sample> test) {
        return IntStream.range(0, ticks.size())
                .filter(tick -> test.test(ticks.get(tick)))
                .findFirst()
                .orElseThrow();
    }
}
