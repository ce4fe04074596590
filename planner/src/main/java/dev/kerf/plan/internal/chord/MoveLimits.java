package dev.kerf.plan.internal.chord;

import dev.kerf.gcode.Feed;
import dev.kerf.gcode.Line;
import dev.kerf.gcode.Move;
import dev.kerf.gcode.PathMode;
import dev.kerf.gcode.TipMove;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Machine;
import dev.kerf.plan.internal.path.Flattener;
import dev.kerf.plan.internal.path.TipChords;

/**
 * What one move demands of the motion along it.
 *
 * @param source the program's move
 * @param move the same, or for a tip's move the line, arc or spline that the motors make, if they make one
 * @param programmedTolerance how far the tool may leave the move, mm; less where more would let a G93 swing lose its time
 * @param tolerance how far the motors may leave it, which for a tip's move may be less: see {@link TipTolerance}
 * @param rotaryScale the least mm that a degree must count for in that distance
 * @param sag how far the move's chords may be from it, mm
 * @param askedFeed the speed of XYZ together that the program asks for, mm/s
 * @param totalFeed the most speed of all six axes together, counting a degree as a millimetre
 * @param feedScale the override that both feeds include
 * @param pathVelocity the machine's cap on the speed of XYZ together, which no override raises
 */
public record MoveLimits(
        Move source,
        Move move,
        double programmedTolerance,
        double tolerance,
        double rotaryScale,
        double sag,
        double askedFeed,
        double totalFeed,
        double feedScale,
        double pathVelocity) {
    /** mm: what staying on the path comes to. No machine can follow a jump in curvature exactly without stopping. */
    public static final double ON_PATH = 1e-4;

    /** The share of the tolerance that holds away from junctions. */
    public static final double FAR_SHARE = 0.1;

    /** The share of the tolerance within which a vertex counts as a repeat of the one before it. */
    public static final double REPEAT_SHARE = 0.002;

    /** Under G93, XYZ may have this share of the whole speed even where they barely move, so that blends can end. */
    private static final double LEAST_LINEAR_SHARE = 0.05;

    /** mm: a smooth curve through chords passes their hull by their sag, which must be well within the room for that. */
    private static final double MOST_SAG = 2.5e-4;

    private static final double NO_FEED = Double.POSITIVE_INFINITY;

    /** mm: coarse chords give a swing's mean speed, which only stands in until its chords have their own. */
    private static final double ROUGH_SAG = 0.1;

    public static MoveLimits of(Move source, Machine machine) {
        boolean blends = source.mode().kind() == PathMode.Kind.BLEND;
        double programmed = TipTolerance.usable(source, machine);
        Move move = source instanceof TipMove tip ? tip.onMotors().orElse(tip) : source;
        TipTolerance.Share share = TipTolerance.least(source, programmed, machine);
        double tolerance = share.tolerance();
        double scale = share.rotaryScale();
        double far = blends ? FAR_SHARE * tolerance : tolerance;
        double sag =
                move instanceof Line ? 0 : Math.min(Math.max(0.01 * tolerance, 2e-5), Math.min(MOST_SAG, 0.2 * far));
        Feed feed = move.feed();
        double asked = feed.value();
        double total = NO_FEED;
        if (move instanceof TipMove tip && tip.swings()) {
            asked = NO_FEED;
            total = feed.isRapid() ? NO_FEED : meanSpeed(tip);
        } else if (feed.kind() == Feed.Kind.TIME) {
            double linear = 0;
            total = Double.MIN_NORMAL;
            double[] from = move.start().toArray();
            for (Flattener points = Flattener.of(move, sag); points.hasNext(); ) {
                double[] to = points.next();
                linear += Chord.distance(from, to, Chord.LINEAR_AXES);
                total += Chord.distance(from, to, Axis.COUNT);
                from = to;
            }
            asked = Math.max(linear, LEAST_LINEAR_SHARE * total) / feed.value();
            total /= feed.value();
        } else if (turnsOnly(move)) {
            total = asked;
        }
        return new MoveLimits(source, move, programmed, tolerance, scale, sag, asked, total, 1, machine.pathVelocity());
    }

    /** The most speed of XYZ together, mm/s. */
    public double linearFeed() {
        return askedFeed < pathVelocity ? askedFeed : pathVelocity;
    }

    private static boolean turnsOnly(Move move) {
        return move instanceof Line
                && move.start().x() == move.end().x()
                && move.start().y() == move.end().y()
                && move.start().z() == move.end().z();
    }

    private static double meanSpeed(TipMove move) {
        double length = Double.MIN_NORMAL;
        double seconds = 0;
        double[] from = move.start().toArray();
        for (TipChords chords = new TipChords(move, ROUGH_SAG); chords.hasNext(); ) {
            double[] to = chords.next();
            length += Chord.distance(from, to, Axis.COUNT);
            seconds += chords.seconds();
            from = to;
        }
        return length / seconds;
    }

    /**
     * The limits of the latest of a swing's chords. The motors' speed for a steady tip changes along it, and the lower of the speeds
     * at its ends counts. The lengths of its two halves tell those.
     */
    MoveLimits along(TipChords chords, double[] from, double[] to) {
        if (totalFeed == NO_FEED) {
            return this;
        }
        double[] middle = chords.middle();
        double change = Chord.distance(from, middle, Axis.COUNT) - Chord.distance(middle, to, Axis.COUNT);
        double length = Chord.distance(from, to, Axis.COUNT);
        double least = Math.max(Math.max(length - 2 * Math.abs(change), length / 2), Double.MIN_NORMAL);
        return withFeeds(askedFeed, least / chords.seconds(), feedScale);
    }

    /** Whether this is one of the {@link FeedSteps} of a move, other than the fastest. */
    public boolean isFeedStep() {
        return askedFeed < move.feed().value() * feedScale && FeedSteps.isFor(move.feedControl());
    }

    MoveLimits slowedTo(double feed) {
        return withFeeds(feed, totalFeed, feedScale);
    }

    MoveLimits with(TipTolerance.Share share) {
        return new MoveLimits(
                source,
                move,
                programmedTolerance,
                share.tolerance(),
                share.rotaryScale(),
                sag,
                askedFeed,
                totalFeed,
                feedScale,
                pathVelocity);
    }

    /** Whether this is a tip's move in which a rotary axis turns. */
    boolean swings() {
        return move instanceof TipMove tip && tip.swings();
    }

    /** The time that the feed allows for a straight step; zero for a rapid. */
    public double secondsAtFeed(double[] from, double[] to) {
        double linear = linearFeed() == NO_FEED ? 0 : Chord.distance(from, to, Chord.LINEAR_AXES) / linearFeed();
        return totalFeed == NO_FEED ? linear : Math.max(linear, Chord.distance(from, to, Axis.COUNT) / totalFeed);
    }

    /** How many times longer a chord of another move would take at this one's feed. */
    public double slows(Chord other) {
        return secondsAtFeed(other.start, other.end) / other.seconds;
    }

    public boolean hasFeedOf(MoveLimits other) {
        return askedFeed == other.askedFeed && totalFeed == other.totalFeed;
    }

    public boolean blends() {
        return move.mode().kind() == PathMode.Kind.BLEND;
    }

    MoveLimits withFeedScale(double scale) {
        double factor = scale / feedScale;
        return withFeeds(askedFeed * factor, totalFeed * factor, scale);
    }

    private MoveLimits withFeeds(double asked, double total, double scale) {
        return new MoveLimits(
                source, move, programmedTolerance, tolerance, rotaryScale, sag, asked, total, scale, pathVelocity);
    }
}
