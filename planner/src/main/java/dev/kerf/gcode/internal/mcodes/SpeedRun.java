package dev.kerf.gcode.internal.mcodes;

import dev.kerf.gcode.Event;
import dev.kerf.gcode.Instruction;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * Thins a very long run of lines that only set S. They all fall on one tick, where the last overrides the rest, and the
 * planner and the checker would each have to hold them all until the next move.
 */
public final class SpeedRun {
    /** So many in a row are given as they are, which is more than any ordinary program has. */
    private static final int KEPT = 1000;

    private int length;
    private @Nullable Instruction held;

    /** Takes the instructions of the line that has just been run; {@code ended} if no other will follow. */
    public void thin(Deque<Instruction> line, boolean ended) {
        if (line.isEmpty() && !ended) {
            return;
        }
        boolean onlySpeed = line.size() == 1
                && line.getFirst() instanceof Event.Command event
                && event.kind() == Event.Kind.SPINDLE_SPEED;
        length = onlySpeed ? Math.min(length, KEPT) + 1 : 0;
        if (length > KEPT && !ended) {
            held = line.remove();
        } else if (held != null) {
            line.addFirst(held);
            held = null;
        }
    }
}
