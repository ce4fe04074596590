package dev.kerf.verify.internal.track;

import dev.kerf.gcode.Event;

/**
 * An event and its place in the program.
 *
 * @param after the move at whose end it happens, or the joined moves among which it does
 * @param share how far along those it lies; 1 at their end
 * @param dwellBefore the seconds of dwell between that move and the event
 */
public record PlacedEvent(Event event, MoveSpec after, double share, double dwellBefore) {}
