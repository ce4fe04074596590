package dev.kerf.gcode;

import dev.kerf.machine.Position;

/** A straight move of all axes together: G0 or G1. */
public record Line(int line, Position start, Position end, Feed feed, PathMode mode, FeedControl feedControl)
        implements Move {
    /** Makes a move that goes at its feed, whatever the spindle does. */
    public Line(int line, Position start, Position end, Feed feed, PathMode mode) {
        this(line, start, end, feed, mode, FeedControl.FREE);
    }

    @Override
    public Position pointAt(double fraction) {
        return fraction >= 1 ? end : start.towards(end, fraction);
    }
}
