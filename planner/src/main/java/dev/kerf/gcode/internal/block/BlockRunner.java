package dev.kerf.gcode.internal.block;

import dev.kerf.gcode.Fault;
import dev.kerf.gcode.internal.fiveaxis.DynamicOffset;
import dev.kerf.gcode.internal.fiveaxis.TiltedPlanes;
import dev.kerf.gcode.internal.fiveaxis.TipControl;
import dev.kerf.gcode.internal.mcodes.Auxiliaries;
import dev.kerf.gcode.internal.mcodes.Messages;
import dev.kerf.gcode.internal.mcodes.Outcome;
import dev.kerf.gcode.internal.motion.Feeds;
import dev.kerf.gcode.internal.motion.ModeCodes;
import dev.kerf.gcode.internal.motion.UnusedWords;
import dev.kerf.gcode.internal.offsets.Offsets;
import dev.kerf.gcode.internal.offsets.Transforms;
import dev.kerf.gcode.internal.state.State;
import dev.kerf.gcode.internal.syntax.Block;
import dev.kerf.gcode.internal.syntax.BlockReader;
import dev.kerf.gcode.internal.syntax.Code;
import dev.kerf.gcode.internal.syntax.Code.Group;
import dev.kerf.gcode.internal.syntax.Parameters;
import dev.kerf.gcode.internal.syntax.Semicolons;
import dev.kerf.gcode.internal.text.BlockError;
import dev.kerf.gcode.internal.text.Cursor;
import dev.kerf.gcode.internal.text.Limits;
import dev.kerf.gcode.internal.text.SourceLine;
import dev.kerf.machine.Kinematics.TipFrame;
import dev.kerf.machine.Position;
import java.util.List;
import java.util.Map;

/** Runs one line, doing its codes in the order that RS274/NGC lays down, whatever their order in the text. */
public final class BlockRunner {
    private static final int LENGTHS = Block.mask("XYZUWR");

    public final Block block = new Block();

    public Outcome run(Cursor cursor, State state) {
        BlockReader.read(cursor, block, state.parameters, state);
        Semicolons.refuseBlocks(cursor, state.source.text(), state.parameters.language(), state.isDialectStated());
        return run(state);
    }

    /** Runs the block that has been read. */
    Outcome run(State state) {
        state.path.column = 0;
        state.unit.machineMove = false;
        state.unit.hasFractions |= !state.unit.named && !state.unit.stated && block.hasFraction(LENGTHS);
        if (!state.options.refusedCodes.isEmpty()) {
            refuseCodes(block, state.options.refusedCodes);
        }
        Conventions.apply(block, state);
        if (!block.assignments.isEmpty()) {
            assign(block.assignments, state.parameters);
        }
        for (int i = 0; i < block.comments.size(); i++) {
            Messages.run(block.comments.get(i), state);
        }
        if (state.frames.tipModes().draft() != null
                && !block.has(Code.G68_2)
                && (block.hasSettings() || block.hasAny(~0))) {
            TiltedPlanes.requireComplete(state);
        }
        if (!block.mCodes.isEmpty()) {
            TipControl.runMCodes(block, state);
        }
        Feeds.set(block, state);
        Auxiliaries.beforeMotion(block, state);
        Auxiliaries.laserAtRest(block, false, state);
        if (block.hasSettings()) {
            ModeCodes.run(block, state);
            Transforms.run(block, state);
            Offsets.run(block, state);
            state.path.tellOfTool(state.line);
        }
        boolean needsProfile = Motions.run(block, state);
        Position table = state.frames.followedTable();
        if (table != null) {
            DynamicOffset.requireStill(table, state);
        }
        Auxiliaries.laserAtRest(block, true, state);
        TipFrame frame = state.frames.tipFrame();
        if (frame != null) {
            TipControl.review(block, frame, state);
        }
        Outcome outcome = block.mCodes.isEmpty() ? Outcome.NEXT : Auxiliaries.afterMotion(block, state);
        if (needsProfile) {
            if (outcome != Outcome.NEXT) {
                throw new BlockError(
                        Fault.MODAL_CONFLICT,
                        "a lathe cycle cannot share its line with a call or an end; split the line");
            }
            return Outcome.PROFILE;
        }
        if (block.firstUnused() != 0) {
            UnusedWords.refuse(block, state);
        }
        return outcome;
    }

    /** Refuses a line that cannot be G-code at all. */
    public static void requireLength(SourceLine line) {
        if (line.text().length() > Limits.LINE_LENGTH) {
            throw new BlockError(
                    Fault.LINE_TOO_LONG,
                    "this line is longer than " + Limits.shown(Limits.LINE_LENGTH) + " characters; split it");
        }
    }

    private static void refuseCodes(Block block, Map<String, String> reasons) {
        for (Group group : Group.values()) {
            Code code = block.code(group);
            if (code != null && reasons.containsKey(code.toString())) {
                throw block.error(Fault.UNSUPPORTED, code, reasons.get(code.toString()));
            }
        }
        for (Block.MCode code : block.mCodes) {
            String reason = reasons.get("M" + code.number());
            if (reason != null) {
                throw new BlockError(Fault.UNSUPPORTED, code.column(), reason);
            }
        }
    }

    private static void assign(List<Block.Assignment> assignments, Parameters parameters) {
        for (Block.Assignment assignment : assignments) {
            if (assignment.name() == null) {
                parameters.set(assignment.number(), assignment.value(), assignment.column());
            } else {
                parameters.set(assignment.name(), assignment.value(), assignment.column());
            }
        }
    }
}
