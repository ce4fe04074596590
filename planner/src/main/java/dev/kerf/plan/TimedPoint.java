package dev.kerf.plan;

import dev.kerf.machine.Position;

/**
 * Where the machine is to be at a given time.
 *
 * @param line the source line, or any other number by which errors and setpoints should name the point
 * @param time seconds from the start of the motion
 * @param position in machine coordinates
 */
public record TimedPoint(int line, double time, Position position) {}
