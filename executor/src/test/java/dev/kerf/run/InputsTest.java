package dev.kerf.run;

import static dev.kerf.run.SessionState.ABORTED;
import static dev.kerf.run.SessionState.FAULTED;
import static dev.kerf.run.SessionState.HELD;
import static dev.kerf.run.SessionState.IDLE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.kerf.control.Servos;
import dev.kerf.drive.SimulatedAxis;
import dev.kerf.gcode.Answer;
import dev.kerf.gcode.Answer.Outcome;
import dev.kerf.gcode.Event;
import dev.kerf.gcode.Setup;
import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Equipment;
import dev.kerf.machine.Equipment.Homing;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.machine.RefusedException;
import dev.kerf.machine.Simulation;
import dev.kerf.machine.Simulation.Range;
import dev.kerf.plan.Setpoint;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The parameter {@code delay} is the ticks by which the output answers late; 0 is the force loop. */
@Timeout(120)
class InputsTest {
    private static final double PLATE = -2.34567;
    private static final double SWITCH = -3.21;
    private static final double LATCH = 2;
    private static final AxisLimits LIMITS = AxisLimits.of(250, 2000, 40_000);
    private static final Equipment EQUIPMENT = Equipment.NONE
            .withHoming(Axis.X, new Homing(-50, LATCH, 0.5, -1, 0, 0))
            .withSimulation(new Simulation(
                    Map.of(Axis.X, SWITCH),
                    Map.of(Axis.X, new Range(SWITCH, 60)),
                    Map.of(Axis.Z, new Range(Double.NEGATIVE_INFINITY, PLATE))));
    static final Machine MACHINE = Machine.builder()
            .axis(Axis.X, LIMITS.withTravel(0, 100))
            .axis(Axis.Z, LIMITS)
            .equipment(EQUIPMENT)
            .build();

    private final TestPins pins = new TestPins(MACHINE);

