package dev.kerf.plan.internal.window;

import dev.kerf.plan.internal.chord.Chord;
import dev.kerf.plan.internal.chord.KnownMotion;
import dev.kerf.plan.internal.chord.Stretch;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Chords to plan together. They are at rest at either end, unless a cruise lies there.
 *
 * @param overlap how many of the first chords the window before has too
 * @param seam the arc length near which this window takes over, if it overlaps
 * @param nextStart the arc length where a window that overlaps this one would start
 * @param nextSeam the arc length near which that one would take over
 * @param known the halt or cruise that follows, or null if more chords may
 */
record Window(
        List<Chord> chords,
        int overlap,
        double seam,
        double nextStart,
        double nextSeam,
        @Nullable KnownMotion known) {

    /** This window with other chords, which start where the route ends. */
    Window adjoining(List<Chord> others) {
        return new Window(others, 0, Double.NaN, nextStart, nextSeam, known);
    }

    /** The memory that it holds, in that of a plain chord. A span with its move and its events holds about as much. */
    long weight() {
        double weight = known == null ? 0 : known.spans().size();
        for (int i = 0; i < chords.size(); i++) {
            weight += Stretch.weight(chords.get(i));
        }
        return (long) weight;
    }
}
