package dev.kerf.config.internal;

import dev.kerf.gcode.TextDecoder;
import dev.kerf.machine.Diagnostic;
import dev.kerf.machine.Diagnostic.Severity;
import dev.kerf.machine.Machine;
import dev.kerf.machine.RefusedException;
import dev.kerf.machine.internal.Digits;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The lines of a small text file and what is wrong with them, so that the first few errors can be shown together. */
public final class SourceFile {
    private static final Logger LOG = LoggerFactory.getLogger("dev.kerf.config.MachineFile");
    private static final int MOST_BYTES = 1 << 20;
    private static final int MOST_FILES = 100;
    private static final int MOST_SHOWN = 8;

    /** U+FFFD beside a key, or before a number. It may stand for a space or a minus, and would hide the key. */
    private static final Pattern UNREADABLE_SETTING =
            Pattern.compile("(?=[^=:]*\uFFFD|[^=:]*+[=:]\\s*+\uFFFD[-+.\\d])[\\s\uFFFD]*+[$\\w.]++[\\s\uFFFD]*+[=:]");

    private final Path path;
    private final List<String> lines;
    private final Findings findings;
    private final Set<String> logged = new HashSet<>();

    /** Shared by a file and those that it names. */
    private record Findings(
            List<Path> files,
            List<Diagnostic> errors,
            List<Diagnostic> unsupported,
            List<Diagnostic> ofHoming,
            Consumer<Diagnostic> warnings) {}

    private SourceFile(Path path, InputStream in, Findings findings) throws IOException {
        this.path = path;
        this.findings = findings;
        byte[] bytes = in.readNBytes(MOST_BYTES + 1);
        findings.files().add(path);
        if (bytes.length > MOST_BYTES) {
            throw noMachine("over 1 MB");
        }
        try {
            // Text copied from a web page has no-break spaces.
            lines = TextDecoder.decode(bytes).replace('\u00a0', ' ').lines().toList();
        } catch (UncheckedIOException binary) {
            throw noMachine("not text");
        }
        for (int i = 0; i < lines.size(); i++) {
            if (lines.get(i).indexOf(0) >= 0) {
                throw noMachine("not text");
            } else if (UNREADABLE_SETTING.matcher(lines.get(i)).lookingAt()) {
                throw refusal(i + 1, "this setting has a character of a legacy code page; save the file as UTF-8");
            }
        }
    }

    private RefusedException noMachine(String what) {
        return new RefusedException(new Diagnostic(
                Severity.ERROR, path.toString(), 0, 0, "this is " + what + ", so it describes no machine", ""));
    }

    /** Reads a file from a stream; the files that it names are looked for beside {@code path}. */
    public static SourceFile read(Path path, InputStream in, Consumer<Diagnostic> warnings) throws IOException {
        return new SourceFile(
                path,
                in,
                new Findings(new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), warnings));
    }

    /** Reads a file that this one names on a line. Empty if there is no such file. */
    public Optional<SourceFile> sibling(int line, String name) {
        if (findings.files().size() >= MOST_FILES) {
            throw refusal(line, "more than " + MOST_FILES + " files are included; does one include itself?");
        }
        try {
            Path other = resolve(name);
            if (!Files.isRegularFile(other)) {
                // A configuration that was copied from another computer still names that one's folders.
                other = path.resolveSibling(name.substring(name.lastIndexOf('/') + 1));
                if (!(name.startsWith("~") || name.startsWith("/")) || !Files.isRegularFile(other)) {
                    return Optional.empty();
                }
                warn(line, "cannot find " + name + ", so " + other + " is read in its place");
                unsupported(line, "cannot find " + name + ", and " + other + " may be another file");
            }
            try (InputStream in = Files.newInputStream(other)) {
                return Optional.of(new SourceFile(other, in, findings));
            }
        } catch (IOException | InvalidPathException unreadable) {
            throw refusal(line, "cannot read " + name);
        }
    }

    /** Returns the path that a name in this file stands for. A leading ~ is the user's home folder. */
    public Path resolve(String name) {
        String home = System.getenv().getOrDefault("HOME", System.getProperty("user.home"));
        return path.resolveSibling(name.equals("~") || name.startsWith("~/") ? home + name.substring(1) : name);
    }

    /** Returns the file's name without its folder. */
    public String shortName() {
        return String.valueOf(path.getFileName());
    }

    public List<String> lines() {
        return lines;
    }

    /** Returns each line as a setting with no name, which is its text and its place. */
    public List<Setting> placedLines() {
        return IntStream.range(0, lines.size())
                .mapToObj(i -> new Setting(this, i + 1, "", lines.get(i)))
                .toList();
    }

    public boolean hasLine(Pattern start) {
        return lines.stream().anyMatch(line -> start.matcher(line).lookingAt());
    }

    /** Lines and columns count from 1; 0 means the whole. */
    public void error(int line, int column, String message) {
        findings.errors().add(errorAt(line, column, message));
    }

    public void unsupported(int line, String reason) {
        LOG.debug("{}:{}: a real machine is refused: {}", path, line, reason);
        findings.unsupported()
                .add(errorAt(line, 0, reason + "; this file will do for a plan, but not for a real machine"));
    }

    public void cannotHome(int line, String reason) {
        findings.ofHoming().add(errorAt(line, 0, reason));
    }

    /** Tells a machine of the settings that keep it from being driven or homed. */
    public void addUnsupportedTo(Machine.Builder machine) {
        firstFew(findings.unsupported()).forEach(machine::unsupported);
        firstFew(findings.ofHoming()).forEach(machine::unsupportedHoming);
    }

    private Diagnostic errorAt(int line, int column, String message) {
        String text = line >= 1 && line <= lines.size() ? lines.get(line - 1) : "";
        return new Diagnostic(Severity.ERROR, path.toString(), line, column, message, text);
    }

    /** Returns this file and those that have been read with it. */
    public List<Path> files() {
        return findings.files();
    }

    public void warn(int line, String message) {
        if (logged.add(line + " " + message)) {
            findings.warnings().accept(new Diagnostic(Severity.WARNING, path.toString(), line, 0, message, ""));
        }
    }

    /** Logs that a setting is used, the first time that it is. */
    public void noteRead(int line, String name, Object value) {
        if (logged.add(line + " " + name)) {
            LOG.debug("{}{}: read {} = {}", path, line > 0 ? ":" + line : "", name, value);
        }
    }

    /** Logs what stands in for a setting that the file lacks. */
    public void noteAssumed(String what) {
        LOG.debug("{}: assumed {}", path, what);
    }

    /** Words a setting's value for the log. */
    public static String forLog(double value) {
        return Double.isInfinite(value) ? "no limit" : Digits.significant(value, 6);
    }

    public boolean hasErrors() {
        return !findings.errors().isEmpty();
    }

    public void refuseIfErrors() {
        if (hasErrors()) {
            throw refusal();
        }
    }

    /** Records an error after which the file cannot be read on, and returns the refusal. */
    public RefusedException refusal(int line, String message) {
        error(line, 0, message);
        return refusal();
    }

    public RefusedException refusal() {
        return new RefusedException(firstFew(findings.errors()));
    }

    private static List<Diagnostic> firstFew(List<Diagnostic> errors) {
        return errors.stream()
                .distinct()
                .sorted(Comparator.comparingInt(error -> error.line() == 0 ? Integer.MAX_VALUE : error.line()))
                .limit(MOST_SHOWN)
                .toList();
    }
}
