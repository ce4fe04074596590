package dev.kerf.gcode.internal.motion;

import dev.kerf.gcode.Fault;
import dev.kerf.gcode.internal.state.State;
import dev.kerf.gcode.internal.syntax.Block;
import dev.kerf.gcode.internal.text.Numbers;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Words whose meaning depends on whether they are written with a decimal point. */
public final class DecimalPoints {
    /** What a cycle's word gives, with the sizes in mm that nobody would mean by it: from {@code most} up, and below {@code least}. */
    public enum Size {
        /** A peck, a step or a roughing cut. */
        CUT(100, 0.01),
        /** A lift, a retract or a taper. */
        CLEARANCE(20, 0),
        /** An allowance, a shift or a thread's depths. */
        MARGIN(10, 0),
        /** What a thread leaves for its last pass. */
        FINISH(2, 0);

        private final double most;
        private final double least;

        Size(double most, double least) {
            this.most = most;
            this.least = least;
        }
    }

    private static final Pattern DIGITS = Pattern.compile(",?.\\s*+([-+]?)\\s*+(\\d{1,15}+)(?!\\s*+[\\d.])");

    private DecimalPoints() {}

    /**
     * Returns the number of a word that has no decimal point, and otherwise NaN. A variable always has its point, except in
     * P and Q, which on a Fanuc take none.
     */
    public static double count(Block block, char letter, State state) {
        double value = block.get(letter);
        Matcher digits = digits(block, letter, state);
        if (digits != null) {
            return Double.parseDouble(digits.group(1) + digits.group(2));
        }
        return (letter == 'P' || letter == 'Q') && block.isComputed(letter) && Numbers.isWhole(value)
                ? value
                : Double.NaN;
    }

    /** Returns a length in mm. With no decimal point it counts least increments, if it is too large or padded with zeros. */
    public static double length(Block block, char letter, Size size, State state) {
        double count = count(block, letter, state);
        double whole = count * state.modes.unit;
        double counted = count * (state.modes.unit == 1 ? 0.001 : 0.0001 * Numbers.INCH);
        Matcher digits = digits(block, letter, state);
        boolean padded = digits != null
                && digits.group(2).length() > 2
                && digits.group(2).startsWith("0");
        if (padded || (Math.abs(whole) >= size.most && Math.abs(counted) >= size.least)) {
            return counted;
        }
        if (Math.abs(counted) >= size.least
                && size == Size.CUT
                && (letter == 'P' || letter == 'Q')
                && state.rules.lathe
                && !state.options.leastIncrements) {
            throw block.refusal(
                    Fault.IN_DOUBT,
                    letter,
                    "may mean " + state.modes.shown(whole) + " or " + state.modes.shown(counted)
                            + "; write the length with a decimal point");
        }
        return block.get(letter) * state.modes.unit;
    }

    /** As {@link #length}, for a word that may be missing and has no use for a sign. */
    public static double size(Block block, char letter, Size size, double otherwise, State state) {
        return block.has(letter) ? Math.abs(length(block, letter, size, state)) : otherwise;
    }

    /** Returns how many digits a word has, or 0 unless it is a plain number with no decimal point. */
    public static int digitCount(Block block, char letter, State state) {
        Matcher digits = digits(block, letter, state);
        return digits == null ? 0 : digits.group(2).length();
    }

    /** Returns the sign and the digits of a word that is a plain number with no decimal point. */
    private static @Nullable Matcher digits(Block block, char letter, State state) {
        String text = state.source.text();
        Matcher digits = DIGITS.matcher(text).region(Math.min(block.column(letter) - 1, text.length()), text.length());
        return digits.lookingAt() ? digits : null;
    }
}
