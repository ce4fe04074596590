package dev.kerf.gcode.internal.flow;

import dev.kerf.gcode.Dialect;
import dev.kerf.gcode.Fault;
import dev.kerf.gcode.Instruction;
import dev.kerf.gcode.Move;
import dev.kerf.gcode.Reading;
import dev.kerf.gcode.internal.block.Startup;
import dev.kerf.gcode.internal.dialect.Survey;
import dev.kerf.gcode.internal.flow.DialectRun.Ahead;
import dev.kerf.gcode.internal.state.Options;
import dev.kerf.gcode.internal.state.State;
import dev.kerf.gcode.internal.text.BlockError;
import dev.kerf.gcode.internal.text.LineReader;
import dev.kerf.gcode.internal.text.SourceLine;
import dev.kerf.gcode.internal.text.Tape;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.machine.RefusedException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads a program in every dialect that its signs leave, side by side, and hands out the instructions on which they
 * agree. Where they differ it reads ahead, since an error may yet rule a dialect out. If they still differ, or the unit
 * is in doubt, the program is refused at that line.
 */
public final class Readings implements AutoCloseable {
    /** How much of a stream is held back for the survey, if that much has arrived. */
    private static final int STREAM_LINES = 10_000;

    private static final int STREAM_CHARACTERS = 1_000_000;

    /**
     * A program's text.
     *
     * @param open gives a new reader at its start; for a stream, only until the first instruction is read
     * @param file null unless subroutines may lie beside it
     */
    public record Text(
            Supplier<LineReader> open,
            boolean isStream,
            @Nullable Path file) {}

    private final Options options;

    /** The first one leads: its instructions and warnings are those that are handed out. */
    private final List<DialectRun> runs = new ArrayList<>();

    /** Null if the dialect is stated. */
    private final @Nullable Survey survey;

    private @Nullable RefusedException refusal;

    /** The next instruction, once the readings have agreed on it. */
    private @Nullable Instruction agreed;

    /** Surveys the text, and starts its readings. */
    public Readings(Text text, Machine machine, Options options) {
        this.options = options;
        LineReader reader = text.open().get();
        Dialect stated = options.dialect;
        survey = stated != null ? null : survey(text, machine, options);
        Set<Dialect> dialects = survey == null
                ? Set.of(Objects.requireNonNull(stated))
                : survey.evidence().dialects();
        for (Dialect dialect : dialects) {
            runs.add(start(dialect, runs.isEmpty() ? reader : text.open().get(), text, machine));
        }
        if (survey == null) {
            return;
        }
        SourceLine marlin = survey.evidence().marlinLine();
        if (marlin != null) {
            refusal = ForeignPrograms.marlin().refusal(marlin);
        } else if (text.isStream()) {
            runs.forEach(run -> run.watcher = line -> watch(line, survey, dialects));
        }
    }

    /** Returns the next instruction, or null at the end. Throws a {@link RefusedException} in place of a wrong one. */
    public @Nullable Instruction peek() {
        agreed = agreed != null ? agreed : agree();
        return agreed;
    }

    private @Nullable Instruction agree() {
        if (refusal == null && runs.size() > 1 && dissenter() != null) {
            settleDialect();
        }
        if (refusal == null && runs.get(0).unitDoubt != null && runs.get(0).peek() instanceof Move) {
            settleUnit();
        }
        DialectRun leader = runs.get(0);
        // Reading comes first, or the last lines' warnings would never be told.
        Instruction next = refusal == null ? leader.peek() : null;
        leader.tell(options.warnings);
        if (refusal != null) {
            throw refusal;
        }
        BlockError error = leader.error();
        if (next == null && error != null) {
            throw leader.refusal(error);
        }
        return next;
    }

    /** Takes the instruction that {@link #peek()} gave. */
    public Instruction take() {
        agreed = null;
        for (int i = 1; i < runs.size(); i++) {
            runs.get(i).take();
        }
        return runs.get(0).take();
    }

    /** Returns the state of the reading that leads. */
    public State state() {
        return runs.get(0).state;
    }

    /** Changes every reading's state from outside. */
    public void change(Consumer<State> change) {
        agreed = null;
        runs.forEach(run -> change.accept(run.state));
    }

    public Reading reading() {
        DialectRun leader = runs.get(0);
        State state = leader.state;
        return new Reading(
                state.rules.dialect,
                survey == null
                        ? "the options or the machine file say so"
                        : survey.evidence().reason(state.rules.dialect),
                Optional.ofNullable(leader.assumedUnit),
                state.tools.assumed,
                state.turning,
                options.fromLine);
    }

    public Position zero() {
        return runs.get(0).zero();
    }

    @Override
    public void close() {
        runs.forEach(DialectRun::close);
    }

