package dev.kerf.gcode;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Lines to run, which can be wound back. A stream's lines are kept only while a loop or a search needs them. */
final class Tape {
    /** Counts the text that is kept for one purpose, and refuses too much of it. */
    static final class Allowance {
        private int lines;
        private long characters;

        SourceLine admit(SourceLine line) {
            characters += line.text().length();
            if (++lines > Limits.KEPT_LINES || characters > Limits.KEPT_CHARACTERS) {
                throw new BlockError(
                        Fault.LIMIT,
                        0,
                        "loops and subroutines hold more than " + Limits.shown(Limits.KEPT_LINES) + " lines or "
                                + Limits.shown(Limits.KEPT_CHARACTERS) + " characters; check that each one is closed");
            }
            return line;
        }
    }

    private final @Nullable LineReader reader;
    private List<SourceLine> kept;
    private Allowance allowance = new Allowance();
    private int next;
    private int marks;
    private boolean replayed;

    Tape(LineReader reader) {
        this.reader = reader;
        kept = new ArrayList<>();
    }

    Tape(List<SourceLine> body) {
        reader = null;
        kept = body;
    }

    @Nullable
    SourceLine next() {
        replayed = next < kept.size();
        if (replayed || reader == null) {
            return replayed ? kept.get(next++) : null;
        }
        if (marks == 0 && next > 0) {
            kept = new ArrayList<>();
            allowance = new Allowance();
            next = 0;
        }
        SourceLine line = reader.next();
        if (line != null && marks > 0) {
            kept.add(allowance.admit(line));
            next++;
        }
        return line;
    }

    /** Returns whether the last line came from memory. */
    boolean wasReplayed() {
        return replayed;
    }

    /** Returns the place of the next line, and keeps the text from there until {@link #unmark()}. */
    int mark() {
        marks++;
        return next;
    }

    void unmark() {
        marks--;
    }

    void rewind(int mark) {
        next = mark;
    }

    /** Returns whether the next line can be had without waiting. */
    boolean ready() {
        return reader == null || next < kept.size() || reader.ready();
    }
}
