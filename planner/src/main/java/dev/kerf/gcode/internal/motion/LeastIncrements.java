package dev.kerf.gcode.internal.motion;

import dev.kerf.gcode.Fault;
import dev.kerf.gcode.internal.state.State;
import dev.kerf.gcode.internal.syntax.Block;
import dev.kerf.gcode.internal.syntax.Code;
import dev.kerf.gcode.internal.syntax.Code.Group;
import dev.kerf.gcode.internal.text.Limits;
import dev.kerf.gcode.internal.text.Numbers;
import dev.kerf.machine.Axis;

/** Numbers with no decimal point, which many controllers read as a count of their least increments. */
public final class LeastIncrements {
    /** The axis words, with ,R and ,C, which are always lengths or angles. */
    private static final String AXES = "XYZUVWABC" + Block.ROUND + Block.CHAMFER;

    private static final String LENGTHS = "XYZUVWIJKRQ" + Block.ROUND + Block.CHAMFER;

    /** In mm. On a Fanuc or Haas, a whole number this large is more likely a count than a place. */
    private static final double UNLIKELY = 5000;

    /** The same in a metric program that has had no decimal point, and along Z in any dialect. */
    private static final double UNLIKELY_THERE = 1000;

    /** The same with no sign of such a controller, in mm and in inches. */
    private static final double UNLIKELY_MM = 10_000;

    private static final double UNLIKELY_INCHES = 1000;

    private static final int PLACES = Block.mask(AXES + LENGTHS);

    private static final int LINEAR = Block.mask("XYZ");

    private LeastIncrements() {}

    /** Scales the block's whole numbers if the setup says so, and otherwise refuses one that seems to need it. */
    public static void apply(Block block, State state) {
        if (state.options.leastIncrements
                && state.rules.lathe
                && block.code(Group.TOOL_LENGTH) == null
                && (block.pointless & Block.bit('H')) != 0) {
            // On a lathe, H turns C by an increment.
            block.rescale('H', block.peek('H') / perUnit('C', false));
        }
        state.modes.pointSeen |= block.hasAny(LINEAR & ~block.pointless);
        if ((block.pointless & PLACES) == 0) {
            return;
        }
        boolean inches = block.has(Code.G20) || (!block.has(Code.G21) && state.modes.unit != 1);
        boolean dwell = block.has(Code.G4);
        if (!state.options.leastIncrements) {
            for (char letter = 'X'; letter <= 'Z' && !dwell; letter++) {
                refuseIfUnlikely(block, letter, inches, state);
            }
            return;
        }
        Code motion = block.has(Code.G68_2) ? Code.G0 : block.motion(state.modes.motion);
        // Elsewhere I, J, K, Q and R may be counts or numbers of lines.
        String letters =
                motion == Code.G2 || motion == Code.G3 ? AXES + "IJKR" : motion.isCycle() ? AXES + "IJRQ" : AXES;
        for (char letter : (AXES + "IJKRQ").toCharArray()) {
            if ((block.pointless & Block.bit(letter)) == 0) {
                continue;
            }
            if (letters.indexOf(letter) >= 0) {
                boolean chamfer = letter == 'C'
                        && state.rules.lathe
                        && !state.lathe.spindleAsAxis
                        && motion == Code.G1
                        && block.hasAny(Block.LATHE_PLACE);
                block.rescale(letter, block.peek(letter) / perUnit(chamfer ? Block.CHAMFER : letter, inches && !dwell));
            } else if (block.has(Code.G10) && letter == 'R' && block.peek('L') != 2) {
                block.rescale(letter, block.peek(letter) / perUnit(letter, inches));
            } else if (letter != 'Q' && block.peek(letter) != 0) {
                state.assume(
                        "as written",
                        block.column(letter),
                        block.word(letter)
                                + " is read as it is written, as it may be a count; give a length a decimal point");
            }
        }
    }

    /** Returns a macro's argument that was written with no decimal point. */
    public static double ofArgument(char letter, double value, State state) {
        return state.options.leastIncrements && (PLACES & Block.bit(letter)) != 0
                ? value / perUnit(letter, state.modes.unit != 1)
                : value;
    }

    private static double perUnit(char letter, boolean inches) {
        return inches && LENGTHS.indexOf(letter) >= 0 ? 10_000 : 1000;
    }

    /** LinuxCNC and Grbl have no such counts. Elsewhere, a program that has written points is less likely to count. */
    private static void refuseIfUnlikely(Block block, char letter, boolean inches, State state) {
        boolean counts = state.parameters.language().macroB;
        boolean pointSeen = state.modes.pointSeen;
        if ((block.pointless & Block.bit(letter)) == 0 || (!counts && (state.isDialectStated() || pointSeen))) {
            return;
        }
        double mm = Math.abs(block.peek(letter)) * (inches ? Numbers.INCH : 1);
        Axis axis = Axis.ALL.get(letter - 'X');
        double least = (letter == 'Z' || counts) && !inches && !pointSeen
                ? UNLIKELY_THERE
                : counts ? UNLIKELY : inches ? UNLIKELY_INCHES * Numbers.INCH : UNLIKELY_MM;
        if (mm >= least && mm <= Limits.LINEAR_COORDINATE && !hasRoom(mm, axis, state)) {
            String unit = inches ? " in" : " mm";
            throw block.refusal(
                    Fault.IN_DOUBT,
                    letter,
                    "has no decimal point, and may mean " + Numbers.shown(block.peek(letter))
                            + unit
                            + " or " + Numbers.shown(block.peek(letter) / perUnit(letter, inches)) + unit
                            + "; for the first add the point or give --dialect linuxcnc, and for the second turn on least increments");
        }
    }

    /** Returns whether the machine file gives an axis so long a travel. */
    private static boolean hasRoom(double mm, Axis axis, State state) {
        double travel = state.machine.has(axis)
                ? state.machine.limits(axis).max() - state.machine.limits(axis).min()
                : 0;
        return Double.isFinite(travel) && travel >= mm;
    }
}
