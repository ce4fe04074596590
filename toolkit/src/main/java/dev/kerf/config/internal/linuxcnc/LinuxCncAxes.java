package dev.kerf.config.internal.linuxcnc;

import dev.kerf.config.internal.MachineRules;
import dev.kerf.config.internal.Setting;
import dev.kerf.config.internal.draft.MachineDraft;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Axis.Wrap;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Equipment.Homing;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * Reads an INI's axes and the joints that drive them: their limits, their steps and their homing.
 *
 * @param scale gives the mm or degrees in an axis's machine unit
 */
record LinuxCncAxes(
        Ini ini, HalValues hal, LinuxCncKinematics kinematics, MachineDraft draft, ToDoubleFunction<Axis> scale) {

    void read() {
        Optional<Setting> coordinates = ini.get("TRAJ", "COORDINATES");
        String letters = coordinates
                .map(line -> line.text().toUpperCase(Locale.ROOT).split("[#;]", -1)[0])
                .orElse("")
                .replaceAll("[^XYZABCUVW]", "");
        List<Axis> axes = Axis.ALL.stream()
                .filter(axis -> letters.isEmpty()
                        ? ini.has("AXIS_" + axis) || ini.has("AXIS_" + axis.ordinal())
                        : letters.contains(axis.name()))
                .toList();
        if (axes.isEmpty()) {
            ini.source().error(0, 0, "[TRAJ] COORDINATES names none of the axes XYZABC");
        }
        for (Axis axis : axes) {
            List<String> sections = new ArrayList<>(List.of("AXIS_" + axis, "AXIS_" + axis.ordinal()));
            kinematics.jointsOf(axis).forEach(joint -> sections.add("JOINT_" + joint));
            if (axes.size() > 1 && sections.stream().noneMatch(ini::has)) {
                ini.source().noteAssumed("no " + axis + " axis, as there is no [AXIS_" + axis + "]");
            } else {
                addAxis(axis, sections);
            }
        }
        pathLimit("VELOCITY").ifPresent(cap -> draft.capPathVelocity(cap * scale.applyAsDouble(Axis.X)));
        kinematics.setting().ifPresent(this::refuseOtherKinematics);
        coordinates.ifPresent(line -> refuseOtherMotors(line, letters));
        ini.get("EMCMOT", "HOMEMOD").ifPresent(line -> line.unsupportedHoming("Kerf cannot run a homing module"));
        if (ini.isOn("TRAJ", "NO_FORCE_HOMING") && draft.equipment.homing().isEmpty()) {
            ini.get("TRAJ", "POSITION_FILE")
                    .ifPresent(line -> line.unsupported("Kerf cannot start from a stored position in place of homing"));
        }
    }

    private void refuseOtherKinematics(Setting line) {
        if (kinematics.isCoreXy()) {
            draft.coreXy(line, 1);
        } else if (!kinematics.isKnown()) {
            // A plan holds the axes' limits and not the joints', as LinuxCNC's own planner does.
            line.unsupportedHoming("Kerf cannot turn the axes' motion into that of these kinematics' joints");
        }
    }

    private void refuseOtherMotors(Setting coordinates, String letters) {
        for (Axis axis : Axis.ALL) {
            if (kinematics.jointsOf(axis).size() > 1
                    || letters.indexOf(axis.name()) != letters.lastIndexOf(axis.name())) {
                MachineDraft.refuseGantry(coordinates, axis.name());
            }
        }
        if (letters.matches(".*[UVW].*")) {
            coordinates.unsupported("Kerf cannot drive the axes U, V and W");
        } else if (kinematics.isKnown()) {
            ini.get("KINS", "JOINTS")
                    .filter(count -> count.numberToDrive() > kinematics.joints().length())
                    .ifPresent(count -> count.unsupported("Kerf cannot drive a joint that belongs to no axis"));
        }
    }

    /** The strictest of the axis's own limits and its joints' is the one that holds. */
    private void addAxis(Axis axis, List<String> sections) {
        double unit = scale.applyAsDouble(axis);
        OptionalDouble jerk = DoubleStream.concat(
                        values(sections, "MAX_JERK"),
                        axis.isRotary() ? DoubleStream.empty() : pathLimit("JERK").stream())
                .filter(value -> value > 0)
                .map(value -> value * unit)
                .min();
        double acceleration = least(axis, sections, "ACCELERATION");
        if (!axis.isRotary()) {
            acceleration = Math.min(acceleration, pathLimit("ACCELERATION").orElse(acceleration));
        }
        AxisLimits limits = draft.limits(axis, least(axis, sections, "VELOCITY") * unit, acceleration * unit, jerk);
        List<String> ofTravel = sectionsOfTravel(axis, sections);
        double min = values(ofTravel, "MIN_LIMIT").max().orElse(limits.min()) * unit;
        double max = values(ofTravel, "MAX_LIMIT").min().orElse(limits.max()) * unit;
        if (min > max) {
            settings(sections, "MIN_LIMIT").forEach(line -> line.error(axis + "'s MIN_LIMIT is above its MAX_LIMIT"));
            return;
        }
        if (axis.isRotary() && settings(sections, "WRAPPED_ROTARY").anyMatch(Setting::isOn)) {
            draft.machine.wrap(axis, Wrap.BY_SIGN);
        } else {
            limits = limits.withTravel(min, max);
        }
        OptionalDouble home = values(sections, "HOME").findFirst();
        if (home.isEmpty()) {
            ini.source().noteAssumed(axis + " HOME = 0");
        }
        draft.add(axis, limits, home.orElse(0) * unit);
        addMotor(axis, sections);
        addHoming(axis, sections, MachineRules.nearestInTravel(limits, home.orElse(0) * unit), limits.velocity());
    }

    /** Kerf holds the travel of a trunnion's slides, which are its joints, and that of a CoreXY's tool. */
    private List<String> sectionsOfTravel(Axis axis, List<String> sections) {
        boolean ofJoints = kinematics.isTrunnion() && !axis.isRotary();
        List<String> chosen = sections.stream()
                .filter(section -> section.startsWith("JOINT") == ofJoints && ini.has(section))
                .toList();
        return (ofJoints || kinematics.isCoreXy()) && !chosen.isEmpty() ? chosen : sections;
    }

    private void addMotor(Axis axis, List<String> sections) {
        double unit = scale.applyAsDouble(axis);
        // The configuration wizard writes a step generator's times into a HAL file, and reverses a motor at its pin.
        List<String> commanded = kinematics.jointsOf(axis).stream()
                .flatMap(joint -> Stream.of("joint." + joint, "axis." + joint))
                .flatMap(joint -> hal.joinedTo(joint + ".motor-pos-cmd"))
                .toList();
        String generator = commanded.stream()
                .filter(pin -> pin.matches("stepgen\\.\\d++\\.position-cmd"))
                .map(pin -> pin.replace("position-cmd", ""))
                .findFirst()
                .orElse("");
        // A gantry may show only in HAL: as a splitter, as two step generators, or as one that has two step pins.
        Stream.of(
                        commanded.stream().filter(pin -> pin.startsWith("gantry.")),
                        commanded.stream()
                                .filter(pin -> pin.matches(".*stepgen\\.\\d++\\.position-cmd"))
                                .skip(1),
                        hal.joinedTo(generator + "step")
                                .filter(pin -> pin.startsWith("parport."))
                                .skip(1))
                .flatMap(pins -> pins)
                .forEach(pin -> MachineDraft.refuseGantry(hal.netOf(pin), axis.name()));
        boolean reversed = hal.joinedTo(generator + "dir")
                .anyMatch(pin -> hal.value(pin + "-invert").orElse(0.0) != 0);
        double steps = first(sections, "STEP_SCALE")
                .or(() -> first(sections, "SCALE"))
                .map(Setting::numberToDrive)
                .orElse(0.0);
        draft.steps(axis, (reversed ? -steps : steps) / unit);
        double pulse = hal.value("parport.0.reset-time").orElse(0.0);
        draft.stepTiming(
                axis,
                Math.max(pulse, stepTime(sections, generator, "STEPLEN")),
                stepTime(sections, generator, "STEPSPACE"),
                stepTime(sections, generator, "DIRSETUP"),
                stepTime(sections, generator, "DIRHOLD"));
        double followingError = toDrive(sections, "FERROR");
        if (followingError > 0) {
            draft.followingError(axis, Math.max(followingError, toDrive(sections, "MIN_FERROR")) * unit);
        }
        refuseIfSet(sections, "BACKLASH", "Kerf cannot make up for backlash");
        refuseIfSet(sections, "OFFSET_AV_RATIO", "Kerf cannot add external offsets, such as a torch's height control");
        settings(sections, "COMP_FILE").forEach(line -> line.unsupported("Kerf cannot make up for a screw's errors"));
        Stream.concat(
                        settings(sections, "LOCKING_INDEXER").filter(Setting::isOn),
                        settings(sections, "LOCKING_INDEXER_JOINT").filter(joint -> joint.numberToDrive() >= 0))
                .forEach(line -> line.unsupported("Kerf cannot unlock an indexer before it turns"));
    }

    private double stepTime(List<String> sections, String generator, String key) {
        return Math.max(
                toDrive(sections, key),
                hal.value(generator + key.toLowerCase(Locale.ROOT)).orElse(0.0));
    }

    private void refuseIfSet(List<String> sections, String key, String reason) {
        settings(sections, key).filter(line -> line.numberToDrive() != 0).forEach(line -> line.unsupported(reason));
    }

    private void addHoming(Axis axis, List<String> sections, double park, double topSpeed) {
        double unit = scale.applyAsDouble(axis);
        double switchAt = toDrive(sections, "HOME_OFFSET") * unit;
        Optional<Setting> index = first(sections, "HOME_USE_INDEX").filter(Setting::isOn);
        Optional<Setting> absolute = first(sections, "HOME_ABSOLUTE_ENCODER").filter(Setting::isOn);
        Setting search = first(sections, "HOME_SEARCH_VEL")
                .filter(line -> !line.isNumber() || line.number() != 0)
                .orElse(null);
        if (index.isPresent() || absolute.isPresent()) {
            index.ifPresent(line -> line.unsupportedHoming("Kerf cannot home " + axis + " to an index pulse"));
            absolute.ifPresent(line -> line.unsupportedHoming("Kerf cannot home " + axis + " by an absolute encoder"));
            return;
        } else if (search == null) {
            ini.source().noteAssumed("no home switch for " + axis);
            first(sections, "HOME_OFFSET")
                    .filter(line -> switchAt != park)
                    .ifPresent(line -> line.unsupported("with no switch, Kerf takes " + axis
                            + " to stand at HOME when it starts, and not at HOME_OFFSET"));
            return;
        }
        double seek = search.numberToDrive() * unit;
        double latch = toDrive(sections, "HOME_LATCH_VEL") * unit;
        if (Math.min(Math.abs(seek), Math.abs(latch)) < MachineRules.LEAST_LIMIT) {
            search.unsupportedHoming("to home " + axis + ", HOME_SEARCH_VEL and HOME_LATCH_VEL must both be speeds");
            return;
        }
        double last = toDrive(sections, "HOME_FINAL_VEL") * unit;
        int order = first(sections, "HOME_SEQUENCE")
                .map(line -> (int) Math.abs(line.numberToDrive()))
                .orElse(MachineRules.usualHomingOrder(axis));
        draft.homing(
                axis,
                new Homing(
                        seek,
                        Math.abs(latch),
                        MachineRules.BACK_OFF,
                        switchAt,
                        park,
                        order,
                        seek * latch < 0,
                        last >= MachineRules.LEAST_LIMIT ? last : topSpeed));
    }

    private double least(Axis axis, List<String> sections, String quantity) {
        OptionalDouble own = sections.stream()
                .flatMapToDouble(section -> ini.get(section, "MAX_" + quantity).stream()
                        .mapToDouble(limit -> limit.positive() * plannedShare(section)))
                .min();
        if (own.isEmpty()) {
            ini.source().error(0, 0, "[AXIS_" + axis + "] MAX_" + quantity + " is missing");
        }
        return own.orElse(1);
    }

    /** LinuxCNC keeps a share of an axis's limits for external offsets: 0.1 if the one given is not from 0 to 0.9. */
    private double plannedShare(String section) {
        double ratio = section.startsWith("AXIS")
                ? ini.get(section, "OFFSET_AV_RATIO").map(Setting::number).orElse(0.0)
                : 0;
        return ratio < 0 || ratio > 0.9 ? 0.9 : 1 - ratio;
    }

    /** LinuxCNC's planner has no such limit for rotary axes: MAX_ANGULAR_VELOCITY only bounds the jog slider. */
    private OptionalDouble pathLimit(String quantity) {
        return ini.get("TRAJ", "MAX_LINEAR_" + quantity).or(() -> ini.get("TRAJ", "MAX_" + quantity)).stream()
                .mapToDouble(Setting::number)
                .filter(limit -> limit > 0)
                .findAny();
    }

    private double toDrive(List<String> sections, String key) {
        return first(sections, key).map(Setting::numberToDrive).orElse(0.0);
    }

    private DoubleStream values(List<String> sections, String key) {
        return settings(sections, key).mapToDouble(Setting::number);
    }

    private Optional<Setting> first(List<String> sections, String key) {
        return settings(sections, key).findFirst();
    }

    private Stream<Setting> settings(List<String> sections, String key) {
        return sections.stream().flatMap(section -> ini.get(section, key).stream());
    }
}
