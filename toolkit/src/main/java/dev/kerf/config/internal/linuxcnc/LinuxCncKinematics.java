package dev.kerf.config.internal.linuxcnc;

import dev.kerf.config.internal.Setting;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Kinematics;
import dev.kerf.machine.Kinematics.Rotation;
import dev.kerf.machine.Vector3;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The kinematics module that an INI names. A trunnion is a table C, on a cradle that A or B tilts. */
final class LinuxCncKinematics {
    private static final Pattern JOINT_ORDER = Pattern.compile("coordinates=(\\w+)");

    private final Optional<Setting> setting;
    private final String text;
    private final String module;

    LinuxCncKinematics(Ini ini, HalValues hal) {
        setting = ini.get("KINS", "KINEMATICS").or(hal::kinematics);
        text = setting.map(Setting::text).orElse("trivkins").toLowerCase(Locale.ROOT);
        module = text.split("[\\s#;]", -1)[0];
    }

    Optional<Setting> setting() {
        return setting;
    }

    boolean isTrivial() {
        return module.equals("trivkins");
    }

    boolean isTrunnion() {
        return module.matches("xyz[ab]c-trt-kins");
    }

    boolean isCoreXy() {
        return module.equals("corexykins");
    }

    boolean isKnown() {
        return isTrivial() || isTrunnion() || isCoreXy();
    }

    /** Returns the letter of each joint that the module moves, in lower case. */
    String joints() {
        Matcher order = JOINT_ORDER.matcher(text);
        return order.find() ? order.group(1) : isTrunnion() ? module.substring(0, 5) : "xyzabcuvw";
    }

    /** Returns the joints whose limits are an axis's. Under kinematics that are not known, there are none. */
    List<Integer> jointsOf(Axis axis) {
        String letters = joints();
        return IntStream.range(0, isKnown() ? letters.length() : 0)
                .filter(joint -> letters.startsWith(axis.key(), joint))
                .boxed()
                .toList();
    }

    /** Returns whether a trunnion starts as after M428. */
    boolean startsOn() {
        return !text.contains("identityfirst");
    }

    /** Returns a trunnion's kinematics, or records an error that says what to add. {@code axes} are the machine's. */
    Kinematics trunnion(HalValues hal, List<Axis> axes, double mmPerUnit) {
        Axis cradle = module.startsWith("xyza") ? Axis.A : Axis.B;
        if (!axes.containsAll(List.of(Axis.X, Axis.Y, Axis.Z, cradle, Axis.C))) {
            setting.orElseThrow().error(module + " needs the axes XYZ" + cradle + "C");
            return Kinematics.NONE;
        }
        List<String> offsets = List.of(cradle == Axis.A ? "y-offset" : "x-offset", "z-offset");
        List<String> optional = List.of("x-rot-point", "y-rot-point", "z-rot-point", "conventional-directions");
        // A pin that nothing sets is zero. But it may be set in a file that has not been read.
        boolean unsetIsZero = hal.isWhole() && offsets.stream().anyMatch(pin -> hal.mentions(pin(pin)));
        List<String> unknown = Stream.concat(offsets.stream(), optional.stream())
                .filter(pin ->
                        hal.mentions(pin(pin)) ? hal.value(pin(pin)).isEmpty() : !unsetIsZero && offsets.contains(pin))
                .toList();
        if (!unknown.isEmpty()) {
            setting.orElseThrow()
                    .error("the offsets of " + module + " are not all given; add "
                            + unknown.stream()
                                    .map(pin -> "\"HALCMD = setp " + pin(pin) + " VALUE\"")
                                    .collect(Collectors.joining(" and "))
                            + " to [HAL], with the machine's own values");
            return Kinematics.NONE;
        }
        Vector3 centre = new Vector3(value(hal, "x-rot-point"), value(hal, "y-rot-point"), value(hal, "z-rot-point"));
        Vector3 offset = (cradle == Axis.A ? Vector3.Y : Vector3.X)
                .times(value(hal, offsets.get(0)))
                .plus(Vector3.Z.times(value(hal, "z-offset")));
        // By default a positive angle turns the table anticlockwise. The convention is that of the tool as the part
        // sees it.
        double sense = value(hal, "conventional-directions") == 0 ? 1 : -1;
        Vector3 tilt = cradle == Axis.A ? Vector3.X : Vector3.Y;
        return Kinematics.of(List.of(
                new Rotation(
                        cradle,
                        Rotation.Moves.PART,
                        tilt.times(sense),
                        centre.plus(offset).times(mmPerUnit),
                        null),
                new Rotation(Axis.C, Rotation.Moves.PART, Vector3.Z.times(sense), centre.times(mmPerUnit), cradle)));
    }

    private double value(HalValues hal, String pin) {
        return hal.value(pin(pin)).orElse(0.0);
    }

    private String pin(String name) {
        return module + "." + name;
    }
}
