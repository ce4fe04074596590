package dev.kerf.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kerf.machine.Axis;
import dev.kerf.machine.Equipment;
import dev.kerf.machine.Equipment.Drives;
import dev.kerf.machine.Equipment.Homing;
import dev.kerf.machine.RefusedException;
import dev.kerf.machine.Simulation;
import dev.kerf.machine.Simulation.Range;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EquipmentTest {
    private static final String Z =
            "[axis.z]\nmax_velocity = 100\nmax_acceleration = 1000\nmax_jerk = 20000\nmin = -80\nmax = 0\n";
    private static final String GRBL = "$20=1\n$24=60\n$25=600\n$27=2\n$30=255\n$32=1\n$110=6000\n$112=600\n$120=50\n"
            + "$122=50\n$130=300\n$132=80\n[G54:0,0,0]\n";
    private static final String INI = """
            [TRAJ]
            LINEAR_UNITS = inch
            COORDINATES = X
            [AXIS_X]
            MAX_VELOCITY = 2
            MAX_ACCELERATION = 20
            [JOINT_0]
            HOME = 1
            HOME_OFFSET = -0.5
            HOME_SEARCH_VEL = -1
            HOME_SEQUENCE = -2
            """;

    private static Equipment read(String text) throws IOException {
        return MachineFile.read(Path.of("m"), new ByteArrayInputStream(text.getBytes(UTF_8)), warning -> {})
                .withTolerance(0.1)
                .machine()
                .equipment();
    }

    @Test
    void aMachineFileGivesHomingALaserAndWhatIsSimulated() throws IOException {
        Equipment equipment = read("laser = true\nmax_spindle_speed = 255\n" + Z + """
                [axis.z.homing]
                seek_velocity = 25
                latch_velocity = 0.5
                [simulation]
                home.z = 1.5
                limits.z_max = 3
                plate = {z_min = -30, z_max = -20}
                """);

        assertThat(equipment)
                .isEqualTo(new Equipment(
                        Map.of(Axis.Z, new Homing(25, 0.5, 1, 1, 0, 0)),
                        true,
                        255,
                        new Simulation(
                                Map.of(Axis.Z, 1.5),
                                Map.of(Axis.Z, new Range(Double.NEGATIVE_INFINITY, 3)),
                                Map.of(Axis.Z, new Range(-30, -20))),
                        Map.of(),
                        null,
                        0,
                        Drives.UNKNOWN));
        assertThat(read(Z)).isEqualTo(Equipment.NONE);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            homing = {seek_velocity = 5}                                  | latch_velocity is missing
            homing = {seek_velocity = 0, latch_velocity = 1}              | other than zero
            homing = {seek_velocity = 5, latch_velocity = 1, park = 4}    | cannot park outside its travel
            [simulation] / home.z = 1                                     | needs [axis.z.homing]
            [simulation] / plate = {z_min = 2, z_max = 1}                 | z_min must be below z_max
            [simulation] / limits.x_max = 1                               | unknown key x_max
            """)
    void aMistakeIsNamed(String lines, String message) {
        assertThatThrownBy(() -> read(Z + lines.replace(" / ", "\n")))
                .isInstanceOf(RefusedException.class)
                .hasMessageContaining(message);
    }

    @Test
    void everyKindOfFileGivesTheStepsWithTheirDirection() throws IOException {
        assertThat(read(Z + "steps_per_mm = -400").steps()).isEqualTo(Map.of(Axis.Z, -400.0));
        assertThat(read(GRBL + "$3=4\n$100=80\n$102=400\n").steps()).isEqualTo(Map.of(Axis.X, 80.0, Axis.Z, -400.0));
        assertThat(read(INI + "SCALE = -2540").steps()).isEqualTo(Map.of(Axis.X, -100.0));
        assertThat(read(INI + "SCALE = 1\nSTEP_SCALE = 5080").steps()).isEqualTo(Map.of(Axis.X, 200.0));
        assertThat(read(INI + "SCALE = fine").steps()).isEmpty();
        assertThat(read("axes:\n x:\n  steps_per_mm: 80\n  max_rate_mm_per_min: 600\n  acceleration_mm_per_sec2: 50\n")
                        .steps())
                .isEqualTo(Map.of(Axis.X, 80.0));
    }

    @Test
    void grblsSettingsGiveHomingAndLaserMode() throws IOException {
        assertThat(read(GRBL + "$22=1\n$23=1\n"))
                .isEqualTo(Equipment.NONE
                        .withLaser(true)
                        .withMaxSpindleSpeed(255)
                        .withHoming(Axis.X, new Homing(-10, 1, 2, -300, -298, 1))
                        .withHoming(Axis.Z, new Homing(10, 1, 2, 0, -2, 0)));
        assertThat(read(GRBL + "$22=9\n$23=1\n").homing()).containsEntry(Axis.X, new Homing(-10, 1, 2, -2, 0, 1));
        assertThat(read(GRBL + "$22=0\n").homing()).isEmpty();
    }

    @Test
    void anIniGivesHomingUnlessItLacksASpeedOrNeedsAnIndex() throws IOException {
        assertThat(read(INI + "HOME_LATCH_VEL = -0.5\nHOME_USE_INDEX = NO").homing())
                .isEqualTo(Map.of(Axis.X, new Homing(-25.4, 12.7, 1, -12.7, 25.4, 2, false, 50.8)));
        assertThat(read(INI + "HOME_LATCH_VEL = slow").homing()).isEmpty();
        assertThat(read(INI + "HOME_LATCH_VEL = 0.5\nHOME_USE_INDEX = YES").homing())
                .isEmpty();
    }
}
