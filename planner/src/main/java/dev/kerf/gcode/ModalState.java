package dev.kerf.gcode;

import dev.kerf.machine.Position;
import java.util.List;

/**
 * What is in force between two lines.
 *
 * @param codes one code of each group, such as "G1": motion, work system, plane, units, distance, feed mode, cutter
 *     compensation, tool length, cycle return, path control, spindle, and then coolant, which may be both M7 and M8
 * @param feed the last F: mm/min under G94, mm/rev under G95, 1/min under G93; zero if there is none
 * @param spindleSpeed the last S
 * @param tool the last T, or zero
 * @param workOffset the active work system's origin, in machine coordinates
 * @param shift the offset of G92 or G52, in mm and degrees
 * @param toolOffset the offset of G43, in mm and degrees
 * @param home where G28 goes, in machine coordinates
 * @param secondHome where G30 goes, in machine coordinates
 * @param zero the machine position of the program's zero, which is all the offsets together
 */
public record ModalState(
        List<String> codes,
        double feed,
        double spindleSpeed,
        int tool,
        Position workOffset,
        Position shift,
        Position toolOffset,
        Position home,
        Position secondHome,
        Position zero) {
    /** Copies the codes. */
    public ModalState {
        codes = List.copyOf(codes);
    }
}
