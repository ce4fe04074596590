package dev.kerf.preview.internal.html;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.kerf.machine.Axis;
import dev.kerf.preview.internal.record.Decimator;
import dev.kerf.preview.internal.record.Palette;
import dev.kerf.preview.internal.record.PathColumns;
import dev.kerf.preview.internal.record.Recording;
import java.io.IOException;
import java.io.OutputStream;
import java.util.function.IntToDoubleFunction;

/**
 * Writes a recording's numbers for job.js. Each column is rounded to whole steps of its quantum, and the differences
 * between neighbours are written as zigzag varints, which are short and deflate well.
 */
record PageColumns(OutputStream out, ArrayNode index) {
    /** In mm or degrees. */
    private static final double POSITION_QUANTUM = 1e-4;

    /** In mm/s: half a mm/min. */
    private static final double SPEED_QUANTUM = 0.5 / 60;

    /** Steps from zero to a series' peak: ten times the pixels of a chart. */
    private static final int STEPS_TO_PEAK = 1000;

    /** Anything finer is rounding noise, which does not deflate. */
    private static final double LEAST_QUANTUM = 1e-6;

    private static final int MOST_VARINT_BYTES = 10;

    /** Writes all columns, and returns the name, the count and the quantum of each, in the same order. */
    static ArrayNode write(Recording recording, OutputStream out) throws IOException {
        PageColumns columns = new PageColumns(out, JsonNodeFactory.instance.arrayNode());
        double period = recording.servos().machine().period();
        columns.shape("program", recording.programmed());
        columns.shape("path", recording.path());
        columns.motion(recording, period);
        int visits = recording.visitLines().size();
        columns.add("visit.time", visits, period, recording.visitTimes()::get);
        columns.add("visit.line", visits, 1, recording.visitLines()::get);
        for (String name : recording.series().keySet()) {
            float[] values = recording.series(name);
            double quantum =
                    switch (name) {
                        case "limit" -> 1;
                        case "cut", "feed", "turn", "turnFeed", "rapid" ->
                            Math.min(SPEED_QUANTUM, recording.peak(name) / STEPS_TO_PEAK);
                        default -> recording.peak(name) / STEPS_TO_PEAK;
                    };
            columns.add(name, values.length, Math.max(LEAST_QUANTUM, quantum), i -> values[i]);
        }
        return columns.index;
    }

    private void shape(String prefix, Decimator track) throws IOException {
        for (Axis axis : Axis.ALL) {
            add(prefix + "." + axis.key(), track, PathColumns.column(axis), POSITION_QUANTUM);
        }
        add(prefix + ".rapid", track, PathColumns.RAPID, 1);
        vector(prefix + ".origin", track, PathColumns.ORIGIN);
    }

    private void motion(Recording recording, double period) throws IOException {
        Decimator path = recording.path();
        add("path.time", path, Decimator.TIME, period);
        vector("path.deviation", path, PathColumns.DEVIATION);
        vector("path.following", path, PathColumns.FOLLOWING);
        shades("path.speed", path, PathColumns.TRAVEL, recording.topSpeed(PathColumns.TRAVEL));
        shades("path.partSpeed", path, PathColumns.PART_TRAVEL, recording.topSpeed(PathColumns.PART_TRAVEL));
        shades("path.pace", path, PathColumns.PACED, 1);
    }

    /** A mean only chooses a colour, so half a shade is fine enough. */
    private void shades(String name, Decimator path, int integral, double top) throws IOException {
        double quantum = Math.max(LEAST_QUANTUM, top / (2 * Palette.SHADES));
        add(name, path.size(), quantum, row -> Math.min(top, PathColumns.mean(path, row, integral)));
    }

    private void vector(String prefix, Decimator track, int firstColumn) throws IOException {
        for (int axis = 0; axis < 3; axis++) {
            add(prefix + "." + Axis.ALL.get(axis).key(), track, firstColumn + axis, POSITION_QUANTUM);
        }
    }

    private void add(String name, Decimator track, int column, double quantum) throws IOException {
        add(name, track.size(), quantum, row -> track.get(row, column));
    }

    private void add(String name, int count, double quantum, IntToDoubleFunction values) throws IOException {
        index.addObject().put("name", name).put("count", count).put("quantum", quantum);
        byte[] buffer = new byte[1 << 14];
        int length = 0;
        long before = 0;
        for (int i = 0; i < count; i++) {
            long steps = Math.round(values.applyAsDouble(i) / quantum);
            long zigzag = ((steps - before) << 1) ^ ((steps - before) >> 63);
            before = steps;
            for (; (zigzag & ~0x7fL) != 0; zigzag >>>= 7) {
                buffer[length++] = (byte) (zigzag | 0x80);
            }
            buffer[length++] = (byte) zigzag;
            if (length > buffer.length - MOST_VARINT_BYTES) {
                out.write(buffer, 0, length);
                length = 0;
            }
        }
        out.write(buffer, 0, length);
    }
}
