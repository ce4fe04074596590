package dev.kerf.config.internal.grbl;

import dev.kerf.config.MachineConfig;
import dev.kerf.config.internal.MachineRules;
import dev.kerf.config.internal.Setting;
import dev.kerf.config.internal.SourceFile;
import dev.kerf.config.internal.draft.MachineDraft;
import dev.kerf.gcode.Dialect;
import dev.kerf.gcode.Event;
import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Equipment.Drives.SpeedPoint;
import dev.kerf.machine.Equipment.Homing;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Makes a machine of what Grbl 0.9, 1.1 or grblHAL answers to {@code $$}, {@code $#}, {@code $I} and {@code $N}. */
public final class GrblMachine {
    // Each is the first axis's setting; those of the others follow it.
    private static final int STEPS = 100;
    private static final int MAX_RATE = 110;
    private static final int ACCELERATION = 120;
    private static final int MAX_TRAVEL = 130;
    private static final int BACKLASH = 160;
    private static final int SQUARING_OFFSET = 170;
    private static final int OWN_LATCH_RATE = 180;
    private static final int OWN_SEEK_RATE = 190;
    private static final int JERK = 800;

    private static final int STEP_PULSE = 0;
    private static final int REVERSED = 3;
    private static final int SECOND_MOTOR_REVERSED = 8;
    private static final int SOFT_LIMITS = 20;
    private static final int HARD_LIMITS = 21;
    private static final int HOMING = 22;
    private static final int HOMES_DOWNWARDS = 23;
    private static final int LATCH_RATE = 24;
    private static final int SEEK_RATE = 25;
    private static final int PULL_OFF = 27;
    private static final int G73_RETRACT = 28;
    private static final int STEP_DELAY = 29;
    private static final int MAX_SPINDLE_SPEED = 30;
    private static final int MIN_SPINDLE_SPEED = 31;
    private static final int MODE = 32;
    private static final int MIN_PWM = 35;
    private static final int MAX_PWM = 36;
    private static final int PARKING = 41;
    private static final int TOOL_CHANGE_MODE = 341;
    private static final int SPINDLE_ON_DELAY = 394;
    private static final int ROTARY_WRAP = 538;
    private static final int SPINDLE_OFF_DELAY = 539;
    private static final int COOLANT_ON_DELAY = 673;

    /** grblHAL's $44 to $49 give the axes of each phase of homing. */
    private static final int FIRST_PHASE = 44;

    private static final int PHASES = 6;

    /** grblHAL's $32 is 2 for a lathe. */
    private static final int LASER_MODE = 1;

    /** The bit of grblHAL's $22 that puts machine zero at the switches. */
    private static final int FORCED_ORIGIN = 3;

    /** In percent. Grbl's least PWM is one step of 255. */
    private static final double LEAST_PWM = 0.4;

    /** grblHAL's settings that a real machine can do without only while they are zero. */
    private static final Map<Integer, String> UNSUPPORTED = Map.of(
            34, "Kerf's PWM is zero while the spindle is off",
            350, "Kerf cannot control a torch's height",
            770, "Kerf cannot offset a laser from the spindle",
            771, "Kerf cannot offset a laser from the spindle");

    private final SourceFile source;
    private final MachineDraft draft;
    private final GrblAnswers grbl;

    public GrblMachine(SourceFile source, Map<String, Setting> settings) {
        this.source = source;
        grbl = new GrblAnswers(settings);
        draft = new MachineDraft(source, Dialect.GRBL);
    }

    public MachineConfig read() {
        if (grbl.axes().keySet().stream().allMatch(i -> grbl.get(MAX_RATE + i).isEmpty())) {
            source.error(0, 0, "Grbl's rates, $110 to $112, are missing; save the whole answer to $$");
        }
        grbl.axes().forEach((i, axis) -> grbl.get(MAX_RATE + i).ifPresent(rate -> addAxis(axis, i, rate)));
        if (grbl.hasBit(HOMING, 0)
                && grbl.get(FIRST_PHASE).isPresent()
                && draft.equipment.homing().isEmpty()) {
            grbl.get(FIRST_PHASE).orElseThrow().cannotHome("$44 to $49 give no axis a phase of homing");
        }
        setKinematics();
        setSpindle();
        new GrblTables(source, grbl, draft).read();
        grbl.get(G73_RETRACT).map(Setting::nonNegative).ifPresent(mm -> draft.setup.peckClearances(mm, mm));
        grbl.nonZero(ROTARY_WRAP)
                .ifPresent(line -> draft.refuseCode("G28", line, "Kerf cannot drop a rotary axis's whole turns"));
        grbl.option('P')
                .or(() -> grbl.get(PARKING).filter(line -> grbl.hasBit(PARKING, 0)))
                .ifPresent(line -> line.unsupported("Kerf cannot park the tool when the door opens"));
        // Mode 0 waits for the operator, and mode 4 passes over M6.
        grbl.nonZero(TOOL_CHANGE_MODE)
                .filter(mode -> mode.number() < 4)
                .ifPresent(line -> line.unsupported("Kerf cannot make the moves of this tool change"));
        UNSUPPORTED.forEach((number, reason) -> grbl.nonZero(number).ifPresent(line -> line.unsupported(reason)));
        return draft.finish(Stream.of("$N0", "$N1")
                .flatMap(name -> grbl.get(name).stream())
                .filter(line -> !line.text().isBlank())
                .toList());
    }

    private void setKinematics() {
        Optional<Setting> module = grbl.get("KINEMATICS");
        String kind = module.map(line -> line.text().toLowerCase(Locale.ROOT)).orElse("");
        grbl.option('C')
                .or(() -> module.filter(line -> kind.startsWith("corexy")))
                .ifPresent(line -> draft.coreXy(line, 1));
        module.filter(line -> !kind.startsWith("corexy") && !kind.contains("ganging"))
                .ifPresent(line ->
                        line.error("Kerf does not know these kinematics, so it cannot hold the motors' limits"));
        // grblHAL lists $8 and $170 to $175 only for axes that have two motors.
        grbl.option('2')
                .or(() -> grbl.get(SECOND_MOTOR_REVERSED))
                .or(() -> grbl.axes().keySet().stream()
                        .flatMap(i -> grbl.get(SQUARING_OFFSET + i).stream())
                        .findFirst())
                .or(() -> module.filter(line -> kind.contains("ganging")))
                .ifPresent(line -> MachineDraft.refuseGantry(line, "an axis"));
        grbl.get("AXS")
                .filter(line -> line.text().matches(".*[UVW].*"))
                .ifPresent(line -> line.unsupported("Kerf cannot drive the axes U, V and W"));
    }

    /** Grbl spreads its PWM over the speeds from $31 to $30. */
    private void setSpindle() {
        double max = grbl.toDrive(MAX_SPINDLE_SPEED);
        double min = Math.max(0, Math.min(grbl.toDrive(MIN_SPINDLE_SPEED), max));
        double least = duty(MIN_PWM, min > 0 ? LEAST_PWM : 0);
        double most = duty(MAX_PWM, 100);
        boolean proportional = max <= 0 || (min == 0 && least == 0 && most == 1);
        draft.spindleSpeeds(
                min,
                max,
                proportional
                        ? List.of()
                        : List.of(new SpeedPoint(min, min < max ? least : most), new SpeedPoint(max, most)));
        boolean laser = grbl.get(MODE).map(Setting::number).orElse(0.0) == LASER_MODE;
        draft.equipment = draft.equipment.withLaser(laser);
        if (!laser) {
            draft.spindleDelays(grbl.get(SPINDLE_ON_DELAY), grbl.get(SPINDLE_OFF_DELAY), 1);
        }
        grbl.get(COOLANT_ON_DELAY)
                .ifPresent(time -> draft.dwellAfter(time, 1, Event.Kind.FLOOD_ON, Event.Kind.MIST_ON));
    }

    private double duty(int setting, double otherwise) {
        double percent = grbl.get(setting).map(Setting::numberToDrive).orElse(otherwise);
        return Math.max(0, Math.min(percent / 100, 1));
    }

    private void addAxis(Axis axis, int index, Setting rate) {
        Optional<Setting> acceleration = grbl.get(ACCELERATION + index);
        if (acceleration.isEmpty()) {
            rate.error(axis + " has a rate but no acceleration; $" + (ACCELERATION + index) + " is missing");
            return;
        }
        OptionalDouble jerk =
                grbl.get(JERK + index).stream().mapToDouble(Setting::positive).findAny();
        AxisLimits limits =
                draft.limits(axis, rate.positive() / 60, acceleration.get().positive(), jerk);
        AxisLimits travel = grbl.hasBit(SOFT_LIMITS, 0) ? withTravel(axis, index, limits) : limits;
        draft.add(axis, travel, 0);
        draft.steps(axis, grbl.toDrive(STEPS + index) * (grbl.hasBit(REVERSED, index) ? -1 : 1));
        draft.stepTiming(axis, 1000 * grbl.toDrive(STEP_PULSE), 0, 1000 * grbl.toDrive(STEP_DELAY), 0);
        grbl.nonZero(BACKLASH + index).ifPresent(line -> line.unsupported("Kerf cannot make up for backlash"));
        phase(axis, index).ifPresent(order -> addHoming(axis, index, order, travel));
    }

    /** When an axis is homed, if it is. Grbl's stock cycle homes Z, and then X and Y. */
    private OptionalInt phase(Axis axis, int index) {
        if (!grbl.hasBit(HOMING, 0)) {
            return OptionalInt.empty();
        } else if (grbl.get(FIRST_PHASE).isEmpty()) {
            return axis.isRotary() ? OptionalInt.empty() : OptionalInt.of(MachineRules.usualHomingOrder(axis));
        }
        return IntStream.range(0, PHASES)
                .filter(phase -> grbl.hasBit(FIRST_PHASE + phase, index))
                .findFirst();
    }

    /** The switch is at the end of the travel and the axis parks inside it, but with a forced origin it parks at zero. */
    private void addHoming(Axis axis, int index, int order, AxisLimits limits) {
        double pullOff = grbl.toDrive(PULL_OFF);
        double seek = homingSpeed(OWN_SEEK_RATE + index, SEEK_RATE);
        double latch = homingSpeed(OWN_LATCH_RATE + index, LATCH_RATE);
        if (Math.min(pullOff, Math.min(seek, latch)) < MachineRules.LEAST_LIMIT) {
            grbl.get(HOMING)
                    .orElseThrow()
                    .unsupportedHoming(
                            "homing needs $27 above zero, and so too $24 and $25, or each axis's own speeds");
            return;
        }
        int direction = grbl.hasBit(HOMES_DOWNWARDS, index) ? -1 : 1;
        double end = direction > 0 ? 0 : -Math.abs(grbl.toDrive(MAX_TRAVEL + index));
        double switchAt = isOriginForced() ? direction * pullOff : end;
        if (grbl.get(axis + " TRAVEL").isPresent() && Double.isFinite(limits.max() - limits.min())) {
            switchAt = direction > 0 ? limits.max() : limits.min();
        }
        double park = MachineRules.nearestInTravel(limits, switchAt - direction * pullOff);
        draft.homing(axis, new Homing(direction * seek, latch, pullOff, switchAt, park, order));
    }

    /** In mm or degrees a second. */
    private double homingSpeed(int own, int shared) {
        return grbl.toDrive(grbl.get(own).isPresent() ? own : shared) / 60;
    }

    /** The travel runs from -$130 to 0, or from 0 to $130 if the origin is forced and the axis homes downwards. */
    private AxisLimits withTravel(Axis axis, int index, AxisLimits limits) {
        Optional<Setting> length = grbl.get(MAX_TRAVEL + index);
        if (length.isEmpty()) {
            grbl.get(SOFT_LIMITS)
                    .orElseThrow()
                    .error("soft limits are on, but " + axis + "'s travel, $" + (MAX_TRAVEL + index) + ", is missing");
        }
        double travel = Math.abs(length.map(Setting::number).orElse(0.0));
        Setting ends = grbl.get(axis + " TRAVEL").orElse(null);
        if (travel == 0) {
            return limits;
        } else if (ends != null) {
            // Kerf's own answer, for a travel that Grbl's settings cannot describe: "-100.000 to 50.000".
            Setting upper = ends.part(ends.text().replaceFirst(".* to ", ""));
            return limits.withTravel(ends.number(), upper.number());
        }
        // With hard limits, grblHAL keeps a homed axis the pull-off away from each switch.
        boolean keepsClear = grbl.get(FIRST_PHASE).isPresent()
                && grbl.hasBit(HARD_LIMITS, 0)
                && phase(axis, index).isPresent();
        double clear = keepsClear ? Math.min(grbl.toDrive(PULL_OFF), travel / 2) : 0;
        if (!isOriginForced()) {
            return limits.withTravel(clear - travel, 0 - clear);
        }
        return grbl.hasBit(HOMES_DOWNWARDS, index)
                ? limits.withTravel(0, travel - clear)
                : limits.withTravel(clear - travel, 0);
    }

    private boolean isOriginForced() {
        return grbl.hasBit(HOMING, FORCED_ORIGIN) || grbl.option('Z').isPresent();
    }
}
