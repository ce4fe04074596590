package dev.kerf.cli;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.kerf.gcode.Arc;
import dev.kerf.gcode.Dwell;
import dev.kerf.gcode.Feed;
import dev.kerf.gcode.Instruction;
import dev.kerf.gcode.Move;
import dev.kerf.gcode.Spline;
import dev.kerf.machine.Position;
import dev.kerf.path.Flattener;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.math.RoundingMode;

/** Writes moves and dwells as CSV, one row each, in machine coordinates. docs/gcode.md describes the columns. */
final class MovesCsv {
    private static final String HEADER = "kind,x,y,z,a,b,c,cx,cy,cz,plane,turns,feed,line,rotary_feed,seconds";

    /** In mm: how closely a spline's rows follow it. */
    private static final double SPLINE_SAG = 2e-5;

    /** With fewer, rounding could put the end of a very short arc behind its start, which reads as a full turn. */
    private static final int DECIMALS = 9;

    private static final long SCALE = 1_000_000_000;

    private final OutputStream out;
    private final StringBuilder row = new StringBuilder();
    private Position position;

    MovesCsv(OutputStream out, Position start) throws IOException {
        this.out = out;
        position = start;
        row.append(HEADER);
        endRow();
    }

    void write(Instruction instruction) throws IOException {
        if (instruction instanceof Spline spline) {
            chords(spline);
        } else if (instruction instanceof Move move) {
            move(move, move.end(), 1);
        } else if (instruction instanceof Dwell dwell && dwell.seconds() > 0) {
            start("dwell", position);
            row.append(",,,,,");
            field(dwell.seconds());
            row.append(',').append(dwell.line()).append(',');
            field(dwell.seconds());
            endRow();
        }
    }

    private void chords(Spline spline) throws IOException {
        double length = 0;
        Position last = position;
        for (Flattener ends = Flattener.of(spline, SPLINE_SAG); ends.hasNext(); ) {
            Position end = Position.of(ends.next());
            length += distance(last, end);
            last = end;
        }
        for (Flattener ends = Flattener.of(spline, SPLINE_SAG); ends.hasNext(); ) {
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
            field(centre.x());
            field(centre.y());
            field(centre.z());
            row.append(',').append(arc.plane());
            field(Math.copySign(Math.max(1, Math.ceil(Math.abs(arc.sweep()) / (2 * Math.PI) - 1e-10)), arc.sweep()));
        } else {
            start(feed.isRapid() ? "rapid" : "line", end);
            row.append(",,,,,");
        }
        fieldIf(feed.kind() == Feed.Kind.SPEED && linear, feed.value() * 60);
        row.append(',').append(move.line());
        fieldIf(feed.kind() == Feed.Kind.SPEED && !linear, feed.value() * 60);
        fieldIf(feed.kind() == Feed.Kind.TIME, feed.value() * share);
        endRow();
        position = end;
    }

    private static double distance(Position p, Position q) {
        double x = q.x() - p.x();
        double y = q.y() - p.y();
        double z = q.z() - p.z();
        return Math.sqrt(x * x + y * y + z * z);
    }

    private void start(String kind, Position end) {
        row.append(kind);
        for (double coordinate : end.toArray()) {
            field(coordinate);
        }
    }

    private void fieldIf(boolean present, double value) {
        if (present) {
            field(value);
        } else {
            row.append(',');
        }
    }

    /** Appends a number without trailing zeros. String.format would take ten times as long as interpreting. */
    private void field(double value) {
        row.append(',');
        if (Math.abs(value) >= 1e6) {
            BigDecimal rounded = BigDecimal.valueOf(value).setScale(DECIMALS, RoundingMode.HALF_EVEN);
            row.append(rounded.stripTrailingZeros().toPlainString());
            return;
        }
        long scaled = Math.round(Math.abs(value) * SCALE);
        row.append(value < 0 && scaled > 0 ? "-" : "").append(scaled / SCALE);
        long fraction = scaled % SCALE;
        if (fraction > 0) {
            // The leading 1 keeps the fraction's zeros, and then makes way for the point.
            int point = row.length();
            row.append(SCALE + fraction).setCharAt(point, '.');
            while (row.charAt(row.length() - 1) == '0') {
                row.setLength(row.length() - 1);
            }
        }
    }

    private void endRow() throws IOException {
        out.write(row.append('\n').toString().getBytes(US_ASCII));
        row.setLength(0);
    }
}
