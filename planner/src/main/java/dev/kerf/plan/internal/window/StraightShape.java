package dev.kerf.plan.internal.window;

import dev.kerf.gcode.Line;
import dev.kerf.machine.Axis;
import dev.kerf.plan.internal.chord.Bounds;
import dev.kerf.plan.internal.chord.Chord;
import dev.kerf.plan.internal.chord.MoveWalk;
import dev.kerf.plan.internal.span.MotionState;
import dev.kerf.plan.internal.span.Span;
import dev.kerf.profile.SCurve;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.analysis.solvers.BrentSolver;

/** The shortest S-curve along a straight line, however many moves that is cut into. One end may cruise. */
final class StraightShape extends MoveShape {
    /** How far a vertex may be from the line: this share of the tolerance, and at most so many mm. */
    private static final double ASTRAY_SHARE = 0.02;

    private static final double MOST_ASTRAY = 2e-4;

    /** Seconds: how exactly the end of a move is found. That decides only which line and events a tick gets. */
    private static final double ACCURACY = 1e-9;

    private static final int MOST_EVALUATIONS = 1000;

    private final List<Chord> chords;
    private final double[] start;
    private final double[] end;
    private final SCurve curve;
    private final double perLength;

    StraightShape(Bounds machineBounds, List<Chord> chords) {
        super(machineBounds, chords.get(0).limits);
        this.chords = chords;
        start = chords.get(0).start;
        end = chords.get(chords.size() - 1).end;
        double[] largest = new double[Axis.COUNT];
        Arrays.setAll(largest, axis -> Math.abs(start[axis]) + Math.abs(end[axis] - start[axis]));
        Bounds bounds = machineBounds.lessRounding(largest);
        double length = Chord.distance(start, end, Axis.COUNT);
        double velocity = Double.MAX_VALUE;
        for (Chord chord : chords) {
            velocity = Math.min(velocity, length / chord.limits.secondsAtFeed(start, end));
        }
        double acceleration = Double.MAX_VALUE;
        double jerk = Double.MAX_VALUE;
        for (int axis = 0; axis < Axis.COUNT; axis++) {
            double share = Math.abs(end[axis] - start[axis]) / length;
            velocity = Math.min(velocity, bounds.velocity[axis] / share);
            acceleration = Math.min(acceleration, bounds.acceleration[axis] / share);
            jerk = Math.min(jerk, bounds.jerk[axis] / share);
        }
        Chord first = chords.get(0);
        Chord last = chords.get(chords.size() - 1);
        double from = first.startsCruising() ? first.cruisingSpeed() : 0;
        double to = last.endsCruising() ? last.cruisingSpeed() : 0;
        curve = from + to > 0
                ? SCurve.toSpeed(length, from, 0, to, from + to, acceleration, jerk)
                : SCurve.restToRest(length, velocity, acceleration, jerk);
        perLength = 1 / length;
    }

    /** Whether chords are one line with one feed. */
    static boolean fits(List<Chord> chords) {
        Chord first = chords.get(0);
        Chord last = chords.get(chords.size() - 1);
        if (first.startsCruising() || last.endsCruising()) {
            // The run-up and the run-out of a cruise have room to stop by themselves.
            return first.hasLimitsOf(last);
        }
        double rotaryScale = first.limits.rotaryScale();
        double allowed = Math.min(MOST_ASTRAY, ASTRAY_SHARE * first.limits.tolerance() / Math.max(1, rotaryScale));
        for (Chord chord : chords.subList(1, chords.size())) {
            double share = (chord.startArcLength - first.startArcLength) / (last.endArcLength - first.startArcLength);
            double squared = 0;
            for (int axis = 0; axis < Axis.COUNT; axis++) {
                double off = chord.start[axis] - first.start[axis] - share * (last.end[axis] - first.start[axis]);
                squared += off * off;
            }
            if (chord.startsAtJunction
                    || chord.limits.feedScale() != first.limits.feedScale()
                    || !(squared <= allowed * allowed)) {
                return false;
            }
        }
        return chords.size() == 1 || first.limits.move() instanceof Line;
    }

    List<Span> spans() {
        return MoveWalk.spans(
                chords, this, 0, duration(), !chords.get(chords.size() - 1).endsCruising(), this::timeAt);
    }

    private double timeAt(double arcLength, double earliest) {
        double from = chords.get(0).startArcLength;
        double share = Math.min(1, (arcLength - from) / (chords.get(chords.size() - 1).endArcLength - from));
        return shareAt(earliest) >= share || earliest == duration()
                ? earliest
                : new BrentSolver(0, ACCURACY, 0)
                        .solve(MOST_EVALUATIONS, time -> shareAt(time) - share, earliest, duration());
    }

    double duration() {
        return curve.duration();
    }

    /** The share of the way that is covered at a time. */
    private double shareAt(double time) {
        return time >= curve.duration() ? 1 : curve.position(time) * perLength;
    }

    @Override
    public double steadyUntil(double time) {
        return time > curve.cruiseStart() ? curve.cruiseEnd() : time;
    }

    @Override
    void move(double time, MotionState state) {
        double lastInstant = curve.duration() * (1 - 1e-15);
        boolean arrived = time >= lastInstant;
        double position = curve.position(time) * perLength;
        double velocity = curve.velocity(time) * perLength;
        double acceleration = curve.acceleration(time) * perLength;
        double jerk = curve.jerk(Math.min(time, lastInstant)) * perLength;
        for (int axis = 0; axis < Axis.COUNT; axis++) {
            double travel = end[axis] - start[axis];
            state.position[axis] = arrived ? end[axis] : start[axis] + position * travel;
            state.velocity[axis] = velocity * travel;
            state.acceleration[axis] = acceleration * travel;
            state.jerk[axis] = jerk * travel;
        }
    }
}
