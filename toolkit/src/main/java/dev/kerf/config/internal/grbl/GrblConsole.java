package dev.kerf.config.internal.grbl;

import dev.kerf.config.internal.Setting;
import dev.kerf.config.internal.SourceFile;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Picks Grbl's answers out of a saved console. Settings are named as in $110, the others as in G54, OPT, T:1 and X TRAVEL.
 * The last value is the one in force, unless Grbl refused it.
 */
public final class GrblConsole {
    private static final String ANSWERS = "G5[4-9]|G59\\.[1-3]|G28|G30|G92|TLO|OPT|AXS|KINEMATICS";

    /** What senders and editors put before a line: arrows, bullets, times, tags in brackets and words for the direction. */
    private static final String MARGIN =
            "(?i)(?:[-\\s<>*+|`•→←\\d:.,]|(?<=\\d)[/TZ]|\\[(?!(?:" + ANSWERS + "|T|MSG):|error)[^]]*+]"
                    + "|(?:send|sent|recv|received|read|write|rx|tx|client|feeder|grbl|info|debug|am|pm)\\b)*+";

    private static final Pattern SETTING = Pattern.compile(MARGIN + "(\\$(?:\\d{1,4}|N[01]))\\s*+=([^`|]*+)");
    private static final Pattern ANSWER = Pattern.compile(MARGIN + "\\[(" + ANSWERS + "):([^]]*+)]");
    private static final Pattern TOOL = Pattern.compile(MARGIN + "\\[(T:\\d{1,9})\\|([^]]*+)]");
    private static final Pattern TRAVEL = Pattern.compile(MARGIN + "\\[MSG:([XYZABC] travel) ([^]]*+)]");
    private static final Pattern REPLY = Pattern.compile(MARGIN + "\\[?(ok|error)\\b");
    private static final Pattern REFUSAL = Pattern.compile("(?i)\\berror:\\s*+\\d");
    private static final Pattern CHATTER = Pattern.compile(MARGIN + "(?:$|\\?|[a-z]++(?::\\d)?[|,][MW]Pos)");

    /** A setting that stands after other text, and not in a comment or another setting's value. */
    private static final Pattern MENTION =
            Pattern.compile("[^#;(/\"'=$]*+(\\$\\d{1,3})\\s*+=\\s*+(" + Setting.DECIMAL + ")");

    private final Map<String, Setting> settings = new HashMap<>();

    /** Setting lines in a row, and whether each of the replies that followed them was an ok. */
    private final List<Setting> sent = new ArrayList<>();

    private final List<Boolean> replies = new ArrayList<>();

    private final List<Setting> mentions = new ArrayList<>();

    private GrblConsole() {}

    public static boolean recognises(SourceFile source) {
        return source.hasLine(SETTING) || source.hasLine(MENTION);
    }

    public static Map<String, Setting> read(SourceFile source) {
        GrblConsole console = new GrblConsole();
        source.placedLines().forEach(console::take);
        console.settle();
        console.mentions.forEach(console::refuseIfInDoubt);
        return console.settings;
    }

    /** Text before a setting may be a sender's mark on a write, or make it a remark. That matters if it is the last word. */
    private void refuseIfInDoubt(Setting mention) {
        Setting read = settings.get(mention.name());
        if (read == null || (read.line() < mention.line() && read.number() != mention.number())) {
            mention.error("other text stands before " + mention.name() + ", so it may or may not be in force; give it a"
                    + " line of its own, or start this one with ;");
        }
    }

    private void take(Setting line) {
        Matcher match = REPLY.matcher(line.text());
        if (match.lookingAt()) {
            replies.add(match.group(1).equalsIgnoreCase("ok"));
        } else if (match.usePattern(SETTING).lookingAt()) {
            if (!replies.isEmpty()) {
                settle();
            }
            sent.add(line.part(match.group(1).toUpperCase(Locale.ROOT), match.group(2)));
            if (REFUSAL.matcher(line.text()).find()) {
                replies.add(false);
            }
        } else if (!match.usePattern(CHATTER).lookingAt()) {
            settle();
            if (match.usePattern(ANSWER).lookingAt()
                    || match.usePattern(TOOL).lookingAt()
                    || match.usePattern(TRAVEL).lookingAt()) {
                String name = match.group(1).toUpperCase(Locale.ROOT);
                settings.put(name, line.part(name, match.group(2)));
            } else if (match.usePattern(MENTION).lookingAt()) {
                mentions.add(line.part(match.group(1), match.group(2)));
            }
        }
    }

    /** Each write has a reply of its own, in order. The list that answers $$ has one ok for all its lines. */
    private void settle() {
        int unanswered = sent.size() - replies.size();
        boolean listed = replies.isEmpty() || (unanswered > 0 && replies.get(0));
        for (int i = 0; i < sent.size(); i++) {
            Setting setting = sent.get(i);
            if (listed || i < unanswered || replies.get(i - Math.max(0, unanswered))) {
                settings.put(setting.name(), setting);
            } else {
                setting.source().noteAssumed("that line " + setting.line() + " changed nothing, as Grbl refused it");
            }
        }
        sent.clear();
        replies.clear();
    }
}
