package dev.kerf.report;

import dev.kerf.plan.Setpoint.ThreadPass;
import java.util.List;

/**
 * What a job spends on its spindle, its tools and its threads. The two waits and the {@link Summary.Phases} add up to the cycle time.
 *
 * @param spindleSeconds for which the axes wait for the spindle to reach a speed or an angle
 * @param toolChangeSeconds for which they wait for tool changes
 * @param tools in the order of their first use
 * @param threads by line, in the order of their first pass; the first hundred
 */
public record Operations(
        double spindleSeconds, double toolChangeSeconds, List<ToolTime> tools, List<Threading> threads) {
    /** No waits, no tools and no threads. */
    public static final Operations NONE = new Operations(0, 0, List.of(), List.of());

    /** Keeps its own copies. */
    public Operations {
        tools = List.copyOf(tools);
        threads = List.copyOf(threads);
    }

    /**
     * The time for which a tool is in use, from the start of the change to it.
     *
     * @param tool its number; 0 stands for whatever is in the spindle before the first change
     * @param seconds all of that time
     * @param cuttingSeconds the part of it that goes on feed moves
     */
    public record ToolTime(int tool, double seconds, double cuttingSeconds) {}

    /**
     * The passes that one line cuts.
     *
     * @param passes how many there are
     * @param worst the last of them, with the longest run-in and the longest run-out of any
     */
    public record Threading(long passes, ThreadPass worst) {}
}
