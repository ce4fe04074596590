package dev.kerf.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kerf.gcode.Instruction;
import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Machine;
import dev.kerf.run.Session;
import dev.kerf.run.SessionListener;
import dev.kerf.run.SessionState;
import dev.kerf.run.Tick;
import dev.kerf.testkit.Generators.OperatorAction;
import dev.kerf.testkit.Generators.OperatorAction.Kind;
import dev.kerf.verify.Rules;
import dev.kerf.verify.TrajectoryChecker;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Queue;
import java.util.Random;

/** Runs one program on a stepped session under an operator, and asserts the guarantees. */
final class OperatedSession implements SessionListener {
    /** Far more than any scenario takes at the lowest overrides. */
    static final int MOST_TICKS = 20_000_000;

    private final Queue<Instruction> unfed;
    private final TrajectoryChecker checker;
    private final Session session;

    /** A lower override is given this many ticks to act. */
    private final int grace;

    private double allowed = 1;
    private double wanted = 1;
    private int allowedUntil;
    private int stalledUntil;

    OperatedSession(Scenario scenario) {
        Machine machine = scenario.machine();
        List<Instruction> program = scenario.instructions();
        unfed = new ArrayDeque<>(program);
        checker = TrajectoryChecker.of(machine, program.iterator(), Rules.overridden());
        session = Session.on(machine).listener(this).stepped();
        double longestStop = 0;
        for (Axis axis : machine.axes()) {
            AxisLimits limits = machine.limits(axis);
            longestStop = Math.max(
                    longestStop,
                    limits.velocity() / limits.acceleration() + 2 * Math.sqrt(limits.velocity() / limits.jerk()));
        }
        grace = 20 + (int) (3 * longestStop / machine.period());
    }

    /** Draws bursts of actions within so many ticks, each of which ends by resuming. */
    static List<OperatorAction> randomActions(Random random, int ticks) {
        List<OperatorAction> actions = new ArrayList<>();
        for (int burst = random.nextInt(9); burst > 0; burst--) {
            int start = random.nextInt(ticks);
            for (int left = 1 + random.nextInt(2); left > 0; left--) {
                Kind kind = Kind.values()[random.nextInt(Kind.values().length)];
                double value =
                        switch (kind) {
                            case HOLD, RESUME -> 0;
                            case FEED_OVERRIDE -> random.nextDouble(0.1, 2);
                            case RAPID_OVERRIDE -> random.nextDouble(0.05, 1);
                            case STALL -> random.nextInt(2000);
                        };
                actions.add(new OperatorAction(start + random.nextInt(20), kind, value));
            }
            actions.add(new OperatorAction(start + 20 + random.nextInt(1000), Kind.RESUME, 0));
        }
        actions.sort(Comparator.comparingInt(OperatorAction::tick));
        return actions;
    }

    void run(List<OperatorAction> actions) {
        Queue<OperatorAction> due = new ArrayDeque<>(actions);
        SessionState state = SessionState.RUNNING;
        for (int tick = 0; state != SessionState.IDLE || !unfed.isEmpty(); tick++) {
            while (!due.isEmpty() && due.element().tick() <= tick) {
                act(due.remove(), tick);
            }
            if (tick == allowedUntil) {
                allowed = wanted;
                checker.allowFeed(allowed);
            }
            // One line a tick, so that a stall finds some of the program unsent.
            if (tick >= stalledUntil && !unfed.isEmpty() && session.offer(unfed.element())) {
                unfed.remove();
            }
            if (state == SessionState.PAUSED) {
                session.resume();
            }
            session.tick();
            state = session.status().state();
            assertThat(state).as("%s", session.status().fault()).isNotEqualTo(SessionState.FAULTED);
            assertThat(tick).isLessThan(MOST_TICKS);
        }
        session.tick();
        session.tick();
        session.tick();
        assertThat(checker.finish().violations()).isEmpty();
    }

    private void act(OperatorAction action, int tick) {
        switch (action.kind()) {
            case HOLD -> session.hold();
            case RESUME -> session.resume();
            case RAPID_OVERRIDE -> session.setRapidOverride(action.value());
            case STALL -> stalledUntil = tick + (int) action.value();
            case FEED_OVERRIDE -> {
                session.setFeedOverride(action.value());
                wanted = action.value();
                allowed = Math.max(allowed, wanted);
                allowedUntil = tick + grace;
                checker.allowFeed(allowed);
            }
        }
    }

    @Override
    public void onTick(Tick tick) {
        checker.accept(
                tick.setpoint().position().toArray(),
                tick.setpoint().line(),
                tick.setpoint().events());
    }
}
