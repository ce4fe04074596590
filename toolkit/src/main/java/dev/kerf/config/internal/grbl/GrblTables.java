package dev.kerf.config.internal.grbl;

import dev.kerf.config.internal.Setting;
import dev.kerf.config.internal.SourceFile;
import dev.kerf.config.internal.Units;
import dev.kerf.config.internal.draft.MachineDraft;
import dev.kerf.gcode.OffsetTables.Tool;
import dev.kerf.gcode.OffsetTables.WorkOffset;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Position;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Map;

/** Reads Grbl's answer to {@code $#}: the work offsets, the homes, the offsets in force, and grblHAL's tools. */
record GrblTables(SourceFile source, GrblAnswers grbl, MachineDraft draft) {
    private static final int REPORT_INCHES = 13;

    void read() {
        draft.machine.workZeroKnown(grbl.get("G54").isPresent());
        grbl.all("T:").forEach(this::addTool);
        Map<Integer, WorkOffset> offsets = new HashMap<>();
        for (int system = 1; system <= 9; system++) {
            String name = MachineDraft.workSystem(system);
            // grblHAL puts a rotation after a colon.
            double degrees = grbl.get(name)
                    .filter(line -> line.text().contains(":"))
                    .map(line -> line.part(line.text().split(":", 2)[1]).number())
                    .orElse(0.0);
            offsets.put(system, new WorkOffset(place(name), degrees));
        }
        draft.workOffsets(offsets, place("G28"), place("G30"));
        draft.setup.shift(place("G92"));
        grbl.get("TLO").ifPresent(this::setToolOffset);
    }

    /** Grbl gives the offset along Z, and grblHAL that of each axis. */
    private void setToolOffset(Setting line) {
        Position offset =
                line.text().contains(",") ? place(line) : Position.ZERO.with(Axis.Z, line.number() * mmPerUnit());
        for (Axis axis : draft.build().axes()) {
            if (offset.get(axis) != 0) {
                draft.firstCode += draft.firstCode.isEmpty() ? "G43.1" : "";
                draft.firstCode +=
                        " " + axis + BigDecimal.valueOf(offset.get(axis)).toPlainString();
            }
        }
        draft.firstCode += "\n";
    }

    /** A tool is its offsets and its radius, and then what Kerf has no use for, with bars between them. */
    private void addTool(Setting line) {
        String[] parts = line.used().text().split("\\|", -1);
        double radius = parts.length > 1 ? line.part(parts[1]).number() : 0;
        draft.setup.tool(
                Integer.parseInt(line.name().substring("T:".length())),
                new Tool(place(line.part(parts[0])), 2 * radius * mmPerUnit()));
    }

    private Position place(String name) {
        if (grbl.get(name).isEmpty()) {
            source.noteAssumed(name + " at machine zero");
        }
        return grbl.get(name).map(this::place).orElse(Position.ZERO);
    }

    private Position place(Setting line) {
        String[] values = line.text().split(":", -1)[0].split(",", -1);
        Position place = Position.ZERO;
        for (Map.Entry<Integer, Axis> axis : grbl.axes().headMap(values.length).entrySet()) {
            double value = line.part("each value of " + line.name(), values[axis.getKey()])
                    .number();
            place = place.with(axis.getValue(), value * (axis.getValue().isRotary() ? 1 : mmPerUnit()));
        }
        return place;
    }

    private double mmPerUnit() {
        return grbl.hasBit(REPORT_INCHES, 0) ? Units.INCH : 1;
    }
}
