package dev.kerf.report.internal;

import dev.kerf.gcode.TextDecoder;
import dev.kerf.machine.Diagnostic;
import dev.kerf.machine.RefusedException;
import dev.kerf.report.Input;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;

/** Fetches a few lines of an input by reading it again, since the stages after the interpreter keep only numbers. */
public final class SourceLines {
    private static final int MOST_CHARS = 200;

    /** A count looks at the start of each block alone. */
    private static final int BLOCK_BYTES = 1 << 16;

    private static final int SAMPLE_BYTES = 1 << 11;

    private SourceLines() {}

    /** Returns the start of each wanted line that the file has; nothing if it cannot be read again. */
    public static Map<Integer, String> read(Input file, Collection<Integer> wanted) throws IOException {
        Map<Integer, String> found = new HashMap<>();
        Iterator<Integer> numbers = new TreeSet<>(wanted).tailSet(1).iterator();
        if (!numbers.hasNext() || !file.isRereadable()) {
            return found;
        }
        try (InputStream content = file.open();
                Reader reader = TextDecoder.reader(content)) {
            char[] chunk = new char[1 << 14];
            StringBuilder text = new StringBuilder();
            int next = numbers.next();
            int line = 1;
            for (int length = reader.read(chunk); length >= 0; length = reader.read(chunk)) {
                int ends = lineEnds(chunk, length);
                if (line + ends < next) {
                    line += ends;
                    continue;
                }
                for (int i = 0; i < length; i++) {
                    if (chunk[i] != '\n') {
                        if (line == next && text.length() < MOST_CHARS) {
                            text.append(chunk[i]);
                        }
                    } else if (line++ == next) {
                        found.put(next, text.toString());
                        if (!numbers.hasNext()) {
                            return found;
                        }
                        text.setLength(0);
                        next = numbers.next();
                    }
                }
            }
            found.put(next, text.toString());
        }
        return found;
    }

    /** Returns about how many lines a file has, from samples of it. The bytes of a line's end show in any encoding. */
    public static long estimateCount(Input file) throws IOException {
        try (InputStream content = file.open()) {
            byte[] block = new byte[BLOCK_BYTES];
            double lines = 1;
            for (int length; (length = content.readNBytes(block, 0, block.length)) > 0; ) {
                int sampled = Math.min(length, SAMPLE_BYTES);
                int feeds = 0;
                int returns = 0;
                for (int i = 0; i < sampled; i++) {
                    feeds += block[i] == '\n' ? 1 : 0;
                    returns += block[i] == '\r' ? 1 : 0;
                }
                lines += (double) Math.max(feeds, returns) * length / sampled;
            }
            return Math.round(lines);
        }
    }

    private static int lineEnds(char[] text, int length) {
        int ends = 0;
        for (int i = 0; i < length; i++) {
            ends += text[i] == '\n' ? 1 : 0;
        }
        return ends;
    }

    /** Adds the file's name and the line's text to the diagnostics that have no name. */
    public static List<Diagnostic> locate(List<Diagnostic> diagnostics, Input file) throws IOException {
        Map<Integer, String> text = read(
                file,
                diagnostics.stream()
                        .filter(each -> each.source().isEmpty())
                        .map(Diagnostic::line)
                        .toList());
        return diagnostics.stream()
                .map(each -> !each.source().isEmpty()
                        ? each
                        : new Diagnostic(
                                each.severity(),
                                file.name(),
                                each.line(),
                                each.column(),
                                each.message(),
                                text.getOrDefault(each.line(), "")))
                .toList();
    }

    public static RefusedException locate(RefusedException refused, Input file) throws IOException {
        return new RefusedException(locate(refused.diagnostics(), file));
    }
}
