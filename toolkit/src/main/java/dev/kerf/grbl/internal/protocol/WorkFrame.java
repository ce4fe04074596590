package dev.kerf.grbl.internal.protocol;

import dev.kerf.gcode.Interpreter;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Kinematics.TipFrame;
import dev.kerf.machine.Position;
import java.util.Optional;

/**
 * What lies between the machine's position and the work position.
 *
 * @param zero the machine position of the program's zero
 * @param tip the frame in which the program places the tool's tip, if it does
 */
record WorkFrame(Position zero, Optional<TipFrame> tip) {
    static WorkFrame of(Interpreter interpreter) {
        return new WorkFrame(interpreter.state().zero(), interpreter.tipFrame());
    }

    /** Returns what a sender takes from the machine's position to get the work position, which may be the tip's. */
    Position offsetAt(Position motors) {
        if (tip.isEmpty()) {
            return zero;
        }
        Position place = tip.get().tip(motors);
        Position origin = tip.get().tip(zero);
        return Position.of(Axis.ALL.stream()
                .mapToDouble(axis -> motors.get(axis) - (place.get(axis) - origin.get(axis)))
                .toArray());
    }
}
