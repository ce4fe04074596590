package dev.kerf.preview.internal.html;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kerf.control.Mechanics;
import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Kinematics.Rotation;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.machine.Vector3;
import dev.kerf.plan.Limit;
import dev.kerf.preview.internal.record.Decimator;
import dev.kerf.preview.internal.record.Palette;
import dev.kerf.preview.internal.record.PathColumns;
import dev.kerf.preview.internal.record.Recording;
import dev.kerf.report.Summary;
import dev.kerf.report.Summary.Operations;
import dev.kerf.report.internal.IdealAxes;
import dev.kerf.verify.Verdict.Peak;
import java.util.Locale;

/** The fields of job.js's {@code Job}, in mm, degrees and seconds. */
final class PageData {
    private PageData() {}

    /** Returns them as JSON that can stand in a script element. */
    static String json(Recording recording, ArrayNode columns, boolean textCut) {
        Summary summary = recording.summary();
        Machine machine = recording.servos().machine();
        double thinning =
                Math.max(recording.path().threshold(), recording.programmed().threshold());
        ObjectNode job = JsonNodeFactory.instance
                .objectNode()
                .put("name", recording.name())
                .put("machine", machine.name())
                .put("timed", summary.contents().timedPoints())
                .put("moves", recording.moves())
                .put("period", machine.period())
                .put("duration", recording.duration())
                .put("seriesTicks", recording.charts().ticksPerValue())
                .put("pathError", thinning > 1 ? thinning * Decimator.SHAPE_TOLERANCE : 0)
                .put("readoutError", recording.path().threshold() * PathColumns.TIMING_TOLERANCE)
                .put("topSpeed", recording.topSpeed(PathColumns.TRAVEL))
                .put("topPartSpeed", recording.topSpeed(PathColumns.PART_TRAVEL))
                .put("cuts", recording.cuts())
                .put("relief", recording.needsRelief())
                .put("flat", recording.isFlat())
                .put("lathe", recording.lathe())
                .put("turned", recording.turnsOneAxis())
                .put("showsTip", recording.showsTip())
                .put("showsDirection", recording.showsDirection())
                .put("idealAxes", IdealAxes.note(recording.servos(), recording.charts()::moves))
                .put("textCut", textCut);
        summary.leastLead().ifPresent(lead -> job.put("leastLead", lead).put("idealAxes", ""));
        Palette.RAMP.forEach(job.putArray("ramp")::add);
        ArrayNode warnings = job.putArray("warnings");
        summary.verdict()
                .violations()
                .forEach(broken -> warnings.add("The planned motion breaks a limit at " + broken));
        summary.warnings().forEach(warning -> warnings.add(warning.toString()));
        summary.fault()
                .ifPresent(fault ->
                        job.putObject("fault").put("line", fault.line()).put("message", fault.toString()));
        job.set("columns", columns);
        ArrayNode limits = job.putArray("limits");
        for (Limit limit : recording.charts().limits()) {
            limits.addObject().put("name", limit.toString()).put("kind", kind(limit));
        }
        putErrors(job.putArray("errors"), summary);
        ArrayNode chain = job.putArray("chain");
        for (Rotation rotation : machine.kinematics().rotations()) {
            Vector3 about = machine.kinematics().axisDirection(rotation, Position.ZERO);
            chain.addObject()
                    .put("axis", rotation.axis().key())
                    .putArray("about")
                    .add(about.x())
                    .add(about.y())
                    .add(about.z());
        }
        putTimes(job, summary);
        putOperations(job, summary.operations());
        job.put("idealSpindle", machine.equipment().spindle() == null);
        putAxes(job.putArray("axes"), recording);
        return job.toString().replace("<", "\\u003c");
    }

    private static void putErrors(ArrayNode errors, Summary summary) {
        if (!summary.contents().timedPoints()) {
            putError(errors, "Planned deviation", summary.verdict().deviation());
        }
        summary.tracking().ifPresent(tracking -> {
            putError(errors, "Following error", tracking.result().maxFollowingError());
            putError(errors, "Contour error", tracking.contourError());
        });
        if (summary.verdict().grooveError().line() > 0) {
            putError(errors, "Groove error", summary.verdict().grooveError());
        }
    }

    private static void putError(ArrayNode errors, String label, Peak peak) {
        errors.addObject()
                .put("label", label)
                .put("value", peak.value())
                .put("time", peak.time())
                .put("line", peak.line());
    }

    private static void putTimes(ObjectNode job, Summary summary) {
        Summary.Phases phases = summary.phases();
        job.put("cutting", phases.cutting().seconds())
                .put("rapid", phases.rapid().seconds())
                .put("dwell", phases.dwell().seconds());
        ObjectNode lostTo = job.putObject("lostTo");
        for (Summary.LimitLoss loss : summary.losses().byLimit()) {
            String kind = kind(loss.limit());
            lostTo.put(kind, lostTo.path(kind).asDouble() + loss.seconds());
        }
        ArrayNode losses = job.putArray("losses");
        for (Summary.LineLoss loss : summary.losses().byLine()) {
            losses.addObject()
                    .put("line", loss.line())
                    .put("seconds", loss.seconds())
                    .put("cause", loss.limit().toString())
                    .put("time", loss.time());
        }
    }

    private static void putOperations(ObjectNode job, Operations operations) {
        job.put("spindleWait", operations.spindleSeconds()).put("toolChange", operations.toolChangeSeconds());
        ArrayNode tools = job.putArray("tools");
        for (Operations.ToolTime time : operations.tools()) {
            tools.addObject()
                    .put("tool", time.tool())
                    .put("seconds", time.seconds())
                    .put("cutting", time.cuttingSeconds());
        }
        ArrayNode threads = job.putArray("threads");
        for (Operations.Threading thread : operations.threads()) {
            threads.addObject()
                    .put("line", thread.worst().line())
                    .put("passes", thread.passes())
                    .put("runIn", thread.worst().runIn())
                    .put("runOut", thread.worst().runOut());
        }
    }

    private static void putAxes(ArrayNode axes, Recording recording) {
        Machine machine = recording.servos().machine();
        for (Axis axis : machine.axes()) {
            AxisLimits limits = machine.limits(axis);
            Mechanics drive = recording.servos().get(axis).believed();
            axes.addObject()
                    .put("name", axis.name())
                    .put("rotary", axis.isRotary())
                    .put("moves", recording.charts().moves(axis))
                    .put("velocity", limits.velocity())
                    .put("acceleration", limits.acceleration())
                    .put("jerk", limits.jerk())
                    .put("effort", drive.maxEffort())
                    .put("effortUnit", drive.effortUnit())
                    .put("low", recording.summary().verdict().lowest().get(axis))
                    .put("high", recording.summary().verdict().highest().get(axis));
        }
    }

    private static String kind(Limit limit) {
        return limit.kind().name().toLowerCase(Locale.ROOT);
    }
}
