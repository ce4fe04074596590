package dev.kerf.config.internal.draft;

import dev.kerf.config.MachineConfig;
import dev.kerf.config.internal.MachineRules;
import dev.kerf.config.internal.Setting;
import dev.kerf.config.internal.SourceFile;
import dev.kerf.config.internal.toml.MCodes;
import dev.kerf.control.Servos;
import dev.kerf.gcode.Dialect;
import dev.kerf.gcode.Event;
import dev.kerf.gcode.OffsetTables;
import dev.kerf.gcode.OffsetTables.WorkOffset;
import dev.kerf.gcode.Setup;
import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Equipment;
import dev.kerf.machine.Equipment.Drives;
import dev.kerf.machine.Equipment.Drives.SpeedPoint;
import dev.kerf.machine.Equipment.Drives.StepTiming;
import dev.kerf.machine.Equipment.Homing;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;

/** Collects a machine from another controller's settings, and fills in what those do not say. */
public final class MachineDraft {
    /** With no jerk limit given, an axis takes this long to reach its full acceleration, as on the built-in mill. */
    private static final int JERK_RAMP_MS = 50;

    public final Machine.Builder machine = Machine.builder();
    public final Setup.Builder setup = Setup.builder();
    public Equipment equipment = Equipment.NONE;

    /** Lines that go before the controller's own start-up code. */
    public String firstCode = "";

    private final SourceFile source;
    private final Map<Axis, AxisLimits> axes = new EnumMap<>(Axis.class);
    private final Map<Axis, Double> followingErrors = new EnumMap<>(Axis.class);
    private final Map<Axis, StepTiming> stepTiming = new EnumMap<>(Axis.class);
    private final Set<Axis> withoutJerk = EnumSet.noneOf(Axis.class);
    private List<SpeedPoint> speedMap = List.of();
    private double minSpindleSpeed;
    private double pathVelocity = Double.POSITIVE_INFINITY;
    private Position start = Position.ZERO;
    private boolean hasPeriod;
    private boolean hasTolerance;

    /** A controller's own file states its programs' dialect, and their unit. */
    public MachineDraft(SourceFile source, Dialect dialect) {
        this.source = source;
        setup.dialect(dialect).inches(false).mCodes(MCodes.ofComments(source));
        machine.name(source.shortName());
    }

    public void period(double seconds) {
        machine.period(seconds);
        hasPeriod = true;
    }

    public void tolerance(double mm) {
        machine.tolerance(mm);
        hasTolerance = true;
    }

    /** The start-up code's G64 P is the machine's tolerance, unless the file has given one. */
    void startupTolerance(double mm) {
        if (!hasTolerance) {
            tolerance(mm);
        }
    }

    public void capPathVelocity(double mmPerSecond) {
        pathVelocity = Math.min(pathVelocity, mmPerSecond);
        machine.pathVelocity(pathVelocity);
    }

    /** Returns limits with endless travel; in mm or degrees, and seconds. */
    public AxisLimits limits(Axis axis, double velocity, double acceleration, OptionalDouble jerk) {
        if (Math.min(Math.min(velocity, acceleration), jerk.orElse(1)) < MachineRules.LEAST_LIMIT) {
            source.error(
                    0,
                    0,
                    axis + " has a limit below " + MachineRules.LEAST_LIMIT + " in " + axis.unit()
                            + " and seconds; check its units");
        }
        double jerkLimit = jerk.orElse(acceleration * 1000 / JERK_RAMP_MS);
        if (jerk.isEmpty()) {
            withoutJerk.add(axis);
            source.noteAssumed(axis + " jerk = " + SourceFile.forLog(jerkLimit) + " " + axis.unit() + "/s^3");
        }
        return AxisLimits.of(velocity, acceleration, jerkLimit);
    }

    /** Adds an axis that starts as near to {@code home} as its travel allows. */
    public void add(Axis axis, AxisLimits limits, double home) {
        axes.put(axis, limits);
        if (Double.isInfinite(limits.min()) && Double.isInfinite(limits.max())) {
            source.noteAssumed("endless travel for " + axis);
        }
        start = start.with(axis, MachineRules.nearestInTravel(limits, home));
    }

    /** Refuses to drive a machine that has two motors on an axis. A plan needs only their limits. */
    public static void refuseGantry(Setting setting, String axis) {
        setting.unsupported(axis + " has two motors, and Kerf cannot drive or square a gantry");
    }

    /**
     * Lowers the limits of X and Y, which are taken to be those of a CoreXY's motors, until the motors keep to them. With
     * s as {@code xScale}, the motors are s x + y and s x − y. So each axis gets half of the acceleration and the jerk,
     * and a motor's speed is at most √(s² + 1) times the tool's.
     */
    public void coreXy(Setting setting, double xScale) {
        setting.unsupported("this is a CoreXY, whose motors Kerf cannot drive");
        AxisLimits x = axes.get(Axis.X);
        AxisLimits y = axes.get(Axis.Y);
        if (x == null || y == null) {
            setting.error("a CoreXY needs the axes X and Y");
            return;
        }
        double acceleration = Math.min(x.acceleration(), y.acceleration()) / 2;
        double jerk = Math.min(x.jerk(), y.jerk()) / 2;
        axes.put(Axis.X, new AxisLimits(x.velocity(), acceleration / xScale, jerk / xScale, x.min(), x.max()));
        axes.put(Axis.Y, new AxisLimits(y.velocity(), acceleration, jerk, y.min(), y.max()));
        capPathVelocity(Math.min(x.velocity(), y.velocity()) / Math.hypot(xScale, 1));
        setting.warn("a CoreXY is planned at limits that its motors can hold in every direction, so the time is an"
                + " upper bound");
    }

