package dev.kerf.verify;

import dev.kerf.gcode.Arc;
import dev.kerf.gcode.Arc.Plane;
import dev.kerf.gcode.Feed;
import dev.kerf.gcode.FeedControl;
import dev.kerf.gcode.Instruction;
import dev.kerf.gcode.Line;
import dev.kerf.gcode.Move;
import dev.kerf.gcode.PathMode;
import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;

/** Builds programs and samples without the interpreter or the planner. */
final class Sketch {
    /** So strong that any motion keeps its limits, which leaves the path and the feed to be judged. */
    static final Machine STRONG = strong();

    final List<Instruction> program = new ArrayList<>();
    Feed feed = Feed.speed(100);
    PathMode mode = PathMode.blend(0.02);
    FeedControl feedControl = FeedControl.FREE;
    private Position at = Position.ZERO;

    Sketch feed(Feed other) {
        feed = other;
        return this;
    }

    Sketch mode(PathMode other) {
        mode = other;
        return this;
    }

    Sketch to(double... coordinates) {
        return add(new Line(program.size() + 1, at, Position.of(coordinates), feed, mode, feedControl));
    }

    /** An arc in XY around a centre. */
    Sketch around(double x, double y, double sweep, Position end) {
        return add(new Arc(program.size() + 1, at, end, feed, mode, feedControl, Plane.XY, Position.of(x, y), sweep));
    }

    Sketch add(Instruction instruction) {
        program.add(instruction);
        at = instruction instanceof Move move ? move.end() : at;
        return this;
    }

    /** Each move in so many equal steps, exactly on the path. */
    List<double[]> samples(int ticksPerMove) {
        List<double[]> samples = new ArrayList<>();
        samples.add(new double[Axis.COUNT]);
        for (Instruction instruction : program) {
            if (instruction instanceof Move move) {
                samples.addAll(sampled(ticksPerMove, move::pointAt).subList(1, ticksPerMove + 1));
            }
        }
        return samples;
    }

    Verdict judge(List<double[]> samples) {
        return judge(STRONG, Rules.planned(), samples);
    }

    Verdict judge(Machine machine, Rules rules, List<double[]> samples) {
        TrajectoryChecker checker = TrajectoryChecker.of(machine, program.iterator(), rules);
        samples.forEach(checker::accept);
        return checker.finish();
    }

    /** A function from 0 to 1, both included. */
    static List<double[]> sampled(int ticks, DoubleFunction<Position> path) {
        List<double[]> samples = new ArrayList<>();
        for (int tick = 0; tick <= ticks; tick++) {
            samples.add(path.apply((double) tick / ticks).toArray());
        }
        return samples;
    }

    private static Machine strong() {
        Machine.Builder builder = Machine.builder();
        Axis.ALL.forEach(axis -> builder.axis(axis, AxisLimits.of(1e6, 1e12, 1e18)));
        return builder.build();
    }
}
