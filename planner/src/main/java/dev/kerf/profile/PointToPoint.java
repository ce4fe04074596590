package dev.kerf.profile;

import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.machine.internal.Require;

/**
 * The shortest straight move of several axes from rest to rest. All follow one S-curve, each scaled to its own
 * distance, so they start, change phase and arrive together. Immutable.
 */
public final class PointToPoint {
    private final Machine machine;
    private final Position start;
    private final Position end;

    /** The motion of the axis that goes farthest. */
    private final SCurve lead;

    private PointToPoint(Machine machine, Position start, Position end, SCurve lead) {
        this.machine = machine;
        this.start = start;
        this.end = end;
        this.lead = lead;
    }

    /**
     * Plans the move within the machine's limits.
     *
     * @throws IllegalArgumentException if an end is outside the travel, or an axis that the machine lacks would move
     */
    public static PointToPoint between(Machine machine, Position start, Position end) {
        double longest = 0;
        for (Axis axis : Axis.ALL) {
            longest = Math.max(longest, Math.abs(end.get(axis) - start.get(axis)));
        }
        double velocity = Double.MAX_VALUE;
        double acceleration = Double.MAX_VALUE;
        double jerk = Double.MAX_VALUE;
        for (Axis axis : Axis.ALL) {
            double distance = Math.abs(end.get(axis) - start.get(axis));
            if (distance == 0 && !machine.has(axis)) {
                continue;
            }
            AxisLimits limits = machine.limits(axis);
            Require.within("the start of " + axis, start.get(axis), limits.min(), limits.max(), 0);
            Require.within("the end of " + axis, end.get(axis), limits.min(), limits.max(), 0);
            if (distance > 0) {
                double lever = longest / distance;
                velocity = Math.min(velocity, limits.velocity() * lever);
                acceleration = Math.min(acceleration, limits.acceleration() * lever);
                jerk = Math.min(jerk, limits.jerk() * lever);
            }
        }
        double linear = Math.hypot(end.x() - start.x(), Math.hypot(end.y() - start.y(), end.z() - start.z()));
        velocity = linear > 0 ? Math.min(velocity, machine.pathVelocity() * longest / linear) : velocity;
        SCurve lead =
                longest == 0 ? SCurve.restToRest(0, 1, 1, 1) : SCurve.restToRest(longest, velocity, acceleration, jerk);
        return new PointToPoint(machine.toBuilder().start(start).build(), start, end, lead);
    }

    /** Returns the machine that the move was planned for, standing at the move's start. */
    public Machine machine() {
        return machine;
    }

    /** Returns how long the move takes, in seconds. */
    public double duration() {
        return lead.duration();
    }

    /** Returns the motion of one axis, in machine coordinates. */
    public Profile axis(Axis axis) {
        double share = lead.distance() == 0 ? 0 : (end.get(axis) - start.get(axis)) / lead.distance();
        return new Scaled(lead, start.get(axis), end.get(axis), share);
    }

    private record Scaled(SCurve lead, double start, double end, double share) implements Profile {
        @Override
        public double duration() {
            return lead.duration();
        }

        @Override
        public double position(double time) {
            return time >= duration() ? end : start + share * lead.position(time);
        }

        @Override
        public double velocity(double time) {
            return share * lead.velocity(time);
        }

        @Override
        public double acceleration(double time) {
            return share * lead.acceleration(time);
        }

        @Override
        public double jerk(double time) {
            return share * lead.jerk(time);
        }
    }
}
