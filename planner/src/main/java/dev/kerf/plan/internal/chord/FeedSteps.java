package dev.kerf.plan.internal.chord;

import dev.kerf.gcode.FeedControl;
import dev.kerf.gcode.FeedControl.SurfaceSpeed;
import dev.kerf.machine.Axis;
import dev.kerf.plan.internal.path.Flattener;
import org.jspecify.annotations.Nullable;

/** Cuts a move that is fed per revolution under G96 into chords so short that each can have one feed, that of its slower end. */
final class FeedSteps {
    /** The radius changes by this share along a chord, so the feed falls short by half of it on average. */
    private static final double STEP = 0.0015;

    /** mm: the least change of radius along a chord, which bounds their number near the spindle's axis. */
    private static final double LEAST_STEP = 0.005;

    private final MoveLimits whole;
    private final SurfaceSpeed surface;
    private final Flattener points;
    private double[] from;
    private double[] reached;
    private double[] to;

    private FeedSteps(MoveLimits whole, SurfaceSpeed surface) {
        this.whole = whole;
        this.surface = surface;
        points = Flattener.of(whole.move(), whole.sag());
        to = whole.move().start().toArray();
        reached = to;
        from = to;
    }

    static boolean isFor(FeedControl feedControl) {
        return feedControl.isPerRevolution() && feedControl.surfaceSpeed() != null;
    }

    /** Null unless the move's feed varies. */
    static @Nullable FeedSteps of(MoveLimits limits) {
        FeedControl feedControl = limits.move().feedControl();
        SurfaceSpeed surface = feedControl.surfaceSpeed();
        return surface != null && feedControl.isPerRevolution() && !limits.swings()
                ? new FeedSteps(limits, surface)
                : null;
    }

    boolean hasNext() {
        return reached != to || points.hasNext();
    }

    /** The end of the next chord. */
    double[] next() {
        from = reached;
        to = reached == to ? points.next() : to;
        double way = to[0] - from[0];
        double radius = Math.abs(from[0] - surface.centre());
        // Within this radius the spindle is at its top speed.
        double flat = surface.mmPerMinute() / (2 * Math.PI * surface.topSpeed());
        double step = Math.max(LEAST_STEP, STEP * radius);
        step = radius < flat ? Math.max(step, flat - Math.signum(way) * (from[0] - surface.centre())) : step;
        if (Math.abs(way) <= 1.5 * step) {
            reached = to;
        } else {
            reached = new double[Axis.COUNT];
            for (int axis = 0; axis < Axis.COUNT; axis++) {
                reached[axis] = from[axis] + (to[axis] - from[axis]) * step / Math.abs(way);
            }
        }
        return reached.clone();
    }

    /** The limits of the latest chord. */
    MoveLimits limits() {
        double speed = Math.min(surface.speedAt(from[0]), surface.speedAt(reached[0]));
        double feed = whole.move().feedControl().gearing().pitch() * speed / 60;
        return feed < whole.askedFeed() ? whole.slowedTo(feed) : whole;
    }
}
