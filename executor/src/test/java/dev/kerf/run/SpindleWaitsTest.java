package dev.kerf.run;

import static dev.kerf.run.SpindleLog.HEAVY;
import static dev.kerf.run.SpindleLog.IDEAL;
import static dev.kerf.run.SpindleLog.REAL;
import static dev.kerf.run.SpindleLog.grooveWidth;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.kerf.control.Servos;
import dev.kerf.control.SpindleServo;
import dev.kerf.gcode.Event;
import dev.kerf.gcode.Program;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Spindle;
import dev.kerf.plan.Setpoint.Wait;
import dev.kerf.run.SpindleLog.Row;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the axes wait for, the feeds that follow the spindle, and the controls that a program locks out. */
class SpindleWaitsTest {
    private static final String FACING = "G18 G7 G0 X100 Z0\nG96 S200 D3000 M3\nG95 G1 X0 F0.2";

    /** To 1,200 rev/min, at 19.5 N m. */
    private static final double RUN_UP = 0.11 * (2 * Math.PI * 20) / 19.5;

    @Test
    void aCutWaitsForTheSpindleAndARapidDoesNot() {
        SpindleLog log = SpindleLog.run("M3 S1200\nG0 X20\nG1 X21 F600", REAL);

        assertThat(log.where(row -> row.x() > 19.99).get(0).time()).isLessThan(0.3);
        assertThat(log.where(Row::cuts).get(0).time()).isCloseTo(RUN_UP, within(0.02));
        assertThat(log.where(Row::cuts)).allMatch(row -> row.speed() > 0.985 * 1200);
    }

    @Test
    void aNewSpeedBetweenTwoCutsIsWaitedFor() {
        SpindleLog log = SpindleLog.run("M3 S1200\nG1 X5 F600\nS600\nG1 X10", REAL);

        assertThat(log.where(row -> row.cuts() && row.line() == 4)).allMatch(row -> row.speed() < 1.015 * 600);
    }

    @Test
    void anIdealSpindleAndAnUntimedToolChangeTakeNoTime() {
        double plain =
                SpindleLog.run("G61.1 G1 X5 F600\nG0 X0\nG1 X5", IDEAL).last().time();

        SpindleLog log = SpindleLog.run("G61.1 M3 S1200 G1 X5 F600\nM19 R90\nT2 M6\nM4 G0 X0\nS50 G1 X5", IDEAL);

        assertThat(log.last().time()).isEqualTo(plain);
    }

    @Test
    void aToolChangeBeginsWhenTheSpindleStands() {
        Machine machine = REAL.toBuilder()
                .equipment(REAL.equipment().withToolChangeSeconds(2.5))
                .build();

        SpindleLog log = SpindleLog.run("M3 S1200\nG1 X1 F600\nT2 M6\nG0 X5", machine);

        assertThat(log.secondsOf(row -> row.waitsFor() == Wait.TOOL_CHANGE)).isCloseTo(2.5, within(1e-9));
        assertThat(log.where(row -> row.waitsFor() == Wait.TOOL_CHANGE)).allMatch(row -> Math.abs(row.speed()) < 3);
    }

    @Test
    void aHostThatChangesTheToolTakesItsOwnTime() throws InterruptedException {
        Machine machine = IDEAL.toBuilder()
                .equipment(IDEAL.equipment().withToolChangeSeconds(5))
                .build();
        SessionRig rig = new SessionRig(Session.on(machine).waitAt(Set.of(Event.Kind.TOOL_CHANGE)));
        rig.feed("T1 M6\nG0 X1").tick(100).session.proceed();

        rig.session.finish();

        assertThat(rig.session.status().time()).isLessThan(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"M3 S3000\nG4 P2\nM19 R90", "M4 S50\nG4 P0.3\nM19 R90", "M19 R200\nM19 R90"})
    void m19StopsTheSpindleAtItsAngleBeforeTheAxesGoOn(String program) {
        List<Row> after = SpindleLog.run(program + "\nG0 X10", REAL).where(row -> row.x() > 0);

        assertThat(after)
                .allSatisfy(
                        row -> assertThat(Math.IEEEremainder(row.angle(), 1)).isCloseTo(0.25, within(0.001)));
    }

