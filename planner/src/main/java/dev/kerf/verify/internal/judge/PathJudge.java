package dev.kerf.verify.internal.judge;

import dev.kerf.gcode.Event;
import dev.kerf.gcode.Instruction;
import dev.kerf.gcode.PathMode;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Machine;
import dev.kerf.verify.Verdict.Violation;
import dev.kerf.verify.Verdict.Violation.Kind;
import dev.kerf.verify.internal.Criteria;
import dev.kerf.verify.internal.Findings;
import dev.kerf.verify.internal.Vectors;
import dev.kerf.verify.internal.finish.DipJudge;
import dev.kerf.verify.internal.finish.ReachJudge;
import dev.kerf.verify.internal.finish.ReversalJudge;
import dev.kerf.verify.internal.finish.SteadyJudge;
import dev.kerf.verify.internal.track.Bracket;
import dev.kerf.verify.internal.track.MoveSpec;
import dev.kerf.verify.internal.track.Piece;
import dev.kerf.verify.internal.track.ProgramPath;
import dev.kerf.verify.internal.track.TipSpec;
import dev.kerf.verify.internal.track.Trail;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Judges all that depends on the program, at the place on its path that a {@link Bracket} finds. */
public final class PathJudge {
    /** More ends than this within the tolerance at once are still judged, but left out of the worst deviation. */
    private static final int MEASURED_ENDS = 1024;

    public final FeedJudge feed;
    public final GrooveJudge grooves;
    public final ContourGauge contour;

    private final TipMeter tips = new TipMeter();
    private final ProgramPath path;
    private final Findings findings;
    private final Trail trail;
    private final Bracket bracket;
    private final StopJudge stops;
    private final EventJudge events;
    private final SteadyJudge steady;
    private final ReachJudge reach;
    private final DipJudge dips;
    private final ReversalJudge reversals;
    private final double[] origin;

    /** The pieces, in order, whose ends have been passed but may yet prove to be the worst deviation. */
    private final long[] open = new long[MEASURED_ENDS];

    private int openCount;

    /** The first piece that the rear has not passed, and the one that is nearest to the sample. */
    private long settled;

    private long nearest;

    /** Whether the latest step lay on one straight cut, and for how many steps the bracket has held one piece of one move alone. */
    private boolean inCut;

    private int ticksOnPiece;

    private boolean finished;

    public PathJudge(Machine machine, Iterator<? extends Instruction> program, Findings findings) {
        this.findings = findings;
        origin = machine.start().toArray();
        path = new ProgramPath(machine, findings.criteria, program);
        trail = new Trail(findings);
        bracket = new Bracket(path, trail, findings, this::frontPassed);
        stops = new StopJudge(machine, findings, trail);
        feed = new FeedJudge(path, trail, findings, machine);
        grooves = new GrooveJudge(machine, findings, trail);
        events = new EventJudge(path.events, bracket, findings, trail);
        steady = new SteadyJudge(findings);
        reach = new ReachJudge(path, bracket, findings);
        dips = new DipJudge(findings, trail);
        reversals = new ReversalJudge(machine, findings, trail);
        contour = new ContourGauge(path, bracket, tips);
    }

    /** Judges a sample and its events, unless those are not known, and returns the source line that it is on. */
    public int accept(double[] position, @Nullable List<Event> given) {
        trail.add(position);
        if (findings.tick == 0) {
            judgePoint(Kind.START_POINT, origin, 0);
        }
        long first = bracket.rear;
        bracket.advanceFront();
        boolean found = bracket.advanceRear();
        double lostBy = found ? 0 : bracket.recover();
        long last = bracket.last();
        // The program's start and end count as junctions.
        boolean betweenJunctions =
                found && bracket.front() == last && path.get(first).spec.whole == path.get(last).spec.whole;
        if (found) {
            judgeDistance(betweenJunctions, last);
        } else {
            nearest = bracket.rear;
            Piece piece = path.get(nearest);
            double distance = piece.spec.tip == null ? lostBy : distance(piece, trail.now);
            findings.deviation.offer(distance, findings.time(), piece.spec.line);
            steady.interrupt();
        }
        MoveSpec spec = path.get(nearest).spec;
        int line = spec.line;
        feed.accept(first, last, path.get(nearest));
        stops.accept(1);
        events.pass(1);
        if (given != null) {
            events.accept(given);
        }
        reach.accept(trail.now, nearest);
        reversals.accept();
        inCut = betweenJunctions && spec.isStraightCut;
        ticksOnPiece = found && first == bracket.front() ? Math.min(2, ticksOnPiece + 1) : 0;
        if (inCut) {
            dips.accept(spec, line);
        } else {
            dips.interrupt();
        }
        settle(bracket.rear);
        return line;
    }

