package dev.kerf.machine;

/**
 * An error or a warning about a place in the user's input.
 *
 * @param severity whether the input can still be used
 * @param source the name of the file, or empty where the stage that found it does not know
 * @param line counted from 1, or 0 for the input as a whole
 * @param column counted from 1, or 0 for the line as a whole
 * @param message the cause, and what to change
 * @param text the line itself, or empty
 */
public record Diagnostic(Severity severity, String source, int line, int column, String message, String text) {
    /** How serious a diagnostic is. */
    public enum Severity {
        ERROR,
        WARNING
    }

    /** Returns an error about a whole line of an input whose name and text are not at hand. */
    public static Diagnostic error(int line, String message) {
        return new Diagnostic(Severity.ERROR, "", line, 0, message, "");
    }

    /** Returns the first line of the usual form: {@code part.ngc:12:7: error: message}. */
    @Override
    public String toString() {
        String place = source.isEmpty() && line > 0 ? "line " + line : source + (line > 0 ? ":" + line : "");
        return place
                + (column > 0 ? ":" + column : "")
                + (place.isEmpty() ? "" : ": ")
                + (severity == Severity.ERROR ? "error: " : "warning: ")
                + message;
    }
}
