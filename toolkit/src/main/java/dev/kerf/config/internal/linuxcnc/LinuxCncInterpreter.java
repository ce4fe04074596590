package dev.kerf.config.internal.linuxcnc;

import dev.kerf.config.internal.Setting;
import dev.kerf.config.internal.Units;
import dev.kerf.config.internal.draft.MachineDraft;
import dev.kerf.gcode.Setup.Remap;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Position;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** Reads the settings of an INI that change what a program's codes do. */
record LinuxCncInterpreter(Ini ini, LinuxCncKinematics kinematics, MachineDraft draft, ToDoubleFunction<Axis> scale) {
    /** By convention, these remaps choose between the kinds of a module that has several kinematics. */
    private static final Set<String> KINEMATICS_SWITCHES = Set.of("M428", "M429", "M430");

    private static final Set<String> REMAP_OPTIONS =
            Set.of("modalgroup", "argspec", "prolog", "epilog", "ngc", "python", "py");

    void read() {
        setToolChange();
        setSurroundings();
        ini.all("RS274NGC", "REMAP").forEach(this::addRemap);
        setPeckClearances();
        ini.get("RS274NGC", "RETAIN_G43")
                .filter(Setting::isOn)
                .ifPresent(line -> draft.refuseCode("M6", line, "Kerf cannot carry G43 over to the next tool"));
        ini.get("RS274NGC", "DISABLE_AUTO_G54")
                .filter(Setting::isOn)
                .ifPresent(line -> line.unsupported("Kerf goes back to G54 at the end of every program"));
        ini.get("RS274NGC", "ON_ABORT_COMMAND").ifPresent(line -> line.unsupported("Kerf runs no code after an abort"));
        Stream.of("NGC", "NC", "TAP")
                .flatMap(extension -> ini.get("FILTER", extension).stream())
                .forEach(line -> line.unsupported("Kerf does not pass programs through a filter"));
        ini.get("TASK", "INTERPRETER")
                .ifPresent(line -> line.error("Kerf reads programs as LinuxCNC's own interpreter does, and no other"));
    }

    /** The releases that have these two settings take 1 mm, or 0.05 inch, for one that is left out. */
    private void setPeckClearances() {
        double unit = scale.applyAsDouble(Axis.Z);
        Optional<Double> g73 = ini.get("RS274NGC", "G73_PECK_CLEARANCE").map(line -> line.nonNegative() * unit);
        Optional<Double> g83 = ini.get("RS274NGC", "G83_PECK_CLEARANCE").map(line -> line.nonNegative() * unit);
        double usual = unit == Units.INCH ? 0.05 * Units.INCH : 1;
        if (g73.isPresent() || g83.isPresent()) {
            draft.setup.peckClearances(g73.orElse(usual), g83.orElse(usual));
        }
    }

    private void setToolChange() {
        draft.setup
                .toolChangeQuillUp(ini.isOn("EMCIO", "TOOL_CHANGE_QUILL_UP"))
                .toolChangeKeepsSpindle(ini.isOn("EMCIO", "TOOL_CHANGE_WITH_SPINDLE_ON"));
        Map<Axis, Double> place = new EnumMap<>(Axis.class);
        if (ini.isOn("EMCIO", "TOOL_CHANGE_AT_G30")) {
            Position g30 = draft.setup.build().tables().secondHome();
            Axis.ALL.forEach(axis -> place.put(axis, g30.get(axis)));
        }
        ini.get("EMCIO", "TOOL_CHANGE_POSITION").ifPresent(setting -> {
            List<Setting> numbers = Stream.of(setting.text().split("\\s++|(?=[#;])"))
                    .map(setting::part)
                    .takeWhile(Setting::isNumber)
                    .toList();
            if (numbers.size() < 3) {
                setting.error(setting.name() + " needs X, Y and Z, with spaces between them");
                return;
            }
            // LinuxCNC takes three numbers, or six.
            for (Axis axis : Axis.ALL.subList(0, numbers.size() < Axis.COUNT ? 3 : Axis.COUNT)) {
                place.put(axis, numbers.get(axis.ordinal()).number() * scale.applyAsDouble(axis));
            }
        });
        draft.setup.toolChangePosition(place);
    }

    /** Tells programs where their subroutines are, and the values of {@code #<_ini[section]key>}. */
    private void setSurroundings() {
        draft.setup.subroutinePath(
                Stream.of(ini.get("DISPLAY", "PROGRAM_PREFIX"), ini.get("RS274NGC", "SUBROUTINE_PATH"))
                        .flatMap(Optional::stream)
                        .flatMap(folders -> Stream.of(folders.text().split(":")))
                        .filter(folder -> !folder.isBlank())
                        .map(folder -> ini.source().resolve(folder.strip()))
                        .toList());
        ini.numbers().forEach((name, value) -> draft.setup.parameter("_ini" + name, value));
    }

    private void addRemap(Setting line) {
        String[] words = line.used()
                .text()
                .replaceFirst("\\s[#;].*", "")
                .replaceAll("\\s*+=\\s*+", "=")
                .split("\\s++", -1);
        Map<String, String> options = new HashMap<>();
        for (String word : List.of(words).subList(1, words.length)) {
            String[] pair = word.split("=", 2);
            if (pair.length == 2) {
                options.put(pair[0].toLowerCase(Locale.ROOT), pair[1]);
            }
        }
        if (!words[0].matches("(?i)[GM]\\d++(\\.\\d)?|[TSF]") || !REMAP_OPTIONS.containsAll(options.keySet())) {
            line.error("a remap reads like REMAP = M400 modalgroup=10 argspec=Pq ngc=name");
            return;
        }
        Remap remap = new Remap(
                words[0],
                options.getOrDefault("ngc", ""),
                options.getOrDefault("argspec", ""),
                options.getOrDefault("prolog", ""),
                options.getOrDefault("epilog", ""));
        if (kinematics.isTrivial() || !KINEMATICS_SWITCHES.contains(remap.code())) {
            draft.setup.remap(remap);
        } else if (!kinematics.isTrunnion() || remap.code().equals("M430")) {
            // On a trunnion, M428 and M429 are Kerf's own.
            draft.refuseCode(remap.code(), line, "Kerf does not know the kinematics to which it switches");
        }
    }
}
