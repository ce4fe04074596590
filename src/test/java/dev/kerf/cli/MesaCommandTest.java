package dev.kerf.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The text of {@code kerf hal --mesa}. The names of the pins are those of LinuxCNC's hostmot2 driver. */
class MesaCommandTest {
    private static final String LIMITS = "max_velocity = 100\nmax_acceleration = 1000\nmax_jerk = 20000\n";
    private static final String X = "[axis.x]\n" + LIMITS + "steps_per_mm = -200\n";
    private static final String SPINDLE = "[spindle]\nmax_speed = 3000\ninertia = 0.01\nmax_torque = 10\n";

    private static final String INI = """
            [TRAJ]
            LINEAR_UNITS = mm
            COORDINATES = X
            [AXIS_X]
            MAX_VELOCITY = 100
            MAX_ACCELERATION = 1000
            [JOINT_0]
            STEP_SCALE = 80
            """;

    @TempDir
    Path folder;

    private Kerf hal(String machine, String options) throws IOException {
        Path file = Files.writeString(folder.resolve("m.toml"), machine);
        return Kerf.call((Object[]) ("hal|" + options.replace(' ', '|') + "|--machine|" + file).split("\\|", 0));
    }

    private String file(String machine, String options) throws IOException {
        return hal(machine, options).exits(0).out();
    }

    private void assertRefused(String machine, String options, int status, String words) throws IOException {
        Kerf refused = hal(machine, options).exits(status);
        assertThat(refused.err()).contains(words);
        assertThat(refused.out()).isEmpty();
    }

