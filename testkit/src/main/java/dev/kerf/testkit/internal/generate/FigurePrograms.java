package dev.kerf.testkit.internal.generate;

import static dev.kerf.testkit.internal.generate.CurveFigures.FULL_TURN;
import static dev.kerf.testkit.internal.generate.Positions.minus;
import static dev.kerf.testkit.internal.generate.Positions.onGrid;
import static dev.kerf.testkit.internal.generate.Positions.times;

import dev.kerf.gcode.Arc.Plane;
import dev.kerf.gcode.Feed;
import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.machine.internal.Digits;
import dev.kerf.testkit.Figure;
import java.util.List;
import java.util.Set;

/** Draws programs, one {@link Figure} after another. */
public final class FigurePrograms {
    private static final Set<Figure> COSTLY = Set.of(Figure.LONG_CUT, Figure.SLOW_CUT);
    private static final double COSTLY_CHANCE = 1.0 / 100;

    /** How often a program starts with a dwell or an M code, and how often it ends with one. */
    private static final double STANDING_END_CHANCE = 0.15;

    private final ToolpathBuilder toolpath;
    private final Sampler sampler;
    private final List<Axis> rotaries;
    private final CurveFigures curves;

    private FigurePrograms(Sampler sampler, Machine machine) {
        this.sampler = sampler;
        toolpath = new ToolpathBuilder(sampler, machine);
        rotaries = machine.axes().stream().filter(Axis::isRotary).toList();
        curves = new CurveFigures(toolpath, sampler, rotaries);
    }

    public static List<RelativeBlock> draw(Sampler sampler, Machine machine, List<Figure> kinds) {
        FigurePrograms figures = new FigurePrograms(sampler, machine);
        boolean stands = kinds.contains(Figure.STOPS);
        if (stands && sampler.chance(STANDING_END_CHANCE)) {
            figures.stand(List.of("M3 S1000", "S2000", "M8", "M0", "T1 M6"));
        }
        figures.leaveTheEndsOfTravel();
        List<Figure> costly = kinds.stream().filter(COSTLY::contains).toList();
        List<Figure> common =
                kinds.stream().filter(kind -> !COSTLY.contains(kind)).toList();
        boolean isLong = common.isEmpty() || (!costly.isEmpty() && sampler.chance(COSTLY_CHANCE));
        int count = isLong ? 1 : sampler.count(1, 3);
        for (int i = 0; i < count; i++) {
            figures.draw(sampler.oneOf(isLong ? costly : common), i == 0);
        }
        if (stands && sampler.chance(STANDING_END_CHANCE)) {
            figures.stand(List.of("M5", "M9", "S2000", "M2", "M30"));
        }
        return List.copyOf(figures.toolpath.blocks);
    }

    /** A machine that starts at an end of its travel would refuse half of all moves. */
    private void leaveTheEndsOfTravel() {
        Position delta = Position.ZERO;
        for (Axis axis : toolpath.machine.axes()) {
            AxisLimits limits = toolpath.machine.limits(axis);
            double start = toolpath.machine.start().get(axis);
            double room = toolpath.reach(axis, 1);
            double inside = Math.max(limits.min() + room, Math.min(limits.max() - room, start));
            delta = delta.with(axis, inside - start);
        }
        if (!delta.equals(Position.ZERO)) {
            toolpath.line(delta);
        }
    }

    private void draw(Figure figure, boolean isFirst) {
        // A figure often keeps the settings of the one before it, so that the two blend.
        if (isFirst || figure == Figure.SPLINES || sampler.chance(0.3)) {
            toolpath.choosePlane(figure == Figure.SPLINES ? Plane.XY : sampler.oneOf(List.of(Plane.values())));
        }
        if (isFirst || toolpath.feed.kind() != Feed.Kind.SPEED || sampler.chance(0.5)) {
            toolpath.chooseFeed();
        }
        if (sampler.chance(0.4)) {
            toolpath.chooseMode();
        }
        toolpath.heading += sampler.chance(0.5) ? sampler.anyTurn() : 0;
        toolpath.timeLeft = sampler.decades(0.05, 0.9);
        Runnable part =
                switch (figure) {
                    case CORNERS -> this::corner;
                    case NOISY_SURFACE -> this::surface;
                    case FACETS -> this::facets;
                    case TINY_MOVES -> this::tinyMoves;
                    case HUGE_MOVE -> this::hugeMove;
                    case REVERSALS -> this::reversals;
                    case ZIGZAG -> this::zigzag;
                    case TANGENT_ARCS -> curves::tangentArc;
                    case HELICES -> curves::helix;
                    case SPLINES -> curves::spline;
                    case ROTARY_MOVES -> this::rotaryMoves;
                    case FEED_JUMPS -> this::feedJumps;
                    case INVERSE_TIME -> this::timedMoves;
                    case STOPS -> this::stop;
                    case LONG_CUT -> this::longCut;
                    case FLATS -> this::flat;
                    case ARCS_IN_PIECES -> curves::arcInPieces;
                    case HOLES -> this::hole;
                    case SLOW_CUT -> this::slowCut;
                };
        while (toolpath.hasTime()) {
            part.run();
        }
    }

