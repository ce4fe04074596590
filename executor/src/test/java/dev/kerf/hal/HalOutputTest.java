package dev.kerf.hal;

import static dev.kerf.hal.RealHal.await;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.kerf.control.Servos;
import dev.kerf.gcode.Answer;
import dev.kerf.hal.RealHal.Sample;
import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Equipment;
import dev.kerf.machine.Equipment.Drives;
import dev.kerf.machine.Equipment.Homing;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.machine.RefusedException;
import dev.kerf.machine.Simulation;
import dev.kerf.machine.Simulation.Range;
import dev.kerf.run.Fault;
import dev.kerf.run.OutputFault;
import dev.kerf.run.Session;
import dev.kerf.run.SessionListener;
import dev.kerf.run.SessionState;
import dev.kerf.run.Tick;
import java.io.IOException;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.api.parallel.ResourceAccessMode;
import org.junit.jupiter.api.parallel.ResourceLock;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Sessions on the real HAL. Its threads may stall here, so delays are counted in its own ticks. Step generators have a second
 * thread, which catches up from a stall at its own pace. So most tests use the file with a pid, which has only one.
 */
@Timeout(60)
@Tag("hal")
class HalOutputTest {
    /** A test that mostly waits for the lead, and runs beside others of its kind, each on its own HAL. */
    @Retention(RetentionPolicy.RUNTIME)
    @Execution(ExecutionMode.CONCURRENT)
    @ResourceLock(value = PROCESSORS, mode = ResourceAccessMode.READ)
    private @interface SideBySide {}

    /** A test that needs its threads to be on time takes this lock, and runs alone. */
    private static final String PROCESSORS = "processors";

    private static final AxisLimits LIMITS = AxisLimits.of(100, 2000, 40_000);

    /** It starts at X2. Its home switch closes at X-1 and is given X-11, so homing shifts it by -10. */
    private static final Machine MACHINE = Machine.builder()
            .axis(Axis.X, LIMITS.withTravel(-100, 1000))
            .start(Position.of(2))
            .equipment(Equipment.NONE
                    .withSteps(Axis.X, 80)
                    .withMaxSpindleSpeed(1000)
                    .withHoming(Axis.X, new Homing(-20, 5, 0.5, -11, -10, 0))
                    .withSimulation(new Simulation(
                            Map.of(Axis.X, -1.0),
                            Map.of(Axis.X, new Range(-1, 900)),
                            Map.of(Axis.X, new Range(1.5, 1.9)))))
            .build();

    private static final Servos SERVOS = Servos.defaults(MACHINE);

    @TempDir
    Path folder;

    private RealHal load(String... signals) throws IOException {
        return new RealHal(folder, HalFile.simulated(SERVOS), signals);
    }

    private static Session start(HalOutput output) {
        return Session.on(MACHINE).output(output).start();
    }

    private static void feed(Session session, String... lines) throws InterruptedException {
        for (String line : lines) {
            assertThat(session.feed(line))
                    .as("%s in %s", line, session.status())
                    .isTrue();
        }
    }

    private static void finish(Session session) throws InterruptedException {
        assertThat(session.finish()).as("%s", session.status()).isEqualTo(SessionState.IDLE);
    }

    private static int first(List<Sample> ticks, Predicate<Sample> test) {
        return IntStream.range(0, ticks.size())
                .filter(tick -> test.test(ticks.get(tick)))
                .findFirst()
                .orElseThrow();
    }

    @ParameterizedTest
    @SideBySide
    @CsvSource(delimiter = '|', textBlock = """
            sets kerf-estop 1               | kerf-estop    | EMERGENCY_STOP  | emergency stop
            sets kerf-fault 1               | kerf-fault    | OUTPUT          | kerf-fault
            setp kerf.x.range.max 0         | kerf-x-limit  | LIMIT_SWITCH    | limit switch
            setp kerf.x.pos.gain 0          | kerf-x-ferror | FOLLOWING_ERROR | following error
            """)
    void eachCauseDropsTheDrivesAndTheSpindleOnItsOwnTick(String command, String signal, Fault.Kind kind, String words)
            throws Exception {
        try (RealHal hal = load("b " + signal, "f kerf-spindle", "b kerf-cw");
                HalOutput output = hal.open(MACHINE);
                Session session = start(output)) {
            feed(session, "M3 S500", "G1 X800 F6000");
            await(() -> session.status().actual().x() > 3);
            hal.run(command);

            assertThat(session.finish()).isEqualTo(SessionState.FAULTED);
            Fault fault = session.status().fault().orElseThrow();
            assertThat(fault.kind()).isEqualTo(kind);
            assertThat(fault.toString()).contains("line 2", words);
            List<Sample> ticks = hal.recordUntil(tick -> tick.is(signal));
            int caused = first(ticks, tick -> tick.is(signal));
            assertThat(ticks.get(caused - 1).get("kerf-spindle")).isEqualTo(500);
            // A signal that is set by hand can change in the middle of a period.
            assertThat(first(ticks, tick -> !tick.is("kerf-enable")) - caused).isBetween(0, 1);
            assertThat(ticks.subList(caused + 1, ticks.size()))
                    .noneMatch(tick -> tick.is("kerf-enable") || tick.is("kerf-spindle") || tick.is("kerf-cw"));
        }
    }

