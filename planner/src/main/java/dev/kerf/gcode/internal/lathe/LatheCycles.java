package dev.kerf.gcode.internal.lathe;

import dev.kerf.gcode.Fault;
import dev.kerf.gcode.internal.cycles.Threads;
import dev.kerf.gcode.internal.dialect.Survey;
import dev.kerf.gcode.internal.motion.DecimalPoints;
import dev.kerf.gcode.internal.motion.DecimalPoints.Size;
import dev.kerf.gcode.internal.state.LatheMemory;
import dev.kerf.gcode.internal.state.State;
import dev.kerf.gcode.internal.state.Vector2;
import dev.kerf.gcode.internal.syntax.Block;
import dev.kerf.gcode.internal.syntax.Code;

/** The lathe cycles that need no profile: the boxes, grooving and threading. */
public final class LatheCycles {

    /** In mm. */
    static final double LEAST_DEPTH = 1e-4;

    private static final int MOST_SPRING_PASSES = 1000;

    private LatheCycles() {}

    /** G90, G92 and G94: in, along, out and back. A later line gives only what differs. */
    public static void box(Block block, Code code, State state) {
        CycleMoves cycle = new CycleMoves(block, code, state);
        LatheMemory memory = state.lathe;
        Vector2 start = cycle.here();
        Vector2 end = cycle.target(memory.boxEnd == null ? start : memory.boxEnd);
        char letter = block.has('R') ? 'R' : code == Code.FACING_BOX ? 'K' : 'I';
        double taper =
                block.has(letter) ? block.get(letter) * state.modes.unit : memory.boxEnd == null ? 0 : memory.boxTaper;
        memory.boxEnd = end;
        memory.boxTaper = taper;
        if (taper != 0 && code != Code.THREADING_BOX) {
            // Square to the axes, the tool's tip cuts what its nose would.
            state.requireNoCompensation(code + " with a taper", block.column(code));
        }
        boolean facing = code == Code.FACING_BOX;
        Vector2 in = facing ? new Vector2(end.u() + taper, start.v()) : new Vector2(start.u(), end.v() + taper);
        Vector2 out = facing ? new Vector2(start.u(), end.v()) : new Vector2(end.u(), start.v());
        state.compensation.suspendFor(() -> {
            cycle.rapid(in);
            if (code == Code.THREADING_BOX) {
                cycle.startAngle = Threads.startAngle(block, state);
                cycle.thread(end);
            } else {
                cycle.cut(end);
            }
            cycle.go(out, code == Code.THREADING_BOX);
            cycle.rapid(start);
        });
    }

    /** G74 and G75. The two-line form has P, Q and R where the one-line form has I, K and D. */
    public static void groove(Block block, Code code, State state) {
        CycleMoves cycle = new CycleMoves(block, code, state);
        if (!takePlace(block)) {
            block.require('R', code, "the retract after each peck, or an end point");
            state.lathe.peckRetract = DecimalPoints.size(block, 'R', Size.CLEARANCE, 0, state);
            return;
        }
        boolean radial = code == Code.G75;
        char alongX = block.has('I') ? 'I' : 'P';
        char alongZ = block.has('K') ? 'K' : 'Q';
        Grooving grooving = new Grooving(
                radial,
                DecimalPoints.size(block, radial ? alongX : alongZ, Size.CUT, 0, state),
                DecimalPoints.size(block, radial ? alongZ : alongX, Size.CUT, 0, state),
                state.lathe.peckRetract,
                DecimalPoints.size(block, block.has('D') ? 'D' : 'R', Size.MARGIN, 0, state));
        if (Math.max(grooving.peck(), grooving.step()) >= Survey.DEEP_PECK / 2) {
            throw block.refusal(
                    Fault.IN_DOUBT,
                    code,
                    "has a peck or a step of half a metre or more; if it counts least increments, remove its decimal point");
        }
        Vector2 start = cycle.here();
        Vector2 end = cycle.target(start);
        if (grooving.step() < LEAST_DEPTH && grooving.width(start, end) > LEAST_DEPTH) {
            throw block.refusal(
                    Fault.MISSING_WORD,
                    code,
                    "needs " + (radial ? alongZ : alongX) + ", the step from plunge to plunge; add it");
        }
        Vector2 last = grooving.step() >= LEAST_DEPTH
                ? end
                : radial ? new Vector2(start.u(), end.v()) : new Vector2(end.u(), start.v());
        state.compensation.suspendFor(() -> grooving.run(start, last, cycle));
    }

