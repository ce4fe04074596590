package dev.kerf.hal;

import dev.kerf.gcode.Setup;
import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.machine.Spindle;
import dev.kerf.machine.internal.Digits;
import dev.kerf.plan.Setpoint;
import dev.kerf.run.Fault;
import dev.kerf.run.Feedback;
import dev.kerf.run.Output;
import dev.kerf.run.OutputFault;
import dev.kerf.run.Signals;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * Plays a session into the running HAL, which must have been loaded from a {@link HalFile} for the same machine.
 *
 * <pre>{@code
 * try (HalOutput hal = HalOutput.open(machine);
 *         Session session = Session.on(machine).output(hal).start()) {
 *     session.feed("G1 X10 F600");
 *     session.finish();
 * }
 * }</pre>
 *
 * <p>HAL's thread is the clock. Kerf's component there plays {@linkplain Output.Offers offers}, and the session follows a tick
 * behind it. It serves one session at a time, in real time.
 */
public final class HalOutput implements Output, AutoCloseable {
    /** In seconds. It covers Java's pauses and those of a busy computer. */
    public static final double DEFAULT_LEAD = 0.25;

    /** In seconds. */
    static final double MOST_LEAD = 1;

    private static final double LEAST_LEAD = 0.02;

    /** How many seconds the drives get to say that they are ready. */
    private static final int READY_SECONDS = 4;

    /** Kerf looks for a sample this often in each period. */
    private static final int NAPS_A_TICK = 4;

    /** The seconds after which HAL counts as stopped. They are counted in naps, so that a stall of Kerf's own adds none. */
    private static final int STOPPED_SECONDS = 2;

    /** mm or degrees: what homing's shift may add to a position by rounding. */
    private static final double ROUNDING = 1e-6;

    private final Machine machine;
    private final List<Axis> axes;
    private final SharedFile file;
    private final Sample sample;
    private final Offers offers;
    private final boolean reversible;
    private final double[] positions;

    private Position standing = Position.ZERO;
    private Position shift = Position.ZERO;

    /** HAL's number for the next tick to be written. {@link #awaitTick} leaves its sample in hand. */
    private long next;

    /** The session's number for the tick that has been written and not yet answered; -1 if there is none. */
    private long unanswered = -1;

    /** The tick at which HAL begins to brake by itself; -1 if the last offer ends where the motion is meant to rest. */
    private long reserveFrom = -1;

    private volatile double leastLead;

    private HalOutput(Machine machine, SharedFile file, boolean reversible, double lead) {
        this.machine = machine;
        this.file = file;
        this.reversible = reversible;
        axes = machine.axes();
        sample = new Sample(axes);
        positions = new double[axes.size()];
        offers = new Slots(lead);
        leastLead = lead;
    }

    /** Does as {@link #open(Machine, double)}, with the default lead. */
    public static HalOutput open(Machine machine) throws IOException {
        return open(machine, DEFAULT_LEAD);
    }

    /**
     * Connects to HAL and reads where the axes stand. The drives are off until a session starts.
     *
     * @param lead how many seconds of the job HAL holds at least, and so the longest stall of Kerf's that makes no pause
     * @throws IOException if HAL is missing, stopped or in use, or was printed for another machine
     * @throws dev.kerf.machine.RefusedException if Kerf {@linkplain Machine#requireDrivable() cannot drive} the machine
     * @throws IllegalArgumentException if the lead is out of range
     */
    public static HalOutput open(Machine machine, double lead) throws IOException {
        return open(machine, lead, new Halcmd());
    }

    static HalOutput open(Machine machine, double lead, Halcmd hal) throws IOException {
        if (!(lead >= LEAST_LEAD && lead <= MOST_LEAD)) {
            throw new IllegalArgumentException("the lead must be from " + Digits.significant(LEAST_LEAD, 4) + " to "
                    + Digits.significant(MOST_LEAD, 4) + " s, not " + lead);
        }
        machine.requireDrivable();
        SharedFile file = SharedFile.open(hal.sharedFile());
        try {
            new PrintedSettings(machine).check(hal);
            HalOutput output = new HalOutput(machine, file, hal.isTrue(Nets.REVERSIBLE), lead);
            output.connect();
            return output;
        } catch (IOException | OutputFault failure) {
            file.close();
            throw new IOException(failure.getMessage(), failure);
        }
    }

