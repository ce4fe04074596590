package dev.kerf.run;

import static dev.kerf.run.SessionSafetyTest.SERVOS;
import static dev.kerf.run.SessionSafetyTest.TABLE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kerf.control.Servos;
import dev.kerf.gcode.Event;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Equipment;
import dev.kerf.machine.Equipment.Homing;
import dev.kerf.machine.Machine;
import dev.kerf.machine.RefusedException;
import dev.kerf.machine.Simulation;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Real threads, and everything going wrong at seeded moments. {@code -Dchaos.runs=N} tries more seeds. */
@Timeout(600)
@Tag("realtime")
class SessionChaosTest {
    private static final int RUNS = Integer.getInteger("chaos.runs", 24);
    private static final int AT_ONCE = 4;
    private static final Machine MACHINE = TABLE.toBuilder()
            .equipment(Equipment.NONE
                    .withHoming(Axis.X, new Homing(-20, 5, 0.1, -0.5, 0, 0))
                    .withSimulation(new Simulation(Map.of(), Map.of(), Map.of(Axis.Z, new Simulation.Range(-9, -0.5)))))
            .build();
    private static final List<String> LINES = List.of(
            "M3 S900 M8",
            "M64 P1",
            "G1 X2 F3000",
            "G0 X0 Z0",
            "T1 M6",
            "G83 Z-0.3 R0 Q0.1 F3000",
            "G38.3 Z-1 F1200",
            "M66 P0 L3 Q0.02",
            "M68 E0 Q5",
            "M0");

    private final Set<SessionState> statesSeen = ConcurrentHashMap.newKeySet();
    private final AtomicInteger endedLive = new AtomicInteger();

    /** What the test's own drives, pins and listeners throw. */
    private static final class Planted extends Error {}

    @Test
    void everyRunEndsWithTheDrivesStoppedTheSignalsOffAndNoThreadLeft() throws Exception {
        Set<Thread> before = new HashSet<>(Thread.getAllStackTraces().keySet());
        List<Callable<Void>> runs = new ArrayList<>();
        for (int seed = 0; seed < RUNS; seed++) {
            runs.add(new Run(seed));
        }
        ExecutorService pool = Executors.newFixedThreadPool(AT_ONCE);
        try {
            for (Future<Void> run : pool.invokeAll(runs)) {
                run.get();
            }
        } finally {
            pool.shutdown();
        }

        assertThat(Thread.getAllStackTraces().keySet())
                .filteredOn(thread -> !before.contains(thread))
                .noneMatch(thread -> thread.getName().startsWith("kerf-"));
        assertThat(statesSeen).contains(SessionState.RUNNING, SessionState.ABORTED, SessionState.FAULTED);
        assertThat(endedLive).as("runs that had something to switch off").hasPositiveValue();
    }

    private final class Run implements Callable<Void>, SessionListener {
        private final int seed;
        private final Random random;
        private final WatchedDrive x = new WatchedDrive(SERVOS, Axis.X, 0);
        private final WatchedDrive z = new WatchedDrive(SERVOS, Axis.Z, 0);
        private final TestPins pins = new TestPins(MACHINE);
        private volatile Consumer<String> onHearing = what -> {};
        private volatile boolean over;
        private volatile Throwable unplanned;

        Run(int seed) {
            this.seed = seed;
            random = new Random(seed);
        }

        @Override
        public Void call() throws InterruptedException {
            Session session = Session.on(Servos.defaults(MACHINE))
                    .drives(Map.of(Axis.X, x, Axis.Z, z))
                    .pins(pins)
                    .listener(this)
                    .start();
            Random lines = new Random(random.nextLong());
            Thread feeder = new Thread(() -> feed(session, lines));
            feeder.start();
            for (int turns = 3 + random.nextInt(12); turns > 0; turns--) {
                Thread.sleep(random.nextInt(70));
                attempt(() -> act(session, feeder));
            }
            endedLive.addAndGet(pins.live ? 1 : 0);
            boolean interrupted = random.nextBoolean();
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
            attempt(session::close);
            assertThat(Thread.interrupted()).isEqualTo(interrupted);
            over = true;
            feeder.join();

            assertThat(unplanned).as("seed %d", seed).isNull();
            assertThat(List.of(x.on, z.on, pins.live)).as("seed %d", seed).containsOnly(false);
            assertThat(x.callers).as("seed %d", seed).hasSize(1).isEqualTo(z.callers);
            assertThat(session.status().state()).isEqualTo(SessionState.CLOSED);
            return null;
        }

        private void feed(Session session, Random lines) {
            for (int fed = 0; !over; fed++) {
                String line = LINES.get(fed < 2 ? fed : lines.nextInt(LINES.size()));
                attempt(() -> {
                    session.feed(line);
                    Thread.sleep(lines.nextInt(30));
                });
            }
        }

        private void act(Session session, Thread feeder) {
            switch (random.nextInt(14)) {
                case 0 -> session.abort();
                case 1 -> session.cancel();
                case 2 -> session.hold();
                case 3 -> session.resume();
                case 4 -> session.home();
                case 5 -> session.setFeedOverride(0.1 + 1.9 * random.nextDouble());
                case 6 -> feeder.interrupt();
                case 7 -> (random.nextBoolean() ? x : z).onCall = throwingIn("position", "apply", "enable", "stop");
                case 8 -> onHearing = throwingIn("tick", "event", "state");
                case 9 -> {
                    Consumer<String> thrower = throwingIn("read", "nothing");
                    pins.more = feedback -> {
                        thrower.accept("read");
                        feedback.inputs().setEmergencyStop(true);
                    };
                }
                case 10 -> session.reset();
                default -> {
                    x.onCall = z.onCall = onHearing = what -> {};
                    pins.more = feedback -> feedback.inputs().setEmergencyStop(false);
                    session.reset();
                }
            }
        }

        private Consumer<String> throwingIn(String... calls) {
            String chosen = calls[random.nextInt(calls.length)];
            return call -> {
                if (call.equals(chosen)) {
                    throw new Planted();
                }
            };
        }

        private void attempt(Action action) {
            try {
                action.run();
            } catch (Planted | InterruptedException | RefusedException planned) {
                return;
            } catch (RuntimeException | Error failure) {
                unplanned = failure;
            }
        }

        @Override
        public void onTick(Tick tick) {
            onHearing.accept("tick");
        }

        @Override
        public void onEvent(Event event) {
            onHearing.accept("event");
        }

        @Override
        public void onState(SessionState state) {
            statesSeen.add(state);
            onHearing.accept("state");
        }
    }

    private interface Action {
        void run() throws InterruptedException;
    }
}
