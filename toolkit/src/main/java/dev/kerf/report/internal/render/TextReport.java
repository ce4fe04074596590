package dev.kerf.report.internal.render;

import static dev.kerf.report.internal.Formats.brief;
import static dev.kerf.report.internal.Formats.count;
import static dev.kerf.report.internal.Formats.fixed;
import static dev.kerf.report.internal.Formats.line;
import static dev.kerf.report.internal.Formats.percent;
import static dev.kerf.report.internal.Formats.seconds;

import dev.kerf.control.Mechanics;
import dev.kerf.machine.Axis;
import dev.kerf.plan.Setpoint.ThreadPass;
import dev.kerf.report.Summary;
import dev.kerf.report.Summary.Operations;
import dev.kerf.report.Summary.TipFigures;
import dev.kerf.report.internal.IdealAxes;
import dev.kerf.report.internal.Text;
import dev.kerf.report.internal.TextTable;
import dev.kerf.run.RunResult;
import dev.kerf.verify.Verdict;
import dev.kerf.verify.Verdict.Peak;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The report of {@code plan} and {@code run}, for a machinist. Axes that stand still are left out. */
public final class TextReport {
    private static final int LINES_SHOWN = 5;
    private static final int TEXT_WIDTH = 44;

    /** Seconds: anything less prints as zero. */
    private static final double LEAST_TIME = 0.0005;

    /** A limit that has less than this share of the lost time is left out. */
    private static final double LEAST_SHARE = 0.01;

    private final Summary summary;
    private final Verdict verdict;
    private final List<Axis> moving;

    private TextReport(Summary summary) {
        this.summary = summary;
        verdict = summary.verdict();
        moving = summary.machine().axes().stream()
                .filter(axis -> summary.phases().axisTravel().get(axis) > 0)
                .toList();
    }

    public static String of(Summary summary) {
        TextReport report = new TextReport(summary);
        return Stream.of(
                        report.heading(),
                        report.time(),
                        report.tools(),
                        report.threads(),
                        report.extents(),
                        report.peaks(),
                        report.accuracy(),
                        report.lossesByLimit(),
                        report.lossesByLine(),
                        summary.tip().map(TextReport::tip).orElse(""),
                        report.outcome(),
                        summary.timing()
                                .map(timing -> TimingReport.text(timing, summary.leastLead()))
                                .orElse(""))
                .filter(section -> !section.isEmpty())
                .collect(Collectors.joining("\n"));
    }

    private String heading() {
        Summary.Contents contents = summary.contents();
        String holds =
                contents.timedPoints() ? count(contents.moves() + 1, "timed point") : count(contents.moves(), "move");
        String changes = count(contents.toolChanges(), "tool change");
        boolean timed = summary.operations().toolChangeSeconds() > 0;
        String waits = Stream.of(timed ? "0" : changes, count(contents.pauses(), "pause"))
                .filter(counted -> !counted.startsWith("0"))
                .collect(Collectors.joining(" and "));
        return Text.shortened(summary.name(), 200) + " on "
                + Text.shortened(summary.machine().name(), 60) + "\n" + holds
                + (timed ? ", " + changes : "")
                + (waits.isEmpty() ? "" : ", and " + waits + " whose time is not counted")
                + (contents.timeStretch() > 1 ? ", their times stretched by " + brief(contents.timeStretch()) : "")
                + "\n"
                + summary.reading().map(reading -> reading.sentence() + "\n").orElse("");
    }

    private String time() {
        Summary.Phases phases = summary.phases();
        double length = phases.cutting().mm() + phases.rapid().mm();
        TextTable table = new TextTable("lrrl");
        table.row(
                summary.whole() ? "Cycle time" : "Time until it stopped",
                seconds(verdict.duration()),
                mm(length),
                clock(verdict.duration()));
        if (!summary.contents().timedPoints()) {
            row(table, "  cutting", phases.cutting());
            row(table, "  rapid", phases.rapid());
            table.row("  dwell", seconds(phases.dwell().seconds()));
        }
        if (summary.operations().spindleSeconds() > 0) {
            table.row("  spindle wait", seconds(summary.operations().spindleSeconds()));
        }
        if (summary.operations().toolChangeSeconds() > 0) {
            table.row("  tool change", seconds(summary.operations().toolChangeSeconds()));
        }
        return table.toString();
    }

    private static void row(TextTable table, String name, Summary.Phase phase) {
        table.row(name, seconds(phase.seconds()), mm(phase.mm()));
    }

