package dev.kerf.gcode;

import static dev.kerf.gcode.Programs.MILL;
import static dev.kerf.gcode.Programs.TOOLS;
import static dev.kerf.gcode.Programs.run;
import static dev.kerf.gcode.Programs.trace;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kerf.gcode.Setup.Remap;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a machine's own settings do to the codes of a program. */
class MachineCodesTest {
    @TempDir
    Path folder;

    @Test
    void aRemappedToolChangeMakesItsMovesBeforeTheRestOfItsLine() throws IOException {
        Setup setup = remapped(new Remap("M6", "park", "", "", ""), "G53 G0 Z50 / G53 G0 X[-20 * #<_task>] / M6");
        List<Instruction> all = run("G21 / G0 X5 / T2 M06 G43 G0 Z1", setup);
        assertThat(trace(all)).isEqualTo("G0 X5 / G0 Z50 / G0 X-20 / G0 Z31");
        assertThat(all.get(3)).isEqualTo(new Event.Command(3, Event.Kind.TOOL_CHANGE, 2));
        assertThat(trace(new Interpreter(MILL, setup).feed("T2 M6 G43 G0 Z1"))).isEqualTo("G0 Z50 / G0 X-20 / G0 Z31");
    }

    @Test
    void theStandardPrologAndEpilogOfAToolChangeAreFollowed() throws IOException {
        Remap change = new Remap("M6", "change", "", "change_prolog", "change_epilog");
        Setup setup =
                remapped(change, "G0 X#<selected_tool> Y#<tool_in_spindle> / o<change> return [#<selected_tool> LT 9]");
        assertThat(trace(run("G21 T2 M6 / G43 G0 Z0 / T5 / M6", setup))).isEqualTo("G0 X2 / G0 Z30 / G0 X5 Y2");
        assertThatThrownBy(() -> run("T9 M6", setup)).hasMessageContaining("M6 has failed");
    }

    @Test
    void aNewCodeGetsTheWordsOfItsArgspec() throws IOException {
        Setup named = remapped(new Remap("G88.6", "hole", "Xyr", "", ""), "G1 X#<x> Y[EXISTS[#<y>]] Z#<r>");
        assertThat(trace(run("G21 G88.6 X3 R-1 F900", named))).isEqualTo("G1 X3 Z-1");
        assertThatThrownBy(() -> run("G88.6 Y1", named)).hasMessageContaining("G88.6 needs X");
        assertThat(trace(run("M400 Q2 P1", remapped(new Remap("M400", "go", "@PQ", "", ""), "G0 X#1 Y#2"))))
                .isEqualTo("G0 X1 Y2");
    }

    @Test
    void aRemapThatKerfCannotRunRefusesOnlyTheProgramsThatUseIt() throws IOException {
        Setup python = TOOLS.toBuilder().remap(new Remap("M6", "", "", "", "")).build();
        assertThat(trace(run("G0 X1", python))).isEqualTo("G0 X1");
        assertThatThrownBy(() -> run("T1 M6", python))
                .hasMessageContaining("1:4")
                .hasMessageContaining("Python");
        Setup prolog = remapped(new Remap("M6", "rack", "", "rack_prolog", ""), "M6");
        assertThatThrownBy(() -> run("T1 M6", prolog)).hasMessageContaining("Python");
    }

    @Test
    void aRemapThatProbesIsRefusedFromASender() throws IOException {
        Setup setup = remapped(new Remap("M6", "measure", "", "", ""), "G38.2 Z-9 F100 / G0 Z#5063").toBuilder()
                .signals(true)
                .build();
        assertThatThrownBy(() -> new Interpreter(MILL, setup).feed("T1 M6")).hasMessageContaining("from a file");
    }

    @Test
    void aToolChangeMayLeaveTheSpindleOn() {
        Setup setup = TOOLS.toBuilder().toolChangeKeepsSpindle(true).build();
        assertThat(run("M3 S900 / T1 M6", setup))
                .noneMatch(each -> each instanceof Event event && event.kind() == Event.Kind.SPINDLE_OFF);
        assertThat(Programs.events("M3 S900 / T1 M6")).contains(Event.Kind.SPINDLE_OFF);
    }

    @Test
    void theMachinesWaitsFollowASwitchButNotTheReversalOfATap() {
        Setup setup = TOOLS.toBuilder()
                .dwellAfter(Event.Kind.SPINDLE_CLOCKWISE, 3)
                .dwellAfter(Event.Kind.FLOOD_ON, 1)
                .build();
        assertThat(trace(run("G21 M3 S900 / M3 / M8 / S500 / G33.1 Z-5 K1", setup)))
                .isEqualTo("G4 P3 / G4 P1 / G4 P3 / G1 Z-5 / G1 Z0");
    }

    @Test
    void aMachineSetsItsPeckClearancesAndRulesCodesOut() {
        Setup setup = TOOLS.toBuilder()
                .peckClearances(1, 0.5)
                .refuse("M04", "it turns one way")
                .build();
        assertThat(trace(run("G21 G73 Z-3 R0 Q2 F90 / G83 Z-3", setup)))
                .contains("G1 Z-2 / G0 Z-1 /", "G0 Z0 / G0 Z-1.5 /");
        assertThatThrownBy(() -> run("S9 M4", setup))
                .hasMessageContaining("1:4")
                .hasMessageContaining("it turns one way");
    }

    @Test
    void aMachineThatCannotFollowItsSpindleRefusesToOrientIt() {
        Setup setup = TOOLS.toBuilder().refuseThreads().build();
        for (String line : List.of("M19", "G76 Z-5 R1 Q1 F900", "G87 Z-5 R1 I1 J0 K-1 F900")) {
            assertThatThrownBy(() -> run(line, setup)).hasMessageContaining("at a set angle");
        }
    }

    @Test
    void aRealMachinePassesTheMCodesThatItsFileLists() {
        Setup setup = TOOLS.toBuilder().realMachine().mCodes(Set.of(13)).build();
        assertThat(trace(run("M13 / G0 X1", setup))).isEqualTo("G4 P0 / G0 X1");
        assertThatThrownBy(() -> run("M14", setup)).hasMessageContaining("m_codes");
    }

    private Setup remapped(Remap remap, String body) throws IOException {
        String label = "o<" + remap.subroutine() + ">";
        Files.writeString(
                folder.resolve(remap.subroutine() + ".ngc"),
                label + " sub\n" + body.replace(" / ", "\n") + "\n" + label + " endsub\n");
        return TOOLS.toBuilder().remap(remap).subroutinePath(List.of(folder)).build();
    }
}
