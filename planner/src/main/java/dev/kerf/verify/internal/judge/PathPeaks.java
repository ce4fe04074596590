package dev.kerf.verify.internal.judge;

import dev.kerf.verify.Verdict.Peak;

/** The worst figures that need a program. The verdict says what each means. */
public record PathPeaks(
        Peak feedShare,
        Peak deviation,
        Peak overshoot,
        Peak swing,
        Peak steadyDeviation,
        Peak dip,
        Peak reversalShortfall,
        Peak grooveError) {
    private static final Peak ZERO = new Peak(0, 0, 0);

    /** Those of a trajectory that has no program. */
    public static final PathPeaks NONE = new PathPeaks(ZERO, ZERO, ZERO, ZERO, ZERO, ZERO, ZERO, ZERO);
}
