package dev.kerf.config.internal.fluidnc;

import dev.kerf.config.MachineConfig;
import dev.kerf.config.internal.MachineRules;
import dev.kerf.config.internal.Setting;
import dev.kerf.config.internal.SourceFile;
import dev.kerf.config.internal.draft.MachineDraft;
import dev.kerf.gcode.Dialect;
import dev.kerf.gcode.Event;
import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Equipment.Homing;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads FluidNC's config.yaml. A default that is named here is FluidNC's. */
public final class FluidNcMachine {
    private static final Pattern AXES = Pattern.compile("(?i)axes\\s*+:\\s*+(?:#|$)");
    private static final Set<String> WITHOUT_STEPS = Set.of("rc_servo", "solenoid", "dynamixel2");

    /** The homing cycle that moves nothing, and takes the axis to stand at mpos_mm. */
    private static final int SETS_POSITION = -1;

    private final SourceFile source;
    private final MachineDraft draft;
    private final FluidNcNode file;

    public FluidNcMachine(SourceFile source) {
        this.source = source;
        draft = new MachineDraft(source, Dialect.GRBL);
        file = FluidNcNode.read(source);
    }

    public static boolean recognises(SourceFile source) {
        return source.hasLine(AXES);
    }

    public MachineConfig read() {
        file.get("name").ifPresent(name -> draft.machine.name(name.text()));
        List<Axis> axes = Axis.ALL.stream().filter(axis -> has(axis.key())).toList();
        if (axes.isEmpty()) {
            source.error(0, 0, "axes: has none of x, y, z, a, b and c under it; check their indentation");
        }
        axes.forEach(this::addAxis);
        Stream.of("u", "v", "w")
                .flatMap(letter -> file.all("axes/" + letter))
                .forEach(axis -> axis.setting().unsupported("Kerf cannot drive the axes U, V and W"));
        if (draft.equipment.homing().isEmpty()) {
            axes.stream()
                    .flatMap(axis -> file.all(path(axis, "homing")))
                    .findFirst()
                    .ifPresent(homing -> homing.setting().cannotHome("no axis has a homing cycle of 1 or more"));
        }
        file.all("kinematics").flatMap(section -> section.children().stream()).forEach(this::addKinematics);
        FluidNcSpindles.read(file, draft);
        file.get("coolant/delay_ms")
                .ifPresent(delay -> draft.dwellAfter(delay, 0.001, Event.Kind.FLOOD_ON, Event.Kind.MIST_ON));
        file.get("parking/enable")
                .filter(Setting::isOn)
                .ifPresent(line -> line.unsupported("Kerf cannot park the tool when the door opens"));
        Stream.of("after_homing", "after_reset", "after_unlock")
                .flatMap(macro -> file.get("macros/" + macro).stream())
                .forEach(line -> line.unsupported("Kerf runs no macro after homing, a reset or an unlock"));
        source.noteAssumed("that work zero may be anywhere, as config.yaml holds no work offsets");
        draft.machine.workZeroKnown(false);
        return draft.finish(Stream.of("startup_line0", "startup_line1")
                .flatMap(macro -> file.get("macros/" + macro).stream())
                .flatMap(macro -> Stream.of(macro.text().split("&")).map(macro::part))
                .toList());
    }

    private boolean has(String letter) {
        return file.all("axes/" + letter).anyMatch(axis -> !axis.children().isEmpty());
    }

    private void addKinematics(FluidNcNode kind) {
        switch (kind.key()) {
            case "cartesian" -> {}
            case "corexy" ->
                draft.coreXy(
                        kind.setting(),
                        kind.get("x_scaler").map(Setting::positive).orElse(1.0));
            case "midtbot" -> draft.coreXy(kind.setting(), 2);
            default ->
                kind.setting().error("Kerf does not know these kinematics, so it cannot hold the motors' limits");
        }
    }

