package dev.kerf.testkit.internal.generate;

import dev.kerf.gcode.Arc.Plane;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Position;
import dev.kerf.machine.internal.Digits;
import java.util.ArrayList;
import java.util.List;

/** Draws the figures that are made of arcs and splines. */
record CurveFigures(ToolpathBuilder toolpath, Sampler sampler, List<Axis> rotaries) {
    static final double FULL_TURN = 2 * Math.PI;

    void tangentArc() {
        toolpath.heading += sampler.slightTurn();
        if (sampler.chance(0.3)) {
            toolpath.line(toolpath.ahead(toolpath.ordinaryLength(), 0));
        } else {
            double sweep = sampler.sign() * sampler.decades(0.02, 6);
            toolpath.arc(toolpath.ordinaryLength() / Math.abs(sweep), sweep, 0, Position.ZERO);
        }
    }

    void helix() {
        double radius = Math.max(0.005, toolpath.reach(sampler.decades(0.01, 0.15)));
        double sweep =
                sampler.sign() * FULL_TURN * (sampler.chance(0.5) ? sampler.count(1, 3) : sampler.between(0.1, 3));
        double growth = sampler.chance(0.3) ? sampler.between(-1, 1) * Math.min(0.02, radius / 5) : 0;
        Position extra =
                toolpath.point(0, 0, sampler.chance(0.5) ? sampler.sign() * radius * sampler.decades(0.001, 5) : 0);
        if (!rotaries.isEmpty() && sampler.chance(0.2)) {
            Axis rotary = sampler.oneOf(rotaries);
            extra = extra.with(rotary, sampler.between(-1, 1) * toolpath.reach(rotary, 0.5));
        }
        do {
            toolpath.arc(radius, sweep, growth, extra);
        } while (toolpath.hasTime() && sampler.chance(0.5));
    }

    void spline() {
        if (!toolpath.canTurn() || toolpath.plane != Plane.XY) {
            tangentArc();
            return;
        }
        double size = Math.max(0.001, toolpath.reach(sampler.decades(0.05, 0.3)));
        Position out = toolpath.ahead(size * sampler.between(0.05, 1), 0);
        Position back = toolpath.point(size * sampler.between(-1, 1), size * sampler.between(-1, 1), 0);
        Position end = toolpath.point(size * sampler.between(-1, 1), size * sampler.between(-1, 1), 0);
        String first = RelativeBlock.word("I", out.x()) + RelativeBlock.word("J", out.y());
        switch (sampler.count(0, 2)) {
            case 0 -> {
                String second =
                        RelativeBlock.word("P", back.x() - end.x()) + RelativeBlock.word("Q", back.y() - end.y());
                toolpath.spline("G17 G5", end, first + second, List.of(), size);
            }
            case 1 -> {
                back = out;
                toolpath.spline("G17 G5.1", end, first, List.of(), size);
            }
            default -> {
                List<Position> controls = new ArrayList<>();
                for (Position control : List.of(out, back)) {
                    controls.add(control.with(Axis.Z, Digits.round(sampler.decades(0.3, 3), 2)));
                }
                toolpath.spline(RelativeBlock.NURBS, end, " L" + sampler.count(3, 4), controls, size);
            }
        }
        toolpath.heading = Math.atan2(end.y() - back.y(), end.x() - back.x()) + sampler.slightTurn();
    }

    void arcInPieces() {
        double sweep = sampler.sign() * (sampler.chance(0.4) ? FULL_TURN : sampler.decades(0.2, 10));
        double radius = toolpath.reach(sampler.decades(0.2, 0.8)) / Math.abs(sweep);
        toolpath.arcInPieces(radius, sweep, toolpath.point(0, 0, toolpath.someRise(0.3)), (int) sampler.decades(2, 24));
        toolpath.heading += sampler.chance(0.5) ? sampler.anyTurn() : 0;
    }
}