    /** The G76 of Fanuc and Haas. The two-line form has R, P and Q where the one-line form has I, K and D. */
    public static void thread(Block block, Code code, State state) {
        CycleMoves cycle = new CycleMoves(block, code, state);
        LatheMemory memory = state.lathe;
        if (!takePlace(block)) {
            memory.threadDigits = block.whole('P', 999_999, "three pairs of digits", memory.threadDigits);
            memory.threadLeastStep = DecimalPoints.size(block, 'Q', Size.MARGIN, memory.threadLeastStep, state);
            memory.threadAllowance = DecimalPoints.size(block, 'R', Size.FINISH, memory.threadAllowance, state);
            return;
        }
        boolean oneLine = block.has('K');
        double height = depth(block, oneLine ? 'K' : 'P', code, "the height of the thread", state);
        double first = depth(block, oneLine ? 'D' : 'Q', code, "the depth of the first pass", state);
        char slope = block.has('I') ? 'I' : 'R';
        double taper = block.has(slope) ? DecimalPoints.length(block, slope, Size.CLEARANCE, state) : 0;
        double angle = block.whole('A', 120, "the tool's angle", memory.threadDigits) % 100;
        if (oneLine) {
            if (block.get('P', 1) != 1) {
                state.warn(
                        "G76 P", block.column('P'), "every thread is planned as with P1: on one edge, in equal areas");
            }
            cycle.startAngle = Threads.startAngle(block, state);
        }
        Vector2 start = cycle.here();
        Vector2 root = cycle.target(start);
        requireLength(block, code, root.u() - start.u());
        Threading threading = new Threading(
                height,
                first,
                2,
                memory.threadLeastStep,
                memory.threadAllowance,
                Math.max(1, memory.threadDigits / 10_000),
                Math.tan(Math.toRadians(angle / 2)));
        int tenths = memory.threadDigits / 100 % 100;
        double chamfer = tenths / 10.0 * cycle.lead * state.modes.unit;
        state.compensation.suspendFor(() -> threading.toRoot(start, root, taper, chamfer, cycle));
    }

    /** LinuxCNC's G76, whose I, J and K are diameters under G7. */
    public static void threadFromDriveLine(Block block, Code code, State state) {
        state.requireNoCompensation(code.toString(), block.column(code));
        CycleMoves cycle = new CycleMoves(block, code, state);
        double unit = state.modes.unit;
        double radial = state.modes.diameters ? unit / 2 : unit;
        cycle.lead = block.require('P', code, "the pitch");
        cycle.startAngle = block.get('D', 0) / 360;
        double crest = block.require('I', code, "the way from the drive line to the crest") * radial;
        double first = block.nonNegative('J') * radial;
        double degression = block.get('R', 1);
        double angle = block.get('Q', 0);
        if (crest == 0 || first < LEAST_DEPTH || degression < 1 || Math.abs(angle) > 80) {
            throw block.error(
                    Fault.INVALID_TARGET,
                    code,
                    "G76 needs an I that is not zero, a J above zero, an R of 1 or more and a Q up to 80; check them");
        }
        Threading threading = new Threading(
                block.nonNegative('K') * radial,
                first,
                degression,
                0,
                0,
                1 + block.whole('H', MOST_SPRING_PASSES, "the number of spring passes", 0),
                Math.tan(Math.toRadians(angle)));
        int ends = block.whole('L', 3, "the choice of tapered ends", 0);
        double taper = block.has('E') ? block.nonNegative('E') * unit : 0;
        Vector2 start = cycle.here();
        Vector2 end = cycle.target(start);
        requireLength(block, code, end.u() - start.u());
        threading.fromDriveLine(start, end.u(), crest, ends % 2 == 1 ? taper : 0, ends >= 2 ? taper : 0, cycle);
        cycle.rapid(end);
    }

    /** Returns whether the line has an end point, and so is not the first of a cycle's two lines. */
    private static boolean takePlace(Block block) {
        boolean placed = block.hasAny(Block.LATHE_PLACE);
        block.asIncrement('U', 'X');
        block.asIncrement('W', 'Z');
        return placed;
    }

    private static double depth(Block block, char letter, Code code, String meaning, State state) {
        block.require(letter, code, meaning);
        double depth = DecimalPoints.size(block, letter, Size.MARGIN, 0, state);
        if (depth < LEAST_DEPTH) {
            throw block.error(Fault.NEGATIVE_VALUE, letter, letter + " is " + meaning + "; give more than zero");
        }
        return depth;
    }

    private static void requireLength(Block block, Code code, double length) {
        if (Math.abs(length) < LEAST_DEPTH) {
            throw block.error(Fault.INVALID_TARGET, code, "this thread has no length; give the Z at which it ends");
        }
    }
}
