package dev.kerf.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kerf.gcode.Answer;
import dev.kerf.gcode.Event;
import dev.kerf.gcode.Instruction;
import dev.kerf.gcode.Program;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.verify.Rules;
import dev.kerf.verify.TrajectoryChecker;
import java.util.ArrayList;
import java.util.List;

/** A stepped session that remembers all that its listener hears. */
final class SessionRig implements SessionListener {
    static final Machine MILL = Machine.defaultMill();

    final Session session;
    final List<Position> positions = new ArrayList<>();
    final List<Integer> lines = new ArrayList<>();
    final List<SessionState> states = new ArrayList<>();
    final List<Event> events = new ArrayList<>();
    final List<Position> eventPlaces = new ArrayList<>();
    final List<Answer> answers = new ArrayList<>();
    final List<Double> lasers = new ArrayList<>();
    Runnable atTick = () -> {};

    SessionRig() {
        this(Session.on(MILL));
    }

    SessionRig(Session.Builder builder) {
        session = builder.listener(this).stepped();
    }

    @Override
    public void onTick(Tick tick) {
        positions.add(tick.setpoint().position());
        lines.add(tick.setpoint().line());
        lasers.add(tick.signals().laser());
        atTick.run();
    }

    @Override
    public void onAnswer(Answer answer) {
        answers.add(answer);
    }

    @Override
    public void onEvent(Event event) {
        events.add(event);
        eventPlaces.add(last());
    }

    @Override
    public void onState(SessionState state) {
        states.add(state);
    }

    SessionRig feed(String program) throws InterruptedException {
        for (String line : program.lines().toList()) {
            assertThat(session.feed(line)).isTrue();
        }
        return this;
    }

    SessionRig tick(int ticks) {
        for (int i = 0; i < ticks; i++) {
            session.tick();
        }
        return this;
    }

    SessionRig finished() throws InterruptedException {
        assertThat(session.finish()).isEqualTo(SessionState.IDLE);
        return this;
    }

    Position last() {
        return positions.get(positions.size() - 1);
    }

    /** In mm/s, over the period that ends on a tick. */
    double speed(int tick) {
        double squared = 0;
        for (Axis axis : Axis.ALL) {
            squared += Math.pow(
                    positions.get(tick).get(axis) - positions.get(tick - 1).get(axis), 2);
        }
        return Math.sqrt(squared) / session.machine().period();
    }

    /** In mm/s, at the instant of a tick, by the five-point difference of the positions round it. */
    double speedAt(int tick) {
        double squared = 0;
        for (Axis axis : Axis.ALL) {
            double near =
                    positions.get(tick + 1).get(axis) - positions.get(tick - 1).get(axis);
            double far =
                    positions.get(tick + 2).get(axis) - positions.get(tick - 2).get(axis);
            squared += Math.pow((8 * near - far) / 12, 2);
        }
        return Math.sqrt(squared) / session.machine().period();
    }

    double topSpeed(int fromTick) {
        double top = 0;
        for (int tick = Math.max(1, fromTick); tick < positions.size(); tick++) {
            top = Math.max(top, speed(tick));
        }
        return top;
    }

    void assertLimitsHeld() {
        assertPasses(TrajectoryChecker.ofLimits(session.machine(), Rules.overridden()));
    }

    /** Asserts the limits, the path, the end point, and that no feed was passed by more than a factor. */
    void assertFollowed(String program, double feedFactor) {
        List<Instruction> instructions =
                Program.parse(program, session.machine()).toList();
        TrajectoryChecker checker =
                TrajectoryChecker.of(session.machine(), instructions.iterator(), Rules.overridden());
        checker.allowFeed(feedFactor);
        assertPasses(checker);
    }

    private void assertPasses(TrajectoryChecker checker) {
        positions.forEach(position -> checker.accept(position.toArray()));
        assertThat(checker.finish().violations()).isEmpty();
    }
}
