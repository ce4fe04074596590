package dev.kerf.cli;

import dev.kerf.machine.Axis;
import dev.kerf.plan.Setpoint;
import java.io.IOException;

/** One tick of a job, filled in place. The arrays are indexed by {@link Axis#ordinal()}. */
final class Sample {
    Setpoint setpoint = new Setpoint();
    final double[] reference = new double[Axis.COUNT];

    // These stay zero in a plan.
    final double[] actual = new double[Axis.COUNT];
    final double[] effort = new double[Axis.COUNT];
    double contourError;
    int contourLine;

    /** Sees every tick. */
    interface Listener {
        Listener NONE = sample -> {};

        void accept(Sample sample) throws IOException;
    }
}
