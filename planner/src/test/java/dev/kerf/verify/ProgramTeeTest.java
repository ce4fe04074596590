package dev.kerf.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kerf.gcode.Dwell;
import dev.kerf.gcode.Instruction;
import dev.kerf.verify.internal.ProgramTee;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ProgramTeeTest {
    private final RuntimeException failure = new IllegalStateException("unreadable");
    private int read;

    private Iterator<Dwell> failingAfter(int lines) {
        return IntStream.iterate(1, line -> line + 1)
                .mapToObj(line -> {
                    if (line > lines) {
                        throw failure;
                    }
                    read = line;
                    return new Dwell(line, 1);
                })
                .iterator();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 4, 6, 100})
    void bothReadersGetAllThatCameBeforeAFailureAndThenTheFailure(int batch) {
        ProgramTee tee = new ProgramTee(failingAfter(6), batch);
        assertThat(tee.forChecker().next().line()).isOne();
        assertThat(tee.forPlanner().next().line()).isOne();
        for (Iterator<Instruction> reader : List.of(tee.forPlanner(), tee.forChecker())) {
            for (int line = 2; line <= 6; line++) {
                assertThat(reader.next().line()).isEqualTo(line);
            }
            assertThatThrownBy(reader::hasNext).isSameAs(failure);
        }
    }

    @Test
    void theTeeReadsNoFurtherThanItIsAsked() {
        new ProgramTee(failingAfter(9)).forPlanner().next();
        assertThat(read).isOne();
        new ProgramTee(failingAfter(9), 4).forPlanner().next();
        assertThat(read).isEqualTo(4);
    }
}
