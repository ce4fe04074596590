package dev.kerf.preview.internal.record;

import dev.kerf.gcode.Feed;
import dev.kerf.gcode.FeedControl;
import dev.kerf.gcode.FeedControl.SurfaceSpeed;
import dev.kerf.gcode.Line;
import dev.kerf.gcode.Move;
import dev.kerf.gcode.TipMove;
import dev.kerf.machine.Axis;
import dev.kerf.plan.Limit;
import dev.kerf.plan.Setpoint;
import dev.kerf.plan.internal.path.Flattener;
import org.jspecify.annotations.Nullable;

/** The speeds of the latest tick, and what the program asks of it. In mm/s, or degrees/s along ABC. */
final class ToolSpeeds {
    private static final double SAG = 0.001;
    private static final int XYZ = Axis.X.ordinal();
    private static final int ABC = Axis.A.ordinal();

    private final double rate;
    private final double[] partFrom = new double[3];
    private final double[] partTo = new double[3];
    private @Nullable Move move;

    /** Whether the latest move is a rapid. A dwell does not change that. */
    boolean rapid;

    /** Whether the move has no XYZ part, so that its feed is along ABC. */
    boolean turnsOnly;

    /** The programmed speed; zero for a rapid and at rest. */
    double feed;

    double linear;
    double rotary;
    double overPart;

    ToolSpeeds(double period) {
        rate = 1 / period;
    }

    /** Takes a tick that has come from the position {@code from} to {@code to}, and its row of the track. */
    void accept(Setpoint setpoint, double[] from, double[] to, double[] row) {
        linear = distance(from, to, XYZ) * rate;
        rotary = distance(from, to, ABC) * rate;
        overPart = linear;
        if (rotary > 0) {
            PartFrame.locate(from, row, partFrom);
            PartFrame.locate(to, row, partTo);
            overPart = distance(partFrom, partTo, XYZ) * rate;
        }
        follow(setpoint);
    }

    /** Takes a tick on a machine with kinematics, where the tip has come from {@code tipFrom} to {@code tipTo} on the part. */
    void accept(Setpoint setpoint, double[] from, double[] to, double[] tipFrom, double[] tipTo) {
        overPart = distance(tipFrom, tipTo, XYZ) * rate;
        linear = setpoint.move() instanceof TipMove ? overPart : distance(from, to, XYZ) * rate;
        rotary = distance(from, to, ABC) * rate;
        follow(setpoint);
    }

    @SuppressWarnings("ReferenceEquality") // Only to skip work that is done.
    private void follow(Setpoint setpoint) {
        Move now = setpoint.move();
        if (now == null) {
            boolean timedPoints = setpoint.limit().kind() != Limit.Kind.REST && setpoint.pace() > 0;
            turnsOnly = linear == 0;
            feed = timedPoints ? (turnsOnly ? rotary : linear) / setpoint.pace() : 0;
        } else if (now != move) {
            begin(now instanceof TipMove ofTip ? ofTip.path() : now);
        }
        FeedControl feedControl = now == null ? FeedControl.FREE : now.feedControl();
        SurfaceSpeed surface = feedControl.surfaceSpeed();
        if (surface != null && feedControl.isPerRevolution() && !turnsOnly) {
            feed = feedControl.gearing().pitch() * surface.speedAt(setpoint.position(Axis.X)) / 60;
        }
        move = now;
    }

    private void begin(Move next) {
        double[] start = next.start().toArray();
        turnsOnly = next instanceof Line && distance(start, next.end().toArray(), XYZ) == 0;
        rapid = next.feed().isRapid();
        feed = rapid ? 0 : next.feed().value();
        if (next.feed().kind() == Feed.Kind.TIME) {
            double length = 0;
            for (Flattener ends = Flattener.of(next, SAG); ends.hasNext(); ) {
                double[] end = ends.next();
                length += distance(start, end, turnsOnly ? ABC : XYZ);
                start = end;
            }
            feed = length / next.feed().value();
        }
    }

    private static double distance(double[] from, double[] to, int firstAxis) {
        double squared = 0;
        for (int axis = firstAxis; axis < firstAxis + 3; axis++) {
            squared += (to[axis] - from[axis]) * (to[axis] - from[axis]);
        }
        return squared == 0 ? 0 : Math.sqrt(squared);
    }
}
