package dev.kerf.config.internal.linuxcnc;

import dev.kerf.config.internal.Setting;
import dev.kerf.config.internal.SourceFile;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** LinuxCNC's dialect of INI: {@code #INCLUDE}, lines joined by a backslash, and the first of equal keys wins. */
final class Ini {
    private static final Pattern INCLUDE = Pattern.compile("#INCLUDE\\s++(.+)");
    private static final Pattern QUOTED = Pattern.compile("^([\"'])([^\"']*+)\\1(?:\\s*+[#;].*)?$");

    private final Map<String, List<Setting>> settings = new HashMap<>();
    private final Set<String> sections = new HashSet<>();
    private final SourceFile main;
    private String section = "";

    Ini(SourceFile source) {
        main = source;
        add(source);
    }

    /** Returns the INI itself, and not a file that it includes. */
    SourceFile source() {
        return main;
    }

    private void add(SourceFile source) {
        List<String> lines = source.lines();
        int read = 0;
        while (read < lines.size()) {
            int line = read + 1;
            StringBuilder joined = new StringBuilder(lines.get(read++).strip());
            while (!joined.isEmpty() && joined.charAt(joined.length() - 1) == '\\' && read < lines.size()) {
                joined.deleteCharAt(joined.length() - 1)
                        .append(lines.get(read++).stripTrailing());
            }
            add(source, line, joined.toString());
        }
    }

    private void add(SourceFile source, int line, String text) {
        int equals = text.indexOf('=');
        Matcher include = INCLUDE.matcher(text);
        if (include.matches()) {
            String name = include.group(1);
            source.sibling(line, name).ifPresentOrElse(this::add, () -> source.error(line, 0, "cannot find " + name));
        } else if (text.startsWith("[") && text.contains("]")) {
            section = text.substring(1, text.indexOf(']')).strip().toUpperCase(Locale.ROOT);
            sections.add(section);
        } else if (equals > 0 && !text.startsWith("#") && !text.startsWith(";")) {
            String name = name(section, text.substring(0, equals).strip().toUpperCase(Locale.ROOT));
            String value = QUOTED.matcher(text.substring(equals + 1).strip()).replaceFirst("$2");
            if (!value.isEmpty()) {
                settings.computeIfAbsent(name, unused -> new ArrayList<>()).add(new Setting(source, line, name, value));
            }
        }
    }

    boolean has(String wanted) {
        return sections.contains(wanted);
    }

    /** Sections and keys are asked for in upper case. */
    Optional<Setting> get(String inSection, String key) {
        return all(inSection, key).stream().findFirst().map(Setting::used);
    }

    boolean isOn(String inSection, String key) {
        return get(inSection, key).map(Setting::isOn).orElse(false);
    }

    /** Returns each setting of a key that may be given many times, in order. */
    List<Setting> all(String inSection, String key) {
        return settings.getOrDefault(name(inSection, key), List.of());
    }

    /** Returns every setting that is a number, under a name such as [AXIS_X] MAX_LIMIT. */
    Map<String, Double> numbers() {
        return settings.values().stream()
                .map(same -> same.get(0))
                .filter(Setting::isNumber)
                .collect(Collectors.toMap(Setting::name, Setting::number));
    }

    private static String name(String inSection, String key) {
        return "[" + inSection + "] " + key;
    }
}
