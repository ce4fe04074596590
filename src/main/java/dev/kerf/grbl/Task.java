package dev.kerf.grbl;

import dev.kerf.gcode.Dwell;
import dev.kerf.gcode.Event;
import dev.kerf.gcode.Instruction;
import dev.kerf.run.Session;
import dev.kerf.run.SessionState;
import java.util.ArrayDeque;
import java.util.List;

/** A line that has been accepted, and whose {@code ok} waits until the session has taken or carried out its work. */
final class Task {
    private final ArrayDeque<Instruction> instructions;
    private final boolean waitsAfter;
    private final Runnable onStart;
    private final boolean waitsBefore;
    private boolean started;

    /**
     * Prepares a line's work.
     *
     * @param waitsBefore the machine finishes what came before, as when an offset changes
     * @param onStart run just before the first instruction is fed
     * @param waitsAfter the machine finishes this line too, as for a dwell, which senders use to wait for it
     */
    Task(List<Instruction> instructions, boolean waitsBefore, Runnable onStart, boolean waitsAfter) {
        this.instructions = new ArrayDeque<>(instructions);
        this.waitsBefore = waitsBefore;
        this.onStart = onStart;
        this.waitsAfter = waitsAfter;
    }

    /** Does what can be done without waiting, and returns whether that was all. */
    boolean advance(Session session) {
        if (!started) {
            if (waitsBefore && !isIdle(session)) {
                return false;
            }
            started = true;
            onStart.run();
        }
        while (!instructions.isEmpty() && session.offer(instructions.getFirst())) {
            instructions.remove();
        }
        return instructions.isEmpty() && (!waitsAfter || isIdle(session));
    }

    /** Whether this is an event that a machine at rest carries out at once. */
    static boolean takesNoTime(Instruction instruction) {
        return instruction instanceof Event event
                && event.kind() != Event.Kind.PAUSE
                && event.kind() != Event.Kind.OPTIONAL_PAUSE;
    }

    /** Whether Grbl answers only once this is over. */
    static boolean isWaitedFor(Instruction instruction) {
        return instruction instanceof Dwell
                || (instruction instanceof Event event && (!takesNoTime(event) || event.kind() == Event.Kind.END));
    }

    private static boolean isIdle(Session session) {
        return session.status().state() == SessionState.IDLE;
    }
}
