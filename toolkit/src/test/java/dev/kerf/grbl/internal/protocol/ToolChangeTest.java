package dev.kerf.grbl.internal.protocol;

import static dev.kerf.grbl.internal.protocol.GrblController.WELCOME;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.kerf.gcode.Dialect;
import dev.kerf.gcode.Setup;
import dev.kerf.grbl.GrblServer;
import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Equipment;
import dev.kerf.machine.Equipment.Homing;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.machine.Simulation;
import dev.kerf.machine.Simulation.Range;
import dev.kerf.run.Session;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A real machine's tool change, on a mill whose Z homes at its top of 0, and that has a plate at X40 and Z-30. */
class ToolChangeTest {
    private static final GrblServer.Options REAL = new GrblServer.Options(true, true, null);
    private static final String ASKED = "[MSG:Change to tool 2, then resume]";
    private static final AxisLimits LIMITS = Sender.ROUTER.limits(Axis.X);
    private static final Machine MILL = Sender.ROUTER.toBuilder()
            .axis(Axis.Z, LIMITS.withTravel(-80, 0))
            .equipment(Equipment.NONE
                    .withHoming(Axis.Z, new Homing(100, 5, 1, 1, 0, 0))
                    .withSimulation(new Simulation(
                            Map.of(), Map.of(), Map.of(Axis.X, new Range(35, 45), Axis.Z, new Range(-80, -30)))))
            .build();

    private final Sender sender =
            new Sender(Session.on(MILL), Setup.DEFAULT, REAL).ok("$H", "G10 L2 P1 Z-50", "M3 S900", "G0 X10 Z5");

    /** Resumes, and returns each place at which the machine then is until it is idle. */
    private List<Position> resume() {
        List<Position> way = new ArrayList<>();
        sender.write("~")
                .until(() -> way.add(sender.position()) && sender.status().startsWith("<Idle"));
        return way;
    }

    private double touched() {
        return sender.controller.session().lastProbe().orElseThrow().rest().z();
    }

    @Test
    void aSimulatedMachineGoesStraightOn() {
        assertThat(new Sender().ok("G0 X5", "T3 M6", "X9").untilState("Idle").x())
                .isEqualTo(9);
    }

    @Test
    void aRealMachineWaitsAtM6AndAtM0WithTheJobUnanswered() {
        assertThat(sender.write("T2 M6\nG0 X20\nM0\nX30\n").hear("[MSG")).containsExactly(ASKED);
        assertThat(sender.tick(3000).status()).startsWith("<Hold:0|MPos:10.000,0.000,-45.000|");
        assertThat(sender.signals().spindle()).isZero();
        assertThat(sender.take()).isEmpty();

        assertThat(sender.write("~").tick(3000).status()).startsWith("<Hold:0|MPos:20.000,0.000,-45.000|");
        assertThat(sender.take()).containsExactly("ok", "ok");
        assertThat(sender.write("~").tick(1000).x()).isEqualTo(30);
        assertThat(sender.write("T2 M6\n").hear("[MSG")).as("for the same tool").endsWith(ASKED);
    }

    @Test
    void theOperatorJogsAndProbesAndTheJobGoesOnFromAboveWithTheNewZeroAndItsOwnModes() {
        sender.write("T2 M6\n").hear(ASKED);
        sender.write("!").ok("$J=G91 Z25 F3000", "$J=G91 X30 F3000").untilState("Hold:0");
        assertThat(sender.ok("G20 G91").ask("G38.2 Z-1 F20")).hasSize(2).endsWith("ok");
        sender.ok("G21 G10 L20 P0 Z10", "G20 G0 Z0.1").untilState("Hold:0");

        List<Position> way = resume();
        assertThat(sender.take()).containsExactly("ok");
        assertThat(way)
                .filteredOn(at -> at.x() > 10 && at.x() < 40)
                .isNotEmpty()
                .allMatch(at -> at.z() == 0);
        assertThat(sender.position()).isEqualTo(Position.of(10, 0, 0));
        assertThat(sender.ok("Z1", "G4 P0").position().z()).isCloseTo(touched() - 9, within(1e-9));
        sender.passesTheChecker();
    }

    @Test
    void behindAJobThatWaitsTheOperatorsLinesActAtOnceAndAreAnsweredInTheirTurn() {
        sender.write("T2 M6\nG0 X20\nZ1\n").hear(ASKED);
        sender.write("$J=G53 Z-20 F3000\n$J=G53 X40 F3000\n").tick(2000);
        sender.write("G38.2 Z0 F600\nG10 L20 P1 Z10\nM3\n").tick(2000);
        assertThat(sender.take())
                .satisfiesExactly(
                        line -> assertThat(line).startsWith("[PRB:40.000,0.000,-30.0"),
                        line -> assertThat(line).startsWith("[MSG:Refused line"));

        resume();
        assertThat(sender.take()).hasSize(8).containsOnly("ok");
        assertThat(sender.position().x()).isEqualTo(20);
        assertThat(sender.position().z()).isCloseTo(touched() - 9, within(1e-9));
    }

    @Test
    void aSenderThatAcknowledgesSeesTheToolStateAndMayMoveFreely() {
        sender.write("T2 M6\nG0 X20\n").hear(ASKED);
        assertThat(sender.write("\u00a3").status()).startsWith("<Tool|");
        assertThat(sender.ok("G53 G0 Z-3", "G0 X70", "G4 P0").x()).isEqualTo(70);
        for (String line : List.of("M3 S100", "M0", "M30", "T3 M6")) {
            assertThat(sender.ask(line)).containsExactly("error:40");
        }
        assertThat(sender.ask("$C")).containsExactly("error:8");
        resume();
        assertThat(sender.position()).isEqualTo(Position.of(20, 0, 0));
    }

