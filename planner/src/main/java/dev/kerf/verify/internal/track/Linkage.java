package dev.kerf.verify.internal.track;

import dev.kerf.machine.Axis;
import dev.kerf.machine.Kinematics.Rotation;
import dev.kerf.machine.Kinematics.TipFrame;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Vector3;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.geometry.euclidean.threed.RotationConvention;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.jspecify.annotations.Nullable;

/**
 * The checker's own kinematics, between the motors and the tip in a frame. Of the machine and the frame it takes only the
 * numbers, and it turns points by quaternions, so that a fault in the planner's arithmetic cannot hide itself.
 */
final class Linkage {
    private record Joint(int axis, Vector3D direction, Vector3D pivot) {}

    /** Each from the axis that stands on the machine to the one that holds the part or the tool. */
    private final List<Joint> table;

    private final List<Joint> head;

    /** From the spindle's nose. */
    private final Vector3D toolTip;

    private final Vector3D origin;
    private final Vector3D[] axes;

    Linkage(Machine machine, TipFrame frame) {
        table = joints(machine, Rotation.Moves.PART);
        head = joints(machine, Rotation.Moves.TOOL);
        toolTip = vector(frame.tool()).negate();
        origin = vector(frame.origin());
        axes = new Vector3D[] {vector(frame.x()), vector(frame.y()), vector(frame.z())};
    }

    private static List<Joint> joints(Machine machine, Rotation.Moves moves) {
        List<Joint> joints = new ArrayList<>();
        for (Rotation next = carriedBy(null, machine, moves);
                next != null;
                next = carriedBy(next.axis(), machine, moves)) {
            joints.add(new Joint(next.axis().ordinal(), vector(next.direction()), vector(next.through())));
        }
        return joints;
    }

    private static @Nullable Rotation carriedBy(@Nullable Axis carrier, Machine machine, Rotation.Moves moves) {
        for (Rotation rotation : machine.kinematics().rotations()) {
            if (rotation.moves() == moves && rotation.on() == carrier) {
                return rotation;
            }
        }
        return null;
    }

    private static Vector3D vector(Vector3 vector) {
        return new Vector3D(vector.x(), vector.y(), vector.z());
    }

    /** Stores the tip's place in the frame, and the angles. The two arrays may be one. */
    void forward(double[] motors, double[] tip) {
        Vector3D point = new Vector3D(motors[0], motors[1], motors[2]).add(placed(head, toolTip, motors));
        for (Joint joint : table) {
            point = turned(joint, point, -motors[joint.axis]);
        }
        System.arraycopy(motors, 3, tip, 3, 3);
        for (int i = 0; i < 3; i++) {
            tip[i] = point.subtract(origin).dotProduct(axes[i]);
        }
    }

    /** Stores the motors' position that brings the tip to a place. The two arrays may be one. */
    void inverse(double[] tip, double[] motors) {
        Vector3D slides = placed(table, onPart(tip), tip).subtract(placed(head, toolTip, tip));
        System.arraycopy(tip, 3, motors, 3, 3);
        System.arraycopy(slides.toArray(), 0, motors, 0, 3);
    }

    /** A bound in mm on the distance from any rotary axis, at any angles, of a tip that is within {@code range} of a place. */
    double arm(double[] tip, double range) {
        return (table.isEmpty() ? 0 : range + arm(table, onPart(tip))) + arm(head, toolTip);
    }

    private static double arm(List<Joint> joints, Vector3D point) {
        double sum = 0;
        Vector3D from = point;
        for (int i = joints.size() - 1; i >= 0; i--) {
            sum += from.distance(joints.get(i).pivot);
            from = joints.get(i).pivot;
        }
        return sum;
    }

    private Vector3D onPart(double[] tip) {
        return new Vector3D(1, origin, tip[0], axes[0], tip[1], axes[1], tip[2], axes[2]);
    }

    private static Vector3D placed(List<Joint> joints, Vector3D point, double[] angles) {
        Vector3D placed = point;
        for (int i = joints.size() - 1; i >= 0; i--) {
            placed = turned(joints.get(i), placed, angles[joints.get(i).axis]);
        }
        return placed;
    }

    private static Vector3D turned(Joint joint, Vector3D point, double degrees) {
        return new org.apache.commons.math3.geometry.euclidean.threed.Rotation(
                        joint.direction, Math.toRadians(degrees % 360), RotationConvention.VECTOR_OPERATOR)
                .applyTo(point.subtract(joint.pivot))
                .add(joint.pivot);
    }
}
