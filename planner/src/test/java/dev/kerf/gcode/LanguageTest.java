package dev.kerf.gcode;

import static dev.kerf.gcode.Programs.moves;
import static dev.kerf.gcode.Programs.run;
import static dev.kerf.gcode.Programs.trace;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LanguageTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1 + 2 * 3 - 4/8            | 6.5
            2 ** 3 ** 2                | 64
            -2 ** 2                    | 4
            2 * 3 ** 2                 | 18
            -7 MOD 3                   | 2
            1 + 2 EQ 3.00001           | 1
            1 LT 2 AND 3 GE 4 OR 1 NE 2 | 1
            1 XOR 2 GT 1               | 0
            2 LE 2                     | 1
            sin[30] + COS[60] + tan[45] | 2
            ATAN[1]/[-1]               | 135
            asin[1] + acos[0]          | 180
            FIX[-2.5] * FUP[2.5]       | -9
            ROUND[-2.5] + ABS[-1]      | -2
            LN[EXP[2]] + SQRT[9]       | 5
            ##1 + #[#1 + 0]            | 14
            EXISTS[#<My Name>] + EXISTS[#<other>] + #<myname> | 6
            #5420 + #<_y> + #5220 + #<_metric> + #5241 | 13
            """)
    void evaluates(String expression, double expected) {
        List<Move> moves = moves("#1=2 #2=7 #<my name>=5 / G10 L2 P2 X8 / G0 X1 Y2 Z99 / Z[" + expression + "]");
        assertThat(moves.get(1).end().z()).isCloseTo(expected, within(1e-9));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            X1 / #1=2 / #1=3 X#1 / X#1                                              | 1 2 3
            X1 / #5221=4 / X0                                                       | 1 4
            o1 while [#1 LT 3] / #1=[#1+1] / X#1 / o1 endwhile / X9                 | 1 2 3 9
            o1 while [0] / X1 / what? / o1 endwhile / X9                            | 9
            G91 / o1 while [#5420 LT 2] / X1 / o1 endwhile / o2 do / X1 / o2 while [#<_x> LT 4] | 1 2 3 4
            o1 do / #1=[#1+1] / X#1 / o1 while [#1 LT 2]                            | 1 2
            G91 / o1 repeat [2] / o2 repeat [2] / X1 / o2 endrepeat / o1 endrepeat  | 1 2 3 4
            o1 if [0] / X1 / o1 elseif [1] / X2 / o1 elseif [1] / X3 / o1 else / X4 / o1 endif | 2
            o1 if [0] / X1 / o1 else / X4 / o1 endif / o1 if [0] / X5 / o1 endif    | 4
            o1 while [1] / #1=[#1+1] / o2 if [#1 GT 2] / o1 break / o2 endif / X#1 / o1 endwhile | 1 2
            o1 do / #1=[#1+1] / o2 if [#1 EQ 2] / o1 continue / o2 endif / X#1 / o1 while [#1 LT 3] | 1 3
            o<a> sub / X[#1+#2] / #1=9 / o<a> endsub / #1=5 #2=6 / O<A> call [1] / X#1 | 1 5
            o1 sub / #<a>=1 #<_g>=2 / o1 endsub [7] / #<a>=3 / o1 call / X#<a> / X#<_g> / X#<_value> | 3 2 7
            o1 sub / o2 if [#1 EQ 0] / o1 return / o2 endif / o1 call [#1-1] / X#1 / o1 endsub / o1 call [3] | 1 2 3
            o[1+1] call / X5 / M30 / o2 sub / X1 / o2 endsub                        | 1 5
            o2 call / o2 sub / G91 X1 / o2 endsub / o2 call                         | 1 2
            o1 sub / M73 / G91 G20 / o1 endsub / o1 call / X1 / X2                  | 1 2
            G91 / M98 P7 L2 / M98 P7 L0 / X5 / M30 / O0007 / X1 / M99               | 1 2 7
            G91 / M98 P30007 / M30 / % / O7 / X1 M99                                | 1 2 3
            M98 P1 / X#1 / M30 / O1 / M98 P2 / M99 / O2 / #1=4 / M99                | 4
            M98 P1 / X2 / O1 / X1 / M99                                             | 1 2
            G91 / M97 P10 L2 / M30 / N100 X9 / N10 X1 / M99                         | 1 2
            """)
    void runsLinesInTheRightOrder(String lines, String expected) {
        String program = "G0 / " + lines;
        assertThat(trace(program).replace("G0 X", "").replace(" / ", " ")).isEqualTo(expected);
        InputStream stream =
                new ByteArrayInputStream(program.replace(" / ", "\n").getBytes(StandardCharsets.UTF_8));
        assertThat(Program.read(stream, "", Programs.MILL, Setup.DEFAULT).toList())
                .isEqualTo(run(program));
    }

    @Test
    void findsSubroutinesInFilesBesideTheProgram(@TempDir Path folder) throws IOException {
        Files.writeString(folder.resolve("Slot.ngc"), "o<slot> sub\nG0 X[6/#1]\no<slot> endsub\nM2\n");
        Files.writeString(folder.resolve("O0012.nc"), "%\nO0012\nG0 Y1\nM99\n%\n");
        Path main = Files.writeString(folder.resolve("main.ngc"), "\n\n\no<slot> call [2]\nM98 P12\n");
        List<Instruction> moves = Program.open(main, Programs.MILL).toList();
        assertThat(trace(moves)).isEqualTo("G0 X3 / G0 Y1");
        assertThat(moves).extracting(Instruction::line).containsExactly(4, 5);

        Files.writeString(main, "o<slot> call [0]\n");
        assertThatThrownBy(() -> Program.open(main, Programs.MILL).toList())
                .hasMessageContaining("Slot.ngc:2:7: error: division by zero");
    }

    @Test
    void givesMovesBeforeTheTextEnds() {
        InputStream unfinished = new InputStream() {
            @Override
            public int read() {
                throw new AssertionError("the program was read further than its moves needed");
            }
        };
        byte[] start = "o1 repeat [2]\nG91 G0 X1\no1 endrepeat\nY1\n".getBytes(StandardCharsets.UTF_8);
        InputStream text = new SequenceInputStream(new ByteArrayInputStream(start), unfinished);
        try (Program program = Program.read(text, "", Programs.MILL, Setup.DEFAULT)) {
            assertThat(trace(List.of(program.next(), program.next(), program.next())))
                    .isEqualTo("G0 X1 / G0 X2 / G0 Y1");
        }
    }
}
