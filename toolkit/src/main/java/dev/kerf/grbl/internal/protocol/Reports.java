package dev.kerf.grbl.internal.protocol;

import static dev.kerf.report.internal.Formats.fixed;

import dev.kerf.gcode.Answer;
import dev.kerf.gcode.Interpreter;
import dev.kerf.gcode.Interpreter.ModalState;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Position;
import dev.kerf.run.Inputs;
import dev.kerf.run.Session;
import dev.kerf.run.SessionStatus;
import dev.kerf.run.Signals;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Words the messages that carry figures, in Grbl's formats. */
record Reports(Session session, Panel panel, GrblSettings settings) {
    private static final double MM_PER_INCH = 25.4;
    private static final int WORK_SYSTEMS = 6;
    private static final int LONGEST_MESSAGE = 200;

    /** Grbl leaves these groups out of {@code $G}: compensation, tool length, path control and cycle return. */
    private static final Pattern UNREPORTED = Pattern.compile("G(4[0-39]|6[14]|9[89])(\\.1)?");

    /** X, Y and Z, and as many more as it takes to reach the machine's last axis. */
    private Stream<Axis> axes() {
        int last = Collections.max(session.machine().axes()).ordinal();
        return Axis.ALL.stream().limit(Math.max(Axis.Z.ordinal(), last) + 1);
    }

    /** Any text as a feedback message, with nothing in it that a sender could take for the protocol's own marks. */
    static String message(String text) {
        String plain = text.replaceAll("[\\[<]", "(").replaceAll("[\\]>]", ")").replaceAll("[^ -~]", " ");
        return "[MSG:" + plain.substring(0, Math.min(plain.length(), LONGEST_MESSAGE)) + "]";
    }

    /** The answer to {@code ?}; {@code zero} is the machine position of the program's zero. */
    String status(String state, SessionStatus status, Position zero, int freeBlocks, int freeBytes) {
        Signals signals = status.signals();
        Overrides overrides = panel.overrides();
        double[] work = status.position().toArray();
        for (Axis axis : Axis.ALL) {
            work[axis.ordinal()] -= zero.get(axis);
        }
        double laser =
                signals.laser() / settings.speeds().laserScale(session.machine().equipment());
        return "<" + state
                + (settings.reportsMachinePosition()
                        ? "|MPos:" + point(status.position())
                        : "|WPos:" + point(Position.of(work)))
                + (settings.reportsBuffers() ? "|Bf:" + freeBlocks + "," + freeBytes : "")
                + "|FS:" + feed(60 * status.speed()) + ","
                + fixed(Math.abs(signals.spindle()) + laser, 0)
                + field("Pn", pins(status.inputs()))
                + "|WCO:" + point(zero)
                + "|Ov:" + overrides.feed() + "," + overrides.rapid() + "," + overrides.spindle()
                + field("A", panel.letters(signals))
                + ">";
    }

    private static String field(String name, String letters) {
        return letters.isEmpty() ? "" : "|" + name + ":" + letters;
    }

    /** Grbl has one input an axis for both kinds of switch. The E of the emergency stop is grblHAL's. */
    private String pins(Inputs inputs) {
        return (inputs.probe() ? "P" : "")
                + axes().filter(axis -> inputs.limit(axis) || inputs.home(axis))
                        .map(Axis::name)
                        .collect(Collectors.joining())
                + (inputs.emergencyStop() ? "E" : "");
    }

    /** Where the last probing move tripped or ended, and whether it tripped. */
    String lastProbe() {
        Optional<Answer.Probe> probe = session.lastProbe();
        boolean tripped =
                probe.filter(last -> last.outcome() == Answer.Outcome.TRIPPED).isPresent();
        return "[PRB:" + point(probe.map(Answer.Probe::at).orElse(Position.ZERO)) + (tripped ? ":1]" : ":0]");
    }

    /** The answer to {@code $G}. */
    String modes(ModalState modes) {
        return "[GC:"
                + panel.withCoolant(modes.codes()).stream()
                        .filter(code -> !UNREPORTED.matcher(code).matches())
                        .collect(Collectors.joining(" "))
                + " T" + modes.tool()
                + " F" + (modes.codes().contains("G93") ? fixed(modes.feed(), 0) : feed(modes.feed()))
                + " S" + fixed(modes.spindleSpeed(), 0)
                + "]";
    }

    /** The answer to {@code $#}. */
    List<String> offsets(Interpreter interpreter) {
        ModalState modes = interpreter.state();
        List<String> lines = new ArrayList<>();
        for (int system = 1; system <= WORK_SYSTEMS; system++) {
            lines.add("[G" + (53 + system) + ":" + point(interpreter.workOffset(system)) + "]");
        }
        lines.add("[G28:" + point(modes.home()) + "]");
        lines.add("[G30:" + point(modes.secondHome()) + "]");
        lines.add("[G92:" + point(modes.shift()) + "]");
        lines.add("[TLO:" + coordinate(modes.toolOffset(), Axis.Z) + "]");
        lines.add(lastProbe());
        return lines;
    }

    private String point(Position position) {
        return axes().map(axis -> coordinate(position, axis)).collect(Collectors.joining(","));
    }

    private String coordinate(Position position, Axis axis) {
        return settings.reportsInches() && !axis.isRotary()
                ? fixed(position.get(axis) / MM_PER_INCH, 4)
                : fixed(position.get(axis), 3);
    }

    private String feed(double mmPerMinute) {
        return settings.reportsInches() ? fixed(mmPerMinute / MM_PER_INCH, 1) : fixed(mmPerMinute, 0);
    }
}
