package dev.kerf.run;

import dev.kerf.control.Servos;
import dev.kerf.drive.Drive;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Position;
import dev.kerf.plan.Setpoint;
import dev.kerf.run.internal.io.SignalValues;
import dev.kerf.run.spindle.SpindleLoop;
import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The output that closes a force loop on drives, by the computer's own clock. It answers a tick as it follows it. */
final class ForceLoop implements Output {
    private final ServoLoop loop;

    /** Null if the spindle is ideal, or a session has real drives. */
    private final @Nullable SpindleLoop spindle;

    /** Null in an execution, which has no inputs and no signals. */
    private final @Nullable Pins pins;

    private final RealTimeClock clock;
    private final Signals off = new SignalValues();

    /** Whether the axes keep the ticks' time, so that they can be asked about a tick that was missed. */
    private final boolean simulated;

    // Rings of the ticks that have been written and not yet followed.
    private final double[][] references;
    private final SignalValues[] signals;

    /** Whether the loop is running already, as it is on axes that have been left to settle. */
    private boolean settled;

    private int newest;
    private long written;
    private long followed;
    private boolean unanswered;

    /** With no drives, the axes are simulated. */
    ForceLoop(Servos servos, @Nullable Map<Axis, ? extends Drive> drives, Pins pins) {
        this(
                servos,
                drives == null ? ServoLoop.simulated(servos) : new ServoLoop(servos, drives, false),
                drives == null,
                pins);
    }

    /** A {@code running} loop holds the machine's start already, and has the machine's simulated spindle beside it. */
    ForceLoop(Servos servos, ServoLoop loop, boolean running, @Nullable Pins pins) {
        this.loop = loop;
        this.pins = pins;
        spindle = servos.spindle()
                .filter(servo -> running)
                .map(servo -> new SpindleLoop(servo, loop.lookAhead()))
                .orElse(null);
        settled = running;
        simulated = loop.hasSimulatedAxes();
        clock = new RealTimeClock(servos.machine().period());
        references = new double[loop.lookAhead() + 1][];
        signals = new SignalValues[references.length];
        Arrays.setAll(signals, k -> new SignalValues());
    }

    @Override
    public int maxDelay() {
        return references.length;
    }

    @Override
    public Position enable() {
        Feedback before = new Feedback();
        loop.fill(before);
        if (pins != null) {
            pins.read(before);
        }
        if (before.inputs().emergencyStop()) {
            throw new OutputFault(Fault.Kind.EMERGENCY_STOP, null, "the emergency stop is pressed");
        }
        Position standing = settled
                ? Position.of(Axis.ALL.stream().mapToDouble(loop::reference).toArray())
                : loop.restart();
        settled = false;
        if (spindle != null) {
            spindle.forgive();
        }
        requireSound();
        Arrays.setAll(references, k -> standing.toArray());
        written = 0;
        unanswered = false;
        clock.restart();
        return standing;
    }

    @Override
    public long awaitTick() {
        loop.expectStalls();
        return clock.await();
    }

    @Override
    public void write(long tick, Setpoint setpoint, Signals next) {
        written++;
        newest = slotAfter(newest);
        int due = slotAfter(newest);
        setpoint.copyPosition(references[newest]);
        boolean sound = clock.isMissed()
                ? loop.coast(references[newest], setpoint.line(), references[due])
                : loop.tick(references[newest], setpoint.line());
        if (spindle != null) {
            spindle.tick(setpoint);
            String failure = spindle.failure();
            if (failure != null) {
                loop.fail(Fault.Kind.SPINDLE, failure);
                sound = false;
            }
        }
        followed = tick - loop.lookAhead();
        unanswered = written >= references.length;
        if (pins != null) {
            signals[newest].copyFrom((SignalValues) next);
            if (sound && unanswered) {
                pins.write(signals[due]);
            }
        }
    }

    private int slotAfter(int slot) {
        return slot + 1 == references.length ? 0 : slot + 1;
    }

    /** The tick of a fault is answered too, since it shows the error. */
    @Override
    public boolean read(Feedback feedback) {
        if (!unanswered) {
            requireSound();
            return false;
        }
        unanswered = false;
        feedback.setTick(followed);
        loop.fill(feedback);
        if (spindle != null) {
            feedback.setSpindle(spindle.reading(), spindle.angle());
        }
        if (pins != null && (simulated || !clock.isMissed())) {
            pins.read(feedback);
        }
        return true;
    }

    private void requireSound() {
        Fault fault = loop.fault().orElse(null);
        if (fault != null) {
            OutputFault thrown = new OutputFault(fault.kind(), fault.axis(), fault.detail());
            thrown.initCause(loop.cause());
            throw thrown;
        }
    }

    @Override
    public void stop() {
        try {
            // A loop that has faulted has stopped its drives itself.
            if (loop.fault().isEmpty()) {
                loop.stop();
                requireSound();
            }
        } finally {
            if (pins != null) {
                pins.write(off);
            }
        }
    }
}