    @Test
    void withNoValueItIsA7i96sAsShipped() throws IOException {
        assertThat(file(X, "--mesa"))
                .isEqualTo(file(X, "--mesa 7i96S"))
                .contains("loadrt hostmot2\nloadrt hm2_eth board_ip=192.168.1.121\n")
                .contains("dpll.01.timer-us -100\n", "stepgen.timer-number 1\n", "control-type 1\n")
                .contains("position-scale -200\n", "maxvel 125\n", "maxaccel 1250\n", "Pgain 500\n", "FF1 1\n")
                .contains("steplen 5000\n", "stepspace 5000\n", "dirsetup 20000\n", "dirhold 20000\n")
                .contains("kerf-watchdog hm2_7i96s.0.watchdog.has_bit\n", "hm2_7i96s.0.packet-error-exceeded\n");
        assertThat(file(X, "--mesa --mesa-ip 10.10.10.10")).contains("board_ip=10.10.10.10\n");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            7i96s | inm.00.input-10-not   | inm.00.input-09   | ssr.00.out-00      | outm.00.out-04     | pwmgen.00.scale 3000
            7i96  | gpio.010.in_not       | gpio.009.in       | ssr.00.out-00      | ssr.00.out-04      | no output for the
            7i76e | 7i76.0.0.input-10-not | 7i76.0.0.input-09 | 7i76.0.0.output-00 | 7i76.0.0.output-04 | spinout-scalemax 3000
            5i25  | 7i76.0.0.input-10-not | 7i76.0.0.input-09 | 7i76.0.0.output-00 | 7i76.0.0.output-04 | spinout-scalemax 3000
            """)
    void eachCardHasItsOwnPinsAndIsReadFirstAndWrittenLast(
            String card, String estop, String probe, String enable, String mist, String speed) throws IOException {
        String file = file(X + SPINDLE, "--mesa " + card);
        String prefix = " hm2_" + card + ".0.";

        assertThat(file.lines())
                .contains("net kerf-estop" + prefix + estop, "net kerf-probe" + prefix + probe)
                .contains("net kerf-enable" + prefix + enable, "net kerf-mist" + prefix + mist);
        assertThat(file).contains(speed).doesNotContain("base-thread");
        assertThat(file.lines().filter(line -> line.startsWith("addf ")))
                .startsWith("addf" + prefix + "read servo-thread")
                .endsWith("addf" + prefix + "write servo-thread");
    }

    @Test
    void aPciCardHasNoPacketsAndNeedsNoDpll() throws IOException {
        assertThat(file(X + SPINDLE + "encoder_counts = 4096", "--mesa 5i25"))
                .contains("loadrt hm2_pci\n")
                .doesNotContain("hm2_eth", "packet", "timer");
    }

    @Test
    void theEncoderIsWiredOnlyIfItsCountsAreKnown() throws IOException {
        assertThat(file(X + SPINDLE, "--mesa")).doesNotContain(".encoder.");
        assertThat(file(X + SPINDLE + "encoder_counts = 4096", "--mesa"))
                .contains("encoder.00.scale 4096\n", "net kerf-spindle-revs hm2_7i96s.0.encoder.00.position\n");
    }

    @Test
    void theSwitchOfAnAxisThatTurnsWithoutEndIsNoLimit() throws IOException {
        String rotary = X + "[axis.a]\n" + LIMITS + "steps_per_degree = 10\n";
        assertThat(file(rotary, "--mesa"))
                .contains(
                        "kerf-x-limit hm2_7i96s.0.inm.00.input-00-not\n",
                        "kerf-a-home hm2_7i96s.0.inm.00.input-01-not\n");
        assertThat(file(rotary + "min = -90\nmax = 90", "--mesa")).contains("kerf-a-limit hm2_");
    }

    @Test
    void stepTimesAreFollowedExceptThoseThatStandForABasePeriod() throws IOException {
        assertThat(file(INI + "STEPLEN = 2000\nSTEPSPACE = 3000\nDIRSETUP = 50000\nDIRHOLD = 70000", "--mesa"))
                .contains(".steplen 2000\n", ".stepspace 3000\n", ".dirsetup 50000\n", ".dirhold 70000\n");
        assertThat(file(INI + "STEPLEN = 1\nSTEPSPACE = 0", "--mesa")).contains(".steplen 5000\n", ".stepspace 5000\n");
    }

    /** 100,000 steps a second, with a quarter to spare, are 800 a mm at 100 mm/s. */
    @Test
    void aMachineThatTheCardCannotDriveIsRefused() throws IOException {
        assertThat(file(X.replace("-200", "800"), "--mesa")).contains("position-scale 800\n");
        assertRefused(X.replace("-200", "-1000"), "--mesa", 1, "the card cannot step X faster than 80 mm/s");
        assertRefused("[axis.x]\n" + LIMITS, "--mesa", 1, "add steps_per_mm to [axis.x]");
        assertRefused(INI + "DIRSETUP = 200000", "--mesa", 1, "163830 ns at most");
        assertRefused("laser = true\n" + X, "--mesa", 1, "add max_spindle_speed");
        assertRefused("laser = true\n" + X, "--mesa 7i96", 1, "no output for a laser's power");
        StringBuilder six = new StringBuilder();
        "xyzabc".chars().forEach(axis -> six.append("[axis." + (char) axis + "]\n" + LIMITS));
        assertRefused(six.toString(), "--mesa", 1, "for 5 axes, and the machine has 6");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --mesa 7i77                       | 1 | 7i96s, 7i96, 7i76e and 5i25 (with a 7i76), not 7i77
            --mesa 5i25 --mesa-ip 10.10.10.10 | 1 | is a PCI card
            --mesa --mesa-ip 10.10.10.256     | 1 | not 10.10.10.256
            --mesa --mesa-ip 10.10.10.010     | 1 | not 10.10.10.010
            --mesa-ip 10.10.10.10             | 2 | is for --mesa
            --mesa --pid                      | 2 | give one of them
            --mesa --parport 0                | 2 | give one of them
            """)
    void wrongOptionsAreRefused(String options, int status, String words) throws IOException {
        assertRefused(X, options, status, words);
    }

    @Test
    void aUsersTextNeverBecomesACommand() throws IOException {
        assertThat(file("name = \"a\\nloadusr b\"\n" + X, "--mesa")).contains("on a?loadusr b.");
        assertRefused(X, "--mesa --mesa-ip 10.10.10.10\nloadusr", 1, "an IP address such as");
        assertRefused(X, "--mesa 7i96\nloadusr", 1, "knows the Mesa cards");
    }
}
