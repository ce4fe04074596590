package dev.kerf.verify;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kerf.gcode.Event;
import dev.kerf.gcode.Instruction;
import dev.kerf.machine.Position;
import dev.kerf.verify.Verdict.Violation;
import dev.kerf.verify.Verdict.Violation.Kind;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** A straight row of pixels, each shorter than a few ticks and with an event of its own. */
class RasterCheckTest {
    private static final int PIXELS = 300;
    private static final double PITCH = 0.1;

    private record Trace(List<double[]> samples, List<List<Event>> events) {}

    private static Event power(int pixel) {
        return new Event.Command(2 * pixel, Event.Kind.SPINDLE_SPEED, pixel);
    }

    private static Position along(double mm) {
        return Position.of(0.6 * mm, 0.8 * mm);
    }

    private static Sketch row() {
        Sketch row = new Sketch();
        for (int pixel = 1; pixel <= PIXELS; pixel++) {
            row.to(along(pixel * PITCH).toArray()).add(power(pixel));
        }
        return row;
    }

    /** Equal steps along the row, with each event on the first tick that is at its place or beyond. */
    private static Trace trace(int ticks) {
        List<List<Event>> events = new ArrayList<>();
        for (int tick = 0, pixel = 1; tick <= ticks; tick++) {
            events.add(new ArrayList<>());
            while (pixel * ticks <= tick * PIXELS) {
                events.get(tick).add(power(pixel++));
            }
        }
        return new Trace(Sketch.sampled(ticks, share -> along(share * PIXELS * PITCH)), events);
    }

    private static Verdict judge(List<Instruction> program, Trace trace) {
        TrajectoryChecker checker = TrajectoryChecker.of(Sketch.STRONG, program.iterator(), Rules.planned());
        for (int tick = 0; tick < trace.samples.size(); tick++) {
            checker.accept(trace.samples.get(tick), 0, trace.events.get(tick));
        }
        return checker.finish();
    }

    @Test
    void aTrueRowPasses() {
        assertThat(judge(row().program, trace(1001)).violations()).isEmpty();
    }

    @Test
    void findsEventsThatAreEarlyLateOrLost() {
        Random random = new Random(1);
        Set<Kind> found = EnumSet.noneOf(Kind.class);
        for (int trial = 0; trial < 300; trial++) {
            int ticks = 7 * (50 + random.nextInt(500));
            Trace trace = trace(ticks);
            int tick = (int) Math.ceil((10.0 + random.nextInt(PIXELS - 20)) * ticks / PIXELS);
            Event moved = trace.events.get(tick).remove(0);
            boolean lost = random.nextInt(5) == 0;
            if (!lost) {
                trace.events.get(tick + random.nextInt(11) - 5).add(moved);
            }

            Verdict verdict = judge(row().program, trace);

            if (lost) {
                assertThat(verdict.violations()).extracting(Violation::line).contains(moved.line());
            }
            found.addAll(verdict.broken());
        }
        assertThat(found).containsExactlyInAnyOrder(Kind.STRAY_EVENT, Kind.MISSED_EVENT);
    }

    @Test
    void namesThePixelAtWhichTheToolStraysOrSpeeds() {
        for (int tick = 100; tick < 900; tick += 37) {
            Trace strays = trace(1001);
            strays.samples.get(tick)[2] = 0.03;
            Trace speeds = trace(1001);
            speeds.samples.set(tick, speeds.samples.get(tick + 3));
            speeds.samples.subList(tick + 1, tick + 4).clear();
            for (int gone = 0; gone < 3; gone++) {
                speeds.events.get(tick).addAll(speeds.events.remove(tick + 1));
            }

            int pixel = row().program.get(2 * (tick * PIXELS / 1001)).line();
            // A pixel takes two lines, and the tolerance or the leap may reach into the next.
            assertThat(firstLine(strays, Kind.PATH)).isBetween(pixel - 2, pixel + 2);
            assertThat(firstLine(speeds, Kind.FEED)).isBetween(pixel - 2, pixel + 2);
        }
    }

    private static int firstLine(Trace trace, Kind kind) {
        return judge(row().program, trace).violations().stream()
                .filter(violation -> violation.kind() == kind)
                .findFirst()
                .orElseThrow()
                .line();
    }
}
