package dev.kerf.gcode.internal.motion;

import dev.kerf.gcode.Fault;
import dev.kerf.gcode.internal.dialect.Trait;
import dev.kerf.gcode.internal.state.Modes;
import dev.kerf.gcode.internal.state.State;
import dev.kerf.gcode.internal.syntax.Block;
import dev.kerf.gcode.internal.syntax.Code;
import dev.kerf.gcode.internal.syntax.Code.Group;

/**
 * When a Fanuc or Haas mill applies a tool's length. LinuxCNC only renames the tool's place, while these move Z by the
 * change with its next move, under G91 too.
 */
public final class ToolLengths {
    private ToolLengths() {}

    /** Gives a lone H its meaning: the radius beside G41 or G42, as older Fanucs have it, and otherwise a new length. */
    public static void translate(Block block, State state) {
        if (block.code(Group.TOOL_LENGTH) != null || !state.rules.has(Trait.MOVES_BY_LENGTH)) {
            return;
        }
        if ((block.has(Code.G41) || block.has(Code.G42)) && !block.has('D')) {
            block.replace('H', 'D');
        } else if (state.modes.lengthOn && !block.has(Code.G15) && !block.has(Code.G56)) {
            block.put(Code.G43, block.column('H'));
        }
    }

    /** Notes a block's code for the length. */
    public static void select(Block block, Code code, State state) {
        Modes modes = state.modes;
        modes.lengthOn = code == Code.G43;
        modes.lengthPending =
                state.rules.has(Trait.MOVES_BY_LENGTH) && (code == Code.G43 || (code == Code.G49 && block.has('Z')));
        modes.lengthInDoubt = false;
    }

    /** Returns what a block's increment of Z gains, in mm, and notes that Z is about to move. */
    static double take(Block block, State state) {
        Modes modes = state.modes;
        double length = state.frames.toolOffset().z();
        double gain = modes.lengthPending && block.code(Group.ACTION) == null ? length - modes.lengthApplied : 0;
        modes.lengthApplied = modes.lengthPending || !modes.incremental ? length : modes.lengthApplied;
        modes.lengthPending = false;
        return gain;
    }

    /** Notes that Z has gone to a place of the machine's own, by G28, G30 or G53. */
    public static void leave(Code code, State state) {
        Modes modes = state.modes;
        modes.displaced &= ~Block.mask("Z");
        modes.lengthApplied = 0;
        modes.lengthPending = false;
        modes.lengthInDoubt |= code == Code.G28
                && state.rules.has(Trait.HOME_MAY_CANCEL_LENGTH)
                && state.frames.toolOffset().z() != 0;
    }

    /** Refuses a move to a level that depends on whether G28 has cancelled the length. */
    public static void requireKnown(Block block, Code motion, State state) {
        if (state.modes.lengthInDoubt && !state.modes.incremental && (block.has('Z') || motion.isCycle())) {
            throw block.error(
                    Fault.IN_DOUBT,
                    motion,
                    "on a Haas the G28 before this line may have cancelled the tool's length of "
                            + state.modes.shown(state.frames.toolOffset().z())
                            + ", and this level depends on it; repeat the G43 after the G28, or add G49");
        }
    }
}
