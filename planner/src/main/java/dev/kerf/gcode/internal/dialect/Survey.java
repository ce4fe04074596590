package dev.kerf.gcode.internal.dialect;

import dev.kerf.gcode.internal.syntax.Block;
import dev.kerf.gcode.internal.syntax.Statement;
import dev.kerf.gcode.internal.text.Numbers;
import dev.kerf.gcode.internal.text.SourceLine;
import dev.kerf.machine.Machine;
import dev.kerf.machine.internal.Copyable;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Looks through a program's lines, in constant memory, for the {@link Sign}s of its dialect. */
public final class Survey extends Copyable<Survey> {
    /** A program that has moved Y and shown no sign by this line is a plain mill's. */
    private static final int PLAIN_LINES = 1000;

    private static final int MOST_LINES = 20_000;

    /** A comment that names the maker counts in this many lines at the top. */
    private static final int HEADER_LINES = 20;

    /** In mm. Turning is mostly done below the first, seldom above the second, and never above the third. */
    private static final double FINE_FEED = 0.5;

    private static final double MEDIUM_FEED = 3;
    public static final double COARSE_FEED = 10;

    /** Nobody means a dwell of fewer milliseconds, one of this many seconds in a cut, or of ten times that anywhere. */
    public static final double SHORT_DWELL = 10;

    public static final double LONG_DWELL = 100;

    /** Nor a peck of this many mm. */
    public static final double DEEP_PECK = 1000;

    private static final List<String> MACRO_B = List.of("IF", "WHILE", "WH", "GOTO", "GO", "DO", "DPRNT");
    private static final Set<Integer> MARLIN = Set.of(17, 18, 84, 106, 107, 201, 203, 204, 205, 280, 300, 400);
    private static final Set<Integer> FEED_IS_LEAD = Set.of(320, 330, 760, 840, 920);
    private static final int X_AND_Z = Block.mask("XZ");
    private static final int U_AND_W = Block.mask("UW");
    private static final int PLACE = Block.mask("XYZUW");

    private final boolean dwellsAreStated;
    private Evidence evidence;
    private RawWords words = new RawWords("");
    private SourceLine line = new SourceLine("", 0, "");
    private int letters;
    private int increments;
    private boolean started;
    private boolean ended;
    private boolean planeChosen;
    private boolean spindleOn;
    private boolean rigid;
    private boolean rapid;
    private boolean cutting;
    private boolean moved;
    private boolean tapeOpened;
    private boolean inHoles;
    private boolean absolute;
    private boolean inches;

    /** Whether G93, G94, G95 or G98 has taken the place of a lathe's own feed per revolution. */
    private boolean feedModeChosen;

    /** Starts on a machine whose startup code may have chosen a plane, as a LinuxCNC lathe's does. */
    public Survey(Machine machine, String startupCode, boolean dwellsAreStated) {
        this.dwellsAreStated = dwellsAreStated;
        evidence = new Evidence(machine);
        for (String text : startupCode.lines().toList()) {
            words = new RawWords(text);
            planeChosen |= words.hasCode(180);
            inches |= words.hasCode(200);
            feedModeChosen |= words.hasCode(950);
        }
        mark(Sign.LINUXCNC_HABIT, planeChosen);
    }

    /** Takes the next line. One that it has had before is passed over. */
    public void note(SourceLine next) {
        if (next.number() <= line.number()) {
            return;
        }
        line = next;
        words = new RawWords(next.text());
        if (next.number() <= HEADER_LINES) {
            String text = next.text().toUpperCase(Locale.ROOT);
            mark(Sign.NAMES_HAAS, text.contains("HAAS"));
            mark(Sign.NAMES_FANUC, text.contains("FANUC"));
            mark(Sign.NOT_FANUC, text.contains("LINUXCNC") || text.contains("MACH3") || text.contains("MACH4"));
        }
        // What follows the end is a note, until a number gives a call or a jump somewhere to go.
        ended &= words.first != 'O' && words.first != ':' && !words.has('N');
        if (next.text().strip().equals("%")) {
            ended |= tapeOpened && moved;
            tapeOpened = true;
        }
        if (ended) {
            return;
        }
        noteLanguage();
        // The letters of a macro call are its arguments.
        if (words.first == 0 || words.first == '$' || words.hasCode(650) || words.hasCode(660)) {
            return;
        }
        started = true;
        letters |= words.letters;
        mark(Sign.X_AND_Z, (letters & X_AND_Z) == X_AND_Z);
        mark(Sign.Y_MOVE, words.has('Y') && words.value('Y') != 0);
        for (int code : words.mCodes) {
            noteMCode(code);
        }
        for (int tenths : words.codes) {
            noteMode(tenths);
            noteMillCode(tenths);
            noteLatheCode(tenths);
        }
        noteLatheWords();
        noteHole();
        moved |= isPlaced();
    }

