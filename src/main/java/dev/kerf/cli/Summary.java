package dev.kerf.cli;

import dev.kerf.control.Servos;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.run.Fault;
import dev.kerf.run.RunResult;
import dev.kerf.verify.Peak;
import dev.kerf.verify.Verdict;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The figures of a job, for its report.
 *
 * @param whole false if the job ended early; the figures then cover what was done
 * @param planningSeconds the wall time of reading, planning and checking
 * @param verdict the checker's: duration, peaks, extents, deviation and violations
 * @param tracking absent for a plan
 */
record Summary(
        String name,
        Machine machine,
        Job.Contents contents,
        boolean whole,
        double planningSeconds,
        Phases phases,
        Losses losses,
        Tolerances tolerances,
        int fallbackStops,
        Verdict verdict,
        Optional<Tracking> tracking) {
    /** Time spent in one way, and the length of its path in XYZ. */
    record Phase(double seconds, double mm) {}

    /** @param axisTravel how far each axis moves, there and back, in mm or degrees */
    record Phases(Phase cutting, Phase rapid, Phase dwell, Position axisTravel) {}

    /** @param lineText the text of each of {@code byLine}, by its number */
    record Losses(List<LostTime.ToLimit> byLimit, List<LostTime.OnLine> byLine, Map<Integer, String> lineText) {
        double seconds() {
            return byLimit.stream().mapToDouble(LostTime.ToLimit::seconds).sum();
        }
    }

    /** The range of the path tolerances that the moves had, in mm; zero under G61, or with no move. */
    record Tolerances(double least, double most) {}

    /** How the servos did. The contour error is in mm. */
    record Tracking(Servos servos, RunResult result, Peak contourError) {}

    /** Returns these figures with what only a real-time run knows at its end. */
    Summary inRealTime(Job.Contents fed, double planning) {
        return new Summary(
                name, machine, fed, whole, planning, phases, losses, tolerances, fallbackStops, verdict, tracking);
    }

    Optional<Fault> fault() {
        return tracking.flatMap(run -> run.result().fault());
    }

    /** Returns whether the job ran to its end with no limit broken. */
    boolean succeeded() {
        return whole && verdict.passed();
    }
}
