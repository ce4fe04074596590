package dev.kerf.verify.internal;

import dev.kerf.machine.Axis;
import dev.kerf.verify.Verdict.Violation;
import dev.kerf.verify.Verdict.Violation.Kind;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Collects violations in bounded memory. */
public final class Ledger {
    private static final int LISTED_OF_EACH_KIND = 100;
    private static final int KINDS = Kind.values().length;

    /** Ticks that break one guarantee and lie at most this many ticks apart are one violation. */
    private static final int GAP = 3;

    private final List<Violation> listed = new ArrayList<>();
    private final long[] counts = new long[KINDS];
    private final Map<Kind, Violation> worstUnlisted = new EnumMap<>(Kind.class);
    private final @Nullable Violation[] running = new Violation[KINDS * Axis.COUNT];
    private final long[] lastTick = new long[KINDS * Axis.COUNT];

    void add(Violation found, long tick) {
        Axis axis = found.axis();
        int slot = found.kind().ordinal() * Axis.COUNT + (axis != null && isOfOneAxis(found) ? axis.ordinal() : 0);
        Violation before = running[slot];
        if (before != null && tick - lastTick[slot] > GAP) {
            close(before);
            before = null;
        }
        running[slot] = worse(before, found);
        lastTick[slot] = tick;
    }

    /** Closes the violations that are still running. */
    void finish() {
        for (int slot = 0; slot < running.length; slot++) {
            Violation last = running[slot];
            if (last != null) {
                close(last);
                running[slot] = null;
            }
        }
    }

    public List<Violation> violations() {
        return Stream.concat(listed.stream(), worstUnlisted.values().stream())
                .sorted(Comparator.comparingDouble(Violation::time).thenComparing(Violation::kind))
                .toList();
    }

    public long count() {
        return LongStream.of(counts).sum();
    }

    public Set<Kind> kinds() {
        Set<Kind> kinds = EnumSet.noneOf(Kind.class);
        listed.forEach(violation -> kinds.add(violation.kind()));
        return Collections.unmodifiableSet(kinds);
    }

    private void close(Violation violation) {
        if (counts[violation.kind().ordinal()]++ < LISTED_OF_EACH_KIND) {
            listed.add(violation);
        } else {
            worstUnlisted.merge(violation.kind(), violation, Ledger::worse);
        }
    }

    private static Violation worse(@Nullable Violation first, Violation second) {
        return first == null || excess(second) > excess(first) ? second : first;
    }

    private static double excess(Violation violation) {
        return Math.abs(violation.value() - violation.limit());
    }

    private static boolean isOfOneAxis(Violation violation) {
        return switch (violation.kind()) {
            case FEED, PATH, MISSED_POINT, STEADY_PATH, STOP, SWING, REVERSAL -> false;
            default -> true;
        };
    }
}
