package dev.kerf.gcode.internal.dialect;

import dev.kerf.gcode.internal.syntax.Block;
import dev.kerf.gcode.internal.syntax.Code;
import dev.kerf.gcode.internal.syntax.Code.Group;
import org.jspecify.annotations.Nullable;

/**
 * What a dialect means by a G code, on lines of one form.
 *
 * @param meant null if the dialect has no such code, or one that Kerf does not run
 */
record Meaning(Code written, Form form, @Nullable Code meant) {

    private static final int CYCLE_WORDS = Block.mask("PQUWDIJKRL");

    /** What else the line holds. */
    enum Form {
        ANY,
        /** The words of a roughing cycle. Without them, G70 and G71 choose inches and mm. */
        CYCLE,
        /** The depths of LinuxCNC's thread. */
        THREAD_DEPTHS,
        /** An end point that no other code takes. */
        BOX,
        /** S and no place. */
        SPEED_LIMIT,
        /** A place that no motion code takes. */
        PLACE_ALONE,
        /** No K, which is LinuxCNC's pitch. */
        LEAD_BY_F,
        /** Neither a feed mode of its own nor, in system B, a drilling cycle. */
        FEED_MODE
    }

    boolean fits(Block block, Code motion, boolean systemB) {
        if (!block.has(written)) {
            return false;
        }
        Code given = block.code(Group.MOTION);
        return switch (form) {
            case ANY -> true;
            case CYCLE -> block.hasAny(CYCLE_WORDS);
            case THREAD_DEPTHS -> block.has('J') && block.has('K');
            // Even in system B, a feed means a cycle where the line would otherwise be a rapid or an offset.
            case BOX ->
                isBox(block, written) && (!systemB || (block.has('F') && (motion != Code.G1 || written == Code.G92)));
            case SPEED_LIMIT -> block.has('S') && !block.hasAny(Block.LATHE_PLACE);
            case PLACE_ALONE -> given == null && block.hasAny(Block.LATHE_PLACE | Block.AXES | Block.mask("VH"));
            case LEAD_BY_F -> !block.has('K');
            case FEED_MODE -> block.code(Group.FEED_MODE) == null && !(systemB && given != null && given.isCycle());
        };
    }

    static boolean isBox(Block block, Code written) {
        Code action = block.code(Group.ACTION);
        return block.has(written)
                && block.hasAny(Block.LATHE_PLACE)
                && block.code(Group.MOTION) == null
                && block.code(Group.TURNING) == null
                && (action == null || action == written)
                && (block.code(Group.SYSTEM) == null || block.has('F'))
                && !block.has(Code.G4)
                && !block.has(Code.G50)
                && !block.has(Code.G53);
    }
}
