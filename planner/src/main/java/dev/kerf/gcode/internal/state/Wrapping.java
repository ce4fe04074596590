package dev.kerf.gcode.internal.state;

import dev.kerf.gcode.Fault;
import dev.kerf.gcode.internal.syntax.Block;
import dev.kerf.gcode.internal.syntax.Code;
import dev.kerf.gcode.internal.text.Numbers;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Axis.Wrap;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;

/** Which of the angles that differ by whole turns an axis that wraps goes to. */
public final class Wrapping {
    private static final double TURN = 360;

    private Wrapping() {}

    /** Returns where an absolute word takes an axis from {@code now}, both in the word's own coordinates. */
    public static double ofWord(Block block, Axis axis, double now, State state) {
        double word = state.axisWord(block, axis);
        Wrap wrap = axis.isRotary() ? state.machine.wrap(axis) : Wrap.NONE;
        if (wrap == Wrap.NONE) {
            return word;
        }
        char letter = Block.letter(axis);
        if (wrap == Wrap.BY_SIGN && Math.abs(word) >= TURN) {
            throw block.error(
                    Fault.INVALID_TARGET,
                    letter,
                    axis + " wraps, so " + block.word(letter) + " is no position of it; give an angle below 360, whose"
                            + " sign is the way to turn, or make whole turns under G91");
        }
        boolean backwards = word < 0 || (block.minusZero & Block.bit(letter)) != 0;
        double end = wrap == Wrap.BY_SIGN ? bySign(Math.abs(word), backwards, now) : nearest(word, now);
        Modes modes = state.modes;
        boolean cuts = modes.motion != Code.G0 && block.code(Code.Group.ACTION) == null && !modes.motion.isCycle();
        if (cuts && Math.abs(word) >= TURN && Math.abs(word - modes.angles.get(axis) - (end - now)) > TURN / 2) {
            throw block.error(
                    Fault.IN_DOUBT,
                    letter,
                    axis + " wraps, so " + block.word(letter) + " may mean whole turns, or the shorter way of "
                            + Numbers.shown(end - now)
                            + " degrees; make whole turns under G91, or give an angle below 360");
        }
        modes.angles = modes.angles.with(axis, word);
        return end;
    }

    /** Returns a stored machine position, such as a home, with each axis that wraps in the turn that it goes to. */
    public static Position toward(Position stored, Position now, Machine machine) {
        Position end = stored;
        for (Axis axis : machine.axes()) {
            double angle = stored.get(axis);
            if (machine.wrap(axis) == Wrap.BY_SIGN) {
                end = end.with(axis, bySign(angle, angle < 0, now.get(axis)));
            } else if (machine.wrap(axis) == Wrap.SHORTEST) {
                end = end.with(axis, nearest(angle, now.get(axis)));
            }
        }
        return end;
    }

    /** Returns a coordinate as a parameter shows it: from 0 up to 360 if the axis wraps. */
    static double shown(Machine machine, Axis axis, double value) {
        if (machine.wrap(axis) == Wrap.NONE) {
            return value;
        }
        double whole = TURN * Math.rint(value / TURN);
        return Frames.settle(value, whole) == whole ? 0 : value - TURN * Math.floor(value / TURN);
    }

    private static double nearest(double angle, double now) {
        double end = angle + TURN * Math.rint((now - angle) / TURN);
        return Frames.settle(end, now - TURN / 2) == now - TURN / 2 ? end + TURN : end;
    }

    private static double bySign(double angle, boolean backwards, double now) {
        double way = backwards ? -1 : 1;
        double end = nearest(angle, now);
        return way * (Frames.settle(end, now) - now) < 0 ? end + way * TURN : end;
    }
}
