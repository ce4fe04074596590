package dev.kerf.config.internal.linuxcnc;

import dev.kerf.config.MachineConfig;
import dev.kerf.config.internal.MachineRules;
import dev.kerf.config.internal.Setting;
import dev.kerf.config.internal.SourceFile;
import dev.kerf.config.internal.Units;
import dev.kerf.config.internal.draft.MachineDraft;
import dev.kerf.gcode.Dialect;
import dev.kerf.machine.Axis;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.regex.Pattern;

/** Reads a LinuxCNC INI, of 2.8 and later ({@code [AXIS_X]}, {@code [JOINT_0]}) or earlier ({@code [AXIS_0]}). */
public final class LinuxCncMachine {
    private static final Pattern HEADING =
            Pattern.compile("(?i:\\s*+\\[(EMC|EMCMOT|TRAJ|KINS|JOINT_\\d+)])|\\s*+\\[AXIS_\\w]|#INCLUDE\\s");

    private final Ini ini;
    private final HalValues hal;
    private final MachineDraft draft;
    private final double mmPerUnit;
    private final double degreesPerUnit;

    public LinuxCncMachine(SourceFile source) {
        ini = new Ini(source);
        hal = new HalValues(ini);
        draft = new MachineDraft(source, Dialect.LINUXCNC);
        if (ini.get("TRAJ", "LINEAR_UNITS").isEmpty()) {
            source.error(0, 0, "[TRAJ] LINEAR_UNITS is missing; set it to mm or inch");
        }
        mmPerUnit = unit("LINEAR_UNITS", Units::length, "mm or inch");
        degreesPerUnit = unit("ANGULAR_UNITS", Units::angle, "degree, radian or grad");
    }

    public static boolean recognises(SourceFile source) {
        return source.hasLine(HEADING);
    }

    public MachineConfig read() {
        ini.get("EMC", "MACHINE").ifPresent(name -> draft.machine.name(name.text()));
        ini.get("EMCMOT", "SERVO_PERIOD").ifPresent(this::setPeriod);
        LinuxCncKinematics kinematics = new LinuxCncKinematics(ini, hal);
        new LinuxCncAxes(ini, hal, kinematics, draft, this::scale).read();
        setSpindle();
        new LinuxCncTables(ini, draft, this::scale).read();
        new LinuxCncInterpreter(ini, kinematics, draft, this::scale).read();
        if (kinematics.isTrunnion()) {
            draft.machine.kinematics(kinematics.trunnion(hal, draft.build().axes(), mmPerUnit));
            draft.firstCode += kinematics.startsOn() ? "M428\n" : "";
        }
        draft.setup.inches(mmPerUnit == Units.INCH);
        ini.get("RS274NGC", "G64_DEFAULT_TOLERANCE")
                .map(tolerance -> tolerance.number() * mmPerUnit)
                .filter(mm -> mm >= MachineRules.LEAST_TOLERANCE)
                .ifPresent(draft::tolerance);
        return draft.finish(
                ini.get("RS274NGC", "RS274NGC_STARTUP_CODE").or(() -> ini.get("EMC", "RS274NGC_STARTUP_CODE")).stream()
                        .toList());
    }

    private void setPeriod(Setting nanoseconds) {
        double period = nanoseconds.positive() / 1e9;
        if (!MachineRules.isSensiblePeriod(period)) {
            nanoseconds.error(nanoseconds.name() + " is in nanoseconds, from 10000 to 100000000; 1 ms is 1000000");
        }
        draft.period(period);
    }

    /** Kerf has one range of speeds, so M4 is refused where the range in reverse is narrower. */
    private void setSpindle() {
        double min = spindleSpeed("MIN_FORWARD_VELOCITY").orElse(0.0);
        double max = spindleSpeed("MAX_FORWARD_VELOCITY").orElse(Double.POSITIVE_INFINITY);
        draft.spindleSpeeds(min, max, List.of());
        ini.get("SPINDLE_0", "MAX_REVERSE_VELOCITY")
                .filter(reverse -> Math.abs(reverse.numberToDrive()) < max)
                .or(() -> ini.get("SPINDLE_0", "MIN_REVERSE_VELOCITY")
                        .filter(reverse -> Math.abs(reverse.numberToDrive()) > min))
                .ifPresent(reverse ->
                        draft.refuseCode("M4", reverse, "Kerf cannot hold the spindle to other speeds in reverse"));
    }

    private Optional<Double> spindleSpeed(String key) {
        return ini.get("SPINDLE_0", key).map(Setting::numberToDrive);
    }

    /** A unit is named, or given as a number of them to the mm or degree. */
    private double unit(String key, Function<String, OptionalDouble> byName, String choices) {
        Setting setting = ini.get("TRAJ", key).orElse(null);
        if (setting == null) {
            return 1;
        }
        if (setting.isNumber()) {
            double size = 1 / setting.positive();
            return Math.abs(size - Units.INCH) < 0.01 ? Units.INCH : size;
        }
        OptionalDouble size = byName.apply(setting.text().split("[\\s#;]", -1)[0]);
        if (size.isEmpty()) {
            setting.error(setting.name() + " must be " + choices);
        }
        return size.orElse(1);
    }

    private double scale(Axis axis) {
        return axis.isRotary() ? degreesPerUnit : mmPerUnit;
    }
}
