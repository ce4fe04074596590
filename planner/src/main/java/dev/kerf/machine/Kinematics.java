package dev.kerf.machine;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a machine's rotary axes turn the part and the tool, while X, Y and Z slide the two past each other. Immutable.
 *
 * <p>The <em>part's coordinates</em> are the machine coordinates that its points have when the rotary axes are at zero. Let P
 * take such a point to where the table's axes have turned it, and H a point of the head, from the spindle's nose, to where
 * the head's axes have. With the tip of a tool of offset t at the point p of the part,
 *
 * <pre>slides = P(p) − H(−t)</pre>
 *
 * The offset is the one that G43 applies, so its Z is the tool's length.
 *
 * <p>For a table C through the origin, on a cradle A through the point d, a tool of length L with its tip at p needs the slides
 * at Rx(A)(Rz(C) p − d) + d + (0, 0, L).
 */
public final class Kinematics {
    /** No rotary axis is described, so a program can only give the axes' own positions. */
    public static final Kinematics NONE = new Kinematics(List.of(), List.of());

    /** Each from the axis that holds the part or the tool to the one that no other carries. */
    private final List<Rotation> table;

    private final List<Rotation> head;
    private final List<Rotation> chain;

    /**
     * What a rotary axis turns, and about which line when all axes are at zero.
     *
     * @param axis A, B or C
     * @param moves whether it is a table's axis or a head's
     * @param direction a positive angle turns what it moves anticlockwise about this. It is scaled to a length of one.
     * @param through a point of the line in mm: for the part in machine coordinates, and for the tool from the spindle's nose
     * @param on the axis that carries this one; null if it stands on the machine's frame or its slides
     */
    public record Rotation(
            Axis axis,
            Moves moves,
            Vector3 direction,
            Vector3 through,
            @Nullable Axis on) {
        /** What an axis turns. */
        public enum Moves {
            PART,
            TOOL
        }

        /** Refuses a linear axis, and a direction of no length. */
        public Rotation {
            if (!axis.isRotary()) {
                throw new IllegalArgumentException("only A, B and C can turn, and not " + axis);
            }
            double length = direction.length();
            if (!(length > 0 && Double.isFinite(length))) {
                throw new IllegalArgumentException("the direction of " + axis + " needs some length");
            }
            direction = Math.abs(length - 1) < 1e-15 ? direction : direction.unit();
        }
    }

    private Kinematics(List<Rotation> table, List<Rotation> head) {
        this.table = table;
        this.head = head;
        List<Rotation> all = new ArrayList<>(head);
        Collections.reverse(all);
        all.addAll(0, table);
        chain = List.copyOf(all);
    }

    /** Returns the kinematics of some axes, in any order. Those of the part must form one chain, as must the tool's. */
    public static Kinematics of(Collection<Rotation> rotations) {
        if (rotations.stream().map(Rotation::axis).distinct().count() < rotations.size()) {
            throw new IllegalArgumentException("an axis has one rotation");
        }
        return new Kinematics(stack(rotations, Rotation.Moves.PART), stack(rotations, Rotation.Moves.TOOL));
    }

    private static List<Rotation> stack(Collection<Rotation> all, Rotation.Moves moves) {
        String what = moves == Rotation.Moves.PART ? "part" : "tool";
        List<Rotation> left = new ArrayList<>(all);
        left.removeIf(rotation -> rotation.moves() != moves);
        List<Rotation> stack = new ArrayList<>();
        while (!left.isEmpty()) {
            Axis carrier = stack.isEmpty() ? null : stack.get(0).axis();
            List<Rotation> carried =
                    left.stream().filter(rotation -> rotation.on() == carrier).toList();
            if (carried.size() > 1) {
                throw new IllegalArgumentException(carried.get(0).axis() + " and "
                        + carried.get(1).axis() + " both turn the " + what + ", so one must be on the other");
            }
            if (carried.isEmpty()) {
                throw new IllegalArgumentException(left.get(0).axis() + " cannot be on "
                        + left.get(0).on() + ", which must be another axis that turns the " + what
                        + ", and is not carried by it in turn");
            }
            stack.add(0, carried.get(0));
            left.remove(carried.get(0));
        }
        return List.copyOf(stack);
    }

    /** Returns whether no axis is described. */
    public boolean isEmpty() {
        return chain.isEmpty();
    }

    /** Returns the axes in the order in which one meets them on the way from the part through the machine to the tool. */
    public List<Rotation> rotations() {
        return chain;
    }

    /** Returns where the motors stand for a tip's place on the part. The angles are the same in both. */
    public Position motors(Position tip, Vector3 tool) {
        return carry(table, Vector3.of(tip), tip)
                .minus(carry(head, tool.times(-1), tip))
                .withAnglesOf(tip);
    }

    /** Returns the tip's place on the part for a position of the motors. The angles are the same in both. */
    public Position tip(Position motors, Vector3 tool) {
        Vector3 point = Vector3.of(motors).plus(carry(head, tool.times(-1), motors));
        for (int i = table.size() - 1; i >= 0; i--) {
            point = turn(table.get(i), point, -motors.get(table.get(i).axis()));
        }
        return point.withAnglesOf(motors);
    }

