package dev.kerf.gcode.internal.syntax;

import dev.kerf.gcode.Fault;
import dev.kerf.gcode.internal.text.BlockError;
import dev.kerf.gcode.internal.text.Cursor;
import dev.kerf.gcode.internal.text.Limits;
import dev.kerf.gcode.internal.text.Numbers;
import dev.kerf.gcode.internal.text.SourceLine;
import java.util.Locale;

/** The lexer: reads the words of a line into a block. It changes no state. */
public final class BlockReader {
    private static final int MOST_M_CODES = 16;

    private BlockReader() {}

    /** Passes the block-delete slash and the line number, and returns whether there was a slash. */
    public static boolean skipPrefix(Cursor cursor) {
        boolean slash = takeSlash(cursor);
        if (cursor.peek() == 'N') {
            int column = cursor.column();
            cursor.advance();
            if (!Cursor.isDigit(cursor.peek())) {
                cursor.goToColumn(column);
                return slash;
            }
            while (cursor.atNumber()) {
                cursor.advance();
            }
            slash |= takeSlash(cursor);
        }
        return slash;
    }

    /** Returns a line's N number, or -1. */
    public static double lineNumber(SourceLine line) {
        Cursor cursor = new Cursor(line.text());
        takeSlash(cursor);
        try {
            return cursor.take('N') && cursor.atNumber() ? cursor.number() : -1;
        } catch (BlockError unreadable) {
            return -1;
        }
    }

    /** Reads from the cursor to the end of the line. */
    public static void read(Cursor cursor, Block block, Parameters parameters, Warnings warnings) {
        block.clear();
        Expressions expressions = new Expressions(cursor, parameters);
        Language language = parameters.language();
        for (int c = cursor.peek(); !cursor.atEnd(); c = cursor.peek()) {
            int column = cursor.column();
            if ((c == 'M' || !block.mCodes.isEmpty()) && OperatorText.take(cursor, block)) {
                return;
            } else if (c == 'G') {
                cursor.advance();
                gCode(value('G', column, cursor, expressions), column, block, language);
            } else if (Cursor.isLetter(c) || c == Block.RADIUS || c == Block.ANGLE) {
                cursor.advance();
                word((char) c, column, cursor, expressions, block);
            } else if (c == '(') {
                boolean closes = cursor.commentCloses();
                block.comments.add(cursor.comment());
                if (!closes) {
                    warnings.warn("unclosed", column, "this comment is never closed, so it ends with the line");
                }
            } else if (cursor.take('#')) {
                block.assignments.add(assignment(cursor, expressions, column));
            } else if (cursor.take(",R")) {
                word(Block.ROUND, column, cursor, expressions, block);
            } else if (cursor.take(",C")) {
                word(Block.CHAMFER, column, cursor, expressions, block);
            } else if (cursor.take(",A")) {
                word(Block.SLOPE, column, cursor, expressions, block);
            } else if (cursor.take('$')) {
                spindle(cursor, expressions, column);
            } else if (!cursor.take('%') || !cursor.skipComments()) {
                cursor.goToColumn(column);
                throw stray(cursor);
            }
        }
    }

    /** Fanuc numbers its block-delete switches, as in /2. */
    private static boolean takeSlash(Cursor cursor) {
        boolean slash = !cursor.atEnd() && cursor.take('/');
        if (slash && Cursor.isDigit(cursor.peek())) {
            cursor.advance();
        }
        return slash;
    }

    /** Returns NaN for a vacant variable, whose word is left out. */
    private static double value(char letter, int column, Cursor cursor, Expressions expressions) {
        if (Cursor.isLetter(cursor.peek())) {
            refuseMacroStatement(cursor, column);
        }
        double value = expressions.word(letter);
        cursor.refuseExponent(column);
        if (Math.abs(value) > Limits.WORD_VALUE) {
            throw new BlockError(
                    Fault.BAD_NUMBER, column, letter + Numbers.shown(value) + " is too large; check the number");
        }
        return value;
    }

    private static void gCode(double value, int column, Block block, Language language) {
        if (Double.isNaN(value)) {
            return;
        }
        boolean polar = language.isLathe() && (value == 112 || value == 113);
        if (language.family == Language.Family.HAAS
                && value >= 110
                && value <= 129
                && Numbers.isWhole(value)
                && !polar) {
            block.namedSystem = (int) Math.round(value) - 109;
            block.put(Code.G154, column);
            return;
        }
        Code code = Code.of(value);
        if (code == null) {
            throw RefusedCodes.error(value, column);
        }
        block.put(code, column);
    }

