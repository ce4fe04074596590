package dev.kerf.gcode.internal.state;

import dev.kerf.gcode.Arc;
import dev.kerf.gcode.Arc.Plane;
import dev.kerf.gcode.Fault;
import dev.kerf.gcode.Feed;
import dev.kerf.gcode.Instruction;
import dev.kerf.gcode.Line;
import dev.kerf.gcode.Move;
import dev.kerf.gcode.internal.syntax.Code;
import dev.kerf.gcode.internal.text.BlockError;
import dev.kerf.gcode.internal.text.Limits;
import dev.kerf.gcode.internal.text.Numbers;
import dev.kerf.machine.Position;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Cutter compensation, with LinuxCNC's path. The tool rolls round an outside corner on an arc, and stops short in an
 * inside one, where the two offset moves cross. So a move's end is not known until the next move in the plane has been
 * read, and until then the move is held back, with whatever follows it.
 */
public final class Compensation {
    /** In radians. A smaller turn is taken as tangent: it gets no arc, and no move is shortened. */
    private static final double TANGENT = 0.05;

    /** In mm. */
    private static final double ROUNDING = 1e-6;

    /** In mm. */
    private static final double CLOSED = 2e-4;

    /** The way from the centre of a lathe tool's nose to its nominal tip, in radii along Z and X, by orientation. */
    private static final List<Vector2> TIPS = List.of(
            Vector2.ZERO,
            new Vector2(1, -1),
            new Vector2(-1, -1),
            new Vector2(-1, 1),
            new Vector2(1, 1),
            new Vector2(1, 0),
            new Vector2(0, -1),
            new Vector2(-1, 0),
            new Vector2(0, 1),
            Vector2.ZERO);

    /**
     * The move whose end is not settled.
     *
     * @param from where the tool's centre starts it
     * @param end its offset at the programmed end
     * @param angle for an arc, the radians from {@code from} to that end
     */
    private record Pending(Move move, Vector2 from, OffsetCurve end, double angle) {}

    /** The tool is on {@code side}, 1 for left and -1 for right, of the path. Lengths are in mm. */
    public record Cutter(Code code, int side, double radius, Plane plane, Vector2 tip) {
        /** A negative radius swaps the sides. */
        public static Cutter of(boolean left, double radius, Plane plane, int orientation) {
            Vector2 tip = plane == Plane.XZ ? TIPS.get(orientation).times(Math.abs(radius)) : Vector2.ZERO;
            return new Cutter(left ? Code.G41 : Code.G42, left == radius >= 0 ? 1 : -1, Math.abs(radius), plane, tip);
        }
    }

    private static final Cutter OFF = new Cutter(Code.G40, 0, 0, Plane.XY, Vector2.ZERO);

    private final Toolpath path;
    private final List<Instruction> held = new ArrayList<>();
    private Cutter cutter = OFF;
    private @Nullable Pending pending;

    /** How far the tool has run against the programmed direction without a break, in mm. */
    private double backwards;

    Compensation(Toolpath path) {
        this.path = path;
    }

    Compensation copyFor(Toolpath other) {
        Compensation copy = new Compensation(other);
        copy.held.addAll(held);
        copy.cutter = cutter;
        copy.pending = pending;
        copy.backwards = backwards;
        return copy;
    }

    public Code code() {
        return cutter.code;
    }

    public boolean isActive() {
        return cutter.radius > 0;
    }

    public Cutter cutter() {
        return cutter;
    }

    public void switchOn(Cutter wanted, int column) {
        if (pending != null && !wanted.equals(cutter)) {
            throw new BlockError(
                    Fault.COMPENSATION, column, "cutter compensation is already on; switch it off with G40 first");
        }
        cutter = wanted;
    }

    public void switchOff() {
        flush();
        cutter = OFF;
    }

    /** Makes some moves on the programmed path. The next move after them is an entry move. */
    public void suspendFor(Runnable moves) {
        Cutter kept = cutter;
        switchOff();
        moves.run();
        cutter = kept;
    }

    /** Ends the held move square to its own end. The next move is then an entry move. */
    public void flush() {
        if (pending != null) {
            release(pending, pending.end.point(), 0);
        }
    }

