package dev.kerf.gcode;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** Numbers as programs mean them and as messages show them. */
final class Numbers {
    static final double INCH = 25.4;

    /** RS274/NGC takes numbers this close to be equal, and one this close to a whole number to be whole. */
    static final double EQUAL = 1e-4;

    private Numbers() {}

    static boolean isWhole(double value) {
        return Math.abs(value - Math.rint(value)) < EQUAL;
    }

    /** Returns a number to four decimals, or to four digits if it is tiny or huge. */
    static String shown(double value) {
        if (!Double.isFinite(value)) {
            return String.valueOf(value);
        }
        BigDecimal exact = BigDecimal.valueOf(value);
        double size = Math.abs(value);
        if (size >= 1e16 || (size < 1e-4 && size > 0)) {
            BigDecimal rounded = exact.round(new MathContext(4)).stripTrailingZeros();
            return size > 1e-13 && size < 1 ? rounded.toPlainString() : rounded.toString();
        }
        return exact.setScale(4, RoundingMode.HALF_EVEN).stripTrailingZeros().toPlainString();
    }
}
