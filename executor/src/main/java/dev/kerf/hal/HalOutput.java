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
import java.util.List;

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

    /** mm or degrees: what homing's shift may add to a position by rounding. */
    private static final double ROUNDING = 1e-6;

    private final Machine machine;
    private final List<Axis> axes;
    private final SharedFile file;
    private final Sample sample;
    private final Playback playback;
    private final boolean reversible;

    private Position standing = Position.ZERO;
    private Position shift = Position.ZERO;

    /** The session's number for the tick that has been written and not yet answered; -1 if there is none. */
    private long unanswered = -1;

    private volatile double leastLead;

    private HalOutput(Machine machine, SharedFile file, boolean reversible, double lead) {
        this.machine = machine;
        this.file = file;
        this.reversible = reversible;
        axes = machine.axes();
        playback = new Playback(machine, file, lead);
        sample = playback.sample;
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
            playback.skipToFreshSample();
        } while (!sample.is(Sample.Flag.AT_END));
        playback.switchOff();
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
        return playback;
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

        playback.switchOff();
        locate(machine.tolerance());
        playback.switchOn(standing);
        requireRunning();
        for (long ticks = 0; !sample.is(Sample.Flag.READY); ticks++) {
            if (ticks * machine.period() > READY_SECONDS) {
                throw fault("the drives have not raised " + Nets.READY + " within " + READY_SECONDS + " s");
            }
            awaitTick();
            playback.advance();
            requireRunning();
        }
        unanswered = -1;
        return standing;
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

    private void requireRunning() {
        OutputFault trip = sample.trip();
        if (trip != null) {
            throw trip;
        }
    }

    /** Returns how far the session is behind HAL. */
    @Override
    public long awaitTick() {
        playback.keepAlive();
        if (!playback.awaitSample()) {
            playback.skipToFreshSample();
            requireRunning();
            throw fault("Kerf has fallen too far behind HAL");
        }
        return Math.round(Math.max(0, playback.ticksAhead() - 2) * machine.period() * 1e9);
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
        playback.advance();
    }

    /** The tick of a trip is answered too, so that the fault gets its line and the session sees its inputs. */
    @Override
    public boolean read(Feedback feedback) {
        if (unanswered < 0) {
            requireRunning();
            return false;
        }
        double lead = playback.leadLeft();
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
}
