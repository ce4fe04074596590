package dev.kerf.gcode.internal.cycles;

import dev.kerf.gcode.Arc.Plane;
import dev.kerf.gcode.Fault;
import dev.kerf.gcode.internal.dialect.Survey;
import dev.kerf.gcode.internal.dialect.Trait;
import dev.kerf.gcode.internal.motion.DecimalPoints;
import dev.kerf.gcode.internal.motion.Dwells;
import dev.kerf.gcode.internal.state.CycleSeries;
import dev.kerf.gcode.internal.state.CycleSeries.Pecks;
import dev.kerf.gcode.internal.state.State;
import dev.kerf.gcode.internal.state.Vector2;
import dev.kerf.gcode.internal.syntax.Block;
import dev.kerf.gcode.internal.syntax.Code;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Position;
import java.util.Set;

/** Reads the words of a drilling, tapping or boring cycle, and takes those that are left out from the holes before. */
final class HoleWords {
    private static final Set<Code> DWELLING =
            Set.of(Code.G74, Code.G76, Code.G82, Code.G84, Code.G86, Code.G88, Code.G89);

    private HoleWords() {}

    /** Returns the cycle as this block leaves it; {@code level} is where the tool stands along the hole. */
    static CycleSeries read(Block block, Code code, State state, double level) {
        boolean optional = state.rules.has(Trait.OPTIONAL_R);
        double noR = optional ? (state.modes.incremental ? 0 : level) : Double.NaN;
        if (optional && !state.rules.lathe && state.cycle == null && !block.has('R')) {
            state.assume(
                    "no R",
                    block.column(code),
                    code + " has no R, so it feeds from where the tool stands; a controller may use an earlier R, so"
                            + " add it");
        }
        CycleSeries old = state.cycle != null
                ? state.cycle
                : new CycleSeries(code, level, state.modes.incremental, noR, Double.NaN, Pecks.NONE, 0, Position.ZERO);
        Axis axis = Cycles.axis(state);
        char letter = Block.letter(axis);
        if (old.incremental() != state.modes.incremental && !(block.has('R') && block.has(letter))) {
            old = acrossModes(old, block, state);
        }
        double unit = state.modes.unit;
        String threading = code == Code.G76 ? " (as a threading cycle it needs I, J and K)" : "";
        double r = remembered(block, 'R', unit, old.r(), code, "the level at which feeding starts" + threading);
        boolean relative = state.rules.has(Trait.RELATIVE_R);
        if (relative && block.has('R') && !state.modes.incremental) {

            r += old.startLevel();
        }
        double depth = block.has(letter)
                ? state.axisWord(block, axis)
                : remembered(block, letter, unit, old.depth(), code, "the bottom of the hole");
        if (block.isIncrement(letter) && !state.modes.incremental) {
            depth += relative ? r : old.startLevel();
        }
        double reach = state.modes.incremental ? -depth : r - depth;
        Pecks pecks = pecks(block, code, old, reach, state);
        if (code.taps() && block.get('J', 1) > 1) {
            state.warn(
                    "tap J",
                    block.column('J'),
                    "J asks for a quicker way out, and the tap comes out as fast as it went in");
        }
        double dwell = dwell(block, code, state, old.code() == code ? old.dwell() : 0);
        return new CycleSeries(
                code, old.startLevel(), state.modes.incremental, r, depth, pecks, dwell, bore(block, code, old, state));
    }

    /** After a change between G90 and G91, Fanuc keeps the hole's levels, and LinuxCNC the numbers that gave them. */
    private static CycleSeries acrossModes(CycleSeries old, Block block, State state) {
        if (state.rules.has(Trait.KEEPS_LEVELS)) {
            return old.inOtherMode();
        }
        state.warn(
                "cycle mode",
                block.firstColumn(Block.AXES),
                "the cycle's R and depth are read afresh in the new distance mode, as LinuxCNC reads them; to keep their"
                        + " levels, as Fanuc does, give --dialect fanuc-mill");
        return old;
    }

