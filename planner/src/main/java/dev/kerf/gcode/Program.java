package dev.kerf.gcode;

import dev.kerf.gcode.internal.flow.Readings;
import dev.kerf.gcode.internal.mcodes.Auxiliaries;
import dev.kerf.gcode.internal.state.State;
import dev.kerf.gcode.internal.text.LineReader;
import dev.kerf.gcode.internal.text.SharedText;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.machine.RefusedException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The instructions of a part program, interpreted as they are asked for. Only the text of loops and subroutines is
 * kept. The first move starts at the machine's start, and each other where the one before it ends.
 *
 * <p>Unless the setup names a dialect, it is read in each that its signs leave in question, and refused where those differ.
 * See {@link #reading()}.
 *
 * <p>{@link #hasNext()} and {@link #next()} give every instruction before the first error, and then throw a {@link
 * RefusedException} with the first few errors. They throw {@link UncheckedIOException} if the text cannot be read.
 */
public final class Program implements Iterator<Instruction>, AutoCloseable {
    private final Readings.Text text;
    private final Machine machine;
    private final Setup setup;

    /** Null unless the text is a stream. */
    private final @Nullable Reader stream;

    /** Null until the program has started. */
    private @Nullable Readings readings;

    private boolean closed;

    private Program(Readings.Text text, @Nullable Reader stream, Machine machine, Setup setup) {
        this.text = text;
        this.stream = stream;
        this.machine = machine;
        this.setup = setup;
    }

    /** Returns the program in a text, with the default setup. */
    public static Program parse(String text, Machine machine) {
        return parse(text, machine, Setup.DEFAULT);
    }

    /** Returns the program in a text. */
    public static Program parse(String text, Machine machine, Setup setup) {
        return new Program(textOf(text), null, machine, setup);
    }

    /** Opens the program in a file, with the default setup. */
    public static Program open(Path file, Machine machine) throws IOException {
        return open(file, machine, Setup.DEFAULT);
    }

    /** Opens the program in a file of any encoding. Subroutines that it lacks are looked for in the same folder. */
    public static Program open(Path file, Machine machine, Setup setup) throws IOException {
        InputStream bytes = Files.newInputStream(file);
        if (!Files.isRegularFile(file)) {
            return ofStream(bytes, file.toString(), file, machine, setup);
        }
        bytes.close();
        Supplier<LineReader> open = () -> {
            try {
                return new LineReader(TextDecoder.reader(Files.newInputStream(file)), file.toString());
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        };
        return new Program(new Readings.Text(open, false, file), null, machine, setup);
    }

    /**
     * Returns the program that a stream of any encoding delivers, under a name for diagnostics. A call to a subroutine
     * that has not yet arrived holds the rest of the text in memory. Closing the program closes the stream.
     *
     * <p>Its dialect is recognised from the lines that have arrived when reading starts, up to 10,000. If a later line
     * brings another dialect into question, the program is refused there.
     */
    public static Program read(InputStream bytes, String name, Machine machine, Setup setup) {
        return ofStream(bytes, name, null, machine, setup);
    }

    @Override
    public boolean hasNext() {
        return !closed && readings().peek() != null;
    }

    @Override
    public Instruction next() {
        if (!hasNext()) {
            throw new NoSuchElementException("the program has ended");
        }
        return readings().take();
    }

    /**
     * Takes in what a probe or M66 has found, which must be done before {@link #hasNext()} is next called. Without it, a
     * probe is taken to touch at the end of its move.
     */
    public void answer(Answer answer) {
        readings().change(state -> Auxiliaries.answer(answer, state));
    }

    /** Returns the dialect that the program is read in, and why, and what else has been assumed so far. */
    public Reading reading() {
        return readings().reading();
    }

    /** Returns the machine position of the program's zero, which is all offsets together, as far as it has been read. */
    public Position zero() {
        return readings().zero();
    }

    /** Returns the work offsets, the homes and the tools, as far as the program has been read. */
    public OffsetTables tables() {
        return readings().state().tables();
    }

    /** Takes the instructions that are left of a live tool change's line, and reads no further. */
    public List<Instruction> restOfLine() {
        List<Instruction> rest = List.copyOf(readings().state().path.ready);
        readings().change(state -> state.path.ready.clear());
        return rest;
    }

    /** Returns an independent interpreter in the state that the line in hand leaves, for an operator's lines. */
    public Interpreter interpreter() {
        State manual = new State(readings().state());
        manual.fromSender = true;
        manual.warnings = manual.options.warnings;
        return new Interpreter(manual);
    }

    /** Goes on after an operator's lines: takes the offsets and the position of the {@link #interpreter()} that ran them. */
    public void resumeFrom(Interpreter manual) {
        readings().change(manual::handBack);
    }

    /** Returns the remaining instructions, and closes the program. */
    public List<Instruction> toList() {
        try (this) {
            List<Instruction> all = new ArrayList<>();
            forEachRemaining(all::add);
            return all;
        }
    }

    /**
     * Closes the text, after which there are no more instructions. Closing again does nothing. A subroutine's file is
     * open only while it is being read.
     */
    @Override
    public void close() {
        if (closed) {
            return;
        }
        closed = true;
        try (stream) {
            if (readings != null) {
                readings.close();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Readings readings() {
        if (readings == null) {
            Readings.Text left = closed ? textOf("") : text;
            readings = new Readings(left, machine, setup.options);
        }
        return readings;
    }

    private static Readings.Text textOf(String text) {
        String lines = text.replace("\r\n", "\n").replace('\r', '\n');
        return new Readings.Text(() -> new LineReader(new StringReader(lines), ""), false, null);
    }

    private static Program ofStream(InputStream bytes, String name, @Nullable Path file, Machine machine, Setup setup) {
        Reader stream = TextDecoder.reader(bytes);
        SharedText shared = new SharedText(stream);
        return new Program(
                new Readings.Text(() -> new LineReader(shared.branch(), name), true, file), stream, machine, setup);
    }
}
