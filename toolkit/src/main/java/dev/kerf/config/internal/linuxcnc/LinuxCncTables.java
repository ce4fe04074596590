package dev.kerf.config.internal.linuxcnc;

import dev.kerf.config.internal.Setting;
import dev.kerf.config.internal.SourceFile;
import dev.kerf.config.internal.draft.MachineDraft;
import dev.kerf.gcode.OffsetTables.Tool;
import dev.kerf.gcode.OffsetTables.WorkOffset;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Position;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the tool table and the parameter file that a LinuxCNC INI names. Both are in the machine's units. */
record LinuxCncTables(Ini ini, MachineDraft draft, ToDoubleFunction<Axis> scale) {
    private static final Pattern TOOL_WORD = Pattern.compile("\\s*+([A-Z])\\s*+(" + Setting.DECIMAL + ")");
    private static final Pattern PARAMETER = Pattern.compile("\\s*+(\\d{1,5})\\s(.*)");

    // The parameter that holds X; Y, Z, A, B and C follow it.
    private static final int G28 = 5161;
    private static final int G30 = 5181;
    private static final int G92 = 5211;
    private static final int G54 = 5221;
    private static final int SYSTEM_STRIDE = 20;
    private static final int ROTATION_AFTER_X = 9;

    /** The number of the work system in force. */
    private static final int SYSTEM = 5220;

    /** Programs keep their own values in the parameters from 31 to this one. */
    private static final int LAST_OF_USER = 5000;

    private static final int FIRST_OF_USER = 31;

    void read() {
        Setting database = ini.get("EMCIO", "DB_PROGRAM").orElse(null);
        if (database != null) {
            database.warn("Kerf does not run " + database.text() + ", so no tool is known");
            database.unsupported("Kerf cannot ask a program for the tools");
        } else {
            named("EMCIO", "TOOL_TABLE", "no tool is known")
                    .ifPresent(table -> table.placedLines().forEach(this::readTool));
        }
        named("RS274NGC", "PARAMETER_FILE", "the work offsets are zero").ifPresent(this::readParameters);
    }

    /** LinuxCNC starts without either file, and makes it. */
    private Optional<SourceFile> named(String section, String key, String otherwise) {
        if (ini.get(section, key).isEmpty()) {
            ini.source().noteAssumed("that " + otherwise + ", as there is no [" + section + "] " + key);
        }
        return ini.get(section, key).flatMap(name -> {
            Optional<SourceFile> file = name.source().sibling(name.line(), name.text());
            if (file.isEmpty()) {
                name.warn("cannot find " + name.text() + ", so " + otherwise);
            }
            return file;
        });
    }

    private void readTool(Setting line) {
        String text = line.text().split("[;#]", -1)[0].stripTrailing().toUpperCase(Locale.ROOT);
        if (text.isEmpty()) {
            return;
        }
        Map<String, Double> words = new HashMap<>();
        Matcher word = TOOL_WORD.matcher(text);
        int read = 0;
        while (word.region(read, text.length()).lookingAt()) {
            words.put(word.group(1), line.part(word.group(1), word.group(2)).number());
            read = word.end();
        }
        double number = words.getOrDefault("T", -1.0);
        if (read < text.length() || number < 0 || number != (int) number) {
            line.source()
                    .error(
                            line.line(),
                            read < text.length() ? read + 1 : 0,
                            "a tool reads like T1 P1 Z12.5 D6 ;comment");
            return;
        }
        line.part("tool " + (int) number, text).used();
        double orientation = words.getOrDefault("Q", 0.0);
        if (orientation < 0 || orientation > 9 || orientation != (int) orientation) {
            line.error("Q is a lathe tool's orientation, from 0 to 9");
        } else {
            draft.setup.toolOrientation((int) number, (int) orientation);
        }
        // A negative diameter is a wear offset, which compensation applies on the other side.
        draft.setup.tool(
                (int) number,
                new Tool(
                        scaled(axis -> words.getOrDefault(axis.name(), 0.0)),
                        words.getOrDefault("D", 0.0) * scale.applyAsDouble(Axis.X)));
    }

    private void readParameters(SourceFile file) {
        Map<Integer, Double> values = new HashMap<>();
        for (Setting line : file.placedLines()) {
            Matcher match = PARAMETER.matcher(line.text());
            if (match.matches()) {
                Setting value = line.part("parameter " + match.group(1), match.group(2));
                values.put(Integer.valueOf(match.group(1)), value.number());
            } else if (line.text().matches("\\s*+\\d.*")) {
                line.error("a parameter reads like 5221 12.5, with a space or a tab after its number");
            }
        }
        Map<Integer, WorkOffset> offsets = new HashMap<>();
        for (int system = 1; system <= 9; system++) {
            int first = G54 + (system - 1) * SYSTEM_STRIDE;
            WorkOffset offset =
                    new WorkOffset(place(values, first), values.getOrDefault(first + ROTATION_AFTER_X, 0.0));
            offsets.put(system, offset);
            if (!offset.equals(WorkOffset.ZERO)) {
                file.noteRead(0, MachineDraft.workSystem(system), offset.origin());
            }
        }
        draft.workOffsets(offsets, place(values, G28), place(values, G30));
        if (values.getOrDefault(G92 - 1, 0.0) != 0 && !ini.isOn("RS274NGC", "DISABLE_G92_PERSISTENCE")) {
            draft.setup.shift(place(values, G92));
        }
        int system = values.getOrDefault(SYSTEM, 1.0).intValue();
        if (system > 1 && system <= 9) {
            draft.firstCode += MachineDraft.workSystem(system) + "\n";
        }
        values.forEach((number, value) -> {
            if (number >= FIRST_OF_USER && number <= LAST_OF_USER) {
                draft.setup.parameter(number.toString(), value);
            }
        });
    }

    private Position place(Map<Integer, Double> values, int first) {
        return scaled(axis -> values.getOrDefault(first + axis.ordinal(), 0.0));
    }

    private Position scaled(ToDoubleFunction<Axis> inMachineUnits) {
        return Position.of(Axis.ALL.stream()
                .mapToDouble(axis -> inMachineUnits.applyAsDouble(axis) * scale.applyAsDouble(axis))
                .toArray());
    }
}
