package dev.kerf.gcode.internal.fiveaxis;

import dev.kerf.gcode.Fault;
import dev.kerf.gcode.internal.state.State;
import dev.kerf.gcode.internal.state.Toolpath;
import dev.kerf.gcode.internal.syntax.Block;
import dev.kerf.gcode.internal.syntax.Code;
import dev.kerf.gcode.internal.text.BlockError;
import dev.kerf.machine.Kinematics;
import dev.kerf.machine.Kinematics.Rotation;
import dev.kerf.machine.Position;

/** Haas's G254 and G255. The work origin turns with the table, and X, Y and Z keep the machine's directions. */
public final class DynamicOffset {
    private DynamicOffset() {}

    public static void run(Block block, Code code, State state) {
        state.requireNoCompensation(code.toString(), block.column(code));
        Kinematics kinematics = state.machine.kinematics();
        Position motors = state.motors();
        if (code == Code.G254) {
            if (state.frames.tipModes().isOn()
                    || kinematics.rotations().stream().anyMatch(rotation -> rotation.moves() != Rotation.Moves.PART)) {
                throw block.error(
                        Fault.UNSUPPORTED,
                        code,
                        "G254 follows a table, and cannot work with a swivel head, G234 or G68.2; cancel those, or post G68.2 alone");
            }
            if (kinematics.isEmpty() && !Toolpath.sameAngles(motors, state.zero())) {
                state.assume(
                        "G254",
                        block.column(code),
                        "the machine's kinematics are missing, so G254 takes the work origin to lie on the rotary axes; describe them in the machine file");
            }
        }
        state.frames.followTable(code == Code.G254 ? motors : null);
    }

    /** Refuses a block that has turned the table under G254, as Haas's manual forbids. */
    public static void requireStill(Position table, State state) {
        if (!Toolpath.sameAngles(table, state.position)) {
            throw new BlockError(
                    Fault.INVALID_TARGET,
                    state.path.column,
                    "a rotary axis cannot turn under G254; put G255 before this line");
        }
    }
}