    /** Makes what is held back as it was programmed, and switches off. */
    void abandon() {
        if (pending != null) {
            path.follow(pending.move);
        }
        for (Instruction instruction : held) {
            if (instruction instanceof Move move) {
                path.follow(move);
            } else {
                path.add(instruction);
            }
        }
        drop();
        cutter = OFF;
    }

    /** Forgets what is held back, after an error or an abort. */
    public void drop() {
        pending = null;
        held.clear();
        backwards = 0;
    }

    /** Keeps an instruction behind the held move, and returns false if there is none. */
    boolean hold(Instruction instruction) {
        if (pending != null && held.size() == Limits.HELD_BY_COMPENSATION) {
            throw Limits.exceeded(
                    Limits.HELD_BY_COMPENSATION,
                    0,
                    "under cutter compensation, more than %s commands in a row do not move in its plane; put G40 before them");
        }
        return pending != null && held.add(instruction);
    }

    /** Takes a programmed line or arc. */
    public void add(Move move) {
        Vector2 start = Vector2.of(move.start(), cutter.plane);
        Vector2 end = Vector2.of(move.end(), cutter.plane);
        if (move instanceof Line && end.minus(start).length() == 0) {
            if (!hold(move)) {
                across(move);
            }
            return;
        }
        OffsetCurve last = offset(move, end);
        if (pending == null) {
            pending = entry(move, last);
            return;
        }
        OffsetCurve first = offset(move, start);
        Pending before = pending;
        // Positive where the path turns away from the tool.
        double turn = -cutter.side * before.end.heading().angleTo(first.heading());
        Vector2 from = first.point();
        double shortened = 0;
        if (Math.abs(turn) <= TANGENT) {
            from = before.end.point();
            shortened = first.angleTo(from);
            release(before, from, 0);
        } else if (isInside(turn, before.end, first)) {
            from = before.end.meet(first, cutter.side);
            if (from == null) {
                throw gouge(before.move);
            }
            shortened = forwards(first.angleTo(from));
            release(before, from, forwards(-before.end.angleTo(from)));
        } else {
            release(before, before.end.point(), 0);
            roll(move, start, from, turn < 0 ? turn + 2 * Math.PI : turn);
        }
        pending = new Pending(move, from, last, move instanceof Arc arc ? Math.abs(arc.sweep()) - shortened : 0);
    }

    /** Where the path doubles back, the corner is an inside one if an arc curves into the tool's way. */
    private boolean isInside(double turn, OffsetCurve before, OffsetCurve after) {
        if (Math.abs(turn) < Math.PI - TANGENT) {
            return turn < 0;
        }
        return (after.centre() != null ? after : before).direction() == -cutter.side;
    }

    /** A shortening is never negative, save by a spiral's slack. */
    private static double forwards(double angle) {
        return angle < -TANGENT ? angle + 2 * Math.PI : angle;
    }

    private OffsetCurve offset(Move move, Vector2 at) {
        OffsetCurve curve = OffsetCurve.of(move, at, cutter.plane);
        Vector2 centre = curve.centre();
        double radius =
                centre == null ? Double.POSITIVE_INFINITY : at.minus(centre).length();
        // Huge offsets can round a radius away on either side.
        if (radius < (curve.direction() == cutter.side ? cutter.radius + ROUNDING : Double.MIN_NORMAL)) {
            throw refusal("the tool, of radius " + Numbers.shown(cutter.radius) + " mm, would gouge inside this arc"
                    + " of radius " + Numbers.shown(radius) + " mm; use a smaller tool");
        }
        return curve.toTheLeft(cutter.side * cutter.radius);
    }

