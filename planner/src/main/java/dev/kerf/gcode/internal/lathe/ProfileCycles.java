package dev.kerf.gcode.internal.lathe;

import dev.kerf.gcode.Arc;
import dev.kerf.gcode.Arc.Plane;
import dev.kerf.gcode.Fault;
import dev.kerf.gcode.Feed;
import dev.kerf.gcode.Line;
import dev.kerf.gcode.Move;
import dev.kerf.gcode.internal.motion.DecimalPoints;
import dev.kerf.gcode.internal.motion.DecimalPoints.Size;
import dev.kerf.gcode.internal.motion.UnusedWords;
import dev.kerf.gcode.internal.state.Compensation;
import dev.kerf.gcode.internal.state.LatheMemory;
import dev.kerf.gcode.internal.state.State;
import dev.kerf.gcode.internal.state.Toolpath;
import dev.kerf.gcode.internal.state.Vector2;
import dev.kerf.gcode.internal.syntax.Block;
import dev.kerf.gcode.internal.syntax.Code;
import dev.kerf.machine.Position;
import java.util.ArrayList;
import java.util.List;

/**
 * The lathe cycles that work towards a profile: Fanuc's and Haas's G70 to G73, and LinuxCNC's G70 to G72. An instance
 * runs one block. Whoever has the program's text finds the profile's lines and follows them.
 */
public final class ProfileCycles {

    /** In mm: LinuxCNC's, where a cycle gives none. */
    private static final double DEPTH = 1;

    private static final double LIFT = 0.5;

    private static final int MOST_PASSES = 10_000;

    private final Block block;
    private final Code code;
    private final State state;
    private final CycleMoves cycle;
    private final Vector2 start;

    public ProfileCycles(Block block, Code code, State state) {
        this.block = block;
        this.code = code;
        this.state = state;
        cycle = new CycleMoves(block, code, state);
        start = state.rules.lathe ? cycle.here() : cycle.target(cycle.here());
    }

    /** Runs the first line of a two-line cycle, and returns false if this is not one. */
    public static boolean remember(Block block, Code code, State state) {
        if (!state.rules.lathe || code == Code.FINISH || block.has('P') || block.has('Q')) {
            return false;
        }
        LatheMemory memory = state.lathe;
        if (code == Code.PATTERN) {
            memory.patternRelief =
                    new Vector2(length(block, 'W', Size.CUT, state), length(block, 'U', Size.CUT, state));
            memory.patternPasses = block.has('R') ? passes(block, 'R', state) : memory.patternPasses;
        } else {
            char depth = code == Code.ROUGH_TURN ? 'U' : 'W';
            memory.roughingDepth = DecimalPoints.size(block, depth, Size.CUT, memory.roughingDepth, state);
            memory.roughingLift = DecimalPoints.size(block, 'R', Size.CLEARANCE, memory.roughingLift, state);
        }
        return true;
    }

    /** Returns the machine position from which the profile is approached. */
    public Position start() {
        return cycle.place(start);
    }

    /** Goes back to the start after the profile's own lines have run as the finishing pass. */
    public static void returnTo(Position start, State state) {
        state.requireNoOpenCorner("the end of a profile", 0);
        state.compensation.suspendFor(() -> state.moveTo(start, Feed.RAPID, state.modes.path));
    }

    /**
     * Cuts towards a profile.
     *
     * @param moves the profile's, in machine coordinates
     * @param approached whether the first of them only leads to the profile
     * @param bothAxes whether its line names both axes, which is how Fanuc is told of pockets
     * @param cutter the nose compensation under which the profile will be finished
     */
    public void run(List<Move> moves, boolean approached, boolean bothAxes, Compensation.Cutter cutter) {
        List<Segment> segments = new ArrayList<>();
        int lastCut = -1;
        for (Move move : moves.subList(approached && !moves.isEmpty() ? 1 : 0, moves.size())) {
            lastCut = move.feed().isRapid() ? lastCut : segments.size();
            segments.add(segment(move));
        }
        if (segments.isEmpty()) {
            throw block.refusal(
                    Fault.INVALID_TARGET, code, "needs a profile with a move after its first; check P and Q");
        }
        boolean rapid = !state.rules.lathe || !approached || moves.get(0).feed().isRapid();
        TurningProfile profile = new TurningProfile(start, rapid, segments);
        switch (code) {
            case ROUGH_TURN, ROUGH_FACE -> {
                TurningProfile shape = forTip(withoutWayBack(profile, lastCut), cutter);
                state.compensation.suspendFor(() -> roughAsFanuc(shape, bothAxes));
            }
            case PATTERN -> state.compensation.suspendFor(() -> repeat(forTip(profile, cutter)));
            case FINISH_SUBROUTINE -> finishAsLinuxCnc(profile);
            default -> roughAsLinuxCnc(profile);
        }
        UnusedWords.refuse(block, state);
    }

