package dev.kerf.plan.internal.path;

import dev.kerf.gcode.Arc;
import dev.kerf.gcode.TipMove;
import dev.kerf.machine.Position;
import dev.kerf.machine.Vector3;
import java.util.NoSuchElementException;

/**
 * Cuts the motors' path under a tip's line or arc into chords, each with its share of the move's time. Like {@link Flattener}, it
 * is not meant for callers outside Kerf.
 *
 * <p>That path is a sum of sines. Over a <em>section</em> in which they turn by little, its second derivative is nearly
 * linear, so five points give its largest value, and the section gets as many equal chords as that needs.
 */
public final class TipChords implements Flattener {
    /** Radians: the most that the arc and the rotary axes turn together in a section. */
    private static final double WIDEST_SECTION = 0.25;

    /** Room for the fourth derivative, which adds at most 0.25²/8 of the second. */
    private static final double MARGIN = 1.05;

    private final TipMove move;
    private final double sag;
    private final long sections;
    private final double wholeSeconds;

    private long section = -1;
    private long chords;
    private long chord;
    private double from;
    private double to;

    /** {@code sag} is in mm. The move's path must be a line or an arc. */
    public TipChords(TipMove move, double sag) {
        this.move = move;
        this.sag = sag;
        Position start = move.start();
        Position end = move.end();
        double degrees = Math.abs(end.a() - start.a()) + Math.abs(end.b() - start.b()) + Math.abs(end.c() - start.c());
        double radians = Math.toRadians(degrees) + (move.path() instanceof Arc arc ? Math.abs(arc.sweep()) : 0);
        sections = Math.max(1, (long) Math.ceil(radians / WIDEST_SECTION));
        wholeSeconds = switch (move.feed().kind()) {
            case RAPID -> 0;
            case TIME -> move.feed().value();
            case SPEED -> Travel.feedLength(move.path()) / move.feed().value();
        };
    }

    @Override
    public boolean hasNext() {
        return chord < chords || section < sections - 1;
    }

    @Override
    public double[] next() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        if (chord == chords) {
            section++;
            chords = chordsInSection();
            chord = 0;
        }
        from = to;
        to = (section + (double) ++chord / chords) / sections;
        return move.pointAt(to).toArray();
    }

    /** Returns the motors' position halfway through the latest chord's time. */
    public double[] middle() {
        return move.pointAt((from + to) / 2).toArray();
    }

    /** Returns the time that the feed gives the latest chord, in seconds; zero for a rapid. */
    public double seconds() {
        return (to - from) * wholeSeconds;
    }

    private long chordsInSection() {
        Vector3[] points = new Vector3[5];
        for (int i = 0; i < points.length; i++) {
            points[i] = Vector3.of(move.pointAt((section + i / 4.0) / sections));
        }
        Vector3[] bends = new Vector3[3];
        for (int i = 0; i < bends.length; i++) {
            bends[i] = points[i].plus(points[i + 2]).minus(points[i + 1].times(2));
        }
        double atEnds = Math.max(
                bends[0].times(2).minus(bends[1]).length(),
                bends[2].times(2).minus(bends[1]).length());
        // A second difference over quarters is P″/16, and a chord over 1/n sags by at most |P″| / (8 n²).
        return Math.max(1, (long) Math.ceil(Math.sqrt(MARGIN * 2 * Math.max(atEnds, bends[1].length()) / sag)));
    }
}
