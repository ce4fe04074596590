package dev.kerf.gcode.internal.flow;

import dev.kerf.gcode.Arc;
import dev.kerf.gcode.Dialect;
import dev.kerf.gcode.Dwell;
import dev.kerf.gcode.Event;
import dev.kerf.gcode.Fault;
import dev.kerf.gcode.Feed;
import dev.kerf.gcode.Instruction;
import dev.kerf.gcode.Move;
import dev.kerf.gcode.internal.text.BlockError;
import dev.kerf.gcode.internal.text.Numbers;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Position;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Compares what two dialects make of a program, and words the refusal where they differ. */
final class Difference {
    /** In mm, degrees and their rates. Two ways to the same number may round differently. */
    private static final double ROUNDING = 1e-6;

    /** These errors come from Kerf or the machine file, and do not show that the controller would refuse the line. */
    private static final Set<Fault> INCONCLUSIVE = Set.of(
            Fault.IN_DOUBT, Fault.UNSUPPORTED, Fault.COMPENSATION, Fault.LIMIT, Fault.UNKNOWN_TOOL, Fault.CONTROL_FLOW);

    private Difference() {}

    /** Returns whether an error shows that the program is not in the dialect that met it. */
    static boolean rulesOut(@Nullable BlockError error) {
        return error != null && !INCONCLUSIVE.contains(error.fault());
    }

    /** Null stands for no instruction. */
    static boolean same(@Nullable Instruction one, @Nullable Instruction other) {
        if (one instanceof Move first && other instanceof Move second) {
            return first.getClass() == second.getClass()
                    && near(first.end(), second.end())
                    && first.feed().kind() == second.feed().kind()
                    && (first.feed().isRapid()
                            || near(first.feed().value(), second.feed().value()))
                    && (!(first instanceof Arc arc && second instanceof Arc twin)
                            || (near(arc.centre(), twin.centre()) && near(arc.sweep(), twin.sweep())));
        }
        return one == null ? other == null : one.equals(other);
    }

    /** Returns how many instructions two lists start with in common. */
    static int agreed(List<Instruction> one, List<Instruction> other) {
        int count = 0;
        while (count < Math.min(one.size(), other.size()) && same(one.get(count), other.get(count))) {
            count++;
        }
        return count;
    }

    /** Each dialect comes with what it does, as {@link #described} words it. */
    static BlockError refusal(Dialect one, String does, Dialect other, String otherDoes) {
        return new BlockError(
                Fault.IN_DOUBT,
                "the dialect is in doubt: as " + one.key() + " this line " + does + ", and as " + other.key() + " it "
                        + otherDoes + "; give --dialect " + one.key() + " or --dialect " + other.key());
    }

    /** Says what comes next in a reading: an instruction, or else an error, or else nothing. */
    static String described(@Nullable Instruction next, @Nullable BlockError error) {
        if (next instanceof Move move) {
            Feed feed = move.feed();
            return (feed.isRapid() ? "goes at rapid to" : move instanceof Arc ? "cuts an arc to" : "feeds to")
                    + shown(move)
                    + (feed.kind() == Feed.Kind.SPEED ? " at " + Numbers.shown(60 * feed.value()) + " mm/min" : "");
        } else if (next instanceof Dwell dwell) {
            return "waits " + Numbers.shown(dwell.seconds()) + " s";
        } else if (next instanceof Event event) {
            return event.kind() == Event.Kind.TOOL_CHANGE
                    ? "loads tool " + Numbers.shown(event.value())
                    : "gives \"" + event.kind().name().toLowerCase(Locale.ROOT).replace('_', ' ') + "\"";
        }
        return error == null ? "does no more" : "is refused (" + error.getMessage() + ")";
    }

    private static String shown(Move move) {
        StringBuilder text = new StringBuilder(" machine");
        for (Axis axis : Axis.ALL) {
            double end = move.end().get(axis);
            if (end != move.start().get(axis) || (move instanceof Arc && !axis.isRotary())) {
                text.append(' ').append(axis).append(Numbers.shown(end));
            }
        }
        return text.toString();
    }

    private static boolean near(Position one, Position other) {
        return near(one.x(), other.x())
                && near(one.y(), other.y())
                && near(one.z(), other.z())
                && near(one.a(), other.a())
                && near(one.b(), other.b())
                && near(one.c(), other.c());
    }

    private static boolean near(double one, double other) {
        return Math.abs(one - other) <= ROUNDING;
    }
}
