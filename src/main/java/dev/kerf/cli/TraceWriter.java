package dev.kerf.cli;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.fasterxml.jackson.core.io.NumberOutput;
import dev.kerf.machine.Axis;
import java.io.Closeable;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Writes the trace CSV: {@code t,line}, each axis's reference, then for a servo run each axis's actual position and
 * effort. Every double is printed with the fewest digits that read back as the same double.
 */
final class TraceWriter implements Closeable {
    /** As in -1.2345678901234567E-308, with a comma. */
    private static final int MAX_FIELD_BYTES = 25;

    private static final int MAX_COLUMNS = 2 + 3 * Axis.COUNT;

    private final @Nullable OutputFile file;
    private final int[] axes;
    private final byte[] row = new byte[MAX_COLUMNS * MAX_FIELD_BYTES];
    // Most axes stand still most of the time, so each column keeps its last text.
    private final double[] lastValue = new double[MAX_COLUMNS];
    private final byte[][] lastText = new byte[MAX_COLUMNS][];
    private int length;
    private int column;

    /** Writes the header. With no file, every method does nothing. */
    TraceWriter(@Nullable OutputFile file, List<Axis> axes, boolean servo) throws IOException {
        this.file = file;
        this.axes = axes.stream().mapToInt(Axis::ordinal).toArray();
        Arrays.fill(lastText, new byte[] {'0'});
        if (file != null) {
            StringBuilder header = new StringBuilder("t,line");
            axes.forEach(axis -> header.append(',').append(axis.key()));
            if (servo) {
                axes.forEach(axis -> header.append("," + axis.key() + "_actual," + axis.key() + "_effort"));
            }
            file.stream().write(header.append('\n').toString().getBytes(US_ASCII));
        }
    }

    /** Returns whether the rows go anywhere. */
    boolean isOn() {
        return file != null;
    }

    /** Writes a tick of a plan. The array is indexed by {@link Axis#ordinal()}. */
    void row(double time, int line, double[] reference) throws IOException {
        if (file != null) {
            begin(time, line, reference);
            end(file);
        }
    }

    /** Writes a tick of a servo run. The arrays are indexed by {@link Axis#ordinal()}. */
    void row(double time, int line, double[] reference, double[] actual, double[] effort) throws IOException {
        if (file != null) {
            begin(time, line, reference);
            for (int axis : axes) {
                field(actual[axis]);
                field(effort[axis]);
            }
            end(file);
        }
    }

    private void begin(double time, int line, double[] reference) {
        length = 0;
        column = 0;
        field(tidyTime(time));
        length = NumberOutput.outputInt(line, row, length);
        row[length++] = ',';
        for (int axis : axes) {
            field(reference[axis]);
        }
    }

    /** 9 × 0.001 is 0.009000000000000001; the tick meant is 0.009. */
    static double tidyTime(double seconds) {
        double wholeNanoseconds = Math.rint(seconds * 1e9) / 1e9;
        return Math.abs(wholeNanoseconds - seconds) <= 2 * Math.ulp(seconds) ? wholeNanoseconds : seconds;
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

    private void end(OutputFile target) throws IOException {
        row[length - 1] = '\n';
        target.stream().write(row, 0, length);
    }

    /** Puts the file in place. Without this, closing leaves an older file as it was. */
    void commit() throws IOException {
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
