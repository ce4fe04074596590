package dev.kerf.plan.internal.chord;

import dev.kerf.gcode.Dwell;
import dev.kerf.gcode.Event;
import dev.kerf.gcode.Instruction;
import dev.kerf.gcode.Line;
import dev.kerf.gcode.Move;
import dev.kerf.gcode.PathMode;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Position;
import dev.kerf.plan.internal.path.Flattener;
import dev.kerf.plan.internal.path.TipChords;
import dev.kerf.plan.internal.path.Travel;
import dev.kerf.plan.internal.span.Standstill;
import dev.kerf.plan.internal.sync.Pass;
import dev.kerf.plan.internal.sync.SyncPoint;
import dev.kerf.plan.internal.sync.SyncTask;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns instructions into chords and halts, one chord at a time however long a move is. */
public final class ChordSource {
    /** mm or degrees: how far a move may start from the end of the one before it. */
    private static final double GAP = 1e-9;

    /** Repeated vertices are dropped only while the time that they ask for is below this share of a tick. */
    private static final double DROPPED_TICKS = 0.01;

    /** Where feeds differ by this factor, the slower is as good as rest, and the faster's blend could not keep to it. */
    private static final double STOP_RATIO = 100;

    /** mm/s: below this feed, the narrowest tube is long in time, and a far smaller factor has that effect. */
    private static final double CRAWL = 0.02;

    private static final double CRAWL_RATIO = 5;

    /** mm: a shorter move that goes backwards is rounding, and no reversal. */
    private static final double JITTER = 5e-4;

    /** Speeds within this share are the same, as are those of a line's pieces under G93 with rounded F words. */
    private static final double SAME_SPEED = 0.002;

    /** Keeps the place of a task among the waiting instructions. */
    private static final Dwell TASK = new Dwell(0, 0);

    private final Bounds bounds;
    private final ArrayDeque<Instruction> waiting = new ArrayDeque<>();
    private final ArrayDeque<SyncTask> tasks = new ArrayDeque<>();
    private final FeatureClassifier ready = new FeatureClassifier();
    private final LineMerger held;

    /** Null on a machine with no kinematics. */
    private final @Nullable TipTolerance tips;

    private final List<Event> events = new ArrayList<>();
    private Position lastAdded;
    private @Nullable Flattener points;
    private @Nullable FeedSteps steps;

    /** The move that is being cut, or the last one; null after a halt. */
    private @Nullable MoveLimits limits;

    /** The end of the last chord, and its arc length. */
    private double[] vertex;

    private double arcLength;

    /** The last point read, which differs from {@link #vertex} while repeats are being dropped. */
    private double[] reached;

    private double droppedSeconds;
    private @Nullable Chord lastChord;

    /** The last move that has any length, and the last that is more than jitter. */
    private @Nullable Heading lastMoving;

    private @Nullable Heading lastLong;

    /** The sharpest {@link Junction#turn} since the last chord. */
    private double turn = Junction.NONE;

    public ChordSource(Bounds bounds, Position start) {
        this.bounds = bounds;
        held = new LineMerger(bounds, ready);
        tips = bounds.machine.kinematics().isEmpty() ? null : new TipTolerance(bounds);
        lastAdded = start;
        vertex = clamped(start.toArray());
        reached = vertex;
    }

    /** Queues an instruction, or refuses it and changes nothing. */
    public void add(Instruction instruction) {
        // Here and below the classes come before the interface, for which Java 17's test is many times slower.
        if (instruction instanceof Line line) {
            admit(line, bounds.contains(line.end()));
        } else if (!(instruction instanceof Event.Command) && instruction instanceof Move move) {
            admit(move, false);
        }
        waiting.add(instruction);
    }

    /** Queues a sync point. */
    public void add(SyncTask task) {
        if (task instanceof Pass pass) {
            requireStart(pass.line(), pass.start());
            lastAdded = pass.end();
        }
        tasks.add(task);
        waiting.add(TASK);
    }

    private void requireStart(int line, Position start) {
        if (distance(start, lastAdded) > GAP) {
            throw new IllegalArgumentException(
                    "the move of line " + line + " starts at " + start + ", but the machine is at " + lastAdded);
        }
    }

    private void admit(Move move, boolean surelyWithinTravel) {
        requireStart(move.line(), move.start());
        if (!surelyWithinTravel) {
            Travel.check(bounds.machine, move);
        }
        lastAdded = move.end();
    }

