package dev.kerf.verify;

/**
 * The largest size that a quantity reached, and where.
 *
 * @param value in the quantity's own unit; never negative
 * @param time seconds since the first tick
 * @param line the source line, or 0 if none is known
 */
public record Peak(double value, double time, int line) {}