    /** Returns the path of the tool's tip on which its nose follows a profile. */
    private TurningProfile forTip(TurningProfile profile, Compensation.Cutter cutter) {
        return profile.offset(cutter.side() * cutter.radius(), cycle).shifted(cutter.tip());
    }

    private TurningProfile withoutWayBack(TurningProfile profile, int lastCut) {
        TurningProfile shape = ProfileRetreat.without(profile, lastCut, code == Code.ROUGH_FACE);
        if (shape.segments().size() < profile.segments().size()) {
            state.warn(
                    "way back",
                    state.path.column,
                    "this profile ends by going back clear of the part, and is roughed without that; a controller may"
                            + " refuse it, so end the profile before it turns back");
        }
        return shape;
    }

    private Segment segment(Move move) {
        Vector2 from = point(move.start());
        Vector2 to = point(move.end());
        boolean flat = Toolpath.same(Vector2.of(move.end(), Plane.XZ).into(move.start(), Plane.XZ), move.end());
        if (flat && move instanceof Arc arc && arc.plane() == Plane.XZ && Math.abs(arc.sweep()) < 2 * Math.PI) {
            return Segment.arc(from, to, point(arc.centre()), arc.sweep());
        }
        if (!flat || !(move instanceof Line)) {
            throw block.error(
                    Fault.INVALID_TARGET,
                    code,
                    "a profile is made of lines and arcs in X and Z; correct the move of line " + move.line());
        }
        return Segment.line(from, to);
    }

    private Vector2 point(Position machine) {
        return Vector2.of(Position.of(state.frames.toProgram(machine)), Plane.XZ);
    }

    private void roughAsFanuc(TurningProfile profile, boolean bothAxes) {
        boolean facing = code == Code.ROUGH_FACE;
        double depth = DecimalPoints.size(block, 'D', Size.CUT, state.lathe.roughingDepth, state);
        if (depth < LatheCycles.LEAST_DEPTH) {
            throw block.refusal(
                    Fault.MISSING_WORD,
                    code,
                    "needs its depth of cut; add D, or a line " + code + (facing ? " W" : " U") + " before it");
        }
        // The one-line form may leave I and K more for a last roughing pass. Its R1 only announces pockets.
        Vector2 allowance = allowance();
        Vector2 more = new Vector2(length(block, 'K', Size.MARGIN, state), length(block, 'I', Size.MARGIN, state));
        boolean announced = bothAxes || block.get('R', 0) != 0;
        block.ignore(Block.mask("R"));
        CutFrame frame = CutFrame.of(profile, facing);
        Roughing.Settings settings = new Roughing.Settings(
                depth, state.lathe.roughingLift, allowance.plus(more), Roughing.Scope.ALL, Roughing.Manner.FANUC);
        Roughing roughing = new Roughing(profile, frame, settings, cycle);
        if (roughing.hasPockets()) {
            doubtPockets(announced, allowance.dot(frame.along()) != 0, facing);
        }
        roughing.run();
        if (more.length() > 0) {
            Roughing.Settings last =
                    new Roughing.Settings(Double.MAX_VALUE, 0, allowance, Roughing.Scope.ALL, Roughing.Manner.FANUC);
            new Roughing(profile, frame, last, cycle).run();
        }
    }

