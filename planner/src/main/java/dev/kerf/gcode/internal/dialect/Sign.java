package dev.kerf.gcode.internal.dialect;

import static dev.kerf.gcode.Dialect.FANUC_LATHE;
import static dev.kerf.gcode.Dialect.FANUC_MILL;
import static dev.kerf.gcode.Dialect.GRBL;
import static dev.kerf.gcode.Dialect.HAAS_LATHE;
import static dev.kerf.gcode.Dialect.HAAS_MILL;
import static dev.kerf.gcode.Dialect.LINUXCNC;

import dev.kerf.gcode.Dialect;
import java.util.Set;

/**
 * Something in a program's text that brings dialects into question, or rules them out. {@link Survey} finds the signs,
 * and {@link Evidence} applies them. They stand in the order in which a report prefers to quote them.
 */
enum Sign {
    /** An O-word statement, a named parameter, G7, G8, G64 P. */
    LINUXCNC_CODE(Question.SYNTAX, Set.of(LINUXCNC), Set.of(LINUXCNC)),
    /** G71 P Q and the like. */
    TURNING_CYCLE(Question.SYNTAX, Of.LATHES, Of.LATHES),
    /** T0101. */
    TOOL_AND_OFFSET(Question.KIND, Of.LATHES, Of.LATHES),
    /** G92 S, G50 X Z, U and W, or an arc by K with no plane. */
    LATHE_CODE(Question.SYNTAX, Of.LATHES, Of.LATHES),
    /** G50 S. */
    SPEED_LIMIT(Question.KIND, Of.LATHES, Of.LATHES),
    /** G96 in a program with an O number. */
    NUMBERED_TURNING(Question.KIND, Of.LATHES, Of.LATHES),
    /** G96, which LinuxCNC's lathes have too. */
    SURFACE_SPEED(Question.KIND, Of.LATHES, Set.of(LINUXCNC, FANUC_LATHE, HAAS_LATHE)),
    /** T101, G32, or what looks like a box cycle. */
    LATHE_HABIT(Question.KIND, Of.LATHES, Of.ALL),
    /** G97, or G98 or G99 with no hole. */
    LATHE_MODE(Question.KIND, Of.LATHES, Of.ALL),
    /** Feeds that are all fine enough for a revolution. */
    FINE_FEEDS(Question.KIND, Of.LATHES, Of.ALL),
    /** The same beside another sign of a lathe, so that nobody could mean them a minute. */
    TURNING_FEEDS(Question.KIND, Of.LATHES, Of.LATHES),

    /** Macro B, or a cycle or a table that LinuxCNC lacks. */
    FANUC_CODE(Question.SYNTAX, Of.MILLS, Of.FANUC_AND_HAAS),
    /** A code of Haas's own, or an O number of five digits. */
    HAAS_HABIT(Question.MAKE, Set.of(HAAS_MILL), Set.of(HAAS_MILL, HAAS_LATHE)),
    /** What LinuxCNC would refuse, or read as nobody could mean it. */
    FANUC_HABIT(Question.MAKE, Of.MILLS, Of.FANUC_AND_HAAS),
    /** A line for Grbl itself. */
    GRBL_LINE(Question.MAKE, Set.of(GRBL), Set.of(GRBL)),
    /** An O number before any code. Programs for Mach3, which are read as LinuxCNC's, may have one too. */
    PROGRAM_NUMBER(Question.MAKE, Of.MILLS, Of.ALL),

    /** An F beside G20, which Grbl reads in inches and LinuxCNC in the unit before. */
    FEED_BESIDE_UNIT(Question.MAKE, Set.of(GRBL), Of.ALL),

    Y_MOVE(Question.KIND, Set.of(), Of.ALL_BUT_LATHES),
    /** G43, G64, or a feed that nobody could mean a revolution. */
    MILL_HABIT(Question.KIND, Set.of(), Of.ALL_BUT_LATHES),
    /** A code that Fanuc and Haas lack, and that Kerf would read in their dialects all the same. */
    LINUXCNC_HABIT(Question.KIND, Set.of(), Set.of(LINUXCNC, GRBL)),
    /** A dwell that would last under 10 ms, or a comment that names LinuxCNC or Mach3. */
    NOT_FANUC(Question.MAKE, Set.of(), Set.of(LINUXCNC, GRBL)),
    /** A form that Haas lacks, such as a cycle of two lines. */
    NOT_HAAS(Question.MAKE, Set.of(), Set.of(LINUXCNC, GRBL, FANUC_MILL, FANUC_LATHE)),
    NAMES_FANUC(Question.MAKE, Set.of(), Set.of(FANUC_MILL, FANUC_LATHE)),
    NAMES_HAAS(Question.MAKE, Set.of(), Set.of(HAAS_MILL, HAAS_LATHE)),

    // These only decide whether others count.
    TOOL_CHANGE,
    HOLE,
    X_AND_Z,
    /** A parameter, a cycle, cutter compensation or G64. */
    BEYOND_GRBL,
    /** A mode that Fanuc's system A lacks, or that a lathe seldom selects. */
    MILL_MODE,
    /** A feed that is more than fine. */
    MEDIUM_FEED,

    // Together these show a program for Marlin.
    MARLIN_CODE,
    /** A line that Marlin would time in another way: a G0 with a feed, or a dwell. */
    MARLIN_TIMING;

    /** What a sign bears on. The questions are settled in this order. */
    enum Question {
        /** Which controllers could read the text at all. */
        SYNTAX,
        /** Whether it is a Fanuc or Haas lathe's. */
        KIND,
        MAKE
    }

    /** Sets of dialects. */
    static final class Of {
        static final Set<Dialect> ALL = Set.of(Dialect.values());
        static final Set<Dialect> MILLS = Set.of(FANUC_MILL, HAAS_MILL);
        static final Set<Dialect> LATHES = Set.of(FANUC_LATHE, HAAS_LATHE);
        static final Set<Dialect> FANUC_AND_HAAS = Set.of(FANUC_MILL, HAAS_MILL, FANUC_LATHE, HAAS_LATHE);
        static final Set<Dialect> ALL_BUT_LATHES = Set.of(LINUXCNC, GRBL, FANUC_MILL, HAAS_MILL);

        private Of() {}
    }

    final Question question;

    @SuppressWarnings("ImmutableEnumChecker") // Set.of is immutable.
    final Set<Dialect> suggests;

    @SuppressWarnings("ImmutableEnumChecker")
    final Set<Dialect> allows;

    Sign() {
        this(Question.KIND, Set.of(), Of.ALL);
    }

    Sign(Question question, Set<Dialect> suggests, Set<Dialect> allows) {
        this.question = question;
        this.suggests = suggests;
        this.allows = allows;
    }
}
