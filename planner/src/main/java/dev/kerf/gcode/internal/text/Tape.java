package dev.kerf.gcode.internal.text;

import dev.kerf.gcode.Fault;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Lines to run, which can be wound back. A stream's lines are kept only while a loop or a search needs them. */
public final class Tape {
    /** Counts the text that is kept for one purpose, and refuses too much of it. */
    public static final class Allowance {
        private int lines;
        private long characters;

        public SourceLine admit(SourceLine line) {
            characters += line.text().length();
            if (++lines > Limits.KEPT_LINES || characters > Limits.KEPT_CHARACTERS) {
                throw new BlockError(
                        Fault.LIMIT,
                        "loops and subroutines hold more than " + Limits.shown(Limits.KEPT_LINES) + " lines or "
                                + Limits.shown(Limits.KEPT_CHARACTERS) + " characters; check that each one is closed");
            }
            return line;
        }
    }

    /** Once jumps are expected, at least this many of the latest lines stay in memory. */
    public static final int RECENT_LINES = 10_000;

    private @Nullable LineReader reader;
    private List<SourceLine> kept;
    private Allowance allowance = new Allowance();
    private int next;
    private int marks;
    private boolean replayed;

    /** No line is let go before this one has been passed. Negative while no jump is expected. */
    private int keptUntil = -1;

    public Tape(LineReader reader) {
        this.reader = reader;
        kept = new ArrayList<>();
    }

    public Tape(List<SourceLine> body) {
        reader = null;
        kept = body;
    }

    public @Nullable SourceLine next() {
        replayed = next < kept.size();
        if (replayed || reader == null) {
            return replayed ? kept.get(next++) : null;
        }
        if (marks == 0 && next > 0) {
            letGo(reader);
        }
        SourceLine line = reader.next();
        if (line != null && (marks > 0 || keptUntil >= 0)) {
            kept.add(allowance.admit(line));
            next++;
        }
        return line;
    }

    private void letGo(LineReader from) {
        if (keptUntil < 0 || (next > 2 * RECENT_LINES && from.number() > keptUntil)) {
            kept = keptUntil < 0 ? new ArrayList<>() : new ArrayList<>(kept.subList(next - RECENT_LINES, next));
            allowance = new Allowance();
            next = kept.size();
        }
    }

    /** From now on keeps the latest lines, and all of them until a line has been passed. */
    public void keepUntil(int lineNumber) {
        keptUntil = Math.max(keptUntil, lineNumber);
    }

    /** Makes a line the next, and returns false if it has been let go or does not exist. Needs {@link #keepUntil}. */
    public boolean seek(int lineNumber) {
        if (reader != null && lineNumber > reader.number()) {
            next = kept.size();
            while (reader.number() < lineNumber) {
                if (next() == null) {
                    return false;
                }
            }
        }
        int found = Collections.binarySearch(
                kept, new SourceLine("", lineNumber, ""), Comparator.comparingInt(SourceLine::number));
        next = found < 0 ? next : found;
        return found >= 0;
    }

    /**
     * Makes a line that has been let go the next, with a new reader of the same text. No mark may be open.
     *
     * @return how many characters had been read, which will now be read again
     */
    public long reopenAt(int lineNumber, LineReader fresh) {
        LineReader text = Objects.requireNonNull(reader);
        text.close();
        reader = fresh;
        kept = new ArrayList<>();
        allowance = new Allowance();
        next = 0;
        for (int skipped = 1; skipped < lineNumber; skipped++) {
            fresh.next();
        }
        return text.characters();
    }

    /** Returns the lines in memory, which for a subroutine are all. */
    public List<SourceLine> kept() {
        return kept;
    }

    /** Returns whether the last line came from memory. */
    public boolean wasReplayed() {
        return replayed;
    }

    /** Returns the place of the next line, and keeps the text from there until {@link #unmark()}. */
    public int mark() {
        marks++;
        return next;
    }

    public void unmark() {
        marks--;
    }

    public void rewind(int mark) {
        next = mark;
    }

    /** Looks through the lines to come, and then goes back to the present one. */
    public <T> T lookAhead(Function<Tape, T> search) {
        int mark = mark();
        try {
            return search.apply(this);
        } finally {
            rewind(mark);
            unmark();
        }
    }

    public void close() {
        if (reader != null) {
            reader.close();
        }
    }

    /** Returns whether the next line can be had without waiting. */
    public boolean ready() {
        return reader == null || next < kept.size() || reader.ready();
    }
}