    @Test
    void aSpindleThatTheOperatorHasStoppedIsNotTurnedForATap() throws InterruptedException {
        SpindleLog log = new SpindleLog();
        try (Session session = Session.on(REAL).listener(log).stepped()) {
            session.feed("M19 R90");
            session.finish();
            session.setSpindleStopped(true);
            session.feed("M3 S300");
            session.feed("G33.1 Z-5 K1");
            for (int tick = 0; tick < 2000; tick++) {
                session.tick();
            }

            assertThat(log.last().angle()).isCloseTo(0.25, within(0.002));
            session.setSpindleStopped(false);
            assertThat(session.finish()).isEqualTo(SessionState.IDLE);
            assertThat(grooveWidth(log.where(row -> row.z() < -0.001), 1)).isLessThan(0.001);
        }
    }

    @Test
    void aBoringBarLeavesOnlyOnceTheSpindleIsOriented() {
        List<Row> shifted =
                SpindleLog.run("M3 S900\nG0 Z2\nG76 Z-5 R2 Q0.5 F600", REAL).where(row -> row.x() > 0.01);

        assertThat(shifted)
                .allSatisfy(
                        row -> assertThat(Math.IEEEremainder(row.angle(), 1)).isCloseTo(0, within(0.001)));
    }

    @Test
    void aSpindleThatCannotReachItsSpeedIsAFault() {
        Servos servos = Servos.defaults(SpindleLog.with(Spindle.of(300, 0.11, 20)));
        SpindleServo servo = servos.spindle().orElseThrow();
        Servos jammed = servos.withSpindle(servo.withPlant(servo.plant(), new SpindleServo.Load(25, 0, 1e9)));

        RunResult result = Execution.run(Program.parse("M3 S200\nG1 X5 F600", servos.machine()), jammed, tick -> {});

        assertThat(result.fault().orElseThrow().toString()).contains("spindle fault", "line 2", "has not come to 200");
    }

    /** The feed is 0.2 mm at 200,000 / 2πr rev/min, down to the radius of 10.61 mm at which that is 3,000. */
    @Test
    void underG96TheFeedFollowsTheRadius() {
        SpindleLog log = SpindleLog.run(FACING, IDEAL);

        assertThat(log.secondsOf(Row::cuts)).isBetween(12.31, 12.31 + 0.06);
        assertThat(log.where(row -> row.cuts() && row.x() < 49.9 && row.x() > 0.3))
                .allSatisfy(row -> {
                    assertThat(row.speed()).isCloseTo(Math.min(3000, 200_000 / (2 * Math.PI * row.x())), within(3.0));
                    assertThat(60 * row.feed() / row.speed()).isBetween(0.199, 0.2002);
                });
    }

    @Test
    void underG96TheFeedFollowsTheRadiusAlongAnArc() {
        SpindleLog log = SpindleLog.run("G18 G0 X40 Z0\nG96 S150 D3000 M3\nG95 G2 X10 Z-30 R30 F0.3", IDEAL);

        assertThat(log.where(row -> row.cuts() && row.x() < 39 && row.z() > -29))
                .allSatisfy(row -> assertThat(60 * row.feed() / row.speed()).isBetween(0.28, 0.3003));
    }

    @Test
    void aFeedPerRevolutionWaitsForASpindleThatCannotKeepUpWithG96() {
        SpindleLog log = SpindleLog.run(FACING, SpindleLog.with(Spindle.of(4000, 0.5, 20)));

        assertThat(log.secondsOf(Row::cuts)).isGreaterThan(12.31 + 0.3);
        assertThat(log.where(row -> row.cuts() && row.x() < 49.9 && row.x() > 0.3))
                .allSatisfy(row -> assertThat(60 * row.feed() / row.speed()).isBetween(0.194, 0.204));
    }

