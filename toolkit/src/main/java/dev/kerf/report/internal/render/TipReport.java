package dev.kerf.report.internal.render;

import static dev.kerf.report.internal.Formats.fixed;
import static dev.kerf.report.internal.Formats.seconds;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kerf.machine.Axis;
import dev.kerf.report.Summary.TipFigures;

/** The report's part on the tool's tip, as text and as JSON. */
final class TipReport {
    /** Seconds: anything less prints as zero. */
    private static final double LEAST_TIME = 0.0005;

    private TipReport() {}

    static String text(TipFigures tip) {
        StringBuilder text = new StringBuilder("The tool's tip cuts " + fixed(tip.cuttingMm(), 1) + " mm on the part.");
        tip.slowestMotor()
                .filter(motor -> tip.lostTo(motor) >= LEAST_TIME)
                .ifPresent(motor ->
                        text.append(" The " + motor + " motor slows it most, by " + seconds(tip.lostTo(motor)) + "."));
        text.append('\n');
        tip.poles().forEach(pole -> text.append("Warning: " + pole.message() + ".\n"));
        if (tip.polePassages() > tip.poles().size()) {
            text.append("Those are the longest turns of " + tip.polePassages() + " near a pole.\n");
        }
        if (tip.polePassages() > 0) {
            text.append("To keep away from a pole, lean the tool in the CAM program, or clamp the part at a slant.\n");
        }
        return text.toString();
    }

    static void fill(TipFigures tip, ObjectNode json) {
        json.put("cutting_mm", tip.cuttingMm())
                .put("slowest_motor", tip.slowestMotor().map(Axis::key).orElse(null));
        ObjectNode lost = json.putObject("lost_s");
        Axis.ALL.stream()
                .filter(motor -> tip.lostTo(motor) > 0)
                .forEach(motor -> lost.put(motor.key(), tip.lostTo(motor)));
        ArrayNode warnings = json.putArray("warnings");
        for (TipFigures.Pole pole : tip.poles()) {
            warnings.addObject()
                    .put("kind", "pole")
                    .put("line", pole.firstLine())
                    .put("last_line", pole.lastLine())
                    .put("axis", pole.axis().key())
                    .put("degrees", pole.degrees())
                    .put("lost_s", pole.lostSeconds())
                    .put("message", pole.message());
        }
    }
}
