package dev.kerf.preview.internal.record;

import dev.kerf.machine.Axis;
import java.util.Arrays;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import org.jspecify.annotations.Nullable;

/**
 * Thins a stream of rows to a bounded number, keeping those that straight lines between the others would miss most.
 * A row is its time, the six axes, and any further columns.
 *
 * <p>Each chunk goes through Douglas and Peucker's algorithm, and each row that it picks is stored with its weight: the
 * error, in tolerances, that would come of leaving it out. No row outweighs the one whose split uncovered it. So when
 * the store is full, dropping the lightest gives just what the algorithm would have given at a higher threshold, and
 * errors do not add up from one thinning to the next.
 */
public final class Decimator {
    public static final int TIME = 0;
    public static final int AXES = 1;
    public static final int EXTRAS = AXES + Axis.COUNT;

    /** How far the line may be from a row's position, in mm. A degree counts as 1 mm, which it is at a radius of 57 mm. */
    public static final double SHAPE_TOLERANCE = 0.001;

    private static final int CHUNK = 2048;

    /** Below this depth spans are halved, since a zigzag would have them peeled row by row in quadratic time. */
    private static final int MOST_DEPTH = 32;

    private final int width;
    private final int capacity;
    private final double perSquaredTiming;
    private final double[] extraWeights;

    /** The rows that are coming in. */
    private double[] filling;

    private int filled;

    /** Thins the chunk before them on another core. Until it is done, the fields below are its own. */
    private @Nullable ForkJoinTask<?> thinning;

    private double[] chunk;
    private int chunkRows;
    private final double[] chord = new double[Axis.COUNT];

    /** The further columns that count in the chunk at hand. */
    private final int[] varying;

    private int varyingCount;

    private double[] rows = new double[0];
    private double[] weights = new double[0];
    private int size;
    private double threshold = 1;

    /**
     * Starts with no rows.
     *
     * @param capacity the most rows to keep, besides one for each chunk
     * @param timingTolerance how far the position at a row's time may be off, in mm
     * @param extraTolerances for each further column; infinite for one that is only carried along
     */
    Decimator(int capacity, double timingTolerance, double... extraTolerances) {
        this.capacity = capacity;
        perSquaredTiming = 1 / (timingTolerance * timingTolerance);
        width = EXTRAS + extraTolerances.length;
        extraWeights = Arrays.stream(extraTolerances).map(each -> 1 / each).toArray();
        filling = new double[CHUNK * width];
        chunk = new double[CHUNK * width];
        varying = new int[width];
    }

    double[] newRow() {
        return new double[width];
    }

    public void add(double[] row) {
        System.arraycopy(row, 0, filling, filled++ * width, width);
        if (filled == CHUNK) {
            takeChunk();
            // On two cores, CompletableFuture would start a thread for each chunk.
            thinning = ForkJoinPool.commonPool().submit(this::thin);
        }
    }

    /** Thins what is still waiting. The getters below may be called only after this, until the next {@link #add}. */
    public void flush() {
        takeChunk();
        thin();
    }

    /** A chunk's last row is the first of the next as well. */
    private void takeChunk() {
        if (thinning != null) {
            thinning.join();
        }
        double[] spare = chunk;
        chunk = filling;
        chunkRows = filled;
        filling = spare;
        filled = Math.min(1, chunkRows);
        System.arraycopy(chunk, (chunkRows - filled) * width, filling, 0, filled * width);
    }

    private void thin() {
        if (size == 0 && chunkRows > 0) {
            keep(0, Double.POSITIVE_INFINITY);
        }
        if (chunkRows > 1) {
            findVaryingColumns();
            split(0, chunkRows - 1, Double.MAX_VALUE, 0);
            keep(chunkRows - 1, Double.POSITIVE_INFINITY);
        }
        if (size > capacity) {
            dropTheLightest();
        }
    }

    public int size() {
        return size;
    }

    public double get(int row, int column) {
        return rows[row * width + column];
    }

    /** Returns the factor by which all tolerances had to grow: 1 if the rows fitted. */
    public double threshold() {
        return threshold;
    }

    /** A column that stays within a hundredth of its tolerance decides nothing. */
    private void findVaryingColumns() {
        varyingCount = 0;
        for (int column = EXTRAS; column < width; column++) {
            int row = 1;
            while (row < chunkRows && Math.abs(change(0, row, column)) * extraWeights[column - EXTRAS] < 0.01) {
                row++;
            }
            varying[varyingCount] = column;
            varyingCount += row < chunkRows ? 1 : 0;
        }
    }

    private void split(int from, int to, double ceiling, int depth) {
        double squaredLength = 0;
        for (int axis = 0; axis < Axis.COUNT; axis++) {
            chord[axis] = change(from, to, AXES + axis);
            squaredLength += chord[axis] * chord[axis];
        }
        double worst = 0;
        int at = from;
        for (int row = from + 1; row < to; row++) {
            double error = squaredError(from, to, row, squaredLength);
            if (error > worst) {
                worst = error;
                at = row;
            }
        }
        double weight = Math.min(ceiling, Math.sqrt(worst));
        if (weight > threshold) {
            at = depth < MOST_DEPTH ? at : (from + to) / 2;
            split(from, at, weight, depth + 1);
            keep(at, weight);
            split(at, to, weight, depth + 1);
        }
    }

    /** How far a row is from the {@link #chord} between two others, in tolerances. */
    private double squaredError(int from, int to, int row, double squaredLength) {
        double along = 0;
        double squared = 0;
        for (int axis = 0; axis < Axis.COUNT; axis++) {
            double offset = change(from, row, AXES + axis);
            along += offset * chord[axis];
            squared += offset * offset;
        }
        double onTime = change(from, row, TIME) / change(from, to, TIME);
        double nearest = along <= 0 ? 0 : along >= squaredLength ? 1 : along / squaredLength;
        double shape = squared + nearest * (nearest * squaredLength - 2 * along);
        double timing = squared + onTime * (onTime * squaredLength - 2 * along);
        shape *= 1 / (SHAPE_TOLERANCE * SHAPE_TOLERANCE);
        timing *= perSquaredTiming;
        double worst = shape > timing ? shape : timing;
        for (int i = 0; i < varyingCount; i++) {
            int column = varying[i];
            double miss =
                    (change(from, row, column) - onTime * change(from, to, column)) * extraWeights[column - EXTRAS];
            worst = miss * miss > worst ? miss * miss : worst;
        }
        return worst;
    }

    private double change(int from, int to, int column) {
        return chunk[to * width + column] - chunk[from * width + column];
    }

    private void keep(int row, double weight) {
        if (size == weights.length) {
            weights = Arrays.copyOf(weights, size + Math.max(CHUNK, size / 2));
            rows = Arrays.copyOf(rows, weights.length * width);
        }
        System.arraycopy(chunk, row * width, rows, size * width, width);
        weights[size++] = weight;
    }

    private void dropTheLightest() {
        double[] sorted = Arrays.stream(weights, 0, size)
                .filter(Double::isFinite)
                .sorted()
                .toArray();
        int excess = sorted.length - capacity * 4 / 5;
        if (excess <= 0) {
            return;
        }
        threshold = sorted[excess - 1];
        int kept = 0;
        for (int row = 0; row < size; row++) {
            if (weights[row] > threshold) {
                System.arraycopy(rows, row * width, rows, kept * width, width);
                weights[kept++] = weights[row];
            }
        }
        size = kept;
    }
}
