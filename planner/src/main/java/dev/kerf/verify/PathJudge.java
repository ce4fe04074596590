package dev.kerf.verify;

import dev.kerf.gcode.Instruction;
import dev.kerf.gcode.PathMode;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Machine;
import dev.kerf.verify.Violation.Kind;
import java.util.Iterator;

/** Judges all that depends on the program, at the place on its path that a {@link Bracket} finds. */
final class PathJudge {
    /** More ends than this within the tolerance at once are still judged, but left out of the worst deviation. */
    private static final int MEASURED_ENDS = 1024;

    final Highest deviation = new Highest();
    final FeedJudge feed;
    private final Route route;
    private final Rules rules;
    private final Findings findings;
    private final Trail trail;
    private final Bracket bracket;
    private final StopJudge stops;
    private final SteadyJudge steady;
    private final double[] origin;

    /** The pieces, in order, whose ends have been passed but may yet prove to be the worst deviation. */
    private final long[] open = new long[MEASURED_ENDS];

    private int openCount;

    /** The first piece that the rear has not passed, and the one that is nearest to the sample. */
    private long settled;

    private long nearest;
    private int contourLine;
    private boolean finished;

    PathJudge(Machine machine, Iterator<? extends Instruction> program, Rules rules, Findings findings) {
        this.rules = rules;
        this.findings = findings;
        origin = machine.start().toArray();
        route = new Route(machine, rules, program);
        trail = new Trail(findings);
        bracket = new Bracket(route, trail, findings, this::frontPassed);
        stops = new StopJudge(machine, rules, findings, trail);
        feed = new FeedJudge(route, trail, findings, rules);
        steady = new SteadyJudge(findings);
    }

    /** Judges a sample, and returns the source line that it is on. */
    int accept(double[] position) {
        trail.add(position);
        if (findings.tick == 0) {
            judgePoint(Kind.START_POINT, origin, 0);
        }
        long first = bracket.rear;
        bracket.advanceFront();
        boolean found = bracket.advanceRear();
        double lostBy = found ? 0 : bracket.recover();
        long last = bracket.last();
        if (found) {
            judgeDistance(route.get(first).leg == route.get(last).leg, last);
        } else {
            nearest = bracket.rear;
            deviation.offer(lostBy, findings.time(), route.get(nearest).leg.line);
            steady.interrupt();
        }
        Leg leg = route.get(nearest).leg;
        feed.accept(first, last, leg);
        stops.accept();
        settle(bracket.rear);
        return leg.line;
    }

    /** Judges the end point, and whatever of the program the tool never reached. */
    void finish() {
        finished = true;
        stops.comeToRest();
        while (bracket.skipOne()) {
            settle(bracket.rear);
        }
        settle(route.newest() + 1);
        Leg last = route.get(route.newest()).leg;
        judgePoint(Kind.END_POINT, last.end, last.line);
    }

    /** The distance in mm of a point near the latest sample from the path around that sample. */
    double contourError(double[] actual) {
        Piece here = route.get(nearest);
        double best = here.distance(actual);
        contourLine = here.leg.line;
        double station = here.station + here.foot(trail.now) * here.length;
        // The nearest point is within lag + best of the sample; twice that leaves room for a path that winds.
        double reach = 2 * (here.leg.distance(actual, trail.now) + best);
        for (int way = -1; way <= 1; way += 2) {
            for (long index = nearest + way; index >= route.oldest() && route.has(index); index += way) {
                Piece piece = route.get(index);
                double gap = way > 0 ? piece.station - station : station - piece.station - piece.length;
                boolean bracketed = index >= bracket.rear && index <= bracket.last();
                if ((gap > reach && !bracketed) || Math.abs(index - nearest) > MEASURED_ENDS) {
                    break;
                }
                double distance = piece.distance(actual);
                if (distance < best) {
                    best = distance;
                    contourLine = piece.leg.line;
                }
            }
        }
        return best;
    }

    /** Whether the program moves an axis, or the part of it that was not read might. */
    boolean mayMove(Axis axis) {
        return !finished || route.moves(axis);
    }

    int contourLine() {
        return contourLine;
    }

    private void frontPassed(long index) {
        Piece piece = route.get(index);
        if (openCount < open.length) {
            open[openCount++] = index;
        }
        if (piece.endsLeg) {
            stops.expect(index, piece.leg);
            if (route.has(index + 1)) {
                route.get(index + 1).leg.entered = findings.time() - findings.period;
            }
        }
    }

    private void judgeDistance(boolean onOneMove, long last) {
        double[] point = trail.now;
        nearest = Math.max(nearest, bracket.rear);
        Piece piece = route.get(nearest);
        double distance = piece.chordDistance(point);
        while (nearest < last) {
            double next = route.get(nearest + 1).chordDistance(point);
            if (next > distance) {
                break;
            }
            distance = next;
            piece = route.get(++nearest);
        }
        Leg leg = piece.leg;
        boolean isSteady = onOneMove && rules.tenth() && leg.mode == PathMode.Kind.BLEND && !leg.isSpline;
        // Most samples are plainly neither a record nor a violation, and need no exact distance.
        double dull = Math.min(deviation.value, isSteady ? leg.tolerance / 10 : leg.tolerance);
        distance += piece.sag;
        if (distance > dull) {
            distance = measure(last, dull);
        }
        if (isSteady) {
            steady.accept(route.get(nearest), point, distance);
        } else {
            steady.interrupt();
        }
    }

    /** The exact distance from the bracketed pieces, or any distance up to {@code dull}. */
    private double measure(long last, double dull) {
        double[] point = trail.now;
        Piece piece = route.get(nearest);
        double least = piece.distance(point);
        if (least <= dull) {
            return least;
        }
        boolean allowed = false;
        for (long index = bracket.rear; index <= last; index++) {
            Piece other = route.get(index);
            double distance = index == last && !allowed ? route.distance(index, point) : other.distance(point);
            allowed = allowed || distance <= other.leg.toleranceAt(point) + other.leg.blur;
            if (distance < least) {
                least = distance;
                piece = other;
                nearest = index;
            }
        }
        int line = piece.leg.line;
        deviation.offer(least, findings.time(), line);
        if (!allowed) {
            double limit = piece.leg.toleranceAt(point);
            findings.add(new Violation(Kind.PATH, piece.farthestAxis(point), findings.time(), line, least, limit));
        }
        return least;
    }

    /** Measures the open ends against the latest step, and closes the books on the pieces before {@code rear}. */
    private void settle(long rear) {
        int kept = 0;
        for (int i = 0; i < openCount; i++) {
            Piece piece = route.get(open[i]);
            trail.approach(piece);
            if (open[i] < rear) {
                deviation.offer(piece.closest, piece.closestTime, piece.leg.line);
            } else if (piece.closest > deviation.value) {
                open[kept++] = open[i];
            }
        }
        openCount = kept;
        if (settled < rear) {
            for (; settled < rear; settled++) {
                Piece piece = route.get(settled);
                if (piece.endsLeg && piece.leg.leastTime > 0) {
                    feed.left(piece.leg);
                }
            }
            stops.toolIsPast(rear);
            route.toolIsPast(rear);
        }
    }

    private void judgePoint(Kind kind, double[] expected, int line) {
        for (Axis axis : Axis.ALL) {
            double off = Math.abs(trail.now[axis.ordinal()] - expected[axis.ordinal()]);
            if (off > rules.equalWithin()) {
                findings.add(new Violation(kind, axis, findings.time(), line, off, rules.equalWithin()));
            }
        }
    }
}
