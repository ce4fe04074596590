package dev.kerf.plan.internal.path;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kerf.gcode.Arc;
import dev.kerf.gcode.Arc.Plane;
import dev.kerf.gcode.Feed;
import dev.kerf.gcode.FeedControl;
import dev.kerf.gcode.Line;
import dev.kerf.gcode.Move;
import dev.kerf.gcode.PathMode;
import dev.kerf.gcode.Spline;
import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.machine.RefusedException;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;

class TravelTest {
    private static final AxisLimits FREE = AxisLimits.of(100, 1000, 10_000);

    private static Machine upTo(double highestY) {
        return Machine.builder()
                .axis(Axis.X, FREE)
                .axis(Axis.Y, FREE.withTravel(-1000, highestY))
                .start(Position.of(0, -1000))
                .build();
    }

    private static void assertHighest(Move move, double highestY) {
        assertThatCode(() -> Travel.check(upTo(highestY + 1e-5), move)).doesNotThrowAnyException();
        assertThatThrownBy(() -> Travel.check(upTo(highestY - 1e-5), move))
                .isInstanceOf(RefusedException.class)
                .hasMessageContainingAll("line 7", "Y", "above its travel limit");
    }

    @Property(tries = 60, seed = "1")
    void theHighestPointOfAnyArcOrSpiralIsFound(
            @ForAll @DoubleRange(min = -3.14, max = 3.14) double angle,
            @ForAll @DoubleRange(min = 0.01, max = 25) double sweep,
            @ForAll boolean clockwise,
            @ForAll @DoubleRange(min = 1.97, max = 2.03) double endRadius) {
        double turned = clockwise ? -sweep : sweep;
        Position start = Position.of(2 * Math.cos(angle), 2 * Math.sin(angle));
        Position end = Position.of(endRadius * Math.cos(angle + turned), endRadius * Math.sin(angle + turned));
        Arc arc = new Arc(
                7, start, end, Feed.RAPID, PathMode.EXACT_PATH, FeedControl.FREE, Plane.XY, Position.ZERO, turned);
        double highest = IntStream.rangeClosed(0, 20_000)
                .mapToDouble(i -> i / 20_000.0)
                .map(share -> (2 + share * (endRadius - 2)) * Math.sin(angle + share * turned))
                .max()
                .orElseThrow();

        if (highest > start.y() + 1e-4) {
            assertHighest(arc, highest);
        } else {
            assertThatCode(() -> Travel.check(upTo(highest + 1e-5), arc)).doesNotThrowAnyException();
        }
    }

    @Test
    void aSplineIsJudgedByItsCurveNotItsControlPoints() {
        Spline arch = new Spline(
                7,
                Feed.RAPID,
                PathMode.EXACT_PATH,
                FeedControl.FREE,
                List.of(Position.ZERO, Position.of(3, 8), Position.of(10, 0)),
                List.of(1.0, 1.0, 1.0),
                List.of(0.0, 0.0, 0.0, 1.0, 1.0, 1.0));

        assertHighest(arch, 4);
    }

    @Test
    void aMissingAxisIsRefusedOnlyIfItMoves() {
        Position raised = Position.of(0, 0, 5);
        Line level = new Line(7, raised, raised.with(Axis.X, 1), Feed.RAPID, PathMode.EXACT_PATH);
        Line down = new Line(7, raised, Position.ZERO, Feed.RAPID, PathMode.EXACT_PATH);

        assertThatCode(() -> Travel.check(upTo(1), level)).doesNotThrowAnyException();
        assertThatThrownBy(() -> Travel.check(upTo(1), down)).hasMessageContaining("needs the Z axis");
    }
}