    @Test
    @SideBySide
    void theLatchHoldsUntilAResetAndAResetNeedsTheStopReleased() throws Exception {
        try (RealHal hal = load();
                HalOutput output = hal.open(MACHINE)) {
            hal.run("sets kerf-estop 1");
            assertThatThrownBy(() -> start(output))
                    .isInstanceOf(OutputFault.class)
                    .hasMessageContaining("emergency");
            hal.run("sets kerf-estop 0");
            try (Session session = start(output)) {
                hal.run("sets kerf-estop 1");
                await(() -> session.status().state() == SessionState.FAULTED);
                session.reset();
                assertThat(session.status().state()).isEqualTo(SessionState.FAULTED);
                hal.run("sets kerf-estop 0");
                assertThat(hal.is("kerf-enable")).isFalse();

                session.reset();
                feed(session, "G0 X3");
                finish(session);
                assertThat(hal.get("kerf-x-fb")).isCloseTo(3, within(0.0125));
            }
            assertThat(hal.is("kerf-enable")).isFalse();
        }
    }

    @Test
    @SideBySide
    void afterAResetAnAxisMayLeaveItsLimitSwitch() throws Exception {
        try (RealHal hal = load();
                HalOutput output = hal.open(MACHINE);
                Session session = start(output)) {
            feed(session, "G0 X-50");
            assertThat(session.finish()).isEqualTo(SessionState.FAULTED);
            session.reset();
            assertThat(session.status().position().x()).isBetween(-10.0, -1.0);
            feed(session, "G0 X0");
            finish(session);
            await(() -> !session.signals().overridesLimit(Axis.X));
            assertThat(hal.is("kerf-x-limit-override")).isFalse();
        }
    }

    @Test
    @ResourceLock(PROCESSORS)
    void aHoldReachesRestWithinTheLeadAndAQuarterSecond() throws Exception {
        try (RealHal hal = load("f kerf-x-cmd", "b kerf-din0");
                HalOutput output = hal.open(MACHINE);
                Session session = start(output)) {
            feed(session, "G1 X800 F6000");
            await(() -> session.status().actual().x() > 20);
            // The mark comes first, so the count errs on the long side.
            hal.run("sets kerf-din0 1");
            session.hold();
            await(() -> session.status().state() != SessionState.HOLDING);
            assertThat(session.status().state()).isEqualTo(SessionState.HELD);

            double rest = session.status().position().x();
            Predicate<Sample> rests = tick -> Math.abs(tick.get("kerf-x-cmd") - rest) < 1e-6;
            List<Sample> ticks = hal.recordUntil(rests);
            int taken = first(ticks, rests) - first(ticks, tick -> tick.is("kerf-din0"));
            System.out.println("A hold from 100 mm/s took " + taken + " ticks");
            assertThat(taken).isBetween(90, 150);
        }
    }

    @Test
    @SideBySide
    void itHomesOnASwitchThatIsALimitTooAndProbesAndTheNextSessionStartsThere() throws Exception {
        try (RealHal hal = load()) {
            try (HalOutput output = hal.open(MACHINE);
                    Session session = start(output)) {
                assertThat(session.status().position().x()).isEqualTo(2);
                assertThat(session.home()).isTrue();
                finish(session);
                assertThat(hal.get("kerf-x-fb")).isCloseTo(0, within(0.05));

                feed(session, "G38.2 X0 F300");
                Answer.Probe probe = (Answer.Probe) session.awaitAnswer().orElseThrow();
                assertThat(probe.at().x()).isCloseTo(-8.5, within(0.05));
                feed(session, "G0 X-9");
                finish(session);
            }
            try (HalOutput output = hal.open(MACHINE);
                    Session session = start(output)) {
                assertThat(output.start().x()).isCloseTo(-9, within(0.0125));
                assertThat(session.status().position()).isEqualTo(output.start());
            }
        }
    }

