package dev.kerf.plan.internal.window;

import dev.kerf.gcode.Instruction;
import dev.kerf.machine.Position;
import dev.kerf.plan.internal.chord.Bounds;
import dev.kerf.plan.internal.chord.Chord;
import dev.kerf.plan.internal.chord.KnownMotion;
import dev.kerf.plan.internal.curve.Contour;
import dev.kerf.plan.internal.span.Span;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Turns instructions into spans. The plan always leads to rest on a point already given, and the next window is spliced on before the
 * last ramp is released. Input that comes later than that runs on from the stop.
 *
 * <p>A live job cuts each window at the last moment, from the input and the feed override of that moment. A whole program can
 * change in neither, so its windows are cut and planned ahead, on several threads.
 */
public final class LookAhead implements AutoCloseable {
    /** The seconds of steady motion that must be left unreleased for a jog to be spliced on with no dip. */
    public static final double JOG_NOTICE = 0.12;

    /** A splice needs some cells that are still free, so those of jogs are short, s. */
    private static final double JOG_CELL = 0.01;

    /** Spans released after a splice of jogs before the next, so that planning keeps up. */
    private static final int JOG_PAUSE_SPANS = 3;

    /** Spans released after a failed splice before the next try. */
    private static final int PAUSE_SPANS = 10;

    /** A new feed takes over no sooner than this after the motion that is released, s. */
    private static final double RESCALE_LEAD = 0.05;

    private final StepSource source;
    private final Windows windows;
    private final Route route;

    /** Null for a live job. */
    private final @Nullable WindowQueue ahead;

    /** The window with which the route ends; null once the halt or cruise after it has been added. */
    private @Nullable Window last;

    private double wantedScale = 1;
    private boolean jogging;
    private int pause;
    private boolean spliceFailed;
    private int fallbackStops;

    /** Plans a live job from a position, on the caller's thread. */
    public LookAhead(Bounds bounds, Position start) {
        source = new StepSource(bounds, start, null);
        windows = new Windows(bounds, source, WindowSizes.LIVE);
        route = new Route(bounds);
        ahead = null;
    }

    /** Plans a whole program from the machine's start. The caller is one of the threads. */
    public LookAhead(Bounds bounds, Iterator<? extends Instruction> program, int threads) {
        source = new StepSource(bounds, bounds.machine.start(), program);
        windows = new Windows(bounds, source, WindowSizes.WHOLE_PROGRAM);
        route = new Route(bounds);
        ahead = new WindowQueue(windows, threads, source::rethrowFailure);
    }

    /** Queues an instruction of a live job, or refuses it and changes nothing. */
    public void add(Instruction instruction) {
        source.add(instruction);
    }

    /** Sets whether the instructions to come work a laser, which no cut need wait for. */
    public void setLaserMode(boolean on) {
        source.setLaserMode(on);
    }

    /** Plans what is not yet released of a live job for the programmed feeds times {@code scale}, from as early as it can. */
    public void setFeedScale(double scale) {
        if (!(scale > 0 && Double.isFinite(scale))) {
            throw new IllegalArgumentException("a feed scale must be positive, not " + scale);
        }
        wantedScale = scale;
    }

    /** Sets whether the moves to come are jogs, which are spliced on as late as can be. */
    public void setJogging(boolean on) {
        if (on != jogging) {
            jogging = on;
            pause = 0;
            windows.setWidestCell(on ? JOG_CELL : WindowSizes.LIVE.widestCell());
        }
    }

    /** How often the plan has stopped at a junction because no blend or splice passed its checks. */
    public int fallbackStops() {
        return fallbackStops;
    }

    /** Call it after the last span: a program that fails once the machine moves is reported when it is at rest again. */
    public void rethrowFailure() {
        source.rethrowFailure();
    }

    /** Releases the next span; null when the machine is at rest with nothing left to do. */
    public @Nullable Span next() {
        while (true) {
            if (route.isEmpty()) {
                if (!refill()) {
                    return null;
                }
            } else if (!extend()) {
                Span span = route.step();
                if (span != null) {
                    return span;
                }
            }
        }
    }

    /** Gives an empty route the halt or cruise that is due, or else the next window. */
    private boolean refill() {
        boolean stopped = spliceFailed;
        spliceFailed = false;
        KnownMotion known = last == null ? null : last.known();
        if (known != null) {
            route.append(List.of(new Run.Fixed(known.spans())));
            last = null;
            return true;
        } else if (ahead != null) {
            return takeFrom(ahead);
        }
        Window window = windows.adjoining(wantedScale);
        fallbackStops += stopped && window != null && !window.chords().isEmpty() ? 1 : 0;
        return window != null && take(window);
    }

    /** Splices a window on if the feed is to change, or if the route's end is near and there is more to do. Returns whether it did. */
    private boolean extend() {
        ContourRun run = route.open();
        if (run == null || last == null) {
            return false;
        }
        boolean due = last.known() == null && run.nears(last.nextStart(), last.nextSeam());
        if (ahead != null) {
            return due && takeFrom(ahead);
        } else if (pause > 0) {
            pause--;
            return false;
        }
        Contour contour = run.contour();
        int earliest = run.firstFreeCell() + Splice.LEAST_LEAD + (jogging ? 0 : Splice.REFITTED / 2);
        if (earliest >= contour.cells - (jogging ? 2 : Splice.LEAST_LEAD)) {
            return false;
        } else if (wantedScale != windows.scale()) {
            double seam =
                    contour.arcLength[2 * Math.max(earliest, contour.knotAfter(run.firstFreeCell(), RESCALE_LEAD))];
            double linked = contour.arcLength[2 * Math.min(contour.cells, contour.cellAt(seam) + Splice.REFITTED)];
            return take(windows.rescaled(seam, linked, wantedScale));
        }
        Window window = due ? windows.overlapping(contour.arcLength[2 * earliest]) : null;
        return window != null && take(window);
    }

    /** Plans and joins a window that has just been cut. If the splice fails, another cut is tried later. */
    private boolean take(Window window) {
        spliceFailed = !join(window, windows.plannerFor(window).get());
        if (spliceFailed) {
            pause = PAUSE_SPANS;
            return false;
        }
        pause = jogging ? JOG_PAUSE_SPANS : pause;
        // A change of feed may soon need a run-up from behind the cell that is being released.
        ContourRun run = route.open();
        windows.accept(run == null ? Double.NEGATIVE_INFINITY : run.contour().arcLength[0]);
        return true;
    }

    /** Joins a window that was planned ahead. Later ones build on it, so if the splice fails, it goes on from a stop. */
    private boolean takeFrom(WindowQueue queue) {
        WindowQueue.Planned due = queue.poll();
        if (due == null) {
            return false;
        }
        Window window = due.window();
        if (!join(window, due.runs())) {
            // An earlier stop saves one at the end of the window before.
            List<Chord> rest = new ArrayList<>(route.takeBackUnbegun());
            fallbackStops += rest.isEmpty() ? 1 : 0;
            rest.addAll(
                    window.chords().subList(window.overlap(), window.chords().size()));
            join(window.adjoining(rest), windows.plan(rest));
        }
        return true;
    }

    private boolean join(Window window, List<Run> runs) {
        if (window.overlap() == 0) {
            route.append(runs);
        } else if (!route.splice(runs, window.seam())) {
            return false;
        }
        fallbackStops += Math.max(0, runs.size() - 1);
        last = window;
        return true;
    }

    /** Gives up the planning that is under way, and closes a whole program. */
    @Override
    public void close() {
        if (ahead != null) {
            ahead.close();
        }
        source.close();
    }
}
