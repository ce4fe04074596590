package dev.kerf.gcode.internal.lathe;

import dev.kerf.gcode.internal.state.Vector2;

/**
 * A row of pecked plunges: G74 along Z, and G75 along the radius. All lengths are in mm, and none is negative.
 *
 * @param radial whether the plunges run along the radius
 * @param peck zero for one cut to the bottom
 * @param step from one plunge to the next; the last is at the end
 * @param retract after each peck
 * @param relief sideways at the bottom, back towards the first plunge
 */
record Grooving(boolean radial, double peck, double step, double retract, double relief) {
    /** In mm. */
    private static final double ROUNDING = 1e-6;

    /** Returns how far the last plunge is from the first. */
    double width(Vector2 start, Vector2 end) {
        return Math.abs(radial ? end.u() - start.u() : end.v() - start.v());
    }

    void run(Vector2 start, Vector2 end, CycleMoves cycle) {
        Vector2 way = end.minus(start);
        Vector2 down = radial ? new Vector2(0, Math.signum(way.v())) : new Vector2(Math.signum(way.u()), 0);
        Vector2 aside = radial ? new Vector2(way.u() > 0 ? 1 : -1, 0) : new Vector2(0, way.v() > 0 ? 1 : -1);
        double width = width(start, end);
        for (int count = 0; count * step < width - ROUNDING; count++) {
            plunge(start.plus(aside.times(count * step)), down, way.dot(down), aside, cycle);
        }
        plunge(start.plus(aside.times(width)), down, way.dot(down), aside, cycle);
        cycle.rapid(start);
    }

    private void plunge(Vector2 mouth, Vector2 down, double depth, Vector2 aside, CycleMoves cycle) {
        cycle.rapid(mouth);
        for (int count = 1; peck > 0 && count * peck < depth - ROUNDING; count++) {
            cycle.cut(mouth.plus(down.times(count * peck)));
            cycle.rapid(mouth.plus(down.times(count * peck - retract)));
        }
        Vector2 bottom = mouth.plus(down.times(depth));
        cycle.cut(bottom);
        cycle.rapid(bottom.minus(aside.times(relief)));
        cycle.rapid(mouth.minus(aside.times(relief)));
    }
}
