package dev.kerf.gcode.internal.state;

import dev.kerf.gcode.Arc;
import dev.kerf.gcode.Arc.Plane;
import dev.kerf.gcode.Dwell;
import dev.kerf.gcode.Event;
import dev.kerf.gcode.Fault;
import dev.kerf.gcode.Feed;
import dev.kerf.gcode.Instruction;
import dev.kerf.gcode.Line;
import dev.kerf.gcode.Move;
import dev.kerf.gcode.Spline;
import dev.kerf.gcode.TipMove;
import dev.kerf.gcode.internal.text.BlockError;
import dev.kerf.gcode.internal.text.Limits;
import dev.kerf.gcode.internal.text.Numbers;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Kinematics.TipFrame;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * The interpreter's output. Each move starts where the last one ended, has some length, uses only the machine's axes
 * and keeps within the limits on size, time and work. In a tip's frame it takes that frame's coordinates, and gives
 * {@link TipMove}s.
 */
public final class Toolpath {
    /** Instructions that are complete and have not been handed out. */
    public final Deque<Instruction> ready = new ArrayDeque<>();

    /** Where the tool is after the last move. Cutter compensation and G88 set it apart from the programmed point. */
    public Position position;

    /** Counts moves, so that a loop can tell whether it makes any. */
    public long moves;

    /** The column that a refused move is blamed on. */
    public int column;

    public final Placement placement;

    private final double[] secondsPerUnit = new double[Axis.COUNT];
    private final int mostSteps;
    private double seconds;
    private long steps;

    Toolpath(Machine machine, Position position, Placement placement, int mostSteps) {
        this.position = position;
        this.mostSteps = mostSteps;
        this.placement = placement;
        for (Axis axis : machine.axes()) {
            secondsPerUnit[axis.ordinal()] = 1 / machine.limits(axis).velocity();
        }
    }

    /** Returns where the motors stand after the last move. */
    public Position motors() {
        return placement.motorsAt(position);
    }

    /** Goes on from a position of the motors, which need not be where the last move ended. */
    public void resumeAt(Position motors) {
        position = placement.pointAt(motors);
        placement.arrive(position, motors);
    }

    /** Adds a line to a point, with the feed and the modes of a programmed move. */
    void line(Move like, Position end) {
        line(new Line(like.line(), position, end, like.feed(), like.mode(), like.feedControl()));
    }

    private void line(Line line) {
        if (!same(line.start(), line.end())) {
            move(line, distance(line.start(), line.end()), reach(line.end(), line.start()));
        }
    }

    /** Adds an arc to a point, with a feed and the modes of a programmed move. */
    void arc(Move like, Position end, Feed feed, Plane plane, Position centre, double sweep) {
        Arc arc = new Arc(like.line(), position, end, feed, like.mode(), like.feedControl(), plane, centre, sweep);
        requireAxis(plane.first());
        requireAxis(plane.second());
        double radius = arc.startRadius();
        double around = radius * Math.abs(sweep);
        if (radius > Limits.ARC_RADIUS || Math.min(around, radius) > 2 * Limits.LINEAR_COORDINATE) {
            throw new BlockError(Fault.LIMIT, column, "this arc is too large for any machine; check its centre");
        }
        double perUnit = Math.min(
                secondsPerUnit[plane.first().ordinal()],
                secondsPerUnit[plane.second().ordinal()]);
        double least = Math.max(reach(end, position), around * perUnit / Math.sqrt(2));
        move(arc, Math.max(around, distance(position, end)), least);
    }

    /** Adds a line or an arc, with a line to the arc's start if the tool is not there. */
    @SuppressWarnings("ReferenceEquality") // It only saves making the same line again.
    void follow(Move move) {
        if (move instanceof Line line && line.start() == position) {
            line(line);
        } else if (move instanceof Arc arc) {
            line(arc, arc.start());
            arc(arc, arc.end(), arc.feed(), arc.plane(), arc.centre(), arc.sweep());
        } else {
            line(move, move.end());
        }
    }

    /** Adds a spline that starts at {@link #position}. */
    public void spline(Spline spline) {
        double length = 0;
        Position last = position;
        for (Position point : spline.points()) {
            reach(point, last);
            length += distance(last, point);
            last = point;
        }
        if (length > 0) {
            move(spline, length, 0);
        }
    }

    /** Adds a dwell or an event. */
    void add(Instruction instruction) {
        if (instruction instanceof Dwell dwell) {
            take(dwell.seconds());
        } else if (instruction instanceof Event.Command event && event.kind() == Event.Kind.PROBE) {
            // Nothing may come between this and its move.
            tellOfTool(event.line());
        }
        push(instruction);
    }

    /** Counts work that the length of the text does not account for. */
    public void spend(int count) {
        steps += count;
        if (steps > mostSteps) {
            throw Limits.exceeded(
                    mostSteps,
                    0,
                    "loops, calls and cycles have taken more than %s steps, so the program seems endless; check the condition that should end the loop");
        }
    }

