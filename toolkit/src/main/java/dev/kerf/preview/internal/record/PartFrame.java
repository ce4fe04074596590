package dev.kerf.preview.internal.record;

import dev.kerf.machine.Axis;
import dev.kerf.machine.Kinematics;
import dev.kerf.machine.Position;
import dev.kerf.machine.Vector3;

/** Finds the tool's place on the part. */
public final class PartFrame {
    private PartFrame() {}

    /** Returns where a position of the motors is drawn: at the tool's tip, with its angles. With no kinematics, that is the same array. */
    static double[] tip(Kinematics kinematics, Vector3 tool, double[] motors) {
        return kinematics.isEmpty()
                ? motors
                : kinematics.tip(Position.of(motors), tool).toArray();
    }

    /**
     * Writes X, Y and Z into {@code point}, on a part that the rotary axes turn about the program's zero. strokes.js does the same.
     *
     * @param position the machine's, in the order XYZABC
     * @param row a row of a {@link PathColumns}, for its origin
     */
    public static void locate(double[] position, double[] row, double[] point) {
        for (int axis = 0; axis < 3; axis++) {
            point[axis] = position[axis] - row[PathColumns.ORIGIN + axis];
        }
        for (int axis = 0; axis < 3; axis++) {
            double angle = Math.toRadians(position[Axis.A.ordinal() + axis]);
            if (angle != 0) {
                double cos = Math.cos(angle);
                double sin = Math.sin(angle);
                double u = point[(axis + 1) % 3];
                double v = point[(axis + 2) % 3];
                point[(axis + 1) % 3] = u * cos - v * sin;
                point[(axis + 2) % 3] = u * sin + v * cos;
            }
        }
    }
}
