package dev.kerf.gcode.internal.block;

import dev.kerf.gcode.Fault;
import dev.kerf.gcode.internal.dialect.DialectRules;
import dev.kerf.gcode.internal.motion.LeastIncrements;
import dev.kerf.gcode.internal.motion.ToolLengths;
import dev.kerf.gcode.internal.state.LatheMemory;
import dev.kerf.gcode.internal.state.State;
import dev.kerf.gcode.internal.syntax.Block;
import dev.kerf.gcode.internal.syntax.Code;
import dev.kerf.gcode.internal.syntax.Code.Group;
import dev.kerf.gcode.internal.text.BlockError;

/** Rewrites a block from its dialect into the one vocabulary that the rest of the interpreter runs. */
final class Conventions {
    private static final int UVW = Block.mask("UVW");

    private static final int X_OR_Z = Block.mask("XZ");

    private Conventions() {}

    static void apply(Block block, State state) {
        Code motion = block.code(Group.MOTION);
        if (block.hasSettings() || (motion != null && motion.tenths > Code.G3.tenths)) {
            translateCodes(block, state);
        }
        LeastIncrements.apply(block, state);
        if (state.rules.lathe) {
            translateLead(block, state);
            translateLatheWords(block, state);
        } else if (block.has('H')) {
            ToolLengths.translate(block, state);
        } else if (state.tracing) {
            // In LinuxCNC's profiles, A rounds a corner and C chamfers it.
            block.replace('A', Block.ROUND);
            block.replace('C', Block.CHAMFER);
        }
        if (block.hasAny(UVW) && block.code(Group.TURNING) == null && block.code(Group.BLANK) == null) {
            refuseFurtherAxes(block);
        }
    }

    private static void translateCodes(Block block, State state) {
        LatheMemory lathe = state.lathe;

        if (state.rules.lathe) {
            lathe.systemB |= DialectRules.showsSystemB(block, state.fromSender);
        }
        Code motion = state.modes.motion;
        boolean mayBeBox = state.rules.lathe && DialectRules.mayBeBox(block);
        // A sender zeroes with G92 and no lead, and a program in system B moves with G90.
        boolean asOnMill = lathe.systemB || (state.fromSender && block.has(Code.G92) && motion != Code.THREADING_BOX);
        state.rules.translate(block, motion, asOnMill);
        if (mayBeBox && asOnMill && block.has('F') && block.code(Group.MOTION) == null) {
            throw new BlockError(
                    Fault.IN_DOUBT,
                    "the program has codes of Fanuc's system B, so this line may be a feed move or a box cycle; add G1 to a"
                            + " move, or put a G0 before a cycle");
        }
    }

    /** Older controls take a thread's lead as E, which has more decimals than F. */
    private static void translateLead(Block block, State state) {
        Code motion = block.motion(state.modes.motion);
        boolean threads = block.has(Code.THREAD) || motion == Code.G32 || motion == Code.THREADING_BOX;
        if (threads && !block.has('F') && block.hasAny(Block.LATHE_PLACE)) {
            block.replace('E', 'F');
        }
    }

    private static void translateLatheWords(Block block, State state) {
        if (block.code(Group.TURNING) != null || block.code(Group.BLANK) != null || block.has(Code.G4)) {
            return;
        }
        block.asIncrement('U', 'X');
        block.asIncrement('V', 'Y');
        block.asIncrement('W', 'Z');
        if (block.code(Group.TOOL_LENGTH) == null) {
            block.asIncrement('H', 'C');
        }
        if (block.motion(state.modes.motion) == Code.G1 && block.code(Group.ACTION) == null) {
            block.replace('A', Block.SLOPE);
            if (block.hasAny(X_OR_Z) || block.has(Block.SLOPE)) {
                block.replace('R', Block.ROUND);
                block.replace('I', Block.CHAMFER);
                block.replace('K', Block.CHAMFER);
                if (!state.lathe.spindleAsAxis && !block.isIncrement('C')) {
                    block.replace('C', Block.CHAMFER);
                }
            }
        }
        state.lathe.spindleAsAxis |= block.has('C');
    }

    private static void refuseFurtherAxes(Block block) {
        if (!block.has(Code.G4) || block.has('V') || block.has('W')) {
            boolean mill = block.has('Y') || block.has('V');
            throw new BlockError(
                    Fault.UNSUPPORTED,
                    block.firstColumn(UVW),
                    "the axes U, V and W are not supported; "
                            + (mill
                                    ? "post the program for X, Y, Z, A, B and C alone"
                                    : "if these are a lathe's increments, give --dialect fanuc-lathe"));
        }
    }
}
