package dev.kerf.report.internal.tally;

import dev.kerf.gcode.Event;
import dev.kerf.gcode.Instruction;
import dev.kerf.gcode.Line;
import dev.kerf.gcode.Move;
import dev.kerf.report.Summary;
import java.util.concurrent.atomic.AtomicLong;

/** Counts what a program holds. One thread may count while another asks. */
public final class Census {
    private final AtomicLong moves = new AtomicLong();
    private final AtomicLong toolChanges = new AtomicLong();
    private final AtomicLong pauses = new AtomicLong();

    public void add(Instruction instruction) {
        // The classes come before the interface, for which Java 17's test is many times slower.
        if (instruction instanceof Event.Command event) {
            if (event.kind() == Event.Kind.TOOL_CHANGE) {
                toolChanges.incrementAndGet();
            } else if (event.kind() == Event.Kind.PAUSE || event.kind() == Event.Kind.OPTIONAL_PAUSE) {
                pauses.incrementAndGet();
            }
        } else if (instruction instanceof Line || instruction instanceof Move) {
            // With one writer, this needs none of the cost of an atomic addition.
            moves.setRelease(moves.getPlain() + 1);
        }
    }

    long moves() {
        return moves.get();
    }

    Summary.Contents contents() {
        return new Summary.Contents(false, moves.get(), toolChanges.get(), pauses.get(), 1);
    }
}
