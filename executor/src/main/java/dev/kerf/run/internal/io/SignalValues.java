package dev.kerf.run.internal.io;

import dev.kerf.gcode.Event;
import dev.kerf.machine.Axis;
import dev.kerf.run.Signals;
import java.util.Arrays;
import java.util.Objects;

/** Signals that are filled in place. They start in the safe state. */
public final class SignalValues implements Signals {
    final double[] analog = new double[Event.ANALOG_PORTS];
    double spindle;
    public double laser;
    int direction;
    double speed;
    boolean mist;
    boolean flood;

    // A bit for each port, and for each axis.
    long digital;
    public int overriddenLimits;

    public SignalValues() {}

    public void copyFrom(SignalValues other) {
        System.arraycopy(other.analog, 0, analog, 0, analog.length);
        spindle = other.spindle;
        laser = other.laser;
        direction = other.direction;
        speed = other.speed;
        mist = other.mist;
        flood = other.flood;
        digital = other.digital;
        overriddenLimits = other.overriddenLimits;
    }

    /** Whether anything is on that takes time to come back once it is off. A laser takes none. */
    public boolean runsEquipment() {
        return spindle != 0
                || mist
                || flood
                || digital != 0
                || Arrays.stream(analog).anyMatch(value -> value != 0);
    }

    /** Switches off all that is put out. */
    public void switchOff() {
        Arrays.fill(analog, 0);
        spindle = 0;
        laser = 0;
        mist = false;
        flood = false;
        digital = 0;
    }

    @Override
    public double spindle() {
        return spindle;
    }

    @Override
    public double laser() {
        return laser;
    }

    @Override
    public int direction() {
        return direction;
    }

    @Override
    public double programmedSpindle() {
        return direction * speed;
    }

    @Override
    public boolean mist() {
        return mist;
    }

    @Override
    public boolean flood() {
        return flood;
    }

    @Override
    public boolean digital(int port) {
        return (digital >>> Objects.checkIndex(port, Event.DIGITAL_PORTS) & 1) != 0;
    }

    @Override
    public double analog(int port) {
        return analog[port];
    }

    @Override
    public boolean overridesLimit(Axis axis) {
        return (overriddenLimits >> axis.ordinal() & 1) != 0;
    }
}
