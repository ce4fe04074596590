package dev.kerf.cli.format;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.fasterxml.jackson.core.io.NumberOutput;
import dev.kerf.report.internal.Formats;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;

/** Writes a trace's CSV: {@code t,line} and further columns. Every double is printed with the fewest digits that read back as the same double. */
public final class TraceWriter {
    private final OutputStream out;
    private final StringBuilder row = new StringBuilder();

    // Most axes stand still most of the time, so each column keeps its last text.
    private final double[] lastValue;
    private final String[] lastText;

    /** Writes the header. */
    public TraceWriter(OutputStream out, List<String> columns) throws IOException {
        this.out = out;
        lastValue = new double[columns.size()];
        lastText = new String[columns.size()];
        Arrays.fill(lastText, "0");
        out.write(("t,line," + String.join(",", columns) + "\n").getBytes(US_ASCII));
    }

    /** Writes a row, as an observer that can throw only {@link UncheckedIOException}. */
    public void row(double time, int line, double... values) {
        row.setLength(0);
        row.append(text(Formats.tidyTime(time))).append(',').append(line);
        for (int column = 0; column < values.length; column++) {
            if (values[column] != lastValue[column]) {
                lastValue[column] = values[column];
                lastText[column] = text(values[column]);
            }
            row.append(',').append(lastText[column]);
        }
        try {
            out.write(row.append('\n').toString().getBytes(US_ASCII));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static String text(double value) {
        return value == (long) value ? Long.toString((long) value) : NumberOutput.toString(value, true);
    }
}
