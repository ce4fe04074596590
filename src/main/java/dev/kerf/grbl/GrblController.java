package dev.kerf.grbl;

import dev.kerf.gcode.Event;
import dev.kerf.gcode.Instruction;
import dev.kerf.gcode.Setup;
import dev.kerf.machine.Position;
import dev.kerf.run.Session;
import dev.kerf.run.SessionListener;
import dev.kerf.run.SessionState;
import dev.kerf.run.SessionStatus;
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
final class GrblController {
    static final String WELCOME = "Grbl 1.1h ['$' for help]";

    private static final int DOOR = 0x84;
    private static final int JOG_CANCEL = 0x85;
    private static final int SPINDLE_STOP = 0x9e;
    private static final int FLOOD = 0xa0;
    private static final int MIST = 0xa1;

    private static final int ALARM_FAULT = 1;
    private static final int ALARM_TRAVEL = 2;
    private static final int ALARM_RESET = 3;
    private static final int ALARM_HOMING = 6;

    private static final int LINES_PER_POLL = 64;

    private final Session session;
    private final Parser parser;
    private final SystemCommands commands;
    private final Consumer<String> log;
    private final Queue<Event> events = new ConcurrentLinkedQueue<>();
    private final LineBuffer input = new LineBuffer(this::realTime);
    private Consumer<String> sender = line -> {};
    private Overrides overrides = new Overrides();
    private Accessories outputs = new Accessories();
    private Mode mode = Mode.PROGRAM;
    private boolean doorOpened;
    private int lineNumber;

    /** The machine position of the program's zero, as of the line that is being carried out. */
    private Position zero;

    private @Nullable Task task;

    /** The session has been aborted, and lines wait until it is at rest. A reset then ends with the welcome. */
    private boolean stopping;

    private boolean resetting;

    /**
     * Starts a session, and is its only user.
     *
     * @param log hears the cause of each error and alarm
     */
    GrblController(Function<SessionListener, Session> start, Setup setup, Consumer<String> log) {
        session = start.apply(new SessionListener() {
            @Override
            public void onEvent(Event event) {
                events.add(event);
            }
        });
        this.log = log;
        parser = new Parser(session.machine(), setup);
        commands = new SystemCommands(this, parser, session.machine());
        zero = parser.interpreter().state().zero();
    }

    Session session() {
        return session;
    }

    /** A sender has come, who gets each line without its end. */
    void connect(Consumer<String> lines) {
        sender = lines;
        if (!resetting) {
            welcome();
        }
    }

    /** The sender has gone: the machine stops on its path, as for a reset. */
    void disconnect() {
        sender = line -> {};
        reset();
    }

    /** Takes a byte, from 0 to 255. */
    void receive(int value) {
        input.accept(value);
    }

    boolean isFull() {
        return input.isFull();
    }

    /** Carries out what lines it can. Returns whether there are more that need no waiting. */
    boolean poll() {
        followSession();
        for (int i = 0; i < LINES_PER_POLL; i++) {
            if (task != null && task.advance(session)) {
                hearEvents();
                task = null;
                setMode(mode == Mode.HOME ? Mode.PROGRAM : mode);
                send("ok");
            }
            if (task != null || stopping || input.peek() == null) {
                return false;
            }
            execute(input.remove());
        }
        return true;
    }

    private void followSession() {
        SessionStatus status = session.status();
        hearEvents();
        if (status.fault().isPresent() && mode != Mode.CRITICAL) {
            resetting = false;
            alarm(ALARM_FAULT, status.fault().get().toString());
            answerTask("error:" + Refusal.LOCKED);
        }
        if (stopping && status.state().isAtRest()) {
            // After a fault the drives stay off until the operator resets.
            if (resetting || status.fault().isEmpty()) {
                session.reset();
            }
            stopping = false;
            finishStop();
        } else if (mode == Mode.JOG && task == null && status.state() == SessionState.IDLE) {
            setMode(Mode.PROGRAM);
        }
    }

    private void finishStop() {
        if (resetting) {
            resetting = false;
            parser.reset();
            outputs = new Accessories();
            welcome();
        }
        parser.interpreter().setPosition(session.status().position());
        zero = parser.interpreter().state().zero();
        setMode(mode == Mode.JOG ? Mode.PROGRAM : mode);
        if (doorOpened) {
            hold();
        }
    }

    private void welcome() {
        lineNumber = 0;
        send("");
        send(WELCOME);
        if (mode.isLocked()) {
            send("[MSG:'$H'|'$X' to unlock]");
        }
    }

    private void hearEvents() {
        for (Event event = events.poll(); event != null; event = events.poll()) {
            if (!mode.isLocked()) {
                outputs.accept(event);
            }
            if (event.kind() == Event.Kind.MESSAGE) {
                send(Reports.message(event.text()));
            } else if (event.kind() == Event.Kind.END) {
                overrides = new Overrides();
                setMode(mode);
                send("[MSG:Pgm End]");
            }
        }
    }

