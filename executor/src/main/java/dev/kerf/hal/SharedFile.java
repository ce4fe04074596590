package dev.kerf.hal;

import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.kerf.run.Signals;
import java.io.Closeable;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Kerf's side of the file that it shares with the component. The layout is that of the structs in {@code kerf.comp}, in words of
 * eight bytes: a header, three slots for offers, and a ring of samples.
 *
 * <p>One word, the cursor, has both the next tick and the slot to play it from. The component takes a tick by adding to it, and Kerf
 * changes the slot by a compare-and-set, which fails if that tick has been taken meanwhile. So Kerf knows at once whether an offer
 * was in time, and neither side ever waits for the other.
 */
final class SharedFile implements Closeable {
    private static final int VERSION = 1;
    private static final int MOST_MOTORS = 32;
    private static final int SLOTS = 3;

    // The header's words, after the version.
    private static final int MOTORS = 1;
    private static final int SLOT_ROWS = 2;
    private static final int RING_SAMPLES = 3;
    private static final int GRACE_TICKS = 4;
    private static final int PERIOD = 5;
    private static final int CURSOR = 6;
    private static final int SAMPLED = 7;
    private static final int HEARD = 8;
    private static final int ON = 9;
    private static final int SHIFTS = 10;
    private static final int HEADER = SHIFTS + MOST_MOTORS;

    // The words before an offer's rows, and before a row's positions.
    private static final int OFFER_HEAD = 2;
    private static final int ROW_HEAD = 6;

    private static final VarHandle WORD = MethodHandles.byteBufferViewVarHandle(long[].class, ByteOrder.nativeOrder());

    /** Closing any channel to a file drops the whole process's lock on it, so a second one must not even be opened. */
    private static final Set<Path> OPEN = ConcurrentHashMap.newKeySet();

    final int motors;
    final int slotRows;
    final long graceTicks;

    private final Path path;
    private final FileChannel channel;
    private final ByteBuffer memory;
    private final int ringSamples;

    /** The slot that is being filled, and its rows so far. */
    private int slot;

    private int rows;

    /** The cursor as the last offer left it, and the slot from which the component may then have been reading. */
    private long committed = -1;

    private int inUse;

    private SharedFile(Path path, FileChannel channel) throws IOException {
        this.path = path;
        this.channel = channel;
        if (channel.tryLock() == null) {
            throw inUse();
        }
        memory = channel.map(FileChannel.MapMode.READ_WRITE, 0, channel.size()).order(ByteOrder.nativeOrder());
        if (get(0) != VERSION) {
            throw new IOException("HAL has version " + get(0) + " of Kerf's component, and this Kerf needs version "
                    + VERSION + Halcmd.REINSTALL);
        }
        motors = (int) get(MOTORS);
        slotRows = (int) get(SLOT_ROWS);
        ringSamples = (int) get(RING_SAMPLES);
        graceTicks = get(GRACE_TICKS);
    }

    /** Maps the file, and keeps every other Kerf from it until it is closed or this process ends. */
    static SharedFile open(Path path) throws IOException {
        if (!OPEN.add(path)) {
            throw inUse();
        }
        FileChannel channel = null;
        try {
            channel = FileChannel.open(path, READ, WRITE);
            return new SharedFile(path, channel);
        } catch (IOException failure) {
            if (channel != null) {
                channel.close();
            }
            OPEN.remove(path);
            throw failure instanceof AccessDeniedException
                    ? new IOException("HAL was loaded by another user, who alone can drive the machine", failure)
                    : failure;
        }
    }

    private static IOException inUse() {
        return new IOException("another Kerf is driving HAL");
    }

    private long get(int word) {
        return (long) WORD.getAcquire(memory, word * Long.BYTES);
    }

    private void set(int word, long value) {
        WORD.setRelease(memory, word * Long.BYTES, value);
    }

    /** In nanoseconds; 0 until the component has run. */
    long period() {
        return get(PERIOD);
    }

    /** The first tick that has not begun. */
    long nextTick() {
        return get(CURSOR) >> 2;
    }

    /** The first tick that has no sample yet. */
    long sampled() {
        return get(SAMPLED);
    }

    /** Tells the component that Kerf is alive, and has dealt with all before a tick. */
    void setHeard(long tick) {
        set(HEARD, tick);
    }

    /** Switches the drives on with a number that is not the last, or off with 0. */
    void setOn(long number) {
        set(ON, number);
    }

    double shift(int motor) {
        return Double.longBitsToDouble(get(SHIFTS + motor));
    }

    void setShift(int motor, double shift) {
        set(SHIFTS + motor, Double.doubleToRawLongBits(shift));
    }

    private int slotStart(int number) {
        return HEADER + number * (OFFER_HEAD + slotRows * (ROW_HEAD + motors));
    }

    /** Starts an offer whose first row is for a tick, in the slot that the component cannot be reading. */
    void begin(long firstTick) {
        int playing = (int) get(CURSOR) & 3;
        slot = inUse == playing ? (playing + 1) % SLOTS : SLOTS - playing - inUse;
        rows = 0;
        set(slotStart(slot), firstTick);
    }

    /** Adds a row, or returns false if the slot is full. There is a bit in {@code overridden} for each motor's limit switch. */
    boolean add(double[] positions, Signals signals, long overridden) {
        if (rows == slotRows) {
            return false;
        }
        long digital = (signals.mist() ? 1 : 0) | (signals.flood() ? 2 : 0);
        for (int port = Nets.DIGITAL_PORTS - 1; port >= 0; port--) {
            digital = digital << 1 | (signals.digital(port) ? 1 : 0);
        }
        memory.position((slotStart(slot) + OFFER_HEAD + rows++ * (ROW_HEAD + motors)) * Long.BYTES)
                .putLong(digital)
                .putLong(overridden)
                .putDouble(signals.spindle())
                .putDouble(signals.laser())
                .putDouble(signals.analog(0))
                .putDouble(signals.analog(1));
        for (double position : positions) {
            memory.putDouble(position);
        }
        return true;
    }

    /** Has the offer played from now on, unless the tick {@code firstChange} has begun. Returns whether it will be. */
    boolean commit(long firstChange) {
        set(slotStart(slot) + 1, rows);
        for (long cursor = get(CURSOR); cursor >> 2 <= firstChange; cursor = get(CURSOR)) {
            long next = (cursor & ~3L) | slot;
            if (WORD.compareAndSet(memory, CURSOR * Long.BYTES, cursor, next)) {
                inUse = cursor == committed ? inUse : (int) cursor & 3;
                committed = next;
                return true;
            }
        }
        return false;
    }

    /** Copies the sample of a tick before {@link #sampled()}. Returns false if a later one has taken its place. */
    boolean read(long tick, Sample sample) {
        long[] words = sample.words;
        int start = slotStart(SLOTS) + (int) (tick % ringSamples) * words.length;
        for (int i = 0; i < words.length; i++) {
            words[i] = get(start + i);
        }
        return sampled() - tick < ringSamples;
    }

    @Override
    public void close() throws IOException {
        if (channel.isOpen()) {
            channel.close();
            OPEN.remove(path);
        }
    }
}
