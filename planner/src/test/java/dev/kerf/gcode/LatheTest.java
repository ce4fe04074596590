package dev.kerf.gcode;

import static dev.kerf.gcode.Programs.moves;
import static dev.kerf.gcode.Programs.refusal;
import static dev.kerf.gcode.Programs.run;
import static dev.kerf.gcode.Programs.trace;
import static dev.kerf.gcode.Programs.warnings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.kerf.gcode.OffsetTables.Tool;
import dev.kerf.machine.Diagnostic;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Moves are shown as the machine makes them, so X is a radius. */
class LatheTest {
    private static final String START = "G21 G99 / T0101 / G97 S1000 M3 / G0 X40. Z2. / ";
    private static final String AT_START = "G0 X20 Z2 / ";

    private static final String SUBROUTINE =
            "G18 F100 / o1 sub / G0 X4 Z1 / G1 Z-5 / X6 Z-7 / Z-9 / X5 Z-10 / Z-12 / X8 / o1 endsub / ";

    @Test
    void xIsADiameterAndTheFeedIsPerRevolution() {
        Move cut = moves(START + "G1 Z-3. F0.2").get(1);
        assertThat(cut.end().x()).isEqualTo(20);
        assertThat(5 / cut.feed().value()).isCloseTo(1.5, within(1e-9));
        assertThat(moves(START + "G92 X39.4 Z-20. F1.5").get(2).feed().value()).isCloseTo(25, within(1e-9));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            U-4. W-1. / G28 U0 | G0 X18 Z1 / G0 X0
            G50 X100. Z50. / X90. Z50. | G0 X15
            G4 P200 / G4 U1.5 / G4 X500 | G4 P0.2 / G4 P1.5 / G4 P0.5
            G90 X38. Z-30. F0.2 / X36. | G0 X19 / G1 Z-30 / G1 X20 / G0 Z2 / G0 X18 / G1 Z-30 / G1 X20 / G0 Z2
            G90 U-2. W-9. R-1. F0.2 | G0 X18 / G1 X19 Z-7 / G1 X20 / G0 Z2
            G92 X39.4 Z-20. F1.5 | G0 X19.7 / G1 Z-20 / G0 X20 / G0 Z2
            G92 X39.4 Z-20. E1.5 | G0 X19.7 / G1 Z-20 / G0 X20 / G0 Z2
            G113 / G90 G54 X38. Z1. | G0 X19 Z1
            G94 X10. Z-1. F0.2 / G0 X50. | G0 Z-1 / G1 X5 / G1 Z2 / G0 X20 / G0 X25
            G90 G95 / G92 S900 / G90 G1 X38. F0.2 / G91 Z-3. | G1 X19 / G1 Z-1
            G1 Z-10. R2. F.2 / X50. C1. / Z-20. | G1 Z-8 / G2 X22 Z-10 I22 K-8 / G1 X24 / G1 X25 Z-11 / G1 Z-20
            G1 X44. A135. F.2 / A180. / X50. Z-13. A135. | G1 X22 Z0 / G1 Z-10 / G1 X25 Z-13
            G83 Z-4. R-1. Q3000 F.1 | G0 Z1 / G1 Z-2 / G0 Z1 / G0 Z-1.746 / G1 Z-4 / G0 Z2
            G84 W-6. F1. | G1 Z-4 / G1 Z2
            G74 R1. / G74 Z-3. Q3000 F.1 | G1 Z-1 / G0 Z0 / G1 Z-3 / G0 Z2
            G75 X36. W-3. I2. K3. F.1 | G1 X18 / G0 X20 / G0 Z-1 / G1 X18 / G0 X20 / G0 Z2
            G76 P011000 Q100 R0 / G76 X36. Z-9. P800 Q600 F1. | G0 X18.2 / G1 Z-8 / G1 X19.2 Z-9 / G0 X20 / G0 Z2 / G0 X18 / G1 Z-8 / G1 X19 Z-9 / G0 X20 / G0 Z2
            G76 X36. Z-9. K.5 D.5 A90 F1. | G0 Z1.5 / G0 X18 / G1 Z-9 / G0 X20 / G0 Z2
            G71 U2. R1. / G71 P1 Q2 F.3 / N1 G0 X34. / G1 Z-5. / N2 X40. Z-8. | G0 X18 / G1 Z-6 / G1 X19 Z-5 / G0 Z2 / G0 X17 / G1 Z-5 / G1 X20 Z-8 / G0 Z2
            G72 P1 Q2 W.5 D2. F.3 / N1 G0 Z-1. / N2 G1 X10. | G0 Z2.5 / G0 Z0.5 / G1 X5 / G1 X5.5 Z1 / G0 X20 / G0 Z-0.5 / G1 X5 / G0 Z2.5 / G0 X20 / G0 Z2
            G73 U1. W0 R2 / G73 P1 Q2 F.3 / N1 G0 X30. / N2 G1 Z-5. | G0 X21 / G0 X16 / G1 Z-5 / G0 X20 Z2 / G0 X15 / G1 Z-5 / G0 X20 Z2
            G70 P1 Q2 / X50. / M30 / N1 G0 X30. / N2 G1 Z-5. F.1 | G0 X15 / G1 Z-5 / G0 X20 Z2 / G0 X25
            G42 G1 Z0 F.1 / Z-5. | G1 Z0 / G1 Z-5
            G10 P10001 R1. Q3 / G42 G1 X20. Z0 F.1 / Z-5. / X30. / G28 U0 | G1 X10 Z-1.82 / G1 Z-5 / G1 X14 / G0 X15 / G0 X0
            """)
    void fanucMoves(String program, String expected) {
        assertThat(trace(START + program)).isEqualTo(AT_START + expected);
    }

    @Test
    void theFinishTakesTheProfilesFeedAndTheRoughingItsOwn() {
        List<Move> moves = moves(START + "G71 P1 Q2 U1. D2. F.3 / N1 G0 X34. / N2 G1 Z-5. F.06 / G70 P1 Q2");
        assertThat(moves.stream()
                        .filter(move -> !move.feed().isRapid())
                        .map(move -> move.line() + " " + Math.round(move.feed().value()))
                        .distinct())
                .containsExactly("5 5", "7 1");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            G71 | X30. / G1 Z-5. | X36. | G0 Z2.
            G71 | X30. / G1 Z-5. | X40. | Z2.
            G71 | X50. / G1 Z-5. | X44. | G0 X42. Z3.
            G72 | Z-4. / G1 X20. | Z0 | G0 X40.
            """)
    void aRetreatAtTheEndOfAProfileIsNotRoughed(String code, String profile, String last, String retreat) {
        String cycle = START + code + " P1 Q2 D2. F.3 / N1 " + profile;
        String closed = cycle + " / " + last + " / N2 " + retreat;
        assertThat(trace(closed)).isEqualTo(trace(cycle + " / N2 " + last));
        assertThat(warnings(closed)).singleElement().asString().contains("going back");
    }

