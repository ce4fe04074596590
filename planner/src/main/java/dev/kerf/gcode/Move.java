package dev.kerf.gcode;

import dev.kerf.machine.Position;

/** A piece of the programmed path, in machine coordinates. Each move starts where the one before it ends. */
public sealed interface Move extends Instruction permits Line, Arc, Spline, TipMove {
    /** Returns the first point. */
    Position start();

    /** Returns the last point. */
    Position end();

    /** Returns how fast the move may go. */
    Feed feed();

    /** Returns how closely the move is followed, and how it joins the next. */
    PathMode mode();

    /** Returns how the move follows the spindle and the operator. */
    FeedControl feedControl();

    /** Returns the point at {@code fraction}, from 0 to 1, of the move's own parameter. */
    Position pointAt(double fraction);
}
