package dev.kerf.gcode.internal.lathe;

import dev.kerf.gcode.Fault;
import dev.kerf.gcode.internal.state.Vector2;
import dev.kerf.gcode.internal.text.BlockError;
import java.util.ArrayList;
import java.util.List;

/**
 * Clears the stock above a profile in level passes: G71 and G72.
 *
 * <pre>
 * start  o - - - - - - - - - - - - - -.
 *        |---------------------------&gt;|    pass 1
 *        |--------&gt;.---.------------&gt;/     pass 2, and in the pocket pass 4
 *        |-----&gt;.-'     '-----------'      pass 3
 *        '-----'
 * </pre>
 *
 * The tool walks along the outline once: down from the start, along the profile, and up at its end. Each time that it
 * goes down through a level, it cuts along that level until it meets the outline again, lifts, and comes back. So all
 * the stock above the next higher level has gone wherever it walks, no cut is deeper than one step, and the way back is
 * always clear. A pocket is only a later descent, and the climb out is the pass that removes the steps.
 */
final class Roughing {
    /** In mm. A level that comes no further than this above the outline makes no pass. */
    private static final double FLUSH = 1e-6;

    /** In mm: how far rounded numbers may make a profile run backwards. */
    static final double BACKLASH = 0.01;

    /** Which of the stock is cut. */
    enum Scope {
        ALL,
        WITHOUT_POCKETS,
        POCKETS_ALONE
    }

    /** Where controllers differ. */
    enum Manner {
        /** Lifts at feed, and ends at the start. */
        FANUC,
        /** Makes a pass at the start's own level, lifts at rapid, and ends above the profile's end. */
        LINUXCNC
    }

    /**
     * How to rough, in mm.
     *
     * @param depth from one pass to the next
     * @param lift after each pass, along both axes
     * @param shift moves the profile, and so leaves an allowance
     */
    record Settings(double depth, double lift, Vector2 shift, Scope scope, Manner manner) {}

    private final CutFrame frame;
    private final Settings settings;
    private final CycleMoves cycle;
    private final Vector2 start;
    private final boolean rapidApproach;
    private final boolean fanuc;
    private final double top;

    /** The approach, the profile and the wall at its end, in pieces that each run one way along v. */
    private final List<Segment> outline = new ArrayList<>();

    Roughing(TurningProfile profile, CutFrame frame, Settings settings, CycleMoves cycle) {
        this.frame = frame;
        this.settings = settings;
        this.cycle = cycle;
        rapidApproach = profile.rapidApproach();
        fanuc = settings.manner() == Manner.FANUC;
        start = frame.into(profile.start());
        TurningProfile shifted = profile.shifted(settings.shift());
        Vector2 first = frame.into(shifted.first());
        // The start moves with the allowance too.
        Vector2 shift = frame.into(settings.shift());
        top = start.v() + Math.max(0, shift.v());
        double entry = start.u() + shift.u();
        outline.add(Segment.line(new Vector2(fanuc ? Math.min(entry, first.u()) : entry, top), first));
        double furthest = first.u();
        for (Segment segment : shifted.segments()) {
            for (Segment piece : frame.into(segment).quadrants()) {
                furthest = Math.max(furthest, piece.to().u());
                if (piece.to().u() < furthest - BACKLASH) {
                    throw new BlockError(
                            Fault.INVALID_TARGET,
                            "this cycle's profile turns back along "
                                    + (frame.along().v() == 0 ? "Z" : "X")
                                    + ", where its passes cannot reach; remove the undercut, or use another cycle");
                }
                outline.add(piece);
            }
        }
        Vector2 last = frame.into(shifted.last());
        outline.add(Segment.line(last, new Vector2(last.u(), Math.max(last.v(), top))));
    }

    /** Returns whether the profile goes down anywhere but at its very end. */
    boolean hasPockets() {
        return outline.subList(1, outline.size() - 2).stream()
                .anyMatch(piece -> piece.to().v() < piece.from().v() - BACKLASH);
    }

    void run() {
        cycle.rapid(frame.back(outline.get(0).from()));
        boolean climbed = false;
        int wall = outline.size() - 1;
        int index = 0;
        double done = 0;
        while (index < wall) {
            Segment piece = outline.get(index);
            boolean descends = piece.to().v() < piece.from().v() - FLUSH;
            climbed |= !descends && index > 0;
            if (descends && climbed && settings.scope() == Scope.WITHOUT_POCKETS) {
                double level = piece.from().v();
                index = exit(index, level);
                done = outline.get(index).shareAtLevel(level);
                cycle.cut(frame.back(new Vector2(outline.get(index).at(done).u(), level)));
            } else {
                boolean cuts = climbed || settings.scope() != Scope.POCKETS_ALONE;
                walk(index, Math.max(done, cuts ? passes(index) : 0), 1);
                index++;
                done = 0;
            }
        }
        leave(outline.get(wall).to());
    }

    /** Makes the passes that start on a piece, and returns the share of it that has been walked. */
    private double passes(int index) {
        Segment piece = outline.get(index);
        double depth = settings.depth();
        double done = 0;
        long count =
                (long) Math.max(fanuc ? 1 : 0, Math.ceil((top - piece.from().v() - FLUSH) / depth));
        for (; top - count * depth - FLUSH > piece.to().v(); count++) {
            double level = top - count * depth;
            double share = piece.shareAtLevel(level);
            walk(index, done, share);
            done = share;
            Segment far = outline.get(exit(index, level));
            pass(piece.at(share), far.at(far.shareAtLevel(level)).u(), index);
        }
        return done;
    }

    private void pass(Vector2 entry, double end, int index) {
        double length = end - entry.u();
        if (length < FLUSH) {
            return;
        }
        cycle.cut(frame.back(new Vector2(end, entry.v())));
        double lift = Math.min(settings.lift(), fanuc ? length : length / 2);
        Vector2 lifted = new Vector2(end - lift, entry.v() + lift);
        go(lifted, !fanuc);
        go(new Vector2(fanuc ? entry.u() : entry.u() + lift, lifted.v()), true);
        Segment piece = outline.get(index);
        boolean goesStraightOn =
                fanuc && index == 0 && piece.to().u() - piece.from().u() < FLUSH;
        if (!goesStraightOn) {
            go(entry, index == 0 && rapidApproach);
        }
    }

    /** Returns the first piece after this one that comes back up to a level, or else the wall. */
    private int exit(int index, double level) {
        int next = index + 1;
        while (next < outline.size() - 1 && outline.get(next).to().v() < level - FLUSH) {
            next++;
        }
        cycle.spend(1 + (next - index) / 16);
        return next;
    }

    private void walk(int index, double from, double to) {
        cycle.follow(frame.back(outline.get(index).part(from, to)), index == 0 && rapidApproach);
    }

    private void leave(Vector2 wallTop) {
        if (!fanuc) {
            go(wallTop, false);
            return;
        }
        double clear = outline.stream().mapToDouble(piece -> piece.to().v()).reduce(top, Math::max);
        go(new Vector2(wallTop.u(), clear), true);
        go(new Vector2(Math.min(start.u(), outline.get(0).from().u()), clear), true);
        go(start, true);
    }

    private void go(Vector2 to, boolean rapid) {
        cycle.go(frame.back(to), rapid);
    }
}