    private void doubtPockets(boolean announced, boolean shifted, boolean facing) {
        if (!announced) {
            state.warn(
                    "pockets",
                    state.path.column,
                    "this profile has a pocket, and is planned with it; a controller roughs pockets only if the"
                            + " profile's first line has both X and Z");
        }
        if (shifted) {
            state.warn(
                    "pocket allowance",
                    state.path.column,
                    "the allowance along " + (facing ? "X" : "Z") + " moves the whole profile, and so cuts into one"
                            + " wall of its pocket; make " + (facing ? "U" : "W") + " zero");
        }
    }

    /** G73 cuts the whole profile again and again, each time nearer. */
    private void repeat(TurningProfile profile) {
        boolean oneLine = block.has('D');
        Vector2 relief = oneLine
                ? new Vector2(length(block, 'K', Size.CUT, state), length(block, 'I', Size.CUT, state))
                : state.lathe.patternRelief;
        int passes = oneLine ? passes(block, 'D', state) : state.lathe.patternPasses;
        if (passes == 0) {
            throw block.error(
                    Fault.MISSING_WORD, code, "G73 needs its number of passes; add D, or a line G73 U W R before it");
        }
        Vector2 allowance = allowance();
        for (int left = passes - 1; left >= 0; left--) {
            Vector2 shift = allowance.plus(relief.times((double) left / Math.max(1, passes - 1)));
            cycle.rapid(start.plus(shift));
            profile.shifted(shift).trace(cycle);
        }
        cycle.rapid(start);
    }

    private void roughAsLinuxCnc(TurningProfile profile) {
        state.requireNoCompensation(code.toString(), state.path.column);
        double unit = state.modes.unit;
        double depth = block.get('I', DEPTH) * unit;
        if (depth < LatheCycles.LEAST_DEPTH) {
            throw block.error(Fault.NEGATIVE_VALUE, 'I', "I is the depth of each pass; give more than zero");
        }
        boolean facing = code.tenths >= Code.G72.tenths;
        CutFrame frame = CutFrame.of(profile, facing);
        Roughing.Settings settings = new Roughing.Settings(
                depth,
                (block.has('R') ? block.nonNegative('R') : LIFT) * unit,
                new Vector2(block.get('W', 0), block.get('U', 0)).times(unit),
                switch (code) {
                    case G71_1, G72_1 -> Roughing.Scope.WITHOUT_POCKETS;
                    case G71_2, G72_2 -> Roughing.Scope.POCKETS_ALONE;
                    default -> Roughing.Scope.ALL;
                },
                Roughing.Manner.LINUXCNC);
        LinuxCncEntry entry = LinuxCncEntry.of(profile, facing);
        Roughing roughing = new Roughing(
                entry.profile().offset(entry.side() * block.get('D', 0) * unit, cycle), frame, settings, cycle);
        cycle.rapid(start);
        roughing.run();
        state.modes.motion = Code.G1;
    }

    /** P passes, from one step inside the distance D to the distance E. */
    private void finishAsLinuxCnc(TurningProfile profile) {
        double first = block.get('D', 0) * state.modes.unit;
        double last = block.get('E', 0) * state.modes.unit;
        int passes = block.whole('P', MOST_PASSES, "the number of passes", 1);
        LinuxCncEntry entry = LinuxCncEntry.ofFinish(profile);
        state.compensation.suspendFor(() -> cycle.rapid(start));
        for (int left = passes - 1; left >= 0; left--) {
            state.compensation.suspendFor(() -> cycle.rapid(entry.profile().start()));
            profile.offset(entry.side() * (last + left * (first - last) / passes), cycle)
                    .trace(cycle);
        }
        state.modes.motion = Code.G1;
    }

    /** U is on the diameter. */
    private Vector2 allowance() {
        return new Vector2(length(block, 'W', Size.MARGIN, state), length(block, 'U', Size.MARGIN, state) / 2);
    }

    private static double length(Block block, char letter, Size size, State state) {
        return block.has(letter) ? DecimalPoints.length(block, letter, size, state) : 0;
    }

    private static int passes(Block block, char letter, State state) {
        double count = DecimalPoints.count(block, letter, state);
        return count >= 0 && count <= MOST_PASSES
                ? (int) count
                : block.whole(letter, MOST_PASSES, "the number of passes");
    }
}
