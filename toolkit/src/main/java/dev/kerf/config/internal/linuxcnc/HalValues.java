package dev.kerf.config.internal.linuxcnc;

import dev.kerf.config.internal.Setting;
import dev.kerf.config.internal.SourceFile;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The constants that an INI's HAL commands and HAL files give to pins, by {@code setp} or by {@code net} and {@code sets}. */
final class HalValues {
    private static final Pattern FROM_INI = Pattern.compile("\\[(\\w++)]\\(?+(\\w++)\\)?+");

    /** mm, inches or nanoseconds. */
    private static final double LARGEST = 1e7;

    private final Ini ini;
    private final Map<String, Setting> ofPin = new HashMap<>();
    private final Map<String, Setting> ofSignal = new HashMap<>();
    private final Map<String, String> signalOfPin = new HashMap<>();
    private final Map<String, Setting> netOfPin = new HashMap<>();
    private Optional<Setting> kinematics = Optional.empty();
    private boolean whole = true;

    /** Reads them in the order in which LinuxCNC runs them. Files of LinuxCNC's own library, and Tcl, are passed over. */
    HalValues(Ini ini) {
        this.ini = ini;
        ini.all("HAL", "HALFILE").forEach(this::addFile);
        ini.all("HAL", "HALCMD").forEach(this::add);
        ini.all("HAL", "POSTGUI_HALFILE").forEach(this::addFile);
        ini.all("HAL", "POSTGUI_HALCMD").forEach(this::add);
    }

    /** Returns false if a HAL file of the machine's own is missing, or is Tcl. */
    boolean isWhole() {
        return whole;
    }

    /** Returns the pins on the same signal as this one. */
    Stream<String> joinedTo(String pin) {
        return signalOfPin.keySet().stream()
                .filter(other -> Objects.equals(signalOfPin.get(other), signalOfPin.get(pin)))
                .sorted();
    }

    /** Returns the command that connects one of the pins that {@link #joinedTo} gives. */
    Setting netOf(String pin) {
        return Objects.requireNonNull(netOfPin.get(pin));
    }

    /** Returns the kinematics module that is loaded by name, with its options. Before LinuxCNC 2.8, the INI had none. */
    Optional<Setting> kinematics() {
        return kinematics;
    }

    /** Returns whether a pin is set or connected. */
    boolean mentions(String pin) {
        return ofPin.containsKey(pin) || signalOfPin.containsKey(pin);
    }

    /** Returns a pin's value; nothing if it has none, or if something else drives it. */
    Optional<Double> value(String pin) {
        String signal = signalOfPin.get(pin);
        return Optional.ofNullable(signal == null ? ofPin.get(pin) : ofSignal.get(signal))
                .map(Setting::used)
                .flatMap(this::resolved)
                .flatMap(HalValues::number);
    }

    private Optional<Setting> resolved(Setting value) {
        Matcher named = FROM_INI.matcher(value.text().toUpperCase(Locale.ROOT));
        return named.matches() ? ini.get(named.group(1), named.group(2)) : Optional.of(value);
    }

    private static Optional<Double> number(Setting value) {
        if (value.text().matches("(?i)true|false")) {
            return Optional.of(value.isOn() ? 1.0 : 0.0);
        }
        return value.isNumber() && Math.abs(value.number()) <= LARGEST ? Optional.of(value.number()) : Optional.empty();
    }

    private void addFile(Setting setting) {
        String name = setting.text().split("\\s", -1)[0];
        if (name.startsWith("LIB:")) {
            return;
        }
        Optional<SourceFile> found =
                setting.source().sibling(setting.line(), name).filter(file -> !name.endsWith(".tcl"));
        whole &= found.isPresent();
        found.ifPresent(file -> file.placedLines().forEach(this::add));
    }

    private void add(Setting command) {
        String text =
                command.text().split("#", -1)[0].replaceAll("<=>|<=|=>", " ").replace("=", " = ");
        List<String> words = List.of(text.strip().split("\\s++"));
        if (text.matches("\\s*+loadrt\\s++[\\w-]*kins\\b.*")) {
            kinematics = Optional.of(command.part(
                    command.text().strip().substring("loadrt".length()).strip()));
        }
        if (words.size() < 3) {
            return;
        }
        String name = words.get(words.get(1).equals("=") ? 0 : 1);
        Setting value = command.part(name, words.get(2));
        switch (words.get(1).equals("=") ? "setp" : words.get(0)) {
            case "setp" -> ofPin.put(name, value);
            case "sets" -> ofSignal.put(name, value);
            case "net" ->
                words.subList(2, words.size()).forEach(pin -> {
                    signalOfPin.put(pin, name);
                    netOfPin.put(pin, command);
                });
            default -> {}
        }
    }
}
