package dev.kerf.plan;

import dev.kerf.machine.Axis;
import dev.kerf.machine.Diagnostic;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.machine.RefusedException;
import dev.kerf.profile.CubicSpline;
import dev.kerf.profile.PointToPoint;
import dev.kerf.profile.Profile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Motion through timed points: a cubic spline that passes each on time, has continuous acceleration, starts and ends at
 * rest, and keeps to the machine's limits and travel at every instant. Immutable.
 *
 * <p>A point at time zero says where the machine stands at the start. If the first time is later, the machine goes
 * straight to the first point and waits there.
 *
 * <p>Stretching the times by k divides velocity by k, acceleration by k² and jerk by k³.
 */
public final class TimedCurve {
    private final Machine machine;
    private final double[] times;
    private final int[] lines;
    private final Profile[] approach = new Profile[Axis.COUNT];
    private final Profile[] splines = new Profile[Axis.COUNT];
    private final double stretch;
    private final Limit limit;
    private final double startTime;
    private final List<Diagnostic> warnings = new ArrayList<>();

    private TimedCurve(Machine given, List<TimedPoint> points, boolean fit) {
        TimedCheck check = new TimedCheck(given, points);
        check.points();
        TimedPoint first = points.get(0);
        machine = first.time() > 0
                ? given
                : given.toBuilder().start(first.position()).build();
        times = points.stream().mapToDouble(TimedPoint::time).toArray();
        lines = points.stream().mapToInt(TimedPoint::line).toArray();
        PointToPoint leadIn = PointToPoint.between(machine, machine.start(), first.position());
        for (Axis axis : Axis.ALL) {
            double[] values =
                    points.stream().mapToDouble(p -> p.position().get(axis)).toArray();
            approach[axis.ordinal()] = leadIn.axis(axis);
            // An axis that stays on its first point needs no spline: the approach ends there.
            splines[axis.ordinal()] = Arrays.stream(values).allMatch(value -> value == values[0])
                    ? PointToPoint.between(machine, first.position(), first.position())
                            .axis(axis)
                    : check.spline(axis, CubicSpline.through(times, values, CubicSpline.Ends.REST));
        }
        check.pathSpeed(Arrays.asList(splines).subList(0, 3));
        check.refuseIfBroken(leadIn, fit);
        stretch = check.stretch();
        limit = check.tightest();
        startTime = Math.max(stretch * first.time(), leadIn.duration());
        warnings.addAll(check.warnings(startTime));
    }

    /**
     * Plans the motion at the points' own times.
     *
     * @throws RefusedException if the points are not in order of time, or the curve breaks a limit or leaves the travel
     */
    public static TimedCurve through(Machine machine, List<TimedPoint> points) {
        return new TimedCurve(machine, List.copyOf(points), false);
    }

    /**
     * Plans the motion with all times stretched by the least common factor that keeps to the limits. The path and the
     * proportions of the times stay as they are, and times that are long enough are not shortened.
     *
     * @throws RefusedException if the points are not in order of time, or the curve leaves the travel
     */
    public static TimedCurve fitted(Machine machine, List<TimedPoint> points) {
        return new TimedCurve(machine, List.copyOf(points), true);
    }

    /** Returns the motion on the machine's clock. Each call starts a new reading. */
    public Trajectory trajectory() {
        return new SampledMotion(machine, duration(), this::fill);
    }

    /** Returns the time at which the last point is reached, in seconds. */
    public double duration() {
        return timeOf(times.length - 1);
    }

    /** Returns the time at which the point of this index, counted from zero, is passed, in seconds. */
    public double timeOf(int index) {
        return (startTime - stretch * times[0]) + stretch * times[index];
    }

    /** Returns the factor by which the times were stretched: 1 if they were not. */
    public double stretch() {
        return stretch;
    }

    /** Returns what the user should know: that the machine must start elsewhere, or that times were changed. */
    public List<Diagnostic> warnings() {
        return List.copyOf(warnings);
    }

    /** Returns where the machine is at {@code time} seconds. */
    public Position positionAt(double time) {
        Setpoint setpoint = new Setpoint();
        fill(time, setpoint);
        return setpoint.position();
    }

    private void fill(double time, Setpoint setpoint) {
        boolean early = time < startTime;
        // The time on the points' own clock.
        double own = time >= duration() ? times[times.length - 1] : (time - (startTime - stretch * times[0])) / stretch;
        for (int axis = 0; axis < Axis.COUNT; axis++) {
            SampledMotion.follow(
                    setpoint,
                    Axis.ALL.get(axis),
                    early ? approach[axis] : splines[axis],
                    early ? time : own,
                    0,
                    early ? 1 : 1 / stretch);
        }
        int found = Arrays.binarySearch(times, own);
        setpoint.setSource(lines[early ? 0 : Math.min(times.length - 1, found >= 0 ? found : -found - 1)], null);
        setpoint.setLimit(
                !early ? limit : time < approach[0].duration() ? Limit.FEED : Limit.REST, early ? 1 : 1 / stretch);
    }
}
