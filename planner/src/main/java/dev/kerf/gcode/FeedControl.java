package dev.kerf.gcode;

import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What has a say in a move's speed besides its feed: the spindle and the operator.
 *
 * @param surfaceSpeed null unless G96 is in force. A feed per revolution then varies along the move, and its {@link Feed} is
 *     the highest.
 * @param locks the operator's controls that M49 to M53 or a cycle have locked out. A thread or a tap ignores them all anyway.
 */
public record FeedControl(Gearing gearing, @Nullable SurfaceSpeed surfaceSpeed, Set<Control> locks) {
    /** The move goes at its feed, unless the operator says otherwise. */
    public static final FeedControl FREE = new FeedControl(Gearing.NONE, null, Set.of());

    /** The operator's controls. */
    public enum Control {
        /** That of feeds and that of rapids. */
        FEED_OVERRIDE,
        SPINDLE_OVERRIDE,
        FEED_HOLD
    }

    /** Keeps its own copy of the set. */
    public FeedControl {
        locks = Set.copyOf(locks);
    }

    /** Returns the feed control of a move that is geared to the spindle, and no more. */
    public static FeedControl geared(Gearing gearing) {
        return new FeedControl(gearing, null, Set.of());
    }

    /** Returns whether a control is locked out. */
    public boolean locks(Control control) {
        return !locks.isEmpty() && locks.contains(control);
    }

    /** Returns whether the move is fed per revolution. */
    public boolean isPerRevolution() {
        return gearing.kind() == Gearing.Kind.FEED;
    }

    // Written out, because a record's own is slow to link, and slow to run until it is fully compiled.
    @Override
    public boolean equals(@Nullable Object other) {
        return this == other
                || (other instanceof FeedControl that
                        && Objects.equals(gearing, that.gearing)
                        && Objects.equals(surfaceSpeed, that.surfaceSpeed)
                        && locks.equals(that.locks));
    }

    @Override
    public int hashCode() {
        return Objects.hash(gearing, surfaceSpeed, locks);
    }

    /**
     * How a move is tied to the spindle. A thread or a tap is a straight move, and has gone {@code pitch} times (θ − {@code
     * startAngle}) when the spindle's angle is θ, give or take whole revolutions. Angles are in revolutions, and grow under M3.
     *
     * @param pitch the distance along the move for each revolution, in mm; negative if the spindle turns as under M4
     * @param startAngle the angle at which the groove passes through the move's start
     */
    public record Gearing(Kind kind, double pitch, double startAngle) {
        /** The move takes no notice of the spindle. */
        public static final Gearing NONE = new Gearing(Kind.NONE, 0, 0);

        /** The ways to tie a move to the spindle. */
        public enum Kind {
            NONE,
            /** G95: the feed follows the spindle's speed. */
            FEED,
            /** The axes follow the spindle's angle. Thread moves in a row, at one spindle speed, make one pass. */
            THREAD,
            /** A stroke of a rigid tap that another follows. The spindle starts and stops with the axes. */
            TAP,
            /** The stroke that takes the tap out for good. */
            TAP_OUT
        }

        /** Refuses a pitch of zero, unless the move is not geared. */
        public Gearing {
            if ((pitch == 0) != (kind == Kind.NONE) || !Double.isFinite(pitch + startAngle)) {
                throw new IllegalArgumentException(kind + " cannot have a pitch of " + pitch + " from " + startAngle);
            }
        }

        /** Returns whether the move is a thread or a tap, whose place depends on the spindle's angle. */
        public boolean followsAngle() {
            return kind != Kind.NONE && kind != Kind.FEED;
        }

        /** Returns whether the move is a stroke of a rigid tap. */
        public boolean taps() {
            return kind == Kind.TAP || kind == Kind.TAP_OUT;
        }
    }

    /**
     * G96: the spindle turns faster as the tool nears its axis, so that the work passes the tool at one speed.
     *
     * @param mmPerMinute that speed
     * @param centre the machine's X when the tool is on the spindle's axis, in mm
     * @param topSpeed in rev/min
     */
    public record SurfaceSpeed(double mmPerMinute, double centre, double topSpeed) {
        /** Refuses speeds that are not positive and finite. */
        public SurfaceSpeed {
            if (!(mmPerMinute > 0 && topSpeed > 0 && Double.isFinite(mmPerMinute + centre + topSpeed))) {
                throw new IllegalArgumentException("a surface speed and its top speed must be positive and finite, not "
                        + mmPerMinute + " and " + topSpeed);
            }
        }

        /** Returns the spindle's speed in rev/min when the machine's X is at {@code x} mm. */
        public double speedAt(double x) {
            return Math.min(topSpeed, mmPerMinute / (2 * Math.PI * Math.abs(x - centre)));
        }
    }
}
