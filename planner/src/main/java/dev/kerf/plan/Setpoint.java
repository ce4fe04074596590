package dev.kerf.plan;

import dev.kerf.gcode.Event;
import dev.kerf.gcode.Move;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Position;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The reference for one tick. A {@link Trajectory} fills it in place, so that sampling allocates nothing. */
public final class Setpoint {
    final double[] position = new double[Axis.COUNT];
    double time;
    int line;

    @Nullable
    Move move;

    Limit limit = Limit.REST;
    double pace;
    List<Event> events = List.of();

    /** Makes a setpoint for a trajectory to fill. */
    public Setpoint() {}

    /** Returns the time since the first tick, in seconds. */
    public double time() {
        return time;
    }

    /** Returns one axis's reference, in mm or degrees. */
    public double position(Axis axis) {
        return position[axis.ordinal()];
    }

    /** Returns all references as a new value. */
    public Position position() {
        return Position.of(position);
    }

    /** Copies the references into an array of {@link Axis#COUNT}, in the order XYZABC. */
    public void copyPosition(double[] target) {
        System.arraycopy(position, 0, target, 0, Axis.COUNT);
    }

    /** Returns the source line that is being carried out, or 0 before the first. */
    public int line() {
        return line;
    }

    /** Returns the move that is being carried out; null in a dwell, before the first move and for timed points. */
    public @Nullable Move move() {
        return move;
    }

    /** Returns what holds the speed back. */
    public Limit limit() {
        return limit;
    }

    /**
     * Returns the speed as a share of what the program asks: the feed, or for a rapid the most that the velocity limits
     * allow along it. The tick loses {@code 1 - pace} of its time to {@link #limit()}. It is 1 in a dwell.
     */
    public double pace() {
        return pace;
    }

    /** Returns the events whose place has been reached since the tick before. */
    public List<Event> events() {
        return events;
    }

    /** Makes this setpoint equal to another. */
    public void copyFrom(Setpoint other) {
        other.copyPosition(position);
        time = other.time;
        line = other.line;
        move = other.move;
        limit = other.limit;
        pace = other.pace;
        events = other.events;
    }
}
