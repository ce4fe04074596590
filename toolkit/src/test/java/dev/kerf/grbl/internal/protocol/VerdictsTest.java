package dev.kerf.grbl.internal.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kerf.gcode.Instruction;
import dev.kerf.gcode.Program;
import dev.kerf.gcode.Setup;
import dev.kerf.grbl.GrblServer;
import dev.kerf.run.Session;
import dev.kerf.verify.Verdict.Violation;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class VerdictsTest {
    @Test
    void aJobPassesThroughHoldsOverridesAndAReset() {
        Sender sender = new Sender().ok("G1 X20 F3000", "G2 X30 I5", "G4 P0.05", "G1 Y9");
        sender.write("\u0091".repeat(5))
                .ok("X60")
                .tick(700)
                .write("!")
                .untilState("Hold:0")
                .write("~\u0090");
        sender.untilState("Idle").ok("X0").tick(300).reset();
        sender.ask("$X");
        sender.ok("G0 Y0", "G4 P0").passesTheChecker();
        assertThat(sender.controller.verdicts().seconds()).isGreaterThan(2);
    }

    @Test
    void eventsPassAtRestInMotionAndAroundAProbeAndAReset() {
        Sender sender = new Sender().ok("M8", "M3 S900", "G1 X5 F3000", "M7", "M62 P1", "X10 S500", "G4 P0.05", "M9");
        sender.ask("G38.3 Z-1 F600");
        sender.ok("G1 X40 F3000", "M8", "X41", "M9", "X80").tick(680).reset();
        sender.unlock().ok("M7", "G0 X0", "M9", "G4 P0").passesTheChecker();
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void whateverASenderDoesTheJudgeFindsNoFault(int seed) {
        List<String> lines = List.of(
                "G1 X%d F3000",
                "G1 Y%d F6000 S%<d00",
                "G0 Z%d",
                "G1 X%d F2000 M8",
                "M3 S%d00",
                "M4",
                "M5",
                "M7",
                "M9",
                "M62 P%d",
                "M65 P%d",
                "M67 E1 Q%d",
                "G4 P0.0%d",
                "(MSG,%d)",
                "T%d M6",
                "M0",
                "M2",
                "G38.3 Z-%d F3000",
                "G38.2 Z-%d F3000",
                "M66 P%d L0",
                "G92 X%d",
                "G43.1 Z%d",
                "$J=G91 X%d F3000",
                "$H",
                "$X",
                "$32=1",
                "$32=0");
        String bytes = "!~~~~\u0018\u0084\u0085\u0090\u0091\u0092\u009a\u009e\u00a0";
        Random random = new Random(seed);
        Sender sender = new Sender(
                Session.on(Sender.ROUTER), Setup.DEFAULT, new GrblServer.Options(false, seed % 2 == 0, null));
        sender.write("G0 X3\n").tick(50);
        for (int step = 0; step < 120; step++) {
            if (random.nextInt(4) == 0) {
                char value = bytes.charAt(random.nextInt(bytes.length()));
                sender.write(value == Sender.RESET.charAt(0) ? value + "$X\n" : String.valueOf(value));
            } else {
                sender.write(String.format(
                        Locale.ROOT, lines.get(random.nextInt(lines.size())) + "\n", 1 + random.nextInt(9)));
            }
            sender.tick(random.nextBoolean() ? 0 : random.nextInt(300));
        }
        sender.passesTheChecker();
    }

    static IntStream seeds() {
        return IntStream.range(0, 8);
    }

    @ParameterizedTest
    @CsvSource({"M8, MISSED_EVENT", "M7, STRAY_EVENT"})
    void aServerThatGivesAWrongEventSaysSo(String planted, Violation.Kind kind) throws InterruptedException {
        Sender sender = new Sender().ok("G1 X5 F3000");
        Session session = sender.controller.session();
        Instruction event = Program.parse(planted, Sender.ROUTER).toList().get(0);
        if (kind == Violation.Kind.MISSED_EVENT) {
            sender.controller.verdicts().expect(event, session);
        } else {
            session.feed(event);
        }
        sender.ok("X10").untilState("Idle").tick(3);

        assertThat(sender.controller.verdicts().violations())
                .extracting(Violation::kind)
                .containsExactly(kind);
        assertThat(sender.log).singleElement().asString().contains("broke a guarantee");
    }

    @ParameterizedTest
    @CsvSource({"G1 X10 F600, FEED", "G1 X10 F1200 Y1, PATH", "G1 X20 F1200, END_POINT"})
    void motionThatIsNotWhatWasSentFails(String sent, String kind) throws InterruptedException {
        Verdicts judge = new Verdicts(event -> {});
        try (Session session = Session.on(Sender.ROUTER).listener(judge).stepped()) {
            Program.parse("G1 Z1 F1200\n" + sent, Sender.ROUTER).forEachRemaining(next -> judge.expect(next, session));
            session.feed("G1 Z1 F1200");
            session.feed("X10");
            session.finish();
            judge.endStretch(true, session.status());
            session.tick();
            session.tick();
        }
        assertThat(judge.violations()).extracting(Violation::kind).contains(Violation.Kind.valueOf(kind));
        List<String> log = new ArrayList<>();
        judge.tell(log::add);
        assertThat(log).hasSameSizeAs(judge.violations());
    }
}
