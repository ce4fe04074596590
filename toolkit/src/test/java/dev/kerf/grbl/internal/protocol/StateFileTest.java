package dev.kerf.grbl.internal.protocol;

import static dev.kerf.grbl.internal.protocol.GrblController.WELCOME;
import static dev.kerf.grbl.internal.protocol.Sender.ROUTER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.kerf.gcode.OffsetTables.Tool;
import dev.kerf.gcode.Setup;
import dev.kerf.grbl.GrblServer;
import dev.kerf.grbl.StateFile;
import dev.kerf.grbl.StateFile.State;
import dev.kerf.grbl.StoredStates;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Equipment;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.run.Session;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StateFileTest {
    @TempDir
    Path folder;

    private Path path;
    private StateFile file;

    @BeforeEach
    void name() {
        path = folder.resolve("mill.state");
    }

    @AfterEach
    void release() throws IOException {
        if (file != null) {
            file.close();
        }
    }

    private StateFile reopen(Machine machine, Setup setup) throws IOException {
        release();
        file = StateFile.open(path, machine, setup.tables());
        return file;
    }

    private Sender restart(Machine machine, Setup setup) throws IOException {
        return new Sender(Session.on(machine), setup, new GrblServer.Options(true, true, reopen(machine, setup)));
    }

    /** Confirms any stored offsets, as the router has no home switches. */
    private Sender restart() throws IOException {
        Sender sender = restart(ROUTER, Setup.DEFAULT);
        return file.unreferenced().isEmpty() ? sender : sender.unlock();
    }

    @ParameterizedTest
    @ValueSource(strings = {"G10 L20 P1 Y0", "G28.1", "G30.1"})
    void aPlaceThatWasStoredForAnAxisWithNoHomeSwitchLocksEveryStartUntilItIsConfirmedOrDropped(String line)
            throws IOException {
        restart().ok("G0 Y5", line);
        Sender sender = restart(ROUTER, Setup.DEFAULT);
        assertThat(sender.greeting).contains("[MSG:The stored offsets of (Y) may be stale, with no home switch]");
        assertThat(sender.ok("$32=1").ask("G0 Y0")).containsExactly("error:9");
        sender.unlock().ok("G0 Y0");

        Sender next = restart(ROUTER, Setup.DEFAULT);
        assertThat(next.ask("G0 Y0")).containsExactly("error:9");
        next.write("$RST=#\n").hear(WELCOME);
        restart(ROUTER, Setup.DEFAULT).ok("G0 Y0");
    }

    @Test
    void toolsAndTheOffsetsOfHomedAxesNeedNoConfirming() throws IOException {
        restart(InputsTest.MACHINE, Setup.DEFAULT).ok("$H", "G10 L2 P1 X-50", "G10 L1 P1 Y2");
        assertThat(restart(InputsTest.MACHINE, Setup.DEFAULT)
                        .ok("$H", "G0 X0", "G4 P0")
                        .x())
                .isEqualTo(-50);
    }

    @Test
    void offsetsHomesToolsAndSettingsOutliveARestart() throws IOException {
        Sender first = restart()
                .ok("G0 X1 Y2 Z3", "G10 L20 P0 X0 Y0 Z0", "G28.1", "G0 X0.1", "G30.1", "G10 L2 P9 X-7 R30")
                .ok("G10 L1 P4 Z12.5 R3 Q2", "$10=1", "$30=255", "$31=5", "$32=1", "G92 X50", "$13=1");
        List<String> settings = first.ask("$$");
        State stored = file.state();

        Sender next = restart();
        assertThat(StoredStates.entries(file.state())).isEqualTo(StoredStates.entries(stored));
        assertThat(next.ask("$$")).isEqualTo(settings).contains("$10=1", "$13=1", "$30=255", "$31=5", "$32=1");
        assertThat(next.ok("$13=0", "G43 H4").ask("$#"))
                .contains("[G54:1.000,2.000,3.000]", "[G28:1.000,2.000,3.000]", "[G30:1.100,2.000,3.000]")
                .contains("[G92:0.000,0.000,0.000]", "[TLO:12.500]");
        assertThat(next.ok("G1 F1 M3 S1000").signals().laser()).isEqualTo(255);
    }

    @Test
    void theFileOfTheDocsOpens() throws IOException {
        String page = Files.readString(Path.of(System.getProperty("kerf.root"), "docs", "state-file.md"));
        Matcher example = Pattern.compile("(?s)```json\n(.*?)```").matcher(page);
        assertThat(example.find()).isTrue();
        Files.writeString(path, example.group(1));

        Setup setup = Setup.builder().workOffset(1, Position.of(150, 120, -55)).build();
        assertThat(restart(ROUTER, setup).ask("$#")).contains("[G54:150.000,120.000,-54.250]");
        assertThat(file.isUnreadable()).isFalse();
        assertThat(file.state().settings()).containsEntry(32, 1.0);
    }

    @Test
    void aLineThatIsRefusedOrOnlyCheckedStoresNothing() throws IOException {
        Sender sender = restart();
        assertThat(sender.ask("G10 L2 P1 X9 E1").get(0)).startsWith("error:");
        sender.ask("$C");
        sender.ok("G10 L2 P1 X9", "G28.1");
        assertThat(path).doesNotExist();
    }

    @Test
    void aLineIsStoredOnceTheMachineStandsAndBeforeItsAnswer() throws IOException {
        Sender sender = restart().ok("G1 X20 F3000").write("G10 L2 P2 X9\n").tick(200);
        assertThat(path).doesNotExist();
        assertThat(sender.hear("ok")).containsExactly("ok");
        assertThat(sender.x()).isEqualTo(20);
        assertThat(restart().ask("$#")).contains("[G55:9.000,0.000,0.000]");
    }

    @Test
    void aZeroThatIsSentJustBeforeTheEndOfAToolChangeIsSetWhereTheOperatorLeftTheTool() throws IOException {
        Sender sender = restart();
        sender.write("T2 M6\n").hear("[MSG:Change");
        sender.write("\u00a3G0 X20\nG10 L20 P1 X0\n~").tick(50).untilState("Idle");
        assertThat(restart().ask("$#")).contains("[G54:20.000,0.000,0.000]");
    }

    @Test
    void restoringTheDefaultsIsStoredToo() throws IOException {
        restart().ok("G10 L2 P1 X9", "$32=1").write("$RST=#\n").hear(WELCOME);
        Sender next = restart();
        assertThat(next.ask("$#")).contains("[G54:0.000,0.000,0.000]");
        assertThat(next.ask("$$")).contains("$32=1");
        next.write("$RST=$\n").hear(WELCOME);
        assertThat(restart().ask("$$")).contains("$32=0");
    }

    @Test
    void aFileThatIsCutOrHasAnyByteChangedIsNeverReadAsOtherOffsets() throws IOException {
        restart().ok("G10 L2 P1 X12.5 Z-3", "$32=1");
        byte[] sound = Files.readAllBytes(path);
        State state = reopen(ROUTER, Setup.DEFAULT).state();
        int found = 0;
        for (int at = 0; at < sound.length; at++) {
            byte[] changed = sound.clone();
            changed[at] ^= (byte) (1 << at % 7);
            for (byte[] bytes : List.of(changed, Arrays.copyOf(sound, at))) {
                Files.write(path, bytes);
                if (reopen(ROUTER, Setup.DEFAULT).isUnreadable()) {
                    found++;
                } else {
                    assertThat(file.state()).isEqualTo(state);
                }
            }
        }
        assertThat(found).isGreaterThan(sound.length * 19 / 10);
    }

    @Test
    void otherLineEndsAndAByteOrderMarkDoNoHarm() throws IOException {
        restart().ok("G10 L2 P1 X12.5");
        Files.writeString(path, "\ufeff" + Files.readString(path).replace("\n", "\r\n"));
        assertThat(restart().ask("$#")).contains("[G54:12.500,0.000,0.000]");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            12.5           | 72.5           | its checksum does not match
            "format" : 1   | "format" : 2   | needs a later Kerf
            (?s)"G54".*    | ''             | cut short
            (?s).*         | ''             | it is empty
            """)
    void aFileThatCannotBeReadIsReportedAndKeptAndLocksTheMachine(String part, String other, String cause)
            throws IOException {
        restart().ok("G10 L2 P1 X12.5");
        String text = Files.readString(path).replaceFirst(part, other);
        Files.writeString(path, text);
        Files.writeString(folder.resolve("mill.state.damaged"), "an older one");

        Sender sender = restart(InputsTest.MACHINE, Setup.DEFAULT);
        assertThat(sender.greeting).anyMatch(line -> line.contains(cause));
        assertThat(sender.ask("$H")).anyMatch(line -> line.contains(cause));
        for (String line : List.of("$X", "$32=1", "$RST=$")) {
            assertThat(sender.ask(line)).as(line).startsWith("error:7");
        }
        assertThat(sender.ask("G0 X1")).containsExactly("error:9");
        assertThat(path).hasContent(text);

        assertThat(sender.write("$RST=*\n").hear(WELCOME))
                .contains("[MSG:The old state file is kept as mill.state.damaged-2]");
        assertThat(folder.resolve("mill.state.damaged-2")).hasContent(text);
        sender.unlock().ok("G10 L2 P1 X1");
        assertThat(reopen(InputsTest.MACHINE, Setup.DEFAULT).problem()).isEmpty();
    }

    @Test
    void onAFullDiskNothingChangesAndTheJobCannotGoOnWithTheOldZero() throws IOException {
        assumeTrue(Files.exists(Path.of("/dev/full")));
        Sender sender = restart().ok("G10 L2 P1 X5");
        Files.createSymbolicLink(folder.resolve("mill.state.new"), Path.of("/dev/full"));

        List<String> heard = sender.write("G10 L2 P1 X9\nG0 X0\n").tick(100).take();
        assertThat(heard).startsWith("error:7").endsWith("ALARM:21", "error:9");
        assertThat(sender.status()).startsWith("<Alarm|MPos:0.000,").contains("|WCO:5.000,");
        assertThat(restart().ask("$#")).contains("[G54:5.000,0.000,0.000]");
    }

    @Test
    void aSecondKerfCannotHaveTheFileUnderAnyName() throws IOException {
        restart().ok("G10 L2 P1 X5");
        Path link = Files.createSymbolicLink(folder.resolve("link"), path);
        assertThatIOException()
                .isThrownBy(() -> StateFile.open(link, ROUTER, Setup.DEFAULT.tables()))
                .withMessage("another Kerf is using it");
    }

    @Test
    void aNumberThatIsEditedInTheMachineFileLaterReplacesOnlyThatNumber() throws IOException {
        Setup before = Setup.builder().tool(1, Tool.of(0, 6)).build();
        restart(ROUTER, before).ok("G10 L1 P1 Z20", "G10 L2 P1 X5 Y6");
        Setup after = Setup.builder()
                .tool(1, Tool.of(0, 8))
                .workOffset(1, Position.of(70, 0, 0))
                .workOffset(2, Position.of(1, 2, 3))
                .build();

        assertThat(restart(ROUTER, after).ask("$#")).contains("[G54:70.000,6.000,0.000]", "[G55:1.000,2.000,3.000]");
        assertThat(file.state().tables().tools()).containsEntry(1, Tool.of(20, 8));
        assertThat(file.superseded()).containsExactly("G54", "T1");
    }

    @Test
    void offsetsThatWereSetUnderOtherStepsLockTheMachineUntilTheyAreAccepted() throws IOException {
        restart().ok("G10 L2 P1 X5");
        Machine recalibrated = ROUTER.toBuilder()
                .equipment(Equipment.NONE.withSteps(Axis.X, 81))
                .build();

        Sender sender = restart(recalibrated, Setup.DEFAULT);
        assertThat(sender.greeting).anyMatch(line -> line.contains("other axes, steps or home switches"));
        assertThat(sender.ask("G0 X0")).containsExactly("error:9");
        sender.unlock();
        assertThat(reopen(recalibrated, Setup.DEFAULT).problem()).isEmpty();
        assertThat(restart(recalibrated, Setup.DEFAULT)
                        .unlock()
                        .ok("G0 X0", "G4 P0")
                        .x())
                .isEqualTo(5);
    }
}