    private void connect() throws IOException {
        if (file.motors != axes.size()) {
            throw new IOException(
                    "HAL has " + file.motors + " motors, and the machine has " + axes.size() + Halcmd.REMAKE);
        }
        // The machine may still be braking from a Kerf that has died.
        do {
            awaitFreshSample();
        } while (!sample.is(Sample.Flag.AT_END));
        switchTo(0);
        Spindle spindle = machine.equipment().spindle();
        if (file.period() != Math.round(machine.period() * 1e9)) {
            throw new IOException("the period of HAL's thread is " + Digits.significant(file.period() / 1e6, 7)
                    + " ms, and the machine's is " + Digits.significant(machine.period() * 1e3, 7) + " ms"
                    + Halcmd.REMAKE);
        } else if (!Double.isNaN(sample.spindleRevs()) && (spindle == null || spindle.encoderCounts() == 0)) {
            throw new IOException(
                    Nets.SPINDLE_REVS + " is wired, so the machine file needs a [spindle] with the encoder's counts");
        }
        for (int motor = 0; motor < axes.size(); motor++) {
            shift = shift.with(axes.get(motor), file.shift(motor));
        }
        locate(0);
    }

    /**
     * Returns where the axes stood when this was opened, in machine coordinates. The first session starts there, unless
     * they have since moved by more than the machine's tolerance.
     */
    public Position start() {
        Position start = machine.start();
        for (Axis axis : machine.axes()) {
            start = start.with(axis, intoTravel(axis, standing.get(axis) + shift.get(axis)));
        }
        return start;
    }

    /** Returns the fewest seconds for which Kerf could have stalled further, without a pause. */
    public double leastLead() {
        return leastLead;
    }

    @Override
    public int maxDelay() {
        return 0;
    }

    @Override
    public Offers offers() {
        return offers;
    }

    /** Refuses threads, taps, what needs the spindle oriented or reversed, and M codes and ports that nothing handles. */
    @Override
    public Setup restrict(Setup setup) {
        Setup.Builder real =
                setup.toBuilder().refuseThreads().realMachine().ports(Nets.DIGITAL_PORTS, Nets.ANALOG_PORTS);
        for (String code : List.of("M19", "G76", "G87")) {
            real.refuse(code, code + " needs the spindle's angle, which Kerf cannot read or set on a real machine");
        }
        if (!reversible) {
            real.refuse(
                    "M4",
                    "nothing in the HAL file turns the spindle in reverse; wire kerf-ccw there, and set "
                            + Nets.REVERSIBLE + " to 1");
        }
        return real.build();
    }

    @Override
    public Position shift() {
        return shift;
    }

    @Override
    public void keepShift(Position homed) {
        shift = homed;
        for (int motor = 0; motor < axes.size(); motor++) {
            file.setShift(motor, homed.get(axes.get(motor)));
        }
    }

    @Override
    public Position enable() {

        switchTo(0);
        locate(machine.tolerance());
        Arrays.setAll(positions, motor -> standing.get(axes.get(motor)));
        file.begin(next);
        file.add(positions, Signals.following(machine).apply(new Setpoint()), sample.limits());
        file.commit(Long.MAX_VALUE);
        file.setHeard(next);
        switchTo(next);
        long deadline = next + Math.round(READY_SECONDS / machine.period());
        for (requireRunning(); !sample.is(Sample.Flag.READY); requireRunning()) {
            if (next > deadline) {
                throw fault("the drives have not raised " + Nets.READY + " within " + READY_SECONDS + " s");
            }
            awaitFreshSample();
            file.setHeard(next);
        }
        unanswered = -1;
        reserveFrom = -1;
        return standing;
    }

    /** Switches the drives, and waits for the first sample that shows it. */
    private void switchTo(long number) {
        file.setOn(number);
        do {
            awaitFreshSample();
        } while (sample.on() != number);
    }

    /** With the drives off: takes where the axes stand, unless that is within {@code slack} of where they stood. */
    private void locate(double slack) {
        for (int motor = 0; motor < axes.size(); motor++) {
            Axis axis = axes.get(motor);
            double at = sample.position(motor);
            if (!Double.isFinite(at)) {
                throw fault("the HAL signal " + Nets.of(axis, "fb") + " is not a number");
            } else if (Math.abs(at - standing.get(axis)) > slack) {
                standing = standing.with(axis, intoTravel(axis, at + shift.get(axis)) - shift.get(axis));
            }
        }
    }