    /** Returns whether the last line may make a machine do something. */
    public boolean lastLineActs() {
        return !words.mCodes.isEmpty() || isPlaced();
    }

    /** Returns whether reading on is not worth the time. */
    public boolean isSettled() {
        return evidence.has(Sign.LINUXCNC_CODE)
                || line.number() >= MOST_LINES
                || (line.number() >= PLAIN_LINES && evidence.has(Sign.Y_MOVE) && !isNumbered());
    }

    /** Returns the signs of the lines so far. */
    public Evidence evidence() {
        return evidence;
    }

    @Override
    public Survey copy() {
        Survey copy = super.copy();
        copy.evidence = new Evidence(evidence);
        return copy;
    }

    private void noteLanguage() {
        String keyword = words.keyword;
        boolean numbered = words.first == 'O' || words.first == ':';
        mark(Sign.LINUXCNC_CODE, words.namedParameter || (words.first == 'O' && isStatement(keyword)));
        mark(Sign.PROGRAM_NUMBER, numbered && !started);
        mark(Sign.HAAS_HABIT, numbered && !started && words.digits('O') == 5);
        mark(Sign.NAMES_FANUC, words.first == ':');
        mark(Sign.GRBL_LINE, words.first == '$');
        mark(Sign.FANUC_CODE, words.hasCode(650) || words.hasCode(660) || words.parameterZero);
        mark(Sign.FANUC_CODE, !numbered && words.first != 'M' && MACRO_B.contains(keyword));
        // LinuxCNC has nothing above #5601, and leaves #3000 to #5060 to the user. Fanuc's modes cannot be written.
        int highest = words.highestParameter;
        mark(Sign.BEYOND_GRBL, highest >= 0);
        mark(Sign.LINUXCNC_CODE, words.assignedParameter >= 4000 && words.assignedParameter <= 5060);
        mark(
                Sign.FANUC_HABIT,
                isNumbered() && (words.cornerWord || highest > 5601 || (highest >= 3000 && highest <= 5060)));
    }

    private static boolean isStatement(String keyword) {
        for (Statement.Keyword each : Statement.Keyword.values()) {
            if (keyword.startsWith(each.name())) {
                return true;
            }
        }
        return false;
    }

    private void noteMCode(int code) {
        spindleOn = code == 3 || code == 4 || (spindleOn && code != 5 && code != 6);
        rigid |= code == 29;
        mark(Sign.MARLIN_CODE, MARLIN.contains(code));
        mark(Sign.HAAS_HABIT, code == 97);
        mark(Sign.NOT_HAAS, code == 99 && words.first != '[' && words.has('P') && evidence.has(Sign.TOOL_AND_OFFSET));
        mark(Sign.TOOL_CHANGE, code == 6);
        mark(Sign.LINUXCNC_HABIT, code >= 62 && code <= 68 && (words.has('P') || words.has('E')));
        ended |= (code == 2 || code == 30)
                && words.keyword.isEmpty()
                && line.text().indexOf('/') < 0;
    }

    private void noteMode(int tenths) {
        boolean isMode = !isPlaced() || words.codes.size() > 1;
        switch (tenths) {
            case 0, 10, 20, 30, 800 -> {
                rapid = tenths == 0 || (rapid && tenths == 800);
                cutting = !rapid && tenths != 800;
                inHoles = false;
                mark(Sign.MARLIN_TIMING, tenths == 0 && words.has('F'));
            }
            case 170, 180, 190 -> {
                planeChosen = true;
                mark(Sign.MILL_MODE, tenths == 170);
            }
            case 200, 210 -> {
                inches = tenths == 200;
                mark(Sign.FEED_BESIDE_UNIT, inches && words.has('F'));
            }
            case 410, 420, 430, 640 -> mark(Sign.BEYOND_GRBL, true);
            case 900, 910 -> {
                absolute |= tenths == 900 && !words.has('F');
                mark(Sign.MILL_MODE, isMode || tenths == 910);
            }
            case 930, 940, 950 -> {
                feedModeChosen |= isMode || tenths != 940;
                mark(Sign.MILL_MODE, tenths == 950 ? !isNumbered() : isMode);
            }
            case 970 -> mark(Sign.LATHE_MODE, true);
            case 980, 990 -> {
                feedModeChosen = tenths == 980 || (feedModeChosen && (words.hasCode(940) || words.hasCode(950)));
                mark(Sign.LATHE_MODE, true);
            }
            default -> {}
        }
    }

