package dev.kerf.cli.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kerf.machine.Diagnostic;
import dev.kerf.report.internal.Text;
import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;

/** The three standard streams. Unlike {@code System.out}, a failed write to standard output throws. */
public final class Terminal {
    private static final int BUFFER_BYTES = 1 << 16;

    private final InputStream in;
    private final OutputStream out;
    private final PrintStream err;
    private final boolean interactive;
    private boolean outHoldsData;
    private boolean statusShown;

    public Terminal(InputStream in, OutputStream out, OutputStream err, boolean interactive) {
        this.in = in;
        this.out = new BufferedOutputStream(new NamedOutputStream("standard output", out), BUFFER_BYTES);
        this.err = new PrintStream(err, true, UTF_8);
        this.interactive = interactive;
    }

    @SuppressWarnings("SystemConsoleNull") // It is null without a terminal on Java 17.
    public static Terminal ofProcess() {
        // Java cannot ask whether standard error alone is a terminal, so the launcher says.
        String told = System.getProperty("kerf.terminal");
        return new Terminal(
                System.in,
                new FileOutputStream(FileDescriptor.out),
                new FileOutputStream(FileDescriptor.err),
                told == null ? System.console() != null : Boolean.parseBoolean(told));
    }

    public InputStream in() {
        return in;
    }

    /** Returns standard output, buffered, for data such as a CSV. From now on reports go to standard error. */
    public OutputStream data() {
        outHoldsData = true;
        return out;
    }

    /** Returns whether a person is watching standard error. */
    public boolean isInteractive() {
        return interactive;
    }

    /** Prints a report, which brings its own line ends. */
    public synchronized void print(String text) throws IOException {
        clearStatus();
        if (outHoldsData) {
            err.print(text);
        } else {
            out.write(text.getBytes(UTF_8));
            out.flush();
        }
    }

    /** Prints a line on standard error. */
    public synchronized void note(String line) {
        clearStatus();
        err.print(Text.printable(line) + "\n");
    }

    /** Prints an error or a warning on standard error, with its line and a mark under its column. */
    public void report(Diagnostic diagnostic) {
        boolean placed = !diagnostic.source().isEmpty() || diagnostic.line() > 0;
        note((placed ? "" : "kerf: ")
                + OptionHints.in(diagnostic.toString())
                + Text.excerpt(diagnostic.text(), diagnostic.column()));
    }

    /** Shows a line on standard error that the next output replaces. */
    public synchronized void showStatus(String line) {
        err.print("\r" + Text.printable(line) + "\033[K");
        statusShown = true;
    }

    public synchronized void clearStatus() {
        if (statusShown) {
            err.print("\r\033[K");
            statusShown = false;
        }
    }

    public void flush() throws IOException {
        out.flush();
    }
}
