package dev.kerf.config.internal.table;

import dev.kerf.config.internal.Units;
import dev.kerf.machine.Axis;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A column of a table that Kerf uses: the time or an axis.
 *
 * @param index counted from 0
 * @param axis null for the time
 * @param scale the size of its unit in mm, degrees or seconds; NaN if the unit is unknown
 */
public record TableColumn(int index, String name, @Nullable Axis axis, double scale) {
    private static final Pattern NAME =
            Pattern.compile("(t|time|[xyzabc])(?:\\s*+[(\\[]([^)\\]]*+)[)\\]]|\\s*+[_/ ]\\s*+(\\S++))?");

    /** Returns the columns that Kerf knows among the names of all. */
    public static List<TableColumn> among(List<String> names) {
        return IntStream.range(0, names.size())
                .mapToObj(i -> of(i, names.get(i)))
                .filter(Objects::nonNull)
                .toList();
    }

    private static @Nullable TableColumn of(int index, String name) {
        Matcher match = NAME.matcher(name.toLowerCase(Locale.ROOT));
        if (!match.matches()) {
            return null;
        }
        Axis axis = match.group(1).startsWith("t")
                ? null
                : Axis.valueOf(match.group(1).toUpperCase(Locale.ROOT));
        boolean bracketed = match.group(2) != null;
        String unit = bracketed ? match.group(2).strip() : match.group(3);
        if (unit == null) {
            return new TableColumn(index, name, axis, 1);
        }
        TableColumn column = new TableColumn(index, name, axis, 1).in(unit);
        // x_actual is another quantity, but x (furlongs) is X.
        return !Double.isNaN(column.scale) || bracketed ? column : null;
    }

    /** Returns this column in a named unit. */
    TableColumn in(String unit) {
        OptionalDouble size =
                axis == null ? Units.time(unit) : axis.isRotary() ? Units.angle(unit) : Units.length(unit);
        return new TableColumn(index, name, axis, size.orElse(Double.NaN));
    }

    boolean namesUnit() {
        return name.length() > 1 && !name.equalsIgnoreCase("time");
    }
}
