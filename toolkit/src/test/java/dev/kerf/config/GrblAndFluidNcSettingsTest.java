package dev.kerf.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.kerf.gcode.Dialect;
import dev.kerf.gcode.Dwell;
import dev.kerf.gcode.Move;
import dev.kerf.gcode.OffsetTables.Tool;
import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Equipment;
import dev.kerf.machine.Equipment.Drives;
import dev.kerf.machine.Equipment.Drives.SpeedPoint;
import dev.kerf.machine.Equipment.Drives.StepTiming;
import dev.kerf.machine.Equipment.Homing;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.plan.Planner;
import dev.kerf.plan.Setpoint;
import dev.kerf.plan.Trajectory;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each setting of Grbl, grblHAL or FluidNC that changes the motion is followed or refused. " / " separates lines. */
class GrblAndFluidNcSettingsTest {
    private static final String GRBL =
            "$110=6000 / $111=6000 / $112=600 / $120=500 / $121=500 / $122=50 / " + "$130=600 / $131=400 / $132=90 / ";
    private static final String RATES = " /     max_rate_mm_per_min: 6000 /     acceleration_mm_per_sec2: 500 / ";
    private static final String FLUID = "axes: /   z:" + RATES + "  y:" + RATES + "  x:" + RATES;

    @TempDir
    Path folder;

    /** Grbl's settings start with a dollar or a bracket. FluidNC's go on under its X, and a dot stands for an indent. */
    private ControllerFile read(String settings) throws IOException {
        return ControllerFile.read(
                folder,
                settings.matches("[$\\[].*") ? GRBL + settings : FLUID + settings.replaceAll("(?<=^|\\G| )\\.", "  "));
    }

    private Machine machine(String settings) throws IOException {
        return read(settings).config().machine();
    }

    @ParameterizedTest
    @ValueSource(strings = {"$13=1", "report_inches: true"})
    void theFileMeansGrblsDialectAndMillimetres(String settings) throws IOException {
        ControllerFile file = read(settings);
        assertThat(file.config().setup().dialect()).contains(Dialect.GRBL);
        assertThat(file.end("G0 Z0.25 / X1 Y1 / G1 Z-0.125 F10 / X3.5 F30")).containsExactly(3.5, 1, -0.125);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            [OPT:VNMC,15,128]                               | CoreXY
            [KINEMATICS:CoreXY v2.02]                       | CoreXY
            [OPT:V2,15,128]                                 | two motors
            $8=0                                            | two motors
            $171=0.000                                      | two motors
            [AXS:4:XYZU]                                    | U, V and W
            $161=0.05                                       | backlash
            $41=1                                           | park the tool
            $341=3                                          | this tool change
            $350=2                                          | torch's height
            $770=-35.0                                      | offset a laser
            $100=eighty                                     | $100 must be a number
            $N0=G53G0Z-1                                    | start-up code
            $22=1 / $24=60 / $25=600 / $27=0                | $27 above zero
            kinematics: / .CoreXY:                          | CoreXY
            kinematics: / .midtbot:                         | CoreXY
            ..motor1: / ...standard_stepper:                | X has two motors
            ..motor0: / ...rc_servo: / ....pwm_hz: 50       | no rc_servo
            .u: / ..steps_per_mm: 80                        | U, V and W
            parking: / .enable: true                        | park the tool
            PWM: / .m6_macro: G53G0Z0                       | this tool change
            PWM: / .tool_num: 0 / Laser: / .tool_num: 100   | two spindles
            PlasmaSpindle: / .arc_wait_ms: 1000             | torch's arc
            PWM: / .speed_map: 0=0% 1000=50% 500=100%       | rising speeds
            macros: / .after_homing: G0 X10                 | no macro after homing
            macros: / .startup_line0: $H                    | command of the controller
            """)
    void whatOnlyARealMachineNeedsIsRefusedForItAlone(String settings, String cause) throws IOException {
        read(settings).assertPlansButIsNotDriven(cause);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "[OPT:VNMZL,15,128] / $160=0.000 / $41=0 / $341=0 / $N0= / $34=0.0",
                "..motor1: / ...null_motor: / kinematics: / .Cartesian: / macros: / .after_homing: / NoSpindle:"
            })
    void settingsThatAreSwitchedOffRefuseNothing(String settings) throws IOException {
        assertThatCode(machine(settings)::requireDrivable).doesNotThrowAnyException();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            [KINEMATICS:Delta v0.05]             | cannot hold the motors' limits
            kinematics: / .WallPlotter:          | cannot hold the motors' limits
            $0=10 / I then sent $110=9000        | may or may not be in force
            $N1=G12.7                            | cannot run G12.7
            ..max_travel_mm: 5 / ...homing:      | check its indentation
            ..soft_limits true                   | write key: value
            """)
    void whatWouldMakeEveryPlanWrongIsRefused(String settings, String cause) {
        assertThatThrownBy(() -> read(settings)).hasMessageContaining(cause);
    }

