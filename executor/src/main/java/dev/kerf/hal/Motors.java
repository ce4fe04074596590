package dev.kerf.hal;

/** The part of a HAL file that turns each axis's command into motion, and measures it. */
interface Motors {
    /** The period of the thread that makes pulses, in nanoseconds; 0 if there is none. */
    long basePeriod();

    /** Whether that thread and the servo thread wait for each other, as only those of a simulation may. */
    default boolean isInLockstep() {
        return false;
    }

    /** Writes each axis's {@link HalFile#motor} signal "fb", at the start of a period. */
    void measure(Netlist hal);

    /** Reads its signal "cmd", at the end. */
    void drive(Netlist hal);
}
