package dev.kerf.fuzz;

import dev.kerf.config.TraceFile;
import dev.kerf.config.internal.table.PointsFile;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.plan.TimedCurve;
import dev.kerf.verify.Rules;
import dev.kerf.verify.TrajectoryChecker;
import java.io.ByteArrayInputStream;
import java.util.List;

/** Any bytes are refused in due form, or are timed points that can be fitted and a trace that can be judged. */
public final class CsvTarget {
    private static final Machine MILL = Machine.defaultMill();

    private CsvTarget() {}

    public static void fuzzerTestOneInput(byte[] input) {
        Refusals.allowed(() -> TimedCurve.fitted(
                MILL, PointsFile.read(new ByteArrayInputStream(input), "points.csv", Position.ZERO, warning -> {})));
        for (List<String> columns : List.of(List.<String>of(), List.of("t_ms", "-", "x_in"))) {
            Refusals.allowed(() -> {
                TrajectoryChecker checker = TrajectoryChecker.ofLimits(MILL, Rules.planned());
                TraceFile.Contents contents = TraceFile.read(
                        new ByteArrayInputStream(input), "trace.csv", columns, Position.ZERO, checker::accept);
                Rules.recorded(contents.resolution());
                checker.finish().toString();
                if (contents.clock() != null) {
                    contents.clock().require(MILL.period());
                }
            });
        }
    }
}
