package dev.kerf.plan;

import dev.kerf.gcode.Event;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Machine;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads spans on the machine's clock. The machine waits at each stop for the next tick, so a sample falls on it. */
final class SampledPlan implements Trajectory {
    /** The end of a dwell or of the program counts as reached this share of a tick early, so that round times stay round. */
    static final double ARRIVED = 1e-4;

    private final Machine machine;
    private final ProgramPlan plan;
    private final double period;
    private final MotionState state = new MotionState();
    private final List<Event> events = new ArrayList<>();
    private final ArrayDeque<Span> ahead = new ArrayDeque<>();
    private @Nullable Span span;
    private long tick;

    /** The next tick is at {@code phase + ticksInSpan × period} in the span, which keeps rounding from piling up. */
    private double phase;

    private long ticksInSpan;
    private boolean leavingStop;

    SampledPlan(Machine machine, ProgramPlan plan) {
        this.machine = machine;
        this.plan = plan;
        period = machine.period();
    }

    @Override
    public Machine machine() {
        return machine;
    }

    @Override
    public int fallbackStops() {
        return plan.fallbackStops();
    }

    @Override
    public boolean next(Setpoint setpoint) {
        if (tick == 0) {
            System.arraycopy(machine.start().toArray(), 0, state.position, 0, Axis.COUNT);
            state.pace = 1;
            leaveStop();
            fill(setpoint, null);
            return true;
        }
        if (leavingStop && span != null) {
            leavingStop = false;
            // A span's own events wait until it has begun.
            events.addAll(span.events());
        }
        for (Span current = span; current != null; current = span) {
            double time = phase + ticksInSpan * period;
            if (current.endsAtRest() && arrives(current, time)) {
                current.sample(current.duration(), state);
                leaveStop();
            } else if (time <= current.duration()) {
                current.sample(time, state);
                ticksInSpan++;
            } else {
                span = nextSpan();
                phase = time - current.duration();
                ticksInSpan = 0;
                if (span != null && !span.events().isEmpty()) {
                    events.addAll(span.events());
                }
                continue;
            }
            fill(setpoint, current);
            return true;
        }
        plan.rethrowFailure();
        return false;
    }

    /** A move that another follows must end in full, or their jerks would add. */
    private boolean arrives(Span current, double time) {
        double left = current.duration() - time;
        return left <= 0 || (left <= ARRIVED * period && (current.move() == null || isLast()));
    }

    /** Looks ahead for a span that lasts. */
    private boolean isLast() {
        while (ahead.isEmpty() || ahead.getLast().duration() == 0) {
            Span next = plan.next();
            if (next == null) {
                return true;
            }
            ahead.add(next);
        }
        return false;
    }

    private @Nullable Span nextSpan() {
        return ahead.isEmpty() ? plan.next() : ahead.remove();
    }

    /** Takes the events that happen at this stop, and starts the next span that lasts on this tick. */
    private void leaveStop() {
        span = nextSpan();
        while (span != null && span.duration() == 0) {
            events.addAll(span.events());
            span = nextSpan();
        }
        phase = 0;
        ticksInSpan = 1;
        leavingStop = true;
    }

    private void fill(Setpoint setpoint, @Nullable Span current) {
        System.arraycopy(state.position, 0, setpoint.position, 0, Axis.COUNT);
        setpoint.time = tick++ * period;
        setpoint.line = current == null ? 0 : current.line();
        setpoint.move = current == null ? null : current.move();
        setpoint.limit = state.limit;
        setpoint.pace = state.pace;
        setpoint.events = events.isEmpty() ? List.of() : List.copyOf(events);
        events.clear();
    }

    @Override
    public void close() {
        plan.close();
    }
}
