package dev.kerf.plan.internal.window;

import static dev.kerf.plan.Planned.MILL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.kerf.plan.Planned;
import dev.kerf.plan.internal.chord.Bounds;
import dev.kerf.plan.internal.chord.Chord;
import dev.kerf.plan.internal.span.MotionState;
import dev.kerf.plan.internal.span.Span;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SpliceTest {
    private static final Bounds BOUNDS = new Bounds(MILL);

    private static ContourRun run(List<Chord> chords) {
        return (ContourRun) WindowPlanner.plan(BOUNDS, chords, path -> ContourPlanner.plan(path, 0.2))
                .get(0);
    }

    /** Plays a run, whose spans must meet in position, velocity and acceleration, and returns its seconds. */
    private static double play(Run run) {
        MotionState end = new MotionState();
        MotionState start = new MotionState();
        double seconds = 0;
        for (Span span = run.next(); span != null; span = run.next()) {
            span.sample(0, start);
            assertThat(start.position).containsExactly(end.position, within(1e-10));
            assertThat(start.velocity).containsExactly(end.velocity, within(1e-7));
            assertThat(start.acceleration).containsExactly(end.acceleration, within(1e-4));
            span.sample(span.duration(), end);
            seconds += span.duration();
        }
        return seconds;
    }

    @ParameterizedTest
    @ValueSource(
            strings = {" / X0.25 Y0.0000001 / X0.25 Y-0.0000001", " / X2 Y0.4 / X2 Y-0.4", " / G2 X4 I2 / G3 X4 I2"})
    void twoWindowsJoinSmoothlyAndTakeAsLongAsOne(String pattern) {
        List<Chord> chords = Planned.chords(MILL, "G91 G1 F3000" + pattern.repeat(60));
        int size = chords.size();
        ContourRun head = run(chords.subList(0, 3 * size / 4));
        assertThat(Splice.join(BOUNDS, head, run(chords.subList(size / 4, size)), chords.get(size / 2).startArcLength))
                .isTrue();
        double whole = play(run(chords));
        assertThat(play(head)).isCloseTo(whole, within(0.003 * whole));
    }

    @Test
    void aSpliceThatCannotBeMadeChangesNothing() {
        List<Chord> chords = Planned.chords(MILL, "G91 G1 F12000" + " / X1 Y0.0000001 / X1 Y-0.0000001".repeat(100));
        ContourRun head = run(chords.subList(0, 100));
        // The tail starts beyond the head's end.
        assertThat(Splice.join(BOUNDS, head, run(chords.subList(120, 200)), 100))
                .isFalse();
        assertThat(play(head)).isEqualTo(play(run(chords.subList(0, 100))));
    }
}
