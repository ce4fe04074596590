package dev.kerf.plan;

import dev.kerf.machine.Machine;
import java.util.List;

/** Reads motion that is known in advance, as a function of time, on a machine's clock. */
final class SampledMotion implements Trajectory {
    /** A duration this close above a whole number of ticks is that number, but for rounding. */
    private static final double TICK_ROUNDING = 1e-9;

    /** Fills in a setpoint's position, line, limit and pace. */
    interface Motion {
        void fill(double time, Setpoint setpoint);
    }

    private final Machine machine;
    private final double duration;
    private final Motion motion;
    private final long lastTick;
    private long tick;

    SampledMotion(Machine machine, double duration, Motion motion) {
        this.machine = machine;
        this.duration = duration;
        this.motion = motion;
        lastTick = (long) Math.ceil(duration / machine.period() - TICK_ROUNDING);
    }

    @Override
    public Machine machine() {
        return machine;
    }

    @Override
    public boolean next(Setpoint setpoint) {
        if (tick > lastTick) {
            return false;
        }
        setpoint.time = tick * machine.period();
        setpoint.move = null;
        setpoint.events = List.of();
        motion.fill(tick == lastTick ? duration : setpoint.time, setpoint);
        tick++;
        return true;
    }
}
