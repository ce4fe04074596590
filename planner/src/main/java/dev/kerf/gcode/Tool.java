package dev.kerf.gcode;

import dev.kerf.machine.Position;

/**
 * An entry of the tool table.
 *
 * @param offset what G43 adds to every position, in mm and degrees; its Z is the tool's length
 * @param diameter what G41 and G42 allow for, in mm; a negative one swaps their sides
 */
public record Tool(Position offset, double diameter) {
    /** No length and no diameter. */
    public static final Tool NONE = of(0, 0);

    /** Refuses a diameter that is not finite. */
    public Tool {
        if (!Double.isFinite(diameter)) {
            throw new IllegalArgumentException("a tool's diameter must be finite, not " + diameter);
        }
    }

    /** Returns a milling tool with a length and a diameter in mm. */
    public static Tool of(double length, double diameter) {
        return new Tool(Position.of(0, 0, length), diameter);
    }
}