    /** Returns the derivative of {@link #motors} at a tip's place, given that of the place and the angles. */
    public Position motorRates(Position tip, Position rates, Vector3 tool) {
        return carryRate(table, Vector3.of(tip), Vector3.of(rates), tip, rates)
                .minus(carryRate(head, tool.times(-1), Vector3.ZERO, tip, rates))
                .withAnglesOf(rates);
    }

    /** Returns the direction from the tool's tip to the spindle, on the part, at the angles of a position. */
    public Vector3 toolDirection(Position angles) {
        return onPart(Vector3.Z, chain.size(), angles);
    }

    /** Returns the direction about which an axis turns the tool anticlockwise, as seen from the part. */
    public Vector3 axisDirection(Rotation rotation, Position angles) {
        return onPart(seenFromPart(rotation), chain.indexOf(rotation), angles);
    }

    /** Takes a direction that is fixed behind the first {@code links} of the chain to the part's coordinates. */
    private Vector3 onPart(Vector3 direction, int links, Position angles) {
        Vector3 turned = direction;
        for (int i = links - 1; i >= 0; i--) {
            turned = turned.turned(
                    seenFromPart(chain.get(i)), angles.get(chain.get(i).axis()));
        }
        return turned;
    }

    private static Vector3 seenFromPart(Rotation rotation) {
        return rotation.direction().times(rotation.moves() == Rotation.Moves.PART ? -1 : 1);
    }

    private static Vector3 carry(List<Rotation> stack, Vector3 point, Position angles) {
        Vector3 carried = point;
        for (Rotation rotation : stack) {
            carried = turn(rotation, carried, angles.get(rotation.axis()));
        }
        return carried;
    }

    private static Vector3 carryRate(
            List<Rotation> stack, Vector3 point, Vector3 rate, Position angles, Position angleRates) {
        Vector3 carried = point;
        Vector3 sum = rate;
        for (Rotation rotation : stack) {
            double degrees = angles.get(rotation.axis());
            carried = turn(rotation, carried, degrees);
            Vector3 perRadian = rotation.direction().cross(carried.minus(rotation.through()));
            sum = sum.turned(rotation.direction(), degrees)
                    .plus(perRadian.times(Math.toRadians(angleRates.get(rotation.axis()))));
        }
        return sum;
    }

    private static Vector3 turn(Rotation rotation, Vector3 point, double degrees) {
        return degrees == 0
                ? point
                : point.minus(rotation.through())
                        .turned(rotation.direction(), degrees)
                        .plus(rotation.through());
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Kinematics that && chain.equals(that.chain);
    }

    @Override
    public int hashCode() {
        return chain.hashCode();
    }

    @Override
    public String toString() {
        return chain.toString();
    }

    /**
     * Coordinates that are fixed to the part, in which a program places the tip of a tool. A position in them has the
     * machine's own A, B and C.
     *
     * @param tool the offset that G43 applies, whose Z is the tool's length
     * @param origin where the frame's zero is, in {@linkplain Kinematics the part's coordinates}
     * @param x the direction there of the frame's X axis
     * @param y that of its Y axis
     * @param z that of its Z axis
     */
    public record TipFrame(Kinematics kinematics, Vector3 tool, Vector3 origin, Vector3 x, Vector3 y, Vector3 z) {
        private static final double ROUNDING = 1e-9;

        /** Refuses axes that are not of length one, square to each other and right-handed. */
        public TipFrame {
            if (x.cross(y).minus(z).length() + y.cross(z).minus(x).length() + Math.abs(x.length() - 1) > ROUNDING) {
                throw new IllegalArgumentException("no frame has the axes " + x + ", " + y + " and " + z);
            }
        }

        /** Returns a position of this frame in the part's coordinates. */
        public Position onPart(Position tip) {
            return origin.plus(onPart(Vector3.of(tip))).withAnglesOf(tip);
        }

        /** Returns a direction of this frame in the part's coordinates. */
        public Vector3 onPart(Vector3 direction) {
            return x.times(direction.x()).plus(y.times(direction.y())).plus(z.times(direction.z()));
        }

        /** Returns where the motors stand for a position of this frame. */
        public Position motors(Position tip) {
            return kinematics.motors(onPart(tip), tool);
        }

        /** Returns the derivative of {@link #motors} at a position of this frame, given the position's own. */
        public Position motorRates(Position tip, Position rates) {
            return kinematics.motorRates(onPart(tip), onPart(Vector3.of(rates)).withAnglesOf(rates), tool);
        }

        /** Returns the position in this frame at which the motors put the tip. */
        public Position tip(Position motors) {
            Vector3 arm = Vector3.of(kinematics.tip(motors, tool)).minus(origin);
            return new Vector3(arm.dot(x), arm.dot(y), arm.dot(z)).withAnglesOf(motors);
        }
    }
}
