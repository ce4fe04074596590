package dev.kerf.gcode.internal.syntax;

import dev.kerf.gcode.internal.text.Cursor;
import dev.kerf.gcode.internal.text.Numbers;
import org.jspecify.annotations.Nullable;

/** The binary operators. All group from the left; a higher rank binds tighter, and Macro B has ranks of its own. */
public enum InfixOperator {
    POWER("**", 5, 5),
    TIMES("*", 4, 4),
    DIVIDE("/", 4, 4),
    MOD("MOD", 4, 4),
    PLUS("+", 3, 3),
    MINUS("-", 3, 3),
    EQ("EQ", 2, 2),
    NE("NE", 2, 2),
    GT("GT", 2, 2),
    GE("GE", 2, 2),
    LT("LT", 2, 2),
    LE("LE", 2, 2),
    AND("AND", 1, 4),
    OR("OR", 1, 3),
    XOR("XOR", 1, 3);

    /** Macro B compares exactly. This only forgives binary fractions, as in 0.1 + 0.2. */
    private static final double MACRO_EQUAL = 1e-9;

    private static final InfixOperator[] ALL = values();

    final String symbol;
    private final int rank;
    private final int macroRank;

    InfixOperator(String symbol, int rank, int macroRank) {
        this.symbol = symbol;
        this.rank = rank;
        this.macroRank = macroRank;
    }

    int rank(Language language) {
        return language.macroB ? macroRank : rank;
    }

    boolean compares() {
        return rank == EQ.rank;
    }

    /** Passes the operator that comes next, if one does. */
    static @Nullable InfixOperator take(Cursor cursor) {
        int first = cursor.peek();
        for (InfixOperator operator : ALL) {
            if (operator.symbol.charAt(0) == first && cursor.take(operator.symbol)) {
                return operator;
            }
        }
        return null;
    }

    /** Applies it as Macro B does. A vacant operand, which is NaN, counts as zero except to EQ and NE. */
    double applyInMacro(double first, double second) {
        double left = Expressions.orZero(first);
        double right = Expressions.orZero(second);
        return switch (this) {
            case EQ, NE ->
                truth((this == EQ)
                        == (Double.isNaN(first) == Double.isNaN(second) && Math.abs(left - right) < MACRO_EQUAL));
            case MOD -> left % right;
            case AND -> (double) ((long) left & (long) right);
            case OR -> (double) ((long) left | (long) right);
            case XOR -> (double) ((long) left ^ (long) right);
            default -> apply(left, right);
        };
    }

    double apply(double left, double right) {
        return switch (this) {
            case POWER -> Math.pow(left, right);
            case TIMES -> left * right;
            case DIVIDE -> left / right;
            case MOD -> left % right < 0 ? left % right + Math.abs(right) : left % right;
            case PLUS -> left + right;
            case MINUS -> left - right;
            case EQ -> truth(Math.abs(left - right) < Numbers.EQUAL);
            case NE -> truth(Math.abs(left - right) >= Numbers.EQUAL);
            case GT -> truth(left > right);
            case GE -> truth(left >= right);
            case LT -> truth(left < right);
            case LE -> truth(left <= right);
            case AND -> truth(left != 0 && right != 0);
            case OR -> truth(left != 0 || right != 0);
            case XOR -> truth((left != 0) != (right != 0));
        };
    }

    public static double truth(boolean holds) {
        return holds ? 1 : 0;
    }
}
