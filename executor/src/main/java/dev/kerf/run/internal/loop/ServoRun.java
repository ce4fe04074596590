package dev.kerf.run.internal.loop;

import dev.kerf.machine.Axis;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.plan.Setpoint;
import dev.kerf.run.Fault;
import dev.kerf.run.Feedback;
import dev.kerf.run.Output;
import dev.kerf.run.OutputFault;
import dev.kerf.run.RunResult;
import dev.kerf.run.internal.io.TickRecord;
import dev.kerf.verify.internal.Highest;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Writes ticks to an output, pairs each with the output's answer, and keeps the worst following error and effort of each axis. A
 * session and an execution both run on it. A tick takes no lock and allocates nothing.
 *
 * <pre>
 * (next, write, read until null)...
 * </pre>
 */
public final class ServoRun {
    private static final class Figures {
        final Axis axis;
        final int index;
        final Highest error = new Highest();
        final Highest effort = new Highest();
        long saturatedTicks;

        Figures(Axis axis) {
            this.axis = axis;
            index = axis.ordinal();
        }
    }

    private final Output output;
    private final Feedback feedback;
    private final Figures[] figures;
    private final int mostUnanswered;
    private final Setpoint shifted = new Setpoint();

    // Rings of the ticks that the output has yet to answer, and of their shifts. Their length is a power of two.
    private final TickRecord[] unanswered;
    private final @Nullable Position[] shifts;

    private long written;
    private long answered;

    private double duration;

    /** Starts on an output that has been enabled, with the tick of number {@code first}. Answers are read into {@code feedback}. */
    public ServoRun(Machine machine, Output output, Feedback feedback, long first) {
        this.output = output;
        this.feedback = feedback;
        figures = machine.axes().stream().map(Figures::new).toArray(Figures[]::new);
        mostUnanswered = output.maxDelay() + 1;
        unanswered = new TickRecord[2 * Integer.highestOneBit(mostUnanswered)];
        shifts = new Position[unanswered.length];
        written = first - 1;
        answered = written;
        Arrays.setAll(unanswered, slot -> new TickRecord());
    }

    private int slot(long tick) {
        return (int) tick & (unanswered.length - 1);
    }

    /** Returns the record of the next tick, for the caller to fill in before {@link #write}. */
    public TickRecord next() {
        if (written - answered >= mostUnanswered) {
            throw new OutputFault(Fault.Kind.OUTPUT, null, "the output has not answered " + mostUnanswered + " ticks");
        }
        TickRecord record = unanswered[slot(written + 1)];
        record.number = written + 1;
        return record;
    }

    /** Writes that tick. {@code shift} is machine coordinates less the output's, or null if they are the same. */
    public void write(@Nullable Position shift) {
        TickRecord record = unanswered[slot(++written)];
        shifts[slot(written)] = shift;
        output.write(written, shift == null ? record.setpoint : less(record.setpoint, shift), record.signals);
    }

    /** Returns a setpoint in the output's coordinates. It is valid until the next call. */
    Setpoint less(Setpoint own, Position shift) {
        shifted.copyFrom(own);
        for (Figures of : figures) {
            Axis axis = of.axis;
            double position = own.position(axis) - shift.get(axis);
            shifted.setMotion(axis, position, own.velocity(axis), own.acceleration(axis), own.jerk(axis));
        }
        return shifted;
    }

    /** Returns the oldest tick that was unanswered, with its answer; or null if that has not come yet. */
    public @Nullable TickRecord read() {
        if (!output.read(feedback)) {
            return null;
        }
        long due = answered + 1;
        if (feedback.tick() != due || due > written) {
            throw new OutputFault(
                    Fault.Kind.OUTPUT, null, "the output has answered tick " + feedback.tick() + " out of turn");
        }
        TickRecord record = unanswered[slot(due)];
        Position shift = shifts[slot(due)];
        record.setpoint.copyPosition(record.actual);
        double time = record.setpoint.time();
        int line = record.setpoint.line();
        for (Figures of : figures) {
            double position = feedback.position(of.axis);
            if (!Double.isFinite(position)) {
                throw new OutputFault(Fault.Kind.NOT_FINITE, of.axis, "the position reads " + position);
            }
            double actual = shift == null ? position : position + shift.get(of.axis);
            double effort = feedback.effort(of.axis);
            of.error.offer(Math.abs(record.actual[of.index] - actual), time, line);
            of.effort.offer(Math.abs(effort), time, line);
            of.saturatedTicks += feedback.saturated(of.axis) ? 1 : 0;
            record.actual[of.index] = actual;
            record.effort[of.index] = effort;
        }
        record.spindleAngle = hasSpindleReading() ? feedback.spindleAngle() : record.setpoint.spindleAngle();
        record.lead = feedback.lead();
        answered = due;
        duration = time;
        return record;
    }

    /** Whether the last answer had the spindle's angle. */
    public boolean hasSpindleReading() {
        return Double.isFinite(feedback.spindleReading() + feedback.spindleAngle());
    }

    /** How many ticks before the next one the last answer was. */
    public int answerAge() {
        return (int) (written + 1 - answered);
    }

    /** Returns the figures so far. */
    public RunResult result(Optional<Fault> fault) {
        Map<Axis, RunResult.AxisResult> all = new EnumMap<>(Axis.class);
        for (Figures of : figures) {
            all.put(of.axis, new RunResult.AxisResult(of.error.peak(), of.effort.peak(), of.saturatedTicks));
        }
        return new RunResult(duration, all, Optional.empty(), fault, Optional.empty());
    }
}
