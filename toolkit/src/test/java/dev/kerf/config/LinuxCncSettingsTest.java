package dev.kerf.config;

import static dev.kerf.config.ControllerFile.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.kerf.gcode.Dialect;
import dev.kerf.gcode.Event;
import dev.kerf.gcode.Move;
import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Equipment.Drives.StepTiming;
import dev.kerf.machine.Equipment.Homing;
import dev.kerf.machine.Machine;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each setting of an INI that changes the motion is followed or refused. " / " separates lines. */
class LinuxCncSettingsTest {
    private static final String LIMITS = " / MAX_VELOCITY = 50 / MAX_ACCELERATION = 400 / ";
    private static final String MILL = " / [TRAJ] / LINEAR_UNITS = mm / COORDINATES = XYZ / [AXIS_X]" + LIMITS
            + "[AXIS_Y]" + LIMITS + "[AXIS_Z]" + LIMITS;
    private static final String SWITCH = "[JOINT_0] / HOME_SEARCH_VEL = -20 / HOME_OFFSET = -2 / ";

    @TempDir
    Path folder;

    /** The first of equal keys wins, so these settings go before the mill's. */
    private ControllerFile read(String settings) throws IOException {
        return ControllerFile.read(folder, settings + MILL);
    }

    private Machine machine(String settings) throws IOException {
        return read(settings).config().machine();
    }

