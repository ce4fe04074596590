package dev.kerf.plan.internal.sync;

import dev.kerf.plan.internal.span.Standstill;

/** One tick of the plan that stands for a task. It is where the task ends, so after a pass the plan's position jumps. */
public final class SyncPoint extends Standstill {
    /** The length of a sync point's span. At any rate one tick reaches its end, which is a point of rest. */
    public static final double SECONDS = 1e-12;

    public final SyncTask task;

    public SyncPoint(SyncTask task, double[] position) {
        super(position);
        this.task = task;
    }
}
