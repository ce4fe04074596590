package dev.kerf.gcode.internal.flow;

import dev.kerf.gcode.Fault;
import dev.kerf.gcode.internal.text.BlockError;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Names the controllers whose language Kerf does not read, so that their programs get one error and not many. */
final class ForeignPrograms {
    /** So much of a line is looked at. */
    private static final int MOST_CHARACTERS = 200;

    private static final String ISO_POST = "post it for Fanuc or LinuxCNC";

    private record Language(String name, String advice, Pattern sign) {
        Language(String name, String advice, String sign) {
            this(name, advice, Pattern.compile("(?i)" + sign));
        }
    }

    private static final List<Language> LANGUAGES = List.of(
            new Language(
                    "a Heidenhain",
                    ISO_POST,
                    "\\b(?:BEGIN PGM|TOOL CALL|BLK FORM|CYCL DEF)\\b|^\\s*\\d+\\s+L\\s+[XYZ][-+]"),
            new Language(
                    "an Okuma",
                    ISO_POST,
                    "^\\$\\S+\\.(?:MIN|SSB|SUB)|G(?:15|56)\\s*H|\\bCALL\\s+O\\w|\\bVC\\d+\\s*=|\\bV[A-Z]{3,4}\\[\\d+]\\s*="),
            new Language(
                    "a Sinumerik",
                    ISO_POST,
                    "(?<![A-Z#<_])(?:CR|AR|R\\d+|T)\\s*=|\\b(?:CYCLE\\d+|WORKPIECE|MCALL|SUPA|A?TRANS|A?ROT|DIAMON|LIMS)\\b|^%_N_"),
            new Language(
                    "a 3D printer",
                    "Kerf has no extruder, so use a post for a mill or a laser, such as Grbl's",
                    "^\\s*(?:N\\d+\\s*)?G(?:92|0?1)(?![\\d.]).*(?:(?<![\\d.])|[\\d.](?=E-?\\d*\\.))E-?[\\d.]|^\\s*M1(?:04|09|40|90)\\s*[ST]|^\\s*M92\\s*[XYZE]"));

    private static final Pattern COMMENT = Pattern.compile("\\((?!.*,)[^)]*+\\)|;.*");

    private ForeignPrograms() {}

    /** Returns the error for a refused line that shows another controller's language, or null. */
    static @Nullable BlockError errorFor(String line) {
        String code = COMMENT.matcher(line.substring(0, Math.min(line.length(), MOST_CHARACTERS)))
                .replaceAll(" ");
        for (Language language : LANGUAGES) {
            if (language.sign().matcher(code).find()) {
                return new BlockError(
                        Fault.UNSUPPORTED,
                        "this is a program for " + language.name() + ", whose language Kerf does not read; "
                                + language.advice());
            }
        }
        return null;
    }

    static BlockError marlin() {
        return new BlockError(
                Fault.IN_DOUBT,
                "this program has the M codes of Marlin, which feeds a G0 at F and counts a dwell in milliseconds; post it"
                        + " for Grbl, or give --dialect grbl to read G0 as a rapid and P as seconds");
    }
}
