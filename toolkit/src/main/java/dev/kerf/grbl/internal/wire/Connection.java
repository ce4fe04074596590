package dev.kerf.grbl.internal.wire;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.util.Objects;
import java.util.function.IntConsumer;

/** One sender's socket. Neither reading nor writing ever waits, so a sender that stalls cannot delay a stop. */
public final class Connection implements Closeable {
    private static final int READ_BYTES = 1 << 18;
    private static final int MOST_UNSENT_BYTES = 1 << 20;

    private final SocketChannel channel;
    private final Liveness liveness;
    private final HttpGuard guard;
    private final ByteBuffer received = ByteBuffer.allocate(READ_BYTES);
    private final ByteBuffer unsent = ByteBuffer.allocate(MOST_UNSENT_BYTES);
    private boolean overflowed;

    public Connection(SocketChannel channel, Selector selector, IntConsumer receiver) throws IOException {
        this.channel = channel;
        guard = new HttpGuard(receiver);
        channel.setOption(StandardSocketOptions.TCP_NODELAY, true);
        liveness = Liveness.of(channel, seconds());
        channel.configureBlocking(false);
        channel.register(selector, SelectionKey.OP_READ);
    }

    public void send(String line) {
        byte[] bytes = (line + "\r\n").getBytes(US_ASCII);
        overflowed |= bytes.length > unsent.remaining();
        if (!overflowed) {
            unsent.put(bytes);
        }
    }

    /** Gives the receiver what has come. Throws, with the reason, if the connection is over. */
    public void read() throws IOException {
        received.clear();
        int count = channel.read(received);
        if (count < 0) {
            throw new IOException("the sender closed the connection");
        } else if (count > 0) {
            liveness.heard(seconds());
        } else if (liveness.hasVanished(seconds())) {
            throw new IOException("the sender can no longer be reached");
        }
        try {
            for (int i = 0; i < count; i++) {
                if (!guard.accept(Byte.toUnsignedInt(received.get(i)))) {
                    throw new IOException("it opened with a web request, not with G-code");
                }
            }
        } catch (UncheckedIOException noRoom) {
            throw new IOException(
                    "its lines cannot be kept: "
                            + Objects.requireNonNull(noRoom.getCause()).getMessage(),
                    noRoom);
        }
    }

    private static double seconds() {
        return System.nanoTime() / 1e9;
    }

    /** Sends what the socket will take. Throws, with the reason, if the connection is over. */
    public void write() throws IOException {
        if (overflowed) {
            throw new IOException("the sender does not read its answers");
        }
        if (unsent.position() > 0) {
            channel.write(unsent.flip());
            unsent.compact();
        }
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
