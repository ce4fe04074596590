package dev.kerf.gcode;

import static dev.kerf.gcode.Programs.MILL;
import static dev.kerf.gcode.Programs.TOOLS;
import static dev.kerf.gcode.Programs.refusal;
import static dev.kerf.gcode.Programs.run;
import static dev.kerf.gcode.Programs.trace;
import static dev.kerf.gcode.Programs.warnings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kerf.gcode.OffsetTables.Tool;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Diagnostic;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What Fanuc and Haas mills add, and the doubts that any mill program may raise. */
class ShopMillTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            G68 X10 Y0 R90 / G0 X20 Y0 / G69 / G0 X0 | G0 X10 Y10 / G0 X0
            G68 R90 / G1 X2 Y0 F9 / G3 X0 Y2 R2 | G1 Y2 / G3 X-2 Y0 I0 J0
            G68 A1 B0 R180 / G0 X0 Y0 | G0 X2
            G51 X0 Y0 Z0 P2. / G1 X2 Y0 Z-1 F9 / G2 X4 I1 / G50 / G0 X1 | G1 X4 Z-2 / G2 X8 I6 J0 / G0 X1
            G51 X0 Y0 I-1000 J1000 / G1 X2 Y0 F9 / G2 X4 I1 | G1 X-2 / G3 X-4 I-3 J0
            G51 X0 Y0 P2. / G68 X1 Y0 R90 / G0 X2 Y0 | G0 X2 Y2
            G51.1 X0 / G41 D1 G1 X10 Y0 F9 / G40 / G50.1 X0 / G0 X1 Y0 | G1 X-10 Y3 / G0 X1 Y0
            G16 G0 X10 Y90 / Y180 / X5 / G91 Y90 / X2 Y0 / G15 X1 | G0 Y10 / G0 X-10 Y0 / G0 X-5 / G0 X0 Y-5 / G0 Y-7 / G0 X1
            G1 X10 ,R2 F9 / M8 / Y10 ,C1 / X0 | G1 X8 / G3 X10 Y2 I8 J2 / G1 Y9 / G1 X9 Y10 / G1 X0
            G1 X10 ,R1 F9 / G3 X6 Y4 I-4 | G1 X8.828 / G3 X9.771 Y1.333 I8.828 J1 / G3 X6 Y4 I6 J0
            G1 X2 ,R2 F9 / Y2 | G3 X2 Y2 I0 J2
            G13 I5. D1 Z-1. F9. | G1 Z-1 / G3 X2 I1 J0 / G3 I0 J0 / G3 X0 I1 J0
            G13 I3. K5. Q2. D1 Z-1. F9. | G1 Z-1 / G3 X2 I1 J0 / G3 I0 J0 / G3 X0 I1 J0
            G12 I1. K2. Q1. D0 F9. | G2 X1 I0.5 J0 / G2 I0 J0 / G2 X-2 I-0.5 J0 / G2 I0 J0 / G2 X0 I-1 J0
            M3 / G0 Z5 / G98 G76 Z-3 R1 Q0.5 P0.2 F9 | G0 Z5 / G0 Z1 / G1 Z-3 / G4 P0.2 / G0 X0.5 / G0 Z5 / G0 X0
            M3 S300 / G0 Z5. / M29 S300 / G84 Z-5. R2. Q3. F300. | G0 Z5 / G0 Z2 / G1 Z-1 / G1 Z2 / G1 Z-4 / G1 Z2 / G1 Z-5 / G1 Z2 / G0 Z5
            M29 S300 / G84 Z-1 R0 F9 | G1 Z-1 / G1 Z0
            G0 X1 / X2 M88 / G0 X3 M205 | G0 X1 / G4 P0 / G0 X2 / G4 P0 / G0 X3
            """)
    void moves(String program, String expected) {
        assertThat(trace("G21 / " + program)).isEqualTo(expected);
    }

    @Test
    void haasPecksShrinkToTheirLeast() {
        assertThat(cuts("G0 Z5. / G83 Z-20. R2. I8. J2. K3. F200.", Dialect.HAAS_MILL))
                .containsExactly(-6.0, -12.0, -16.0, -19.0, -20.0);
    }

    @Test
    void aPeckDeeperThanTheHoleCountsIncrements() {
        String program = "G0 Z5. / G83 Z-10. R1. Q3000 F100.";
        assertThat(cuts(program, Dialect.FANUC_MILL)).containsExactly(-2.0, -5.0, -8.0, -10.0);
        assertThat(cuts(program, Dialect.LINUXCNC)).containsExactly(-10.0);
        assertThat(run(program)).isEqualTo(run(program, DialectsTest.in(Dialect.FANUC_MILL)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            G0 X1 / M205 X10 Y10 / G1 Z-1 F100 | 2 | may be its own
            G0 X1 / M92 X80 | 2 | 3D printer
            G0 Z5 / S300 / G84 Z-10 R2 F300 | 3 | spindle off
            G0 X0 Y0 U0 V0 | 1 | U, V and W are not supported; post
            G1 X1 ,R2 F9 / Y5 | 2 | does not fit
            G1 X5 ,R1 F9 / Z5 | 2 | in the selected plane
            G1 X5 ,C1 F9 / G28 | 2 | cannot follow
            G51 I2. J1. / G2 X2 I1 F9 | 2 | different factor
            G68 R30 / G92 X0 | 2 | under G68
            M3 S300 / G33.1 X10 Z-10 K0.7 | 2 | at a slant
            G0 X5 Y5 / G68 X0 Y0 R30 / G0 X9 | 3 | give both
            G0 X5 Y5 / G16 | 2 | Mach3
            G13 I2. D1 F9. | 1 | above the tool
            G13 I1 K9999 Q.001 D0 F99999 | 1 | more than 200,000 moves
            """)
    void isRefused(String program, int line, String reason) {
        assertThat(refusal(program).get(0).line()).isEqualTo(line);
        assertThat(refusal(program).get(0).message()).contains(reason);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """

            G0 Z9 / G81 Z-4 R1 F60 / G91 X5 | read afresh
            M3 S300 / G84 Z-4 R1 J2 F300 | quicker way out
            """)
    void isWarnedOf(String program, String reason) {
        assertThat(warnings(program)).singleElement().asString().contains(reason);
    }

    @Test
    void aMissingToolIsRefusedUnlessTheMachineHasNone() {
        String program = "T7 M6 / G43 H7 / G0 Z5 / G43 H8";
        assertThatThrownBy(() ->
                        run(program, Setup.builder().tool(1, Tool.of(5, 6)).build()))
                .hasMessageContaining("no tool 7");
        List<Diagnostic> warnings = new ArrayList<>();
        Program toolless = Program.parse(
                program.replace(" / ", "\n"),
                MILL,
                Setup.builder().warnings(warnings::add).build());
        assertThat(trace(toolless.toList())).isEqualTo("G0 Z5");
        assertThat(toolless.reading().sentence()).contains("no tool table");
        assertThat(warnings).isEmpty();
    }

    @Test
    void aProbeRunsToItsEndAndWarnsOnceUnlessLive() {
        List<Diagnostic> warnings = new ArrayList<>();
        Setup setup =
                TOOLS.toBuilder().probesRunToEnd(true).warnings(warnings::add).build();
        assertThat(trace(run("G38.2 Z-5 F60 / G0 X#5063 Y#5070 Z-5 / G31 Z-7 / X#2002", setup)))
                .isEqualTo("G1 Z-5 / G0 X-5 Y1 / G1 Z-7 / G0 X-7");
        assertThat(warnings).singleElement().asString().contains("runs to its end");
        assertThat(trace(run(
                        "G31 Z-7. F60. / X#5063",
                        setup.toBuilder().dialect(Dialect.FANUC_MILL).build())))
                .isEqualTo("G1 Z-7 / G0 X-7");
        assertThatThrownBy(() -> new Interpreter(MILL, setup).feed("G38.2 Z-5 F60"))
                .hasMessageContaining("live");
    }

    @Test
    void afterG38TheToolIsTakenToStandJustShortOfTheEnd() {
        assertThat(trace(run(
                        "G38.2 Z-5 F60 / G10 L20 P0 Z0 / G0 Z2",
                        TOOLS.toBuilder().probesRunToEnd(true).build())))
                .isEqualTo("G1 Z-5 / G0 Z-2.746");
    }

    @Test
    void aDefaultToolThatDoesNotFitIsGivenUpButAListedOneIsRefused() {
        String contour = " G1 X9. F9. / G3 X11. Y2. J2. / G40 G1 X0";
        List<Diagnostic> warnings = new ArrayList<>();
        Setup haas = TOOLS.toBuilder()
                .dialect(Dialect.HAAS_MILL)
                .warnings(warnings::add)
                .build();
        assertThat(trace(run("G21 G41 D1" + contour, haas))).isEqualTo("G1 X9 / G3 X11 Y2 I9 J2 / G1 X0");
        assertThat(warnings).singleElement().asString().contains("default tool does not fit");
        assertThatThrownBy(() -> run("G41 D2" + contour, haas)).hasMessageContaining("gouge");
    }

    @Test
    void aToolChangeGoesUpAndThenToItsPosition() {
        Setup setup = TOOLS.toBuilder()
                .toolChangeQuillUp(true)
                .toolChangePosition(Map.of(Axis.X, 50.0))
                .build();
        assertThat(trace(run("G0 Y1 Z-5 / T1 M6", setup))).isEqualTo("G0 Y1 Z-5 / G0 Z0 / G0 X50");
    }

    private static List<Double> cuts(String program, Dialect dialect) {
        return run(program, DialectsTest.in(dialect)).stream()
                .filter(each -> each instanceof Move move && !move.feed().isRapid())
                .map(move -> ((Move) move).end().z())
                .toList();
    }
}
