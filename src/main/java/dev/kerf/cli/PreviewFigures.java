package dev.kerf.cli;

import dev.kerf.machine.Diagnostic;
import dev.kerf.plan.Limit;
import dev.kerf.preview.Figures;
import dev.kerf.run.RunResult;
import dev.kerf.verify.Peak;
import java.io.File;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Takes a preview's summary from the report's, so that the two agree. */
final class PreviewFigures {
    private PreviewFigures() {}

    static Figures of(Summary summary, List<Diagnostic> inputWarnings) {
        Summary.Tracking tracking = summary.tracking().orElseThrow();
        List<String> warnings = new ArrayList<>();
        summary.verdict()
                .violations()
                .forEach(broken -> warnings.add("The planned motion breaks a limit at " + broken));
        inputWarnings.forEach(warning -> warnings.add(warning.toString()));
        tracking.servos().warnings().forEach(warning -> warnings.add(warning.toString()));
        Job.Contents contents = summary.contents();
        return new Figures(
                // The page is for sending on, and the sender's folders are no part of it.
                new File(summary.name()).getName(),
                contents.timedPoints(),
                contents.moves() + (contents.timedPoints() ? 1 : 0),
                times(summary),
                summary.verdict().lowest(),
                summary.verdict().highest(),
                errors(summary, tracking),
                summary.fault(),
                warnings);
    }

    private static Figures.Times times(Summary summary) {
        Map<Limit, Double> lostTo = new LinkedHashMap<>();
        summary.losses().byLimit().forEach(loss -> lostTo.put(loss.limit(), loss.seconds()));
        Summary.Phases phases = summary.phases();
        return new Figures.Times(
                phases.cutting().seconds(),
                phases.rapid().seconds(),
                phases.dwell().seconds(),
                lostTo,
                summary.losses().byLine().stream()
                        .map(loss -> new Figures.Loss(loss.line(), loss.seconds(), loss.limit(), loss.time()))
                        .toList());
    }

    private static List<Figures.WorstError> errors(Summary summary, Summary.Tracking tracking) {
        List<Figures.WorstError> errors = new ArrayList<>();
        if (!summary.contents().timedPoints()) {
            errors.add(error("Planned deviation", summary.verdict().deviation()));
        }
        RunResult.Worst following = tracking.result().maxFollowingError();
        errors.add(new Figures.WorstError("Following error", following.value(), following.time(), following.line()));
        errors.add(error("Contour error", tracking.contourError()));
        return errors;
    }

    private static Figures.WorstError error(String label, Peak peak) {
        return new Figures.WorstError(label, peak.value(), peak.time(), peak.line());
    }
}
