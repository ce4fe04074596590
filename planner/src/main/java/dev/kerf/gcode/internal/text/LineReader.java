package dev.kerf.gcode.internal.text;

import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;

/** Splits text whose lines end in {@code \n} into numbered lines. Unlike BufferedReader, it gives up on a line that has no end in sight. */
public final class LineReader implements AutoCloseable {
    private final Reader in;
    private final String source;
    private final char[] buffer = new char[1 << 13];
    private String chunk = "";
    private int at;
    private int number;
    private int given;
    private long characters;

    private boolean ended;
    private final Preamble preamble = new Preamble();

    public LineReader(Reader in, String source) {
        this.in = in;
        this.source = source;
    }

    /** Returns the next line, or null. A line past the limit is cut a little after it, and is the last. */
    @Nullable
    SourceLine next() {
        SourceLine line = preamble.isOver() ? read() : preamble.next(this::read);
        given = line == null ? given : line.number();
        return line;
    }

    private @Nullable SourceLine read() {
        StringBuilder head = null;
        while (at < chunk.length() || fill()) {
            int from = at;
            int to = chunk.indexOf('\n', from);
            at = to < 0 ? chunk.length() : to + 1;
            if (to >= 0) {
                return line(
                        head == null
                                ? chunk.substring(from, to)
                                : head.append(chunk, from, to).toString());
            }
            head = (head == null ? new StringBuilder() : head).append(chunk, from, at);
            ended = head.length() > Limits.LINE_LENGTH;
        }
        return head == null ? null : line(head.toString());
    }

    /** Returns the number of the last line that was given. */
    int number() {
        return given;
    }

    /** Returns how many characters have been read since the text was opened. */
    long characters() {
        return characters;
    }

    /** Returns whether more text has already arrived. */
    boolean ready() {
        try {
            return preamble.holdsLines() || at < chunk.length() || in.ready();
        } catch (IOException e) {
            return false;
        }
    }

    @Override
    public void close() {
        ended = true;
        try {
            in.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private SourceLine line(String text) {
        number += number < Integer.MAX_VALUE ? 1 : 0;
        return new SourceLine(source, number, text);
    }

    private boolean fill() {
        try {
            at = 0;
            chunk = new String(buffer, 0, ended ? 0 : Math.max(0, in.read(buffer)));
            characters += chunk.length();
            ended = chunk.isEmpty();
            return !ended;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
