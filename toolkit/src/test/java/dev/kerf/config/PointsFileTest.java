package dev.kerf.config;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.kerf.config.internal.table.PointsFile;
import dev.kerf.machine.Diagnostic;
import dev.kerf.machine.Position;
import dev.kerf.machine.RefusedException;
import dev.kerf.plan.TimedPoint;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PointsFileTest {
    private final List<Diagnostic> warnings = new ArrayList<>();

    private List<TimedPoint> read(String text, Charset charset) throws IOException {
        return PointsFile.read(
                new ByteArrayInputStream(text.getBytes(charset)), "p.csv", Position.of(0, 9), warnings::add);
    }

    @Test
    void refusesARowOfUnitsThatIsUnknownOrContradictsTheHeader() {
        assertThatThrownBy(() -> read("t,x\ns,furlong\n0,0\n", UTF_8)).hasMessageContaining("unit of x is unknown");
        assertThatThrownBy(() -> read("t,x (in)\ns,mm\n0,0\n", UTF_8)).hasMessageContaining("another unit");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "t,x,z\n0,0,0\n0.5,1.25,-2\n",
                "T, X, Z\r\n\r\n0, 0, 0\r\n,,\r\n.5, 1.25, -2",
                "Messung März, Teil 2\r\rt;x;z\r0;0;0\r0,5;1,250;-2\r",
                "t,x,z\ns,mm,mm\n0,0,0\n0.5,1.25,-2\n",
                "t;x (cm);z\n[ms];(cm);\n0;0;0\n500;0,125;-2\n",
                "t;x (µm);z;a (°)\n0;0;0;0\n0,5;1250;-2;0\n",
                "sep=;\nt;x;z;\n0;0;0;\n0.5;1.25;-2;\n",
                "\"t\",\"x\",\"z\"\n\"0\",\"0\",\"0\"\n\"0,5\",\"1,25\",\"-2\"\n",
                "z\tTime (ms)\tx [cm]\n0\t0\t0\n-2\t500\t0.125\n",
                "# t x z\n0   0  0\n# a remark\n  5e-1 1.25E0 -2\n",
                ",time_s,x_mm,z_mm\n0,0,0,0\n1,0.5,1.25,-2\n"
            })
    void readsTheSamePointsHoweverTheyAreSaved(String text) throws IOException {
        for (Charset charset : List.of(UTF_8, UTF_16, ISO_8859_1)) {
            assertThat(PointsFile.recognises(new ByteArrayInputStream(text.getBytes(charset))))
                    .isTrue();
            assertThat(read(text, charset))
                    .extracting(TimedPoint::time, TimedPoint::position)
                    .containsExactly(tuple(0.0, Position.of(0, 9, 0)), tuple(0.5, Position.of(1.25, 9, -2)));
        }
        assertThat(warnings).isEmpty();
    }

    @Test
    void keepsLineNumbersAndNamesTheColumnsThatItLeaves() throws IOException {
        assertThat(read("title\nt,x,x_actual,note\n0,0,5,\"a, b\"\n\n1,2,5,\n2,3,5", UTF_8))
                .extracting(TimedPoint::line)
                .containsExactly(3, 5, 6);
        assertThat(warnings)
                .singleElement()
                .hasToString("p.csv:2: warning: these columns are not used: x_actual, note");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0,0/1,2                | p.csv:1: error: timed points need a header
            t,x                    | no points follow the header
            t,x,X/0,0,0            | column X repeats an earlier one
            t,x (ft)/0,0           | the unit of x (ft) is unknown
            t,x/0,0/0,5,1,5        | p.csv:3: error: this row has 4 cells and the header has 2; with decimal commas
            t,x,y/0,0              | p.csv:2: error: y is empty
            t,x/0,NaN              | x must be a plain number
            t,x/0,0/#REF!,1        | p.csv:3: error: t must be a plain number
            t,x/0,1e999            | x is too large
            t;x/0;1.234,5          | a mark between thousands in 1.234,5
            t;x/0,5;1.234          | use one decimal mark
            t,x/0,"1,250"          | may mark decimals or thousands
            t,x/0,0/1,"2           | p.csv:3: error: a quotation mark is never closed
            """)
    void namesTheCause(String text, String message) {
        assertThatThrownBy(() -> read(text.replace('/', '\n'), UTF_8))
                .isInstanceOf(RefusedException.class)
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "T1 M6\nG0 X1",
                "(t,x,y,z)\nG0 X1",
                "(columns, t, x, y)",
                "; time, x, y",
                ";t;x\nG0 X1",
                "G0 X1 (a, t, x, y)",
                "G0 X1 ; at, t, x"
            })
    void doesNotMistakeGcodeForPoints(String text) throws IOException {
        assertThat(PointsFile.recognises(new ByteArrayInputStream(text.getBytes(UTF_8))))
                .isFalse();
    }
}