    private static Pecks pecks(Block block, Code code, CycleSeries old, double reach, State state) {
        boolean drills = code == Code.G73 || code == Code.G83;
        boolean taps = code.taps() && state.rules.has(Trait.PECK_TAPPING);
        double unit = state.modes.unit;
        Pecks pecks = old.pecks();
        if (drills && block.has('I')) {
            double first = block.get('I') * unit;
            double shrink = block.has('J') ? block.nonNegative('J') * unit : 0;
            pecks = new Pecks(first, shrink, shrink == 0 ? first : block.require('K', code, "the least peck") * unit);
            block.ignore(Block.mask("K"));
        } else if ((drills || taps) && block.has('Q')) {
            boolean optional = taps || state.rules.lathe;
            pecks = optional && block.get('Q') == 0 ? Pecks.NONE : Pecks.of(peck(block, reach, state));
        } else if (code.taps() && block.hasUnused('Q') && block.mCodes.isEmpty()) {
            throw block.error(
                    Fault.UNUSED_WORD, 'Q', "only Fanuc and Haas tap in pecks; remove Q, or give --dialect fanuc-mill");
        } else if (taps) {
            return old.code() == code ? pecks : Pecks.NONE;
        } else if (drills && pecks.equals(Pecks.NONE) && !state.rules.lathe) {
            block.require('Q', code, "the depth of each peck");
        }
        if (Math.min(pecks.first(), pecks.least()) <= 0) {
            char letter = block.has('I') ? 'I' : 'Q';
            throw block.error(
                    Fault.NEGATIVE_VALUE,
                    letter,
                    "a peck must have some depth; give a Q above zero, or such an I and K");
        }
        return pecks;
    }

    /** A Q with no decimal point that is deeper than the whole hole can only count least increments. */
    private static double peck(Block block, double reach, State state) {
        double depth = block.get('Q') * state.modes.unit;
        if (state.rules.lathe || (depth > reach && state.rules.has(Trait.COUNTS))) {
            return DecimalPoints.length(block, 'Q', DecimalPoints.Size.CUT, state);
        }
        if (!state.isDialectStated()
                && block.get('Q') >= Survey.DEEP_PECK / 10
                && depth > reach
                && !Double.isNaN(DecimalPoints.count(block, 'Q', state))) {
            throw block.refusal(
                    Fault.IN_DOUBT,
                    'Q',
                    "may mean one plunge, or least increments as on a Fanuc; give --dialect linuxcnc or --dialect fanuc-mill");
        }
        return depth;
    }

    private static Position bore(Block block, Code code, CycleSeries old, State state) {
        Position bore = old.bore();
        Plane plane = state.modes.plane;
        double unit = state.modes.unit;
        boolean continued = old.code() == code && state.cycle != null;
        if (code == Code.G87) {
            for (Axis each : Axis.ALL.subList(0, 3)) {
                double before = continued ? bore.get(each) : Double.NaN;
                String meaning =
                        each == plane.normal() ? "the top of the counterbore" : "the offset that clears the hole";
                bore = bore.with(each, remembered(block, Block.offsetLetter(each), unit, before, code, meaning));
            }
        } else if (code == Code.G76 || code.boresBack()) {
            // Q shifts the way that the controller is set to, which Kerf takes to be the plane's first axis.
            char first = Block.offsetLetter(plane.first());
            char second = Block.offsetLetter(plane.second());
            if (block.has(first) || block.has(second)) {
                bore = new Vector2(block.get(first, 0), block.get(second, 0))
                        .times(unit)
                        .into(Position.ZERO, plane);
            } else if (block.has('Q') || !continued) {
                block.require('Q', code, "the shift that clears a fine bore");
                bore = Position.ZERO.with(
                        plane.first(), DecimalPoints.size(block, 'Q', DecimalPoints.Size.MARGIN, 0, state));
            }
        }
        return bore;
    }

    private static double remembered(Block block, char letter, double unit, double before, Code code, String meaning) {
        return block.has(letter) || Double.isNaN(before) ? block.require(letter, code, meaning) * unit : before;
    }

    /**
     * The cycles that dwell in LinuxCNC share one P, which outlasts G80. The others have none there, so a large P on
     * one of them can only be Fanuc's milliseconds.
     */
    private static double dwell(Block block, Code code, State state, double before) {
        if (DWELLING.contains(code)) {
            state.modes.cycleDwell = block.hasUnused('P') ? Dwells.seconds(block, true, state) : state.modes.cycleDwell;
            return state.modes.cycleDwell;
        }
        if (!block.hasUnused('P')) {
            return before;
        }
        double given = block.get('P');
        return Dwells.looksLikeMilliseconds(given) ? given / 1000 : Dwells.seconds(block, true, state);
    }
}
