package dev.kerf.run.feed;

import dev.kerf.gcode.Event;
import dev.kerf.gcode.Instruction;
import dev.kerf.gcode.Move;
import dev.kerf.machine.Machine;
import dev.kerf.plan.Planner;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Refuses, a line at a time, the threads that a plan would refuse. No later line is known, so each must leave a pass that could
 * end there.
 *
 * @param pass what there is of a pass that the next line may go on with
 */
public record ThreadCheck(Machine machine, List<Instruction> pass) {
    /** Bounds the work for a line: only so many instructions of a long pass are kept. */
    private static final int MOST_KEPT = 1000;

    /** Starts with no pass in hand, as on a machine that stands. */
    ThreadCheck(Machine machine) {
        this(machine, List.of());
    }

    /** Returns whether an instruction is a move of a thread or a tap. */
    public static boolean isGeared(Instruction instruction) {
        return instruction instanceof Move move && move.feedControl().gearing().followsAngle();
    }

    /** Returns whether a pass may go on after an instruction that is part of it, or follows it. */
    public static boolean leavesPassOpen(Instruction instruction) {
        return isGeared(instruction)
                || (instruction instanceof Event event && !event.kind().stopsMotion());
    }

    /**
     * Returns the check for the line after this one.
     *
     * @throws dev.kerf.machine.RefusedException if the line has a thread that cannot be cut
     */
    ThreadCheck after(List<? extends Instruction> line) {
        boolean threads = line.stream().anyMatch(ThreadCheck::isGeared);
        if (!threads && pass.isEmpty()) {
            return this;
        }
        List<Instruction> all = new ArrayList<>(pass);
        all.addAll(line);
        if (threads) {
            Consumer<Instruction> check = Planner.check(machine);
            all.forEach(check);
            check.accept(new Event.Command(0, Event.Kind.END, 0));
        }
        int start = all.size();
        while (start > Math.max(0, all.size() - MOST_KEPT) && leavesPassOpen(all.get(start - 1))) {
            start--;
        }
        return new ThreadCheck(machine, List.copyOf(all.subList(start, all.size())));
    }
}
