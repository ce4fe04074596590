package dev.kerf.gcode.internal.dialect;

import dev.kerf.gcode.Dialect;
import dev.kerf.gcode.internal.text.SourceLine;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Machine;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The signs that a program has shown, and the dialects that they leave: LinuxCNC's and those that a sign suggests, less
 * those that a sign rules out. Signs that contradict one another on a question leave that question open.
 */
public final class Evidence {
    private static final int MOST_QUOTED = 40;

    /** The first line that showed each sign. */
    private final Map<Sign, SourceLine> signs = new EnumMap<>(Sign.class);

    private final Machine machine;

    Evidence(Machine machine) {
        this.machine = machine;
    }

    Evidence(Evidence other) {
        machine = other.machine;
        signs.putAll(other.signs);
    }

    void add(Sign sign, SourceLine line) {
        signs.putIfAbsent(sign, line);
    }

    boolean has(Sign sign) {
        return signs.containsKey(sign);
    }

    /** Returns the dialects that are in question. There is at least one. */
    public Set<Dialect> dialects() {
        Set<Dialect> left = EnumSet.of(Dialect.LINUXCNC);
        for (Sign sign : signs.keySet()) {
            if (counts(sign)) {
                left.addAll(sign.suggests);
            }
        }
        if (!machine.has(Axis.Z)) {
            left.removeAll(Sign.Of.LATHES);
        } else if (!machine.has(Axis.Y) && left.removeAll(Sign.Of.MILLS)) {
            left.addAll(Sign.Of.LATHES);
        }
        for (Sign.Question question : Sign.Question.values()) {
            Set<Dialect> allowed = EnumSet.copyOf(left);
            for (Sign sign : signs.keySet()) {
                if (sign.question == question && counts(sign)) {
                    allowed.retainAll(sign.allows);
                }
            }
            left = allowed.isEmpty() ? left : allowed;
        }
        return left;
    }

    /** Returns why a dialect is in question, as a clause such as {@code line 2 has "T0101"}. */
    public String reason(Dialect dialect) {
        for (Map.Entry<Sign, SourceLine> shown : signs.entrySet()) {
            Sign sign = shown.getKey();
            if (counts(sign)
                    && !sign.suggests.isEmpty()
                    && (dialect != Dialect.LINUXCNC || sign.suggests.contains(dialect))
                    && sign.allows.contains(dialect)) {
                String text = shown.getValue().text().strip();
                String quoted = text.length() > MOST_QUOTED ? text.substring(0, MOST_QUOTED) + "..." : text;
                return "line " + shown.getValue().number() + " has \"" + SourceLine.printable(quoted) + "\"";
            }
        }
        return "nothing in it needs another dialect";
    }

    /** Returns the first line that Kerf would misread, if the program has Marlin's M codes and no sign of another. */
    public @Nullable SourceLine marlinLine() {
        boolean marlin =
                has(Sign.MARLIN_CODE) && !has(Sign.LINUXCNC_CODE) && dialects().equals(Set.of(Dialect.LINUXCNC));
        return marlin ? signs.get(Sign.MARLIN_TIMING) : null;
    }

    /** Returns false for a sign that has not been shown, or that the rest of the program explains. */
    private boolean counts(Sign sign) {
        boolean flat = !has(Sign.Y_MOVE);
        boolean turns = has(Sign.SPEED_LIMIT) || has(Sign.SURFACE_SPEED);
        return has(sign)
                && switch (sign) {
                    case TOOL_AND_OFFSET -> flat || turns || !has(Sign.TOOL_CHANGE);
                    case Y_MOVE -> !(turns && has(Sign.TOOL_AND_OFFSET));
                    case SPEED_LIMIT, SURFACE_SPEED, LATHE_HABIT -> flat;
                    case NUMBERED_TURNING -> flat && !has(Sign.TOOL_CHANGE) && !has(Sign.MILL_MODE);
                    case LATHE_MODE -> flat && has(Sign.X_AND_Z) && !has(Sign.MILL_MODE) && !has(Sign.HOLE);
                    case FINE_FEEDS -> flat && has(Sign.X_AND_Z) && !has(Sign.MEDIUM_FEED);
                    case TURNING_FEEDS ->
                        counts(Sign.FINE_FEEDS)
                                && (turns
                                        || has(Sign.LATHE_HABIT)
                                        || has(Sign.LATHE_MODE)
                                        || has(Sign.PROGRAM_NUMBER)
                                        || !machine.has(Axis.Y));
                    case FEED_BESIDE_UNIT -> !has(Sign.BEYOND_GRBL) && !has(Sign.HOLE);
                    default -> true;
                };
    }
}
