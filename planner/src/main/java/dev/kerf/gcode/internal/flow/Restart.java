package dev.kerf.gcode.internal.flow;

import dev.kerf.gcode.Arc.Plane;
import dev.kerf.gcode.Fault;
import dev.kerf.gcode.Instruction;
import dev.kerf.gcode.internal.restart.Approach;
import dev.kerf.gcode.internal.restart.LatheApproach;
import dev.kerf.gcode.internal.restart.MillApproach;
import dev.kerf.gcode.internal.state.State;
import dev.kerf.gcode.internal.text.BlockError;
import dev.kerf.gcode.internal.text.SourceLine;
import dev.kerf.machine.Axis;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** Starts a program at one of its lines. Those before it are run for their modes, and their instructions are dropped. */
final class Restart {
    /** How far beyond the wanted line a better one is looked for. */
    private static final int LINES_BEYOND = 1_000_000;

    private static final String IN_LOOP = "it is inside a loop";

    private final Flow flow;
    private final Calls calls;
    private final State state;
    private final int wanted;

    /** Both watch, since a program may show only late that it is a lathe's. */
    private final Approach mill;

    private final Approach lathe;

    /** The lines of the main program that have run, and those of them that would do for a start. */
    private final BitSet visited = new BitSet();

    private final BitSet suitable = new BitSet();
    private int lastLine;
    private boolean started;

    /** Why the wanted line will not do, and that line. */
    private @Nullable String objection;

    private SourceLine blamed;

    Restart(Flow flow, Calls calls, State state, int wanted) {
        this.flow = flow;
        this.calls = calls;
        this.state = state;
        this.wanted = wanted;
        mill = new MillApproach(state);
        lathe = new LatheApproach(state);
        blamed = state.source;
    }

    /** Runs one line, and returns false once the program has ended. */
    boolean step() {
        boolean more = runLine();
        if (objection != null) {
            readOn(more);
            throw refusal(objection);
        }
        if (!more && !started) {
            blamed = new SourceLine(state.source.source(), 0, "");
            throw refusal(
                    wanted > state.source.number()
                            ? "the program ends at line " + state.source.number()
                            : "the program passes over it, as it does a cycle's profile, a subroutine or a branch that"
                                    + " is not taken");
        }
        return more;
    }

    /** Hears of a line of the program's own file that is about to run. */
    void reach(SourceLine line) {
        int number = line.number();
        if (number - wanted > LINES_BEYOND || (started && calls.isInCall())) {
            return;
        }
        String obstacle = obstacle(number);
        if (!calls.isInCall()) {
            // A loop that GOTO makes shows only in its second pass. The line that it goes back to is not inside it.
            boolean head = number <= lastLine;
            lastLine = number;
            if (visited.get(number) && head) {
                return;
            }
            obstacle = visited.get(number) ? IN_LOOP : obstacle;
            visited.set(number);
            suitable.set(number, obstacle == null);
        }
        if (number == wanted && objection == null) {
            objection = obstacle;
            blamed = line;
            if (obstacle == null) {
                started = true;
                approach().make();
            }
        }
    }

    private boolean runLine() {
        boolean more = flow.runLine();
        while (!started && !state.path.ready.isEmpty()) {
            Instruction instruction = state.path.ready.remove();
            mill.pass(instruction);
            lathe.pass(instruction);
        }
        return more;
    }

    private Approach approach() {
        return state.turning || (state.modes.plane == Plane.XZ && !state.machine.has(Axis.Y)) ? lathe : mill;
    }

    private @Nullable String obstacle(int number) {
        Calls.Call call = calls.current();
        if (calls.isInCall()) {
            return "it is inside a call of " + call.label;
        } else if (call.structures.isInLoop() || call.jumps.isInLoop(number)) {
            return IN_LOOP;
        } else if (state.compensation.isActive()) {
            return "it is under cutter compensation";
        } else if (state.hasOpenCorner() || state.nurbs != null) {
            return "it completes the corner or the spline that the lines before it begin";
        } else if (state.probing.contact != null && !state.options.probesRunToEnd) {
            return "it follows a probing move, whose result is not known unless that is run";
        }
        return approach().isKnown() ? null : "the tool has not been in front of the work for too many moves";
    }

    /** Runs the rest as far as it can be had, to learn which lines would do. */
    private void readOn(boolean any) {
        state.silence();
        try {
            for (boolean more = any; more && flow.ready(); more = runLine()) {
                if (started) {
                    state.path.ready.clear();
                }
            }
        } catch (BlockError later) {
            // It is reported when the program is run from a line that will do.
        }
    }

    private BlockError refusal(String reason) {
        int before = suitable.previousSetBit(wanted - 1);
        int after = suitable.nextSetBit(wanted);
        state.source = blamed;
        return new BlockError(
                Fault.CONTROL_FLOW,
                "cannot start from line " + wanted + ", since " + reason
                        + (before > 0 ? "; start from line " + before : "")
                        + (before > 0 && after > 0 ? ", or from line " + after + " to leave that part out" : ""));
    }
}
