package dev.kerf.gcode;

import static dev.kerf.gcode.Programs.moves;
import static dev.kerf.gcode.Programs.refusal;
import static dev.kerf.gcode.Programs.run;
import static dev.kerf.gcode.Programs.trace;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.kerf.gcode.Arc.Plane;
import dev.kerf.gcode.internal.state.Vector2;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The tool's radius is 3 mm unless a program says otherwise. */
class CompensationTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            G41 G1 X10 / Y10 / G40 X0            | G1 X7 Y3 / G1 Y10 / G1 X0
            G42 G1 X10 / Y10 / G40 Z5            | G1 X10 Y-3 / G3 X13 Y0 I10 J0 / G1 Y10 / G1 X10 Z5
            G42 G1 X10 / G0 Y10                  | G1 X10 Y-3 / G0 X13 Y0 / G0 Y10
            G41 G1 X10 / X0                      | G1 X10 Y3 / G2 Y-3 I10 J0 / G1 X0
            G41 D2 G1 X10                        | G1 X10 Y5
            D2 / G41 G1 X10                      | G1 X10 Y5
            G41.1 D-2 G1 X10                     | G1 X10 Y-1
            G41 P2 / G1 X10                      | G1 X10 Y2
            G41 G1 Z-1 / X10 / Z-2 / G4 P1 / Y10 | G1 Z-1 / G1 X7 Y3 / G1 Z-2 / G4 P1 / G1 Y10
            G41 G1 X10 / G3 Y20 J10              | G1 X10 Y3 / G3 Y17 I10 J10
            G42 G1 X10 / G3 J10                  | G1 X10 Y-3 / G3 I10 J10
            G41 G1 X20 / G3 X0 Y20 I-20          | G1 X16.733 Y3 / G3 X0 Y17 I0 J0
            G41 G3 X10 Y10 J10 / M2              | G3 X7 Y10 I-3.643 J10
            G18 G41 G1 Z10                       | G1 X3 Z10
            G18 G41.1 D2 L2 G1 Z10               | G1 Z9
            """)
    void runsBesideThePath(String program, String expected) {
        assertThat(trace("T1 M6 F60 / " + program)).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            G41 G1 X2                          | longer than the tool's radius
            G41 G1 X10 / G3 Y4 J2              | would gouge inside this arc
            G41 G1 X20 / Y4 / X0               | line 3 into its inside corner
            G41 G1 X20 / Y1 / Y2 / Y20         | without gouging
            G41 G1 X20 / G3 X19 Y3 I-5         | without gouging
            G41 G1 X10 / G42 X20               | already on
            G41 G1 X10 / G18                   | a change of plane
            G41 G1 X10 / G28                   | G28 cannot
            G41 G1 X10 / G81 Z-1 R0            | G81 cannot
            G41 G1 X10 / G40 G2 X20 I5         | must be straight
            G41 D1.5                           | G41.1
            G41 G1 X999999999999999 / G92 X0 / G2 I0.01 | of radius 0 mm
            """)
    void refusesWhatWouldGouge(String program, String expected) {
        assertThat(refusal("T1 M6 F60 / " + program).get(0).message()).contains(expected);
    }

    @Test
    void keepsEventsInTheirPlace() {
        assertThat(run("T1 M6 F60 / G41 G1 X10 / M8 / Y10"))
                .extracting(Instruction::line)
                .containsExactly(1, 2, 3, 4);
    }

    /** Lobed outlines of lines and arcs, with inside and outside corners, cut from either side. */
    @Property(tries = 60, seed = "4")
    void staysOneRadiusFromTheOutline(@ForAll long seed) {
        Random random = new Random(seed);
        StringBuilder outline = new StringBuilder("G0 X-20 Y-90 / F60 %s / G1 X0 Y-90");
        for (int i = 1; i <= 7; i++) {
            double radius = 60 + 30 * random.nextDouble();
            double angle = Math.toRadians(40 * i - 90);
            int code = 1 + random.nextInt(3);
            outline.append(String.format(
                    Locale.ROOT,
                    " / G%d X%.4f Y%.4f%s",
                    code,
                    radius * Math.cos(angle),
                    radius * Math.sin(angle),
                    code == 1 ? "" : " R90"));
        }
        List<Move> programmed = moves(String.format(outline.toString(), "G40"));
        List<Move> cut = moves(String.format(outline.toString(), random.nextBoolean() ? "G41 D1" : "G42 D1"));
        for (Move move : cut.subList(2, cut.size())) {
            for (double u = 0; u <= 1; u += 0.25) {
                Vector2 tool = Vector2.of(move.pointAt(u), Plane.XY);
                double nearest = programmed.stream()
                        .skip(1)
                        .mapToDouble(edge -> distance(tool, edge))
                        .min()
                        .orElseThrow();
                // A turn of up to 0.05 rad gets no arc, which costs 3 mm × (1 - cos 0.05).
                assertThat(nearest).isCloseTo(3, within(0.004));
            }
        }
    }

    /** Ternary search, which is sound as every edge is straight or gently curved. */
    private static double distance(Vector2 point, Move edge) {
        double low = 0;
        double high = 1;
        for (int i = 0; i < 30; i++) {
            double third = (high - low) / 3;
            if (gap(point, edge, low + third) < gap(point, edge, high - third)) {
                high -= third;
            } else {
                low += third;
            }
        }
        return gap(point, edge, low);
    }

    private static double gap(Vector2 point, Move edge, double u) {
        return point.minus(Vector2.of(edge.pointAt(u), Plane.XY)).length();
    }
}
