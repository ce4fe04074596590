package dev.kerf.run.internal.loop;

import dev.kerf.machine.Axis;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.plan.Setpoint;
import dev.kerf.plan.internal.play.Forecast;
import dev.kerf.plan.internal.play.Handover;
import dev.kerf.plan.internal.play.LiveMotion;
import dev.kerf.run.Fault;
import dev.kerf.run.Feedback;
import dev.kerf.run.Output;
import dev.kerf.run.OutputFault;
import dev.kerf.run.RunResult;
import dev.kerf.run.internal.io.Accessories;
import dev.kerf.run.internal.io.Interlocks;
import dev.kerf.run.internal.io.LatestTick;
import dev.kerf.run.internal.io.SignalValues;
import dev.kerf.run.internal.io.TickRecord;
import dev.kerf.run.internal.io.TickRing;
import dev.kerf.run.internal.io.Watch;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * The servo thread's part of a session: plays each tick with its signals into a {@link ServoRun}, and watches the inputs
 * in the answers. Until a fault, a tick takes no lock, allocates nothing and does no I/O of its own.
 */
public final class SessionServo {
    /**
     * What is played.
     *
     * @param shift machine coordinates less the output's
     * @param homing the axis that is being homed
     */
    private record Source(
            LiveMotion motion, Position shift, @Nullable Axis homing) {}

    /** All that a tick's signals depend on, besides the motion. */
    private record Conditions(Source source, long switches, boolean held, boolean senses, int overriddenLimits) {}

    public final LatestTick latest = new LatestTick();

    private final Machine machine;
    private final Axis[] axes;
    private final Output output;
    private final TickRing ring;
    private final Accessories accessories;
    private final Interlocks interlocks;
    private final Feedback feedback = new Feedback();
    private final Output.@Nullable Offers offers;
    private final StallRecovery recovery;

    /** A ring of where each tick came from that the output has yet to answer. */
    private final Source[] sources;

    private ServoRun run;
    private boolean enabled;
    private Position keptShift;

    /** Those of the last offer that was taken. */
    private @Nullable Conditions offered;

    private volatile Source source;
    private volatile long ticks;
    private volatile long answered = -1;
    private volatile @Nullable Watch watch;
    private volatile @Nullable OutputFault wantedFault;
    private volatile @Nullable Fault fault;
    private volatile boolean held;

    /** The axes that have been homed since the drives were last switched on. */
    private final Set<Axis> homed = ConcurrentHashMap.newKeySet();

    public SessionServo(Machine machine, Output output, Accessories accessories, TickRing ring, LiveMotion motion) {
        this.machine = machine;
        this.output = output;
        this.accessories = accessories;
        this.ring = ring;
        axes = machine.axes().toArray(Axis[]::new);
        interlocks = new Interlocks(axes);
        run = new ServoRun(machine, output, feedback, 0);
        offers = output.offers();
        recovery = new StallRecovery(machine);
        source = source(motion, output.shift(), null);
        keptShift = source.shift;
        sources = new Source[output.maxDelay() + 1];
    }

    /** Enables the output, and returns where the axes stand. If that fails it stops the output, faults and throws. */
    public Position enable() {
        TickRecord standing = new TickRecord();
        try {
            enabled = true;
            Position own = output.enable();
            for (Axis axis : Axis.ALL) {
                double at = machine.has(axis)
                        ? own.get(axis) + source.shift.get(axis)
                        : machine.start().get(axis);
                standing.actual[axis.ordinal()] = at;
                standing.setpoint.setMotion(axis, at, 0, 0, 0);
            }
        } catch (Throwable failure) {
            trip(failure);
            throw failure;
        }
        standing.setpoint.setTime(ticks * machine.period());
        latest.set(standing, feedback.inputs());
        run = new ServoRun(machine, output, feedback, ticks);
        answered = ticks - 1;
        wantedFault = null;
        // The spindle may have turned unseen meanwhile.
        source.motion.senseSpindle(Double.NaN, 0);
        return Position.of(standing.actual);
    }

