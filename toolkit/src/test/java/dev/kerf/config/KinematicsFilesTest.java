package dev.kerf.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kerf.gcode.Interpreter;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Axis.Wrap;
import dev.kerf.machine.Diagnostic;
import dev.kerf.machine.Kinematics;
import dev.kerf.machine.Kinematics.Rotation;
import dev.kerf.machine.Vector3;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** " / " separates lines. */
class KinematicsFilesTest {
    private static final String TABLE =
            "[axis.c.rotation] / moves = \"part\" / direction = [0, 0, 2] / through = [0, 0, 0] / ";
    private static final String CRADLE =
            "[axis.a.rotation] / moves = \"part\" / direction = [1, 0, 0] / through = [0, 20, 10.0] / ";
    private static final String TOOL = "HALCMD = net :tool motion.tooloffset.z => xyzac-trt-kins.tool-offset / ";

    @TempDir
    Path folder;

    private final List<Diagnostic> warnings = new ArrayList<>();

    private MachineConfig read(String text) throws IOException {
        return MachineFile.read(Files.writeString(folder.resolve("machine"), text.replace(" / ", "\n")), warnings::add);
    }

    /** {@code more} goes on in the table of C. */
    private MachineConfig toml(String more) throws IOException {
        StringBuilder text = new StringBuilder();
        for (String axis : List.of("x", "y", "z", "a", "c")) {
            text.append("[axis." + axis + "] / max_velocity = 1 / max_acceleration = 1 / max_jerk = 1 / ");
        }
        return read(text + more);
    }

    private MachineConfig ini(String units, String module, String more) throws IOException {
        StringBuilder text = new StringBuilder("[KINS] / KINEMATICS = " + module + " / [TRAJ] / LINEAR_UNITS = " + units
                + " / COORDINATES = " + module.substring(0, 5) + " / [AXIS_X] / MAX_LIMIT = 5 / ");
        for (int joint = 0; joint < 5; joint++) {
            text.append("[JOINT_" + joint + "] / MAX_VELOCITY = " + (joint + 1)
                    + " / MAX_ACCELERATION = 1 / MAX_JERK = 1 / MAX_LIMIT = 99 / ");
        }
        return read(text + "[HAL] / HALFILE = LIB:basic_sim.tcl / " + more);
    }

    private static Kinematics trunnion(Axis cradle, Vector3 tilt, Vector3 pivot, Vector3 spin, Vector3 centre) {
        return Kinematics.of(List.of(
                new Rotation(cradle, Rotation.Moves.PART, tilt, pivot, null),
                new Rotation(Axis.C, Rotation.Moves.PART, spin, centre, cradle)));
    }

    @Test
    void aMachineFileAndAnIniGiveTheSameTrunnion() throws IOException {
        Kinematics expected = trunnion(Axis.A, Vector3.X, new Vector3(0, 20, 10), Vector3.Z, Vector3.ZERO);
        assertThat(toml(CRADLE + TABLE + "on = \"A\"").machine().kinematics()).isEqualTo(expected);
        MachineConfig config = ini(
                "mm",
                "xyzac-trt-kins sparm=identityfirst",
                TOOL
                        + "HALCMD = net :y xyzac-trt-kins.y-offset gui.y / HALCMD = sets :y 20 / HALCMD = setp xyzac-trt-kins.z-offset 10 # measured");
        assertThat(config.machine().kinematics()).isEqualTo(expected);
        assertThat(config.machine().limits(Axis.C).velocity()).isEqualTo(5);
        assertThat(config.machine().limits(Axis.X).max()).isEqualTo(99);
        assertThat(new Interpreter(config.machine(), config.setup()).tipFrame()).isEmpty();
        assertThat(warnings).isEmpty();
    }

    @Test
    void offsetsComeFromHalFilesInTheMachinesUnits() throws IOException {
        Files.writeString(folder.resolve("kins.hal"), """
                setp xyzbc-trt-kins.x-offset [PIVOT]X
                xyzbc-trt-kins.z-offset = 2
                setp xyzbc-trt-kins.y-rot-point 1
                setp xyzbc-trt-kins.conventional-directions true
                net tool xyzbc-trt-kins.tool-offset
                """);
        MachineConfig config = ini(
                "inch",
                "xyzbc-trt-kins",
                "HALFILE = kins.hal / [PIVOT] / X = -1 / [RS274NGC] / RS274NGC_STARTUP_CODE = G20");
        assertThat(config.machine().kinematics())
                .isEqualTo(trunnion(
                        Axis.B,
                        new Vector3(0, -1, 0),
                        new Vector3(-25.4, 25.4, 50.8),
                        new Vector3(0, 0, -1),
                        new Vector3(0, 25.4, 0)));
        assertThat(new Interpreter(config.machine(), config.setup()).tipFrame()).isPresent();
        assertThat(warnings).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "''",
        "HALCMD = setp xyzac-trt-kins.y-offset 1 / HALCMD = net z panel.z xyzac-trt-kins.z-offset",
        "HALCMD = setp xyzac-trt-kins.y-offset 1 / HALFILE = gone.hal"
    })
    void anIniWithoutItsOffsetsSaysWhatToAdd(String commands) {
        assertThatThrownBy(() -> ini("mm", "xyzac-trt-kins", commands))
                .hasMessageContaining("HALCMD = setp xyzac-trt-kins.z-offset");
    }

    @Test
    void anAxisWraps() throws IOException {
        assertThat(toml("wrap = true").machine().wrap(Axis.C)).isEqualTo(Wrap.SHORTEST);
        assertThat(toml("wrap = true / wrap_direction = \"sign\"").machine().wrap(Axis.C))
                .isEqualTo(Wrap.BY_SIGN);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "wrap = true / max = 360 | can have no ends",
                "wrap_direction = \"sign\" | needs wrap = true",
                CRADLE + TABLE + "# | one must be on the other",
                TABLE + "on = \"a\" | C cannot be on A",
                TABLE + "on = \"x\" | on must be one of",
                "[axis.c.rotation] / moves = \"part\" / direction = [0, 0, 1] | through is missing",
                "[axis.c.rotation] / moves = \"table\" / direction = [0, 0, 1] / through = [0, 0, 0] | \"part\", \"tool\"",
                "[axis.c.rotation] / moves = \"part\" / direction = [0, 0, 0] / through = [0, 0, 0] | needs some length",
                "[axis.c.rotation] / moves = \"part\" / direction = [0, 0, 1] / through = [0, nan] | three numbers",
                "[axis.x.rotation] / moves = \"part\" | unknown key rotation"
            })
    void aBadTableIsRefused(String text, String reason) {
        assertThatThrownBy(() -> toml(text)).hasMessageContaining(reason);
    }
}