    /** Judges the spindle's angle at the latest sample, in revolutions. */
    public void acceptSpindle(double angle) {
        grooves.accept(path.get(nearest).spec, angle);
    }

    /** A quick first look at whether a {@link SteadyRun} could begin. */
    boolean mayBeSteady() {
        return !steady.hasSuspects() && (ticksOnPiece == 2 || trail.isStill(0));
    }

    /** How often the latest step may be repeated, give or take the slack by axis, with nothing to report. */
    long steadyTicks(double[] slack) {
        Piece piece = path.get(nearest);
        double weight = piece.spec.rotaryWeight;
        double near = Math.min(Criteria.STEADY_DISTANCE, piece.spec.tolerance / 100);
        if (!(piece.distance(trail.now) <= near / 2)) {
            return 0;
        }
        if (trail.isStill(0)) {
            return SteadyRun.ENDLESS;
        }
        if (piece.spec.feedControl.gearing().followsAngle() || piece.spec.feedControl.surfaceSpeed() != null) {
            return 0;
        }
        double forward = Vectors.dot(trail.step, piece.along, weight) / piece.length;
        if (piece.sag > 0 || !(forward > 0) || openCount > 0 || stops.isWaiting() || reversals.isWaiting()) {
            return 0;
        }
        double doubt = Math.sqrt(Vectors.dot(slack, slack, weight));
        double sideways = Math.sqrt(
                Vectors.squaredOffset(trail.step, Vectors.ORIGIN, piece.along, forward / piece.length, weight));
        double clear = piece.spec.distance(trail.now, piece.end) - piece.passTolerance() - piece.spec.blur - 2 * near;
        return (long) Math.min(clear / (forward + doubt), near / 2 / (sideways + doubt));
    }

    /** Goes to where so many repeats of the latest step have led. The clock is there already. */
    void catchUp(double[] position, long ticks) {
        MoveSpec spec = path.get(nearest).spec;
        trail.jumpTo(position);
        bracket.advanceRear();
        stops.accept(ticks);
        events.pass(ticks);
        steady.pass(ticks);
        if (inCut) {
            dips.repeat(spec, ticks);
        }
    }

    /** Judges the end point, and whatever of the program the tool never reached. */
    public void finish() {
        finished = true;
        stops.comeToRest();
        grooves.finishPass();
        while (bracket.skipOne()) {
            settle(bracket.rear);
        }
        settle(path.newest() + 1);

        path.end();
        reach.decide();
        MoveSpec last = path.get(path.newest()).spec;
        judgePoint(Kind.END_POINT, last.end, last.line);
    }

    /** The distance in mm of a point near the latest sample from the path around that sample. */
    public double contourError(double[] actual, SteadyRun steadyRun) {
        return contour.measure(actual, steadyRun.latest(), nearest, steadyRun.isOn() && ticksOnPiece == 2);
    }

    /** The distance that the tolerance is for: that of the tip if the move is the tip's, and otherwise that of the axes. */
    private double distance(Piece piece, double[] sample) {
        TipSpec tip = piece.spec.tip;
        return tip == null ? piece.distance(sample) : tips.distance(piece, tip, sample);
    }

    /** Whether the program moves an axis, or the part of it that was not read might. */
    public boolean mayMove(Axis axis) {
        return !finished || path.moves(axis);
    }

    private void frontPassed(long index) {
        Piece piece = path.get(index);
        if (openCount < open.length) {
            open[openCount++] = index;
        }
        if (piece.endsMove) {
            stops.expect(piece.spec);
            reversals.expect(piece);
            events.arrive(piece.spec);
            if (path.has(index + 1)) {
                path.get(index + 1).spec.entered = findings.time() - findings.period;
            }
        }
    }

