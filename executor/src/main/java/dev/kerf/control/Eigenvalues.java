package dev.kerf.control;

import dev.kerf.control.LoopAnalysis.Pole;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.exception.MaxCountExceededException;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/** Eigenvalues of a loop's matrix, whose states differ in size by many decades and whose poles crowd near 1. */
final class Eigenvalues {
    private static final int BALANCING_PASSES = 50;

    private Eigenvalues() {}

    /** The slowest first. */
    static List<Pole> of(double[][] matrix) {
        double[][] shifted = MatrixUtils.createRealMatrix(matrix)
                .subtract(MatrixUtils.createRealIdentityMatrix(matrix.length))
                .getData();
        balance(shifted);
        EigenDecomposition found = decompose(MatrixUtils.createRealMatrix(shifted));
        return IntStream.range(0, matrix.length)
                .mapToObj(k -> new Pole(1 + found.getRealEigenvalue(k), found.getImagEigenvalue(k)))
                .sorted(Comparator.comparingDouble(Pole::radius)
                        .thenComparingDouble(Pole::imaginary)
                        .reversed())
                .toList();
    }

    private static EigenDecomposition decompose(RealMatrix matrix) {
        try {
            return new EigenDecomposition(matrix);
        } catch (MaxCountExceededException stalled) {
            // QR iteration can stall on a multiple pole. The transpose has the same eigenvalues and takes another way.
            return new EigenDecomposition(matrix.transpose());
        }
    }

    /** Rescales each state by a power of two until its row and column weigh alike, which Commons Math does not do. */
    private static void balance(double[][] matrix) {
        boolean changed = true;
        for (int pass = 0; changed && pass < BALANCING_PASSES; pass++) {
            changed = false;
            for (int state = 0; state < matrix.length; state++) {
                double row = 0;
                double column = 0;
                for (int k = 0; k < matrix.length; k++) {
                    row += k == state ? 0 : Math.abs(matrix[state][k]);
                    column += k == state ? 0 : Math.abs(matrix[k][state]);
                }
                int shift = row > 0 && column > 0 ? (Math.getExponent(row) - Math.getExponent(column)) / 2 : 0;
                for (int k = 0; shift != 0 && k < matrix.length; k++) {
                    matrix[state][k] = Math.scalb(matrix[state][k], -shift);
                    matrix[k][state] = Math.scalb(matrix[k][state], shift);
                    changed = true;
                }
            }
        }
    }
}
