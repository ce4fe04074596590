package dev.kerf.config.internal.table;

import dev.kerf.gcode.TextDecoder;
import dev.kerf.machine.Diagnostic;
import dev.kerf.machine.RefusedException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads a table of times and positions row by row, in constant memory: it finds the header and the delimiter,
 * and holds the rules for numbers. An error is a {@link RefusedException} with the line at hand, after which
 * the next row can still be read.
 */
public final class TableReader {
    /** In characters. A longer line ends the search for a header. */
    public static final int LONGEST_HEADER = 1 << 16;

    static final int MOST_SHOWN = 8;
    private static final int MOST_LINES_ABOVE = 100;

    /** Such as #DIV/0! or #N/A, which would pass for a remark in the first column. */
    private static final Pattern SPREADSHEET_ERROR = Pattern.compile("#(N/[AV]|[A-Z/0]++[!?]|#++[,;\\t|])");

    private static final Pattern GROUPED = Pattern.compile("[-+]?[1-9]\\d{0,2}([., '’\u202f]\\d{3})++([.,]\\d++)?");
    private static final Pattern MAYBE_THOUSANDS = Pattern.compile("[-+]?[1-9]\\d{0,2},\\d{3}");

    private static final Pattern QUOTATION = Pattern.compile("\"([^\"]*+)\"?");

    private final TableLines lines;
    private final String name;
    private final TableStyle style;

    private final List<String> cells = new ArrayList<>();
    private char delimiter;
    private int width;
    private boolean hasHeader;
    private boolean rowWaits;

    private @Nullable Cell firstWithPoint;
    private @Nullable Cell firstWithComma;
    private boolean commaIsDecimal;

    private record Cell(int line, String text) {}

    /**
     * A line that may be the header.
     *
     * @param columns those that Kerf uses
     * @param ignored the names of the others
     * @param spaced whether only spaces separate the names, as they do the words of a title
     */
    public record Header(List<TableColumn> columns, List<String> ignored, boolean spaced, List<String> names) {
        public long axes() {
            return columns.stream().filter(column -> column.axis() != null).count();
        }
    }

    /** {@code name} is the file's, for diagnostics. */
    public TableReader(InputStream content, String name, TableStyle style) {
        lines = new TableLines(TextDecoder.reader(content), line -> refusal(line, "a quotation mark is never closed"));
        this.name = name;
        this.style = style;
    }

    /** Returns the number of the line at hand, counted from 1. */
    public int lineNumber() {
        return lines.number();
    }

    public String line() {
        return lines.line();
    }

    /** Reads up to the first line that passes for the header under any delimiter. Empty if none does near the top. */
    public Optional<Header> findHeader(Predicate<Header> passes) throws IOException {
        while (nextLineNearTop()) {
            String names = style.headerMark.matcher(line()).replaceFirst("");
            for (char candidate : style.delimiters.toCharArray()) {
                // A sheet has a time and an axis at the least.
                if (style == TableStyle.SHEET && names.indexOf(candidate) < 0) {
                    continue;
                }
                delimiter = candidate;
                // A sheet's names are split at every delimiter, so that an inch mark in one of them hides no other.
                split(style == TableStyle.SHEET ? names.replace("\"", "") : names);
                Header header = header();
                if (passes.test(header)) {
                    width = cells.size();
                    hasHeader = true;
                    return Optional.of(header);
                }
            }
        }
        return Optional.empty();
    }

    private Header header() {
        List<TableColumn> columns = TableColumn.among(cells);
        List<String> ignored = new ArrayList<>(cells);
        columns.forEach(column -> ignored.set(column.index(), ""));
        ignored.removeIf(String::isEmpty);
        return new Header(columns, ignored, delimiter == ' ', List.copyOf(cells));
    }

