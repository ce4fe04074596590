package dev.kerf.report.internal.render;

import static dev.kerf.report.internal.Formats.tidyTime;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kerf.machine.Axis;
import dev.kerf.plan.Setpoint.ThreadPass;
import dev.kerf.report.Summary;
import dev.kerf.report.Summary.Operations;
import dev.kerf.report.Summary.TipFigures;
import dev.kerf.verify.Verdict;
import dev.kerf.verify.Verdict.Peak;
import dev.kerf.verify.Verdict.Violation;
import java.util.List;
import java.util.Locale;

/** The report of {@code plan} and {@code run} as JSON. Scripts rely on these keys: add to them, and rename none. */
public final class JsonReport {
    private JsonReport() {}

    public static String of(Summary summary) {
        ObjectNode json = JsonNodeFactory.instance.objectNode();

        Verdict verdict = summary.verdict();
        Summary.Phases phases = summary.phases();
        json.put("program", summary.name())
                .put("machine", summary.machine().name())
                .put("ok", summary.succeeded())
                .put("moves", summary.contents().moves())
                .put("tool_changes", summary.contents().toolChanges())
                .put("pauses", summary.contents().pauses())
                .put("duration_s", tidyTime(verdict.duration()))
                .put("planning_s", summary.planningSeconds())
                .put("cutting_s", tidyTime(phases.cutting().seconds()))
                .put("rapid_s", tidyTime(phases.rapid().seconds()))
                .put("dwell_s", tidyTime(phases.dwell().seconds()))
                .put("cutting_mm", phases.cutting().mm())
                .put("rapid_mm", phases.rapid().mm())
                .put("fallback_stops", summary.fallbackStops())
                .put("time_stretch", summary.contents().timeStretch())
                .put("tolerance_mm", summary.tolerances().most());
        putError("deviation", verdict.deviation(), json);
        summary.reading()
                .ifPresent(reading -> json.put("dialect", reading.dialect().key())
                        .put("dialect_reason", reading.reason())
                        .put("assumed_units", reading.assumedUnit().orElse(null))
                        .put("from_line", reading.fromLine().orElse(1)));
        summary.tracking().ifPresent(tracking -> putTracking(tracking, json));
        putOperations(summary, json);
        ObjectNode axes = json.putObject("axes");
        summary.machine().axes().forEach(axis -> putAxis(summary, axis, axes.putObject(axis.key())));
        putLosses(summary.losses(), json);
        summary.tip().ifPresent(tip -> putTip(tip, json.putObject("tip")));
        putViolations(verdict.violations(), json.putArray("violations"));
        summary.timing().ifPresent(timing -> TimingReport.fill(timing, summary.leastLead(), json));
        return json.toPrettyString() + "\n";
    }

    private static void putTracking(Summary.Tracking tracking, ObjectNode json) {
        putError("following_error", tracking.result().maxFollowingError(), json);
        putError("contour_error", tracking.contourError(), json);
        json.putNull("fault");
        tracking.result()
                .fault()
                .ifPresent(fault -> json.putObject("fault")
                        .put("kind", name(fault.kind()))
                        .put("axis", fault.axis().key())
                        .put("time_s", tidyTime(fault.time()))
                        .put("line", fault.line())
                        .put("message", fault.detail()));
        ArrayNode ideal = json.putArray("ideal_axes");
        tracking.idealAxes().forEach(axis -> ideal.add(axis.key()));
    }

    private static void putAxis(Summary summary, Axis axis, ObjectNode json) {
        json.put("min", summary.verdict().lowest().get(axis))
                .put("max", summary.verdict().highest().get(axis))
                .put("travel", summary.phases().axisTravel().get(axis));
        for (AxisPeak use : AxisPeak.of(axis, summary.machine(), summary.verdict())) {
            json.put("peak_" + use.quantity(), use.peak().value())
                    .put("peak_" + use.quantity() + "_line", use.peak().line())
                    .put("max_" + use.quantity(), use.limit());
        }
        summary.tracking()
                .map(tracking -> tracking.result().axes().get(axis))
                .ifPresent(servo -> json.put(
                                "following_error", servo.followingError().value())
                        .put("following_error_line", servo.followingError().line())
                        .put("peak_effort", servo.peakEffort().value())
                        .put("peak_effort_line", servo.peakEffort().line())
                        .put("saturated_ticks", servo.saturatedTicks()));
    }

    private static void putOperations(Summary summary, ObjectNode json) {
        Operations operations = summary.operations();
        json.put("spindle_wait_s", tidyTime(operations.spindleSeconds()))
                .put("tool_change_s", tidyTime(operations.toolChangeSeconds()));
        putError("groove_error", summary.verdict().grooveError(), json);
        ArrayNode tools = json.putArray("time_by_tool");
        for (Operations.ToolTime time : operations.tools()) {
            tools.addObject()
                    .put("tool", time.tool())
                    .put("duration_s", tidyTime(time.seconds()))
                    .put("cutting_s", tidyTime(time.cuttingSeconds()));
        }
        ArrayNode threads = json.putArray("threads");
        for (Operations.Threading thread : operations.threads()) {
            ThreadPass pass = thread.worst();
            threads.addObject()
                    .put("line", pass.line())
                    .put("passes", thread.passes())
                    .put("pitch_mm", pass.pitch())
                    .put("length_mm", pass.length())
                    .put("run_in_mm", pass.runIn())
                    .put("run_out_mm", pass.runOut());
        }
    }

    private static void putTip(TipFigures tip, ObjectNode json) {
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

    private static void putLosses(Summary.Losses losses, ObjectNode json) {
        json.put("lost_s", losses.seconds());
        ArrayNode byLimit = json.putArray("lost_by_limit");
        for (Summary.LimitLoss loss : losses.byLimit()) {
            byLimit.addObject().put("limit", loss.limit().toString()).put("lost_s", loss.seconds());
        }
        ArrayNode byLine = json.putArray("lost_by_line");
        for (Summary.LineLoss loss : losses.byLine()) {
            byLine.addObject()
                    .put("line", loss.line())
                    .put("lost_s", loss.seconds())
                    .put("limit", loss.limit().toString())
                    .put("time_s", tidyTime(loss.time()))
                    .put("text", losses.lineText().getOrDefault(loss.line(), ""));
        }
    }

    /** Puts the worst of a distance, and its line. */
    public static void putError(String name, Peak worst, ObjectNode json) {
        json.put("max_" + name + "_mm", worst.value()).put("max_" + name + "_line", worst.line());
    }

    public static void putViolations(List<Violation> violations, ArrayNode json) {
        for (Violation violation : violations) {
            Axis axis = violation.axis();
            json.addObject()
                    .put("kind", name(violation.kind()))
                    .put("axis", axis == null ? null : axis.key())
                    .put("time_s", tidyTime(violation.time()))
                    .put("line", violation.line())
                    .put("value", violation.value())
                    .put("limit", violation.limit())
                    .put("unit", violation.unit());
        }
    }

    private static String name(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }
}
