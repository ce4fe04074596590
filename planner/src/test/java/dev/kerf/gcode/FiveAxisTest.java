package dev.kerf.gcode;

import static dev.kerf.machine.FiveAxisMachines.HEAD_HEAD;
import static dev.kerf.machine.FiveAxisMachines.TRUNNION;
import static dev.kerf.machine.FiveAxisMachines.limited;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.kerf.machine.Axis;
import dev.kerf.machine.Axis.Wrap;
import dev.kerf.machine.FiveAxisMachines;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.machine.RefusedException;
import dev.kerf.machine.Vector3;
import dev.kerf.plan.internal.path.Travel;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tool 2 is 30 mm long. The trunnion's A turns about Y20 Z10. " / " separates lines. */
class FiveAxisTest {
    private final List<String> warnings = new ArrayList<>();
    private Setup.Builder setup =
            Programs.TOOLS.toBuilder().probesRunToEnd(true).warnings(warning -> warnings.add(warning.toString()));

    private List<Instruction> run(Machine machine, String program) {
        return Programs.requireChained(Program.parse("G21 " + program.replace(" / ", "\n"), machine, setup.build())
                .toList());
    }

    private List<Move> moves(Machine machine, String program) {
        return run(machine, program).stream()
                .filter(Move.class::isInstance)
                .map(Move.class::cast)
                .toList();
    }

    private Position end(Machine machine, String program) {
        List<Move> moves = moves(machine, program);
        return moves.get(moves.size() - 1).end();
    }

    private static void assertNear(Position found, double... expected) {
        assertThat(found.toArray()).containsExactly(Position.of(expected).toArray(), within(1e-8));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            G43.4 H2 / G0 X0 Y20 Z15 A90                          | G0 Y15 Z40 A90
            G234 H2 X10 Y0 Z0 C90 G0                              | G0 Y10 Z30 C90
            M428 / G43 H2 / G0 X10 Y0 Z0 C90                      | G0 Y10 Z30 C90
            G10 L2 P1 X10 / G43.4 H1 / G0 X0 C90                  | G0 Y10 C90
            G0 X10 / G43.4 H1 / G0 C90 / G49 / G0 Z5              | G0 X10 / G0 X0 Y10 C90 / G0 Z5
            G0 X10 C90 / M428 / G91 G0 X1 / M429 / X1             | G0 X10 C90 / G0 Y1 / G0 X11
            G43.4 H1 / G0 X10 / G43 H1 / G0 C90                   | G0 X10 / G0 C90
            M428 / G0 X10 / G49 / G0 C90                          | G0 X10 / G0 X0 Y10 C90
            G43.4 H1 / G0 X10 C90 / G53 G0 X5 / G0 C0             | G0 Y10 C90 / G0 X5 / G0 X10 Y-5 C0
            G43.4 H1 / G0 X10 C90 / G91 G28 Y0                    | G0 Y10 C90 / G0 Y0
            G0 X10 C90 / G43.4 H1 / G49 / G43.4 H1 / G0 Z#5421    | G0 X10 C90 / G0 Z-10
            G43.4 H1 / G0 X10 C90 / G0 Z#<_abs_y>                 | G0 Y10 C90 / G0 Z10
            G43.4 H1 / G0 C90 / G38.2 X7 F60 / G0 X0 Z#5061       | G0 C90 / G1 Y7 / G0 Y0 Z7
            G10 L2 P1 X10 C90 / G43.4 H1 / G0 X1 Y2 C0            | G0 X11 Y2 C90
            G10 L2 P1 X10 C90 / M428 / G0 X1 Y2 C0                | G0 X-2 Y11 C90
            G68.2 Y20 Z10 J90 / G53.1 / G0 X1 Y2 Z3               | G0 A-90 / G0 X1 Y22 Z13
            G68.2 Y20 Z10 J90 / G0 A-90 / G43 H2 X1 Y2 Z3 / G69 / Z0 | G0 A-90 / G0 X1 Y22 Z43 / G0 Z30
            G68.2 Y20 Z10 J90 / G53.1 / G99 G81 X1 Y2 Z-3 R1 F60  | G0 A-90 / G0 Z11 / G0 X1 Y22 / G1 Z7 / G0 Z11
            G68.2 Y20 Z10 J90 / G53.1 / G0 X0 Y0 Z0 / G41 D1 G1 X10 F60 / Y10 | G0 A-90 / G0 Y20 Z10 / G1 X7 Y23 / G1 Y30
            """)
    void theMotorsGoWhereTheTipNeedsThem(String program, String motors) {
        assertThat(Programs.trace(run(TRUNNION, program))).isEqualTo(motors);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            G68.2 X1 Y2 Z3 I90 J90 K0                                                     | 31 | 12 | 23
            G68.2 X1 Y2 Z3 I90 J90 K90                                                    | 31 | -18 | 13
            G68.2 P1 X1 Y2 Z3 I90 K90                                                     | 31 | 12 | 23
            G68.2 P1 Q321 X1 Y2 Z3 I90 K90                                                | -19 | -28 | 13
            G68.2 P2 Q1 X1 Y2 Z3 / G68.2 P2 Q2 X1 Y9 Z3 / G68.2 P2 Q3 X1 Y5 Z8            | 31 | 12 | 23
            G68.2 P2 Q0 R90 / G68.2 P2 Q1 X1 Y2 Z3 / G68.2 P2 Q2 X1 Y9 Z3 / G68.2 P2 Q3 X1 Z8 | 31 | -18 | 13
            G68.2 P3 Q1 X1 Y2 Z3 I0.01 J1 / G68.2 P3 Q2 I2                                | 31 | 12 | 23
            G10 L2 P1 X100 R90 / G68.2 X1 Y2 Z3 I90 J90                                   | 88 | 31 | 23
            """)
    void eachFormOfG682GivesItsPlane(String plane, double x, double y, double z) {
        assertNear(end(TRUNNION, plane + " / G0 X10 Y20 Z30"), x, y, z);
    }