    private void noteMillCode(int tenths) {
        switch (tenths) {
            case 40 -> noteDwell();
            case 70, 80 -> mark(Sign.LINUXCNC_CODE, !words.has('P'));
            // LinuxCNC's L10 and L11 set a tool too, and take R for its radius.
            case 100 -> {
                boolean setsTool = words.has('L') && words.has('R') && !isPlaced() && words.value('L') <= 13;
                mark(Sign.FANUC_CODE, setsTool && words.value('L') >= 12);
                mark(Sign.FANUC_HABIT, setsTool && words.value('L') >= 10 && isNumbered());
            }
            case 120, 130 -> mark(Sign.HAAS_HABIT, words.has('D') || words.has('K') || words.has('Z'));
            case 330, 331 -> mark(Sign.LINUXCNC_HABIT, words.has('K'));
            case 382, 383, 384, 385, 411, 421, 431, 611, 901, 911 -> mark(Sign.LINUXCNC_HABIT, true);
            case 430 -> mark(Sign.MILL_HABIT, true);
            case 541 -> mark(Sign.NOT_HAAS, true);
            case 640 -> mark(words.has('P') ? Sign.LINUXCNC_CODE : Sign.MILL_HABIT, true);
            case 700, 710, 720 -> mark(Sign.HAAS_HABIT, inHoles && words.has('I') && words.has('L'));
            case 730, 830 -> mark(Sign.HAAS_HABIT, words.has('I') && words.has('J'));
            case 740, 840 -> {
                mark(Sign.FANUC_CODE, words.has('Q'));
                mark(Sign.FANUC_HABIT, rigid);
            }
            case 760 -> mark(Sign.LINUXCNC_HABIT, words.has('J') && words.has('K'));
            case 770 -> mark(Sign.HAAS_HABIT, words.has('R') && evidence.has(Sign.Y_MOVE));
            case 870 -> {
                mark(Sign.FANUC_CODE, words.has('Q'));
                mark(Sign.NOT_HAAS, words.has('Q'));
            }
            case 1030, 1540, 1870, 2340, 2540, 2550 -> mark(Sign.HAAS_HABIT, true);
            default -> mark(Sign.HAAS_HABIT, tenths >= 1100 && tenths <= 1290 && isHaasOffset(tenths));
        }
    }

    /** Fanuc's lathes have G112 and G113 for polar interpolation, and builders give such codes to macros that index a table. */
    private boolean isHaasOffset(int tenths) {
        return (words.letters & Block.mask("ABCP")) == 0
                && ((tenths != 1120 && tenths != 1130) || evidence.has(Sign.Y_MOVE));
    }

    private void noteDwell() {
        mark(Sign.FANUC_HABIT, !words.has('P') && (words.has('X') || words.has('U')));
        mark(Sign.MARLIN_TIMING, words.has('P') && words.value('P') > 0 && !dwellsAreStated);
        noteDwell(isNumbered() ? (cutting ? LONG_DWELL : 10 * LONG_DWELL) : Double.POSITIVE_INFINITY);
    }

    /** Judges a P that is a dwell, of which {@code longest} seconds are out of the question. */
    private void noteDwell(double longest) {
        if (words.has('P') && !dwellsAreStated) {
            double dwell = words.value('P');
            mark(Sign.NOT_FANUC, words.digits('P') > 0 && dwell > 0 && dwell < SHORT_DWELL);
            mark(Sign.FANUC_HABIT, dwell >= longest && Numbers.isWhole(dwell));
        }
    }

    private void noteLatheCode(int tenths) {
        boolean flat = !evidence.has(Sign.Y_MOVE);
        switch (tenths) {
            case 280 -> mark(Sign.LATHE_CODE, words.has('U'));
            case 320 -> mark(Sign.LATHE_HABIT, true);
            case 500 -> {
                // On a mill G50 cancels scaling, in a line of such codes.
                boolean alone = !words.hasCode(170) && !words.hasCode(900);
                mark(Sign.SPEED_LIMIT, words.has('S') && alone);
                mark(
                        Sign.LATHE_CODE,
                        words.codes.size() == 1 && (words.has('C') || (words.has('X') && words.has('Z'))));
            }
            case 700, 710, 720, 730 -> {
                // A mill's G73 may have P and Q too, but with a depth or an R, or after a hole or a move in Y.
                boolean turning = tenths != 730 || (flat && !words.has('Z') && !words.has('R') && !inHoles);
                boolean cycle = words.has('P') && words.has('Q') && turning;
                mark(Sign.TURNING_CYCLE, cycle);
                // Fanuc's own one-line form takes no decimal point in D.
                mark(Sign.HAAS_HABIT, cycle && words.has('D') && words.digits('D') == 0);
                mark(Sign.NOT_HAAS, !words.has('P') && words.has('R') && (words.letters & U_AND_W) != 0);
            }
            case 750 -> mark(Sign.TURNING_CYCLE, flat && words.has('X') && (words.has('P') || words.has('I')));
            case 760 -> {
                boolean oneLine = words.has('K') && words.has('D') && !words.has('J');
                mark(Sign.TURNING_CYCLE, oneLine || (!isPlaced() && words.digits('P') >= 5));
                mark(Sign.HAAS_HABIT, oneLine && words.digits('D') == 0);
                mark(Sign.NOT_HAAS, !isPlaced() && words.digits('P') >= 5);
            }
            // A mill may set its feed on a rapid or beside G92, but seldom one that would do for a revolution.
            case 900, 920, 940 -> {
                boolean box = words.has('F') && words.codes.size() == 1 && isPlaced() && feed() <= COARSE_FEED;
                mark(Sign.LATHE_HABIT, box && moved && rapid && !evidence.has(Sign.MILL_MODE));
                mark(
                        Sign.LATHE_CODE,
                        flat && tenths == 920 && words.has('S') && (words.letters & (PLACE | Block.AXES)) == 0);
            }
            case 960 -> {
                mark(words.has('D') ? Sign.LINUXCNC_CODE : Sign.SURFACE_SPEED, true);
                mark(Sign.NUMBERED_TURNING, isNumbered());
            }
            default -> {}
        }
    }