    /** After {@link #enable()} and {@link #play}: lets the ticks go to the output again. */
    public void clearFault() {
        fault = null;
    }

    /** Waits for the next tick, and returns how late it is in nanoseconds. A stopped output keeps no time. */
    public long awaitTick() {
        if (fault != null) {
            LockSupport.parkNanos(Math.round(machine.period() * 1e9));
            return 0;
        }
        try {
            return output.awaitTick();
        } catch (Throwable failure) {
            trip(failure);
            return 0;
        }
    }

    public void tick() {
        long tick = ticks;
        try {
            OutputFault wanted = wantedFault;
            if (fault == null && wanted != null) {
                trip(wanted);
            } else if (fault == null) {
                write(tick);
                for (TickRecord record = run.read(); record != null; record = run.read()) {
                    take(record);
                }
            }
        } catch (Throwable failure) {
            trip(failure);
        }
        ticks = tick + 1;
    }

    private void write(long tick) {
        TickRecord record = run.next();
        Source from = source;
        if (!from.shift.equals(keptShift)) {
            keptShift = from.shift;
            output.keepShift(keptShift);
        }
        sources[(int) (tick % sources.length)] = from;
        accessories.operate(from.motion);
        from.motion.play(tick, record.setpoint);
        record.homing = from.homing != null;
        SignalValues signals = accessories.follow(record.setpoint, isHeld(from), from.motion.reserveShare());
        record.signals.copyFrom(guard(signals, senses(from), interlocks.overridden(from.homing)));
        if (offers != null) {
            recovery.follow(record, from.motion, offers.wasAbandoned(), run.hasSpindleReading());
        }
        run.write(from.shift);
    }

    private boolean isHeld(Source from) {
        return held || from.motion.barrier() != null;
    }

    private boolean senses(Source from) {
        return from.homing != null || watch != null;
    }

    private static SignalValues guard(SignalValues signals, boolean senses, int overriddenLimits) {
        signals.laser = senses ? 0 : signals.laser;
        signals.overriddenLimits = overriddenLimits;
        return signals;
    }

    private Conditions conditions(Source from) {
        return new Conditions(
                from, accessories.changesSeen(), isHeld(from), senses(from), interlocks.overridden(from.homing));
    }

    private Source source(LiveMotion motion, Position shift, @Nullable Axis homing) {
        Source made = new Source(motion, shift, homing);
        if (offers != null) {
            motion.handOverTo(new Offering(offers, made), offers.lead());
        }
        return made;
    }

    /** Adds the signals to a motion's forecasts, and offers them to the output. */
    private final class Offering implements Handover {
        private final Output.Offers to;
        private final Source from;
        private final Setpoint setpoint = new Setpoint();

        Offering(Output.Offers to, Source from) {
            this.to = to;
            this.from = from;
        }

        @Override
        public long ticksAhead() {
            return enabled ? to.ticksAhead() : 0;
        }

        @Override
        public boolean offer(Forecast ticks, long unchanged) {
            if (!enabled || fault != null) {
                return false;
            }
            Conditions now = conditions(from);
            Accessories foreseen = accessories.copy();
            to.begin();
            while (ticks.next(setpoint)) {
                SignalValues signals = foreseen.follow(setpoint, now.held, ticks.reserveShare());
                guard(signals, now.senses, now.overriddenLimits);
                if (!to.add(run.less(setpoint, from.shift), signals, ticks.reserveShare() < 1)) {
                    return false;
                }
            }
            boolean taken = to.commit(unchanged);
            offered = taken ? now : offered;
            return taken;
        }
    }

    /** Whether the output plays offers. The thread that ticks must then steer too. */
    public boolean makesOffers() {
        return offers != null;
    }

    /** Whether the output has played further ticks already, which must be followed before it is worth steering. */
    public boolean isBehind() {
        return offers != null && fault == null && offers.ticksAhead() > 1;
    }

