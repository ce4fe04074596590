package dev.kerf.verify.internal.track;

import dev.kerf.gcode.Arc;
import dev.kerf.gcode.TipMove;
import dev.kerf.machine.Kinematics.TipFrame;
import dev.kerf.machine.Machine;
import dev.kerf.verify.internal.Criteria;
import dev.kerf.verify.internal.Vectors;
import org.jspecify.annotations.Nullable;

/** What a tip's move asks of the tip. Its {@link MoveSpec} has the motors' path, on which the tool's place is found. */
public final class TipSpec {
    /** The programmed move in its frame. Its distances are those of X, Y and Z alone. */
    public final MoveSpec path;

    /** Whether a rotary axis moves. */
    public final boolean swings;

    /** How far rounding and the cutting into pieces may falsify a distance of the tip, in mm. */
    public final double blur;

    /** A bound on the tip's distance from any rotary axis, in mm. */
    final double arm;

    /** The most by which a distance of the motors and the matching one of the tip can differ, as a factor. */
    final double leverage;

    final Linkage linkage;
    private final TipFrame frame;

    /** {@code scale} is the mm that a degree counts for. The linkage of the move {@code before} is kept if it serves. */
    TipSpec(TipMove move, Machine machine, Criteria criteria, double scale, @Nullable TipSpec before) {
        frame = move.frame();
        linkage = before != null && before.frame.equals(frame) ? before.linkage : new Linkage(machine, frame);
        double[] start = move.path().start().toArray();
        double[] along = Vectors.difference(move.path().end().toArray(), start);
        swings = Vectors.rotarySize(along) > 0;
        double around = move.path() instanceof Arc arc ? arc.startRadius() + arc.endRadius() : 0;
        arm = linkage.arm(start, Vectors.linearSize(along) + 2 * around);
        double perDegree =
                Math.toRadians(arm) * Math.sqrt(machine.kinematics().rotations().size());
        leverage = Math.hypot(1, 1 + perDegree / scale);
        path = MoveSpec.ofTip(move.path(), machine, criteria, leverage);
        blur = path.curve.error
                + (criteria.resolution() / 2 + path.noise + 1e-13 * arm) * Math.sqrt(3) * (1 + perDegree);
    }

    /** Stores the tip's place in the move's frame, and the angles, for a position of the motors. */
    public void locate(double[] motors, double[] tip) {
        linkage.forward(motors, tip);
    }

    /** Whether the next move is more of the same line or arc at fixed angles, once the two paths have been joined. */
    boolean runsInto(TipSpec next) {
        return !swings && !next.swings && sharesFrame(next) && path.whole == next.path.whole;
    }

    /** Whether another move has the same frame and tool. */
    public boolean sharesFrame(TipSpec other) {
        return linkage == other.linkage;
    }
}
