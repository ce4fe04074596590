package dev.kerf.preview.internal.svg;

import dev.kerf.machine.internal.Digits;
import dev.kerf.preview.internal.record.Recording;
import dev.kerf.preview.internal.record.Series;
import dev.kerf.preview.internal.svg.SvgPicture.Box;
import java.util.List;
import java.util.stream.Stream;

/**
 * Draws the programmed and the actual feed over time. Rapids are a grey area that may run off the top.
 *
 * @param top mm/s at the top edge
 */
record SvgFeedChart(Svg svg, Recording recording, Box box, double top) {
    private static final String PROGRAMMED = "#f7cd78";
    private static final String ACTUAL = "#0072b2";
    private static final String RAPIDS = "#dde1e6";

    static void draw(Svg svg, Recording recording, Box box) {
        double fastest = Stream.of("cut", "feed", "turn", "turnFeed")
                .mapToDouble(recording::peak)
                .max()
                .orElseThrow();
        double top = 1.08 * Math.max(1e-3, recording.cuts() ? fastest : recording.peak("rapid"));
        SvgFeedChart chart = new SvgFeedChart(svg, recording, box, top);
        chart.trace("rapid").fill(svg, RAPIDS);
        chart.drawAxes();
        chart.trace("feed", "turnFeed").stroke(svg, PROGRAMMED, 4, 0);
        chart.trace("cut", "turn").stroke(svg, ACTUAL, 1.3, 0);
        double y = box.top() - 12;
        svg.label(box.left() - 40, y, "start", "Feed, mm/min");
        if (recording.peak("turn") > 0) {
            svg.label(box.right(), y, "end", "In degrees a minute where only rotary axes move");
        }
        List<String> colours = List.of(PROGRAMMED, ACTUAL, RAPIDS);
        List<String> names = List.of("programmed", "actual", "rapid");
        double[] lefts = {70, 185, 260};
        for (int i = 0; i < lefts.length; i++) {
            double x = box.left() + lefts[i];
            svg.line(x, y - 4, x + 14, y - 4, colours.get(i), 3);
            svg.label(x + 21, y, "start", names.get(i));
        }
    }

    private void drawAxes() {
        double feedStep = Svg.roundStep(60 * top / 5);
        for (int i = 0; i * feedStep <= 60 * top; i++) {
            double y = y(i * feedStep / 60);
            svg.line(box.left(), y, box.right(), y, Svg.RULE, 1);
            svg.label(box.left() - 6, y + 4, "end", Digits.significant(i * feedStep, 3));
        }
        double duration = Math.max(recording.duration(), 1e-3);
        double seconds = duration > 3 * 3600 ? 3600 : duration > 300 ? 60 : 1;
        String unit = seconds == 1 ? " s" : seconds == 60 ? " min" : " h";
        double step = Svg.roundStep(duration / seconds / 10);
        for (int i = 0; i * step * seconds <= duration; i++) {
            double x = box.left() + box.width() * i * step * seconds / duration;
            svg.line(x, box.bottom(), x, box.bottom() + 4, Svg.MUTED, 1);
            svg.label(x, box.bottom() + 17, "middle", Digits.significant(i * step, 3) + unit);
        }
    }

    /** The greatest of some series, with the extremes of each pixel, from the base line and back to it. */
    private SvgPathData trace(String... names) {
        Series thinned = new Series(4 * (int) box.width(), false);
        for (int i = 0; i < recording.series(names[0]).length; i++) {
            float value = 0;
            for (String name : names) {
                value = Math.max(value, recording.series(name)[i]);
            }
            thinned.add(value);
        }
        float[] points = thinned.finish();
        SvgPathData pen = new SvgPathData();
        pen.lineTo(box.left(), box.bottom());
        for (int i = 0; i < points.length; i++) {
            boolean level = i > 0 && i < points.length - 1 && points[i - 1] == points[i] && points[i] == points[i + 1];
            if (!level) {
                pen.lineTo(box.left() + box.width() * i / (points.length - 1), y(points[i]));
            }
        }
        pen.lineTo(box.right(), box.bottom());
        return pen;
    }

    private double y(double speed) {
        return box.bottom() - box.height() * Math.min(1, speed / top);
    }
}
