package dev.kerf.gcode;

import dev.kerf.machine.internal.Require;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The controller that a program is written for. docs/gcode.md has the table of what each one changes. */
public enum Dialect {
    /** RS274/NGC, with whatever other controllers add to it without contradicting it. */
    LINUXCNC,
    GRBL,
    FANUC_MILL,
    /** Fanuc's G code system A. */
    FANUC_LATHE,
    HAAS_MILL,
    HAAS_LATHE;

    /** Returns the dialect with a name such as {@code fanuc-lathe}, in either case. */
    public static Dialect of(String key) {
        for (Dialect dialect : values()) {
            if (dialect.key().equalsIgnoreCase(key)) {
                return dialect;
            }
        }
        throw new IllegalArgumentException("there is no dialect \"" + key + "\"; choose from "
                + Stream.of(values()).map(Dialect::key).collect(Collectors.joining(", ")));
    }

    /** Returns the name in options, machine files and reports, such as {@code fanuc-lathe}. */
    public String key() {
        return Require.key(this);
    }
}
