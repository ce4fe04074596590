package dev.kerf.grbl.internal.protocol;

import dev.kerf.grbl.internal.wire.InputLine;
import dev.kerf.grbl.internal.wire.LineBuffer;
import dev.kerf.machine.Axis;
import dev.kerf.machine.RefusedException;
import dev.kerf.run.Session;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Carries out the lines that start with {@code $}.
 *
 * @param blocks how many the planner has room for when it is empty
 */
record SystemCommands(
        Session session,
        Parser parser,
        Feeder feeder,
        Panel panel,
        Supervisor supervisor,
        Replies replies,
        Eeprom eeprom,
        int blocks) {
    private static final Pattern SETTING = Pattern.compile("\\$(\\d{1,4})=(.*)");
    private static final String HELP = "[HLP:$$ $# $G $I $N $x=val $J=line $SLP $C $X $H ~ ! ? ctrl-x]";

    Reports reports() {
        return new Reports(session, panel, eeprom.settings());
    }

    /** Carries out the {@linkplain InputLine#words() words} of a line, and sees to its {@code ok}. */
    void execute(String command, int lineNumber) throws Refusal {
        switch (command) {
            case "$" -> answer(List.of(HELP));
            case "$G" -> answer(List.of(reports().modes(parser.interpreter().state())));
            case "$$" -> {
                if (supervisor.mode() != Mode.JOG) {
                    requireRest();
                }
                answer(eeprom.settings().lines());
            }
            case "$#" -> answerAtRest(reports().offsets(parser.interpreter()));
            case "$I" ->
                answerAtRest(List.of(
                        "[VER:1.1h.20190830:Kerf]",
                        "[OPT:" + eeprom.settings().options() + "," + blocks + "," + LineBuffer.ADVERTISED + "]"));
            case "$N" -> answerAtRest(List.of("$N0=", "$N1="));
            case "$N0=", "$N1=" -> answerAtRest(List.of());
            case "$X" -> unlock();
            case "$C" -> toggleCheck();
            case "$SLP" -> {
                requireFree();
                supervisor.lock(Mode.SLEEP);
                answer(List.of("[MSG:Sleeping]"));
            }
            case "$RST=$", "$RST=#", "$RST=*" -> restore(command.charAt(command.length() - 1));
            default -> executeWithArgument(command, lineNumber);
        }
    }

    private void executeWithArgument(String command, int lineNumber) throws Refusal {
        Matcher setting = SETTING.matcher(command);
        if (command.startsWith("$J")) {
            jog(command, lineNumber);
        } else if (command.matches("\\$H[XYZABC]*")) {
            home(command.substring("$H".length()), lineNumber);
        } else if (setting.matches()) {
            requireRest();
            eeprom.set(eeprom.settings().written(Integer.parseInt(setting.group(1)), setting.group(2)));
            answer(List.of());
        } else {
            throw new Refusal(Refusal.UNKNOWN_COMMAND, "there is no such command; $ lists them");
        }
    }

    private void jog(String command, int lineNumber) throws Refusal {
        if (supervisor.mode() != Mode.JOG && !(supervisor.mode() == Mode.PROGRAM && feeder.isIdle())) {
            throw new Refusal(Refusal.NOT_IDLE, "a jog needs the machine to be idle or jogging");
        }
        if (!command.startsWith("$J=")) {
            throw new Refusal(Refusal.INVALID_JOG, "a jog starts with $J=");
        }
        feeder.jog(parser.jog(command.substring("$J=".length()), lineNumber));
        supervisor.setMode(Mode.JOG);
    }

    private void unlock() throws Refusal {
        requireNoResetDue();
        if (supervisor.mode() == Mode.ALARM) {
            eeprom.accept();
            supervisor.setMode(Mode.PROGRAM);
            replies.send("[MSG:Caution: Unlocked]");
        }
        answer(List.of());
    }

    /** Homes the axes that are named, or else all that have a switch. */
    private void home(String letters, int lineNumber) throws Refusal {
        requireFree();
        try {
            session.machine().requireHomable();
        } catch (RefusedException refused) {
            throw new Refusal(Refusal.NO_HOME_SWITCH, refused);
        }
        if (!eeprom.settings().canHome()) {
            throw new Refusal(Refusal.NO_HOME_SWITCH, "the machine file gives no home switch; $X unlocks");
        }
        Set<Axis> switched = session.machine().equipment().homing().keySet();
        Set<Axis> named = letters.chars()
                .mapToObj(letter -> Axis.valueOf(Character.toString(letter)))
                .collect(Collectors.toSet());
        if (!switched.containsAll(named)) {
            throw new Refusal(Refusal.NO_HOME_SWITCH, "the machine file gives no home switch for " + letters);
        }
        feeder.home(named.isEmpty() ? switched : named, switched.isEmpty() ? parser.home(lineNumber) : List.of());
        supervisor.beginHoming();
    }

    private void toggleCheck() throws Refusal {
        if (supervisor.mode() == Mode.CHECK) {
            answer(List.of("[MSG:Disabled]"));
            supervisor.reset();
        } else if (supervisor.mode() == Mode.PROGRAM && feeder.isIdle() && parser.toolChange() == null) {
            parser.beginCheck();
            supervisor.setMode(Mode.CHECK);
            answer(List.of("[MSG:Enabled]"));
        } else {
            throw new Refusal(Refusal.NOT_IDLE, "check mode needs the machine to be idle");
        }
    }

    private void restore(char what) throws Refusal {
        requireFree();
        eeprom.restore(what != '#', what != '$').forEach(replies::send);
        if (what != '$') {
            parser.restoreOffsets();
        }
        answer(List.of("[MSG:Restoring defaults]"));
        supervisor.reset();
    }

    /** Idle, or in an alarm that may be cleared. */
    private void requireFree() throws Refusal {
        requireNoResetDue();
        requireRest();
        if (supervisor.mode() == Mode.CHECK) {
            throw new Refusal(Refusal.NOT_IDLE, "this command cannot be used in check mode; $C leaves it");
        }
    }

    private void requireNoResetDue() throws Refusal {
        if (supervisor.mode() == Mode.SLEEP) {
            throw new Refusal(Refusal.LOCKED, "a reset (ctrl-x) must come first");
        }
    }

    private void requireRest() throws Refusal {
        if (!feeder.isIdle() && !supervisor.mode().isLocked()) {
            throw new Refusal(Refusal.NOT_IDLE, "this command needs the machine to be idle");
        }
    }

    private void answerAtRest(List<String> lines) throws Refusal {
        requireRest();
        answer(lines);
    }

    private void answer(List<String> lines) {
        lines.forEach(replies::send);
        replies.ok();
    }
}
