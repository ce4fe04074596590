package dev.kerf.plan;

import dev.kerf.gcode.Event;
import dev.kerf.gcode.Instruction;
import dev.kerf.gcode.Move;
import dev.kerf.machine.Machine;
import dev.kerf.plan.internal.path.Travel;
import dev.kerf.plan.internal.play.ProgramTrajectory;
import dev.kerf.plan.internal.sync.SyncPointFinder;
import java.util.Iterator;
import java.util.function.Consumer;

/**
 * Plans a program's motion for one machine. No axis passes its velocity, acceleration or jerk limit or its travel, the
 * speed stays within the feed, and the tool stays within the tolerance of the path. Corners are cut on their inside, never into
 * a floor or a wall. Memory does not grow with the program.
 *
 * <p>Where no blend passes the checks, it stops at a junction halfway, and halves again until the trouble lies between two
 * stops. It uses no more tolerance than can gain speed: at F100 the built-in mill uses about 0.01 mm, whatever G64 P allows.
 *
 * <p>A point within 0.2% of the tolerance of the one before it is dropped, unless the feed asks for time there. A step
 * backwards of less than 0.0005 mm is taken for rounding, and not for a reversal.
 *
 * <p>It looks at most 20,000 moves ahead, or 80,000 along a straight line. If the machine needs more than that to brake, it
 * slows down now and then, and along a straight cut the checker reports that as a dip.
 */
public final class Planner {
    private Planner() {}

    /**
     * Plans as the trajectory is read, on all cores. The first move must start at {@link Machine#start()}. Closing the
     * trajectory closes the program too, if that can be closed.
     */
    public static Trajectory plan(Machine machine, Iterator<? extends Instruction> program) {
        return plan(machine, program, Runtime.getRuntime().availableProcessors());
    }

    /**
     * Returns what refuses a program as planning would, but far sooner. Give it the instructions in order, and an
     * {@link Event.Kind#END} after the last. It throws a {@link
     * dev.kerf.machine.RefusedException} for a move that leaves the travel, and for a thread that cannot be cut.
     */
    public static Consumer<Instruction> check(Machine machine) {
        Consumer<Instruction> travel = instruction -> {
            if (!(instruction instanceof Event.Command) && instruction instanceof Move move) {
                Travel.check(machine, move);
            }
        };
        return new SyncPointFinder(machine, travel, task -> {})::add;
    }

    /** Plans on {@code threads} threads; 1 means the caller's alone. The trajectory does not depend on the number. */
    public static Trajectory plan(Machine machine, Iterator<? extends Instruction> program, int threads) {
        if (threads < 1) {
            throw new IllegalArgumentException("planning needs at least one thread, not " + threads);
        }
        return new ProgramTrajectory(machine, program, threads);
    }
}
