package dev.kerf.verify.internal.finish;

import dev.kerf.verify.Verdict.Violation;
import dev.kerf.verify.Verdict.Violation.Kind;
import dev.kerf.verify.internal.Criteria;
import dev.kerf.verify.internal.Findings;
import dev.kerf.verify.internal.track.MoveSpec;
import dev.kerf.verify.internal.track.Piece;
import java.util.ArrayDeque;

/**
 * Holds lines and arcs to a tenth of the tolerance from 0.1 s away from a junction. The tool is at a junction for as
 * long as it is within the tolerance of it.
 */
public final class SteadyJudge {

    private final Findings findings;
    private final long margin;

    /** Samples that are a record or stray too far, unless a junction follows soon enough to excuse them. */
    private final ArrayDeque<Suspect> suspects = new ArrayDeque<>();

    private long ticksSinceJunction;

    public SteadyJudge(Findings findings) {
        this.findings = findings;
        margin = (long) Math.ceil(MoveSpec.NEAR_JUNCTION / findings.period);
    }

    /** Notes a tick at a junction, or one to which the rule does not apply. */
    public void interrupt() {
        ticksSinceJunction = 0;
        if (!suspects.isEmpty()) {
            suspects.clear();
        }
    }

    public boolean hasSuspects() {
        return !suspects.isEmpty();
    }

    /** Counts ticks on the path that are as far from a junction as the one before them. */
    public void pass(long ticks) {
        ticksSinceJunction += ticksSinceJunction > 0 ? ticks : 0;
    }

    /** The distance in mm up to which the next sample needs no exact measure. */
    public double harmless(MoveSpec spec) {
        return ticksSinceJunction + 1 < margin
                ? spec.tolerance
                : Criteria.harmless(findings.steadyDeviation, spec.tolerance / 10);
    }

    /** Judges a sample between junctions. Its distance from the path is exact if it is more than {@link #harmless}. */
    public void accept(Piece piece, double[] point, double distance) {
        MoveSpec spec = piece.spec;
        double harmless = harmless(spec);
        if (++ticksSinceJunction >= margin && distance > harmless) {
            double limit = spec.tolerance / 10;
            suspects.add(new Suspect(
                    findings.tick,
                    new Violation(
                            Kind.STEADY_PATH, piece.farthestAxis(point), findings.time(), spec.line, distance, limit),
                    distance > limit + spec.blur));
        }
        if (!suspects.isEmpty() && findings.tick - suspects.getFirst().tick() >= margin) {
            Suspect suspect = suspects.removeFirst();
            findings.add(findings.steadyDeviation, suspect.measured(), suspect.tooFar());
        }
    }

    private record Suspect(long tick, Violation measured, boolean tooFar) {}
}
