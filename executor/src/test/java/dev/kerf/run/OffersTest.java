package dev.kerf.run;

import static dev.kerf.run.SessionRig.MILL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.kerf.gcode.Feed;
import dev.kerf.gcode.Line;
import dev.kerf.gcode.PathMode;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.machine.Spindle;
import dev.kerf.run.OfferedOutput.Row;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Sessions on an output that plays offers by its own clock. */
class OffersTest {
    private static final String JOB = """
            G21 G64 P0.02 M3 S900
            G0 X5 Y5
            G1 X40 F5000 M8
            G3 X40 Y25 J10
            G1 X10
            G4 P0.05
            G61 G1 Y15 F1200
            S600
            G64 G2 X10 Y15 I4 Z-1 F3000
            G0 Z3
            X0 Y0
            """;

    private static final Machine WITH_SPINDLE = MILL.toBuilder()
            .equipment(
                    MILL.equipment().withSpindle(new Spindle(3000, 0.01, 5, Double.POSITIVE_INFINITY, 0, 0, 0, 4096)))
            .build();

    private OfferedOutput output = new OfferedOutput(MILL);

    private SessionRig start(Machine machine) {
        output = new OfferedOutput(machine);
        return new SessionRig(Session.on(machine).output(output));
    }

    private void stall(SessionRig rig, int ticks) {
        output.run(ticks);
        while (output.ticksAhead() > 0) {
            rig.tick(1);
        }
    }