    private void execute(LineBuffer.Line line) {
        lineNumber = lineNumber == Integer.MAX_VALUE ? 1 : lineNumber + 1;
        String words = line.words();
        try {
            if (line.tooLong()) {
                throw new Refusal(Refusal.LINE_TOO_LONG, "the line is over " + LineBuffer.LONGEST_LINE + " bytes long");
            }
            if (words.startsWith("$")) {
                commands.execute(words);
            } else if (!mode.isLocked() && mode != Mode.JOG) {
                program(line.text());
            } else if (words.isEmpty()) {
                send("ok");
            } else {
                throw new Refusal(Refusal.LOCKED, "G-code is locked out during an alarm or a jog");
            }
        } catch (Refusal refusal) {
            String cause = "line " + lineNumber + ": " + refusal.getMessage();
            if (refusal.number() == Refusal.TRAVEL_EXCEEDED && !words.startsWith("$")) {
                alarm(ALARM_TRAVEL, cause);
            } else {
                log.accept("error:" + refusal.number() + " " + cause);
            }
            send("error:" + refusal.number());
        }
    }

    private void program(String line) throws Refusal {
        List<Instruction> instructions = parser.read(line, lineNumber);
        if (mode == Mode.CHECK) {
            send("ok");
            return;
        }
        if (isIdle() && instructions.stream().allMatch(Task::takesNoTime)) {
            // The machine stays idle, so that a command that needs it so can follow at once.
            instructions.forEach(instruction -> events.add((Event) instruction));
            instructions = List.of();
        }
        Position next = parser.interpreter().state().zero();
        boolean waits = instructions.stream().anyMatch(Task::isWaitedFor);
        task = new Task(instructions, !next.equals(zero), () -> zero = next, waits);
    }

    /** Starts a jog or homing, whose line is answered once it is queued or done. */
    void move(Mode purpose, List<Instruction> moves) {
        setMode(purpose);
        task = new Task(moves, false, () -> {}, purpose == Mode.HOME);
    }

    private void realTime(int value) {
        SessionStatus status = session.status();
        boolean held = status.state() == SessionState.HELD || status.state() == SessionState.PAUSED;
        switch (value) {
            case '?' -> {
                hearEvents();
                String state = mode.label(resetting ? SessionState.IDLE : status.state(), doorOpened);
                send(commands.reports().status(state, status, zero, input.free(), overrides, outputs));
            }
            case '!' -> hold();
            case DOOR -> {
                doorOpened = !mode.isLocked() && mode != Mode.CHECK;
                hold();
            }
            case '~' -> {
                doorOpened = false;
                outputs.restoreSpindle();
                session.resume();
            }
            case LineBuffer.RESET -> reset();
            case JOG_CANCEL -> cancelJog();
            case SPINDLE_STOP, FLOOD, MIST -> toggle(value, held);
            default -> {
                overrides.accept(value);
                setMode(mode);
            }
        }
    }

    private void toggle(int value, boolean held) {
        if (value == SPINDLE_STOP && held) {
            outputs.toggleSpindleStop();
        } else if (value == FLOOD && mode == Mode.PROGRAM) {
            outputs.toggleFlood();
        } else if (value == MIST && mode == Mode.PROGRAM) {
            outputs.toggleMist();
        }
    }

    private void hold() {
        if (mode == Mode.JOG) {
            cancelJog();
        } else if (mode == Mode.PROGRAM || mode == Mode.HOME) {
            session.hold();
        }
    }

    private void cancelJog() {
        if (mode == Mode.JOG && !stopping) {
            stop();
            answerTask("ok");
            for (LineBuffer.Line line = input.peek();
                    line != null && line.words().regionMatches(true, 0, "$J=", 0, 3);
                    line = input.peek()) {
                input.remove();
                send("ok");
            }
        }
    }

    /** Grbl's soft reset. Lines that have not been answered never are. */
    void reset() {
        SessionState state = session.status().state();
        if (!state.isAtRest() && !mode.isLocked() && !resetting) {
            int number = mode == Mode.HOME ? ALARM_HOMING : ALARM_RESET;
            log.accept("ALARM:" + number + " the machine was moving, and has been stopped on its path");
            send("ALARM:" + number);
            mode = Mode.ALARM;
        }
        overrides = new Overrides();
        setMode(mode.isLocked() ? Mode.ALARM : Mode.PROGRAM);
        input.clear();
        task = null;
        doorOpened = false;
        resetting = true;
        if (state == SessionState.FAULTED) {
            session.reset();
        }
        if (isIdle()) {
            stopping = false;
            finishStop();
        } else {
            stop();
        }
    }

    private void alarm(int number, String cause) {
        stop();
        setMode(Mode.CRITICAL);
        log.accept("ALARM:" + number + " " + cause);
        send("ALARM:" + number);
        send("[MSG:Reset to continue]");
    }

    private void stop() {
        session.abort();
        stopping = true;
    }

    private void answerTask(String answer) {
        if (task != null) {
            task = null;
            send(answer);
        }
    }

    /** Overrides do not act on jogs or homing. */
    void setMode(Mode next) {
        mode = next;
        if (mode.isLocked()) {
            outputs.switchOff();
        }
        boolean overridden = mode != Mode.JOG && mode != Mode.HOME;
        session.setFeedOverride(overridden ? overrides.feed() / 100.0 : 1);
        session.setRapidOverride(overridden ? overrides.rapid() / 100.0 : 1);
    }

    Mode mode() {
        return mode;
    }

    int lineNumber() {
        return lineNumber;
    }

    boolean isIdle() {
        return session.status().state() == SessionState.IDLE;
    }

    void send(String line) {
        sender.accept(line);
    }
}
