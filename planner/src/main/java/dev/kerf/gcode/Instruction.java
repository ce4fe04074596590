package dev.kerf.gcode;

/** One thing that a program asks of the machine. */
public sealed interface Instruction permits Move, Dwell, Event {
    /** Returns the source line, counted from 1. */
    int line();
}