    @Test
    void anIniStatesTheDialectAndTheUnit() throws IOException {
        ControllerFile ini = read("[TRAJ] / LINEAR_UNITS = inch");
        assertThat(ini.config().setup().dialect()).contains(Dialect.LINUXCNC);
        assertThat(ini.end("G0 X1")).containsExactly(25.4, 0, 0);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            [KINS] / KINEMATICS = trivkins coordinates=XYYZ                 | Y has two motors
            [TRAJ] / COORDINATES = X Y Z X                                  | X has two motors
            [HAL] / HALCMD = net y axis.1.motor-pos-cmd stepgen.1.position-cmd stepgen.3.position-cmd | Y has two motors
            [HAL] / HALCMD = net y axis.1.motor-pos-cmd gantry.0.position-cmd | Y has two motors
            [HAL] / HALCMD = net x joint.0.motor-pos-cmd stepgen.0.position-cmd / HALCMD = net s stepgen.0.step parport.0.pin-02-out parport.0.pin-08-out | X has two motors
            [HAL] / HALCMD = loadrt gantrykins coordinates=XYZY             | these kinematics
            [KINS] / KINEMATICS = corexykins                                | CoreXY
            [KINS] / KINEMATICS = lineardeltakins                           | these kinematics
            [KINS] / KINEMATICS = trivkins coordinates=XYZ / JOINTS = 4     | belongs to no axis
            [TRAJ] / COORDINATES = XYZW                                     | U, V and W
            [JOINT_1] / BACKLASH = 0.02                                     | backlash
            [AXIS_1] / BACKLASH = 0,02                                      | decimal point
            [JOINT_1] / COMP_FILE = screw.txt                               | screw's errors
            [JOINT_1] / LOCKING_INDEXER = 1                                 | unlock an indexer
            [AXIS_Z] / OFFSET_AV_RATIO = 0.5                                | external offsets
            [JOINT_0] / STEP_SCALE = fine                                   | STEP_SCALE must be a number
            [JOINT_0] / HOME_OFFSET = 5                                     | not at HOME_OFFSET
            [JOINT_0] / HOME_USE_INDEX = YES                                | index pulse
            [TRAJ] / NO_FORCE_HOMING = 1 / POSITION_FILE = position.txt     | stored position
            [EMCIO] / DB_PROGRAM = tools.py                                 | ask a program for the tools
            [RS274NGC] / ON_ABORT_COMMAND = o<abort> call                   | after an abort
            [RS274NGC] / DISABLE_AUTO_G54 = 1                               | back to G54
            [RS274NGC] / RS274NGC_STARTUP_CODE = G21 G0 Z5                  | cannot run G0 Z5
            [FILTER] / ngc = torch_filter                                   | through a filter
            """)
    void whatOnlyARealMachineNeedsIsRefusedForItAlone(String settings, String cause) throws IOException {
        read(settings).assertPlansButIsNotDriven(cause);
    }

    @Test
    void aFileFromAnotherFolderStandsInForAPlanAlone() throws IOException {
        write(folder, "tool.tbl", "T1 P1 D6");
        read("[EMCIO] / TOOL_TABLE = /no/such/folder/tool.tbl").assertPlansButIsNotDriven("may be another file");
    }

    @Test
    void settingsThatAreSwitchedOffRefuseNothing() throws IOException {
        Machine machine = machine("[KINS] / KINEMATICS = trivkins / JOINTS = 4 / [JOINT_0] / BACKLASH = 0.000 / "
                + "HOME_USE_INDEX = NO / HOME_SEARCH_VEL = 0 / HOME_OFFSET = 0 / LOCKING_INDEXER = 0 / [FILTER] / "
                + "png = image-to-gcode / [RS274NGC] / PARAMETER_FILE = not-made-yet.var");
        assertThatCode(machine::requireDrivable).doesNotThrowAnyException();
        assertThatCode(machine::requireHomable).doesNotThrowAnyException();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            [TASK] / INTERPRETER = canterp.so                      | and no other
            [EMCIO] / TOOL_CHANGE_POSITION = 1,2,3                 | with spaces between them
            [RS274NGC] / RS274NGC_STARTUP_CODE = G21 G12.7         | cannot run G12.7
            [RS274NGC] / RS274NGC_STARTUP_CODE = o<modes> call     | write out the codes
            [RS274NGC] / REMAP = M400 nc=park                      | a remap reads like
            """)
    void whatWouldMakeEveryPlanWrongIsRefused(String settings, String cause) {
        assertThatThrownBy(() -> read(settings)).hasMessageContaining(cause).hasMessageContaining("machine:2: error");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            [RS274NGC] / RETAIN_G43 = 1                                              | T1 M6 | RETAIN_G43 in line 2
            [SPINDLE_0] / MAX_REVERSE_VELOCITY = 0                                   | M4 S1 | MAX_REVERSE_VELOCITY
            [KINS] / KINEMATICS = scarakins / [RS274NGC] / REMAP = M428 ngc=428remap | M428  | the kinematics
            """)
    void aSettingThatChangesOneCodeRefusesTheProgramsThatUseIt(String settings, String code, String cause)
            throws IOException {
        ControllerFile ini = read(settings);
        assertThat(ini.end("M3 S100 / G0 X1")).containsExactly(1, 0, 0);
        assertThatThrownBy(() -> ini.run(code)).hasMessageContaining(cause);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            HOME_LATCH_VEL = -1 / HOME_USE_INDEX = YES        | X to an index pulse
            HOME_LATCH_VEL = -1 / HOME_ABSOLUTE_ENCODER = 2   | absolute encoder
            HOME_LATCH_VEL = 0                                | must both be speeds
            HOME_LATCH_VEL = -1 / [EMCMOT] / HOMEMOD = mine   | homing module
            """)
    void homingThatKerfCannotDoFailsWithItsCause(String settings, String cause) throws IOException {
        Machine machine = machine(SWITCH + settings);
        assertThatThrownBy(machine::requireHomable).hasMessageContaining(cause);
        assertThatThrownBy(machine::requireDrivable).hasMessageContaining(cause);
    }

    @Test
    void homingLatchesInTheGivenDirectionAndParksAtTheFinalSpeed() throws IOException {
        assertThat(machine(SWITCH + "HOME_LATCH_VEL = -1").equipment().homing())
                .containsEntry(Axis.X, new Homing(-20, 1, 1, -2, 0, 1, false, 50));
        assertThat(machine(SWITCH + "HOME_LATCH_VEL = 1 / HOME_FINAL_VEL = 7")
                        .equipment()
                        .homing())
                .containsEntry(Axis.X, new Homing(-20, 1, 1, -2, 0, 1, true, 7));
    }

