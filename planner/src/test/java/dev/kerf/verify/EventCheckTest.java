package dev.kerf.verify;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kerf.gcode.Dwell;
import dev.kerf.gcode.Event;
import dev.kerf.verify.Verdict.Violation;
import dev.kerf.verify.Verdict.Violation.Kind;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class EventCheckTest {
    private static final Event SPEED = new Event.Command(2, Event.Kind.SPINDLE_SPEED, 9000);
    private static final Event FLOOD = new Event.Command(3, Event.Kind.FLOOD_ON, 0);
    private static final Event SPINDLE = new Event.Command(2, Event.Kind.SPINDLE_CLOCKWISE, 0);

    /** Its events' place is on tick 1000, and a tick is half the tolerance long. */
    private final Sketch cut = new Sketch().to(10).add(SPEED).add(FLOOD).to(20);

    private static Verdict judge(Sketch sketch, List<double[]> samples, Map<Integer, List<Event>> events) {
        TrajectoryChecker checker = TrajectoryChecker.of(Sketch.STRONG, sketch.program.iterator(), Rules.planned());
        for (int tick = 0; tick < samples.size(); tick++) {
            checker.accept(samples.get(tick), 0, events.getOrDefault(tick, List.of()));
        }
        return checker.finish();
    }

    private Verdict judge(Map<Integer, List<Event>> events) {
        return judge(cut, cut.samples(1000), events);
    }

    @Test
    void eventsMayComeWithinTheToleranceOfTheirPlace() {
        assertThat(judge(Map.of(1000, List.of(SPEED, FLOOD))).violations()).isEmpty();
        assertThat(judge(Map.of(999, List.of(SPEED), 1002, List.of(FLOOD))).violations())
                .isEmpty();
    }

    @Test
    void aLostEventIsFound() {
        assertThat(judge(Map.of(1000, List.of(SPEED))).violations())
                .singleElement()
                .hasToString("1.003 s, line 3: event missing from its place");
    }

    @Test
    void soIsOneThatIsLostAtEitherEndOfTheProgram() {
        Sketch ends = new Sketch().add(SPEED).to(10).add(FLOOD);

        assertThat(judge(ends, ends.samples(1000), Map.of()).violations())
                .map(Violation::line)
                .containsExactly(2, 3);
        assertThat(judge(ends, ends.samples(1000), Map.of(1, List.of(SPEED), 1000, List.of(FLOOD)))
                        .violations())
                .isEmpty();
    }

    @Test
    void anAddedChangedOrReorderedEventIsFound() {
        Event slower = new Event.Command(2, Event.Kind.SPINDLE_SPEED, 900);

        assertThat(judge(Map.of(1000, List.of(SPEED, FLOOD, FLOOD))).violations())
                .singleElement()
                .hasToString("1 s, line 3: event out of its place or order");
        assertThat(judge(Map.of(1000, List.of(FLOOD, SPEED))).broken()).containsExactly(Kind.STRAY_EVENT);
        assertThat(judge(Map.of(1000, List.of(slower, FLOOD))).broken())
                .containsExactly(Kind.MISSED_EVENT, Kind.STRAY_EVENT);
    }

    @Test
    void anEarlyOrLateEventIsFound() {
        assertThat(judge(Map.of(997, List.of(SPEED), 1000, List.of(FLOOD))).broken())
                .containsExactly(Kind.STRAY_EVENT);
        assertThat(judge(Map.of(1000, List.of(SPEED), 1004, List.of(FLOOD))).broken())
                .contains(Kind.MISSED_EVENT);
    }

    @Test
    void anEventThatStopsTheMachineComesOnThePointOrWithTheFirstTickOffIt() {
        Sketch start = new Sketch().to(10).add(SPINDLE).to(20);
        for (int tick = 999; tick <= 1002; tick++) {
            assertThat(judge(start, start.samples(1000), Map.of(tick, List.of(SPINDLE)))
                            .passed())
                    .isEqualTo(tick == 1000 || tick == 1001);
        }
    }

    @Test
    void anEventKeepsToItsSideOfADwell() {
        Sketch spinUp = new Sketch()
                .to(10)
                .add(SPINDLE)
                .add(new Dwell(3, 0.5))
                .add(FLOOD)
                .to(20);
        List<double[]> samples = spinUp.samples(1000);
        samples.addAll(1000, Collections.nCopies(500, samples.get(1000)));

        assertThat(judge(spinUp, samples, Map.of(1001, List.of(SPINDLE), 1500, List.of(FLOOD)))
                        .violations())
                .isEmpty();
        assertThat(judge(spinUp, samples, Map.of(1000, List.of(SPINDLE, FLOOD))).violations())
                .singleElement()
                .hasToString("1 s, line 3: event out of its place or order");
        assertThat(judge(spinUp, samples, Map.of(1500, List.of(SPINDLE, FLOOD))).violations())
                .singleElement()
                .hasToString("1.5 s, line 2: event out of its place or order");
    }

    @Test
    void aCallerWhoPassesNoEventsIsNotJudgedOnThem() {
        assertThat(cut.judge(cut.samples(1000)).violations()).isEmpty();
    }
}
