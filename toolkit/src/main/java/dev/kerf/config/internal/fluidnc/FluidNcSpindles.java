package dev.kerf.config.internal.fluidnc;

import dev.kerf.config.internal.Setting;
import dev.kerf.config.internal.draft.MachineDraft;
import dev.kerf.machine.Equipment.Drives.SpeedPoint;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads the spindles and lasers of FluidNC's config.yaml. Each is a section at the top that is named for its kind. */
final class FluidNcSpindles {
    /** The speed map that each of these kinds has unless it is given one. */
    private static final Map<String, String> SPEED_MAPS = Map.of(
            "laser", "0=0% 255=100%",
            "pwm", "0=0% 10000=100%",
            "dac", "0=0% 10000=100%",
            "hbridge", "0=0% 10000=100%",
            "10v", "0=0% 0=30% 6000=30% 20000=100%");

    private static final Set<String> SWITCHED = Set.of("relay", "onoff");

    private static final Map<String, String> UNSUPPORTED = Map.of(
            "plasmaspindle", "Kerf cannot wait for a torch's arc",
            "besc", "Kerf cannot make the pulses of a brushless speed controller");

    /** New kinds of inverter keep coming, and each has one of these. */
    private static final List<String> SPINDLE_KEYS = List.of("speed_map", "tool_num", "modbus_id");

    private static final Pattern POINT = Pattern.compile("\\s*+(\\d{1,9})\\s*+=\\s*+(\\d{1,3}(?:\\.\\d*+)?)\\s*+%?");

    private FluidNcSpindles() {}

    static void read(FluidNcNode file, MachineDraft draft) {
        // M6 chooses the spindle with the highest tool_num that its tool reaches, so the lowest is in use at first.
        List<FluidNcNode> spindles = file.children().stream()
                .filter(FluidNcSpindles::isSpindle)
                .sorted(Comparator.comparingDouble(spindle ->
                        spindle.get("tool_num").map(Setting::numberToDrive).orElse(0.0)))
                .toList();
        if (spindles.isEmpty()) {
            return;
        }
        FluidNcNode first = spindles.get(0);
        for (FluidNcNode other : spindles.subList(1, spindles.size())) {
            other.setting().unsupported("Kerf cannot switch between two spindles");
            if (isLaser(other) != isLaser(first)) {
                draft.refuseCode("M6", other.setting(), "Kerf cannot switch between a spindle and a laser");
            }
        }
        draft.equipment = draft.equipment.withLaser(isLaser(first));
        if (UNSUPPORTED.containsKey(first.key())) {
            first.setting().unsupported(UNSUPPORTED.get(first.key()));
        } else if (!SWITCHED.contains(first.key())) {
            setSpeeds(first, draft);
        }
        Stream.of("atc", "m6_macro")
                .flatMap(key -> first.get(key).stream())
                .forEach(line -> line.unsupported("Kerf cannot make the moves of this tool change"));
        if (!isLaser(first)) {
            draft.spindleDelays(first.get("spinup_ms"), first.get("spindown_ms"), 0.001);
        }
    }

    private static boolean isSpindle(FluidNcNode section) {
        String kind = section.key();
        return SPEED_MAPS.containsKey(kind)
                || SWITCHED.contains(kind)
                || UNSUPPORTED.containsKey(kind)
                || (!kind.equals("nospindle")
                        && SPINDLE_KEYS.stream()
                                .anyMatch(key -> section.get(key).isPresent()));
    }

    private static boolean isLaser(FluidNcNode spindle) {
        return spindle.key().equals("laser");
    }

    private static void setSpeeds(FluidNcNode spindle, MachineDraft draft) {
        List<SpeedPoint> map = speedMap(
                spindle.get("speed_map").orElse(spindle.setting().part(SPEED_MAPS.getOrDefault(spindle.key(), ""))));
        if (map.isEmpty()) {
            return;
        }
        double max = map.get(map.size() - 1).speed();
        // A shelf, as in 0=0% 0=25% 6000=25% 24000=100%, is a least speed.
        boolean shelf = !isLaser(spindle)
                && map.size() > 3
                && map.get(1).speed() == 0
                && map.get(1).duty() == map.get(2).duty();
        boolean proportional = map.equals(List.of(new SpeedPoint(0, 0), new SpeedPoint(max, 1)));
        draft.spindleSpeeds(shelf ? map.get(2).speed() : 0, max, proportional ? List.of() : map);
    }

    private static List<SpeedPoint> speedMap(Setting line) {
        List<SpeedPoint> map = new ArrayList<>();
        Matcher point = POINT.matcher(line.text());
        int read = 0;
        double last = 0;
        while (point.region(read, line.text().length()).lookingAt()) {
            double speed = Double.parseDouble(point.group(1));
            double percent = Double.parseDouble(point.group(2));
            if (speed < last || percent > 100) {
                break;
            }
            map.add(new SpeedPoint(speed, percent / 100));
            last = speed;
            read = point.end();
        }
        if (read < line.text().length()) {
            line.unsupported("a speed map has rising speeds, and reads like 0=0% 24000=100%");
            return List.of();
        }
        return map;
    }
}
