package dev.kerf.gcode;

import static dev.kerf.gcode.DialectsTest.in;
import static dev.kerf.gcode.Programs.MILL;
import static dev.kerf.gcode.Programs.TOOLS;
import static dev.kerf.gcode.Programs.refusal;
import static dev.kerf.gcode.Programs.run;
import static dev.kerf.gcode.Programs.trace;
import static dev.kerf.gcode.Programs.warnings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.kerf.gcode.OffsetTables.Tool;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Kinematics;
import dev.kerf.machine.Kinematics.Rotation;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.machine.RefusedException;
import dev.kerf.machine.Vector3;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Where a controller moves otherwise than LinuxCNC does. Tool 2 is 30 mm long and 10 mm across. */
class ControllerRulesTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            fanuc-mill | G0 Z50. / M29 S200 / G98 G84 Z-8. R2. F250. | G0 Z50 / G0 Z2 / G1 Z-8 / G1 Z2 / G0 Z50
            haas-mill | G0 Z50. / S200 / G74 Z-8. R2. F250. | G0 Z50 / G0 Z2 / G1 Z-8 / G1 Z2 / G0 Z50
            fanuc-mill | G0 Z50. / G89 Z-8. R2. P100 F250. | G0 Z50 / G0 Z2 / G1 Z-8 / G4 P0.1 / G1 Z2 / G0 Z50
            linuxcnc | G0 Z50 / G98 G89 Z-8 R2 P0 F250 | G0 Z50 / G0 Z2 / G1 Z-8 / G1 Z50
            fanuc-mill | G0 X0 Y0 / G92 X100. / G52 X0 / G0 X100. Y5. | G0 Y5
            haas-mill | G92 X100. / G52 X7. / G0 X100. / G52 X0 / X100. | G0 X7 / G0 X0
            linuxcnc | G92 X100 / G52 X0 / G0 X100 | G0 X100
            fanuc-mill | '#3=120. / G4 X#3 / G4 P#3' | G4 P120 / G4 P0.12
            haas-mill | '#3=2 / G4 P#3 / G4 X[#3*60]' | G4 P2 / G4 P120
            fanuc-mill | G0 Z50. / G91 G43 H2 Z-10. / Z-5. / G49 Z0 | G0 Z50 / G0 Z70 / G0 Z65 / G0 Z35
            haas-mill | G0 Z50. / G43 H2 / G91 X1. / Z-10. | G0 Z50 / G0 X1 / G0 Z70
            fanuc-mill | G43 H2 Z5. / G91 G28 Z0 / G43 H2 Z-50. / G49 / G28 Z0 | G0 Z35 / G0 Z0 / G0 Z-20 / G0 Z0
            linuxcnc | G0 Z50 / G91 G43 H2 Z-10 | G0 Z50 / G0 Z40
            fanuc-mill | G43 H1 Z5. / H2 Z5. / H0 Z5. | G0 Z5 / G0 Z35 / G0 Z5
            fanuc-mill | G41 H2 G1 X20. F900. | G1 X20 Y5
            fanuc-mill | G43 H2 / G0 Z50. / G28 G91 Z0 / G90 G0 Z40. | G0 Z80 / G0 Z0 / G0 Z70
            haas-mill | G43 H2 / G0 Z50. / G28 G91 Z0 / G90 X5. / G43 H2 Z40. | G0 Z80 / G0 Z0 / G0 X5 / G0 Z70
            haas-mill | G51 X0 Y0 Z0 P2. / G99 G83 X10. Z-2. R1. Q2. F100. | G0 Z2 / G0 X20 / G1 Z0 / G0 Z2 / G0 Z0.254 / G1 Z-2 / G0 Z2 / G0 Z-1.746 / G1 Z-4 / G0 Z2
            grbl | G91 / G53 G0 Z-5 / G53 G0 Z-5 / Z1 | G0 Z-5 / G0 Z-4
            fanuc-mill | '#1=0 / WH[#1LT2]DO1 / #1=#1+1 / G0X#1 / END1 / GO9 / X5. / N9' | G0 X1 / G0 X2
            fanuc-mill | '#1=1.67 / G43 H#1 Z0 / M[#1+2] S[#1]' | G0 Z30
            fanuc-mill | G10 L2 P0 X0 Y-50. / G55 G0 Y1. / G91 G10 L2 P0 Y1. / G90 Y1. | G0 Y-49 / G0 Y-48
            fanuc-lathe | G0 C90. / G50 C0 / C10. | G0 C90 / G0 C100
            fanuc-mill | M3 S900 / Z10. / G87 X5. Z-8. R-12. Q.5 P100 F90. | G0 Z10 / G0 X5 / G0 X5.5 / G0 Z-12 / G0 X5 / G1 Z-8 / G4 P0.1 / G0 X5.5 / G0 Z10 / G0 X5
            haas-mill | M3 S900 / Z10. / G99 G77 Z-8. R-12. J-.5 F90. | G0 Z10 / G0 Y-0.5 / G0 Z-12 / G0 Y0 / G1 Z-8 / G0 Y-0.5 / G0 Z10 / G0 Y0
            haas-mill | G10 L20 P1 X3. / G10 L20 P4 X4. / G10 L20 P20 X5. / G110 X0 / G113 X0 / G129 X0 | G0 X3 / G0 X4 / G0 X5
            haas-mill | Z1. / G81 Z-1. R1. F90. L0 / G70 I10. J90. L2 | G0 Z1 / G0 Y10 / G1 Z-1 / G0 Z1 / G0 Y-10 / G1 Z-1 / G0 Z1
            haas-mill | Z1. / G81 Z-1. R1. F90. L0 / G71 I10. K-90. L2 | G0 Z1 / G0 X10 / G1 Z-1 / G0 Z1 / G0 X0 Y-10 / G1 Z-1 / G0 Z1
            haas-mill | Z1. / G81 X2. Z-1. R1. F90. L0 / G72 I5. J90. L2 / X9. | G0 Z1 / G0 X2 / G1 Z-1 / G0 Z1 / G0 Y5 / G1 Z-1 / G0 Z1 / G0 X9 / G1 Z-1 / G0 Z1
            haas-lathe | S500 M3 / X20. Z2. / G70 P1 Q2 D.5 F.1 / M30 / N1 X10. / N2 G1 Z-5. | G0 X10 Z2 / G0 X5 / G1 Z-5 / G0 X10 Z2
            """)
    void aDialectMovesAsItsControllerDoes(String dialect, String program, String expected) {
        assertThat(trace(run("G21 / " + program, in(Dialect.of(dialect))))).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            G0 X1.55 Z-0.236 / G75 R0.015 / G75 X1.45 Z-0.3 P0350 Q0700 R0050 F.003 | R0050 | R0.005
            G0 X1.1 Z0.2 / G76 P010060 Q0020 R0005 / G76 X0.9 Z-1. P0500 Q0150 F0.0769 | R0005 | R0.0005
            G0 X1.1 Z0.2 / G76 P010060 Q20 R5 / G76 X0.9 Z-1. P500 Q150 F0.0769 | R5 | R0.0005
            G0 X1.1 Z0.2 / G76 X0.9 Z-1. R-50 P500 Q150 F0.0769 | R-50 | R-0.005
            G0 X2. Z.1 / G71 U.1 R.02 / G71 P1 Q2 U.02 W50 F.01 / N1 X1. / G1 Z-1. / N2 X2. | W50 | W0.005
            G0 X2. Z.1 / G71 U50 R.02 / G71 P1 Q2 F.01 / N1 X1.9 / G1 Z-1. / N2 X2. | U50 | U0.005
            """)
    void aLatheCycleCountsLeastIncrementsWhereInchesWouldBeAbsurd(String cycle, String count, String length) {
        String program = "G20 / G97 S500 M3 / " + cycle;
        assertThat(trace(run(program, in(Dialect.FANUC_LATHE))))
                .isEqualTo(trace(run(program.replace(count, length), in(Dialect.FANUC_LATHE))));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            haas-mill | G43 H2 / G0 Z50. / G28 G91 Z0 / G90 G0 Z40. | repeat the G43
            haas-mill | G43 H2 / G0 Z50. / G28 / G81 Z-1. R1. F90. | repeat the G43
            linuxcnc | G94 S500 M3 / G84 Z-8 R2 F1.25 | looks like a pitch
            fanuc-mill | G95 M29 S500 / G84 Z-8. R2. F625. | meant a minute
            fanuc-mill | G91 / G53 Z-5. | add G90
            fanuc-mill | G41 D1 G1 X20. F900. / D2 X40. | cannot change
            fanuc-mill | G87 Z-12. R-8. Q.5 F90. | lower R
            haas-mill | G70 I10. L4 | canned cycle in force
            haas-mill | G254 / G0 C90. | G255
            fanuc-lathe | S500 M3 / G1 Z-3. F200. | add G98
            fanuc-lathe | S500 M3 / G32 Z-9. F1. D180 | uses D180
            fanuc-lathe | S500 M3 / G74 Z-90. Q50 F.1 | 50 mm or 0.05 mm
            fanuc-lathe | S500 M3 / G74 Z-90. Q3000. F.1 | remove its decimal point
            fanuc-lathe | G94 / G1 Z-1. F90 / G90 X38. Z-9. F80 | system B
            fanuc-lathe | T0202 S500 M3 / G42 X40. Z2. / G90 X38. Z-9. R-1. F.1 | with a taper
            fanuc-lathe | T010203 | six digits
            linuxcnc | G20 / G21 F600 | move it to the next line
            """)
    void whatCouldBeMeantInTwoWaysIsRefusedInAStatedDialectToo(String dialect, String program, String reason) {
        assertThatThrownBy(() -> run("G21 / " + program, in(Dialect.of(dialect))))
                .hasMessageContaining(reason);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            M00 /turn the part | turn the part
            M1 Check the chips | Check the chips
            MSG "tool 2" | tool 2
            M117 Job done | Job done
            M117 50% of X1 | 50% of X1
            """)
    void textForTheOperatorIsAMessage(String line, String text) {
        String program = "G21 / " + line + " / G0 X1";
        assertThat(run(program)).contains(new Event.Message(2, text));
        assertThat(trace(program)).isEqualTo("G0 X1");
        assertThat(warnings(program)).isEmpty();
    }

    @Test
    void textBeforeTheOpeningPercentSignIsSkippedButAFaultyFirstLineIsNot() {
        assertThat(
                        trace(
                                "Bracket, rev. B / Printed 3/4/2020 - U2 W3 /  / % / O1 / G0 X1 Y1 / M98 P2 / M30 / O2 / Y2 / M99 / %"))
                .isEqualTo("G0 X1 Y1 / G0 Y2");
        assertThat(refusal("G0 X1,5 / G0 X2 / % / G0 X3").get(0).line()).isEqualTo(1);
        assertThat(refusal("G0 X1,5 / %").get(0).line()).isEqualTo(1);
    }

    @Test
    void pathModesFollowTheController() {
        assertThat(mode("G61", Dialect.GRBL).kind()).isEqualTo(PathMode.Kind.BLEND);
        assertThat(mode("G61", Dialect.LINUXCNC)).isEqualTo(PathMode.EXACT_PATH);
        assertThat(mode("G64 P0.02 R0.5", Dialect.LINUXCNC)).isEqualTo(PathMode.blend(0.02));
        assertThat(mode("G20 G187 P3 E0.005", Dialect.HAAS_MILL).tolerance()).isCloseTo(0.127, within(1e-12));
        assertThat(mode("G187 E0.5 / G187", Dialect.HAAS_MILL).tolerance()).isEqualTo(MILL.tolerance());
    }

    @Test
    void grblFeedsAlongItsRotaryAxesToo() {
        String program = "G21 G1 X30 A40 F600";
        assertThat(((Move) run(program, in(Dialect.GRBL)).get(0)).feed()).isEqualTo(Feed.speed(6));
        assertThat(((Move) run(program, in(Dialect.LINUXCNC)).get(0)).feed()).isEqualTo(Feed.speed(10));
    }

    @Test
    void aThreadsDIsItsStartAngle() {
        Move pass = Programs.moves("G21 M3 S500 / G33 Z-15 K3 D180").get(0);
        assertThat(pass.feedControl().gearing().startAngle()).isEqualTo(0.5);
    }

    @Test
    void g254TurnsTheWorkOriginWithTheTable() {
        Rotation table = new Rotation(Axis.C, Rotation.Moves.PART, Vector3.Z, Vector3.ZERO, null);
        Machine machine =
                MILL.toBuilder().kinematics(Kinematics.of(List.of(table))).build();
        String program = "G21 G10 L2 P1 X10.\nG0 C90.\nG254\nX1. Y0\nG255\nX1. Y0";
        List<Position> ends = Program.parse(program, machine).toList().stream()
                .filter(Move.class::isInstance)
                .map(move -> ((Move) move).end())
                .toList();
        Position origin = machine.kinematics().motors(Position.of(10, 0, 0, 0, 0, 90), Vector3.ZERO);
        assertThat(Math.abs(origin.y())).isCloseTo(10, within(1e-9));
        assertThat(ends.get(1).x()).isCloseTo(1, within(1e-9));
        assertThat(ends.get(1).y()).isCloseTo(origin.y(), within(1e-9));
        assertThat(ends.get(2).x()).isEqualTo(11);
    }

    /** The expected points are those of LinuxCNC 2.9's own interpreter. */
    @Test
    void linuxCncsCyclesTakeTheSideAndTheStartOfItsInterpreter() {
        String profile =
                "G21 G18 / o7 sub / G1 X10 Z8 / X0.02 / X10.05 Z0 / X11 / o7 endsub / F200 S500 M3 / G0 X10 Z9 / ";
        assertThat(trace(profile + "G71 Q7 X10 Z8 D0.3 I2 R0.5"))
                .startsWith("G0 X10 Z9 / G0 Z8 / G1 Z0.424")
                .contains("G0 X8 Z8.048 / G1 Z2.019", "X0.207 Z8.235 / G1 X10.155 Z0.3 / G1 X11");
        assertThat(trace(profile + "G70 Q7 X10 Z8 D0.3 P2"))
                .isEqualTo(
                        "G0 X10 Z9 / G0 Z8 / G0 X0.114 Z8.117 / G1 X10.102 Z0.15 / G1 X11 / G0 X10 Z8 / G0 X0.02 / G1 X10.05 Z0 / G1 X11");
    }

    /** A cone, a shoulder and a bore, with the compensation inside the profile or before the cycle. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2 | G0 X42. Z2. / G71 U1.5 R.5 / G71 P1 Q2 U.4 W.2 F.2 / N1 G42 G0 X10. / G1 Z0 / X30. Z-10. / Z-20. / N2 X42. | 1
            2 | G0 X44. Z5. / G42 X42. Z2. / G71 U1.5 R.5 / G71 P1 Q2 U.4 W.2 F.2 / N1 G0 X10. / G1 Z0 / X30. Z-10. / Z-20. / N2 X42. | 1
            2 | G0 X42. Z2. / G73 U3. W1. R3 / G73 P1 Q2 U.4 W.2 F.2 / N1 G42 G0 X10. / G1 Z0 / X30. Z-10. / Z-20. / N2 X42. | 1
            3 | G0 X8. Z2. / G71 U1.5 R.5 / G71 P1 Q2 U-.4 W.2 F.2 / N1 G41 G0 X30. / G1 Z0 / X10. Z-10. / Z-20. / N2 X8. | -1
            """)
    void roughingKeepsTheNoseOutOfACompensatedProfileAndItsAllowance(int orientation, String cycle, int outwards) {
        double nose = 0.8;
        Setup setup = TOOLS.toBuilder()
                .dialect(Dialect.FANUC_LATHE)
                .tool(1, Tool.of(0, 2 * nose))
                .toolOrientation(1, orientation)
                .build();
        double nearest = Double.POSITIVE_INFINITY;
        for (Instruction each : run("G21 T0101 / G97 S500 M3 / " + cycle, setup)) {
            for (int i = 0; each instanceof Move move && !move.feed().isRapid() && i <= 200; i++) {
                Position tip = move.pointAt(i / 200.0);
                double z = tip.z() + nose - 0.2;
                double x = tip.x() + outwards * (nose - 0.2);
                // The centre of the nose, from the cone as the allowance has moved it.
                double height = (outwards > 0 ? x + z - 5 : 15 + z - x) / Math.sqrt(2);
                nearest = z < -1 && z > -9 ? Math.min(nearest, height) : nearest;
            }
        }
        assertThat(nearest).isCloseTo(nose, within(1e-6));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "M3 S16000 / G4 P8 / G0 X5 Z5",
                "M3 S16000 / G0 X5 Z5 / G4 P8",
                "G7 G18 M3 S900 / G4 P8 / G0 X10 Z5"
            })
    void aStartFromALineWaitsForTheSpindleAsTheProgramDid(String start) {
        String moves = trace(run(
                "G21 " + start + " / G1 Z-1 F300 / G4 P1 / Z-2",
                TOOLS.toBuilder().fromLine(6).build()));
        assertThat(moves).containsOnlyOnce("G4 P8");
        assertThat(moves.indexOf("G4 P8")).isLessThan(moves.indexOf("G1"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            linuxcnc | M13 S1000
            linuxcnc | G0 Z5 / G88 Z-1 R1 P0 F60
            linuxcnc | G41 D7 G1 X9 F900
            grbl | $32=1
            fanuc-mill | G0 X#500
            fanuc-mill | G81 Z-1. F60.
            haas-mill | C90. / G254
            """)
    void aRealMachineRefusesWhatAnEstimateAssumes(String dialect, String program) {
        Setup.Builder setup = Setup.builder().dialect(Dialect.of(dialect)).inches(false);
        run(program, setup.build());
        assertThatThrownBy(() -> run(program, setup.realMachine().build())).isInstanceOf(RefusedException.class);
    }

    @ParameterizedTest
    @EnumSource(Dialect.class)
    void aSendersButtonsMeanWhatTheyDoInGrbl(Dialect dialect) {
        Interpreter sender = new Interpreter(
                MILL, in(dialect).toBuilder().senderCommands(true).signals(true).build());
        sender.jog("G91 X10 Z-45 F600");
        assertThat(sender.position()).isEqualTo(Position.of(10, 0, -45));
        sender.feed("G10 L20 P1 X0 Z0");
        assertThat(sender.feed("G90 G0 X0 Z0")).isEmpty();
        Move probe = (Move) sender.feed("G91 G38.2 Z-10 F150").get(1);
        assertThat(probe.feed().value()).isEqualTo(2.5);
        sender.setPosition(Position.of(10, 0, -50));
        sender.feed("G10 L20 P0 X4 Z10");
        assertThat(sender.workOffset(1)).isEqualTo(Position.of(6, 0, -60));
        sender.feed("G10 L2 P2 Z-7");
        sender.feed("G10 L2 P2 Z-7");
        assertThat(sender.workOffset(2).z()).isEqualTo(-7);
        assertThat(trace(sender.feed("G53 G0 Z-1"))).isEqualTo("G0 Z-1");
        assertThat(trace(sender.feed("G4 P5"))).isEqualTo("G4 P5");
        sender.feed("G90 M3 S500");
        assertThat(sender.feed("G92 X0 Y0 Z0")).isEmpty();
        assertThat(sender.state().zero()).isEqualTo(sender.position());
    }

    private static PathMode mode(String program, Dialect dialect) {
        return ((Move) run("G21 / " + program + " / G1 X1. F600.", in(dialect)).get(0)).mode();
    }
}