    /** Counts the work that was done on another path as done on this one. */
    public void spendAs(Toolpath other) {
        spend((int) (other.steps + other.moves));
    }

    public static boolean same(Position p, Position q) {
        return samePlace(p, q) && sameAngles(p, q);
    }

    public static boolean sameAngles(Position p, Position q) {
        return p.a() == q.a() && p.b() == q.b() && p.c() == q.c();
    }

    public static boolean samePlace(Position p, Position q) {
        return p.x() == q.x() && p.y() == q.y() && p.z() == q.z();
    }

    /** Returns the length to which a feed applies: along XYZ, or along ABC if those stand still. */
    public static double distance(Position p, Position q) {
        return samePlace(p, q)
                ? norm(q.a() - p.a(), q.b() - p.b(), q.c() - p.c())
                : norm(q.x() - p.x(), q.y() - p.y(), q.z() - p.z());
    }

    /** Returns a feed move's speed in mm/s. One that has a time is taken to go straight. */
    public static double speed(Move move) {
        Feed feed = move.feed();
        return feed.kind() == Feed.Kind.TIME ? distance(move.start(), move.end()) / feed.value() : feed.value();
    }

    private static double norm(double x, double y, double z) {
        return Math.sqrt(x * x + y * y + z * z);
    }

    private void move(Move move, double length, double leastSeconds) {
        Feed feed = move.feed();
        take(Math.max(leastSeconds, feed.kind() == Feed.Kind.TIME ? feed.value() : length / feed.value()));
        tellOfTool(move.line());
        if (placement.frame == null) {
            push(move);
        } else {
            place(move, placement.frame);
        }
        position = move.end();
        moves++;
    }

    private void place(Move move, TipFrame frame) {
        TipMove ofTip = new TipMove(move, frame, motors(), placement.motorsAt(move.end()));
        if (placement.indexes && ofTip.swings()) {
            throw new BlockError(
                    Fault.UNSUPPORTED,
                    column,
                    "in a tilted plane only G0, G1 and G53.1 may turn a rotary axis; turn it on a line of its own, or add"
                            + " G43.4");
        }
        if (!(move instanceof Line && same(ofTip.start(), ofTip.end()))) {
            push(ofTip);
        }
        placement.arrive(move.end(), ofTip.end());
    }

    /** Adds an event if the tool's offset has changed, on a machine with kinematics. */
    public void tellOfTool(int line) {
        Event news = placement.news(line);
        if (news != null) {
            push(news);
        }
    }

    private void push(Instruction instruction) {
        if (ready.size() == Limits.MOVES_FROM_BLOCK) {
            throw tooManyMoves(column);
        }
        ready.add(instruction);
    }

    public static BlockError tooManyMoves(int column) {
        return Limits.exceeded(
                Limits.MOVES_FROM_BLOCK,
                column,
                "this line makes more than %s moves; check its peck depth, depth of cut and repeat count");
    }

    private void take(double time) {
        if (seconds + time > Limits.MOTION_HOURS * 3600) {
            throw Limits.exceeded(
                    Limits.MOTION_HOURS,
                    column,
                    "by this line the program takes more than %s hours; check the feed, the dwell and any loop around it");
        }
        seconds += time;
    }

    /** Checks the axes that move, and returns the least time in which their velocity limits allow it. */
    private double reach(Position end, Position start) {
        double least = reach(Axis.X, start.x(), end.x(), 0);
        least = reach(Axis.Y, start.y(), end.y(), least);
        least = reach(Axis.Z, start.z(), end.z(), least);
        least = reach(Axis.A, start.a(), end.a(), least);
        least = reach(Axis.B, start.b(), end.b(), least);
        return reach(Axis.C, start.c(), end.c(), least);
    }

    private double reach(Axis axis, double from, double to, double least) {
        if (from == to) {
            return least;
        }
        requireAxis(axis);
        double most = axis.isRotary() ? Limits.ROTARY_COORDINATE : Limits.LINEAR_COORDINATE;
        if (Math.abs(to) > most) {
            throw new BlockError(
                    Fault.LIMIT,
                    column,
                    axis + " would go to " + Numbers.shown(to) + " " + axis.unit() + ", and the limit is "
                            + Limits.shown(most) + "; check the number and the offsets");
        }
        double time = Math.abs(to - from) * secondsPerUnit[axis.ordinal()];
        return time > least ? time : least;
    }

    private void requireAxis(Axis axis) {
        if (secondsPerUnit[axis.ordinal()] == 0) {
            throw new BlockError(
                    Fault.UNSUPPORTED,
                    column,
                    "this moves " + axis + ", and the machine has no " + axis
                            + " axis; add it to the machine file, or remove the move");
        }
    }
}
