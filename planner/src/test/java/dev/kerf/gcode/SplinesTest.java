package dev.kerf.gcode;

import static dev.kerf.gcode.Programs.moves;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;

/** The expected points come from Bernstein polynomials and the Cox-de Boor recursion, which Spline does not use. */
class SplinesTest {
    @Test
    void aCubicIsTheBezierCurveOfItsOffsets() {
        List<Move> moves = moves("G0 X1 Y1 Z2 / G5 I0 J6 P-1 Q-6 X5 Y3 F60 / P0 Q2 X9 Y0");
        assertBezier(moves.get(1), new double[] {1, 1, 4, 5}, new double[] {1, 7, -3, 3});
        assertBezier(moves.get(2), new double[] {5, 6, 9, 9}, new double[] {3, 9, 2, 0});
        assertThat(moves.get(2).pointAt(0.3).z()).isEqualTo(2);
    }

    @Test
    void aQuadraticFollowsUnitsAndRotation() {
        Move curve = moves("G10 L2 P1 R90 / G20 G91 / G5.1 X2 I1 J1 F60").get(0);
        assertBezier(curve, new double[] {0, -25.4, 0}, new double[] {0, 25.4, 50.8});
    }

    @Test
    void aWeightedQuadraticIsACircle() {
        Move curve =
                moves("G0 X5 / F60 G5.2 X5 Y5 P[SQRT[0.5]] / X0 Y5 P1 / G5.3").get(1);
        for (double u = 0; u <= 1; u += 0.0625) {
            assertThat(Math.hypot(curve.pointAt(u).x(), curve.pointAt(u).y())).isCloseTo(5, within(1e-12));
        }
    }

    @Test
    void aNurbsHasEvenClampedKnots() {
        Move curve = moves("F60 G5.2 P2 L4 / X1 Y4 P1 / X3 Y-2 P3 / X6 Y5 P0.5 / X8 Y1 P1 / X9 Y9 P1 / G5.3")
                .get(0);
        double[] x = {0, 1, 3, 6, 8, 9};
        double[] y = {0, 4, -2, 5, 1, 9};
        double[] weights = {2, 1, 3, 0.5, 1, 1};
        double[] knots = {0, 0, 0, 0, 1, 2, 3, 3, 3, 3};
        for (double u = 0; u < 1; u += 0.03) {
            double[] sum = new double[3];
            for (int i = 0; i < x.length; i++) {
                double share = weights[i] * basis(knots, i, 3, 3 * u);
                sum[0] += share * x[i];
                sum[1] += share * y[i];
                sum[2] += share;
            }
            assertAt(curve, u, sum[0] / sum[2], sum[1] / sum[2]);
        }
        assertThat(curve.line()).isEqualTo(1);
    }

    private static double basis(double[] knots, int i, int degree, double u) {
        if (degree == 0) {
            return knots[i] <= u && u < knots[i + 1] ? 1 : 0;
        }
        double left = basis(knots, i, degree - 1, u);
        double right = basis(knots, i + 1, degree - 1, u);
        return (left == 0 ? 0 : left * (u - knots[i]) / (knots[i + degree] - knots[i]))
                + (right == 0 ? 0 : right * (knots[i + degree + 1] - u) / (knots[i + degree + 1] - knots[i + 1]));
    }

    private static void assertBezier(Move curve, double[] x, double[] y) {
        assertThat(curve).isInstanceOf(Spline.class);
        for (double u = 0; u <= 1; u += 0.0625) {
            assertAt(curve, u, bernstein(x, u), bernstein(y, u));
        }
    }

    private static double bernstein(double[] p, double u) {
        double v = 1 - u;
        return p.length == 3
                ? v * v * p[0] + 2 * u * v * p[1] + u * u * p[2]
                : v * v * v * p[0] + 3 * u * v * v * p[1] + 3 * u * u * v * p[2] + u * u * u * p[3];
    }

    private static void assertAt(Move curve, double u, double x, double y) {
        assertThat(curve.pointAt(u).x()).isCloseTo(x, within(1e-11));
        assertThat(curve.pointAt(u).y()).isCloseTo(y, within(1e-11));
    }
}
