package dev.kerf.grbl.internal.protocol;

import static dev.kerf.grbl.internal.protocol.GrblController.WELCOME;
import static dev.kerf.grbl.internal.protocol.Sender.RESET;
import static dev.kerf.grbl.internal.protocol.Sender.RESET_TO_CONTINUE;
import static dev.kerf.grbl.internal.protocol.Sender.UNLOCK;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.kerf.machine.Axis;
import dev.kerf.machine.Equipment;
import dev.kerf.machine.Equipment.Homing;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Simulation;
import dev.kerf.machine.Simulation.Range;
import dev.kerf.run.Feedback;
import dev.kerf.run.Pins;
import dev.kerf.run.Session;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Probing, homing, limit switches and the emergency stop, on a machine with simulated switches and a plate. */
class InputsTest {
    private static final Equipment SWITCHES = Equipment.NONE
            .withHoming(Axis.X, new Homing(-100, 5, 1, -101, -100, 1))
            .withHoming(Axis.Z, new Homing(100, 5, 1, 301, 300, 0))
            .withSimulation(new Simulation(
                    Map.of(Axis.X, -6.0, Axis.Z, 4.0),
                    Map.of(Axis.Y, new Range(-20, 20)),
                    Map.of(Axis.Z, new Range(-50, -2))));
    static final Machine MACHINE = Sender.ROUTER.toBuilder().equipment(SWITCHES).build();

    private final Sender sender = new Sender(Session.on(MACHINE)).unlock();

    @Test
    void aProbeStopsOnThePlateAndItsPlaceSetsAZero() {
        List<String> answer = sender.ask("G38.2 Z-10 F100");
        assertThat(answer).hasSize(2).endsWith("ok");
        assertThat(answer.get(0)).matches("\\[PRB:0.000,0.000,-2.00[0-2]:1]");
        assertThat(sender.ask("$#")).contains(answer.get(0));
        assertThat(sender.status()).startsWith("<Idle|").contains("|Pn:P|");

        assertThat(sender.ask("G38.4 Z0").get(0)).matches("\\[PRB:0.000,0.000,-(2.000|1.99[89]):1]");
        sender.ok("G10 L2 P1 Z#5063", "G0 Z5", "G4 P0");
        assertThat(sender.controller.session().status().position().z()).isCloseTo(3, within(0.002));
        sender.passesTheChecker();
    }

    @ParameterizedTest
    @CsvSource({"G0 Z0, G38.2 Z-1, -1.000", "G0 Z-4, G38.4 Z-3, -3.000"})
    void aProbeThatFindsNothingLocksBeforeTheRoutineCanGoOn(String start, String probe, String end) {
        sender.ok(start).write(probe + " F600\nG10 L20 P1 Z0\nG0 Z-17\n").tick(900);
        assertThat(sender.take())
                .containsExactly("ALARM:5", "[PRB:0.000,0.000," + end + ":0]", "ok", "error:9", "error:9");
        assertThat(sender.status()).startsWith("<Alarm|MPos:0.000,0.000," + end).contains("|WCO:0.000,0.000,0.000|");
        sender.ask("$X");
        sender.ok("G0 Z1", "G4 P0").passesTheChecker();
    }

    @Test
    void theProbesThatMayMissOnlySaySo() {
        assertThat(sender.ask("G38.3 Z-1 F600")).containsExactly("[PRB:0.000,0.000,-1.000:0]", "ok");
        assertThat(sender.ok("G0 Z-4").ask("G38.5 Z-3")).containsExactly("[PRB:0.000,0.000,-3.000:0]", "ok");
    }

    @ParameterizedTest
    @CsvSource({"G0 Z-3, G38.2", "G0 Z-3, G38.3", "G0 Z1, G38.4", "G0 Z1, G38.5"})
    void aProbeThatHasAlreadyTrippedDoesNotMove(String start, String code) {
        assertThat(sender.ok(start).ask(code + " X5 F600")).containsExactly("ALARM:4", "ok");
        assertThat(sender.ask("G0 X1")).containsExactly("error:9");
        assertThat(sender.x()).isZero();
    }

