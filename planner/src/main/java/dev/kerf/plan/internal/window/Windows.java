package dev.kerf.plan.internal.window;

import dev.kerf.plan.internal.chord.Bounds;
import dev.kerf.plan.internal.chord.Chord;
import dev.kerf.plan.internal.chord.KnownMotion;
import dev.kerf.plan.internal.chord.Step;
import dev.kerf.plan.internal.chord.Stretch;
import dev.kerf.plan.internal.curve.Contour;
import dev.kerf.plan.internal.curve.Polyline;
import dev.kerf.plan.internal.curve.Reach;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Cuts the input into windows that can be planned in any order. Where there is no halt or cruise to cut at, neighbours overlap by a
 * horizon either side of a seam. A cut counts only once it is {@linkplain #accept accepted}, so one that could not be spliced can be
 * made again later.
 */
final class Windows {
    /** Horizons from one seam to the next at first, so that motion starts soon. They double from window to window. */
    private static final double FIRST_HORIZONS = 6;

    /** A window with this many chords grows no further, so that it stays in the processor's cache. */
    private static final int ENOUGH_CHORDS = 3000;

    /** A cut that waits to be accepted: its window, and the vertices where that ends and from which it has a feed scale. */
    private record Cut(Window window, int end, int scaledFrom, double scale) {}

    private final Bounds bounds;
    private final StepSource source;
    private final WindowSizes sizes;
    private final Stretch stretch;
    private final Repeats repeats;

    private Function<Polyline, @Nullable Contour> contours;
    private double horizons = FIRST_HORIZONS;
    private @Nullable Cut latest;

    /** The last window that was accepted, the vertex at which it ends, and the feed scale there. */
    private @Nullable Window last;

    private int planned;
    private double scale = 1;

    Windows(Bounds bounds, StepSource source, WindowSizes sizes) {
        this.bounds = bounds;
        this.source = source;
        this.sizes = sizes;
        Supplier<@Nullable Step> steps = sizes.allowsCruises() ? new Cruises(bounds, source::next)::next : source::next;
        stretch = new Stretch(bounds, steps, Reach.LONGEST_CHORD_SECONDS);
        contours = path -> ContourPlanner.plan(path, sizes.widestCell());
        repeats = new Repeats(bounds, contours);
    }

    /** Changes the longest cell of the windows that are planned for a splice, s. */
    void setWidestCell(double seconds) {
        contours = path -> ContourPlanner.plan(path, seconds);
    }

    /** The factor on programmed feeds at the end of the last window. */
    double scale() {
        return scale;
    }

    /** Cuts and accepts the next window of a whole program; null after the last. These cuts depend on the program alone. */
    @Nullable
    Window next() {
        Window window = overlapping(Double.NEGATIVE_INFINITY);
        window = window == null ? adjoining(1) : window;
        if (window != null) {
            accept(Double.POSITIVE_INFINITY);
        }
        return window;
    }

    /** A window that starts after the last one, and after any halt or cruise that ends it, at a feed scale; null if there is no input for one. */
    @Nullable
    Window adjoining(double newScale) {
        if (last != null && last.known() != null) {
            stretch.finish();
        } else {
            stretch.dropBefore(planned);
        }
        last = null;
        planned = 0;
        scale = newScale;
        stretch.scaleFeed(0, scale);
        Chord lone = stretch.takeLoneChord(sizes.longestFixed() * Math.min(1, scale));
        if (lone != null) {
            return offer(List.of(stretch.scaled(lone, scale)), 0, Double.NaN, 0, 0, scale);
        }
        while (!stretch.has(0) && stretch.knownMotionAt(0) == null) {
            if (!source.stopWaiting()) {
                return null;
            }
        }
        int end = endAfter(0);
        return offer(stretch.between(0, end), 0, Double.NaN, end, end, scale);
    }

    /** A window that takes over from the last, at no arc length before {@code earliest}; null if no more chords follow that one. */
    @Nullable
    Window overlapping(double earliest) {
        return last == null || !stretch.has(planned)
                ? null
                : takingOver(Math.max(earliest, last.nextSeam()), planned, scale);
    }

    /** A window that takes over at a seam, and has a new feed scale as soon as it can after the arc length {@code linked}. */
    Window rescaled(double seam, double linked, double newScale) {
        // A higher feed may start just after the link; the machine brakes for a lower one before it gets there.
        int from = stretch.after(stretch.indexAt(linked) + 1, newScale < scale ? 1 : 0);
        return takingOver(seam, Math.min(from, stretch.size()), newScale);
    }

    private Window takingOver(double seam, int scaledFrom, double newScale) {
        int vertex = stretch.indexAt(seam);
        int first = stretch.before(vertex, 1);
        int end = endAfter(vertex);
        List<Chord> chords = stretch.between(first, end);
        for (int i = scaledFrom - first; i < chords.size(); i++) {
            chords.set(i, stretch.scaled(chords.get(i), newScale));
        }
        return offer(chords, planned - first, seam, end, scaledFrom, newScale);
    }

    /** Where a window ends that takes over at a vertex. It leaves no remnant that would be too short to splice on. */
    private int endAfter(int seam) {
        int nextSeam = stretch.after(seam, FIRST_HORIZONS);
        for (double done = FIRST_HORIZONS; done < horizons && nextSeam < seam + ENOUGH_CHORDS; done += FIRST_HORIZONS) {
            nextSeam = stretch.after(nextSeam, FIRST_HORIZONS);
        }
        while (nextSeam < seam + sizes.leastChords() && stretch.has(nextSeam)) {
            nextSeam++;
        }
        int end = Math.max(planned, stretch.after(nextSeam, 1));
        int further = stretch.after(end, 2);
        return stretch.has(further) ? end : further;
    }

    private Window offer(List<Chord> chords, int overlap, double seam, int end, int scaledFrom, double newScale) {
        KnownMotion known = stretch.knownMotionAt(end);
        double nextStart = Double.NaN;
        double nextSeam = Double.NaN;
        if (known == null) {
            int vertex = stretch.before(end, 1);
            nextStart = stretch.arcLengthOf(stretch.before(vertex, 1));
            nextSeam = stretch.arcLengthOf(vertex);
        }
        Window window = new Window(chords, overlap, seam, nextStart, nextSeam, known);
        latest = new Cut(window, end, scaledFrom, newScale);
        return window;
    }

    /** Goes on from the window that was cut last. No later seam will lie before the arc length {@code released}. */
    void accept(double released) {
        Cut cut = Objects.requireNonNull(latest);
        last = cut.window;
        planned = cut.end;
        horizons = Math.min(sizes.mostHorizons(), 2 * horizons);
        if (cut.scale != scale) {
            scale = cut.scale;
            stretch.scaleFeed(cut.scaledFrom, scale);
        }
        if (last.known() == null) {
            int kept = stretch.before(stretch.indexAt(Math.min(released, last.nextSeam())), 1);
            stretch.dropBefore(kept);
            planned -= kept;
        }
    }

    /** Returns what plans a window, on any thread. Call it for the windows in order. */
    Supplier<List<Run>> plannerFor(Window window) {
        List<Chord> chords = window.chords();
        if (window.overlap() > 0 || window.known() == null || secondsOf(chords) > sizes.longestFixed()) {
            return () -> plan(chords);
        }
        Function<Polyline, @Nullable Contour> repeated = repeats.plannerFor(chords);
        return () -> WindowPlanner.planWhole(bounds, chords, repeated);
    }

    /** Plans chords so that more can be spliced on. */
    List<Run> plan(List<Chord> chords) {
        return WindowPlanner.plan(bounds, chords, contours);
    }

    private static double secondsOf(List<Chord> chords) {
        double seconds = 0;
        for (int i = 0; i < chords.size(); i++) {
            seconds += chords.get(i).seconds;
        }
        return seconds;
    }
}
