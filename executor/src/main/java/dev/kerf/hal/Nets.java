package dev.kerf.hal;

import dev.kerf.machine.Axis;

/** The names of HAL's signals. Users wire to them, so they stay as they are. */
final class Nets {
    static final int DIGITAL_PORTS = 8;
    static final int ANALOG_PORTS = 2;

    static final String ENABLE = "kerf-enable";
    static final String ESTOP = "kerf-estop";
    static final String FAULT = "kerf-fault";
    static final String READY = "kerf-ready";
    static final String PROBE = "kerf-probe";
    static final String SPINDLE_REVS = "kerf-spindle-revs";

    /** False if nothing is wired that would turn the spindle in reverse. */
    static final String REVERSIBLE = "kerf-reversible";

    private Nets() {}

    static String of(Axis axis, String what) {
        return "kerf-" + axis.key() + "-" + what;
    }
}