    @Test
    void theOneLineAndTwoLineFormsAgree() {
        String profile = " / N1 G0 X20. Z1. / G1 Z-5. / G2 X26. Z-8. R3. / G1 X18. Z-20. / N2 X40. / G70 P1 Q2";
        assertThat(trace(run(START + "G71 P1 Q2 U.4 D1.5 F.3" + profile, DialectsTest.in(Dialect.HAAS_LATHE))))
                .isEqualTo(trace(START + "G71 U1.5 R.5 / G71 P1 Q2 U.4 F.3" + profile));
    }

    /** The expected moves are those of LinuxCNC 2.9's own interpreter. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            G71.1 Q1 X7 Z1 I2 R0.3 | G0 X7 Z1 / G1 Z-12 / G0 X7.3 Z-11.7 / G0 Z0.7 / G0 X7 Z1 / G0 X5 / G1 Z-6 / G0 X5.3 Z-5.7 / G0 Z0.7 / G0 X5 Z1 / G0 X4 / G1 Z-5 / G1 X6 Z-7 / G1 Z-9 / G1 Z-12 / G1 X8
            G70 Q1 X9 Z1 E0.2 | G0 X9 Z1 / G0 X4.2 / G1 Z-4.917 / G1 X6.141 Z-6.859 / G3 X6.2 Z-7 I6 K-7 / G1 Z-9 / G3 X6.141 Z-9.141 I6 K-9 / G1 X5.2 Z-10.083 / G1 Z-11.8 / G1 X8
            S100 M3 G7 G0 X10 Z2 / G76 P1 Z-10 I-1 J0.6 K1 Q30 | G0 X5 Z2 / G0 X5.2 Z1.827 / G0 X4.2 / G1 Z-9.885 / G0 X5.2 / G0 X5 Z1.711 / G0 X4 / G1 Z-10 / G0 X5
            S100 M3 G0 X10 Z2 / G76 P1 Z-10 I-1 J1 K1 Q30 E2 L3 | G0 X10 Z2 / G0 Z1.423 / G1 X9 / G1 X8 Z-0.577 / G1 Z-8 / G1 X9 Z-10 / G0 X10
            G10 L1 P1 R1 Q2 / T1 M6 / G0 X20 Z5 / G42 G1 X10 Z0 / Z-10 / X15 | G0 X20 Z5 / G1 X10 Z-1.618 / G1 Z-10 / G1 X14
            """)
    void linuxCncMoves(String program, String expected) {
        assertThat(trace(SUBROUTINE + program)).isEqualTo(expected);
    }

    @Test
    void theToolTablesOrientationPlacesTheNose() {
        String cut = " / T1 M6 / G0 X20 Z5 / G18 G42 G1 X10 Z0 F100 / Z-10";
        Setup table =
                Setup.builder().tool(1, Tool.of(0, 2)).toolOrientation(1, 2).build();
        assertThat(trace(run("G8" + cut, table))).isEqualTo(trace("G8 G10 L1 P1 R1 Q2" + cut));
    }

    @Test
    void aToolWordAppliesItsOffsetAndLeavesTheSpindleRunning() {
        assertThat(trace("T0102 / G0 Z1. / T0100 / Z1.")).isEqualTo("G0 Z31 / G0 Z1");
        assertThat(Programs.events("M3 / T0101 / T0202"))
                .containsExactly(Event.Kind.SPINDLE_CLOCKWISE, Event.Kind.TOOL_CHANGE, Event.Kind.TOOL_CHANGE);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            G71 P1 Q2 F.2 / N1 X30. / N2 G1 Z-5. | 5 | depth of cut
            G71 P1 Q3 D1. F.2 / N1 X30. / N2 G1 Z-5. | 5 | no profile from N1 to N3
            G71 P1 Q2 D1. F.2 / N1 X30. / G1 Z-5. / N2 X34. Z-4. | 5 | turns back along Z
            G71 P1 Q2 D1. F.2 / N1 X30. / G1 X36. Z-5. / X30. Z-9. / N2 G0 Z2. | 5 | turns back along Z
            G71 P1 Q2 D1. F.2 / N1 X30. / G2 Z-9. R1. / N2 X40. | 7 | cannot reach
            G71 P1 Q2 D1. F.2 / N1 X30. / G70 P1 Q2 / N2 X40. | 7 | another cycle
            G71 P1 Q2 D.0001 F.2 / N1 X0 / N2 G1 Z-5. | 5 | more than 200,000 moves
            G75 X0 Z-90. P.0001 Q.001 F.1 | 5 | more than 200,000 moves
            G76 X30. Z-9. K9. D.0001 F1. | 5 | more than 200,000 moves
            G75 X30. Z-9. P1000 F.1 | 5 | needs Q
            G87 X30. F.1 | 5 | drilling from the side
            G112 | 5 | polar
            G17 G2 X44. Z0 R2. F.1 | 5 | select G18
            G1 A170. F.1 / X50. | 6 | both axes and an angle
            """)
    void isRefused(String program, int line, String reason) {
        Diagnostic first = refusal(START + program).get(0);
        assertThat(first.message()).contains(reason);
        assertThat(first.line()).isEqualTo(line);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """

            G42 G1 Z0 F.1 | no nose radius

            G71 P1 Q2 D9. F.2 / N1 X30. / G1 X26. Z-5. / Z-9. / N2 X40. | both X and Z
            G71 P1 Q2 W.1 D9. F.2 / N1 X30. Z2. / G1 X26. Z-5. / Z-9. / N2 X40. | cuts into one wall
            G71 P1 Q2 D9. F.2 / M8 / N1 X30. / N2 G1 Z-9. | are not run
            """)
    void isWarnedOf(String program, String reason) {
        assertThat(warnings("G50 S2000 / G96 S100 / " + START + program))
                .singleElement()
                .asString()
                .contains(reason);
    }
}