    @ParameterizedTest
    @ValueSource(strings = {"[OPT:VC,15,128]", "kinematics: / .CoreXY:"})
    void neitherMotorOfACoreXyPassesItsLimits(String settings) throws IOException {
        ControllerFile file = read(settings);
        List<double[]> motors = new ArrayList<>();
        Setpoint at = new Setpoint();
        try (Trajectory plan = Planner.plan(
                file.config().machine(),
                file.run("G0 X200 Y200 / X0 / G2 I50 F9000 / G0 X100 Y0").iterator())) {
            while (plan.next(at)) {
                double x = at.position(Axis.X);
                motors.add(new double[] {x + at.position(Axis.Y), x - at.position(Axis.Y)});
            }
        }
        double speed = 0;
        double acceleration = 0;
        for (int k = 2; k < motors.size(); k++) {
            for (int motor = 0; motor < 2; motor++) {
                double step = motors.get(k)[motor] - motors.get(k - 1)[motor];
                speed = Math.max(speed, Math.abs(step) * 1e3);
                acceleration = Math.max(
                        acceleration, Math.abs(step - motors.get(k - 1)[motor] + motors.get(k - 2)[motor]) * 1e6);
            }
        }
        assertThat(speed).isBetween(99.0, 100.001);
        assertThat(acceleration).isBetween(450.0, 500.001);
    }

    @Test
    void grblHalHomesEachAxisAtItsOwnSpeedsAndInItsOwnPhase() throws IOException {
        assertThat(machine("$22=513 / $23=1 / $27=2 / $44=1 / $45=4 / $180=60 / $182=30 / $190=1200 / $192=300")
                        .equipment()
                        .homing())
                .isEqualTo(
                        Map.of(Axis.X, new Homing(-20, 1, 2, -600, -598, 0), Axis.Z, new Homing(5, 0.5, 2, 0, -2, 1)));
    }

    @Test
    void grblHalsTravelEndsAPullOffFromItsHardLimits() throws IOException {
        AxisLimits x = machine("$20=1 / $21=1 / $22=1 / $24=60 / $25=600 / $27=2 / $44=7")
                .limits(Axis.X);
        assertThat(List.of(x.min(), x.max())).containsExactly(-598.0, -2.0);
    }

