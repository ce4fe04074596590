package dev.kerf.verify.internal;

import dev.kerf.verify.Verdict.Violation.Kind;
import java.util.Set;

/**
 * What a set of rules asks of the judges.
 *
 * @param exact whether the samples are Kerf's own, at full precision. If not, a fault of the finish fails nothing.
 * @param overridden whether an operator may have changed the speed
 * @param resolution the step to which positions were rounded, in mm and degrees; zero for full precision
 */
public record Criteria(boolean exact, boolean overridden, double resolution) {
    /** How closely G61 and G61.1 keep their samples to the path, in mm. */
    public static final double ON_PATH = 1e-4;

    /** What the rules of the finish allow, in mm or degrees. */
    public static final double ROOM = 1e-3;

    /** How near the path steady samples keep, in mm, so that they need no measure of distance. */
    public static final double STEADY_DISTANCE = 1e-6;

    /** The rules of the finish. */
    static final Set<Kind> FINISH = Set.of(Kind.OVERSHOOT, Kind.SWING, Kind.STEADY_PATH, Kind.DIP, Kind.REVERSAL);

    /**
     * The size up to which a fault of the finish is neither a violation nor a new peak, and needs no exact measure. Up to
     * {@link #ON_PATH} it is no peak, so that clean motion costs little.
     */
    public static double harmless(Highest peak, double limit) {
        double record = peak.value() > ON_PATH ? peak.value() : ON_PATH;
        return record < limit ? record : limit;
    }

    /** How far one coordinate may be from a value that it should equal, in mm or degrees. */
    public double equalWithin() {
        return exact ? 0 : ON_PATH + resolution / 2;
    }

    /** The longest step of an axis that stands still, in mm or degrees. */
    public double stillWithin() {
        return exact ? 0 : ON_PATH / 100 + resolution;
    }

    /** Whether a rule is waived. A slowed corner lasts longer, and a hold is a dip. */
    boolean waives(Kind kind) {
        return overridden && (kind == Kind.STEADY_PATH || kind == Kind.DIP);
    }
}
