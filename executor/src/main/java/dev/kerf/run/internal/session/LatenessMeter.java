package dev.kerf.run.internal.session;

import dev.kerf.run.SessionTiming;
import java.util.concurrent.atomic.AtomicLong;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.SingleWriterRecorder;

/** Counts how late the ticks were. */
final class LatenessMeter {
    private static final long MOST_RECORDED_NANOS = 3_600_000_000_000L;
    private static final int DIGITS = 2;

    private final double periodNanos;

    /** Its writer is wait-free, and with a fixed range it allocates nothing. */
    private final SingleWriterRecorder recorder = new SingleWriterRecorder(MOST_RECORDED_NANOS, DIGITS);

    private final Histogram lateness = new Histogram(MOST_RECORDED_NANOS, DIGITS);
    private final AtomicLong overruns = new AtomicLong();

    LatenessMeter(double period) {
        periodNanos = period * 1e9;
    }

    /** For the servo thread: notes how late a tick started and how long it took, in nanoseconds. */
    void add(long late, long took) {
        recorder.recordValue(Math.max(0, Math.min(late, MOST_RECORDED_NANOS)));
        if (late + took > periodNanos) {
            overruns.incrementAndGet();
        }
    }

    synchronized SessionTiming timing(long ticks, SessionFeed.Counts counts, int pauses, long lostTicks) {
        lateness.add(recorder.getIntervalHistogram());
        return new SessionTiming(
                ticks,
                overruns.get(),
                lateness.getValueAtPercentile(50) / 1e9,
                lateness.getValueAtPercentile(99) / 1e9,
                lateness.getValueAtPercentile(99.9) / 1e9,
                lateness.getMaxValue() / 1e9,
                counts.inputStops(),
                counts.planningStops(),
                pauses,
                counts.fallbackStops(),
                counts.planningSeconds(),
                lostTicks);
    }
}
