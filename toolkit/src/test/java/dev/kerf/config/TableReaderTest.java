package dev.kerf.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kerf.config.internal.table.PointsFile;
import dev.kerf.config.internal.table.TableReader;
import dev.kerf.machine.Position;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The spellings in which timed points and traces differ. */
class TableReaderTest {
    private static List<Double> points(String text) throws IOException {
        return PointsFile.read(new ByteArrayInputStream(text.getBytes(UTF_8)), "p", Position.ZERO, warning -> {})
                .stream()
                .map(point -> point.position().x())
                .toList();
    }

    private static List<Double> trace(String text) throws IOException {
        List<Double> xs = new ArrayList<>();
        TraceFile.read(
                new ByteArrayInputStream(text.getBytes(UTF_8)), "t", List.of(), Position.ZERO, row -> xs.add(row[0]));
        return xs;
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "note,t,x\n\"two\nlines, \"\"quoted\"\"\",0,1\nend,1,2",
                "note,t,x\n5\" bolt,0,1\n3\" nut,1,\"2\"",
                "no,t,x\n#1,0,1\n# a remark\n#2,1,2",
                "t,x\n1e-99999,1\n1,2"
            })
    void pointsAreReadAsASpreadsheetSavesThem(String text) throws IOException {
        assertThat(points(text)).containsExactly(1.0, 2.0);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "note,x,y\nsaid=\"a,b\",1,0\nend,2,0",
                "x,y,note\n1,0,\"cut short\n2,0,",
                "% x y\n1 0\n#remark\n2 0",
                "x\ty\n1,000\t0\n2,000\t0"
            })
    void tracesAreReadAsAProgramPrintsThem(String text) throws IOException {
        assertThat(trace(text)).containsExactly(1.0, 2.0);
    }

    @Test
    void onlyATraceHasALongestRow() throws IOException {
        String text = "t,x,note\n0,1," + "n".repeat(TableReader.LONGEST_HEADER) + "\n";

        assertThat(points(text)).containsExactly(1.0);
        assertThatThrownBy(() -> trace(text)).hasMessageContaining("t:2: error: this line is longer than");
    }

    @Test
    void anOpenQuotationIsBlamedOnItsFirstLine() {
        assertThatThrownBy(() -> points("t,x,note\n0,1,\n\n1,2,\"open\n2,3,\n"))
                .hasMessage("p:4: error: a quotation mark is never closed");
    }
}
