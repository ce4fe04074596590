package dev.kerf.run;

import dev.kerf.control.AxisServo;
import dev.kerf.control.Controller;
import dev.kerf.control.Servos;
import dev.kerf.drive.Drive;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Machine;
import org.jspecify.annotations.Nullable;

/** What a {@link ServoLoop} keeps for one axis. */
final class ServoChannel {
    final Axis axis;
    final int index;
    final AxisServo servo;
    final Drive drive;
    final Controller controller;
    final double maxError;

    /** How far from the start the axis still counts as standing there: the tolerance, or a step of its encoder. */
    final double atStart;

    double measured;
    double actual;
    double effort;

    /** Whether ticks pass it over, since nothing can change until the reference does. */
    boolean asleep;

    /** The same axis as it would move if no tick were missed. Null unless it is simulated, and ticks can be missed. */
    @Nullable
    AxisSimulation unstalled;

    ServoChannel(Servos servos, Axis axis, Drive drive, int lookAhead) {
        Machine machine = servos.machine();
        this.axis = axis;
        this.drive = drive;
        index = axis.ordinal();
        servo = servos.get(axis);
        measured = machine.start().get(axis);
        actual = measured;
        controller = new Controller(servo, measured, lookAhead);
        maxError = servo.maxFollowingError();
        atStart = Math.max(
                axis.isRotary() ? machine.rotaryTolerance() : machine.tolerance(),
                servo.plant().encoder());
    }

    /** Runs the axis that misses no tick, and returns its following error, which no stall explains; infinite if there is none. */
    double tickUnstalled(double coming) {
        return unstalled == null ? Double.POSITIVE_INFINITY : unstalled.tick(coming);
    }
}
