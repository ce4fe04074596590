package dev.kerf.hal;

import static dev.kerf.hal.RealHal.await;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.kerf.control.Servos;
import dev.kerf.gcode.Answer;
import dev.kerf.hal.RealHal.Sample;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Machine;
import dev.kerf.machine.RefusedException;
import dev.kerf.machine.Spindle;
import dev.kerf.run.Fault;
import dev.kerf.run.OutputFault;
import dev.kerf.run.Session;
import dev.kerf.run.SessionState;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Sessions on the real HAL, with its step generators and every default. */
class HalOutputTest extends HalTestBase {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            sets kerf-estop 1               | kerf-estop    | EMERGENCY_STOP  | emergency stop
            sets kerf-fault 1               | kerf-fault    | OUTPUT          | kerf-fault
            setp kerf.x.range.max 0         | kerf-x-limit  | LIMIT_SWITCH    | limit switch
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
    void aFollowingErrorDropsTheDrivesOnItsOwnTick() throws Exception {
        try (RealHal hal = load("f kerf-x-cmd", "f kerf-x-fb");
                HalOutput output = hal.open(MACHINE);
                Session session = start(output)) {
            hal.run("setp stepgen.0.maxvel 50");
            feed(session, "G1 X800 F6000");

            assertThat(session.finish()).isEqualTo(SessionState.FAULTED);
            assertThat(session.status().fault().orElseThrow().kind()).isEqualTo(Fault.Kind.FOLLOWING_ERROR);
            List<Sample> ticks = hal.recordUntil(tick -> !tick.is("kerf-enable"));
            int dropped = first(ticks, tick -> !tick.is("kerf-enable"));
            // The feedback answers the command of the tick before.
            IntToDoubleFunction error = tick ->
                    ticks.get(tick - 1).get("kerf-x-cmd") - ticks.get(tick).get("kerf-x-fb");
            assertThat(error.applyAsDouble(dropped))
                    .isGreaterThan(SERVOS.get(Axis.X).maxFollowingError());
            assertThat(error.applyAsDouble(dropped - 1))
                    .isLessThanOrEqualTo(SERVOS.get(Axis.X).maxFollowingError());
        }
    }

    @Test
    void nothingMovesUntilTheDrivesAreReadyAndLosingThatIsAFault() throws Exception {
        try (RealHal hal = load();
                HalOutput output = hal.open(MACHINE)) {
            hal.run("sets kerf-ready 0");
            assertThatThrownBy(() -> start(output)).hasMessageContaining("have not raised kerf-ready");
            await(() -> !hal.is("kerf-enable"));

            CompletableFuture<Session> starting = CompletableFuture.supplyAsync(() -> start(output));
            await(() -> hal.is("kerf-enable"));
            assertThat(starting).isNotDone();
            hal.run("sets kerf-ready 1");
            try (Session session = starting.get()) {
                feed(session, "G0 X3");
                finish(session);
                hal.run("sets kerf-ready 0");
                await(() -> session.status().state() == SessionState.FAULTED);
                assertThat(session.status().fault().orElseThrow().detail()).contains("no longer ready");
            }
        }
    }

    /** The spindle is an integrator of S, which the test holds at rest at first. */
    @Test
    void aCutWaitsForTheSpindlesEncoder() throws Exception {
        Spindle spindle = new Spindle(1000, 0.001, 5, Double.POSITIVE_INFINITY, 0, 0, 0, 4096);
        Machine machine = MACHINE.toBuilder()
                .equipment(MACHINE.equipment().withSpindle(spindle))
                .build();
        String file = HalFile.simulated(Servos.defaults(machine)).replace("\nstart\n", """

                loadrt integ names=rotor
                addf rotor servo-thread
                setp rotor.gain 0
                net kerf-spindle rotor.in
                net kerf-spindle-revs rotor.out
                start
                """);
        try (RealHal hal = new RealHal(folder, file)) {
            assertThatThrownBy(() -> hal.open(MACHINE)).hasMessageContaining("needs a [spindle]");
            try (HalOutput output = hal.open(machine);
                    Session session = Session.on(machine).output(output).start()) {
                double began = session.status().time();
                feed(session, "M3 S600", "G1 X5 F600");
                await(() -> session.status().time() > began + 1.5);
                assertThat(session.status().position().x()).isEqualTo(2);
                hal.run("setp rotor.gain " + 1 / 60.0);
                finish(session);
                assertThat(session.status().position().x()).isEqualTo(5);
            }
        }
    }

    @Test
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
            await(() -> !hal.is("kerf-enable"));
        }
    }

    @Test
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
            feed(session, "G0 X-50");
            assertThat(session.finish()).isEqualTo(SessionState.FAULTED);
        }
    }

    @Test
    void aHoldDoesNotWaitForTheLead() throws Exception {
        try (RealHal hal = load();
                HalOutput output = hal.open(MACHINE);
                Session session = start(output)) {
            feed(session, "G1 X800 F6000");
            double least = Double.POSITIVE_INFINITY;
            // The best of several, since the computer may stall in any one.
            for (int hold = 0; hold < 5; hold++) {
                await(() -> session.status().speed() > 99.9);
                double from = session.status().position().x();
                session.hold();
                await(() -> session.status().state() == SessionState.HELD);
                least = Math.min(least, session.status().position().x() - from);
                session.resume();
            }
            // Braking from 100 mm/s takes 5 mm, and the lead would add 25 mm.
            assertThat(least).isBetween(5.0, 15.0);
        }
    }

    @Test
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
    void outputsAndInputsHaveTheirSignalsAndWhatHalLacksIsRefused() throws Exception {
        List<String> on = List.of("kerf-ccw", "kerf-flood", "kerf-dout7");
        try (RealHal hal = load();
                HalOutput output = hal.open(MACHINE);
                Session session = start(output)) {
            hal.run("sets kerf-din6 1");
            hal.run("sets kerf-ain1 2.5");
            feed(session, "M4 S300 M8", "M64 P7", "M66 E1 L0", "M68 E1 Q[2 * #5399]", "M66 P6 L0", "M68 E0 Q#5399");
            finish(session);

            for (String signal : List.of(
                    "kerf-cw", "kerf-ccw", "kerf-mist", "kerf-flood", "kerf-dout0", "kerf-dout6", "kerf-dout7")) {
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
}
