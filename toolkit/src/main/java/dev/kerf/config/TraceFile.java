package dev.kerf.config;

import dev.kerf.config.internal.table.PrintedNumbers;
import dev.kerf.config.internal.table.TableColumn;
import dev.kerf.config.internal.table.TableReader;
import dev.kerf.config.internal.table.TableStyle;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Diagnostic;
import dev.kerf.machine.Diagnostic.Severity;
import dev.kerf.machine.Position;
import dev.kerf.machine.RefusedException;
import dev.kerf.machine.internal.Digits;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.eclipse.collections.impl.utility.ListIterate;
import org.jspecify.annotations.Nullable;

/** Reads a table with a row for each tick, as any controller writes it, in constant memory. It may be gzipped. */
public final class TraceFile {
    private static final int GZIP_BUFFER_BYTES = 1 << 16;
    private static final String CURE = "; choose with the column list";

    /**
     * What a trace holds.
     *
     * @param axes those that have a column
     * @param resolution the step to which positions were rounded in print, in mm or degrees
     * @param clock what the time column says, or null if there is none
     */
    public record Contents(
            long rows,
            List<Axis> axes,
            double resolution,
            @Nullable Clock clock) {}

    private TraceFile() {}

    /**
     * Reads a trace to its end.
     *
     * @param name the file's name in diagnostics
     * @param columns the column list: names for the columns from left to right, in place of the header's; empty to use the header
     * @param start where the axes that have no column stay
     * @param samples gets each row in mm and degrees, in the order XYZABC, in an array that is used again
     * @throws RefusedException with the line of the first error
     */
    public static Contents read(
            InputStream content, String name, List<String> columns, Position start, Consumer<double[]> samples)
            throws IOException {
        return read(content, name, columns, start, samples, angle -> {});
    }

    /** Does the same, and after each row gives what its column {@code spindle} holds: NaN if there is none, or no number in it. */
    public static Contents read(
            InputStream content,
            String name,
            List<String> columns,
            Position start,
            Consumer<double[]> samples,
            DoubleConsumer spindle)
            throws IOException {
        BufferedInputStream bytes = new BufferedInputStream(content);
        bytes.mark(2);
        boolean zipped = (bytes.read() | bytes.read() << 8) == GZIPInputStream.GZIP_MAGIC;
        bytes.reset();
        try {
            InputStream plain = zipped ? new GZIPInputStream(bytes, GZIP_BUFFER_BYTES) : bytes;
            TableReader table = new TableReader(plain, name, TableStyle.LOG);
            TableReader.Header header = columns.isEmpty() ? findHeader(table) : null;
            List<TableColumn> used =
                    header == null ? findFirstRow(table, columns) : table.usable(header.columns(), CURE);
            List<String> names = header == null ? columns : header.names();
            int index = ListIterate.detectIndex(names, "spindle"::equalsIgnoreCase);
            PrintedNumbers angles = new PrintedNumbers();
            Consumer<double[]> angle =
                    row -> spindle.accept(index < 0 ? Double.NaN : angles.parse(table.cell(index), 1));
            return readRows(table, used, start.toArray(), samples.andThen(angle));
        } catch (ZipException | EOFException broken) {
            throw new RefusedException(
                    new Diagnostic(Severity.ERROR, name, 0, 0, "the gzip file is damaged or cut short", ""));
        }
    }

    private static Contents readRows(
            TableReader table, List<TableColumn> columns, double[] position, Consumer<double[]> samples)
            throws IOException {
        List<Axis> axes = Axis.ALL.stream()
                .filter(axis -> columns.stream().anyMatch(column -> column.axis() == axis))
                .toList();
        PrintedNumbers positions = new PrintedNumbers();
        PrintedNumbers times = new PrintedNumbers();
        Clock clock = axes.size() < columns.size() ? new Clock(table, times) : null;
        long rows = 0;
        for (; table.nextRow(); rows++) {
            for (TableColumn column : columns) {
                Axis axis = column.axis();
                double value = table.number(column, axis == null ? times : positions);
                if (axis != null) {
                    position[axis.ordinal()] = value;
                } else if (clock != null) {
                    clock.add(value, table.lineNumber());
                }
            }
            table.requireOneDecimalMark();
            samples.accept(position);
        }
        if (rows == 0) {
            throw table.refusal(0, "no samples follow the header");
        }
        return new Contents(rows, axes, positions.step(), clock);
    }

    private static TableReader.Header findHeader(TableReader table) throws IOException {
        Optional<TableReader.Header> header = table.findHeader(TraceFile::namesAxes);
        table.requireWholeLine();
        if (header.isEmpty()) {
            throw table.refusal(
                    0,
                    "no header names the axes, as t,x,y,z does; name the columns from left to right with"
                            + " a column list such as t,x,y,z");
        }
        Axis.ALL.forEach(axis -> refuseOtherName(table, header.get(), axis));
        return header.get();
    }

