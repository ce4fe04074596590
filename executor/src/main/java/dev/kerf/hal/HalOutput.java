package dev.kerf.hal;

import dev.kerf.gcode.Setup;
import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.machine.internal.Digits;
import dev.kerf.plan.Setpoint;
import dev.kerf.run.Fault;
import dev.kerf.run.Feedback;
import dev.kerf.run.Output;
import dev.kerf.run.OutputFault;
import dev.kerf.run.Signals;
import java.io.IOException;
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
 * <p>HAL's thread is the clock. Each row has a number, which the sampler echoes, and a tick is wanted whenever fewer rows
 * than the lead are without an echo. A row that has been written cannot be called back, so a hold, an abort and the braking
 * after a probe or a home switch all start that much later. It serves one session at a time, in real time.
 */
public final class HalOutput implements Output, AutoCloseable {
    /** In seconds. docs/hal.md has the measurements from which it follows. */
    public static final double DEFAULT_LEAD = 0.25;

    /** In seconds: twice the time between halsampler's deliveries. */
    private static final double LEAST_LEAD = 0.02;

    /** In seconds. */
    private static final double MOST_LEAD = 1;

    /** Where the FIFO's ring wraps, a row is not played until another follows. */
    private static final int SETTLING_ROWS = 4;

    /** What halsampler prints in place of rows that it has lost. */
    private static final String OVERRUN = "overrun";

    private static final String NOT_PLAYED =
            "the rows that Kerf writes are not played; see that streamer.0.enable is true";

    private final Machine machine;
    private final Halcmd hal;
    private final Fifos fifos;
    private final int lead;
    private final boolean reversible;
    private final Row row;
    private final Reading reading;

    private Position standing = Position.ZERO;
    private Position shift = Position.ZERO;

    // Rows' numbers, which wrap round: the last that was written, and the last that was echoed.
    private int written;
    private int played;

    /** How many ticks wait for their answers. Their rows are the last that were written. */
    private int unanswered;

    /** Whether the reading answers a tick, and has yet to be handed over. */
    private boolean pending;

    private long lastTick;
    private volatile int leastLead;

    private HalOutput(Machine machine, Columns columns, Halcmd hal, int lead) throws IOException {
        this.machine = machine;
        this.hal = hal;
        this.lead = lead;
        leastLead = lead;
        reversible = hal.isTrue(Columns.REVERSIBLE);
        row = new Row(machine.axes());
        reading = new Reading(columns);
        hal.ask("sets " + Columns.ON + " 0");
        for (Axis axis : machine.axes()) {
            standing = standing.with(axis, hal.get(Columns.of(axis, "fb")));
            shift = shift.with(axis, hal.get(Columns.of(axis, "shift")));
        }
        // Past any row that an earlier Kerf has left in either FIFO.
        written = (int) hal.get(Columns.ROW) + Columns.DEPTH;
        fifos = new Fifos(hal);
    }

    /** Does as {@link #open(Machine, double)}, with the default lead. */
    public static HalOutput open(Machine machine) throws IOException {
        return open(machine, DEFAULT_LEAD);
    }

    /**
     * Connects to HAL and reads where the axes stand. The drives are off until a session starts.
     *
     * @param lead how many seconds Kerf keeps ahead of HAL, and so the longest stall of Kerf's that a job survives
     * @throws IOException if HAL is missing, stopped or in use, or was printed for another machine
     * @throws dev.kerf.machine.RefusedException if Kerf {@linkplain Machine#requireDrivable() cannot drive} the machine
     * @throws IllegalArgumentException if the lead is out of range
     */
    public static HalOutput open(Machine machine, double lead) throws IOException {
        return open(machine, lead, new Halcmd(List.of()));
    }

