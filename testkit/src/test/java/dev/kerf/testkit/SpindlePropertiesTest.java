package dev.kerf.testkit;

import static dev.kerf.testkit.MotionAssert.assertThatMotion;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kerf.control.Servos;
import dev.kerf.control.SpindleServo;
import dev.kerf.gcode.Instruction;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Spindle;
import dev.kerf.plan.Planner;
import dev.kerf.run.Execution;
import dev.kerf.run.RunResult;
import dev.kerf.run.Session;
import dev.kerf.run.SessionListener;
import dev.kerf.run.SessionState;
import dev.kerf.run.Tick;
import dev.kerf.verify.Rules;
import dev.kerf.verify.TrajectoryChecker;
import dev.kerf.verify.Verdict;
import dev.kerf.verify.Verdict.Violation;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

/** Threads, taps and facing cuts keep every guarantee, whatever the spindle and the operator do. */
class SpindlePropertiesTest {
    private static final int MOST_TICKS = 20_000_000;
    private static final Set<Violation.Kind> GROOVE = Set.of(Violation.Kind.PITCH, Violation.Kind.PHASE);

    @Provide
    Arbitrary<Scenario> scenarios() {
        return Generators.spindleScenarios();
    }

    @Property(tries = 60, seed = "1")
    void aPlanKeepsToItsGrooves(@ForAll("scenarios") Scenario scenario) {
        List<Instruction> program = scenario.instructions();

        assertThatMotion(Planner.plan(scenario.machine(), program.iterator(), 1))
                .following(program)
                .keepsEveryGuarantee();
    }

    /** No axis can follow any spindle, so the groove may be lost here. A limit may not. */
    @Property(tries = 30, seed = "2")
    void noLoadOnTheSpindleBreaksALimit(@ForAll("scenarios") Scenario scenario, @ForAll long seed) {
        RunResult result =
                Execution.run(scenario.instructions().iterator(), loaded(scenario.machine(), seed), tick -> {});

        assertThat(result.fault()).isEmpty();
        assertThat(result.verdict().orElseThrow().violations()).allMatch(found -> GROOVE.contains(found.kind()));
    }

    private static Servos loaded(Machine machine, long seed) {
        Random random = new Random(seed);
        Servos servos = Servos.defaults(machine);
        return servos.spindle()
                .map(servo -> {
                    Spindle believed = servo.believed();
                    double start = 3 * random.nextDouble();
                    double torque = 2 * random.nextDouble() * believed.maxTorque();
                    return servos.withSpindle(servo.withPlant(
                            believed, new SpindleServo.Load(torque, start, start + 0.01 + random.nextDouble() / 2)));
                })
                .orElse(servos);
    }

    @Property(tries = 25, seed = "3")
    void noOperatorSpoilsAGroove(@ForAll("scenarios") Scenario scenario, @ForAll long seed) {
        Verdict verdict = operate(scenario, new Random(seed), MOST_TICKS);

        // A simulated spindle has errors of its own, which a fine tolerance may not cover.
        boolean ideal = scenario.machine().equipment().spindle() == null;
        assertThat(verdict.violations()).allMatch(found -> !ideal && GROOVE.contains(found.kind()));
        assertThat(verdict.grooveError().value())
                .isLessThan(Math.max(0.02, 1.1 * scenario.machine().tolerance()));
    }

    @Property(tries = 25, seed = "4")
    void anAbortBrakesWithinTheLimits(@ForAll("scenarios") Scenario scenario, @ForAll long seed) {
        Random random = new Random(seed);

        Verdict verdict = operate(
                scenario, random, random.nextInt((int) (2 / scenario.machine().period())));

        assertThat(verdict.violations()).allMatch(found -> GROOVE.contains(found.kind()));
    }

    /** Holds, resumes and overrides about five times a second, and aborts at a tick. */
    private static Verdict operate(Scenario scenario, Random random, int abortAt) {
        Machine machine = scenario.machine();
        List<Instruction> program = scenario.instructions();
        TrajectoryChecker checker = TrajectoryChecker.of(machine, program.iterator(), Rules.overridden());
        checker.allowFeed(2);
        checker.allowSpindleSpeed(1.5);
        SessionListener judge = new SessionListener() {
            @Override
            public void onTick(Tick tick) {
                checker.accept(
                        tick.setpoint().position().toArray(),
                        tick.setpoint().line(),
                        tick.setpoint().events());
                checker.acceptSpindle(tick.spindleAngle());
            }
        };
        Queue<Instruction> unfed = new ArrayDeque<>(program);
        try (Session session = Session.on(machine).listener(judge).stepped()) {
            SessionState state = SessionState.RUNNING;
            for (int tick = 0;
                    state != SessionState.ABORTED && (state != SessionState.IDLE || !unfed.isEmpty());
                    tick++) {
                while (!unfed.isEmpty() && session.offer(unfed.element())) {
                    unfed.remove();
                }
                if (tick == abortAt) {
                    session.abort();
                } else if (random.nextDouble() < 5 * machine.period()) {
                    act(session, random);
                }
                session.tick();
                state = session.status().state();
                assertThat(state).as("%s", session.status().fault()).isNotEqualTo(SessionState.FAULTED);
                assertThat(tick).isLessThan(MOST_TICKS);
            }
            return state == SessionState.ABORTED ? checker.finishEarly(true) : checker.finish();
        }
    }

    private static void act(Session session, Random random) {
        switch (random.nextInt(6)) {
            case 0 -> session.hold();
            case 1 -> session.setFeedOverride(0.3 + 1.7 * random.nextDouble());
            case 2 -> session.setRapidOverride(0.3 + 0.7 * random.nextDouble());
            case 3 -> session.setSpindleOverride(0.5 + random.nextDouble());
            default -> session.resume();
        }
    }
}