    private static void word(char letter, int column, Cursor cursor, Expressions expressions, Block block) {
        double value = value(letter, column, cursor, expressions);
        if (Double.isNaN(value)) {
            return;
        }
        switch (letter) {
            case 'M' -> {
                if ((!Numbers.isWhole(value) && !expressions.wasMacroB()) || value < 0 || value > Integer.MAX_VALUE) {
                    throw new BlockError(Fault.NOT_INTEGER, column, "an M code is a whole number; correct it");
                }
                if (block.mCodes.size() == MOST_M_CODES) {
                    throw new BlockError(
                            Fault.MODAL_CONFLICT, column, "more than " + MOST_M_CODES + " M codes; split the line");
                }
                block.mCodes.add(new Block.MCode((int) Math.round(value), column));
            }
            case 'N' -> {} // A line number means nothing, wherever it stands.
            case 'O' ->
                throw new BlockError(Fault.CONTROL_FLOW, column, "an O word must start its line; split the line");
            default -> {
                block.put(letter, value, column);
                block.pointless |= expressions.wasPointless() ? Block.bit(letter) : 0;
                block.computed |= expressions.wasMacroB() ? Block.bit(letter) : 0;
                block.minusZero |= value == 0 && expressions.wasNegated() ? Block.bit(letter) : 0;
            }
        }
    }

    private static void refuseMacroStatement(Cursor cursor, int column) {
        cursor.goToColumn(column);
        if (cursor.take("IF[") || cursor.take("WHILE[") || cursor.take("WH[") || cursor.take("GOTO")) {
            throw new BlockError(
                    Fault.UNSUPPORTED,
                    column,
                    "IF, WHILE and GOTO are read at the start of a line, in Fanuc's and Haas's dialects; choose one of those,"
                            + " or use O words, as in o100 while [#1 LT 5]");
        }
        cursor.advance();
    }

    private static Block.Assignment assignment(Cursor cursor, Expressions expressions, int column) {
        String name = cursor.peek() == '<' ? cursor.name() : null;
        int number = name == null ? expressions.parameterNumber(1) : 0;
        if (!cursor.take('=')) {
            throw new BlockError(
                    Fault.EXPECTED_WORD, column, "this parameter stands alone; put a letter before it or = after it");
        }
        double value = expressions.formula();
        cursor.refuseExponent(column);
        if (cursor.peek() == '%' && cursor.rest().matches("%\\s*+[\\d#\\[].*")) {
            throw cursor.error(Fault.EXPRESSION, "% is no operator; write MOD, or start a comment with ;");
        }
        return new Block.Assignment(name, number, name == null ? value : Expressions.orZero(value), column);
    }

    /** LinuxCNC's $ chooses a spindle: 0 is the first, and -1 all of them. */
    private static void spindle(Cursor cursor, Expressions expressions, int column) {
        if (!cursor.atNumber() && "-#[".indexOf(cursor.peek()) < 0) {
            cursor.goToColumn(column);
            throw stray(cursor);
        }
        double spindle = expressions.value();
        if (spindle != 0 && spindle != -1) {
            throw new BlockError(
                    Fault.UNSUPPORTED,
                    column,
                    "$" + Numbers.shown(spindle) + " names a further spindle, and Kerf has only one; use $0");
        }
    }

    /** Explains the character at the cursor, which starts no word. */
    static BlockError stray(Cursor cursor) {
        int column = cursor.column();
        int c = cursor.peek();
        cursor.advance();
        String reason;
        if (c == ',' && Cursor.isDigit(cursor.peek())) {
            return new BlockError(Fault.BAD_NUMBER, column, Expressions.DECIMAL_COMMA);
        } else if ("+-*/".indexOf(c) >= 0) {
            reason = "arithmetic needs square brackets; write it as in X[#1 " + (char) c + " 2]";
        } else if (Cursor.isDigit(c) || c == '.' || c == '[') {
            reason = "this value has no letter before it; add one, or put the text in a (comment)";
        } else if (c == 0xFFFD) {
            reason = "this character is not UTF-8; remove it, or save the file as UTF-8";
        } else if (c == '$') {
            reason = "this $ is neither a spindle's number nor a Grbl command on a line of its own; remove it";
        } else {
            String shown = c > ' ' && c <= '~' ? "'" + (char) c + "'" : String.format(Locale.ROOT, "U+%04X", c);
            reason = "the character " + shown + " starts no G-code word; remove it, or put it in a (comment)";
        }
        return new BlockError(Fault.EXPECTED_WORD, column, reason);
    }
}
