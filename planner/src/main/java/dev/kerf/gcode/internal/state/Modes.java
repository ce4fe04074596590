package dev.kerf.gcode.internal.state;

import dev.kerf.gcode.Arc.Plane;
import dev.kerf.gcode.Event;
import dev.kerf.gcode.FeedControl;
import dev.kerf.gcode.PathMode;
import dev.kerf.gcode.internal.syntax.Code;
import dev.kerf.gcode.internal.text.Numbers;
import dev.kerf.machine.Position;
import dev.kerf.machine.internal.Copyable;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The modal settings that need no logic of their own. Every field is a value, so a shallow copy is a whole one. */
public final class Modes extends Copyable<Modes> {
    /** G80 while there is none. */
    public Code motion = Code.G80;

    /** The last of G0 to G3, to which Fanuc returns after G80; G80 before the first. */
    public Code plainMotion = Code.G80;

    public Plane plane = Plane.XY;

    /** Millimetres in the program's unit of length. */
    public double unit;

    public boolean incremental;
    public boolean absoluteCentres;

    /** G7: X words are diameters. */
    public boolean diameters;

    /** G98, as opposed to G99. */
    public boolean retractToStart;

    /** Whether the program has had either. */
    public boolean retractChosen;

    /** The last P of a cycle that dwells, in seconds. */
    public double cycleDwell;

    /** G16: the plane's two words are a radius and an angle about this point. Null under G15. */
    public @Nullable Vector2 pole;

    /** The last angle under G16, in radians. */
    public double polarAngle;

    /** M29, or an M code that Kerf does not know, may have seen to the spindle since it was last stopped. */
    public boolean spindleInDoubt;

    /** No move has given both axes of the plane since G68, G69 or G51 changed what the tool's place is called. */
    public boolean freshTransform;

    /** Whether G43 is in force, and whether the next move of Z is to take up a change of length. */
    public boolean lengthOn;

    public boolean lengthPending;

    /** The tool length that the last move of Z allowed for, in mm. */
    public double lengthApplied;

    /** Whether G28 may have cancelled the length. */
    public boolean lengthInDoubt;

    /** The letters of the axes that an operator's tool change has left away from their programmed place. */
    public int displaced;

    /** Where the last dwell of minutes was made. */
    public @Nullable Position longDwellAt;

    /** Whether an axis word has had a decimal point. */
    public boolean pointSeen;

    /** The last absolute word of each axis that wraps. */
    Position angles = Position.ZERO;

    public PathMode path;
    public Code feedMode = Code.G94;

    /** The last F as it was written, or zero. */
    public double feed;

    /** Millimetres in the unit of {@link #feed}. A change of units keeps the feed's real speed. */
    public double feedUnit = 1;

    /** The last S: rev/min, or under G96 m/min or ft/min. */
    public double speed;

    public boolean surfaceSpeed;

    /** The most rev/min that G96 may ask for. */
    public double topSpeed = Double.POSITIVE_INFINITY;

    /** The operator's controls that M49 to M53 have locked out. */
    public Set<FeedControl.Control> locks = Set.of();

    public Event.Kind spindle = Event.Kind.SPINDLE_OFF;
    public boolean mist;
    public boolean flood;

    Modes(Options options, PathMode path) {
        this.unit = Boolean.TRUE.equals(options.inches) ? Numbers.INCH : 1;
        this.absoluteCentres = options.absoluteArcCentres;
        this.path = path;
    }

    public Code planeCode() {
        return switch (plane) {
            case XY -> Code.G17;
            case XZ -> Code.G18;
            case YZ -> Code.G19;
        };
    }

    /** Returns a length in mm as messages show it, in the program's unit. */
    public String shown(double mm) {
        return Numbers.shown(mm / unit) + (unit == 1 ? " mm" : " in");
    }
}
