package dev.kerf.grbl.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.function.Consumer;
import java.util.function.IntConsumer;

/**
 * Splits a sender's bytes into real-time commands and lines of UTF-8. The two overlap. The Ä of a comment is C3 84, and 84
 * alone opens the safety door. Senders in JavaScript and Python send that command as C2 84, and a no-break space is C2 A0,
 * where A0 toggles the flood. A comment may also hold ?, ! and ~. Senders write each line whole, and that tells the two apart.
 */
public final class LineBuffer {
    /** The size that senders are told, in bytes. */
    public static final int ADVERTISED = 1024;

    public static final int LONGEST_LINE = 4096;

    public static final int RESET = 0x18;

    /** Begins the characters from U+0080 to U+00BF, whose second byte is their own number. */
    private static final int LATIN = 0xc2;

    /** The characters from U+0080 up to this one are control codes, which no word of G-code has. */
    private static final int NO_BREAK_SPACE = 0xa0;

    private final IntConsumer realTime;
    private final Consumer<InputLine> lines;
    private final ByteArrayOutputStream partial = new ByteArrayOutputStream();

    /** Characters that are text if more of their line has come with them, and otherwise real-time commands. */
    private final StringBuilder undecided = new StringBuilder();

    private boolean afterReturn;
    private boolean discarding;
    private boolean cancelled;
    private boolean afterLatin;
    private boolean afterSemicolon;
    private int openBrackets;

    /** How many more bytes belong to a character in UTF-8. */
    private int continuation;

    public LineBuffer(IntConsumer realTime, Consumer<InputLine> lines) {
        this.realTime = realTime;
        this.lines = lines;
    }

    /** Takes a byte, from 0 to 255. */
    public void accept(int value) {
        boolean mark = value == '?' || value == '!' || value == '~';
        if (mark && isInComment()) {
            postpone(value);
        } else if (mark || value == RESET) {
            command(value);
        } else if (value >= 0x80) {
            acceptExtended(value);
        } else {
            continuation = 0;
            if (value == '\r' || (value == '\n' && !afterReturn)) {
                endLine();
            } else if (value == '\t' || (value >= ' ' && value != 0x7f)) {
                append(value);
            }
            afterReturn = value == '\r';
        }
    }

    /** Hears that no more bytes have come for now. */
    public void settle() {
        String commands = undecided.toString();
        undecided.setLength(0);
        commands.chars().forEach(realTime);
    }

    private void acceptExtended(int value) {
        if (value >= 0xc0) {
            continuation = value > 0xf4 || value < LATIN ? 0 : value >= 0xf0 ? 3 : value >= 0xe0 ? 2 : 1;
            afterLatin = value == LATIN;
            if (continuation > 0 && !afterLatin) {
                append(value);
            }
        } else if (continuation == 0) {
            command(value);
        } else {
            continuation--;
            if (!afterLatin) {
                append(value);
            } else if (value < NO_BREAK_SPACE && !isInComment()) {
                command(value);
            } else if (partial.size() == 0 && !discarding) {
                postpone(value);
            } else {
                append(LATIN);
                append(value);
            }
        }
    }

    private boolean isInComment() {
        return afterSemicolon || openBrackets > 0;
    }

    private void command(int value) {
        settle();
        realTime.accept(value);
    }

    private void postpone(int value) {
        undecided.append((char) value);
    }

    private void append(int value) {
        takeUndecidedAsText();
        partial.write(value);
        afterSemicolon |= value == ';' && openBrackets == 0;
        openBrackets = Math.max(0, openBrackets + (value == '(' ? 1 : value == ')' ? -1 : 0));
        if (partial.size() > LONGEST_LINE) {
            partial.reset();
            // The refusal does not wait for an end that may never come.
            if (!discarding) {
                lines.accept(new InputLine("", true));
            }
            discarding = true;
        }
    }

    private void takeUndecidedAsText() {
        if (!undecided.isEmpty()) {
            partial.writeBytes(undecided.toString().getBytes(UTF_8));
            undecided.setLength(0);
        }
    }

    private void endLine() {
        takeUndecidedAsText();
        if (!discarding) {
            InputLine line = new InputLine(partial.toString(UTF_8), false);
            lines.accept(cancelled ? line.cancelled() : line);
        }
        clear();
    }

    /** Turns the line that has been begun into an empty one, if it proves to be a jog. */
    public void cancelJog() {
        cancelled = partial.size() > 0;
    }

    /** Drops the line that has been begun. */
    public void clear() {
        partial.reset();
        undecided.setLength(0);
        afterReturn = false;
        discarding = false;
        cancelled = false;
        afterSemicolon = false;
        openBrackets = 0;
        continuation = 0;
    }

    /** The bytes of the line that has been begun. */
    public int size() {
        return discarding ? 0 : partial.size();
    }
}
