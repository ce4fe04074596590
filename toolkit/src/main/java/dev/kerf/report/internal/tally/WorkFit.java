package dev.kerf.report.internal.tally;

import dev.kerf.config.MachineConfig;
import dev.kerf.gcode.Line;
import dev.kerf.gcode.Move;
import dev.kerf.gcode.Program;
import dev.kerf.gcode.Setup;
import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Diagnostic;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.machine.RefusedException;
import dev.kerf.machine.internal.Digits;
import dev.kerf.plan.internal.path.Flattener;
import dev.kerf.report.Input;
import dev.kerf.report.internal.SourceLines;
import java.io.IOException;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;

/**
 * Refuses a job that is longer than the travel, on a machine whose work offsets are not known. Points in different work
 * systems, or in machine coordinates, say nothing of each other. So the program is read with the zero of system n at n
 * times {@link #APART}, where each point shows by its size which system it is in.
 */
public final class WorkFit {
    /** In mm or degrees. */
    private static final double APART = 100_000;

    private static final int SYSTEMS = 9;

    /** In mm: how far an arc may be from the points that stand for it. */
    private static final double SAG = 0.001;

    private static final double ROUNDING = 1e-6;

    private final Machine machine;
    private final List<Axis> axes;

    // By axis and by system, of which 0 is the machine's own.
    private final DoubleSummaryStatistics[] ranges = new DoubleSummaryStatistics[Axis.COUNT * (SYSTEMS + 1)];

    private WorkFit(Machine machine) {
        this.machine = machine;
        Arrays.setAll(ranges, index -> new DoubleSummaryStatistics());
        axes = machine.axes().stream().filter(axis -> length(axis) < APART / 4).toList();
    }

    /**
     * Reads a rereadable program once more, unless the machine's work zero is known.
     *
     * @throws RefusedException naming the first move after which no work zero would do
     */
    public static void check(Input input, MachineConfig config) throws IOException {
        WorkFit fit = new WorkFit(config.machine());
        if (!config.machine().isWorkZeroKnown() && !fit.axes.isEmpty()) {
            Optional<Diagnostic> error = fit.read(input, config.setup());
            if (error.isPresent()) {
                throw SourceLines.locate(new RefusedException(error.get()), input);
            }
        }
    }

    private Optional<Diagnostic> read(Input input, Setup setup) throws IOException {
        Machine.Builder endless = machine.toBuilder().start(zeroOf(1));
        for (Axis axis : axes) {
            AxisLimits limits = machine.limits(axis);
            endless.axis(axis, AxisLimits.of(limits.velocity(), limits.acceleration(), limits.jerk()));
        }
        Setup.Builder apart = setup.toBuilder().warnings(warning -> {});
        for (int system = 1; system <= SYSTEMS; system++) {
            apart.workOffset(system, zeroOf(system));
        }
        try (Program program = input.openProgram(endless.build(), apart.build())) {
            while (program.hasNext()) {
                if (program.next() instanceof Move move) {
                    for (Axis axis : axes) {
                        double span = add(move, axis);
                        if (span > length(axis) + ROUNDING) {
                            return Optional.of(tooLong(move, axis, span));
                        }
                    }
                }
            }
            return Optional.empty();
        } catch (RefusedException ownError) {
            // The reading with the true offsets reports the program's errors, and in the program's own figures.
            return Optional.empty();
        }
    }

    /** Returns the span, so far, of the system in which the move ends. */
    private double add(Move move, Axis axis) {
        double start = move.start().get(axis);
        double end = move.end().get(axis);
        if (!(move instanceof Line) && system(start) == system(end)) {
            Flattener.of(move, SAG).forEachRemaining(point -> add(axis, point[axis.ordinal()]));
        }
        add(axis, start);
        return add(axis, end);
    }

    private double add(Axis axis, double value) {
        DoubleSummaryStatistics range = ranges[system(value) * Axis.COUNT + axis.ordinal()];
        range.accept(value);
        return range.getMax() - range.getMin();
    }

    private static int system(double value) {
        return (int) Math.max(0, Math.min(Math.rint(value / APART), SYSTEMS));
    }

    private Diagnostic tooLong(Move move, Axis axis, double span) {
        return Diagnostic.error(
                move.line(),
                "with this move the job spans " + Digits.significant(span, 7) + " " + axis.unit() + " of " + axis
                        + ", whose travel is " + Digits.significant(length(axis), 7) + "; no work zero fits it");
    }

    private double length(Axis axis) {
        return machine.limits(axis).max() - machine.limits(axis).min();
    }

    private Position zeroOf(int system) {
        Position zero = Position.ZERO;
        for (Axis axis : axes) {
            zero = zero.with(axis, system * APART);
        }
        return zero;
    }
}
