package dev.kerf.grbl.internal.wire;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import org.apache.commons.io.function.Uncheck;
import org.jspecify.annotations.Nullable;

/**
 * A queue of bytes in constant memory: a block at each end, and those between in a temporary file. Its methods throw
 * {@link UncheckedIOException} if that file is full or fails.
 */
final class Spool {
    static final int BLOCK = 1 << 16;

    private final int mostBlocks;
    private ByteBuffer oldest = ByteBuffer.allocate(BLOCK).limit(0);
    private ByteBuffer newest = ByteBuffer.allocate(BLOCK);

    /** A ring of blocks. Null until it is needed. */
    private @Nullable FileChannel file;

    private long blocksWritten;
    private long blocksRead;

    Spool(int mostBlocks) {
        this.mostBlocks = mostBlocks;
    }

    long size() {
        return oldest.remaining() + (blocksWritten - blocksRead) * BLOCK + newest.position();
    }

    void add(int value) {
        if (!newest.hasRemaining()) {
            Uncheck.run(this::store);
        }
        newest.put((byte) value);
    }

    /** The queue must not be empty. */
    int remove() {
        if (!oldest.hasRemaining()) {
            Uncheck.run(this::refill);
        }
        return oldest.get();
    }

    /** Empties the queue, and gives up its file. */
    void clear() {
        FileChannel open = file;
        file = null;
        blocksWritten = 0;
        blocksRead = 0;
        oldest.limit(0);
        newest.clear();
        if (open != null) {
            Uncheck.run(open::close);
        }
    }

    private void store() throws IOException {
        if (blocksWritten - blocksRead == mostBlocks) {
            throw new IOException("the sender is more than " + (long) mostBlocks * BLOCK / (1 << 20) + " MiB ahead");
        }
        if (file == null) {
            file = FileChannel.open(Files.createTempFile("kerf", ".gcode"), READ, WRITE, DELETE_ON_CLOSE);
        }
        for (newest.flip(); newest.hasRemaining(); ) {
            file.write(newest, blocksWritten % mostBlocks * BLOCK + newest.position());
        }
        newest.clear();
        blocksWritten++;
    }

    private void refill() throws IOException {
        if (file == null || blocksRead == blocksWritten) {
            ByteBuffer empty = oldest;
            oldest = newest.flip();
            newest = empty.clear();
            return;
        }
        for (oldest.clear(); oldest.hasRemaining(); ) {
            if (file.read(oldest, blocksRead % mostBlocks * BLOCK + oldest.position()) < 0) {
                throw new EOFException("the file of lines that wait has been cut short");
            }
        }
        oldest.flip();
        blocksRead++;
    }
}