    private void noteLatheWords() {
        increments |= words.hasCode(40) ? 0 : words.letters & U_AND_W;
        boolean flat = (letters & Block.bit('Y')) == 0;
        boolean turning = increments != 0 && flat && evidence.has(Sign.X_AND_Z);
        mark(Sign.LATHE_CODE, (turning || increments == U_AND_W) && (letters & Block.bit('V')) == 0);
        boolean arc = words.hasCode(20) || words.hasCode(30);
        mark(
                Sign.LATHE_CODE,
                arc && flat && !planeChosen && words.has('K') && words.value('K') != 0 && !words.has('J'));
        int digits = words.digits('T');
        if (digits >= 3) {
            int number = (int) words.value('T');
            int offsets = digits > 4 ? 1000 : 100;
            boolean padded = digits > 3 && number < Math.pow(10, digits - 1);
            mark(Sign.TOOL_AND_OFFSET, number >= offsets && padded);
            mark(Sign.LATHE_HABIT, number / offsets == number % offsets && number > 0 && !words.mCodes.contains(6));
        }
        if (words.has('F') && !feedModeChosen && !words.hasCode(0)) {
            boolean lead = !Collections.disjoint(words.codes, FEED_IS_LEAD);
            boolean fine = spindleOn && feed() > 0 && feed() <= FINE_FEED;
            mark(Sign.FINE_FEEDS, fine);
            mark(Sign.TURNING_FEEDS, fine);
            mark(Sign.MEDIUM_FEED, feed() > MEDIUM_FEED && !lead);
            mark(Sign.MILL_HABIT, feed() > (lead ? 5 : 1) * COARSE_FEED);
        }
    }

    private void noteHole() {
        boolean opens = false;
        for (int tenths : words.codes) {
            opens |= (tenths >= 810 && tenths <= 890)
                    || (tenths >= 730
                            && tenths <= 770
                            && (evidence.has(Sign.Y_MOVE) || (words.has('Z') && words.has('R'))));
        }
        if (opens) {
            inHoles = true;
            rapid = false;
            mark(Sign.HOLE, true);
            noteDwell(LONG_DWELL);
            mark(Sign.FANUC_HABIT, words.digits('Q') > 0 && words.value('Q') >= DEEP_PECK);
            // Haas takes a lathe's R for a level, and nobody sends a drill at rapid below the face.
            mark(
                    Sign.NOT_HAAS,
                    words.has('R')
                            && (words.value('R') == 0 || words.isNegative('R'))
                            && evidence.has(Sign.TOOL_AND_OFFSET));
        } else if (inHoles) {
            // LinuxCNC would read the last R and depth afresh as increments, which nobody means.
            boolean steps = words.hasCode(910) && words.codes.size() == 1 && (words.letters & Block.AXES) != 0;
            mark(Sign.FANUC_HABIT, steps && absolute && isNumbered() && !words.has('R') && !words.has('Z'));
        }
        absolute &= !words.hasCode(910);
    }

    private boolean isNumbered() {
        return evidence.has(Sign.PROGRAM_NUMBER);
    }

    private boolean isPlaced() {
        return (words.letters & PLACE) != 0;
    }

    /** In mm. */
    private double feed() {
        return words.value('F') * (inches ? Numbers.INCH : 1);
    }

    private void mark(Sign sign, boolean shown) {
        if (shown) {
            evidence.add(sign, line);
        }
    }
}
