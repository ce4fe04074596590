package dev.kerf.grbl.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The lines that wait to be carried out. Its methods throw {@link java.io.UncheckedIOException} if there is no room. */
public final class LineQueue {
    /**
     * A real-time byte may stand behind any amount of text, so the socket is always read. What a sender sends ahead of
     * its answers is kept, up to this many blocks: 1 GiB.
     */
    private static final int MOST_BLOCKS = (1 << 30) / Spool.BLOCK;

    /** Ends a line that was too long, in place of a line feed. */
    private static final int TOO_LONG = 0;

    private final Spool bytes = new Spool(MOST_BLOCKS);

    /** The first line, once it has been taken out of {@link #bytes}. */
    private @Nullable InputLine first;

    /** The lines in {@link #bytes}, and how many of the first of them came before a jog cancel. */
    private int count;

    private int beforeCancel;

    public void add(InputLine line) {
        for (byte value : line.text().getBytes(UTF_8)) {
            bytes.add(value);
        }
        bytes.add(line.tooLong() ? TOO_LONG : '\n');
        count++;
    }

    /** Turns every jog that waits into an empty line. */
    public void cancelJogs() {
        first = first == null ? null : first.cancelled();
        beforeCancel = count;
    }

    public @Nullable InputLine peek() {
        if (first == null && bytes.size() > 0) {
            ByteArrayOutputStream text = new ByteArrayOutputStream();
            int next = bytes.remove();
            for (; next != '\n' && next != TOO_LONG; next = bytes.remove()) {
                text.write(next);
            }
            first = new InputLine(text.toString(UTF_8), next == TOO_LONG);
            count--;
            if (beforeCancel > 0) {
                beforeCancel--;
                first = first.cancelled();
            }
        }
        return first;
    }

    public InputLine remove() {
        InputLine line = Objects.requireNonNull(peek());
        first = null;
        return line;
    }

    public boolean isEmpty() {
        return first == null && bytes.size() == 0;
    }

    /** In bytes. */
    public long size() {
        return bytes.size() + (first == null ? 0 : first.text().getBytes(UTF_8).length + 1);
    }

    public void clear() {
        bytes.clear();
        count = 0;
        beforeCancel = 0;
        first = null;
    }
}
