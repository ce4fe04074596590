package dev.kerf.gcode.internal.lathe;

import dev.kerf.gcode.internal.state.Vector2;
import java.util.List;

/**
 * Where LinuxCNC's G70 to G72 enter a profile, and on which side of it they leave their distance D. Its interpreter tells the
 * side from the turn between the approach and the way to the profile's last segment, and not from where the stock is.
 *
 * @param profile with its start moved level with its first point, if it lay ahead of that
 * @param side 1 for the left of the profile, and -1 for the right
 */
record LinuxCncEntry(TurningProfile profile, int side) {
    /** {@code facing} if the cuts run along X. */
    static LinuxCncEntry of(TurningProfile given, boolean facing) {
        Vector2 along = CutFrame.of(given, facing).along();
        Vector2 start = given.start()
                .minus(along.times(
                        Math.max(0, given.start().minus(given.first()).dot(along))));
        List<Segment> segments = given.segments();
        double turn = segments.get(segments.size() - 1)
                .from()
                .minus(start)
                .cross(given.first().minus(start));
        if (turn == 0) {
            Vector2 run = given.last().minus(given.first());
            turn = run.u() * run.v() <= 0 != facing ? 1 : -1;
        }
        return new LinuxCncEntry(new TurningProfile(start, given.rapidApproach(), segments), turn < 0 ? 1 : -1);
    }

    /** Returns the entry of G70, which takes a profile for a face only if it turns back along Z. */
    static LinuxCncEntry ofFinish(TurningProfile given) {
        Vector2 along = CutFrame.of(given, false).along();
        return of(
                given,
                given.segments().stream()
                        .flatMap(segment -> segment.quadrants().stream())
                        .anyMatch(piece -> piece.to().minus(piece.from()).dot(along) < -Roughing.BACKLASH));
    }
}
