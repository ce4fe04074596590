package dev.kerf.gcode.internal.lathe;

import dev.kerf.gcode.internal.state.Vector2;
import java.util.List;

/** Finds the retreat with which programmers often close a profile, and which is no part of its shape. */
final class ProfileRetreat {
    private ProfileRetreat() {}

    /**
     * Returns the profile up to where it turns back clear of the part, or the whole profile if it does not.
     *
     * @param lastCut the index of the last segment that is a feed move, or -1
     */
    static TurningProfile without(TurningProfile profile, int lastCut, boolean facing) {
        List<Segment> segments = profile.segments();
        int turn = turn(segments, facing ? new Vector2(0, 1) : new Vector2(1, 0));
        if (turn == segments.size()) {
            return profile;
        }
        TurningProfile shape = new TurningProfile(profile.start(), profile.rapidApproach(), segments.subList(0, turn));
        Vector2 up = CutFrame.of(shape, facing).up();
        // A rapid need only clear the part. A cut that goes back through the stock is an undercut.
        double clear = shape.first().dot(up);
        for (Segment segment : shape.segments()) {
            for (Segment piece : segment.quadrants()) {
                clear = Math.max(clear, piece.to().dot(up));
            }
        }
        if (lastCut >= turn) {
            clear = Math.max(clear, profile.start().dot(up));
        }
        boolean leavesClear = shape.last().dot(up) >= clear - Roughing.BACKLASH;
        return leavesClear && segments.get(turn).to().dot(up) >= clear - Roughing.BACKLASH ? shape : profile;
    }

    /** Returns the index of the first segment that runs against those before it, or their number. */
    private static int turn(List<Segment> segments, Vector2 axis) {
        double heading = 0;
        for (int i = 0; i < segments.size(); i++) {
            double run = segments.get(i).to().minus(segments.get(i).from()).dot(axis);
            if (Math.abs(run) > Roughing.BACKLASH) {
                if (run * heading < 0) {
                    return i;
                }
                heading = run;
            }
        }
        return segments.size();
    }
}
