package dev.kerf.verify.internal.judge;

import dev.kerf.machine.Axis;
import dev.kerf.machine.Machine;
import dev.kerf.verify.Verdict.Violation;
import dev.kerf.verify.Verdict.Violation.Kind;
import dev.kerf.verify.internal.Criteria;
import dev.kerf.verify.internal.Findings;
import dev.kerf.verify.internal.Vectors;
import dev.kerf.verify.internal.track.MoveSpec;
import dev.kerf.verify.internal.track.Trail;
import java.util.ArrayDeque;
import java.util.Iterator;

/** Judges exact stops, dwells, events that stop the machine, and G61 corners. */
final class StopJudge {
    private final Findings findings;
    private final Trail trail;

    /** For each axis, the longest step next to an instant of rest. */
    private final double[] restingStep = new double[Axis.COUNT];

    /** The stops that the tool has come near and not yet made, in the program's order. */
    private final ArrayDeque<Stop> due = new ArrayDeque<>();

    StopJudge(Machine machine, Findings findings, Trail trail) {
        this.findings = findings;
        this.trail = trail;
        double period = machine.period();
        for (Axis axis : Axis.ALL) {
            double step = 0;
            if (machine.has(axis)) {
                // From rest, full jerk covers J T³/6 in a tick. Other controllers may know no jerk limit.
                step = findings.criteria.exact()
                        ? machine.limits(axis).jerk() * period * period * period / 6
                        : machine.limits(axis).acceleration() * period * period;
            }
            restingStep[axis.ordinal()] = step * AxisJudge.ROUNDING + findings.criteria.resolution();
        }
    }

    void expect(MoveSpec spec) {
        if (spec.mustRest) {
            due.add(new Stop(spec));
        }
    }

    boolean isWaiting() {
        return !due.isEmpty();
    }

    /** Credits the latest step, made so many times, to the stops that are due. */
    void accept(long ticks) {
        if (due.isEmpty()) {
            return;
        }
        // A tick of standing still counts towards one dwell only.
        long still = findings.tick > 0 && trail.isStill(findings.criteria.stillWithin()) ? ticks : 0;
        for (Iterator<Stop> stops = due.iterator(); stops.hasNext(); ) {
            Stop stop = stops.next();
            boolean there = isAtEnd(stop.spec);
            stop.noteSpeed(there);
            if (there) {
                stop.rested |= isResting(stop.spec);
                long credited = Math.min(still, stop.ticksToDwell());
                stop.stillTicks += credited;
                still -= credited;
                if (stop.rested && stop.hasDwelt()) {
                    stops.remove();
                }
            }
        }
    }

    /** Credits the rest that follows the last sample. */
    void comeToRest() {
        due.forEach(stop -> stop.rested |= isAtEnd(stop.spec));
    }

    /** Reports the stops before a piece, which can no longer be made. */
    void toolIsPast(long index) {
        while (!due.isEmpty() && due.getFirst().spec.lastPiece < index) {
            Stop stop = due.removeFirst();
            int line = stop.spec.stopLine;
            if (!stop.hasDwelt()) {
                double stood = stop.stillTicks * findings.period;
                findings.add(new Violation(Kind.DWELL, null, stop.time, line, stood, stop.spec.dwell));
            } else if (!stop.rested) {
                findings.add(new Violation(Kind.STOP, stop.axis, stop.time, line, stop.leastSpeed, 0));
            }
        }
    }

    private boolean isAtEnd(MoveSpec spec) {
        double radius = Criteria.ON_PATH + spec.blur;
        if (!findings.criteria.exact()) {
            radius += Math.sqrt(Vectors.dot(restingStep, restingStep, spec.rotaryWeight));
        }
        return spec.distance(trail.now, spec.end) <= radius;
    }

    private boolean isResting(MoveSpec spec) {
        for (int i = 0; i < Axis.COUNT; i++) {
            if (Math.abs(trail.step[i]) > restingStep[i] + spec.blur) {
                return false;
            }
        }
        return true;
    }

    private final class Stop {

        private final MoveSpec spec;
        private boolean rested;
        private long stillTicks;
        private boolean reached;
        private double leastSpeed = Double.POSITIVE_INFINITY;
        private Axis axis = Axis.X;
        private double time;

        Stop(MoveSpec spec) {
            this.spec = spec;
        }

        boolean hasDwelt() {
            return ticksToDwell() == 0;
        }

        /** A dwell that ends between two ticks shows one still step less, and one that also starts so, two. */
        long ticksToDwell() {
            long needed = (long) Math.ceil(spec.dwell / (findings.period * AxisJudge.ROUNDING));
            return Math.max(0, needed - (findings.criteria.exact() ? 1 : 2) - stillTicks);
        }

        /** Keeps the fastest axis of the slowest step, for the report. A step that ends on the point comes first. */
        void noteSpeed(boolean there) {
            int fastest = 0;
            for (int i = 1; i < Axis.COUNT; i++) {
                fastest = Math.abs(trail.step[i]) > Math.abs(trail.step[fastest]) ? i : fastest;
            }
            double speed = Math.abs(trail.step[fastest]) / findings.period;
            if (there == reached ? speed < leastSpeed : there) {
                reached = there;
                leastSpeed = speed;
                axis = Axis.ALL.get(fastest);
                time = findings.time();
            }
        }
    }
}