    @Test
    void aWaitForAnInputIsAnsweredWhenItIsOver() {
        assertThat(sender.ok("M66 P1 L3 Q0.1", "G0 X#5399", "G4 P0").x()).isEqualTo(-1);
    }

    @Test
    void homingSeeksTheSwitchesAndTheNextMoveStartsFromThePark() {
        assertThat(sender.ask("$$")).contains("$21=1", "$24=300.000", "$25=6000.000", "$27=1.000");
        sender.write("$H\n").until(() -> sender.status().contains("|Pn:Z|"));
        assertThat(sender.status()).startsWith("<Home|MPos:0.000,");
        assertThat(sender.hear("ok")).containsExactly("ok");
        assertThat(sender.status()).startsWith("<Idle|MPos:-100.000,0.000,300.000|");
        assertThat(sender.ok("G91 G0 X2 Z-1", "G4 P0").x()).isEqualTo(-98);
        assertThat(sender.ok("$HX").status()).startsWith("<Idle|MPos:-100.000,0.000,299.000|");
        sender.passesTheChecker();
    }

    @Test
    void theDoorFailsHoming() {
        sender.write("$H\n").tick(50).write("\u0084");
        assertThat(sender.hear(WELCOME)).containsExactly("ALARM:7", "", WELCOME, UNLOCK);
    }

    @ParameterizedTest
    @CsvSource({"true, ALARM:8", "false, ALARM:9"})
    void aSwitchThatIsStuckOrMissingFailsHoming(boolean closed, String alarm) {
        Sender broken = new Sender(Session.on(MACHINE).pins(new Pins() {
            @Override
            public void read(Feedback feedback) {
                feedback.inputs().setHome(Axis.Z, closed);
            }
        }));
        assertThat(broken.write("$H\n").hear(WELCOME)).containsExactly(alarm, "", WELCOME, UNLOCK);
        assertThat(broken.ask("G0 X1")).containsExactly("error:9");
        broken.ask("$X");
        assertThat(broken.ok("G0 X1 Z20", "G4 P0").x()).isEqualTo(1);
    }

    @Test
    void aLimitSwitchNeedsAResetAndCanThenBeLeft() {
        assertThat(sender.ok("G1 Y30 F3000").hear("ALARM")).containsExactly("ALARM:1", RESET_TO_CONTINUE);
        assertThat(sender.status()).startsWith("<Alarm|").contains("|Pn:Y|");
        assertThat(sender.reset()).containsExactly("", WELCOME, UNLOCK);
        sender.ask("$X");
        assertThat(sender.ok("$J=Y10 F3000").untilState("Idle").status()).doesNotContain("Pn:");
        sender.passesTheChecker();
    }

    @Test
    void theEmergencyStopCannotBeResetWhileItIsPressed() {
        AtomicBoolean pressed = new AtomicBoolean();
        Sender wired = new Sender(Session.on(MACHINE).pins(new Pins() {
            @Override
            public void read(Feedback feedback) {
                feedback.inputs().setEmergencyStop(pressed.get());
            }
        }));
        wired.unlock().ok("M3 S100", "G1 X50 F600").tick(100);
        pressed.set(true);
        assertThat(wired.hear("ALARM")).containsExactly("ALARM:10", RESET_TO_CONTINUE);
        assertThat(wired.status()).contains("|FS:0,0|Pn:E|");
        assertThat(wired.write(RESET + "$X\nG0 X0\n").tick(50).take())
                .doesNotContain("ok")
                .endsWith("ALARM:10", RESET_TO_CONTINUE);

        List<String> greeting = new ArrayList<>();
        wired.controller.connect(greeting::add);
        assertThat(greeting).containsExactly("", WELCOME, "ALARM:10", RESET_TO_CONTINUE);
        pressed.set(false);
        wired.write(RESET).tick(50).write("$X\nG0 X2\n").tick(300);
        assertThat(wired.x()).isEqualTo(2);
    }
}