    /** In place of a header, finds the first row of {@code least} cells or more with numbers in these columns. */
    public boolean findFirstRow(List<TableColumn> columns, int least) throws IOException {
        while (nextLineNearTop()) {
            for (char candidate : style.delimiters.toCharArray()) {
                delimiter = candidate;
                split(line());
                if (cells.size() >= least
                        && !line().stripLeading().startsWith("#")
                        && columns.stream().allMatch(column -> PrintedNumbers.isNumber(cells.get(column.index())))) {
                    width = cells.size();
                    rowWaits = true;
                    return true;
                }
            }
        }
        return false;
    }

    private boolean nextLineNearTop() throws IOException {
        return lineNumber() <= MOST_LINES_ABOVE && lines.next(LONGEST_HEADER) && !lines.isCut();
    }

    /** Refuses the first few columns that repeat another, with a {@code cure}, or have an unknown unit. */
    public List<TableColumn> usable(List<TableColumn> columns, String cure) {
        List<Diagnostic> errors = new ArrayList<>();
        Set<String> seen = new HashSet<>();
        for (TableColumn column : columns) {
            if (!seen.add(String.valueOf(column.axis()))) {
                errors.add(error("column " + column.name() + " repeats an earlier one" + cure));
            } else if (Double.isNaN(column.scale())) {
                errors.add(error("the unit of " + column.name() + " is unknown; use s, ms, mm, in or deg"));
            }
        }
        refuseIfAny(errors);
        return columns;
    }

    static void refuseIfAny(List<Diagnostic> errors) {
        if (!errors.isEmpty()) {
            throw new RefusedException(errors.stream().limit(MOST_SHOWN).toList());
        }
    }

    /** Goes to the next row that is neither empty nor a remark, and returns false if there is none. */
    public boolean nextRow() throws IOException {
        if (rowWaits) {
            rowWaits = false;
            return true;
        }
        while (lines.next(style.longestRow)) {
            requireWholeLine();
            split(line());
            int used = cells.size();
            while (used > 0 && cells.get(used - 1).isEmpty()) {
                used--;
            }
            if (used == 0 || isRemark()) {
                continue;
            }
            if (used > width) {
                throw refusal("this row has " + used + " cells and the " + (hasHeader ? "header" : "first row")
                        + " has " + width
                        + (delimiter == ',' ? "; with decimal commas, put semicolons between the cells" : ""));
            }
            return true;
        }
        return false;
    }

    /** Takes the row under the header if it gives units, as s,mm,mm does, and returns the columns with those. */
    List<TableColumn> withUnits(List<TableColumn> columns) throws IOException {
        rowWaits = nextRow();
        List<TableColumn> scaled = new ArrayList<>();
        boolean named = false;
        for (TableColumn column : columns) {
            String unit = cell(column.index()).replaceAll("[()\\[\\]\\s]", "");
            if (!rowWaits || unit.chars().anyMatch(Character::isDigit)) {
                return columns;
            }
            TableColumn with = unit.isEmpty() ? column : column.in(unit);
            named |= !unit.isEmpty() && !Double.isNaN(with.scale());
            scaled.add(with);
        }
        for (int i = 0; named && i < columns.size(); i++) {
            TableColumn column = columns.get(i);
            if (column.namesUnit() && scaled.get(i).scale() != column.scale()) {
                throw refusal("this row gives " + column.name() + " another unit; remove one of the two");
            }
        }
        rowWaits = !named;
        return named ? usable(scaled, "") : columns;
    }

    /** Refuses the file if the line at hand was too long to be read. */
    public void requireWholeLine() {
        if (lines.isCut()) {
            throw refusal("this line is longer than " + LONGEST_HEADER + " characters, so the file is no table");
        }
    }

    private boolean isRemark() {
        return style == TableStyle.SHEET
                ? cells.get(0).equals("#") || cells.get(0).startsWith("# ")
                : line().startsWith("#") && !SPREADSHEET_ERROR.matcher(line()).lookingAt();
    }

