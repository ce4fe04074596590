package dev.kerf.grbl;

import java.util.ArrayDeque;
import java.util.function.IntConsumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Grbl's receive buffer: picks the real-time bytes out of the stream, and keeps the rest as lines. */
final class LineBuffer {
    /** The size that senders are told, in bytes. */
    static final int ADVERTISED = 1024;

    static final int LONGEST_LINE = 4096;

    /** A sender that ignores flow control loses nothing: past this many bytes, it is made to wait. */
    private static final int FULL = 1 << 20;

    static final int RESET = 0x18;

    /** A line as it came, or the stand-in for one that was too long. */
    record Line(String text, boolean tooLong) {
        private static final Pattern UNREAD = Pattern.compile("\\s|\\([^)]*\\)?|;.*");

        /** The text without its spaces and comments. */
        String words() {
            return UNREAD.matcher(text).replaceAll("");
        }
    }

    private final IntConsumer realTime;
    private final ArrayDeque<Line> lines = new ArrayDeque<>();
    private final StringBuilder partial = new StringBuilder();
    private int bytes;
    private boolean afterReturn;
    private boolean discarding;

    /** How many more bytes belong to a character in UTF-8. */
    private int continuation;

    LineBuffer(IntConsumer realTime) {
        this.realTime = realTime;
    }

    /** Takes a byte, from 0 to 255. */
    void accept(int value) {
        if (value >= 0x80) {
            acceptExtended(value);
            return;
        }
        continuation = 0;
        if (value == '?' || value == '!' || value == '~' || value == RESET) {
            realTime.accept(value);
            return;
        }
        if (value == '\r' || (value == '\n' && !afterReturn)) {
            endLine();
        } else if (!discarding && (value == '\t' || (value >= ' ' && value != 0x7f))) {
            append((char) value);
        }
        afterReturn = value == '\r';
    }

    /**
     * The Ä of a comment is C3 84 in UTF-8, and 84 alone opens the safety door, so such characters are dropped whole.
     * C2 is the exception: it is how senders written in JavaScript begin a real-time byte.
     */
    private void acceptExtended(int value) {
        if (value >= 0xc0) {
            continuation = value >= 0xf0 ? 3 : value >= 0xe0 ? 2 : value >= 0xc3 ? 1 : 0;
        } else if (continuation > 0) {
            continuation--;
        } else {
            realTime.accept(value);
        }
    }

    private void append(char character) {
        partial.append(character);
        if (partial.length() > LONGEST_LINE) {
            // The refusal does not wait for an end that may never come.
            partial.setLength(0);
            add(new Line("", true));
            discarding = true;
        }
    }

    private void endLine() {
        if (!discarding) {
            add(new Line(partial.toString(), false));
        }
        partial.setLength(0);
        discarding = false;
    }

    private void add(Line line) {
        lines.add(line);
        bytes += line.text().length() + 1;
    }

    @Nullable
    Line peek() {
        return lines.peek();
    }

    Line remove() {
        Line line = lines.remove();
        bytes -= line.text().length() + 1;
        return line;
    }

    void clear() {
        lines.clear();
        partial.setLength(0);
        bytes = 0;
        afterReturn = false;
        discarding = false;
        continuation = 0;
    }

    /** How much of the advertised size is free, in bytes. */
    int free() {
        return Math.max(0, ADVERTISED - bytes - partial.length());
    }

    boolean isFull() {
        return bytes >= FULL;
    }
}
