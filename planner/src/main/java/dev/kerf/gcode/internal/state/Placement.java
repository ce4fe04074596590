package dev.kerf.gcode.internal.state;

import dev.kerf.gcode.Event;
import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Kinematics.TipFrame;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.machine.Vector3;
import org.jspecify.annotations.Nullable;

/** Ties the toolpath's coordinates to the motors, without letting the rounding of kinematics move those. */
final class Placement {
    private final Machine machine;

    /** Null while the toolpath is in machine coordinates. */
    @Nullable
    TipFrame frame;

    /** Whether the frame is a tilted plane in which the tip is not followed as the rotary axes turn. */
    boolean indexes;

    /** The offset of the tool that is in use, and the one that the instructions so far have told of, if that is known. */
    Vector3 tool = Vector3.ZERO;

    @Nullable
    Vector3 toldTool = Vector3.ZERO;

    /** A point of the frame, and exactly where the motors stood there. */
    private Position point;

    private Position motors;

    Placement(Machine machine, Position start) {
        this.machine = machine;
        point = start;
        motors = start;
    }

    void copyFrom(Placement other) {
        frame = other.frame;
        indexes = other.indexes;
        tool = other.tool;
        toldTool = other.toldTool;
        point = other.point;
        motors = other.motors;
    }

    /** Returns the motors' position at a point. A slide that rounding alone takes from its place, or past its end, is not. */
    Position motorsAt(Position at) {
        if (frame == null || at.equals(point)) {
            return frame == null ? at : motors;
        }
        double[] all = frame.motors(at).toArray();
        for (int i = 0; i < Axis.A.ordinal(); i++) {
            AxisLimits limits = machine.limits(Axis.ALL.get(i));
            double within = Math.max(limits.min(), Math.min(all[i], limits.max()));
            all[i] = Frames.settle(Frames.settle(all[i], within), motors.get(Axis.ALL.get(i)));
        }
        return Position.of(all);
    }

    /** Returns the point at which the motors have a position. */
    Position pointAt(Position ofMotors) {
        return frame == null ? ofMotors : frame.tip(ofMotors);
    }

    void arrive(Position at, Position ofMotors) {
        point = at;
        motors = ofMotors;
    }

    /** Returns the event that tells of a new tool, or null if there is none. */
    @Nullable
    Event news(int line) {
        if (tool.equals(toldTool)) {
            return null;
        }
        toldTool = tool;
        return new Event.ToolOffset(line, tool);
    }
}
