package dev.kerf.run.meter;

import dev.kerf.run.StepResponse;
import java.util.OptionalDouble;

/** Gathers the figures of a {@link StepResponse}, tick by tick. */
public final class StepTally {
    private final double period;
    private final double centre;
    private final double band;
    private long tick = -1;
    private long firstTenth = -1;
    private long lastTenth = -1;
    private long lastOutside = -1;
    private double furthest;
    private double peakEffort;
    private double peakSpeed;
    private double peakError;
    private double lastError;

    /** The response has settled once its error stays within {@code band} of {@code centre}. */
    public StepTally(double period, double centre, double band) {
        this.period = period;
        this.centre = centre;
        this.band = band;
    }

    /** {@code progress} is 0 before the step, and 1 once it is made. */
    public void add(double progress, double error, double effort, double speed) {
        tick++;
        firstTenth = firstTenth < 0 && progress >= 0.1 ? tick : firstTenth;
        lastTenth = lastTenth < 0 && progress >= 0.9 ? tick : lastTenth;
        lastOutside = Math.abs(error - centre) <= band ? lastOutside : tick;
        furthest = Math.max(furthest, progress);
        peakEffort = Math.max(peakEffort, Math.abs(effort));
        peakSpeed = Math.max(peakSpeed, Math.abs(speed));
        peakError = Math.max(peakError, Math.abs(error));
        lastError = error;
    }

    public StepResponse response() {
        // An oscillation passes through the band too, so the error must have stayed there for the last fifth.
        boolean settled = lastOutside < 0.8 * tick;
        return new StepResponse(
                lastTenth < 0 ? OptionalDouble.empty() : OptionalDouble.of((lastTenth - firstTenth) * period),
                Math.max(0, furthest - 1),
                settled ? OptionalDouble.of((lastOutside + 1) * period) : OptionalDouble.empty(),
                band,
                peakEffort,
                peakSpeed,
                peakError,
                lastError,
                tick * period);
    }
}
