package dev.kerf.gcode.internal.syntax;

import dev.kerf.gcode.Fault;
import dev.kerf.gcode.internal.text.Cursor;
import java.util.regex.Pattern;

/** A semicolon starts a comment, but Fanuc's screens and manuals show one at the end of each block. */
public final class Semicolons {
    private static final String WORD = "(?:[A-Z] *+[-+]?+[\\d.]++|#\\d++ *+=[^;(]++)\\s*+";
    private static final String NOTES = "(?:\\([^)]*+\\)[\\s;]*+)*+";

    /** Words alone that end in another semicolon, or else an M code or several words. One word may be a note. */
    private static final Pattern BLOCK = Pattern.compile("(?i)[\\s;]++" + NOTES + "(?:(?:" + WORD
            + ")++(?:\\([^)]*+\\)\\s*+)*+;|(?:(?:" + WORD + "){2,}+|M\\d++\\s*+)" + NOTES + "$)");

    private Semicolons() {}

    /**
     * Refuses a line whose cursor has come to a semicolon that stands between blocks. In LinuxCNC's dialects that starts a
     * comment, so it is in doubt there only if the dialect is not stated.
     */
    public static void refuseBlocks(Cursor cursor, String line, Language language, boolean dialectStated) {
        if (cursor.peek() == ';'
                && (language.macroB || !dialectStated)
                && !line.stripLeading().startsWith(";")
                && BLOCK.matcher(cursor.rest()).lookingAt()) {
            throw cursor.error(
                    Fault.IN_DOUBT,
                    "what follows this ; may be a comment, or further blocks as on a Fanuc's screen; put each block on a"
                            + " line of its own, or the comment in round brackets, or give --dialect linuxcnc");
        }
    }
}
