package dev.kerf.run.internal.cycle;

import dev.kerf.gcode.Feed;
import dev.kerf.gcode.Line;
import dev.kerf.gcode.PathMode;
import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Equipment.Homing;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.machine.internal.Digits;
import dev.kerf.run.Fault;
import dev.kerf.run.Inputs;
import dev.kerf.run.OutputFault;
import dev.kerf.run.internal.io.Watch;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The moves of homing, one axis after another. Each is worked out at rest, from how the one before it ended. The back-off is
 * measured from where the switch was latched, so neither braking nor an output's delay makes the slow approach longer.
 */
public final class HomingCycle {
    /** The seek goes this many times the travel, since the axis may be anywhere in it and the switch beyond it. */
    private static final double SEEK_TRAVELS = 1.5;

    /** What stands for the travel of an axis that has no limits, in mm and in degrees. */
    private static final double LINEAR_TRAVEL = 2000;

    private static final double ROTARY_TRAVEL = 360;

    /** An axis that starts on its switch leaves it by at most this many back-offs, in case the switch is stuck. */
    private static final double CLEARING_BACK_OFFS = 10;

    /**
     * A move, which ends early if the watch trips. Where it does not start at the present position, that is because the
     * coordinates are to be shifted.
     */
    public record Step(Axis axis, Line move, @Nullable Watch watch) {}

    private enum Phase {
        START,
        CLEAR,
        SEEK,
        BACK_OFF,
        LATCH,
        /** In place of the last two: off the switch, slowly. */
        RELEASE,
        PARK
    }

    public final Set<Axis> chosen;

    private final Machine machine;
    private final Queue<Axis> axes = new ArrayDeque<>();
    private Phase phase = Phase.START;

    public HomingCycle(Machine machine, Set<Axis> chosen) {
        this.machine = machine;
        this.chosen = Set.copyOf(chosen);
        if (chosen.isEmpty() || !machine.equipment().homing().keySet().containsAll(chosen)) {
            throw new IllegalArgumentException("cannot home " + chosen + ": the machine has home switches for "
                    + machine.equipment().homing().keySet());
        }
        chosen.stream()
                .sorted(Comparator.comparingInt((Axis axis) -> homing(axis).order())
                        .thenComparing(axis -> axis))
                .forEach(axes::add);
    }

    /**
     * The next move; null when all are done.
     *
     * @param latched where the last move's watch tripped, if it did
     * @throws OutputFault if a switch has not done what it should
     */
    public @Nullable Step next(Position at, Inputs inputs, @Nullable Position latched) {
        if (phase == Phase.PARK) {
            axes.remove();
            phase = Phase.START;
        }
        Axis axis = axes.peek();
        if (axis == null) {
            return null;
        }
        Homing homing = homing(axis);
        double here = at.get(axis);
        double backOff = homing.direction() * homing.backOff();
        if (phase == Phase.START && inputs.home(axis)) {
            return step(Phase.CLEAR, at, here - CLEARING_BACK_OFFS * backOff, homing.seek());
        } else if (phase == Phase.START || phase == Phase.CLEAR) {
            requireClear(inputs, CLEARING_BACK_OFFS * homing.backOff());
            return step(Phase.SEEK, at, here + homing.direction() * reach(axis), homing.seek());
        } else if (phase == Phase.SEEK && homing.latchesOnRelease()) {
            double closed = found(latched, reach(axis));
            if (!inputs.home(axis)) {
                throw fault(
                        Fault.Kind.HOME_NOT_FOUND,
                        "the seek has run through the home switch, in braking over ",
                        Math.abs(here - closed));
            }
            return step(Phase.RELEASE, at, closed - CLEARING_BACK_OFFS * backOff, homing.latch());
        } else if (phase == Phase.RELEASE) {
            requireClear(inputs, CLEARING_BACK_OFFS * homing.backOff());
        } else if (phase == Phase.SEEK) {
            return step(Phase.BACK_OFF, at, found(latched, reach(axis)) - backOff, homing.seek());
        } else if (phase == Phase.BACK_OFF) {
            requireClear(inputs, homing.backOff());
            return step(Phase.LATCH, at, here + 2 * backOff, homing.latch());
        }
        double past = here - found(latched, 2 * homing.backOff());
        return step(Phase.PARK, at.with(axis, homing.switchAt() + past), homing.park(), homing.parkSpeed());
    }

    private Step step(Phase next, Position from, double to, double velocity) {
        phase = next;
        Axis axis = axes.element();
        Watch watch =
                switch (next) {
                    case CLEAR, RELEASE -> new Watch(inputs -> !inputs.home(axis), true);
                    case SEEK, LATCH -> new Watch(inputs -> inputs.home(axis), true);
                    default -> null;
                };
        Feed feed = Feed.speed(Math.abs(velocity));
        return new Step(axis, new Line(0, from, from.with(axis, to), feed, PathMode.EXACT_STOP), watch);
    }

    private double found(@Nullable Position latched, double distance) {
        if (latched == null) {
            throw fault(Fault.Kind.HOME_NOT_FOUND, "the home switch did not close within ", distance);
        }
        return latched.get(axes.element());
    }

    private void requireClear(Inputs inputs, double distance) {
        if (inputs.home(axes.element())) {
            throw fault(Fault.Kind.HOME_NOT_CLEARED, "the home switch is still closed after backing off ", distance);
        }
    }

    private OutputFault fault(Fault.Kind kind, String cause, double distance) {
        Axis axis = axes.element();
        return new OutputFault(kind, axis, cause + Digits.significant(distance, 5) + " " + axis.unit());
    }

    private double reach(Axis axis) {
        AxisLimits limits = machine.limits(axis);
        double travel = limits.max() - limits.min();
        return SEEK_TRAVELS * (Double.isFinite(travel) ? travel : axis.isRotary() ? ROTARY_TRAVEL : LINEAR_TRAVEL)
                + homing(axis).backOff();
    }

    private Homing homing(Axis axis) {
        return Objects.requireNonNull(machine.equipment().homing().get(axis));
    }
}
