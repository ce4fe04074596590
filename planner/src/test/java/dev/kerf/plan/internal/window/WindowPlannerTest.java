package dev.kerf.plan.internal.window;

import static dev.kerf.plan.Planned.MILL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.kerf.plan.Planned;
import dev.kerf.plan.internal.chord.Bounds;
import dev.kerf.plan.internal.chord.Chord;
import dev.kerf.plan.internal.span.MotionState;
import dev.kerf.plan.internal.span.Span;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class WindowPlannerTest {
    @Test
    void whereNoContourIsFoundTheStopsCloseInOnThatPlace() {
        Bounds bounds = new Bounds(MILL);
        List<Chord> chords = Planned.chords(MILL, "G91 G1 F6000" + " / X1 Y1 / X1 Y-1".repeat(8));
        Chord trouble = chords.get(5);

        List<Run> runs = WindowPlanner.plan(
                bounds, chords, path -> path.chords.contains(trouble) ? null : ContourPlanner.plan(path, 0.2));

        List<Double> stops = new ArrayList<>();
        MotionState state = new MotionState();
        for (Run run : runs) {
            for (Span span = run.next(); span != null; span = run.next()) {
                if (span.endsAtRest()) {
                    span.sample(span.duration(), state);
                    stops.add(state.position[0]);
                }
            }
        }
        assertThat(stops).containsExactly(4.0, 5.0, 6.0, 8.0, 16.0);
    }

    @Test
    void aCornerBetweenCruisesThatCannotBeFittedGetsAStopOnItsPoint() {
        Bounds bounds = new Bounds(MILL);
        List<Chord> lines = Planned.chords(MILL, "G1 F6000 X100 / Y100");
        List<Chord> corner =
                List.of(lines.get(0).runOut(bounds, 0.9), lines.get(1).runUp(bounds, 0.1));

        List<Run> runs = WindowPlanner.plan(bounds, corner, path -> null);

        Span braking = runs.get(0).next();
        Span leaving = runs.get(1).next();
        MotionState state = new MotionState();
        braking.sample(0, state);
        assertThat(state.velocity[0]).isCloseTo(lines.get(0).cruisingSpeed(), within(1e-9));
        braking.sample(braking.duration(), state);
        assertThat(state.position).containsExactly(100, 0, 0, 0, 0, 0);
        assertThat(braking.endsAtRest()).isTrue();
        leaving.sample(leaving.duration(), state);
        assertThat(state.velocity[1]).isCloseTo(lines.get(1).cruisingSpeed(), within(1e-9));
        assertThat(leaving.endsAtRest()).isFalse();
    }

    @Test
    void aLineThatCannotBeFittedGetsAnSCurveAndNoStop() {
        List<Chord> chords = Planned.chords(MILL, "G91 G1 F6000" + " / X1 Y0.0000001 / X1 Y-0.0000001".repeat(8));
        assertThat(WindowPlanner.plan(new Bounds(MILL), chords, path -> null))
                .singleElement()
                .isInstanceOf(Run.Fixed.class);
    }
}