    @Test
    void aFeedPerRevolutionFollowsASpindleThatALoadSlows() {
        Servos servos = Servos.defaults(REAL);
        servos = servos.withSpindle(servos.spindle().orElseThrow().withPlant(HEAVY, new SpindleServo.Load(23, 1, 1.5)));

        List<Row> rows =
                SpindleLog.run("M3 S600\nG95 G1 Z-10 F0.3\nG0 X9", servos).where(row -> row.z() < -1 && row.z() > -9);

        assertThat(rows.stream().mapToDouble(Row::speed).min().orElseThrow()).isLessThan(0.8 * 600);
        assertThat(rows)
                .allSatisfy(row -> assertThat(60 * row.feed() / row.speed()).isCloseTo(0.3, within(0.025)));
    }

    @ParameterizedTest
    @CsvSource({"G95 F0.5, 0.5, 2.5", "G95 F0.5, 1.5, 7.5", "G94 F300, 0.5, 5", "M51 P0 G95 F0.5, 0.5, 5"})
    void aSpindleOverrideActsOnFeedsPerRevolution(String mode, double override, double feed)
            throws InterruptedException {
        SessionRig rig = new SessionRig().feed("M3 S600\n" + mode + "\nG1 X100").tick(500);

        rig.session.setSpindleOverride(override);

        assertThat(rig.tick(3000).speed(rig.positions.size() - 1)).isCloseTo(feed, within(0.01));
    }

    @ParameterizedTest
    @CsvSource({
        "M49, 10, 600",
        "M50 P0, 10, 300",
        "M51 P0, 5, 600",
        "M49|M48, 5, 300",
        "M50 P0|M50, 5, 300",
        "M49|M2, 5, 300"
    })
    void aProgramLocksOutOverrides(String codes, double feed, double speed) throws InterruptedException {
        SessionRig rig = new SessionRig();
        rig.session.setFeedOverride(0.5);
        rig.session.setSpindleOverride(0.5);

        rig.feed(codes.replace('|', '\n') + "\nM3 S600\nG1 X100 F600").tick(1000);

        assertThat(rig.speed(rig.positions.size() - 1)).isCloseTo(feed, within(0.01));
        assertThat(rig.session.signals().spindle()).isEqualTo(speed);
    }

    @Test
    void aLockOutHoldsForItsOwnMovesAlongOneLine() throws InterruptedException {
        SessionRig rig = new SessionRig();
        rig.session.setFeedOverride(0.5);

        rig.feed("G1 X5 F600\nM49\nX10\nM48\nX15").session.finish();

        for (int tick = 1; tick < rig.positions.size(); tick++) {
            double x = rig.positions.get(tick).x();
            if (Math.abs(Math.IEEEremainder(x, 5)) > 1.5) {
                assertThat(rig.speed(tick)).as("at %s", x).isCloseTo(x > 5 && x < 10 ? 10 : 5, within(0.05));
            }
        }
    }

    @Test
    void aLockedOutHoldActsWhenItIsFreed() throws InterruptedException {
        String floatingTap = "M3 S300\nM53 P0\nG1 Z-5 F300\nM4\nG1 Z0\nM53 P1\nG1 X20";
        SessionRig rig = new SessionRig().feed(floatingTap).tick(400);

        rig.session.hold();

        assertThat(rig.session.finish()).isEqualTo(SessionState.HELD);
        assertThat(rig.positions).anyMatch(position -> position.z() == -5);
        assertThat(rig.last().z()).isCloseTo(0, within(0.1));
        assertThat(rig.last().x()).isLessThan(0.5);
        rig.session.resume();
        rig.session.finish();
        rig.assertFollowed(floatingTap, 1);
    }

    @Test
    void nothingLocksOutAnAbort() throws InterruptedException {
        SessionRig rig = new SessionRig().feed("M53 P0\nG1 X50 F600").tick(500);

        rig.session.abort();

        assertThat(rig.session.finish()).isEqualTo(SessionState.ABORTED);
        assertThat(rig.last().x()).isLessThan(6);
    }
}
