package dev.kerf.verify.internal.track;

import dev.kerf.gcode.Line;
import java.util.Arrays;

/**
 * Short moves from the middle of one straight line, such as a raster's pixels, which are judged as one. Nothing is lost by
 * that: the room round a line is convex, so a tool that keeps within it passes each of their ends within the tolerance.
 *
 * @param line from the start of the first to the end of the last, with the last one's source line
 * @param ends by move: the mm from that start to its end
 * @param sourceLines by move
 */
@SuppressWarnings("ArrayRecordComponent") // They are never compared or changed.
record InnerMoves(Line line, double[] ends, int[] sourceLines) {
    double length() {
        return ends[ends.length - 1];
    }

    /** The source line of the move that lies so many mm from the start. An end counts for the move after it. */
    int sourceLineAt(double way) {
        int found = Arrays.binarySearch(ends, way);
        return sourceLines[Math.min(ends.length - 1, found < 0 ? -found - 1 : found + 1)];
    }
}
