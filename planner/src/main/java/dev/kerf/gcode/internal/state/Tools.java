package dev.kerf.gcode.internal.state;

import dev.kerf.gcode.Fault;
import dev.kerf.gcode.OffsetTables;
import dev.kerf.gcode.OffsetTables.Tool;
import dev.kerf.gcode.internal.syntax.Block;
import dev.kerf.gcode.internal.text.BlockError;
import dev.kerf.gcode.internal.text.Copyable;
import dev.kerf.gcode.internal.text.Limits;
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
    private Map<Integer, Integer> orientations = new HashMap<>();
    private Map<Integer, Tool> edited = new HashMap<>();

    Tools(Options options) {
        this.options = options;
    }

    @Override
    public Tools copy() {
        Tools copy = super.copy();
        copy.orientations = new HashMap<>(orientations);
        copy.edited = new HashMap<>(edited);
        return copy;
    }

    /** Returns every tool that has an entry of its own. */
    Map<Integer, Tool> all() {
        Map<Integer, Tool> all = new HashMap<>(options.tables.tools());
        all.putAll(edited);
        return all;
    }

    Map<Integer, Integer> orientations() {
        Map<Integer, Integer> all = new HashMap<>(options.tables.orientations());
        all.putAll(orientations);
        return all;
    }

    void restore(OffsetTables tables) {
        edited = new HashMap<>(tables.tools());
        orientations = new HashMap<>(tables.orientations());
    }

    /** Returns a tool of the table, or else the default tool. Unless the table lists it, number 0 is no tool. */
    public Tool get(int number) {
        Tool unlisted = number == 0 || options.defaultTool == null ? Tool.NONE : options.defaultTool;
        return edited.getOrDefault(number, options.tables.tools().getOrDefault(number, unlisted));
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
        return options.tables.tools().containsKey(number) || edited.containsKey(number);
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
        return orientations.getOrDefault(number, options.tables.orientations().getOrDefault(number, 0));
    }

    /** Sets the orientation of a tool that has been {@linkplain #put put}. */
    public void orient(int number, int orientation) {
        orientations.put(number, orientation);
    }

    public static int number(Block block, char letter) {
        return block.whole(letter, Limits.TOOL_NUMBER, "a tool's number");
    }

    public void put(int number, Tool tool) {
        edited.put(number, tool);
        if (edited.size() > Limits.EDITED_TOOLS) {
            throw new BlockError(
                    Fault.LIMIT, 0, "G10 defines more than " + Limits.shown(Limits.EDITED_TOOLS) + " tools; use fewer");
        }
    }
}