    private void corner() {
        Feed cutting = toolpath.feed;
        toolpath.feed = sampler.chance(0.2) ? Feed.RAPID : cutting;
        toolpath.heading += sampler.anyTurn();
        toolpath.line(toolpath.ahead(toolpath.ordinaryLength(), toolpath.someRise(0.2)));
        toolpath.feed = cutting;
    }

    /** One row of a raster, and the step over to the next. */
    private void surface() {
        double stride = toolpath.reach(0.3) * sampler.decades(0.003, 0.1);
        double wave = stride * sampler.decades(3, 50);
        double height = wave * sampler.decades(0.01, 1);
        double noise = Math.min(stride, toolpath.tolerance * sampler.decades(0.01, 2));
        double grid = sampler.oneOf(List.of(1e-3, 1e-4, 1e-10));
        Axis rotary = rotaries.isEmpty() || sampler.chance(0.6) ? null : sampler.oneOf(rotaries);
        double tilt = rotary == null ? 0 : toolpath.reach(rotary, 0.3) * sampler.decades(0.01, 1);
        Position last = Position.ZERO;
        for (int i = 1, count = sampler.count(10, 300); i <= count && toolpath.hasTime(); i++) {
            double along = i * stride;
            double up = height * Math.sin(along / wave) + noise * sampler.between(-1, 1);
            Position next =
                    toolpath.third == toolpath.second ? toolpath.point(along, up, 0) : toolpath.ahead(along, up);
            next = onGrid(rotary == null ? next : next.with(rotary, tilt * (1 - Math.cos(along / wave))), grid);
            toolpath.line(minus(next, last));
            last = next;
        }
        toolpath.heading += Math.PI / 2;
        toolpath.line(toolpath.ahead(stride * sampler.decades(0.3, 10), 0));
        toolpath.heading += Math.PI / 2;
    }

    private void facets() {
        double turn = sampler.sign() * FULL_TURN / sampler.decades(5, 500);
        double side = toolpath.reach(sampler.decades(0.05, 0.3)) * Math.abs(turn);
        double growth = sampler.chance(0.5) ? 1 : 1 + sampler.between(-0.2, 0.2) * Math.abs(turn);
        double grid = sampler.oneOf(List.of(1e-3, 1e-4, 1e-10));
        Position exact = Position.ZERO;
        for (int i = sampler.count(5, 400); i > 0 && toolpath.hasTime(); i--) {
            Position next = minus(exact, toolpath.ahead(-side, 0));
            toolpath.line(minus(onGrid(next, grid), onGrid(exact, grid)));
            exact = next;
            toolpath.heading += turn;
            side *= growth;
        }
    }

    private void tinyMoves() {
        double size = sampler.decades(1e-8, 0.01);
        double before = toolpath.heading;
        boolean wanders = sampler.chance(0.6);
        for (int i = (int) sampler.decades(1, 40); i > 0 && toolpath.hasTime(); i--) {
            toolpath.heading += wanders ? sampler.anyTurn() : 0;
            toolpath.line(sampler.chance(0.1) ? Position.ZERO : toolpath.ahead(size * sampler.decades(1, 3), 0));
        }
        toolpath.heading = before + (sampler.chance(0.5) ? sampler.anyTurn() : 0);
        toolpath.line(toolpath.ahead(toolpath.ordinaryLength(), 0));
    }

    private void hugeMove() {
        Feed cutting = toolpath.feed;
        toolpath.feed = sampler.chance(0.5)
                ? Feed.RAPID
                : Feed.speed(toolpath.machine.limits(toolpath.first).velocity());
        double length = toolpath.reach(sampler.decades(1, 8));
        if (toolpath.feed.isRapid() || sampler.chance(0.5)) {
            toolpath.line(toolpath.ahead(length, 0));
        } else {
            double radius = Math.min(1e6, length * sampler.decades(1, 1e4));
            toolpath.arc(radius, sampler.sign() * length / radius, 0, Position.ZERO);
        }
        toolpath.feed = cutting;
    }

    private void reversals() {
        double length = sampler.chance(0.3)
                ? Math.min(toolpath.reach(0.5), toolpath.tolerance * sampler.decades(0.3, 10))
                : toolpath.ordinaryLength();
        int parts = sampler.chance(0.7) ? 1 : sampler.count(2, 20);
        for (int pass = sampler.count(2, 5); pass > 0 && toolpath.hasTime(); pass--) {
            double share = sampler.chance(0.6) ? 1 : sampler.between(0.05, 1.5);
            for (int i = 0; i < parts; i++) {
                toolpath.line(toolpath.ahead(length * share / parts, 0));
            }
            toolpath.heading += Math.PI + sampler.slightTurn();
        }
    }

