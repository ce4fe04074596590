package dev.kerf.run;

import dev.kerf.gcode.Setup;
import dev.kerf.machine.Position;
import dev.kerf.plan.Setpoint;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link Session} plays its ticks into: a force loop on drives, or a controller that takes positions. The output is
 * the session's clock. It answers each tick with {@link Feedback}, in order, at once or many ticks later.
 *
 * <pre>
 * enable, (awaitTick, write, read until false)..., stop, enable, ...
 * </pre>
 *
 * <p>All calls come from the session's servo thread. Positions are in the output's own coordinates, in mm and degrees;
 * homing shifts the session's and leaves these alone. To report a fault, throw an {@link OutputFault}; anything else that
 * is thrown counts as one too. The session blames the last tick that was answered, and calls {@link #stop()}.
 *
 * <p>The status, the listener, probing and homing all work from the answers.
 */
public interface Output {
    /** Returns the most ticks that are ever written and not yet answered. One more is a fault. */
    int maxDelay();

    /** Returns the settings with which to read programs for this output: the given ones, less what it cannot do. */
    default Setup restrict(Setup setup) {
        return setup;
    }

    /** Returns machine coordinates less the output's own, as an earlier session's homing left them. */
    default Position shift() {
        return Position.ZERO;
    }

    /** Hears that homing has changed the {@link #shift()}, before the first tick for which that holds. */
    default void keepShift(Position shift) {}

    /**
     * Switches on all the drives, and returns where the axes stand, at rest. It is called at the start and on a reset after
     * a fault. If it throws, {@link #stop()} follows.
     */
    Position enable();

    /**
     * Waits until the next tick is wanted. If its clock has stopped, it must throw within seconds. A stepped session does
     * not call this.
     *
     * @return for how long the tick has been wanted already, in nanoseconds
     */
    long awaitTick();

    /**
     * Takes a tick, whose arguments are valid only during the call. The signals are for the moment at which the axes are
     * to be at the setpoint. Ticks come at rest too.
     *
     * @param tick its number, which rises by one; the first after {@link #enable()} may have any
     */
    void write(long tick, Setpoint setpoint, Signals signals);

    /**
     * Fills in the answer to the oldest tick that has had none, and returns true; or returns false if it has not come yet.
     * It must not wait. What it does not set keeps its value from the tick before.
     */
    boolean read(Feedback feedback);

    /** Stops all drives and switches all signals off, at once. Ticks that have not been answered are dropped. */
    void stop();

    /** Returns the way to make offers, if the output plays them. It is then written each tick after it has played it. */
    default @Nullable Offers offers() {
        return null;
    }

    /**
     * An output that always holds a whole future, which ends at rest, and lets the session replace that a few ticks ahead. If the
     * session stalls or dies, the machine brakes on its path. An offer starts with the next tick to be written, and its last tick
     * is repeated.
     */
    interface Offers {
        /** Returns the least seconds of the job that an offer should have before its stop. */
        double lead();

        /** Returns how many ticks the output has begun that have not been written. */
        long ticksAhead();

        /** Returns whether the next tick to be written had its signals off, since the session had been silent. */
        boolean wasAbandoned();

        /** Starts an offer. */
        void begin();

        /** Adds a tick to it, or returns false if there is no room. It is {@code reserve} if it only serves to stop. */
        boolean add(Setpoint setpoint, Signals signals, boolean reserve);

        /** Makes it the future and returns true, unless more ticks have begun than the {@code unchanged} ones at its start. */
        boolean commit(long unchanged);
    }
}