    /** Zero stands for a count that is not known. */
    public void steps(Axis axis, double count) {
        if (MachineRules.isStepCount(count)) {
            equipment = equipment.withSteps(axis, count);
        }
    }

    /** In nanoseconds. */
    public void stepTiming(Axis axis, double length, double space, double directionSetup, double directionHold) {
        StepTiming timing = new StepTiming(nanos(length), nanos(space), nanos(directionSetup), nanos(directionHold));
        if (!timing.equals(StepTiming.UNKNOWN)) {
            stepTiming.put(axis, timing);
        }
    }

    private static long nanos(double time) {
        return (long) Math.ceil(Math.max(0, time));
    }

    public void homing(Axis axis, Homing homing) {
        equipment = equipment.withHoming(axis, homing);
    }

    public void followingError(Axis axis, double limit) {
        followingErrors.put(axis, limit);
    }

    /** Zero stands for a speed that is not known, and an empty map for PWM in proportion to S. */
    public void spindleSpeeds(double min, double max, List<SpeedPoint> map) {
        if (max > 0) {
            equipment = equipment.withMaxSpindleSpeed(max);
        }
        minSpindleSpeed = Math.max(0, Math.min(min, equipment.maxSpindleSpeed()));
        speedMap = map;
    }

    /** Makes programs wait for a spindle that starts or stops, for each setting's number times {@code secondsPerUnit}. */
    public void spindleDelays(Optional<Setting> start, Optional<Setting> stop, double secondsPerUnit) {
        start.ifPresent(time ->
                dwellAfter(time, secondsPerUnit, Event.Kind.SPINDLE_CLOCKWISE, Event.Kind.SPINDLE_COUNTERCLOCKWISE));
        stop.ifPresent(time -> dwellAfter(time, secondsPerUnit, Event.Kind.SPINDLE_OFF));
    }

    /** Makes programs wait after each of these events, for a setting's number times {@code secondsPerUnit}. */
    public void dwellAfter(Setting time, double secondsPerUnit, Event.Kind... kinds) {
        double seconds = time.nonNegative() * secondsPerUnit;
        for (Event.Kind kind : kinds) {
            setup.dwellAfter(kind, seconds);
        }
    }

    /** Refuses the programs that use a code, because a setting changes it in a way that Kerf cannot follow. */
    public void refuseCode(String code, Setting setting, String reason) {
        setup.refuse(
                code,
                code + " depends on " + setting.name() + " in line " + setting.line() + " of "
                        + setting.source().shortName() + ", and " + reason);
    }

    /** By number, from 1 for G54. */
    public void workOffsets(Map<Integer, WorkOffset> offsets, Position home, Position secondHome) {
        OffsetTables tables = setup.build().tables();
        setup.tables(new OffsetTables(offsets, home, secondHome, tables.tools(), tables.orientations()));
    }

    /** Returns the code of work system 1 (G54) to 9 (G59.3). */
    public static String workSystem(int number) {
        return number <= 6 ? "G" + (53 + number) : "G59." + (number - 6);
    }

    /** Returns the machine as it is so far. */
    public Machine build() {
        source.refuseIfErrors();
        axes.forEach(machine::axis);
        return machine.start(start)
                .equipment(equipment.withDrives(new Drives(stepTiming, minSpindleSpeed, speedMap)))
                .build();
    }

    /** {@code startupCode} is the controller's own lines of it. */
    public MachineConfig finish(List<Setting> startupCode) {
        StartupCode.apply(startupCode, this);
        source.addUnsupportedTo(machine);
        Machine built = build();
        Servos servos = Servos.defaults(built);
        for (Map.Entry<Axis, Double> limit : followingErrors.entrySet()) {
            servos = servos.with(servos.get(limit.getKey()).toBuilder()
                    .maxFollowingError(limit.getValue())
                    .build());
        }
        if (!hasPeriod) {
            source.noteAssumed("period = " + SourceFile.forLog(built.period()) + " s");
        }
        if (!hasTolerance) {
            source.noteAssumed("tolerance = " + SourceFile.forLog(built.tolerance()) + " mm");
        }
        source.noteAssumed("default servos on ideal axes, as only a Kerf machine file describes them");
        if (!withoutJerk.isEmpty()) {
            source.warn(
                    0,
                    "no jerk limit for " + withoutJerk.stream().map(Axis::name).collect(Collectors.joining(", "))
                            + "; using one that reaches full acceleration in " + JERK_RAMP_MS + " ms");
        }
        return new MachineConfig(built, setup.build(), servos);
    }
}
