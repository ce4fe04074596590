package dev.kerf.gcode.internal.restart;

import dev.kerf.gcode.Dwell;
import dev.kerf.gcode.Event;
import dev.kerf.gcode.Feed;
import dev.kerf.gcode.Instruction;
import dev.kerf.gcode.Move;
import dev.kerf.gcode.internal.state.State;
import dev.kerf.gcode.internal.text.Limits;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Position;
import java.util.ArrayList;
import java.util.List;

/**
 * A lathe's approach. No straight line is safe into a bore or an undercut, and the moves do not say whether the tool is
 * in one. So it goes to the last place where the program stood in front of the work or changed its tool, and from there
 * follows the program's own path, which has been cut before.
 */
public final class LatheApproach extends Approach {
    /** The last such place. {@link #accessories} are as they were there. */
    private Position entry;

    /** What the program has done since, as long as that is short enough to keep. */
    private final List<Instruction> since = new ArrayList<>();

    /** The accessories as they are now. */
    private final RestartOutputs latest = new RestartOutputs();

    private boolean tooFar;
    private Position position;

    /** The X that was furthest from the spindle's axis. */
    private double outermost;

    /** The highest Z of any cut. */
    private double front = Double.NEGATIVE_INFINITY;

    public LatheApproach(State state) {
        super(state);
        entry = state.machine.start();
        position = entry;
        outermost = entry.x();
    }

    @Override
    public void pass(Instruction instruction) {
        if (latest.accept(instruction) && instruction instanceof Event event) {
            keep(event, event.kind() == Event.Kind.TOOL_CHANGE);
        } else if (instruction instanceof Dwell) {
            keep(instruction, false);
        } else if (instruction instanceof Move move) {
            position = move.end();
            Position zero = state.frames.toMachine(new double[Axis.COUNT], Position.ZERO);
            outermost = Math.abs(position.x() - zero.x()) > Math.abs(outermost - zero.x()) ? position.x() : outermost;
            boolean rapid = move.feed().isRapid();
            front = rapid ? front : Math.max(front, Math.max(move.start().z(), position.z()));
            keep(move, rapid && position.z() >= front && position.z() > zero.z());
        }
    }

    private void keep(Instruction instruction, boolean clear) {
        if (clear) {
            entry = position;
            accessories = latest.copy();
            since.clear();
        }
        tooFar = since.size() == Limits.PROFILE_MOVES;
        if (!clear && !tooFar) {
            since.add(instruction);
        }
    }

    @Override
    public boolean isKnown() {
        return !tooFar;
    }

    @Override
    void lead(Position end) {
        if (!entry.equals(here())) {
            go(here().with(Axis.X, outermost), Feed.RAPID);
            go(here().with(Axis.Z, entry.z()), Feed.RAPID);
        }
        accessories.loadTool(state);
        turnAs(entry);
        accessories.switchOn(state);
        go(entry, Feed.RAPID);
        accessories.setPorts(state);
        state.path.ready.addAll(since);
    }
}
