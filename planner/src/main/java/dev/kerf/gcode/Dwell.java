package dev.kerf.gcode;

/** A wait at rest: G4, or the pause at the bottom of a drilling cycle. */
public record Dwell(int line, double seconds) implements Instruction {
    /** Refuses a time that is negative or not finite. */
    public Dwell {
        if (!(seconds >= 0 && Double.isFinite(seconds))) {
            throw new IllegalArgumentException("a dwell must last zero seconds or more, not " + seconds);
        }
    }
}
