package dev.kerf.gcode;

/**
 * Something other than motion, which keeps its place among the moves.
 *
 * @param value the spindle speed in rev/min or the tool number, where the kind has one; otherwise zero
 * @param text a message's text; otherwise empty
 */
public record Event(int line, Kind kind, double value, String text) implements Instruction {
    /** What happens. */
    public enum Kind {
        /** M0. */
        PAUSE(true),
        /** M1. */
        OPTIONAL_PAUSE(true),
        /** M2 or M30. */
        END(true),
        /** M3. */
        SPINDLE_CLOCKWISE(true),
        /** M4. */
        SPINDLE_COUNTERCLOCKWISE(true),
        /** M5. */
        SPINDLE_OFF(true),
        /** S. */
        SPINDLE_SPEED(false),
        /** M6. */
        TOOL_CHANGE(true),
        /** M7. */
        MIST_ON(false),
        /** M8. */
        FLOOD_ON(false),
        /** M9. */
        COOLANT_OFF(false),
        /** A comment that starts with MSG, DEBUG or PRINT. */
        MESSAGE(false);

        private final boolean stops;

        Kind(boolean stops) {
            this.stops = stops;
        }

        /** Returns whether the machine is at rest when this happens. */
        public boolean stopsMotion() {
            return stops;
        }
    }
}
