package dev.kerf.report.internal.tally;

import dev.kerf.report.Summary;
import dev.kerf.run.meter.ContourMeter;
import dev.kerf.verify.TrajectoryChecker;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;

/**
 * Judges one pass through a job's motion.
 *
 * @param contour measures the distance from the programmed path
 * @param progress gives the share that is done at a time in seconds, from 0 to 1; NaN if the end is not known
 * @param contents gives what the input holds, or has held so far if it is a pipe
 */
public record Judge(
        TrajectoryChecker checker,
        ContourMeter contour,
        DoubleUnaryOperator progress,
        Supplier<Summary.Contents> contents) {}
