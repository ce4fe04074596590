package dev.kerf.gcode.internal.flow;

import dev.kerf.gcode.Event;
import dev.kerf.gcode.Fault;
import dev.kerf.gcode.Setup.Remap;
import dev.kerf.gcode.internal.mcodes.ToolCodes;
import dev.kerf.gcode.internal.state.State;
import dev.kerf.gcode.internal.syntax.Expressions;
import dev.kerf.gcode.internal.text.BlockError;
import dev.kerf.gcode.internal.text.Cursor;
import dev.kerf.gcode.internal.text.Numbers;
import dev.kerf.gcode.internal.text.SourceLine;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A line's call of a code that a LinuxCNC machine has remapped to a subroutine. The subroutine runs first, and then the
 * rest of the line. Of Python's prologs and epilogs, it knows LinuxCNC's standard ones for T, M6 and M61.
 */
final class RemapCall {
    private static final Map<String, String> STANDARD_GLUE = Map.of("T", "prepare", "M6", "change", "M61", "settool");

    /** A word of the line, which runs from one column up to another. */
    private record Word(char letter, double value, int from, int to) {
        String code() {
            return letter == 'G' || letter == 'M' ? letter + Numbers.shown(value) : String.valueOf(letter);
        }
    }

    final Remap remap;
    final int column;
    final double[] arguments;
    final Map<String, Double> named = new HashMap<>();

    private final List<Word> words;
    private final State state;
    private final SourceLine line;
    private final StringBuilder rest;

    /** The tool that the code is about, or -1. */
    private int tool = -1;

    private RemapCall(Remap remap, Word code, List<Word> words, State state) {
        this.remap = remap;
        this.words = words;
        this.state = state;
        column = code.from();
        line = state.source;
        rest = new StringBuilder(line.text());
        arguments = state.parameters.noArguments();
        String glue = STANDARD_GLUE.getOrDefault(remap.code(), "");
        if (remap.subroutine().isEmpty()
                || !List.of("", glue + "_prolog").contains(remap.prolog())
                || !List.of("", glue + "_epilog").contains(remap.epilog())
                || "SF".contains(remap.code())) {
            throw error(
                    Fault.UNSUPPORTED,
                    "is remapped to Python on this machine, and Kerf runs only an ngc remap; leave it out of the program");
        }
        takeOut(code);
        takeTool(code);
        takeArguments();
    }

    /** Returns the call of the first remapped code from the cursor on, or null. Inside its own subroutine a code is the built-in one. */
    static @Nullable RemapCall read(Cursor cursor, State state, Predicate<String> isRunning) {
        int start = cursor.column();
        List<Word> words = new ArrayList<>();
        Expressions expressions = new Expressions(cursor, state.parameters);
        while (!cursor.skipComments() && Cursor.isLetter(cursor.peek())) {
            int from = cursor.column();
            char letter = (char) cursor.peek();
            cursor.advance();
            if (Cursor.isLetter(cursor.peek())) {
                break;
            }
            words.add(new Word(letter, expressions.word(letter), from, cursor.column()));
        }
        cursor.goToColumn(start);
        // T comes before M6, wherever it stands.
        words.sort((one, other) -> Boolean.compare(other.letter() == 'T', one.letter() == 'T'));
        for (Word word : words) {
            Remap remap = state.options.remaps.get(word.code());
            if (remap != null
                    && !isRunning.test(remap.code())
                    && !state.options.refusedCodes.containsKey(remap.code())) {
                return new RemapCall(remap, word, words, state);
            }
        }
        return null;
    }

    /** Does what the standard epilog does, and returns the rest of the line. */
    SourceLine finish() {
        state.source = line;
        boolean done = tool == (remap.code().equals("T") ? state.tools.selected : state.tools.loaded);
        if (!remap.epilog().isEmpty() && !done) {
            if (!(state.calls.valueReturned && state.calls.returned > 0)) {
                throw error(
                        Fault.CONTROL_FLOW,
                        "has failed, as its subroutine returned no value above zero; check o<" + remap.subroutine()
                                + ">");
            }
            switch (remap.code()) {
                case "T" -> state.tools.selected = tool;
                case "M6" -> ToolCodes.load(tool, state);
                default -> state.tools.loaded = tool;
            }
        }
        return new SourceLine(line.source(), line.number(), rest.toString());
    }

    private void takeTool(Word code) {
        Word number = find(remap.code().equals("M61") ? 'Q' : 'T');
        if (!STANDARD_GLUE.containsKey(remap.code())) {
            return;
        }
        if (number != null) {
            if (!Numbers.isWhole(number.value()) || number.value() < 0) {
                throw error(Fault.NOT_INTEGER, "needs a tool's number; give a whole number");
            }
            tool = (int) Math.round(number.value());
            takeOut(number);
        }
        if (code.code().equals("M6")) {
            tool = state.tools.selected = number == null ? Math.max(0, state.tools.selected) : tool;
            named.put("selected_tool", (double) tool);
            named.put("selected_pocket", (double) tool);
            named.put("tool_in_spindle", (double) state.tools.loaded);
            named.put("current_pocket", (double) state.tools.loaded);
        } else {
            named.put("tool", (double) tool);
            named.put("pocket", (double) tool);
        }
    }

    /** In an argspec, @ asks for numbered arguments, and ^ and > for a running spindle and a feed. */
    private void takeArguments() {
        int count = 0;
        for (char spec : remap.argspec().toCharArray()) {
            char letter = Character.toUpperCase(spec);
            Word word = Cursor.isLetter(letter) && letter != 'N' ? find(letter) : null;
            if (word != null) {
                named.put(String.valueOf(letter).toLowerCase(Locale.ROOT), word.value());
                arguments[count++] = remap.argspec().startsWith("@") ? word.value() : 0;
                if ("FST".indexOf(letter) < 0) {
                    takeOut(word);
                }
            } else if (letter == 'N') {
                named.put("n", (double) line.number());
            } else if (Cursor.isLetter(spec)) {
                throw error(Fault.MISSING_WORD, "needs " + spec + " on this machine; add it");
            } else if ((spec == '^' && state.modes.spindle == Event.Kind.SPINDLE_OFF)
                    || (spec == '>' && state.modes.feed == 0 && find('F') == null)) {
                throw error(
                        Fault.NO_FEED,
                        "needs " + (spec == '^' ? "a running spindle" : "a feed") + " on this machine; give it first");
            }
        }
    }

    /** Returns the line's F and S, which are set before the subroutine runs. */
    String settings() {
        StringBuilder text = new StringBuilder();
        for (Word word : words) {
            if (word.letter() == 'F' || word.letter() == 'S') {
                text.append(line.text(), word.from() - 1, word.to() - 1).append(' ');
            }
        }
        return text.toString();
    }

    private @Nullable Word find(char letter) {
        return words.stream()
                .filter(word -> word.letter() == letter)
                .findFirst()
                .orElse(null);
    }

    /** Leaves blanks in a word's place, so that the other words keep their columns. */
    private void takeOut(Word word) {
        rest.replace(word.from() - 1, word.to() - 1, " ".repeat(word.to() - word.from()));
    }

    BlockError error(Fault fault, String reason) {
        return new BlockError(fault, column, remap.code() + " " + reason);
    }
}