    private static Survey survey(Text text, Machine machine, Options options) {
        Survey survey = new Survey(machine, options.startupCode, options.dwellInMilliseconds);
        try (LineReader reader = text.open().get()) {
            Tape tape = new Tape(reader);
            boolean acts = false;
            long characters = 0;
            for (SourceLine line = tape.next(); line != null && !survey.isSettled(); line = tape.next()) {
                survey.note(line);
                acts |= survey.lastLineActs();
                characters += line.text().length();
                if (text.isStream()
                        && (line.number() == STREAM_LINES
                                || characters > STREAM_CHARACTERS
                                || (acts && !tape.ready()))) {
                    break;
                }
            }
        }
        return survey;
    }

    private DialectRun start(Dialect dialect, LineReader reader, Text text, Machine machine) {
        State state = new State(machine, options);
        try {
            Startup.run(state, dialect);
        } catch (RefusedException refused) {
            refusal = refused;
        }
        state.probing.runsToEnd = options.probesRunToEnd;
        Tape main = new Tape(reader);
        Flow flow = new Flow(
                state, main, new Subroutines(main, text.isStream() ? null : text.open(), text.file(), options));
        options.fromLine.ifPresent(flow::startFrom);
        return new DialectRun(state, flow, main);
    }

    /** Only the start of a stream was surveyed, and its dialect must not turn out wrong in silence. */
    private void watch(SourceLine line, Survey survey, Set<Dialect> started) {
        if (survey.isSettled()) {
            return;
        }
        survey.note(line);
        if (survey.evidence().marlinLine() != null) {
            throw ForeignPrograms.marlin();
        }
        Set<Dialect> now = survey.evidence().dialects();
        Dialect leading = runs.get(0).state.rules.dialect;
        if (!started.containsAll(now) || runs.stream().noneMatch(run -> now.contains(run.state.rules.dialect))) {
            Dialect other = Collections.min(now, Comparator.comparing(started::contains));
            throw new BlockError(
                    Fault.IN_DOUBT,
                    "this stream is being read as " + leading.key() + ", but by now it may be " + other.key() + ", as "
                            + survey.evidence().reason(other) + "; give --dialect, or read it from a file");
        }
    }

    /** Returns a run whose next instruction or error is not the leader's. */
    private @Nullable DialectRun dissenter() {
        DialectRun leader = runs.get(0);
        Instruction next = leader.peek();
        for (int i = 1; i < runs.size(); i++) {
            DialectRun run = runs.get(i);
            if (!Difference.same(next, run.peek())
                    || (next == null && (run.error() != null || leader.error() != null))) {
                return run;
            }
        }
        return null;
    }

    private void settleDialect() {
        ruleOut();
        DialectRun leader = runs.get(0);
        DialectRun other = dissenter();
        if (other == null) {
            return;
        }
        BlockError error = leader.error();
        if (error != null && runs.stream().allMatch(run -> run.error() != null)) {
            refusal = leader.refusal(error);
        } else {
            refuseDifference(leader, other);
        }
    }

    /** Shows the first moves that differ, as they tell a machinist more than the events before them. */
    private void refuseDifference(DialectRun leader, DialectRun other) {
        List<Ahead> own = leader.motion();
        List<Ahead> rival = other.motion();
        int same = Difference.agreed(
                own.stream().map(Ahead::instruction).toList(),
                rival.stream().map(Ahead::instruction).toList());
        boolean moves = same < Math.min(own.size(), rival.size());
        SourceLine one = moves ? own.get(same).source() : leader.source();
        SourceLine two = moves ? rival.get(same).source() : other.source();
        BlockError difference = Difference.refusal(
                leader.state.rules.dialect,
                Difference.described(moves ? own.get(same).instruction() : leader.peek(), leader.error()),
                other.state.rules.dialect,
                Difference.described(moves ? rival.get(same).instruction() : other.peek(), other.error()));
        refusal = difference.refusal(one.number() < two.number() ? one : two);
    }

    /** Drops the dialects that an error rules out. If all have errors, the one that gets furthest leads. */
    private void ruleOut() {
        for (DialectRun run : runs) {
            while (run.readAhead()) {
                // It reads as far as it can.
            }
        }
        if (runs.stream().allMatch(run -> run.error() != null)) {
            runs.sort(Comparator.comparingInt(run -> -run.state.line));
        }
        for (int i = runs.size() - 1; i >= 0; i--) {
            if (runs.size() > 1 && Difference.rulesOut(runs.get(i).error())) {
                runs.remove(i).close();
            }
        }
    }

    private void settleUnit() {
        if (runs.size() > 1) {
            ruleOut();
        }
        DialectRun leader = runs.get(0);
        while (leader.unitDoubt != null && leader.readAhead()) {
            // A later cut may rule inches out.
        }
        BlockError doubt = leader.unitDoubt == null ? null : leader.unitDoubt.refusal();
        BlockError error = leader.error();
        if (doubt != null && error != null) {
            refusal = leader.refusal(error);
        } else if (doubt != null) {
            refusal = doubt.refusal(leader.source());
        }
    }
}
