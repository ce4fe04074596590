package dev.kerf.config.internal.toml;

import dev.kerf.config.internal.MachineRules;
import dev.kerf.config.internal.SourceFile;
import dev.kerf.machine.Vector3;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.commons.text.similarity.DamerauLevenshteinDistance;
import org.eclipse.collections.impl.utility.ListIterate;
import org.jspecify.annotations.Nullable;
import org.tomlj.TomlArray;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/**
 * A table of a machine file. Keys are asked for in lower case and match in any case. A getter that finds a bad value
 * records the error and returns its fallback, so that one reading finds all errors. A key that nobody has asked for by
 * the time of {@link #finish()} is unknown.
 */
final class SettingsTable {
    private static final int MAX_COMPARED_LENGTH = 40;

    private final String path;
    private final int line;
    private final SourceFile source;
    private final Map<String, Entry> entries = new LinkedHashMap<>();
    private final Map<String, SettingsTable> children = new LinkedHashMap<>();
    private final Set<String> known = new LinkedHashSet<>();
    private final List<String> missing = new ArrayList<>();

    /** What stood in for each key that was asked for and is not given. */
    private final Map<String, Object> assumed = new LinkedHashMap<>();

    private record Entry(Object value, int line, int column) {}

    SettingsTable(String path, int line, @Nullable TomlTable toml, SourceFile source) {
        this.path = path;
        this.line = line;
        this.source = source;
        if (toml != null) {
            add(toml);
        }
    }

    private void add(TomlTable toml) {
        for (Map.Entry<String, Object> pair : toml.entrySet()) {
            String key = pair.getKey().toLowerCase(Locale.ROOT);
            TomlPosition place = toml.inputPositionOf(List.of(pair.getKey()));
            Entry entry =
                    new Entry(pair.getValue(), place == null ? line : place.line(), place == null ? 0 : place.column());
            Entry earlier = entries.putIfAbsent(key, entry);
            if (entry.value() instanceof TomlTable inner && (earlier == null || earlier.value() instanceof TomlTable)) {
                // [axis.x] and [Axis.Y] share one table.
                child(key).add(inner);
            } else if (earlier != null) {
                source.error(entry.line(), entry.column(), key + " is also given on line " + earlier.line());
            }
        }
    }

    /** Returns the keys that the file gives here, in lower case. */
    Set<String> keys() {
        return entries.keySet();
    }

    boolean has(String key) {
        return value(key) != null;
    }

    /** Returns a table within this one; an empty one if the file has none. */
    SettingsTable table(String key) {
        Object value = value(key);
        if (value != null && !(value instanceof TomlTable)) {
            error(key, key + " must be a table, headed [" + pathOf(key) + "]");
        }
        return child(key);
    }

    private SettingsTable child(String key) {
        Entry entry = entries.get(key);
        return children.computeIfAbsent(
                key, k -> new SettingsTable(pathOf(k), entry == null ? line : entry.line(), null, source));
    }

    /** Records an error for each of the keys that is not given. */
    void require(String... keys) {
        Arrays.stream(keys).filter(key -> !has(key)).forEach(missing::add);
    }

    double positive(String key, double fallback) {
        return number(key, fallback, number -> number > 0, "a number above zero");
    }

    double nonNegative(String key, double fallback) {
        return number(key, fallback, number -> number >= 0, "a number that is zero or more");
    }

    double number(String key, double fallback) {
        return number(key, fallback, number -> true, "a number");
    }

    /** Returns a velocity, an acceleration or a jerk. */
    double limit(String key, double fallback) {
        return number(key, fallback, value -> value >= MachineRules.LEAST_LIMIT, "a number, 0.001 or more");
    }

    double coordinate(String key, double fallback) {
        return number(key, fallback, value -> Math.abs(value) <= MachineRules.FARTHEST, "a number of mm or degrees");
    }

    int integer(String key, int fallback, int least, int most) {
        DoublePredicate fits = number -> number == Math.rint(number) && number >= least && number <= most;
        return (int) number(key, fallback, fits, "a whole number from " + least + " to " + most);
    }

    /** Returns a finite number that passes a test, which {@code wanted} puts into words: "a number below 1". */
    double number(String key, double fallback, DoublePredicate test, String wanted) {
        Object value = value(key);
        if (value instanceof Number number
                && Double.isFinite(number.doubleValue())
                && test.test(number.doubleValue())) {
            return number.doubleValue();
        }
        return wrong(key, wanted + (value instanceof String ? " with no quotes or unit" : ""), fallback);
    }

    /** Returns an array of three coordinates. */
    Vector3 vector(String key, Vector3 fallback) {
        List<Object> items = value(key) instanceof TomlArray array ? array.toList() : List.of();
        double[] numbers = items.stream()
                .mapToDouble(item -> item instanceof Number number ? number.doubleValue() : Double.NaN)
                .toArray();
        return numbers.length == 3
                        && Arrays.stream(numbers).allMatch(number -> Math.abs(number) <= MachineRules.FARTHEST)
                ? new Vector3(numbers[0], numbers[1], numbers[2])
                : wrong(key, "three numbers for X, Y and Z, as in [0, 0, 1]", fallback);
    }

    /** Returns an array of whole numbers; none if the key is absent. */
    Set<Integer> integers(String key, int least, int most) {
        if (value(key) instanceof TomlArray array
                && array.toList().stream()
                        .allMatch(item -> item instanceof Long whole && whole >= least && whole <= most)) {
            return array.toList().stream().map(item -> ((Long) item).intValue()).collect(Collectors.toSet());
        }
        return wrong(key, "a list of whole numbers from " + least + " to " + most + ", as in [13, 100]", Set.of());
    }

