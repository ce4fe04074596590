package dev.kerf.gcode;

import static dev.kerf.gcode.Programs.events;
import static dev.kerf.gcode.Programs.moves;
import static dev.kerf.gcode.Programs.refusal;
import static dev.kerf.gcode.Programs.run;
import static dev.kerf.gcode.Programs.trace;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MotionTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            G20 G91 G0 X1 A90 / X1 / G90 G21 X5       | G0 X25.4 A90 / G0 X50.8 / G0 X5
            G3 X10 R5 F60 / G2 X15 Y5 R5 / X20 Y0 R-5 | G3 X10 I5 J0 / G2 X15 Y5 I15 J0 / G2 X20 Y0 I20 J5
            G19 G2 Y10 J5 F60                         | G2 Y10 J5 K0
            G0 X4 / G90.1 G3 X0 Y4 I0 J0 F60          | G0 X4 / G3 X0 Y4 I0 J0
            G7 G18 G0 X10 / G2 X20 Z-5 I5 F60         | G0 X5 / G2 X10 Z-5 I10 K0
            G0 @2 ^90 / ^180 / G91 @1 / ^90           | G0 Y2 / G0 X-2 Y0 / G0 X-3 / G0 X0 Y-3
            S100 M3 / G33.1 Z-5 K1                    | G1 Z-5 / G1 Z0
            G10 L2 P2 X5 / G0 X1 / G55 X1             | G0 X1 / G0 X6
            G10 L2 P9 Y7 / G59.3 G0 Y0 / G59 P9 Y1    | G0 Y7 / G0 Y8
            G10 L2 P1 X5 / G54.1 P3 / G0 X1           | G0 X1
            G10 L2 P0 X5 R90 / G0 X1 Y0               | G0 X5 Y1
            G0 X3 / G10 L20 P1 X1 / G0 X0             | G0 X3 / G0 X2
            G0 X3 / G92 X1 / X0 / G92.2 / X0 / G92.3 / X0 | G0 X3 / G0 X2 / G0 X0 / G0 X2
            G92 X1 / G92.1 / G92.3 / G0 X4            | G0 X4
            G52 X5 / G0 X1 / G53 X1 / G52 X0 / X2     | G0 X6 / G0 X1 / G0 X2
            G0 X1 Y2 / G28.1 / X5 Y5 / G28 X7 / G30   | G0 X1 Y2 / G0 X5 Y5 / G0 X7 / G0 X1 / G0 X0 Y0
            G43 H2 G0 Z1 / G43.2 Z2 / Z1 / G49 Z1     | G0 Z31 / G0 Z33 / G0 Z1
            G43.1 Z4 / G0 X1 / Z0                     | G0 X1 / G0 Z4
            G10 L1 P3 Z7 / T3 M6 G43 G0 Z0            | G0 Z7
            G0 Z9 / G10 L10 P3 Z1 / G43 H3 Z0         | G0 Z9 / G0 Z8
            G91 / M70 / G90 G20 / M72 / G0 X1 / X1    | G0 X1 / G0 X2
            """)
    void goesWhereTheProgramSays(String program, String expected) {
        assertThat(trace(program)).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            G18 G3 X6 Z6 I6 F200               | 0.25
            G0 X8 / G3 X8 Y0 I-8 F400          | 1
            G0 X8 / G3 I-8 F400 / G2 I-8       | -1
            G0 X6 / G2 X6 Y0 Z-3 I-6 P3 F300   | -3
            G0 X5 / G2 X0 Y-5 I-5 P2 F60       | -1.25
            G0 X0.1 / G91 X0.2 / G90 G3 X0.3 I-1 F60 | 1
            G21 G3 X0.002 J10 F60                  | 0.00003183
            G3 X0.00001 J100000 F60            | 0
            """)
    void sweepsTheRightAngle(String program, double turns) {
        List<Move> moves = moves(program);
        assertThat(((Arc) moves.get(moves.size() - 1)).sweep() / (2 * Math.PI)).isCloseTo(turns, within(1e-8));
    }

    @Test
    void turnsTheRightWayInXz() {
        Position middle = moves("G18 G3 X6 Z6 I6 F200").get(0).pointAt(0.5);
        assertThat(middle.toArray()).containsExactly(new double[] {1.757, 0, 4.243, 0, 0, 0}, within(1e-3));
    }

    @Test
    void makesASpiralOfAnArcThatIsSlightlyOutOfRound() {
        Arc spiral = (Arc) moves("G21 G2 X10.028 I5 F60").get(0);
        assertThat(spiral.end().x()).isEqualTo(10.028);
        assertThat(spiral.pointAt(0.5).y()).isCloseTo(5.014, within(1e-9));
        assertThat(refusal("G2 X10.03 I5 F60").get(0).message()).contains("5 mm", "5.03 mm");
        assertThat(moves("G20 / G2 X1.0028 I0.5 F60")).hasSize(1);
        assertThat(refusal("G20 / G2 X1.003 I0.5 F60").get(0).message()).contains("0.503 in");
    }

    @Test
    void followsAnArcWhosePlaneIsRotatedWithChords() {
        List<Move> chords = moves("G10 L2 P1 R45 / G18 G2 X10 I5 F60");
        assertThat(chords).hasSizeGreaterThan(100).allSatisfy(chord -> {
            Position end = chord.end();
            assertThat(end.y()).isCloseTo(end.x(), within(1e-8));
            assertThat(Math.hypot(end.x() * Math.sqrt(2) - 5, end.z())).isCloseTo(5, within(1e-8));
        });
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            G1 X1 F600                         | SPEED | 10
            G20 / G1 X1 F60                    | SPEED | 25.4
            F60 / G20 / G1 X1                  | SPEED | 1
            G20 / G1 A10 F60                   | SPEED | 1
            F60 / G94 G1 X1                    | SPEED | 1
            G93 G1 X30 F4                      | TIME  | 15
            G93 G1 X30 F4 / G2 X50 I10 F6      | TIME  | 10
            S600 G95 G1 X1 F0.1                | SPEED | 1
            S600 M3 / G33 Z-9 K1.5             | SPEED | 15
            S600 M3 / G32 Z-9 F1.5             | SPEED | 15
            G8 G0 X10 / G96 S[0.6*3.14159265358979] G95 G1 Z-1 F2 | SPEED | 1
            G0 X1 / G96 D60 S100 G95 G1 Z-1 F2 | SPEED | 2
            """)
    void readsFeeds(String program, Feed.Kind kind, double value) {
        List<Move> moves = moves(program);
        Feed feed = moves.get(moves.size() - 1).feed();
        assertThat(feed.kind()).isEqualTo(kind);
        assertThat(feed.value()).isCloseTo(value, within(1e-9));
    }

    @Test
    void givesEachMoveItsPathMode() {
        String program = "G21 G0 X1 / G61 X2 / G61.1 X3 / G20 G64 P0.01 Q0.1 X4 / G9 X5 / G64 X6";
        PathMode usual = new PathMode(PathMode.Kind.BLEND, Programs.MILL.tolerance(), true);
        assertThat(moves(program))
                .extracting(Move::mode)
                .containsExactly(
                        usual,
                        PathMode.EXACT_PATH,
                        PathMode.EXACT_STOP,
                        PathMode.blend(0.254),
                        PathMode.EXACT_STOP,
                        usual);
        assertThat(run("G0 X1 / G64 P0.1 X2", Setup.builder().tolerance(0.5).build()))
                .allSatisfy(move -> assertThat(((Move) move).mode()).isEqualTo(PathMode.blend(0.5)));
    }

    @Test
    void leavesAnAxisThatDoesNotMoveExactlyWhereItIs() {
        List<Move> moves = moves("G10 L2 P1 X0.1 Y0.7 R33 / G0 X1.1 Y2.3 Z0.3 / G92 X0 Y0 Z9.9 / X0 Y0 Z9.9 A1");
        assertThat(moves.get(1).end()).isEqualTo(moves.get(0).end().with(Axis.A, 1));
        assertThat(moves("G1 X2 A3 F900 / X2.00000002 A80").get(1).end().x()).isEqualTo(2.00000002);
    }

    @Test
    void startsFromTheMachinesOwnOffsetsAndHomes() {
        Machine machine = Programs.MILL.toBuilder().start(Position.of(1, 2, 3)).build();
        Setup setup = Setup.builder()
                .inches(true)
                .workOffset(2, Position.of(0.7))
                .home(Position.of(0, 0, 0.3))
                .build();
        List<Instruction> moves =
                Program.parse("G55 G0 X1\nG43.1 Z1.23\nG28", machine, setup).toList();
        assertThat(((Move) moves.get(0)).start()).isEqualTo(machine.start());
        assertThat(trace(moves)).isEqualTo("G0 X26.1 / G0 X0 Y0 Z0.3");
        assertThat(((Move) moves.get(1)).end()).isEqualTo(setup.tables().home());
    }

    @Test
    void missesAnAxisOnlyIfItHasToMove() {
        Machine slide = Machine.builder().axis(Axis.X, AxisLimits.of(1, 1, 1)).build();
        assertThat(trace(Program.parse("G0 X1 Y0 A0\nG28", slide).toList())).isEqualTo("G0 X1 / G0 X0");
        for (String program : List.of("G0 Y1", "G2 I1 F60", "G5.1 X2 I1 J1 F60")) {
            assertThatThrownBy(() -> Program.parse(program, slide).toList()).hasMessageContaining("no Y axis");
        }
    }

    @Test
    void givesAnEventOnlyWhenSomethingChanges() {
        assertThat(events("M5 M9 / M3 S10 / M3 S10 / M3 S20 / M8 / M8 M7 / T1 M6 / T1 M6 / M4 / M1 / M0 / M2"))
                .map(Enum::name)
                .containsExactly(
                        "SPINDLE_SPEED",
                        "SPINDLE_CLOCKWISE",
                        "SPINDLE_SPEED",
                        "FLOOD_ON",
                        "MIST_ON",
                        "SPINDLE_OFF",
                        "TOOL_CHANGE",
                        "SPINDLE_COUNTERCLOCKWISE",
                        "OPTIONAL_PAUSE",
                        "PAUSE",
                        "SPINDLE_OFF",
                        "COOLANT_OFF",
                        "END");
    }

    @Test
    void ordersABlocksCodesWhateverTheirOrderInTheText() {
        List<Instruction> all = run("#7=2.5 / M0 X1 G0 G4 P1 M3 S9 (debug, at #7 of #<none>)");
        assertThat(all).hasSize(6).allMatch(instruction -> instruction.line() == 2);
        assertThat(all.subList(0, 4))
                .containsExactly(
                        new Event.Message(2, "at 2.500000 of #<none>"),
                        new Event.Command(2, Event.Kind.SPINDLE_SPEED, 9),
                        new Event.Command(2, Event.Kind.SPINDLE_CLOCKWISE, 9),
                        new Dwell(2, 1));
        assertThat(all.get(5)).isEqualTo(new Event.Command(2, Event.Kind.PAUSE, 0));
    }
}
