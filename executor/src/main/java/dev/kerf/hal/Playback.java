package dev.kerf.hal;

import dev.kerf.machine.Axis;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.plan.Setpoint;
import dev.kerf.run.Output;
import dev.kerf.run.Signals;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** Keeps Kerf's place among the component's ticks. It reads their samples in turn, and makes offers from that place on. */
final class Playback implements Output.Offers {
    /** Kerf looks for a sample this often in each period. */
    private static final int NAPS_A_TICK = 4;

    /** The seconds after which HAL counts as stopped. They are counted in naps, so that a stall of Kerf's own adds none. */
    private static final int STOPPED_SECONDS = 2;

    /** The sample that was last waited for. */
    final Sample sample;

    private final Machine machine;
    private final List<Axis> axes;
    private final SharedFile file;
    private final double lead;
    private final double[] positions;

    /** The first tick that has not been followed. */
    private long next;

    /** The tick at which HAL begins to brake by itself; -1 if the last offer ends where the motion is meant to rest. */
    private long reserveFrom = -1;

    /** The same for the offer that is being made, and the tick of its next row. */
    private long firstReserve;

    private long nextRow;

    Playback(Machine machine, SharedFile file, double lead) {
        this.machine = machine;
        this.file = file;
        this.lead = lead;
        axes = machine.axes();
        sample = new Sample(axes);
        positions = new double[axes.size()];
    }

    /** Switches the drives off, and waits for the first sample that shows it. */
    void switchOff() {
        switchTo(0);
    }

    /** The same, to switch them on at a place with every output off. An axis may start on its limit switch. */
    void switchOn(Position standing) {
        Arrays.setAll(positions, motor -> standing.get(axes.get(motor)));
        begin();
        file.add(positions, Signals.following(machine).apply(new Setpoint()), sample.limits());
        commit(Long.MAX_VALUE);
        file.setHeard(next);
        switchTo(next);
    }

    private void switchTo(long number) {
        file.setOn(number);
        do {
            skipToFreshSample();
        } while (sample.on() != number);
    }

    /** Passes over all ticks so far, and over the next, whose sample it takes. */
    void skipToFreshSample() {
        do {
            next = file.sampled();
        } while (!awaitSample());
        advance();
    }

    /** Tells the component that Kerf is alive. After a stall it waits with that until it has seen most of what it has missed. */
    void keepAlive() {
        if (ticksAhead() <= file.graceTicks / 2) {
            file.setHeard(next);
        }
    }

    /** Takes the sample of the next tick, or returns false if that has been overwritten. */
    boolean awaitSample() {
        long nap = Math.round(machine.period() * 1e9 / NAPS_A_TICK);
        for (long napped = 0; file.sampled() <= next; napped += nap) {
            if (napped > TimeUnit.SECONDS.toNanos(STOPPED_SECONDS)) {
                throw HalOutput.fault(
                        "no tick comes from HAL; it is unloaded, or its threads are stopped until halcmd start");
            }
            LockSupport.parkNanos(nap);
        }
        return file.read(next, sample);
    }

    void advance() {
        next++;
    }

    /** For how many more seconds Kerf could stall before HAL would brake, or switch the outputs off. */
    double leadLeft() {
        return Math.max(0, (reserveFrom < 0 ? next + file.graceTicks : reserveFrom) - file.nextTick())
                * machine.period();
    }

    @Override
    public double lead() {
        return lead;
    }

    @Override
    public long ticksAhead() {
        return file.nextTick() - next;
    }

    @Override
    public boolean wasAbandoned() {
        return sample.is(Sample.Flag.ABANDONED);
    }

    @Override
    public void begin() {
        file.begin(next);
        nextRow = next;
        firstReserve = -1;
    }

    @Override
    public boolean add(Setpoint setpoint, Signals signals, boolean reserve) {
        long overridden = 0;
        for (int motor = 0; motor < positions.length; motor++) {
            positions[motor] = setpoint.position(axes.get(motor));
            overridden |= signals.overridesLimit(axes.get(motor)) ? 1L << motor : 0;
        }
        firstReserve = !reserve ? -1 : firstReserve < 0 ? nextRow : firstReserve;
        nextRow++;
        return file.add(positions, signals, overridden);
    }

    @Override
    public boolean commit(long unchanged) {
        boolean taken = file.commit(next + Math.min(unchanged, Long.MAX_VALUE - next));
        reserveFrom = taken ? firstReserve : reserveFrom;
        return taken;
    }
}
