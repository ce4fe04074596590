package dev.kerf.grbl;

import dev.kerf.gcode.OffsetTables;
import dev.kerf.gcode.OffsetTables.Tool;
import dev.kerf.gcode.OffsetTables.WorkOffset;
import dev.kerf.grbl.StateFile.State;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Position;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;

/** A {@link State} as named lists of numbers, which is how its file holds it. {@link StateText} gives the names. */
final class StateEntries {
    private static final List<String> SYSTEMS =
            List.of("G54", "G55", "G56", "G57", "G58", "G59", "G59.1", "G59.2", "G59.3");

    private static final Pattern NUMBERED = Pattern.compile("(G54\\.1 P|T|Q|\\$)(\\d{1,9})");

    private StateEntries() {}

    static SortedMap<String, List<Double>> of(State state) {
        OffsetTables tables = state.tables();
        SortedMap<String, List<Double>> entries = new TreeMap<>();
        SYSTEMS.forEach(name -> entries.put(name, numbers(Position.ZERO, 0)));
        tables.workOffsets().forEach((number, offset) -> {
            if (number <= SYSTEMS.size()) {
                entries.put(SYSTEMS.get(number - 1), numbers(offset.origin(), offset.degrees()));
            } else if (!offset.equals(WorkOffset.ZERO)) {
                entries.put("G54.1 P" + (number - SYSTEMS.size()), numbers(offset.origin(), offset.degrees()));
            }
        });
        entries.put("G28", numbers(tables.home()));
        entries.put("G30", numbers(tables.secondHome()));
        tables.tools().forEach((number, tool) -> entries.put("T" + number, numbers(tool.offset(), tool.diameter())));
        tables.orientations().forEach((number, tip) -> entries.put("Q" + number, List.of((double) tip)));
        state.settings().forEach((number, value) -> entries.put("$" + number, List.of(value)));
        return entries;
    }

    /** Throws {@link IllegalArgumentException} for an entry that no state has. */
    static State toState(Map<String, List<Double>> entries) {
        Map<Integer, WorkOffset> offsets = new HashMap<>();
        Map<String, Position> homes = new HashMap<>();
        Map<Integer, Tool> tools = new HashMap<>();
        Map<Integer, Integer> orientations = new HashMap<>();
        Map<Integer, Double> settings = new HashMap<>();
        entries.forEach((name, values) -> {
            Matcher numbered = NUMBERED.matcher(name);
            String kind = numbered.matches() ? numbered.group(1) : SYSTEMS.contains(name) ? "G54" : name;
            int number = numbered.matches() ? Integer.parseInt(numbered.group(2)) : SYSTEMS.indexOf(name) + 1;
            switch (kind) {
                case "G54", "G54.1 P" ->
                    offsets.put(
                            kind.equals("G54") ? number : SYSTEMS.size() + number,
                            new WorkOffset(position(name, values, 1), values.get(Axis.COUNT)));
                case "G28", "G30" -> homes.put(name, position(name, values, 0));
                case "T" -> tools.put(number, new Tool(position(name, values, 1), values.get(Axis.COUNT)));
                case "Q" ->
                    orientations.put(number, sized(name, values, 1).get(0).intValue());
                case "$" -> settings.put(number, sized(name, values, 1).get(0));
                default -> throw new IllegalArgumentException("there is no such entry as " + name);
            }
        });
        Position home = homes.getOrDefault("G28", Position.ZERO);
        Position secondHome = homes.getOrDefault("G30", Position.ZERO);
        return new State(new OffsetTables(offsets, home, secondHome, tools, orientations), settings);
    }

    /** Adding zero makes -0 equal to 0. */
    private static List<Double> numbers(Position position, double... more) {
        return DoubleStream.concat(Arrays.stream(position.toArray()), Arrays.stream(more))
                .mapToObj(value -> value + 0.0)
                .toList();
    }

    private static Position position(String name, List<Double> values, int more) {
        return Position.of(sized(name, values, Axis.COUNT + more).stream()
                .limit(Axis.COUNT)
                .mapToDouble(Double::doubleValue)
                .toArray());
    }

    static List<Double> sized(String name, List<Double> values, int size) {
        if (values.size() != size) {
            throw new IllegalArgumentException(name + " has " + values.size() + " numbers, not " + size);
        }
        return values;
    }
}
