package dev.kerf.plan.internal.batch;

import dev.kerf.plan.internal.batch.Windows.Window;
import dev.kerf.plan.internal.chord.Bounds;
import dev.kerf.plan.internal.chord.Chord;
import dev.kerf.plan.internal.chord.Interlude;
import dev.kerf.plan.internal.curve.Contour;
import dev.kerf.plan.internal.curve.Polyline;
import dev.kerf.plan.internal.route.Repeats;
import dev.kerf.plan.internal.route.Route;
import dev.kerf.plan.internal.route.Run;
import dev.kerf.plan.internal.route.WindowPlanner;
import dev.kerf.plan.internal.span.Span;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Plans a program's windows a little ahead of the reader, on several threads, and splices them in order. */
public final class ProgramPlan implements AutoCloseable {
    /** Seconds: the longest cell. Sampling it costs more than planning it. */
    private static final double WIDEST_CELL = 0.2;

    /** Bounds on the windows that are cut and not yet taken, which bound the memory. */
    private static final int WINDOWS_AHEAD_PER_THREAD = 8;

    private static final int CHORDS_AHEAD_PER_THREAD = 6_000;

    private static final int MOST_CHORDS_AHEAD = 60_000;

    /** Windows that are read before any motion, whatever the number of threads. */
    private static final int FIRST_WINDOWS = 2;

    private record PendingWindow(Window window, long weight, FutureTask<List<Run>> runs) {}

    private final Bounds bounds;
    private final Windows windows;
    private final Route route;
    private final Repeats repeats;
    private final @Nullable ThreadPoolExecutor pool;
    private final int windowsAhead;
    private final ArrayDeque<PendingWindow> pending = new ArrayDeque<>();
    private final int mostChordsAhead;
    private long chordsAhead;
    private int taken;

    /** The last window taken into the route, while another is due to overlap it. */
    private @Nullable Window open;

    private int fallbackStops;

    public ProgramPlan(Bounds bounds, Windows windows, int threads) {
        this.bounds = bounds;
        this.windows = windows;
        route = new Route(bounds);
        repeats = new Repeats(bounds, WindowPlanner.contours(WIDEST_CELL));
        windowsAhead = threads == 1 ? FIRST_WINDOWS : WINDOWS_AHEAD_PER_THREAD * threads;
        mostChordsAhead = Math.min(MOST_CHORDS_AHEAD, CHORDS_AHEAD_PER_THREAD * threads);
        pool = threads == 1 ? null : pool(threads - 1);
    }

    /** Idle threads end by themselves, so a trajectory that is dropped unclosed leaves none behind. */
    private static ThreadPoolExecutor pool(int threads) {
        ThreadPoolExecutor pool =
                new ThreadPoolExecutor(threads, threads, 1, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), task -> {
                    Thread thread = new Thread(task, "kerf-planner");
                    thread.setDaemon(true);
                    return thread;
                });
        pool.allowCoreThreadTimeOut(true);
        return pool;
    }

    int fallbackStops() {
        return fallbackStops;
    }

    /** Call it after the last span: input that fails once the machine moves is reported when it is at rest again. */
    void rethrowFailure() {
        windows.rethrowFailure();
    }

    /** The next span, or null after the last. */
    @Nullable
    Span next() {
        while (true) {
            if (open == null ? route.isEmpty() : route.nears(open.handover(), open.seam())) {
                if (!takeWindow()) {
                    return null;
                }
            } else {
                Span span = route.step();
                if (span != null) {
                    return span;
                }
            }
        }
    }

    private boolean takeWindow() {
        cutAhead();
        if (taken == 0) {
            windows.rethrowFailure();
        }
        PendingWindow due = pending.poll();
        if (due == null) {
            return false;
        }
        taken++;
        Window window = due.window();
        chordsAhead -= due.weight();
        List<Run> runs = finished(due);
        if (open == null) {
            route.append(runs);
        } else if (!route.splice(runs, open.seam())) {
            // The route plays out to a stop, and the rest starts from there. An earlier stop saves one at the window's
            // end.
            List<Chord> rest = new ArrayList<>(route.takeBackUnbegun());
            fallbackStops += rest.isEmpty() ? 1 : 0;
            rest.addAll(
                    window.chords().subList(window.overlap(), window.chords().size()));
            runs = WindowPlanner.plan(bounds, rest, WIDEST_CELL);
            route.append(runs);
        }
        fallbackStops += Math.max(0, runs.size() - 1);
        Interlude interlude = window.interlude();
        if (interlude != null) {
            route.append(List.of(new Run.Fixed(interlude.spans())));
        }
        open = interlude == null ? window : null;
        return true;
    }

    /** The lead builds up window by window, so that the first motion does not wait for text that is far ahead. */
    private void cutAhead() {
        while (pending.size() < Math.min(windowsAhead, FIRST_WINDOWS + taken)
                && (chordsAhead < mostChordsAhead || pending.size() < FIRST_WINDOWS)) {
            Window window = windows.next();
            if (window == null) {
                return;
            }
            FutureTask<List<Run>> runs = planning(window);
            long weight = window.weight();
            pending.add(new PendingWindow(window, weight, runs));
            if (pool != null && window.chords().size() > 1) {
                pool.execute(runs);
            }
            chordsAhead += weight;
        }
    }

    private FutureTask<List<Run>> planning(Window window) {
        if (window.overlap() > 0 || window.interlude() == null) {
            return new FutureTask<>(() -> WindowPlanner.plan(bounds, window.chords(), WIDEST_CELL));
        }
        Function<Polyline, @Nullable Contour> contours = repeats.plannerFor(window.chords());
        return new FutureTask<>(() -> WindowPlanner.planWhole(bounds, window.chords(), contours));
    }

    /** The reader is one of the threads: rather than wait, it plans what no other has begun, in order. */
    private List<Run> finished(PendingWindow due) {
        due.runs().run();
        for (Iterator<PendingWindow> later = pending.iterator();
                later.hasNext() && !due.runs().isDone(); ) {
            later.next().runs().run();
        }
        boolean interrupted = false;
        try {
            while (true) {
                try {
                    return due.runs().get();
                } catch (InterruptedException e) {
                    // The wait is short, and the machine may be moving, so the interrupt is left for the caller.
                    interrupted = true;
                } catch (ExecutionException wrapped) {
                    if (wrapped.getCause() instanceof Error error) {
                        throw error;
                    }
                    throw wrapped.getCause() instanceof RuntimeException cause
                            ? cause
                            : new IllegalStateException(wrapped);
                }
            }
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    @Override
    public void close() {
        if (pool != null) {
            pool.shutdownNow();
        }
        pending.forEach(due -> due.runs().cancel(false));
        windows.close();
    }
}