    /** An axis with no column is taken to stand still, so one that is called zpos or pos_z would pass unjudged. */
    private static void refuseOtherName(TableReader table, TableReader.Header header, Axis axis) {
        if (header.columns().stream().noneMatch(column -> column.axis() == axis)) {
            for (String name : header.names()) {
                if (name.matches("(?i)(?:.*[^a-z]|[mw]?pos|cmd|axis)?" + axis + "(?:[^a-z].*|pos.*|cmd|axis)?")) {
                    throw table.refusal("the column " + name + " may hold " + axis + ", which has no other; name the"
                            + " columns from left to right with a column list, and - for one to skip");
                }
            }
        }
    }

    /** A title may hold the word "a", so among other words one name is not enough. */
    private static boolean namesAxes(TableReader.Header header) {
        return header.axes() > 1
                || (header.axes() == 1 && (!header.spaced() || header.ignored().isEmpty()));
    }

    private static List<TableColumn> findFirstRow(TableReader table, List<String> names) throws IOException {
        List<TableColumn> columns = table.usable(TableColumn.among(names), CURE);
        if (columns.stream().allMatch(column -> column.axis() == null)) {
            throw table.refusal(
                    "the column list names no axis; give names such as t,x,y,z, and - for a column to skip");
        }
        if (!table.findFirstRow(columns, names.size())) {
            table.requireWholeLine();
            throw table.refusal(0, "no row has numbers in the " + names.size() + " columns that the column list names");
        }
        return columns;
    }

    /** What the time column of a trace says. Differences of positions only mean something on an even clock. */
    public static final class Clock {
        /** How far one gap, and the mean of all, may be from the period, as a share of it. */
        private static final double JITTER = 0.3;

        private static final double DRIFT = 0.01;

        private final TableReader table;
        private final PrintedNumbers times;
        private long rows;
        private double first;
        private double last;
        private Gap shortest = new Gap(Double.POSITIVE_INFINITY, 0);
        private Gap longest = new Gap(Double.NEGATIVE_INFINITY, 0);

        private record Gap(double seconds, int line) {}

        private Clock(TableReader table, PrintedNumbers times) {
            this.table = table;
            this.times = times;
        }

        private void add(double time, int line) {
            if (rows++ == 0) {
                first = time;
            } else {
                shortest = time - last < shortest.seconds() ? new Gap(time - last, line) : shortest;
                longest = time - last > longest.seconds() ? new Gap(time - last, line) : longest;
            }
            last = time;
        }

        /** Returns the time of the first row, in seconds. */
        public double start() {
            return first;
        }

        /**
         * Checks that the rows are {@code period} seconds apart.
         *
         * @throws RefusedException if they are evenly spaced at another period, or if one is missing, repeated or misplaced
         */
        public void require(double period) {
            if (rows < 2) {
                return;
            }
            double mean = (last - first) / (rows - 1);
            boolean drifts = Math.abs(mean - period) > DRIFT * period + rounding(period) / (rows - 1);
            if (drifts && mean > 0 && isEven(shortest, mean) && isEven(longest, mean)) {
                String hint = Math.abs(mean / period - 1000) < 10
                        ? "if the times are in milliseconds, name their column t_ms in the header or in the column list"
                        : "to judge it on its own clock, set the period to " + brief(mean);
                throw table.refusal(
                        0,
                        "the rows are " + brief(mean) + " s apart and the period is " + brief(period) + " s; " + hint);
            }
            Gap worst = period - shortest.seconds() > longest.seconds() - period ? shortest : longest;
            if (drifts || !isEven(worst, period)) {
                throw table.refusal(
                        worst.line(),
                        "this row is " + brief(worst.seconds()) + " s after the one before it, not " + brief(period)
                                + " s; limits can only be judged with a row for every tick");
            }
        }

        private boolean isEven(Gap gap, double period) {
            return Math.abs(gap.seconds() - period) <= JITTER * period + rounding(period);
        }

        /** What printing may add to a gap: nothing if the period is a whole number of printed steps. */
        private double rounding(double period) {
            double steps = period / times.step();
            boolean whole = steps > 0.5 && Math.abs(steps - Math.rint(steps)) < DRIFT;
            // Times so coarse that ten rows share one are more likely to be in another unit.
            return whole || steps < 0.1 ? 0 : times.step();
        }

        private static String brief(double seconds) {
            return Digits.significant(seconds, 5);
        }
    }
}
