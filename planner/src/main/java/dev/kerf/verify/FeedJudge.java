package dev.kerf.verify;

import dev.kerf.machine.Axis;
import dev.kerf.verify.Violation.Kind;

/** Holds each step against the highest feed of the moves that the tool may be on, and G93 moves against their times. */
final class FeedJudge {
    private static final double[] ORIGIN = new double[Axis.COUNT];

    final Highest share = new Highest();
    private final Route route;
    private final Trail trail;
    private final Findings findings;
    private final double resolution;
    private double override = 1;
    private double highestOverride = 1;

    FeedJudge(Route route, Trail trail, Findings findings, Rules rules) {
        this.route = route;
        this.trail = trail;
        this.findings = findings;
        resolution = rules.resolution();
    }

    void override(double factor) {
        override = factor;
        highestOverride = Math.max(highestOverride, factor);
    }

    /** Judges the latest step, which lies between two pieces and most likely on a third. */
    void accept(long first, long last, Leg likely) {
        double linear = Vectors.linearSize(trail.step);
        double rotary = Vectors.rotarySize(trail.step);
        Leg leg = likely;
        double least = shareOf(leg, linear, rotary);
        double dull = Math.min(share.value, override);
        for (long index = first; index <= last && least > dull; index++) {
            Leg other = route.get(index).leg;
            double candidate = shareOf(other, linear, rotary);
            if (candidate < least) {
                least = candidate;
                leg = other;
            }
        }
        if (least <= dull || last == 0) {
            return;
        }
        share.offer(least, findings.time(), leg.line);
        double size = Vectors.linearSize(trail.now) + Vectors.rotarySize(trail.now);
        double blur = Math.sqrt(3) * (resolution + 2 * AxisJudge.ULPS * Math.ulp(size));
        double excused = Double.POSITIVE_INFINITY;
        for (long index = first; index <= last && excused > override * AxisJudge.ROUNDING; index++) {
            excused = Math.min(excused, shareOf(route.get(index).leg, linear - blur, rotary - blur));
        }
        if (excused > override * AxisJudge.ROUNDING) {
            boolean alongXyz = leg.linearFeed > 0;
            Axis axis = Vectors.farthestAxis(trail.step, ORIGIN, ORIGIN, 0, alongXyz ? 0 : 1e200);
            double speed = (alongXyz ? linear : rotary) / findings.period;
            double feed = override * (alongXyz ? leg.linearFeed : leg.rotaryFeed);
            findings.add(new Violation(Kind.FEED, axis, findings.time(), leg.line, speed, feed));
        }
    }

    /** Judges the time of a move that the tool has left for certain. */
    void left(Leg leg) {
        double taken = findings.time() - leg.entered;
        // Within the tolerance of either end, a neighbour's feed may count.
        double own = 1 - 2 * leg.loosestPass / leg.length;
        if (taken * highestOverride * AxisJudge.ROUNDING < own * leg.leastTime) {
            findings.add(new Violation(Kind.MOVE_TIME, null, findings.time(), leg.line, taken, leg.leastTime));
        }
    }

    /** A G93 move has a speed along XYZ and one along ABC. Blending may raise either, so the lower share counts. */
    private double shareOf(Leg leg, double linear, double rotary) {
        double alongXyz = leg.linearFeed > 0 ? linear / leg.linearFeed : Double.POSITIVE_INFINITY;
        return (leg.rotaryFeed > 0 ? Math.min(alongXyz, rotary / leg.rotaryFeed) : alongXyz) / findings.period;
    }
}