    boolean flag(String key, boolean fallback) {
        return value(key) instanceof Boolean flag ? flag : wrong(key, "true or false", fallback);
    }

    String text(String key, String fallback) {
        return value(key) instanceof String text ? text : wrong(key, "text in quotes", fallback);
    }

    /** Returns a text, or an array of texts joined by commas. */
    String words(String key, String fallback) {
        return value(key) instanceof TomlArray array
                ? String.join(",", array.toList().stream().map(String::valueOf).toList())
                : text(key, fallback);
    }

    /** Returns the one of these words that the value is. The first is the default. */
    String choice(String key, String... words) {
        return choice(key, List.of(words), words[0]);
    }

    /** Returns the constant that the value names, in any case and with "-" or "_". */
    <E extends Enum<E>> E choice(String key, E fallback) {
        return choice(key, List.of(fallback.getDeclaringClass().getEnumConstants()), fallback);
    }

    private <T> T choice(String key, List<T> all, T fallback) {
        List<String> names =
                all.stream().map(one -> shown(one).replace('_', '-')).toList();
        String given = value(key) instanceof String text ? text.replace('_', '-') : "";
        int index = ListIterate.detectIndex(names, given::equalsIgnoreCase);
        return index >= 0 ? all.get(index) : wrong(key, "one of \"" + String.join("\", \"", names) + '"', fallback);
    }

    /** Builds a value whose constructor checks it. An objection becomes an error at this table's heading. */
    <T> T checked(Supplier<T> builder, T fallback) {
        try {
            return builder.get();
        } catch (IllegalArgumentException objection) {
            // After an error, the objection may be to a fallback that the user never wrote.
            if (!source.hasErrors() && missing.isEmpty()) {
                source.error(line, 0, objection.getMessage() + where());
            }
            return fallback;
        }
    }

    /** Records an error at a key, or at this table's heading if the key is absent. */
    void error(String key, String message) {
        known.add(key);
        Entry entry = entries.get(key);
        source.error(entry == null ? line : entry.line(), entry == null ? 0 : entry.column(), message);
    }

    /** Records the unknown and the missing keys of this table and of those within it. */
    void finish() {
        entries.forEach((key, entry) -> {
            if (!known.contains(key)) {
                Optional<String> meant = nearest(key);
                meant.ifPresent(missing::remove);
                source.error(
                        entry.line(),
                        entry.column(),
                        "unknown key " + key + where()
                                + meant.map(near -> "; did you mean " + near + "?")
                                        .orElse("; the keys here are " + String.join(", ", known)));
            }
        });
        missing.forEach(key -> source.error(line, 0, key + " is missing" + where()));
        children.forEach((key, child) -> {
            if (known.contains(key)) {
                child.finish();
            }
        });
    }

    /** Logs the keys that were read and those that were assumed, here and in the tables within. */
    void log() {
        entries.forEach((key, entry) -> {
            if (!(entry.value() instanceof TomlTable)) {
                source.noteRead(
                        entry.line(),
                        pathOf(key),
                        entry.value() instanceof TomlArray list ? list.toList() : entry.value());
            }
        });
        List<String> defaults = new ArrayList<>();
        assumed.forEach((key, value) -> {
            // NaN leaves the choice to the servo's builder.
            boolean named = !(value instanceof Double number && number.isNaN());
            defaults.add(named ? key + " = " + shown(value) : "the default " + key);
        });
        if (!defaults.isEmpty()) {
            source.noteAssumed(String.join(", ", defaults) + where());
        }
        List<String> absent = children.keySet().stream()
                .filter(key -> !entries.containsKey(key))
                .map(key -> "[" + pathOf(key) + "]")
                .toList();
        if (!absent.isEmpty()) {
            source.noteAssumed("the defaults for " + String.join(", ", absent));
        }
        children.forEach((key, child) -> {
            if (entries.containsKey(key)) {
                child.log();
            }
        });
    }

    private static String shown(Object value) {
        if (value instanceof Enum<?> constant) {
            return constant.name().toLowerCase(Locale.ROOT);
        }
        return value instanceof Double number ? SourceFile.forLog(number) : value.toString();
    }

    private Optional<String> nearest(String key) {
        if (key.length() > MAX_COMPARED_LENGTH) {
            return Optional.empty();
        }
        return known.stream()
                .filter(candidate -> 2 * distance(key, candidate) <= Math.max(key.length(), candidate.length()))
                .min(Comparator.comparingInt(candidate -> distance(key, candidate)));
    }

    /** Edits from one to the other, except that a part of a name ("jerk" for "max_jerk") counts as near. */
    private static int distance(String key, String candidate) {
        int edits = new DamerauLevenshteinDistance().apply(key, candidate);
        boolean part =
                Math.min(key.length(), candidate.length()) > 2 && (candidate.contains(key) || key.contains(candidate));
        return part ? Math.min(edits, 2) : edits;
    }

    private <T> T wrong(String key, String wanted, T fallback) {
        Object value = value(key);
        if (value != null) {
            error(key, key + " must be " + wanted + (value instanceof Number ? ", not " + value : ""));
        } else {
            assumed.put(key, fallback);
        }
        return fallback;
    }

    private @Nullable Object value(String key) {
        known.add(key);
        Entry entry = entries.get(key);
        return entry == null ? null : entry.value();
    }

    private String pathOf(String key) {
        return path.isEmpty() ? key : path + "." + key;
    }

    private String where() {
        return path.isEmpty() ? "" : " in [" + path + "]";
    }
}