    @Test
    void theToolIsTurnedSquareToAnyPlaneOnEveryKindOfMachine() {
        Random random = new Random(1);
        for (Machine machine : FiveAxisMachines.ALL) {
            for (int i = 0; i < 100; i++) {
                int about = random.nextInt(360);
                int tilt = random.nextInt(4) == 0 ? 90 * random.nextInt(2) : random.nextInt(90);
                Position end =
                        end(machine, "G68.2 X5 Y6 Z7 I" + about + " J" + tilt + " / G53.1 / G43 H2 / G0 X0 Y0 Z0");
                Vector3 normal = Vector3.Z.turned(Vector3.X, tilt).turned(Vector3.Z, about);
                assertThat(machine.kinematics().toolDirection(end).degreesTo(normal))
                        .isLessThan(1e-5);
                assertNear(machine.kinematics().tip(end, new Vector3(0, 0, 30)), 5, 6, 7, end.a(), end.b(), end.c());
            }
        }
    }

    @Test
    void ofTwoSolutionsTheNearerWithinTheTravelIsTaken() {
        assertNear(end(TRUNNION, "G68.2 J30 / G53.1"), 0, 0, 0, -30, 0, 0);
        assertNear(end(TRUNNION, "G0 C500 / G68.2 J30 / G53.1"), 0, 0, 0, 30, 0, 540);
        assertThat(end(limited(TRUNNION, Axis.A, -5, 110), "G0 C10 / G68.2 J30 / G53.1"))
                .isEqualTo(Position.of(0, 0, 0, 30, 0, 180));
        // At the pole C has no say in the direction, and stays.
        assertNear(end(TRUNNION, "G0 A20 C77 / G68.2 I45 / G53.1"), 0, 0, 0, 0, 0, 77);
        assertThatThrownBy(() -> run(limited(TRUNNION, Axis.A, -20, 20), "G68.2 J30 / G53.1"))
                .hasMessageContainingAll("A-30 C0", "outside the travel");
        assertThatThrownBy(() -> run(FiveAxisMachines.NUTATING, "G68.2 J120 / G53.1"))
                .hasMessageContaining("cannot turn");
    }

