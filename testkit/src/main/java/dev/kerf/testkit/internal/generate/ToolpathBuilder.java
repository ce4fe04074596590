package dev.kerf.testkit.internal.generate;

import static dev.kerf.testkit.internal.generate.Positions.times;

import dev.kerf.gcode.Arc.Plane;
import dev.kerf.gcode.Feed;
import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Collects the blocks of a program. Sizes are given in seconds of motion, and the builder keeps a rough account of the time,
 * so that a program lasts about as long on a slow machine as on a fast one.
 */
final class ToolpathBuilder {
    final Sampler sampler;
    final Machine machine;
    final List<RelativeBlock> blocks = new ArrayList<>();

    /** The two axes that the figure is drawn in, and one across them. On a small machine, some are the same. */
    Axis first;

    Axis second;
    Axis third;
    Plane plane = Plane.XY;

    /** The direction of the last move in that plane, in radians. */
    double heading;

    Feed feed = Feed.RAPID;
    String mode = RelativeBlock.PLAIN_MODE;
    double tolerance;

    /** The seconds that the figure may still take. */
    double timeLeft;

    /** A move that the feed would draw out beyond this many seconds gets a higher feed. */
    double longestMove = 20;

    private final double[] direction = new double[Axis.COUNT];

    ToolpathBuilder(Sampler sampler, Machine machine) {
        this.sampler = sampler;
        this.machine = machine;
        tolerance = machine.tolerance();
        first = machine.axes().get(0);
        second = first;
        third = first;
    }

    boolean hasTime() {
        return timeLeft > 0;
    }

    boolean canTurn() {
        return first == plane.first() && second == plane.second();
    }

    void choosePlane(Plane wanted) {
        List<Plane> planes = Arrays.stream(Plane.values())
                .filter(one -> machine.has(one.first()) && machine.has(one.second()))
                .toList();
        if (planes.isEmpty()) {
            second = sampler.oneOf(machine.axes());
        } else {
            plane = planes.contains(wanted) ? wanted : sampler.oneOf(planes);
            first = plane.first();
            second = plane.second();
        }
        third = machine.has(plane.normal()) ? plane.normal() : second;
    }

    void chooseFeed() {
        double top = machine.limits(sampler.chance(0.5) ? first : second).velocity();
        feed = Feed.speed(top * (sampler.chance(0.3) ? sampler.decades(0.005, 0.2) : sampler.decades(0.2, 2)));
    }

    void chooseMode() {
        double draw = sampler.between(0, 1);
        tolerance = draw < 0.4 ? RandomMachine.tolerance(sampler) : machine.tolerance();
        mode = draw < 0.4
                ? "G64" + RelativeBlock.word("P", tolerance)
                : draw < 0.6 ? "G61" : draw < 0.7 ? "G61.1" : RelativeBlock.PLAIN_MODE;
    }

    /** About how far the slower axis of the plane gets from rest at the feed, in mm. */
    double reach(double seconds) {
        return Math.min(feed.value() * seconds, Math.min(reach(first, seconds), reach(second, seconds)));
    }

    double reach(Axis axis, double seconds) {
        AxisLimits limits = machine.limits(axis);
        double speed =
                Math.min(limits.velocity(), seconds * Math.min(limits.acceleration() / 2, seconds * limits.jerk() / 8));
        // On a short machine, a move as long as the travel would seldom fit.
        return Math.min(speed * seconds, (limits.max() - limits.min()) / 4);
    }

    /** The length of a move that is neither very short nor very long on this machine. */
    double ordinaryLength() {
        return reach(sampler.decades(0.03, 0.6));
    }

    /** A point in the figure's axes. */
    Position point(double along, double across, double up) {
        double[] point = new double[Axis.COUNT];
        point[first.ordinal()] += along;
        point[second.ordinal()] += across;
        point[third.ordinal()] += third == second ? 0 : up;
        return Position.of(point);
    }

    Position ahead(double length, double up) {
        return point(length * Math.cos(heading), length * Math.sin(heading), up);
    }

    void line(Position delta) {
        Position rounded = Positions.each(axis -> Math.rint(delta.get(axis) * 1e10) / 1e10);
        blocks.add(RelativeBlock.line(rounded, spend(rounded.toArray()), mode));
    }

    /** Adds a line as so many moves, of one length or of many. */
    void lineInPieces(Position delta, int pieces) {
        for (double share : shares(pieces)) {
            line(times(delta, share));
        }
    }

    /** Adds an arc or helix that starts along the heading, as so many arcs about one centre. */
    void arcInPieces(double radius, double sweep, Position extra, int pieces) {
        for (double share : shares(pieces)) {
            arc(radius, share * sweep, 0, times(extra, share));
        }
    }

