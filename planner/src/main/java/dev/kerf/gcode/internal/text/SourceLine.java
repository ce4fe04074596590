package dev.kerf.gcode.internal.text;

import dev.kerf.machine.Diagnostic;
import java.util.regex.Pattern;

/** A line of text, with the name of its file and its number there. */
public record SourceLine(String source, int number, String text) {
    private static final int MOST_SHOWN = 2000;
    private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}&&[^\\t]]");

    public Diagnostic diagnostic(Diagnostic.Severity severity, int column, String message) {
        String shown = text.substring(0, Math.min(text.length(), MOST_SHOWN));
        return new Diagnostic(severity, source, number, column, printable(message), printable(shown));
    }

    /** Keeps a file's control characters away from the user's terminal. */
    public static String printable(String text) {
        return CONTROL.matcher(text).replaceAll("?");
    }
}