    private int first(int from, Predicate<Row> test) {
        return IntStream.range(from, output.played.size())
                .filter(tick -> test.test(output.played.get(tick)))
                .findFirst()
                .orElseThrow();
    }

    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("seeds", 12));
    }

    /** The output itself asserts that the session follows just what it has played. */
    @ParameterizedTest
    @MethodSource("seeds")
    void lateOffersStallsHoldsAndOverridesKeepTheLimitsAndThePath(int seed) throws InterruptedException {
        Random random = new Random(seed);
        SessionRig rig = start(seed % 2 == 0 ? MILL : WITH_SPINDLE).feed(JOB);
        output.offerTicks = () -> random.nextInt(3) == 0 ? random.nextInt(40) : random.nextInt(3);
        for (int action = 0; action < 40; action++) {
            rig.tick(random.nextInt(300));
            switch (random.nextInt(7)) {
                case 0 -> rig.session.hold();
                case 1 -> rig.session.setFeedOverride(0.1 + 0.9 * random.nextDouble());
                case 2 -> rig.session.setRapidOverride(0.1 + 0.9 * random.nextDouble());
                case 3 -> stall(rig, random.nextInt(random.nextBoolean() ? 400 : 2000));
                default -> rig.session.resume();
            }
        }
        rig.session.resume();

        assertThat(rig.session.finish()).as("%s", rig.session.status()).isEqualTo(SessionState.IDLE);
        assertThat(output.refusals).isPositive();
        rig.assertFollowed(JOB, 1);
        assertThat(rig.events).hasSameSizeAs(new SessionRig().feed(JOB).finished().events);
    }

    @Test
    void shortJogsThatFillTheLookAheadKeepTheirFeedUntilTheyAreCancelled() {
        SessionRig rig = start(MILL);
        Random random = new Random(1);
        output.offerTicks = () -> random.nextInt(3);
        rig.session.setShortLookAhead(true);
        for (int tick = 0, sent = 0; tick < 1000; tick++) {
            Position from = Position.of(0.5 * sent, 0, 0);
            Line jog =
                    new Line(sent + 1, from, Position.of(from.x() + 0.5, 0, 0), Feed.speed(50), PathMode.blend(0.01));
            if ((sent - rig.session.status().line()) * rig.session.shareOfLookAhead(jog) < 1) {
                sent += rig.session.offer(jog) ? 1 : 0;
            }
            rig.tick(1);
        }
        rig.session.cancel();
        rig.tick(200);

        IntStream.range(150, 1000).forEach(tick -> assertThat(rig.speed(tick)).isCloseTo(50, within(0.5)));
        assertThat(rig.speed(1010)).isLessThan(49.9);
        assertThat(rig.session.status().state()).isEqualTo(SessionState.ABORTED);
    }

    @Test
    void aHoldBeginsToBrakeWithinThreeTicks() throws InterruptedException {
        SessionRig rig = start(MILL).feed("G21 G1 X200 F3000").tick(600);
        rig.session.hold();
        rig.tick(400);

        assertThat(rig.speed(599)).isCloseTo(50, within(0.05));
        assertThat(rig.speed(602)).isLessThan(rig.speed(599) - 0.01);
        assertThat(rig.session.status().state()).isEqualTo(SessionState.HELD);
    }

    @Test
    void aStallWithinTheLeadMakesNoPause() throws InterruptedException {
        SessionRig rig = start(MILL).feed("G21 G1 X200 F3000").tick(600);
        stall(rig, 230);
        rig.tick(400);

        assertThat(IntStream.range(400, 1200).mapToDouble(rig::speed).min().orElseThrow())
                .isGreaterThan(49.9);
        assertThat(rig.session.timing().pauses()).isZero();
    }

    @Test
    void afterALongStallTheCutWaitsAsLongForTheSpindleAsItFirstDid() throws InterruptedException {
        SessionRig rig =
                start(MILL).feed("G21 M3 S900 M8\nG4 P6\nG1 X200 F3000").tick(6600);
        stall(rig, 2000);
        assertThat(rig.session.finish()).isEqualTo(SessionState.IDLE);

        int off = first(6600, row -> row.spindle() == 0);
        Row stopped = output.played.get(off);
        int on = first(off, row -> row.spindle() == 900 && row.flood());
        assertThat(stopped.flood()).isFalse();
        assertThat(first(off, row -> !row.position().equals(stopped.position())) - on)
                .isBetween(6000, 6200);
        assertThat(rig.session.timing().pauses()).isEqualTo(1);
        assertThat(rig.last().x()).isEqualTo(200);
    }

    @Test
    void aLaserAtConstantPowerFadesWithTheSpeedWhenNoOfferComes() throws InterruptedException {
        SessionRig rig = start(MILL);
        rig.session.setLaserMode(true);
        rig.feed("G21 G1 F3000\nM3 S800\nX200").tick(600);
        stall(rig, 2000);

        for (int tick = 600; tick < 2600; tick++) {
            assertThat(output.played.get(tick).laser()).isCloseTo(800 * rig.speed(tick) / 50, within(1.0));
        }
        assertThat(rig.speed(2599)).isZero();
        assertThat(rig.session.finish()).isEqualTo(SessionState.IDLE);
    }

    @Test
    void theOperatorsSwitchesActAtOnceInMotionAndAtRest() throws InterruptedException {
        SessionRig rig = start(MILL).feed("G21 M3 S900\nG1 X40 F3000").tick(400);
        rig.session.setFlood(true);
        rig.tick(3);
        assertThat(output.played.get(402).flood()).isTrue();
        rig.session.finish();

        rig.session.setSpindleOverride(0.5);
        rig.tick(3);
        rig.session.abort();
        rig.tick(3);
        List<Row> last = output.played.subList(output.played.size() - 4, output.played.size());
        assertThat(last.get(0).spindle()).isEqualTo(450);
        assertThat(last.get(3).spindle()).isZero();
    }

    @Test
    void aCutWaitsForTheTrueSpeedOfASpindleThatSlips() throws InterruptedException {
        SessionRig rig = start(WITH_SPINDLE);
        output.spindleShare = 0.95;
        rig.feed("G21 M3 S2000\nG1 X5 F600");
        while (rig.tick(1).last().x() == 0) {
            assertThat(rig.positions).hasSizeLessThan(2600);
        }

        assertThat(output.spindleSpeed()).isEqualTo(1900);
    }

    @Test
    void aSpindleThatNeverComesToSpeedIsAFault() throws InterruptedException {
        SessionRig rig = start(WITH_SPINDLE);
        output.spindleShare = 0.7;

        assertThat(rig.feed("G21 M3 S2000\nG1 X5 F600").session.finish()).isEqualTo(SessionState.FAULTED);
        assertThat(rig.session.status().fault().orElseThrow().toString()).contains("spindle", "1400 rev/min");
        assertThat(rig.last().x()).isZero();
    }
}
