package dev.kerf.plan.internal.fit;

import java.util.Arrays;

/**
 * The normal equations for a step of the control points, solved by LDLᵀ. Each point is coupled to three either side. The
 * axes are solved one by one, unless a slanting wall couples them. A point that stays put gets a zero for its inverse
 * pivot, which is an infinitely stiff spring.
 */
final class BandSystem {
    /** A symmetric matrix with three diagonals either side is stored by rows, from the main diagonal outwards. */
    static final int BAND = 4;

    /** By dimension and control point. */
    final double[][] force;

    final boolean[][] fixed;
    final double[][] step;

    private final int dimensions;
    private final int points;

    /** By pair of dimensions, the lower first. Those off the diagonal are made when first needed. */
    private final double[][] blocks;

    private boolean coupled;

    /** The axes that are being solved, interleaved into one wider band, and its right side. */
    private double[] rows = {};

    private final double[] right;

    BandSystem(int dimensions, int points) {
        this.dimensions = dimensions;
        this.points = points;
        force = new double[dimensions][points];
        fixed = new boolean[dimensions][points];
        step = new double[dimensions][points];
        blocks = new double[dimensions * dimensions][0];
        for (int d = 0; d < dimensions; d++) {
            blocks[d * dimensions + d] = new double[BAND * points];
        }
        right = new double[dimensions * points];
    }

    /** The matrix of one dimension, to be filled in afresh for each step. */
    double[] matrix(int d) {
        return blocks[d * dimensions + d];
    }

    /** Begins a step in which nothing couples the axes yet. */
    void uncouple() {
        coupled = false;
    }

    /** The matrix between two dimensions, in a step for the points from {@code from} up to {@code to}. */
    double[] coupling(int d, int e, int from, int to) {
        for (int pair = 0; pair < blocks.length && !coupled; pair++) {
            if (pair / dimensions < pair % dimensions) {
                blocks[pair] = blocks[pair].length > 0 ? blocks[pair] : new double[BAND * points];
                Arrays.fill(blocks[pair], BAND * from, BAND * to, 0);
            }
        }
        coupled = true;
        return blocks[d * dimensions + e];
    }

    /** Adds weight × b bᵀ, where b is the four values at {@code offset} and belongs to the points from {@code first}. */
    static void addSquare(double[] matrix, int first, double weight, double[] b, int offset) {
        double b0 = b[offset];
        double b1 = b[offset + 1];
        double b2 = b[offset + 2];
        double b3 = b[offset + 3];
        int row = BAND * first;
        matrix[row] += weight * b0 * b0;
        matrix[row + 1] += weight * b0 * b1;
        matrix[row + 2] += weight * b0 * b2;
        matrix[row + 3] += weight * b0 * b3;
        matrix[row + BAND] += weight * b1 * b1;
        matrix[row + BAND + 1] += weight * b1 * b2;
        matrix[row + BAND + 2] += weight * b1 * b3;
        matrix[row + 2 * BAND] += weight * b2 * b2;
        matrix[row + 2 * BAND + 1] += weight * b2 * b3;
        matrix[row + 3 * BAND] += weight * b3 * b3;
    }

    /** Moves a point by {@code shift} at once: the force on every point falls by what that move answers. */
    void shift(int d, int point, double shift, int first, int last) {
        for (int e = coupled ? 0 : d; e < (coupled ? dimensions : d + 1); e++) {
            for (int k = Math.max(first, point - 3); k < Math.min(last, point + BAND); k++) {
                force[e][k] -= entry(d, point, e, k) * shift;
            }
        }
    }

    /** What is left of the force on a point after the step, which is zero unless it is fixed. */
    double reaction(int d, int point, int first, int last) {
        double left = force[d][point];
        for (int e = coupled ? 0 : d; e < (coupled ? dimensions : d + 1); e++) {
            for (int k = Math.max(first, point - 3); k < Math.min(last, point + BAND); k++) {
                left -= entry(d, point, e, k) * step[e][k];
            }
        }
        return left;
    }

    private double entry(int d, int point, int e, int other) {
        return block(d, e)[BAND * Math.min(point, other) + Math.abs(point - other)];
    }

    private double[] block(int d, int e) {
        return blocks[Math.min(d, e) * dimensions + Math.max(d, e)];
    }

    /** Finds the step of the points from {@code first} up to {@code last}. */
    void solve(int first, int last) {
        if (coupled) {
            solve(0, dimensions, first, last);
        } else {
            for (int d = 0; d < dimensions; d++) {
                solve(d, 1, first, last);
            }
        }
    }

    /** Solves so many {@code axes} together, from the {@code lowest} dimension on. An unknown is one axis of one point. */
    private void solve(int lowest, int axes, int first, int last) {
        int width = BAND * axes;
        int unknowns = (last - first) * axes;
        gather(lowest, axes, first, last);
        for (int point = first, i = 0; point < last; point++) {
            for (int d = 0; d < axes; d++, i++) {
                rows[i * width] = fixed[lowest + d][point] ? 0 : 1 / rows[i * width];
                eliminate(i, width, Math.min(width - d, unknowns - i));
            }
        }
        for (int point = last - 1, i = unknowns - 1; point >= first; point--) {
            for (int d = axes - 1; d >= 0; d--, i--) {
                double left = right[i];
                for (int k = Math.min(width - d, unknowns - i) - 1; k > 0; k--) {
                    left -= rows[i * width + k] * right[i + k];
                }
                right[i] = left * rows[i * width];
                step[lowest + d][point] = right[i];
            }
        }
    }

    private void gather(int lowest, int axes, int first, int last) {
        int width = BAND * axes;
        rows = rows.length >= points * axes * width ? rows : new double[points * axes * width];
        for (int d = 0; d < axes; d++) {
            for (int e = 0; e < axes; e++) {
                double[] block = block(lowest + d, lowest + e);
                for (int point = first, at = d * width + e - d; point < last; point++, at += axes * width) {
                    if (e >= d) {
                        rows[at] = block[BAND * point];
                    }
                    rows[at + axes] = block[BAND * point + 1];
                    rows[at + 2 * axes] = block[BAND * point + 2];
                    rows[at + 3 * axes] = block[BAND * point + 3];
                }
            }
            for (int point = first, i = d; point < last; point++, i += axes) {
                right[i] = force[lowest + d][point];
            }
        }
    }

    /** Takes row {@code i}, which has so many {@code entries} and begins with its inverse pivot, out of those below it. */
    private void eliminate(int i, int width, int entries) {
        int row = i * width;
        for (int below = 1; below < entries; below++) {
            double multiplier = rows[row + below] * rows[row];
            if (multiplier != 0) {
                for (int k = below, to = row + below * width; k < entries; k++, to++) {
                    rows[to] -= multiplier * rows[row + k];
                }
                right[i + below] -= multiplier * right[i];
            }
        }
    }
}
