package dev.kerf.run;

import dev.kerf.machine.Axis;
import dev.kerf.verify.Verdict;
import dev.kerf.verify.Verdict.Peak;
import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;

/**
 * How well the axes followed a trajectory.
 *
 * @param duration the time of the last tick that was run, in seconds
 * @param axes the figures of each of the machine's axes, in the order XYZABC
 * @param contourError the worst distance of the tool from the programmed path in mm, if a program was run
 * @param fault why the run ended early, if it did
 * @param verdict what the checker found of the setpoints, if a program was run. It judges the planned motion, as far as
 *     that was run; how far the axes strayed from it is in the other figures.
 */
public record RunResult(
        double duration,
        Map<Axis, AxisResult> axes,
        Optional<Peak> contourError,
        Optional<Fault> fault,
        Optional<Verdict> verdict) {
    /** Keeps its own copy of the map. */
    public RunResult {
        axes = Collections.unmodifiableMap(new EnumMap<>(axes));
    }

    /**
     * The figures of one axis.
     *
     * @param followingError the distance between reference and actual position, in mm or degrees
     * @param peakEffort in N or N m
     * @param saturatedTicks how many ticks wanted more effort than the drive has
     */
    public record AxisResult(Peak followingError, Peak peakEffort, long saturatedTicks) {}

    /** Returns the worst following error of X, Y and Z, in mm; zero for a machine with none of them. */
    public Peak maxFollowingError() {
        Peak worst = new Peak(0, 0, 0);
        for (Map.Entry<Axis, AxisResult> entry : axes.entrySet()) {
            if (!entry.getKey().isRotary() && entry.getValue().followingError().value() > worst.value()) {
                worst = entry.getValue().followingError();
            }
        }
        return worst;
    }
}
