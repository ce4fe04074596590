package dev.kerf.grbl.internal.wire;

import java.util.Locale;
import java.util.regex.Pattern;

/** A line as it came, or the stand-in for one that was too long. */
public record InputLine(String text, boolean tooLong) {
    public static final InputLine EMPTY = new InputLine("", false);

    private static final Pattern UNREAD = Pattern.compile("[\\s\\p{Z}\\p{Cf}]|\\([^)]*\\)?|(?s:;.*)");

    /** The text in capitals, without its spaces and comments. */
    public String words() {
        return UNREAD.matcher(text).replaceAll("").toUpperCase(Locale.ROOT);
    }

    public boolean isJog() {
        return words().startsWith("$J=");
    }

    /** An empty line in place of a jog, which gets the same answer and moves nothing. Any other line stays. */
    InputLine cancelled() {
        return isJog() ? EMPTY : this;
    }
}
