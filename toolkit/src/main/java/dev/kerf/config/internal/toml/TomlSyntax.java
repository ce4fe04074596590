package dev.kerf.config.internal.toml;

import dev.kerf.config.internal.Setting;
import dev.kerf.config.internal.SourceFile;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.tomlj.Toml;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseResult;

/** Parses a file as TOML, and words its syntax errors for people who do not know TOML. */
final class TomlSyntax {
    private static final String ASSIGNMENT = "^\\s*+[\\w.]++\\s*+=\\s*+";
    private static final Pattern LITERAL = Pattern.compile(ASSIGNMENT + "(?i:true|false)\\b");
    private static final Pattern BARE_POINT = Pattern.compile("(" + ASSIGNMENT + "[-+]?+)(\\.\\d|\\d++\\.(?=\\s|#|$))");
    private static final Pattern NAME = Pattern.compile("(?i)\\s*+name\\s*+=\\s*+\"");
    private static final Pattern BARE_BACKSLASH = Pattern.compile("(\\\\[btnfruU\"\\\\])|\\\\");

    private static final Pattern COMMA = Pattern.compile(ASSIGNMENT + "[-+]?+\\d++,\\d");
    private static final Pattern UNIT = Pattern.compile(ASSIGNMENT + Setting.DECIMAL + "\\s*+\\p{L}");
    private static final Pattern BARE_TEXT = Pattern.compile(ASSIGNMENT + "[\\p{L}“”‘’„]");
    private static final Pattern G_CODE = Pattern.compile("(?i)\\s*+(N\\d++\\s*+)?G\\d++(?![^=]*=)");

    private TomlSyntax() {}

    /** Returns the file's top table, or refuses the file. */
    static SettingsTable parse(SourceFile source) {
        if (source.lines().stream().noneMatch(line -> line.contains("=")) || source.hasLine(G_CODE)) {
            throw source.refusal(
                    0,
                    "this is not a Kerf machine file, a LinuxCNC INI, Grbl's settings as text or JSON, or FluidNC's YAML");
        }
        return parse(source, source.lines());
    }

    /** Does the same for lines that stand for the file's own, one for one. */
    static SettingsTable parse(SourceFile source, List<String> lines) {
        String text = lines.stream().map(TomlSyntax::relaxed).collect(Collectors.joining("\n"));
        try {
            TomlParseResult toml = Toml.parse(text);
            // After its first error the parser is lost, and the rest are echoes.
            toml.errors().stream().limit(1).forEach(error -> explain(error, source));
            if (!toml.hasErrors()) {
                return new SettingsTable("", 0, toml, source);
            }
        } catch (StackOverflowError tooDeep) {
            source.error(0, 0, "its brackets or tables are nested too deeply for a machine file");
        } catch (RuntimeException | AssertionError lost) {
            source.error(0, 0, "this cannot be read as TOML; write one key = value on each line");
        }
        throw source.refusal();
    }

    /** Rewrites what people type and TOML forbids, though its meaning is plain: TRUE, .5, 5. and a \ in a name. */
    private static String relaxed(String line) {
        if (NAME.matcher(line).lookingAt()) {
            return BARE_BACKSLASH.matcher(line).replaceAll(match -> match.group(1) == null ? "$0$0" : "$0");
        }
        String lowered =
                LITERAL.matcher(line).replaceFirst(match -> match.group().toLowerCase(Locale.ROOT));
        Matcher bare = BARE_POINT.matcher(lowered);
        return bare.replaceFirst(match -> match.group(2).startsWith(".") ? "$1\\0$2" : "$1$2\\0");
    }

    private static void explain(TomlParseError error, SourceFile source) {
        int line = Math.min(error.position().line(), source.lines().size());
        String text = source.lines().get(line - 1);
        String message = String.valueOf(error.getMessage());
        if (COMMA.matcher(text).lookingAt()) {
            message = "write a decimal point, not a comma, and no mark between thousands";
        } else if (UNIT.matcher(text).lookingAt()) {
            message = "write the number without a unit; the file is in mm, degrees and seconds";
        } else if (BARE_TEXT.matcher(text).lookingAt() && !LITERAL.matcher(text).lookingAt()) {
            message = "write a number, or put text in straight double quotes";
        } else if (message.startsWith("Unexpected")) {
            message = "write key = value, a [heading] or a # comment (u" + message.substring(1) + ")";
        }
        source.error(line, error.position().column(), message);
    }
}
