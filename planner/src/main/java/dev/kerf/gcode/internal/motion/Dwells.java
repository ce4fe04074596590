package dev.kerf.gcode.internal.motion;

import dev.kerf.gcode.Dwell;
import dev.kerf.gcode.Event;
import dev.kerf.gcode.Fault;
import dev.kerf.gcode.internal.dialect.Survey;
import dev.kerf.gcode.internal.dialect.Trait;
import dev.kerf.gcode.internal.state.Modes;
import dev.kerf.gcode.internal.state.State;
import dev.kerf.gcode.internal.syntax.Block;
import dev.kerf.gcode.internal.syntax.Code;
import dev.kerf.gcode.internal.syntax.Code.Group;
import dev.kerf.gcode.internal.syntax.Language;
import dev.kerf.gcode.internal.text.BlockError;
import dev.kerf.gcode.internal.text.Numbers;

/** G4, and the dwell of a hole: LinuxCNC and Grbl count seconds, and Fanuc and Haas milliseconds. */
public final class Dwells {
    private Dwells() {}

    static void run(Block block, State state) {
        double seconds;
        boolean onlyX = block.has('X') && !block.hasAny(Block.mask("YZABC")) && block.code(Group.MOTION) == null;
        if (!block.has('P') && (block.has('U') || onlyX)) {
            char letter = block.has('U') ? 'U' : 'X'; // Fanuc's form.
            seconds = block.nonNegative(letter);
            double count = DecimalPoints.count(block, letter, state);
            seconds = count >= Survey.LONG_DWELL ? count / 1000 : seconds;
        } else {
            block.require('P', Code.G4, "the time in seconds");
            seconds = seconds(block, false, state);
        }
        state.path.column = block.column(Code.G4);
        state.emit(new Dwell(state.line, seconds));
    }

    /** Returns the seconds that a block's P stands for. */
    public static double seconds(Block block, boolean inHole, State state) {
        double value = block.nonNegative('P');
        if (state.options.dwellInMilliseconds) {
            return value / 1000;
        } else if (state.rules.has(Trait.COUNTS)) {
            return counted(block, inHole, state);
        } else if (looksLikeMilliseconds(value) && !state.isDialectStated()) {
            doubtLong(block, inHole, state);
        }
        return value;
    }

    public static boolean looksLikeMilliseconds(double dwell) {
        return dwell >= Survey.LONG_DWELL && Numbers.isWhole(dwell);
    }

    private static double counted(Block block, boolean inHole, State state) {
        double value = block.get('P');
        double count = DecimalPoints.count(block, 'P', state);
        if (looksLikeMilliseconds(value)) {
            return Double.isNaN(count) && !inHole ? value : value / 1000;
        }
        boolean hasPoint = Double.isNaN(count)
                || (block.isComputed('P') && state.parameters.language().family == Language.Family.HAAS);
        // A sender waits so many seconds for the spindle after its tool change.
        if (hasPoint || (state.fromSender && !inHole)) {
            return value;
        }
        if (!state.isDialectStated() && count > 0 && count < Survey.SHORT_DWELL) {
            throw doubt(block, "add a decimal point, or give --dialect " + state.rules.dialect.key());
        }
        return count / 1000;
    }

    /** One long wait may warm a spindle up. Those in a hole, and those all along a toolpath, are not meant. */
    private static void doubtLong(Block block, boolean inHole, State state) {
        Modes modes = state.modes;
        boolean spinsUp = block.get('P') >= 10 * Survey.LONG_DWELL && modes.spindle != Event.Kind.SPINDLE_OFF;
        if (inHole || spinsUp || (modes.longDwellAt != null && !modes.longDwellAt.equals(state.position))) {
            throw doubt(
                    block, "for the first give --dialect linuxcnc, and for the second turn on dwells in milliseconds");
        }
        modes.longDwellAt = state.position;
        state.warn(
                "dwell",
                block.column('P'),
                block.word('P')
                        + " is read as seconds, as LinuxCNC and Grbl read it; if it means milliseconds, turn on dwells in milliseconds");
    }

    private static BlockError doubt(Block block, String advice) {
        return block.refusal(
                Fault.IN_DOUBT,
                'P',
                "may mean " + Numbers.shown(block.get('P')) + " s or " + Numbers.shown(block.get('P') / 1000) + " s; "
                        + advice);
    }
}
