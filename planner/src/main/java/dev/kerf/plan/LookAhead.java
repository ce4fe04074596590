package dev.kerf.plan;

import dev.kerf.gcode.Dwell;
import dev.kerf.gcode.Instruction;
import dev.kerf.gcode.Move;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.path.Flattener;
import java.util.ArrayDeque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Plans input as it arrives, on the caller's thread. The plan always ends at rest on a point already given, and is
 * extended by a splice before its last ramp is released. Input that comes later than that runs on from the stop.
 */
final class LookAhead {
    /** Seconds. Short cells and chords let a change of feed take effect soon. */
    private static final double WIDEST_CELL = 0.02;

    private static final double LONGEST_CHORD_SECONDS = 0.1;
    private static final double LONGEST_SPAN_SECONDS = 0.05;

    /** A lone line that takes longer is planned as a contour, so that its feed can still change. */
    private static final double LONGEST_FIXED_SECONDS = 0.5;

    /** Horizons planned at a time: few, so that no call takes long. */
    private static final double CORE = 6;

    /** Spans released after a failed splice before the next try. */
    private static final int PAUSE_SPANS = 10;

    /** What an instruction that is not yet released adds to the queue. */
    private record Queued(Instruction instruction, double seconds) {}

    private final Bounds bounds;
    private final ChordSource source;
    private final Stretch stretch;
    private final Route route;
    private final ArrayDeque<Queued> queue = new ArrayDeque<>();
    private double queuedSeconds;
    private double releasedOfFirst;

    /** The vertex of the stretch at which the route ends. */
    private int planned;

    private double wantedScale = 1;
    private double plannedScale = 1;
    private int pause;
    private boolean spliceFailed;
    private int fallbackStops;

    /** What is left of a long span that is being released in parts. */
    private @Nullable Span remainder;

    LookAhead(Machine machine, Position start) {
        bounds = new Bounds(machine);
        source = new ChordSource(bounds, start);
        stretch = new Stretch(bounds, this::nextStep, LONGEST_CHORD_SECONDS);
        route = new Route(bounds);
    }

    /** Queues an instruction, or refuses it and changes nothing. */
    void add(Instruction instruction) {
        source.add(instruction);
        double seconds = instruction instanceof Move move
                ? secondsOf(move)
                : instruction instanceof Dwell dwell ? dwell.seconds() : 0;
        if (seconds > 0) {
            queue.add(new Queued(instruction, seconds));
            queuedSeconds += seconds;
        }
    }

    /** The time that what is not yet released would take at its programmed feeds, roughly. */
    double queuedSeconds() {
        return queue.isEmpty()
                ? 0
                : Math.max(
                        0,
                        queuedSeconds
                                - Math.min(releasedOfFirst, queue.getFirst().seconds()));
    }

    /** Plans what is not yet released for the programmed feeds times {@code scale}, from as early as it can. */
    void setFeedScale(double scale) {
        if (!(scale > 0 && Double.isFinite(scale))) {
            throw new IllegalArgumentException("a feed scale must be positive, not " + scale);
        }
        wantedScale = scale;
    }

    /** How often the plan has stopped at a junction because no blend or splice passed its checks. */
    int fallbackStops() {
        return fallbackStops;
    }

    /** Releases the next span; null when the machine is at rest with nothing left to do. */
    @Nullable
    Span next() {
        Span span = remainder;
        while (span == null) {
            if (route.isEmpty() && !planFromRest()) {
                queue.clear();
                queuedSeconds = 0;
                return null;
            }
            extend();
            span = route.step();
        }
        remainder = null;
        if (span.duration() > 1.5 * LONGEST_SPAN_SECONDS) {
            double seconds = LONGEST_SPAN_SECONDS;
            // The split is rounded like the offset, so that the two parts meet exactly.
            double split = span.offset() + seconds;
            remainder = new Span(
                    span.shape(),
                    split,
                    span.offset() + span.duration() - split,
                    span.line(),
                    span.move(),
                    List.of(),
                    span.endsAtRest(),
                    span.feedScale());
            span = new Span(
                    span.shape(),
                    span.offset(),
                    split - span.offset(),
                    span.line(),
                    span.move(),
                    span.events(),
                    false,
                    span.feedScale());
        }
        account(span);
        return span;
    }

    private @Nullable Step nextStep() {
        Step step = source.poll();
        if (step == null) {
            source.flush();
            step = source.poll();
        }
        return step;
    }