    /** The next step, or null if everything added has been given, save what {@link #flush} would add. */
    public @Nullable Step poll() {
        if (tips == null) {
            return cut();
        }
        Step step = tips.poll();
        for (Step next; step == null && (next = cut()) != null; step = tips.poll()) {
            tips.add(next);
        }
        return step;
    }

    private @Nullable Step cut() {
        Step step = ready.poll();
        for (; step == null; step = ready.poll()) {
            if (points instanceof TipChords chords && limits != null && limits.swings() && chords.hasNext()) {
                double[] point = clamped(chords.next());
                limits = limits.along(chords, reached, point);
                take(limits, point, !chords.hasNext());
            } else if (steps != null && steps.hasNext()) {
                double[] point = clamped(steps.next());
                limits = steps.limits();
                take(limits, point, !steps.hasNext());
            } else if (points != null && limits != null && points.hasNext()) {
                take(limits, clamped(points.next()), !points.hasNext());
            } else if (waiting.isEmpty()) {
                return null;
            } else {
                begin(waiting.remove());
            }
        }
        return step;
    }

    /** Once {@link #poll} has run dry: gives out the chords that wait for what follows, and one to a dropped last point. */
    public void flush() {
        reachLastPoint();
        held.release();
        ready.flush();
        if (tips != null) {
            for (Step step = ready.poll(); step != null; step = ready.poll()) {
                tips.add(step);
            }
            tips.flush();
        }
    }

    private void reachLastPoint() {
        if (limits != null && Chord.distance(vertex, reached, Axis.COUNT) > 0) {
            // The events that wait may have come after that point.
            emit(limits, reached, List.of());
        }
    }

    /** Once {@link #poll} has run dry: ends the run of chords, and gives out the events that wait for a move. */
    public void finish() {
        halt(events.isEmpty() ? 0 : events.get(events.size() - 1).line(), 0);
    }

    public boolean hasWaitingEvents() {
        return !events.isEmpty();
    }

    @SuppressWarnings("ReferenceEquality") // The task's marker is known by its identity.
    private void begin(Instruction instruction) {
        if (instruction instanceof Line line && !FeedSteps.isFor(line.feedControl())) {
            double[] point = clamped(line.end().toArray());
            if (reached == vertex && turn == Junction.NONE && held.admits(line, point)) {
                runOn(line, point);
            } else {
                take(enter(line), point, true);
            }
        } else if (instruction == TASK) {
            haltFor(tasks.remove());
        } else if (instruction instanceof Dwell dwell) {
            halt(dwell.line(), dwell.seconds());
        } else if (instruction instanceof Event event) {
            events.add(event);
            if (event.kind().stopsMotion()) {
                halt(event.line(), 0);
            }
        } else if (instruction instanceof Move move) {
            MoveLimits entered = enter(move);
            steps = FeedSteps.of(entered);
            points = steps == null ? Flattener.of(entered.move(), entered.sag()) : null;
        }
    }

    private void runOn(Line line, double[] point) {
        arcLength = held.merge(new Chord.Entry(arcLength, line, takeEvents()), point);
        lastLong = Chord.distance(vertex, point, Axis.COUNT) > JITTER ? lastMoving : lastLong;
        vertex = point;
        reached = point;
    }

    private MoveLimits enter(Move move) {
        MoveLimits next = MoveLimits.of(move, bounds.machine);
        // The way to a dropped point belongs to its own move, if the next would crawl along it.
        if (reached != vertex && next.secondsAtFeed(vertex, reached) > bounds.machine.period()) {
            reachLastPoint();
        }
        meet(next);
        limits = next;
        points = null;
        steps = null;
        return next;
    }

    /** Notes how a move meets the one before it, and halts there if it must. */
    private void meet(MoveLimits next) {
        Move move = next.move();
        Heading heading = Heading.of(move, 1);
        double length = heading.move() instanceof Line ? distance(move.start(), move.end()) : Double.POSITIVE_INFINITY;
        if (limits != null
                && (Junction.isExactStop(bounds.machine, limits.move(), move)
                        || (tips != null && Junction.changesFrame(limits.source(), next.source()))
                        || (length > JITTER && lastLong != null && Junction.reverses(lastLong, heading)))) {
            halt(move.line(), 0);
        }
        if (length > 0) {
            turn = Math.max(turn, lastMoving == null ? Math.PI : Junction.turn(lastMoving, heading));
            lastMoving = heading;
            lastLong = length > JITTER ? heading : lastLong;
        }
    }

