package dev.kerf.gcode;

import static dev.kerf.gcode.Programs.trace;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.kerf.gcode.Interpreter.ModalState;
import dev.kerf.machine.Position;
import dev.kerf.machine.RefusedException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InterpreterTest {
    private final Interpreter interpreter = new Interpreter(Programs.MILL, Programs.TOOLS);

    private String feed(String lines) {
        return trace(Stream.of(lines.split(" / "))
                .flatMap(line -> interpreter.feed(line).stream())
                .toList());
    }

    @Test
    void aRefusedLineChangesNothing() {
        feed("#1=5 #40=1 #<a>=2 / G1 X1 F60");
        ModalState before = interpreter.state();
        assertThatThrownBy(() -> interpreter.feed("#1=6 #40=9 #<a>=9 G20 G91 G55 G18 T2 M6 G43 S9 M3 M8 F9 G0 X1 Q1"))
                .hasMessageContaining("line 3:");
        assertThatThrownBy(() -> interpreter.feed("G10 L2 P1 X9 Q1")).isInstanceOf(RefusedException.class);
        assertThat(interpreter.state()).isEqualTo(before);
        assertThat(feed("X[#1 + #40 + #<a>]")).isEqualTo("G1 X8");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            12          | 1
            G0 X        | 2
            F-1         | 4
            G38.2 X1    | 20
            o1 do       | 20
            M98 P1      | 20
            G0 G1       | 21
            G1 X1       | 22
            T1.5        | 23
            G0 G92 X1   | 24
            G0 X1 X1    | 25
            G92         | 26
            G4          | 28
            G10 L2 P12  | 29
            G53 G2 X1   | 30
            X1          | 31
            G2 X5 I1 F9 | 33
            G2 X5 R1 F9 | 34
            G2 X5 F9    | 35
            G0 X1 Q1    | 36
            """)
    void classifiesErrorsAsGrblDoes(String line, int error) {
        assertThat(Fault.of(catchThrowableOfType(RefusedException.class, () -> interpreter.feed(line)))
                        .grblError())
                .isEqualTo(error);
    }

    @Test
    void showsItsModesAndOffsets() {
        feed("G10 L2 P2 X10 / G55 G20 G18 T2 M6 G43 M4 M7 M8 S500 / G1 F2 / G92 Y1");
        ModalState state = interpreter.state();
        assertThat(String.join(" ", state.codes())).isEqualTo("G1 G55 G18 G20 G90 G94 G40 G43 G99 G64 M4 M7 M8");
        assertThat(List.of(state.feed(), state.spindleSpeed(), state.tool())).containsExactly(50.8, 500.0, 2);
        assertThat(state.zero()).isEqualTo(Position.of(10, -25.4, 30));

        interpreter.reset();
        assertThat(String.join(" ", interpreter.state().codes()))
                .isEqualTo("G80 G54 G17 G21 G90 G94 G40 G49 G99 G64 M5 M9");
        assertThat(interpreter.state().zero()).isEqualTo(Position.ZERO);
        assertThat(interpreter.workOffset(2)).isEqualTo(Position.of(10));
    }

    @Test
    void jogsWithoutChangingAMode() {
        feed("G10 L2 P1 X10 / G93 G0");
        ModalState before = interpreter.state();
        List<Instruction> jog = interpreter.jog("G20 G91 X1 F60");
        assertThat(trace(jog)).isEqualTo("G1 X25.4");
        assertThat(((Move) jog.get(0)).feed()).isEqualTo(Feed.speed(25.4));
        assertThat(trace(interpreter.jog("X1 F60"))).isEqualTo("G1 X11");
        assertThat(trace(interpreter.jog("G53 X1 F60"))).isEqualTo("G1 X1");
        assertThat(interpreter.state()).isEqualTo(before);
        assertThat(Stream.of("G1 X1 F60", "X1", "F60")
                        .map(line ->
                                Fault.of(catchThrowableOfType(RefusedException.class, () -> interpreter.jog(line)))))
                .containsExactly(Fault.INVALID_JOG, Fault.NO_FEED, Fault.NO_AXIS_WORDS);
    }

    @Test
    void goesOnFromWhereTheMachineStopped() {
        feed("G41 D1 G1 X10 F60");
        interpreter.setPosition(Position.of(4));
        assertThat(feed("G40 G91 X1 / M2 / X1")).isEqualTo("G1 X5 / G1 X1");
    }

    @Test
    void holdsACompensatedMoveUntilItsEndIsKnown() {
        assertThat(feed("G41 D1 G1 X10 F60")).isEmpty();
        assertThat(trace(interpreter.copy().flush())).isEqualTo("G1 X10 Y3");
        assertThat(feed("Y10")).isEqualTo("G1 X7 Y3");
        assertThat(interpreter.position()).isEqualTo(Position.of(7, 3));
    }
}
