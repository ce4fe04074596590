package dev.kerf.report.internal.tally;

import dev.kerf.config.internal.table.PointsFile;
import dev.kerf.machine.Diagnostic;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.machine.RefusedException;
import dev.kerf.plan.Setpoint;
import dev.kerf.plan.TimedCurve;
import dev.kerf.plan.TimedPoint;
import dev.kerf.report.Input;
import dev.kerf.report.Summary;
import dev.kerf.report.internal.SourceLines;
import dev.kerf.run.meter.ContourMeter;
import dev.kerf.verify.Rules;
import dev.kerf.verify.TrajectoryChecker;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.function.Consumer;

/** A table of timed points. The curve through them is the programmed path. */
public record PointsSource(List<TimedPoint> points, TimedCurve curve, Machine machine) implements Source {
    private static final int MOST_HOURS = 1000;
    private static final int PROJECTION_STEPS = 3;

    public static PointsSource read(Input file, Machine machine, boolean fitTime, Consumer<Diagnostic> warnings)
            throws IOException {
        List<TimedPoint> points;
        try (InputStream content = file.open()) {
            points = PointsFile.read(content, file.name(), machine.start(), warnings);
        }
        TimedCurve curve = fitTime ? TimedCurve.fitted(machine, points) : TimedCurve.through(machine, points);
        if (curve.duration() > MOST_HOURS * 3600) {
            throw new RefusedException(Diagnostic.error(
                    points.get(points.size() - 1).line(),
                    "the motion takes more than " + MOST_HOURS + " hours; check that t is in seconds"));
        }
        SourceLines.locate(curve.warnings(), file).forEach(warnings);
        return new PointsSource(List.copyOf(points), curve, curve.trajectory().machine());
    }

    @Override
    public List<Diagnostic> motionWarnings() {
        return curve.warnings();
    }

    @Override
    public Motion start() {
        Summary.Contents contents = new Summary.Contents(true, points.size() - 1L, 0, 0, curve.stretch());
        Judge judge = new Judge(
                TrajectoryChecker.ofLimits(machine, Rules.planned()),
                new ContourMeter(this::distance),
                time -> time / curve.duration(),
                () -> contents);
        return new Motion(curve.trajectory(), judge, null);
    }

    /** Slides along the curve from the reference to the point nearest to the tool, by Gauss-Newton steps. */
    private double distance(double[] actual, Setpoint reference) {
        double tick = machine.period();
        double time = reference.time();
        double nearest = Double.POSITIVE_INFINITY;
        for (int step = 0; step <= PROJECTION_STEPS; step++) {
            Position here = curve.positionAt(time);
            double x = actual[0] - here.x();
            double y = actual[1] - here.y();
            double z = actual[2] - here.z();
            nearest = Math.min(nearest, Math.sqrt(x * x + y * y + z * z));
            Position ahead = curve.positionAt(time + tick);
            double dx = ahead.x() - here.x();
            double dy = ahead.y() - here.y();
            double dz = ahead.z() - here.z();
            double ticks = (x * dx + y * dy + z * dz) / (dx * dx + dy * dy + dz * dz);
            if (!Double.isFinite(ticks)) {
                break;
            }
            time = Math.max(0, Math.min(time + ticks * tick, curve.duration()));
        }
        return nearest;
    }
}