    @Test
    void fluidNcHomesToMposAfterItsPullOff() throws IOException {
        Machine machine = machine("..homing: / ...cycle: 2 / ...positive_direction: false / ...mpos_mm: 5 / "
                + "...seek_mm_per_min: 1200 / ...feed_mm_per_min: 120 / ..motor0: / ...pulloff_mm: 3");
        assertThat(machine.equipment().homing()).isEqualTo(Map.of(Axis.X, new Homing(-20, 2, 3, 2, 5, 2, false, 2)));
        assertThatCode(machine::requireHomable).doesNotThrowAnyException();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            $22=1 / $27=2            | each axis's own speeds
            $22=1 / $44=0            | no axis a phase
            ..homing: / ...cycle: 0  | cycle of 1 or more
            """)
    void homingThatCannotWorkFailsWithItsCause(String settings, String cause) throws IOException {
        assertThatThrownBy(machine(settings)::requireHomable).hasMessageContaining(cause);
    }

    @Test
    void fluidNcsLaserMeansLaserMode() throws IOException {
        Equipment laser = machine("Laser: / .speed_map: 0=0.000% 1000=100.000%").equipment();
        assertThat(laser).isEqualTo(Equipment.NONE.withLaser(true).withMaxSpindleSpeed(1000));
        assertThat(machine("laser: / .output_pin: gpio.2").equipment().maxSpindleSpeed())
                .isEqualTo(255);
        assertThat(machine("Relay: / .output_pin: gpio.2").equipment()).isEqualTo(Equipment.NONE);
    }

    @Test
    void aProgramThatCouldSwitchFromSpindleToLaserIsRefused() throws IOException {
        ControllerFile both = read("Laser: / .tool_num: 100 / Huanyang: / .tool_num: 0");
        assertThat(both.config().machine().equipment().laser()).isFalse();
        assertThatThrownBy(() -> both.run("T100 M6")).hasMessageContaining("between a spindle and a laser");
    }

    @Test
    void theDrivesNeedsAreKept() throws IOException {
        StepTiming timing = new StepTiming(10_000, 0, 5000, 0);
        Map<Axis, StepTiming> each = Map.of(Axis.X, timing, Axis.Y, timing, Axis.Z, timing);
        assertThat(machine("$0=10 / $29=5 / $30=30000 / $31=10000").equipment().drives())
                .isEqualTo(new Drives(each, 10_000, List.of(new SpeedPoint(10_000, 0.004), new SpeedPoint(30_000, 1))));
        Equipment fluid = machine(
                        "..steps_per_mm:80 / ..motor0: / ...stepstick: / ....direction_pin: gpio.4:low / "
                                + "stepping: / .pulse_us: 10 / .dir_delay_us: 5 / H100: / .speed_map: 0=0% 0=25% 6000=25% 24000=100%")
                .equipment();
        assertThat(fluid.steps()).isEqualTo(Map.of(Axis.X, -80.0));
        assertThat(fluid.drives().stepTiming()).isEqualTo(each);
        assertThat(fluid.drives().minSpindleSpeed()).isEqualTo(6000);
        assertThat(fluid.maxSpindleSpeed()).isEqualTo(24_000);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "$394=4.0 / $539=3.0 / $673=0.5",
                "PWM: / .spinup_ms: 4000 / .spindown_ms: 3000 / coolant: / .delay_ms: 500"
            })
    void aProgramWaitsForTheSpindleAndTheCoolant(String settings) throws IOException {
        assertThat(read(settings).run("M3 S1000 / M8 / G1 X1 F100 / M5", Dwell.class))
                .extracting(Dwell::seconds)
                .containsExactly(4.0, 0.5, 3.0);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            [G54:-10,-20,-30:0.00]                      |       | -9   | -20 | -30
            [G54:-10,-20,-30:90.00]                     |       | -10  | -19 | -30
            [G59.3:1,2,3]                               | G59.3 | 2    | 2   | 3
            [G54:0,0,0] / [G92:1,2,3] / [TLO:-7.500]    |       | 2    | 2   | -4.5
            [TLO:0.000,0.000,4.000]                     |       | 1    | 0   | 4
            [G55:1,1,1] / $N0=G20 / $N1=G55             |       | 26.4 | 1   | 1
            macros: / .startup_line0: G20&G91           |       | 25.4 | 0   | 0
            """)
    void aProgramStartsWithTheStoredOffsetsAndModes(String settings, String code, double x, double y, double z)
            throws IOException {
        assertThat(read(settings).end((code == null ? "" : code) + " G0 X1 Y0 Z0"))
                .containsExactly(new double[] {x, y, z}, within(1e-9));
    }

    @Test
    void grblHalsToolsAxisLettersAndPeckRetractAreRead() throws IOException {
        ControllerFile file =
                read("[AXS:4:XYZC] / $113=600 / $123=20 / [G54:0,0,0,9] / [T:2|0,0,12.5,0|3.0|6,0,0|drill] / $28=0.1");
        assertThat(file.config().machine().axes()).containsExactly(Axis.X, Axis.Y, Axis.Z, Axis.C);
        assertThat(file.config().setup().tables().workOffsets().get(1).origin().c())
                .isEqualTo(9);
        assertThat(file.config().setup().tables().tools().get(2)).isEqualTo(new Tool(Position.of(0, 0, 12.5), 6));
        assertThat(file.run("G0 Z1 / G73 Z-4 R0 Q2 F100", Move.class))
                .extracting(move -> move.end().z())
                .containsSequence(-2.0, -1.9, -4.0);
    }
}