    @Test
    void stepTimesAndAReversedMotorAreReadFromTheWizardsHalFile() throws IOException {
        write(
                folder,
                "mill.hal",
                "setp parport.0.reset-time 4000 / net ydir => parport.0.pin-05-out / setp parport.0.pin-05-out-invert 1 / "
                        + "setp stepgen.4.dirhold 35000 / setp stepgen.4.dirsetup [JOINT_1]SLOW / net ydir <= stepgen.4.dir / "
                        + "net ypos joint.1.motor-pos-cmd => stepgen.4.position-cmd");
        Machine machine =
                machine("[HAL] / HALFILE = mill.hal / [JOINT_0] / SCALE = 80 / [JOINT_1] / SCALE = 80 / SLOW = 60000");
        assertThat(machine.equipment().steps()).containsEntry(Axis.X, 80.0).containsEntry(Axis.Y, -80.0);
        assertThat(machine.equipment().drives().stepTiming(Axis.Y)).isEqualTo(new StepTiming(4000, 0, 60_000, 35_000));
    }

    @Test
    void aCoreXyIsPlannedWithinItsJointsLimits() throws IOException {
        Machine machine = machine(
                "[KINS] / KINEMATICS = corexykins / [JOINT_1] / MAX_VELOCITY = 40 / MAX_ACCELERATION = 300 / MAX_LIMIT = 1");
        assertThat(machine.limits(Axis.Y)).isEqualTo(AxisLimits.of(40, 150, 3000));
        assertThat(machine.pathVelocity()).isCloseTo(40 / Math.sqrt(2), within(1e-9));
    }

    @Test
    void theSpindleStaysOnThroughAToolChangeIfTheIniSaysSo() throws IOException {
        String program = "M3 S500 / T1 M6 / G1 X5 F100";
        assertThat(read("[EMCIO] / TOOL_CHANGE_WITH_SPINDLE_ON = 1").run(program, Event.class))
                .extracting(Event::kind)
                .containsSubsequence(Event.Kind.SPINDLE_CLOCKWISE, Event.Kind.TOOL_CHANGE)
                .doesNotContainSequence(Event.Kind.SPINDLE_OFF, Event.Kind.TOOL_CHANGE);
        assertThat(read("").run(program, Event.class))
                .extracting(Event::kind)
                .containsSequence(Event.Kind.SPINDLE_OFF, Event.Kind.TOOL_CHANGE);
    }

    @Test
    void anNgcRemapIsRunAndAProgramThatUsesAnotherKindIsRefused() throws IOException {
        write(folder, "park.ngc", "o<park> sub / G53 G0 X70 / M6 / o<park> endsub [1]");
        ControllerFile ini =
                read("[RS274NGC] / SUBROUTINE_PATH = . / REMAP = M6 modalgroup=6 ngc=park # to the front / "
                        + "REMAP=M400 argspec = P python=m400");
        assertThat(ini.run("G0 X1 / T1 M6 / G0 X2", Move.class))
                .extracting(move -> move.end().x())
                .containsExactly(1.0, 70.0, 2.0);
        assertThatThrownBy(() -> ini.run("M400 P1")).hasMessageContaining("M400 is remapped to Python");
    }

    @Test
    void peckingKeepsTheGivenClearance() throws IOException {
        assertThat(read("[RS274NGC] / G73_PECK_CLEARANCE = 0.5").run("G0 Z1 / G73 Z-4 R0 Q2 F100", Move.class))
                .extracting(move -> move.end().z())
                .containsSequence(-2.0, -1.5, -4.0);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            5221 10 / 5230 90             |                              | 10 | 1
            5220 2 / 5241 7               |                              | 8  | 0
            5220 2 / 5241 7               | RS274NGC_STARTUP_CODE = G54  | 1  | 0
            5210 1 / 5211 3               |                              | 4  | 0
            5210 0 / 5211 3               |                              | 1  | 0
            5210 1 / 5211 3               | DISABLE_G92_PERSISTENCE = 1  | 1  | 0
            5210 1 / 5211 3               | RS274NGC_STARTUP_CODE = G92.1 | 1 | 0
            4000 5                        |                              | 6  | 0
            """)
    void aProgramStartsWithWhatTheParameterFileHolds(String stored, String setting, double x, double y)
            throws IOException {
        write(folder, "mill.var", stored);
        assertThat(read("[RS274NGC] / PARAMETER_FILE = mill.var / " + setting).end("G0 X[1 + #4000] Y0"))
                .containsExactly(new double[] {x, y, 0}, within(1e-9));
    }
}
