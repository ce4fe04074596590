package dev.kerf.grbl;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.kerf.gcode.Setup;
import dev.kerf.grbl.internal.protocol.GrblController;
import dev.kerf.grbl.internal.protocol.WarmUp;
import dev.kerf.grbl.internal.wire.Connection;
import dev.kerf.run.Session;
import dev.kerf.run.SessionListener;
import dev.kerf.verify.Verdict.Violation;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.commons.io.function.IOConsumer;
import org.jspecify.annotations.Nullable;

/** A Grbl 1.1 controller on a TCP port, for one sender at a time. It has no password and no encryption. */
public final class GrblServer implements Closeable {
    private static final int POLL_MILLIS = 2;

    private final ServerSocketChannel listener;
    private final Selector selector;
    private final GrblController controller;
    private final Consumer<String> log;
    private @Nullable Connection connection;

    /**
     * How the controller treats its machine.
     *
     * @param real whether the machine is a real one, which {@code $H} does not move unless it has a home switch
     * @param waitsAtToolChange whether the operator changes the tool, and may jog and probe meanwhile
     * @param state where the offsets, the tools and the settings are kept; null if nowhere
     */
    public record Options(
            boolean real,
            boolean waitsAtToolChange,
            @Nullable StateFile state) {
        /** A machine that goes straight on at M6, and keeps nothing. */
        public static final Options SIMULATED = new Options(false, false, null);
    }

    private GrblServer(ServerSocketChannel listener, GrblController controller, Consumer<String> log)
            throws IOException {
        this.listener = listener;
        this.controller = controller;
        this.log = log;
        selector = Selector.open();
        listener.register(selector, SelectionKey.OP_ACCEPT);
    }

    /**
     * Takes a port and starts the machine. Senders are answered once {@link #serve} is called.
     *
     * @param start starts a real-time session with the listener that it is given. Wherever that session {@linkplain
     *     Session.Builder#waitAt waits}, the sender sees a hold, and its resume goes on.
     * @param log hears of connections, and the cause of each error and alarm
     */
    public static GrblServer open(
            InetSocketAddress address, Function<SessionListener, Session> start, Setup setup, Consumer<String> log)
            throws IOException {
        return open(address, start, setup, Options.SIMULATED, log);
    }

    /** Does the same with other options. */
    public static GrblServer open(
            InetSocketAddress address,
            Function<SessionListener, Session> start,
            Setup setup,
            Options options,
            Consumer<String> log)
            throws IOException {
        ServerSocketChannel listener = ServerSocketChannel.open();
        try {
            listener.setOption(StandardSocketOptions.SO_REUSEADDR, true);
            listener.bind(address).configureBlocking(false);
            WarmUp.run();
            return new GrblServer(listener, new GrblController(start, setup, options, log), log);
        } catch (IOException | RuntimeException failure) {
            listener.close();
            throw failure;
        }
    }

    /** Returns the port, which the system chose if 0 was asked for. */
    public int port() {
        return listener.socket().getLocalPort();
    }

    /** Returns the session, for its figures. */
    public Session session() {
        return controller.session();
    }

    /** Returns the first guarantees that the motion has broken. Each stretch of motion is judged as it ends. */
    public List<Violation> violations() {
        return controller.verdicts().violations();
    }

    /** Returns how many seconds of motion have been judged. */
    public double judgedSeconds() {
        return controller.verdicts().seconds();
    }

    /** Answers senders on the caller's thread until {@code done} says so. */
    public void serve(BooleanSupplier done) throws IOException {
        controller.explainLock();
        boolean busy = false;
        while (!done.getAsBoolean()) {
            if (!busy) {
                selector.select(key -> {}, POLL_MILLIS);
            }
            // A sender that has just left is seen first, so that it can come straight back.
            exchange(Connection::read);
            accept();
            busy = controller.poll();
            exchange(Connection::write);
        }
    }

    private void accept() throws IOException {
        SocketChannel channel = listener.accept();
        if (channel == null) {
            return;
        }
        exchange(Connection::read);
        try {
            if (connection == null) {
                connection = new Connection(channel, selector, controller::receive);
                log.accept("a sender has connected");
                controller.connect(connection::send);
                connection.write();
            } else {
                log.accept("a second sender was turned away");
                channel.write(ByteBuffer.wrap("[MSG:Another sender is connected]\r\n".getBytes(US_ASCII)));
                channel.close();
            }
        } catch (IOException lost) {
            // If it had become the connection, the next read ends that.
            channel.close();
        }
    }

    private void exchange(IOConsumer<Connection> exchange) throws IOException {
        Connection current = connection;
        if (current == null) {
            return;
        }
        try {
            exchange.accept(current);
        } catch (IOException over) {
            connection = null;
            controller.disconnect();
            current.close();
            log.accept("the connection has ended" + (over.getMessage() == null ? "" : ": " + over.getMessage()));
        }
    }

    /** Stops the machine on its path, and gives up the port. */
    @Override
    public void close() throws IOException {
        Connection last = connection;
        try (listener;
                selector;
                last) {
            controller.close();
        }
    }
}
