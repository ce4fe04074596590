package dev.kerf.plan;

import dev.kerf.gcode.Event;
import dev.kerf.gcode.Move;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Position;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The reference for one tick. A {@link Trajectory} fills it in place, so that sampling allocates nothing. A trajectory
 * of your own does that with {@link #setTime} and {@link #setMotion}; the other setters only serve reports and listeners.
 *
 * <p>The derivatives are those of the plan at the instant of the tick. While a hold or an override changes the speed,
 * acceleration and jerk are the second and third differences of the latest ticks.
 */
public final class Setpoint {
    // Where the derivatives begin in the motion, after the positions.
    private static final int VELOCITY = Axis.COUNT;
    private static final int ACCELERATION = 2 * Axis.COUNT;
    private static final int JERK = 3 * Axis.COUNT;

    private final double[] motion = new double[4 * Axis.COUNT];
    private double time;
    private int line;
    private @Nullable Move move;
    private Limit limit = Limit.REST;
    private double pace;
    private List<Event> events = List.of();
    private double spindleAngle;
    private double spindleSpeed;
    private boolean spindlePositioned;
    private Wait waitsFor = Wait.NONE;
    private @Nullable ThreadPass threadPass;

    /** Makes a setpoint for a trajectory to fill. */
    public Setpoint() {}

    /** Returns the time since the first tick, in seconds. */
    public double time() {
        return time;
    }

    /** Returns one axis's reference, in mm or degrees. */
    public double position(Axis axis) {
        return motion[axis.ordinal()];
    }

    /** Returns all references as a new value. */
    public Position position() {
        return new Position(motion[0], motion[1], motion[2], motion[3], motion[4], motion[5]);
    }

    /** Copies the references into an array of {@link Axis#COUNT}, in the order XYZABC. */
    public void copyPosition(double[] target) {
        System.arraycopy(motion, 0, target, 0, Axis.COUNT);
    }

    /** Returns one axis's velocity, in mm/s or degrees/s. */
    public double velocity(Axis axis) {
        return motion[VELOCITY + axis.ordinal()];
    }

    /** Returns one axis's acceleration, in mm/s² or degrees/s². */
    public double acceleration(Axis axis) {
        return motion[ACCELERATION + axis.ordinal()];
    }

    /** Returns one axis's jerk, in mm/s³ or degrees/s³. */
    public double jerk(Axis axis) {
        return motion[JERK + axis.ordinal()];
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

    /**
     * Returns the spindle's angle in revolutions, which grows under M3. It is a reference if the spindle {@linkplain
     * #isSpindlePositioned() is positioned}, and otherwise where the spindle is expected to be.
     */
    public double spindleAngle() {
        return spindleAngle;
    }

    /** Returns the speed that the spindle is told, in rev/min; negative under M4. */
    public double spindleSpeed() {
        return spindleSpeed;
    }

    /** Returns whether the spindle is an axis that must follow its angle, as in a rigid tap and after M19. */
    public boolean isSpindlePositioned() {
        return spindlePositioned;
    }

    /** Returns what the axes stand and wait for. */
    public Wait waitsFor() {
        return waitsFor;
    }

    /** Returns the pass of a thread that is being cut, if one is. */
    public @Nullable ThreadPass threadPass() {
        return threadPass;
    }

    /** Sets the time since the first tick, in seconds. */
    public void setTime(double seconds) {
        time = seconds;
    }

    /** Sets one axis's reference and its derivatives, in mm or degrees, and seconds. */
    public void setMotion(Axis axis, double position, double velocity, double acceleration, double jerk) {
        int i = axis.ordinal();
        motion[i] = position;
        motion[VELOCITY + i] = velocity;
        motion[ACCELERATION + i] = acceleration;
        motion[JERK + i] = jerk;
    }

    /** Sets what {@link #line()} and {@link #move()} return. */
    public void setSource(int line, @Nullable Move move) {
        this.line = line;
        this.move = move;
    }

    /** Sets what {@link #limit()} and {@link #pace()} return. */
    public void setLimit(Limit limit, double pace) {
        this.limit = limit;
        this.pace = pace;
    }

    /** Sets the events whose place has been reached since the tick before. */
    public void setEvents(List<Event> events) {
        this.events = List.copyOf(events);
    }

    /** Sets what {@link #spindleAngle()}, {@link #spindleSpeed()} and {@link #isSpindlePositioned()} return. */
    public void setSpindle(double angle, double speed, boolean positioned) {
        spindleAngle = angle;
        spindleSpeed = speed;
        spindlePositioned = positioned;
    }

    /** Sets what {@link #waitsFor()} and {@link #threadPass()} return. */
    public void setActivity(Wait wait, @Nullable ThreadPass pass) {
        waitsFor = wait;
        threadPass = pass;
    }

    /** Makes this setpoint equal to another. */
    public void copyFrom(Setpoint other) {
        System.arraycopy(other.motion, 0, motion, 0, motion.length);
        time = other.time;
        line = other.line;
        move = other.move;
        limit = other.limit;
        pace = other.pace;
        events = other.events;
        setSpindle(other.spindleAngle, other.spindleSpeed, other.spindlePositioned);
        setActivity(other.waitsFor, other.threadPass);
    }

    /** What the axes stand and wait for, other than the end of a dwell. */
    public enum Wait {
        NONE,
        /** For the spindle to reach its speed, to stop, or to come round to an angle. */
        SPINDLE,
        TOOL_CHANGE
    }

    /**
     * One pass of a thread. The axes cannot jump to its speed, so the pitch is not true at its ends. Lengths are in mm along the path.
     *
     * @param line the source line of its longest move
     * @param pitch that move's
     * @param length of the whole pass
     * @param runIn from its start to where the tool is in the groove
     * @param runOut from where the tool leaves the groove to its end
     */
    public record ThreadPass(int line, double pitch, double length, double runIn, double runOut) {}
}
