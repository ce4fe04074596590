package dev.kerf.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MovesCommandTest {
    private static List<String> rows(String program, String... options) {
        Object[] args = new Object[options.length + 2];
        args[0] = "moves";
        args[1] = "-";
        System.arraycopy(options, 0, args, 2, options.length);
        return Kerf.withInput(program, args).exits(0).out().lines().skip(1).toList();
    }

    @Test
    void printsARowForEachMoveAndDwell() {
        String program = """
                G0 X6 Y-0.05
                M3 S100
                G2 X6 Z-3 I-6 P3 F300
                G4 P0.25
                G4 P0
                G1 A2000000.5 F900
                G93 G1 X0.000000001 F4
                G94 G18 G3 X2 I1 F60
                """;
        assertThat(Kerf.withInput(program, "moves", "-").exits(0).out()).isEqualTo("""
                        kind,x,y,z,a,b,c,cx,cy,cz,plane,turns,feed,line,rotary_feed,seconds
                        rapid,6,-0.05,0,0,0,0,,,,,,,1,,
                        arc,6,-0.05,-3,0,0,0,0,-0.05,-3,XY,-3,300,3,,
                        dwell,6,-0.05,-3,0,0,0,,,,,,0.25,4,,0.25
                        line,6,-0.05,-3,2000000.5,0,0,,,,,,,6,900,
                        line,0.000000001,-0.05,-3,2000000.5,0,0,,,,,,,7,,15
                        arc,2,-0.05,-3,2000000.5,0,0,1.000000001,-0.05,-3,XZ,1,60,8,,
                        """);
    }

    @Test
    void listsASplineAsLinesOnTheCurve() {
        List<String> rows = rows("G5.1 X10 Y0 I5 J10 F600");
        assertThat(rows).hasSizeGreaterThan(100).last().isEqualTo("line,10,0,0,0,0,0,,,,,,600,1,,");
        for (String row : rows) {
            double x = Double.parseDouble(row.split(",")[1]);
            assertThat(Double.parseDouble(row.split(",")[2])).isCloseTo(x * (10 - x) / 5, within(1e-8));
        }
    }

    @Test
    void takesTheInterpretersOptions() {
        assertThat(rows("/G0 X1\nG4 P500", "--block-delete", "--dwell-ms"))
                .containsExactly("dwell,0,0,0,0,0,0,,,,,,0.5,2,,0.5");
    }

    @Test
    void warnsOnceAndPrintsNoRowOfARefusedProgram() {
        Kerf refused = Kerf.withInput("G0 X1 M123\nG1 X1,5", "moves", "-").exits(1);
        assertThat(refused.out()).isEmpty();
        assertThat(refused.err()).contains("<stdin>:2:6: error: a decimal comma", "G1 X1,5");
        assertThat(Kerf.withInput("G0 X1 M123", "moves", "-").exits(0).err()).containsOnlyOnce("warning: M123");
    }

    @Test
    void refusesAnArcThatBulgesOutOfTheTravel(@TempDir Path folder) throws IOException {
        String limits = "max_velocity = 100\nmax_acceleration = 1000\nmax_jerk = 10000\n";
        Path machine = Files.writeString(
                folder.resolve("small.toml"), "[axis.x]\n" + limits + "[axis.y]\n" + limits + "min = 0\nmax = 4\n");
        Kerf refused = Kerf.withInput("F100\nG2 X10 I5", "moves", "-", "--machine", machine)
                .exits(1);
        assertThat(refused.out()).isEmpty();
        assertThat(refused.err()).contains("<stdin>:2", "Y", "G2 X10 I5");
    }
}
