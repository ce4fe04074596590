package dev.kerf.plan.internal.curve;

/**
 * By chord: the path that is within 0.15 s of feed of every point of that chord. A clean finish keeps each axis within
 * its range over that path, and beside a feature keeps the tool within its convex hull. Never modified.
 */
public final class Reach {
    /** The rule's 0.15 s, less a margin for a checker's doubt about the tool's place. */
    public static final double SECONDS = 0.145;

    /** The reach of a longer chord would hardly go beyond its ends. */
    public static final double LONGEST_CHORD_SECONDS = 0.1;

    /** mm or degrees: how far the curve may pass those bounds. The rule allows 0.001. */
    public static final double ROOM = 0.0009;

    /** By chord and dimension. */
    public final double[] low;

    public final double[] high;

    private final Polyline path;

    /** By chord: the first and the last vertex within its reach, and the share of the chord beyond each that is too. */
    private final int[] first;

    private final int[] last;
    private final double[] beforeFirst;
    private final double[] afterLast;

    Reach(Polyline path) {
        this.path = path;
        first = new int[path.count];
        last = new int[path.count];
        beforeFirst = new double[path.count];
        afterLast = new double[path.count];
        findEnds();
        low = new double[path.count * path.dimensions];
        high = new double[low.length];
        int[] queue = new int[path.count + 1];
        double[] heights = new double[path.count + 1];
        for (int d = 0; d < path.dimensions; d++) {
            sweep(d, -1, low, queue, heights);
            sweep(d, 1, high, queue, heights);
            widenToEnds(d);
        }
    }

    private void findEnds() {
        // By vertex: seconds at the programmed feeds.
        double[] clock = new double[path.count + 1];
        for (int i = 0; i < path.count; i++) {
            clock[i + 1] = clock[i] + path.programmedSeconds[i];
        }
        for (int i = 0, from = 0, to = 1; i < path.count; i++) {
            while (from < i && clock[from] < clock[i + 1] - SECONDS) {
                from++;
            }
            while (to <= i || (to < path.count && clock[to + 1] <= clock[i] + SECONDS)) {
                to++;
            }
            first[i] = from;
            last[i] = to;
            beforeFirst[i] = from == 0 ? 0 : share(clock[from], clock[from - 1], clock[i + 1] - SECONDS);
            afterLast[i] = to == path.count ? 0 : share(clock[to], clock[to + 1], clock[i] + SECONDS);
        }
    }

    /** Where a time lies between two others; zero if it does not. */
    private static double share(double from, double to, double time) {
        double share = (time - from) / (to - from);
        return share > 0 && share <= 1 ? share : 0;
    }

    /** A sliding maximum of {@code sense} times a coordinate. The queue holds the vertices that no later one passes. */
    private void sweep(int d, double sense, double[] extreme, int[] queue, double[] heights) {
        int dimensions = path.dimensions;
        for (int i = 0, head = 0, tail = 0, vertex = 0; i < path.count; i++) {
            for (; vertex <= last[i]; vertex++) {
                double height = sense * path.point[vertex * dimensions + d];
                while (tail > head && heights[tail - 1] <= height) {
                    tail--;
                }
                heights[tail] = height;
                queue[tail++] = vertex;
            }
            while (queue[head] < first[i]) {
                head++;
            }
            extreme[i * dimensions + d] = sense * heights[head];
        }
    }

    private void widenToEnds(int d) {
        for (int chord = 0; chord < path.count; chord++) {
            include(chord * path.dimensions + d, start(chord, d));
            include(chord * path.dimensions + d, end(chord, d));
        }
    }

    private void include(int index, double coordinate) {
        low[index] = coordinate < low[index] ? coordinate : low[index];
        high[index] = coordinate > high[index] ? coordinate : high[index];
    }

    private double start(int chord, int d) {
        return beyond(first[chord], -1, beforeFirst[chord], d);
    }

    private double end(int chord, int d) {
        return beyond(last[chord], 1, afterLast[chord], d);
    }

    /** A coordinate at a share of the way from a vertex to its neighbour on one side. */
    private double beyond(int vertex, int side, double share, int d) {
        double here = path.point[vertex * path.dimensions + d];
        return share == 0 ? here : here + share * (path.point[(vertex + side) * path.dimensions + d] - here);
    }

    /** Room for the points that {@link #outline} stores. */
    public double[] newOutline() {
        return new double[2 * (Integer.SIZE + 2) * path.dimensions];
    }

    /**
     * Stores points of a chord's reach, its own ends first, and returns their number. They thin out with distance, which
     * can only shrink their hull, and hardly does beside the chord.
     */
    public int outline(int chord, double[] points) {
        int dimensions = path.dimensions;
        int count = 0;
        for (int away = 0; chord - away >= first[chord] || chord + 1 + away <= last[chord]; away = 2 * away + 1) {
            if (chord - away >= first[chord]) {
                System.arraycopy(path.point, (chord - away) * dimensions, points, count++ * dimensions, dimensions);
            }
            if (chord + 1 + away <= last[chord]) {
                System.arraycopy(path.point, (chord + 1 + away) * dimensions, points, count++ * dimensions, dimensions);
            }
        }
        for (int d = 0; d < dimensions; d++) {
            points[count * dimensions + d] = start(chord, d);
            points[(count + 1) * dimensions + d] = end(chord, d);
        }
        return count + 2;
    }
}
