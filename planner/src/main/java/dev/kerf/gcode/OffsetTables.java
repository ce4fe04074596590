package dev.kerf.gcode;

import dev.kerf.gcode.internal.state.Frames;
import dev.kerf.machine.Position;
import dev.kerf.machine.internal.Require;
import java.util.Map;

/**
 * What a controller keeps while it is switched off. Positions are machine coordinates.
 *
 * @param workOffsets by number: 1 (G54) to 9 (G59.3), and then 10 for {@code G54.1 P1}; one that is left out is zero
 * @param home where G28 goes
 * @param secondHome where G30 goes
 * @param orientations those of lathe tools, from 0 to 9 as in LinuxCNC's Q
 */
public record OffsetTables(
        Map<Integer, WorkOffset> workOffsets,
        Position home,
        Position secondHome,
        Map<Integer, Tool> tools,
        Map<Integer, Integer> orientations) {
    /** A work system's origin, and its rotation about Z. */
    public record WorkOffset(Position origin, double degrees) {
        /** At the machine's zero, and not rotated. */
        public static final WorkOffset ZERO = new WorkOffset(Position.ZERO, 0);

        /** Refuses a rotation that is not finite. */
        public WorkOffset {
            Require.finite("a work offset's rotation", degrees);
        }
    }

    /** Copies the maps, and refuses a number that is out of its range. */
    public OffsetTables {
        workOffsets = Map.copyOf(workOffsets);
        tools = Map.copyOf(tools);
        orientations = Map.copyOf(orientations);
        int systems = Frames.STANDARD.size() + Frames.EXTENDED;
        workOffsets.keySet().forEach(number -> requireRange("a work offset's number", number, 1, systems));
        tools.keySet().forEach(number -> requireRange("a tool's number", number, 0, Integer.MAX_VALUE));
        orientations.values().forEach(number -> requireRange("a lathe tool's orientation", number, 0, 9));
    }

    static void requireRange(String what, int number, int least, int most) {
        if (number < least || number > most) {
            throw new IllegalArgumentException(what + " runs from " + least + " to " + most + ", not " + number);
        }
    }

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
            Require.finite("a tool's diameter", diameter);
        }

        /** Returns a milling tool with a length and a diameter in mm. */
        public static Tool of(double length, double diameter) {
            return new Tool(Position.of(0, 0, length), diameter);
        }
    }
}
