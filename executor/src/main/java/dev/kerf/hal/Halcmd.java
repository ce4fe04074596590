package dev.kerf.hal;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Starts HAL's programs, and asks the running HAL questions. */
final class Halcmd {
    private static final int TIMEOUT_SECONDS = 3;

    /** setsid's exit status for a program that it cannot find. */
    private static final int NOT_FOUND = 127;

    static final String REMAKE = "; print the HAL file anew with kerf hal, for this machine file";

    static final String REINSTALL =
            "; end HAL with halrun -U, and run: kerf hal --component > kerf.comp && sudo halcompile --install kerf.comp";

    private final List<String> prefix;
    private final Path root;

    Halcmd() {
        this(List.of(), Path.of("/"));
    }

    /** Each command line starts with {@code prefix}, which can lead into other namespaces. Their files are under {@code root}. */
    Halcmd(List<String> prefix, Path root) {
        this.prefix = prefix;
        this.root = root;
    }

    /** The program gets a process group of its own, so that Ctrl-C does not end it while it holds HAL's lock. */
    Process start(String... command) throws IOException {
        return new ProcessBuilder(Stream.of(prefix, List.of("setsid"), List.of(command))
                        .flatMap(List::stream)
                        .toList())
                .redirectErrorStream(true)
                .start();
    }

    /** Returns the words of each line of the answer, which must fit into a pipe. */
    List<List<String>> ask(String command) throws IOException {
        Process halcmd = start(("halcmd -s " + command).split(" ", -1));
        try (InputStream output = halcmd.getInputStream()) {
            if (!halcmd.waitFor(TIMEOUT_SECONDS, TimeUnit.SECONDS)) {
                throw new IOException("halcmd does not answer; cut the motors' power, and end HAL with halrun -U");
            }
            String answer = new String(output.readAllBytes(), US_ASCII).strip();
            if (halcmd.exitValue() == NOT_FOUND) {
                throw new IOException("cannot find halcmd; install LinuxCNC, which on Debian is linuxcnc-uspace");
            } else if (halcmd.exitValue() != 0) {
                throw new IOException("halcmd " + command + " has failed: " + answer);
            }
            return answer.lines()
                    .map(line -> List.of(line.strip().split("\\s+", -1)))
                    .toList();
        } catch (InterruptedException interrupt) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("interrupted while waiting for halcmd");
        } finally {
            halcmd.destroy();
        }
    }

    /** Returns whether a signal of one bit is true. */
    boolean isTrue(String signal) throws IOException {
        return ask("gets " + signal).get(0).get(0).equals("TRUE");
    }

    static double number(String signal, String text) throws IOException {
        if (text.endsWith("nan") || text.endsWith("inf")) {
            throw new IOException("the HAL signal " + signal + " reads " + text);
        }
        return Double.parseDouble(text);
    }

    /** Returns the file that Kerf's component shares. */
    Path sharedFile() throws IOException {
        if (has("param", "kerf.file")) {
            long number = Long.decode(ask("getp kerf.file").get(0).get(0));
            return root.resolve(String.format(Locale.ROOT, "dev/shm/kerf-%08x", number));
        } else if (has("sig", "kerf-row")) {
            throw new IOException(
                    "the HAL file is of the old kind, with a streamer and a sampler" + REINSTALL + REMAKE);
        }
        throw new IOException("no HAL is loaded for Kerf; print its file with kerf hal, and load that with halcmd -f");
    }

    private boolean has(String kind, String name) throws IOException {
        return ask("list " + kind + " " + name).stream().anyMatch(names -> names.contains(name));
    }
}
