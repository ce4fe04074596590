package dev.kerf.gcode.internal.state;

import dev.kerf.gcode.Fault;
import dev.kerf.gcode.OffsetTables;
import dev.kerf.gcode.OffsetTables.Tool;
import dev.kerf.gcode.internal.syntax.Block;
import dev.kerf.gcode.internal.text.BlockError;
import dev.kerf.gcode.internal.text.Limits;
import dev.kerf.machine.Axis;
import dev.kerf.machine.internal.Copyable;
import java.util.HashMap;
import java.util.Map;

/** The tool table as the program has edited it, and which tools are selected and loaded. */
public final class Tools extends Copyable<Tools> {
    /** The last T, or -1. */
    public int selected = -1;

    /** The tool in the spindle, or 0. */
    public int loaded;

    /** An M6 came before any T, so the next T names the tool that it loaded. */
    public boolean awaitingNumber;

    /** The tool whose offset a lathe's T word has applied, or 0. */
    public int offset;

    /** The last D that stood without G41 or G42, as Fanuc allows, or -1. */
    public int radiusTool = -1;

    /** Whether an offset has been taken as zero, for want of a tool table. */
    public boolean assumed;

    private final Options options;

    /** Every tool that has an entry of its own. */
    Map<Integer, Tool> table;

    Map<Integer, Integer> orientations;

    Tools(Options options) {
        this.options = options;
        table = new HashMap<>(options.tables.tools());
        orientations = new HashMap<>(options.tables.orientations());
    }

    @Override
    public Tools copy() {
        Tools copy = super.copy();
        copy.orientations = new HashMap<>(orientations);
        copy.table = new HashMap<>(table);
        return copy;
    }

    /** Forgets the program's edits. A tool that these tables lack is the setup's. */
    void restore(OffsetTables tables) {
        table = new HashMap<>(options.tables.tools());
        table.putAll(tables.tools());
        orientations = new HashMap<>(options.tables.orientations());
        orientations.putAll(tables.orientations());
    }

    /** Returns a tool of the table, or else the default tool. Unless the table lists it, number 0 is no tool. */
    public Tool get(int number) {
        return table.getOrDefault(number, number == 0 || options.defaultTool == null ? Tool.NONE : options.defaultTool);
    }

    Tool inSpindle() {
        return get(loaded);
    }

    /** Returns the number that a D or H word gives, or that of the tool in the spindle if there is no such word. */
    public int named(Block block, char letter) {
        return block.has(letter) ? number(block, letter) : loaded;
    }

    /** Returns whether a tool has an entry of its own. */
    public boolean isListed(int number) {
        return table.containsKey(number);
    }

    /** Returns whether a tool's sizes are known. Refuses one that is missing from a table that has others. */
    public boolean isKnown(int number, int column) {
        if (number == 0 || options.defaultTool != null || isListed(number)) {
            return true;
        }
        if (!options.tables.tools().isEmpty()) {
            throw new BlockError(
                    Fault.UNKNOWN_TOOL,
                    column,
                    "the machine has no tool " + number + "; add it to the machine file, or give a default tool there");
        }
        return false;
    }

    /** Returns where a lathe tool's tip lies, as LinuxCNC numbers it. */
    public int orientation(int number) {
        return orientations.getOrDefault(number, 0);
    }

    /** Sets the orientation of a tool that has been {@linkplain #put put}. */
    public void orient(int number, int orientation) {
        orientations.put(number, orientation);
    }

    public static int number(Block block, char letter) {
        return block.whole(letter, Limits.TOOL_NUMBER, "a tool's number");
    }

    public void setLength(int number, double mm) {
        put(number, new Tool(get(number).offset().with(Axis.Z, mm), get(number).diameter()));
    }

    public void setDiameter(int number, double mm) {
        put(number, new Tool(get(number).offset(), mm));
    }

    public void put(int number, Tool tool) {
        table.put(number, tool);
        if (table.size() - options.tables.tools().size() > Limits.EDITED_TOOLS) {
            throw Limits.exceeded(Limits.EDITED_TOOLS, 0, "G10 defines more than %s tools; use fewer");
        }
    }
}
