package dev.kerf.run;

import dev.kerf.gcode.Event;

/**
 * Hears what a {@link Session} does, in order, a few milliseconds after it happens. Calls come from one thread, never
 * the servo thread. A listener may hold, resume, override and abort, but must not wait for the session. If it falls
 * seconds behind, the machine stops on the path until it has caught up. If it throws, the session is aborted.
 */
public interface SessionListener {
    /** Hears of a spindle, coolant, tool, pause or message event, when the motion reaches its place. */
    default void onEvent(Event event) {}

    /** Hears of each new state. */
    default void onState(SessionState state) {}

    /** Hears of every tick, also at rest. */
    default void onTick(Tick tick) {}
}