    @Test
    void anArcInATiltedPlaneIsAnArcOfTheMotorsIfTheTableHasTurned() {
        String program = "G68.2 I20 J30 / G53.1 / G0 X0 Y0 Z0 / G2 X10 I5 F60";
        TipMove onTable = (TipMove) moves(TRUNNION, program).get(2);
        assertNear(
                onTable.onMotors().orElseThrow().pointAt(0.3),
                onTable.pointAt(0.3).toArray());
        assertThat(((TipMove) moves(HEAD_HEAD, program).get(2)).onMotors()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            G53.1                                   | put G68.2 before it
            G68.2 P4 I10                            | projection angles
            G68.2 Q123 I10                          | another order
            G68.2 P1 Q122                           | once each
            G68.2 A10                               | as I, J and K
            G68.2 P2 Q0 X1                          | shift of the origin
            G68.2 P2 Q1 / G0 X1                     | add its Q2
            G68.2 P3 Q1 I1                          | add its Q2
            G68.2 P2 Q2 X1                          | give Q1
            G68.2 P2 Q1 / G68.2 P2 Q2 X1 / G68.2 P2 Q3 X2 | on one line
            G68.2 P3 Q1 I1 / G68.2 P3 Q2 I1 K1      | not square
            G68 R10 / G68.2 J10                     | cancel them
            G68.2 J10 / G92 X0                      | put G69 before it
            G68.2 J10 / G2 I5 C10 F60               | only G0, G1 and G53.1
            G43.4 H1 / G38.2 C10 F60                | cannot turn a rotary axis
            G43.4 H1 / G10 L10 P1 Z0                | cannot measure a tool
            G43.4 H1 / G96 S100 / G0 X1             | select G97
            G41 D1 / G1 X10 F60 / M428              | put G40 before it
            G43.5 H1                                | post angles
            G68.4 J10                               | post it as G68.2
            """)
    void whatCouldBeMisreadIsRefused(String program, String reason) {
        assertThatThrownBy(() -> run(TRUNNION, program))
                .isInstanceOf(RefusedException.class)
                .hasMessageContaining(reason);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            G68.2 J30 / G81 X1 Y1 Z-20 R0 F60       | 30 degrees off
            M428 / G0 X1 / G49                      | M428 stays on
            M428 / G0 X1 C10 / G53 G0 Z0            | motors' own positions
            G43.4 H1 / G68 R10 / G0 X1 Y1           | not the tool's direction
            G43.4 H1 / G68.2 J30 / G0 A10           | machine's angles
            """)
    void whatIsDoubtfulGetsAWarning(String program, String warning) {
        run(TRUNNION, program);
        assertThat(warnings).singleElement().asString().contains(warning);
    }

    @Test
    void withNoKinematicsM428WarnsAndTheOthersAreRefused() {
        assertThat(Programs.trace(run(Programs.MILL, "M428 / G0 X10 C90"))).isEqualTo("G4 P0 / G0 X10 C90");
        assertThat(warnings).singleElement().asString().contains("kinematics are missing", "slide positions");
        for (String code : List.of("G43.4 H1", "G234 H1", "G68.2 J30", "G53.1")) {
            assertThatThrownBy(() -> run(Programs.MILL, code)).hasMessageContaining("no kinematics");
        }
    }

    @Test
    void theTravelIsHeldOverAWholeSwing() {
        Move swing = moves(TRUNNION, "G43.4 H1 / G0 X50 / C180").get(1);
        Travel.check(limited(TRUNNION, Axis.Y, -1, 50), swing);
        assertThatThrownBy(() -> Travel.check(limited(TRUNNION, Axis.Y, -1, 49.999), swing))
                .hasMessageContaining("takes Y to");
        assertThatThrownBy(() -> Travel.check(HEAD_HEAD, swing)).hasMessageContaining("other kinematics");
    }

    @Test
    void aRestartComesInAlongTheTool() {
        String program = "G43.4 H2 / G0 X0 Y0 Z20 A60 / G1 Z0 F600 / X10 / X20";
        Position resumed = moves(HEAD_HEAD, program).get(3).start();
        setup = setup.fromLine(5);
        List<Move> moves = moves(HEAD_HEAD, program);
        Move entry = moves.get(moves.size() - 2);
        assertThat(entry.feed()).isEqualTo(Feed.speed(10));
        assertNear(entry.end(), resumed.toArray());
        Vector3 wayOut = Vector3.of(moves.get(moves.size() - 3).start()).minus(Vector3.of(resumed));
        assertThat(wayOut.degreesTo(HEAD_HEAD.kinematics().toolDirection(resumed)))
                .isLessThan(1e-6);
        assertThat(run(HEAD_HEAD, program))
                .anyMatch(made ->
                        made instanceof Event.ToolOffset tool && tool.offset().z() == 30);
    }

    @Test
    void anInterpreterTakesUpFromTheMotorsPosition() {
        Interpreter interpreter = new Interpreter(TRUNNION, Programs.TOOLS);
        interpreter.feed("G43.4 H2 G0 X10 C90");
        interpreter.setPosition(Position.of(0, 5, 30, 0, 0, 90));
        interpreter.feed("C0");
        assertNear(interpreter.position(), 5, 0, 30);
        interpreter.reset();
        assertThat(interpreter.tipFrame()).isEmpty();
        assertNear(interpreter.position(), 5, 0, 30);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            SHORTEST | G91 G0 A3600 / G90 A0 / A350 / A170 / A-20   | G0 A3600 / G0 A3590 / G0 A3770 / G0 A3940
            SHORTEST | G91 G0 A730 / G28 A0 / G90 G53 A-5 / X#5423  | G0 A730 / G0 A720 / G0 A715 / G0 X355
            SHORTEST | G10 L2 P1 A30 / G91 G0 A720 / G90 A0         | G0 A720 / G0 A750
            BY_SIGN  | G91 G0 A3600 / G90 A0 / A350 / A-10 / A-0    | G0 A3600 / G0 A3950 / G0 A3610 / G0 A3600
            BY_SIGN  | G0 A10 / A0 / G91 A0.1 / A0.2 / G90 A0.3 X1  | G0 A10 / G0 A360 / G0 A360.1 / G0 A360.3 / G0 X1
            """)
    void anAxisThatWrapsDoesNotUnwind(Wrap wrap, String program, String motors) {
        Machine machine = Programs.MILL.toBuilder().wrap(Axis.A, wrap).build();
        assertThat(Programs.trace(run(machine, program))).isEqualTo(motors);
        assertThat(warnings).isEmpty();
    }

    @Test
    void aWholeTurnIsNoPositionOfAnAxisThatWraps() {
        Machine shortest = Programs.MILL.toBuilder().wrap(Axis.A, Wrap.SHORTEST).build();
        assertThatThrownBy(() -> run(shortest, "G1 X10 A720 F60"))
                .hasMessageContaining("whole turns, or the shorter way of 0 degrees");
        assertThat(Programs.trace(run(shortest, "G0 A340 / G1 A355 F60 / A370 / G0 A1080")))
                .isEqualTo("G0 A-20 / G1 A-5 / G1 A10 / G0 A0");
        assertThatThrownBy(() ->
                        run(Programs.MILL.toBuilder().wrap(Axis.A, Wrap.BY_SIGN).build(), "G0 A360"))
                .hasMessageContaining("below 360");
    }
}
