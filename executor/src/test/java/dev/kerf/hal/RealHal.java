package dev.kerf.hal;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.kerf.machine.Machine;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** LinuxCNC's HAL in namespaces of its own, with a sampler that records some signals at every tick. */
final class RealHal implements AutoCloseable {
    private static final String APART =
            Path.of(System.getProperty("kerf.root"), ".ci", "apart").toString();
    private static final boolean AVAILABLE = isAvailable();

    final Halcmd halcmd;

    private final Process holder;
    private final Process recorder;
    private final List<String> recorded;
    private final Path record;

    /** What was recorded at one tick. */
    final class Sample {
        private final String[] fields;

        Sample(String line) {
            fields = line.split(" ", -1);
        }

        double get(String signal) {
            return Double.parseDouble(fields[recorded.indexOf(signal)]);
        }

        boolean is(String signal) {
            return get(signal) != 0;
        }
    }

    /** Loads a file. Each of the {@code signals} has its type in front, as in "f kerf-x-cmd". */
    RealHal(Path folder, String file, String... signals) throws IOException {
        if (!AVAILABLE) {
            String notice =
                    "The HAL tests need linuxcnc-uspace with Kerf's component installed, and the right to make namespaces";
            assertThat(System.getenv("KERF_REQUIRE_HAL")).as(notice).isNull();
            System.err.println(notice + ", and are skipped.");
            assumeTrue(false, notice);
        }
        List<String> typed =
                Stream.concat(Stream.of("b " + Nets.ENABLE), Stream.of(signals)).toList();
        recorded = typed.stream().map(signal -> signal.substring(2)).toList();
        String types = typed.stream().map(signal -> signal.substring(0, 1)).collect(Collectors.joining());
        StringBuilder wiring =
                new StringBuilder("\nloadrt sampler depth=16000 cfg=" + types + "\naddf sampler.0 servo-thread\n");
        recorded.forEach(
                signal -> wiring.append("net " + signal + " sampler.0.pin." + recorded.indexOf(signal) + "\n"));
        Path loaded = Files.writeString(folder.resolve("test.hal"), file.replace("\nstart\n", wiring + "start\n"));
        Path log = folder.resolve("hal.log");
        holder = new ProcessBuilder(APART, "sh", "-c", "halcmd -f \"$0\" >&2; echo $?; cat", loaded.toString())
                .redirectError(log.toFile())
                .start();
        if (holder.getInputStream().read() != '0') {
            holder.getOutputStream().close();
            throw new AssertionError(Files.readString(log));
        }
        long inside = holder.children().findFirst().orElseThrow().pid();
        List<String> enter = new ArrayList<>(List.of("nsenter", "--ipc", "--target=" + inside));
        if (!System.getProperty("user.name").equals("root")) {
            enter.addAll(List.of("--user", "--preserve-credentials"));
        }
        halcmd = new Halcmd(enter, Path.of("/proc/" + inside + "/root"));
        record = Files.writeString(folder.resolve("record"), "");
        recorder = halcmd.start("sh", "-c", "exec stdbuf -oL halsampler >\"$0\"", record.toString());
    }

    private static boolean isAvailable() {
        try {
            return new ProcessBuilder(APART, "halcmd", "loadrt", "kerf", "motors=1", "rows=1", "grace=1", "silence=1")
                            .start()
                            .waitFor()
                    == 0;
        } catch (IOException | InterruptedException cannotRun) {
            return false;
        }
    }

    HalOutput open(Machine machine) throws IOException {
        return HalOutput.open(machine, HalOutput.DEFAULT_LEAD, halcmd);
    }

    void run(String command) throws IOException {
        halcmd.ask(command);
    }

    /** Returns a signal's value, to seven digits. */
    double get(String signal) throws IOException {
        return Double.parseDouble(halcmd.ask("gets " + signal).get(0).get(0));
    }

    boolean is(String signal) {
        try {
            return halcmd.isTrue(signal);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** Returns the ticks so far, once one after the first with the drives on passes a test. */
    List<Sample> recordUntil(Predicate<Sample> last) throws InterruptedException {
        await(() -> sinceEnabled().stream().anyMatch(last));
        return sinceEnabled();
    }

    private List<Sample> sinceEnabled() {
        try {
            String text = Files.readString(record, US_ASCII);
            return text.substring(0, text.lastIndexOf('\n') + 1)
                    .lines()
                    .map(Sample::new)
                    .dropWhile(sample -> !sample.is(Nets.ENABLE))
                    .toList();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** Waits for as long as the test's own timeout lets it. */
    static void await(BooleanSupplier condition) throws InterruptedException {
        while (!condition.getAsBoolean()) {
            TimeUnit.MILLISECONDS.sleep(5);
        }
    }

    @Override
    public void close() throws IOException {
        recorder.destroy();
        holder.getOutputStream().close();
        holder.onExit().join();
        // Now and then halsampler outlives the request to end.
        recorder.destroyForcibly().onExit().join();
    }
}