    @Test
    @SideBySide
    void outputsAndInputsHaveTheirSignalsAndWhatHalLacksIsRefused() throws Exception {
        List<String> on = List.of("kerf-ccw", "kerf-flood", "kerf-dout7");
        try (RealHal hal = load();
                HalOutput output = hal.open(MACHINE);
                Session session = start(output)) {
            hal.run("sets kerf-din6 1");
            hal.run("sets kerf-ain1 2.5");
            feed(session, "M4 S300 M8", "M64 P7", "M66 E1 L0", "M68 E1 Q[2 * #5399]", "M66 P6 L0", "M68 E0 Q#5399");
            finish(session);

            for (String signal : List.of("kerf-cw")) {
                assertThat(hal.is(signal)).as(signal).isEqualTo(on.contains(signal));
            }
            assertThat(hal.get("kerf-spindle")).isEqualTo(-300);
            assertThat(hal.get("kerf-aout0")).isEqualTo(1);
            assertThat(hal.get("kerf-aout1")).isEqualTo(5);
            Map.of(
                            "G33 X9 K1", "G33 cuts a thread",
                            "G33.1 X9 K1", "G33.1 cuts a thread",
                            "G19 G74 X-5 R1 F100", "G74 cuts a thread",
                            "M19", "needs the spindle's angle",
                            "M13", "M13",
                            "M64 P8", "from 0 to 7",
                            "M66 E2 L0", "from 0 to 1")
                    .forEach((line, words) -> assertThatThrownBy(() -> session.feed(line))
                            .isInstanceOf(RefusedException.class)
                            .hasMessageContaining(words));
        }
    }

    @Test
    @ResourceLock(PROCESSORS)
    void theDrivesAreOffFromTheFirstTick() throws Exception {
        try (RealHal hal = new RealHal(folder, HalFile.simulated(SERVOS))) {
            assertThat(hal.is("kerf-enable")).isFalse();
            assertThat(hal.get("kerf-x-fb")).isEqualTo(2);
        }
    }

    @Test
    @SideBySide
    void aHalThatDoesNotFitIsNamedBeforeAnyMotion() throws Exception {
        try (RealHal hal = load()) {
            assertRefused(hal, MACHINE.toBuilder().period(0.002).build(), "is 1 ms, and the machine's is 2 ms");
            assertRefused(hal, MACHINE.toBuilder().axis(Axis.Y, LIMITS).build(), "should carry kerf-y-cmd");
            try (HalOutput first = hal.open(MACHINE)) {
                assertThat(first.start()).isEqualTo(MACHINE.start());
                assertRefused(hal, MACHINE, "another Kerf");
            }
            hal.run("stop");
            assertRefused(hal, MACHINE, "threads are stopped");
            hal.run("unlinkp wsum.0.bit.0.in");
            assertRefused(hal, MACHINE, "should carry kerf-estop, but carries nothing");
            hal.run("delf streamer.0 servo-thread");
            assertRefused(hal, MACHINE, "no HAL is loaded");
        }
    }

    @Test
    @SideBySide
    void aHalFileThatWasPrintedForOtherLimitsOrStepsIsRefused() throws Exception {
        Equipment own = MACHINE.equipment();
        Map<String, Machine.Builder> others = Map.of(
                "kerf-for-x-steps is 80, and the machine's is -80",
                MACHINE.toBuilder().equipment(own.withSteps(Axis.X, -80)),
                "kerf-for-x-velocity is 100, and the machine's is 100.1",
                MACHINE.toBuilder()
                        .axis(Axis.X, AxisLimits.of(100.1, 2000, 40_000).withTravel(-100, 1000)),
                "kerf-for-x-min is -100, and the machine's is not given",
                MACHINE.toBuilder().axis(Axis.X, LIMITS),
                "kerf-for-x-start is 2,",
                MACHINE.toBuilder().start(Position.ZERO),
                "kerf-for-max-spindle-speed is 1000,",
                MACHINE.toBuilder().equipment(own.withMaxSpindleSpeed(255)));
        try (RealHal hal = load()) {
            for (Map.Entry<String, Machine.Builder> other : others.entrySet()) {
                assertRefused(hal, other.getValue().build(), other.getKey());
            }
        }
    }

