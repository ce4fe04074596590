package dev.kerf.gcode.internal.state;

import dev.kerf.gcode.Fault;
import dev.kerf.gcode.Instruction;
import dev.kerf.gcode.Move;
import dev.kerf.gcode.internal.text.BlockError;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The way to the toolpath for moves whose end the next move settles: through a rounding or a chamfer, and then compensation. */
public final class HeldMoves {
    private static final int MOST_HELD_BY_CORNER = 16;

    /** The corner that the next move is to end in. */
    public @Nullable Corner nextCorner;

    /** Whether cutter compensation has only the default tool's size, and should give it up where it does not fit. */
    public boolean standInTool;

    private final State state;
    private Corner.@Nullable Open openCorner;

    HeldMoves(State state) {
        this.state = state;
    }

    /** Takes over what lasts from one line to the next. */
    void copyFrom(HeldMoves other) {
        openCorner = other.openCorner;
        standInTool = other.standInTool;
    }

    boolean hasCorner() {
        return openCorner != null;
    }

    void addMove(Move programmed) {
        Move move = programmed;
        Corner.Open open = openCorner;
        Corner next = nextCorner;
        openCorner = null;
        nextCorner = null;
        if (open != null) {
            List<Move> parts = open.corner().join(open.move(), move, state.path.column);
            pass(parts.get(0));
            pass(parts.get(1));
            open.held().forEach(this::add);
            move = parts.get(2);
        }
        if (next == null) {
            pass(move);
        } else {
            openCorner = new Corner.Open(next, move, List.of());
        }
    }

    /** Adds a dwell or an event after the moves so far. */
    void add(Instruction instruction) {
        if (openCorner != null) {
            List<Instruction> held = new ArrayList<>(openCorner.held());
            held.add(instruction);
            if (held.size() > MOST_HELD_BY_CORNER) {
                state.requireNoOpenCorner("so long a run of commands", 0);
            }
            openCorner = new Corner.Open(openCorner.corner(), openCorner.move(), held);
        } else if (!state.compensation.hold(instruction)) {
            state.path.add(instruction);
        }
    }

    void drop() {
        state.compensation.drop();
        openCorner = null;
        nextCorner = null;
    }

    private void pass(Move move) {
        if (!state.compensation.isActive()) {
            state.path.follow(move);
            return;
        }
        try {
            state.compensation.add(move);
        } catch (BlockError misfit) {
            if (!standInTool || misfit.fault() != Fault.COMPENSATION) {
                throw misfit;
            }
            state.assume(
                    "default tool",
                    state.path.column,
                    "the machine's default tool does not fit here, so it is not this program's, and the rest of the"
                            + " contour is planned as programmed; give the tool's own diameter in the machine file");
            state.compensation.abandon();
            state.path.follow(move);
        }
    }
}
