package dev.kerf.report.internal.tally;

import dev.kerf.gcode.Program;
import dev.kerf.gcode.Reading;
import dev.kerf.machine.Diagnostic;
import dev.kerf.machine.Machine;
import dev.kerf.plan.Trajectory;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Where a job's motion comes from. */
public sealed interface Source permits ProgramSource, PointsSource {
    /** Returns the machine, with the start that this motion has. */
    Machine machine();

    /** Returns how the text of a program was understood. */
    default Optional<Reading> reading() {
        return Optional.empty();
    }

    /** Returns the warnings about the motion itself. */
    default List<Diagnostic> motionWarnings() {
        return List.of();
    }

    /** Starts a new reading of the motion. */
    Motion start() throws IOException;

    /** One reading of the motion, and its judge. Timed points have no {@code program}. */
    record Motion(
            Trajectory trajectory, Judge judge, @Nullable Program program) implements AutoCloseable {
        @Override
        public void close() {
            try (program) {
                trajectory.close();
            }
        }
    }
}