    @Test
    @ResourceLock(PROCESSORS)
    void aParallelPortFollowsTheSpeedMapAndRefusesToReverseTheSpindle() throws Exception {
        Drives drives = new Drives(
                Map.of(Axis.X, new Drives.StepTiming(15_000, 0, 0, 0)),
                0,
                List.of(new Drives.SpeedPoint(0, 0.2), new Drives.SpeedPoint(1000, 0.6)));
        Machine machine = MACHINE.toBuilder()
                .equipment(MACHINE.equipment().withDrives(drives))
                .build();
        String file = HalFile.parallelPort(
                        Servos.defaults(machine).withEach(servo -> servo.maxFollowingError(100)), "0")
                .replace("hal_parport cfg=\"0 out\"", "sim_parport names=parport.0");
        try (RealHal hal = new RealHal(folder, file);
                HalOutput output = hal.open(machine);
                Session session = Session.on(machine).output(output).start()) {
            assertThat(hal.get("kerf-duty")).isZero();
            feed(session, "M3 S500", "G0 X1", "G4 P1");
            finish(session);
            assertThat(hal.get("kerf-duty")).isCloseTo(0.4, within(1e-5));
            assertThat(hal.halcmd.ask("getp stepgen.0.counts").get(0).get(0)).isIn("-80", "-81");
            assertThatThrownBy(() -> session.feed("M4")).hasMessageContaining("wire kerf-ccw");
        }
    }

    private static void assertRefused(RealHal hal, Machine machine, String words) throws IOException {
        assertThatThrownBy(() -> hal.open(machine))
                .isInstanceOf(IOException.class)
                .hasMessageContaining(words);
        assertThat(hal.is("kerf-enable")).isFalse();
    }

    @Test
    @SideBySide
    void aPidWithTheTunedGainsFollowsItsMass() throws Exception {
        try (RealHal hal = load();
                HalOutput output = hal.open(MACHINE)) {
            List<Double> commanded = new ArrayList<>();
            Session session = Session.on(MACHINE)
                    .output(output)
                    .listener(new SessionListener() {
                        @Override
                        public void onTick(Tick tick) {
                            commanded.add(tick.setpoint().position(Axis.X));
                        }
                    })
                    .start();
            try (session) {
                feed(session, "G0 X30");
                finish(session);
            }
            double acceleration = IntStream.range(2, commanded.size())
                            .mapToDouble(
                                    k -> Math.abs(commanded.get(k) - 2 * commanded.get(k - 1) + commanded.get(k - 2)))
                            .max()
                            .orElseThrow()
                    / (MACHINE.period() * MACHINE.period());
            assertThat(acceleration).isBetween(0.9 * LIMITS.acceleration(), LIMITS.acceleration());
            double force = SERVOS.get(Axis.X).plant().inertia() * acceleration / 1000;
            assertThat(session.result().axes().get(Axis.X).peakEffort().value()).isCloseTo(force, within(0.01 * force));
            assertThat(session.result().maxFollowingError().value()).isLessThan(0.001);
        }
    }

    /** LinuxCNC's own stand-in has the pins of the port's driver, which cannot be loaded without a port. */
    @Test
    @ResourceLock(PROCESSORS)
    void theParallelPortsPinsCarryTheStepsAndTheSpindleAndStopTheMachine() throws Exception {
        String file = HalFile.parallelPort(SERVOS, "0x378")
                .replace("hal_parport cfg=\"0x378 out\"", "sim_parport names=parport.0");
        try (RealHal hal = new RealHal(folder, file);
                HalOutput output = hal.open(MACHINE);
                Session session = start(output)) {
            // The dwell lets steps that have fallen behind arrive.
            feed(session, "M3 S1000", "G0 X1", "G4 P1");
            finish(session);
            assertThat(hal.halcmd.ask("getp stepgen.0.counts").get(0).get(0)).isIn("-80", "-81");
            for (String pin : List.of("01", "14", "17")) {
                assertThat(hal.halcmd.ask("getp parport.0.pin-" + pin + "-out-fake"))
                        .contains(List.of("TRUE"));
            }
            assertThat(hal.halcmd.ask("show pin parport.0.pin-02-out").get(0)).contains("kerf-x-step");

            hal.run("setp parport.0.pin-10-in-fake 1");
            await(() -> session.status().state() == SessionState.FAULTED);
            assertThat(session.status().fault().orElseThrow().kind()).isEqualTo(Fault.Kind.EMERGENCY_STOP);
            for (String pin : List.of("01", "14", "16", "17")) {
                assertThat(hal.halcmd.ask("getp parport.0.pin-" + pin + "-out-fake"))
                        .contains(List.of("FALSE"));
            }
        }
    }
}
