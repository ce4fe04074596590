package dev.kerf.gcode;

import dev.kerf.gcode.internal.dialect.Survey;
import dev.kerf.gcode.internal.exec.Auxiliaries;
import dev.kerf.gcode.internal.exec.Startup;
import dev.kerf.gcode.internal.flow.ErrorSearch;
import dev.kerf.gcode.internal.flow.Flow;
import dev.kerf.gcode.internal.flow.Recognition;
import dev.kerf.gcode.internal.flow.Subroutines;
import dev.kerf.gcode.internal.host.SpeedRun;
import dev.kerf.gcode.internal.state.State;
import dev.kerf.gcode.internal.state.UnitDoubt;
import dev.kerf.gcode.internal.text.BlockError;
import dev.kerf.gcode.internal.text.LineReader;
import dev.kerf.gcode.internal.text.Tape;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.machine.RefusedException;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The instructions of a part program, interpreted as they are asked for. Only the text of loops and subroutines is
 * kept. The first move starts at the machine's start, and each other where the one before it ends.
 *
 * <p>Unless the setup names a dialect, the text is first looked through for one: see {@link #reading()}.
 *
 * <p>{@link #hasNext()} and {@link #next()} give every instruction before the first error, and then throw a {@link
 * RefusedException} with the first few errors. They throw {@link UncheckedIOException} if the text cannot be read.
 */
public final class Program implements Iterator<Instruction>, AutoCloseable {
    private final LineReader reader;
    private final @Nullable Supplier<LineReader> reopen;
    private final @Nullable Path file;
    private final Optional<Dialect> chosen;
    private final OptionalInt fromLine;
    private final State state;
    private final SpeedRun speeds = new SpeedRun();

    /** Null until the program has started, and again once it has ended, which frees its loops and subroutines. */
    private @Nullable Flow flow;

    private boolean started;
    private boolean closed;
    private @Nullable RefusedException refusal;
    private String reason = "the options or the machine file say so";

    /** Null unless the program has moved before naming its unit. */
    private @Nullable String assumedUnit;

    /** Null unless its cuts are being watched for signs of inches. */
    private @Nullable UnitDoubt unitDoubt;

    private Program(
            LineReader reader,
            @Nullable Supplier<LineReader> reopen,
            @Nullable Path file,
            Machine machine,
            Setup setup) {
        this.reader = reader;
        this.reopen = reopen;
        this.file = file;
        chosen = setup.dialect();
        fromLine = setup.fromLine();
        state = new State(machine, setup, setup.switches());
    }

    /** Returns the program in a text, with the default setup. */
    public static Program parse(String text, Machine machine) {
        return parse(text, machine, Setup.DEFAULT);
    }

    /** Returns the program in a text. */
    public static Program parse(String text, Machine machine, Setup setup) {
        Supplier<LineReader> open = () -> new LineReader(new StringReader(text), "");
        return new Program(open.get(), open, null, machine, setup);
    }

    /** Opens the program in a file, with the default setup. */
    public static Program open(Path file, Machine machine) throws IOException {
        return open(file, machine, Setup.DEFAULT);
    }

    /** Opens the program in a file of any encoding. Subroutines that it lacks are looked for in the same folder. */
    public static Program open(Path file, Machine machine, Setup setup) throws IOException {
        Supplier<LineReader> reopen = () -> {
            try {
                return lines(Files.newInputStream(file), file.toString());
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        };
        LineReader reader = lines(Files.newInputStream(file), file.toString());
        return new Program(reader, Files.isRegularFile(file) ? reopen : null, file, machine, setup);
    }

    /**
     * Returns the program that a stream of any encoding delivers, under a name for diagnostics. A call to a subroutine
     * that has not yet arrived holds the rest of the text in memory. Closing the program closes the stream.
     *
     * <p>Its dialect is recognised from the lines that have arrived when reading starts, up to 10,000. If a later line
     * shows that a lathe was taken for a mill, or a mill for a lathe, the program is refused there.
     */
    public static Program read(InputStream bytes, String name, Machine machine, Setup setup) {
        return new Program(lines(bytes, name), null, null, machine, setup);
    }

    @Override
    public boolean hasNext() {
        startOnce();
        while (flow != null && state.path.ready.isEmpty()) {
            Flow running = flow;
            try {
                flow = running.step() ? running : null;
                speeds.thin(state.path.ready, flow == null);
                if (unitDoubt != null || !state.unitNamed) {
                    watchUnit();
                }
            } catch (BlockError error) {
                flow = null;
                refusal = ErrorSearch.refusal(error, running, state);
                state.path.ready.clear();
            }
        }
        if (refusal != null) {
            throw refusal;
        }
        return !state.path.ready.isEmpty();
    }

    @Override
    public Instruction next() {
        if (!hasNext()) {
            throw new NoSuchElementException("the program has ended");
        }
        return state.path.ready.remove();
    }

    /**
     * Takes in what a probe or M66 has found, which must be done before {@link #hasNext()} is next called. Without it, a
     * probe is taken to touch at the end of its move.
     */
    public void answer(Answer answer) {
        Auxiliaries.answer(answer, state);
    }

    /** Returns the dialect that the program is read in, and why, and what else has been assumed so far. */
    public Reading reading() {
        startOnce();
        return new Reading(state.dialect, reason, Optional.ofNullable(assumedUnit), state.turning, fromLine);
    }

    /** Returns the machine position of the program's zero, which is all offsets together, as far as it has been read. */
    public Position zero() {
        return state.zero();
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
        if (!closed) {
            closed = true;
            started = true;
            flow = null;
            state.path.ready.clear();
            reader.close();
        }
    }

    /** Apart from {@link #start}, so that Java does not compile all of that for the sake of this test. */
    private void startOnce() {
        if (!started) {
            started = true;
            start();
        }
    }

    private void start() {
        Tape main = new Tape(reader);
        try {
            if (chosen.isPresent()) {
                Startup.run(state, chosen.get());
            } else {
                Survey survey = new Survey(state.switches.startupCode());
                recognise(
                        reopen != null ? Recognition.ofText(reopen.get(), survey) : Recognition.ofStream(main, survey));
            }
        } catch (RefusedException refused) {
            refusal = refused;
            return;
        }
        state.probes = state.switches.probesRunToEnd();
        flow = new Flow(state, main, new Subroutines(main, reopen, file, state.switches));
        fromLine.ifPresent(flow::startFrom);
    }

    private void recognise(Survey survey) {
        Survey.Finding finding = survey.finding();
        reason = finding.reason();
        Startup.run(state, finding.dialect());
        state.recognised = true;
        state.survey = reopen == null && !survey.isSettled() ? survey : null;
        String doubt = finding.doubt();
        if (doubt != null && finding.line() != null) {
            state.source = finding.line();
            state.warn("dialect", 0, doubt);
        }
    }

    /** Looks at the moves that a line has made before any G20 or G21, and gives its verdict at the program's end. */
    private void watchUnit() {
        if (!state.unitNamed && assumedUnit == null && state.path.moves > 0) {
            assumedUnit = state.modes.unit == 1 ? "mm" : "inch";
            unitDoubt = state.modes.unit == 1 && state.switches.assumedInches() == null ? new UnitDoubt() : null;
        }
        UnitDoubt doubt = unitDoubt;
        if (doubt == null) {
            return;
        }
        if (!state.unitNamed) {
            doubt.addAll(state.path.ready);
        }
        if (flow == null || state.unitNamed) {
            unitDoubt = null;
            doubt.warn(state);
        }
    }

    private static LineReader lines(InputStream bytes, String name) {
        return new LineReader(TextDecoder.reader(bytes), name);
    }
}