    private void split(String row) throws IOException {
        cells.clear();
        // Few rows can hold a no-break space, and looking in each cell would slow a long trace.
        boolean noBreakSpaces = row.indexOf('\u00a0') >= 0 || row.indexOf('"') >= 0;
        for (String raw : lines.split(style == TableStyle.LOG ? inOneLine(row) : row, delimiter)) {
            String cell = (noBreakSpaces ? raw.replace('\u00a0', ' ') : raw).strip();
            if (delimiter != ' ' || !cell.isEmpty()) {
                cells.add(cell);
            }
        }
    }

    /** Makes a log's row valid CSV: a quotation ends with its line, and one inside a cell holds no delimiter. */
    private String inOneLine(String row) {
        if (row.indexOf('"') < 0) {
            return row;
        }
        return QUOTATION.matcher(row).replaceAll(quotation -> {
            int before = quotation.start() - 1;
            while (before >= 0 && row.charAt(before) != delimiter && Character.isWhitespace(row.charAt(before))) {
                before--;
            }
            return before < 0 || row.charAt(before) == delimiter
                    ? "\"$1\""
                    : Matcher.quoteReplacement(quotation.group(1).replace(delimiter, '_'));
        });
    }

    /** Returns a cell of the row in hand, which is empty if the row is too short. */
    public String cell(int index) {
        return index < cells.size() ? cells.get(index) : "";
    }

    /** Returns a number of the row at hand in mm, degrees or seconds, and lets {@code format} see how it is printed. */
    public double number(TableColumn column, PrintedNumbers format) {
        String cell = cell(column.index());
        double value = format.parse(cell, column.scale());
        if (!(Math.abs(value) < style.tooLarge)) {
            throw refusal(column.name() + (Double.isNaN(value) ? objectionTo(cell) : " is too large"));
        }
        if (cell.indexOf(',') >= 0) {
            firstWithComma = firstWithComma == null ? new Cell(lineNumber(), cell) : firstWithComma;
            commaIsDecimal = commaIsDecimal
                    || delimiter == ';'
                    || !MAYBE_THOUSANDS.matcher(cell).matches();
        } else if (firstWithPoint == null && cell.indexOf('.') >= 0) {
            firstWithPoint = new Cell(lineNumber(), cell);
        }
        return value;
    }

    private static String objectionTo(String cell) {
        if (cell.isEmpty()) {
            return " is empty; every row needs a number in each column";
        }
        if (cell.indexOf('\uFFFD') >= 0) {
            return " has a character of a legacy code page; save the file as UTF-8";
        }
        return cell.length() < 40 && GROUPED.matcher(cell).matches()
                ? " has a mark between thousands in " + cell + "; save the numbers without it"
                : " must be a plain number";
    }

    /** Refuses the numbers so far if some have a comma and some a point. */
    public void requireOneDecimalMark() {
        if (firstWithComma != null && firstWithPoint != null) {
            throw refusal(
                    firstWithComma.line(),
                    firstWithComma.text() + " has a comma, and " + firstWithPoint.text() + " on line "
                            + firstWithPoint.line() + " a point; use one decimal mark, and none between thousands");
        }
    }

    /** 1,250 may be 1.25 or 1250. Refuses the numbers if nothing else in the table has told which. */
    public void requirePlainCommas() {
        if (firstWithComma != null && !commaIsDecimal) {
            throw refusal(
                    firstWithComma.line(),
                    "the comma in " + firstWithComma.text() + " may mark decimals or thousands; "
                            + "use decimal points, or put semicolons between the cells");
        }
    }

    /** Returns a refusal of the line at hand. */
    public RefusedException refusal(String message) {
        return new RefusedException(error(message));
    }

    /** Returns a refusal of another line, or for 0 of the whole file. */
    public RefusedException refusal(int onLine, String message) {
        return new RefusedException(new Diagnostic(Diagnostic.Severity.ERROR, name, onLine, 0, message, ""));
    }

    private Diagnostic error(String message) {
        return new Diagnostic(Diagnostic.Severity.ERROR, name, lineNumber(), 0, message, line());
    }
}