    private double[] shares(int pieces) {
        double spread = sampler.chance(0.5) ? 1 : 20;
        double[] sizes = new double[pieces];
        Arrays.setAll(sizes, i -> sampler.decades(1, spread));
        double sum = Arrays.stream(sizes).sum();
        return Arrays.stream(sizes).map(size -> size / sum).toArray();
    }

    /**
     * Adds an arc that starts along the heading.
     *
     * @param sweep radians, positive to the left
     * @param growth what the radius gains, in mm
     * @param extra the motion of the axes outside the plane
     */
    void arc(double radius, double sweep, double growth, Position extra) {
        double turns = Math.abs(sweep) / (2 * Math.PI);
        double offWhole = Math.abs(turns - Math.rint(turns));
        boolean whole = offWhole < 1e-12 && turns > 0.5;
        // Rounding could turn an arc whose ends all but meet into one with a turn more or less.
        if (!canTurn() || radius < 0.005 || (!whole && offWhole * radius < 1e-5)) {
            line(ahead(Math.min(Math.abs(sweep), 1) * radius, 0));
            return;
        }
        double from = heading - Math.signum(sweep) * Math.PI / 2;
        double[] centre = {-radius * Math.cos(from), -radius * Math.sin(from)};
        double end = radius + (whole ? 0 : growth);
        Position delta = extra.with(first, whole ? 0 : centre[0] + end * Math.cos(from + sweep))
                .with(second, whole ? 0 : centre[1] + end * Math.sin(from + sweep));
        long laps = (long) (whole ? Math.rint(turns) : Math.ceil(turns));
        String words = RelativeBlock.word("IJK".substring(first.ordinal(), first.ordinal() + 1), centre[0])
                + RelativeBlock.word("IJK".substring(second.ordinal(), second.ordinal() + 1), centre[1])
                + (laps > 1 ? " P" + laps : "");
        double length = Math.abs(sweep) * Math.max(radius, end);
        double swing = Math.min(length, 2 * radius) + Math.abs(growth);
        Feed used = spend(extra.with(first, length).toArray());
        double bend =
                Math.min(machine.limits(first).jerk(), machine.limits(second).jerk());
        timeLeft -= Math.abs(sweep) * Math.cbrt(radius / bend);
        String code = "G" + (17 + plane.ordinal()) + (sweep > 0 ? " G3" : " G2");
        blocks.add(new RelativeBlock(code, delta, words, List.of(), point(swing, swing, 0), used, mode));
        heading += sweep;
    }

    /** Adds a spline in XY whose control points lie within {@code size} mm of its start along each axis. */
    void spline(String code, Position delta, String words, List<Position> controls, double size) {
        Position swing = point(size, size, 0);
        blocks.add(new RelativeBlock(
                code,
                delta,
                words,
                controls,
                swing,
                spend(point(2 * size, 2 * size, 0).toArray()),
                mode));
    }

    void stand(String block, double seconds) {
        blocks.add(RelativeBlock.standing(block));
        timeLeft -= seconds;
    }

    /** Charges a straight move to the account, and returns its feed. */
    private Feed spend(double[] delta) {
        double linear = Math.sqrt(delta[0] * delta[0] + delta[1] * delta[1] + delta[2] * delta[2]);
        double rotary = Math.sqrt(delta[3] * delta[3] + delta[4] * delta[4] + delta[5] * delta[5]);
        double length = linear > 0 ? linear : rotary;
        Feed used = feed.kind() == Feed.Kind.SPEED && length > feed.value() * longestMove ? Feed.speed(length) : feed;
        double cruise = used.kind() == Feed.Kind.TIME ? used.value() : length / used.value();
        double ramps = 0;
        double turn = 0;
        double size = Math.max(Math.hypot(linear, rotary), Double.MIN_NORMAL);
        for (Axis axis : machine.axes()) {
            int i = axis.ordinal();
            AxisLimits limits = machine.limits(axis);
            double distance = Math.abs(delta[i]);
            cruise = Math.max(cruise, distance / limits.velocity());
            ramps = Math.max(
                    ramps,
                    Math.max(
                            2 * Math.sqrt(distance / limits.acceleration()), Math.cbrt(32 * distance / limits.jerk())));
            turn += Math.abs(delta[i] / size - direction[i]);
            direction[i] = delta[i] / size;
        }
        // Even the least move is charged something, or a figure of them would never end.
        timeLeft -= 0.001 + Math.max(cruise, ramps * (mode.startsWith("G61") ? 1 : Math.min(1, turn)));
        return used;
    }

    /** Mostly zero, or else a rise or a fall that takes up to so many seconds. */
    double someRise(double seconds) {
        return sampler.chance(0.3) ? sampler.between(-1, 1) * Math.min(reach(seconds), reach(third, seconds)) : 0;
    }
}