    @ParameterizedTest
    @ValueSource(strings = {"G0 X20", "X20", "G90 X20", "M3 S900", "G43 H2 Z15", "G28"})
    void aLateLineOfTheJobDoesNotMoveTheMachineOrLetALaterOneAhead(String line) {
        sender.write("T2 M6\n").hear(ASKED);
        sender.write(line + "\nG38.2 Z0 F600\n").tick(1000);
        assertThat(sender.take()).singleElement().asString().contains("wait for the end of the tool change");
        assertThat(sender.position()).isEqualTo(Position.of(10, 0, -45));
        assertThat(sender.signals().spindle()).isZero();
    }

    @Test
    void neitherTheDoorsCycleStartNorATildeInACommentSaysThatTheToolIsIn() {
        sender.write("~T2 M6\nG0 X20\n").hear(ASKED);
        sender.write("\u0084")
                .untilState("Door:0")
                .write("~")
                .tick(300)
                .write("(~3 mm)\n")
                .tick(1000);
        assertThat(sender.status()).startsWith("<Hold:0|MPos:10.000,");
    }

    @Test
    void aCancelledJogLeavesTheChangeWaiting() {
        sender.write("T2 M6\n").hear(ASKED);
        sender.ok("$J=G91 Y200 F3000").tick(400).write("\u0085").untilState("Hold:0");
        assertThat(sender.position().y()).isBetween(1.0, 100.0);
        resume();
        assertThat(sender.position()).isEqualTo(Position.of(10, 0, 0));
        sender.passesTheChecker();
    }

    @Test
    void anIncrementalJobGetsItsHeightBackWithTheLongerTool() {
        sender.ok("G91").write("T2 M6\n").hear(ASKED);
        sender.ok("$J=G91 Z20 F3000").untilState("Hold:0").ok("G43.1 Z7");
        resume();
        assertThat(sender.position()).isEqualTo(Position.of(10, 0, -38));
        assertThat(sender.take()).containsExactly("ok");
        assertThat(sender.ok("Z-1", "G4 P0").position().z()).isEqualTo(-39);
    }

    @ParameterizedTest
    @CsvSource({"G91, G43.1 Z-7, -56", "G90, G43.1 Z7, -42"})
    void anIncrementalMoveIsRefusedUntilZIsBackAtAProgrammedLevel(String mode, String length, double level) {
        sender.ok(mode).write("T2 M6\n").hear(ASKED);
        sender.ok(length);
        resume();
        sender.take();
        assertThat(sender.ask("G91 G1 Z-6 F600")).singleElement().asString().startsWith("error:");
        assertThat(sender.ask("G91 G1 X5 F600")).singleElement().asString().startsWith("error:");
        assertThat(sender.log).anyMatch(cause -> cause.contains("left Z away from its programmed place"));
        assertThat(sender.ok("G90 G0 X20", "Z2", "G91 Z-1", "G4 P0").position().z())
                .isEqualTo(level);
    }

    @ParameterizedTest
    @ValueSource(strings = {"$J=G91 Z-1 F600", "G91 G28 Z0", "G91 G38.3 Z-1 F600"})
    void aJogAReturnHomeAndAProbeMayStartFromWhereTheChangeLeftZ(String line) {
        sender.write("T2 M6\n").hear(ASKED);
        sender.ok("G43.1 Z7");
        resume();
        sender.take();
        assertThat(sender.ask(line)).endsWith("ok");
    }

    @Test
    void aMoveOnTheLineOfTheChangeStartsFromItsPlaceAndBarsNewOffsets() {
        sender.write("T2 M6 G0 X20\n").hear(ASKED);
        sender.ok("$J=G91 Z20 F3000").untilState("Hold:0");
        assertThat(sender.ask("G10 L20 P0 Z0")).containsExactly("error:40");
        resume();
        assertThat(sender.position()).isEqualTo(Position.of(20, 0, -45));
        sender.passesTheChecker();
    }

    @Test
    void aProbeThatMissesEndsTheJobAndEveryLineIsAnswered() {
        sender.write("T2 M6\nG0 X20\n").hear(ASKED);
        List<String> heard = sender.write("G38.2 Z4 F600\n").tick(1000).take();
        assertThat(heard)
                .startsWith("ALARM:5")
                .filteredOn(line -> line.equals("error:9"))
                .hasSize(2);
        assertThat(heard).filteredOn(line -> line.equals("ok")).hasSize(1);
        assertThat(sender.unlock().write("~").tick(500).x()).isEqualTo(10);
    }

    @Test
    void aResetGivesUpTheJobAndKeepsTheOperatorsZero() {
        sender.write("T2 M6\nG0 X20\n").hear(ASKED);
        sender.write("G10 L20 P1 Z0\n").tick(50);
        assertThat(sender.reset()).containsExactly("", WELCOME);
        assertThat(sender.tick(500).status()).startsWith("<Idle|MPos:10.000,").contains("|WCO:0.000,0.000,-45.000|");
    }

    @Test
    void aLathesToolLeavesOutwardsAndIsAskedForAgainAfterAReset() {
        Machine lathe =
                Machine.builder().axis(Axis.X, LIMITS).axis(Axis.Z, LIMITS).build();
        Setup fanuc = Setup.builder().dialect(Dialect.FANUC_LATHE).build();
        Sender turning = new Sender(Session.on(lathe), fanuc, REAL).ok("G21 G0 X40. Z10.");
        turning.write("T0202\n").hear(ASKED);
        turning.reset();
        turning.write("T0202\n").hear(ASKED);
        double out = turning.ok("$J=G91 X30. Z-40. F3000").untilState("Hold:0").x();
        assertThat(turning.write("~").untilState("Idle").position()).isEqualTo(Position.of(out, 0, 10));
    }
}
