package dev.kerf.config.internal.table;

import dev.kerf.machine.Diagnostic;
import dev.kerf.machine.Diagnostic.Severity;
import dev.kerf.machine.Position;
import dev.kerf.machine.RefusedException;
import dev.kerf.plan.TimedPoint;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Reads a CSV of timed points, {@code t,x,y,…}, as programs and spreadsheets of any country save it. */
public final class PointsFile {

    /** A line of G-code with a comment, which may happen to hold the names of columns. */
    private static final Pattern GCODE_COMMENT = Pattern.compile("(?:\\s*+[A-Za-z]\\s*+[-+]?[\\d.]++)*+\\s*+[(;]");

    private PointsFile() {}

    /** Returns whether a text has a header that names a time and an axis, and so is not G-code. */
    public static boolean recognises(InputStream content) throws IOException {
        TableReader table = new TableReader(content, "", TableStyle.SHEET);
        return table.findHeader(PointsFile::namesPoints).isPresent()
                && !GCODE_COMMENT.matcher(table.line()).lookingAt();
    }

    /**
     * Reads all points, in mm, degrees and seconds.
     *
     * @param name the file's name in diagnostics
     * @param start where the axes that have no column stay
     * @throws RefusedException with the line of each error
     */
    public static List<TimedPoint> read(InputStream content, String name, Position start, Consumer<Diagnostic> warnings)
            throws IOException {
        TableReader table = new TableReader(content, name, TableStyle.SHEET);
        TableReader.Header header = table.findHeader(PointsFile::namesPoints)
                .orElseThrow(() ->
                        table.refusal(1, "timed points need a header that names the time and the axes, as in t,x,y,z"));
        if (!header.ignored().isEmpty()) {
            String message = "these columns are not used: " + String.join(", ", header.ignored());
            warnings.accept(new Diagnostic(Severity.WARNING, name, table.lineNumber(), 0, message, ""));
        }
        List<TableColumn> columns = table.usable(header.columns(), "");
        RefusedException empty = table.refusal("no points follow the header");
        List<TimedPoint> points = readRows(table, table.withUnits(columns), start);
        if (points.isEmpty()) {
            throw empty;
        }
        return points;
    }

    /** A sentence may hold the words "time" and "a", so with spaces every word must name a column. */
    private static boolean namesPoints(TableReader.Header header) {
        return header.axes() > 0
                && header.axes() < header.columns().size()
                && (!header.spaced() || header.ignored().isEmpty());
    }

    /** Reads on after a bad row, so that the first few errors can be shown together. */
    private static List<TimedPoint> readRows(TableReader table, List<TableColumn> columns, Position start)
            throws IOException {
        List<TimedPoint> points = new ArrayList<>();
        List<Diagnostic> errors = new ArrayList<>();
        PrintedNumbers format = new PrintedNumbers();
        while (errors.size() < TableReader.MOST_SHOWN) {
            try {
                if (!table.nextRow()) {
                    break;
                }
                points.add(point(table, columns, start, format));
            } catch (RefusedException badRow) {
                errors.addAll(badRow.diagnostics());
            }
        }
        try {
            table.requireOneDecimalMark();
            table.requirePlainCommas();
        } catch (RefusedException badMarks) {
            errors.addAll(badMarks.diagnostics());
        }
        TableReader.refuseIfAny(errors);
        return points;
    }

    private static TimedPoint point(
            TableReader table, List<TableColumn> columns, Position start, PrintedNumbers format) {
        double time = 0;
        Position position = start;
        for (TableColumn column : columns) {
            double value = table.number(column, format);
            if (column.axis() == null) {
                time = value;
            } else {
                position = position.with(column.axis(), value);
            }
        }
        return new TimedPoint(table.lineNumber(), time, position);
    }
}
