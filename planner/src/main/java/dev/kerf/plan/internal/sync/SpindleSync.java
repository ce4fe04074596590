package dev.kerf.plan.internal.sync;

import dev.kerf.gcode.Move;
import dev.kerf.machine.Axis;
import dev.kerf.plan.Setpoint;
import dev.kerf.plan.Setpoint.Wait;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Adds the spindle to each tick of a plan, and at a sync point makes the ticks itself until the task is done.
 * It belongs to the thread that plays, and allocates only as a task begins.
 */
public final class SpindleSync {
    /** What the operator wants of a task. */
    public enum Demand {
        GO,
        /** Stands by, unless a pass has started. */
        HOLD,
        /** Brakes, even in a pass. */
        ABORT
    }

    private final SpindleState spindle;
    private @Nullable SyncTask task;
    private @Nullable PassPlayer player;
    private @Nullable Orientation orientation;
    private long ticks;
    private boolean standsBy;

    /** The sync point's tick, where the axes stand for a task that is no pass. */
    private final Setpoint syncPoint = new Setpoint();

    public SpindleSync(SpindleState spindle) {
        this.spindle = spindle;
    }

    /** Whether the next tick is for this class to {@link #play}. */
    public boolean isBusy() {
        return task != null;
    }

    /** Whether the last tick found the axes at rest in a task, for a hold or an abort. */
    public boolean standsBy() {
        return standsBy;
    }

    /** Completes a tick of the plan. */
    public void complete(Setpoint setpoint) {
        spindle.advance(1);
        setpoint.setActivity(Wait.NONE, null);
        spindle.obey(setpoint, false);
        spindle.command(setpoint);
    }

    /** Whether the spindle's next ticks are known, unless the motion {@link #changesSpeed}. */
    public boolean isSteady() {
        return task == null && spindle.isSteady();
    }

    /** Whether the spindle's speed changes with this motion, as under G96. */
    public static boolean changesSpeed(Setpoint setpoint) {
        Move move = setpoint.move();
        return move != null && move.feedControl().surfaceSpeed() != null && setpoint.velocity(Axis.X) != 0;
    }

    /** Completes the last of so many ticks. */
    public void repeat(Setpoint setpoint, long count) {
        setpoint.setActivity(Wait.NONE, null);
        spindle.repeat(setpoint, count);
    }

    /** Takes the plan's tick at a sync point, and makes it the first of the task. */
    public void enter(SyncTask next, Setpoint setpoint, Demand demand) {
        task = next;
        ticks = 0;
        player = next instanceof Pass pass ? new PassPlayer(pass, spindle) : null;
        orientation = next instanceof SyncTask.Orient orient ? new Orientation(spindle, orient.angle()) : null;
        syncPoint.copyFrom(setpoint);
        syncPoint.setEvents(List.of());
        spindle.advance(1);
        spindle.obey(setpoint, false);
        if (next instanceof SyncTask.ReachSpeed reach && !Double.isNaN(reach.speed())) {
            spindle.program(reach.speed());
        }
        spindle.command(setpoint);
        step(setpoint, demand);
    }

    /** Fills in all of the task's next tick but its time. */
    public void play(Setpoint setpoint, Demand demand) {
        setpoint.copyFrom(syncPoint);
        spindle.advance(1);
        step(setpoint, demand);
    }

    private void step(Setpoint setpoint, Demand demand) {
        boolean done = player == null ? waitAtSyncPoint(setpoint, demand) : pass(player, setpoint, demand);
        if (standsBy || (spindle.isKeptStopped() && setpoint.waitsFor() == Wait.SPINDLE)) {
            setpoint.setActivity(Wait.NONE, null);
        }
        if (done || demand == Demand.ABORT) {
            task = done ? null : task;
            spindle.forcedSpeed = Double.NaN;
        }
        spindle.command(setpoint);
    }

    private boolean waitAtSyncPoint(Setpoint setpoint, Demand demand) {
        setpoint.setActivity(task instanceof SyncTask.ChangeTool ? Wait.TOOL_CHANGE : Wait.SPINDLE, null);
        standsBy = demand != Demand.GO;
        if (orientation != null && demand != Demand.ABORT) {
            // A spindle that is an axis cannot be left in mid-turn.
            return orientation.step() && !standsBy;
        } else if (task instanceof SyncTask.ChangeTool change) {
            return !standsBy && ++ticks >= change.seconds() / spindle.period - 1e-6;
        }
        return !standsBy && spindle.isReadyToCut() && !(spindle.isKeptStopped() && spindle.isOn());
    }

    private boolean pass(PassPlayer pass, Setpoint setpoint, Demand demand) {
        if (demand == Demand.ABORT) {
            standsBy = pass.brake();
        } else {
            pass.step(demand == Demand.GO && !spindle.isKeptStopped());
            standsBy = demand == Demand.HOLD && !pass.hasStarted();
        }
        pass.fill(setpoint);
        if (pass.hasStarted()) {
            spindle.obey(setpoint, true);
        }
        return pass.hasEnded() && demand != Demand.ABORT;
    }
}