    private void addAxis(Axis axis) {
        AxisLimits limits = draft.limits(
                axis,
                required(axis, "max_rate_mm_per_min") / 60,
                required(axis, "acceleration_mm_per_sec2"),
                OptionalDouble.empty());
        double home = get(axis, "homing/mpos_mm").map(Setting::number).orElse(0.0);
        boolean upwards =
                get(axis, "homing/positive_direction").map(Setting::isOn).orElse(true);
        if (get(axis, "soft_limits").map(Setting::isOn).orElse(false)) {
            double travel = required(axis, "max_travel_mm");
            limits = upwards ? limits.withTravel(home - travel, home) : limits.withTravel(home, home + travel);
        }
        int cycle = (int) toDrive(axis, "homing/cycle", 0);
        draft.add(axis, limits, cycle == SETS_POSITION ? home : 0);
        addMotors(axis);
        if (cycle > 0) {
            addHoming(axis, cycle, upwards ? 1 : -1, home);
        }
    }

    /** The axis stands at mpos_mm once it has pulled off the switch. */
    private void addHoming(Axis axis, int cycle, int direction, double home) {
        double seek = toDrive(axis, "homing/seek_mm_per_min", 200) / 60;
        double latch = toDrive(axis, "homing/feed_mm_per_min", 50) / 60;
        double pullOff = toDrive(axis, "motor0/pulloff_mm", 1);
        if (Math.min(pullOff, Math.min(seek, latch)) < MachineRules.LEAST_LIMIT) {
            get(axis, "homing/cycle")
                    .orElseThrow()
                    .unsupportedHoming("to home " + axis + ", its two speeds and pulloff_mm must be above zero");
        } else {
            draft.homing(
                    axis,
                    new Homing(
                            direction * seek, latch, pullOff, home + direction * pullOff, home, cycle, false, latch));
        }
    }

    private void addMotors(Axis axis) {
        List<FluidNcNode> drivers = Stream.of("motor0", "motor1")
                .flatMap(motor -> file.all(path(axis, motor)))
                .flatMap(motor -> motor.children().stream())
                .filter(driver -> !driver.children().isEmpty() || WITHOUT_STEPS.contains(driver.key()))
                .toList();
        drivers.stream()
                .filter(driver -> WITHOUT_STEPS.contains(driver.key()))
                .forEach(driver -> driver.setting().unsupported("Kerf can drive no " + driver.key()));
        // FluidNC itself lists a motor that is not fitted, as a null_motor.
        file.all(path(axis, "motor1"))
                .filter(motor -> motor.all("null_motor").findAny().isEmpty())
                .forEach(motor -> MachineDraft.refuseGantry(motor.setting(), axis.name()));
        boolean reversed = drivers.stream()
                .limit(1)
                .flatMap(driver -> driver.get("direction_pin").stream())
                .anyMatch(pin -> pin.text().toLowerCase(Locale.ROOT).contains(":low"));
        draft.steps(axis, toDrive(axis, "steps_per_mm", 0) * (reversed ? -1 : 1));
        draft.stepTiming(axis, nanoseconds("pulse_us"), 0, nanoseconds("dir_delay_us"), 0);
    }

    private double nanoseconds(String key) {
        return 1000 * file.get("stepping/" + key).map(Setting::numberToDrive).orElse(0.0);
    }

    /** FluidNC's defaults for the limits differ between its versions, so none is assumed. */
    private double required(Axis axis, String key) {
        Optional<Setting> setting = get(axis, key);
        if (setting.isEmpty()) {
            source.error(0, 0, "/" + path(axis, key) + " is missing; add it, or save the answer to $CD");
        }
        return setting.map(Setting::positive).orElse(1.0);
    }

    private double toDrive(Axis axis, String key, double otherwise) {
        return get(axis, key).map(Setting::numberToDrive).orElse(otherwise);
    }

    private Optional<Setting> get(Axis axis, String key) {
        return file.get(path(axis, key));
    }

    private static String path(Axis axis, String key) {
        return "axes/" + axis.key() + "/" + key;
    }
}