    /** An axis that was sent to the end of its travel may measure a little beyond it. */
    private double intoTravel(Axis axis, double at) {
        AxisLimits limits = machine.limits(axis);
        double inside = Math.max(limits.min(), Math.min(at, limits.max()));
        return Math.abs(inside - at) <= machine.tolerance() ? inside : at;
    }

    /** Passes over all samples so far, and takes the next. */
    private void awaitFreshSample() {
        do {
            next = file.sampled();
        } while (!awaitSample());
        next++;
    }

    /** Takes the sample of the next tick, or returns false if that has been overwritten. */
    private boolean awaitSample() {
        long nap = Math.round(machine.period() * 1e9 / NAPS_A_TICK);
        for (long napped = 0; file.sampled() <= next; napped += nap) {
            if (napped > TimeUnit.SECONDS.toNanos(STOPPED_SECONDS)) {
                throw fault("no tick comes from HAL; it is unloaded, or its threads are stopped until halcmd start");
            }
            LockSupport.parkNanos(nap);
        }
        return file.read(next, sample);
    }

    private void requireRunning() {
        OutputFault trip = sample.trip();
        if (trip != null) {
            throw trip;
        }
    }

    /** Returns how far the session is behind HAL. */
    @Override
    public long awaitTick() {
        // After a stall, the outputs stay off until the session has seen what it has missed.
        if (offers.ticksAhead() <= file.graceTicks / 2) {
            file.setHeard(next);
        }
        if (!awaitSample()) {
            awaitFreshSample();
            requireRunning();
            throw fault("Kerf has fallen too far behind HAL");
        }
        return Math.round((file.sampled() - 1 - next) * machine.period() * 1e9);
    }

    /** HAL has played the tick already. If that was not this one, Kerf no longer knows where the machine is in its job. */
    @Override
    public void write(long tick, Setpoint setpoint, Signals signals) {
        for (int motor = 0; motor < axes.size(); motor++) {
            if (!(Math.abs(setpoint.position(axes.get(motor)) - sample.command(motor)) <= ROUNDING)) {
                requireRunning();
                throw fault("HAL has not played " + axes.get(motor) + " as it was offered");
            }
        }
        unanswered = tick;
        next++;
    }

    /** The tick of a trip is answered too, so that the fault gets its line and the session sees its inputs. */
    @Override
    public boolean read(Feedback feedback) {
        if (unanswered < 0) {
            requireRunning();
            return false;
        }
        long now = file.nextTick();
        long left = reserveFrom < 0 ? next + file.graceTicks - now : reserveFrom - now;
        double lead = Math.max(0, left) * machine.period();
        leastLead = Math.min(leastLead, lead);
        feedback.setTick(unanswered);
        feedback.setLead(lead);
        sample.copyTo(feedback);
        unanswered = -1;
        return true;
    }

    /** Should HAL be stopped, this takes effect as it starts again. */
    @Override
    public void stop() {
        file.setOn(0);
    }

    /** Disconnects, and leaves HAL running. Close the session first. */
    @Override
    public void close() {
        try {
            file.close();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    static OutputFault fault(String detail) {
        return new OutputFault(Fault.Kind.OUTPUT, null, detail);
    }

    /** Writes offers into the shared file's slots. */
    private final class Slots implements Offers {
        private final double lead;
        private long rows;
        private long firstReserve;

        Slots(double lead) {
            this.lead = lead;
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
            rows = 0;
            firstReserve = -1;
        }

        @Override
        public boolean add(Setpoint setpoint, Signals signals, boolean reserve) {
            long overridden = 0;
            for (int motor = 0; motor < positions.length; motor++) {
                positions[motor] = setpoint.position(axes.get(motor));
                overridden |= signals.overridesLimit(axes.get(motor)) ? 1L << motor : 0;
            }
            firstReserve = !reserve ? -1 : firstReserve < 0 ? next + rows : firstReserve;
            rows++;
            return file.add(positions, signals, overridden);
        }

        @Override
        public boolean commit(long unchanged) {
            boolean taken = file.commit(next + Math.min(unchanged, Long.MAX_VALUE - next));
            reserveFrom = taken ? firstReserve : reserveFrom;
            return taken;
        }
    }
}
