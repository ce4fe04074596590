package dev.kerf.plan.internal.play;

import dev.kerf.gcode.FeedControl;
import dev.kerf.gcode.Move;
import dev.kerf.plan.internal.span.Span;

/**
 * What the operator asks of the rate.
 *
 * @param feed the factor on programmed feeds
 * @param rapid the factor on rapids, at most 1
 * @param spindle a further factor on feeds per revolution
 */
record RateDemand(boolean hold, double feed, double rapid, double spindle) {
    static final RateDemand AS_PROGRAMMED = new RateDemand(false, 1, 1, 1);

    /** The highest rate at which a span may be played. */
    double cap(Span span) {
        Move move = span.move();
        if (move == null || span.duration() == 0) {
            return 1;
        }
        FeedControl feedControl = move.feedControl();
        boolean locked = feedControl.locks(FeedControl.Control.FEED_OVERRIDE);
        if (move.feed().isRapid()) {
            return locked ? 1 : rapid;
        }
        return Math.min(1, (locked ? 1 : feed) * (feedControl.isPerRevolution() ? spindle : 1) / span.feedScale());
    }
}
