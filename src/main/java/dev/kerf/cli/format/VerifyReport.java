package dev.kerf.cli.format;

import static dev.kerf.report.internal.Formats.brief;
import static dev.kerf.report.internal.Formats.count;
import static dev.kerf.report.internal.Formats.fixed;
import static dev.kerf.report.internal.Formats.line;
import static dev.kerf.report.internal.Formats.percent;
import static dev.kerf.report.internal.Formats.seconds;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Machine;
import dev.kerf.report.internal.Formats;
import dev.kerf.report.internal.Text;
import dev.kerf.report.internal.TextTable;
import dev.kerf.report.internal.render.AxisPeak;
import dev.kerf.report.internal.render.JsonReport;
import dev.kerf.verify.Verdict;
import dev.kerf.verify.Verdict.Peak;
import dev.kerf.verify.Verdict.Violation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;

/**
 * The report of {@code verify}. Scripts rely on its JSON keys: add to them, and rename none.
 *
 * @param columns the axes that the trace holds
 * @param startTime the trace's first time in seconds, which every time in the report counts from
 * @param resolution the step to which positions were taken to be rounded, in mm or degrees
 */
public record VerifyReport(
        String name,
        Machine machine,
        List<Axis> columns,
        double startTime,
        double resolution,
        boolean hasProgram,
        Verdict verdict) {
    /** A limit counts as judged if rounding can hide no more than this share of it. */
    private static final double FAIR_BLUR = 0.01;

    private static final int SHOWN_OF_EACH_KIND = 5;

    /** A quantity that rounding blurs by {@code share} of an axis's limit. */
    private record Blur(String quantity, Axis axis, double share) {}

    /** The worst case under one rule of the finish. A figure with no unit is a share. */
    private record FinishFigure(String label, String key, String unit, Peak peak) {}

    /** What the user should know about how far the verdict goes. */
    public List<String> doubts() {
        List<String> doubts = new ArrayList<>();
        for (Blur blur : blurs()) {
            int decimals = (int) Math.ceil(-Math.log10(resolution * FAIR_BLUR / blur.share()) - 1e-9);
            doubts.add("too few decimals to judge " + blur.quantity() + ": rounding to " + brief(resolution)
                    + " can hide " + percent(blur.share()) + " of the " + blur.axis()
                    + " limit, so only an excess that is larger or lasts several ticks is found; record " + decimals
                    + " decimals");
        }
        List<String> absent = machine.axes().stream()
                .filter(axis -> !columns.contains(axis))
                .filter(axis -> verdict.violations().stream().anyMatch(violation -> violation.axis() == axis))
                .map(Axis::name)
                .toList();
        if (!absent.isEmpty()) {
            doubts.add("there is no column for " + String.join(", ", absent) + ", which counts as standing still");
        }
        if (verdict.broken().contains(Violation.Kind.START_POINT)) {
            doubts.add(
                    "the first row is not where the machine starts; if it should be, set [start] in the machine file");
        }
        return doubts;
    }

    public String text() {
        TextTable table = new TextTable("lrrlrrr").row("", "peak", "limit", "", "used", "at", hasProgram ? "line" : "");
        for (Axis axis : moving()) {
            for (AxisPeak use : AxisPeak.of(axis, machine, verdict)) {
                Peak peak = use.peak();
                String label = axis + " " + use.quantity();
                String share = percent(peak.value() / use.limit());
                table.row(
                        label, brief(peak.value()), brief(use.limit()), use.unit(), share, at(peak), line(peak.line()));
            }
        }
        if (hasProgram) {
            Peak feed = verdict.feedShare();
            Peak deviation = verdict.deviation();
            table.row("feed", "", "", "", percent(feed.value()), at(feed), line(feed.line()));
            table.row(
                    "path deviation", fixed(deviation.value(), 4), "", "mm", "", at(deviation), line(deviation.line()));
            Peak groove = verdict.grooveError();
            if (groove.line() > 0) {
                table.row("groove error", fixed(groove.value(), 4), "", "mm", "", at(groove), line(groove.line()));
            }
            for (FinishFigure figure : finishFigures()) {
                Peak peak = figure.peak();
                String size = figure.unit().isEmpty() ? percent(peak.value()) : fixed(peak.value(), 4);
                String time = peak.value() > 0 ? at(peak) : "";
                table.row(figure.label(), size, "", figure.unit(), "", time, line(peak.line()));
            }
        }
        return Text.shortened(name, 200) + " on " + Text.shortened(machine.name(), 60) + "\n"
                + count(verdict.ticks(), "sample") + ", " + brief(1000 * machine.period()) + " ms apart: "
                + seconds(verdict.duration()) + "\n\n"
                + (moving().isEmpty() ? "" : table + "\n")
                + (verdict.passed() ? passed() : failed()) + (hasProgram ? finish() : "");
    }

    public void fill(ObjectNode json) {
        json.put("trace", name)
                .put("machine", machine.name())
                .put("ok", verdict.passed())
                .put("samples", verdict.ticks())
                .put("period_s", machine.period())
                .put("duration_s", Formats.tidyTime(verdict.duration()))
                .put("resolution", resolution);
        ArrayNode unjudged = json.putArray("too_few_decimals_for");
        blurs().forEach(blur -> unjudged.add(blur.quantity()));
        if (hasProgram) {
            json.put("peak_feed_share", verdict.feedShare().value());
            JsonReport.putError("deviation", verdict.deviation(), json);
            JsonReport.putError("groove_error", verdict.grooveError(), json);
            fillFinish(json.putObject("finish"));
        }
        ObjectNode axes = json.putObject("axes");
        for (Axis axis : machine.axes()) {
            ObjectNode one = axes.putObject(axis.key())
                    .put("min", verdict.lowest().get(axis))
                    .put("max", verdict.highest().get(axis));
            for (AxisPeak use : AxisPeak.of(axis, machine, verdict)) {
                one.put("peak_" + use.quantity(), use.peak().value()).put("max_" + use.quantity(), use.limit());
            }
        }
        json.put("violation_count", verdict.violationCount());
        JsonReport.putViolations(onTraceClock(verdict.violations()), json.putArray("violations"));
    }

    private void fillFinish(ObjectNode json) {
        json.put("clean", verdict.finishFaults().isEmpty());
        for (FinishFigure figure : finishFigures()) {
            Peak peak = figure.peak();
            json.putObject(figure.key())
                    .put("value", peak.value())
                    .put("time_s", Formats.tidyTime(startTime + peak.time()))
                    .put("line", peak.line());
        }
        JsonReport.putViolations(onTraceClock(verdict.finishFaults()), json.putArray("faults"));
    }

    private List<FinishFigure> finishFigures() {
        return List.of(
                new FinishFigure("overshoot", "overshoot_mm", "mm", verdict.overshoot()),
                new FinishFigure("swing", "swing_mm", "mm", verdict.swing()),
                new FinishFigure("between junctions", "between_junctions_mm", "mm", verdict.steadyDeviation()),
                new FinishFigure("dip in speed", "dip_share", "", verdict.dip()),
                new FinishFigure("short of reversal", "short_of_reversal_mm", "mm", verdict.reversalShortfall()));
    }

    /** Says nothing of faults that have been listed as violations. */
    private String finish() {
        if (verdict.finishFaults().isEmpty()) {
            return verdict.passed() ? "The finish is clean.\n" : "";
        }
        List<Violation> faults = verdict.finishFaults().stream()
                .filter(fault -> !verdict.broken().contains(fault.kind()))
                .toList();
        return faults.isEmpty()
                ? ""
                : "The finish is not clean, which fails a trace only under --strict. The worst of each kind:\n"
                        + lines(worstOfEachKind(faults, 1));
    }

    private String passed() {
        String unjudged = blurs().stream().map(Blur::quantity).collect(Collectors.joining(" and "));
        return (hasProgram ? "No limit is broken, and the program is followed" : "No limit is broken")
                + (unjudged.isEmpty()
                        ? ""
                        : ", as far as the trace can show: it has too few decimals to judge " + unjudged)
                + (hasProgram ? ".\n" : ". The path and the feed need --program.\n");
    }

    /** The worst few of each kind, so that a thousand of one kind hide no other. */
    private String failed() {
        List<Violation> shown = worstOfEachKind(verdict.violations(), SHOWN_OF_EACH_KIND);
        return count(verdict.violationCount(), "violation")
                + (shown.size() < verdict.violationCount() ? ", and the worst of each kind (--json lists more)" : "")
                + ":\n"
                + lines(shown);
    }

    private static List<Violation> worstOfEachKind(List<Violation> all, int most) {
        return Arrays.stream(Violation.Kind.values())
                .flatMap(kind -> all.stream()
                        .filter(violation -> violation.kind() == kind)
                        .sorted(Comparator.comparingDouble(
                                violation -> -Math.abs(violation.value() - violation.limit())))
                        .limit(most))
                .sorted(Comparator.comparingDouble(Violation::time))
                .toList();
    }

    private String lines(List<Violation> violations) {
        return onTraceClock(violations).stream()
                .map(violation -> "  " + violation + "\n")
                .collect(Collectors.joining());
    }

    private List<Violation> onTraceClock(List<Violation> violations) {
        return violations.stream()
                .map(one -> new Violation(
                        one.kind(), one.axis(), startTime + one.time(), one.line(), one.value(), one.limit()))
                .toList();
    }

    /** An n-th difference of samples that are each off by half a step is off by 2^(n-1) steps at most. */
    private List<Blur> blurs() {
        List<Blur> blurs = new ArrayList<>();
        for (int order = 1; order <= 3; order++) {
            double noise = (1 << (order - 1)) * resolution / Math.pow(machine.period(), order);
            int index = order - 1;
            moving().stream()
                    .map(axis -> {
                        AxisPeak use = AxisPeak.of(axis, machine, verdict).get(index);
                        return new Blur(use.quantity(), axis, noise / use.limit());
                    })
                    .max(Comparator.comparingDouble(Blur::share))
                    .filter(blur -> blur.share() > FAIR_BLUR * (1 + 1e-9))
                    .ifPresent(blurs::add);
        }
        return blurs;
    }

    private List<Axis> moving() {
        return machine.axes().stream()
                .filter(axis -> verdict.highest().get(axis) > verdict.lowest().get(axis))
                .toList();
    }

    private String at(Peak peak) {
        return seconds(startTime + peak.time());
    }
}
