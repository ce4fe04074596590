package dev.kerf.gcode.internal.flow;

import dev.kerf.gcode.Fault;
import dev.kerf.gcode.Move;
import dev.kerf.gcode.internal.lathe.ProfileCycles;
import dev.kerf.gcode.internal.motion.UnusedWords;
import dev.kerf.gcode.internal.state.State;
import dev.kerf.gcode.internal.state.Toolpath;
import dev.kerf.gcode.internal.syntax.Block;
import dev.kerf.gcode.internal.syntax.BlockReader;
import dev.kerf.gcode.internal.syntax.Code;
import dev.kerf.gcode.internal.syntax.Code.Group;
import dev.kerf.gcode.internal.syntax.Statement;
import dev.kerf.gcode.internal.text.BlockError;
import dev.kerf.gcode.internal.text.Cursor;
import dev.kerf.gcode.internal.text.Limits;
import dev.kerf.gcode.internal.text.SourceLine;
import dev.kerf.gcode.internal.text.Tape;
import dev.kerf.machine.Position;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Finds the lines of a lathe cycle's profile and follows them: to learn its shape, or as G70's finishing pass. */
final class Profiles {
    /** A profile that starts within this many lines of its cycle is taken to follow it, and is then passed over. */
    private static final int NEARBY_LINES = 50;

    /** How many profiles are remembered for a later G70. Others are searched for in the text. */
    private static final int REMEMBERED = 64;

    /** What copying the state costs, in steps. */
    private static final int TRACING_STEPS = 1000;

    private static final int X_AND_Z = Block.mask("XZ");

    /** G70 under way: its lines, and what it goes back to after them. */
    private record Finish(Flow lines, Position start, Code motion, SourceLine source, int line) {}

    private final State state;
    private final Subroutines subroutines;
    private final Map<List<Integer>, List<SourceLine>> remembered = new LinkedHashMap<>();
    private @Nullable Finish finish;

    Profiles(State state, Subroutines subroutines) {
        this.state = state;
        this.subroutines = subroutines;
    }

    /** Runs the next line of a finishing pass, and returns false if none is under way. */
    boolean step() {
        Finish running = finish;
        if (running == null) {
            return false;
        }
        if (!running.lines.step()) {
            finish = null;
            state.source = running.source;
            state.line = running.line;
            state.modes.motion = running.motion;
            ProfileCycles.returnTo(running.start, state);
        }
        return true;
    }

    /** Runs the cycle of a block that has just been read off a tape. */
    void run(Block block, Tape tape) {
        Code code = Objects.requireNonNull(block.code(Group.TURNING));
        ProfileCycles cycle = new ProfileCycles(block, code, state);
        List<SourceLine> lines = state.rules.lathe ? numbered(block, code, tape) : subroutine(block, code);
        if (code == Code.FINISH) {
            block.ignore(Block.bit('D')); // Haas's programs often repeat the depth of their G71.
            UnusedWords.refuse(block, state);
            finish = new Finish(follow(lines, state), state.position, state.modes.motion, state.source, state.line);
        } else {
            trace(lines, cycle);
        }
    }

    private Flow follow(List<SourceLine> lines, State on) {
        return Flow.ofProfile(on, lines, subroutines, state.line == state.source.number() ? 0 : state.line);
    }

    private void trace(List<SourceLine> lines, ProfileCycles cycle) {
        Position start = cycle.start();
        State tracer = state.tracer(start);
        Flow flow = follow(lines, tracer);
        List<Move> moves = new ArrayList<>();
        boolean placed = false;
        boolean approached = false;
        boolean bothAxes = false;
        if (!state.rules.lathe) {
            tracer.parameters.enter(tracer.parameters.noArguments());
        }
        try {
            while (flow.step()) {
                if (!placed && flow.block().hasAny(X_AND_Z)) {
                    placed = true;
                    approached = !Toolpath.same(start, tracer.position);
                    bothAxes = flow.block().has('X') && flow.block().has('Z');
                }
                collect(tracer, moves);
            }
            tracer.requireNoOpenCorner("the end of a profile", 0);
        } catch (BlockError error) {
            state.source = tracer.source;
            throw error;
        }
        state.path.spend(TRACING_STEPS);
        state.path.spendAs(tracer.path);
        // LinuxCNC passes over a first line that moves nothing, and takes the next for the approach.
        cycle.run(
                moves,
                approached || !state.rules.lathe,
                bothAxes,
                Objects.requireNonNullElse(tracer.lathe.profileCutter, state.compensation.cutter()));
    }

