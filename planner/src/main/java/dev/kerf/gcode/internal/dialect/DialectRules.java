package dev.kerf.gcode.internal.dialect;

import dev.kerf.gcode.Dialect;
import dev.kerf.gcode.internal.dialect.Meaning.Form;
import dev.kerf.gcode.internal.syntax.Block;
import dev.kerf.gcode.internal.syntax.Code;
import dev.kerf.gcode.internal.syntax.Language;
import dev.kerf.gcode.internal.syntax.RefusedCodes;
import java.util.List;
import java.util.stream.Stream;

/** All that a dialect changes: its language of parameters, its traits, and the G codes that mean something else in it. docs/gcode.md has the table. */
public final class DialectRules {
    private static final List<Meaning> NGC = join(
            List.of(
                    new Meaning(Code.G70, Form.CYCLE, Code.FINISH_SUBROUTINE),
                    new Meaning(Code.G71, Form.CYCLE, Code.TURN_SUBROUTINE),
                    new Meaning(Code.G76, Form.THREAD_DEPTHS, Code.THREAD_FROM_DRIVE_LINE)),
            lacking(Code.G75, Code.G77, Code.G78, Code.G79));

    private static final List<Meaning> MILL =
            lacking(Code.G71_1, Code.G71_2, Code.G72_1, Code.G72_2, Code.G75, Code.G78, Code.G79);

    private static final List<Meaning> FANUC_MILL = join(
            List.of(
                    new Meaning(Code.G70, Form.CYCLE, null),
                    new Meaning(Code.G71, Form.CYCLE, null),
                    new Meaning(Code.G87, Form.ANY, Code.BACK_BORE)),
            lacking(Code.G72, Code.G77),
            MILL);

    private static final List<Meaning> HAAS_MILL = join(
            List.of(
                    new Meaning(Code.G70, Form.CYCLE, Code.BOLT_CIRCLE),
                    new Meaning(Code.G71, Form.CYCLE, Code.BOLT_ARC),
                    new Meaning(Code.G72, Form.ANY, Code.BOLT_LINE),
                    new Meaning(Code.G77, Form.ANY, Code.HAAS_BACK_BORE)),
            lacking(Code.G87),
            MILL);

    /** In this order, since a line's form is judged as the rows above have left it. */
    private static final List<Meaning> LATHE = join(
            List.of(
                    new Meaning(Code.G70, Form.CYCLE, Code.FINISH),
                    new Meaning(Code.G71, Form.CYCLE, Code.ROUGH_TURN),
                    new Meaning(Code.G72, Form.ANY, Code.ROUGH_FACE),
                    new Meaning(Code.G73, Form.ANY, Code.PATTERN),
                    new Meaning(Code.G74, Form.ANY, Code.FACE_GROOVE),
                    new Meaning(Code.G76, Form.ANY, Code.THREAD),
                    new Meaning(Code.G92, Form.SPEED_LIMIT, Code.G50),
                    new Meaning(Code.G92, Form.BOX, Code.THREADING_BOX),
                    new Meaning(Code.G90, Form.BOX, Code.TURNING_BOX),
                    new Meaning(Code.G94, Form.BOX, Code.FACING_BOX),
                    new Meaning(Code.G50, Form.PLACE_ALONE, Code.SET_COORDINATES),
                    new Meaning(Code.G33, Form.LEAD_BY_F, Code.G32),
                    new Meaning(Code.G98, Form.FEED_MODE, Code.G94),
                    new Meaning(Code.G99, Form.FEED_MODE, Code.G95)),
            lacking(Code.G12, Code.G13, Code.G16, Code.G51, Code.G51_1, Code.G68, Code.G87, Code.G88),
            lacking(Code.G71_1, Code.G71_2, Code.G72_1, Code.G72_2));

    private static final List<Meaning> FANUC_LATHE = join(
            LATHE,
            List.of(
                    new Meaning(Code.G77, Form.ANY, Code.TURNING_BOX),
                    new Meaning(Code.G78, Form.ANY, Code.THREADING_BOX),
                    new Meaning(Code.G79, Form.ANY, Code.FACING_BOX)),
            lacking(Code.G89));

    private static final List<Meaning> HAAS_LATHE = join(LATHE, lacking(Code.G77, Code.G78, Code.G79));

    private final List<Meaning> meanings;

    public final Dialect dialect;
    public final Language language;

    /**
     * Whether X is a diameter; U, V, W and H are increments; T names a tool and an offset; holes run along Z; and a program
     * starts in G18 with feed per revolution.
     */
    public final boolean lathe;

    private DialectRules(Dialect dialect, Language language, List<Meaning> meanings) {
        this.dialect = dialect;
        this.language = language;
        this.meanings = meanings;
        lathe = language.isLathe();
    }

    public static DialectRules of(Dialect dialect) {
        return switch (dialect) {
            case LINUXCNC, GRBL -> new DialectRules(dialect, Language.NGC, NGC);
            case FANUC_MILL -> new DialectRules(dialect, Language.FANUC_MILL, FANUC_MILL);
            case HAAS_MILL -> new DialectRules(dialect, Language.HAAS_MILL, HAAS_MILL);
            case FANUC_LATHE -> new DialectRules(dialect, Language.FANUC_LATHE, FANUC_LATHE);
            case HAAS_LATHE -> new DialectRules(dialect, Language.HAAS_LATHE, HAAS_LATHE);
        };
    }

    public boolean has(Trait trait) {
        return trait.dialects.contains(dialect);
    }

    /**
     * Replaces a block's codes by what this dialect means by them.
     *
     * @param motion the mode from the lines before
     * @param systemB whether those lines have shown Fanuc's system B, in which G90, G92 and G94 are as on a mill
     */
    public void translate(Block block, Code motion, boolean systemB) {
        for (Meaning meaning : meanings) {
            if (meaning.fits(block, motion, systemB)) {
                Code meant = meaning.meant();
                if (meant == null) {
                    throw RefusedCodes.inDialect(meaning.written(), dialect, block.column(meaning.written()));
                }
                block.replace(meaning.written(), meant);
            }
        }
    }

    /** Returns whether an untranslated line has a code that a lathe's system A lacks. A sender's buttons send G91 and G94. */
    public static boolean showsSystemB(Block block, boolean fromSender) {
        return (!fromSender && (block.has(Code.G91) || (block.has(Code.G94) && !Meaning.isBox(block, Code.G94))))
                || block.has(Code.G95)
                || (block.has(Code.G92) && block.has('S') && !Meaning.isBox(block, Code.G92));
    }

    /** Returns whether an untranslated line is a box cycle in system A. */
    public static boolean mayBeBox(Block block) {
        return Meaning.isBox(block, Code.G90) || Meaning.isBox(block, Code.G92) || Meaning.isBox(block, Code.G94);
    }

    private static List<Meaning> lacking(Code... codes) {
        return Stream.of(codes).map(code -> new Meaning(code, Form.ANY, null)).toList();
    }

    @SafeVarargs
    @SuppressWarnings("varargs") // The array is only read.
    private static List<Meaning> join(List<Meaning>... parts) {
        return Stream.of(parts).flatMap(List::stream).toList();
    }
}
