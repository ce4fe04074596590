package dev.kerf.machine;

import static dev.kerf.machine.Kinematics.Rotation.Moves.PART;
import static dev.kerf.machine.Kinematics.Rotation.Moves.TOOL;

import dev.kerf.machine.Kinematics.Rotation;
import java.util.List;

/** The built-in mill with each usual kind of kinematics. */
public final class FiveAxisMachines {
    public static final Machine TRUNNION = with(
            new Rotation(Axis.A, PART, Vector3.X, new Vector3(0, 20, 10), null),
            new Rotation(Axis.C, PART, Vector3.Z, Vector3.ZERO, Axis.A));

    /** A fork whose pivot is 200 mm above the spindle's nose. */
    public static final Machine HEAD_HEAD = with(
            new Rotation(Axis.C, TOOL, Vector3.Z, Vector3.ZERO, null),
            new Rotation(Axis.A, TOOL, Vector3.X, new Vector3(0, 0, 200), Axis.C));

    public static final Machine HEAD_TABLE = with(
            new Rotation(Axis.B, TOOL, Vector3.Y, new Vector3(0, 0, 150), null),
            new Rotation(Axis.C, PART, Vector3.Z, new Vector3(30, 40, 0), null));

    public static final Machine NUTATING = with(
            new Rotation(Axis.B, PART, new Vector3(0, 1, 1), new Vector3(0, 0, 50), null),
            new Rotation(Axis.C, PART, Vector3.Z, Vector3.ZERO, Axis.B));

    public static final List<Machine> ALL = List.of(TRUNNION, HEAD_HEAD, HEAD_TABLE, NUTATING);

    private FiveAxisMachines() {}

    public static Machine with(Rotation... rotations) {
        return Machine.defaultMill().toBuilder()
                .kinematics(Kinematics.of(List.of(rotations)))
                .build();
    }

    public static Machine limited(Machine machine, Axis axis, double min, double max) {
        return machine.toBuilder()
                .axis(axis, machine.limits(axis).withTravel(min, max))
                .build();
    }
}
