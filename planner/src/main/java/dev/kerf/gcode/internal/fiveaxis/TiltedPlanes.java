package dev.kerf.gcode.internal.fiveaxis;

import dev.kerf.gcode.Fault;
import dev.kerf.gcode.internal.state.State;
import dev.kerf.gcode.internal.state.TipModes;
import dev.kerf.gcode.internal.state.TipModes.Draft;
import dev.kerf.gcode.internal.state.TipModes.Tilt;
import dev.kerf.gcode.internal.syntax.Block;
import dev.kerf.gcode.internal.syntax.Code;
import dev.kerf.gcode.internal.text.BlockError;
import dev.kerf.machine.Vector3;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** G68.2, in its forms P0 to P3: Euler angles; roll, pitch and yaw; three points; and two vectors. */
public final class TiltedPlanes {
    private static final List<Vector3> AXES = List.of(Vector3.X, Vector3.Y, Vector3.Z);
    private static final List<Integer> ORDERS = List.of(123, 132, 213, 231, 312, 321);
    private static final int EULER_ORDER = 313;

    /** In mm: points that are nearer than this to each other, or to one line, give no plane. */
    private static final double APART = 1e-4;

    /** Degrees by which the two vectors of P3 may be out of square. */
    private static final double OUT_OF_SQUARE = 5;

    private TiltedPlanes() {}

    public static void run(Block block, State state) {
        TipControl.requireKinematics(block, Code.G68_2, "a tilted working plane", state);
        if (block.hasAny(Block.mask("ABC"))) {
            throw block.error(
                    Fault.UNUSED_WORD,
                    Code.G68_2,
                    "G68.2 takes its angles as I, J and K; move A, B and C on a line of their own, or with G53.1");
        }
        int form = block.whole('P', Integer.MAX_VALUE, "the form of G68.2", 0);
        TipModes modes = state.frames.tipModes();
        Draft draft = modes.draft();
        if (draft != null && draft.form() != form) {
            requireComplete(state);
        }
        state.frames.setTipModes(
                switch (form) {
                    case 0 -> modes.tilted(byEulerAngles(block, state));
                    case 1 -> modes.tilted(byRollPitchYaw(block, state));
                    case 2 -> byPoints(block, draft, state);
                    case 3 -> byVectors(block, draft, state);
                    default ->
                        throw block.error(
                                Fault.UNSUPPORTED,
                                'P',
                                "G68.2 P" + form + (form == 4 ? " (projection angles)" : "")
                                        + " is not supported; post the plane as Euler angles, or with P1, P2 or P3");
                });
    }

    /** Refuses to go on while a plane of several lines lacks one. */
    public static void requireComplete(State state) {
        TipModes modes = state.frames.tipModes();
        Draft draft = modes.draft();
        if (draft != null) {
            state.frames.setTipModes(modes.tilted(modes.tilt()));
            throw new BlockError(
                    Fault.MISSING_WORD,
                    "the G68.2 P" + draft.form() + " of line " + draft.line() + " is not complete; add its Q"
                            + step(draft) + " first");
        }
    }

    /** About Z by I, about the new X by J, and about the newest Z by K. */
    private static Tilt byEulerAngles(Block block, State state) {
        if (block.get('Q', EULER_ORDER) != EULER_ORDER) {
            throw block.error(
                    Fault.UNSUPPORTED,
                    'Q',
                    "Euler angles in another order than Z, X, Z are not supported; remove Q, or use G68.2 P1");
        }
        // Turns about moving axes are the same turns about fixed ones, in the opposite order.
        Tilt plane = level(point(block, state));
        plane = turned(plane, Vector3.Z, block.get('K', 0));
        plane = turned(plane, Vector3.X, block.get('J', 0));
        return turned(plane, Vector3.Z, block.get('I', 0));
    }

    /** About the work system's own X by I, Y by J and Z by K, in the order of Q's digits. */
    private static Tilt byRollPitchYaw(Block block, State state) {
        int order = block.whole('Q', Integer.MAX_VALUE, "the order of the turns", ORDERS.get(0));
        if (!ORDERS.contains(order)) {
            throw block.error(
                    Fault.INVALID_TARGET, 'Q', "Q is the order of the turns; give 1, 2 and 3 once each, as in Q123");
        }
        Tilt plane = level(point(block, state));
        for (int place = 100; place > 0; place /= 10) {
            int axis = order / place % 10 - 1;
            plane = turned(plane, AXES.get(axis), block.get((char) ('I' + axis), 0));
        }
        return plane;
    }

