package dev.kerf.grbl.internal.protocol;

import dev.kerf.gcode.Answer;
import dev.kerf.gcode.Event;
import dev.kerf.gcode.Instruction;
import dev.kerf.gcode.OffsetTables;
import dev.kerf.gcode.Setup;
import dev.kerf.grbl.GrblServer;
import dev.kerf.grbl.internal.wire.InputLine;
import dev.kerf.grbl.internal.wire.LineBuffer;
import dev.kerf.grbl.internal.wire.LineQueue;
import dev.kerf.run.Session;
import dev.kerf.run.SessionListener;
import dev.kerf.run.SessionState;
import dev.kerf.run.SessionStatus;
import dev.kerf.run.feed.CheckedInterpreter;
import dev.kerf.run.feed.ManualToolChange;
import dev.kerf.run.feed.Waits;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The Grbl 1.1 protocol over a session: bytes in, lines out. It never waits, so that a real-time byte is acted on at
 * once whatever the stream is doing. One thread gives it bytes and calls {@link #poll()} every few milliseconds.
 */
public final class GrblController {
    static final String WELCOME = "Grbl 1.1h ['$' for help]";

    private static final int DOOR = 0x84;
    private static final int JOG_CANCEL = 0x85;
    private static final int SPINDLE_STOP = 0x9e;
    private static final int FLOOD = 0xa0;
    private static final int MIST = 0xa1;

    /** grblHAL's: the sender has stopped its job for the tool change. */
    private static final int TOOL_ACKNOWLEDGED = 0xa3;

    private static final int LINES_PER_POLL = 64;

    private final Queue<Event> events = new ConcurrentLinkedQueue<>();
    private final Verdicts verdicts = new Verdicts(events::add);
    private final LineQueue waiting = new LineQueue();
    private final LineBuffer input;
    private final Session session;
    private final Consumer<String> log;
    private final Replies replies;
    private final Parser parser;
    private final Feeder feeder;
    private final Panel panel;
    private final Supervisor supervisor;
    private final SystemCommands commands;
    private final Eeprom eeprom;
    private final ToolChanger toolChanger;
    private final boolean waitsAtToolChange;
    private int lineNumber;

    /** A line that changes what is stored. As in Grbl it waits for the machine to stand, since a slow disk would delay a hold. */
    private @Nullable InputLine awaitsRest;

    /** Whether the sender has been told what the machine is waiting for. */
    private boolean waitAnnounced;

    /**
     * Starts a session, and is its only user.
     *
     * @param log hears the cause of each error and alarm
     */
    public GrblController(
            Function<SessionListener, Session> start, Setup setup, GrblServer.Options options, Consumer<String> log) {
        this.log = log;
        session = start.apply(verdicts);
        replies = new Replies(log);
        parser = new Parser(session.machine(), setup);
        eeprom = new Eeprom(session, parser, options);
        feeder = new Feeder(session, parser, verdicts);
        feeder.takeUp();
        panel = new Panel(session, verdicts);
        supervisor = new Supervisor(session, parser, feeder, panel, replies, eeprom, this::dropInput);
        commands = new SystemCommands(
                session,
                parser,
                feeder,
                panel,
                supervisor,
                replies,
                eeprom,
                session.status().room());
        waitsAtToolChange = options.waitsAtToolChange();
        toolChanger = new ToolChanger(session, parser, feeder, replies, waiting);
        replies.deferTo(toolChanger::defersAnswer);
        input = new LineBuffer(this::realTime, toolChanger::add);
    }

    /** Tells the log why the machine starts locked, if it does. */
    public void explainLock() {
        supervisor.causesOfLock().forEach(cause -> log.accept("the machine is locked. " + cause));
    }

    public Session session() {
        return session;
    }

    public Verdicts verdicts() {
        return verdicts;
    }

    /** A sender has come, who gets each line without its end. */
    public void connect(Consumer<String> lines) {
        replies.sendTo(lines);
        supervisor.welcome();
    }

    /** The sender has gone: the machine stops on its path and switches off, as for a reset. */
    public void disconnect() {
        replies.sendTo(line -> {});
        supervisor.reset();
    }

    /** Takes a byte, from 0 to 255. Throws {@link java.io.UncheckedIOException} if there is no room for it. */
    public void receive(int value) {
        input.accept(value);
    }

    /** Carries out what lines it can. Returns whether there are more that need no waiting. */
    public boolean poll() {
        input.settle();
        SessionStatus status = session.status();
        hear();
        panel.follow(status);
        feeder.follow(status);
        dropWhatALockHasEnded();
        supervisor.follow(status);
        toolChanger.follow(status, supervisor.mode() == Mode.PROGRAM && !supervisor.isStopping() && awaitsRest == null);
        announceWait();
        verdicts.tell(log);
        for (int i = 0; i < LINES_PER_POLL; i++) {
            if (feeder.advance()) {
                hear();
                if (supervisor.mode() == Mode.HOME) {
                    supervisor.endHoming();
                }
                if (!toolChanger.arrives()) {
                    replies.ok();
                }
            }
            InputLine next = feeder.isBusy() || !supervisor.takesLines() ? null : nextLine();
            if (next == null) {
                return false;
            }
            execute(next);
        }
        return true;
    }

    private @Nullable InputLine nextLine() {
        InputLine line = awaitsRest;
        if (line != null) {
            awaitsRest = feeder.isIdle() || supervisor.mode().isLocked() ? null : line;
            return awaitsRest == null ? line : null;
        } else if (toolChanger.lines().isEmpty()) {
            return null;
        }
        lineNumber = lineNumber == Integer.MAX_VALUE ? 1 : lineNumber + 1;
        return toolChanger.lines().remove();
    }

    private void dropWhatALockHasEnded() {
        if (supervisor.mode().isLocked() && toolChanger.abandon() && supervisor.mode() != Mode.CRITICAL) {
            replies.refuse(Refusal.LOCKED, "the alarm has ended the tool change, and its job");
        }
    }

    /** Stops the machine on its path, and judges the last of its motion. */
    public void close() {
        try {
            session.close();
        } finally {
            dropInput();
        }
        verdicts.finish(true);
        verdicts.tell(log);
    }

    private void dropInput() {
        toolChanger.abandon();
        input.clear();
        waiting.clear();
        awaitsRest = null;
        lineNumber = 0;
    }

    private void hear() {
        for (Event event = events.poll(); event != null; event = events.poll()) {
            panel.hear(event);
            if (event instanceof Event.Message message) {
                replies.send(Reports.message(message.text()));
            } else if (event.kind() == Event.Kind.END) {
                replies.send("[MSG:Pgm End]");
            }
        }
        session.pollAnswer().ifPresent(this::take);
    }

    private void take(Answer answer) {
        parser.interpreter().answer(answer);
        if (!(answer instanceof Answer.Probe probe) || supervisor.isStopping()) {
            return;
        }
        String cause = "line " + probe.line() + ": " + Waits.whyFailed(probe);
        boolean unready = probe.failed() && probe.outcome() == Answer.Outcome.TRIPPED_AT_START;
        if (unready) {
            supervisor.alarm(Alarm.PROBE_TRIPPED_AT_START, cause);
        } else {
            if (probe.failed()) {
                supervisor.alarm(Alarm.PROBE_MISSED, cause);
            }
            replies.send(commands.reports().lastProbe());
        }
        // As in Grbl, the line itself was good.
        if (probe.failed()) {
            replies.ok();
        }
    }

    private void announceWait() {
        Event awaited = session.waitingAt().orElse(null);
        if (awaited != null && !waitAnnounced) {
            replies.send(Reports.message(
                    awaited.kind() == Event.Kind.TOOL_CHANGE
                            ? ManualToolChange.request(awaited) + ", then resume"
                            : "Waiting at line " + awaited.line() + "; resume to go on"));
        }
        waitAnnounced = awaited != null;
    }

    private void execute(InputLine line) {
        String words = line.words();
        Mode mode = supervisor.mode();
        try {
            if (line.tooLong()) {
                throw new Refusal(Refusal.LINE_TOO_LONG, "the line is over " + LineBuffer.LONGEST_LINE + " bytes long");
            }
            if (words.startsWith("$")) {
                commands.execute(words, lineNumber);
            } else if (!mode.isLocked() && mode != Mode.JOG) {
                program(line);
            } else if (words.isEmpty()) {
                replies.ok();
            } else {
                throw new Refusal(Refusal.LOCKED, "G-code is locked out during an alarm or a jog");
            }
        } catch (Refusal refusal) {
            String cause = "line " + lineNumber + ": " + refusal.getMessage();
            if (refusal.number() == Refusal.TRAVEL_EXCEEDED && !words.startsWith("$")) {
                supervisor.alarm(Alarm.SOFT_LIMIT, cause);
            } else {
                replies.refuse(refusal.number(), cause);
            }
            if (refusal.number() == Refusal.STORAGE_FAILED) {
                replies.send(Reports.message(String.valueOf(refusal.getMessage())));
                if (!mode.isLocked()) {
                    // A sender may go on after an error, and would do so with the old zero.
                    supervisor.alarm(Alarm.STORAGE_FAILED, "the state file cannot be written");
                }
            }
        }
    }

    private void program(InputLine line) throws Refusal {
        boolean checks = supervisor.mode() == Mode.CHECK;
        CheckedInterpreter.Reading reading =
                parser.read(line.text(), lineNumber, eeprom.settings().speeds(), !checks && feeder.isIdle());
        OffsetTables tables = reading.after().tables();
        if (!checks && !eeprom.holds(tables)) {
            if (!feeder.isIdle()) {
                awaitsRest = line;
                return;
            }
            eeprom.set(tables);
        }
        List<Instruction> instructions = parser.commit(reading);
        if (checks) {
            replies.ok();
        } else if (!waitsAtToolChange || !toolChanger.begin(instructions)) {
            feeder.program(instructions);
        }
    }

    private void realTime(int value) {

        switch (value) {
            case '?' -> report();
            case '!' -> hold();
            case '~' -> resume();
            case TOOL_ACKNOWLEDGED -> toolChanger.acknowledge();
            case DOOR -> openDoor();
            case LineBuffer.RESET -> supervisor.reset();
            case JOG_CANCEL -> cancelJog();
            case SPINDLE_STOP -> toggle(panel::toggleSpindleStop);
            case FLOOD -> toggle(panel::toggleFlood);
            case MIST -> toggle(panel::toggleMist);
            default -> panel.turn(value);
        }
    }

    private void report() {
        SessionStatus status = session.status();
        hear();
        String label = supervisor.label(status.state());
        long used = waiting.size() + toolChanger.size() + input.size();
        replies.send(commands.reports()
                .status(
                        label.equals("Idle") ? toolChanger.idleLabel() : label,
                        status,
                        feeder.zero().offsetAt(status.position()),
                        feeder.room(status),
                        (int) Math.max(0, LineBuffer.ADVERTISED - used)));
    }

    private void toggle(Runnable control) {
        if (supervisor.mode() == Mode.PROGRAM && !supervisor.isStopping()) {
            control.run();
        }
    }

    /** One cycle start does one thing: it closes the door, or ends a hold, or else says that the tool is in. */
    private void resume() {
        SessionState state = session.status().state();
        if (toolChanger.isWaiting()
                && !panel.isDoorOpen()
                && (state == SessionState.IDLE || state == SessionState.RUNNING)) {
            toolChanger.resume();
        } else {
            panel.resume();
        }
    }

    private void hold() {
        cancelJog();
        if (toolChanger.isWaiting() && feeder.isIdle() && toolChanger.lines().isEmpty()) {
            // This is how a sender pauses its job. The machine stands already, and stays free for jogs.
            return;
        } else if (supervisor.mode() == Mode.PROGRAM || supervisor.mode() == Mode.HOME) {
            panel.hold();
        }
    }

    private void openDoor() {
        if (supervisor.mode() == Mode.HOME) {
            supervisor.alarm(Alarm.DOOR_IN_HOMING, "the safety door was opened during homing");
        } else if (supervisor.mode() == Mode.PROGRAM || supervisor.mode() == Mode.JOG) {
            cancelJog();
            panel.openDoor();
        }
    }

    /** No jog that has come so far moves the machine any further, though it may not have begun. Each is still answered. */
    private void cancelJog() {
        LineQueue lines = toolChanger.lines();
        if (supervisor.mode() == Mode.JOG) {
            supervisor.cancelJog();
            if (feeder.drop()) {
                replies.ok();
            }
            for (InputLine line = lines.peek(); line != null && line.isJog(); line = lines.peek()) {
                lines.remove();
                replies.ok();
            }
        }
        lines.cancelJogs();
        waiting.cancelJogs();
        input.cancelJog();
    }
}
