package dev.kerf.report.internal.render;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kerf.report.internal.Formats;
import dev.kerf.report.internal.TextTable;
import dev.kerf.run.SessionTiming;
import java.util.OptionalDouble;

/** How well a session kept real time, as text and as the JSON object {@code realtime}. */
public final class TimingReport {
    private TimingReport() {}

    /** An output that keeps a lead keeps the deadlines itself, so there only the {@code leastLead} and the pauses matter. */
    public static String text(SessionTiming timing, OptionalDouble leastLead) {
        TextTable table = new TextTable("lr").row("Real time: ticks", Formats.grouped(timing.ticks()));
        if (leastLead.isPresent()) {
            table.row("  least lead", millis(leastLead.getAsDouble()))
                    .row("  pauses, as Kerf was late", Formats.grouped(timing.pauses()));
        } else {
            table.row("  lateness, median", millis(timing.medianLateness()))
                    .row("  lateness, 99%", millis(timing.lateness99()))
                    .row("  lateness, 99.9%", millis(timing.lateness999()))
                    .row("  lateness, worst", millis(timing.maxLateness()))
                    .row("  overruns", Formats.grouped(timing.overruns()));
        }
        table.row("  stops for late input", Formats.grouped(timing.inputStops()))
                .row("  stops for late planning", Formats.grouped(timing.planningStops()));
        if (timing.lostTicks() > 0) {
            table.row("  ticks lost to slow output", Formats.grouped(timing.lostTicks()));
        }
        return table.toString();
    }

    public static void fill(SessionTiming timing, OptionalDouble leastLead, ObjectNode json) {
        ObjectNode figures = json.putObject("realtime")
                .put("ticks", timing.ticks())
                .put("lateness_p50_s", timing.medianLateness())
                .put("lateness_p99_s", timing.lateness99())
                .put("lateness_p999_s", timing.lateness999())
                .put("lateness_max_s", timing.maxLateness())
                .put("overruns", timing.overruns())
                .put("input_stops", timing.inputStops())
                .put("planning_stops", timing.planningStops())
                .put("fallback_stops", timing.fallbackStops())
                .put("planning_s", timing.planningSeconds())
                .put("lost_ticks", timing.lostTicks());
        leastLead.ifPresent(
                lead -> figures.put("least_lead_s", Formats.tidyTime(lead)).put("pauses", timing.pauses()));
    }

    private static String millis(double seconds) {
        return Formats.fixed(seconds * 1e3, 3) + " ms";
    }
}
