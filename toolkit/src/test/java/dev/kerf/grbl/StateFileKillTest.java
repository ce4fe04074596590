package dev.kerf.grbl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.kerf.gcode.OffsetTables.Tool;
import dev.kerf.gcode.OffsetTables.WorkOffset;
import dev.kerf.gcode.Setup;
import dev.kerf.grbl.StateFile.State;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** {@code -Dkerf.kills=N} makes more kills. */
@Timeout(3600)
@Tag("realtime")
class StateFileKillTest {
    private static final Machine MILL = Machine.defaultMill();

    private static StateFile open(Path path) throws IOException {
        return StateFile.open(path, MILL, Setup.DEFAULT.tables());
    }

    /** Each state has its number in every entry, and a length of its own of some pages. */
    private static State numbered(int number) {
        Setup.Builder setup = Setup.builder().workOffset(1, Position.of(number, 0, 0));
        for (int tool = 1; tool <= 40 + number * 37 % 60; tool++) {
            setup.tool(tool, Tool.of(number, tool));
        }
        return State.of(MILL, setup.build().tables());
    }

    private static int numberOf(State state) {
        return (int) state.tables()
                .workOffsets()
                .getOrDefault(1, WorkOffset.ZERO)
                .origin()
                .x();
    }

    /** The writer: goes on from the file's state, and prints the number of each that it has written. */
    static final class Writer {
        private Writer() {}

        public static void main(String[] args) throws IOException {
            try (StateFile file = open(Path.of(args[0]))) {
                for (int number = numberOf(file.state()) + 1; !System.out.checkError(); number++) {
                    file.write(numbered(number));
                    System.out.println(number);
                }
            }
        }
    }

    @Test
    void wheneverItsWriterIsKilledTheFileOpensAsTheOldStateOrTheNew(@TempDir Path folder) throws Exception {
        Path path = folder.resolve("mill.state");
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        Random random = new Random(1);
        for (int kill = 0; kill < Integer.getInteger("kerf.kills", 20); kill++) {
            Process writer = new ProcessBuilder(
                            java,
                            "-XX:TieredStopAtLevel=1",
                            "-cp",
                            System.getProperty("java.class.path"),
                            Writer.class.getName(),
                            path.toString())
                    .redirectErrorStream(true)
                    .start();
            int written;
            try (BufferedReader numbers = writer.inputReader()) {
                written = Integer.parseInt(numbers.readLine());
                assertThatIOException().isThrownBy(() -> open(path)).withMessage("another Kerf is using it");
                LockSupport.parkNanos(random.nextInt(60_000_000));
                writer.toHandle().destroyForcibly();
                written = numbers.lines().mapToInt(Integer::parseInt).max().orElse(written);
            } finally {
                writer.destroyForcibly().waitFor();
            }
            try (StateFile file = open(path)) {
                assertThat(file.problem()).isEmpty();
                assertThat(StateEntries.of(file.state()))
                        .isIn(StateEntries.of(numbered(written)), StateEntries.of(numbered(written + 1)));
            }
        }
    }
}
