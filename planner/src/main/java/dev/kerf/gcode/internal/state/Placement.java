package dev.kerf.gcode.internal.state;

import dev.kerf.gcode.Event;
import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Kinematics.TipFrame;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.machine.Vector3;
import dev.kerf.machine.internal.Copyable;
import org.jspecify.annotations.Nullable;

/** Ties the toolpath's coordinates to the motors, without letting the rounding of kinematics move those. */
public final class Placement extends Copyable<Placement> {
    private final Machine machine;

    /** Null while the toolpath is in machine coordinates. */
    @Nullable
    TipFrame frame;

    /** Whether the frame is a tilted plane in which the tip is not followed as the rotary axes turn. */
    boolean indexes;

    /** The offset of the tool that is in use, and the one that the instructions so far have told of, if that is known. */
    Vector3 tool = Vector3.ZERO;

    private @Nullable Vector3 toldTool = Vector3.ZERO;

    /** A point of the frame, and exactly where the motors stood there. */
    private Position point;

    private Position motors;

    Placement(Machine machine) {
        this.machine = machine;
        point = machine.start();
        motors = point;
    }

    /** Returns the motors' position at a point. A slide that rounding alone takes from its place, or past its end, is not. */
    public Position motorsAt(Position at) {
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
    public Position pointAt(Position ofMotors) {
        return frame == null ? ofMotors : frame.tip(ofMotors);
    }

    void arrive(Position at, Position ofMotors) {
        point = at;
        motors = ofMotors;
    }

    /** Notes that instructions have been dropped, so that the next move must say again which tool it has. */
    public void forgetTool() {
        toldTool = null;
    }

    /** Returns the event that tells of a new tool, or null if there is none or the machine has no kinematics. */
    @Nullable
    Event news(int line) {
        if (machine.kinematics().isEmpty() || tool.equals(toldTool)) {
            return null;
        }
        toldTool = tool;
        return new Event.ToolOffset(line, tool);
    }
}
