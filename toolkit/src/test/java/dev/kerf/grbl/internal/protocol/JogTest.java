package dev.kerf.grbl.internal.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.kerf.config.MachineFile;
import dev.kerf.run.Session;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class JogTest {
    private final Sender sender = new Sender();

    @Test
    void aJogKeepsTheModesIgnoresOverridesAndCanBeCancelled() {
        sender.write("\u0092")
                .ok("$J=G91 X50 F3000", "$j = g91 x50 f3000 (more)")
                .tick(300);
        assertThat(sender.status()).startsWith("<Jog|").containsPattern("FS:(299.|3000),0");
        assertThat(sender.ask("G0 X1")).containsExactly("error:9");

        double stopped = sender.write("\u0085").untilState("Idle").x();
        assertThat(stopped).isBetween(10.0, 20.0);
        assertThat(sender.ask("$G").get(0)).contains(" G90 ").contains(" F0 ");
        assertThat(sender.ok("$J=G91 X1 F3000").untilState("Idle").x()).isEqualTo(stopped + 1);
        assertThat(sender.write("\u0085").tick(5).status()).startsWith("<Idle|");
    }

    @Test
    void aHoldCancelsEveryJogThatWaitsAndEachIsAnswered() {
        sender.write("$J=G91 X1 F600\n".repeat(200)).tick(200).write("!").untilState("Idle");
        assertThat(sender.take()).hasSize(200).containsOnly("ok");
        assertThat(sender.tick(200).x()).isLessThan(3);
    }

    @Test
    void aHeldJogTurnsAfterFifteenMoreAtMost() {
        int sent = 0;
        for (int answered = 0;
                sender.x() < 40;
                answered += sender.tick(1).take().size()) {
            if (answered == sent) {
                sender.write("$J=G91 X2.5 F3000\n");
                sent++;
            }
            assertThat(2.5 * answered - sender.x()).isLessThanOrEqualTo(2.5 * Feeder.MOST_JOGS);
        }
        assertThat(sender.status()).contains("|Bf:0,");
        sender.write("$J=G91 Y2.5 F3000\n").untilState("Idle");
        assertThat(sender.x()).isEqualTo(2.5 * sent).isLessThanOrEqualTo(40 + 2.5 * (Feeder.MOST_JOGS + 1));
        sender.passesTheChecker();
    }

    @ParameterizedTest
    @ValueSource(ints = {25, 50, 100})
    void jogsThatAreSentByTheClockKeepTheirFeed(int millis) {
        for (int time = 0; time < 2500; time += millis) {
            sender.write("$J=G91 X" + 0.05 * millis + " F3000\n").tick(millis);
            if (time >= 1000) {
                assertThat(sender.controller.session().status().speed()).isCloseTo(50, within(1.0));
            }
        }
        assertThat(sender.x()).isGreaterThan(0.8 * 125);
        assertThat(sender.untilState("Idle").x()).isCloseTo(125, within(1e-9));
    }

    private static Sender hobbyRouter() throws IOException {
        Path file = Path.of(System.getProperty("kerf.root"), "gcode-samples/machines/router-with-switches.toml");
        return new Sender(Session.on(MachineFile.read(file, warning -> {}).machine())).unlock();
    }

    private static double speed(Sender from) {
        return from.controller.session().status().speed();
    }

    /** Each jog is sent 1 to 4 ms after the last one's answer. The heading is in radians, and turns by so many a second. */
    @ParameterizedTest
    @CsvSource({
        "true,  2000,  10, 0,   0,   0.4",
        "true,  4000,  10, 0.6, 0,   0.5",
        "true,  2000,  25, 0.1, 0.5, 0.45",
        "true,  100,   10, 0,   0,   0.3",
        "true,  1000, 100, 0.1, 0.4, 1.6",
        "false, 2000,  10, 0.1, 0.5, 0.3",
        "false, 500,   10, 0,   0,   0.3"
    })
    void jogsThatAreSentOnEachAnswerStartSoonKeepTheirFeedAndRunOnLittle(
            boolean hobby, int feed, int millis, double heading, double turn, double runOnSeconds) throws IOException {
        Sender keys = hobby ? hobbyRouter() : sender;
        // A program that has gone before leaves nothing that slows the start.
        keys.ok("G53 G0 X30 Y5").untilState("Idle");
        Random random = new Random(feed + millis);
        double wanted = feed / 60.0;
        double step = wanted * millis / 1000;
        for (int time = 0, sent = 0, due = 0; time < 1200; time++) {
            if (time == due) {
                double angle = heading + turn * sent++ * millis / 1000;
                keys.write(String.format(
                        Locale.ROOT, "$J=G91 X%.3f Y%.3f F%d\n", step * Math.cos(angle), step * Math.sin(angle), feed));
            }
            due = keys.tick(1).take().contains("ok") ? time + 1 + random.nextInt(4) : due;
            if (time == 120) {
                assertThat(speed(keys)).isPositive();
            } else if (time > 350) {
                assertThat(speed(keys)).as("at %d ms", time).isBetween(0.99 * wanted, 1.001 * wanted);
            }
        }
        double runOn = 0;
        while (speed(keys) > 0) {
            runOn += speed(keys.tick(1)) / 1000;
        }
        assertThat(runOn).isLessThan(runOnSeconds * wanted);
        assertThat(keys.tick(5).status()).startsWith("<Idle|");
        keys.passesTheChecker();
    }

    /** gSender sends jogs of 20 ms, 0.1 s ahead of its clock, and stops while it is told of room for fewer than three. */
    @Test
    void aSenderThatKeepsToItsClockIsNeverToldToStop() throws IOException {
        Sender keys = hobbyRouter().write("$J=G21G91X0.667F2000\n".repeat(5));
        for (int time = 0; time < 1200; time += 20) {
            assertThat(keys.tick(20).write("$J=G21G91X0.667F2000\n").status()).doesNotContainPattern("Bf:[012],");
            assertThat(speed(keys)).isGreaterThan(time > 300 ? 33 : -1);
        }
    }

    @Test
    void jogsOfAlmostNoLengthAreBoundedToo() {
        sender.write("$J=G91 X0 F10\n$J=G91 X0.0001 F10\n".repeat(200)).tick(5);
        assertThat(sender.take()).hasSizeBetween(Feeder.MOST_JOGS, 260);
        assertThat(sender.untilState("Idle").x()).isCloseTo(0.02, within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(strings = {"\u0085", "!"})
    void noJogFromBeforeACancelMovesWhateverStandsBetweenThem(String cancel) {
        String jogs = "$J=G91 X0.5 F3000\n".repeat(80);
        sender.write(jogs + "$G\n" + jogs + "\n" + jogs + "$J=G91 X9").tick(200);
        double at = sender.x();
        assertThat(speed(sender.write(cancel + " F3000\n$J=G91 Y1 F3000\n").tick(5)))
                .isLessThan(49.9);

        sender.until(() -> sender.position().y() == 1).untilState("Idle").tick(100);
        assertThat(sender.x()).isBetween(at, at + 2.1);
        assertThat(sender.take()).filteredOn("ok"::equals).hasSize(3 * 80 + 4);
        sender.passesTheChecker();
    }

    @Test
    void aCancelDropsAJogThatHasNotBegun() {
        assertThat(sender.write("$J=G91 X5 F3000\n\u0085").tick(100).take()).containsExactly("ok");
        sender.write("G4 P0.1\n$J=G91 X5 F3000\n").tick(50).write("\u0085").tick(300);
        assertThat(sender.take()).containsExactly("ok", "ok");
        assertThat(sender.x()).isZero();
    }

    @Test
    void theSettingsCanBeReadInAJog() {
        assertThat(sender.ok("$J=X50 F600").tick(100).ask("$$"))
                .contains("$20=1")
                .endsWith("ok");
        assertThat(sender.ask("$10=1")).containsExactly("error:8");
    }

    @Test
    void aCancelledJogLeavesTheSpindleOnAndTheDoorDoesNot() {
        sender.ok("M3 S100 M8", "$J=X50 F600").tick(100).write("\u0085").untilState("Idle");
        assertThat(sender.status()).endsWith("|A:SF>");
        sender.ok("$J=X50 F600").tick(100).write("\u0084").untilState("Door:0").tick(5);
        assertThat(sender.status()).contains("|FS:0,0|").doesNotContain("|A:");
        assertThat(sender.write("~").untilState("Idle").x()).isLessThan(5);
    }
}
