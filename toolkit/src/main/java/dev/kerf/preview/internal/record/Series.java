package dev.kerf.preview.internal.record;

import java.util.Arrays;

/**
 * One quantity at every tick, in bounded memory. Ticks fall into equal buckets, each of which keeps its lowest and its
 * highest value in the order in which they came. Buckets start at two ticks, which loses nothing, and double whenever
 * the series is full. So no peak is ever lost, and series of equal length share one time axis.
 */
public final class Series {
    /** Values. A multiple of four. */
    static final int CAPACITY = 1 << 18;

    private final int capacity;
    private final boolean codes;
    private float[] values = new float[4];
    private int size;
    private long ticksPerValue = 1;

    /** The latest value, and its ticks that are in no bucket yet. */
    private float latest;

    private long waiting;

    // The open bucket. For codes, the two values are the first and the middle one.
    private long ticks;
    private float low;
    private float high;
    private boolean highFirst;

    /** Codes have no order, so with {@code codes} a bucket keeps its first and its middle value. */
    public Series(int capacity, boolean codes) {
        this.capacity = capacity;
        this.codes = codes;
    }

    public void add(double value) {
        if ((float) value != latest) {
            bookWaiting();
            latest = (float) value;
        }
        waiting++;
    }

    /** Adds the latest value again for so many ticks. */
    void repeat(long count) {
        waiting += count;
    }

    private void bookWaiting() {
        // Most ticks neither open nor close a bucket.
        if (ticks > 0 && ticks + waiting < 2 * ticksPerValue) {
            include(latest, waiting);
        } else {
            book(waiting);
        }
        waiting = 0;
    }

    private void book(long count) {
        for (long left = count; left > 0; ) {
            if (ticks == 0 && size == capacity) {
                halve();
            }
            if (ticks == 0 && left >= 2 * ticksPerValue) {
                left -= 2 * ticksPerValue * fillBuckets(left / (2 * ticksPerValue));
                continue;
            }
            long taken = Math.min(left, 2 * ticksPerValue - ticks);
            include(latest, taken);
            left -= taken;
            if (ticks == 2 * ticksPerValue) {
                close();
            }
        }
    }

    /** Adds buckets of the latest value alone, as many of those wanted as there is room for, and returns how many. */
    private int fillBuckets(long wanted) {
        makeRoom();
        int buckets = (int) Math.min(wanted, (values.length - size) / 2);
        Arrays.fill(values, size, size + 2 * buckets, latest);
        size += 2 * buckets;
        return buckets;
    }

    private void makeRoom() {
        if (size == values.length) {
            values = Arrays.copyOf(values, Math.min(capacity, 2 * size));
        }
    }

    /** Ends the series and returns its values. */
    public float[] finish() {
        bookWaiting();
        if (ticks > 0) {
            close();
        }
        return Arrays.copyOf(values, size);
    }

    /** Ask once the series has ended. */
    long ticksPerValue() {
        return ticksPerValue;
    }

    private void include(float value, long count) {
        if (ticks == 0) {
            low = value;
            high = value;
            highFirst = false;
        } else if (codes) {
            high = ticks <= ticksPerValue && ticksPerValue < ticks + count ? value : high;
        } else if (value < low) {
            low = value;
            highFirst = true;
        } else if (value > high) {
            high = value;
            highFirst = false;
        }
        ticks += count;
    }

    private void close() {
        makeRoom();
        values[size++] = highFirst ? high : low;
        values[size++] = highFirst ? low : high;
        ticks = 0;
    }

    private void halve() {
        for (int first = 0; first < capacity; first += 4) {
            merge(first);
        }
        size = capacity / 2;
        ticksPerValue *= 2;
    }

    /** Makes one bucket of the two whose values begin at {@code first}. */
    private void merge(int first) {
        int one = first;
        int other = codes ? first + 2 : first;
        for (int i = first + 1; i < first + 4 && !codes; i++) {
            one = values[i] < values[one] ? i : one;
            other = values[i] > values[other] ? i : other;
        }
        float later = values[Math.max(one, other)];
        values[first / 2] = values[Math.min(one, other)];
        values[first / 2 + 1] = later;
    }
}
