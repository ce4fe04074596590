package dev.kerf.run.internal.io;

import dev.kerf.gcode.Event;
import dev.kerf.gcode.Feed;
import dev.kerf.gcode.Line;
import dev.kerf.gcode.Move;
import dev.kerf.gcode.TipMove;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Equipment;
import dev.kerf.machine.Machine;
import dev.kerf.plan.Setpoint;
import dev.kerf.plan.internal.play.LiveMotion;
import dev.kerf.run.feed.SpeedRange;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Works out each tick's signals from its events, its speed and the operator's switches. One thread calls {@link #follow},
 * which allocates nothing; any other may work the switches.
 */
public final class Accessories {
    private final Equipment equipment;
    private final SignalValues off = new SignalValues();
    private final SignalValues programmed = new SignalValues();
    private final SignalValues result = new SignalValues();

    /** The digital and analog outputs as they will be once the next move starts. */
    private final SignalValues withNextMove = new SignalValues();

    private final AtomicReference<@Nullable Boolean> wantedMist = new AtomicReference<>();
    private final AtomicReference<@Nullable Boolean> wantedFlood = new AtomicReference<>();
    private final AtomicLong switchOffs = new AtomicLong();
    private boolean firesAtRest;
    private long switchOffsDone;
    private long switchOffsPassedOn;
    private volatile boolean locked;
    private volatile boolean laserMode;
    private volatile boolean spindleStopped;
    private volatile boolean coolantStopped;
    private volatile double override = 1;
    private volatile SpeedRange range;

    /** Counts the operator's changes, and those of them that a tick has begun with. */
    private final AtomicLong changes = new AtomicLong();

    private long changesSeen;

    public Accessories(Machine machine) {
        this(machine.equipment());
    }

    private Accessories(Equipment equipment) {
        this.equipment = equipment;
        range = SpeedRange.of(equipment);
        laserMode = equipment.laser();
    }

    /** For the thread that follows: returns a copy, with which the ticks to come can be foreseen. */
    public Accessories copy() {
        Accessories copy = new Accessories(equipment);
        copy.programmed.copyFrom(programmed);
        copy.withNextMove.copyFrom(withNextMove);
        copy.firesAtRest = firesAtRest;
        copy.switchOffs.set(switchOffs.get());
        copy.switchOffsDone = switchOffsDone;
        copy.locked = locked;
        copy.laserMode = laserMode;
        copy.spindleStopped = spindleStopped;
        copy.coolantStopped = coolantStopped;
        copy.override = override;
        copy.range = range;
        return copy;
    }

    /** For the thread that follows: a number that changes once a tick has obeyed a change of the switches. */
    public long changesSeen() {
        return changesSeen;
    }

    /** Passes the switches on to the motion's spindle, before it plays a tick. */
    public void operate(LiveMotion motion) {
        changesSeen = changes.get();
        boolean isLocked = locked;
        long wantedOffs = switchOffs.get();
        if (wantedOffs != switchOffsPassedOn) {
            switchOffsPassedOn = wantedOffs;
            motion.operateSpindle(override, spindleStopped, true, laserMode);
        }
        motion.operateSpindle(override, spindleStopped, isLocked, laserMode);
    }

    /** The signals for a tick of a plan. They are valid until the next call. */
    public SignalValues follow(Setpoint setpoint) {
        return follow(setpoint, false, 1);
    }

    /**
     * The same for a live machine, which may be {@code held}: told to stop, or waiting for the operator or the host. In a stop that
     * nobody has asked for, a laser keeps only the {@link LiveMotion#reserveShare()} of its power.
     */
    public SignalValues follow(Setpoint setpoint, boolean held, double reserveShare) {
        // Read in this order, a lock that has come and gone is never missed.
        boolean isLocked = locked;
        long wantedOffs = switchOffs.get();
        if (wantedOffs != switchOffsDone) {
            switchOffsDone = wantedOffs;
            programmed.copyFrom(off);
            withNextMove.copyFrom(off);
            firesAtRest = false;
        }
        Boolean mist = wantedMist.getAndSet(null);
        Boolean flood = wantedFlood.getAndSet(null);
        if (isLocked || locked) {
            result.copyFrom(off);
            return result;
        }
        programmed.mist = mist == null ? programmed.mist : mist;
        programmed.flood = flood == null ? programmed.flood : flood;
        List<Event> events = setpoint.events();
        for (int i = 0; i < events.size(); i++) {
            obey(events.get(i));
        }
        if (setpoint.move() != null) {
            programmed.digital = withNextMove.digital;
            System.arraycopy(withNextMove.analog, 0, programmed.analog, 0, Event.ANALOG_PORTS);
        }
        result.copyFrom(programmed);
        result.mist &= !coolantStopped;
        result.flood &= !coolantStopped;
        SpeedRange speeds = range;
        if (laserMode && !spindleStopped && programmed.direction != 0) {
            double power = Math.min(speeds.greatest(), programmed.speed * override);
            result.laser =
                    speeds.laserScale(equipment) * speeds.clamp(power * laserShare(setpoint, held, reserveShare));
        } else if (!laserMode && programmed.direction != 0) {
            // A tap passes through every speed, so it has no least one.
            double speed =
                    setpoint.isSpindlePositioned() ? setpoint.spindleSpeed() : speeds.clamp(setpoint.spindleSpeed());
            result.spindle = Math.max(-equipment.maxSpindleSpeed(), Math.min(equipment.maxSpindleSpeed(), speed));
        }
        return result;
    }

    private void obey(Event event) {
        switch (event.kind()) {
            case SPINDLE_CLOCKWISE, SPINDLE_COUNTERCLOCKWISE -> {
                programmed.direction = event.kind() == Event.Kind.SPINDLE_CLOCKWISE ? 1 : -1;
                programmed.speed = event.value();
            }
            case SPINDLE_OFF -> programmed.direction = 0;
            case SPINDLE_SPEED -> programmed.speed = event.value();
            case LASER_AT_REST -> firesAtRest = event.value() != 0;
            case MIST_ON -> programmed.mist = true;
            case FLOOD_ON -> programmed.flood = true;
            case COOLANT_OFF -> {
                programmed.mist = false;
                programmed.flood = false;
            }
            default -> {
                if (event instanceof Event.Output output) {
                    set(withNextMove, output);
                    if (output.kind().stopsMotion()) {
                        set(programmed, output);
                    }
                }
            }
        }
    }

    private static void set(SignalValues values, Event.Output output) {
        if (output.isDigital()) {
            long bit = 1L << output.port();
            values.digital = output.value() != 0 ? values.digital | bit : values.digital & ~bit;
        } else {
            values.analog[output.port()] = output.value();
        }
    }

    /** A laser never fires in a rapid. Under M4 its power is in step with the speed, so each mm gets the same energy. */
    private double laserShare(Setpoint setpoint, boolean held, double reserveShare) {
        Move move = setpoint.move();
        if (move != null && move.feed().isRapid()) {
            return 0;
        }
        double linear = speed(setpoint, Axis.X, Axis.Y, Axis.Z);
        double rotary = speed(setpoint, Axis.A, Axis.B, Axis.C);
        if (move == null || linear + rotary == 0) {
            return firesAtRest && programmed.direction > 0 && !held ? reserveShare : 0;
        } else if (programmed.direction > 0) {
            return reserveShare;
        }
        if (move.feed().kind() == Feed.Kind.TIME || (move instanceof TipMove tip && tip.swings())) {
            return setpoint.pace();
        }
        boolean turnsOnly = move instanceof Line
                && move.start().x() == move.end().x()
                && move.start().y() == move.end().y()
                && move.start().z() == move.end().z();
        return (turnsOnly ? rotary : linear) / move.feed().value();
    }

    /** The speed of three axes together. */
    public static double speed(Setpoint setpoint, Axis first, Axis second, Axis third) {
        double u = setpoint.velocity(first);
        double v = setpoint.velocity(second);
        double w = setpoint.velocity(third);
        return Math.sqrt(u * u + v * v + w * w);
    }

    /** Switches everything off from the next tick, and obeys no event until {@link #unlock()}. */
    public void switchOff() {
        locked = true;
        switchOffs.incrementAndGet();
        changes.incrementAndGet();
    }

    public long switchOffs() {
        return switchOffs.get();
    }

    /** Obeys events again. What {@link #switchOff()} has switched off stays so, even if no tick has come between. */
    public void unlock() {
        locked = false;
        changes.incrementAndGet();
    }

    public void setMist(boolean on) {
        wantedMist.set(on);
        changes.incrementAndGet();
    }

    public void setFlood(boolean on) {
        wantedFlood.set(on);
        changes.incrementAndGet();
    }

    public void setSpindleOverride(double factor) {
        override = factor;
        changes.incrementAndGet();
    }

    public void setSpindleStopped(boolean stopped) {
        spindleStopped = stopped;
        changes.incrementAndGet();
    }

    public void setCoolantStopped(boolean stopped) {
        coolantStopped = stopped;
        changes.incrementAndGet();
    }

    public void setLaserMode(boolean on) {
        laserMode = on;
        changes.incrementAndGet();
    }

    public void setSpeedRange(SpeedRange speeds) {
        range = speeds;
        changes.incrementAndGet();
    }

    public boolean isLaserMode() {
        return laserMode;
    }
}
