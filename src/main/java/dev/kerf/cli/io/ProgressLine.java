package dev.kerf.cli.io;

import dev.kerf.report.Job.Progress;
import java.time.Duration;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** A progress bar on standard error. It appears only on a terminal and once the work proves long, and leaves no trace. */
public final class ProgressLine implements Progress {
    private static final Duration PATIENCE = Duration.ofSeconds(1);
    private static final int STEPS = 1000;
    private static final int WIDTH = 78;
    private static final int REDRAW_MS = 200;

    private final Terminal terminal;
    private final long started = System.nanoTime();
    private @Nullable ProgressBar bar;
    private boolean closed;

    public ProgressLine(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public void reading(int line) {
        if (isDue()) {
            terminal.showStatus("Reading line " + line);
        }
    }

    private boolean isDue() {
        return terminal.isInteractive() && System.nanoTime() - started > PATIENCE.toNanos();
    }

    /** A pipe has no known end, and gets no bar. */
    @Override
    public void moving(double share, int line) {
        if (bar == null && !Double.isNaN(share) && isDue()) {
            bar = new ProgressBarBuilder()
                    .setInitialMax(STEPS)
                    .startsFrom(0, Duration.ofNanos(System.nanoTime() - started))
                    .setStyle(ProgressBarStyle.ASCII)
                    .setUpdateIntervalMillis(REDRAW_MS)
                    .setConsumer(new DelegatingProgressBarConsumer(this::draw, WIDTH))
                    .build();
        }
        if (bar != null) {
            bar.stepTo((long) (Math.min(1, share) * STEPS)).setExtraMessage("line " + line);
        }
    }

    /** Called on the bar's own thread. */
    private synchronized void draw(String text) {
        if (!closed) {
            terminal.showStatus(text.replaceFirst(" *\\d+/" + STEPS, ""));
        }
    }

    @Override
    public void close() {
        synchronized (this) {
            closed = true;
        }
        if (bar != null) {
            bar.close();
            bar = null;
        }
        terminal.clearStatus();
    }
}
