package dev.kerf.run.spindle;

import dev.kerf.machine.Spindle;
import dev.kerf.machine.internal.Digits;
import dev.kerf.plan.Setpoint;
import dev.kerf.plan.Setpoint.Wait;
import org.jspecify.annotations.Nullable;

/** Finds a spindle that has stalled, or for which the axes would wait for ever. */
public final class SpindleWatch {
    /** The spindle has stalled when it is off its speed by this share for longer than it should take to reverse, times the next. */
    private static final double STALLED = 0.5;

    private static final double TIMEOUT_REVERSALS = 3;

    /** Seconds more, for orienting and settling. */
    private static final double LEAST_TIMEOUT = 10;

    private final double period;
    private final double timeout;
    private double troubledSeconds;

    public SpindleWatch(Spindle believed, double period) {
        this.period = period;
        double top = believed.maxSpeed();
        double torque = believed.torqueAt(top) - believed.frictionAt(top);
        timeout = TIMEOUT_REVERSALS * 2 * believed.inertia() * (2 * Math.PI * top / 60) / torque + LEAST_TIMEOUT;
    }

    /** Takes a tick and the true speed in rev/min. Returns why the machine must stop, if it must. */
    public @Nullable String see(Setpoint setpoint, double speed) {
        double wanted = setpoint.spindleSpeed();
        boolean stalled = wanted != 0 && Math.abs(speed - wanted) > STALLED * Math.abs(wanted);
        troubledSeconds = stalled || setpoint.waitsFor() == Wait.SPINDLE ? troubledSeconds + period : 0;
        // A thread may wait a whole revolution for its angle.
        double allowed = timeout + (wanted == 0 ? 0 : 60 / Math.abs(wanted));
        return troubledSeconds <= allowed
                ? null
                : "after " + Digits.significant(allowed, 3) + " s it turns at " + Digits.significant(speed, 4)
                        + " rev/min, and has not come to "
                        + (setpoint.isSpindlePositioned() ? "its angle" : Digits.significant(wanted, 6))
                        + "; the load or the friction is too much for its drive";
    }

    /** Gives the spindle its time again. */
    public void forgive() {
        troubledSeconds = 0;
    }
}