    private void judgeDistance(boolean betweenJunctions, long last) {
        double[] point = trail.now;
        nearest = Math.max(nearest, bracket.rear);
        Piece piece = path.get(nearest);
        double distance = piece.chordDistance(point);
        while (nearest < last) {
            double next = path.get(nearest + 1).chordDistance(point);
            if (next > distance) {
                break;
            }
            distance = next;
            piece = path.get(++nearest);
        }
        MoveSpec spec = piece.spec;
        boolean isSteady = betweenJunctions && spec.mode == PathMode.Kind.BLEND && !spec.isSpline;
        // Most samples are plainly neither a record nor a violation, and need no exact distance.
        double allowed = isSteady ? steady.harmless(spec) : spec.tolerance;
        double harmless = findings.deviation.value() < allowed ? findings.deviation.value() : allowed;
        distance += piece.sag;
        if (distance > harmless || spec.tip != null) {
            distance = measure(last, harmless);
        }
        if (isSteady) {
            steady.accept(path.get(nearest), point, distance);
        } else {
            steady.interrupt();
        }
    }

    /** The exact distance from the bracketed pieces, or any distance up to {@code harmless}. */
    private double measure(long last, double harmless) {
        double[] point = trail.now;
        Piece piece = path.get(nearest);
        double least = distance(piece, point);
        if (least <= harmless) {
            return least;
        }
        boolean allowed = false;
        for (long index = bracket.rear; index <= last; index++) {
            Piece other = path.get(index);
            TipSpec tip = other.spec.tip;
            double distance =
                    index == last && !allowed && tip == null ? path.distance(index, point) : distance(other, point);
            allowed = allowed || distance <= other.spec.toleranceAt(point) + (tip == null ? other.spec.blur : tip.blur);
            if (distance < least) {
                least = distance;
                piece = other;
                nearest = index;
            }
        }
        int line = piece.spec.line;
        findings.deviation.offer(least, findings.time(), line);
        if (!allowed) {
            double limit = piece.spec.toleranceAt(point);
            findings.add(new Violation(Kind.PATH, piece.farthestAxis(point), findings.time(), line, least, limit));
        }
        return least;
    }

    /** Measures the open ends against the latest step, and closes the books on the pieces before {@code rear}. */
    private void settle(long rear) {
        int kept = 0;
        for (int i = 0; i < openCount; i++) {
            Piece piece = path.get(open[i]);
            trail.approach(piece);
            if (piece.spec.tip != null) {
                if (!settleTip(piece, piece.spec.tip, open[i] < rear)) {
                    open[kept++] = open[i];
                }
            } else if (open[i] < rear) {
                findings.deviation.offer(piece.closest, piece.closestTime, piece.spec.line);
            } else if (piece.closest > findings.deviation.value()) {
                open[kept++] = open[i];
            }
        }
        openCount = kept;
        if (settled < rear) {
            for (; settled < rear; settled++) {
                Piece piece = path.get(settled);
                if (piece.endsMove && piece.spec.leastTime > 0) {
                    feed.left(piece.spec);
                }
            }
            stops.toolIsPast(rear);
            reversals.toolIsPast(rear);
            events.toolIsPast(rear);
            path.toolIsPast(rear);
        }
    }

    /** Measures how near the tip comes to the end of a piece, and returns whether that is settled. */
    private boolean settleTip(Piece piece, TipSpec tip, boolean passed) {
        tips.approach(piece, tip, trail, findings.time());
        Piece own = piece.tipPiece();
        double allowed = own.passTolerance();
        if (passed) {
            findings.deviation.offer(own.closest, own.closestTime, piece.spec.line);
            if (own.closest > allowed + tip.blur) {
                findings.add(
                        new Violation(Kind.MISSED_POINT, null, own.closestTime, piece.spec.line, own.closest, allowed));
            }
        }
        return passed || own.closest <= Math.min(findings.deviation.value(), allowed);
    }

    private void judgePoint(Kind kind, double[] expected, int line) {
        for (Axis axis : Axis.ALL) {
            double off = Math.abs(trail.now[axis.ordinal()] - expected[axis.ordinal()]);
            if (off > findings.criteria.equalWithin()) {
                findings.add(new Violation(kind, axis, findings.time(), line, off, findings.criteria.equalWithin()));
            }
        }
    }
}