    private static List<String> messages(SessionRig rig) {
        return rig.events.stream()
                .filter(event -> event.kind() == Event.Kind.MESSAGE)
                .map(event -> ((Event.Message) event).text())
                .toList();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 200})
    void aProbeFindsThePlateWithinATicksTravel(int delay) throws InterruptedException {
        SessionRig rig = pins.rig(MACHINE, delay);
        rig.session.setFeedOverride(2);
        Random random = new Random(1);
        for (int i = 0; i < 10; i++) {
            rig.feed("G0 Z" + (PLATE + 0.2 + random.nextDouble() / 2) + "\nG38.2 Z-9 F100");
            assertThat(rig.session.finish()).isEqualTo(IDLE);
            Answer.Probe probe = rig.session.lastProbe().orElseThrow();
            assertThat(PLATE - probe.at().z()).isBetween(0.0, 100 / 60e3);
            assertThat(probe.at().z() - probe.rest().z()).isBetween(0.0, (delay + 30) * 100 / 60e3);
            assertThat(rig.last()).isEqualTo(probe.rest());
        }
        rig.assertLimitsHeld();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 200})
    void theNextLineHasTheProbesParametersAndStartsWhereItStopped(int delay) throws InterruptedException {
        SessionRig rig = pins.rig(MACHINE, delay)
                .feed("G10 L2 P1 Z1\nG38.3 Z-9 F300\n#1=#5063\n(DEBUG,#5070)\nG38.5 Z5\nG0 X[#5063-#1+1] Z[#1+3]");
        rig.feed("G38.3 Z[#1+2.5]\n(DEBUG,#5070)\nG31 Z-9\nG31 Z-9\nG91 G0 Z2")
                .session
                .finish();

        assertThat(messages(rig)).containsExactly("1.000000", "0.000000");
        assertThat(rig.last().x()).isCloseTo(1, within(0.01));
        assertThat(rig.answers)
                .map(answer -> ((Answer.Probe) answer).outcome())
                .containsExactly(
                        Outcome.TRIPPED, Outcome.TRIPPED, Outcome.MISSED, Outcome.TRIPPED, Outcome.TRIPPED_AT_START);
        // The increment is added in work coordinates, which may round the last bit another way.
        assertThat(rig.last().z())
                .isCloseTo(rig.session.lastProbe().orElseThrow().rest().z() + 2, within(1e-14));
    }

    @ParameterizedTest
    @CsvSource({"G38.2 Z-1 F600, MISSED, -1", "G38.5 Z1 F600, TRIPPED_AT_START, 0"})
    void aProbeThatFailsAbortsBeforeAnythingMoreMoves(String line, Outcome outcome, double z)
            throws InterruptedException {
        SessionRig rig = pins.rig(MACHINE, 0).feed("M3 S100\n" + line);

        assertThat(rig.session.feed("G0 Z-17")).isFalse();
        assertThat(rig.session.finish()).isEqualTo(ABORTED);
        assertThat(rig.session.pollAnswer())
                .contains(new Answer.Probe(2, outcome, true, Position.of(0, 0, z), Position.of(0, 0, z)));
        assertThat(rig.session.pollAnswer()).isEmpty();
        assertThat(rig.last().z()).isEqualTo(z);
    }

    @Test
    void aProbeCanBeHeldAndGoesOn() throws InterruptedException {
        SessionRig rig = pins.rig(MACHINE, 0).feed("G38.2 Z-9 F600").tick(150);
        rig.session.hold();
        assertThat(rig.session.finish()).isEqualTo(HELD);
        assertThat(rig.session.status().room()).isZero();
        rig.session.resume();

        assertThat(((Answer.Probe) rig.session.awaitAnswer().orElseThrow()).at().z())
                .isBetween(PLATE - 0.01, PLATE);
    }

    @Test
    void withNothingToStopItAProbeIsRefused() {
        Servos servos = Servos.defaults(MACHINE);
        Session session = Session.on(servos)
                .setup(Setup.builder().signals(true).build())
                .drives(Map.of(
                        Axis.X, new SimulatedAxis(servos.get(Axis.X), 0),
                        Axis.Z, new SimulatedAxis(servos.get(Axis.Z), 0)))
                .stepped();

        assertThatThrownBy(() -> session.feed("G38.2 Z-1 F60"))
                .isInstanceOf(RefusedException.class)
                .hasMessageContaining("pins");
        assertThatThrownBy(session::home).hasMessageContaining("pins");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 200})
    void homingFromTenPlacesRepeatsWithinATicksTravel(int delay) throws InterruptedException {
        Random random = new Random(2);
        DoubleSummaryStatistics parked = new DoubleSummaryStatistics();
        for (int i = 0; i < 10; i++) {
            Machine machine = MACHINE.toBuilder()
                    .start(Position.of(30 * random.nextDouble()))
                    .build();
            SessionRig rig = pins.rig(machine, delay);
            assertThat(rig.session.home()).isTrue();
            assertThat(rig.session.home()).isFalse();
            assertThat(rig.session.finish()).isEqualTo(IDLE);
            assertThat(rig.session.status().position()).isEqualTo(Position.ZERO);
            assertThat(rig.tick(50).session.status().actual().x()).isCloseTo(0, within(1e-5));
            parked.accept(pins.trueX);
            rig.feed("G91 G0 X5").session.finish();
            assertThat(pins.trueX).isCloseTo(SWITCH + 6, within(0.01));
        }
        assertThat(parked.getMin()).isGreaterThan(SWITCH + 1 - LATCH * MACHINE.period() - 1e-5);
        assertThat(parked.getMax()).isLessThan(SWITCH + 1 + 1e-5);
        assertThat(parked.getMax() - parked.getMin()).isLessThanOrEqualTo(LATCH * MACHINE.period());
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 200})
    void homingCanLatchWhereTheSwitchOpensAndParkAtItsOwnSpeed(int delay) throws InterruptedException {
        Homing homing = new Homing(-10, LATCH, 0.5, -1, 4, 0, true, 3);
        SessionRig rig = pins.rig(
                MACHINE.toBuilder()
                        .equipment(EQUIPMENT.withHoming(Axis.X, homing))
                        .build(),
                delay);
        assertThat(rig.session.status().unhomed()).containsExactly(Axis.X);
        rig.session.home();

        assertThat(rig.session.finish()).isEqualTo(IDLE);
        assertThat(rig.session.status().unhomed()).isEmpty();
        assertThat(rig.speed(rig.positions.size() - 700)).isCloseTo(3, within(0.01));
        rig.tick(50);
        assertThat(pins.trueX).isBetween(SWITCH + 5 - 1e-5, SWITCH + 5 + LATCH * MACHINE.period() + 1e-5);
    }

    @Test
    void axesAreHomedInOrderEvenFromOnTheirSwitches() throws InterruptedException {
        Machine machine = MACHINE.toBuilder()
                .equipment(EQUIPMENT.withHoming(Axis.Z, new Homing(20, LATCH, 0.5, -1, -2, -1)))
                .start(Position.of(5))
                .build();
        SessionRig rig = new SessionRig(Session.on(machine));
        rig.session.home();

        assertThat(rig.session.finish()).isEqualTo(IDLE);
        assertThat(rig.last()).isEqualTo(Position.of(0, 0, -2));
        assertThat(rig.positions).allMatch(at -> at.x() == 5 || at.z() == -2);
    }

    @ParameterizedTest
    @CsvSource({"false, HOME_NOT_FOUND", "true, HOME_NOT_CLEARED"})
    void aHomeSwitchThatIsStuckIsAFault(boolean closed, Fault.Kind kind) throws InterruptedException {
        pins.more = feedback -> {
            feedback.inputs().setHome(Axis.X, closed);
            feedback.inputs().setLimit(Axis.X, false);
        };
        SessionRig rig = pins.rig(MACHINE, 0);
        rig.session.home();

        assertThat(rig.session.finish()).isEqualTo(FAULTED);
        assertThat(rig.session.status().fault().orElseThrow().kind()).isEqualTo(kind);
        rig.session.reset();
        assertThat(rig.feed("G0 X20").session.finish()).isEqualTo(IDLE);
    }

    @Test
    void homingStopsAtALimitSwitchThatIsNotItsHomeSwitch() throws InterruptedException {
        pins.more = feedback -> feedback.inputs().setHome(Axis.X, false);
        SessionRig rig = pins.rig(MACHINE, 0);
        rig.session.home();

        assertThat(rig.session.finish()).isEqualTo(FAULTED);
        assertThat(rig.session.status().fault().orElseThrow().kind()).isEqualTo(Fault.Kind.LIMIT_SWITCH);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 200})
    void aLimitSwitchFaultsAndThenLetsTheAxisOnlyMoveOff(int delay) throws InterruptedException {
        SessionRig rig = pins.rig(MACHINE, delay).feed("G0 X55\nG1 X61 F1200\nX70");

        assertThat(rig.session.finish()).isEqualTo(FAULTED);
        assertThat(rig.session.status().fault().orElseThrow().toString())
                .matches("X axis fault at .* s, line 2: a limit switch is pressed");
        assertThat(rig.last().x()).isBetween(60 - 1e-3, 60.021);
        rig.session.reset();
        assertThat(rig.tick(delay + 50).session.status().state()).isEqualTo(IDLE);
        assertThat(pins.overridesX).isTrue();
        assertThat(rig.feed("G0 X65").session.finish()).isEqualTo(FAULTED);
        rig.session.reset();
        assertThat(rig.feed("G0 X50").session.finish()).isEqualTo(IDLE);
        assertThat(pins.overridesX).isFalse();
    }

    @Test
    void theEmergencyStopFaultsOnItsTickAndBlocksAReset() throws InterruptedException {
        SessionRig rig = pins.rig(MACHINE, 0).feed("M3 S900 M8\nG1 X50 F600").tick(300);
        assertThat(pins.live).isTrue();
        pins.more = feedback -> feedback.inputs().setEmergencyStop(true);

        rig.tick(1);
        assertThat(pins.live).isFalse();
        assertThat(rig.session.finish()).isEqualTo(FAULTED);
        assertThat(rig.session.status().fault().orElseThrow().toString())
                .isEqualTo("machine fault at 0.298 s, line 2: the emergency stop is pressed");
        rig.session.reset();
        assertThat(rig.session.status().state()).isEqualTo(FAULTED);
        pins.more = feedback -> feedback.inputs().setEmergencyStop(false);
        rig.session.reset();
        assertThat(rig.feed("G0 X1").session.finish()).isEqualTo(IDLE);
        assertThat(pins.live).isFalse();
    }

    /** Input 3 is low, but high for tick 1000 alone; input 4 is always high. */
    @ParameterizedTest
    @CsvSource({
        "P3 L3 Q5, 1, 1000",
        "P3 L1 Q5, 1, 1000",
        "P3 L2 Q5, 0, 1001",
        "P3 L4 Q5, 0, 0",
        "P3 L0, 0, 0",
        "P4, 1, 0",
        "P4 L1 Q1, -1, 1200",
        "P4 L4 Q1, -1, 1200",
        "E2 L0, 2.5, 0"
    })
    void m66WaitsForItsInputAtRest(String words, double value, int until) throws InterruptedException {
        for (int delay : List.of(0, 50)) {
            pins.more = feedback -> {
                feedback.inputs().setDigital(3, feedback.tick() == 1000);
                feedback.inputs().setDigital(4, true);
                feedback.inputs().setAnalog(2, 2.5);
            };
            SessionRig rig = pins.rig(MACHINE, delay).feed("G1 X10 F3000\nM66 " + words + "\nG1 X[20+#5399]");
            rig.session.finish();

            assertThat(rig.last().x()).isEqualTo(20 + value);
            assertThat(rig.positions.lastIndexOf(Position.of(10))).isBetween(until, Math.max(until, 300) + 400);
        }
    }

    @ParameterizedTest
    @CsvSource({"M66 P3 L3, Q", "M66 P3 L5 Q1, L", "M66 E1 L3 Q1, analog", "M64 P64, 63", "M68 E0, Q", "M67 P1 Q1, E"})
    void aPortsCodeWithWrongWordsIsRefused(String line, String hint) {
        assertThatThrownBy(() -> pins.rig(MACHINE, 0).session.feed(line))
                .isInstanceOf(RefusedException.class)
                .hasMessageContaining(hint);
    }

    @Test
    void anOutputThatStopsAnsweringIsAFault() throws InterruptedException {
        Output mute = new Output() {
            @Override
            public int maxDelay() {
                return 30;
            }

            @Override
            public Position enable() {
                return Position.of(7);
            }

            @Override
            public long awaitTick() {
                return 0;
            }

            @Override
            public void write(long tick, Setpoint setpoint, Signals signals) {}

            @Override
            public boolean read(Feedback feedback) {
                return false;
            }

            @Override
            public void stop() {}
        };
        try (Session session = Session.on(MACHINE).output(mute).start()) {
            assertThat(session.status().position().x()).isEqualTo(7);
            session.feed("G0 X50");
            assertThat(session.finish()).isEqualTo(FAULTED);
            assertThat(session.status().fault().orElseThrow().detail()).contains("has not answered");
        }
    }
}