    private static void collect(State tracer, List<Move> moves) {
        while (!tracer.path.ready.isEmpty()) {
            if (tracer.path.ready.remove() instanceof Move move) {
                moves.add(move);
            }
        }
        requireShort(moves.size());
    }

    private static void requireShort(int size) {
        if (size > Limits.PROFILE_MOVES) {
            throw Limits.exceeded(
                    Limits.PROFILE_MOVES, 0, "this profile has more than %s lines or moves; check where it ends");
        }
    }

    private List<SourceLine> subroutine(Block block, Code code) {
        String label = Statement.label(block.require('Q', code, "the number of the subroutine that holds the profile"));
        Subroutines.Body body = subroutines.find(label);
        if (body == null || body.lines().isEmpty()) {
            throw block.error(
                    Fault.CONTROL_FLOW,
                    'Q',
                    "there is no subroutine o" + label + " for this cycle's profile; define it, or give --dialect"
                            + " fanuc-lathe if P and Q are line numbers");
        }
        return body.lines().subList(0, body.lines().size() - 1);
    }

    private List<SourceLine> numbered(Block block, Code code, Tape tape) {
        block.require('P', code, "the N number of the profile's first line");
        block.require('Q', code, "the N number of the profile's last line");
        int first = block.whole('P', Integer.MAX_VALUE, "an N number");
        int last = block.whole('Q', Integer.MAX_VALUE, "an N number");
        List<Integer> key = List.of(first, last);
        List<SourceLine> lines = code == Code.FINISH ? null : following(tape, first, last);
        lines = lines == null ? remembered.get(key) : lines;
        if (lines == null) {
            lines = subroutines.search(text -> anywhere(text, first, last));
        }
        if (lines.isEmpty()) {
            throw block.error(
                    Fault.CONTROL_FLOW,
                    code,
                    "there is no profile from N" + first + " to N" + last
                            + " for this roughing or finishing cycle; number its first and last lines so");
        }
        remembered.put(key, lines);
        if (remembered.size() > REMEMBERED) {
            remembered.remove(remembered.keySet().iterator().next());
        }
        return lines;
    }

    /** Takes a profile off the tape if it comes next, and otherwise leaves the tape as it is. */
    private @Nullable List<SourceLine> following(Tape tape, int first, int last) {
        int mark = tape.mark();
        try {
            boolean skips = false;
            SourceLine line = tape.next();
            for (int count = 0;
                    line != null && count < NEARBY_LINES && BlockReader.lineNumber(line) != first;
                    count++) {
                skips |= hasCode(line);
                line = tape.next();
            }
            List<SourceLine> lines =
                    line == null || BlockReader.lineNumber(line) != first ? null : until(line, tape, last);
            if (lines == null) {
                tape.rewind(mark);
            } else if (skips) {
                state.warn(
                        "before profile",
                        0,
                        "the lines between this cycle and N" + first + " are not run, as the program goes on after N"
                                + last + "; move them above the cycle");
            }
            return lines;
        } finally {
            tape.unmark();
        }
    }

    /** Returns the last profile with these numbers that starts before the cycle, or else the first after it, if any. */
    private List<SourceLine> anywhere(Tape tape, int first, int last) {
        List<SourceLine> found = List.of();
        for (SourceLine line = tape.next(); line != null; line = tape.next()) {
            state.path.spend(Flow.cost(line));
            if (!found.isEmpty() && line.number() > state.source.number()) {
                break;
            }
            List<SourceLine> lines = BlockReader.lineNumber(line) == first ? until(line, tape, last) : null;
            found = lines == null ? found : lines;
        }
        return found;
    }

    private static @Nullable List<SourceLine> until(SourceLine head, Tape tape, int last) {
        List<SourceLine> lines = new ArrayList<>();
        Tape.Allowance allowance = new Tape.Allowance();
        for (SourceLine line = head; line != null; line = tape.next()) {
            lines.add(allowance.admit(line));
            requireShort(lines.size());
            if (BlockReader.lineNumber(line) == last) {
                return lines;
            }
        }
        return null;
    }

    private static boolean hasCode(SourceLine line) {
        Cursor cursor = new Cursor(line.text());
        BlockReader.skipPrefix(cursor);
        return cursor.peek() != '(' && !cursor.atEnd();
    }
}
