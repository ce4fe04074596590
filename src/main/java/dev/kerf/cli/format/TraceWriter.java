package dev.kerf.cli.format;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.fasterxml.jackson.core.io.NumberOutput;
import dev.kerf.cli.io.OutputFile;
import dev.kerf.report.internal.Formats;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes a trace's CSV: {@code t,line} and further columns. Every double is printed with the fewest digits that read back as the same double. */
public final class TraceWriter implements Closeable {
    /** As in -1.2345678901234567E-308, with a comma. */
    private static final int MAX_FIELD_BYTES = 25;

    private final @Nullable OutputFile file;
    private final byte[] row;

    // Most axes stand still most of the time, so each column keeps its last text.
    private final double[] lastValue;
    private final byte[][] lastText;
    private int length;
    private int column;

    /** Writes the header. With no file, nothing is ever written. */
    public TraceWriter(@Nullable OutputFile file, List<String> columns) throws IOException {
        this.file = file;
        row = new byte[(2 + columns.size()) * MAX_FIELD_BYTES];
        lastValue = new double[1 + columns.size()];
        lastText = new byte[1 + columns.size()][];
        Arrays.fill(lastText, new byte[] {'0'});
        if (file != null) {
            file.stream().write(("t,line," + String.join(",", columns) + "\n").getBytes(US_ASCII));
        }
    }

    /** Writes a row, as an observer that can throw only {@link UncheckedIOException}. */
    public void row(double time, int line, double... values) {
        if (file == null) {
            return;
        }
        length = 0;
        column = 0;
        field(Formats.tidyTime(time));
        length = NumberOutput.outputInt(line, row, length);
        row[length++] = ',';
        for (double value : values) {
            field(value);
        }
        row[length - 1] = '\n';
        try {
            file.stream().write(row, 0, length);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private void field(double value) {
        if (value != lastValue[column]) {
            lastValue[column] = value;
            String text = value == (long) value ? Long.toString((long) value) : NumberOutput.toString(value, true);
            lastText[column] = text.getBytes(US_ASCII);
        }
        byte[] text = lastText[column++];
        System.arraycopy(text, 0, row, length, text.length);
        length += text.length;
        row[length++] = ',';
    }

    /** Puts the file in place. Without this, closing leaves an older file as it was. */
    public void commit() throws IOException {
        if (file != null) {
            file.commit();
        }
    }

    @Override
    public void close() throws IOException {
        if (file != null) {
            file.close();
        }
    }
}
