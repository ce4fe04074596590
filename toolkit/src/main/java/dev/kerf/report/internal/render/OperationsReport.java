package dev.kerf.report.internal.render;

import static dev.kerf.report.internal.Formats.brief;
import static dev.kerf.report.internal.Formats.fixed;
import static dev.kerf.report.internal.Formats.percent;
import static dev.kerf.report.internal.Formats.seconds;
import static dev.kerf.report.internal.Formats.tidyTime;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kerf.plan.Setpoint.ThreadPass;
import dev.kerf.report.Summary;
import dev.kerf.report.Summary.Operations;
import dev.kerf.report.internal.TextTable;

/** The parts of a report on the time by tool, and on threads. */
final class OperationsReport {
    private OperationsReport() {}

    static String tools(Summary summary) {
        TextTable table = new TextTable("lrrr").row("Time by tool", "in all", "", "cutting");
        for (Operations.ToolTime time : summary.operations().tools()) {
            table.row(
                    time.tool() == 0 ? "  no tool named" : "  T" + time.tool(),
                    seconds(time.seconds()),
                    percent(time.seconds() / summary.duration()),
                    seconds(time.cuttingSeconds()));
        }
        return summary.contents().toolChanges() == 0 ? "" : table.toString();
    }

    static String threads(Summary summary) {
        TextTable table = new TextTable("lrrrrrl").row("Threads", "passes", "pitch", "length", "run-in", "run-out");
        for (Operations.Threading thread : summary.operations().threads()) {
            ThreadPass pass = thread.worst();
            table.row(
                    "  line " + pass.line(),
                    Long.toString(thread.passes()),
                    brief(pass.pitch()),
                    fixed(pass.length(), 3),
                    roundedUp(pass.runIn()),
                    roundedUp(pass.runOut()),
                    "mm");
        }
        return summary.operations().threads().isEmpty()
                ? ""
                : table + "The pitch is not true over the run-in and the run-out, so keep those clear of the work.\n";
    }

    private static String roundedUp(double mm) {
        return fixed(Math.ceil(1000 * mm - 1e-6) / 1000, 3);
    }

    static void fill(Summary summary, ObjectNode json) {
        Operations operations = summary.operations();
        json.put("spindle_wait_s", tidyTime(operations.spindleSeconds()))
                .put("tool_change_s", tidyTime(operations.toolChangeSeconds()));
        JsonReport.putError("groove_error", summary.verdict().grooveError(), json);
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
}
