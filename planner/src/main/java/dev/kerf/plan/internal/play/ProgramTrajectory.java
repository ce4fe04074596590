package dev.kerf.plan.internal.play;

import dev.kerf.gcode.Instruction;
import dev.kerf.machine.Machine;
import dev.kerf.plan.Setpoint;
import dev.kerf.plan.Trajectory;
import dev.kerf.plan.internal.chord.Bounds;
import dev.kerf.plan.internal.span.Playhead;
import dev.kerf.plan.internal.span.Span;
import dev.kerf.plan.internal.span.SpanLink;
import dev.kerf.plan.internal.sync.SpindleState;
import dev.kerf.plan.internal.sync.SpindleSync;
import dev.kerf.plan.internal.window.LookAhead;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** Plays a whole program with no operator. The clock waits for the planner, so each tick is made when it is asked for. */
public final class ProgramTrajectory implements Trajectory {
    private final Machine machine;
    private final LookAhead plan;
    private final SpindleState spindle;
    private final RateStepper stepper;
    private final RateRouter router;
    private final Player player;

    private RateDemand demand = RateDemand.AS_PROGRAMMED;
    private long tick;
    private long steadyTicks;

    /** Whether steady ticks have been skipped since the tick that is playing. */
    private boolean skipped;

    private boolean closed;

    public ProgramTrajectory(Machine machine, Iterator<? extends Instruction> program, int threads) {
        this(machine, program, threads, FilterChain.standard());
    }

    ProgramTrajectory(Machine machine, Iterator<? extends Instruction> program, int threads, FilterChain filters) {
        this.machine = machine;
        plan = new LookAhead(new Bounds(machine), program, threads);
        spindle = new SpindleState(machine);
        SpanLink head = SpanLink.standingAt(machine.start());
        stepper = new RateStepper(machine, new Queue(), head);
        router = new RateRouter(stepper, machine.period());
        player = new Player(machine, head, spindle, filters);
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
    public void senseSpindle(double angle, int ticksBeforeNext) {
        player.senseSpindle(angle, ticksBeforeNext);
        steadyTicks = player.isSpindleSteady() ? steadyTicks : 0;
    }

    @Override
    public boolean next(Setpoint setpoint) {
        if (closed) {
            throw new IllegalStateException("the trajectory is closed");
        }
        if (steadyTicks > 0) {
            skip(1, setpoint);
            return true;
        }
        if (spindle.share() != demand.spindle()) {
            demand = new RateDemand(false, 1, 1, spindle.share());
        }
        if (tick == 0) {
            // The first tick gets the events that come before any motion.
            player.continueFrom(stepper.coastPastEvents(player.playing(), 0));
        } else if (!player.isBusy() && !prepareNext() && player.isSettled()) {
            plan.rethrowFailure();
            return false;
        }
        player.play(tick++, setpoint, SpindleSync.Demand.GO);
        long steady = stepper.steadySteps(player.playing());
        steadyTicks = steady > 0 && player.maySkip(setpoint) ? steady : 0;
        return true;
    }

    /** Sees that there is a tick to play, or returns false at the plan's end. Nothing can be late, so no stop is kept in reserve. */
    private boolean prepareNext() {
        if (skipped) {
            player.continueFrom(stepper.restart());
            skipped = false;
        }
        PlanTick from = player.playing();
        if (from.isLast()) {
            if (stepper.isEnd(from)) {
                return false;
            }
            router.extend(from, demand);
        }
        return true;
    }

    @Override
    public long steadyTicks() {
        return steadyTicks;
    }

    @Override
    public void skip(long ticks, Setpoint setpoint) {
        if (ticks < 1 || ticks > steadyTicks) {
            throw new IllegalArgumentException("cannot skip " + ticks + " of " + steadyTicks + " steady ticks");
        }
        steadyTicks -= ticks;
        tick += ticks;
        skipped = true;
        stepper.skip(ticks, setpoint);
        player.skip(ticks, tick - 1, setpoint);
    }

    @Override
    public void close() {
        closed = true;
        steadyTicks = 0;
        plan.close();
    }

    /** Plans spans as they are asked for. */
    private final class Queue implements Playhead.Queue {
        @Override
        public @Nullable SpanLink after(SpanLink link) {
            SpanLink next = link.next();
            if (next != null) {
                return next;
            }
            Span span = plan.next();
            return span == null ? null : link.append(span);
        }

        @Override
        public boolean endsWith(SpanLink link) {
            SpanLink next = after(link);
            while (next != null && next.span.duration() == 0) {
                next = after(next);
            }
            return next == null;
        }
    }
}
