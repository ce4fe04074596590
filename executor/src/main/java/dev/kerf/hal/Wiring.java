package dev.kerf.hal;

import dev.kerf.machine.Axis;
import java.util.List;

/** The part of a HAL file that joins its signals to switches and relays. */
interface Wiring {
    /** Writes the switches' signals, once the axes' positions are known. */
    void inputs(Netlist hal);

    /** Reads the outputs, once they have passed the interlock. */
    void outputs(Netlist hal);

    /** Returns whether M4 has any effect. */
    boolean reversesSpindle();

    /** Wires a pin as both an axis's limit and its home switch. A pin feeds only one signal, so the second is a copy. */
    static void limitAndHome(Netlist hal, Axis axis, String pin) {
        hal.net(Nets.of(axis, "limit"), pin);
        hal.gate(axis.key() + ".home", "or", List.of(Nets.of(axis, "limit")), Nets.of(axis, "home"));
    }
}
