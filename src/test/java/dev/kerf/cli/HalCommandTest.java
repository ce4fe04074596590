package dev.kerf.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What needs no HAL. {@code .ci/check-hal} runs the command against one. */
class HalCommandTest {
    private static final String X = "[axis.x]\nmax_velocity = 100\nmax_acceleration = 1000\nmax_jerk = 20000\n";

    private static final String INI = """
            [TRAJ]
            LINEAR_UNITS = mm
            COORDINATES = X
            [SPINDLE_0]
            MAX_FORWARD_VELOCITY = 18000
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
        return Kerf.call((Object[]) ("hal|--machine|" + file + "|" + options.replace(' ', '|')).split("\\|", 0));
    }

    /** 100 mm/s, with a quarter to spare, at 200 steps a mm is a step every 40 µs. */
    @Test
    void theBaseThreadIsFastEnoughForTheStepsAndDividesThePeriod() throws IOException {
        assertThat(hal(X + "steps_per_mm = -200", "--parport 0").exits(0).out())
                .contains("period1=40000 ", "position-scale -200\n", "hal_parport cfg=\"0 out\"");
        assertThat(hal(X + "steps_per_mm = 210", "").exits(0).out())
                .contains("period1=31250 ")
                .doesNotContain("parport");
    }

    /** At 10,000 steps a second, a pulse and a space of one period each need a period of 50 µs. */
    @Test
    void anInisStepTimesFollowingErrorAndTopSpindleSpeedAreFollowed() throws IOException {
        String settings = "STEPLEN = 15000\nSTEPSPACE = 30000\nDIRSETUP = 200000\nDIRHOLD = 70000\nFERROR = 2\n";
        assertThat(hal(INI + settings, "--parport 0").exits(0).out())
                .contains("period1=50000 ", "steplen 15000\n", "stepspace 30000\n", "pin-02-out-reset 0\n")
                .contains("dirsetup 200000\n", "dirhold 70000\n", "max-error-0 2\n", "pwmgen.0.scale 18000\n");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            BACKLASH = 0.05                                       |             | m.toml:11: error: Kerf cannot make up for backlash
            [KINS] / KINEMATICS = trivkins coordinates=XX         | --parport 0 | X has two motors
            HOME_USE_INDEX = YES                                  | --pid       | index pulse
            STEPLEN = 90000                                       | --parport 0 | cannot step X faster than 50 mm/s
            """)
    void anIniThatWouldBeWiredWronglyIsRefused(String lines, String options, String words) throws IOException {
        Kerf refused = hal(INI + lines.replace(" / ", "\n"), options == null ? "" : options)
                .exits(1);

        assertThat(refused.err()).contains(words);
        assertThat(refused.out()).isEmpty();
    }

    @Test
    void aMachineThatKerfCannotDriveIsRefusedBeforeHalIsTouched() throws IOException {
        Path file = Files.writeString(folder.resolve("m.ini"), INI + "BACKLASH = 0.05");
        assertThat(Kerf.withInput("G21 G0 X1\n", "run", "-", "--hal", "--machine", file)
                        .exits(1)
                        .err())
                .contains("backlash");
    }

    @Test
    void aParallelPortRefusesWhatItHasNoPinOrScaleFor() throws IOException {
        String stepped = X + "steps_per_mm = 80\n";
        assertThat(hal("laser = true\n" + stepped, "--parport 0").exits(1).err())
                .contains("add max_spindle_speed");
        String four = stepped + stepped.replace(".x", ".y") + stepped.replace(".x", ".z") + X.replace(".x", ".a")
                + "steps_per_degree = 10\nhoming = {seek_velocity = 5, latch_velocity = 1}\n";
        assertThat(hal(four, "--parport 0").exits(1).err()).contains("A could not be homed");
    }

    @Test
    void aMachinesNameStaysInItsComment() throws IOException {
        assertThat(hal("name = \"a\\nloadusr b\"\n" + X, "").exits(0).out()).contains("on a?loadusr b.");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            min = 0             | --parport 0       | 1 | add steps_per_mm to [axis.x]
            steps_per_mm = 0    | --parport 0       | 1 | other than zero
            steps_per_mm = 800  | --parport 0       | 1 | cannot step X faster than 50 mm/s
            steps_per_mm = 80   | --parport lpt1    | 1 | not lpt1
            steps_per_mm = 80   | --parport 0 --pid | 2 | give one of them
            servo = {mass = 50, max_force = 20} | --pid | 1 | but its drive has 20
            min = 0             | --pid --filter notch --filter-frequency 300 | 1 | which HAL's pid lacks
            """)
    void whatCannotWorkIsRefused(String line, String options, int status, String words) throws IOException {
        Kerf refused = hal(X + line, options).exits(status);

        assertThat(refused.err()).contains(words);
        assertThat(refused.out()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            run - --lead 0.1                       | --lead is for --hal
            run - --hal --lead 100                 | from 0.02 to 1 s
            serve --hal --max-following-error 0.1  | give them to kerf hal
            run - --preview page.html              | use kerf preview
            """)
    void anOptionThatWouldDoNothingIsRefused(String command, String words) {
        assertThat(Kerf.call((Object[]) command.split(" ", -1)).exits(2).err()).contains(words);
    }
}
