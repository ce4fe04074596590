package dev.kerf.gcode.internal.fiveaxis;

import dev.kerf.gcode.Fault;
import dev.kerf.gcode.Feed;
import dev.kerf.gcode.internal.state.Frames;
import dev.kerf.gcode.internal.state.State;
import dev.kerf.gcode.internal.syntax.Block;
import dev.kerf.gcode.internal.syntax.Code;
import dev.kerf.gcode.internal.text.Numbers;
import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Kinematics;
import dev.kerf.machine.Kinematics.Rotation;
import dev.kerf.machine.Kinematics.TipFrame;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.machine.Vector3;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;

/** G53.1, which turns the tool square to a tilted plane. Of the ways to do so, it takes the nearest within the travel. */
public final class Indexing {
    private static final double TURN = 360;

    /** Degrees. Angles are rounded to this, so that a quarter turn is exactly one. */
    private static final double GRAIN = 1e-9;

    /** Degrees: a solution that misses the direction by less is exact. */
    private static final double EXACT = 1e-6;

    private final Machine machine;
    private final Kinematics kinematics;
    private final Position from;
    private final Vector3 tool;
    private final Vector3 wanted;

    private Indexing(Machine machine, Position from, Vector3 wanted) {
        this.machine = machine;
        this.from = from;
        this.wanted = wanted;
        kinematics = machine.kinematics();
        tool = kinematics.toolDirection(from);
    }

    /** Under tool-centre-point control the tip keeps its place. Otherwise the slides keep theirs. */
    public static void run(Block block, State state) {
        TipControl.requireKinematics(block, Code.G53_1, "turning the tool to a tilted plane", state);
        TipFrame frame = state.frames.tipFrame();
        if (frame == null || state.frames.tipModes().tilt() == null) {
            throw block.error(
                    Fault.INVALID_TARGET, Code.G53_1, "G53.1 turns the tool to a tilted plane; put G68.2 before it");
        }
        if (block.hasAny(Block.AXES)) {
            throw block.error(Fault.UNUSED_WORD, Code.G53_1, "G53.1 takes no axis words; move on the next line");
        }
        state.requireNoCompensation("G53.1", block.column(Code.G53_1));
        Position angles = new Indexing(state.machine, state.position, frame.z()).choose(block);
        Runnable turn =
                () -> state.moveTo(Vector3.of(state.position).withAnglesOf(angles), Feed.RAPID, state.modes.path);
        if (state.frames.tipModes().indexes()) {
            state.onMotors(turn);
        } else {
            turn.run();
        }
    }

    private Position choose(Block block) {
        List<Position> all = solutions();
        double least = all.stream().mapToDouble(this::miss).min().orElseThrow();
        if (least > machine.rotaryTolerance()) {
            throw block.error(
                    Fault.INVALID_TARGET,
                    Code.G53_1,
                    "the machine's rotary axes cannot turn the tool square to this plane; check the angles of G68.2");
        }
        List<Position> exact =
                all.stream().filter(angles -> miss(angles) <= least + EXACT).toList();
        return exact.stream()
                .filter(this::isWithinTravel)
                .min(Comparator.comparingDouble(this::distance))
                .orElseThrow(() -> block.error(
                        Fault.INVALID_TARGET,
                        Code.G53_1,
                        "this plane needs "
                                + exact.stream().map(this::shown).distinct().collect(Collectors.joining(" or "))
                                + ", which is outside the travel; set the part up another way"));
    }

    /** The nearest that each axis alone, and each pair, can bring the tool to the direction. An axis at a pole stays. */
    private List<Position> solutions() {
        List<Position> found = new ArrayList<>(List.of(from));
        List<Rotation> chain = kinematics.rotations();
        for (int i = 0; i < chain.size(); i++) {
            found.add(turned(from, chain.get(i), tool, wanted));
            for (int j = i + 1; j < chain.size(); j++) {
                addPair(chain.get(i), chain.get(j), found);
            }
        }
        return found;
    }

    /**
     * The axis nearer the tool turns it on one cone, and the one nearer the part must find it on another. The two meet in the
     * directions α u + β v ± γ (u × v), which is Paden and Kahan's second subproblem.
     */
    private void addPair(Rotation nearPart, Rotation nearTool, List<Position> found) {
        Vector3 u = kinematics.axisDirection(nearPart, from);
        Vector3 v = kinematics.axisDirection(nearTool, from);
        Vector3 across = u.cross(v);
        double squaredSine = across.dot(across);
        if (squaredSine < GRAIN) {
            return;
        }
        double alpha = (u.dot(wanted) - u.dot(v) * v.dot(tool)) / squaredSine;
        double beta = (v.dot(tool) - u.dot(v) * u.dot(wanted)) / squaredSine;
        Vector3 between = u.times(alpha).plus(v.times(beta));
        double gamma = Math.sqrt(Math.max(0, 1 - between.dot(between)) / squaredSine);
        for (int side = -1; side <= 1; side += 2) {
            Vector3 meeting = between.plus(across.times(side * gamma));
            found.add(turned(turned(from, nearTool, tool, meeting), nearPart, meeting, wanted));
        }
    }

    /** Turns one axis so that it takes one direction to another, by the least that its travel allows. */
    private Position turned(Position angles, Rotation rotation, Vector3 start, Vector3 end) {
        Vector3 about = kinematics.axisDirection(rotation, from);
        Vector3 first = about.cross(start);
        Vector3 second = about.cross(end);
        if (Math.min(first.length(), second.length()) < Math.toRadians(EXACT) / 2) {
            return angles;
        }
        Axis axis = rotation.axis();
        double turn = Math.toDegrees(Math.atan2(about.dot(first.cross(second)), first.dot(second)));
        double angle = Math.rint((from.get(axis) + turn) * (1 / GRAIN)) / Math.rint(1 / GRAIN);
        AxisLimits limits = machine.limits(axis);
        double other = angle < limits.min() ? angle + TURN : angle > limits.max() ? angle - TURN : angle;
        double chosen = other >= limits.min() && other <= limits.max() ? other : angle;
        return angles.with(axis, Frames.settle(chosen + 0.0, from.get(axis)));
    }

    private double miss(Position angles) {
        return kinematics.toolDirection(angles).degreesTo(wanted);
    }

    /** Rounded, so that of two equally near the first is taken on every computer. */
    private double distance(Position angles) {
        return Math.rint(
                new Vector3(angles.a() - from.a(), angles.b() - from.b(), angles.c() - from.c()).length() / EXACT);
    }

    private boolean isWithinTravel(Position angles) {
        return kinematics.rotations().stream()
                .map(Rotation::axis)
                .allMatch(axis -> angles.get(axis) >= machine.limits(axis).min()
                        && angles.get(axis) <= machine.limits(axis).max());
    }

    private String shown(Position angles) {
        return kinematics.rotations().stream()
                .map(Rotation::axis)
                .sorted()
                .map(axis -> axis + Numbers.shown(angles.get(axis)))
                .collect(Collectors.joining(" "));
    }
}
