package dev.kerf.gcode;

/** The modal settings that need no logic of their own. Every field is a value, so a shallow copy is a whole one. */
final class Modes implements Cloneable {
    /** G80 while there is none. */
    Code motion = Code.G80;

    /** The last of G0 to G3, to which Fanuc returns after G80; G80 before the first. */
    Code plainMotion = Code.G80;

    Plane plane = Plane.XY;

    /** Millimetres in the program's unit of length. */
    double unit;

    boolean incremental;
    boolean absoluteCentres;

    /** G7: X words are diameters. */
    boolean diameters;

    /** G98, as opposed to G99. */
    boolean retractToStart;

    /** The last P of a cycle that dwells, in seconds. */
    double cycleDwell;

    PathMode path;
    Code feedMode = Code.G94;

    /** The last F as it was written, or zero. */
    double feed;

    /** Millimetres in the unit of {@link #feed}. A change of units keeps the feed's real speed. */
    double feedUnit = 1;

    /** The last S: rev/min, or under G96 m/min or ft/min. */
    double speed;

    boolean surfaceSpeed;

    /** The most rev/min that G96 may ask for. */
    double topSpeed = Double.POSITIVE_INFINITY;

    Event.Kind spindle = Event.Kind.SPINDLE_OFF;
    boolean mist;
    boolean flood;

    Modes(Setup setup, PathMode path) {
        this.unit = setup.inches() ? Numbers.INCH : 1;
        this.absoluteCentres = setup.absoluteArcCentres();
        this.path = path;
    }

    Code planeCode() {
        return switch (plane) {
            case XY -> Code.G17;
            case XZ -> Code.G18;
            case YZ -> Code.G19;
        };
    }

    /** Returns a length in mm as messages show it, in the program's unit. */
    String shown(double mm) {
        return Numbers.shown(mm / unit) + (unit == 1 ? " mm" : " in");
    }

    @Override
    public Modes clone() {
        try {
            return (Modes) super.clone();
        } catch (CloneNotSupportedException e) {
            throw new AssertionError(e);
        }
    }
}
