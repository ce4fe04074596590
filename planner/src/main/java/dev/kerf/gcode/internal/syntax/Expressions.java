package dev.kerf.gcode.internal.syntax;

import dev.kerf.gcode.Fault;
import dev.kerf.gcode.internal.text.BlockError;
import dev.kerf.gcode.internal.text.Cursor;
import dev.kerf.gcode.internal.text.Limits;
import dev.kerf.gcode.internal.text.Numbers;

/** Reads and evaluates values: numbers, parameters, functions and expressions in square brackets. */
public final class Expressions {
    static final String DECIMAL_COMMA = "a decimal comma is not G-code; write a decimal point, as in X1.5";

    private final Cursor cursor;
    private final Parameters parameters;
    private final Language language;
    private int depth;

    /** The letter of the word being read, or 0. */
    private char address;

    private boolean computed;
    private boolean negated;

    public Expressions(Cursor cursor, Parameters parameters) {
        this.cursor = cursor;
        this.parameters = parameters;
        language = parameters.language();
    }

    static double orZero(double value) {
        return Double.isNaN(value) ? 0 : value;
    }

    /** Reads one value, which is always finite. */
    public double value() {
        return orZero(operand());
    }

    /** Reads the value of a word, which is NaN if it is a vacant variable's. */
    public double word(char letter) {
        computed = false;
        negated = false;
        if (cursor.atNumber()) {
            return cursor.number();
        }
        negated = cursor.peek() == '-';
        address = letter;
        double value = operand();
        address = 0;
        return value;
    }

    /** Returns whether the last word began with a minus, which the value of -0 does not tell. */
    boolean wasNegated() {
        return negated;
    }

    /** Returns whether the last word was a variable or an expression of Macro B. */
    boolean wasMacroB() {
        return computed && language.macroB;
    }

    /** Returns whether the last word was a plain number with no decimal point. */
    public boolean wasPointless() {
        return !computed && cursor.pointlessDigits() > 0;
    }

    /** Reads values joined by operators, with no brackets round them. It is NaN for a vacant variable alone. */
    public double formula() {
        return operations(operand(), 1);
    }

    /** Reads what follows the # of a parameter. */
    int parameterNumber(int lowest) {
        int column = cursor.column();
        char outer = address;
        address = 0;
        int number = parameters.requireNumber(value(), lowest, column);
        address = outer;
        return number;
    }

    private double operand() {
        if (cursor.atNumber()) {
            return cursor.number();
        }
        int column = cursor.column();
        if (++depth > Limits.BRACKET_DEPTH) {
            throw Limits.exceeded(
                    Limits.BRACKET_DEPTH, column, "brackets and signs nest more than %s deep; split the expression");
        }
        double value;
        computed |= cursor.peek() != '-' && cursor.peek() != '+';
        if (cursor.take('-')) {
            value = 0 - operand();
        } else if (cursor.take('+')) {
            value = operand();
        } else if (cursor.take('[')) {
            value = close(formula(), column);
        } else if (cursor.take('#')) {
            value = cursor.peek() == '<'
                    ? parameters.get(cursor.name(), column)
                    : parameters.get(parameterNumber(language.macroB ? 0 : 1), column);
        } else {
            value = function(column);
        }
        depth--;
        return value;
    }

    private double close(double value, int column) {
        if (cursor.take(']')) {
            return value;
        }
        if (cursor.peek() == Cursor.END) {
            throw new BlockError(Fault.EXPRESSION, column, "this [ is never closed; add a ]");
        }
        throw cursor.error(
                Fault.EXPRESSION,
                cursor.peek() == ','
                        ? DECIMAL_COMMA
                        : "expected ] or an operator: + - * / ** MOD EQ NE GT GE LT LE AND OR XOR");
    }

    /** Precedence climbing: applies the operators that come next, down to the given rank. */
    private double operations(double first, int lowestRank) {
        double left = first;
        boolean compared = false;
        while (true) {
            int column = cursor.column();
            InfixOperator operator = cursor.atEnd() ? null : InfixOperator.take(cursor);
            if (operator == null || operator.rank(language) < lowestRank) {
                cursor.goToColumn(column);
                return left;
            }
            if (compared && operator.compares() && language.macroB) {
                throw new BlockError(
                        Fault.EXPRESSION,
                        column,
                        "in Macro B, AND and OR bind before comparisons; bracket each one, as in [[#1 GT 0] AND [#2 GT 0]]");
            }
            compared |= operator.compares();
            double right = operations(operand(), operator.rank(language) + 1);
            double result = language.macroB ? operator.applyInMacro(left, right) : operator.apply(left, right);
            if (!Double.isFinite(result)) {
                throw new BlockError(
                        Fault.EXPRESSION,
                        column,
                        orZero(right) == 0
                                ? "division by zero; check the value after " + operator.symbol
                                : Numbers.shown(orZero(left)) + " " + operator.symbol + " " + Numbers.shown(right)
                                        + " has no finite value; check both operands");
            }
            left = result;
        }
    }

    private double function(int column) {
        Function function = Function.take(cursor, language);
        if (function == null) {
            throw new BlockError(
                    Fault.BAD_NUMBER,
                    column,
                    cursor.peek() == ','
                            ? DECIMAL_COMMA
                            : "a value is missing here; write a number, a #parameter or an [expression]");
        }
        int open = cursor.column();
        if (function == Function.EXISTS) {
            return exists();
        } else if (!cursor.take('[')) {
            throw new BlockError(Fault.EXPRESSION, open, "write the argument of " + function + " in square brackets");
        }
        double argument = orZero(formula());
        boolean takesTwo = function == Function.ATAN || function == Function.POW;
        double second = close(takesTwo && language.macroB && cursor.take(',') ? orZero(formula()) : Double.NaN, open);
        if (function == Function.ATAN && Double.isNaN(second) && language.family.atanOfTwo) {
            second = divisorOfAtan();
        }
        double steps = function == Function.ROUND ? roundingSteps() : 1;
        double result = function.apply(argument * steps, second, language) / steps;
        if (!Double.isFinite(result)) {
            throw new BlockError(
                    Fault.EXPRESSION,
                    column,
                    function + "[" + Numbers.shown(argument) + "] has no finite value; check the argument");
        }
        return result;
    }

    /** In a word that is a length or an angle, Macro B's ROUND rounds to the least increment. */
    private double roundingSteps() {
        if (!language.macroB || "XYZUVWIJKRABC".indexOf(address) < 0) {
            return 1;
        }
        return "ABC".indexOf(address) < 0 && parameters.get("_imperial", 0) != 0 ? 10_000 : 1000;
    }

    /** Returns NaN if there is none, as Macro B allows. */
    private double divisorOfAtan() {
        int column = cursor.column();
        if (cursor.take('/') && cursor.peek() == '[') {
            return value();
        } else if (!language.macroB) {
            throw cursor.error(Fault.EXPRESSION, "ATAN takes two arguments; write ATAN[y]/[x]");
        }
        cursor.goToColumn(column);
        return Double.NaN;
    }

    private double exists() {
        int column = cursor.column();
        if (cursor.take("[#")) {
            boolean exists = cursor.peek() == '<' ? parameters.exists(cursor.name()) : parameters.exists(value());
            if (cursor.take(']')) {
                return InfixOperator.truth(exists);
            }
        }
        throw new BlockError(Fault.EXPRESSION, column, "EXISTS takes one parameter; write EXISTS[#<name>]");
    }
}
