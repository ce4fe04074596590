package dev.kerf.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kerf.machine.Axis;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.plan.Setpoint;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntSupplier;

/** Ideal axes that play offers as HAL's component does, on a clock that the test can run ahead of the session. */
final class OfferedOutput implements Output, Output.Offers {
    static final int GRACE = 250;

    record Row(Position position, double spindle, double laser, boolean flood) {}

    /** What has really been played, and the spindle's angle then. */
    final List<Row> played = new ArrayList<>();

    /** How many ticks pass while an offer is made. */
    IntSupplier offerTicks = () -> 0;

    /** The share of S at which the spindle settles; NaN if it has no encoder. */
    double spindleShare = Double.NaN;

    int refusals;

    private final Machine machine;
    private final Pins pins;
    private final List<Boolean> abandoned = new ArrayList<>();
    private List<Row> future;
    private List<Row> offer = new ArrayList<>();
    private int first;
    private int next;
    private int heard;
    private long unanswered = -1;
    private double spindleSpeed;
    private double spindleAngle;

    OfferedOutput(Machine machine) {
        this.machine = machine;
        pins = Pins.simulated(machine);
        future = List.of(new Row(machine.start(), 0, 0, false));
    }

    /** Plays ticks while the session stands still. */
    void run(int ticks) {
        for (int i = 0; i < ticks; i++) {
            int index = played.size() - first;
            Row row = future.get(Math.min(index, future.size() - 1));
            boolean silent = index >= future.size() - 1 && played.size() - heard > GRACE;
            played.add(silent ? new Row(row.position, 0, 0, false) : row);
            abandoned.add(silent);
        }
    }

    /** The true speed at the tick that was last answered, in rev/min. */
    double spindleSpeed() {
        return spindleSpeed;
    }

    @Override
    public Offers offers() {
        return this;
    }

    @Override
    public double lead() {
        return 0.25;
    }

    @Override
    public long ticksAhead() {
        return played.size() - next;
    }

    @Override
    public boolean wasAbandoned() {
        heard = ticksAhead() <= GRACE / 2 ? next : heard;
        run(next == played.size() ? 1 : 0);
        return abandoned.get(next);
    }

    @Override
    public void begin() {
        offer = new ArrayList<>();
    }

    @Override
    public boolean add(Setpoint setpoint, Signals signals, boolean reserve) {
        return offer.add(new Row(setpoint.position(), signals.spindle(), signals.laser(), signals.flood()));
    }

    @Override
    public boolean commit(long unchanged) {
        run(offerTicks.getAsInt());
        if (ticksAhead() > unchanged) {
            refusals++;
            return false;
        }
        future = offer;
        first = next;
        return true;
    }

    @Override
    public int maxDelay() {
        return 0;
    }

    @Override
    public Position enable() {
        return machine.start();
    }

    @Override
    public long awaitTick() {
        throw new AssertionError("a stepped session keeps no time");
    }

    @Override
    public void write(long tick, Setpoint setpoint, Signals signals) {
        for (Axis axis : machine.axes()) {
            assertThat(setpoint.position(axis) - played.get(next).position.get(axis))
                    .isBetween(-1e-9, 1e-9);
        }
        unanswered = tick;
        next++;
    }

    @Override
    public boolean read(Feedback feedback) {
        if (unanswered < 0) {
            return false;
        }
        Row row = played.get(next - 1);
        feedback.setTick(unanswered);
        Axis.ALL.forEach(axis -> feedback.setPosition(axis, row.position.get(axis)));
        // A motor that gains or loses a rev/min in each tick.
        spindleSpeed += Math.max(-1, Math.min(1, spindleShare * row.spindle - spindleSpeed));
        spindleAngle += spindleSpeed / 60 * machine.period();
        feedback.setSpindle(spindleAngle, spindleAngle);
        pins.read(feedback);
        unanswered = -1;
        return true;
    }

    @Override
    public void stop() {}
}
