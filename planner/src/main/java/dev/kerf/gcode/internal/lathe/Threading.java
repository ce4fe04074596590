package dev.kerf.gcode.internal.lathe;

import dev.kerf.gcode.internal.state.Toolpath;
import dev.kerf.gcode.internal.state.Vector2;
import dev.kerf.gcode.internal.text.Limits;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * The passes of G76. Each goes deeper, and starts further along by its depth times {@code flank}, so that one edge of
 * the tool does the cutting. All lengths are in mm, and depths count from the crest.
 *
 * @param height from crest to root
 * @param first the first pass's depth
 * @param degression pass n is at {@code first} times the root of n of this order: 2 gives equal areas
 * @param leastStep from one pass to the next
 * @param allowance what the roughing passes leave
 * @param finishes how many passes run at the full depth
 * @param flank the tangent of the infeed's angle
 */
record Threading(
        double height,
        double first,
        double degression,
        double leastStep,
        double allowance,
        int finishes,
        double flank) {
    /** In mm. */
    private static final double ROUNDING = 1e-9;

    /**
     * Cuts as Fanuc and Haas do: every pass ends at the same Z, and goes back to the start.
     *
     * @param root the end of the thread, at its full depth
     * @param taper the radius at the start less that at the end
     * @param chamfer the length of the run-out, at 45 degrees
     */
    void toRoot(Vector2 start, Vector2 root, double taper, double chamfer, CycleMoves cycle) {
        double out = start.v() >= root.v() ? 1 : -1;
        double length = Math.abs(root.u() - start.u());
        double way = Math.signum(root.u() - start.u());
        for (double depth : depths()) {
            double level = root.v() + out * (height - depth);
            double lead = length - Math.min(depth * flank, length / 2);
            double runOut = Math.max(0, Math.min(Math.min(chamfer, lead / 2), out * (start.v() - level)));
            cycle.rapid(new Vector2(root.u() - way * lead, start.v()));
            cycle.rapid(new Vector2(root.u() - way * lead, level + taper * lead / length));
            Vector2 last = new Vector2(root.u() - way * runOut, level + taper * runOut / length);
            cycle.thread(last);
            cycle.thread(new Vector2(root.u(), last.v() + out * runOut));
            cycle.rapid(new Vector2(root.u(), start.v()));
            cycle.rapid(start);
        }
    }

    /**
     * Cuts as LinuxCNC does: every pass is the same figure, moved along the flank, and the last is on the drive line.
     *
     * @param end where the drive line ends along Z
     * @param crest the crest's radius less the drive line's
     * @param runIn the length of the taper at the start, or zero
     * @param runOut and at the end
     */
    void fromDriveLine(Vector2 start, double end, double crest, double runIn, double runOut, CycleMoves cycle) {
        double out = crest > 0 ? -1 : 1;
        double way = Math.signum(end - start.u());
        for (double depth : depths()) {
            double clear = start.v() + out * (height - depth);
            double level = start.v() + crest - out * depth;
            double from = start.u() + way * depth * flank;
            double to = end - way * (height - depth) * flank;
            cycle.rapid(new Vector2(from, clear));
            if (runIn > 0) {
                cycle.thread(new Vector2(from, level + out * height));
                cycle.thread(new Vector2(from + way * runIn, level));
            } else {
                cycle.rapid(new Vector2(from, level));
            }
            cycle.thread(new Vector2(to - way * runOut, level));
            if (runOut > 0) {
                cycle.thread(new Vector2(to, level + out * height));
            }
            cycle.rapid(new Vector2(to, clear));
        }
    }

    private List<Double> depths() {
        List<Double> depths = new ArrayList<>();
        double rough = height - allowance;
        double depth = first;
        while (depth < rough - ROUNDING) {
            depths.add(depth);
            if (depths.size() > Limits.MOVES_FROM_BLOCK) {
                throw Toolpath.tooManyMoves(0);
            }
            depth = Math.max(first * Math.pow(depths.size() + 1, 1 / degression), depth + leastStep);
        }
        if (allowance > 0 && rough > 0) {
            depths.add(rough);
        }
        depths.addAll(Collections.nCopies(finishes, height));
        return depths;
    }
}
