package dev.kerf.testkit.internal.generate;

import dev.kerf.gcode.Feed;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Position;
import dev.kerf.machine.internal.Digits;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;

/**
 * One move or other block of a generated program. It is relative, and carries its own feed and path mode, so any block
 * can be taken out of a program and leave the others as they were.
 *
 * @param code such as "G1", "G18 G3" or "G4 P0.1"
 * @param delta from the start to the end
 * @param words those that follow the axis words, such as an arc's centre
 * @param controls a G5.2's inner control points: X and Y from the start, and the weight in place of Z
 * @param swing how far a curve may reach from its start along each axis; zero for a line
 * @param mode such as "G61" or "G64 P0.1"
 */
record RelativeBlock(
        String code, Position delta, String words, List<Position> controls, Position swing, Feed feed, String mode) {
    /** The machine's own tolerance. */
    static final String PLAIN_MODE = "G64";

    static final String NURBS = "G17 G5.2";
    private static final int DECIMALS = 10;

    static RelativeBlock line(Position delta, Feed feed, String mode) {
        return new RelativeBlock(feed.isRapid() ? "G0" : "G1", delta, "", List.of(), Position.ZERO, feed, mode);
    }

    static RelativeBlock standing(String block) {
        return new RelativeBlock(block, Position.ZERO, "", List.of(), Position.ZERO, Feed.RAPID, PLAIN_MODE);
    }

    boolean isLine() {
        return code.equals("G0") || code.equals("G1");
    }

    boolean isMove() {
        return isLine() || !swing.equals(Position.ZERO);
    }

    boolean uses(Axis axis) {
        return decimal(delta.get(axis)).signum() != 0 || swing.get(axis) != 0;
    }

    RelativeBlock withMode(String other) {
        return new RelativeBlock(code, delta, words, controls, swing, feed, other);
    }

    /** Steps that differ from this one in one way that is likely to read more simply. */
    List<RelativeBlock> simpler() {
        List<RelativeBlock> simpler = new ArrayList<>();
        if (!isMove()) {
            return simpler;
        }
        simpler.add(withMode(PLAIN_MODE));
        simpler.add(line(delta, Feed.RAPID, mode));
        if (feed.kind() == Feed.Kind.SPEED) {
            Feed round = Feed.speed(Digits.round(60 * feed.value(), 1) / 60);
            simpler.add(new RelativeBlock(code, delta, words, controls, swing, round, mode));
        }
        if (!isLine()) {
            simpler.add(line(delta, feed, mode));
            simpler.add(new RelativeBlock(
                    code,
                    delta,
                    words.replaceFirst(" P\\d+$", code.contains("G5") ? "$0" : ""),
                    controls,
                    swing,
                    feed,
                    mode));
            return simpler;
        }
        for (Axis axis : Axis.ALL) {
            if (uses(axis)) {
                // Without its last linear axis, a move's feed would be in degrees, and might take for ever.
                Position less = delta.with(axis, 0);
                if (axis.isRotary() || feed.kind() != Feed.Kind.SPEED || isLinear(less)) {
                    simpler.add(line(less, feed, mode));
                }
                simpler.add(line(delta.with(axis, Digits.round(delta.get(axis), 1)), feed, mode));
                simpler.add(line(delta.with(axis, Digits.round(delta.get(axis), 3)), feed, mode));
            }
        }
        return simpler;
    }

    /** One line in place of this one and the next. */
    RelativeBlock joinedTo(RelativeBlock next) {
        return line(Positions.each(axis -> delta.get(axis) + next.delta.get(axis)), feed, mode);
    }

    static BigDecimal decimal(double value) {
        return value == 0 ? BigDecimal.ZERO : BigDecimal.valueOf(value).setScale(DECIMALS, RoundingMode.HALF_EVEN);
    }

    static String word(String letter, double value) {
        return word(letter, decimal(value));
    }

    static String word(String letter, BigDecimal value) {
        return " " + letter + value.stripTrailingZeros().toPlainString();
    }

    private static boolean isLinear(Position move) {
        return move.x() != 0 || move.y() != 0 || move.z() != 0;
    }
}