    private void zigzag() {
        double width = Math.min(toolpath.reach(0.3), toolpath.tolerance * sampler.decades(0.1, 5));
        double stride = sampler.chance(0.15) ? 0 : Math.min(toolpath.reach(0.1), width * sampler.decades(0.1, 30));
        for (int i = sampler.count(3, 60); i > 0 && toolpath.hasTime(); i--) {
            double across = i % 2 == 0 ? width : -width;
            double cos = Math.cos(toolpath.heading);
            double sin = Math.sin(toolpath.heading);
            toolpath.line(toolpath.point(stride * cos - across * sin, stride * sin + across * cos, 0));
        }
        toolpath.line(toolpath.ahead(toolpath.ordinaryLength(), 0));
    }

    private void rotaryMoves() {
        if (rotaries.isEmpty()) {
            corner();
            return;
        }
        double seconds = sampler.decades(0.005, 0.5);
        for (int i = (int) sampler.decades(1, 20); i > 0 && toolpath.hasTime(); i--) {
            toolpath.heading += sampler.slightTurn();
            double length =
                    switch (sampler.count(0, 2)) {
                        case 0 -> 0;
                        case 1 -> sampler.decades(1e-8, 1e-3);
                        default -> toolpath.reach(seconds);
                    };
            toolpath.line(turned(toolpath.ahead(length, 0), seconds, length == 0));
        }
    }

    /** Adds rotary motion that takes about so many seconds, and that the feed allows if it is all there is. */
    private Position turned(Position delta, double seconds, boolean alone) {
        Position result = delta;
        for (int i = 0; !rotaries.isEmpty() && (i == 0 || sampler.chance(0.3)); i++) {
            Axis rotary = sampler.oneOf(rotaries);
            double most = Math.min(
                    toolpath.reach(rotary, seconds), alone ? toolpath.feed.value() * seconds : Double.MAX_VALUE);
            result = result.with(rotary, most * sampler.between(-0.5, 1));
        }
        return result;
    }

    private void feedJumps() {
        Feed base = toolpath.feed;
        for (int i = sampler.count(2, 8); i > 0 && toolpath.hasTime(); i--) {
            toolpath.feed = sampler.chance(0.2) ? Feed.RAPID : Feed.speed(base.value() * sampler.decades(0.03, 3));
            toolpath.heading += sampler.slightTurn();
            toolpath.line(toolpath.ahead(toolpath.reach(sampler.decades(0.005, 0.4)), 0));
        }
        toolpath.feed = base;
    }

    private void timedMoves() {
        Feed base = toolpath.feed;
        double typical = sampler.decades(0.005, 0.3);
        for (int i = sampler.count(1, 20); i > 0 && toolpath.hasTime(); i--) {
            double seconds = typical * sampler.decades(0.5, 2);
            toolpath.feed = base;
            double length = toolpath.reach(seconds * sampler.decades(0.3, 3));
            toolpath.feed = Feed.time(seconds);
            toolpath.heading += sampler.chance(0.8) ? sampler.slightTurn() : sampler.anyTurn();
            if (sampler.chance(0.2)) {
                toolpath.arc(length, sampler.between(-2, 2), 0, Position.ZERO);
            } else {
                Position delta = toolpath.ahead(sampler.chance(0.8) ? length : length * sampler.decades(1e-6, 1), 0);
                toolpath.line(sampler.chance(0.5) ? turned(delta, seconds, false) : delta);
            }
        }
        toolpath.feed = base;
    }

    private void stop() {
        if (sampler.chance(0.5)) {
            stand(List.of("M3 S1000", "M5", "S2000", "M8", "M9", "(MSG, here)"));
        } else {
            toolpath.chooseMode();
        }
        if (sampler.chance(0.4)) {
            corner();
        } else if (sampler.chance(0.8)) {
            curves.tangentArc();
        }
    }

    /** A dwell, one of the codes, or both in either order. */
    private void stand(List<String> codes) {
        boolean dwells = sampler.chance(0.5);
        boolean codeFirst = dwells && sampler.chance(0.3);
        if (codeFirst) {
            toolpath.stand(sampler.oneOf(List.of("M3 S1000", "M8")), 0.01);
        }
        if (dwells) {
            double seconds = sampler.chance(0.1) ? 0 : Digits.round(sampler.decades(1e-4, 0.3), 3);
            toolpath.stand("G4" + RelativeBlock.word("P", seconds), seconds);
        }
        if (!dwells || sampler.chance(0.3)) {
            toolpath.stand(sampler.oneOf(codes), 0.01);
        }
    }