    /** The first move leads from the programmed path to its side. An arc gets a new centre, to arrive tangent. */
    private Pending entry(Move move, OffsetCurve last) {
        Vector2 from = Vector2.of(path.position, cutter.plane);
        double length = Vector2.chordOf(move, cutter.plane).length();
        if (length <= cutter.radius) {
            throw refusal("the move that starts cutter compensation is " + Numbers.shown(length) + " mm long, and must"
                    + " be longer than the tool's radius of " + Numbers.shown(cutter.radius)
                    + " mm; lengthen it, or use a smaller tool");
        }
        if (!(move instanceof Arc arc)) {
            return new Pending(move, from, last, 0);
        }
        Vector2 inwards = last.heading().left().times(last.direction());
        Vector2 chord = from.minus(cutter.tip).minus(last.point());
        if (chord.dot(inwards) < Numbers.EQUAL * chord.length() + ROUNDING) {
            throw refusal("no arc leads from here to the side of this one; start cutter compensation on a line");
        }
        Vector2 centre = last.point().plus(inwards.times(chord.dot(chord) / (2 * chord.dot(inwards))));
        double angle = Math.abs(
                from.minus(cutter.tip).minus(centre).sweepTo(last.point().minus(centre), last.direction()));
        double laps = Math.ceil(Math.abs(arc.sweep()) / (2 * Math.PI)) - 1;
        OffsetCurve curve = new OffsetCurve(last.point(), last.heading(), centre, last.direction());
        return new Pending(move, from, curve, angle + 2 * Math.PI * laps);
    }

    /** Makes the held move, up to a point that is {@code shortened} radians before an arc's end, and what follows it. */
    private void release(Pending done, Vector2 to, double shortened) {
        Move move = done.move;
        Vector2 centre = done.end.centre();
        double angle = done.angle - shortened;
        double progress = centre == null
                ? to.minus(done.from).dot(done.end.heading())
                : angle * to.minus(centre).length();
        // Turns taken as tangent may leave the tool a little ahead of a short move, but no further.
        backwards = Math.max(0, backwards - progress);
        boolean trimmed = !to.equals(done.end.point());
        if (progress < -ROUNDING && (trimmed || backwards > TANGENT * cutter.radius)) {
            throw gouge(move);
        }
        // A full circle that rounding has made a hair longer closes on its start, and does not begin another turn.
        boolean closes =
                centre != null && angle > Math.PI && to.minus(done.from).length() < CLOSED;
        angle = closes ? 2 * Math.PI * Math.rint(angle / (2 * Math.PI)) : angle;
        Position end = place(closes ? done.from : to, move.end());
        if (centre == null || progress < ROUNDING) {
            path.line(move, end);
        } else {
            Position middle = centre.plus(cutter.tip).into(path.position, cutter.plane);
            path.arc(move, end, move.feed(), cutter.plane, middle, done.end.direction() * angle);
        }
        for (Instruction instruction : held) {
            if (instruction instanceof Move other) {
                across(other);
            } else {
                path.add(instruction);
            }
        }
        held.clear();
        pending = null;
    }

    /** Makes a move that leaves the plane's two axes where they are. */
    private void across(Move move) {
        path.line(move, Vector2.of(path.position, cutter.plane).into(move.end(), cutter.plane));
    }

    /** Goes round an outside corner at the speed of the move that follows. A rapid cuts across. */
    private void roll(Move next, Vector2 corner, Vector2 to, double angle) {
        Position end = place(to, path.position);
        Feed feed = next.feed();
        if (feed.isRapid()) {
            path.line(next, end);
            return;
        }
        if (feed.kind() == Feed.Kind.TIME) {
            double length = next instanceof Arc arc
                    ? arc.startRadius() * Math.abs(arc.sweep())
                    : Toolpath.distance(next.start(), next.end());
            feed = Feed.speed(length / feed.value());
        }
        Position centre = corner.plus(cutter.tip).into(path.position, cutter.plane);
        if (cutter.radius * angle > ROUNDING) {
            path.arc(next, end, feed, cutter.plane, centre, -cutter.side * angle);
        }
    }

    /** Returns the position at which the tool's centre is at a point, with the other axes of {@code rest}. */
    private Position place(Vector2 centre, Position rest) {
        Vector2 tip = centre.plus(cutter.tip);
        Vector2 now = Vector2.of(path.position, cutter.plane);
        return new Vector2(Frames.settle(tip.u(), now.u()), Frames.settle(tip.v(), now.v())).into(rest, cutter.plane);
    }

    private BlockError gouge(Move move) {
        return refusal("the tool, of radius " + Numbers.shown(cutter.radius) + " mm, cannot follow the move of line "
                + move.line() + " into its inside corner without gouging; use a smaller tool, or open the corner");
    }

    private BlockError refusal(String reason) {
        return new BlockError(Fault.COMPENSATION, path.column, reason);
    }
}