    private boolean planFromRest() {
        if (planned > 0) {
            stretch.dropBefore(planned);
            planned = 0;
        }
        plannedScale = wantedScale;
        stretch.scaleFeed(0, plannedScale);
        Chord lone = stretch.takeLoneChord(LONGEST_FIXED_SECONDS);
        if (lone != null) {
            route.append(List.of(Run.straight(bounds, stretch.scaled(lone, plannedScale))));
            return true;
        }
        if (stretch.has(0)) {
            planned = endAfter(0);
            List<Run> runs = WindowPlanner.plan(bounds, stretch.between(0, planned), WIDEST_CELL);
            route.append(runs);
            fallbackStops += Math.max(0, runs.size() - 1) + (spliceFailed ? 1 : 0);
            spliceFailed = false;
            return true;
        }
        if (!stretch.haltsAt(0) && source.hasWaitingEvents()) {
            source.finish();
        }
        spliceFailed = false;
        Halt halt = stretch.haltsAt(0) ? stretch.finish() : null;
        if (halt != null) {
            route.append(List.of(new Run.Fixed(halt.spans())));
        }
        return halt != null;
    }

    /** Where a window should end that takes over at a vertex. It leaves no stub, which would be too short to splice on. */
    private int endAfter(int seam) {
        int end = stretch.after(stretch.after(seam, CORE), 1);
        int last = stretch.after(end, 1);
        return stretch.has(last) ? end : last;
    }

    /** Splices a new window on if the feed is to change, or if the route's end is near and there is more to do. */
    private void extend() {
        ContourRun run = route.open();
        if (run == null || pause-- > 0) {
            return;
        }
        Contour contour = run.contour();
        int earliest = run.firstFreeCell() + Splice.LEAST_LEAD + Splice.REFITTED / 2;
        if (earliest >= contour.cells - Splice.LEAST_LEAD) {
            return;
        }
        double soonest = contour.place[2 * earliest];
        if (wantedScale != plannedScale) {
            double at = contour.place[
                    2 * Math.min(contour.cells, Math.max(earliest, contour.knotAfter(run.firstFreeCell(), 0.05)))];
            // A higher feed may start just after the link; the machine brakes for a lower one before it gets there.
            double linked = contour.place[2 * Math.min(contour.cells, contour.cellAt(at) + Splice.REFITTED)];
            int change = stretch.after(stretch.indexAt(linked) + 1, wantedScale < plannedScale ? 1 : 0);
            replan(at, Math.min(change, stretch.size()), wantedScale);
        } else if (stretch.has(planned)) {
            int seam = stretch.before(planned, 1);
            if (route.nears(stretch.placeOf(stretch.before(seam, 0.5)), stretch.placeOf(seam))) {
                replan(Math.max(soonest, stretch.placeOf(seam)), planned, plannedScale);
            }
        }
    }

    private void replan(double seam, int change, double scale) {
        int vertex = stretch.indexAt(seam);
        int first = stretch.before(vertex, 1);
        int end = Math.max(planned, endAfter(vertex));
        List<Chord> chords = stretch.between(first, end);
        for (int i = change - first; i < chords.size(); i++) {
            chords.set(i, stretch.scaled(chords.get(i), scale));
        }
        List<Run> runs = WindowPlanner.plan(bounds, chords, WIDEST_CELL);
        spliceFailed = !route.splice(runs, seam);
        if (!spliceFailed) {
            fallbackStops += runs.size() - 1;
            stretch.scaleFeed(change, scale);
            plannedScale = scale;
            // A change of feed may soon need a run-up from behind the cell that is being released.
            ContourRun run = route.open();
            double released = run == null ? stretch.placeOf(0) : run.contour().place[0];
            int kept = stretch.before(stretch.indexAt(released), 1);
            stretch.dropBefore(kept);
            planned = end - kept;
        } else {
            pause = PAUSE_SPANS;
        }
    }

    private void account(Span span) {
        Move move = span.move();
        if (move == null && span.duration() == 0) {
            return;
        }
        while (queue.size() > 1 && !isOf(queue.getFirst().instruction(), span)) {
            queuedSeconds -= queue.remove().seconds();
            releasedOfFirst = 0;
        }
        releasedOfFirst += span.duration() * span.feedScale();
    }

    private static boolean isOf(Instruction instruction, Span span) {
        return span.move() == null
                ? instruction instanceof Dwell && instruction.line() == span.line()
                : instruction == span.move();
    }

    private double secondsOf(Move move) {
        Leg leg = Leg.of(move);
        double seconds = Double.MIN_NORMAL;
        double[] from = move.start().toArray();
        for (Flattener points = Flattener.of(move, 0.1); points.hasNext(); ) {
            double[] to = points.next();
            if (Chord.distance(from, to, Axis.COUNT) > 0) {
                seconds += new Chord(bounds, from, to, 0, leg, true, List.of()).seconds;
            }
            from = to;
        }
        return seconds;
    }
}
