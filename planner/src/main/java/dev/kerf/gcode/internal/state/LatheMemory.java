package dev.kerf.gcode.internal.state;

import dev.kerf.gcode.Feed;
import dev.kerf.machine.Position;
import dev.kerf.machine.internal.Copyable;
import org.jspecify.annotations.Nullable;

/** What a lathe's lines leave for later ones. Lengths are in mm. Every field is a value. */
public final class LatheMemory extends Copyable<LatheMemory> {
    /** Where the last thread move ended, and the spindle's angle and speed there, in revolutions and rev/min. */
    public @Nullable Position threadEnd;

    public double threadAngle;
    public double threadSpeed;

    /** A line of which only the angle is known, in radians from Z, until the next one crosses it. */
    public record Slope(int line, double angle, @Nullable Corner corner, Feed feed) {}

    /** Fanuc's system B has been seen. */
    public boolean systemB;

    /** C has been used as an axis, so it is no chamfer. */
    public boolean spindleAsAxis;

    /** While a cycle's profile is followed for its shape, the first nose compensation that it switches on. */
    public Compensation.@Nullable Cutter profileCutter;

    public @Nullable Slope slope;

    /** The far corner of the last box cycle, while one is in force. */
    public @Nullable Vector2 boxEnd;

    public double boxTaper;

    /** Of G71 and G72; zero until it is given. */
    public double roughingDepth;

    /** Of G71, G72, G74 and G75. A controller has these among its settings until a program gives them. */
    public double roughingLift = 0.5;

    public double peckRetract = 0.5;

    /** How far G73's first pass lies from its last. */
    public Vector2 patternRelief = Vector2.ZERO;

    public int patternPasses;

    /** G76's first line: two digits each for finishing passes, run-out in tenths of the lead, and the tool's angle. */
    public int threadDigits;

    public double threadLeastStep;
    public double threadAllowance;
}
