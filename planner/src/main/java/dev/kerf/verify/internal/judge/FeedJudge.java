package dev.kerf.verify.internal.judge;

import dev.kerf.gcode.FeedControl.Gearing;
import dev.kerf.gcode.FeedControl.SurfaceSpeed;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Machine;
import dev.kerf.verify.Verdict.Violation;
import dev.kerf.verify.Verdict.Violation.Kind;
import dev.kerf.verify.internal.Findings;
import dev.kerf.verify.internal.Vectors;
import dev.kerf.verify.internal.track.MoveSpec;
import dev.kerf.verify.internal.track.Piece;
import dev.kerf.verify.internal.track.ProgramPath;
import dev.kerf.verify.internal.track.Trail;

/** Holds each step against the highest feed of the moves that the tool may be on, and G93 moves against their times. */
public final class FeedJudge {
    /** A thread may go this much over its feed, to follow a real spindle that overshoots or to catch up with it. */
    private static final double CATCH_UP = 1.1;

    private final ProgramPath path;
    private final Trail trail;
    private final Findings findings;
    private final double resolution;
    private final double pathVelocity;
    private final double threadRoom;
    private double spindleOverride = 1;
    private double override = 1;
    private double highestOverride = 1;

    FeedJudge(ProgramPath path, Trail trail, Findings findings, Machine machine) {
        pathVelocity = machine.pathVelocity();
        threadRoom = machine.equipment().spindle() == null ? 1 : CATCH_UP;
        this.path = path;
        this.trail = trail;
        this.findings = findings;
        resolution = findings.criteria.resolution();
    }

    public void override(double factor) {
        override = factor;
        highestOverride = Math.max(highestOverride, factor);
    }

    public void spindleOverride(double factor) {
        spindleOverride = factor;
    }

    /** Judges the latest step, which lies between two pieces and most likely on a third. */
    void accept(long first, long last, Piece likely) {
        double linear = Vectors.linearSize(trail.step);
        double rotary = Vectors.rotarySize(trail.step);
        if (linear > pathVelocity * findings.period
                && linear - blur() > pathVelocity * findings.period * AxisJudge.ROUNDING) {
            findings.add(Kind.VELOCITY, null, linear / findings.period, pathVelocity);
        }
        Piece piece = likely;
        double least = shareOf(piece, linear, rotary);
        double harmless = findings.feedShare.value() < override ? findings.feedShare.value() : override;
        for (long index = first; index <= last && least > harmless; index++) {
            Piece other = path.get(index);
            double candidate = shareOf(other, linear, rotary);
            if (candidate < least) {
                least = candidate;
                piece = other;
            }
        }
        if (least <= harmless || last == 0) {
            return;
        }
        MoveSpec spec = piece.spec;
        int line = spec.line;
        findings.feedShare.offer(least, findings.time(), line);
        double blur = blur();
        double excused = Double.POSITIVE_INFINITY;
        for (long index = first; index <= last && excused > override * AxisJudge.ROUNDING; index++) {
            excused = Math.min(excused, shareOf(path.get(index), linear - blur, rotary - blur));
        }
        if (excused > override * AxisJudge.ROUNDING && piece.swingSpeed > 0) {
            double speed = Math.hypot(linear, rotary) / findings.period;
            Axis axis = Vectors.largestAxis(trail.step, 1);
            findings.add(new Violation(Kind.FEED, axis, findings.time(), line, speed, override * piece.swingSpeed));
        } else if (excused > override * AxisJudge.ROUNDING) {
            boolean alongXyz = spec.linearFeed > 0;
            Axis axis = Vectors.largestAxis(trail.step, alongXyz ? 0 : 1e200);
            double speed = (alongXyz ? linear : rotary) / findings.period;
            double feed = override * spindleFactor(spec) * (alongXyz ? spec.linearFeed : spec.rotaryFeed);
            findings.add(new Violation(Kind.FEED, axis, findings.time(), line, speed, feed));
        }
    }

    /** Judges the time of a move that the tool has left for certain. */
    void left(MoveSpec spec) {
        double taken = findings.time() - spec.entered;
        // Within the tolerance of either end, a neighbour's feed may count.
        double own = 1 - 2 * spec.loosestPass / spec.length;
        if (taken * highestOverride * AxisJudge.ROUNDING < own * spec.leastTime) {
            findings.add(new Violation(Kind.MOVE_TIME, null, findings.time(), spec.line, taken, spec.leastTime));
        }
    }

    /** How far rounding may have changed the length of a step. */
    private double blur() {
        double size = Vectors.linearSize(trail.now) + Vectors.rotarySize(trail.now);
        return Math.sqrt(3) * (resolution + 2 * AxisJudge.ULPS * Math.ulp(size));
    }

    /** A G93 move has a speed along XYZ and one along ABC. Blending may raise either, so the lower share counts. */
    private double shareOf(Piece piece, double linear, double rotary) {
        if (piece.swingSpeed > 0) {
            double way = Math.hypot(Math.max(0, linear), Math.max(0, rotary));
            return way / (spindleFactor(piece.spec) * piece.swingSpeed) / findings.period;
        }
        MoveSpec spec = piece.spec;
        double alongXyz = spec.linearFeed > 0 ? linear / spec.linearFeed : Double.POSITIVE_INFINITY;
        double share =
                (spec.rotaryFeed > 0 ? Math.min(alongXyz, rotary / spec.rotaryFeed) : alongXyz) / findings.period;
        return spec.feedControl.gearing().kind() == Gearing.Kind.NONE ? share : share / spindleFactor(spec);
    }

    /** What the spindle makes of a move's feed during the latest step. */
    private double spindleFactor(MoveSpec spec) {
        SurfaceSpeed surface = spec.feedControl.surfaceSpeed();
        if (spec.threadFeed > 0) {
            return threadRoom * spec.threadFeed / spec.feed() / Math.min(1, override);
        } else if (!spec.feedControl.isPerRevolution()) {
            return spec.feedControl.gearing().taps() ? 1 / Math.min(1, override) : 1;
        } else if (surface == null) {
            return spindleOverride;
        }
        double radius = Math.abs(trail.now[0] - surface.centre()) - Math.abs(trail.step[0]) - spec.loosestPass;
        double feed = spec.feedControl.gearing().pitch() * surface.speedAt(surface.centre() + Math.max(0, radius)) / 60;
        return spindleOverride * Math.min(1, feed / spec.feed());
    }
}