    private void take(MoveLimits current, double[] point, boolean endsMove) {
        if (repeats(current, point)) {
            reached = Arrays.equals(point, vertex) ? vertex : point;
        } else {
            emit(current, point, takeEvents());
        }
        if (endsMove && current.move().mode().kind() == PathMode.Kind.EXACT_STOP) {
            halt(current.move().line(), 0);
        }
    }

    private boolean repeats(MoveLimits current, double[] point) {
        double apart = Chord.distance(vertex, point, Axis.COUNT) * Math.max(1, current.rotaryScale());
        if (apart > MoveLimits.REPEAT_SHARE * current.tolerance()) {
            return false;
        }
        droppedSeconds += current.secondsAtFeed(reached, point);
        return apart == 0 || droppedSeconds <= DROPPED_TICKS * bounds.machine.period();
    }

    private void emit(MoveLimits current, double[] point, List<Event> atStart) {
        boolean junction = turn != Junction.NONE || lastChord == null || changesDemand(lastChord, current, point);
        Chord chord = new Chord(bounds, vertex, point, arcLength, current, junction, atStart);
        if (lastChord != null
                && !current.hasFeedOf(lastChord.limits)
                && (crawlsBeside(current, lastChord) || crawlsBeside(lastChord.limits, chord))) {
            held.release();
            ready.add(KnownMotion.halt(new Standstill(vertex), current.move().line(), 0, List.of()));
            chord = new Chord(bounds, vertex, point, 0, current, true, chord.events);
        }
        held.begin(chord, turn);
        turn = Junction.NONE;
        lastChord = chord;
        vertex = point;
        reached = point;
        arcLength = chord.endArcLength;
        droppedSeconds = 0;
    }

    /** Whether the path mode or the speed changes. One F word can mean two speeds, since it measures XYZ where they move. */
    private boolean changesDemand(Chord before, MoveLimits current, double[] point) {
        if (current.move() == before.limits.move()) {
            return false;
        }
        double pace = current.secondsAtFeed(vertex, point) / Chord.distance(vertex, point, Axis.COUNT);
        double paceBefore = before.limits.secondsAtFeed(before.start, before.end) / before.length;
        return current.programmedTolerance() != before.limits.programmedTolerance()
                || Math.abs(pace - paceBefore) > SAME_SPEED * pace;
    }

    /** Whether a move is so much slower than the chord next to it that a stop between them beats any blend. */
    private static boolean crawlsBeside(MoveLimits slow, Chord other) {
        double ratio = Math.min(slow.linearFeed(), slow.totalFeed()) < CRAWL ? CRAWL_RATIO : STOP_RATIO;
        return slow.slows(other) > ratio;
    }

    private void halt(int line, double seconds) {
        endRun();
        ready.add(KnownMotion.halt(new Standstill(vertex), line, seconds, takeEvents()));
    }

    private void haltFor(SyncTask task) {
        endRun();
        if (task instanceof Pass pass) {
            vertex = clamped(pass.end().toArray());
            reached = vertex;
            lastMoving = null;
            lastLong = null;
        }
        ready.add(KnownMotion.halt(new SyncPoint(task, vertex), task.line(), SyncPoint.SECONDS, takeEvents()));
    }

    private void endRun() {
        reachLastPoint();
        held.release();
        limits = null;
        lastChord = null;
        arcLength = 0;
    }

    private List<Event> takeEvents() {
        if (events.isEmpty()) {
            return List.of();
        }
        List<Event> taken = events.size() == 1 ? List.of(events.get(0)) : List.copyOf(events);
        events.clear();
        return taken;
    }

    private static double distance(Position from, Position to) {
        double x = to.x() - from.x();
        double y = to.y() - from.y();
        double z = to.z() - from.z();
        double a = to.a() - from.a();
        double b = to.b() - from.b();
        double c = to.c() - from.c();
        return Math.sqrt(x * x + y * y + z * z + a * a + b * b + c * c);
    }

    private double[] clamped(double[] point) {
        for (int axis = 0; axis < Axis.COUNT; axis++) {
            point[axis] = bounds.clamp(axis, point[axis]);
        }
        return point;
    }
}
