package dev.kerf.config.internal;

import java.util.Locale;
import java.util.function.DoublePredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A value in another controller's file, with its place. A bad number is recorded as an error and reads as 1.
 *
 * @param name how messages call it
 * @param text the value, perhaps with a comment after it
 */
public record Setting(SourceFile source, int line, String name, String text) {
    public static final String DECIMAL = "[-+]?+(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][-+]?+\\d++)?+";
    private static final Pattern NUMBER = Pattern.compile("\\s*+(" + DECIMAL + ")(?=$|[\\s#;(])");

    public boolean isNumber() {
        return Double.isFinite(parsed());
    }

    private double parsed() {
        Matcher number = NUMBER.matcher(text);
        return number.lookingAt() ? Double.parseDouble(number.group(1)) : Double.NaN;
    }

    /** Returns a piece of this value as a setting in the same place. */
    public Setting part(String piece) {
        return part(name, piece);
    }

    public Setting part(String otherName, String piece) {
        return new Setting(source, line, otherName, piece);
    }

    public double number() {
        return checked(parsed(), Double::isFinite, notANumber());
    }

    /** Reads a number that only a real machine needs. A bad one is {@link #unsupported}, and reads as zero. */
    public double numberToDrive() {
        if (!isNumber()) {
            unsupported(notANumber());
        }
        return isNumber() ? number() : 0;
    }

    private String notANumber() {
        return name + " must be a number" + (text.contains(",") ? " with a decimal point, not a comma" : "");
    }

    /** Reads a switch, which is a number or a word such as TRUE or no. */
    public boolean isOn() {
        if (isNumber()) {
            return number() != 0;
        }
        String word = text.strip().split("[\\s#;]", -1)[0].toLowerCase(Locale.ROOT);
        if (!word.matches("true|yes|on|false|no|off")) {
            error(name + " must be 1, 0, true or false");
        }
        return word.matches("true|yes|on");
    }

    public double positive() {
        return checked(number(), value -> value > 0, name + " must be above zero");
    }

    public double nonNegative() {
        return checked(number(), value -> value >= 0, name + " must be zero or more");
    }

    private double checked(double value, DoublePredicate test, String objection) {
        if (!test.test(value)) {
            error(objection);
            return 1;
        }
        return value;
    }

    /** Logs that this setting is used, and returns it. */
    public Setting used() {
        source.noteRead(line, name, text.strip());
        return this;
    }

    public void error(String message) {
        source.error(line, 0, message);
    }

    /** Records that a plan can do without this setting, but that a real machine cannot. */
    public void unsupported(String reason) {
        source.unsupported(line, reason);
    }

    /** Records that homing must fail, as it would on the controller itself. */
    public void cannotHome(String reason) {
        source.cannotHome(line, reason);
    }

    /** Records that Kerf cannot home as this setting says, and so cannot drive the real machine either. */
    public void unsupportedHoming(String reason) {
        cannotHome(reason);
        unsupported(reason);
    }

    public void warn(String message) {
        source.warn(line, message);
    }
}
