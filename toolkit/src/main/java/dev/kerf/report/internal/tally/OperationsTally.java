package dev.kerf.report.internal.tally;

import dev.kerf.gcode.Event;
import dev.kerf.plan.Setpoint;
import dev.kerf.plan.Setpoint.ThreadPass;
import dev.kerf.plan.Setpoint.Wait;
import dev.kerf.report.Summary.Operations;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Adds up a job's {@link Operations}. */
final class OperationsTally {
    private static final int MOST_THREADS = 100;

    private static final class Account {
        long ticks;
        long cuttingTicks;
    }

    private final long[] waitTicks = new long[Wait.values().length];
    private final Map<Integer, Account> tools = new LinkedHashMap<>();
    private final Map<Integer, Operations.Threading> threads = new LinkedHashMap<>();
    private Account tool = account(0);

    /** The tool of the ticks to come. The tick of a change ends the period of the tool before. */
    private Account nextTool = tool;

    private @Nullable ThreadPass pass;

    /** Looks at a tick that starts a run of ticks that are alike. */
    @SuppressWarnings("ReferenceEquality") // Two passes may have equal figures.
    void see(Setpoint setpoint) {
        tool = nextTool;
        List<Event> events = setpoint.events();
        for (int i = 0; i < events.size(); i++) {
            if (events.get(i).kind() == Event.Kind.TOOL_CHANGE) {
                nextTool = account((int) events.get(i).value());
            }
        }
        ThreadPass now = setpoint.threadPass();
        if (now != null && now != pass && (threads.size() < MOST_THREADS || threads.containsKey(now.line()))) {
            threads.merge(now.line(), new Operations.Threading(1, now), OperationsTally::both);
        }
        pass = now;
    }

    private static Operations.Threading both(Operations.Threading earlier, Operations.Threading next) {
        ThreadPass last = next.worst();
        double runIn = Math.max(earlier.worst().runIn(), last.runIn());
        double runOut = Math.max(earlier.worst().runOut(), last.runOut());
        return new Operations.Threading(
                earlier.passes() + 1, new ThreadPass(last.line(), last.pitch(), last.length(), runIn, runOut));
    }

    private Account account(int number) {
        return tools.computeIfAbsent(number, unused -> new Account());
    }

    /** Books that run. */
    void add(long ticks, Wait wait, boolean cutting) {
        waitTicks[wait.ordinal()] += ticks;
        tool.ticks += ticks;
        tool.cuttingTicks += cutting ? ticks : 0;
    }

    Operations finish(double period) {
        return new Operations(
                waitTicks[Wait.SPINDLE.ordinal()] * period,
                waitTicks[Wait.TOOL_CHANGE.ordinal()] * period,
                tools.entrySet().stream()
                        .filter(entry -> entry.getValue().ticks > 0)
                        .map(entry -> new Operations.ToolTime(
                                entry.getKey(),
                                entry.getValue().ticks * period,
                                entry.getValue().cuttingTicks * period))
                        .toList(),
                List.copyOf(threads.values()));
    }
}
