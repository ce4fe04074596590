package dev.kerf.run;

import dev.kerf.control.Controller;
import dev.kerf.control.Servos;
import dev.kerf.drive.Drive;
import dev.kerf.drive.SimulatedAxis;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Position;
import dev.kerf.machine.internal.Digits;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * All axes of a machine on one clock. At each tick every axis is read, then computed, then written; a fault on any of
 * them stops all in that tick.
 *
 * <p>The caller keeps the time, and calls {@link #tick} once a period. Until a fault, a tick allocates nothing and
 * takes no lock. Use a loop from one thread at a time.
 */
public final class ServoLoop {
    /** Simulated axes get this many ticks for each that was missed to come back to the reference, up to some seconds. */
    private static final int RECOVERY_TICKS = 20;

    private static final double MOST_RECOVERY_SECONDS = 3;

    private final ServoChannel[] channels;
    private final @Nullable ServoChannel[] byAxis = new ServoChannel[Axis.COUNT];
    private final Position start;
    private final double period;
    private final int lookAhead;

    /** The source lines of the references that wait in the controllers, as a ring. */
    private final int[] lines;

    private int lineSlot;
    private long ticks;
    private @Nullable Fault fault;
    private @Nullable Throwable cause;

    /** Whether a tick has found the axes at the start, or they have been asked where they stand. */
    private boolean located;

    /** Whether the axes are the loop's own simulated ones, which may sleep, and whose error is excused after a stall. */
    private boolean simulated;

    private long excusedTicks;

    /**
     * Enables a drive for each of the machine's axes, and holds the machine's start position, where they must stand: one
     * that does not faults the first tick. If a drive cannot be enabled, all are stopped and its exception is thrown.
     *
     * @throws dev.kerf.machine.RefusedException if an axis's loop is unstable
     */
    public ServoLoop(Servos servos, Map<Axis, ? extends Drive> drives) {
        this(servos, drives, true);
    }

    /** Unless it {@code enables} its drives, the loop does not touch them, and waits for {@link #restart()}. */
    ServoLoop(Servos servos, Map<Axis, ? extends Drive> drives, boolean enables) {
        servos.requireStable();
        start = servos.machine().start();
        period = servos.machine().period();
        lookAhead = servos.machine().axes().stream()
                .mapToInt(axis -> Controller.lookAhead(servos.get(axis)))
                .max()
                .orElseThrow();
        lines = new int[lookAhead + 1];
        channels = new ServoChannel[servos.machine().axes().size()];
        for (int k = 0; k < channels.length; k++) {
            Axis axis = servos.machine().axes().get(k);
            Drive drive = drives.get(axis);
            if (drive == null) {
                throw new IllegalArgumentException("there is no drive for the " + axis + " axis");
            }
            channels[k] = new ServoChannel(servos, axis, drive, lookAhead);
            byAxis[axis.ordinal()] = channels[k];
        }
        try {
            for (int k = 0; enables && k < channels.length; k++) {
                channels[k].drive.enable();
            }
        } catch (Throwable failure) {
            stop();
            throw failure;
        }
    }

    /** Returns a loop on simulated axes that rest at the machine's start. */
    public static ServoLoop simulated(Servos servos) {
        Map<Axis, Drive> drives = new EnumMap<>(Axis.class);
        for (Axis axis : servos.machine().axes()) {
            drives.put(
                    axis,
                    new SimulatedAxis(servos.get(axis), servos.machine().start().get(axis)));
        }
        ServoLoop loop = new ServoLoop(servos, drives);
        // A real machine is switched on well before it moves, and has by then taken up any load that it did not know.
        long settling = servos.machine().axes().stream()
                .map(servos::get)
                .mapToLong(AxisSimulation::startingTicks)
                .max()
                .orElse(0);
        double[] rest = loop.start.toArray();
        loop.simulated = true;
        loop.located = true;
        loop.ticks = -settling;
        for (long n = 0; n < settling; n++) {
            loop.tick(rest, 0);
        }
        return loop;
    }

    /** Returns how many ticks pass before a reference is followed: 2, and more with a filter or a delay. */
    public int lookAhead() {
        return lookAhead;
    }

    /**
     * Runs one tick. To stand still, give the same reference again.
     *
     * @param reference where the axes are to be in {@link #lookAhead()} ticks, in mm and degrees, in the order XYZABC
     * @param line the source line of that reference
     * @return false if there is a {@link #fault()}; all drives are then stopped, and stay so until {@link #reset()}
     */
    public boolean tick(double[] reference, int line) {
        if (fault != null) {
            return false;
        }
        count(line);
        for (ServoChannel channel : channels) {
            channel.asleep = channel.asleep && reference[channel.index] == channel.controller.reference();
            if (!channel.asleep) {
                read(channel);
            }
        }
        if (!located) {
            requireAtStart();
        }
        for (ServoChannel channel : channels) {
            if (!channel.asleep) {
                compute(channel, reference[channel.index]);
            }
        }
        excusedTicks -= excusedTicks > 0 ? 1 : 0;
        return writeAll();
    }

    /**
     * Runs a tick whose period is over already, in which the drives went on with their last effort. What they read now is
     * not of that time, so the controllers take each error to have stayed as it was.
     *
     * @param followed the reference that the tick should have followed
     */
    boolean coast(double[] reference, int line, double[] followed) {
        count(line);
        for (ServoChannel channel : channels) {
            channel.asleep = false;
            channel.measured += followed[channel.index] - channel.controller.reference();
            channel.controller.update(channel.measured, reference[channel.index]);
            channel.tickUnstalled(reference[channel.index]);
            channel.actual = channel.drive instanceof SimulatedAxis axis ? axis.actualPosition() : channel.measured;
        }
        excusedTicks = Math.min(excusedTicks + RECOVERY_TICKS, (long) (MOST_RECOVERY_SECONDS / period));
        return writeAll();
    }

    /**
     * Prepares for ticks that {@link #coast}, while the axes are at rest. After those, a simulated axis may pass its limit for a
     * while, but only as long as it would have kept within it had no tick been missed.
     */
    void expectStalls() {
        for (ServoChannel channel : channels) {
            if (simulated && channel.unstalled == null) {
                channel.unstalled = AxisSimulation.at(channel.controller.reference(), channel.servo, lookAhead);
            }
        }
    }

    /** Fills in each axis's position and effort at the last tick. */
    void fill(Feedback feedback) {
        for (ServoChannel channel : channels) {
            feedback.setPosition(channel.axis, channel.actual);
            feedback.setEffort(channel.axis, channel.effort, channel.controller.saturated());
        }
    }

    boolean hasSimulatedAxes() {
        return Arrays.stream(channels).allMatch(channel -> channel.drive instanceof SimulatedAxis);
    }

    private void count(int line) {
        lines[lineSlot] = line;
        lineSlot = lineSlot == lookAhead ? 0 : lineSlot + 1;
        ticks++;
    }

    /** A loop that began with an error would pull the axis over with all its force. */
    private void requireAtStart() {
        located = true;
        for (ServoChannel channel : channels) {
            if (!isAtStart(channel)) {
                String detail =
                        "the axis stands at " + Digits.significant(channel.measured, 7) + ", not at the start of "
                                + Digits.significant(start.get(channel.axis), 7) + " " + channel.axis.unit();
                trip(Fault.Kind.FOLLOWING_ERROR, channel, detail);
            }
        }
    }

    private boolean isAtStart(ServoChannel channel) {
        return Math.abs(channel.measured - start.get(channel.axis)) <= channel.atStart;
    }

    private boolean writeAll() {
        for (int k = 0; k < channels.length && fault == null; k++) {
            if (!channels[k].asleep) {
                write(channels[k]);
            }
        }
        if (fault != null) {
            stop();
        }
        return fault == null;
    }

    private void read(ServoChannel channel) {
        try {
            double position = channel.drive.position();
            if (channel.drive.faulted()) {
                trip(Fault.Kind.DRIVE, channel, "the drive reports a fault");
            } else if (!Double.isFinite(position)) {
                trip(Fault.Kind.NOT_FINITE, channel, "the position reads " + position);
            } else {
                channel.measured = position;
                channel.actual = channel.drive instanceof SimulatedAxis axis ? axis.actualPosition() : position;
            }
        } catch (Throwable e) {
            trip(channel, "read", e);
        }
    }

    private void compute(ServoChannel channel, double coming) {
        channel.effort = channel.controller.update(channel.measured, coming);
        double error = Math.abs(channel.controller.reference() - channel.measured);
        boolean excused = channel.tickUnstalled(coming) <= channel.maxError && excusedTicks > 0;
        if (!Double.isFinite(coming + channel.effort)) {
            trip(Fault.Kind.NOT_FINITE, channel, "a reference of " + coming + " gives no finite effort");
        } else if (error > channel.maxError && !excused) {
            trip(Fault.Kind.FOLLOWING_ERROR, channel, tooFar(channel, error));
        } else if (simulated && channel.controller.isSettled() && error <= channel.maxError) {
            // Only the loop's own simulated axes can sleep. Any other may be pushed or fail, and must be read.
            channel.asleep = ((SimulatedAxis) channel.drive).staysUnder(channel.effort);
        }
    }

    private static String tooFar(ServoChannel channel, double error) {
        return "the following error of " + Digits.significant(error, 5) + " " + channel.axis.unit()
                + " passed the limit of " + Digits.significant(channel.maxError, 5)
                + (channel.controller.saturated() ? ", with the drive at its full effort" : "");
    }

    private void write(ServoChannel channel) {
        try {
            channel.drive.apply(channel.effort);
        } catch (Throwable e) {
            trip(channel, "written", e);
        }
    }

    private void trip(ServoChannel channel, String action, Throwable thrown) {
        cause = fault == null ? thrown : cause;
        trip(Fault.Kind.DRIVE, channel, "the drive could not be " + action + ": " + thrown);
    }

    private void trip(Fault.Kind kind, ServoChannel channel, String detail) {
        if (fault == null) {
            fault = new Fault(kind, channel.axis, Math.max(0, ticks - 1 - lookAhead) * period, line(), detail);
        }
    }

    /** Stops all drives for a cause that is none of theirs. */
    void fail(Fault.Kind kind, String detail) {
        trip(kind, channels[0], detail);
        stop();
    }

    /** Tells every drive to stop and hold by itself. Call it when no more ticks will come. */
    public void stop() {
        Throwable failure = null;
        for (ServoChannel channel : channels) {
            channel.effort = 0;
            channel.asleep = false;
            try {
                channel.drive.stop();
            } catch (Throwable e) {
                // The others must be stopped first.
                trip(channel, "stopped", e);
                failure = e;
            }
        }
        if (failure != null) {
            LoggerFactory.getLogger(ServoLoop.class).error("a drive could not be stopped: {}", failure.toString());
        }
    }

    /**
     * Clears any fault, enables the drives, and holds the axes where they now stand, which must be at rest.
     *
     * @return that position, from which the next references must go on; if a drive still fails, {@link #fault()} says so
     */
    public Position reset() {
        located = true;
        return restart();
    }

    /** The same, but on the first call an axis that stands at the machine's start, as near as matters, is held there. */
    Position restart() {
        fault = null;
        cause = null;
        excusedTicks = 0;
        Arrays.fill(lines, 0);
        Position held = start;
        for (ServoChannel channel : channels) {
            try {
                if (fault == null) {
                    channel.drive.enable();
                }
            } catch (Throwable e) {
                trip(channel, "enabled", e);
            }
            read(channel);
            double at = !located && isAtStart(channel) ? start.get(channel.axis) : channel.measured;
            channel.controller.reset(at);
            channel.unstalled = null;
            channel.asleep = false;
            held = held.with(channel.axis, at);
        }
        located = true;
        if (fault != null) {
            stop();
        }
        return held;
    }

    /** Returns the first fault since the start or the last {@link #reset()}. */
    public Optional<Fault> fault() {
        return Optional.ofNullable(fault);
    }

    /** What a drive threw, if that is the fault. */
    @Nullable
    Throwable cause() {
        return cause;
    }

    /** Returns the source line of the reference that the last tick followed. */
    public int line() {
        return lines[lineSlot];
    }

    /** Returns the reference that the last tick followed, in mm or degrees. */
    public double reference(Axis axis) {
        ServoChannel channel = byAxis[axis.ordinal()];
        return channel == null ? start.get(axis) : channel.controller.reference();
    }

    /**
     * Returns the position at the last tick, in mm or degrees: a simulated axis's true one, or another drive's last
     * good reading. An axis that the machine lacks stays at its start.
     */
    public double actual(Axis axis) {
        ServoChannel channel = byAxis[axis.ordinal()];
        return channel == null ? start.get(axis) : channel.actual;
    }

    /** Returns the effort that the last tick wrote, in N or N m; 0 once stopped. */
    public double effort(Axis axis) {
        ServoChannel channel = byAxis[axis.ordinal()];
        return channel == null ? 0 : channel.effort;
    }

    /** Returns whether the last tick wanted more effort than the axis's drive has. */
    public boolean saturated(Axis axis) {
        ServoChannel channel = byAxis[axis.ordinal()];
        return channel != null && channel.controller.saturated();
    }
}
