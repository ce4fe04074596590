package dev.kerf.hal;

import static dev.kerf.hal.RealHal.await;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.kerf.control.Servos;
import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Equipment;
import dev.kerf.machine.Equipment.Drives;
import dev.kerf.machine.Equipment.Drives.SpeedPoint;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.run.Fault;
import dev.kerf.run.Session;
import dev.kerf.run.SessionState;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A Mesa card's file on the real HAL, with a stand-in for the card. It proves all but the card's own pins. */
@Timeout(60)
@Tag("hal")
class MesaTest {
    private static final Machine MACHINE = Machine.builder()
            .axis(Axis.X, AxisLimits.of(100, 2000, 40_000))
            .start(Position.of(2))
            .equipment(Equipment.NONE
                    .withSteps(Axis.X, 80)
                    .withMaxSpindleSpeed(1000)
                    .withDrives(new Drives(Map.of(), 0, List.of(new SpeedPoint(0, 0.2), new SpeedPoint(1000, 0.6)))))
            .build();

    private static final String CARD = "hm2_\\w+\\.0\\.";

    @TempDir
    Path folder;

    /** The step generator becomes a ramp and an integrator. The card's other signals are left for the test to set. */
    private static String withStandIn(String file) {
        String replaced = file.replace("loadrt hostmot2\n", "loadrt limit2 names=ramp\n")
                .replaceAll("loadrt hm2_.*", "loadrt integ names=steps")
                .replaceAll("addf " + CARD + "read", "addf steps")
                .replaceAll("addf " + CARD + "write", "addf ramp")
                .replaceAll(CARD + "stepgen.00.maxaccel", "ramp.maxv")
                .replaceAll(CARD + "stepgen.00.velocity-cmd", "ramp.in\nnet rate ramp.out steps.in")
                .replaceAll(CARD + "stepgen.00.position-fb", "steps.out")
                .replaceAll("(?m)^(setp " + CARD + ".*|net \\S+ " + CARD + "\\S+)\n", "")
                .replaceAll(" " + CARD + "\\S+", "");
        assertThat(replaced).doesNotContain("hm2_", "hostmot2");
        return file.contains("sserial")
                ? replaced.replace("\nstart\n", "\nsets kerf-serial-port 3\nstart\n")
                : replaced;
    }

    @ParameterizedTest
    @CsvSource({
        "7i96s, kerf-link-down 1",
        "7i96, kerf-watchdog 1",
        "7i76e, kerf-serial-port 10",
        "5i25, kerf-serial-port 0"
    })
    void theAxisFollowsAndTheCardsFaultStopsTheMachine(String card, String failure) throws Exception {
        try (RealHal hal = new RealHal(folder, withStandIn(HalFile.mesa(Servos.defaults(MACHINE), card)));
                HalOutput output = hal.open(MACHINE);
                Session session = Session.on(MACHINE).output(output).start()) {
            session.feed("M4 S500");
            session.feed("G0 X30");
            session.feed("G4 P0.1");
            assertThat(session.finish()).as("%s", session.status()).isEqualTo(SessionState.IDLE);
            assertThat(hal.get("rate")).isCloseTo(0, within(1e-3));
            assertThat(hal.get("kerf-x-fb")).isCloseTo(30, within(1e-4));
            assertThat(hal.is("kerf-ccw")).isTrue();
            if (!card.equals("7i96")) {
                assertThat(hal.get("kerf-duty")).isCloseTo(0.4, within(1e-5));
            }

            hal.run("sets " + failure);
            await(() -> session.status().state() == SessionState.FAULTED);
            assertThat(session.status().fault().orElseThrow().toString()).contains(Nets.FAULT);
            assertThat(hal.is(Nets.ENABLE)).isFalse();
            assertThat(hal.is("kerf-ccw")).isFalse();
        }
    }

    @Test
    void theCommandStandsInForALostCountOnlyWhileTheDrivesAreOn() throws Exception {
        try (RealHal hal = new RealHal(folder, withStandIn(HalFile.mesa(Servos.defaults(MACHINE), "7i96s")))) {
            hal.run("setp steps.gain 0");
            hal.run("sets kerf-packet-lost 1");
            try (HalOutput output = hal.open(MACHINE);
                    Session session = Session.on(MACHINE).output(output).start()) {
                assertThat(output.start().get(Axis.X)).isEqualTo(2);
                session.feed("G0 X30");
                assertThat(session.finish()).as("%s", session.status()).isEqualTo(SessionState.IDLE);
                assertThat(hal.get("kerf-x-count")).isZero();

                hal.run("sets kerf-packet-lost 0");
                await(() -> session.status().state() == SessionState.FAULTED);
                assertThat(session.status().fault().orElseThrow().kind()).isEqualTo(Fault.Kind.FOLLOWING_ERROR);
            }
        }
    }
}
