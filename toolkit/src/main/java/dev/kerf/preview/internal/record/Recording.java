package dev.kerf.preview.internal.record;

import dev.kerf.control.Servos;
import dev.kerf.gcode.Reading;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Kinematics.Rotation;
import dev.kerf.machine.internal.Digits;
import dev.kerf.report.Summary;
import java.io.File;
import java.util.DoubleSummaryStatistics;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.eclipse.collections.api.list.primitive.DoubleList;
import org.eclipse.collections.api.list.primitive.IntList;

/**
 * A finished recording, and the choices that the page and the picture share.
 *
 * @param visitTimes when each of {@code visitLines} starts, in seconds
 */
public record Recording(
        Summary summary,
        Servos servos,
        Decimator path,
        Decimator programmed,
        ChartSeries charts,
        Map<String, float[]> series,
        DoubleList visitTimes,
        IntList visitLines) {
    /** Work that is shallower than this share of its width is shown from the top. */
    private static final double FLAT = 0.03;

    /** Cuts that are this many times as long as the work is wide cover it on a screen. */
    private static final double DENSE = 100;

    /** Returns the program's name without its folders, which are no part of a page that is sent on. */
    public String name() {
        return new File(summary.name()).getName();
    }

    /** Returns how many moves or timed points the input holds. */
    public long moves() {
        return summary.contents().moves() + (summary.contents().timedPoints() ? 1 : 0);
    }

    /** Returns whether to show it on the part, with Z across and X up. */
    public boolean lathe() {
        return summary.reading().map(Reading::turning).orElse(false);
    }

    public double duration() {
        return path.get(path.size() - 1, Decimator.TIME);
    }

    public float[] series(String name) {
        return Objects.requireNonNull(series.get(name));
    }

    /** Returns the largest magnitude in a series. */
    public double peak(String name) {
        double peak = 0;
        for (float value : series(name)) {
            peak = Math.max(peak, Math.abs(value));
        }
        return peak;
    }

    public boolean cuts() {
        return peak("cut") + peak("turn") > 0;
    }

    /** Returns the top of the scale for one of the track's travels, in mm/s: that of the cuts, which rapids dwarf. */
    public double topSpeed(int travel) {
        double perMinute = 60
                * drawnRows()
                        .mapToDouble(row -> PathColumns.mean(path, row, travel))
                        .max()
                        .orElse(0);
        // A feed of 3000 that is met to a thousandth should read 3000.
        return Digits.roundUp(0.999 * perMinute, 2) / 60;
    }

    /** Returns whether the paths are those of the tool's tip on the part, as they are on a machine with kinematics. */
    public boolean showsTip() {
        return !servos.machine().kinematics().isEmpty();
    }

    /** Returns whether the tool has a direction worth showing. */
    public boolean showsDirection() {
        return servos.machine().kinematics().rotations().stream()
                .map(Rotation::axis)
                .anyMatch(axis -> charts.moves(axis) || servos.machine().start().get(axis) != 0);
    }

    /** With several rotary axes the place on the part depends on how they are stacked, which only kinematics tell. */
    public boolean turnsOneAxis() {
        return !lathe()
                && !showsTip()
                && Axis.ALL.stream()
                                .filter(Axis::isRotary)
                                .filter(charts::moves)
                                .count()
                        == 1;
    }

    /** Returns the travel whose speed the picture shows. */
    public int pictureTravel() {
        return turnsOneAxis() || showsTip() ? PathColumns.PART_TRAVEL : PathColumns.TRAVEL;
    }

    public boolean isFlat() {
        return !showsDirection() && spanOfCuts(Axis.Z) <= FLAT * Math.max(spanOfCuts(Axis.X), spanOfCuts(Axis.Y));
    }

    /** Returns whether the lines would run together into one blot, unless depth is shown by tints. */
    public boolean needsRelief() {
        int travel = pictureTravel();
        double length = drawnRows()
                .mapToDouble(row -> path.get(row, travel) - path.get(row - 1, travel))
                .sum();
        return !lathe()
                && !showsDirection()
                && length > DENSE * Math.hypot(spanOfCuts(Axis.X), spanOfCuts(Axis.Y))
                && spanOfCuts(Axis.Z) > 0;
    }

    /** The rows that end a cut, or all if nothing is cut. */
    private IntStream drawnRows() {
        boolean cuts = cuts();
        return IntStream.range(1, path.size()).filter(row -> !cuts || !PathColumns.isRapid(path, row));
    }

    private double spanOfCuts(Axis axis) {
        DoubleSummaryStatistics values = drawnRows()
                .flatMap(row -> IntStream.of(row - 1, row))
                .mapToDouble(row -> path.get(row, PathColumns.column(axis)))
                .summaryStatistics();
        return Math.max(0, values.getMax() - values.getMin());
    }
}