    /** Q1 is the origin, Q2 lies along X, and Q3 on the side of Y. A Q0 before them may turn the plane about Z by R. */
    private static TipModes byPoints(Block block, @Nullable Draft draft, State state) {
        TipModes modes = state.frames.tipModes();
        Vector3 point = point(block, state);
        if (draft == null && block.get('Q', 0) == 0) {
            if (point.length() > 0) {
                throw block.error(
                        Fault.UNSUPPORTED,
                        Code.G68_2,
                        "a shift of the origin by G68.2 P2 Q0 is not supported; give the origin itself as Q1");
            }
            return modes.drafting(new Draft(2, state.line, block.get('R', 0), List.of()));
        }
        Draft more = extended(block, draft, 2, List.of(point), state);
        if (more.vectors().size() < 3) {
            return modes.drafting(more);
        }
        Vector3 origin = more.vectors().get(0);
        Vector3 along = more.vectors().get(1).minus(origin);
        Vector3 normal = along.cross(point.minus(origin));
        if (along.length() < APART || normal.length() < APART * along.length()) {
            throw block.error(
                    Fault.INVALID_TARGET, Code.G68_2, "the three points lie on one line, and give no plane; move one");
        }
        return modes.tilted(turned(squared(origin, along, normal), normal.unit(), more.degrees()));
    }

    /** Q1 has the origin and the direction of X, and Q2 that of Z. */
    private static TipModes byVectors(Block block, @Nullable Draft draft, State state) {
        TipModes modes = state.frames.tipModes();
        Vector3 direction = new Vector3(block.get('I', 0), block.get('J', 0), block.get('K', 0));
        Draft more = extended(
                block, draft, 3, draft == null ? List.of(point(block, state), direction) : List.of(direction), state);
        if (direction.length() < APART) {
            throw block.error(Fault.INVALID_TARGET, Code.G68_2, "G68.2 P3 needs a direction; give it as I, J and K");
        } else if (draft == null) {
            return modes.drafting(more);
        } else if (block.hasAny(Block.AXES)) {
            throw block.error(
                    Fault.UNUSED_WORD, Code.G68_2, "G68.2 P3 takes its origin with Q1; move X, Y and Z there");
        }
        Vector3 along = more.vectors().get(1);
        if (Math.abs(along.degreesTo(direction) - 90) >= OUT_OF_SQUARE) {
            throw block.error(
                    Fault.INVALID_TARGET, Code.G68_2, "the plane's X and Z are not square to each other; correct one");
        }
        return modes.tilted(squared(more.vectors().get(0), along, direction));
    }

    private static Draft extended(Block block, @Nullable Draft draft, int form, List<Vector3> more, State state) {
        Draft before = draft == null ? new Draft(form, state.line, 0, List.of()) : draft;
        if (block.get('Q', -1) != step(before)) {
            throw block.error(
                    Fault.MISSING_WORD,
                    Code.G68_2,
                    "the lines of G68.2 P" + form + " come in the order of Q; give Q" + step(before) + " here");
        }
        List<Vector3> all = new ArrayList<>(before.vectors());
        all.addAll(more);
        return new Draft(form, before.line(), before.degrees(), List.copyOf(all));
    }

    /** The Q that is due. The first line of P3 has two vectors. */
    private static int step(Draft draft) {
        return draft.form() == 2 ? draft.vectors().size() + 1 : draft.vectors().size() / 2 + 1;
    }

    private static Vector3 point(Block block, State state) {
        return new Vector3(block.get('X', 0), block.get('Y', 0), block.get('Z', 0)).times(state.modes.unit);
    }

    private static Tilt level(Vector3 origin) {
        return new Tilt(origin, Vector3.X, Vector3.Y, Vector3.Z);
    }

    /** The normal stands as it is, and X is made square to it. */
    private static Tilt squared(Vector3 origin, Vector3 along, Vector3 normal) {
        Vector3 z = normal.unit();
        Vector3 y = z.cross(along).unit();
        return new Tilt(origin, y.cross(z), y, z);
    }

    private static Tilt turned(Tilt plane, Vector3 about, double degrees) {
        return new Tilt(
                plane.origin(),
                plane.x().turned(about, degrees),
                plane.y().turned(about, degrees),
                plane.z().turned(about, degrees));
    }
}