    static HalOutput open(Machine machine, double lead, Halcmd hal) throws IOException {
        double least = Math.max(LEAST_LEAD, SETTLING_ROWS * machine.period());
        double most = Math.min(MOST_LEAD, Columns.DEPTH * machine.period() / 2);
        if (!(lead >= least && lead <= most)) {
            throw new IllegalArgumentException("the lead must be from " + Digits.significant(least, 4) + " to "
                    + Digits.significant(most, 4) + " s, not " + lead);
        }
        machine.requireDrivable();
        Columns columns = new Columns(machine.axes());
        hal.check(columns, machine.period());
        new PrintedSettings(machine).check(hal);
        HalOutput output = new HalOutput(machine, columns, hal, (int) Math.round(lead / machine.period()));
        try {
            output.locate(0);
        } catch (IOException | RuntimeException failure) {
            output.close();
            throw failure;
        }
        return output;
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

    /** Returns the fewest seconds of ticks that HAL has had in hand. At zero, a machine in motion faults. */
    public double leastLead() {
        return leastLead * machine.period();
    }

    @Override
    public int maxDelay() {
        return lead;
    }

    /** Refuses threads, taps, what needs the spindle oriented or reversed, and M codes and ports that nothing handles. */
    @Override
    public Setup restrict(Setup setup) {
        Setup.Builder real =
                setup.toBuilder().refuseThreads().realMachine().ports(Columns.DIGITAL_PORTS, Columns.ANALOG_PORTS);
        for (String code : List.of("M19", "G76", "G87")) {
            real.refuse(code, code + " needs the spindle's angle, which Kerf cannot read or set on a real machine");
        }
        if (!reversible) {
            real.refuse(
                    "M4",
                    "nothing in the HAL file turns the spindle in reverse; wire kerf-ccw there, and set "
                            + Columns.REVERSIBLE + " to 1");
        }
        return real.build();
    }

    @Override
    public Position shift() {
        return shift;
    }

    /** It goes out with every row, and so stays on HAL's pins for the next Kerf. */
    @Override
    public void keepShift(Position homed) {
        shift = homed;
    }

    @Override
    public Position enable() {
        try {
            locate(machine.tolerance());
            row.rest(standing, reading::isOnLimit);
            settle(SETTLING_ROWS);
            hal.ask("sets " + Columns.ON + " 1");
            // The session starts with a full lead.
            settle(lead);
        } catch (IOException failure) {
            throw fault(failure);
        }
        if (!reading.isEnabled()) {
            throw reading.cause();
        }
        return standing;
    }

    /** With the drives off: takes where the axes stand, unless that is within {@code slack} of where they stood. */
    private void locate(double slack) throws IOException {
        row.rest(standing, axis -> false);
        settle(SETTLING_ROWS);
        for (Axis axis : machine.axes()) {
            double at = reading.position(axis);
            if (!Double.isFinite(at)) {
                throw new IOException("the HAL signal " + Columns.of(axis, "fb") + " is not a number");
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

    /** Writes the row in hand so many times, and passes over all that HAL sampled before the second of them. */
    private void settle(int rows) throws IOException {
        int awaited = written + 2;
        for (int i = 0; i < rows; i++) {
            fifos.send(row.line(++written, shift));
        }
        unanswered = 0;
        pending = false;
        // The sampler's FIFO may be full of old rows and drop the echo, but the pins keep the last row's number.
        for (int lines = 0; lines < 2 * Columns.DEPTH; lines++) {
            fifos.await();
            if (next(true) && reading.row - awaited >= 0 && written - reading.row >= 0) {
                played = reading.row;
                return;
            }
        }
        throw new IOException(NOT_PLAYED);
    }

    /** Returns how much of the lead is used up. Up to 10 ms of that is halsampler's own doing. */
    @Override
    public long awaitTick() {
        try {
            for (int repeats = 0; written - played >= lead && !pending; repeats++) {
                if (repeats > Columns.DEPTH) {
                    throw new IOException(NOT_PLAYED);
                }
                fifos.await();
                advance();
            }
        } catch (IOException failure) {
            throw fault(failure);
        }
        return Math.round((lead - reading.lead) * machine.period() * 1e9);
    }

    @Override
    public void write(long tick, Setpoint setpoint, Signals signals) {
        row.set(setpoint, signals);
        try {
            fifos.send(row.line(++written, shift));
        } catch (IOException failure) {
            throw fault(failure);
        }
        lastTick = tick;
        unanswered++;
    }

    @Override
    public boolean read(Feedback feedback) {
        try {
            while (!pending) {
                if (!advance()) {
                    return false;
                }
            }
        } catch (IOException failure) {
            throw fault(failure);
        }
        pending = false;
        unanswered--;
        feedback.setTick(lastTick - (written - played));
        feedback.setLead(reading.lead * machine.period());
        leastLead = Math.min(leastLead, reading.lead);
        reading.copyTo(feedback);
        return true;
    }

    /**
     * Takes the next sample, if one has come. If it shows the drives off, that is thrown; but one that answers a tick is
     * first handed over, so that the fault gets its line and the session sees its inputs.
     */
    private boolean advance() throws IOException {
        if (!reading.isEnabled()) {
            throw reading.cause();
        }
        if (!next(false)) {
            return false;
        }
        pending = reading.row != played && written - reading.row < unanswered;
        played = reading.row;
        if (!pending && !reading.isEnabled()) {
            throw reading.cause();
        }
        return true;
    }

    private boolean next(boolean mayLoseRows) throws IOException {
        String line = fifos.poll();
        if (line == null || (mayLoseRows && line.equals(OVERRUN))) {
            return false;
        } else if (line.equals(OVERRUN)) {
            throw new IOException("the sampler's FIFO was not read in time, and rows have been lost");
        }
        try {
            reading.parse(line);
        } catch (NumberFormatException | IndexOutOfBoundsException notARow) {
            throw new IOException("halsampler says: " + line, notARow);
        }
        return true;
    }

    /** This does not wait for the rows in hand. Should it fail, they run out, and HAL drops the drives by itself. */
    @Override
    public void stop() {
        try {
            hal.ask("sets " + Columns.ON + " 0");
        } catch (IOException failure) {
            throw fault(failure);
        }
    }

    /** Disconnects, and leaves HAL running. Close the session first. */
    @Override
    public void close() {
        fifos.close();
    }

    private static OutputFault fault(IOException failure) {
        return fault(String.valueOf(failure.getMessage()));
    }

    static OutputFault fault(String detail) {
        return new OutputFault(Fault.Kind.OUTPUT, null, detail);
    }
}
