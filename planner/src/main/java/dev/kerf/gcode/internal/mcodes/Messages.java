package dev.kerf.gcode.internal.mcodes;

import dev.kerf.gcode.Event;
import dev.kerf.gcode.Fault;
import dev.kerf.gcode.internal.state.State;
import dev.kerf.gcode.internal.syntax.Expressions;
import dev.kerf.gcode.internal.text.BlockError;
import dev.kerf.gcode.internal.text.Cursor;
import dev.kerf.gcode.internal.text.SourceLine;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Turns the comments MSG, DEBUG and PRINT into events. The last two show the values of their parameters. */
public final class Messages {
    private static final int MOST_CHARACTERS = 1000;
    private static final Pattern PARAMETER = Pattern.compile("#(?:<[^>]*+>|\\d++)");

    private Messages() {}

    public static void run(String comment, State state) {
        int comma = comment.indexOf(',');
        if (comma < 0) {
            return;
        }
        String kind = comment.substring(0, comma).strip().toUpperCase(Locale.ROOT);
        String text = comment.substring(comma + 1, Math.min(comment.length(), comma + 1 + MOST_CHARACTERS))
                .strip();
        switch (kind) {
            case "MSG" -> show(text, state);
            case "DEBUG", "PRINT" -> show(withValues(text, state), state);
            case "ABORT" ->
                throw new BlockError(Fault.CONTROL_FLOW, "the program aborts itself: " + withValues(text, state));
            default -> {}
        }
    }

    private static void show(String text, State state) {
        state.emit(new Event.Message(state.line, SourceLine.printable(text)));
    }

    private static String withValues(String text, State state) {
        return PARAMETER.matcher(text).replaceAll(found -> Matcher.quoteReplacement(valueOf(found.group(), state)));
    }

    /** A parameter that has no value stays as it is written: a message never stops a program. */
    private static String valueOf(String parameter, State state) {
        state.path.spend(2);
        try {
            double value = new Expressions(new Cursor(parameter), state.parameters).value();
            return BigDecimal.valueOf(value).setScale(6, RoundingMode.HALF_EVEN).toPlainString();
        } catch (BlockError undefined) {
            return parameter;
        }
    }
}