    /** A flat that is long enough to have a middle beyond the reach of its ends, and what leads to the next. */
    private void flat() {
        toolpath.heading = sampler.chance(0.5) ? sampler.count(0, 3) * Math.PI / 2 : toolpath.heading;
        double length = toolpath.reach(sampler.decades(0.2, 1));
        toolpath.lineInPieces(toolpath.ahead(length, 0), (int) sampler.decades(2, 64));
        if (sampler.chance(0.6)) {
            double width = length * sampler.decades(0.02, 0.3);
            double depth =
                    sampler.sign() * Math.min(width * sampler.decades(0.05, 2), toolpath.reach(toolpath.third, 0.2));
            toolpath.line(toolpath.ahead(width, depth));
            toolpath.line(toolpath.ahead(width, -depth));
        } else {
            toolpath.heading += sampler.anyTurn();
        }
    }

    /** Goes down at the feed, once or in pecks. Then it may cut along the floor, and comes up for the next. */
    private void hole() {
        Feed cutting = toolpath.feed;
        Feed retract = sampler.chance(0.7) ? Feed.RAPID : cutting;
        double seconds = sampler.decades(0.03, 0.4);
        double depth = Math.min(cutting.value() * seconds, toolpath.reach(toolpath.third, seconds));
        double slant = sampler.chance(0.4) ? Math.min(depth * sampler.decades(0.01, 2), toolpath.reach(seconds)) : 0;
        // A machine with two axes drills along the second.
        Position down =
                toolpath.third == toolpath.second ? toolpath.point(slant, -depth, 0) : toolpath.ahead(slant, -depth);
        int pecks = sampler.chance(0.7) ? 1 : sampler.count(2, 4);
        for (int peck = 1; peck <= pecks; peck++) {
            double back = peck == 1 ? 0 : sampler.decades(0.01, 1) / pecks;
            if (back > 0) {
                toolpath.feed = retract;
                toolpath.line(times(down, -back));
            }
            toolpath.feed = cutting;
            toolpath.line(times(down, back + 1.0 / pecks));
        }
        if (sampler.chance(0.3)) {
            toolpath.line(toolpath.ahead(toolpath.ordinaryLength(), 0));
        }
        toolpath.feed = retract;
        toolpath.line(times(down, -1));
        toolpath.heading += sampler.anyTurn();
        toolpath.line(toolpath.ahead(toolpath.ordinaryLength(), 0));
        toolpath.feed = cutting;
    }

    /** A few lines and arcs with no stop between them. The feed alone makes them last more than 30 s. */
    private void slowCut() {
        double total = sampler.between(31, 60);
        toolpath.mode =
                sampler.chance(0.7) || toolpath.mode.startsWith("G61") ? RelativeBlock.PLAIN_MODE : toolpath.mode;
        toolpath.longestMove = 2 * total;
        toolpath.feed = Feed.RAPID;
        toolpath.feed = Feed.speed(toolpath.reach(total) / total * sampler.decades(0.002, 0.3));
        for (int moves = sampler.count(2, 3), i = 0; i < moves; i++) {
            double length = toolpath.feed.value() * total / moves;
            int pieces = sampler.chance(0.5) ? 1 : (int) sampler.decades(2, 200);
            if (sampler.chance(0.7)) {
                toolpath.lineInPieces(toolpath.ahead(length, 0), pieces);
            } else {
                double sweep = sampler.sign() * sampler.decades(0.3, FULL_TURN);
                toolpath.arcInPieces(length / Math.abs(sweep), sweep, Position.ZERO, pieces);
            }
            toolpath.heading += sampler.anyTurn();
        }
        toolpath.timeLeft = 0;
    }

    /** Short lines and arcs along a winding path. The feed alone makes it last more than 30 s. */
    private void longCut() {
        toolpath.mode = RelativeBlock.PLAIN_MODE;
        toolpath.feed = Feed.speed(toolpath.reach(0.5) / 0.5);
        double seconds = sampler.decades(0.01, 0.2);
        double wiggle = sampler.decades(0.1, 3);
        double curl = 0;
        for (double left = sampler.between(31, 50); left > 0; left -= seconds) {
            double length = toolpath.feed.value() * seconds;
            curl = 0.9 * curl + 0.4 * wiggle * seconds * sampler.gaussian();
            if (sampler.chance(0.2) && Math.abs(curl) > 1e-3) {
                toolpath.arc(length / Math.abs(curl), curl, 0, Position.ZERO);
            } else {
                toolpath.heading += sampler.chance(seconds / 5) ? sampler.anyTurn() / 2 : curl;
                toolpath.line(onGrid(toolpath.ahead(length, 0), 1e-4));
            }
        }
        toolpath.timeLeft = 0;
    }
}
