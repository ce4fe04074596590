package dev.kerf.gcode.internal.flow;

import dev.kerf.gcode.Event;
import dev.kerf.gcode.Instruction;
import dev.kerf.gcode.internal.mcodes.SpeedRun;
import dev.kerf.gcode.internal.state.State;
import dev.kerf.gcode.internal.state.UnitDoubt;
import dev.kerf.gcode.internal.text.BlockError;
import dev.kerf.gcode.internal.text.SourceLine;
import dev.kerf.gcode.internal.text.Tape;
import dev.kerf.machine.Diagnostic;
import dev.kerf.machine.Position;
import dev.kerf.machine.RefusedException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A program as one dialect reads it: its instructions, and then its end or its first error. */
final class DialectRun implements AutoCloseable {
    /** How far a doubt is followed in search of what settles it. */
    private static final int INSTRUCTIONS_AHEAD = 20_000;

    /** An instruction that has been read ahead, with the line that gave it and the program's zero after that line. */
    record Ahead(Instruction instruction, SourceLine source, Position zero) {}

    final State state;

    /** Watches the cuts that come before any G20 or G21. Null if the unit is stated, or no longer in doubt. */
    @Nullable
    UnitDoubt unitDoubt;

    /** Null unless the program has moved before naming its unit. */
    @Nullable
    String assumedUnit;

    /** Hears of each line after it has run. */
    Consumer<SourceLine> watcher = line -> {};

    private final Tape main;
    private final SpeedRun speeds = new SpeedRun();
    private final Deque<Ahead> ahead = new ArrayDeque<>();
    private final List<Diagnostic> warnings = new ArrayList<>();

    /** Null once the program has ended, which frees its loops and subroutines. */
    private @Nullable Flow flow;

    /** Whether the next line depends on what a live machine makes of the last. */
    private boolean waitsForMachine;

    private @Nullable BlockError error;
    private @Nullable RefusedException refusal;

    /** The zero that goes with the last instruction that was taken, if that had been read ahead. */
    private @Nullable Position zero;

    DialectRun(State state, Flow flow, Tape main) {
        this.state = state;
        this.flow = flow;
        this.main = main;
        state.warnings = warnings::add;
        unitDoubt = state.unit.stated ? null : new UnitDoubt(state);
    }

    /** Returns the next instruction, or null at the end or the error. */
    @Nullable
    Instruction peek() {
        if (!ahead.isEmpty()) {
            return ahead.getFirst().instruction();
        }
        while (flow != null && error == null && state.path.ready.isEmpty()) {
            step(flow);
        }
        return state.path.ready.peek();
    }

    /** Takes the instruction that {@link #peek()} gave. */
    Instruction take() {
        Ahead next = ahead.poll();
        zero = next == null ? null : next.zero();
        return next == null ? state.path.ready.remove() : next.instruction();
    }

    /** Returns the line that gave the next instruction or the error. */
    SourceLine source() {
        return ahead.isEmpty() ? state.source : ahead.getFirst().source();
    }

    Position zero() {
        return zero == null ? state.zero() : zero;
    }

    /** Reads one more line, and returns false if that would need a wait or an answer, or take it too far. */
    boolean readAhead() {
        if (flow == null || error != null || waitsForMachine || ahead.size() >= INSTRUCTIONS_AHEAD || !flow.ready()) {
            return false;
        }
        for (Position now = state.zero(); !state.path.ready.isEmpty(); ) {
            ahead.add(new Ahead(state.path.ready.remove(), state.source, now));
        }
        step(flow);
        return true;
    }

    /** Returns the moves and dwells that it has read, and that have not been taken. */
    List<Ahead> motion() {
        Position now = state.zero();
        return Stream.concat(ahead.stream(), state.path.ready.stream().map(each -> new Ahead(each, state.source, now)))
                .filter(each -> !(each.instruction() instanceof Event))
                .toList();
    }

    /** Returns the error that it has come to, which may lie beyond instructions that were read ahead. */
    @Nullable
    BlockError error() {
        return error;
    }

    /** Returns that error with the next few. */
    RefusedException refusal(BlockError first) {
        if (refusal == null) {
            refusal = flow == null ? first.refusal(state.source) : ErrorSearch.refusal(first, flow, state);
            state.path.ready.clear();
            ahead.clear();
        }
        return refusal;
    }

    /** Passes on the warnings so far. */
    void tell(Consumer<Diagnostic> listener) {
        if (!warnings.isEmpty()) {
            warnings.forEach(listener);
            warnings.clear();
        }
    }

    @Override
    public void close() {
        flow = null;
        ahead.clear();
        state.path.ready.clear();
        main.close();
    }

    static boolean needsAnswer(Instruction instruction) {
        return instruction instanceof Event event
                && (event.kind() == Event.Kind.PROBE || event.kind() == Event.Kind.INPUT);
    }

    /** In a tool change the operator may move the machine, and set its offsets. */
    private static boolean needsMachine(Instruction instruction) {
        return needsAnswer(instruction)
                || (instruction instanceof Event event && event.kind() == Event.Kind.TOOL_CHANGE);
    }

    private void step(Flow running) {
        try {
            boolean more = running.step();
            watcher.accept(state.source);
            flow = more ? running : null;
            waitsForMachine = false;
            if (state.isLive()) {
                state.path.ready.forEach(instruction -> waitsForMachine |= needsMachine(instruction));
            }
            speeds.thin(state.path.ready, !more);
            if (assumedUnit == null && !state.unit.named && state.path.moves > 0) {
                assumedUnit = state.modes.unit == 1 ? "mm" : "inch";
            }
            if (unitDoubt != null && !unitDoubt.follow()) {
                unitDoubt = null;
            }
        } catch (BlockError refused) {
            error = refused;
            state.path.ready.clear();
        }
    }
}
