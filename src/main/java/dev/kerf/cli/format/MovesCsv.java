package dev.kerf.cli.format;

import dev.kerf.gcode.Arc;
import dev.kerf.gcode.Dwell;
import dev.kerf.gcode.Event;
import dev.kerf.gcode.Feed;
import dev.kerf.gcode.Instruction;
import dev.kerf.gcode.Line;
import dev.kerf.gcode.Move;
import dev.kerf.gcode.Spline;
import dev.kerf.gcode.TipMove;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.machine.Vector3;
import dev.kerf.plan.ToolTip;
import dev.kerf.plan.internal.path.Flattener;
import dev.kerf.plan.internal.path.TipChords;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Writes moves and dwells as CSV, one row each, in machine coordinates. docs/gcode.md describes the columns. */
public final class MovesCsv {
    private static final String HEADER = "kind,x,y,z,a,b,c,cx,cy,cz,plane,turns,feed,line,rotary_feed,seconds";

    /** In mm: how closely the rows of a spline, or of the motors' path under a tip's move, follow it. */
    private static final double SAG = 2e-5;

    private final DecimalRow row;
    private Position position;

    /** Null on a machine with no kinematics. */
    private final @Nullable ToolTip tip;

    public MovesCsv(OutputStream out, Machine machine) throws IOException {
        row = new DecimalRow(out);
        position = machine.start();
        tip = machine.kinematics().isEmpty() ? null : new ToolTip(machine);
        row.text(tip == null ? HEADER : HEADER + ",tip_x,tip_y,tip_z");
        row.end();
    }

    public void write(Instruction instruction) throws IOException {
        if (instruction instanceof Spline spline) {
            chords(spline);
        } else if (instruction instanceof TipMove move) {
            tipMove(move);
        } else if (instruction instanceof Event event) {
            if (tip != null) {
                tip.accept(event);
            }
        } else if (instruction instanceof Move move) {
            move(move, move.end(), 1);
        } else if (instruction instanceof Dwell dwell && dwell.seconds() > 0) {
            start("dwell", position);
            row.text(",,,,,");
            row.fields(dwell.seconds(), dwell.line());
            row.text(",");
            row.field(dwell.seconds());
            end(position);
        }
    }

    /** The motors' speed changes along a swing, so each of its rows has a time in place of a feed. */
    private void tipMove(TipMove move) throws IOException {
        Optional<Move> plain = move.onMotors();
        if (plain.isPresent()) {
            write(plain.get());
            return;
        }
        for (TipChords chords = new TipChords(move, SAG); chords.hasNext(); ) {
            Position end = Position.of(chords.next());
            boolean timed =
                    !move.feed().isRapid() && (move.swings() || move.feed().kind() == Feed.Kind.TIME);
            Feed feed = timed ? Feed.time(chords.seconds()) : move.feed();
            move(new Line(move.line(), position, end, feed, move.mode(), move.feedControl()), end, 1);
        }
    }

    private void end(Position motors) throws IOException {
        if (tip != null) {
            Position place = tip.at(motors);
            row.fields(place.x(), place.y(), place.z());
        }
        row.end();
    }

    private void chords(Spline spline) throws IOException {
        double length = 0;
        Position last = position;
        for (Flattener ends = Flattener.of(spline, SAG); ends.hasNext(); ) {
            Position end = Position.of(ends.next());
            length += distance(last, end);
            last = end;
        }
        for (Flattener ends = Flattener.of(spline, SAG); ends.hasNext(); ) {
            Position end = Position.of(ends.next());
            if (distance(position, end) > 0) {
                move(spline, end, distance(position, end) / length);
            }
        }
    }

    /** Writes a move, or the chord that is {@code share} of its length. */
    private void move(Move move, Position end, double share) throws IOException {
        Feed feed = move.feed();
        boolean linear = move instanceof Arc || distance(position, end) > 0;
        if (move instanceof Arc arc) {
            start("arc", end);
            Position centre =
                    arc.centre().with(arc.plane().normal(), end.get(arc.plane().normal()));
            row.fields(centre.x(), centre.y(), centre.z());
            row.text("," + arc.plane());
            row.field(Math.copySign(
                    Math.max(1, Math.ceil(Math.abs(arc.sweep()) / (2 * Math.PI) - 1e-10)), arc.sweep()));
        } else {
            start(feed.isRapid() ? "rapid" : "line", end);
            row.text(",,,,,");
        }
        fieldIf(feed.kind() == Feed.Kind.SPEED && linear, feed.value() * 60);
        row.field(move.line());
        fieldIf(feed.kind() == Feed.Kind.SPEED && !linear, feed.value() * 60);
        fieldIf(feed.kind() == Feed.Kind.TIME, feed.value() * share);
        end(end);
        position = end;
    }

    private static double distance(Position p, Position q) {
        return Vector3.of(q).minus(Vector3.of(p)).length();
    }

    private void start(String kind, Position end) {
        row.text(kind);
        row.fields(end.toArray());
    }

    private void fieldIf(boolean present, double value) {
        if (present) {
            row.field(value);
        } else {
            row.text(",");
        }
    }
}
