package dev.kerf.gcode.internal.restart;

import dev.kerf.gcode.Feed;
import dev.kerf.gcode.Instruction;
import dev.kerf.gcode.PathMode;
import dev.kerf.gcode.internal.state.State;
import dev.kerf.machine.Position;

/** Watches the instructions that are passed over, and then takes the machine from its start to where they left it. */
public abstract sealed class Approach permits MillApproach, LatheApproach {
    final State state;
    RestartOutputs accessories = new RestartOutputs();

    Approach(State state) {
        this.state = state;
    }

    /** Takes an instruction that is passed over. */
    public abstract void pass(Instruction instruction);

    /** Returns whether there is a safe way to where the tool now is. */
    public boolean isKnown() {
        return true;
    }

    /** Gives the moves and events from the machine's start to {@code end}. */
    abstract void lead(Position end);

    /** Adds the approach to the toolpath. The program's own state is as it was. */
    public final void make() {
        state.onMotors(() -> {
            state.path.placement.forgetTool();
            Position programmed = state.position;
            Position end = state.path.position;
            state.path.column = 0;
            state.path.position = state.machine.start();
            lead(end);
            state.path.position = end;
            state.position = programmed;
        });
    }

    final Position here() {
        return state.path.position;
    }

    /** No corner of an approach is rounded, since each leg keeps clear of what the next goes past. */
    final void go(Position end, Feed feed) {
        state.moveTo(end, feed, PathMode.EXACT_STOP);
    }

    final void turnAs(Position end) {
        go(Position.of(here().x(), here().y(), here().z(), end.a(), end.b(), end.c()), Feed.RAPID);
    }
}
