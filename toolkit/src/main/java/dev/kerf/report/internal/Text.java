package dev.kerf.report.internal;

/** Makes users' text fit to show on a terminal. */
public final class Text {
    private static final int EXCERPT_WIDTH = 100;
    private static final String INDENT = "\n    ";

    private Text() {}

    /** Replaces control characters other than line ends, which a terminal would obey. */
    public static String printable(String text) {
        return text.replaceAll("[\\t\\r]", " ").replaceAll("[\\p{Cc}&&[^\\n]]", "?");
    }

    /** Returns one line of at most {@code width} characters. */
    public static String shortened(String text, int width) {
        String line = printable(text).replace('\n', ' ').strip();
        return line.length() <= width ? line : line.substring(0, width - 3) + "...";
    }

    /** Returns the part of a source line around a column (0 for none), on a new line with a mark beneath. */
    public static String excerpt(String line, int column) {
        if (line.isBlank()) {
            return "";
        }
        int mark = Math.min(column - 1, line.length());
        int from = Math.max(0, Math.min(mark - EXCERPT_WIDTH / 2, line.length() - EXCERPT_WIDTH));
        int to = Math.min(line.length(), from + EXCERPT_WIDTH);
        String before = from > 0 ? "..." : "";
        return INDENT
                + before
                + line.substring(from, to)
                + (to < line.length() ? "..." : "")
                + (mark < 0 ? "" : INDENT + " ".repeat(before.length() + mark - from) + "^");
    }
}