    private String tools() {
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

    private String threads() {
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

    private String extents() {
        TextTable table = new TextTable("lrrrl").row("Machine position", "from", "to", "travel");
        for (Axis axis : moving) {
            table.row(
                    "  " + axis,
                    fixed(verdict.lowest().get(axis), 3),
                    fixed(verdict.highest().get(axis), 3),
                    fixed(summary.phases().axisTravel().get(axis), 1),
                    axis.unit());
        }
        return moving.isEmpty() ? "" : table.toString();
    }

    private String peaks() {
        TextTable table = new TextTable("lrrlrr").row("Limits", "peak", "limit", "", "used", "line");
        for (Axis axis : moving) {
            for (AxisPeak use : AxisPeak.of(axis, summary.machine(), verdict)) {
                row(table, axis + " " + use.quantity(), use.peak(), use.limit(), use.unit());
            }
            summary.tracking().ifPresent(tracking -> {
                Mechanics plant = tracking.servos().get(axis).plant();
                Peak effort = figures(tracking, axis).peakEffort();
                // A step drive tells of no effort.
                if (!tracking.isMeasured() || effort.value() > 0) {
                    row(table, axis + " effort", effort, plant.maxEffort(), plant.effortUnit());
                }
            });
        }
        return moving.isEmpty() ? "" : table.toString();
    }

    private static void row(TextTable table, String name, Peak peak, double limit, String unit) {
        double used = peak.value();
        table.row("  " + name, brief(used), brief(limit), unit, percent(used / limit), line(peak.line()));
    }

    private String accuracy() {
        boolean hasPath = !summary.contents().timedPoints();
        String least = brief(summary.tolerances().least());
        String most = brief(summary.tolerances().most());
        String allowed = " (tolerance " + (least.equals(most) ? "" : least + " to ") + most + " mm)";
        TextTable table = new TextTable("lrlr").row("Accuracy" + (hasPath ? allowed : ""), "worst", "", "line");
        if (hasPath) {
            error(table, "path deviation (plan from program)", verdict.deviation(), "mm");
        }
        if (verdict.grooveError().line() > 0) {
            error(table, "groove error (plan from spindle)", verdict.grooveError(), "mm");
        }
        summary.tracking().ifPresent(tracking -> {
            for (Axis axis : moving) {
                Peak following = figures(tracking, axis).followingError();
                error(table, axis + " following error (axis from plan)", following, axis.unit());
            }
            if (hasPath || moving.stream().anyMatch(axis -> !axis.isRotary())) {
                error(table, "contour error (tool from program)", tracking.contourError(), "mm");
            }
        });
        String ideal = summary.tracking()
                .filter(tracking -> !tracking.isMeasured())
                .map(tracking -> IdealAxes.note(tracking.servos(), moving::contains))
                .orElse("");
        return moving.isEmpty() || (!hasPath && summary.tracking().isEmpty()) ? "" : table + ideal;
    }

    private String lossesByLimit() {
        Summary.Losses losses = summary.losses();
        String against = summary.contents().timedPoints() ? "given times" : "programmed feeds";
        TextTable table = new TextTable("lrr");
        table.row(
                "Time lost against the " + against,
                seconds(losses.seconds()),
                percent(losses.seconds() / verdict.duration()));
        for (Summary.LimitLoss loss : losses.byLimit()) {
            if (loss.seconds() >= Math.max(LEAST_TIME, LEAST_SHARE * losses.seconds())) {
                table.row("  " + loss.limit(), seconds(loss.seconds()), percent(loss.seconds() / verdict.duration()));
            }
        }
        return losses.seconds() < LEAST_TIME ? "" : table.toString();
    }

    private String lossesByLine() {
        Summary.Losses losses = summary.losses();
        List<Summary.LineLoss> lines = losses.byLine().stream()
                .filter(loss -> loss.seconds() >= LEAST_TIME)
                .limit(LINES_SHOWN)
                .toList();
        TextTable table = new TextTable("lrll");
        for (Summary.LineLoss loss : lines) {
            String text = Text.shortened(losses.lineText().getOrDefault(loss.line(), ""), TEXT_WIDTH);
            table.row(
                    "  line " + loss.line(),
                    seconds(loss.seconds()),
                    loss.limit().toString(),
                    text);
        }
        return lines.isEmpty() || summary.contents().timedPoints() ? "" : "Lines that lose most\n" + table;
    }

    private static String tip(TipFigures tip) {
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

    private String outcome() {
        StringBuilder text = new StringBuilder();
        summary.tracking()
                .ifPresent(tracking -> tracking.result().axes().forEach((axis, figures) -> {
                    if (figures.saturatedTicks() > 0) {
                        text.append("The " + axis + " drive was at its limit for "
                                + count(figures.saturatedTicks(), "tick") + ".\n");
                    }
                }));
        if (summary.fallbackStops() > 0) {
            text.append(
                    "A fallback stop is a full stop where no blend was found. It costs time, but breaks no limit.\n");
        }
        if (!verdict.passed()) {
            text.append("LIMITS BROKEN; do not use this motion:\n")
                    .append(verdict.toString().indent(2));
        }
        summary.fault().ifPresent(fault -> text.append("STOPPED: " + fault + "\n"));
        if (summary.succeeded()) {
            text.append("All limits held. ");
        }
        return text + "Planned in " + fixed(summary.planningSeconds(), 2) + " s"
                + (summary.contents().timedPoints() ? "" : ", with " + count(summary.fallbackStops(), "fallback stop"))
                + ".\n";
    }

    private static RunResult.AxisResult figures(Summary.Tracking tracking, Axis axis) {
        return Objects.requireNonNull(tracking.result().axes().get(axis));
    }

    private static String mm(double mm) {
        return fixed(mm, 1) + " mm";
    }

    /** An error too small to show is not claimed to be zero. */
    private static void error(TextTable table, String name, Peak worst, String unit) {
        double size = worst.value();
        table.row("  " + name, size > 0 && size < 0.00005 ? "<0.0001" : fixed(size, 4), unit, line(worst.line()));
    }

    private static String clock(double seconds) {
        long whole = Math.round(seconds);
        String hours = whole >= 3600 ? whole / 3600 + " h " : "";
        return whole < 60 ? "" : "(" + hours + whole / 60 % 60 + " min " + whole % 60 + " s)";
    }
}
