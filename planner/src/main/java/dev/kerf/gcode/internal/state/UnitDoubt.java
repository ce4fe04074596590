package dev.kerf.gcode.internal.state;

import dev.kerf.gcode.Fault;
import dev.kerf.gcode.FeedControl.Gearing;
import dev.kerf.gcode.Instruction;
import dev.kerf.gcode.Move;
import dev.kerf.gcode.internal.text.BlockError;
import dev.kerf.gcode.internal.text.Numbers;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Position;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Watches the moves of a program whose unit nobody has stated, and which is being read in mm. Its unit is in doubt if
 * its cuts would be ordinary in inches, and are oddly small and slow in mm.
 */
public final class UnitDoubt {
    /** A job's size, its highest feed a minute, and the depth over which it cuts. */
    private record Job(double size, double feed, double depth) {}

    /** A job within one of these is such a one: a plate, a router's part, or a mill's or a lathe's. */
    private static final List<Job> INCH_JOBS = List.of(new Job(12, 250, 4), new Job(50, 150, 4), new Job(100, 60, 100));

    /** So is a router's sheet within this, if it cuts down through Z0 and Z stays within 1 of that. */
    private static final Job INCH_SHEET = new Job(150, 1000, 2);

    /** No lathe takes more inches than this a revolution, outside a thread. */
    private static final double INCH_TURNING = 0.04;

    /** No machine reaches further from the part's zero, in inches. */
    private static final double INCH_REACH = 200;

    /** A part in inches has fractions among its lengths. A program with none is a trial, unless it has several cuts this slow. */
    private static final double CRAWL = 30;

    private static final int SEVERAL = 3;

    private static final List<Axis> LINEAR = List.of(Axis.X, Axis.Y, Axis.Z);

    private final State state;
    private final double[] lowest = {Double.MAX_VALUE, Double.MAX_VALUE, Double.MAX_VALUE};
    private final double[] highest = {-Double.MAX_VALUE, -Double.MAX_VALUE, -Double.MAX_VALUE};
    private double topFeed;
    private double zReach;
    private long cuts;

    private boolean moved;
    private boolean tooLarge;

    public UnitDoubt(State state) {
        this.state = state;
    }

    /** Takes the instructions of the line that has just run, and returns false once inches are ruled out. */
    public boolean follow() {
        if (state.unit.named) {
            return moved && state.modes.unit != 1;
        }
        for (Instruction instruction : state.path.ready) {
            if (instruction instanceof Move move && !Toolpath.samePlace(move.start(), move.end())) {
                add(move, state.zero());
            }
        }
        return !tooLarge && (isSmallAndSlow() || (within(INCH_SHEET) && zReach <= 1));
    }

    /** Returns the refusal, or null if the moves so far give no cause for doubt. */
    public @Nullable BlockError refusal() {
        String cause;
        if (state.unit.named) {
            cause = "later selects inches, so this move may be in inches too";
        } else if (cuts > 0
                && (state.unit.hasFractions || (cuts >= SEVERAL && topFeed <= CRAWL))
                && (isSmallAndSlow() || (lowest[2] < 0 && highest[2] > 0))) {
            cause = "its cuts span " + Numbers.shown(size()) + ", which may be mm or inches";
        } else {
            return null;
        }
        return new BlockError(
                Fault.IN_DOUBT,
                "the unit is in doubt: the program moves before any G20 or G21, and " + cause
                        + "; add G20 or G21 at its top, or give --units mm or --units inch");
    }

    private void add(Move move, Position zero) {
        // G28 and G53 go to places of the machine's own, which say nothing of the program's unit.
        boolean rapid = move.feed().isRapid();
        if (rapid && state.unit.machineMove) {
            return;
        }
        moved = true;
        zReach = Math.max(zReach, Math.abs(move.end().z() - zero.z()));
        for (Axis axis : LINEAR) {
            double end = move.end().get(axis) - zero.get(axis);
            double start = move.start().get(axis) - zero.get(axis);

            tooLarge |= !rapid && Math.abs(end) > (state.turning ? INCH_REACH / 4 : INCH_REACH);
            if (!rapid) {
                lowest[axis.ordinal()] = Math.min(lowest[axis.ordinal()], Math.min(start, end));
                highest[axis.ordinal()] = Math.max(highest[axis.ordinal()], Math.max(start, end));
            }
        }
        cuts += rapid ? 0 : 1;
        Gearing gearing = move.feedControl().gearing();
        if (gearing.kind() == Gearing.Kind.FEED) {
            tooLarge |= gearing.pitch() > INCH_TURNING;
        } else if (gearing.followsAngle()) {
            tooLarge |= Math.abs(gearing.pitch()) >= 10 * INCH_TURNING;
        } else if (!rapid) {
            topFeed = Math.max(topFeed, 60 * Toolpath.speed(move));
        }
    }

    private boolean isSmallAndSlow() {
        return INCH_JOBS.stream().anyMatch(this::within);
    }

    private boolean within(Job job) {
        return size() <= job.size()
                && topFeed <= job.feed() + Numbers.EQUAL
                && (cuts == 0 || highest[2] - lowest[2] <= job.depth());
    }

    private double size() {
        return cuts == 0
                ? 0
                : Math.max(highest[0] - lowest[0], Math.max(highest[1] - lowest[1], highest[2] - lowest[2]));
    }
}
