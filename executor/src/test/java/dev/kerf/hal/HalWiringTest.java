package dev.kerf.hal;

import static dev.kerf.hal.RealHal.await;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.kerf.control.Servos;
import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Equipment;
import dev.kerf.machine.Equipment.Drives;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.run.Fault;
import dev.kerf.run.Session;
import dev.kerf.run.SessionListener;
import dev.kerf.run.SessionState;
import dev.kerf.run.Tick;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Each kind of HAL file in the real HAL, and files that do not fit the machine. */
class HalWiringTest extends HalTestBase {
    @Test
    void theDrivesAreOffFromTheFirstTick() throws Exception {
        try (RealHal hal = new RealHal(folder, HalFile.simulated(SERVOS))) {
            assertThat(hal.is("kerf-enable")).isFalse();
            assertThat(hal.get("kerf-x-fb")).isEqualTo(2);
        }
    }

    @Test
    void aHalThatDoesNotFitIsNamedBeforeAnyMotion() throws Exception {
        try (RealHal hal = load()) {
            assertRefused(hal, MACHINE.toBuilder().period(0.002).build(), "is 1 ms, and the machine's is 2 ms");
            assertRefused(hal, MACHINE.toBuilder().axis(Axis.Y, LIMITS).build(), "kerf-for-y-velocity is not given");
            try (HalOutput first = hal.open(MACHINE)) {
                assertThat(first.start()).isEqualTo(MACHINE.start());
                assertRefused(hal, MACHINE, "another Kerf");
            }
            hal.run("stop");
            assertRefused(hal, MACHINE, "threads are stopped");
        }
    }

    @Test
    void aHalWithNoComponentOrOfTheOldKindIsNamed() throws Exception {
        try (RealHal hal = new RealHal(folder, "loadrt threads name1=servo-thread period1=1000000\nstart\n")) {
            assertRefused(hal, MACHINE, "no HAL is loaded");
            hal.run("newsig kerf-row s32");
            assertRefused(hal, MACHINE, "of the old kind");
        }
    }

    @Test
    void aComponentOfAnotherVersionIsRefused() throws Exception {
        try (RealHal hal = load();
                FileChannel file = FileChannel.open(hal.halcmd.sharedFile(), StandardOpenOption.WRITE)) {
            file.write(
                    ByteBuffer.allocate(Long.BYTES)
                            .order(ByteOrder.nativeOrder())
                            .putLong(0, 7),
                    0);
            assertRefused(hal, MACHINE, "version 7 of Kerf's component");
        }
    }

    /** The port's stand-in runs on an ordinary kernel, so its two threads are made to wait for each other. */
    private static String onSimulatedPort(String file) {
        return file.replaceFirst("hal_parport cfg=.*", "sim_parport names=parport.0")
                .replace(
                        "\nstart\n",
                        "\naddf kerf.wait-for-steps servo-thread 1\naddf kerf.wait-for-servo base-thread 1\nstart\n");
    }

    @Test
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
    void aParallelPortFollowsTheSpeedMapAndRefusesToReverseTheSpindle() throws Exception {
        Drives drives = new Drives(
                Map.of(Axis.X, new Drives.StepTiming(15_000, 0, 0, 0)),
                0,
                List.of(new Drives.SpeedPoint(0, 0.2), new Drives.SpeedPoint(1000, 0.6)));
        Machine machine = MACHINE.toBuilder()
                .equipment(MACHINE.equipment().withDrives(drives))
                .build();
        String file = onSimulatedPort(HalFile.parallelPort(Servos.defaults(machine), "0"));
        try (RealHal hal = new RealHal(folder, file);
                HalOutput output = hal.open(machine);
                Session session = Session.on(machine).output(output).start()) {
            assertThat(hal.get("kerf-duty")).isZero();
            feed(session, "M3 S500", "G0 X1", "G4 P0.1");
            finish(session);
            assertThat(hal.get("kerf-duty")).isCloseTo(0.4, within(1e-5));
            assertThat(hal.halcmd.ask("getp stepgen.0.counts").get(0).get(0)).isEqualTo("-80");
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
    void aPidWithTheTunedGainsFollowsItsMass() throws Exception {
        try (RealHal hal = new RealHal(folder, HalFile.pid(SERVOS));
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
    void theParallelPortsPinsCarryTheStepsAndTheSpindleAndStopTheMachine() throws Exception {
        String file = onSimulatedPort(HalFile.parallelPort(SERVOS, "0x378"));
        try (RealHal hal = new RealHal(folder, file);
                HalOutput output = hal.open(MACHINE);
                Session session = start(output)) {

            feed(session, "M3 S1000", "G0 X1", "G4 P0.1");
            finish(session);
            assertThat(hal.halcmd.ask("getp stepgen.0.counts").get(0).get(0)).isEqualTo("-80");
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
