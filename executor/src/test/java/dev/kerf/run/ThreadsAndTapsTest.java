package dev.kerf.run;

import static dev.kerf.run.SpindleLog.IDEAL;
import static dev.kerf.run.SpindleLog.REAL;
import static dev.kerf.run.SpindleLog.grooveWidth;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.kerf.control.Servos;
import dev.kerf.control.SpindleServo;
import dev.kerf.gcode.Dialect;
import dev.kerf.gcode.Program;
import dev.kerf.gcode.Setup;
import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Machine;
import dev.kerf.machine.RefusedException;
import dev.kerf.machine.Spindle;
import dev.kerf.plan.Setpoint.Wait;
import dev.kerf.run.SpindleLog.Row;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ThreadsAndTapsTest {
    private static final String TWO_PASSES =
            "M3 S600\nG0 Z5\nG33 Z-45 K2.5\nG0 X2\nZ5\nG4 P0.137\nX-0.2\nG33 Z-45 K2.5\nM2";

    private static final Machine SLOW_Z =
            IDEAL.toBuilder().axis(Axis.Z, AxisLimits.of(25, 1500, 30_000)).build();

    @Test
    void twoPassesLieInOneGroove() {
        List<Row> rows = SpindleLog.run(TWO_PASSES, IDEAL).trueRows(5);

        assertThat(rows).extracting(Row::line).containsOnly(3, 8).hasSizeGreaterThan(3700);
        assertThat(grooveWidth(rows, 2.5)).isLessThan(1e-4);
    }

    @Test
    void theReportedEndsAreNoLongerThanTheyMustBe() {
        SpindleLog log = SpindleLog.run(TWO_PASSES, IDEAL);
        double runIn = log.trueRows(5).get(0).pass().runIn();

        assertThat(runIn).isBetween(0.7, 1.0);
        assertThat(grooveWidth(log.where(row -> row.pass() != null && row.z() < 5 - runIn / 2 && row.z() > 0), 2.5))
                .isGreaterThan(0.005);
    }

    @Test
    void passesAtDifferentSpeedsAndUnderM4LieInOneGrooveToo() {
        String program = "M4 S200\nG0 Z5\nG33 Z-20 K2\nG0 Z5\nS730\nG33 Z-20 K2";

        assertThat(grooveWidth(SpindleLog.run(program, REAL).trueRows(5), -2)).isLessThan(1e-3);
    }

    /** From the quickest loop on a light spindle to a heavy one whose drive is overpowered, with the load that slows each by 5%. */
    @ParameterizedTest
    @CsvSource({
        "0.01, 40, 0, 0, 15.5, 9",
        "0.01, 40, 0.002, 4096, 5.6, 9",
        "0.05, 30, 0.01, 16384, 9.3, 9",
        "0.11, 20, 0.02, 4096, 9.9, 9",
        "0.11, 20, 0, 0, 23, 0.1"
    })
    void theAxesFollowASpindleThatALoadSlows(
            double inertia, double torque, double lag, int counts, double load, double seconds) {
        Spindle spindle = new Spindle(6000, inertia, torque, Double.POSITIVE_INFINITY, 0.5, 0, lag, counts);
        Servos plain = Servos.defaults(SpindleLog.with(spindle));
        double start = SpindleLog.run(TWO_PASSES, plain).trueRows(5).get(700).time();
        SpindleServo.Load step = new SpindleServo.Load(load, start, start + seconds);

        List<Row> rows = SpindleLog.run(
                        TWO_PASSES,
                        plain.withSpindle(plain.spindle().orElseThrow().withPlant(spindle, step)))
                .trueRows(5);

        assertThat(rows.stream().mapToDouble(Row::speed).min().orElseThrow()).isBetween(0.93 * 600, 0.95 * 600);
        assertThat(grooveWidth(rows, 2.5)).isLessThan(0.02);
    }

    /** At one count a tick the encoder tells least, and the groove can be no truer than a count. */
    @Test
    void aCoarseEncoderStillCutsAThread() {
        Spindle hobby = new Spindle(3000, 0.02, 10, Double.POSITIVE_INFINITY, 0.3, 0, 0, 100);

        SpindleLog log = SpindleLog.run("M3 S600\nG33 Z-20 K1\nG0 Z0\nG33 Z-20 K1\nM19", SpindleLog.with(hobby));

        assertThat(grooveWidth(log.trueRows(0), 1)).isLessThan(0.02);
        assertThat(log.last().time()).isLessThan(7);
    }

    @Test
    void aThreadTooFastForItsAxisIsRefusedWithTheHighestSpeed() {
        String program = "M3 S1000\nG0 Z5\nG33 Z-45 K2.5";

        assertThatThrownBy(() -> SpindleLog.run(program, SLOW_Z))
                .isInstanceOf(RefusedException.class)
                .hasMessageContainingAll("3", "Z to go at 41.67 mm/s", "S600");
        assertThat(grooveWidth(
                        SpindleLog.run(program.replace("S1000", "S600"), SLOW_Z).trueRows(5), 2.5))
                .isLessThan(1e-4);
    }

    @Test
    void aRealSpindleNeedsSomeSpeedToSpare() {
        Machine machine = SLOW_Z.toBuilder().equipment(REAL.equipment()).build();

        assertThatThrownBy(() -> SpindleLog.run("M3 S600\nG33 Z-45 K2.5", machine))
                .hasMessageContaining("S588");
        assertThat(grooveWidth(SpindleLog.run("M3 S588\nG33 Z-45 K2.5", machine).trueRows(0), 2.5))
                .isLessThan(1e-3);
    }

    @Test
    void aThreadThatEndsBeforeItIsAtSpeedIsRefused() {
        assertThatThrownBy(() -> SpindleLog.run("M3 S1000\nG33 Z-1 K2.5\nM2", IDEAL))
                .isInstanceOf(RefusedException.class)
                .hasMessageContainingAll("true nowhere", "S417");
        assertThat(SpindleLog.run("M3 S417\nG33 Z-1 K2.5\nM2", IDEAL).last().z())
                .isCloseTo(-1, within(1e-4));
    }

    @Test
    void theLeadOfG32IsAlongTheLongerAxis() {
        List<Row> rows = SpindleLog.run("M3 S100\nG8 G18 G0 X10 Z0\nG32 X15 Z-10 F2", IDEAL)
                .where(row -> row.z() < -1 && row.z() > -9);

        assertThat(grooveWidth(rows, 2)).isLessThan(1e-4);
    }

    @Test
    void aThreadInPiecesKeepsItsGrooveThroughATaper() {
        String program = "M3 S600\nG33 Z-0.2 K2\nG33 Z-10 K2\nM8\nG32 X0.5 Z-26 F2\nG32 Z-30 F2";

        SpindleLog log = SpindleLog.run(program, IDEAL);

        assertThat(grooveWidth(log.where(row -> row.z() < -1.5 && row.z() > -28.5), 2))
                .isLessThan(1e-4);
    }

    @Test
    void theMainPartOfAThreadIsInTheGrooveThoughItsTaperedEndsStop() {
        String program = "G18 M3 S800\nG0 X10 Z0\nG76 P2 Z-30 I-1 J0.5 K1.2 E1.2 L3";

        List<Row> rows =
                SpindleLog.run(program, IDEAL).where(row -> row.pass() != null && row.z() < -3 && row.z() > -27);

        assertThat(rows.stream().map(row -> Math.rint(100 * row.x())).distinct())
                .hasSize(3);
        assertThat(grooveWidth(rows, 2)).isLessThan(1e-4);
    }

    @Test
    void aStartAngleGivesASecondStart() {
        String program = "G97 S500 M3\nG0 X20. Z0\nG32 Z-20. F4.\nG0 Z0\nG32 Z-20. F4. Q180000";
        SpindleLog log = new SpindleLog();
        Execution.run(
                Program.parse(
                        program,
                        IDEAL,
                        Setup.builder().dialect(Dialect.FANUC_LATHE).build()),
                Servos.defaults(IDEAL),
                log::onTick);

        List<Row> rows = log.trueRows(0);
        Row first = rows.get(0);
        Row last = rows.get(rows.size() - 1);
        assertThat(grooveWidth(List.of(first, last), 4)).isCloseTo(2, within(1e-4));
    }

    @Test
    void aThreadUnderG96KeepsOneSpindleSpeed() {
        List<Row> rows = SpindleLog.run("G18 G8 G0 X20 Z0\nG96 S60 M3\nG32 X15 Z-30 F2", IDEAL)
                .where(row -> row.z() < -2 && row.z() > -28);

        assertThat(rows)
                .allSatisfy(row -> assertThat(row.speed()).isCloseTo(60_000 / (2 * Math.PI * 20), within(1e-3)));
        assertThat(grooveWidth(rows, 2)).isLessThan(1e-4);
    }

    @ParameterizedTest
    @CsvSource({
        "M3 S300|G33.1 Z-20 K1, 1",
        "M3 S300|G33.1 Z-5 K1|G4 P0.03|G33.1 Z-20 K1 I3, 1",
        "M3 S400|G0 Z5|G98 G84 Z-20 R0 P0.2 F500, 1.25",
        "M4 S400|G95 G74 Z-20 R0 F1.25, -1.25"
    })
    void aTapComesOutByItsGroove(String lines, double lead) {
        Spindle believed = new Spindle(6000, 0.11, 20, 5000, 0.5, 0.002, 0.01, 16384);
        Spindle heavier = new Spindle(6000, 0.121, 20, 5000, 0.6, 0.002, 0.01, 16384);
        Servos real = Servos.defaults(SpindleLog.with(believed));
        real = real.withSpindle(real.spindle().orElseThrow().withPlant(heavier, SpindleServo.Load.NONE));
        Predicate<Row> inHole = row -> row.z() < -0.001;
        String program = lines.replace('|', '\n');

        assertThat(grooveWidth(SpindleLog.run(program, IDEAL).where(inHole), lead))
                .isLessThan(1e-4);
        assertThat(grooveWidth(SpindleLog.run(program, real).where(inHole), lead))
                .isLessThan(0.01);
    }

    @Test
    void aTapTooFastForItsAxisSlowsTheSpindle() {
        List<Row> rows = SpindleLog.run("M3 S1000\nG33.1 Z-20 K2.5", SLOW_Z).where(row -> row.z() < -0.001);

        assertThat(rows.stream().mapToDouble(Row::speed).max().orElseThrow()).isCloseTo(600, within(0.01));
        assertThat(grooveWidth(rows, 2.5)).isLessThan(1e-4);
    }

    /** The override and the hold come 0.5 s into the cut. A lathe cycle takes the tool out of the groove before it holds. */
    @ParameterizedTest
    @CsvSource({
        "G33.1 Z-20 K1, 0, 0",
        "G33 Z-20 K1, 0, -20",
        "G8 G32 Z-20 F1, 0, -20",
        "G84 Z-20 R0 F300, 0, 0",
        "M4|G74 Z-20 R0 F300, 0, 0",
        "G18 G76 P1 Z-20 I-1 J0.3 K0.6, 0.3, -20"
    })
    void anOverrideDoesNothingAndAHoldWaitsForTheEnd(String lines, double x, double z) throws InterruptedException {
        SpindleLog log = new SpindleLog();
        try (Session session = Session.on(IDEAL).listener(log).stepped()) {
            for (String line : ("M3 S300|" + lines + "|G0 X50").split("\\|", -1)) {
                session.feed(line);
            }
            while (log.rows.isEmpty() || log.last().z() > -2.5) {
                session.tick();
            }
            session.setFeedOverride(0.5);
            session.setSpindleOverride(0.5);
            session.hold();

            assertThat(session.finish()).isEqualTo(SessionState.HELD);
            assertThat(log.last().z()).isCloseTo(z, within(x == 0 ? 0.01 : 1));
            assertThat(log.last().x()).isCloseTo(x, within(0.01));
            List<Row> deep = log.where(row -> row.z() < -1 && row.z() > -19);
            assertThat(deep).allSatisfy(row -> assertThat(row.feed()).isCloseTo(5, within(1e-6)));
            assertThat(grooveWidth(deep, lines.startsWith("M4") ? -1 : 1)).isLessThan(1e-4);
            session.resume();
            assertThat(session.finish()).isEqualTo(SessionState.IDLE);
            assertThat(log.last().x()).isCloseTo(50, within(1e-4));
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aPeckedTapKeepsItsGrooveWhateverTheOperatorDoes(boolean real) throws InterruptedException {
        SpindleLog log = new SpindleLog();
        Random random = new Random(7);
        Setup fanuc = Setup.builder().dialect(Dialect.FANUC_MILL).build();
        try (Session session =
                Session.on(real ? REAL : IDEAL).setup(fanuc).listener(log).stepped()) {
            session.feed("M29 S600");
            session.feed("G84 Z-12. R0 Q5. F900.");
            while (session.status().state() != SessionState.IDLE) {
                switch (random.nextInt(200)) {
                    case 0 -> session.hold();
                    case 1, 2 -> session.resume();
                    case 3 -> session.setFeedOverride(0.1 + 1.9 * random.nextDouble());
                    case 4 -> session.setSpindleOverride(0.1 + 1.9 * random.nextDouble());
                    case 5 -> session.setSpindleStopped(random.nextInt(3) == 0);
                    default -> session.tick();
                }
            }
        }

        assertThat(log.rows.stream().mapToDouble(Row::z).min().orElseThrow()).isCloseTo(-12, within(1e-3));
        assertThat(grooveWidth(log.where(row -> row.z() < -0.001), 1.5)).isLessThan(0.001);
    }

    @Test
    void aHoldWhileAThreadWaitsKeepsItFromStarting() throws InterruptedException {
        SpindleLog log = new SpindleLog();
        try (Session session = Session.on(REAL).listener(log).stepped()) {
            session.feed("M3 S1000");
            session.feed("G33 Z-20 K1");
            while (log.secondsOf(row -> row.waitsFor() == Wait.SPINDLE) < 0.1) {
                session.tick();
            }
            session.hold();
            assertThat(session.finish()).isEqualTo(SessionState.HELD);
            for (int tick = 0; tick < 2000; tick++) {
                session.tick();
            }

            assertThat(log.last().z()).isZero();
            session.resume();
            session.finish();
            assertThat(grooveWidth(log.trueRows(0), 1)).isLessThan(1e-3);
        }
    }

    @Test
    void anAbortBrakesInAThreadAndTheNextMoveStartsThere() throws InterruptedException {
        SessionRig rig = new SessionRig().feed("M3 S600\nG33 Z-50 K2.5\nG0 X5").tick(1000);
        double abortedAt = rig.last().z();

        rig.session.abort();

        assertThat(rig.session.finish()).isEqualTo(SessionState.ABORTED);
        assertThat(rig.last().z()).isBetween(abortedAt - 2.5, abortedAt);
        assertThat(rig.session.signals().spindle()).isZero();
        rig.session.reset();
        rig.feed("G0 Z0").session.finish();
        assertThat(rig.last().z()).isZero();
        rig.assertLimitsHeld();
    }
}
