package dev.kerf.run.internal.loop;

import dev.kerf.gcode.Move;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Spindle;
import dev.kerf.plan.Setpoint.Wait;
import dev.kerf.plan.internal.play.LiveMotion;
import dev.kerf.run.Fault;
import dev.kerf.run.OutputFault;
import dev.kerf.run.internal.io.TickRecord;
import dev.kerf.run.spindle.SpindleWatch;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Follows an output that plays offers through the session's stalls. It counts the pauses. If the output has switched the spindle or
 * other equipment off, the motion must not go on until that runs again.
 */
final class StallRecovery {
    /** Seconds: equipment gets as long as the program first gave the spindle, within these. The least is Grbl's, after its door. */
    private static final double LEAST_RESTART = 4;

    private static final double LONGEST_RESTART = 30;

    private final double period;
    private final @Nullable SpindleWatch spindle;
    private final AtomicInteger pauses = new AtomicInteger();
    private boolean pausing;
    private boolean restarting;
    private double restartSeconds;

    /** The time from the spindle's start to its first cut, and whether that has come. */
    private double spinUpSeconds;

    private boolean hasCut;

    StallRecovery(Machine machine) {
        period = machine.period();
        Spindle model = machine.equipment().spindle();
        spindle = model == null ? null : new SpindleWatch(model, period);
    }

    /** Takes a tick that has been played, and switches its signals off if it was {@code abandoned}. */
    void follow(TickRecord tick, LiveMotion motion, boolean abandoned, boolean hasEncoder) {
        Move move = tick.setpoint.move();
        boolean turns = tick.signals.spindle() != 0;
        spinUpSeconds = !turns ? 0 : spinUpSeconds + (hasCut || restarting ? 0 : period);
        hasCut = turns && (hasCut || (move != null && !move.feed().isRapid()));

        boolean runs = (abandoned || restarting) && tick.signals.runsEquipment();
        restartSeconds =
                abandoned ? Math.min(LONGEST_RESTART, Math.max(LEAST_RESTART, spinUpSeconds)) : restartSeconds - period;
        restarting = runs && (restartSeconds > 0 || (hasEncoder && !motion.isSpindleReady()));
        boolean paused = motion.reserveShare() < 1 || (abandoned && (runs || !motion.isFinished()));
        if (paused && !pausing) {
            pauses.incrementAndGet();
        }
        pausing = paused;

        if (abandoned) {
            tick.signals.switchOff();
        } else if (restarting && restartSeconds <= 0) {
            tick.setpoint.setActivity(Wait.SPINDLE, null);
        }
        if (spindle != null && hasEncoder) {
            String failure = abandoned ? null : spindle.see(tick.setpoint, motion.spindleSpeed());
            if (failure != null) {
                spindle.forgive();
                throw new OutputFault(Fault.Kind.SPINDLE, null, failure);
            }
        }
    }

    boolean isRestarting() {
        return restarting;
    }

    int pauses() {
        return pauses.get();
    }
}