    /** After steering: sees that the output has the ticks and the signals that are now to come. */
    public void renewOffer() {
        if (offers != null) {
            Source from = source;
            from.motion.renewOffer(!conditions(from).equals(offered));
        }
    }

    /** Whether the motion must wait for what the output has switched off in a stall. */
    public boolean isRestarting() {
        return recovery.isRestarting();
    }

    public int pauses() {
        return recovery.pauses();
    }

    private void take(TickRecord record) {
        Source from = sources[(int) (record.number % sources.length)];
        if (run.hasSpindleReading()) {
            from.motion.senseSpindle(feedback.spindleReading(), run.answerAge());
        }
        ring.write(record);
        record.dropEvents();
        latest.set(record, feedback.inputs());
        Watch watching = watch;
        if (watching != null) {
            watching.see(record, feedback.inputs());
        }
        answered = record.number;
        interlocks.check(record, feedback.inputs(), from.homing);
    }

    private void trip(Throwable cause) {
        homed.clear();
        Throwable failure = stopOutput();
        fault = describe(cause);
        homed.clear(); // Again, for homing that has ended meanwhile.
        if (failure != null) {
            LoggerFactory.getLogger(Output.class).error("the output could not be stopped: {}", failure.toString());
        }
    }

    /** Stops the output unless it is stopped already. If that fails, it is a fault. */
    public void stop() {
        homed.clear();
        Throwable failure = stopOutput();
        if (failure != null) {
            fault = describe(failure);
        }
    }

    /** Returns what the output has thrown. */
    private @Nullable Throwable stopOutput() {
        if (!enabled) {
            return null;
        }
        enabled = false;
        accessories.switchOff();
        Throwable failure = null;
        try {
            output.stop();
        } catch (Throwable thrown) {
            failure = thrown;
        }
        TickRecord last = latest.get().tick();
        last.signals.copyFrom(new SignalValues());
        latest.set(last, feedback.inputs());
        return failure;
    }

    private Fault describe(Throwable cause) {
        OutputFault reason = cause instanceof OutputFault given
                ? given
                : new OutputFault(Fault.Kind.OUTPUT, null, "the output has failed: " + cause);
        Setpoint last = latest.get().tick().setpoint;
        return reason.at(last.time(), last.line(), axes[0]);
    }

    /** Changes to another motion, which starts at rest where the machine stands. */
    public void play(LiveMotion next, @Nullable Axis homing) {
        source = source(next, source.shift, homing);
    }

    /** The same, but the homed axis's coordinate changes by {@code jump} with no motion. */
    public void play(LiveMotion next, Axis homing, double jump) {
        homed.remove(homing);
        source = source(next, source.shift.with(homing, source.shift.get(homing) + jump), homing);
    }

    public List<Axis> unhomed() {
        return machine.axes().stream()
                .filter(axis -> machine.equipment().homing().containsKey(axis) && !homed.contains(axis))
                .toList();
    }

    /** Notes the end of homing. A fault that has come meanwhile still counts. */
    public void addHomed(Set<Axis> axes) {
        homed.addAll(axes);
        if (fault != null) {
            homed.clear();
        }
    }

    /** Sets whether the motion has been told to stop, so that a laser must not fire once it stands. */
    public void setHeld(boolean on) {
        held = on;
    }

    public @Nullable Watch watch() {
        return watch;
    }

    public void setWatch(@Nullable Watch next) {
        watch = next;
    }

    /** Has the servo thread fault at its next tick. */
    public void requestFault(OutputFault reason) {
        wantedFault = reason;
    }

    public long ticks() {
        return ticks;
    }

    /** The number of the last tick that the output has answered. */
    public long answered() {
        return answered;
    }

    public Optional<Fault> fault() {
        return Optional.ofNullable(fault);
    }

    /** Once no more ticks will come: how well the axes followed. */
    public RunResult result() {
        return run.result(fault());
    }
}
